"""proofs/pitfalls.md and the tests of its counterexamples name each other."""

import ast
import re
from pathlib import Path

import pytest

HERE = Path(__file__).parent
PAGE = (HERE.parents[1] / "proofs/pitfalls.md").read_text(encoding="utf-8")
ENTRIES = PAGE.split("\n### ")[1:]
LINK = re.compile(r"^Test: \[`(\w+)`\]\(\.\./tests/proofs/(\w+\.py)\)$", re.MULTILINE)
TESTS = {
    (node.name, path.name)
    for path in HERE.glob("test_pitfalls_*.py")
    if path.name != Path(__file__).name
    for node in ast.parse(path.read_text(encoding="utf-8")).body
    if isinstance(node, ast.FunctionDef) and node.name.startswith("test_")
}


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.splitlines()[0])
def test_an_entry_has_its_three_parts_and_names_a_test_that_exists(entry):
    parts = re.findall(r"^\*\*(\w+)\.\*\*", entry, re.MULTILINE)
    assert parts == ["Tempting", "Counterexample", "Right"]
    (link,) = LINK.findall(entry)
    assert link in TESTS


def test_each_counterexample_has_one_entry():
    assert sorted(LINK.findall(PAGE)) == sorted(TESTS)
