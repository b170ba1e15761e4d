"""Runs the parsers of certs/rfc on Scapy's packets, and compares their fields with tshark's.

Usage: compare.py LEAPCERT ARCHIVE SCRATCH. Prints each disagreement, and exits with 1 if any.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from building import Case
from dissection import Field, dissect
from field_names import INNER_LAYERS, PARTNERS, Partner
from network_cases import network_cases
from offline_scapy import utils
from stack_cases import stack_cases
from transport_cases import transport_cases

Run = dict[str, Any]  # as `leapcert run --json` prints it
LINK_ETHERNET = 1
INNER = "inner."
# These layers share an inner Ethernet header or an AH with others, and count only with this field.
NEEDED_FIELDS = {"vxlan": "vxlan.vni", "ah": "ip.version", "ipv6": "ipv6.version"}
# The stack skips an SRH like any routing header, and has cases of its own for bad tunnels.
STRICTER_THAN_STACK = ("srh", "gre", "vxlan", "geneve", "gtpu")


def write_capture(path: Path, frames: list[bytes]) -> Path:
    with utils.RawPcapWriter(str(path), linktype=LINK_ETHERNET) as writer:
        writer.write_header(None)
        for frame in frames:
            writer.write_packet(frame)
    return path


def as_stack(case: Case) -> Case:
    """The same frame from its first byte."""
    name, guesses_ip = f"{case.protocol}, {case.name}", case.protocol in ("mpls", "gtpu")
    return replace(case, protocol="stack", name=name, start=0, looks_ahead=guesses_ip)


def cuts_of(case: Case) -> list[Case]:
    """An accepted packet cut inside its headers, which must fail, and right after them."""
    inside = {case.start + 1, (case.start + case.end) // 2, case.end - 1}
    return [
        replace(
            case,
            name=f"{case.name}, cut to {end - case.start} bytes",
            frame=case.frame[:end],
            error="PacketTooShort" if end < case.end else None,
        )
        for end in sorted(inside if case.looks_ahead else {*inside, case.end})
    ]


def outputs_of(protocol: str, run: Run) -> dict[str, list[int]]:
    """By `protocol.header.field`. A field of a stack has a value for each valid element."""
    prefix = "" if protocol == "stack" else f"{protocol}."
    outputs = defaultdict(list)
    for name, value in run["fields"].items():
        if value not in ("valid", "invalid", "undefined"):
            outputs[prefix + re.sub(r"^hdr\.|\[\d+\]", "", name)].append(int(value, 0))
    return outputs


def fields_for(layer: str, fields: list[Field]) -> list[Field]:
    """Those of tshark's fields that a layer's outputs are compared with."""
    if layer.startswith(INNER):
        inside = (each for each in fields if each.name.startswith(INNER))
        fields = [replace(each, name=each.name.removeprefix(INNER)) for each in inside]
    needed = NEEDED_FIELDS.get(layer.removeprefix(INNER))
    return fields if needed is None or any(each.name == needed for each in fields) else []


@dataclass
class Comparison:
    leapcert: str
    archive: Path
    scratch: Path
    compared: set[str] = field(default_factory=set)  # the outputs that have met a value of tshark's

    def run(self, protocol: str, cases: list[Case]) -> list[Run]:
        frames = [case.frame[case.start :] for case in cases]
        capture = write_capture(self.scratch / f"{protocol}.pcap", frames)
        parser = f"{self.archive}/{protocol}/reference.p4#{protocol.capitalize()}Parser"
        command = [self.leapcert, "run", parser, "--pcap", str(capture), "--json"]
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
        return list(json.loads(output)["packets"])

    def field_faults(self, protocol: str, run: Run, fields: list[Field]) -> Iterator[str]:
        outputs = outputs_of(protocol, run)
        layers = [layer for layer in PARTNERS if layer != "srh"]
        layers += [INNER + layer for layer in INNER_LAYERS]
        for layer in layers if protocol == "stack" else [protocol]:
            shown = fields_for(layer, fields)
            for path, entry in PARTNERS[layer.removeprefix(INNER)].items():
                name = f"{layer}.{path}"
                ours = outputs.pop(name, [])
                if entry is None:
                    continue
                partner = Partner(entry) if isinstance(entry, str) else entry
                theirs = partner.values(shown)
                if theirs:
                    self.compared.add(name)
                if ours != theirs and (theirs or partner.always):
                    yield f"{name} is {ours}, but tshark has {theirs}"
        yield from (f"{name} is missing from field_names.py" for name in outputs)

    def faults(self, protocol: str, cases: list[Case], seen: dict[bytes, list[Field]]) -> list[str]:
        cases = cases + [cut for case in cases if case.error is None for cut in cuts_of(case)]
        faults = []
        for case, run in zip(cases, self.run(protocol, cases), strict=True):
            found = []
            if (run["accepted"], run["error"]) != (case.error is None, case.error):
                found = [f"the error is {run['error']}, and should be {case.error}"]
            elif run["accepted"] and run["offset"] != 8 * (case.end - case.start):
                found = [f"ends at bit {run['offset']}, not {8 * (case.end - case.start)}"]
            elif run["accepted"] and case.has_same_fields and case.frame in seen:
                found = list(self.field_faults(protocol, run, seen[case.frame]))
            faults += [f"{protocol}: {case.name}: {fault}" for fault in found]
        return faults


def main() -> None:
    comparison = Comparison(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
    cases = [*network_cases(), *transport_cases(), *stack_cases()]
    frames = [case.frame for case in cases]
    dissected = dissect(write_capture(comparison.scratch / "frames.pcap", frames))
    seen = dict(zip(frames, dissected, strict=True))
    cases += [
        as_stack(case)
        for case in cases
        if case.protocol != "stack" and not (case.error and case.protocol in STRICTER_THAN_STACK)
    ]
    faults = []
    for reference in sorted(comparison.archive.glob("*/reference.p4")):
        protocol = reference.parent.name
        own = [case for case in cases if case.protocol == protocol]
        faults += comparison.faults(protocol, own, seen) if own else [f"{protocol}: no packets"]
    for layer, partners in PARTNERS.items():
        names = {f"{layer}.{path}" for path, entry in partners.items() if entry is not None}
        faults += [f"{name} was never compared" for name in sorted(names - comparison.compared)]
    summary = f"{len(frames)} packets, {len(comparison.compared)} fields, {len(faults)} faults"
    print(*faults, summary, sep="\n")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
