"""The manual pages render cleanly, and leave nothing out."""

import os
import re
import subprocess
import unittest

from installed import PROJECT, command_lines, commands, options_of, prefix, run


class ManualPages(unittest.TestCase):
    def rendered(self, name: str) -> str:
        result = subprocess.run(
            ["man", "--warnings=w", "--manpath", prefix() / "share/man", name],
            env={"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8", "MANWIDTH": "80"},
            capture_output=True,
            text=True,
        )
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def test_each_option_heads_an_entry_of_its_page(self) -> None:
        for command_line in command_lines():
            with self.subTest(command_line):
                page = self.rendered("-".join(command_line))
                section = re.split(r"\n(?=\S)", page.split("\nOPTIONS")[1])[0]
                heads = " ".join(re.findall(r"^ {7}(-.*)", section, re.MULTILINE))
                self.assertLessEqual(options_of(command_line), set(re.findall(r"[\w-]+", heads)))

    def test_the_help_has_every_option_of_the_sources(self) -> None:
        found = set().union(*map(options_of, command_lines()))
        patterns = "prover/cli/*.cc", "prover/tasks/request/request.cc", "prover/tasks/prove/command.cc"
        sources = [source for pattern in patterns for source in PROJECT.glob(pattern)]
        for source in *sources, PROJECT / "certchecker/main.cc":
            names = re.findall(r'"(-[-\w,]+)"', source.read_text()) or ["--help"]
            self.assertLessEqual(set(",".join(names).split(",")), found)

    def test_the_first_page_leads_to_every_command(self) -> None:
        self.assertIn("prove", commands())
        page = self.rendered("leapcert")
        for command in commands():
            self.assertRegex(page, rf"\n {{7}}{command}\s")
            self.assertIn(f"leapcert-{command}(1)", page)

    def test_examples_can_be_pasted(self) -> None:
        for command_line in command_lines():
            page = self.rendered("-".join(command_line))
            help_text = run(prefix() / "bin" / command_line[0], *command_line[1:], "--help")
            for example in help_text.partition("Examples:")[2].splitlines():
                self.assertIn(example.strip(), page)
