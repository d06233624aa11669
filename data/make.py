"""Write the simulated example files: `python -m data.make [AREA ...]`. No example holds real measurements."""

import importlib
import sys
from pathlib import Path

FOLDER = Path(__file__).parent
AREAS = sorted(path.stem for path in FOLDER.glob("*.py") if path.stem != "make")


def contents(area: str) -> dict[str, str]:
    examples = importlib.import_module(f"data.{area}").examples()
    return {
        name: content if isinstance(content, str) else content.to_csv(index=False, lineterminator="\n")
        for name, content in examples.items()
    }


if __name__ == "__main__":
    for area in sys.argv[1:] or AREAS:
        for name, text in contents(area).items():
            (FOLDER / "examples" / name).write_text(text, encoding="utf-8", newline="")
