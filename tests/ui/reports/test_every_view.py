import pytest

from ui import catalogue
from ui.reports import FORMATS, Document, Section, render


@pytest.mark.parametrize("kind", catalogue.kinds())
def test_every_kind_of_view_renders_in_every_format(kind, text_of):
    outcome = catalogue.load(kind).run_example()
    view = outcome.view
    document = Document(view.title, [Section(view.title, view, outcome.data)])
    assert document.missing == []
    expected = [view.verdict, view.method, *(part.title for part in view.charts), *(f.text for f in view.figures)]
    for format in FORMATS:
        text = letters(text_of(render(document, format), format))
        assert [words for words in expected if letters(words) not in text] == [], format
        assert letters("print as boxes") not in text


def letters(text):
    """A PDF breaks lines where it likes."""
    return "".join(text.replace("\u200b", "").split())
