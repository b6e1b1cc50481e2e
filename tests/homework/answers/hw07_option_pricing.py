"""Answers to try on hw07_option_pricing.ipynb. template.py explains the names."""

DISCOUNT = "np.exp(-r * T) * "
FRESH = "fund_paths(S0 - h, r, v, T, 1, n, rng)[:, 0]"

MISTAKES = [
    ("guarantee_price", DISCOUNT, "", "Discount it"),
    ("guarantee_price", "(r - v**2 / 2)", "(0.07 - v**2 / 2)", "forecast"),
    ("guarantee_price", "(r - v**2 / 2)", "r", "faster than r"),
    ("guarantee_price", " * np.exp(-fee * T)", "", "The fee"),
    ("guarantee_price", "y.std(ddof=1)", "y.std() * np.exp(r * T)", "standard error too"),
    ("swap_price", DISCOUNT, "", "discount both"),
    ("swap_price", "rho * z_a + np.sqrt(1 - rho**2) * other", "other", "correlation"),
    ("swap_price", "y - b *", "y - 0 *", "plain runs"),
    ("swap_price", "corrected.std", "y.std", "corrected runs"),
    ("digital_delta", DISCOUNT, "1.0 * ", "Discount it"),
    ("digital_delta", "(S0 - h) * growth", FRESH, "same draws"),
    (
        "digital_delta",
        "slopes.std(ddof=1)",
        "np.hypot(up.std(), down.std()) / 2 / h",
        "by-path",
    ),
    ("digital_delta", "(2 * h)", "h", "2h"),
    ("lock_in_price", DISCOUNT, "", "Discount it"),
    ("lock_in_price", "1 - touches", "touches < 1", "between two steps"),
    ("lock_in_price", "1 - touches", "1 - touches[:, 1:]", "first step"),
    ("lock_in_price", "(1 - np.prod(", "(np.prod(", "never touched"),
    ("lock_in_price", "T / steps", "T", "one step"),
    ("plan_report", "corrected.mean()", "corrected.mean() * np.exp(r * T)", "Discount it"),
    ("plan_report", "60_000", "1000", "half-width"),
    ("plan_report", "growth.sum(axis=1)", "(growth.sum(axis=1) + 0.1)", "too far"),
]

HARD_CODED = {
    "guarantee_price": (11.327, 0.0697),
    "swap_price": (8.9993, 0.0209),
    "digital_delta": (0.0073279, 7.9e-05),
    "lock_in_price": (0.68205, 0.00946),
    "plan_report": (20.0, 0.1),
}

REPORTS = ["plan_report"]

ONLY_MARKING_SEES = ["(growth.sum(axis=1) + 0.1)"]

OTHER_STYLE = """
import math, random
import mclearn

def guarantee_price(S0, K, fee, r, v, T, n, rng):
    own, centre = random.Random(1), math.log(S0) + (r - fee - v * v / 2) * T
    y = [max(K - own.lognormvariate(centre, v * T**0.5), 0) for _ in range(n)]
    return [np.mean(y) / math.exp(r * T), stats.sem(y) / math.exp(r * T)]

def swap_price(S0, K, r, v_a, v_b, rho, T, n, rng):
    v = np.array([v_a, v_b])
    z = np.random.default_rng(42).multivariate_normal([0, 0], [[1, rho], [rho, 1]], n)
    lead = S0 * np.exp(v * T**0.5 * z - v**2 * T / 2) @ [1, -1]
    y, exact = (lead - K * math.exp(-r * T)).clip(0), free_swap_price(S0, v_a, v_b, rho, T)
    return mclearn.control_variates(y, lead.clip(0), exact)

def digital_delta(S0, K, r, v, T, h, n, rng):
    own, centre = random.Random(1), (r - v * v / 2) * T
    p = sum(abs(K / own.lognormvariate(centre, v * T**0.5) - S0) < h for _ in range(n)) / n
    return np.array([p, (p * (1 - p) / n) ** 0.5]) * math.exp(-r * T) / 2 / h

def lock_in_price(paths, S0, level, r, v, T):
    y = []
    for path in paths.tolist():
        chance = float(max(path) >= level)
        for a, b in zip([S0] + path, path):
            product = math.log(a / level) * math.log(b / level)
            chance += (1 - chance) * math.exp(-2 * abs(product) * len(path) / v**2 / T)
        y.append(chance * math.exp(-r * T))
    return np.mean(y), np.std(y) / len(y) ** 0.5

def plan_report():
    def payoff(u):
        account = 0
        for z in special.ndtri(u).T:
            account = (account + 100) * np.exp(RATE - VOLATILITY**2 / 2 + VOLATILITY * z)
        return math.exp(-RATE * YEARS) * (100 * YEARS - account).clip(0)

    result = mclearn.expectation(payoff, YEARS, 400_000, design="stratified", rng=7)
    return round(result.value, 3), round(result.se, 3)
"""

BY_PACKAGE = """
def guarantee_price(S0, K, fee, r, v, T, n, rng):
    return options.european(S0 * np.exp(-fee * T), K, r, v, T, kind="put", n=n, rng=rng)
"""
