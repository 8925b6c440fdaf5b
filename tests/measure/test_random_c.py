"""A few seeds of the campaign in soak_c.py."""
from harness import SANITIZED, Case, heavy
from soak_c import Commands, ResidentCommands, batch_of, hold


class RandomC(Case):
    def agree(self, commands, maker, seeds):
        self.addCleanup(commands.close)
        outcomes, compared = [], 0
        for seed, program, expected in batch_of(maker, seeds):
            with self.subTest(seed=seed):
                outcome, lines = hold(commands, program, expected)
                outcomes.append(outcome)
                compared += lines
        self.assertGreaterEqual(outcomes.count("all three agree"), len(seeds) // 3, outcomes)
        self.assertGreater(compared, 3 * len(seeds))

    def test_loop_nests_and_recursions(self):
        self.agree(Commands(self.folder), "nests", range(2, 12))

    @heavy
    def test_csmiths_programs(self):
        self.agree((Commands if SANITIZED else ResidentCommands)(self.folder), "csmith", range(1, 13))
