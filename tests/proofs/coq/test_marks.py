"""A claim is called machine-checked exactly when `make prove` demands its theorem."""

import re

import prove
from support import ROOT
from whp.claims import sources
from whp.claims.registry import all_claims
from whp.claims.theorems import FILE, theorems

STATEMENTS = sources.read(FILE)


def test_each_statement_of_a_claim_is_read_and_is_audited():
    assert list(theorems()) == re.findall(r"\bClaim (\S+)\.", STATEMENTS)
    assert set(theorems()) <= {claim.id for claim in all_claims()}
    gaps = [theorem for theorem in theorems().values() if theorem.leaves_out]
    assert len(gaps) == STATEMENTS.count("Leaves out")
    audit = prove.sources()["Audit.v"]
    for id, theorem in theorems().items():
        assert theorem.name == re.sub(r"\W", "_", id)
        assert f"({theorem.name}_holds : Statements.{theorem.name})" in audit
        assert STATEMENTS.splitlines()[theorem.line - 1] == f"(** Claim {id}."


def test_the_proof_pages_mark_those_claims_and_no_others():
    marks = {}
    for page in sources.pages():
        for section in re.split(r"^## ", sources.read(page), flags=re.MULTILINE):
            for paragraph in section.split("\n\n"):
                if paragraph.startswith("Machine-checked"):
                    marks[section.partition("\n")[0].strip("`")] = " ".join(paragraph.split())
    assert marks == {
        id: f"{theorem.label}: [`{theorem.name}`](../coq/Statements.v)."
        for id, theorem in theorems().items()
    }


def test_the_manual_counts_them():
    algorithms = {id.partition(".")[0] for id in theorems()}
    count = f"{len(theorems())} claims about {len(algorithms)} algorithms"
    assert count in (ROOT / "docs/machine-checked.md").read_text()
