from data.make import AREAS, contents


def test_the_example_files_are_what_the_seeded_scripts_make(examples):
    made = {name: text for area in AREAS for name, text in contents(area).items()}
    shipped = {file.name: file.read_bytes().decode() for file in examples.iterdir() if file.name != "README.txt"}
    assert sorted(made) == sorted(shipped)
    assert [name for name in made if made[name].splitlines() != shipped[name].splitlines()] == []
