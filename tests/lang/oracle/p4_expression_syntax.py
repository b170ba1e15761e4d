"""The grammar of P4-16's types and expressions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from p4_tokens import NoEvidence, Token


@dataclass(eq=False, slots=True)
class Node:
    """A phrase, which lies from `start` to `end` in the text. `text` is its name or operator."""

    kind: str
    text: str
    kids: Sequence["Node"]
    start: int
    end: int

    def walk(self) -> Iterator["Node"]:
        yield self
        for kid in self.kids:
            yield from kid.walk()


# Loosest first. Unlike in C, the bitwise operators bind tighter than comparisons.
LEVELS = ["||", "&&", "== !=", "< > <= >=", "|", "^", "&", "<< >>", "++ + - |+| |-|", "* / %"]
PRECEDENCE = {name: level for level, names in enumerate(LEVELS) for name in names.split()}
BASE_TYPES = {"bit", "int", "varbit", "bool", "error", "string", "void", "tuple", "list"}


class ExpressionReader:
    def __init__(self, tokens: list[Token], type_names: set[str]) -> None:
        self.tokens = tokens
        self.at = 0
        self.type_names = type_names

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)].text

    def take(self) -> str:
        if not self.peek():
            raise NoEvidence("syntax: the text ends early")
        self.at += 1
        return self.tokens[self.at - 1].text

    def accept(self, text: str) -> bool:
        found = self.peek() == text
        self.at += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise NoEvidence(f"syntax: '{self.peek()}' in place of '{text}'")

    def node(self, kind: str, first: int, text: str = "", kids: Sequence[Node] = ()) -> Node:
        """A phrase from token `first` to the last one taken."""
        return Node(kind, text, kids, self.tokens[first].start, self.tokens[self.at - 1].end)

    def word(self) -> Node:
        return self.node("word", self.at, self.take())

    def several(self, opener: str, closer: str, item: Callable[[], Node], kind: str = "") -> Node:
        """Items between commas. It is empty if `opener` is not next."""
        first, items = self.at, []
        if self.accept(opener):
            while not self.accept(closer):
                items.append(item())
                if self.peek() != closer:
                    self.expect(",")
        return self.node(kind, first, kids=items)

    def is_type(self, ahead: int) -> bool:
        ahead += self.peek(ahead) == "."
        name = self.peek(ahead)
        return (name in BASE_TYPES or name in self.type_names) and self.peek(ahead + 1) != "."

    def type(self) -> Node:
        first = self.at
        name = "." * self.accept(".") + self.take()
        if name in ("bit", "int", "varbit") and self.accept("<"):
            width = self.primary()
            self.expect(">")
            result = self.node("sized", first, name, [width])
        else:
            result = self.node("type", first, name, self.several("<", ">", self.type).kids)
        return self.sizes(first, result)

    def sizes(self, first: int, element: Node) -> Node:
        while self.accept("["):
            size = self.expression()
            self.expect("]")
            element = self.node("stack", first, kids=[element, size])
        return element

    def expression(self) -> Node:
        first = self.at
        condition = self.binary(0)
        if not self.accept("?"):
            return condition
        chosen = self.expression()
        self.expect(":")
        other = self.expression()
        if other.kind == "choice":
            raise NoEvidence("a chain of ?: without brackets")
        return self.node("choice", first, kids=[condition, chosen, other])

    def operator(self) -> tuple[str, int]:
        """The next operator, and how many tokens it has."""
        if self.peek() == ">" and self.peek(1) in (">", ">="):
            if self.tokens[self.at].end == self.tokens[self.at + 1].start:
                return ">" + self.peek(1), 2
        return self.peek(), 1

    def binary(self, level: int) -> Node:
        first = self.at
        left = self.unary()
        while PRECEDENCE.get(self.operator()[0], -1) >= level:
            name, count = self.operator()
            self.at += count
            right = self.binary(PRECEDENCE[name] + 1)
            left = self.node("binary", first, name, [left, right])
        return left

    def unary(self) -> Node:
        first = self.at
        if self.peek() in ("!", "~", "-", "+"):
            return self.node("unary", first, self.take(), [self.unary()])
        if self.peek() == "(" and self.is_type(1):
            self.take()
            target = self.type()
            self.expect(")")
            return self.node("cast", first, kids=[target, self.unary()])
        return self.postfix()

    def postfix(self) -> Node:
        first = self.at
        result = self.primary()
        while True:
            if self.accept("."):
                result = self.node("member", first, self.take(), [result])
            elif self.accept("["):
                kids = [result, self.expression()]
                if self.accept(":"):
                    kids.append(self.expression())
                self.expect("]")
                result = self.node("slice" if len(kids) == 3 else "index", first, kids=kids)
            elif self.peek() == "(" or (self.peek() == "<" and self.is_type(1)):
                types = self.several("<", ">", self.type)
                result = self.node("call", first, kids=[result, types, self.arguments()])
            else:
                return result

    def arguments(self) -> Node:
        return self.several("(", ")", self.argument, "arguments")

    def argument(self) -> Node:
        """An argument or an item of a list, with its name if it has one."""
        first, name = self.at, ""
        if self.peek(1) == "=":
            name = self.take()
            self.take()
        return self.node("argument", first, name, [self.expression()])

    def primary(self) -> Node:
        first = self.at
        if self.peek() == "{":
            return self.several("{", "}", self.argument, "list")
        text = self.take()
        if text == "(":
            inner = self.expression()
            self.expect(")")
            return self.node("brackets", first, kids=[inner])
        if text[0].isdigit():
            return self.node("number", first, text)
        if text in ("true", "false", "...", "{#}") or text[0] == '"':
            return self.node("literal", first, text)
        if text == ".":
            text += self.take()
        if not text.lstrip(".").isidentifier():
            raise NoEvidence(f"syntax: '{text}' in an expression")
        return self.node("name", first, text)
