"""The methods of `packet_in`."""

from p4_expression_syntax import Node
from p4_expressions import Rejection
from p4_inputs import PACKET, Trial
from p4_tokens import NoEvidence
from p4_values import AGGREGATES, Piece, Type, Value, ones, require, wrapped


class Packet:
    def __init__(self, trial: Trial, reached: set[Node]) -> None:
        self.trial = trial
        self.reached = reached
        self.offset = 0
        self.furthest = 0

    def need(self, width: int) -> None:
        if self.offset + width > self.trial.length:
            raise Rejection("PacketTooShort")
        self.furthest = max(self.furthest, self.offset + width)

    def advance(self, width: int) -> None:
        self.need(width)
        self.offset += width

    def lookahead(self, target: Type) -> Value:
        offset = self.offset
        value = self.extract(target, None)
        self.offset = offset
        return value

    def extract(self, target: Type, variable_width: int | None) -> Value:
        varbits = [leaf.type for leaf in target.blank.leaves() if leaf.type.kind == "varbit"]
        require(len(varbits) == (variable_width is not None))
        self.need(target.fixed_width + (variable_width or 0))
        if variable_width and variable_width > varbits[0].width:
            raise Rejection("HeaderTooShort")
        return self._read(target, variable_width or 0)

    def _read(self, target: Type, variable_width: int) -> Value:
        if target.kind == "stack" and target.fields[0][1].kind == "header":
            raise NoEvidence("a stack that is read whole")
        if target.kind in AGGREGATES:
            if target.declaration:
                self.reached.add(target.declaration)
            parts = tuple(self._read(part, variable_width) for _, part in target.fields)
            return Value(target, None, parts)
        width = variable_width if target.kind == "varbit" else target.width
        self.offset += width
        bits = self.trial.packet >> (self.trial.length - self.offset) & ones(width)
        if target.kind == "varbit":
            return Value(target, 1 << width | bits)
        return wrapped(target, bits, (Piece(PACKET, -self.offset, width, 0),))
