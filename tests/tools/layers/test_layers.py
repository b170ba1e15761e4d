"""The includes of prover/ point one way."""

import unittest
from pathlib import Path, PurePosixPath

from layers import faults_in, includes_in, layers_in

PROVER = Path(__file__).resolve().parents[3] / "prover"


class Layers(unittest.TestCase):
    def test_no_include_runs_against_the_layers(self) -> None:
        includes = includes_in(PROVER)
        self.assertGreater(len(includes), 500)
        self.assertEqual(faults_in(includes, layers_in(PROVER)), [])

    def test_each_folder_is_a_layer(self) -> None:
        folders = {path.name for path in PROVER.iterdir() if path.is_dir()}
        self.assertEqual(folders, set(layers_in(PROVER)))
        self.assertLessEqual(len(folders), 8)

    def test_a_planted_include_is_found(self) -> None:
        includes, layers = includes_in(PROVER), layers_in(PROVER)
        for source, target, reason in [
            ("core/terms.cc", "engine/search/decide.h", "the layer core does not use engine"),
            ("lang/p4/language.cc", "checker/check.h", "the layer lang does not use checker"),
            ("lang/bmv2/json.cc", "lang/p4/language.h", "bmv2 may not use p4"),
            ("lang/api/pairing.cc", "lang/machine/flow.h", "api may not use machine"),
            ("lang/gkat/syntax.cc", "lang/registry.h", "gkat may not use registry.h"),
            ("tasks/run/run.cc", "lang/abnf/grammar.h", "only the registry names a language"),
            ("engine/solver/cadical.h", "engine/search/graph.h", "a circle of folders"),
        ]:
            with self.subTest(source=source):
                planted = (PurePosixPath(source), PurePosixPath(target))
                self.assertIn(reason, faults_in([*includes, planted], layers)[0])


if __name__ == "__main__":
    unittest.main()
