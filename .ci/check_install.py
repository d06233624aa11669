"""Install into an empty environment outside the checkout, and use the product there as a new user would.

python .ci/check_install.py          a wheel built from this checkout
python .ci/check_install.py SOURCE   anything else that pip takes, such as a git URL
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from playwright.sync_api import expect, sync_playwright  # noqa: E402

from tests.browser.driver import App, Server, launch  # noqa: E402


def install(folder: Path, source: str | None) -> Path:
    if source is None:
        subprocess.run([sys.executable, "-m", "build", "--quiet", "--wheel", "--outdir", folder, ROOT], check=True)
        source = str(next(folder.glob("*.whl")))
    venv.create(folder / "env")
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = [sys.executable, "-m", "pip", "--python", folder / "env", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, "--constraint", ROOT / "constraints.txt", source], check=True)
    return scripts / "gaugewise"


def use(command: Path, folder: Path) -> None:
    server = Server(folder, command=[command])

    def run(line: str) -> str:
        return subprocess.check_output([command, *line.split()], env=server.environment, text=True)

    service = "--verify 8 --recheck 4 --restore 72 --alpha 0.05 --beta 0.1"
    result = json.loads(run(f"interval --life exponential:mean=20000 {service} --json --report a.pdf --save First"))
    assert math.isclose(result["interval_hours"], 516.210, rel_tol=1e-4), result["interval_hours"]
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    assert "First" in run("data list")
    with server, sync_playwright() as playwright:
        app = App(launch(playwright), server)
        app.open("interval")
        expect(app.verdict).to_contain_text("Verify every")
        expect(app.verdict).to_have_css("border-left-width", "5px")
        expect(app.charts.first).to_be_visible()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        use(install(Path(scratch), sys.argv[1] if sys.argv[1:] else None), Path(scratch))
        os.chdir(ROOT)
    print("Installed afresh: an interval, a PDF, the database and the app all work.")
