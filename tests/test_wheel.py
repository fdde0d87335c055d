import subprocess
import sys
import zipfile
from pathlib import Path

from tests.serving import Visitor, serving


def test_the_wheel_serves_its_pages_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parent.parent, check=True, capture_output=True)
    installed = tmp_path / "installed"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    (installed / "surveyweb/static/from-the-wheel.txt").write_text("yes")
    with serving(tmp_path / "data", cwd=tmp_path, env={"PYTHONPATH": str(installed)}) as address:
        visitor = Visitor(address)
        visitor.set_up()
        assert "Computation sheet" in visitor.get(visitor.compute(visitor.get("/samples/traverse-sheet.csv")))
        for file in ("from-the-wheel.txt", "style.css", "plotly/plotly.min.js"):
            assert visitor.get(f"/static/{file}")
    assert (tmp_path / "data/secret-key").exists()
