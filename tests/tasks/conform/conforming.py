"""Runs `leapcert conform`, and has tshark judge the frames that it shows."""

import json
import os
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]
LEAPCERT = Path(os.environ.get("PROGRAMS", PROJECT / "build/bin")) / "leapcert"


@dataclass(frozen=True)
class Row:
    verdict: str
    up_to: int | None
    text: str
    frame: bytes


# By requirement and tunnel, which is empty outside one.
Table = dict[tuple[str, str], Row]


def run(program: Path, *flags: str, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    command = [str(LEAPCERT), "conform", str(program), "--json", "-j", "1", *flags]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def is_readable(program: Path, *flags: str) -> bool:
    return subprocess.run([LEAPCERT, "lower", program, *flags], capture_output=True, check=False).returncode == 0


def table_of(result: subprocess.CompletedProcess[str]) -> Table:
    assert result.returncode in (0, 1), f"exit {result.returncode}: {result.stderr}{result.stdout[:500]}"
    table = {
        (row["requirement"], row["within"] or ""):
            Row(row["verdict"], row.get("up_to"), row["text"], bytes.fromhex(row.get("frame") or ""))
        for row in json.loads(result.stdout)["rows"]
    }
    assert result.returncode == any(row.verdict == "deviates" for row in table.values())
    return table


def conform(source: str, *flags: str) -> Table:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "program.p4"
        program.write_text(source)
        return table_of(run(program, *flags))


def deviating_frames(table: Table) -> dict[str, bytes]:
    return {" ".join(key): row.frame for key, row in table.items() if row.verdict == "deviates"}


def complaints(frames: dict[str, bytes]) -> dict[str, str]:
    """What tshark holds against each frame that is malformed or has a bad checksum."""
    capture = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
    for frame in frames.values():
        capture += struct.pack("<IIII", 0, 0, len(frame), len(frame)) + frame
    command = ["tshark", "-n", "-r", "-", "-T", "fields"]
    command += [f"-o{layer}.check_checksum:TRUE" for layer in ("ip", "udp", "tcp")]
    command += ["-oip.defragment:FALSE", "-oipv6.defragment:FALSE", "-otcp.analyze_sequence_numbers:FALSE"]
    command += ["-e_ws.expert.group", "-e_ws.expert.severity", "-e_ws.expert.message", "-eframe.protocols"]
    lines = subprocess.run(command, input=capture, capture_output=True, check=True).stdout.decode().splitlines()
    checksum_group, malformed_group, error_severity = 0x01000000, 0x07000000, 0x00800000
    found = {}
    for (name, frame), line in zip(frames.items(), lines, strict=True):
        groups, severities, message, protocols = line.split("\t")
        marks = {int(mark) for mark in f"{groups},{severities}".split(",") if mark}
        if len(frame) < 60 or marks & {checksum_group, malformed_group, error_severity}:
            found[name] = f"{protocols}: {message}: {frame.hex()}"
    return found
