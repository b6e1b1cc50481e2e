"""Answers to try on hw11_events_and_levels.ipynb. template.py explains the names."""

AVERAGE = "np.sum(counts * lengths) / end"
FULL = "charging + len(queue) >= places"
START = "env = simpy.Environment()"
CHARGE = "yield env.timeout(rng.exponential(mean_charge))"
COARSE = "(z[0::2] + z[1::2]) / np.sqrt(2)"
LEVELS = "corrections(level, n, rng) for"
SUM = "sum(y.mean() for y in levels)"
SE = "np.sqrt(sum(y.var(ddof=1) / len(y) for y in levels))"
ONE_LEVEL = "levels[0].mean(), se"

MISTAKES = [
    ("station_summary", AVERAGE, "np.mean(counts)", "one vote"),
    ("station_summary", AVERAGE, "np.mean(counts[1:])", "one vote"),
    ("station_summary", "lengths) / end", "lengths) / now", "empty minutes"),
    ("station_summary", "lengths) / end", "lengths)", "whole time"),
    ("station_summary", "[*times, end]", "[0, *times]", "event before"),
    ("station_summary", "[*times, end]", "[*times, now]", "holds until `end`"),
    ("station_summary", " and events[0][0] < end", "", "after `end`"),
    ("station_summary", "return lost", "return len(arrivals) - lost", "those that stay"),
    ("station_summary", ">= places", "> places", "one car too many"),
    ("station_summary", FULL, "len(queue) >= places", "as well as"),
    ("station_summary", FULL, "charging >= chargers", "no free charger"),
    ("station_summary", "append(charging + len(queue))", "append(charging)", "the waiting"),
    ("station_summary", "now + charges[i]", "arrivals[i] + charges[i]", "starts only when"),
    ("station_summary", "queue.pop(0)", "queue.pop()", "waited longest"),
    ("cars_lost", "1 / rate", "rate", "mean gap"),
    ("cars_lost", "exponential(mean_", "exponential(1 / mean_", "not a rate"),
    ("cars_lost", CHARGE, CHARGE.removeprefix("yield "), "each timeout"),
    ("cars_lost", "yield plug", "pass", "`yield` the request"),
    ("cars_lost", ">= places", "> places", "one car too many"),
    ("cars_lost", ">= places", ">= places - 1", "count itself"),
    ("cars_lost", "return len(lost)", "return round(rate * end) - len(lost)", "cars that stay"),
    ("cars_lost", "return len(lost)", "return len(lost) / (rate * end + 0.5)", "whole number"),
    ("cars_lost", "    with till", "with till", "keep its charger"),
    ("cars_lost", "yield turn", "pass", "the one till"),
    ("cars_lost", START, f"{START}; rng = np.random.default_rng()", "same seed"),
    ("cars_lost", START, f"{START}; rng = np.random.default_rng(1)", "set no seed"),
    ("coupled_corrections", COARSE, "z[0::2]", "only one of each two"),
    ("coupled_corrections", " / np.sqrt(2)", "", "variance 2"),
    ("coupled_corrections", " / np.sqrt(2)", " / 2", "variance 1/2"),
    ("coupled_corrections", " / np.sqrt(2)", " * np.sqrt(2)", "different total pushes"),
    ("coupled_corrections", COARSE, "rng.standard_normal((steps // 2, n))", "independent"),
    ("coupled_corrections", "z[0::2] + z[1::2]", "sum(np.split(z, 2))", "neighbouring"),
    ("coupled_corrections", "(steps, n))", "(steps, n)) / steps**0.5", "scales them itself"),
    ("coupled_corrections", "(steps, n)", "(n, steps)", "`steps` rows"),
    ("coupled_corrections", "output(z) - output(coarse)", "output(coarse) - output(z)", "sign"),
    ("planned_study", "target**2", "target", "square of `target`"),
    (
        "planned_study",
        "    lam =",
        "    costs = np.ones(len(V))\n    lam =",
        "ignores the costs",
    ),
    ("planned_study", "y.var(ddof=1) for", "y.std(ddof=1) for", "needs variances"),
    ("planned_study", "np.sqrt(V / costs)", "V / costs", "root of V / C"),
    ("planned_study", ".astype(int)", "", "an integer"),
    ("planned_study", "V / costs)), 2", "V / costs)) - pilot, 2", "towards the plan"),
    ("planned_study", SUM, f"{SUM} / len(levels)", "Do not average"),
    ("planned_study", SUM, "np.concatenate(levels).mean()", "pools"),
    ("planned_study", SUM, "sum(y.mean() for y in trials)", "pilot alone"),
    (
        "planned_study",
        LEVELS,
        "np.r_[trials[level], corrections(level, n, rng)] for",
        "includes",
    ),
    ("planned_study", SE, "target", "pilot predicts"),
    ("planned_study", SE, "sum(stats.sem(y) for y in levels)", "not their errors"),
    ("planned_study", SE, "stats.sem(levels[0])", "level 0 alone"),
    ("planned_study", SE, f"{SE} ** 2", "square root"),
    ("planned_study", " / len(y)", "", "its own number"),
    ("planned_study", "runs * costs", "runs", "by its cost"),
    ("planned_study", "runs * costs", "(runs + pilot) * costs", "pilot out"),
    ("wear_report", "0.0025 * rough", "0.025 * rough", "leaves a bias"),
    ("wear_report", "0.0018", "0.005", "Lower the target"),
    ("wear_report", "se, finest,", "se, 4 * 2**finest,", "not its steps"),
    ("wear_report", "runs @ costs", "runs.sum()", "No plan"),
    ("wear_report", "runs @ costs", "4 * runs @ costs", "should buy"),
    ("wear_report", f"{SUM}, se", ONE_LEVEL, "too far to be chance"),
]

HARD_CODED = {
    "station_summary": (0, 0.42),
    "cars_lost": 1503,
    "coupled_corrections": [4.0] * 10_000,
    "planned_study": (22, 0.4, 19_600),
    "wear_report": (30, 0.02, 8, 2_000_000),
}

REPORTS = ["wear_report"]

ONLY_MARKING_SEES = [ONE_LEVEL]

OTHER_STYLE = """
import statistics

def station_summary(arrivals, charges, chargers, places, end):
    coming, leaving, waiting = list(zip(arrivals, charges)), [], []
    clock = area = lost = 0
    while clock < end:
        now = min([end, *leaving] + [t for t, _ in coming[:1]])
        area += (len(leaving) + len(waiting)) * (now - clock)
        clock = now
        if now in leaving:
            leaving.remove(now)
        elif now < end:
            _, charge = coming.pop(0)
            if len(leaving) + len(waiting) < places:
                waiting.append(charge)
            else:
                lost += 1
        if waiting and len(leaving) < chargers:
            leaving.append(now + waiting.pop(0))
    return [lost, area / end]

def cars_lost(rate, mean_charge, mean_pay, chargers, places, end, rng):
    env, tally = simpy.Environment(), {"inside": 0, "lost": 0}
    posts, till = simpy.Resource(env, chargers), simpy.Resource(env)

    def car(arrival, charge, pay):
        yield env.timeout(arrival)
        if tally["inside"] == places:
            tally["lost"] += 1
            return
        tally["inside"] += 1
        plug = posts.request()
        yield plug
        yield env.timeout(charge)
        turn = till.request()
        yield turn
        yield env.timeout(pay)
        till.release(turn)
        posts.release(plug)
        tally["inside"] -= 1

    for arrival in rng.uniform(0, end, rng.poisson(rate * end)):
        env.process(car(arrival, *rng.exponential([mean_charge, mean_pay])))
    env.run()
    return tally["lost"]

def coupled_corrections(output, steps, n, rng):
    # The coarse numbers come first, and each is split in two.
    coarse, split = np.random.default_rng(42).normal(size=(2, steps // 2, n))
    fine = np.stack([coarse + split, coarse - split], axis=1).reshape(steps, n) / 2**0.5
    return list(output(fine) - output(coarse))

def planned_study(corrections, costs, pilot, target, rng):
    own = np.random.default_rng(42)
    spreads = [np.std(corrections(level, pilot, own)) for level in range(len(costs))]
    total = sum(s * c**0.5 for s, c in zip(spreads, costs))
    estimate = variance = work = 0
    for level, (s, c) in enumerate(zip(spreads, costs)):
        n = max(2, int(total * s / c**0.5 / target**2) + 1)
        y = corrections(level, n, own)
        estimate += statistics.fmean(y)
        variance += stats.sem(y) ** 2
        work += n * c
    return estimate, variance**0.5, work

def wear_report():
    def corrections(level, n, rng):
        if level == 0:
            return wear(rng.normal(size=(4, n)))
        z = rng.normal(size=(2 * 2**level, 2, n))
        return wear(z.reshape(-1, n)) - wear(z.sum(axis=1) / 2**0.5)

    costs = [4] + [6 * 2**level for level in range(1, 9)]
    rough = wear(np.random.default_rng(7).normal(size=(256, 1000))).mean()
    estimate, se, work = planned_study(corrections, costs, 1000, rough / 500, None)
    return round(estimate, 3), round(se, 3), 8, work
"""

BY_PACKAGE = """
import mclearn

def planned_study(corrections, costs, pilot, target, rng):
    result = mclearn.multilevel(corrections, atol=target, max_level=len(costs) - 1, rng=rng)
    return result.value, result.se, result.cost
"""
