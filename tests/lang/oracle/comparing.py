"""Whether two runs agree, under the claims of docs/claims.md."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from p4_interpreter import Outcome
from p4_values import AGGREGATES, Value


class Claim(NamedTuple):
    """A run that reads nothing undefined is the same in every mode of `--undefined`."""

    name: str = "outputs"
    undefined: str = "arbitrary"

    def __str__(self) -> str:
        return f"--claim {self.name} --undefined {self.undefined}"


class Agreement(IntEnum):
    """A whole agrees as its worst part does."""

    SAME = 0
    UNKNOWN = 1
    DIFFERENT = 2


def same_if(condition: bool) -> Agreement:
    return Agreement.SAME if condition else Agreement.DIFFERENT


def worst(agreements: Iterable[Agreement]) -> Agreement:
    return max(agreements, default=Agreement.SAME)


def compare_values(left: Value, right: Value, claim: Claim) -> Agreement:
    """Only parts with the same name and shape are compared: of others, nothing is known."""
    if left is right and (claim.undefined == "arbitrary" or not left.valid):
        return Agreement.SAME
    if left.type.kind != right.type.kind or left.type.width != right.type.width:
        return Agreement.UNKNOWN
    if left.type.kind not in AGGREGATES:
        is_stale = claim.undefined != "arbitrary" and None in (left.data, right.data)
        if is_stale or left.type != right.type:
            return Agreement.UNKNOWN
        return same_if(left.data == right.data)
    if not (left.valid and right.valid):
        return same_if(left.valid == right.valid)
    ours, theirs = left.type.positions, right.type.positions
    pairs = ((left.parts[ours[name]], right.parts[theirs[name]]) for name in ours if name in theirs)
    result = worst(compare_values(*pair, claim) for pair in pairs)
    return result if ours.keys() == theirs.keys() else max(result, Agreement.UNKNOWN)


def compare(left: Outcome, right: Outcome, claim: Claim) -> Agreement:
    if left.doubt or right.doubt:
        return Agreement.UNKNOWN
    if left.error and right.error and claim.name != "errors":
        return Agreement.SAME
    if (left.error, left.offset) != (right.error, right.offset):
        return Agreement.DIFFERENT
    calls = same_if(left.log == right.log)
    if claim.name == "language":
        return calls
    if len(left.outputs) != len(right.outputs):
        return Agreement.UNKNOWN
    outputs = (compare_values(*pair, claim) for pair in zip(left.outputs, right.outputs))
    return worst([calls, *outputs])
