import math
import os
import re
import tracemalloc

import joblib
import numpy as np
import pytest
from scipy import stats

from mclearn import ReliabilityWarning, estimate_mean, simulate


def uniforms_to_pass_one(rng):
    total = count = 0
    while total <= 1:
        total, count = total + rng.random(), count + 1
    return count


def test_a_model_with_a_known_mean():
    result = estimate_mean(simulate(uniforms_to_pass_one, 20_000, rng=0))
    assert abs(result.value - math.e) < 4 * result.se


def test_the_streams_are_independent_and_a_longer_study_extends_a_shorter():
    y = simulate(lambda rng: (rng.random(), rng.random() < 0.5), 5000, rng=1)
    assert y.shape == (5000, 2) and stats.kstest(y[:, 0], "uniform").pvalue > 1e-4
    assert abs(np.corrcoef(y[1:, 0], y[:-1, 0])[0, 1]) < 4 / math.sqrt(5000)
    assert np.array_equal(simulate(lambda rng: rng.random(), 70, rng=1), y[:70, 0])


def test_workers_are_other_processes_and_change_nothing():
    scale = 3  # a closure, which plain pickle could not send

    def model(rng):
        return scale * rng.normal(), os.getpid()

    alone, shared = (simulate(model, 1001, workers=k, rng=2) for k in (1, 2))
    assert np.array_equal(alone[:, 0], shared[:, 0])
    assert os.getpid() not in shared[:, 1]


def test_the_same_call_runs_on_a_dask_cluster():
    from distributed import Client, LocalCluster, get_worker

    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        LocalCluster(host="127.0.0.1", **settings) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        y = simulate(lambda rng: (rng.random(), get_worker().name), 400, workers=-1, rng=3)
    assert np.array_equal(y[:, 0], simulate(lambda rng: rng.random(), 400, rng=3))


@pytest.mark.parametrize("workers", [1, 2])
def test_a_failing_run_can_be_repeated(workers):
    def model(rng):
        return 1 / int(rng.integers(300))

    with pytest.raises(RuntimeError, match=r"run \d+ failed with ZeroDivisionError") as failure:
        simulate(model, 5000, workers=workers, rng=0)
    with pytest.raises(ZeroDivisionError):
        eval(
            re.search(r"call (model\(.*\))", str(failure.value))[1], {"np": np, "model": model}
        )


def test_memory_holds_little_but_the_results():
    n = 40_000
    tracemalloc.start()
    simulate(lambda rng: rng.random(), n, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * 8 * n  # a list of floats would take 32 bytes a run


@pytest.mark.parametrize(
    ("model", "options", "error", "words"),
    [
        (lambda: 1, {}, TypeError, r"called as model\(rng\)"),
        (lambda n, rng: 1, {}, TypeError, r"takes \(n, rng\)"),
        (lambda rng: None, {}, TypeError, "returned None in run 0"),
        (lambda rng: {"a": 1}, {}, TypeError, "tuple of numbers"),
        (lambda rng: [1] * rng.integers(1, 3), {}, ValueError, "as many numbers"),
        (lambda rng: 1, {"workers": 0}, ValueError, "workers=0"),
    ],
)
def test_bad_input_is_refused(model, options, error, words):
    with pytest.raises(error, match=words):
        simulate(model, 50, rng=0, **options)


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda rng: np.random.default_rng(42).random(), "seed of its own"),
        (lambda rng: math.nan if rng.random() < 0.2 else 1.0, "NaN or infinity.*To repeat"),
    ],
)
def test_doubtful_runs_warn(model, words):
    with pytest.warns(ReliabilityWarning, match=words):
        simulate(model, 50, rng=0)
