"""The claims, explorers and exercises of lesson 15."""

import re
from functools import cache

import numpy as np
import pytest
from helpers import assert_hint, cells, defined, first_typical_seed, solution
from scipy import integrate, stats

from mclearn import explore
from mclearn.exercises import check
from mclearn.explore._lessons.fitted_inputs import _overtime_moments
from refresh import LESSONS

(LESSON,) = (path for path in LESSONS if path.stem == "15_fitted_inputs")
CODE = [cell.source for cell in cells(LESSON, "code")]
TRUTH = 27.79677


@cache
def ours(name):
    return defined(name, "", CODE)


def shown(explorer, **values):
    """The numbers in an explorer's summary, with its controls at these values."""
    for name, value in values.items():
        explorer.controls[name].value = value
    return [float(x.replace(",", "")) for x in re.findall(r"\d[\d,]*\.?\d*", explorer.summary)]


def assert_near(hits, expected, slack=0.005):
    se = np.sqrt(expected * (1 - expected) / len(hits))
    assert abs(np.mean(hits) - expected) <= 4 * se + slack


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("fitted_quantiles", "-mean", "mean", "minus sign"),
        ("fitted_quantiles", "-mean *", "-1 / mean *", "Multiply by the mean"),
        ("fitted_quantiles", "1 - p", "p", "`1 - p`"),
        ("fitted_quantiles", "np.mean", "np.median", "median is smaller"),
        ("fitted_quantiles", "-mean * np.log(1 - p)", "np.quantile(data, p)", "data's own"),
        ("refitted_answers", "np.mean(resample)", "np.mean(data)", "same fit"),
        ("refitted_answers", "len(data)", "len(data), replace=False", "with replacement"),
        ("refitted_answers", "len(data)", "n", "number of runs"),
        ("refitted_answers", "np.mean(resample)", "np.median(resample)", "not its median"),
        ("refitted_answers", "model(mean,", "model(resample,", "one number"),
        ("refitted_answers", "mean, n, rng", "mean, count, rng", "`n` runs"),
        ("refitted_answers", "rng).mean()", "rng)", "Take the mean"),
        ("refitted_answers", "rng).mean()", "rng).std()", "mean of the runs"),
        ("refitted_answers", "model(mean, n, rng).mean()", "mean", "through the model"),
        (
            "planned_error",
            "np.sqrt(from_data**2 + from_runs**2)",
            "from_data + from_runs",
            "add",
        ),
        ("planned_error", "**2", "", "Square each"),
        ("planned_error", "total = np.sqrt", "total = ", "total variance"),
        ("planned_error", "np.sqrt(growth)", "growth", "halves"),
        ("planned_error", "/ np.sqrt(growth)", "* np.sqrt(growth)", "smaller"),
        ("planned_error", "s / np.sqrt(n)", "s", "single runs"),
        ("shortage_limits", "rng.choice(gaps, len(gaps))", "gaps", "same fit"),
        ("shortage_limits", "range(9)", "range(8)", "the ninth"),
        ("shortage_limits", "(mean, n)", "(1 / mean, n)", "Every trip"),
        ("shortage_limits", "< 300", "> 300", "spares last"),
        ("shortage_limits", "return low, high", "return high, low", "lower limit"),
        ("tail_chances", ".sf(", ".cdf(", "shorter time"),
        ("tail_chances", ", floc=0", "", "floc=0"),
        ("tail_chances", "return chances", "return chances[::-1]", "first"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_other_right_answers_pass():
    def shortage_limits(gaps, n, count, rng):
        means = rng.choice(gaps, (count, len(gaps))).mean(axis=1)
        risks = [np.mean(rng.poisson(300 / mean, n) > 8) for mean in means]
        return np.percentile(risks, [2.5, 97.5])

    assert check(shortage_limits)
    by_scipy = "stats.expon.fit(resample, floc=0)[1]"
    assert check(solution("refitted_answers", "np.mean(resample)", by_scipy))


def test_the_opening_sample_is_typical():
    unit = stats.expon.ppf((np.arange(40) + 0.5) / 40)

    def counts(seed):
        times = np.sort(np.random.default_rng(seed).exponential(50, 40))
        scaled = times / times.mean()
        return abs(times.mean() - 50), scaled.std(), np.abs(scaled - unit).mean()

    stated = re.search(r"times = np.random.default_rng\((\d+)\)", "\n".join(CODE))[1]
    assert int(stated) == first_typical_seed(counts)


@pytest.mark.parametrize("mean", [35, 50, 65])
def test_the_exact_overtime_agrees_with_quadrature_and_with_the_runs(mean):
    work = stats.gamma(8, scale=mean)
    first, second = (
        integrate.quad(lambda t, k=k: (t - 480) ** k * work.pdf(t), 480, 5000)[0]
        for k in (1, 2)
    )
    assert ours("exact_overtime")(mean) == pytest.approx(first)
    assert _overtime_moments(mean) == pytest.approx((first, second - first**2))
    y = ours("overtime")(mean, 100_000, np.random.default_rng(0))
    assert abs(y.mean() - first) < 4 * stats.sem(y)


def test_a_million_runs_almost_never_cover():
    fitted = stats.gamma.ppf((np.arange(20_000) + 0.5) / 20_000, 40, scale=50 / 40)
    exact, variance = _overtime_moments(fitted)

    def covered(n):
        gap = (exact - TRUTH) / np.sqrt(variance / n)
        return np.mean(stats.norm.cdf(gap + 1.96) - stats.norm.cdf(gap - 1.96))

    assert covered(10**7) < covered(10**6) < 0.005
    assert stats.binom.sf(1, 20, covered(10**6)) < 0.005  # "one at most", of 20 analysts


@pytest.mark.parametrize(
    "stages, m, expected",
    [(1, 10, 0.86), (1, 40, 0.925), (1, 200, 0.945), (2, 40, 0.82), (2, 200, 0.37)],
)
def test_the_coverage_of_the_cure(stages, m, expected):
    rng, exact = np.random.default_rng(m), ours("exact_overtime")
    samples = rng.gamma(stages, 50 / stages, (600, m))
    fits = [rng.choice(sample, (400, m)).mean(axis=1) for sample in samples]
    low, high = exact(np.quantile(fits, [0.025, 0.975], axis=1))
    truth = exact(50 / stages, 8 * stages)
    assert_near((low <= truth) & (truth <= high), expected)


def test_the_cure_covers_with_real_runs_and_few_runs_lengthen_it():
    rng, trials = np.random.default_rng(0), 300
    work = rng.gamma(8, size=(200, 500))
    limits = {500: [], 5: []}
    for sample in rng.exponential(50, (trials, 40)):
        days = np.maximum(rng.choice(sample, (200, 40)).mean(axis=1)[:, None] * work - 480, 0)
        for n, found in limits.items():
            found.append(np.quantile(days[:, :n].mean(axis=1), [0.025, 0.975]))
    low, high = np.transpose(limits[500])
    assert_near((low <= TRUTH) & (high >= TRUTH), 0.925)
    longer = np.ptp(limits[5], axis=1) - (high - low)
    assert longer.mean() > 4 * stats.sem(longer)


def test_the_explorers_errors_add_in_squares_and_its_goal_has_one_answer():
    explorer = explore.runs_or_data(rng=0)
    for m, n in [(40, 10), (500, 100), (500, 2000)]:
        fitted = stats.gamma.ppf((np.arange(4000) + 0.5) / 4000, m, scale=50 / m)
        exact, variance = _overtime_moments(fitted)
        parts = exact.std(), np.sqrt(variance.mean() / n)
        # Of 4,000 values with a kurtosis under 8, an sd strays by 2% at most.
        assert shown(explorer, m=m, n=n) == pytest.approx([*parts, np.hypot(*parts)], rel=0.08)
    assert shown(explorer, m=200, n=1_000_000)[2] > 8
    assert shown(explorer, m=500, n=100)[2] > 8 > shown(explorer, m=500, n=2000)[2]


def test_proschans_gaps_cannot_settle_the_risk():
    namespace = {"np": np}
    exec(next(code for code in CODE if code.startswith("gaps = ")), namespace)
    gaps = namespace["gaps"]
    assert (len(gaps), gaps.sum()) == (24, 1539)
    assert stats.poisson.sf(8, 300 / gaps.mean()) == pytest.approx(0.05, abs=0.002)
    fit = stats.goodness_of_fit(
        stats.expon, gaps, known_params={"loc": 0}, n_mc_samples=499, rng=0
    )
    assert fit.pvalue > 0.2
    low, high = solution("shortage_limits")(gaps, 2000, 1000, np.random.default_rng(0))
    assert 0.003 < low < 0.015 and 0.24 < high < 0.38
    means = np.random.default_rng(0).choice(gaps, (20_000, 24)).mean(axis=1)
    highs = stats.gamma.cdf(300, [9, 8], scale=np.quantile(means, 0.025))
    assert highs == pytest.approx(
        [0.3, 0.45], abs=0.025
    )  # nine failures, and the slip of eight


def test_the_two_fits_agree_in_the_middle_and_part_in_the_tail_with_any_data():
    explorer = explore.two_tails(rng=0)
    _, _, gamma, _, lognormal, *_ = shown(explorer, limit=45, m=2000)
    assert gamma == pytest.approx(1 / stats.gamma.sf(45, 6, scale=5), rel=0.2)
    assert lognormal == pytest.approx(gamma, rel=0.2)
    for source in ("gamma", "lognormal"):
        _, _, gamma, _, lognormal, *_ = shown(explorer, limit=120, source=source)
        assert gamma > 10 * lognormal


def test_forty_observations_often_prefer_the_wrong_family():
    def fits(family, sample):
        return family.logpdf(sample, *family.fit(sample, floc=0)).sum()

    samples = np.random.default_rng(0).gamma(6, 5, (600, 40))
    assert_near([fits(stats.lognorm, x) > fits(stats.gamma, x) for x in samples], 0.3, 0.02)
