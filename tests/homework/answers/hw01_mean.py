"""Answers to try on hw01_mean.ipynb. template.py explains the names."""

MISTAKES = [
    ("pooled", "np.sum(counts * means) / n", "np.mean(means)", "count for more"),
    ("pooled", "within + between", "within", "means differ"),
    ("pooled", "/ (n - 1) / n", "/ n / n", "N − 1"),
    ("pooled", "/ (n - 1) / n", "/ (n - 1)", "single runs"),
    ("pooled", "(within + between) / (n - 1)", "np.sum(counts * sds**2) / n", "of its own"),
    ("best_split", "sd_b / np.sqrt(cost_b)", "sd_b / cost_b", "should give"),
    ("best_split", "n_a + sd_b**2", "n_a - sd_b**2", "still add"),
    ("best_split", "n_a + sd_b**2", "n_a) + np.sqrt(sd_b**2", "partly cancel"),
    ("mean_wait", "waits.mean(axis=1)", "waits.ravel()", "consultant's"),
    ("mean_wait", "np.sqrt(len(daily))", "np.sqrt(waits.size)", "number of patients"),
    ("mean_wait", "axis=1", "axis=0", "down the columns"),
    ("miss_rates", "stats.t.ppf(0.975, n - 1)", "1.96", "Student's t"),
    ("miss_rates", "0.975", "0.95", "one-sided"),
    ("miss_rates", "ddof=1", "ddof=0", "ddof"),
    ("miss_rates", "mean = y.mean(axis=1)", "mean = 2 * truth - y.mean(axis=1)", "swapped"),
    ("clinic_report", "stats.sem(daily), days", "stats.sem(daily) * 2, days", "more days"),
    ("clinic_report", "(days, rng).mean(axis=1)", "(days, rng).ravel()", "patients as runs"),
]

HARD_CODED = {
    "pooled": (6, 1.87972),
    "best_split": (600, 100, 0.3162),
    "mean_wait": (15.0, 2.0),
    "miss_rates": (0.025, 0.025),
    "clinic_report": (50.0, 0.1, 10_000),
}

REPORTS = ["clinic_report"]

OTHER_STYLE = """
def pooled(counts, means, sds):
    n = total = squares = 0
    for count, mean, sd in zip(counts, means, sds):
        n += count
        total += count * mean
        squares += (count - 1) * sd**2 + count * mean**2
    return [total / n, ((squares - total**2 / n) / (n - 1) / n) ** 0.5]

def best_split(sd_a, sd_b, cost_a, cost_b, budget):
    splits = [(a, (budget - a * cost_a) / cost_b) for a in range(1, int(budget / cost_a))]
    se, a, b = min(((sd_a**2 / a + sd_b**2 / b) ** 0.5, a, b) for a, b in splits)
    return a, b, se

def mean_wait(waits):
    from mclearn import estimate_mean
    return estimate_mean([sum(day) / len(day) for day in waits.tolist()])

def miss_rates(simulate, truth, n, trials, rng):
    own = np.random.default_rng(42)
    y = np.array([simulate(n, own) for _ in range(trials)])
    low, high = stats.t.interval(0.95, n - 1, y.mean(axis=1), stats.sem(y, axis=1))
    return sum(high < truth) / trials, sum(low > truth) / trials

def clinic_report():
    daily = clinic_waits(50_000, np.random.default_rng(7)).mean(axis=1)
    return round(daily.mean(), 3), round(stats.sem(daily), 3), 5e4
"""
