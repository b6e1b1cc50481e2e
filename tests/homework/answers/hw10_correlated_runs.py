"""Answers to try on hw10_correlated_runs.ipynb. template.py explains the names."""

BATCH_SE = "means.std(ddof=1) / np.sqrt(len(means))"
PROPOSE = "y = x + rng.normal(0, step_size)"

MISTAKES = [
    ("wet_share_error", "2 * r /", "r /", "counts twice"),
    ("wet_share_error", "2 * r /", "2 /", "starts at lag 1"),
    ("wet_share_error", "2 * r / (1 - r)", "2 * r", "all the lags"),
    ("wet_share_error", " * tau / n", " / n", "independent days"),
    ("wet_share_error", " * tau / n)", " / n) * tau", "under the square root"),
    ("wet_share_error", " * tau / n", " / tau / n", "error larger"),
    ("wet_share_error", "1 - to_wet - to_dry", "abs(1 - to_wet - to_dry)", "sign of r"),
    ("replicated_mean", "[warmup:]", "", "includes the warm-up"),
    ("replicated_mean", "warmup + days", "days", "are kept"),
    ("replicated_mean", "kept.mean(axis=1)", "kept.ravel()", "independent days"),
    ("replicated_mean", "axis=1", "axis=0", "mean of each run"),
    ("replicated_mean", " / np.sqrt(len(means))", "", "root of `runs`"),
    ("mended_chain", "chain.append(x)", "    chain.append(x)", "never stays"),
    (
        "mended_chain",
        PROPOSE,
        f"{PROPOSE}\n        while not 0 < y < 1:\n            {PROPOSE}",
        "drawn again",
    ),
    ("mended_chain", PROPOSE, f"{PROPOSE}\n        if y < 0:\n            continue", "near 0"),
    ("chance_below", "chains < limit", "chains > limit", "above the limit"),
    ("chance_below", "chains < limit", "chains", "mean position"),
    ("chance_below", BATCH_SE, "below.std() / below.size**0.5", "independent draws"),
    ("chance_below", "len(means)", "batches", "all the chains"),
    ("chance_below", "ddof=1", "ddof=0", "ddof=1"),
    (
        "chance_below",
        "len(chains) * batches, -1).mean(axis=1)",
        "-1, len(chains) * batches).mean(axis=0)",
        "neighbouring values",
    ),
    ("chance_below", "p_hat * (1 - p_hat)", "chains.var()", "zeros and ones"),
    ("tank_report", BATCH_SE, "empty.std() / np.sqrt(n)", "independent days"),
    ("tank_report", "800_000", "4000", "longer run"),
    ("tank_report", "empty.mean()", "100 * empty.mean()", "from 0 to 1"),
]

HARD_CODED = {
    "wet_share_error": (9, 0.012),
    "replicated_mean": (6, 0.02896),
    "mended_chain": [0.1, 0.1, 0.2, 0.26667] * 20_000,
    "chance_below": (0.35, 0.075, 40),
    "tank_report": (0.9, 0.002, 800_000),
}

REPORTS = ["tank_report"]

OTHER_STYLE = """
import mclearn

def wet_share_error(to_wet, to_dry, n):
    tau = 1 + 2 * sum((1 - to_wet - to_dry) ** k for k in range(1, 1000))
    return [tau, stats.bernoulli.std(to_wet / (to_wet + to_dry)) / (n / tau) ** 0.5]

def replicated_mean(simulate, runs, warmup, days, rng):
    own = np.random.default_rng(42)
    return mclearn.estimate_mean([simulate(warmup + days, own)[-days:].mean() for _ in range(runs)])

def mended_chain(height, start, step_size, n, rng):
    import random
    own, chain = random.Random(1), [start]
    for _ in range(n):
        y = own.gauss(chain[-1], step_size)
        moves = 0 < y < 1 and own.random() * height(chain[-1]) < height(y)
        chain.append(y if moves else chain[-1])
    return chain[1:]

def chance_below(chains, limit, batches):
    shares = [np.mean(part < limit) for row in chains for part in np.split(row, batches)]
    result = mclearn.estimate_mean(shares)
    return result.value, result.se, round(np.var(chains < limit, ddof=1) / result.se**2)

def tank_report():
    empty = tank_levels(600_000, np.random.default_rng(7)) == 0
    return mclearn.estimate_chain_mean(empty, warmup=500)
"""

BY_PACKAGE = """
import mclearn

def replicated_mean(simulate, runs, warmup, days, rng):
    rows = [simulate(warmup + days, rng) for _ in range(runs)]
    return mclearn.estimate_chain_mean(rows, warmup=warmup)

def chance_below(chains, limit, batches):
    return mclearn.estimate_chain_mean(chains < limit, method="batch-means", batches=batches)
"""
