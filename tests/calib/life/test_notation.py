import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calib.life import Exponential, Gamma, Lognormal, Normal, Weibull, parse_law
from qcore import InputError


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("weibull:shape=2,scale=20000", Weibull(2, 20000)),
        (" Weibull : scale = 2 y ; Shape = 1,5 ", Weibull(1.5, 17532)),
        ("exponential:mean=1e12", Exponential(1e12)),
        ("lognormal:median=6mo,sigma=0.6,", Lognormal(4383, 0.6)),
        ("gamma:shape=3 scale=2 weeks", Gamma(3, 336)),
        ("normal:mean=-1d,sd=3d", Normal(-24, 72)),
    ],
)
def test_spellings(text, law):
    assert parse_law(text) == law


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a law"),
        ("wiebull:shape=2,scale=1", "not a law"),
        ("weibull", "needs its shape and scale"),
        ("weibull:2,100", "does not take"),
        ("weibull:shape=2,mean=100", "does not take"),
        ("weibull:shape=2,shape=3,scale=1", "twice"),
        ("weibull:shape=-2,scale=100", "shape must be above 0"),
        ("weibull:shape=2,scale=-100", "scale must be above 0"),
        ("weibull:shape=2y,scale=100", "shape.*not a number"),
        ("weibull:shape=2,scale=20,000", "could be"),
        ("weibull:shape=nan,scale=1", "not a number"),
        ("weibull:shape=2,scale=--1", "scale"),
        ("exponential:mean=", "not a duration"),
        ("exponential:mean=1e308y", "endless"),
        ("exponential:" + " " * 10**6, "at most"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        parse_law(text)


@given(st.floats(0.01, 20), st.floats(1e-90, 1e90))
def test_a_law_reads_back_exactly(shape, scale):
    for law in (Weibull(shape, scale), Lognormal(scale, shape), Exponential(scale), Normal(-scale / 2, scale)):
        assert parse_law(str(law)) == law


@given(st.sampled_from(["weibull:shape=", "normal:sd=1,mean=", ""]), st.text("0123456789.,;:=-+e yscale²٣\n\0"))
def test_any_text_gives_a_law_or_our_error(opening, rest):
    with contextlib.suppress(InputError):
        assert parse_law(opening + rest).mean_life > 0
