"""The meaning of types, names and expressions."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import p4_operators as operators
from p4_expression_syntax import Node
from p4_inputs import Inputs
from p4_program import Program
from p4_tokens import NoEvidence
from p4_values import BIT32, BOOL, INT, VOID, Type, Value
from p4_values import coerced, ones, require, sliced, with_part, wrapped

NUMBER = re.compile(r"(?:(\d+)([ws]))?(?:0([xXbBoOdD]))?([0-9a-fA-F_]+)")
PLAIN_TYPES = {
    "bit": Type("bits", 1),
    "int": INT,
    "bool": BOOL,
    "void": VOID,
    "string": Type("string"),
}
WIDEST = 1 << 16


class Rejection(Exception):
    """The parser fails, with the error of this name."""


@dataclass
class Scope:
    """`path` names the instance of a parser that the scope lies in."""

    parent: "Scope | None" = None
    path: str = ""
    values: dict[str, Value] = field(default_factory=dict)
    types: dict[str, Type] = field(default_factory=dict)

    def inner(self) -> "Scope":
        return Scope(self, self.path, {}, dict(self.types))

    def holder(self, name: str) -> "Scope | None":
        return self if name in self.values else self.parent and self.parent.holder(name)


class Place(NamedTuple):
    """What can be written. `stack` is the path to the stack, if this lies in its `next`."""

    scope: Scope
    name: str
    path: tuple[int, ...] = ()
    window: tuple[int, int] | None = None
    stack: tuple[int, ...] | None = None

    def read(self) -> Value:
        value = self.scope.values[self.name]
        for index in self.path:
            value = value.parts[index]
        return sliced(value, *self.window) if self.window else value

    def write(self, value: Value) -> None:
        old = self._replace(window=None).read()
        if self.window:
            low, width = self.window
            bits = coerced(value, Type("bits", width)).bits
            value = wrapped(old.type, old.bits & ~(ones(width) << low) | bits << low)
        whole = self.scope.values[self.name]
        self.scope.values[self.name] = with_part(whole, self.path, coerced(value, old.type))


def number_in(text: str) -> tuple[str, int]:
    """A literal's prefix, such as `8w`, and its number."""
    match = NUMBER.fullmatch(text)
    if not match:
        raise NoEvidence("syntax: a number")
    base = {"x": 16, "b": 2, "o": 8, "d": 10}[(match[3] or "d").lower()]
    return (match[1] or "") + (match[2] or ""), int(match[4].replace("_", ""), base)


def numbered(types: Sequence[Type]) -> tuple[tuple[str, Type], ...]:
    return tuple((str(index), part) for index, part in enumerate(types))


class Evaluator(ABC):
    def __init__(self, program: Program, inputs: Inputs) -> None:
        self.program = program
        self.inputs = inputs
        self.reached: set[Node] = set()
        # The state that is running, and which visit it is: a part of the name of each goal.
        self.moment: tuple[str, int] = ("", 0)

    @abstractmethod
    def call(self, node: Node, scope: Scope) -> Value: ...

    @abstractmethod
    def declared_value(self, node: Node, scope: Scope) -> Value: ...

    def size(self, node: Node, scope: Scope) -> int:
        number = self.evaluate(node, scope).number
        require(0 <= number <= WIDEST)
        return number

    def resolve(self, node: Node, scope: Scope) -> Type:
        name = node.text
        if node.kind == "sized":
            kind = "varbit" if name == "varbit" else "bits"
            return Type(kind, self.size(node.kids[0], scope), name == "int")
        if node.kind == "stack":
            element = self.resolve(node.kids[0], scope)
            return Type("stack", fields=numbered([element] * self.size(node.kids[1], scope)))
        arguments = [self.resolve(kid, scope) for kid in node.kids]
        if name == "tuple":
            return Type("tuple", fields=numbered(arguments))
        if name == "error":
            return Type("error", members=tuple(self.program.errors))
        known = scope.types.get(name) or PLAIN_TYPES.get(name)
        if known or arguments:
            return known or self.declared_type(self.program.find(name), arguments)
        if name not in self.program.resolved_types:
            self.program.resolved_types[name] = self.declared_type(self.program.find(name), [])
        return self.program.resolved_types[name]

    def declared_type(self, node: Node, arguments: list[Type]) -> Type:
        if node.kind == "typedef":
            return self.resolve(node.kids[0], Scope())
        if node.kind == "enum":
            if len(node.kids) == 1:
                names = sorted(member.kids[0].text for member in node.kids[0].kids)
                return Type("enum", name=node.text, members=tuple(names), declaration=node)
            base = self.resolve(node.kids[1], Scope())
            return Type("bits", base.width, base.signed, node.text, declaration=node)
        if node.kind in ("extern", "parser", "interface"):
            return Type("object", name=node.text, fields=numbered(arguments), declaration=node)
        require(node.kind in ("header", "header_union", "struct"))
        scope = Scope(types={p.text: given for p, given in zip(node.kids[0].kids, arguments)})
        fields = tuple((f.text, self.resolve(f.kids[0], scope)) for f in node.kids[1].kids)
        return Type(node.kind, name=node.text, fields=fields, declaration=node)

    def names_type(self, node: Node, scope: Scope) -> bool:
        if node.kind != "name" or scope.holder(node.text):
            return False
        return node.text == "error" or node.text.lstrip(".") in self.program.type_names

    def evaluate(self, node: Node, scope: Scope) -> Value:
        kind, text, kids = node.kind, node.text, node.kids
        if kind == "number":
            prefix, number = number_in(text)
            sized = Type("bits", int(prefix[:-1]), prefix[-1] == "s") if prefix else INT
            return wrapped(sized, number)
        if kind == "name":
            holder = scope.holder(text)
            if holder:
                return holder.values[text]
            return self.declared_value(self.program.find(text), Scope())
        if kind == "member" and self.names_type(kids[0], scope):
            return self.enum_member(self.resolve(kids[0], scope), text)
        if kind in ("member", "index"):
            whole = self.evaluate(kids[0], scope)
            if whole.type.kind == "stack" and text == "size":
                return wrapped(BIT32, len(whole.parts))
            if whole.type.kind == "stack" and text == "lastIndex":
                return Value(BIT32, whole.next_index - 1 if whole.next_index else None)
            return whole.parts[self.position(whole, node, scope)]
        if kind == "slice":
            whole = self.evaluate(kids[0], scope)
            return sliced(whole, *self.window(whole, node, scope))
        if kind == "call":
            return self.call(node, scope)
        if kind == "binary":
            return self.binary(node, scope)
        if kind == "unary":
            return operators.unary(text, self.evaluate(kids[0], scope))
        if kind == "cast":
            return operators.cast(self.evaluate(kids[1], scope), self.resolve(kids[0], scope))
        if kind == "brackets":
            return self.evaluate(kids[0], scope)
        if kind == "choice":
            return self.choice(node, scope)
        if kind == "list":
            parts = tuple(self.evaluate(item.kids[0], scope) for item in kids)
            names = (item.text or str(index) for index, item in enumerate(kids))
            fields = tuple(zip(names, (part.type for part in parts)))
            return Value(Type("list", fields=fields), None, parts)
        if text in ("true", "false"):
            return wrapped(BOOL, text == "true")
        if text == "{#}":
            return Value(Type("invalid"))
        if text.startswith('"'):
            return Value(PLAIN_TYPES["string"], text)
        raise NoEvidence(f"the expression {text or kind}")

    def enum_member(self, owner: Type, name: str) -> Value:
        if name in owner.members:
            return Value(owner, name)
        for member in owner.declaration.kids[0].kids if owner.declaration else ():
            if member.text == name:
                self.reached.add(member)
                return wrapped(owner, self.evaluate(member.kids[0], Scope()).number)
        raise NoEvidence("ill-typed")

    def position(self, whole: Value, node: Node, scope: Scope) -> int:
        """Which part of `whole` a member or an index is."""
        if node.kind == "index":
            value = self.evaluate(node.kids[1], scope)
            self.wish_small(value, "index")
            if not 0 <= value.number < len(whole.parts):
                raise NoEvidence("an index out of range")
            return value.number
        if whole.type.kind == "stack":
            require(node.text in ("next", "last"))
            index = whole.next_index - (node.text == "last")
            if not 0 <= index < len(whole.parts):
                raise Rejection("StackOutOfBounds")
            return index
        require(node.text in whole.type.positions)
        index = whole.type.positions[node.text]
        if whole.type.declaration:
            self.reached.add(whole.type.declaration.kids[1].kids[index])
        return index

    def window(self, whole: Value, node: Node, scope: Scope) -> tuple[int, int]:
        high, low = self.size(node.kids[1], scope), self.size(node.kids[2], scope)
        require(low <= high and (whole.type == INT or high < whole.type.width))
        return low, high - low + 1

    def place(self, node: Node, scope: Scope) -> Place:
        if node.kind == "name" and (holder := scope.holder(node.text)):
            return Place(holder, node.text)
        require(node.kind in ("member", "index", "slice"))
        outer = self.place(node.kids[0], scope)
        whole = outer.read()
        if node.kind == "slice":
            low, width = self.window(whole, node, scope)
            return outer._replace(window=(low + (outer.window or (0, 0))[0], width))
        stack = outer.path if whole.type.kind == "stack" and node.text == "next" else outer.stack
        return outer._replace(path=(*outer.path, self.position(whole, node, scope)), stack=stack)

    def binary(self, node: Node, scope: Scope) -> Value:
        left = self.evaluate(node.kids[0], scope)
        if node.text in ("&&", "||"):
            if left.truth == (node.text == "||"):
                return left
            return wrapped(BOOL, self.evaluate(node.kids[1], scope).truth)
        right = self.evaluate(node.kids[1], scope)
        result = operators.binary(node.text, left, right)
        if result.type == BOOL:
            for one, other in ((left, right), (right, left)):
                if one.origin and isinstance(other.data, int):
                    bound = 0 if other.origin else other.data
                    for step in (-1, 0, 1):
                        goal = (self.moment, node.text, bound, step)
                        self.inputs.wish(goal, [(one, other.data + step)])
        return result

    def choice(self, node: Node, scope: Scope) -> Value:
        condition = self.evaluate(node.kids[0], scope)
        self.wish_small(condition, "choice")
        chosen, other = node.kids[1:] if condition.truth else node.kids[:0:-1]
        value = self.evaluate(chosen, scope)
        if value.type != INT:
            return value
        return coerced(value, self.type_of(other, scope))

    def type_of(self, node: Node, scope: Scope) -> Type:
        """The type of an expression that is not to be run."""
        if self.names_type(node, scope):
            return self.resolve(node, scope)
        if any(part.kind == "call" or part.text in ("next", "last") for part in node.walk()):
            raise NoEvidence("the type of an expression with effects")
        return self.evaluate(node, scope).type

    def wish_small(self, value: Value, purpose: str) -> None:
        """Random bits seldom make a length or an index that is in range."""
        if value.origin:
            for number in (0, 1, 2, 5, 6, 8, 16):
                self.inputs.wish((self.moment, purpose, number), [(value, number)])
