"""Explorers for lesson 11, comparing two designs."""

import numpy as np
from scipy import stats

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, THEORY, TRUTH_LINE
from mclearn.models import turbine

_NEW_COATING = 0.9  # coating B's conductivity, as a share of A's
_BY_INFLUENCE = ("t_gas", "h_cool", "h_gas", "l_coat", "t_cool", "k_coat", "l_metal", "k_metal")


def _temperatures(u: Floats, factor: float) -> Floats:
    inputs = {
        name: low + (high - low) * column
        for (name, (low, high)), column in zip(turbine.RANGES.items(), u.T, strict=True)
    }
    inputs["k_coat"] = factor * inputs["k_coat"]
    return turbine.metal_temperature(**inputs)


def shared_inputs(*, rng: Seed = None) -> Explorer:
    """How much does each shared input reduce the error of a difference?"""
    n, ways = 1000, ["the same, u", "mirrored, 1 − u"]
    order = [list(turbine.RANGES).index(name) for name in _BY_INFLUENCE]
    picture = Picture(
        "",
        alt="On the left, the temperatures of the two coatings lie along a rising line. On the "
        "right, their differences are much less spread out than those of independent runs.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel="Coating A (K)", ylabel="Coating B (K)", xlim=(900, 2000), ylim=(900, 2000))
    right.set(xlabel="A − B in one pair (K)", ylabel="Pairs", xlim=(-900, 900))
    edges = np.linspace(-900, 900, 46)

    def sample(rng: np.random.Generator) -> tuple[Floats, dict[tuple[int, str], Floats]]:
        u, own = rng.random((2, n, len(order)))
        found = {}
        for way, common in zip(ways, (u, 1 - u), strict=True):
            for count in range(len(order) + 1):
                shared = np.isin(np.arange(len(order)), order[:count])
                found[count, way] = _temperatures(np.where(shared, common, own), _NEW_COATING)
        return _temperatures(u, 1.0), found

    def draw(found: tuple[Floats, dict[tuple[int, str], Floats]], count: int, way: str) -> str:
        a, b, apart = found[0], found[1][count, way], found[1][0, way]
        picture.title = (
            "Shared inputs make the differences less spread out"
            if way == ways[0]
            else "Mirrored inputs make the differences more spread out"
        )
        left.plot(a, b, ".", color=ESTIMATE, markersize=2)
        grey, blue = (np.histogram(a - other, edges)[0] for other in (apart, b))
        marks.bars(right, edges, grey, color=BACKDROP, label="none shared")
        marks.bars(right, edges, blue, label="your choice")
        right.set_ylim(0, next(top for top in (100, 300, 1050) if top > blue.max()))
        return (
            f"{count} shared: correlation {np.corrcoef(a, b)[0, 1]:.4f}; "
            f"se {stats.sem(a - b):.2f} K, against {stats.sem(a - apart):.2f} K with none"
        )

    controls = {
        "count": slider("Inputs shared", range(len(order) + 1), 3),
        "way": choice("B's numbers", ways),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def small_denominator(*, rng: Seed = None) -> Explorer:
    """How far from zero must a denominator be for the delta method to work?"""
    distances, z = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7, 10], stats.norm.ppf(0.975)
    picture = Picture(
        "",
        alt="With a denominator near zero, the estimates of a ratio form two humps, one of them "
        "negative, which look nothing like the bell that the delta method expects.",
        xlabel="Estimated ratio ÷ true ratio",
        ylabel="Density",
        xlim=(-3, 4),
    )
    edges = np.linspace(-3, 4, 141)

    def draw(errors: Floats, distance: float) -> str:
        # The numerator is exact, and the denominator has mean 1 and a known standard error.
        se = 1 / distance
        ratios = 1 / (1 + se * errors)
        covered = np.abs(ratios - 1) <= z * se * ratios**2
        picture.title = (
            "With a denominator near zero, a ratio is far from normal"
            if distance < 5
            else "With a denominator far from zero, a ratio is nearly normal"
        )
        ax, bell = picture.ax, stats.norm.pdf(edges, 1, se)
        marks.density(ax, ratios, edges, label=f"{len(errors):,} studies")
        ax.plot(edges, bell, color=THEORY, label="the delta method's bell")
        ax.axvline(1, label="truth", **TRUTH_LINE)
        ax.set_ylim(0, 1.8 if 0.5 <= distance <= 3 else 4.5)
        return (
            f"{distance:g} se from zero: {np.mean(ratios < 0):.0%} have the wrong sign; "
            f"the intervals cover {covered.mean():.0%}"
        )

    controls = {"distance": slider("Distance (se)", distances, 0.75)}
    return Explorer(
        picture, draw, controls, sample=lambda rng: rng.normal(size=20_000), rng=rng
    )


def best_of_many(*, rng: Seed = None) -> Explorer:
    """How much better than it is does the best of several designs look?"""
    counts, gaps, trials = [1, 2, 3, 5, 10, 20, 50], [0, 10, 20, 50, 100], 5000
    se = turbine.SD / np.sqrt(100)
    picture = Picture(
        "The study that picks the winner is biased; a fresh one is not",
        alt="Two histograms of errors. That of a fresh study is centred on zero. That of the "
        "study which picked the winner lies to its left.",
        xlabel="The winner's estimate − its true mean (K)",
        ylabel="Density",
        xlim=(-90, 70),
        ylim=(0, 0.06),
    )
    edges = np.linspace(-90, 70, 54)

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats]:
        # A mean of 100 runs is very nearly normal, so its error is drawn directly.
        return rng.normal(0, se, (trials, counts[-1])), rng.normal(0, se, trials)

    def draw(found: tuple[Floats, Floats], count: int, gap: int) -> str:
        errors, fresh = found
        winners = np.argmin(gap * np.arange(count) + errors[:, :count], axis=1)
        chosen = errors[np.arange(trials), winners]
        marks.density(picture.ax, fresh, edges, color=BACKDROP, label="a fresh study")
        marks.density(picture.ax, chosen, edges, label="the study that picked it")
        picture.ax.axvline(0, label="no error", **TRUTH_LINE)
        covered = np.abs(chosen) <= stats.norm.ppf(0.975) * se
        return (
            f"Best of {count}: bias {chosen.mean():.1f} K, coverage {covered.mean():.0%}; "
            f"fresh study: bias {fresh.mean():.1f} K"
        )

    controls = {"count": slider("Designs", counts, 10), "gap": slider("True gap (K)", gaps, 0)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
