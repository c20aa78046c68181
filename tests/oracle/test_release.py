"""What was written for 0.1.0, or by it, still works. Its stored vectors are in test_vectors.py."""

import inspect
import json
import runpy
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

from whp.claims.registry import all_claims
from whp.cli.arguments import parse
from whp.cli.main import main
from whp.kinds.registry import all_kinds
from whp.output.report.page import to_html
from whp.output.results_reader import read_results

RELEASE = Path(__file__).with_name("release-0.1.0")
SURFACE = json.loads((RELEASE / "surface.json").read_text())


def test_its_program_runs(capsys):
    runpy.run_path(str(RELEASE / "program.py"))
    assert capsys.readouterr().out.startswith("ran on")


def test_its_adapter_passes(tmp_path):
    words = "check shuffle --set n=3 --set tolerance=0.3 --set hunt=false --jobs 1 --timeout 120"
    adapter = [sys.executable, str(RELEASE / "adapter.py")]
    assert main([*words.split(), "--json", str(tmp_path / "r.json"), "--", *adapter]) == 0
    assert read_results(tmp_path / "r.json").verdicts[0].claim == "fisher-yates.uniform"


@pytest.mark.parametrize("name", ["verify", "mutants"])
def test_its_results_open_whole_and_make_a_page(name):
    results = read_results(RELEASE / f"{name}.json")
    assert results.to_json() == (RELEASE / f"{name}.json").read_text()
    assert "<svg" in to_html(results)


def test_its_claims_kinds_and_parameters_remain():
    assert set(SURFACE["claims"]) <= {claim.id for claim in all_claims()}
    for kind, parameters in SURFACE["kinds"].items():
        assert set(parameters.split()) <= set(all_kinds()[kind].parameters)


def test_its_calls_still_fit():
    """Each has its positional parameters, a `*` and its keywords. `=` marks a default."""
    for name, stored in SURFACE["calls"].items():
        signature = inspect.signature(resolve_name(name))
        positional, keywords = (part.split() for part in stored.split("*"))
        names = [word.rstrip("=") for word in positional + keywords]
        assert list(signature.parameters)[: len(positional)] == names[: len(positional)], name
        signature.bind(*positional, **dict.fromkeys(names[len(positional) :]))
        signature.bind(**{word: None for word in positional + keywords if "=" not in word})


@pytest.mark.parametrize(
    "line",
    [
        "check sample m:f --set n=1 --budget 1 --timeout 1 --seed random --deep --jobs 1",
        "check sample --samples - --json a --html b --junit c --shard 1/2 --scheduler d",
        "verify a b --seed 1 --deep --jobs 1 --json a --html b --junit c --shard 1/2 --scheduler d",
        "mutants a b --seed 1 --deep --jobs 1 --json a --html b --junit c --shard 1/2",
        "list a --kinds --json",
        "explain a",
        "report a --html b",
        "vectors a",
    ],
)
def test_its_command_lines_parse(line):
    assert parse(line.split()).command == line.split()[0]
