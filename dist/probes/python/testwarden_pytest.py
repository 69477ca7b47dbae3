"""pytest. To stay warm it collects once, and forks for each plan."""

import functools
import os
import socket

import pytest
import testwarden_channel as channel
import testwarden_switches as switches


_real_path = functools.lru_cache(maxsize=None)(os.path.realpath)


def _file_of(node):
    return _real_path(node.path)


def _name_of(item):
    return item.nodeid.partition("::")[2].partition("[")[0].replace("::", " > ") + "".join(item.name.partition("[")[1:])


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    # Coverage only costs time here, and its threshold would fail a run of a few tests.
    early_config.known_args_namespace.cov_source = []


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    # Tests that run pytest themselves get the plain one.
    if "PYTEST_CURRENT_TEST" in os.environ:
        return
    option = config.option
    # pytest's own tracebacks would be most of what a failing test costs.
    option.tbstyle, option.maxfail, option.continue_on_collection_errors = "native", 0, True
    if switches.plan["server"]:
        option.basetemp = option.basetemp or os.path.join(channel.FOLDER, "pytest")
    if switches.plan["server"] or switches.plan["records"]:
        option.numprocesses, option.dist, option.tx = 0, "no", []
    config.pluginmanager.register(Probe(config))


class Probe:
    def __init__(self, config):
        self.is_xdist_worker = hasattr(config, "workerinput")
        self.session = None
        self.load_hits = []
        self.load_results = []

    def pytest_sessionstart(self, session):
        self.session = session

    @pytest.hookimpl(hookwrapper=True)
    def pytest_make_collect_report(self, collector):
        is_file = isinstance(collector, pytest.File) and os.path.isfile(str(collector.path))
        if is_file:
            self.load_hits += switches.enter(_file_of(collector))
        report = (yield).get_result()
        self.load_hits += switches.enter()
        if report.failed:
            failure = {"kind": "load", "message": report.longreprtext[-channel.MAX_MESSAGE :]}
            self.load_results.append(channel.test_event(_file_of(collector), "", "failed", failure=failure))

    def pytest_collection_finish(self, session):
        if not switches.plan["server"]:
            channel.emit(*self.load_results)

    @pytest.hookimpl(trylast=True)
    def pytest_collection_modifyitems(self, items):
        if not switches.plan["server"]:
            items[:] = [item for item in items if channel.wants_test(switches.plan, _file_of(item), _name_of(item))]

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_protocol(self, item):
        switches.enter(_file_of(item), _name_of(item))
        yield
        switches.enter()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item, call):
        report = (yield).get_result()
        failure = call.excinfo and channel.describe_failure(call.excinfo.value)
        # Under xdist the report travels to the main process, and this goes with it.
        report.testwarden = {"file": _file_of(item), "name": _name_of(item), "failure": failure}

    def pytest_runtest_logreport(self, report):
        is_result = report.failed or report.skipped or (report.passed and report.when == "call")
        if self.is_xdist_worker or not is_result or not hasattr(report, "testwarden"):
            return
        file, name, failure = (report.testwarden[key] for key in ("file", "name", "failure"))
        failure = report.failed and (failure or {"kind": "error", "message": report.longreprtext})
        channel.emit(channel.test_event(file, name, report.outcome, report.duration, failure))
        if report.failed and channel.stops_at(switches.plan, file, name):
            self.session.shouldfail = "A test failed."

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        server = switches.plan["server"]
        if not server:
            return None
        items = {}
        for item in session.items:
            items.setdefault(_file_of(item), []).append((_name_of(item), item))
        with socket.create_connection(("127.0.0.1", server["port"])) as connection, connection.makefile() as requests:
            connection.sendall(server["token"].encode() + b"\n")
            for _ in requests:
                self._run_in_fork(switches.reload(), items)
                connection.sendall(b"done\n")
        return True

    def _run_in_fork(self, plan, items):
        channel.emit(*(self.load_hits if plan["records"] else []))
        channel.emit(*(result for result in self.load_results if channel.wants_file(plan, result["file"])))
        files = items if plan["tests"] is None else plan["tests"]
        chosen = [item for file in files for name, item in items.get(file, ()) if channel.wants_test(plan, file, name)]
        child = os.fork()
        if child == 0:
            exit_code = 1
            try:
                self._run(chosen)
                exit_code = 0
            finally:
                os._exit(exit_code)
        if os.waitpid(child, 0)[1] != 0:
            failure = {"kind": "error", "message": "The test process crashed."}
            channel.emit(channel.test_event(None, "", "failed", failure=failure))

    def _run(self, items):
        for item, following in zip(items, items[1:] + [None]):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            if self.session.shouldfail:
                self.session._setupstate.teardown_exact(None)
                break
        switches.enter()
