import re
from pathlib import Path

import pytest

from whp.claims import sources
from whp.claims.registry import all_claims
from whp.cli.main import main
from whp.cli.plain import plain_markdown, plain_tex

ROOT = Path(__file__).parents[2]


def explain(capsys, name):
    assert main(["explain", name]) == 0
    return capsys.readouterr().out


def test_a_claim_is_explained_by_its_statement_its_code_and_its_proof(capsys):
    text = explain(capsys, "freivalds.error")
    assert text.startswith("freivalds.error: k rounds accept a wrong product")
    assert (ROOT / "reference/whp_reference/algebra/freivalds.py").read_text() in text
    assert "\nAlgorithm\n" in text
    assert "\nfreivalds.error\n" in text
    assert "\nfreivalds.work\n" not in text


def test_a_claim_that_the_proof_rests_on_is_printed_too(capsys):
    assert "\ncount-min.row-tail\n" in explain(capsys, "count-min.error")


@pytest.mark.parametrize("algorithm", sorted({claim.algorithm for claim in all_claims()}))
def test_an_algorithm_is_explained_with_all_its_claims_and_no_markup(capsys, algorithm):
    before, _, proof = explain(capsys, algorithm).rpartition("\nProof: proofs/")
    assert "\nCode: reference/whp_reference/" in before
    for claim in all_claims():
        assert claim.algorithm != algorithm or f"\n{claim.id}\n" in proof
    assert re.findall(r"[$\\]|\]\([.#]|^#", re.sub(r"`[^`]*`", "", proof), re.MULTILINE) == []


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("moris.law", "did you mean morris.law"),
        ("Fisher_Yates", "did you mean fisher-yates"),
        ("yates", "fisher-yates"),
        ("", "`whp list`"),
        ("\x1b[2J", "`whp list`"),
    ],
)
def test_an_unknown_name_gets_a_hint(capsys, typed, hint):
    assert main(["explain", typed]) == 2
    error = capsys.readouterr().err
    assert hint in error
    assert "\x1b" not in error


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\Pr[X \ge t] \le \frac{\mathrm{E}[X]}{t}", "Pr[X ≥ t] ≤ E[X]/t"),
        (r"\frac{a+b}{2n}", "(a+b)/(2n)"),
        (r"\frac{1}{q} \sum_{i=1}^{q} x_i", "(1/q) Σ_(i=1)^q x_i"),
        (r"1/\frac{a}{b}", "1/(a/b)"),
        (r"\frac{a}{b}^2", "(a/b)²"),
        (r"2\tfrac12", "2(1/2)"),
        (r"2^{-k} \varepsilon^2", "2^(-k) ε²"),
        (r"\lceil \log_2(1/\delta) \rceil", "⌈log₂(1/δ)⌉"),
        (r"n\ln n \not\equiv \binom{n}{2} \pmod p", "n ln n ≢ C(n, 2) (mod p)"),
        (r"\sqrt{n+1} \in \Bigl\lbrace 0 \Bigr\rbrace", "√(n+1) ∈ {0}"),
    ],
)
def test_a_formula_keeps_its_meaning(tex, text):
    assert plain_tex(tex) == text


def test_lists_and_tables_fit_the_width():
    page = "1. one **two** three\n   [four](x.md)\n2. five\n\n| a | b |\n|---|---|\n| $x$ | y |"
    assert plain_markdown(page, 17) == "1. one two three\n   four\n2. five\n\na: x\n    b: y"


def test_a_checkout_reads_its_own_pages():
    names = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("proofs/**/*.md"))
    assert sources.pages() == names
    assert all(sources.read(name) == (ROOT / name).read_text(encoding="utf-8") for name in names)
