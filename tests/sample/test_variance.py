import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import ReliabilityWarning, coverage, estimate_mean, estimate_std, estimate_variance

OUTPUTS = {
    "normal": (lambda rng: rng.normal(size=100), 1),
    "uniform": (lambda rng: rng.random(100), 1 / 12),
    "exponential": (lambda rng: rng.exponential(size=100), 1),
    "lognormal": (lambda rng: rng.lognormal(size=100), (np.e - 1) * np.e),
}


@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
@pytest.mark.parametrize(
    ("output", "chi2", "bonett"),  # from a separate simulation, to the digits shown
    [
        ("normal", 0.95, 0.95),
        ("uniform", 0.997, 0.95),
        ("exponential", 0.69, 0.91),
        ("lognormal", 0.35, 0.77),
    ],
)
def test_coverage_at_100_runs(output, chi2, bonett):
    draw, truth = OUTPUTS[output]
    for method, expected in {"chi2": chi2, "bonett": bonett}.items():
        measured = coverage(
            lambda rng, m=method: estimate_variance(draw(rng), method=m),
            truth,
            trials=3000,
            rng=0,
        )
        assert_share(measured, expected, slack=0.005)


def test_chi2_agrees_with_tables():
    result = estimate_variance(range(11), method="chi2")  # s² = 11, with 10 degrees of freedom
    assert (result.low, result.high) == pytest.approx((110 / 20.483, 110 / 3.247), rel=1e-4)


@pytest.mark.parametrize("method", ["bonett", "normal"])
def test_standard_errors_approach_the_closed_form(method):
    n = 100_000
    y = (np.arange(n) + 0.5) / n  # uniform: σ² = 1/12 and μ₄ = 1/80
    se = np.sqrt((1 / 80 - 1 / 144) / n)
    result = estimate_variance(y, method=method)
    assert (result.se, result.high - result.low) == pytest.approx((se, 3.92 * se), rel=1e-3)
    assert estimate_std(y, method=method).se == pytest.approx(se * 12**0.5 / 2, rel=1e-3)


def test_nist_numacc3():
    y = [1000000.2] + [1000000.1, 1000000.3] * 500
    assert estimate_mean(y).value == pytest.approx(1000000.2, abs=1e-9)
    assert estimate_std(y).value == pytest.approx(0.1, abs=1e-9)


@pytest.mark.parametrize("offset", [1e15, 2**62, -(2**63), np.uint64(2**64 - 12)])
def test_data_far_from_zero_keep_their_variance(offset):
    y = np.arange(11, dtype=np.asarray(offset).dtype) + offset
    assert estimate_variance(y).value == pytest.approx(11, rel=1e-12)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_variance_beyond_floats_is_refused(scale):
    with pytest.raises(ValueError, match="estimate_std"):
        estimate_variance(np.arange(9) * scale)


def test_bonett_on_the_smallest_samples():
    with pytest.warns(ReliabilityWarning, match="too few"):
        assert estimate_variance([1, 2, 4, 8]) == estimate_variance([1, 2, 4, 8], method="chi2")
    for n in range(5, 12):
        result = estimate_variance(np.arange(n))
        assert 0 < result.low < result.value < result.high < np.inf
    with pytest.raises(ValueError, match="too high"):
        estimate_variance(np.arange(5), confidence=1 - 1e-9)


@pytest.mark.parametrize(("method", "words"), [("chi2", "too narrow"), ("bonett", "too heavy")])
def test_heavy_tails_warn(method, words):
    with pytest.warns(ReliabilityWarning, match=words):
        estimate_variance(stats.lognorm.ppf((np.arange(100) + 0.5) / 100, 1), method=method)
