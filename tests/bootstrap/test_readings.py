"""Tables, pandas objects and whole numbers, and the warnings that depend on what is used."""

import os
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from mclearn import ReliabilityWarning, bootstrap
from mclearn.models import markets

RNG = np.random.default_rng(0)
FRAME = pd.DataFrame({"a": RNG.normal(5, 1, 200), "b": RNG.normal(10, 1, 200)})


def quick(data, statistic, **options):
    return bootstrap(data, statistic, **{"n_resamples": 199, "rng": 0} | options)


def said(data, statistic, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        quick(data, statistic, method="percentile", **options)
    return " ".join(str(w.message) for w in caught)


@pytest.mark.parametrize(
    ("data", "in_pandas", "on_array"),
    [
        (FRAME, lambda d: d.mean().max(), lambda x: x.mean(axis=0).max()),
        (FRAME.a, lambda s: s.var(), lambda x: x.var(ddof=1)),
    ],
)
def test_a_statistic_means_what_it_means_in_pandas(data, in_pandas, on_array):
    with pytest.warns(ReliabilityWarning, match="on its array of values"):
        result = quick(data, in_pandas)
    assert result.value == in_pandas(data)
    assert result.replicates == pytest.approx(quick(data.to_numpy(), on_array).replicates)


def test_column_names_text_columns_and_labels_work():
    frame = FRAME.assign(group=["x", "y"] * 100).set_axis(RNG.permutation(200))
    result = quick(frame, lambda d: d.groupby("group").a.mean()["x"] - d["b"].mean())
    table = np.c_[FRAME, frame.group == "x"]
    expected = quick(table, lambda t: t[t[:, 2] == 1, 0].mean() - t[:, 1].mean())
    assert result.replicates == pytest.approx(expected.replicates)
    with pytest.raises(KeyError, match="typo"):
        quick(frame, lambda d: d["typo"].mean())
    with pytest.raises(ValueError, match=r"data\['b'\] holds nan"):
        quick(FRAME.assign(b=np.nan), lambda d: d.a.mean())


def test_whole_numbers_and_booleans_stay_so_where_they_are_needed():
    dice, y = RNG.integers(6, size=300), FRAME.a.to_numpy()
    for data, statistic, plain in [
        (dice, lambda d: np.bincount(d)[0] / len(d), 1.0 * (dice == 0)),
        (dice > 0, lambda d: np.mean(~d), 1.0 * (dice == 0)),
        (np.arange(200), lambda rows: y[rows].mean(), y),
    ]:
        assert quick(data, statistic).replicates == pytest.approx(
            quick(plain, np.mean).replicates
        )


def slope(t):
    return np.cov(t[:, 0], t[:, 1])[0, 1] / t[:, 0].var(ddof=1)


ORDERED = {
    "x in a regression": (np.linspace(0, 1, 120), slope),
    "group labels": (
        np.repeat([0, 1], 60),
        lambda t: t[t[:, 0] == 1, 1].mean() - t[t[:, 0] == 0, 1].mean(),
    ),
    "an unused id": (np.arange(120), lambda t: t[:, 1].mean()),
}


@pytest.mark.parametrize(("x", "statistic"), ORDERED.values(), ids=ORDERED)
def test_an_ordered_column_raises_an_alarm_only_if_the_noise_has_a_memory(x, statistic):
    noises = np.random.default_rng(1).normal(size=(100, 120))
    trend = 5 * x if x.max() == 1 else 0

    def alarms(noises):
        return sum("block_size" in said(np.c_[x, trend + e], statistic) for e in noises)

    assert alarms(noises) <= 3  # at a true rate of 0.2%, four would come once in 17,000 times
    assert alarms(signal.lfilter([1], [1, -0.8], noises[:20])) >= 18


@pytest.mark.parametrize("n", [300, 5000])
def test_row_numbers_into_a_series_with_a_memory_raise_an_alarm(n):
    y = signal.lfilter([1], [1, -0.7], np.random.default_rng(2).normal(size=n))
    assert "block_size" in said(np.arange(n), lambda rows: y[rows].mean())


def test_the_spread_of_normal_data_is_not_blamed_on_outliers():
    samples = np.random.default_rng(3).normal(size=(200, 50))
    messages = [said(y, np.std) for y in samples]
    assert sum("outliers" in message for message in messages) <= 8  # about 1%, and four se
    assert any("as a spread does" in message for message in messages)


@pytest.mark.parametrize(("n", "size"), [(5000, 5000), (4099, 900)])
def test_many_means_have_the_exact_distribution_on_any_number_of_cores(n, size, monkeypatch):
    y = np.zeros(n)
    y[[0, 4095, 4096, n - 1]] = 1  # at the ends of the groups that the short cut makes
    with warnings.catch_warnings(action="ignore"):
        results = []
        for cores in ({0}, {0, 1, 2}):
            monkeypatch.setattr(os, "sched_getaffinity", lambda _, c=cores: c, raising=False)
            results.append(bootstrap(y, np.mean, size=size, rng=0).replicates)
    assert np.array_equal(*results)
    counts = np.bincount(np.minimum(np.rint(results[0] * size), 4).astype(int))
    law = stats.binom(size, 4 / n)
    assert stats.chisquare(counts, 9999 * np.r_[law.pmf(range(4)), law.sf(3)]).pvalue > 1e-4


def test_a_long_table_raises_an_alarm_only_for_the_columns_that_are_used():
    pair, noise = markets.returns("USD", "GBP"), RNG.normal(size=6912)
    assert "block_size" in said(pair, markets.minimum_variance_weight)
    assert said(np.c_[pair, noise], lambda t: t[:, 2].mean()) == ""
