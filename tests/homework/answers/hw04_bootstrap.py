"""Answers to try on hw04_bootstrap.ipynb. template.py explains the names."""

DRAWN = "rng.integers(len({0}), size=(count, len({0})))"
SHUFFLED = "rng.random((count, len({0}))).argsort(axis=1)"

MISTAKES = [
    ("debiased", DRAWN.format("y"), SHUFFLED.format("y"), "with replacement"),
    ("debiased", "estimate - errors.mean()", "estimate + errors.mean()", "twice over"),
    ("debiased", "np.mean(errors**2)", "np.var(errors)", "leaves out the bias"),
    ("studentized", "t_hi * se, mean - t_lo * se", "-t_lo * se, mean + t_hi * se", "wrong way"),
    ("studentized", "/ own_se", "/ se", "basic interval"),
    ("studentized", "(1 - confidence) / 2", "1 - confidence", "half of"),
    ("ratio_se", "days[rows, 1]", "rng.choice(days[:, 1], rows.shape)", "resampled apart"),
    ("ratio_se", DRAWN.format("days"), SHUFFLED.format("days"), "with replacement"),
    ("ratio_se", "coast, hill =", "hill, coast =", "Turn the ratio"),
    ("lull_chance", "y[rows]", "rng.choice(y, rows.shape)", "Single days"),
    ("lull_chance", "integers(len(y),", "integers(len(y) - q + 1,", "wrap round"),
    ("lull_chance", "[:, :m]", "", "Cut the last block"),
    ("lull_chance", ">= length", "> length", "exactly"),
    ("cable_report", "result.se, q", "stats.sem(total[total >= CABLE]), q", "as independent"),
    ("cable_report", ", 45", ", 2", "short blocks"),
]

HARD_CODED = {
    "debiased": (218.3, 242_500),
    "studentized": (57.1, 230.4),
    "ratio_se": 0.015,
    "lull_chance": 0.41,
    "cable_report": (400.0, 15.0, 45),
}

REPORTS = ["cable_report"]

OTHER_STYLE = """
def debiased(y, statistic, count, rng):
    import random
    own, estimate = random.Random(1), statistic(y)
    replicates = [statistic(own.choices(y.tolist(), k=len(y))) for _ in range(count)]
    bias = sum(replicates) / count - estimate
    return [estimate - bias, np.var(replicates, ddof=1) + bias**2]

def studentized(y, confidence, count, rng):
    samples = np.random.default_rng(3).choice(y, (len(y), count))
    t = np.sort((y.mean() - samples.mean(axis=0)) / stats.sem(samples))
    cut = int(count * (1 - confidence) / 2)
    return y.mean() + t[[cut, -cut]] * stats.sem(y)

def ratio_se(days, count, rng):
    own, ratios = np.random.default_rng(42), []
    for _ in range(count):
        coast, hill = own.choice(days, len(days)).sum(axis=0)
        ratios.append(hill / coast)
    return np.std(ratios)

def lull_chance(y, level, length, q, m, count, rng):
    import random
    own, days, lulls = random.Random(2), "".join("01"[int(v < level)] for v in y) * 2, 0
    for _ in range(count):
        period = ""
        while len(period) < m:
            period += days[own.randrange(len(y)):][:q]
        lulls += "1" * length in period[:m]
    return lulls / count

def cable_report():
    total, own, replicates = wind_record().sum(axis=1), np.random.default_rng(7), []
    for _ in range(2000):
        days = total.take(own.integers(2000, size=(20, 1)) + np.arange(100), mode="wrap")
        replicates.append(days[days >= CABLE].mean())
    return round(total[total >= CABLE].mean(), 1), round(np.std(replicates), 1), 100
"""

BY_PACKAGE = """
from mclearn import bootstrap as resampled

def debiased(y, statistic, count, rng):
    result = resampled(y, statistic, n_resamples=count, rng=rng)
    return result.value - result.bias, result.mse

def studentized(y, confidence, count, rng):
    return resampled(y, np.mean, method="studentized", confidence=confidence, rng=rng)

def ratio_se(days, count, rng):
    return resampled(days, lambda d: d[:, 1].sum() / d[:, 0].sum(), n_resamples=count).se
"""
