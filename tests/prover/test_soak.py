"""The first programs of the campaigns that `make soak` runs."""
import collections

from harness import Case, evaluate, heavy
from random_loops import FIRST_SEED_WITH_ALL_KINDS, generate
from soak_loops import faults
from soak_polylib import verdicts


class Soak(Case):
    def test_no_count_is_wrong(self):
        outcomes = collections.Counter()
        self.assertEqual(list(faults(FIRST_SEED_WITH_ALL_KINDS, 50, outcomes)), [])
        self.assertGreater(outcomes["runs held against --set, all counted"], 30, outcomes)
        self.assertGreater(outcomes["runs held against the formula in symbols"], 30, outcomes)

    def test_programs_that_once_went_wrong(self):
        for seed in (10418, 50451, 50792, 71277, 71739, 73521, 74036, 100041, 100062, 100502, 100518, 111610, 119114, 124383,
                     207389, 301582, 302444, 303348, 326749):
            self.assertEqual(list(faults(seed, 1, collections.Counter())), [])

    def test_programs_that_were_once_refused(self):
        for seed in 71218, 71776, 102645, 110139, 110620, 120465, 141606, 152492, 203255, 311471:
            self.assertEqual(list(faults(seed, 1, collections.Counter())), [])

    def test_an_overflow_by_a_falling_tally_leaves_conditions_that_some_run_meets(self):
        """OPERAND_8 takes one off a tally, which then goes into a variable that cannot be negative."""
        result = self.json("derive", self.write("p.pas", generate(324515).text()), "--entry", "Main", "--set", "n=27")
        self.assertEqual([all(evaluate(condition, OPERAND_8=taken, OPERAND_16=1, WHILE_16=1)
                              for condition in result["conditions"]) for taken in (0, 1)], [True, False])

    @heavy
    def test_pieces_of_affine_nests_are_polylibs(self):
        self.assertEqual(list(verdicts(0, 20)), ["agree"] * 20)
