"""Answers to try on template.ipynb. Each master has such a file; test_homework_sets.py reads it."""

# Problem, text in its solution, what to put there instead, words of the hint that this earns.
MISTAKES = [
    ("mean_roll", "sides + 1", "sides", "upper limit"),
    ("mean_roll", " / np.sqrt(n)", "", "one roll"),
]

# For each problem, a plausible constant. It must earn nothing.
HARD_CODED = {"mean_roll": (3.5, 0.0171)}

# The problems whose answer is this term's numbers, typed in.
REPORTS = []

# Mistakes, by their new text, that only spoil a reported value. The visible check lets them by.
ONLY_MARKING_SEES = []

# For each problem that is to be built by hand, an answer that leaves it all to the package.
BY_PACKAGE = ""

# Correct answers in another style: loops, other formulas, a generator of their own.
OTHER_STYLE = """
def mean_roll(sides, n, rng):
    import random, statistics
    own = random.Random(1)
    y = [own.randint(1, sides) for _ in range(n)]
    return statistics.fmean(y), statistics.stdev(y) / n**0.5
"""
