"""What every analysis owes to the faces, checked on its example."""

import json
import subprocess
import sys

import altair as alt
import pytest

from ui import catalogue
from ui.app.navigation import pages
from ui.options import spell
from ui.pictures import drawing


def example_arguments(kind, examples, folder):
    analysis = catalogue.load(kind)
    positional, flags = [], []
    arguments = {name: option.default for name, option in analysis.options.items() if option.prompt.argument}
    for name, entry in (arguments | dict(analysis.example.options)).items():
        option = analysis.options[name]
        if option.kind.name == "lines":
            (folder / name).write_text(entry, "utf-8")
            entry = str(folder / name)
        if option.prompt.argument:
            positional.append(entry)
        elif option.kind.name == "switch":
            flags += [option.flag] * bool(entry and not option.default)
        elif option.kind.name == "json":
            flags += [option.flag, json.dumps(entry)]
        else:
            items = entry if option.kind.repeated and not isinstance(entry, str) else [entry]
            flags += [f"{option.flag}={spell(option, item)}" for item in items]
    if analysis.example.file:
        positional += [analysis.flags[analysis.table_flag]] if analysis.table_flag else []
        positional.append(examples / analysis.example.file)
    return [*kind.split(), *positional, *flags]


@pytest.mark.parametrize("kind", catalogue.kinds())
def test_the_command_and_its_saved_analysis_give_the_examples_result(kind, cli, examples, tmp_path):
    expected = catalogue.load(kind).run_example().result.to_dict()
    printed = cli.json(*example_arguments(kind, examples, tmp_path), "--save", "Kept")
    again = cli.json("data", "run", "kept")
    for key in expected.keys() - {"warnings"}:
        assert printed[key] == again[key] == expected[key], key
    assert len(printed["warnings"]) >= len(expected["warnings"])


@pytest.mark.parametrize("kind", catalogue.kinds())
def test_the_view_has_a_verdict_a_method_and_valid_charts(kind):
    view = catalogue.load(kind).run_example().view
    assert view.verdict.endswith(".")
    assert view.method
    assert "`" not in " ".join([view.verdict, *view.findings, *view.warnings])
    for spec in (drawing(chart) for chart in view.charts):
        if isinstance(spec, dict):
            schema = alt.LayerChart if "layer" in spec else alt.Root
            schema.validate(spec | {"datasets": {}})


def test_every_analysis_has_a_page_and_every_option_a_hint():
    assert {tab.kind for page, _ in pages().values() for tab in page.tabs} == set(catalogue.kinds())
    options = [option for kind in catalogue.kinds() for option in catalogue.load(kind).options.values()]
    assert [option.name for option in options if not option.prompt.hint] == []


def test_help_loads_no_numeric_library():
    script = "import sys; from ui.cli import main; main(['--help']); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "interval" in done.stdout
    assert not {"numpy", "scipy", "pandas", "pyarrow", "altair", "streamlit"} & set(done.stderr.split())
