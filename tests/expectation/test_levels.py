import math
import tracemalloc

import numpy as np
import pytest

from mclearn import ReliabilityWarning, multilevel

PRICE = 10.4506  # Black–Scholes, for S = K = 100, r = 0.05, σ = 0.2 and T = 1


def payoff(shocks):
    final = 100 * np.prod(1 + 0.05 / len(shocks) + 0.2 * shocks, axis=0)
    return math.exp(-0.05) * np.maximum(final - 100, 0)


def euler(level, n, rng):
    shocks = rng.normal(0, 2 ** (-level / 2), (2**level, n))
    return payoff(shocks) - (payoff(shocks[::2] + shocks[1::2]) if level else 0)


def test_it_keeps_its_tolerance_on_the_call():
    rng = np.random.default_rng(0)
    results = [multilevel(euler, atol=0.1, rng=rng) for _ in range(300)]
    assert np.mean([abs(r.value - PRICE) <= 0.1 for r in results]) >= 0.93
    assert all(r.converged and r.high - r.value <= 0.1 for r in results)


def test_the_levels_have_the_known_moments_and_the_best_allocation():
    result = multilevel(euler, atol=0.02, rng=1)
    _, n, means, variances, costs = np.array(result.levels)[:4].T
    assert np.all(
        np.abs(means - [10.2037, 0.157, 0.053, 0.021]) < 4 * np.sqrt(variances / n) + 0.001
    )
    assert variances == pytest.approx([161, 2.37, 1.26, 0.68], rel=0.05)
    assert n / np.sqrt(variances / costs) == pytest.approx(n[0] / 161**0.5, rel=0.2)
    assert result.value == pytest.approx(sum(level.mean for level in result.levels))
    assert repr(result.levels).splitlines()[0].split() == [
        "level",
        "runs",
        "mean",
        "variance",
        "cost",
    ]


def test_a_slowly_falling_bias_is_allowed_for():
    def level(k, n, rng):  # the limit is 1, and the bias on level k is 0.7**k
        return rng.normal(0.3 * 0.7 ** (k - 1) if k else 0, 0.5**k, n)

    result = multilevel(level, atol=0.05, cost=lambda k: 1.5**k, rng=0)
    assert result.bias == pytest.approx(0.7 ** (len(result.levels) - 1), rel=0.3)
    assert result.converged and abs(result.value - 1) < result.bias + 4 * result.se


def test_memory_does_not_grow_as_the_tolerance_falls():
    tracemalloc.start()
    result = multilevel(euler, atol=0.02, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * result.n  # less than the runs themselves would take


def uncoupled(level, n, rng):
    fine, coarse = (rng.normal(0, k**-0.5, (k, n)) for k in (2**level, max(2**level // 2, 1)))
    return payoff(fine) - (payoff(coarse) if level else 0)


@pytest.mark.parametrize(
    ("level", "options", "words", "converged"),
    [
        (lambda k, n, rng: rng.normal(1, 0.5**k, n), {}, "do not converge", False),
        (euler, {"atol": 0.02, "max_level": 2}, "do not converge", False),
        (euler, {"atol": 0.001, "max_cost": 1e6}, "gave up at max_cost", False),
        (uncoupled, {"atol": 1}, "same random numbers", True),
    ],
)
def test_it_says_when_it_cannot_work(level, options, words, converged):
    with pytest.warns(ReliabilityWarning, match=words):
        result = multilevel(level, **{"atol": 0.1, "rng": 0} | options)
    assert result.converged == converged


@pytest.mark.parametrize(
    ("level", "options", "error", "words"),
    [
        (lambda n, rng: 0, {}, TypeError, r"level\(l, n, rng\)"),
        (lambda k, n, rng: 0.0, {}, ValueError, "one number a run"),
        (euler, {"atol": 0}, ValueError, "atol=0"),
        (euler, {"cost": lambda k: k}, ValueError, r"cost\(0\)=0"),
    ],
)
def test_bad_input_is_refused(level, options, error, words):
    with pytest.raises(error, match=words):
        multilevel(level, **{"atol": 1} | options)


def digital(strike):
    def payoff(shocks):
        final = 100 * np.prod(1 + 0.05 / len(shocks) + 0.2 * shocks, axis=0)
        return math.exp(-0.05) * (final > strike)

    def level(k, n, rng):
        shocks = rng.normal(0, 2 ** (-k / 2), (2**k, n))
        return payoff(shocks) - (payoff(shocks[::2] + shocks[1::2]) if k else 0)

    return level


def changing_sign(k, n, rng):
    """The level means of a Milstein digital, with less noise on level 0 to make it quick."""
    means = [0, 0.0051, -0.0079, -0.0069, -0.0049, *(-0.0028 * 0.55 ** np.arange(9))]
    return rng.normal(means[k], 0.5 * 0.8**k if k else 1.5, n)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("level", "atol", "truth", "trials"),
    [
        (digital(170), 0.001, 0.005855, 15),  # by Black–Scholes
        (changing_sign, 0.01, -0.0146 - 0.0028 / 0.45, 200),
    ],
)
def test_it_covers_rare_payoffs_and_means_that_change_sign(level, atol, truth, trials):
    rng = np.random.default_rng(0)
    covered = np.mean([truth in multilevel(level, atol=atol, rng=rng) for _ in range(trials)])
    assert covered >= 0.95 - 3 * math.sqrt(0.95 * 0.05 / trials)


def test_it_waits_for_an_event_and_says_if_a_level_never_varies():
    with pytest.warns(ReliabilityWarning, match="on level 1 gave 0"):
        rare = multilevel(lambda k, n, rng: (rng.random(n) < 1e-4) * (k == 0), atol=1e-5, rng=1)
    assert rare.converged and 0 < rare.se < 1e-5 and abs(rare.value - 1e-4) < 4 * rare.se
    with pytest.warns(ReliabilityWarning, match="raise pilot"):
        assert not multilevel(lambda k, n, rng: rng.random(n) < 1e-12, atol=1, rng=0).converged


@pytest.mark.parametrize("atol", [0.05, 5])  # at 5, no level needs a second batch
def test_a_seed_of_its_own_is_refused(atol):
    with pytest.raises(ValueError, match="seed of its own"):
        multilevel(lambda k, n, _: euler(k, n, np.random.default_rng(k)), atol=atol, rng=0)


def test_too_few_costs_are_refused_with_a_cure_that_works():
    cost = [1, 3, 6, 12, 24].__getitem__
    with pytest.raises(ValueError, match=r"cost\(5\).*pass max_level=4"):
        multilevel(euler, atol=0.1, cost=cost)
    assert multilevel(euler, atol=0.1, cost=cost, max_level=4, rng=0).converged
