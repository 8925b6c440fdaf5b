"""The intermediate form's dominators, loops and versions, against their definitions."""
import random
import re

from harness import Case


def jumping_program(seed):
    chance, size = random.Random(seed), 9
    def statement(k):
        jump = f"goto {chance.randrange(size)}"
        return f"{k}: " + chance.choice([f"if a[x] > 0 then {jump}", f"if a[x] > 0 then x := {k} else {jump}",
                                         f"x := a[{k}]", "while a[x] > 1 do inc(x)", "a[x] := 0"])
    return (f"procedure P(x: longint); label {', '.join(map(str, range(size)))}; var a: array[0..99] of longint;\n"
            "begin\n" + ";\n".join(map(statement, range(size))) + "\nend;")


class Form:
    def __init__(self, dump):
        parts = re.split(r"^(b\d+): ", dump, flags=re.MULTILINE)[1:]
        self.text = dict(zip(parts[::2], parts[1::2]))
        self.successors = {block: re.findall(r"b\d+", "".join(re.findall(r"^  (?:goto|branch).*", text, re.MULTILINE)))
                           for block, text in self.text.items()}

    def reached(self, start="b0", without=None):
        seen, waiting = set(), [start]
        while waiting:
            block = waiting.pop()
            if block not in seen and block != without:
                seen.add(block)
                waiting += self.successors[block]
        return seen

    def dominators(self, block):
        return {other for other in self.reached() - {block} if block not in self.reached(without=other)}


class Forms(Case):
    def forms(self):
        for seed in range(40):
            self.write("p.pas", jumping_program(seed))
            yield Form(self.tool("flows", "p.pas", "--format", "ir").stdout)

    def test_a_block_is_under_the_nearest_that_every_path_passes(self):
        for form in self.forms():
            for block in form.reached() - {"b0"}:
                [nearest] = re.findall(r"under (b\d+)", form.text[block])
                self.assertEqual(form.dominators(block), form.dominators(nearest) | {nearest})

    def test_the_target_of_an_arc_back_to_a_dominator_heads_a_loop(self):
        headers = 0
        for form in self.forms():
            for block in form.reached():
                for header in set(form.successors[block]) & (form.dominators(block) | {block}):
                    headers += 1
                    self.assertRegex(form.text[header], rf"in loop {header}\b")
        self.assertGreater(headers, 40)

    def test_each_read_sees_the_version_that_a_walk_last_made(self):
        reads = 0
        for form in self.forms():
            chance = random.Random(0)
            for _ in range(20):
                before, block, version = None, "b0", "x.0"
                for _ in range(60):
                    for line in form.text[block].splitlines():
                        if phi := re.match(r"  (x\.\d+) = phi (.*)", line):
                            self.assertEqual(dict(map(str.split, phi[2].split(", ")))[before], version)
                            version = phi[1]
                        elif load := re.search(r"load\.i32 (x\S*)", line):
                            reads += 1
                            self.assertEqual(load[1], version)
                        elif store := re.search(r"store\.i32 (x[^,]*)", line):
                            version = store[1]
                    if not form.successors[block]:
                        break
                    before, block = block, chance.choice(form.successors[block])
        self.assertGreater(reads, 1000)
