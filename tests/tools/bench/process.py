"""What one run of a program costs."""

import os
import select
import signal
import statistics
import time
from dataclasses import dataclass, replace
from pathlib import Path

# Longer runs are not repeated: the noise, and the start of GNU time, are small beside them.
SHORT_RUN_SECONDS = 0.05


@dataclass(frozen=True)
class Cost:
    cpu_seconds: float
    wall_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Finished:
    code: int | None  # None if it was stopped at the time limit
    out: str
    err: str
    cost: Cost


def ends_within(pid: int, seconds: float) -> bool:
    descriptor = os.pidfd_open(pid)
    try:
        return bool(select.select([descriptor], [], [], seconds)[0])
    finally:
        os.close(descriptor)


def run_once(command: list[str], limit_seconds: float, scratch: Path) -> Finished:
    """Leaves the peak memory at 0, since a child of Python starts with Python's own peak."""
    out, err = scratch / "out", scratch / "err"
    rewrite = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [
        (os.POSIX_SPAWN_OPEN, 1, str(out), rewrite, 0o600),
        (os.POSIX_SPAWN_OPEN, 2, str(err), rewrite, 0o600),
    ]
    start = time.monotonic()
    pid = os.posix_spawnp(command[0], command, os.environ, file_actions=streams, setpgroup=0)
    ended = False
    try:
        ended = ends_within(pid, limit_seconds)
    finally:
        if not ended:
            os.killpg(pid, signal.SIGKILL)
        _, status, usage = os.wait4(pid, 0)
    cost = Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, 0)
    code = os.waitstatus_to_exitcode(status) if ended else None
    return Finished(code, out.read_text(errors="replace"), err.read_text(errors="replace"), cost)


def measure(command: list[str], limit_seconds: float, repeats: int, scratch: Path) -> Finished:
    """Runs once under GNU time, for the memory. A short run is then timed alone, by its median."""
    peak_file = scratch / "peak"
    first = run_once(["time", "-qf%M", f"-o{peak_file}", *command], limit_seconds, scratch)
    if first.code is None:
        return first
    costs = [first.cost]
    if repeats > 0 and first.cost.cpu_seconds < SHORT_RUN_SECONDS:
        costs = [run_once(command, limit_seconds, scratch).cost for _ in range(repeats)]
    cost = Cost(
        statistics.median(cost.cpu_seconds for cost in costs),
        statistics.median(cost.wall_seconds for cost in costs),
        int(peak_file.read_text()) * 1024,
    )
    return replace(first, cost=cost)
