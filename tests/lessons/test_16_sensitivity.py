"""The claims, explorers and exercises of lesson 16."""

import re
from functools import cache

import numpy as np
import pytest
from helpers import assert_hint, cells, defined, solution, worked_solutions
from scipy import stats

from mclearn import explore
from mclearn.exercises import check
from mclearn.explore._lessons.sensitivity import _event_indices
from mclearn.models import turbine

# Ishigami's function has three parts: X₁ alone, X₂ alone, and X₁ with X₃.
V1, V2, V13 = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 7**2 / 8, 0.1**2 * np.pi**8 * 8 / 225
ISHIGAMI = np.array([[V1, V1 + V13], [V2, V2], [0, V13]]) / (V1 + V2 + V13)


@cache
def lesson(name):
    path, _ = worked_solutions()["row_index"]
    return defined(name, "", [cell.source for cell in cells(path, "code")])


def by_quadrature(model, d, nodes):
    """The first-order and total indices of a smooth model, straight from their definitions."""
    x, w = np.polynomial.legendre.leggauss(nodes)
    places = np.indices([nodes] * d).reshape(d, -1)
    y = model((x[places] + 1) / 2).reshape([nodes] * d)
    weights = np.prod(w[places] / 2, axis=0).reshape(y.shape)
    y = y - np.sum(weights * y)

    def explained(unknown):
        mass = weights.sum(axis=unknown)
        return np.sum((weights * y).sum(axis=unknown) ** 2 / mass) / np.sum(weights * y**2)

    first = [explained(tuple(k for k in range(d) if k != j)) for j in range(d)]
    return np.array(first), np.array([1 - explained(j) for j in range(d)])


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("row_index", "axis=1", "axis=0", "columns' input"),
        ("row_index", " / np.var(table)", "", "Divide it"),
        ("row_index", "np.var(row_means)", "table.var(axis=1).mean()", "left within"),
        ("row_index", "np.var", "np.std", "ratio of variances"),
        ("row_index", ") / np.var(table)", ", ddof=1) / table.var(ddof=1)", "leave out"),
        ("row_total", "axis=0", "axis=1", "columns' input"),
        ("row_total", "var(axis=0).mean()", "mean(axis=0).var()", "other input explains"),
        ("row_total", "var(axis=0).mean()", "mean(axis=1).var()", "first-order index"),
        ("row_total", ".mean()", ".sum()", "added them up"),
        ("row_total", "axis=0", "axis=0, ddof=1", "leave out"),
        ("both_indices", "(y_a, y_b, y_c)", "(y_b, y_a, y_c)", "changed places"),
        ("both_indices", "first = 1 - ", "first = ", "Subtract it"),
        ("both_indices", "total = ", "total = 1 - ", "Do not subtract"),
        ("both_indices", "first, total", "total, first", "first-order index first"),
        ("total_with_error", "a.copy()", "a", "are the same"),
        ("total_with_error", "(y_a - y_c)", "(y_b - y_c)", "C with B"),
        ("total_with_error", "/ bottom.mean()", "/ y_a.var()", "twice the index"),
        ("total_with_error", "(d, n)", "(n, d)", "row for each input"),
        ("total_with_error", "(replicates)", "(replicates) / 200**0.5", "no further division"),
        ("total_with_error", "np.std", "np.var", "far too small"),
        ("total_with_error", "size=n", "size=n, replace=False", "with replacement"),
        ("total_with_error", "size=n", "size=200", "same `n` positions"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_another_estimate_of_the_variance_passes():
    def total_with_error(model, d, j, n, rng):
        a = rng.random((d, n))
        y = model(a)
        a[j] = rng.random(n)
        z = model(a)
        draws = (rng.choice(n, n) for _ in range(200))
        replicates = [np.mean((y[k] - z[k]) ** 2) / 2 / y[k].var() for k in draws]
        return np.mean((y - z) ** 2) / 2 / y.var(), np.std(replicates)

    assert check(total_with_error)


def test_the_bus_and_the_coins():
    index, bus = solution("row_index"), np.array([[20, 24], [22, 38]])
    assert (index(bus), index(bus.T), index(np.eye(2))) == pytest.approx((0.32, 0.5, 0))
    total = solution("row_total")
    assert (total(bus), total(bus.T), total(np.eye(2))) == pytest.approx((0.5, 0.68, 1))
    # Every pair of cases, once: pick and freeze is then exact.
    weather_a, traffic_a, weather_b, traffic_b = np.indices([2] * 4).reshape(4, -1)
    for table, exact in [(bus, (0.32, 0.5)), (bus.T, (0.5, 0.68)), (np.eye(2), (0, 1))]:
        runs = table[[weather_a, weather_b, weather_b], [traffic_a, traffic_b, traffic_a]]
        assert lesson("indices")(*runs) == pytest.approx(exact)


def test_ishigamis_table_is_exact_and_scipy_agrees():
    assert ISHIGAMI.round(3).tolist() == [[0.314, 0.558], [0.442, 0.442], [0, 0.244]]
    model = lesson("ishigami")
    assert np.transpose(by_quadrature(model, 3, 24)) == pytest.approx(ISHIGAMI, abs=1e-6)
    found = stats.sobol_indices(func=model, n=2**14, dists=[stats.uniform()] * 3, rng=0)
    assert np.c_[found.first_order, found.total_order] == pytest.approx(ISHIGAMI, abs=0.01)


@pytest.mark.parametrize("j", range(3))
def test_the_error_bars_cover_ishigamis_indices(j):
    rng, trials = np.random.default_rng(j), 80
    scores = []
    for _ in range(trials):
        runs = lesson("triples")(lesson("ishigami"), 3, j, 500, rng)
        se = lesson("index_errors")(*runs, rng)
        scores.append((lesson("indices")(*runs) - ISHIGAMI[j]) / se)
    covered = np.mean(np.abs(scores) < 1.96, axis=0)
    assert covered.min() > 0.95 - 4 * np.sqrt(0.95 * 0.05 / trials)
    assert np.std(scores, axis=0) == pytest.approx(1, abs=4 / np.sqrt(2 * trials))


def test_one_at_a_time_never_overheats_a_blade():
    u = 0.5 + np.vstack([np.eye(8), -np.eye(8)]) / 2
    assert turbine.from_uniforms(u).max() < 1700


def test_first_order_effects_explain_the_temperature_and_the_slices_find_them():
    first, _ = by_quadrature(lesson("blade"), 8, 4)
    assert first.sum().round(2) == 0.99 and np.sum(first < 0.01) == 3
    explorer = explore.slice_means(rng=0)
    explorer.controls["count"].value = 20
    for name, exact in zip(turbine.RANGES, first, strict=True):
        explorer.controls["name"].value = name
        share = float(re.search(r"([\d.]+)%", explorer.summary)[1]) / 100
        # Four standard errors of an R², then the slices' width and the printed rounding.
        se = 2 * np.sqrt(exact / 100_000) * (1 - exact)
        assert share == pytest.approx(exact, abs=4 * se + exact / 20**2 + 0.001)


def test_first_order_effects_explain_27_percent_of_a_failure():
    """The temperature is linear in the gas's, so that input is integrated exactly."""
    u, p = stats.qmc.Sobol(8, rng=0).random(2**13), turbine.true_probability(1700)
    x, w = np.polynomial.legendre.leggauss(16)

    def chance(j, value):
        v = u.copy()
        v[:, j] = value
        if j == 1:
            return np.mean(turbine.from_uniforms(v) > 1700)
        cold, hot = (turbine.from_uniforms(np.where(np.arange(8) == 1, g, v)) for g in (0, 1))
        return np.clip((hot - 1700) / (hot - cold), 0, 1).mean()

    means = np.array([[chance(j, value) for value in (x + 1) / 2] for j in range(8)])
    assert np.sum((means - p) ** 2 @ w / 2) / (p * (1 - p)) == pytest.approx(0.2746, abs=0.003)


def test_the_explorers_indices_and_errors_are_the_lessons():
    rng = np.random.default_rng(0)
    runs = lesson("triples")(lesson("overheats"), 8, 3, 20_000, rng)
    a, b, c = (y > 0 for y in runs)
    value, se = _event_indices(a, b, c[None])[:, :, 0].T
    assert value == pytest.approx(lesson("indices")(*runs))
    assert se == pytest.approx(lesson("index_errors")(*runs, rng), rel=4 / np.sqrt(2 * 200))


def test_only_the_drones_load_can_be_ignored():
    first, total = by_quadrature(lesson("drone"), 4, 14)
    assert first[[1, 3]].round(2).tolist() == [0.03, 0.03]
    assert total[[1, 3]].round(2).tolist() == [0.26, 0.03]
    for j in range(4):
        rng = np.random.default_rng(j)
        index, se = solution("total_with_error")(lesson("drone"), 4, j, 10_000, rng)
        assert abs(index - total[j]) < 4 * se
