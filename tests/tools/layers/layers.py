"""The rules on what the files of prover/ may include. docs/architecture.md gives the reasons."""

import graphlib
import re
from pathlib import Path, PurePosixPath

SHARED_BY_LANGUAGES = {"api": {"api"}, "machine": {"api", "machine"}}
Include = tuple[PurePosixPath, PurePosixPath]  # from and to, both below prover/


def includes_in(prover: Path) -> list[Include]:
    """An include of the checker counts as one of the layer `checker`."""
    found = []
    for file in sorted([*prover.rglob("*.h"), *prover.rglob("*.cc")]):
        for name in re.findall(r'^\s*#\s*include\s*"([^"]+)"', file.read_text(), re.MULTILINE):
            target = re.sub(r"^certchecker/|^(?=\w+\.pb\.h)", "checker/", name.removeprefix("prover/"))
            found.append((PurePosixPath(file.relative_to(prover)), PurePosixPath(target)))
    return found


def layers_in(prover: Path) -> dict[str, set[str]]:
    """For each layer, all that it links, directly or not."""
    uses = {}
    for file in prover.glob("*/CMakeLists.txt"):
        (line,) = re.findall(r"USES (.*)", file.read_text())
        uses[file.parent.name] = set(line.split())
    for layer in graphlib.TopologicalSorter(uses).static_order():
        if layer in uses:
            uses[layer] |= {below for used in uses[layer] for below in uses.get(used, set())}
    return uses


def fault_of(include: Include, layers: dict[str, set[str]]) -> str | None:
    (layer, own, *_), (used, *rest) = include[0].parts, include[1].parts
    if used != layer and used not in layers.get(layer, set()):
        return f"the layer {layer} does not use {used}"
    if used != "lang" or own.startswith("registry.") and layer == "lang":
        return None
    if layer != "lang":
        return None if rest[0] in ("api", "registry.h") else "only the registry names a language"
    allowed = SHARED_BY_LANGUAGES.get(own, {own, *SHARED_BY_LANGUAGES})
    return None if rest[0] in allowed else f"{own} may not use {rest[0]}"


def faults_in(includes: list[Include], layers: dict[str, set[str]]) -> list[str]:
    faults = [
        f"{include[0]} includes {include[1]}: {fault}"
        for include in includes
        if (fault := fault_of(include, layers))
    ]
    folders: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for source, target in includes:
        if source.parent != target.parent:
            folders.add(str(source.parent), str(target.parent))
    try:
        folders.prepare()
    except graphlib.CycleError as circle:
        faults.append("a circle of folders: " + ", ".join(circle.args[1]))
    return faults
