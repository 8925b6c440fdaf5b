"""Each program in examples/, checked, with its parameters held against an independent count."""
from fractions import Fraction
from itertools import combinations

from harness import ROOT, Case, evaluate

KNUTH = [503, 87, 512, 61, 908, 170, 897, 275, 653, 426, 154, 509, 612, 677, 765, 703]


def states(count, state=1):
    return [state := (75 * state + 74) % 65537 for _ in range(count)]


KEYS = [state % 1000 for state in states(16)]


def inversions(keys):
    return sum(first > second for first, second in combinations(keys, 2))


def records(keys):
    """Keys after the first that are less than all before them."""
    return sum(keys[i] < min(keys[:i]) for i in range(1, len(keys)))


def bubble(keys):
    """From the inversion table: each pass lowers each of its entries by one, and moves it left."""
    table = [sum(other > key for other in keys[:i]) for i, key in enumerate(keys)]
    passes = max(table) + 1
    later = [max(i + 1 - done for i, entry in enumerate(table) if entry >= done) - 1
             for done in range(1, passes)]
    return {"A": passes, "B": sum(table), "C": len(keys) - 1 + sum(later)}


def selection(keys):
    keys, changes = list(keys), 0
    for i in range(len(keys) - 1):
        changes += records(keys[i:])
        least = keys.index(min(keys[i:]), i)
        keys[i], keys[least] = keys[least], keys[i]
    return {"B": changes}


def quicksort(keys):
    if len(keys) < 2:
        return {"A": 0, "B": 0, "C": 0}
    less, rest = [], []
    for key in keys[:-1]:
        if key < keys[-1]:
            less.append(key)
            rest = rest[1:] + rest[:1]
        else:
            rest.append(key)
    own = {"A": 1, "B": len(less), "C": len(keys) - 1}
    parts = [own, quicksort(less), quicksort(rest[1:] + rest[:1])]
    return {name: sum(part[name] for part in parts) for name in own}


def merge_sort(keys):
    """The keys taken from the upper end: those of the upper half, but for the greatest of all."""
    if len(keys) < 2:
        return 0
    lower, upper = keys[:(len(keys) + 1) // 2], keys[(len(keys) + 1) // 2:]
    assert len(set(keys)) == len(keys)
    return len(upper) - (max(upper) > max(lower)) + merge_sort(lower) + merge_sort(upper)


def heapsort(keys):
    heap, counts = [None, *keys], dict.fromkeys("LPRM", 0)

    def sift(root, last):
        children = [child for child in (2 * root, 2 * root + 1) if child <= last]
        if children:
            child = max(children, key=heap.__getitem__)
            for name, happens in zip("LPRM", (1, len(children) - 1, child % 2, heap[child] > heap[root])):
                counts[name] += happens
            if heap[child] > heap[root]:
                heap[child], heap[root] = heap[root], heap[child]
                sift(child, last)

    for root in range(len(keys) // 2, 0, -1):
        sift(root, len(keys))
    for last in range(len(keys), 1, -1):
        heap[1], heap[last] = heap[last], heap[1]
        sift(1, last - 1)
    return counts


PRIMES = [n for n in range(2, 1001) if all(n % d for d in range(2, n))]

# The entry, and the parameters that a run must give.
EXAMPLES = {
    "maximum": ("Greatest", {}),
    "insertion": ("Sort", {"B": inversions(KEYS), "A": records(KEYS)}),
    "bubble": ("Sort", bubble(KEYS)),
    "selection": ("Sort", selection(KEYS)),
    "heapsort": ("Sort", heapsort(KEYS)),
    "quicksort": ("Sort", quicksort(KEYS)),
    "merge-sort": ("Sort", {"B": merge_sort(KEYS)}),
    # Key 661 is found by way of 500, 750, 625, 687, 656, 671, 663 and 659.
    "binary-search": ("Find", {"C": 9, "S": 1, "L": 4}),
    "sieve": ("CountPrimes", {"P": len(PRIMES), "M": sum(1000 // p - 1 for p in PRIMES)}),
    "matrix-product": ("Multiply", {}),
    "gauss": ("Solve", {}),
    # Lame's theorem: the 16th and 15th Fibonacci numbers take 14 divisions.
    "euclid": ("Gcd", {"T": 14}),
    "hanoi": ("Hanoi", {}),
    "insertion-mix": ("Sort", {"A": 2, "B": 41}),
    "bubble-mix": ("Sort", {"A": 9, "B": 41, "C": 75}),
}


class Examples(Case):
    def test_every_example_is_listed(self):
        self.assertEqual({path.stem for path in (ROOT / "examples").glob("*.pas")}, set(EXAMPLES))

    def test_each_holds_and_gives_its_parameters(self):
        reports = {}
        for name, (entry, parameters) in EXAMPLES.items():
            with self.subTest(name):
                path = ROOT / "examples" / f"{name}.pas"
                reports[name] = self.json("check", path, "--entry", entry)
                self.assertEqual({key: int(value) for key, value in reports[name]["solved"].items()},
                                 parameters)
                self.assertEqual(self.json("derive", path, "--entry", entry)["open"], [])

        changes = records([-state for state in states(100)])
        average = sum(Fraction(1, i) for i in range(2, 101))
        self.assertEqual(Fraction(reports["maximum"]["annotations"][0]["deviation"]), changes - average)
        self.assertEqual(reports["matrix-product"]["operations"]["MULT"], str(4 * 5 * 6))
        self.assertEqual(reports["gauss"]["operations"]["REALDIVIDE"], str(8 * 9 // 2))
        self.assertEqual(reports["hanoi"]["operations"]["CALLOH"], str(2 ** 11 - 1))
        self.assertEqual(reports["insertion-mix"]["time"], "514")
        self.assertEqual(reports["bubble-mix"]["time"], "960")

    def test_the_independent_counts_agree_with_knuths(self):
        self.assertEqual((records(KNUTH), inversions(KNUTH)), (2, 41))
        self.assertEqual(bubble(KNUTH), {"A": 9, "B": 41, "C": 75})

    def test_the_mix_formulas_are_knuths(self):
        for name, knuths in (("insertion-mix", "9*B + 10*N - 3*A - 9"), ("bubble-mix", "8*A + 7*B + 8*C + 1")):
            formula = self.json("derive", ROOT / "examples" / f"{name}.pas", "--entry", "Sort")["formula"]
            values = {"A": 10 ** 3, "B": 10 ** 6, "C": 10 ** 9, "N": 10 ** 12}
            self.assertEqual(evaluate(formula, **values), evaluate(knuths, **values))
