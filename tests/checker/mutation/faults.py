"""Finds the mutants: each is one small fault that the checker's source could have."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from pathlib import Path

from syntax_tree import Node, Span

# These files and functions only word the verdict, so nothing but their checks is mutated.
WORDING = {"core_text.cc", "summary.cc", "print_text", "print_json", "json_string"}
# Any hash gives the same results.
LEFT_ALONE = {"seeded_hash"}

FUNCTIONS = {"FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl"}
CHECK_CALL = re.compile(r"(require|reject|within|element|check_\w+|\w+\.check_\w+)\(")
NEAR_OPERATORS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "+": "-", "-": "+"}
INTEGERS = {"int", "unsigned int", "long", "unsigned long"}
OPPOSITES = [
    ("kLeft", "kRight"),
    ("kTrue", "kFalse"),
    ("kAccept", "kReject"),
    ("kValidProof", "kInvalid"),
    ("true", "false"),
    ("both", "either"),
    ("min", "max"),
]
OPPOSITE = dict(OPPOSITES) | {second: first for first, second in OPPOSITES}
OPPOSITE["kValidRefutation"] = "kValidProof"


class Form(IntEnum):
    """What is replaced. Where two spans are equal, the earlier form encloses the later."""

    STATEMENT = 0
    CONDITION = 1
    VALUE = 2
    LOOP_END = 3  # the closing brace of a loop, which then stops after one round


@dataclass(frozen=True)
class Mutant:
    span: Span
    form: Form
    replacement: str
    function: str
    subject: str  # the code that changes, on one line
    of_check: bool

    @property
    def line(self) -> int:
        return source_of(self.span.file).count("\n", 0, self.span.begin) + 1

    @property
    def name(self) -> str:
        """Has no line number, so that an exemption outlives edits elsewhere."""
        outcomes = {Form.STATEMENT: "removed", Form.LOOP_END: "one round"}
        outcome = outcomes.get(self.form, one_line(self.replacement))
        return f"{self.span.file.name} {self.function}: {self.subject} => {outcome}"


@cache
def source_of(file: Path) -> str:
    return file.read_text(encoding="ascii")


def text_of(node: Node) -> str:
    span = node.span
    return source_of(span.file)[span.begin : span.end] if span else ""


def one_line(code: str) -> str:
    return " ".join(code.split())


Fault = tuple[Node, Form, str]


def forced(node: Node, *values: str) -> Iterator[Fault]:
    if text_of(node) not in ("true", "false"):
        yield from ((node, Form.CONDITION, value) for value in values)


def operator_faults(node: Node, in_check: bool) -> Iterator[Fault]:
    operator = node.fields["opcode"]
    left, right = node.children
    if operator in ("&&", "||"):
        for operand in (left, right):
            if operand.fields.get("opcode") != operator:
                yield from forced(operand, "true" if operator == "&&" else "false")
                if in_check:
                    yield from forced(operand, f"!({text_of(operand)})")
    elif left.type in INTEGERS and right.type in INTEGERS:
        others = NEAR_OPERATORS.get(operator, "").split()
        # An equality of two quantities is two bounds. One with a constant names a case.
        constants = ("IntegerLiteral", "DeclRefExpr")
        if operator == "==" and in_check and right.without_casts().kind not in constants:
            others = ["<=", ">="]
        for other in others:
            yield node, Form.VALUE, f"{text_of(left)} {other} {text_of(right)}"


def call_faults(node: Node) -> Iterator[Fault]:
    text = text_of(node)
    callee = re.match(r"(?:\w+(?:\.|::))?(\w+)\(", text)
    if not callee or text_of(node.children[0]) != callee[0][:-1]:
        return
    if callee[1] == "require":
        condition = node.children[1]
        yield from forced(condition, f"!({text_of(condition)})")
    elif callee[1] == "negate":
        yield node, Form.VALUE, text.removeprefix("negate")
    elif callee[1] in OPPOSITE:
        yield node, Form.VALUE, text.replace(callee[1], OPPOSITE[callee[1]], 1)


def faults_at(node: Node, in_check: bool) -> Iterator[Fault]:
    children = node.children
    match node.kind:
        case "CompoundStmt":
            for child in children:
                # A fold cannot be wrapped, and a function that throws may not return.
                must_stay = {"...", "throw"} & set(text_of(child).split())
                if not child.kind.endswith("Stmt") and not must_stay:
                    yield child, Form.STATEMENT, ""
        case "IfStmt" if not node.fields.get("hasVar"):
            yield from forced(children[1 if node.fields.get("hasInit") else 0], "true", "false")
        case "ConditionalOperator":
            yield from forced(children[0], "true", "false")
        case "ReturnStmt" | "VarDecl" if children and children[0].type == "bool":
            yield from forced(children[0], "true", "false")
        case "ForStmt" | "CXXForRangeStmt" | "WhileStmt":
            yield node, Form.LOOP_END, ""
        case "BinaryOperator":
            yield from operator_faults(node, in_check)
        case "CallExpr" | "CXXMemberCallExpr":
            yield from call_faults(node)
        case "DeclRefExpr" | "CXXBoolLiteralExpr" if text_of(node) in OPPOSITE:
            yield node, Form.VALUE, OPPOSITE[text_of(node)]


def written_children(node: Node) -> list[Node]:
    """Leaves out what the compiler wrote, and what it must be able to evaluate."""
    if node.kind == "CXXForRangeStmt":
        return [node.children[1].children[0].children[0], node.children[-1]]
    return [
        child
        for child in node.children
        if child.kind != "ConstantExpr"
        and child.fields.get("name") not in LEFT_ALONE
        and not child.fields.keys() & {"isImplicit", "explicitlyDefaulted", "constexpr"}
    ]


def mutants_below(node: Node, function: str, in_check: bool) -> Iterator[Mutant]:
    if node.kind in FUNCTIONS:
        function = function or node.fields["name"]
    if function and node.kind == "CallExpr" and text_of(node).startswith("require("):
        in_check = True
    for changed, form, replacement in faults_at(node, in_check) if function else ():
        span, subject = changed.span, one_line(text_of(changed))
        assert span
        of_check = in_check or (form == Form.STATEMENT and bool(CHECK_CALL.match(subject)))
        if form == Form.LOOP_END:
            span, subject = Span(span.file, span.end - 1, span.end), subject.partition(" {")[0]
        if of_check or not WORDING & {function, span.file.name}:
            yield Mutant(span, form, replacement, function, subject, of_check)
    for child in written_children(node):
        yield from mutants_below(child, function, in_check)


def find_mutants(roots: list[Node]) -> list[Mutant]:
    """In the order of the source. A template's mutants count once, however often it is used."""
    found = {
        (mutant.span.file, mutant.span.begin, mutant.span.end, mutant.replacement): mutant
        for root in roots
        for mutant in mutants_below(root, "", False)
    }
    return [found[key] for key in sorted(found)]
