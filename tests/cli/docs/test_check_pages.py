"""The test of the manual notices each kind of untrue page. PROGRAMS names the programs' folder."""

import contextlib
import io
import os
import tempfile
import unittest
from pathlib import Path

from check_pages import check_page, true_page
from page_blocks import PageError
from shown_output import corrected

PROGRAMS = Path(os.environ["PROGRAMS"])

SESSION = """\
```console
$ cd certs && cat >note <<'END'
$ not a command
END
$ cat \\
>   note | cut -c3-
not a command
$ echo out; echo error >&2; false
out
error
```
1. In a list:
   ```console
   $ echo $? "${PWD##*/}"
   1 certs
   ```
<!-- test: matrix_flag=--version sh -e "$RECIPE" -->
```yaml
- run: |
    make package
    leapcert ${{ matrix.flag }}
  name: not a command
```
"""


class CheckPages(unittest.TestCase):
    def test_a_stale_page_fails_until_it_is_updated(self) -> None:
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            page = Path(folder, "page.md")
            page.write_text(SESSION.replace("1 certs", "0 docs").replace("\nerror\n", "\n"))
            self.assertFalse(check_page(page, PROGRAMS, update=False))
            self.assertTrue(check_page(page, PROGRAMS, update=True))
            self.assertEqual(page.read_text(), SESSION)
            self.assertTrue(check_page(page, PROGRAMS, update=False))

    def test_wildcards_match_and_outlive_an_update(self) -> None:
        for shown, real, expected in [
            ("a|...|d", "a|b|c|d", "a|...|d"),
            ("a|...|d", "a|d", "a|...|d"),
            ("a|...|d", "a|b|c|e", "a|...|e"),
            ("a|...", "z|b|c", "z|..."),
            ("took ~0.5 s|x", "took  12.25 s|y", "took ~0.5 s|y"),
            ("took ~0.5 s", "took no s", "took no s"),
            ("took 0.5 s", "took 0.6 s", "took 0.6 s"),
            ("hash 53... a.p4", "hash 5365 a.p4", "hash 53... a.p4"),
            ("a.c", "abc", "abc"),
            ("a", "a|b", "a|b"),
            ("a|b", "a", "a"),
        ]:
            with self.subTest(shown=shown, real=real):
                self.assertEqual("|".join(corrected(shown.split("|"), real.split("|"))), expected)

    def test_no_command_escapes(self) -> None:
        for page, reason in [
            ("```sh\nls\n```", "nothing runs 'ls'"),
            ("```sh\nmake test && leapcert --help\n```", "nothing runs"),
            ("```\nbuild/bin/leapcert --help\n```", "nothing runs"),
            ("~~~text\n$ ls\n~~~", "nothing runs"),
            ("Run:\n\n    certchecker a.cert", "nothing runs"),
            ("```make\na:\n\tleapcert --help\n```", "nothing runs"),
            ("```yaml\n- run: leapcert --help\n```", "nothing runs"),
            ("<!-- test: true -->\n```sh\nleapcert --help\n```", "not all its commands were run"),
            ('<!-- test: sh "$RECIPE" -->\n```sh\nleapcert --nil\n```', "exit code 2"),
            ("```sh\nmake nil\n```", "no target 'nil'"),
            ("```sh\nmake test NIL=1\n```", "no variable 'NIL'"),
            ("```sh\nmake bench BENCH_FLAGS=--nil\n```", "does not take '--nil'"),
            ("```sh\ncmake -S docs\n```", "no docs/CMakeLists.txt"),
            ("```sh\ncmake -DLEAPCERT_NIL=ON\n```", "no option 'LEAPCERT_NIL'"),
            ("```sh\nsudo apt-get install ./nil.deb\n```", "neither our package"),
            ("```console\nls\n```", "must start with"),
            ("```console\n$ cat <<END\n```", "never finished"),
            ("```console\n$ ls", "never closed"),
            ("```console\n$ no-such-program\n...\n```", "exit code 127"),
            ("```console\n$ exit\n$ ls\n```", "the shell exited"),
        ]:
            with self.subTest(page=page), self.assertRaisesRegex(PageError, reason):
                true_page(page.splitlines(), PROGRAMS)


if __name__ == "__main__":
    unittest.main()
