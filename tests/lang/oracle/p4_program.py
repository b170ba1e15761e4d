"""A preprocessed program: its declarations by name, and the parsers that it gives to `main`."""

from collections.abc import Iterator
from typing import NamedTuple

from p4_expression_syntax import Node
from p4_syntax import Reader
from p4_tokens import NoEvidence, tokenize
from p4_values import Type

NO_ARGUMENTS = Node("arguments", "", (), 0, 0)


class Edit(NamedTuple):
    """New text for a span that lies within one declaration."""

    start: int
    end: int
    text: str


class Top(NamedTuple):
    """A parser to be compared, and the arguments of its constructor."""

    declaration: Node
    arguments: Node


class Program:
    def __init__(self, text: str, declarations: list[Node], type_names: set[str]) -> None:
        self.text = text
        self.declarations = declarations
        self.type_names = type_names
        self.named: dict[str, list[Node]] = {}
        for node in declarations:
            self.named.setdefault(node.text, []).append(node)
        self.errors = sorted(k.text for n in declarations if n.kind == "error" for k in n.kids)
        self.resolved_types: dict[str, Type] = {}
        main = self.named.get("main", [])
        self.package = main[0].kids[0].text if main else ""
        given = [top for node in main for top in self._parsers_in(node)]
        self.tops = given or [Top(n, NO_ARGUMENTS) for n in declarations if n.kind == "parser"]

    @staticmethod
    def read(text: str) -> "Program":
        reader = Reader(tokenize(text, 0, len(text)), set())
        return Program(text, reader.program(), reader.type_names)

    def edited(self, edit: Edit) -> "Program":
        """Only the edited declaration is read again, so the result cannot be edited in turn."""
        text = self.text[: edit.start] + edit.text + self.text[edit.end :]
        old = next(n for n in self.declarations if n.start <= edit.start and edit.end <= n.end)
        tokens = tokenize(text, old.start, old.end + len(text) - len(self.text))
        new = Reader(tokens, self.type_names).declaration()
        return Program(text, [new if n is old else n for n in self.declarations], self.type_names)

    def find(self, name: str) -> Node:
        found = self.named.get(name.lstrip("."), [])
        if len(found) != 1:
            raise NoEvidence("a name without one declaration")
        return found[0]

    def _parsers_in(self, node: Node) -> Iterator[Top]:
        if node.kind == "name" and node.text in self.named:
            node = self.find(node.text)
        if node.kind in ("instance", "call") and node.kids[0].text in self.named:
            made = self.find(node.kids[0].text)
            if made.kind == "parser":
                yield Top(made, node.kids[-1])
            elif made.kind == "package":
                for argument in node.kids[-1].kids:
                    yield from self._parsers_in(argument.kids[0])
