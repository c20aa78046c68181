import html
import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest

import whp
from whp.claims import registry, sources
from whp.cli.main import main
from whp.judging import reference
from whp.judging.settings import Settings
from whp.output.report import chance, page
from whp.output.report.page import to_html
from whp.output.report.plots import plots_for
from whp.verdict import Series, Status
from whp.verdict.wording import printable


def texts(svg):
    return [html.unescape(text) for text in re.findall(r"<text[^>]*>([^<]*)</text>", svg)]


def test_each_claim_has_its_statement_and_each_source_is_there_once(passing, passing_page):
    text = html.unescape(passing_page)
    for claim in registry.select([verdict.claim for verdict in passing.verdicts]):
        assert claim.statement in text
        assert text.count(f"<code>{claim.id}</code></h4>") == 1
        assert {text.count(sources.read(name)) for name in sources.code_of(claim.proof)} == {1}


@pytest.mark.parametrize(
    "title",
    [
        "Error against 2^-k",
        "Measured, exact and",
        "Error tail",
        "Distribution of X",
        "Inclusion by position",
    ],
)
def test_the_headline_claims_have_their_own_plots(passing_page, title):
    assert passing_page.count(f"<h4>{title}") == 1


def test_ids_are_unique_and_every_link_leads_to_one(passing_page):
    ids = Counter(re.findall(r' id="([^"]+)"', passing_page))
    assert max(ids.values()) == 1
    links = re.findall(r'href="([^"]+)"|url\(([^)]+)\)', passing_page)
    assert {"".join(link) for link in links} - {f"#{id}" for id in ids} == {"data:,"}


def test_a_heat_map_is_derived_from_a_whole_law_only(stored):
    exact = stored.verdicts[1]
    heat_map = plots_for(exact.claim, [exact], thorough=False)[1]
    # Of the 27 runs of this shuffle, item 1 ends at positions 0, 1 and 2 in 10, 8 and 9.
    assert texts(heat_map.svg)[-9:] == ["0", "0", "0", "+11", "-11", "0", "-11", "+11", "0"]
    law = exact.evidence[0]
    cut = Series(law.name, law.labels[:5], law.observed[:5], law.promised[:5])
    plots = plots_for(exact.claim, [replace(exact, evidence=(cut,))], thorough=False)
    assert [plot.title for plot in plots if plot.title.startswith("Item")] == []


def test_a_heat_map_allows_for_groups_of_unequal_size(stored):
    labels = ("0@0", "0@1-2", "1-2@0", "1-2@1-2")
    grid = Series("item by position", labels, (1 / 9, 2 / 9, 2 / 9, 4 / 9))
    verdict = replace(stored.verdicts[-1], evidence=(grid,))
    assert texts(plots_for(verdict.claim, [verdict], thorough=False)[1].svg)[-4:] == ["0"] * 4


def test_bloom_rates_are_those_of_the_proof(stored):
    verdict = replace(stored.verdicts[-1], observed=0.7, params=(("m", 2), ("k", 2), ("n", 1)))
    plot = plots_for("bloom.rate", [verdict], thorough=False)[0]
    assert "measured 0.7, exact 0.625, approximate 0.4" in texts(plot.svg)


def test_a_failure_plots_the_outcome_that_decided_it_outside_its_band_of_chance():
    sides = dict.fromkeys(range(200), 1 / 200)  # more than the results keep
    verdict = whp.check_distribution(lambda rng: min(rng.randrange(205), 199), sides)
    decided, bars = plots_for(verdict.claim, [verdict], thorough=False)
    assert texts(decided.svg)[:2] == ["outcome: 199", "promised 0.005"]
    assert chance.CAPTION in bars.caption
    (series,) = verdict.evidence
    band = chance.bands(verdict, series.promised, series.total)[-1]
    assert band[0] < 0.005 < band[1] < series.observed[-1]


def test_many_small_deviations_are_plotted_together(stored):
    series = Series("result", tuple("ab" * 50), (0.012, 0.008) * 50, (0.01,) * 100, 10_000)
    verdict = replace(stored.verdicts[-1], evidence=(series,))
    decided = plots_for(verdict.claim, [verdict], thorough=False)[0]
    assert texts(decided.svg)[1:] == [
        "chi-square of 100 counts together",
        "usual 99",
        "observed 400",
    ]


def test_a_band_of_chance_is_binomial_and_an_exact_verdict_has_none(stored):
    # Of 100 fair tosses, 36 or fewer are heads with probability 0.0033, and 37 or fewer 0.0060.
    assert chance.bands(stored.verdicts[-1], [0.5], 100) == [(0.37, 0.63)]
    assert chance.bands(stored.verdicts[1], [0.5], 100) == []


def test_a_pass_opens_with_its_topics_and_its_limits(passing_page):
    opening = passing_page.partition("<details")[0]
    topics = re.findall(r"<tr>\s+<th>(\w+)</th>", opening)
    assert topics == ["algebra", "filters", "sampling", "streaming"]
    assert "<dt>weakest</dt>" in opening


def test_a_certain_property_that_held_is_not_observed_0_times(stored):
    verdict = whp.check_probability(lambda rng: False, at_most=0, tolerance=0.1)
    text = to_html(replace(stored, verdicts=(verdict,)))
    assert f"no violation in {verdict.trials} trials" in text
    assert "0 times" not in text


def test_failures_come_first(passing, stored):
    text = to_html(replace(stored, verdicts=(passing.verdicts[0], *stored.verdicts)))
    assert re.findall(r'id="claim-([\w.-]+[a-z])"', text) == [
        "fisher-yates.uniform",
        passing.verdicts[0].claim,
    ]
    assert text.index(stored.verdicts[1].replay) < text.index("<details")


def test_a_caught_mutant_is_good_and_a_survivor_is_the_failure():
    results = reference.mutants(registry.select(["morris.unbiased"]), Settings())
    text = to_html(results)
    assert '<header class="pass"' in text
    assert "<article" not in text
    survivor = replace(results.verdicts[0], status=Status.PASS)
    text = to_html(replace(results, verdicts=(survivor, *results.verdicts[1:])))
    assert '<span class="badge fail">1 survived</span>' in text
    assert survivor.mutant in html.unescape(text.partition("<article")[2].partition("</article")[0])


def test_an_interrupted_run_without_verdicts_says_so(stored):
    text = to_html(replace(stored, verdicts=(), interrupted=True))
    assert "Nothing was judged" in text
    assert "was interrupted" in text


def test_hostile_names_stay_text(hostile_page, attack):
    assert not re.search("<script|<img|\x1b|\ud800", hostile_page)
    assert printable(attack) in html.unescape(hostile_page)
    assert "<b>$x^2$</b>" in texts(hostile_page)
    assert "has no statement, proof or code" in hostile_page


def test_the_page_is_written_beside_the_results_and_never_over_them(stored_path, tmp_path, capsys):
    results = shutil.copy(stored_path, tmp_path / "run.json")
    assert main(["report", str(results)]) == 0
    assert (tmp_path / "run.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    (tmp_path / "link").symlink_to(results)
    misnamed = shutil.copy(stored_path, tmp_path / "results.html")
    for words in ([misnamed], [results, "--html", tmp_path / "link"]):
        assert main(["report", *map(str, words)]) == 2
        assert "would overwrite" in capsys.readouterr().err
        assert words[0].read_bytes() == stored_path.read_bytes()


def verify(tmp_path):
    files = ["--json", str(tmp_path / "run.json"), "--html", str(tmp_path / "run.html")]
    return ["verify", "freivalds.work", "--jobs", "1", *files]


def test_a_run_writes_the_page_that_its_results_give(tmp_path):
    assert main(verify(tmp_path)) == 0
    assert main(["report", str(tmp_path / "run.json"), "--html", str(tmp_path / "again")]) == 0
    assert (tmp_path / "run.html").read_bytes() == (tmp_path / "again").read_bytes()


def test_the_results_are_kept_when_the_page_cannot_be_made(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(page, "to_html", lambda results: 1 / 0)
    assert main(verify(tmp_path)) == 2
    assert "cannot make the HTML report" in capsys.readouterr().err
    assert json.loads((tmp_path / "run.json").read_text())["status"] == "pass"


def test_without_the_extra_a_run_with_html_does_not_start_and_explain_works(tmp_path):
    extra = ["jinja2", "markupsafe", "latex2mathml", "markdown_it", "mdit_py_plugins", "matplotlib"]
    script = f"""
import sys
sys.modules.update(dict.fromkeys({extra}))
from whp.cli.main import main
print(main(["explain", "morris"]), main(sys.argv[1:]))
"""
    run = subprocess.run(
        [sys.executable, "-c", script, *verify(tmp_path)], capture_output=True, text=True
    )
    assert run.stdout.endswith("\n0 2\n")
    assert "`report` extra" in run.stderr
    assert list(tmp_path.iterdir()) == []
