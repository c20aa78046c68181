import copy
import json
from dataclasses import fields
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import whp
from whp.cli.main import main
from whp.errors import UsageError
from whp.output.report.page import to_html
from whp.output.results_reader import read_results
from whp.results import Results
from whp.verdict import Series, Verdict

SCHEMA = json.loads((Path(whp.__file__).parent / "schemas" / "results.json").read_text())
STORED = json.loads(Path(__file__).with_name("schema-1.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reading") / "results.json"

    def read(content):
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return read_results(path)

    return read


def test_the_schema_names_every_field_that_is_written():
    Draft202012Validator.check_schema(SCHEMA)
    rules = {
        Results: SCHEMA,
        Verdict: SCHEMA["$defs"]["verdict"],
        Series: SCHEMA["$defs"]["series"],
    }
    for kind, rule in rules.items():
        assert {field.name for field in fields(kind) if field.compare} <= set(rule["properties"])


def test_a_stored_file_opens_and_is_written_back_unchanged(stored, stored_path):
    assert (stored.command, stored.status, stored.verdicts[1].trials) == ("check", "fail", 27)
    assert stored.to_json() == stored_path.read_text()


def test_fresh_results_fit_the_schema_and_come_back_equal(passing, read):
    VALIDATOR.validate(json.loads(passing.to_json()))
    assert read(passing.to_json().encode()) == passing


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_copy_saved_on_windows_opens(stored, read, encoding):
    assert read(stored.to_json().replace("\n", "\r\n").encode(encoding)) == stored


def test_unknown_fields_are_ignored(stored, read):
    document = copy.deepcopy(STORED)
    for part in (document, document["verdicts"][0], document["verdicts"][0]["evidence"][0]):
        part["later"] = {"anything": [1]}
    assert read(document) == stored


def changed(place, *value):
    """The stored document with the value put at a place, or with that place removed."""
    document = part = copy.deepcopy(STORED)
    for key in place[:-1]:
        part = part[key]
    if value:
        part[place[-1]] = value[0]
    else:
        del part[place[-1]]
    return document


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (json.dumps(STORED).encode()[:500], "is not valid JSON"),
        (b"\x89PNG\r\n", "is not text"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"schema": 1, "seed": NaN}', "NaN is not a finite number"),
        (b'{"schema": 1, "seed": 1e999}', "1e999 is not a finite number"),
        ([1], "is not a results file"),
        ({"name": "left-pad"}, "is not a results file"),
        ({"schema": 2}, "has schema 2, and this whp reads schema 1"),
        (changed(["schema"], True), "schema must be a whole number, got true"),
        (changed(["status"], "pass"), "status is pass, but its verdicts come to fail"),
        (changed(["verdicts", 1, "mutant"]), "verdicts[1].mutant is missing"),
        (changed(["verdicts", 1, "trials"], -1), "verdicts[1].trials must be from 0"),
        (changed(["verdicts", 1, "interval"], [1]), "interval must have 2 entries"),
        (changed(["verdicts", 1, "interval"], [1, 0]), "ends before it starts"),
        (changed(["verdicts", 1, "evidence", 0, "labels"], []), "differ in length"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_fault_and_makes_no_page(tmp_path, capsys, content, message):
    path = tmp_path / "results.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    assert main(["report", str(path)]) == 2
    error = capsys.readouterr().err
    assert message in error
    assert str(path) in error
    assert list(tmp_path.iterdir()) == [path]


def places(part, place=()):
    if isinstance(part, dict | list):
        for key in part if isinstance(part, dict) else range(min(len(part), 3)):
            yield (*place, key)
            yield from places(part[key], (*place, key))


scalars = st.one_of(st.none(), st.booleans(), st.integers(), st.floats(), st.text(max_size=5))
values = st.recursive(
    scalars | st.just(10**400),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=3,
)
damaged = st.builds(
    lambda place, value: changed(place, *value),
    st.sampled_from(list(places(STORED))),
    st.lists(values, max_size=1),
)


@settings(max_examples=300)
@given(damaged)
def test_whatever_field_is_wrong_the_file_is_refused_or_fits_the_schema(read, document):
    try:
        results = read(document)
    except UsageError:
        return
    VALIDATOR.validate(document)
    assert json.loads(results.to_json()) == document


@settings(max_examples=8)
@given(
    st.lists(st.floats(-1e300, 1e300), min_size=5, max_size=5),
    st.sampled_from(["freivalds.error", "bloom.sized", "count-min.error", "reservoir.one"]),
    st.dictionaries(
        st.sampled_from(["rounds", "capacity", "error_rate"]), st.integers() | st.text()
    ),
)
def test_whatever_numbers_a_file_holds_it_makes_a_page(passing, read, numbers, claim, params):
    document = json.loads(passing.to_json())
    verdict = [v for v in document["verdicts"] if v["claim"] == claim and "p_value" not in v][-1]
    verdict.update(promised=numbers[0], observed=numbers[1], interval=sorted(numbers[2:4]))
    verdict.update(tolerance=abs(numbers[4]), params=verdict["params"] | params)
    assert "<svg" in to_html(read({**document, "verdicts": [verdict]}))
