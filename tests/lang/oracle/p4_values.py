"""Types and values. Values never change, so a copy is the value itself."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from p4_expression_syntax import Node
from p4_tokens import NoEvidence


@dataclass(frozen=True)
class Type:
    """`bits` is `bit<W>`, `int<W>`, and with a name an enum that has such a type."""

    kind: str
    width: int = 0
    signed: bool = False
    name: str = ""
    fields: tuple[tuple[str, "Type"], ...] = ()
    members: tuple[str, ...] = field(default=(), repr=False)
    declaration: Node | None = field(default=None, compare=False, repr=False)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: index for index, (name, _) in enumerate(self.fields)}

    @cached_property
    def blank(self) -> "Value":
        """What a declaration gives: invalid headers, and undefined data."""
        parts = tuple(part.blank for _, part in self.fields)
        return Value(self, None, parts, valid=self.kind != "header")

    @cached_property
    def fixed_width(self) -> int:
        if self.kind in ("header", "struct", "tuple", "stack"):
            return sum(part.fixed_width for _, part in self.fields)
        if self.kind not in ("bits", "bool", "varbit"):
            raise NoEvidence(f"the width of a {self.kind}")
        return 0 if self.kind == "varbit" else self.width


class Piece(NamedTuple):
    """Bits of an input, from bit `low` up, that a value has from bit `at` up.

    `at` is None if the value only depends on them. Pieces steer the search, and have no meaning.
    """

    source: str
    low: int
    width: int
    at: int | None


class Value(NamedTuple):
    """A scalar's `data` is None if undefined. A varbit's has a 1 in front, to give its length."""

    type: Type
    data: int | str | None = None
    parts: tuple["Value", ...] = ()
    valid: bool = True
    next_index: int = 0
    origin: tuple[Piece, ...] = ()

    @property
    def number(self) -> int:
        if self.data is None:
            raise NoEvidence("an undefined value")
        if isinstance(self.data, str):
            raise NoEvidence("ill-typed")
        return self.data

    @property
    def bits(self) -> int:
        return self.number & ones(self.type.width)

    @property
    def truth(self) -> bool:
        require(self.type.kind == "bool")
        return self.number == 1

    def leaves(self) -> Iterator["Value"]:
        if self.type.kind not in AGGREGATES:
            yield self
        for part in self.parts:
            yield from part.leaves()


AGGREGATES = {"header", "header_union", "struct", "tuple", "stack", "list"}
INT = Type("int")
BOOL = Type("bool", 1)
VOID = Type("void")
BIT32 = Type("bits", 32)


def require(is_well_typed: bool) -> None:
    if not is_well_typed:
        raise NoEvidence("ill-typed")


def ones(width: int) -> int:
    return (1 << width) - 1


def wrapped(target: Type, number: int, origin: tuple[Piece, ...] = ()) -> Value:
    if target.kind != "int":
        number &= ones(target.width)
        if target.signed and number > ones(target.width) >> 1:
            number -= 1 << target.width
    return Value(target, number, origin=origin)


def sliced(value: Value, low: int, width: int) -> Value:
    origin = []
    for piece in value.origin:
        if piece.at is None:
            origin.append(piece)
            continue
        start, end = max(piece.at, low), min(piece.at + piece.width, low + width)
        if start < end:
            first = piece.low + start - piece.at
            origin.append(Piece(piece.source, first, end - start, start - low))
    return wrapped(Type("bits", width), value.number >> low, tuple(origin))


def coerced(value: Value, target: Type) -> Value:
    """The value after the casts that P4 makes unasked."""
    source = value.type
    if source is target or source == target:
        return value
    if source.kind == "int" and target.kind == "bits":
        return wrapped(target, value.number)
    if source.kind == "bits" == target.kind:
        require((source.width, source.signed) == (target.width, target.signed))
        return value._replace(type=target)
    if source.kind == "invalid" and target.kind in ("header", "header_union"):
        return target.blank
    require(source.kind in ("list", "tuple") and target.kind in ("header", "struct", "tuple"))
    require(len(source.fields) == len(target.fields))
    parts = value.parts
    if source.fields and not source.fields[0][0].isdigit():
        require(source.positions.keys() == target.positions.keys())
        parts = tuple(parts[source.positions[name]] for name, _ in target.fields)
    return Value(target, None, tuple(coerced(v, t) for v, (_, t) in zip(parts, target.fields)))


def with_part(whole: Value, path: tuple[int, ...], new: Value) -> Value:
    """`whole` after a write to the part at `path`."""
    if not path:
        return new
    if not whole.valid:
        return whole
    index = path[0]
    parts = whole.parts
    if whole.type.kind == "header_union":
        if len(path) == 1:
            parts = whole.type.blank.parts
        elif not parts[index].valid:
            raise NoEvidence("a write to an invalid member of a union")
    part = with_part(parts[index], path[1:], new)
    return whole._replace(parts=(*parts[:index], part, *parts[index + 1 :]))
