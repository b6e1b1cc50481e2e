"""Explorers for lesson 12b, events in time."""

import numpy as np

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit.explorer import Explorer, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import ESTIMATE, INTERVAL, MISS, TRUTH, TRUTH_LINE

RATE, VISIT = 0.2, 12  # patients a minute, and the mean minutes with a doctor
DAY = 600  # minutes


def _starts(arrivals: Floats, visits: Floats, doctors: int) -> Floats:
    """When each visit starts, with one row a day. A patient takes the first doctor to be free."""
    days = np.arange(len(arrivals))
    free_at, starts = np.zeros((len(days), doctors)), np.empty(arrivals.shape)
    for i in range(arrivals.shape[1]):
        first = free_at.argmin(axis=1)
        starts[:, i] = np.maximum(arrivals[:, i], free_at[days, first])
        free_at[days, first] = starts[:, i] + visits[:, i]
    return starts


def _rate(minutes: Floats, swing: int) -> Floats:
    """Highest at midday, when it is `swing` per cent above its mean."""
    return RATE * (1 - swing / 100 * np.cos(2 * np.pi * minutes / DAY))


def event_steps(*, rng: Seed = None) -> Explorer:
    """Which event comes next, and what does it add to the list?"""
    names, doctors, end = "ABCDEFGH", 3, 60
    rows = np.arange(len(names))
    picture = Picture(
        "The clock jumps to the earliest event on the list",
        alt="One row for each of eight patients, and a vertical line for the clock. To its left, "
        "bars show the waits and visits so far. To its right, marks show the events on the list.",
        xlabel="Time (min)",
        ylabel="Patient",
        xlim=(0, end),
        ylim=(len(names) - 0.4, -0.6),
        yticks=rows,
        yticklabels=list(names),
    )

    def sample(rng: np.random.Generator) -> Floats:
        """An hour that fits the axes, has a queue, and has no two events too close to tell."""
        while True:
            arrivals = np.cumsum(rng.exponential(1 / RATE, (2000, len(names))), axis=1)
            visits = rng.exponential(VISIT, arrivals.shape)
            starts = _starts(arrivals, visits, doctors)
            ends = starts + visits
            times = np.sort(np.hstack([arrivals, ends]))
            clear = (times[:, -1] < end - 1) & (np.diff(times, prepend=0).min(axis=1) > 0.5)
            clear &= np.sum(starts - arrivals > 2, axis=1) >= 2
            if clear.any():
                return np.array([arrivals, starts, ends])[:, clear.argmax()]

    def draw(hour: Floats, event: int) -> str:
        ax, (arrivals, starts, ends) = picture.ax, hour
        times = np.concatenate([arrivals, ends])
        latest = np.argsort(times)[event - 1]
        now = times[latest]
        came, began, left = (moments <= now for moments in hour)
        for shown, since, until, style in [
            (came, arrivals, starts, {"color": MISS, "lw": 3, "label": "waiting"}),
            (began, starts, ends, {"color": INTERVAL, "lw": 8, "label": "with a doctor"}),
        ]:
            x = np.column_stack([since, np.minimum(until, now), np.full(len(rows), np.nan)])
            ax.plot(x[shown].ravel(), np.repeat(rows[shown], 3), solid_capstyle="butt", **style)
        ax.axvline(now, label="clock", **TRUTH_LINE)
        busy = began & ~left
        ax.plot(arrivals[~came], rows[~came], ">", color=TRUTH, label="will arrive")
        ax.plot(ends[busy], rows[busy], "s", color=ESTIMATE, label="will leave")
        leaves, patient = divmod(latest, len(names))
        return (
            f"Minute {now:.1f}: {names[patient]} {'leaves' if leaves else 'arrives'}. "
            f"Free doctors: {doctors - busy.sum()}. In the queue: {np.sum(came & ~began)}"
        )

    controls = {"event": slider("Event", range(1, 2 * len(names) + 1), 7)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def rush_hour(*, rng: Seed = None) -> Explorer:
    """What does a midday rush do to the waits, when the day's mean rate stays the same?"""
    days, swings, staffs = 1000, [0, 25, 50, 75, 100], [3, 4, 5]
    edges = np.linspace(0, DAY, 21)
    picture = Picture(
        "",
        alt="Left: the arrival rate through a day, against the rate at which the doctors can work. "
        "Right: the mean wait, by time of arrival. It is longest well after the midday peak.",
        panels=2,
        xlim=(0, DAY / 60),
    )
    left, right = picture.axes
    left.set(xlabel="Hours since opening", ylabel="Patients an hour", ylim=(0, 27))
    right.set(xlabel="Hour of arrival", ylabel="Mean wait (min)", ylim=(0, 125))

    def sample(rng: np.random.Generator) -> dict[tuple[int, int], Floats]:
        # A day has 240 candidates on average, and practically never more than 340.
        times = np.cumsum(rng.exponential(1 / (2 * RATE), (days, 340)), axis=1)
        visits, u = rng.exponential(VISIT, times.shape), rng.random(times.shape)
        waits = {}
        for swing in swings:
            kept = (times < DAY) & (u < _rate(times, swing) / (2 * RATE))
            period = np.digitize(times[kept], edges) - 1
            for doctors in staffs:
                # A candidate who is not kept takes no time, and so delays nobody.
                wait = (_starts(times, visits * kept, doctors) - times)[kept]
                waits[swing, doctors] = np.bincount(period, wait) / np.bincount(period)
        return waits

    def draw(waits: dict[tuple[int, int], Floats], swing: int, doctors: int) -> str:
        minutes, hours = np.linspace(0, DAY, 101), (edges[:-1] + edges[1:]) / 120
        wait = waits[swing, doctors]
        picture.title = (
            "The longest waits come after the peak of the arrivals"
            if swing
            else "At a steady rate, the waits rise from zero and level off"
        )
        left.plot(minutes / 60, 60 * _rate(minutes, swing), color=ESTIMATE, label="arrivals")
        left.axhline(60 * doctors / VISIT, label="what the doctors can handle", **TRUTH_LINE)
        right.plot(hours, wait, color=MISS, label="wait")
        return f"Over {days:,} days, the mean wait reaches {wait.max():.0f} min at its worst"

    controls = {
        "swing": slider("Swing (%)", swings, 50),
        "doctors": slider("Doctors", staffs, 3),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
