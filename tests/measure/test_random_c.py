"""A few seeds of the campaign in soak_c.py."""
import tempfile
import unittest
from pathlib import Path

from harness import heavy
from soak_c import hold


class RandomC(unittest.TestCase):
    def agree(self, maker, seeds):
        outcomes, compared = [], 0
        with tempfile.TemporaryDirectory() as folder:
            for seed in seeds:
                with self.subTest(seed=seed):
                    outcome, lines = hold(Path(folder), maker, seed)
                    outcomes.append(outcome)
                    compared += lines
        self.assertGreaterEqual(outcomes.count("all three agree"), len(seeds) // 3, outcomes)
        self.assertGreater(compared, 5 * len(seeds))

    def test_loop_nests_and_recursions(self):
        self.agree("nests", range(2, 12))

    @heavy
    def test_csmiths_programs(self):
        self.agree("csmith", (2, 5, 6))
