"""Runs commands one after another in one bash, in a scratch copy of the repository."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

TIME_LIMIT_SECONDS = 300
PROGRAMS = ("leapcert", "certchecker")


@dataclass
class Outcome:
    status: int
    output: list[str]  # stdout and stderr together


def copy_repository(project: Path, programs: Path, root: Path) -> None:
    def left_out(folder: str, names: list[str]) -> list[str]:
        builds = [name for name in names if Path(folder, name, "CMakeCache.txt").exists()]
        return [*builds, ".git", ".mypy_cache", "__pycache__"]

    shutil.copytree(project, root, ignore=left_out, symlinks=True)
    (root / "build/bin").mkdir(parents=True, exist_ok=True)
    for program in PROGRAMS:
        (root / "build/bin" / program).symlink_to(programs / program)


def environment(scratch: Path, root: Path) -> dict[str, str]:
    """Nothing of the caller's but PATH, so that the output is the same for everyone."""
    (scratch / "home").mkdir()
    (scratch / "home/.gitconfig").write_text(
        "[user]\nname = test\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n"
    )
    return {
        "PATH": f"{root}/build/bin:{os.environ['PATH']}",
        "HOME": str(scratch / "home"),
        "TMPDIR": str(scratch),
        "LC_ALL": "C.UTF-8",
        "TZ": "UTC",
        "GIT_CONFIG_NOSYSTEM": "1",
    }


def run_session(commands: list[str], project: Path, programs: Path) -> list[Outcome]:
    """The outcomes, which are fewer than the commands if the shell exits or runs out of time."""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        root = scratch / "leapcert"
        copy_repository(project, programs, root)
        script = ["last_status=0"]
        for index, command in enumerate(commands):
            (scratch / f"{index}.sh").write_text(command + "\n")
            stem = shlex.quote(f"{scratch}/{index}")
            # The subshell gives `$?` back to the command, for pages that show `echo $?`.
            script.append(f"(exit $last_status); source {stem}.sh >{stem}.out 2>&1")
            script.append(f"last_status=$?; echo $last_status >{stem}.status")
        shell = subprocess.Popen(
            ["bash", "-c", "\n".join(script)],
            cwd=root,
            env=environment(scratch, root),
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                shell.wait(TIME_LIMIT_SECONDS)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)
            shell.wait()
        return [
            Outcome(
                int((scratch / f"{index}.status").read_text()),
                (scratch / f"{index}.out").read_text(errors="replace").splitlines(),
            )
            for index in range(len(commands))
            if (scratch / f"{index}.status").exists()
        ]
