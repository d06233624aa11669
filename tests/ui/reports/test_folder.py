import pytest

from qcore import InputError
from ui.reports.folder import inside_root, write_files


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "root").mkdir()
    monkeypatch.setenv("GAUGEWISE_REPORT_ROOT", str(tmp_path / "root"))
    return tmp_path / "root"


def test_a_relative_folder_is_made_inside_the_root(root):
    assert write_files("lab\\weekly", {"a.pdf": b"1"}) == [root / "lab" / "weekly" / "a.pdf"]
    assert [(path.name, path.read_bytes()) for path in (root / "lab" / "weekly").iterdir()] == [("a.pdf", b"1")]


@pytest.mark.parametrize(
    "folder", ["..", "a/../../b", "..\\b", "/b", "C:b", "C:\\b", "\\\\share\\b", "a\x00", "a" * 300]
)
def test_names_that_lead_elsewhere_are_refused(root, folder):
    with pytest.raises(InputError, match="inside the reports folder"):
        inside_root(folder)


def test_a_link_out_of_the_root_is_refused_at_delivery(root, tmp_path):
    (root / "weekly").symlink_to(tmp_path)
    with pytest.raises(InputError, match="leads out"):
        write_files("weekly", {"a.pdf": b"1"})
    assert not (tmp_path / "a.pdf").exists()


def test_without_a_root_no_relative_folder_is_written():
    with pytest.raises(InputError, match="GAUGEWISE_REPORT_ROOT"):
        write_files("weekly", {"a.pdf": b"1"})


def test_a_file_in_the_folders_place_is_reported(tmp_path):
    (tmp_path / "out").write_text("x")
    with pytest.raises(InputError, match="cannot be made"):
        write_files(str(tmp_path / "out"), {"a.pdf": b"1"})
