"""Calls: copying in and out, the methods that are built in, and externs."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from p4_expression_syntax import Node
from p4_expressions import Evaluator, Place, Rejection, Scope
from p4_inputs import LENGTH, Inputs
from p4_packet import Packet
from p4_program import NO_ARGUMENTS, Program
from p4_tokens import NoEvidence
from p4_values import BIT32, BOOL, INT, VOID, Piece, Type, Value, coerced, require, wrapped

NOTHING = Value(VOID)
SIZES = ("minSizeInBits", "minSizeInBytes", "sizeInBits", "sizeInBytes")
# The manual gives these a meaning that the interpreter lacks.
OTHER_MODELS = ("ParserCounter", "ParserPriority", "static_assert", "log_msg")


class Instance(NamedTuple):
    """A parser or an extern, and what its constructor was given."""

    declaration: Node
    scope: Scope


def described(value: Value) -> str:
    """All that an extern can see of an argument."""
    if value.parts:
        return f"[{', '.join(described(part) for part in value.parts)}]" if value.valid else "{#}"
    if value.data is None:
        raise NoEvidence("an undefined value")
    return f"{value.type.kind} {value.type.width} {value.type.signed} {value.data}"


def overload(candidates: Sequence[Node], name: str, arguments: Node) -> Node:
    given = {argument.text for argument in arguments.kids} - {""}
    named = [c for c in candidates if c.text == name and given <= {p.text for p in c.kids[1].kids}]
    fitting = [c for c in named if len(c.kids[1].kids) == len(arguments.kids)] or named
    require(len(fitting) == 1)
    return fitting[0]


class Caller(Evaluator):
    """An object's value is its path, which is its key in `instances`."""

    def __init__(self, program: Program, inputs: Inputs) -> None:
        super().__init__(program, inputs)
        self.packet = Packet(inputs.trial, self.reached)
        self.instances: dict[str, Instance] = {}
        self.sums: dict[str, int] = {}
        self.log: list[str] = []

    @abstractmethod
    def run_body(self, declaration: Node, scope: Scope) -> Value: ...

    def construct(self, made: Type, arguments: Node, scope: Scope, name: str) -> Value:
        node = made.declaration
        if node is None or made.kind != "object":
            raise NoEvidence("ill-typed")
        own = Scope(path=f"{scope.path}.{name}")
        own.types = {p.text: given for p, (_, given) in zip(node.kids[0].kids, made.fields)}
        if node.kind == "extern":
            constructor = overload(node.kids[1].kids, node.text, arguments)
            self.copy_in(node.kids[0], constructor.kids[1], arguments, scope, own)
        else:
            self.copy_in(node.kids[0], node.kids[2], arguments, scope, own)
        self.instances[own.path] = Instance(node, own)
        return Value(made, own.path)

    def copy_in(
        self, generics: Node, parameters: Node, arguments: Node, scope: Scope, own: Scope
    ) -> list[tuple[Place, str]]:
        """Binds the parameters in `own`. Returns what to copy out, in the order of the call."""
        by_name = {parameter.text: parameter for parameter in parameters.kids}
        require(len(arguments.kids) <= len(by_name))
        given = [(a.text or name, a.kids[0], scope) for a, name in zip(arguments.kids, by_name)]
        for parameter in parameters.kids:
            if len(parameter.kids) == 3 and all(name != parameter.text for name, _, _ in given):
                given.append((parameter.text, parameter.kids[2], Scope()))
        outputs = []
        for name, argument, where in given:
            require(name in by_name)
            self.reached.add(by_name[name])
            direction, declared = by_name[name].kids[0].text, by_name[name].kids[1]
            if argument.text == "_":
                own.values[name] = self.resolve(declared, own).blank
                continue
            if direction in ("out", "inout"):
                place = self.place(argument, where)
                outputs.append((place, name))
                value = place.read()
            else:
                value = self.evaluate(argument, where)
            if any(declared.text == generic.text for generic in generics.kids):
                own.types.setdefault(declared.text, value.type)
            if value.type.kind != "object":
                value = coerced(value, self.resolve(declared, own))
            own.values[name] = value.type.blank if direction == "out" else value
        return outputs

    def invoke(
        self, callee: Node, node: Node, scope: Scope, own: Scope, body: Callable[[Scope], Value]
    ) -> Value:
        for generic, given in zip(callee.kids[0].kids, node.kids[1].kids):
            own.types[generic.text] = self.resolve(given, scope)
        outputs = self.copy_in(callee.kids[0], callee.kids[1], node.kids[2], scope, own)
        try:
            return body(own)
        finally:
            for place, name in outputs:
                place.write(own.values[name])

    def call(self, node: Node, scope: Scope) -> Value:
        callee, _, arguments = node.kids
        name = callee.text.lstrip(".")
        if callee.kind == "member":
            return self.call_method(node, scope)
        if name in self.program.type_names:
            made = self.resolve(Node("type", name, node.kids[1].kids, 0, 0), scope)
            return self.construct(made, arguments, scope, f"{name}#{len(self.instances)}")
        function = overload(self.program.named.get(name, []), name, arguments)
        if function.kind == "function":
            return self.invoke(function, node, scope, Scope(), lambda s: self.run_body(function, s))
        require(function.kind == "prototype")
        if name in SIZES:
            return self.size_of(arguments.kids[0].kids[0], name, scope, BIT32)
        return self.invoke(function, node, scope, Scope(), lambda s: self.extern(function, None, s))

    def call_method(self, node: Node, scope: Scope) -> Value:
        target, name, arguments = node.kids[0].kids[0], node.kids[0].text, node.kids[2]
        if name in SIZES:
            return self.size_of(target, name, scope, INT)
        if name in ("setValid", "setInvalid", "push_front", "pop_front"):
            self.rearrange(self.place(target, scope), name, arguments, scope)
            return NOTHING
        if self.names_type(target, scope):
            value = self.construct(self.resolve(target, scope), NO_ARGUMENTS, scope, target.text)
        else:
            value = self.evaluate(target, scope)
        if name == "isValid" and value.type.kind in ("header", "header_union"):
            headers = [value] if value.type.kind == "header" else value.parts
            return wrapped(BOOL, any(header.valid for header in headers))
        if value.type.name == "packet_in":
            return self.call_packet(node, scope)
        require(value.data in self.instances)
        instance = self.instances[str(value.data)]
        owner, own = instance.declaration, instance.scope.inner()
        if owner.kind == "parser":
            return self.invoke(owner, node, scope, own, lambda s: self.run_body(owner, s))
        method = overload(owner.kids[1].kids, name, arguments)
        return self.invoke(method, node, scope, own, lambda s: self.extern(method, instance, s))

    def size_of(self, node: Node, name: str, scope: Scope, result: Type) -> Value:
        width = self.type_of(node, scope).fixed_width
        return wrapped(result, (width + 7) // 8 if name.endswith("Bytes") else width)

    def rearrange(self, place: Place, name: str, arguments: Node, scope: Scope) -> None:
        old = place.read()
        if name in ("setValid", "setInvalid"):
            require(old.type.kind == "header")
            place.write(old._replace(valid=True) if name == "setValid" else old.type.blank)
            return
        require(old.type.kind == "stack")
        size = len(old.parts)
        count = min(size, self.size(arguments.kids[0].kids[0], scope))
        blanks = old.type.blank.parts[:count]
        if name == "push_front":
            parts, next_index = (blanks + old.parts)[:size], min(size, old.next_index + count)
        else:
            parts, next_index = old.parts[count:] + blanks, max(0, old.next_index - count)
        place.write(old._replace(parts=parts, next_index=next_index))

    def length_in(self, node: Node, scope: Scope) -> int:
        value = coerced(self.evaluate(node, scope), BIT32)
        self.wish_small(value, "length")
        if value.number % 8 and "V1Switch" in self.program.named:
            if self.program.package != "V1Switch":
                raise NoEvidence("part of a byte, on a target that may refuse it")
            raise Rejection("ParserInvalidArgument")
        return value.number

    def call_packet(self, node: Node, scope: Scope) -> Value:
        name, types = node.kids[0].text, [self.resolve(t, scope) for t in node.kids[1].kids]
        if len(node.kids[2].kids) > 1 and node.kids[2].kids[0].text:
            raise NoEvidence("extract with named arguments")
        arguments = [argument.kids[0] for argument in node.kids[2].kids]
        if name == "length":
            return wrapped(BIT32, self.inputs.trial.length // 8, (Piece(LENGTH, 0, 32, 0),))
        if name == "lookahead":
            require(len(types) == 1)
            return self.packet.lookahead(types[0])
        require(name in ("advance", "extract") and len(arguments) > 0)
        if name == "advance":
            self.packet.advance(self.length_in(arguments[0], scope))
            return NOTHING
        place = None if arguments[0].text == "_" else self.place(arguments[0], scope)
        require(bool(place or types))
        length = self.length_in(arguments[1], scope) if len(arguments) == 2 else None
        value = self.packet.extract(place.read().type if place else types[0], length)
        if place:
            place.write(value)
            if place.stack is not None:
                stack = place._replace(path=place.stack)
                stack.write(stack.read()._replace(next_index=stack.read().next_index + 1))
        return NOTHING

    def extern(self, method: Node, instance: Instance | None, own: Scope) -> Value:
        owner = instance.declaration.text if instance else method.text
        parameters = [p for p in method.kids[1].kids if p.text in own.values]
        values = [own.values[parameter.text] for parameter in parameters]
        if owner == "verify":
            self.wish_small(values[0], "verify")
            if not values[0].truth:
                require(isinstance(values[1].data, str))
                raise Rejection(values[1].data)
            return NOTHING
        result = self.resolve(method.kids[2], own)
        if owner == "port_metadata_unpack":
            size = self.declared_value(self.program.find("PORT_METADATA_SIZE"), Scope()).number
            require(result.fixed_width <= size)
            value = self.packet.lookahead(result)
            self.packet.advance(size)
            return value
        if owner in ("Checksum", "InternetChecksum"):
            return self.checksum(own.path, method.text, values, result)
        if owner in OTHER_MODELS or any(value.type.kind == "object" for value in values):
            raise NoEvidence(f"the extern {owner}")
        seen = [f"{own.path} {method.text}", *(repr(own.types[t]) for t in sorted(own.types))]
        seen += self.constructor_arguments(instance) if instance else []
        for parameter, value in zip(parameters, values):
            direction = parameter.kids[0].text
            seen += [direction, parameter.text, "" if direction == "out" else described(value)]
        self.log.append(" ".join(seen))
        history = "; ".join(self.log)
        for parameter, value in zip(parameters, values):
            if parameter.kids[0].text in ("out", "inout"):
                name = f"{history} {parameter.text}"
                own.values[parameter.text] = self.inputs.arbitrary(name, value.type)
        return NOTHING if result == VOID else self.inputs.arbitrary(history, result)

    def constructor_arguments(self, instance: Instance) -> list[str]:
        seen = []
        for value in instance.scope.values.values():
            seen.append(described(value) if value.type.kind != "object" else value.type.name)
            if value.type.kind == "object":
                seen += self.constructor_arguments(self.instances[str(value.data)])
        return seen

    def checksum(self, path: str, method: str, values: list[Value], result: Type) -> Value:
        total = self.sums.get(path, 0)
        if method == "verify":
            return wrapped(result, total == 0xFFFF)
        if method not in ("add", "clear"):
            raise NoEvidence(f"a checksum's {method}")
        bits = width = 0
        for leaf in (leaf for value in values for leaf in value.leaves()):
            require(leaf.type.kind in ("bits", "bool"))
            bits, width = bits << leaf.type.width | leaf.bits, width + leaf.type.width
        if width % 16:
            raise NoEvidence("a checksum of part of a word")
        total += bits
        while total > 0xFFFF:
            total = (total >> 16) + (total & 0xFFFF)
        self.sums[path] = total if method == "add" else 0
        return NOTHING
