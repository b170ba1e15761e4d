"""What a run is given, and the changes to it that would take the run elsewhere."""

import hashlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from p4_tokens import NoEvidence
from p4_values import AGGREGATES, BIT32, BOOL, Piece, Type, Value, ones, wrapped

# The source of the packet's bits. They count down from -1, so that a higher bit is worth more.
PACKET = ""
LENGTH = "the length in bytes"
Patch = list[tuple[Piece, int]]


@dataclass(frozen=True)
class Trial:
    """A packet, and starting values by name. Others come from `seed`, or are zero without one."""

    packet: int
    length: int
    starts: dict[str, int] = field(default_factory=dict)
    seed: int | None = None

    def start(self, name: str) -> int:
        if name in self.starts:
            return self.starts[name]
        if self.seed is None:
            return 0
        return int.from_bytes(hashlib.blake2b(f"{self.seed} {name}".encode()).digest(), "big")

    def patched(self, patch: Patch) -> "Trial":
        packet, length, starts = self.packet, self.length, dict(self.starts)
        for piece, bits in patch:
            mask = ones(piece.width)
            if piece.source == PACKET:
                low = self.length + piece.low
                packet = packet & ~(mask << low) | (bits & mask) << low
            elif piece.source == LENGTH:
                length = min(length, 8 * (bits & mask))
            else:
                old = starts.get(piece.source, self.start(piece.source))
                starts[piece.source] = old & ~(mask << piece.low) | (bits & mask) << piece.low
        return replace(self, packet=packet, starts=starts).cut(length)

    def cut(self, length: int) -> "Trial":
        return replace(self, packet=self.packet >> (self.length - length), length=length)

    def __str__(self) -> str:
        digits = self.packet.to_bytes(self.length // 8, "big").hex()
        return f"packet '{digits}', starting values {self.starts} and others from seed {self.seed}"


class Inputs:
    """One run's view of a trial."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.names: set[str] = set()
        # For each goal, the values that should be changed, and what to.
        self.wishes: dict[Hashable, list[tuple[Value, int]]] = {}

    def scalar(self, name: str, target: Type) -> Value:
        self.names.add(name)
        return wrapped(target, self.trial.start(name), (Piece(name, 0, target.width, 0),))

    def arbitrary(self, name: str, target: Type) -> Value:
        """A starting value. Its parts have the names that leapcert reports. Varbits start empty."""
        if target.kind in ("bits", "bool"):
            return self.scalar(name, target)
        if target.kind in ("enum", "error"):
            return Value(target, target.members[self.trial.start(name) % len(target.members)])
        if target.kind == "varbit":
            return Value(target, 1)
        if target.kind not in AGGREGATES:
            raise NoEvidence(f"an arbitrary {target.kind}")
        if target.kind == "header" and not self.scalar(name + ".$valid", BOOL).truth:
            return target.blank
        form = "{}[{}]" if target.kind == "stack" else "{}.{}"
        parts = [self.arbitrary(form.format(name, key), part) for key, part in target.fields]
        if target.kind == "header_union" and sum(part.valid for part in parts) > 1:
            return target.blank
        if target.kind != "stack":
            return Value(target, None, tuple(parts))
        next_index = self.scalar(name + ".$next", BIT32).number % (len(parts) + 1)
        return Value(target, None, tuple(parts), next_index=next_index)

    def wish(self, goal: Hashable, changes: Iterable[tuple[Value, int]]) -> None:
        self.wishes.setdefault(goal, [(value, to) for value, to in changes if value.origin])
