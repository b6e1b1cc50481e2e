import numpy as np
import pytest
from scipy import integrate

from mclearn import estimate_mean, estimate_probability
from mclearn.models import turbine


def test_nominal_blade_as_published():
    assert turbine.metal_temperature() == pytest.approx(1121.8, abs=0.05)  # MIT 16.90, 3.3.2


def test_only_the_coating_uncertain():
    thickness = np.linspace(0.00025, 0.00075, 1001)
    t = turbine.metal_temperature(l_coat=thickness)
    mean = integrate.simpson(t, dx=0.001)
    sd = integrate.simpson((t - mean) ** 2, dx=0.001) ** 0.5
    assert (mean, sd) == pytest.approx((1124.639225, 38.426032), abs=1e-6)  # by quadrature


def test_true_values_agree_with_an_independent_method():
    # From 16 scrambled Sobol runs of 2²¹ points each; the tolerances are 3 standard errors.
    mean = turbine.true_mean(lambda t: t)
    sd = turbine.true_mean(lambda t: (t - mean) ** 2) ** 0.5
    for ours in [(mean, sd), (turbine.MEAN, turbine.SD)]:
        assert ours == pytest.approx((1384.07249, 178.45871), abs=5e-5)
    assert turbine.true_quantile(0.5) == pytest.approx(1373.12, abs=0.01)
    assert turbine.true_quantile(0.99) == pytest.approx(1800.9, abs=0.1)
    for limit, p, se in [(1500, 0.27019, 1e-5), (1850, 0.003653, 5e-6), (1950, 0.000139, 1e-6)]:
        assert turbine.true_probability(limit) == pytest.approx(p, abs=3 * se)
    assert (
        turbine.true_probability(0) == pytest.approx(1) and turbine.true_probability(2500) == 0
    )


def test_simulation_agrees_with_the_true_values():
    y = turbine.simulate(500_000, rng=0)
    for result, truth in [
        (estimate_mean(y), turbine.MEAN),
        (estimate_mean(turbine.wear(y)), turbine.true_mean(turbine.wear)),
        (estimate_probability(y > 1850), turbine.true_probability(1850)),
    ]:
        assert abs(result.value - truth) < 4 * result.se


def test_a_longer_study_starts_with_the_shorter_one():
    assert np.array_equal(turbine.simulate(40_000, 1)[:100], turbine.simulate(100, 1))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: turbine.simulate(-5), "n=-5"),
        (lambda: turbine.simulate(2.5), "whole number"),
        (lambda: turbine.simulate(10**14), "memory"),
        (lambda: turbine.metal_temperature(h_gas=0), "h_gas holds 0"),
        (lambda: turbine.metal_temperature(l_coat=[0, -1]), "l_coat holds -1"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
