"""Runs a P4-16 parser on one packet, straight from its syntax.

It is written from the specification, and from docs/p4.md where that is silent. It must share
nothing with prover/lang/p4. Types are checked as the run goes, and only as far as the meaning needs.
"""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field

import p4_operators as operators
from p4_calls import NOTHING, Caller
from p4_expression_syntax import Node
from p4_expressions import Rejection, Scope
from p4_inputs import Inputs, Trial
from p4_program import Program, Top
from p4_tokens import NoEvidence
from p4_values import BOOL, Type, Value, coerced, ones, require

MOST_STATES = 300
# Later visits to a state set no new goals.
VISITS_STEERED = 5


@dataclass
class Outcome:
    """`error` is None if the parser accepts. If there is a `doubt`, the run is no evidence."""

    inputs: Inputs
    reached: set[Node]
    doubt: str = ""
    error: str | None = None
    offset: int = 0
    furthest: int = 0
    outputs: list[Value] = field(default_factory=list)
    log: list[str] = field(default_factory=list)


class Interpreter(Caller):
    def __init__(self, program: Program, inputs: Inputs) -> None:
        super().__init__(program, inputs)
        self.visits: Counter[str] = Counter()

    def declared_value(self, node: Node, scope: Scope) -> Value:
        self.reached.add(node)
        if node.kind == "value_set":
            size = self.size(node.kids[1].kids[0].kids[0], scope)
            return Value(Type("value_set", size), f"{scope.path}.{node.text}")
        require(node.kind in ("constant", "variable", "instance"))
        declared = self.resolve(node.kids[0], scope)
        if node.kind == "instance":
            return self.construct(declared, node.kids[1], scope, node.text)
        if len(node.kids) == 1:
            return declared.blank
        return coerced(self.evaluate(node.kids[1], scope), declared)

    def run_body(self, declaration: Node, scope: Scope) -> Value:
        if declaration.kind == "function":
            result = self.execute(declaration.kids[3], scope) or NOTHING
            return coerced(result, self.resolve(declaration.kids[2], scope))
        scope = scope.inner()
        states = {}
        for node in declaration.kids[3].kids:
            if node.kind == "state":
                states[node.text] = node.kids[0]
            else:
                self.execute(node, scope)
        name = "start"
        while name != "accept":
            if name == "reject":
                raise Rejection("NoError")
            require(name in states)
            path = f"{scope.path}.{name}"
            self.visits[path] += 1
            if self.visits.total() > MOST_STATES:
                raise NoEvidence("a long loop")
            self.moment = (path, min(self.visits[path], VISITS_STEERED))
            target = self.execute(states[name], scope)
            name = str(target.data) if target else "reject"
        return NOTHING

    def execute(self, node: Node, scope: Scope) -> Value | None:
        """Returns a function's result or the next state's name, if the statement gives one."""
        kind, kids = node.kind, node.kids
        self.reached.add(node)
        if kind == "block":
            scope = scope.inner()
            for statement in kids:
                if result := self.execute(statement, scope):
                    return result
        elif kind == "evaluate":
            self.evaluate(kids[0], scope)
        elif kind == "assign":
            place = self.place(kids[0], scope)
            old = place.read() if node.text else NOTHING
            value = self.evaluate(kids[1], scope)
            place.write(operators.binary(node.text, old, value) if node.text else value)
        elif kind == "if":
            condition = self.evaluate(kids[0], scope)
            self.wish_small(condition, "if")
            branch = 1 if condition.truth else 2
            return self.execute(kids[branch], scope) if branch < len(kids) else None
        elif kind == "return":
            return self.evaluate(kids[0], scope) if kids else NOTHING
        elif kind in ("transition", "select"):
            target = kids[0] if kind == "transition" else self.select(node, scope)
            return Value(Type("state"), target.text)
        else:
            scope.values[node.text] = self.declared_value(node, scope)
        return None

    def select(self, node: Node, scope: Scope) -> Node:
        keys = [leaf for key in node.kids[0].kids for leaf in self.evaluate(key, scope).leaves()]
        # The cases after the first that matches are tried too, for the wishes that they make.
        matching = [case for case in node.kids[1].kids if self.matches(keys, case.kids[0], scope)]
        for number in (0, -1):
            self.inputs.wish((self.moment, number), [(key, number) for key in keys])
        if not matching:
            raise Rejection("NoMatch")
        self.reached.add(matching[0])
        return matching[0].kids[1]

    def matches(self, keys: list[Value], case: Node, scope: Scope) -> bool:
        labels = case.kids
        if len(labels) == 1 and labels[0].kind == "any":
            return True
        if len(labels) == 1 and labels[0].kind == "name":
            value = self.evaluate(labels[0], scope)
            if value.type.kind == "value_set":
                return self.is_in_set(keys, value)
        require(len(labels) == len(keys))
        results = [self.label(key, label, scope) for key, label in zip(keys, labels)]
        for end in (1, 2):
            goal: Hashable = (self.moment, *(result[end] for result in results))
            numbers = [(key, result[end]) for key, result in zip(keys, results)]
            self.inputs.wish(goal, [(key, n) for key, n in numbers if n is not None])
        return all(result[0] for result in results)

    def label(self, key: Value, node: Node, scope: Scope) -> tuple[bool, int | None, int | None]:
        """Whether the key matches, and a low and a high number that would. None keeps the key."""
        if node.kind == "any":
            return True, None, ones(key.type.width)
        if node.kind != "set":
            value = coerced(self.evaluate(node, scope), key.type)
            number = value.data if isinstance(value.data, int) else None
            return operators.equal(key, value), number, number
        first, second = (coerced(self.evaluate(kid, scope), key.type) for kid in node.kids)
        if node.text == "..":
            return first.number <= key.number <= second.number, first.number, second.number
        lowest = first.bits & second.bits
        return key.bits & second.bits == lowest, lowest, lowest | ones(key.type.width) ^ second.bits

    def is_in_set(self, keys: list[Value], value_set: Value) -> bool:
        """A set is empty, or has one exact entry, which any kind of match allows."""
        is_filled = self.inputs.scalar(f"{value_set.data} is filled", BOOL)
        entry = [self.inputs.scalar(f"{value_set.data} {i}", k.type) for i, k in enumerate(keys)]
        changes = [(is_filled, 1), *((part, key.number) for part, key in zip(entry, keys))]
        self.inputs.wish((self.moment, value_set.data), changes)
        is_equal = all(part.number == key.number for part, key in zip(entry, keys))
        return value_set.type.width > 0 and is_filled.truth and is_equal

    def enter(self, top: Top) -> Scope:
        """The scope of a parser's parameters, with their starting values."""
        node = top.declaration
        made = self.construct(self.declared_type(node, []), top.arguments, Scope(), "")
        scope = self.instances[str(made.data)].scope.inner()
        for parameter in node.kids[1].kids:
            declared = self.resolve(parameter.kids[1], scope)
            is_blank = parameter.kids[0].text == "out" or declared.name == "packet_in"
            value = declared.blank if is_blank else self.inputs.arbitrary(parameter.text, declared)
            scope.values[parameter.text] = value
        return scope


def run(program: Program, parser: int, trial: Trial) -> Outcome:
    """Runs the parser that is at this position in `main`."""
    interpreter = Interpreter(program, Inputs(trial))
    outcome = Outcome(interpreter.inputs, interpreter.reached, log=interpreter.log)
    try:
        top = program.tops[parser]
        scope = interpreter.enter(top)
        try:
            interpreter.run_body(top.declaration, scope)
        except Rejection as rejection:
            outcome.error = str(rejection)
        outputs = [p for p in top.declaration.kids[1].kids if p.kids[0].text in ("out", "inout")]
        outcome.outputs = [scope.values[parameter.text] for parameter in outputs]
    except NoEvidence as doubt:
        outcome.doubt = str(doubt)
    except RecursionError:
        outcome.doubt = "a declaration that uses itself"
    outcome.offset, outcome.furthest = interpreter.packet.offset, interpreter.packet.furthest
    return outcome
