import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ui.files import safe_name
from ui.marks import thin


@given(st.integers(1, 5000), st.integers(0, 100))
def test_thinning_keeps_the_ends_and_the_extremes(length, seed):
    values = np.random.default_rng(seed).normal(size=length)
    kept = thin(values, most=100)
    assert {0, length - 1, values.argmin(), values.argmax()} <= set(kept)
    assert len(kept) <= 102
    assert kept.max() < length


def test_file_names_are_safe_on_every_system():
    assert [safe_name(text) for text in ("../Цех 4: a/b", "CON", "..")] == ["Цех-4-a-b", "CON-file", "untitled"]
