"""What the tests that run real commands share."""

import json
import os
import shutil
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).parents[1]
WHP = [sys.executable, "-P", "-m", "whp"]


def whp(*arguments, cwd=None, **options):
    done = subprocess.run(
        [*WHP, *map(str, arguments)],
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=200,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def verdicts_of(directory, *arguments):
    output = directory / "results.json"
    done = whp(arguments[0], "--json", output, *arguments[1:], cwd=directory)
    return done, json.loads(output.read_text())["verdicts"]


def write(path, code):
    path.write_text(textwrap.dedent(code))
    return path


def tool(name):
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.05)


def running_in(directory):
    """The live processes whose working directory this is."""
    found = psutil.process_iter(["cwd", "status"])
    return [p for p in found if p.info["cwd"] == str(directory) and p.info["status"] != "zombie"]
