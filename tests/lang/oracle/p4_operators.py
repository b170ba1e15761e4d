"""P4's operators and casts, on values."""

import operator
from collections.abc import Callable

from p4_tokens import NoEvidence
from p4_values import AGGREGATES, BOOL, INT, Piece, Type, Value
from p4_values import coerced, ones, require, sliced, wrapped

ORDERS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "|+|": operator.add,
    "|-|": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}
LONGEST_SHIFT = 4096


def influences(*values: Value) -> tuple[Piece, ...]:
    return tuple(dict.fromkeys(p._replace(at=None) for value in values for p in value.origin))


def numeric(value: Value) -> Type:
    """The type in which a value is computed with, which for an enum is the one beneath it."""
    require(value.type.kind in ("bits", "int"))
    return Type("bits", value.type.width, value.type.signed) if value.type.name else value.type


def unified(left: Value, right: Value) -> tuple[Value, Value]:
    if left.type.kind in ("int", "list", "invalid"):
        return coerced(left, right.type), right
    return left, coerced(right, left.type)


def equal(left: Value, right: Value) -> bool:
    if left.type.kind not in AGGREGATES:
        if left.data is None or right.data is None:
            raise NoEvidence("an undefined value")
        return left.data == right.data
    if not (left.valid and right.valid):
        return left.valid == right.valid
    return all([equal(a, b) for a, b in zip(left.parts, right.parts)])


def binary(name: str, left: Value, right: Value) -> Value:
    if name == "++":
        require(left.type.kind == "bits" == right.type.kind)
        low = right.type.width
        moved = (p if p.at is None else p._replace(at=p.at + low) for p in left.origin)
        joined = Type("bits", left.type.width + low, left.type.signed)
        return wrapped(joined, left.bits << low | right.bits, (*moved, *right.origin))
    origin = influences(left, right)
    if name in ("<<", ">>"):
        result, amount = numeric(left), right.number
        require(amount >= 0 and not numeric(right).signed)
        require(result != INT or amount <= LONGEST_SHIFT)
        amount = amount if result == INT else min(amount, result.width)
        number = left.number << amount if name == "<<" else left.number >> amount
        return wrapped(result, number, origin)
    left, right = unified(left, right)
    if name in ("==", "!="):
        return wrapped(BOOL, equal(left, right) == (name == "=="), origin)
    result = numeric(left)
    if name in ORDERS:
        return wrapped(BOOL, ORDERS[name](left.number, right.number), origin)
    if name in ("/", "%"):
        require(left.number >= 0 and right.number > 0)
    number = ARITHMETIC[name](left.number, right.number)
    if name in ("|+|", "|-|"):
        require(result != INT and result.width > 0)
        highest = ones(result.width - result.signed)
        number = max(-highest - 1 if result.signed else 0, min(highest, number))
    return wrapped(result, number, origin)


def unary(name: str, value: Value) -> Value:
    if name == "!":
        return wrapped(BOOL, not value.truth, influences(value))
    number = {"~": ~value.number, "-": -value.number, "+": value.number}[name]
    return wrapped(numeric(value), number, influences(value))


def cast(value: Value, target: Type) -> Value:
    scalars = ("bits", "int", "bool")
    if value.type == target or target.kind not in scalars:
        return coerced(value, target)
    require(value.type.kind in scalars)
    if target.kind == "bool":
        require(value.number in (0, 1))
    return wrapped(target, value.number, sliced(value, 0, target.width).origin)
