"""Check released libraries with default settings, and rewrite the table in docs/libraries.md."""

import json
import platform
import re
import shlex
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

from pages import ROOT, machine, publish, table

PYTHON = "examples/libraries/targets.py:"
NODE = "-- node examples/libraries/adapter.js "

# package, what is called, the arguments of `whp check`
SURVEY = [
    ("duckdb", "USING SAMPLE k", f"sample {PYTHON}duckdb_sample"),
    ("river", "sketch.Counter", f"count-min {PYTHON}river_count_min"),
    ("pandemonium", "reservoirSample", f"sample {NODE}pandemonium"),
    ("bloom-filters", "CountMinSketch.create", f"count-min {NODE}bloom-filters"),
    ("bloom-filters", "PartitionedBloomFilter.create", f"bloom {NODE}bloom-filters"),
    (
        "datasketches",
        "count_min_sketch, int weights",
        f"count-min {PYTHON}datasketches_int_weights",
    ),
    ("CPython", "random.shuffle", "shuffle random:shuffle"),
    ("CPython", "random.sample", "sample random:sample"),
    ("CPython", "random.choices", f"weighted {PYTHON}random_weighted"),
    ("numpy", "Generator.permutation", f"shuffle {PYTHON}numpy_shuffle"),
    ("numpy", "Generator.choice, replace=False", f"sample {PYTHON}numpy_sample"),
    ("numpy", "Generator.choice, p", f"weighted {PYTHON}numpy_weighted"),
    ("more-itertools", "sample", "sample more_itertools:sample"),
    ("rbloom", "Bloom", "bloom rbloom:Bloom"),
    (
        "datasketches",
        "count_min_sketch, float weights",
        f"count-min {PYTHON}datasketches_count_min",
    ),
    ("lodash", "shuffle", f"shuffle {NODE}lodash"),
    ("lodash", "sampleSize", f"sample {NODE}lodash"),
    ("g++", "std::shuffle", "shuffle -- .survey/adapter"),
    ("g++", "std::sample", "sample -- .survey/adapter"),
    ("java", "Collections.shuffle", "shuffle -- java examples/java/Adapter.java"),
]


def version_of(package):
    manifest = ROOT / "examples/libraries/node_modules" / package / "package.json"
    if package == "CPython":
        return platform.python_version()
    if package in ("g++", "java"):
        said = subprocess.run([package, "--version"], capture_output=True, text=True).stdout
        return re.search(r"\d+\.\d+\.\d+", said)[0]
    return json.loads(manifest.read_text())["version"] if manifest.exists() else version(package)


def measurement(verdict):
    """The confirming run has more trials, so it is preferred where it is of the same input."""
    case, _, finding = (verdict["smallest"] or "").partition(", run afresh: ")
    if case == verdict["case"]:
        return finding
    return verdict["finding"] + (f". Also fails at {case}" if case else "")


def row(package, call, arguments):
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "results.json")
        command = [sys.executable, "-m", "whp", "check", "--json", output, *shlex.split(arguments)]
        started = time.monotonic()
        subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL)
        seconds = time.monotonic() - started
        results = json.loads(output.read_text())
    status, verdicts = results["status"], results["verdicts"]
    alike = [verdict for verdict in verdicts if verdict["status"] == status]
    if status == "pass":
        shown = max(alike, key=lambda verdict: verdict["trials"])
        replay = f"whp check {arguments}"
    else:
        shown = max(alike, key=lambda verdict: bool(verdict["smallest"]))
        replay = shown["replay"]
    print(f"{status:<12} {package} {call} ({seconds:.0f} s)", flush=True)
    return [
        f"{package} `{call}`",
        version_of(package),
        f"{shown['case']}: {shown['promise']}",
        measurement(shown).replace("\n", " "),
        f"**{status}**, {len(alike)} of {len(verdicts)} checks, {seconds:.0f} s",
        f"`{replay}`",
    ]


if __name__ == "__main__":
    header = ["package", "version", "promise", "measurement", "verdict", "replay"]
    rows = [row(*entry) for entry in SURVEY]
    publish("libraries.md", "survey", f"{table(header, rows)}\n\nMeasured on {machine()}.")
