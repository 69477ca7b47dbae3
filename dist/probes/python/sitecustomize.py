"""Python loads this at start-up, through PYTHONPATH. It sets up the import hook and the probe of the test runner."""

import importlib.machinery
import importlib.util
import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))


def _run_shadowed():
    """Runs the `sitecustomize` that this one hides."""
    path = [entry for entry in sys.path if os.path.abspath(entry) != HERE]
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", path)
    if spec and spec.loader:
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


def _attach():
    import testwarden_imports

    testwarden_imports.install()
    runners = os.environ.get("TESTWARDEN_RUNNERS", "").split(",")
    plugins = os.environ.get("PYTEST_PLUGINS", "")
    if "pytest" in runners and "testwarden_pytest" not in plugins:
        os.environ["PYTEST_PLUGINS"] = ",".join(filter(None, [plugins, "testwarden_pytest"]))
    if "unittest" in runners:
        import testwarden_unittest

        testwarden_unittest.install()


_run_shadowed()
_attach()
