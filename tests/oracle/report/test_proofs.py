import re
from xml.etree import ElementTree

import pytest

from whp.claims import sources
from whp.output.report import proofs
from whp.output.report.formulas import mathml

ARGUMENTS = {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "mover": 2, "munder": 2}


@pytest.fixture(scope="module")
def rendered():
    return proofs.render(sources.pages(), [])


def leftovers(formula):
    root = ElementTree.fromstring(formula)
    incomplete = [e.tag for e in root.iter() if len(e) != ARGUMENTS.get(e.tag, len(e))]
    return incomplete + re.findall(r"\\\w*|&", "".join(root.itertext()))


@pytest.mark.parametrize("page", sources.pages())
def test_every_formula_becomes_mathml(rendered, page):
    html = rendered[page].html
    formulas = re.findall(r"<math.*?</math>", html, re.DOTALL)
    source = re.sub(r"(?<!`)`[^`\n]+`", "", sources.read(page))
    assert len(formulas) == source.count("```math") + source.count("$") / 2
    assert [formula for formula in formulas if leftovers(formula)] == []


def test_an_unknown_command_would_be_noticed():
    assert leftovers(mathml(r"\nosuch + x", "inline")) == [r"\nosuch"]


def test_aligned_lines_become_rows():
    formula = mathml(r"\begin{aligned} a &= b \\ &< c \end{aligned}", "block")
    assert (formula.count("<mtr"), leftovers(formula)) == (2, [])


def test_a_link_to_a_page_that_is_included_stays_and_any_other_becomes_text(monkeypatch):
    pages = {
        "proofs/a/one.md": "# One\n\n[near](../two.md#abc-d) [top](../two.md#gone) [out](x.py)",
        "proofs/two.md": "# Two\n\n## `a.bc` d\n\n[far](three.md) [web](https://example.org) <b>",
        "proofs/three.md": "# Three",
    }
    monkeypatch.setattr(sources, "read", pages.get)
    monkeypatch.setattr(sources, "pages", pages.keys)
    one, two = (proof.html for proof in proofs.render(["proofs/a/one.md"], []).values())
    assert '<a href="#proofs-two-md--abc-d">near</a> <a href="#proofs-two-md">top</a> out' in one
    assert 'id="proofs-two-md--abc-d"' in two
    assert "far web &lt;b&gt;" in two
