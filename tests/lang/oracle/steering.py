"""Finds packets that reach deep states, and among them one that tells two parsers apart.

A run says which bits of its input would take it down each case that it passed. Every such wish
that is new gives a further trial.
"""

from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from random import Random

from comparing import Agreement, Claim, compare
from p4_expression_syntax import Node
from p4_inputs import Patch, Trial
from p4_interpreter import Outcome, run
from p4_program import Program
from p4_values import Value

PACKET_BITS = 8 * 600
FIRST_TRIALS = 4


def patch_for(changes: list[tuple[Value, int]], random: Random) -> Patch:
    """Bits that a value is only computed from get a guess: the number itself, or a small one."""
    patch = []
    for value, number in changes:
        for piece in value.origin:
            guess = random.choice([number, number, random.randrange(12)])
            patch.append((piece, guess if piece.at is None else number >> piece.at))
    return patch


def explore(
    program: Program, parser: int, trials: Iterable[Trial], goals: set[Hashable], random: Random
) -> Iterator[Outcome]:
    """Runs the trials, and further ones for the wishes that are not in `goals`, which grows."""
    given = deque(trials)
    wished: deque[tuple[Trial, Patch]] = deque()
    while given or wished:
        if given and (not wished or random.random() < 0.5):
            trial = given.popleft()
        else:
            # Taking the newest at times goes deep even if there are few runs to spend.
            base, patch = wished.pop() if random.random() < 0.3 else wished.popleft()
            trial = base.patched(patch)
        outcome = run(program, parser, trial)
        yield outcome
        for goal, changes in outcome.inputs.wishes.items():
            if changes and goal not in goals:
                goals.add(goal)
                wished.append((trial, patch_for(changes, random)))


@dataclass
class Survey:
    """Runs of one parser that between them take as many of its cases as could be found."""

    program: Program
    parser: int
    outcomes: list[Outcome]
    goals: set[Hashable]

    def reached(self) -> set[Node]:
        return {node for o in self.outcomes if not o.doubt for node in o.reached}


def survey(program: Program, parser: int, most_runs: int, random: Random) -> Survey:
    packets = [random.getrandbits(PACKET_BITS) for _ in range(FIRST_TRIALS)]
    trials = [Trial(packet, PACKET_BITS, seed=random.getrandbits(16)) for packet in packets]
    trials.append(Trial(0, PACKET_BITS))
    goals: set[Hashable] = set()
    outcomes = explore(program, parser, trials, goals, random)
    return Survey(program, parser, list(islice(outcomes, most_runs)), goals)


def truncations(left: Outcome, right: Outcome, random: Random) -> list[Trial]:
    """The trial with just the bytes that the more modest side needs, and with fewer."""
    needed = (min(left.furthest, right.furthest) + 7) // 8
    return [left.inputs.trial.cut(8 * n) for n in (needed, random.randint(0, needed))]


@dataclass
class Finding:
    witness: Trial | None = None
    has_evidence: bool = False


def tell_apart(
    known: Survey, other: Program, claim: Claim, near: Node | None, most_runs: int, random: Random
) -> Finding:
    """Looks for a trial on which `other` differs, first among those that reach `near`."""
    outcomes = random.sample(known.outcomes, len(known.outcomes))
    outcomes.sort(key=lambda o: (bool(o.doubt), near not in o.reached, o.error is not None))
    trials = (outcome.inputs.trial for outcome in outcomes)
    finding = Finding()
    for right in islice(explore(other, known.parser, trials, set(known.goals), random), most_runs):
        left = run(known.program, known.parser, right.inputs.trial)
        pairs = [(left, right)]
        if left.furthest != right.furthest or random.random() < 0.2:
            for trial in truncations(left, right, random):
                short = run(known.program, known.parser, trial)
                pairs.append((short, run(other, known.parser, trial)))
        for ours, theirs in pairs:
            agreement = compare(ours, theirs, claim)
            finding.has_evidence |= agreement != Agreement.UNKNOWN
            if agreement == Agreement.DIFFERENT:
                finding.witness = ours.inputs.trial
                return finding
    return finding
