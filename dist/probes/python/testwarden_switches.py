"""What instrumented Python calls, as the built-in `_testwarden`.

A switch that is on gives its variant. One that is off gives the original, and may record which test reached it and
whether the variant would have given another value.
"""

import atexit
import math
import operator

import testwarden_channel as channel

OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
}
# Looking at a value of any other type may run the project's code, which must not happen twice.
NUMBERS = (int, float)
PLAIN = NUMBERS + (bool, type(None), str, bytes, list, tuple, dict, set, frozenset)

plan = channel.read("plan.json")
_active_hits = 0
_place = {"file": None, "test": None}
_hits = {}


class EndlessLoop(BaseException):
    """Not an `Exception`, so that the loop does not catch it."""


def reload():
    global plan, _active_hits
    plan, _active_hits = channel.read("plan.json"), 0
    return plan


def enter(file=None, test=None):
    """Later hits belong to this test or, without one, to its file. Returns the hits up to here."""
    global _place, _hits
    hits, _place, _hits = list(_hits.values()), {"file": file, "test": test}, {}
    channel.emit(*hits)
    return hits


def _hit(switch):
    if switch not in _hits:
        _hits[switch] = dict(_place, event="hit", id=switch, count=0, effect="same")
    return _hits[switch]


def _is_shown(value):
    """Strings may be secrets, so they are never recorded."""
    return type(value) is bool or (type(value) in NUMBERS and abs(value) < 1e15)


def _note(switch, effect, **values):
    record = _hit(switch)
    if record["effect"] != "differs" and effect != "same":
        record.update({key: value for key, value in values.items() if _is_shown(value)}, effect=effect)


def _note_distance(switch, left, right):
    """Keeps the operands that came nearest to a boundary, from each side."""
    record, side = _hit(switch), "below" if left < right else "above"
    near_left, near_right = record.get(side, (math.inf, 0))
    if _is_shown(left) and _is_shown(right) and abs(left - right) < abs(near_left - near_right):
        record[side] = (left, right)


def is_on(switch):
    global _active_hits
    if plan["records"]:
        _hit(switch)["count"] += 1
    if switch not in plan["switches"]:
        return False
    _active_hits += 1
    if _active_hits == plan["hitLimit"]:
        channel.emit({"event": "hit-limit"})
    if _active_hits >= plan["hitLimit"]:
        raise EndlessLoop("testwarden: this variant seems to loop for ever.")
    return True


def runs(switch):
    """For a variant whose effect cannot be seen without running it."""
    if plan["records"]:
        _note(switch, "unknown")
    return is_on(switch)


def truth(switch, forced, is_condition, original):
    if plan["records"]:
        if type(original) in PLAIN and bool(original) != forced:
            _note(switch, "differs", original=not forced, mutated=forced)
        elif not (type(original) is bool or (is_condition and type(original) in PLAIN)):
            _note(switch, "unknown")
    return original


def value(switch, other, original):
    if plan["records"]:
        is_same = type(original) is type(other) and original == other
        _note(switch, "same" if is_same else "differs", original=original, mutated=other)
    return original


def operate(switch, written, swapped, left, right):
    result = OPERATORS[swapped if is_on(switch) else written](left, right)
    if not plan["records"]:
        return result
    if type(left) not in NUMBERS or type(right) not in NUMBERS:
        _note(switch, "unknown")
        return result
    try:
        other = OPERATORS[swapped](left, right)
    except ArithmeticError:
        other = None
    is_same = type(result) is type(other) and result == other
    _note(switch, "same" if is_same else "differs", original=result, mutated=other)
    if type(result) is bool:
        _note_distance(switch, left, right)
    return result


atexit.register(enter)
