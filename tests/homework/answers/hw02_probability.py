"""Answers to try on hw02_probability.ipynb. template.py explains the names."""

MISTAKES = [
    ("cut_off_chance", "~(", "(", "gets through"),
    ("cut_off_chance", "sound[2]", "False", "cross pipe 2"),
    ("cut_off_chance", " | (sound[0] & sound[2])", "", "either direction"),
    ("cut_off_chance", "(n, 5)", "(n, 1)", "too far to be chance"),
    ("cut_off_chance", " * (1 - p_hat)", "", "1 − p"),
    ("cut_off_chance", ") / n)", "))", "one frost"),
    ("upper_bound", "(1 - confidence)", "(1 - confidence) / 2", "two-sided"),
    ("upper_bound", "cdf(hits,", "cdf(hits - 1,", "or fewer"),
    ("upper_bound", "(1 - confidence)", "0.05", "Use `confidence`"),
    ("upper_bound", "hits == n", "False", "ValueError"),
    ("certified_chance", "cdf(counts,", "cdf(counts - 1,", "too many"),
    ("certified_chance", "cdf(counts,", "cdf(counts + 1,", "too few"),
    ("certified_chance", "counts[passes]", "0", "no failures"),
    ("leak_given_alarm", "np.sum(alarm)", "len(alarm)", "Which nights"),
    ("leak_given_alarm", "leak[alarm]", "alarm[leak]", "given a leak"),
    ("leak_given_alarm", "np.sum(alarm)", "np.sum(leak)", "Which nights"),
    ("pump_report", "< 2)", "<= 2)", "too far to be chance"),
    (
        "pump_report",
        "rng.binomial(PUMPS, 1 - fails)",
        "rng.binomial(PUMPS, 1 - fails.mean(), n)",
        "one weather",
    ),
    ("pump_report", "int(2 /", "int(0.2 /", "more runs"),
]

HARD_CODED = {
    "cut_off_chance": (0.17536, 0.0019),
    "upper_bound": 0.061619,
    "certified_chance": 0.440053,
    "leak_given_alarm": (0.2, 0.03),
    "pump_report": (0.2, 0.0009, 200_000),
}

REPORTS = ["pump_report"]

ONLY_MARKING_SEES = ["<= 2)"]

OTHER_STYLE = """
def cut_off_chance(q, n, rng):
    import random
    own, q, hits = random.Random(3), list(q), 0
    cuts = [{0, 1}, {3, 4}, {0, 2, 4}, {1, 2, 3}]
    for _ in range(n):
        burst = {i for i in range(5) if own.random() < q[i]}
        hits += any(cut <= burst for cut in cuts)
    return hits / n, stats.sem([1] * hits + [0] * (n - hits))

def upper_bound(hits, n, confidence):
    return stats.binomtest(hits, n, alternative="less").proportion_ci(confidence).high

def certified_chance(p, n, limit):
    k = 0
    while stats.binom.cdf(k, n, limit) <= 0.05:
        k += 1
    return stats.binom.cdf(k - 1, n, p)

def leak_given_alarm(leak, alarm):
    from mclearn import estimate_probability
    return estimate_probability(int((leak & alarm).sum()), int(alarm.sum()))

def pump_report():
    own, n = np.random.default_rng(5), 10**8
    storms = own.binomial(n, STORM)
    hits = own.binomial(storms, stats.binom.sf(PUMPS - 2, PUMPS, FAILS_IN_STORM))
    hits += own.binomial(n - storms, stats.binom.sf(PUMPS - 2, PUMPS, FAILS_IN_CALM))
    return hits / n, hits**0.5 / n, n
"""
