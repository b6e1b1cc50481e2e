"""The explorers and exercises of lesson 07."""

import pytest
from helpers import assert_hint


@pytest.mark.parametrize(
    "mistake",
    [
        ("pair_se", "(y + mirrored) / 2", "np.r_[y, mirrored]", "Only the pairs"),
        ("pair_se", "len(pair_means)", "2 * len(y)", "number of pairs"),
        ("controlled_mean", "- b *", "+ b *", "subtracted"),
        ("controlled_mean", "c, ddof=1", "c", "ddof=1"),
        ("normal_tail", "weights * ", "", "Weight each hit"),
        ("normal_tail", "weights * (x > limit)", "weights[x > limit]", "hits alone"),
        ("normal_tail", "weights * (x > limit)", "(x > limit) / weights", "above 1"),
        ("stratified_uniforms", "rng.random(n)", "0.5", "even grid"),
        ("stratified_uniforms", "np.arange(n) + rng.random(n)", "n * rng.random(n)", "empty"),
        ("stratified_uniforms", "np.arange(n)", "np.arange(1, n + 1)", "outside"),
    ],
)
def test_lesson_07_mistakes_earn_their_hints(mistake):
    assert_hint(*mistake)
