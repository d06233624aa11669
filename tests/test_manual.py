"""The manual's examples run, and give what the manual shows."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from ui.cli.reference import commands, reference

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def run_console(block, cli):
    for session in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, *shown = session.splitlines()
        program, *arguments = shlex.split(line)
        assert program == "gaugewise", line
        finished = cli(*arguments)
        assert finished.status == (2 if shown and shown[0].startswith("Error") else 0), f"{line}\n{finished.err}"
        output = " ".join((finished.out + finished.err).split())
        for piece in (piece for text in shown for piece in text.split("...")):
            assert " ".join(piece.split()) in output, line


def run_python(block, names, title):
    test = doctest.DocTestParser().get_doctest(block, names, title, title, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    messages = []
    assert runner.run(test, out=messages.append, clear_globs=False).failed == 0, "".join(messages)
    names.update(test.globs)


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=page_name)
def test_examples_give_what_is_shown(page, cli, examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            run_console(block, cli)
        else:
            run_python(block, names, page.name)


def links(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    return [(page.parent / target).resolve() for target in re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", text)]


def test_links_lead_somewhere():
    assert [(page_name(page), link.name) for page in PAGES for link in links(page) if not link.exists()] == []


def test_every_page_and_picture_is_linked():
    linked = {link for page in PAGES for link in links(page)}
    assert [page_name(file) for file in (ROOT / "docs").rglob("*.*") if file.resolve() not in linked] == []


def test_the_command_reference_is_current():
    assert (ROOT / "docs" / "commands.md").read_text("utf-8") == reference(), "Run: make reference"


def test_every_command_has_help():
    assert [path for path, command in commands() if not command.help] == []
