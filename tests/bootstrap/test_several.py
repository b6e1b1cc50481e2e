import numpy as np
import pandas as pd
import pytest
from scipy import stats

from mclearn import ReliabilityWarning, bootstrap, estimate_difference

RNG = np.random.default_rng(0)
A, B, C = RNG.gamma(6, size=80), RNG.gamma(9, size=130), RNG.gamma(7, size=80)


def ratio(a, b, axis=-1):
    return a.mean(axis) / b.mean(axis)


def of_three(a, b, c):
    return np.median(a) + b.mean() - c.mean()


@pytest.mark.parametrize("method", ["bca", "percentile", "basic"])
@pytest.mark.parametrize(
    ("data", "statistic", "paired"),
    [((A, B), ratio, False), ((A, C), ratio, True), ((A, B, C), of_three, False)],
)
def test_scipy_agrees(data, statistic, paired, method):
    ours = bootstrap(data, statistic, paired=paired, method=method, n_resamples=2000, rng=0)
    options = {"paired": paired, "method": method}
    theirs = stats.bootstrap(data, statistic, n_resamples=2000, rng=1, **options)
    assert stats.ks_2samp(ours.replicates, theirs.bootstrap_distribution).pvalue > 1e-4
    theirs.bootstrap_distribution = ours.replicates
    same = stats.bootstrap(data, statistic, n_resamples=0, bootstrap_result=theirs, **options)
    assert (ours.low, ours.high) == pytest.approx(tuple(same.confidence_interval))


def test_studentized_is_near_welchs_interval():
    def gap(a, b, axis):
        return a.mean(axis) - b.mean(axis)

    ours = bootstrap((A, B), gap, paired=False, method="studentized", n_resamples=1500, rng=0)
    welch = estimate_difference(A, B, paired=False)
    assert (ours.low, ours.high) == pytest.approx((welch.low, welch.high), abs=0.4 * welch.se)
    assert ours.n == 210


def test_pandas_samples_stay_pandas():
    options = {"paired": False, "n_resamples": 199, "rng": 0, "method": "normal"}
    labelled = bootstrap(
        (pd.Series(A), pd.Series(B)), lambda a, b: a.mean() - b.sem(), **options
    )
    plain = bootstrap((A, B), lambda a, b: a.mean() - stats.sem(b), **options)
    assert labelled.replicates == pytest.approx(plain.replicates)


def test_each_sample_is_judged_by_itself():
    for data, words in [
        ((A[:9], B), "9 rows are too few"),
        ((A, np.cumsum(B - 9) + 99), "block_size"),
    ]:
        with pytest.warns(ReliabilityWarning, match=words):
            bootstrap(data, ratio, paired=False, n_resamples=999, rng=0)


@pytest.mark.parametrize(
    ("data", "options", "error", "words"),
    [
        ((A, B), {}, ValueError, "pass paired=False"),
        ((A, B), {"paired": True}, ValueError, r"data\[1\] has 130"),
        (A, {"paired": False}, TypeError, "not several samples"),
        ((A, B), {"paired": 1}, TypeError, "True or False"),
        ((A, B), {"paired": False, "size": 9}, ValueError, "size=9"),
    ],
)
def test_bad_input_is_refused(data, options, error, words):
    with pytest.raises(error, match=words):
        bootstrap(data, ratio, **options)
