"""An analysis's options: one validated model that flags and form fields both fill."""

import datetime
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Self, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from qcore import InputError, parse_duration
from qcore.durations import spell_duration
from qcore.numerals import parse_number
from qcore.words import listed, quoted

REQUIRED: Any = ...
MORE = "More options"


@dataclass(frozen=True)
class Kind:
    """How a value is entered. `many` values are typed as one list, and `repeated` ones take a flag each."""

    name: str
    many: bool = False
    repeated: bool = False
    holds: str = ""  # for a column: number, text, date or any


def _typed(parse: Callable[[str], Any]) -> BeforeValidator:
    return BeforeValidator(lambda value: parse(value) if isinstance(value, str) else value)


def _count(text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text.strip()):
        raise InputError(f"{quoted(text)} may have a thousands mark. Write a whole number in plain digits.")
    return parse_number(text)


def _fraction(text: str) -> float:
    return _percent(text) / 100 if text.strip().endswith("%") else parse_number(text)


def _percent(text: str) -> float:
    return parse_number(text.strip().removesuffix("%"))


def parse_list(text: str) -> list[str]:
    """'1,2,5' and '1 2 5' are three items; '0,65; 1,5' is two, with decimal commas."""
    if re.search(r"(^|,)\d+,0\d", text) and not re.search(r"[;\s]", text.strip()):
        raise InputError(f"{quoted(text)} could be one number or a list. Use a decimal point, and no thousands mark.")
    separator = next((mark for mark in (r"[;\t\n]", r",\s") if re.search(mark, text)), None)
    if separator is None:
        separator = r"\s+(?=[-+−.\d])" if re.search(r"\s[-+−.\d]", text.strip()) else ","
    return [item.strip() for item in re.split(separator, text) if item.strip()]


def doubt_about(option: "Option", entry: Any) -> str | None:
    """'0,65' in a list is two values, though it may have been meant as one."""
    is_doubtful = option.kind.many and option.kind.name not in ("count", "readings") and isinstance(entry, str)
    if is_doubtful and re.fullmatch(r"\s*\d+,\d+%?\s*", entry):
        return f"`{option.name}` was read as two values, {listed(parse_list(entry))}. For one, use a decimal point."
    return None


def parse_readings(text: str) -> list[float]:
    """Measurements apart by spaces, semicolons or lines. A comma inside one is always its decimal mark."""
    return [parse_number(item, decimal_comma=True) for item in re.split(r",?[\s;]+", text.strip()) if item]


Number = Annotated[float, _typed(parse_number), Kind("number")]
Count = Annotated[int, _typed(_count), Kind("count")]
Fraction = Annotated[float, _typed(_fraction), Kind("fraction")]  # 0.05, or 5%
Percent = Annotated[float, _typed(_percent), Kind("percent")]  # 5 and 5% both stay 5
Duration = Annotated[float, _typed(parse_duration), Kind("duration")]  # in hours
Numbers = Annotated[tuple[Number, ...], _typed(parse_list), Kind("number", many=True)]
Counts = Annotated[tuple[Count, ...], _typed(parse_list), Kind("count", many=True)]
Percents = Annotated[tuple[Percent, ...], _typed(parse_list), Kind("percent", many=True)]
Durations = Annotated[tuple[Duration, ...], _typed(parse_list), Kind("duration", many=True)]
Readings = Annotated[tuple[float, ...], _typed(parse_readings), Kind("readings", many=True)]
Texts = Annotated[tuple[str, ...], _typed(lambda text: text.strip().splitlines()), Kind("text", repeated=True)]
Lines = Annotated[str, Kind("lines")]  # a text area in the app, a file on the command line
LawText = Annotated[str, Kind("law")]
NumberColumn = Annotated[str, Kind("column", holds="number")]
TextColumn = Annotated[str, Kind("column", holds="text")]
DateColumn = Annotated[str, Kind("column", holds="date")]
AnyColumn = Annotated[str, Kind("column", holds="any")]
NumberColumns = Annotated[tuple[str, ...], Kind("column", repeated=True, holds="number")]
AnyColumns = Annotated[tuple[str, ...], Kind("column", repeated=True, holds="any")]

_PLAIN_KINDS = {str: Kind("text"), bool: Kind("switch"), datetime.date: Kind("date")}

Condition = Mapping[str, Collection[Any]] | Callable[[Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Prompt:
    """How an option is put to the user; see `option`."""

    label: str
    hint: str
    section: str = ""
    when: Condition | None = None
    guess: tuple[str, ...] = ()
    labels: Mapping[Any, str] = field(default_factory=dict)
    menu: Callable[[Any, Mapping[str, Any]], Sequence[str]] | None = None
    placeholder: str = ""
    argument: bool = False
    by_position: bool = False

    def __call__(self, schema: dict[str, Any]) -> None:
        schema.update(title=self.label, description=self.hint)


def option(label: str, hint: str, default: Any = REQUIRED, **prompt: Any) -> Any:
    """Declare an option. Its flag is its name; `label` heads its form field; `hint` is its help in both.

    section      a heading in the form; `MORE`, and any other that starts with "More", is folded away
    when         show the field only when others have these values, {"kind": ("ewma",)}, or when a function
                 of all the form's entries says so; a hidden field keeps its default
    guess        column names that the form picks by itself
    labels       words for the choices of a Literal
    menu         from the table and the form's entries, the choices of a text option; fewer than two hide it
    placeholder  what an empty field means, such as "same as verification"
    argument     positional on the command line
    by_position  it counts rows or points from the first, so a report must not cut the data to its period
    """
    return Field(default, json_schema_extra=Prompt(label, hint, **prompt))


@dataclass(frozen=True)
class Option:
    """One option of a model, as the command line and the form need it."""

    name: str
    kind: Kind
    prompt: Prompt
    default: Any
    required: bool
    choices: tuple[Any, ...]

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def applies(self, entries: Mapping[str, Any]) -> bool:
        when = self.prompt.when
        if callable(when):
            return bool(when(entries))
        return all(entries.get(name) in values for name, values in (when or {}).items())


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def read(cls, entries: Mapping[str, Any]) -> Self:
        """Options from typed text or stored values. A blank entry takes the default."""
        try:
            return cls.model_validate({name: entry for name, entry in entries.items() if not is_blank(entry)})
        except ValidationError as error:
            raise InputError(_explain(error)) from None


def is_blank(entry: Any) -> bool:
    if isinstance(entry, str):
        return not entry.strip()
    return entry is None or (isinstance(entry, list | tuple) and not entry)


def spell(option: Option, value: Any) -> str:
    """A value as it would be typed."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, list | tuple):
        return (" " if option.kind.name == "readings" else ", ").join(spell(option, item) for item in value)
    if option.kind.name == "duration":
        return spell_duration(value)
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)


@cache
def options_of(model: type[Options]) -> dict[str, Option]:
    hints = get_type_hints(model, include_extras=True)
    found = {}
    for name, info in model.model_fields.items():
        prompt = info.json_schema_extra
        if not isinstance(prompt, Prompt):
            raise TypeError(f"Declare {model.__name__}.{name} with option().")
        kind, choices = _kind_of(hints[name])
        default = None if info.is_required() else info.default
        found[name] = Option(name, kind, prompt, default, info.is_required(), choices)
    return found


def _kind_of(hint: Any) -> tuple[Kind, tuple[Any, ...]]:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return _kind_of(arguments[0])
    if origin is Annotated:
        kinds = [mark for mark in arguments if isinstance(mark, Kind)]
        return (kinds[-1], ()) if kinds else _kind_of(arguments[0])
    if origin is Literal:
        return Kind("choice"), arguments
    if origin is tuple and get_origin(arguments[0]) is Literal:
        return Kind("choice", repeated=True), get_args(arguments[0])
    if hint in (int, float):
        raise TypeError("Use Number or Count, which read numbers as people type them.")
    return _PLAIN_KINDS.get(hint, Kind("json")), ()


def _explain(error: ValidationError) -> str:
    faults = error.errors()
    fault = next((fault for fault in faults if fault["type"] != "missing"), None)
    if fault is None:
        missing = [f"`{fault['loc'][-1]}`" for fault in faults]
        return f"Give {listed(missing)}."
    where = f"`{fault['loc'][0]}`: " if fault["loc"] else ""
    if fault["type"] == "value_error":
        return f"{where}{fault['ctx']['error']}"
    if fault["type"] == "int_from_float":
        return f"{where}{fault['input']:g} is not a whole number."
    return f"{where}{fault['msg']}; got {quoted(fault['input'])}."
