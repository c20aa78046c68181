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
from whp.kinds.variate.families import FAMILIES

PYTHON = "examples/libraries/targets.py:"
NODE = "-- node examples/libraries/adapter.js "
DRAWS = "examples/libraries/draws.py:"
SKETCHES = "examples/libraries/sketches.py:"
NODE_DRAWS = "-- node examples/libraries/draws.js "
VARIATES = "examples/libraries/variates.py:"
NODE_VARIATES = "-- node examples/libraries/variates.js "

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
    ("pandemonium", "weightedReservoirSample", f"weighted-sample {NODE_DRAWS}pandemonium"),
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
    ("CPython", "random.randint", "integer random:randint"),
    ("CPython", "secrets.randbelow", f"integer {DRAWS}secrets_integer"),
    ("numpy", "Generator.integers", f"integer {DRAWS}numpy_integer"),
    ("lodash", "random", f"integer {NODE_DRAWS}lodash"),
    ("random-js", "integer", f"integer {NODE_DRAWS}random-js"),
    ("CPython", "secrets.choice", f"string {DRAWS}secrets_string"),
    ("nanoid", "generate", f"string {DRAWS}nanoid_string"),
    ("randomstring", "generate", f"string {NODE_DRAWS}randomstring"),
    ("numpy", "Generator.binomial, n=1", f"bernoulli {DRAWS}numpy_bernoulli"),
    ("chance", "bool", f"bernoulli {NODE_DRAWS}chance"),
    ("random-js", "bool", f"bernoulli {NODE_DRAWS}random-js"),
    ("CPython", "random.choices, k", "choices random:choices"),
    ("more-itertools", "random_product", f"choices {DRAWS}more_itertools_choices"),
    ("pandemonium", "sampleWithReplacements", f"choices {NODE_DRAWS}pandemonium"),
    ("numpy", "Generator.choice, p, size", f"weighted-sample {DRAWS}numpy_weighted_sample"),
    ("more-itertools", "sample, weights", f"weighted-sample {DRAWS}more_itertools_weighted_sample"),
    ("datasketches", "kll_doubles_sketch, merged", f"quantile {SKETCHES}Kll --set merge=true"),
    (
        "ddsketch",
        "DDSketch, merged",
        f"quantile {SKETCHES}DDSketch --set error=relative --set merge=true",
    ),
    ("datasketch", "MinHash, merged", f"similarity {SKETCHES}DatasketchMinHash --set merge=true"),
    ("rensa", "RMinHash", f"similarity {SKETCHES}RensaRMinHash"),
    ("rensa", "CMinHash", f"similarity {SKETCHES}RensaCMinHash"),
    *(
        ("numpy", f"Generator.{law}", f"variate {VARIATES}numpy_{law} --set law={law}")
        for law in FAMILIES
    ),
    ("CPython", "random.uniform", "variate random:uniform --set law=uniform"),
    ("CPython", "random.gauss", "variate random:gauss --set law=normal"),
    ("CPython", "random.normalvariate", "variate random:normalvariate --set law=normal"),
    (
        "CPython",
        "random.expovariate",
        f"variate {VARIATES}random_exponential --set law=exponential",
    ),
    ("CPython", "random.gammavariate", "variate random:gammavariate --set law=gamma"),
    ("CPython", "random.betavariate", "variate random:betavariate --set law=beta"),
    (
        "CPython",
        "random.betavariate, tiny parameters",
        "variate random:betavariate --set law=beta --set parameters=0.001,0.001",
    ),
    ("d3-random", "randomGamma", f"variate --set law=gamma {NODE_VARIATES}d3-random"),
    ("d3-random", "randomBinomial", f"variate --set law=binomial {NODE_VARIATES}d3-random"),
    ("d3-random", "randomPoisson", f"variate --set law=poisson {NODE_VARIATES}d3-random"),
    ("jstat", "gamma.sample", f"variate --set law=gamma {NODE_VARIATES}jstat"),
    ("jstat", "poisson.sample", f"variate --set law=poisson {NODE_VARIATES}jstat"),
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
        return finding.partition("\n")[0]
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
