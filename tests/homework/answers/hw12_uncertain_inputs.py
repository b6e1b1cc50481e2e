"""Answers to try on hw12_uncertain_inputs.ipynb. template.py explains the names."""

FIT = "stats.norm.fit(data)"
POINTS = "stats.norm.ppf(p, mean, sd), np.sort(data)"
REMAINS = "np.sqrt(max(both - from_runs, 0))"
SHARES = "0.9 * target**2, 0.1 * target**2"
PLAN = "int(np.ceil(m * growth)), int(np.ceil(s**2 / from_runs))"
SPREAD = "np.sqrt(variance)"

MISTAKES = [
    ("mended_indices", "= b[j]", "= rng.random(n)", "still near 0"),
    ("mended_indices", "a.copy()", "a", "not a copy"),
    ("mended_indices", "return first, total", "return total, first", "second number"),
    ("mended_indices", "(y_a - y_c)", "(y_b - y_c)", "every input except"),
    ("mended_indices", "(y_b - y_c)", "(y_a - y_c)", "share only"),
    ("mended_indices", "np.mean((y_a - y_b) ** 2)", "np.var(y_a)", "twice a variance"),
    ("mended_indices", "first = 1 - ", "first = ", "share that is left"),
    ("mended_indices", "(d, n)", "(n, d)", "a row for each input"),
    ("qq_points", POINTS, "np.sort(data), stats.norm.ppf(p, mean, sd)", "quantiles first"),
    ("qq_points", "p, mean, sd", "p", "standard normal"),
    ("qq_points", "p, mean, sd", "p, mean, sd**2", "not its variance"),
    ("qq_points", FIT, "data.mean(), data.std(ddof=1)", "ddof=0"),
    ("qq_points", FIT, "stats.norm.fit(data, floc=0)", "fixes the mean"),
    ("qq_points", "0.5) / len(data)", "1) / (len(data) + 1)", "middle of its share"),
    ("qq_points", "np.sort(data)", "data", "Sort the observations"),
    ("input_error", "rng.choice(data, len(data))", "rng.permutation(data)", "with replacement"),
    ("input_error", "resample.std()", "data.std()", "both parameters"),
    ("input_error", "resample.std()", "resample.var()", "pass it a variance"),
    ("input_error", "both - from_runs", "both", "whole spread"),
    ("input_error", REMAINS, "both**0.5 - from_runs**0.5", "Subtract the variances"),
    ("input_error", "(variances) / n", "(variances)", "too much"),
    ("input_error", REMAINS, "both - from_runs", "square root"),
    ("input_error", REMAINS, f"{REMAINS} / count**0.5", "root of `count`"),
    ("study_plan", "0.9 * target**2", "target**2", "Leave room"),
    ("study_plan", SHARES, "(0.75 * target) ** 2, (0.25 * target) ** 2", "Add their squares"),
    ("study_plan", SHARES, "0.75 * target**2, 0.25 * target**2", "ratio of the variances"),
    ("study_plan", SHARES, "8 / 9 * target**2, target**2 / 9", "not of the total"),
    ("study_plan", "m * growth", "m * growth**0.5", "four times the data"),
    ("study_plan", "m * growth", "m * growth - m", "old ones too"),
    ("study_plan", "m * growth", "growth", "Multiply it by `m`"),
    ("study_plan", PLAN, f"({PLAN})[::-1]", "observations first"),
    ("study_plan", "0.1 * target**2", "target**2", "only their share"),
    ("study_plan", "0.1 * target**2", "input_se**2 / 9", "not of the old one"),
    ("study_plan", "0.1 * target**2", "target**2 / 9", "not of the total"),
    ("study_plan", "np.ceil", "np.floor", "Round both numbers up"),
    ("soup_report", "return y.mean()", "return 100 * y.mean()", "from 0 to 1"),
    ("soup_report", "1_000_000", "10_000", "million runs"),
    ("soup_report", SPREAD, "stats.sem(y)", "not the runs"),
    ("soup_report", SPREAD, "stats.sem(studies.mean(axis=1))", "error of their mean"),
    ("soup_report", SPREAD, f"1.96 * {SPREAD}", "one standard error"),
    ("soup_report", "READINGS.std()", "np.var(READINGS)", "too far to be chance"),
]

HARD_CODED = {
    "mended_indices": (0.15, 0.6),
    "qq_points": ([-0.1262, 2.9024, 5, 7.0976, 10.1262], [0, 3, 4, 6, 12]),
    "input_error": 0.2,
    "study_plan": (1611, 47_929),
    "soup_report": (0.5, 0.0005, 0.04),
}

REPORTS = ["soup_report"]

ONLY_MARKING_SEES = ["np.var(READINGS)"]

OTHER_STYLE = """
import math, random, statistics
import mclearn

def mended_indices(model, d, j, n, rng):
    # Products, and not squared differences.
    a, b = np.random.default_rng(42).random((2, d, n))
    c = np.where(np.arange(d)[:, None] == j, b, a)
    y_c = model(c)
    return [np.corrcoef(model(b), y_c)[0, 1], 1 - np.corrcoef(model(a), y_c)[0, 1]]

def qq_points(data):
    fit, m = statistics.NormalDist(statistics.fmean(data), statistics.pstdev(data)), len(data)
    return [fit.inv_cdf((2 * i + 1) / (2 * m)) for i in range(m)], sorted(data)

def input_error(data, model, n, count, rng):
    own, studies = random.Random(1), []
    for _ in range(count):
        x = np.array(own.choices(data, k=len(data)))
        studies.append(model(x.mean(), x.std(ddof=1), n, np.random.default_rng(42)))
    noise = np.mean(stats.sem(studies, axis=1) ** 2)
    return max(0, np.mean(studies, axis=1).var() - noise) ** 0.5

def study_plan(input_se, m, s, target):
    from_data, observations = target / math.sqrt(1 + 1 / 9), m
    while input_se * math.sqrt(m / observations) > from_data:
        observations += 1
    return [observations, math.ceil((3 * s / from_data) ** 2)]

def soup_report():
    own = np.random.default_rng(7)
    def cartons(x, n):
        return spoilt_cartons(np.mean(x), np.std(x, ddof=1), n, own)
    risk = mclearn.estimate_mean(cartons(READINGS, 10**6))
    risks = [cartons(own.choice(READINGS, 30), 2000).mean() for _ in range(2000)]
    return round(risk.value, 5), round(risk.se, 5), round(np.std(risks), 3)
"""

BY_PACKAGE = """
import mclearn

def input_error(data, model, n, count, rng):
    def study(x):
        return model(x.mean(), x.std(), n, rng).mean()
    both = mclearn.bootstrap(data, study, n_resamples=count, method="normal", rng=rng).se ** 2
    return max(both - model(data.mean(), data.std(), 10_000, rng).var() / n, 0) ** 0.5
"""
