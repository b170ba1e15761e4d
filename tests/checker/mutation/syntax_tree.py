"""Clang's syntax tree of the checker, with each node's place in the source."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Span:
    file: Path
    begin: int  # offsets in the file, which is ASCII
    end: int


@dataclass
class Node:
    fields: Json

    @property
    def kind(self) -> str:
        return str(self.fields.get("kind", ""))

    @property
    def type(self) -> str:
        types = self.fields.get("type", {})
        return str(types.get("desugaredQualType", types.get("qualType", ""))).removeprefix("const ")

    @property
    def children(self) -> list["Node"]:
        return [Node(child) for child in self.fields.get("inner", [])]

    @property
    def span(self) -> Span | None:
        ends = [self.fields.get("range", {}).get(end, {}) for end in ("begin", "end")]
        first, last = (end.get("expansionLoc", end) for end in ends)
        if "offset" not in first or "offset" not in last:
            return None
        return Span(Path(first["file"]), first["offset"], last["offset"] + last["tokLen"])

    def without_casts(self) -> "Node":
        implied = self.kind in ("ImplicitCastExpr", "ExprWithCleanups", "ParenExpr")
        return self.children[0].without_casts() if implied else self


def parse_checker(project: Path, scratch: Path) -> list[Node]:
    """The namespace `certchecker`, wherever it is opened. All files are parsed as one."""
    subprocess.run(
        ["protoc", f"--cpp_out={scratch}", "certificate.proto"], cwd=project / "proto", check=True
    )
    sources = sorted((project / "certchecker").glob("*.cc"))
    command = ["clang++", "-std=c++20", "-fsyntax-only", f"-I{project}", f"-I{scratch}"]
    command += ['-DLEAPCERT_VERSION=""', "-Xclang", "-ast-dump=json"]
    command += ["-Xclang", "-ast-dump-filter=certchecker", "-x", "c++", "-"]
    includes = "".join(f'#include "{source}"\n' for source in sources)
    dump = subprocess.run(command, input=includes, stdout=subprocess.PIPE, text=True, check=True)

    current_file = ""

    def name_file(fields: Json) -> Json:
        """Clang names a location's file only if the location before it was in another."""
        nonlocal current_file
        if "offset" in fields:
            current_file = fields.setdefault("file", current_file)
        return fields

    decoder = json.JSONDecoder(object_hook=name_file)
    roots = []
    position = 0
    while (position := dump.stdout.find("{", position)) >= 0:
        fields, position = decoder.raw_decode(dump.stdout, position)
        roots.append(Node(fields))
    return roots
