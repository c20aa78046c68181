"""The wheel works away from the checkout, in a folder whose files have our folders' names."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

import whp
from support import ROOT, write


def test_the_wheel(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        archive.extractall(site := tmp_path / "site")
    assert {name.split("/")[0] for name in names} == {
        "whp",
        "whp_reference",
        f"whp-{whp.__version__}.dist-info",
    }
    assert {"whp/py.typed", "whp_reference/py.typed", "whp/schemas/protocol.json"} <= set(names)

    for name in ("oracle", "reference"):
        write(tmp_path / f"{name}.py", "from random import shuffle")

    def run(*arguments):
        env = {**os.environ, "PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True)

    assert run("-c", "import whp; print(whp.__file__)").startswith(str(site))
    assert "def fisher_yates" in run("-m", "whp", "explain", "fisher-yates.uniform")
    assert "PASS" in run("-m", "whp", "check", "shuffle", "oracle:shuffle", "--set", "n=2")
    run("-m", "whp", "verify", "freivalds.work", "--html", "report.html")
    assert "<math" in (tmp_path / "report.html").read_text()
