"""Answers to try on hw06_variance_reduction.ipynb. template.py explains the names."""

PAIR_MEANS = "(model(u) + model(1 - u)) / 2"

MISTAKES = [
    ("paired_study", PAIR_MEANS, "np.append(model(u), model(1 - u))", "independent runs"),
    ("paired_study", "1 - u", "1 - rng.random(u.shape)", "mirror of a first"),
    ("paired_study", "np.sqrt(len(y))", "np.sqrt(n)", "half as many"),
    ("borrowed_mean", "c - extra.mean()", "c - c.mean()", "Nothing was corrected"),
    ("borrowed_mean", "y - b *", "y + b *", "wrong sign"),
    ("borrowed_mean", "y - b *", "y -", "Fit the slope"),
    ("borrowed_mean", "own + borrowed", "own", "estimate too"),
    ("borrowed_mean", "b**2 * ", "", "multiplied by b"),
    ("borrowed_mean", "own + borrowed", "own) + np.sqrt(borrowed", "add their variances"),
    ("hypercube_study", ".reshape(replicates, size).mean(axis=1)", "", "independent runs"),
    ("hypercube_study", "len(means)", "size * replicates", "number of replicates"),
    (
        "hypercube_study",
        ".argsort(axis=1)",
        ".argsort(axis=1)[..., [0] * dim]",
        "rise together",
    ),
    ("hypercube_study", "rng.random(strata.shape)", "0.5", "really scatter"),
    ("shifted_study", "weights * (", "1.0 * (", "Weight each run"),
    ("shifted_study", "weights * (", "1 / weights * (", "q/p"),
    ("shifted_study", "terms.mean()", "terms[terms > 0].mean()", "all the runs"),
    ("shifted_study", "terms.std(ddof=1)", "np.sqrt(terms.mean())", "binomial"),
    ("mast_report", "np.exp(used @ used / 2 - z @ used)", "1.0", "weight each run"),
    ("mast_report", "n, *used", "n, 0, 0, 0, 0", "cannot give"),
    ("mast_report", "90_000", "5000", "half-width"),
    ("mast_report", "np.sqrt(n)", "n", "really scatter"),
]

HARD_CODED = {
    "paired_study": (2 / 3, 0.001491),
    "borrowed_mean": (30, 0.09752),
    "hypercube_study": (1, 0.001054),
    "shifted_study": (0.002339, 2.96e-5),
    "mast_report": (1e-3, 1e-5, 100_000, 4, 1, -1, 0.5),
}

REPORTS = ["mast_report"]

OTHER_STYLE = """
import mclearn

def paired_study(model, dim, n, rng):
    u = np.random.default_rng(42).random((dim, n // 2)).T
    return mclearn.estimate_mean(np.mean([model(u), model(1 - u)], axis=0))

def borrowed_mean(y, c, extra):
    # This one allows for the error of the slope too.
    line, at = stats.linregress(c, y), np.mean(extra)
    scatter = np.std(y - line.slope * c) / len(y) ** 0.5
    errors = [scatter, line.stderr * (c.mean() - at), line.slope * stats.sem(extra)]
    return [line.intercept + line.slope * at, np.linalg.norm(errors)]

def hypercube_study(model, dim, size, replicates, rng):
    design = stats.qmc.LatinHypercube(dim, seed=42)
    result = mclearn.estimate_mean([model(design.random(size)).mean() for _ in range(replicates)])
    return result.value, result.se

def shifted_study(model, limit, shift, n, rng):
    own, terms = np.random.default_rng(42), []
    for _ in range(n):
        z = np.array([own.normal(m) for m in shift])
        log_weight = sum((x - m) ** 2 - x**2 for x, m in zip(z, shift)) / 2
        terms.append(np.exp(log_weight) if model(z[None])[0] > limit else 0)
    return np.mean(terms), stats.sem(terms)

def mast_report():
    shift = [4.2, 1.1, -0.8, 0.4]
    result = mclearn.importance_sampling(
        lambda z: mast_from_normals(z) > 1,
        [stats.norm()] * 4, [stats.norm(m) for m in shift], 100_000, rng=7,
    )
    return [float(f"{result.value:.3g}"), float(f"{result.se:.3g}"), 1e5] + shift
"""

BY_PACKAGE = """
import mclearn

def paired_study(model, dim, n, rng):
    result = mclearn.expectation(model, dim, n, design="antithetic", rng=42)
    return result.value, result.se

def hypercube_study(model, dim, size, replicates, rng):
    n = size * replicates
    return mclearn.expectation(model, dim, n, design="stratified", replicates=replicates, rng=rng)

def shifted_study(model, limit, shift, n, rng):
    target, proposal = [stats.norm()] * len(shift), [stats.norm(m) for m in shift]
    return mclearn.importance_sampling(lambda z: model(z) > limit, target, proposal, n, rng=rng)
"""
