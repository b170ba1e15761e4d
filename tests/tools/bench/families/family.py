"""Pairs of parsers that are generated at any size."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pairs import Pair

TENS = (10, 100, 1000, 10000)


@dataclass(frozen=True)
class Family:
    name: str
    description: str  # of both parsers and the fault, at size n
    linear: bool  # whether the relation grows no faster than n
    growth: str  # how the relation grows, and why
    reference: Callable[[int], str]
    restructured: Callable[[int, bool], str]  # from the size, and whether to plant the fault
    sizes: tuple[int, ...] = TENS
    ending: str = "p4a"
    certificate_counts: bool = False  # whether its size is held to the target for growth too

    def write(self, size: int, faulty: bool, folder: Path) -> Pair:
        name = f"{self.name}-{size}-{'faulty' if faulty else 'restructured'}"
        left = folder / f"{self.name}-{size}.{self.ending}"
        right = folder / f"{name}.{self.ending}"
        left.write_text(self.reference(size))
        right.write_text(self.restructured(size, faulty))
        return Pair(name, left, right, "different" if faulty else "equivalent")


def state(name: str, *lines: str) -> str:
    """A state in .p4a."""
    return f"{name} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def select(keys: str, cases: list[tuple[str, str]]) -> str:
    return _branches(f"select({keys})", cases)


def first_of(cases: list[tuple[str, str]]) -> str:
    return _branches("cases", cases)


def _branches(opening: str, cases: list[tuple[str, str]]) -> str:
    lines = "".join(f"    {label} => {target}\n" for label, target in cases)
    return f"{opening} {{\n{lines}  }}"


def byte(value: int) -> str:
    return f"0x{value:02x}"


def word(value: int) -> str:
    return f"0x{value:04x}"
