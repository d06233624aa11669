"""The public interface is kept for good. Lines may be added to surface.txt; none may be changed or removed.

After adding to the interface, run: python -m tests.test_surface
"""

import dataclasses
import importlib
import inspect
import pkgutil
from pathlib import Path

import click

from ui import catalogue
from ui.app.navigation import pages
from ui.cli.reference import commands

PINNED = Path(__file__).with_name("surface.txt")


def public_modules():
    for root in ("qcore", "spc", "calib"):
        yield root
        yield from (
            found.name for found in pkgutil.iter_modules([str(PINNED.parent.parent / root)], f"{root}.") if found.ispkg
        )
    yield "ui.notebook"


def parameter_lines(name, function):
    """A line to each parameter, so that an optional one can be added without changing any."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        if parameter.name != "self":
            yield f"{name}({parameter.name}{'' if parameter.default is parameter.empty else '='}) {place}"


def python_lines():
    for module in map(importlib.import_module, public_modules()):
        for name in getattr(module, "__all__", ()):
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if dataclasses.is_dataclass(item):
                fields = (field.name for field in dataclasses.fields(item) if not field.metadata.get("detail"))
                yield from (f"{path}.{field}" for field in fields)
            is_result = dataclasses.is_dataclass(item) and hasattr(item, "to_dict")
            if inspect.isfunction(item) or (inspect.isclass(item) and "__init__" in vars(item) and not is_result):
                yield from parameter_lines(path, item)
            for member, value in vars(item).items() if inspect.isclass(item) else ():
                if not member.startswith("_") and isinstance(value, property | classmethod):
                    yield f"{path}.{member}"
                elif not member.startswith("_") and inspect.isfunction(value):
                    yield f"{path}.{member}"
                    yield from parameter_lines(f"{path}.{member}", value)


def command_lines():
    for path, command in commands():
        yield path
        for parameter in command.params:
            for spelled in (*parameter.opts, *parameter.secondary_opts):
                yield f"{path} {spelled}"
                if isinstance(parameter.type, click.Choice):
                    yield from (f"{path} {spelled}={choice}" for choice in parameter.type.choices)


def key_paths(content, path):
    if isinstance(content, dict):
        for key, value in content.items():
            yield f"{path}.{key}"
            yield from key_paths(value, f"{path}.{key}")
    elif isinstance(content, list) and content:
        yield from key_paths(content[0], f"{path}[]")


def json_lines():
    for kind in catalogue.kinds():
        yield from key_paths(catalogue.load(kind).run_example().result.to_dict(), f"json {kind} ")


def surface():
    return {*python_lines(), *command_lines(), *json_lines(), *(f"route /{url}" for url in pages())}


def test_the_public_interface_is_as_pinned():
    pinned, current = set(PINNED.read_text("utf-8").splitlines()), surface()
    assert sorted(pinned - current) == [], "These were released and must keep working."
    assert sorted(current - pinned) == [], "These are new. Pin them with: python -m tests.test_surface"


if __name__ == "__main__":
    kept = set(PINNED.read_text("utf-8").splitlines()) if PINNED.exists() else set()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(kept | surface())), encoding="utf-8", newline="\n")
