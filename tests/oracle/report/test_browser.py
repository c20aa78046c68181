import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
OPEN_ALL = "document.querySelectorAll('details').forEach(details => details.open = true)"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"none of {', '.join(BROWSERS)} is on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture(scope="module", params=["passing_page", "hostile_page"])
def tab(request, browser, tmp_path_factory):
    """A passing page and a failing one, with what the browser fetched and complained of."""
    file = tmp_path_factory.mktemp("browser") / "report.html"
    file.write_text(request.getfixturevalue(request.param), encoding="utf-8")
    tab = browser.new_page()
    tab.fetched, tab.complaints = [], []
    tab.on("request", lambda sent: tab.fetched.append(sent.url))
    for event in ("console", "pageerror"):
        tab.on(event, lambda complaint: tab.complaints.append(complaint))
    tab.goto(file.as_uri())
    yield tab
    tab.close()


def test_the_page_needs_nothing_else_and_raises_no_complaint(tab):
    tab.evaluate(OPEN_ALL)
    assert (tab.fetched, tab.complaints) == ([tab.url.partition("#")[0]], [])
    assert tab.locator("script, img, iframe").count() == 0


def test_a_claims_link_opens_its_proof(tab):
    tab.evaluate("document.querySelectorAll('.source').forEach(source => source.open = false)")
    claim = tab.locator(".claim").first
    claim.get_by_role("link", name="Proof").dispatch_event("click")
    heading = tab.locator(".proof :target")
    heading.wait_for(state="visible")
    assert heading.inner_text() == claim.locator("summary code").first.inner_text()


def test_math_is_laid_out(tab):
    tab.evaluate(OPEN_ALL)
    fraction = tab.locator("math[display=block] mfrac").first
    above, below = (part.bounding_box() for part in fraction.locator("> *").all())
    assert above["height"] > 0
    assert above["y"] + above["height"] <= below["y"]


@pytest.mark.parametrize("width", [1280, 390])
def test_nothing_overflows_and_no_label_is_cut_off(tab, width):
    tab.set_viewport_size({"width": width, "height": 800})
    tab.evaluate(OPEN_ALL)
    assert tab.evaluate(OVERFLOW) == 0
    cut_off = """labels => labels.filter(label => {
        const [inner, outer] = [label, label.closest("svg")].map(e => e.getBoundingClientRect());
        return inner.left < outer.left - 2 || inner.right > outer.right + 2;
    }).map(label => label.textContent)"""
    assert tab.locator("svg text").count() > 0
    assert tab.locator("svg text").evaluate_all(cut_off) == []
