"""How a probe talks to testwarden: it reads a plan, and appends events. `src/runners/protocol.ts` describes both."""

import os
from json import dumps, load
from os import write

FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
MAX_MESSAGE = 2000

_events = os.open(os.path.join(FOLDER, "events.jsonl"), os.O_WRONLY | os.O_APPEND | os.O_CREAT)


def read(name):
    with open(os.path.join(FOLDER, name), encoding="utf-8") as file:
        return load(file)


def emit(*records):
    if records:
        write(_events, "".join(dumps(record) + "\n" for record in records).encode())


def wants_file(plan, file):
    return plan["tests"] is None or file in plan["tests"]


def is_set_aside(plan, file, name):
    return name in plan["setAside"].get(file, ())


def wants_test(plan, file, name):
    names = (plan["tests"] or {}).get(file)
    return wants_file(plan, file) and (names is None or name in names) and not is_set_aside(plan, file, name)


def stops_at(plan, file, name):
    """Whether the run ends at this failure."""
    return plan["bail"] and not is_set_aside(plan, file, name)


def describe_failure(error, kind=None):
    try:
        message = "%s: %s" % (type(error).__name__, error)
    except Exception:
        message = type(error).__name__
    is_assertion = isinstance(error, AssertionError) or type(error).__name__ in ("Failed", "DocTestFailure")
    return {"kind": kind or ("assertion" if is_assertion else "error"), "message": message[:MAX_MESSAGE]}


def test_event(file, name, status, seconds=0, failure=None):
    event = {"event": "test", "file": file, "name": name, "status": status, "ms": seconds * 1000}
    return dict(event, failure=failure) if failure else event
