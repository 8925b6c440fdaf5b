"""A few seeds of the campaign in soak_c.py."""
import tempfile
import unittest
from pathlib import Path

from soak_c import hold


class RandomC(unittest.TestCase):
    def agree(self, maker, seeds):
        outcomes = []
        with tempfile.TemporaryDirectory() as folder:
            for seed in seeds:
                with self.subTest(seed=seed):
                    outcomes.append(hold(Path(folder), maker, seed)[0])
        self.assertGreaterEqual(outcomes.count("all three agree"), len(seeds) // 3, outcomes)

    def test_loop_nests_and_recursions(self):
        self.agree("nests", range(12))

    def test_csmiths_programs(self):
        self.agree("csmith", range(1, 4))
