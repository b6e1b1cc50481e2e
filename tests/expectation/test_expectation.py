import math
import tracemalloc
import warnings

import numpy as np
import pytest
from helpers import assert_share
from scipy import special, stats

from mclearn import (
    ReliabilityWarning,
    control_variates,
    coverage,
    estimate_mean,
    expectation,
)
from mclearn._expectation import designs as _designs
from mclearn.models import turbine

DESIGNS = ["plain", "antithetic", "stratified", "sobol"]
each_design = pytest.mark.parametrize("design", DESIGNS)


def exp(u):
    return np.exp(u[:, 0])


def first(u):
    return u[:, 0]


def points(dim, n, design):
    batches = []
    result = expectation(
        lambda u: batches.append(u.copy()) or exp(u), dim, n, design=design, rng=0
    )
    return result, batches


def test_plain_is_the_t_interval_of_the_same_draws_across_batches():
    ours = expectation(turbine.from_uniforms, 8, 40_000, confidence=0.9, rng=1)
    theirs = estimate_mean(turbine.simulate(40_000, 1), confidence=0.9)
    assert (ours.value, ours.low, ours.high) == pytest.approx(
        (theirs.value, theirs.low, theirs.high), rel=1e-12
    )


@each_design
@pytest.mark.parametrize(
    "options", [{}, {"controls": first, "means": 0.5}], ids=["", "control"]
)
def test_covers_as_stated(design, options):
    def study(rng):
        return expectation(
            lambda u: np.exp(u).prod(axis=1),
            2,
            256,
            design=design,
            replicates=8,
            **options,
            rng=rng,
        )

    with warnings.catch_warnings(action="ignore"):
        assert_share(coverage(study, (math.e - 1) ** 2, trials=300, rng=2), 0.95)


def test_antithetic_error_has_its_closed_form():
    variance = (math.e**2 - 1) / 2 - (math.e - 1) ** 2
    covariance = math.e - (math.e - 1) ** 2
    result = expectation(exp, 1, 100_000, design="antithetic", rng=3)
    assert result.se == pytest.approx(math.sqrt((variance + covariance) / 1e5), rel=0.02)


def test_antithetic_error_grows_by_root_two_on_a_symmetric_function():
    result = expectation(lambda u: (first(u) - 0.5) ** 2, 1, 1e5, design="antithetic", rng=4)
    assert result.se == pytest.approx(math.sqrt(2 / 180 / 1e5), rel=0.02)


def test_stratified_error_has_its_closed_form():
    result = expectation(first, 1, 100_000, design="stratified", replicates=1000, rng=5)
    assert result.se == pytest.approx(math.sqrt(1 / 12 / 100**3 / 1000), rel=0.1)


def test_sobol_finds_the_blades_mean_far_better_than_chance():
    result = expectation(turbine.from_uniforms, 8, 2**16, design="sobol", rng=6)
    assert result.se < turbine.SD / 2**8 / 30
    assert abs(result.value - turbine.MEAN) < 4 * result.se


def test_sobol_is_not_biased_by_its_grid():
    result = expectation(first, 1, 2**21, design="sobol", rng=7)
    assert abs(result.value - 0.5) < 4 * result.se < 2.0**-31


@pytest.mark.parametrize(
    ("design", "used"), list(zip(DESIGNS, [1001, 1000, 992, 992], strict=True))
)
def test_n_counts_the_evaluations_made(design, used):
    result, batches = points(3, 1001, design)
    assert result.n == used == sum(map(len, batches))


@pytest.mark.parametrize("draw", [_designs.latin_hypercube, _designs.scrambled_sobol])
def test_a_replicate_has_one_point_in_every_stratum_across_batches(draw):
    u = np.concatenate(list(draw(2**15, 3, np.random.default_rng(8))))
    assert (np.sort((u * 2**15).astype(int), axis=0) == np.arange(2**15)[:, None]).all()


@pytest.mark.parametrize("extreme", [0.0, 1 - 2.0**-53])
@pytest.mark.parametrize("name", ["independent", "latin_hypercube", "scrambled_sobol"])
def test_no_uniform_is_zero_or_one(name, extreme, monkeypatch):
    class Extreme(np.random.Generator):
        def random(self, size):
            return np.full(size, extreme)

    corner = min(extreme, 1 - 2.0**-30)
    monkeypatch.setattr(stats.qmc.Sobol, "random", lambda _, n: np.full((n, 2), corner))
    u = next(getattr(_designs, name)(64, 2, Extreme(np.random.PCG64(0))))
    assert np.isfinite(special.ndtri([u, 1 - u])).all()


@each_design
def test_f_may_overwrite_its_argument(design):
    def run(f):
        return expectation(f, 1, 512, design=design, controls=first, means=0.5, rng=9)

    with warnings.catch_warnings(action="ignore"):
        assert run(lambda u: np.exp(u, out=u)[:, 0]) == run(exp)


def test_memory_does_not_grow_with_n():
    tracemalloc.start()
    expectation(first, 1, 4_000_000, rng=10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6


def test_controls_match_control_variates_and_pairs_leave_straight_ones_idle():
    u = np.random.default_rng(11).random((500, 1))
    straight = {"controls": first, "means": 0.5, "rng": 11}
    assert expectation(exp, 1, 500, **straight).se == control_variates(exp(u), u, 0.5).se
    pairs = expectation(exp, 1, 500, design="antithetic", rng=11)
    for control, mean in [(first, 0.5), (lambda u: special.ndtri(u), 0)]:
        both = expectation(
            exp, 1, 500, design="antithetic", controls=control, means=mean, rng=11
        )
        assert (both.value, both.se) == pytest.approx((pairs.value, pairs.se))


@each_design
@pytest.mark.parametrize(("chance", "words"), [(1e-9, "are equal"), (0.002, "too skewed")])
def test_no_hits_or_few_hits_warn(design, chance, words):
    with pytest.warns(ReliabilityWarning, match=words):
        expectation(lambda u: u.prod(axis=1) < chance / 30, 3, 4096, design=design, rng=12)


def test_an_exact_design_warns_and_still_holds_the_truth():
    with pytest.warns(ReliabilityWarning, match="pairs agree"):
        result = expectation(lambda u: 0.1 + 3 * first(u), 1, 100, design="antithetic", rng=13)
    assert 1.6 in result and 0 < result.se < 1e-13


def test_a_jump_that_few_replicates_see_warns():
    with pytest.warns(ReliabilityWarning, match="replicates agree"):
        expectation(lambda u: first(u) < 0.5001, 1, 1024, design="stratified", rng=14)


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"f": 3}, TypeError, "f=3 is not a function"),
        ({"f": lambda u: u}, ValueError, r"shape \(100, 2\)"),
        ({"f": lambda u: u.mean()}, ValueError, "single number"),
        ({"f": lambda u: first(u) * np.nan}, ValueError, "NaN"),
        ({"dim": 0}, ValueError, "dim=0"),
        ({"n": 2, "design": "antithetic"}, ValueError, "4 or more"),
        ({"n": 10, "design": "sobol"}, ValueError, "n=32 or more"),
        ({"dim": 30_000, "design": "sobol"}, ValueError, "stratified"),
        ({"n": 1e14, "design": "stratified"}, ValueError, "memory"),
        ({"n": 1e14, "controls": first, "means": 0.5}, ValueError, "memory"),
        ({"design": "latin"}, ValueError, "'stratified'"),
        ({"replicates": 1}, ValueError, "replicates=1"),
        ({"confidence": 95}, ValueError, "use 0.95"),
        ({"controls": first}, TypeError, "means=None"),
        ({"means": 0.5}, TypeError, "controls=None"),
        ({"controls": first, "means": [0.5, 0.5]}, ValueError, "length 2"),
    ],
)
def test_bad_input_is_explained(change, error, words):
    with pytest.raises(error, match=words):
        expectation(**{"f": exp, "dim": 2, "n": 100} | change)


def test_the_blade_takes_only_rows_of_eight_uniforms():
    assert turbine.from_uniforms([[0.5] * 8]) == pytest.approx(
        turbine.metal_temperature(*np.mean(list(turbine.RANGES.values()), axis=1))
    )
    for u, words in [([0.5] * 8, "shape"), ([[0.5] * 7], "shape"), ([[1.5] * 8], "0 to 1")]:
        with pytest.raises(ValueError, match=words):
            turbine.from_uniforms(u)


@pytest.mark.parametrize("design", ["stratified", "sobol"])
def test_a_long_tail_that_skews_the_replicates_warns(design):
    def study(rng):
        return expectation(
            lambda u: stats.lognorm.ppf(u[:, 0], 1), 1, 4096, design=design, rng=rng
        )

    with pytest.warns(
        ReliabilityWarning, match=r"^([2-9]|[1-4]\d) of the 50 studies.*replicates"
    ):
        coverage(study, np.exp(0.5), trials=50, rng=0)
