"""Answers to try on hw03_variance.ipynb. template.py explains the names."""

MISTAKES = [
    ("spread_ratio", ".std(", ".var(", "ratio of the variances"),
    ("spread_ratio", "stats.kurtosis(y, fisher=False)", "3", "normal outputs"),
    ("spread_ratio", "ratio * np", "np", "Multiply it"),
    ("spread_ratio", ") / 2", ")", "half"),
    ("spread_ratio", "parts[0] + parts[1]", "(parts[0]**0.5 + parts[1]**0.5)**2", "Add the"),
    ("spread_ratio", "len(y)", "len(a)", "really scatter"),
    ("false_alarms", "(a / b < low) | ", "", "too small as well"),
    ("false_alarms", "0.025, 0.975", "0.05, 0.95", "Each tail"),
    ("false_alarms", ".var(", ".std(", "Compare variances"),
    ("false_alarms", "simulate(2 * trials * n, rng)", "rng.normal(size=2*trials*n)", "Draw"),
    ("safe_capital", "[rank - 1]", "[rank - 2]", "too low"),
    ("safe_capital", "ppf(confidence,", "ppf((1 + confidence) / 2,", "one-sided"),
    ("safe_capital", "else -1", "else y.max()", "even the largest"),
    ("climate_variance", " - noise", "", "Too high"),
    ("climate_variance", "axis=1, ddof=1", "axis=1", "divisor"),
    ("climate_variance", ".var(ddof=1) -", ".var() -", "between climates"),
    ("climate_variance", " / losses.shape[1]", "", "one year"),
    ("spread_report", "int(1.5 *", "int(0.3 *", "more years"),
    (
        "spread_report",
        "y = annual_loss(n, rng)",
        "y = annual_loss(n, rng, CAP / 4)",
        "far from",
    ),
]

HARD_CODED = {
    "spread_ratio": (3, 0.0237),
    "false_alarms": 0.05,
    "safe_capital": 188,
    "climate_variance": 4,
    "spread_report": (200.0, 0.5, 100_000),
}

REPORTS = ["spread_report"]

OTHER_STYLE = """
def spread_ratio(a, b):
    from mclearn import estimate_std
    a, b = estimate_std(a), estimate_std(b)
    return a.value / b.value, np.hypot(a.se / b.value, b.se * a.value / b.value**2)

def false_alarms(simulate, n, trials, rng):
    own, limit, alarms = np.random.default_rng(8), stats.f.isf(0.025, n - 1, n - 1), 0
    for _ in range(trials):
        small, large = sorted(simulate(2 * n, own).reshape(2, n).var(axis=1))
        alarms += large > limit * small
    return alarms / trials

def safe_capital(y, p, confidence):
    chances = stats.binom.cdf(range(len(y)), len(y), p)
    return next((run for run, c in zip(sorted(y), chances) if c >= confidence), -1)

def climate_variance(losses):
    return np.cov(losses[:, 0], losses[:, 1])[0, 1]

def spread_report():
    from mclearn import estimate_std
    return estimate_std(annual_loss(200_000, np.random.default_rng(2)))
"""
