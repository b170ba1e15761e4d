"""Measures `diff` on three edits to a production program, beside a plain proof of that program."""

import json
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

from pairs import read_tsv, split_flags
from process import Cost, Finished
from runner import Failed, Runner

MOST_TIMES_PROOF = 5
LIMIT_SECONDS = 120


class Edit(NamedTuple):
    """Replaces the first `old` after the start of the first state of this name."""

    state: str
    old: str
    new: str


# Each program gets a new case, a renumbered one, and a change to what a state does.
EDITS = {
    "switch-2016": (
        Edit("parse_ipv6", "default:", "8w136: parse_udp; default:"),
        Edit("parse_udp", "16w4789:", "16w8472:"),
        Edit("parse_tcp", "hdr.tcp.srcPort", "hdr.tcp.dstPort"),
    ),
    "switch-tofino2": (
        Edit("parse_ipv6", "default:", "136: parse_udp; default:"),
        Edit("parse_udp", "2123:", "2152:"),
        Edit("parse_vxlan", "hdr.vxlan.vni", "0"),
    ),
    "switchml": (
        Edit("parse_ethernet", "default:", "0x8035: parse_arp; default:"),
        Edit("parse_udp", "UDP_PORT_ROCEV2:", "4792:"),
        Edit("parse_ipv4", "= false", "= true"),
    ),
    "tna-simple-switch": (
        Edit("parse_ipv6", "default:", "136: parse_udp; default:"),
        Edit("parse_udp", "PORT_GTPU:", "2123:"),
        Edit("parse_ipv4", "ipv4_checksum.verify()", "false"),
    ),
}


@dataclass(frozen=True)
class Review:
    """The `diff` of one commit. It has either both costs or a problem."""

    name: str
    proof: Cost | None = None
    diff: Cost | None = None
    problem: str = ""
    changes: int = 0
    certificates: int = 0
    certificate_bytes: int = 0

    @property
    def times_proof(self) -> float | None:
        return self.diff.cpu_seconds / self.proof.cpu_seconds if self.diff and self.proof else None


def edited(text: str, edits: tuple[Edit, ...]) -> str:
    for edit in edits:
        start = text.find(f"state {edit.state} ")
        if start < 0 or edit.old not in text[start:]:
            raise Failed("edit does not apply")
        text = text[:start] + text[start:].replace(edit.old, edit.new, 1)
    return text


def run_into(runner: Runner, arguments: list[str], output: Path, code: int) -> Finished:
    finished = runner.run("leapcert", [*arguments, "--json", "-o", str(output)], LIMIT_SECONDS)
    if finished.code != code:
        raise Failed("wrong verdict")
    return finished


def median_cost(runs: list[Finished]) -> Cost:
    return Cost(
        median(run.cost.cpu_seconds for run in runs),
        median(run.cost.wall_seconds for run in runs),
        max(run.cost.peak_bytes for run in runs),
    )


def measure_in(folder: Path, runner: Runner, name: str, old: Path, flags: list[str]) -> Review:
    if name not in EDITS:
        raise Failed("no edits for it")
    new = folder / old.name
    new.write_text(edited(old.read_text(encoding="utf-8"), EDITS[name]), encoding="utf-8")
    # The folder of a `diff` must be new, so each repeat is a run of its own.
    once = replace(runner, repeats=0)
    proofs, diffs = [], []
    for turn in range(runner.repeats):
        proofs.append(run_into(once, ["prove", str(old), str(old), *flags], folder / "p.cert", 0))
        diffs.append(run_into(once, ["diff", str(old), str(new), *flags], folder / str(turn), 1))
    report = json.loads(diffs[0].out)
    if len(report["changes"]) < len(EDITS[name]):
        raise Failed("too few changes")
    rest = [str(folder / "0" / path) for path in report["rest"]]
    if once.run("certchecker", rest, LIMIT_SECONDS).code != 0:
        raise Failed("the rest is not proved")
    sizes = [path.stat().st_size for path in (folder / "0").rglob("*.cert")]
    costs = median_cost(proofs), median_cost(diffs)
    return Review(name, *costs, "", len(report["changes"]), len(sizes), sum(sizes))


def measure_reviews(runner: Runner, corpus: Path) -> list[Review]:
    production = corpus / "production"
    reviews = []
    for row in read_tsv(production / "programs.tsv"):
        old = production / row["file"]
        flags = [*split_flags(row["flags"], production), "-I", str(old.parent)]
        with tempfile.TemporaryDirectory(dir=runner.scratch) as folder:
            try:
                reviews.append(measure_in(Path(folder), runner, row["name"], old, flags))
            except Failed as failure:
                reviews.append(Review(row["name"], problem=str(failure)))
    return reviews
