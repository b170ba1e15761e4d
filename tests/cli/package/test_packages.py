"""An installation, the .deb and the tarball each work away from the checkout."""

import json
import re
import shutil
import unittest
from pathlib import Path

from installed import BUILD, PROJECT, package, prefix, run, scratch_folder


def files_in(folder: Path) -> set[str]:
    return {str(file.relative_to(folder)) for file in folder.rglob("*") if not file.is_dir()}


class Packages(unittest.TestCase):
    def check_works(self, root: Path) -> None:
        folder = scratch_folder()
        shutil.copytree(root / "share/leapcert/certs/examples", folder, dirs_exist_ok=True)
        self.assertIn("#include <core.p4>", (folder / "headers.p4").read_text())
        prove: list[str | Path] = [root / "bin/leapcert", "prove", "reference.p4", "-o", "a.cert"]
        check: list[str | Path] = [root / "bin/certchecker", "a.cert"]

        for engine, needs_z3 in ("auto", False), ("wp", True):
            flags = ["--engine", engine, "--stats", "--json"]
            answer = json.loads(run(*prove, "optimised.p4", *flags, folder=folder))
            self.assertEqual(answer["stats"]["smt_calls"] > 0, needs_z3)
            self.assertIn("a.cert: valid proof", run(*check, folder=folder))

        run(*prove, "faulty.p4", "--pcap", "a.pcap", folder=folder, status=1)
        self.assertIn("a.cert: valid refutation", run(*check, folder=folder, status=1))
        replay = run(prove[0], "run", "reference.p4", "--pcap", "a.pcap", "--json", folder=folder)
        self.assertTrue(json.loads(replay)["packets"][0]["accepted"])

    def test_an_installation_works(self) -> None:
        self.check_works(prefix())

    def test_an_installation_has_the_manual_and_the_archive_but_no_headers(self) -> None:
        self.assertEqual({folder.name for folder in prefix().iterdir()}, {"bin", "share"})
        self.assertEqual(list(prefix().rglob("*.h")), [])
        manual = prefix() / "share/doc/leapcert"
        for folder in "certs", "docs":
            self.assertEqual(files_in(manual / folder), files_in(PROJECT / folder))
        for file in "README.md", "proto/certificate.proto":
            self.assertEqual((manual / file).read_text(), (PROJECT / file).read_text())

    def test_no_program_knows_where_it_was_built(self) -> None:
        for program in (prefix() / "bin").iterdir():
            for folder in PROJECT, BUILD:
                data_path = re.escape(bytes(folder)) + rb"[!-~]*(?<!\.cc)(?<!\.h)\0"
                self.assertIsNone(re.search(data_path, program.read_bytes()), program)

    def test_the_tarball_works(self) -> None:
        folder = scratch_folder()
        run("tar", "-xf", package("TGZ", "leapcert-*.tar.gz"), "-C", folder)
        (root,) = folder.iterdir()
        self.assertEqual(files_in(root), files_in(prefix()))
        self.check_works(root)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's dpkg-dev")
    def test_the_deb_works_and_depends_on_every_library_that_it_names(self) -> None:
        deb, root = package("DEB", "leapcert_*_*.deb"), scratch_folder()
        run("dpkg-deb", "--extract", deb, root)
        self.assertEqual(files_in(root / "usr"), files_in(prefix()))
        self.check_works(root / "usr")

        field = run("dpkg-deb", "--field", deb, "Depends")
        depends = {entry.split()[0] for entry in field.split(",")}
        self.assertIn("graphviz", depends)
        program = (root / "usr/bin/leapcert").read_bytes()
        libraries = {name.decode() for name in re.findall(rb"lib[\w+-]+\.so\.[\d.]+", program)}
        self.assertLessEqual({"libz3", "libpcap"}, {name.split(".")[0] for name in libraries})
        for library in libraries:
            owners = run("dpkg-query", "--search", f"*/{library}").splitlines()
            self.assertTrue(depends & {owner.split(":")[0] for owner in owners}, library)
