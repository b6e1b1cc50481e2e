"""Answers to try on hw05_run_length.ipynb. template.py explains the names."""

MISTAKES = [
    ("withdraw", "(y - mean) / (n - 1)", "(y - mean) / n", "N − 1"),
    ("withdraw", "d * d * (n - 1) / n", "(d * (n - 1) / n) ** 2", "mean moves too"),
    ("withdraw", "in faulty", "in faulty[:1]", "should give"),
    ("booked_study", "abs(first.mean())", "first.mean()", "positive"),
    ("booked_study", "max(atol,", "min(atol,", "looser"),
    ("booked_study", "first.std(ddof=1)", "first.std()", "divisor"),
    ("booked_study", "(1 + confidence) / 2", "confidence", "one-sided"),
    (
        "booked_study",
        "y = sampler(n, rng)",
        "y = np.append(first, sampler(n, rng))",
        "keep it out",
    ),
    ("booked_study", "z * y.std", "z * first.std", "own s"),
    ("booked_study", "min(max(n, pilot), max_n)", "max(n, pilot)", "far more runs"),
    ("booked_study", "max(n, pilot)", "max(n, 2)", "below `pilot`"),
    ("mean_saving", "<= atol", "<= max(atol, abs(y.mean()))", "Only its width"),
    ("mean_saving", "0 < half_width", "half_width", "0 ± 0"),
    ("mean_saving", "min(batch, max_n - len(y))", "batch", "more than is allowed"),
    ("mean_saving", "max(100, len(y) // 10)", "max_n", "more than is allowed"),
    ("mean_saving", "1.96 * y.std", "y.std", "should give"),
    ("stopping_bias", "errors.mean(),", "hits / runs.mean() - p,", "Pooling"),
    ("stopping_bias", "hits / runs - p", "p - hits / runs", "less the truth"),
    ("stopping_bias", "runs = hits +", "runs = hits - 1 +", "last hit"),
    ("stopping_bias", " / np.sqrt(trials)", "", "single studies"),
    ("outbreak_report", "result.high - result.value", "result.se", "not the half-width"),
    ("outbreak_report", "rtol=0.02", "rtol=0.03", "more runs"),
    ("outbreak_report", "rtol=0.02", "rtol=0.01", "three times"),
]

HARD_CODED = {
    "withdraw": (3, 3, 14),
    "booked_study": (-9, 0.502, 62),
    "mean_saving": (1.0, 0.05, 14_000),
    "stopping_bias": (0.063, 0.0011),
    "outbreak_report": (50.0, 0.9, 30_000),
}

REPORTS = ["outbreak_report"]

OTHER_STYLE = """
def withdraw(n, mean, squares, faulty):
    good, gaps = n - len(faulty), faulty - mean
    shift = -gaps.sum() / good
    return [good, mean + shift, squares - gaps @ gaps - good * shift**2]

def booked_study(sampler, pilot, atol, rtol, confidence, max_n, rng):
    import math, statistics
    z = round(statistics.NormalDist().inv_cdf(0.5 + confidence / 2), 3)
    first = [float(sampler(1, rng)[0]) for _ in range(pilot)]
    plans = [(z * statistics.stdev(first) / e) ** 2 for e in (atol, rtol * statistics.mean(first))]
    n = sorted([pilot, math.ceil(min(plans)), max_n])[1]
    y = [sampler(1, rng)[0] for _ in range(n)]
    return sum(y) / n, stats.t.isf(0.5 - confidence / 2, n - 1) * stats.sem(y), n

def mean_saving(sampler, atol, max_n, rng):
    from mclearn import estimate_mean
    plan = int(1.5 * (1.96 * np.std(sampler(5000, rng)) / atol) ** 2)
    return estimate_mean(sampler(min(plan, max_n - 5000), rng))

def stopping_bias(p, hits, trials, rng):
    import random
    own, estimates = random.Random(1), []
    for _ in range(trials):
        runs = seen = 0
        while seen < hits:
            runs += 1
            seen += own.random() < p
        estimates.append(hits / runs)
    return np.mean(estimates) - p, stats.sem(estimates)

def outbreak_report():
    own = np.random.default_rng(7)
    pilot = outbreaks(5000, own)
    y = outbreaks(int(1.2 * (1.96 * pilot.std() / (0.02 * pilot.mean())) ** 2), own)
    return round(y.mean(), 3), round(1.96 * stats.sem(y), 3), len(y)
"""

BY_PACKAGE = """
def mean_saving(sampler, atol, max_n, rng):
    from mclearn import two_stage
    result = two_stage(sampler, atol=atol, max_n=max_n, rng=5)
    return result.value, (result.high - result.low) / 2, result.n
"""
