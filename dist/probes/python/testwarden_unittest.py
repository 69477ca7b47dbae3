"""unittest, also under Django's runner."""

import os
import sys
import time
import unittest

import testwarden_channel as channel
import testwarden_switches as switches


def _tests_in(suite):
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from _tests_in(test)
        else:
            yield test


def _file_of_module(name):
    path = getattr(sys.modules.get(name), "__file__", None)
    return path and os.path.realpath(path)


def _identify(test):
    """A test's file and name."""
    test = getattr(test, "test_case", test)
    if type(test).__name__ == "_FailedTest":
        path = test._testMethodName.replace(".", os.sep) + ".py"
        return (os.path.realpath(path) if os.path.exists(path) else None), ""
    file = getattr(test, "testwarden_file", None) or _file_of_module(type(test).__module__)
    prefix = type(test).__module__ + "."
    name = test.id()
    return file, name[len(prefix) :].replace(".", " > ") if name.startswith(prefix) else name


def _tag_with_module(load):
    """An inherited test or a doctest belongs to the module that loads it."""

    def load_and_tag(self, module, *args, **kwargs):
        suite = load(self, module, *args, **kwargs)
        for test in _tests_in(suite):
            test.testwarden_file = getattr(test, "testwarden_file", None) or _file_of_module(module.__name__)
        return suite

    return load_and_tag


def _follow(result, plan):
    started = time.perf_counter()

    def report(test, status, error=None):
        file, name = _identify(test)
        failure = error and channel.describe_failure(error[1], None if name else "load")
        channel.emit(channel.test_event(file, name, status, time.perf_counter() - started, failure))
        if status == "failed" and channel.stops_at(plan, file, name):
            result.stop()

    def start(test):
        nonlocal started
        started = time.perf_counter()
        switches.enter(*_identify(test))

    listeners = {
        "startTest": start,
        "stopTest": lambda test: switches.enter(),
        "addSuccess": lambda test: report(test, "passed"),
        "addFailure": lambda test, error: report(test, "failed", error),
        "addError": lambda test, error: report(test, "failed", error),
        "addSubTest": lambda test, subtest, error: error and report(test, "failed", error),
        "addSkip": lambda test, reason: report(test, "skipped"),
        "addExpectedFailure": lambda test, error: report(test, "skipped"),
    }

    def before(listener, method):
        return lambda *args: (listener(*args), method(*args))[1]

    for name, listener in listeners.items():
        setattr(result, name, before(listener, getattr(result, name)))
    result.failfast = False
    return result


def _prune(suite, plan):
    if isinstance(suite, unittest.TestSuite):
        suite._tests = [test for test in suite._tests if _prune(test, plan)]
        return True
    file, name = _identify(suite)
    return not name or channel.wants_test(plan, file, name)


def install():
    unittest.TestLoader.loadTestsFromModule = _tag_with_module(unittest.TestLoader.loadTestsFromModule)
    run = unittest.TextTestRunner.run

    def run_chosen(self, suite):
        # Tests that run unittest themselves get the plain one.
        unittest.TextTestRunner.run = run
        os.environ.pop("TESTWARDEN_RUNNERS", None)
        _prune(suite, switches.plan)
        make_result = self._makeResult
        self._makeResult = lambda: _follow(make_result(), switches.plan)
        self.failfast = False
        return run(self, suite)

    unittest.TextTestRunner.run = run_chosen
