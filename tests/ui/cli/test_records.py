"""What all the commands that keep records agree on."""

import pytest

from ui.cli.reference import commands

GROUPS = ("register", "process", "lot", "import", "export", "demo")


def flags_of_commands():
    for path, command in commands():
        words = path.removeprefix("gaugewise ").split()
        if words and words[0] in GROUPS and not hasattr(command, "commands"):
            yield words, {parameter.opts[0]: parameter for parameter in command.params}


def test_each_takes_json_changes_take_a_reason_and_days_are_spelt_alike():
    found = list(flags_of_commands())
    assert {words[0] for words, _ in found} == set(GROUPS)
    for words, flags in found:
        assert "--json" in flags, words
        assert words[-1] not in ("change", "correct", "void") or flags["--reason"].required, words
        assert {flags[day].type.name for day in flags.keys() & {"--date", "--since", "--until"}} <= {"YYYY-MM-DD"}


@pytest.mark.parametrize("day", ["01.02.2026", "86400", "2026-02-30", ""])
def test_any_other_spelling_of_a_day_is_refused(cli, day):
    for command in (("register", "verify", "G", "--date"), ("process", "list", "--since")):
        assert "such as 2026-03-31" in cli.refused(*command, day)


def test_the_demo_says_whether_it_changed_anything(cli):
    answers = [cli.json("demo", verb) for verb in ("load", "load", "remove", "remove")]
    assert [(answer["loaded"], answer["changed"], answer["warnings"]) for answer in answers] == [
        (True, True, []),
        (True, False, []),
        (False, True, []),
        (False, False, []),
    ]


@pytest.mark.parametrize("group", ["register", "process"])
def test_a_forgotten_number_voids_nothing(cli, group):
    cli.text(group, "add", "A", *(("--chart", "i-mr") if group == "process" else ()))
    assert "--whole" in cli.refused(group, "void", "A", "--reason", "Slip")
    assert cli.json(group, "void", "A", "--whole", "--reason", "Slip") == {"void": "A", "warnings": []}
    cli.refused(group, "show", "A")
