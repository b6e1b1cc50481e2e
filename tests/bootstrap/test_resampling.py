"""Every path, fast or plain, must draw from the exact bootstrap distribution."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from mclearn import bootstrap
from mclearn._bootstrap import fast_resampling as fast
from mclearn._bootstrap import resampling as plain
from mclearn._bootstrap.intervals import acceleration
from mclearn._bootstrap.statistic import Statistic

Y = np.array([16.0, 1, 256, 4, 64, 4])  # unsorted, with one tie


def every_resample(y, size, block):
    """Each of the equally likely resamples, listed from the definition."""
    for starts in itertools.product(range(len(y)), repeat=math.ceil(size / block)):
        yield [y[(start + step) % len(y)] for start in starts for step in range(block)][:size]


@pytest.mark.parametrize("path", [fast, plain], ids=["fast", "plain"])
@pytest.mark.parametrize("function", [np.mean, np.median])
@pytest.mark.parametrize(
    "n, size, block",
    [(5, 5, 1), (6, 6, 1), (2, 2, 1), (6, 1, 1), (5, 4, 1), (4, 5, 1)]
    + [(5, 5, 2), (6, 6, 2), (6, 6, 4), (5, 2, 3), (5, 8, 5)],
)
def test_draws_follow_the_exact_distribution(path, function, n, size, block):
    y, count = Y[:n], 200_000
    listed = function(list(every_resample(y, size, block)), axis=1)
    values, ways = np.unique(listed.round(8), return_counts=True)
    rng = np.random.default_rng(0)
    drawn = path.replicates(y, Statistic(function, y), count, size, block, rng).round(8)
    assert len(drawn) == count and np.isin(drawn, values).all()
    seen = np.bincount(np.searchsorted(values, drawn), minlength=len(values))
    assert stats.chisquare(seen, count * ways / ways.sum()).pvalue > 1e-4


@pytest.mark.parametrize("n", [2, 3, 2000, 7300, 8192, 8193])
def test_rows_are_uniform_and_independent(n):
    rows = plain.uniform_rows(n, (999, 1001), np.random.default_rng(0)).ravel().astype(int)
    counts = np.bincount(rows)
    assert len(counts) == n and stats.chisquare(counts).pvalue > 1e-4
    assert abs(np.corrcoef(rows[1:], rows[:-1])[0, 1]) < 4 / len(rows) ** 0.5


@pytest.mark.parametrize("n", [200, 201])
@pytest.mark.parametrize("function, block", [(np.median, 1), (np.mean, 1), (np.mean, 14)])
def test_fast_and_plain_agree_on_a_larger_sample(n, function, block):
    rng = np.random.default_rng(0)
    y = rng.exponential(size=n)
    job = y, Statistic(function, y), 10_000, n, block, rng
    assert stats.ks_2samp(fast.replicates(*job), plain.replicates(*job)).pvalue > 1e-4


@pytest.mark.parametrize("path", [fast, plain], ids=["fast", "plain"])
@pytest.mark.parametrize("function", [np.mean, np.median])
@pytest.mark.parametrize("n", [2, 3, 6, 301])
def test_the_jackknife_leaves_out_each_row(path, function, n):
    rng = np.random.default_rng(0)
    y = rng.exponential(size=n)
    got = path.jackknife(y, Statistic(function, y), 1000, rng)
    assert np.sort(got) == pytest.approx(sorted(function(np.delete(y, i)) for i in range(n)))


def test_a_large_jackknife_makes_few_calls_and_finds_the_same_skew():
    rng, calls = np.random.default_rng(0), []
    y = np.sort(rng.lognormal(size=20_000))
    statistic = Statistic(lambda y: calls.append(1) or y.mean(), y)
    a = acceleration(plain.jackknife(y, statistic, 1000, rng))
    assert len(calls) == 1001
    # Grouping adds a noise of about √6 / (6 · 1000), and somewhat more with heavy tails.
    assert a == pytest.approx(stats.skew(y) / (6 * len(y) ** 0.5), abs=0.0025)


def test_a_statistic_with_axis_gets_batches():
    y, shapes = np.random.default_rng(0).normal(size=50), []

    def mean(y, axis=None):
        shapes.append(y.shape)
        return y.mean(axis)

    batched = bootstrap(y, mean, n_resamples=2000, rng=0)
    assert len(shapes) < 20
    singly = bootstrap(y, lambda y: y.mean(), n_resamples=2000, rng=0)
    assert (batched.low, batched.high) == pytest.approx((singly.low, singly.high))


@pytest.mark.parametrize(
    "function",
    [
        lambda y, axis=None: y.mean(),
        lambda y, axis=None: y.sum(axis) / len(y),
        lambda y, axis=None: y.mean(axis) + 0 * float(y[0]),
    ],
    ids=["ignored", "half heeded", "raises"],
)
def test_a_misused_axis_does_no_harm(function):
    y = np.random.default_rng(0).normal(size=50)
    ours, right = (bootstrap(y, f, n_resamples=300, rng=0) for f in (function, np.mean))
    assert ours.replicates == pytest.approx(right.replicates)


@pytest.mark.parametrize(
    "n, count, function, megabytes",
    [(10**6, 99, np.mean, 200), (10**6, 9999, np.median, 200), (2000, 5000, np.std, 5)],
)
@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
def test_memory_does_not_grow_as_n_times_b(n, count, function, megabytes):
    y = np.random.default_rng(0).normal(size=n)
    tracemalloc.start()
    bootstrap(y, function, n_resamples=count, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < megabytes * 1e6
