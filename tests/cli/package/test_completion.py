"""Types into an interactive bash, and reads what completion makes of each line."""

import os
import shlex
import subprocess
import unittest

from installed import command_lines, commands, options_of, prefix, scratch_folder

INSERT_ALL = "\x1b*"


def completed(lines: list[str]) -> list[str]:
    folder = scratch_folder()
    (folder / "my parser.p4").touch()
    (folder / "my folder").mkdir()
    script = shlex.quote(str(prefix() / "share/bash-completion/completions/certchecker"))
    keys = f"source {script}\n"
    # Ctrl-T saves the line that is being edited, and clears it.
    keys += """bind -x '"\\C-t": printf "%s\\n" "$READLINE_LINE" >>.lines; READLINE_LINE='\n"""
    keys += "".join(line + "\x14" for line in lines) + "exit\n"
    path = f"{prefix()}/bin:{os.environ['PATH']}"
    subprocess.run(
        ["bash", "--norc", "-i"],
        input=keys.encode(),
        cwd=folder,
        env={"PATH": path, "HOME": str(folder), "INPUTRC": "none"},
        capture_output=True,
        start_new_session=True,
        timeout=120,
    )
    return (folder / ".lines").read_text().splitlines()


class Completion(unittest.TestCase):
    def test_tab_completes_each_kind_of_word(self) -> None:
        cases = {
            "leapcert pro\t": "leapcert prove ",
            "leapcert --v\t": "leapcert --version ",
            "leapcert prove a b --cl\t": "leapcert prove a b --claim ",
            "leapcert prove --claim inc\t": "leapcert prove --claim inclusion ",
            "leapcert prove --claim=inc\t": "leapcert prove --claim=inclusion ",
            "leapcert prove --engine=\t\tw\t": "leapcert prove --engine=wp ",
            "leapcert run --language b\t": "leapcert run --language bmv2 ",
            "leapcert prove my\\ p\t": "leapcert prove my\\ parser.p4 ",
            "leapcert prove --bits 'my p\t": "leapcert prove --bits 'my parser.p4' ",
            "leapcert prove -o my\\ p\t": "leapcert prove -o my\\ parser.p4 ",
            "leapcert prove -I m\t": "leapcert prove -I my\\ folder/",
            "leapcert prove --timeout m\t": "leapcert prove --timeout m",
            "leapcert batch --timeout m\t": "leapcert batch --timeout m",
            "leapcert m\t": "leapcert m",
            "certchecker my\\ p\t": "certchecker my\\ parser.p4 ",
            "certchecker --sh\t": "certchecker --show ",
            "certchecker a --right my\\ p\t": "certchecker a --right my\\ parser.p4 ",
        }
        self.assertEqual(completed(list(cases)), list(cases.values()))

    def test_every_command_is_offered(self) -> None:
        (line,) = completed(["leapcert " + INSERT_ALL])
        self.assertCountEqual(line.split()[1:], commands())

    def test_every_option_is_offered(self) -> None:
        lines = completed([" ".join(words) + " -" + INSERT_ALL for words in command_lines()])
        for words, line in zip(command_lines(), lines, strict=True):
            self.assertCountEqual(line.split()[len(words) :], options_of(words))
