from typing import Literal

import pytest

from qcore import InputError
from ui.options import Count, Duration, Fraction, Options, Percents, Readings, option, options_of, spell


class Sample(Options):
    verify: Duration = option("Verification takes", "")
    size: Count = option("Size", "")
    alpha: Fraction = option("Alpha", "", 0.0)
    at: Percents = option("At", "", ())
    readings: Readings | None = option("Readings", "", None)
    policy: Literal["renew", "keep-age"] = option("Policy", "", "renew")


def read(**entries):
    return Sample.read({"verify": "3w", "size": "5", **entries})


def test_typed_text_becomes_values_and_blanks_take_defaults():
    options = read(alpha="5%", at=" ", readings="7,25 7,300; 8", policy=None)
    assert options == Sample(verify=504, size=5, alpha=0.05, readings=(7.25, 7.3, 8))


@pytest.mark.parametrize("text", ["0.65,1.5", "0.65, 1.5", "0,65; 1,5", "0,65 1,5", "0.65% 1.5%"])
def test_lists_however_they_are_typed(text):
    assert read(at=text).at == (0.65, 1.5)


def test_options_survive_storing_and_respelling():
    options = read(alpha="0.1", at="1,2", readings="24,947")
    stored = options.model_dump(mode="json")
    assert Sample.read(stored) == options
    assert Sample.read({name: spell(item, stored[name]) for name, item in options_of(Sample).items()}) == options


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ({"verify": "", "size": None}, "Give `verify` and `size`."),
        ({"size": "2.5"}, "`size`: 2.5 is not a whole number."),
        ({"size": "2.000"}, "`size`: “2.000” may have a thousands mark. Write a whole number in plain digits."),
        ({"at": "0,05"}, "`at`: “0,05” could be one number or a list. Use a decimal point, and no thousands mark."),
        ({"alpha": "nan"}, "`alpha`: “nan” is not a number."),
        ({"at": "1,x"}, "`at`: “x” is not a number."),
    ],
)
def test_a_bad_entry_is_named(entries, message):
    with pytest.raises(InputError) as refusal:
        read(**entries)
    assert str(refusal.value) == message
