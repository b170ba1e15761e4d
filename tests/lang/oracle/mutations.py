"""Small changes to the text that a parser reaches. The result need not be well-typed."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from p4_expression_syntax import Node
from p4_expressions import number_in
from p4_program import Edit, Program

OPERATOR_FAMILIES = [
    ["+", "-", "|+|", "|-|", "*", "&", "|", "^"],
    ["<<", ">>"],
    ["/", "%", "*"],
    ["==", "!=", "<", "<=", ">", ">="],
    ["&&", "||"],
    ["&&&", ".."],
]
OPPOSITES = {
    "true": "false",
    "false": "true",
    "setValid": "setInvalid",
    "setInvalid": "setValid",
    "push_front": "pop_front",
    "pop_front": "push_front",
    "next": "last",
    "last": "next",
    "lastIndex": "size",
}
# These hold statements or cases, which count as reached only if they are run themselves.
CONTAINERS = ("block", "cases")


def own_parts(node: Node) -> Iterator[Node]:
    yield node
    for kid in () if node.kind in CONTAINERS else node.kids:
        yield from own_parts(kid)


class Mutator:
    """Each kind of mutation is a method, which gives the edits of that kind for one phrase."""

    def __init__(self, program: Program, reached: set[Node], random: Random) -> None:
        self.program = program
        self.random = random
        roots = sorted(reached, key=lambda node: (node.start, node.end, node.kind))
        # Each phrase, and the reached one that it belongs to.
        self.sites = {part: root for root in roots for part in own_parts(root)}
        for part, root in list(self.sites.items()):
            for used in program.named.get(part.text, []) if part.kind == "type" else []:
                if used.kind == "typedef":
                    self.sites.update({inner: root for inner in used.walk()})
        self.kinds: dict[str, Callable[[Node], Iterator[Edit]]] = {
            "constant": self.constant,
            "operator": self.operator,
            "order": self.order,
            "name": self.name,
            "type": self.type,
            "argument": self.argument,
        }

    def choose(self, kind: str, count: int) -> list[tuple[Edit, Node]]:
        """Up to `count` edits with their reached phrases, spread over the sorts of phrase."""
        by_sort: dict[str, list[Node]] = {}
        for node in self.random.sample(list(self.sites), len(self.sites)):
            by_sort.setdefault(node.kind, []).append(node)
        chosen: dict[Edit, Node] = {}
        while by_sort and len(chosen) < count:
            sort = self.random.choice(sorted(by_sort))
            edits: list[Edit] = []
            while by_sort[sort] and not edits:
                node = by_sort[sort].pop()
                edits = [e for e in self.kinds[kind](node) if e.text != self.text(e)]
            if edits:
                chosen[self.random.choice(edits)] = self.sites[node]
            else:
                del by_sort[sort]
        return list(chosen.items())

    def text(self, span: Node | Edit) -> str:
        return self.program.text[span.start : span.end]

    def swapped(self, first: Node, second: Node) -> Edit:
        between = self.program.text[first.end : second.start]
        return Edit(first.start, second.end, self.text(second) + between + self.text(first))

    def neighbours(self, nodes: Sequence[Node]) -> Iterator[Edit]:
        for first, second in zip(nodes, nodes[1:]):
            if second.kind not in ("transition", "select"):
                yield self.swapped(first, second)

    def constant(self, node: Node) -> Iterator[Edit]:
        if node.kind == "number":
            prefix, number = number_in(node.text)
            flipped = number ^ 1 << self.random.randrange(max(1, number.bit_length()))
            for other in (number + 1, abs(number - 1), number + 8, flipped):
                yield Edit(node.start, node.end, f"{prefix}{other}")
        elif node.kind == "literal" and node.text in OPPOSITES:
            yield Edit(node.start, node.end, OPPOSITES[node.text])

    def operator(self, node: Node) -> Iterator[Edit]:
        if node.kind in ("binary", "set"):
            for family in OPERATOR_FAMILIES:
                for other in family if node.text in family else []:
                    if other != node.text:
                        yield Edit(node.kids[0].end, node.kids[1].start, f" {other} ")
        elif node.kind == "unary":
            for other in ("", "-", "~") if node.text != "!" else ("",):
                yield Edit(node.start, node.kids[0].start, other)
        elif node.kind == "assign":
            for other in ("+=", "|=", "^=", "|-|="):
                yield Edit(node.kids[0].end, node.kids[1].start, f" {other} ")
        elif node.kind == "keys":
            for key in node.kids:
                yield Edit(key.start, key.end, f"{self.random.choice('~-')}({self.text(key)})")

    def order(self, node: Node) -> Iterator[Edit]:
        if node.kind in ("block", "cases", "fields", "keys", "labels", "list", "binary", "set"):
            yield from self.neighbours(node.kids)
        elif node.kind == "choice":
            yield from self.neighbours(node.kids[1:])
        elif node.kind == "assign" and node.kids[1].kind in ("name", "member", "index", "slice"):
            yield from self.neighbours(node.kids)

    def name(self, node: Node) -> Iterator[Edit]:
        if node.kind in ("target", "member", "name"):
            for other in self.other_names(node):
                yield Edit(node.end - len(node.text), node.end, other)

    def other_names(self, node: Node) -> list[str]:
        """Names that are declared beside this one, and if possible with the same type."""
        if node.kind == "member" and node.text in OPPOSITES:
            return [OPPOSITES[node.text]]
        declarations = self.program.declarations
        if node.kind == "member" and node.kids[0].text == "error":
            return self.program.errors
        home = next(d for d in declarations if d.start <= node.start < d.end)
        if node.kind == "target":
            return ["accept", "reject", *(n.text for n in home.walk() if n.kind == "state")]
        if node.kind == "name":
            groups = [[n for n in home.walk() if n.kind in ("variable", "parameter", "instance")]]
            groups.append([d for d in declarations if d.kind == "constant"])
        else:
            for owner in self.program.named.get(node.kids[0].text, []):
                if owner.kind == "enum":
                    return [member.text or member.kids[0].text for member in owner.kids[0].kids]
            records = [d for d in declarations if d.kind in ("header", "header_union", "struct")]
            groups = [list(d.kids[1].kids) for d in records]
        names = []
        for group in groups:
            for own in (n for n in group if n.text == node.text):
                if own in self.sites:
                    others = [n for n in group if n is not own]
                    alike = [n for n in others if self.type_text(n) == self.type_text(own)]
                    names += [n.text for n in alike or others]
        return names

    def type_text(self, declaration: Node) -> str:
        return self.text(declaration.kids[declaration.kind == "parameter"])

    def type(self, node: Node) -> Iterator[Edit]:
        if node.kind == "sized" and node.kids[0].kind == "number":
            width = number_in(node.kids[0].text)[1]
            signed = {"bit": "int", "int": "bit"}.get(node.text, node.text)
            widths = (width + 1, width + 8, max(1, width - 8))
            for name, other in [(signed, width)] * 2 + [(node.text, w) for w in widths]:
                yield Edit(node.start, node.end, f"{name}<{other}>")
        elif node.kind == "type" and node.text in self.program.named:
            own = self.program.named[node.text][0]
            if own.kind in ("header", "typedef", "enum"):
                for declared in self.program.declarations:
                    if declared.kind == own.kind and declared.end < node.start:
                        yield Edit(node.start, node.start + len(node.text), declared.text)
        elif node.kind == "parameter" and node.kids[0].text:
            for direction in ("in", "out", "inout"):
                yield Edit(node.kids[0].start, node.kids[0].end, direction)

    def argument(self, node: Node) -> Iterator[Edit]:
        if node.kind != "arguments":
            return
        values = [argument.kids[0] for argument in node.kids]
        yield from self.neighbours(values)
        for value in values:
            if value.kind in ("member", "name", "index"):
                for part in value.walk():
                    yield from self.name(part)
                    yield from self.constant(part)
            elif value.kind != "list":
                for form in ("({}) + 8", "({}) >> 1", "!({})"):
                    yield Edit(value.start, value.end, form.format(self.text(value)))
