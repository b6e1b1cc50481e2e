import numpy as np
import pytest
from scipy import stats

from mclearn import ReliabilityWarning, estimate_probability

SAFE = pytest.mark.parametrize("method", ["wilson", "clopper-pearson"])


@pytest.mark.parametrize(
    ("count", "n", "method", "limits"),  # Newcombe (1998)
    [
        (81, 263, "wilson", (0.2553, 0.3662)),
        (81, 263, "clopper-pearson", (0.2527, 0.3676)),
        (0, 20, "wilson", (0, 0.1611)),
        (0, 20, "clopper-pearson", (0, 0.1684)),
    ],
)
def test_published_intervals(count, n, method, limits):
    result = estimate_probability(count, n, method=method)
    assert (result.low, result.high) == pytest.approx(limits, abs=5e-5)


@SAFE
@pytest.mark.parametrize("confidence", [0.8, 0.99])
def test_agrees_with_scipy(method, confidence):
    for count in range(18):
        ours = estimate_probability(count, 17, method=method, confidence=confidence)
        name = method.replace("clopper-pearson", "exact")
        theirs = stats.binomtest(count, 17).proportion_ci(confidence, name)
        assert (ours.low, ours.high) == pytest.approx(theirs)


@SAFE
def test_none_and_all_reach_exactly_0_and_1_with_an_error_above_zero(method):
    for n in [*range(1, 300), 10**12]:
        none, every = (estimate_probability(k, n, method=method) for k in (0, n))
        assert none.low == 0 < none.high and every.low < every.high == 1
        assert none.se > 0 and every.se > 0


def test_wald_warns_of_its_false_zero():
    with pytest.warns(ReliabilityWarning, match="wilson"):
        result = estimate_probability(38, 38, method="wald")
    assert (result.low, result.high, result.se) == (1, 1, 0)


def exact_coverage(method, p, n):
    covers = [p in estimate_probability(k, n, method=method) for k in range(n + 1)]
    return stats.binom.pmf(np.flatnonzero(covers), n, p).sum()


@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
def test_exact_coverage():
    assert exact_coverage("wald", 0.01, 100) == pytest.approx(0.633, abs=5e-4)
    assert min(exact_coverage("clopper-pearson", p, 25) for p in np.linspace(0, 1, 101)) >= 0.95


@pytest.mark.parametrize("method", ["wilson", "wald", "clopper-pearson"])
def test_higher_confidence_widens_and_misses_mirror_hits(method):
    narrow, wide = (
        estimate_probability(30, 100, method=method, confidence=c) for c in (0.9, 0.99)
    )
    assert wide.low < narrow.low < narrow.high < wide.high
    mirror = estimate_probability(70, 100, method=method, confidence=0.9)
    assert (1 - mirror.high, 1 - mirror.low) == pytest.approx((narrow.low, narrow.high))


def test_every_way_to_give_the_hits_agrees():
    flags = np.arange(250) < 200
    expected = estimate_probability(200, 250)
    assert expected.se == pytest.approx((0.8 * 0.2 / 250) ** 0.5)
    for given in [(flags,), (flags, 250), (flags.astype(np.int8),), (list(flags * 1.0),)]:
        assert estimate_probability(*given) == expected
    assert estimate_probability(np.uint8(200), np.uint8(250)) == expected
    assert estimate_probability(200.0, 2.5e2) == expected


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ((11, 10), "hits=11 is above n=10"),
        ((-1, 10), "hits=-1"),
        ((0.3, 10), "hits=0.3.*whole"),
        ((0, 0), "n=0"),
        ((3,), "number of runs"),
        (([0, 1, 2],), "holds 2"),
        (([0, 1, 1], 5), "leave n out"),
    ],
)
def test_bad_counts_are_refused(given, words):
    with pytest.raises((TypeError, ValueError), match=words):
        estimate_probability(*given)
