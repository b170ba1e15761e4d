"""The test of mutants can fail: wrong answers that are planted among leapcert's own are caught."""

import os
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from random import Random

from corpus_programs import Source
from judging import Json, Tally, decide, judge
from mutate_corpus import KINDS, mutants_of, weaknesses
from p4_program import Program

# Random packets would not get past the first select.
PROGRAM = """
error { NoError, PacketTooShort, NoMatch, StackOutOfBounds, HeaderTooShort, ParserTimeout }
extern packet_in { void extract<T>(out T header_read); }
const bit<32> MAGIC = 0x5eedf00d;
header frame_t { bit<32> magic; bit<16> kind; }
header pair_t { bit<8> first; bit<8> second; }
struct headers_t { frame_t frame; pair_t outer; pair_t inner; }
bit<8> gap(in bit<8> high, in bit<8> low) { return (high >> 1) - low; }
parser Top(packet_in packet, out headers_t h, inout bit<8> total) {
    state start {
        packet.extract(h.frame);
        transition select(h.frame.magic, h.frame.kind) {
            (MAGIC, 0x1234): deep;
            (MAGIC, 0x1200 &&& 0xff00): accept;
        }
    }
    state deep {
        packet.extract(h.outer);
        packet.extract(h.inner);
        total = total + gap(h.outer.first, h.inner.second);
        transition accept;
    }
}
"""


def call_it_proved(result: Json) -> Json:
    return {**result, "verdict": "proved"}


def empty_its_packet(result: Json) -> Json:
    if result["verdict"] != "refuted":
        return result
    return {**result, "counterexample": {**result["counterexample"], "packet": ""}}


def judged(plant: Callable[[Json], Json]) -> Tally:
    random = Random(1)
    mutants = mutants_of(Source(Path("top.p4"), ()), Program.read(PROGRAM), 6, random)
    with tempfile.TemporaryDirectory() as folder:
        results = decide(Path(os.environ["PROGRAMS"]) / "leapcert", PROGRAM, mutants, Path(folder))
    tally = Tally()
    for mutant, result in zip(mutants, results):
        judge(mutant, plant(result), random, tally)
    return tally


class Judging(unittest.TestCase):
    def test_true_answers_pass_and_every_kind_is_told_apart(self) -> None:
        tally = judged(lambda result: result)
        self.assertEqual(tally.faults, [])
        for kind in KINDS:
            self.assertGreater(tally.counts[kind, "told apart"], 0, kind)
            self.assertGreater(tally.counts[kind, "replayed"], 0, kind)

    def test_a_planted_proof_is_caught_for_every_kind(self) -> None:
        tally = judged(call_it_proved)
        caught = [tally.counts[kind, "told apart"] for kind in KINDS]
        self.assertGreater(min(caught), 0)
        self.assertEqual(len(tally.faults), sum(caught))
        self.assertTrue(all("proved, but differs on packet" in fault for fault in tally.faults))

    def test_a_planted_packet_is_caught(self) -> None:
        faults = judged(empty_its_packet).faults
        self.assertTrue(faults)
        self.assertTrue(all("refuted, but agrees on packet" in fault for fault in faults))

    def test_a_kind_that_is_seldom_told_apart_fails(self) -> None:
        tally = Tally()
        for kind in KINDS:
            for mark in ("refuted", "told apart", "replayed"):
                tally.counts[kind, mark] = 50
        self.assertEqual(weaknesses(tally), [])
        tally.counts["order", "told apart"] = 15
        self.assertEqual(weaknesses(tally), ["too few mutants of the kind 'order' were told apart"])
        self.assertEqual(len(weaknesses(Tally())), 2 * len(KINDS))


if __name__ == "__main__":
    unittest.main()
