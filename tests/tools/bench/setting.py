"""What a run's figures depend on: the programs, the machine and the limits."""

import os
import platform
import re
import subprocess
from pathlib import Path

from runner import Runner


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    cores = len(os.sched_getaffinity(0))
    return f"{model[1] if model else platform.machine()}, {cores} cores, {memory / 1e9:.0f} GB"


def describe_setting(runner: Runner) -> dict[str, str]:
    version = subprocess.check_output([runner.programs / "leapcert", "--version"], text=True)
    return {
        "Version": version.strip(),
        "Machine": describe_machine(),
        "System": platform.freedesktop_os_release()["PRETTY_NAME"],
        "Time limit": f"{runner.limit_seconds:g} s, and {runner.wp_limit_seconds:g} s for wp",
        "Repeats of a short run": str(runner.repeats),
    }


def count_code_lines(folder: Path) -> int:
    """Lines of C++ that are neither blank nor a comment."""
    files = [*folder.glob("*.cc"), *folder.glob("*.h")]
    lines = [line.strip() for file in files for line in file.read_text("utf-8").splitlines()]
    return sum(bool(line) and not line.startswith("//") for line in lines)
