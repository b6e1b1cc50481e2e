"""Functions and distributions as users first write them."""

import math

import numpy as np
import pytest
from scipy import stats

import mclearn as mc


def assert_near(result, truth):
    assert abs(result.value - truth) < 4 * result.se, result


@pytest.mark.parametrize(
    ("g", "b", "same"),
    [
        (math.sin, 3, np.sin),
        (lambda x: x if x > 1 else 0, 3, lambda x: x * (x > 1)),
        (lambda x, y: x * y**2, [1, 2], lambda x: x[:, 0] * x[:, 1] ** 2),
        (lambda x, y: max(x, 2 * y), [1, 2], lambda x: np.maximum(x[:, 0], 2 * x[:, 1])),
        (lambda x: math.sin(x[0]) + x[1], [1, 2], lambda x: np.sin(x[:, 0]) + x[:, 1]),
    ],
)
def test_a_scalar_integrand_gives_what_its_vectorised_form_gives(g, b, same):
    one, other = (mc.integrate(f, 0, b, 2000, rng=0) for f in (g, same))
    assert (one.value, one.se) == pytest.approx((other.value, other.se))


def test_scalar_functions_and_single_columns_work_elsewhere_too():
    assert_near(mc.expectation(math.exp, 1, 2000, rng=0), math.e - 1)
    assert_near(mc.expectation(np.exp, 1, 2000, rng=0), math.e - 1)
    tail = mc.importance_sampling(
        lambda x: 1 if x > 3 else 0, stats.norm(), stats.norm(3), 2000, rng=0
    )
    assert_near(tail, stats.norm.sf(3))


def test_a_functions_own_fault_is_not_hidden():
    with pytest.raises(IndexError, match="out of bounds"):
        mc.expectation(lambda u: u[:, 5], 2, 100)
    with pytest.raises(TypeError):
        mc.expectation(lambda u, power=2: math.sin(u) ** power, 2, 100)


@pytest.mark.parametrize("design", ["plain", "antithetic", "stratified", "sobol"])
@pytest.mark.parametrize("n", [4, 8, 128, 256])
def test_rows_taken_for_columns_are_refused_at_any_n(design, n):
    def product(x):
        return x[0] * x[1] * x[2] * x[3]

    with pytest.raises(ValueError, match=r"x\[:, 0\]"):
        mc.integrate(product, [0] * 4, 1, n, design=design, replicates=min(n, 32), rng=0)


def own_seed(make):
    return lambda n, _: make(n, np.random.default_rng(42))


SAMPLERS = {
    "darts": lambda n, rng: 4.0 * (np.sum(rng.random((n, 2)) ** 2, axis=1) < 1),
    "darts, two inputs": lambda n, rng: 4.0 * (rng.random(n) ** 2 + rng.random(n) ** 2 < 1),
    "two normals": lambda n, rng: rng.normal(size=n) + rng.normal(size=n),
    "rare": lambda n, rng: 20.0 * (rng.random(n) * rng.random(n) < 0.001),
}


@pytest.mark.parametrize("rule", [mc.sequential, mc.two_stage])
@pytest.mark.parametrize("make", SAMPLERS.values(), ids=SAMPLERS)
def test_a_sampler_with_a_fixed_seed_is_refused_but_its_own_generator_is_not(rule, make):
    with pytest.raises(ValueError, match="same runs twice"):
        rule(own_seed(make), atol=0.01, rng=0)
    own = np.random.default_rng(42)
    assert rule(lambda n, _: make(n, own), atol=0.01, rng=0).converged


@pytest.mark.parametrize(
    "sampler",
    [
        lambda rng: rng.normal(),
        lambda n: np.ones(n),
        lambda rng, n: rng.normal(size=n),
        stats.norm.rvs,
    ],
)
def test_a_sampler_with_the_wrong_arguments_is_told_the_cure(sampler):
    with pytest.raises(TypeError, match="lambda n, rng"):
        mc.sequential(sampler, atol=1)


def listed(values):
    return stats.rv_discrete(values=(values, np.full(len(values), 1 / len(values))))


@pytest.mark.parametrize(
    ("target", "proposal", "words"),
    [
        (listed([0.5, 1.5, 2.5]), listed([0.5, 1.5]), "never draws 2.5"),
        (listed([0.1, 0.25, 0.7]), listed([0.1, 0.7]), "never draws 0.25"),
        (stats.poisson(2, loc=0.5), stats.binom(4, 0.5, loc=0.5), "never draws"),
        (stats.norm(0, 2), stats.vonmises(1), "never draws"),
        (stats.Normal(), stats.Uniform(a=-1, b=1), "never draws"),
        (stats.dirichlet([2, 2]), stats.multivariate_normal([0, 0]), "different spaces"),
    ],
)
def test_a_proposal_that_cannot_reach_the_target_is_refused(target, proposal, words):
    with pytest.raises(ValueError, match=words):
        mc.importance_sampling(lambda x: x**2, target, proposal, 1000, rng=0)


BOTH_SIDES = stats.Mixture([stats.Normal(mu=-4), stats.Normal(mu=4)])
WIDE = stats.multivariate_normal([0, 0], [[2, 0.5], [0.5, 2]])


@pytest.mark.parametrize(
    ("f", "target", "proposal", "truth"),
    [
        (lambda x: abs(x) > 4, stats.Normal(), BOTH_SIDES, 2 * stats.norm.sf(4)),
        (lambda x: x, stats.Binomial(n=9, p=0.3), stats.binom(9, 0.4), 2.7),
        (np.cos, stats.vonmises(2, loc=3), stats.norm(0, 3), 0.69777466 * math.cos(3)),
        (lambda x: x[:, 0] ** 2, [stats.norm(), stats.Normal()], WIDE, 1),
        (lambda x: x[:, 0] * x[:, 1], WIDE, [stats.norm(0, 2)] * 2, 0.5),
        (lambda x: x[:, 0], stats.dirichlet([2, 3, 5]), stats.dirichlet([2, 2, 3]), 0.2),
        (
            lambda x: x[:, 0, 0],
            stats.wishart(5, np.eye(2)),
            stats.wishart(4, 1.5 * np.eye(2)),
            5,
        ),
    ],
)
def test_other_kinds_of_distribution(f, target, proposal, truth):
    assert_near(mc.importance_sampling(f, target, proposal, 5000, rng=0), truth)


@pytest.mark.parametrize(
    ("density", "limit"),
    [
        (stats.laplace(), 1000),
        (stats.Logistic(), np.inf),
        (stats.Mixture([stats.Normal(mu=-1), stats.Normal(mu=1)]), 30),
    ],
)
def test_densities_with_tails_too_small_for_a_float_and_new_ones(density, limit):
    result = mc.integrate(lambda x: np.exp(-x * x), -limit, limit, 1000, density=density, rng=0)
    assert_near(result, math.sqrt(math.pi))


def test_a_density_of_angles_serves_one_turn_only():
    assert_near(
        mc.integrate(np.cos, -1, 1, 1000, density=stats.vonmises(1), rng=0), 2 * math.sin(1)
    )
    with pytest.raises(ValueError, match="only one turn"):
        mc.integrate(np.cos, -9, 9, 1000, density=stats.vonmises(1))
