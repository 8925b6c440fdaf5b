"""The first programs of the campaign that `make soak` runs."""
import collections
import unittest

from soak_loops import faults


class Soak(unittest.TestCase):
    def test_no_count_is_wrong(self):
        outcomes = collections.Counter()
        self.assertEqual(list(faults(0, 50, outcomes)), [])
        self.assertGreater(outcomes["runs held against --set, all counted"], 50, outcomes)
        self.assertGreater(outcomes["runs held against the formula in symbols"], 50, outcomes)
