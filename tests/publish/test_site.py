"""The built site, in a real browser."""

import json
import os
import re
import shutil
from itertools import product
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
import yaml

from tests.support import ROOT
from uwlib.publish import book, staging
from uwlib.study import catalog, wording
from uwlib.study.claims import Ledger

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SURVEY = """() => ({
    ids: [...document.querySelectorAll('[id]')].map(e => e.id),
    links: [...document.querySelectorAll('a[href]')].map(a => a.href),
    faults: [
        ...document.querySelectorAll('mjx-merror, .math:not(:has(mjx-container)), .stderr'),
        ...document.querySelectorAll('mjx-mtext[style*="red"]'),
        ...[...document.querySelectorAll('article img')].filter(
            image => !image.naturalWidth || !image.alt || image.alt.includes('_images/')),
    ].map(e => e.outerHTML.slice(0, 200)),
    alts: [...document.querySelectorAll('article img')].map(image => image.alt),
    footer: document.querySelector('.bd-footer-content').textContent,
    too_wide: document.documentElement.scrollWidth > innerWidth,
})"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return book.build(tmp_path_factory.mktemp("book"), stored=True).parent


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture(scope="module")
def pages(browser, site):
    """What each page holds at the width of a phone, and what it asked the network for."""
    tab, outside, found = browser.new_page(viewport={"width": 390, "height": 800}), [], {}
    errors = []
    tab.on("pageerror", lambda error: errors.append(error.message))

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    tab.route(lambda url: url.startswith("http"), refuse)
    for file in [*site.glob("book/**/*.html"), *site.glob("notebooks/**/*.html")]:
        tab.goto(file.as_uri())
        tab.evaluate("window.MathJax?.startup?.promise?.then(() => null)")
        found[file] = tab.evaluate(SURVEY) | {"outside": outside.copy(), "errors": errors.copy()}
        outside.clear()
        errors.clear()
    assert len(found) > len(catalog.names())
    return found


@pytest.mark.parametrize("problem", ["faults", "errors", "outside", "too_wide"])
def test_pages_render_whole_and_offline(pages, problem):
    assert {os.fspath(file): page[problem] for file, page in pages.items() if page[problem]} == {}


def test_every_footer_gives_the_licences(pages):
    assert all("CC BY 4.0. Code BSD-3-Clause" in page["footer"] for page in pages.values())


def test_every_figure_is_shown_with_its_own_alt_text(pages, site):
    for name in catalog.names():
        alts = [figure["alt"] for figure in catalog.records(catalog.read(name), "figure")]
        assert pages[site / "notebooks" / f"{name}.html"]["alts"] == alts


def test_no_internal_link_is_broken(pages):
    broken = set()
    for page in pages.values():
        for link in (urlsplit(link) for link in page["links"] if link.startswith("file:")):
            target, anchor = Path(url2pathname(link.path)), unquote(link.fragment)
            lost = anchor and target in pages and anchor not in pages[target]["ids"]
            if lost or not target.exists():
                broken.add(link.geturl())
    assert broken == set()


def test_github_pages_will_serve_the_styles(site):
    assert (site / ".nojekyll").exists()


def test_search_finds_resurfacing(browser, site):
    tab = browser.new_page()
    tab.goto(f"{(site / 'search.html').as_uri()}?q=resurfacing")
    assert tab.wait_for_selector("ul.search a[href*='book/resurfacing.html']")


def test_search_excerpts_hold_no_tex(browser, pages, site):
    tab = browser.new_page()
    tab.goto((site / "search.html").as_uri())
    for file in pages:
        text = tab.evaluate("html => Search.htmlToText(html)", file.read_text(encoding="utf-8"))
        assert text and not re.findall(r"\\(?:[(\[]|frac|sum|begin).{,40}", text), file


@pytest.mark.parametrize(
    ("drawer", "link"), [("secondary", "a >> nth=2"), ("primary", "a.current")]
)
def test_a_tap_on_a_link_closes_a_phones_drawer(browser, site, drawer, link):
    tab = browser.new_page(viewport={"width": 390, "height": 800}, has_touch=True)
    tab.goto((site / "notebooks/gateways/derive.html").as_uri())
    tab.tap(f".{drawer}-toggle")
    tab.tap(f"dialog[open] {link}")
    assert not tab.locator("dialog[open]").count()
    if drawer == "secondary":
        tab.wait_for_function(
            "Math.abs(document.querySelector(':target').getBoundingClientRect().top) < 100"
        )


def test_notebooks_and_the_scorecard_can_be_downloaded(pages, site):
    for name in catalog.names():
        source = site / "_sources/notebooks" / f"{name}.ipynb"
        assert source.as_uri() in pages[site / "notebooks" / f"{name}.html"]["links"]
        assert catalog.read(name, site / "_sources/notebooks").cells == catalog.read(name).cells
    (scorecard,) = site.glob("_downloads/*/scorecard.json")
    links = pages[site / "book/scorecard.html"]["links"]
    assert len(json.loads(scorecard.read_bytes())) == sum("#claim-" in link for link in links)
    assert scorecard.as_uri() in links


def shown_verdicts(tab, chapter):
    cells = tab.locator(f"[data-chapter={chapter}] [data-claim]").all()
    return {cell.get_attribute("data-claim"): cell.text_content() for cell in cells}


def test_a_flipped_choice_shows_the_recorded_verdicts_and_can_be_cited(browser, site):
    (file,) = site.glob("_downloads/*/scorecard.json")
    claims = [c for c in json.loads(file.read_bytes()) if c["chapter"] == "lifetime"]
    tab = browser.new_page(viewport={"width": 390, "height": 800})
    tab.goto((site / "book/scorecard.html").as_uri())
    paper, before = tab.locator("[data-chapter=lifetime]"), shown_verdicts(tab, "lifetime")
    paper.locator(".uw-switch summary").press("Enter")
    menu = paper.locator("select[name=routing]")
    menu.select_option("tree")
    chosen = Ledger.of("lifetime").readings.parse(f"as_written, routing={menu.input_value()}")
    recorded = {
        claim["id"]: wording.label(claim, reading["verdict"])
        for claim in claims
        for reading in claim["readings"]
        if reading["choices"] == chosen and claim["role"] != "note"
    }
    after = shown_verdicts(tab, "lifetime")
    assert after.keys() == recorded.keys()
    assert all(after[claim].startswith(verdict) for claim, verdict in recorded.items())
    assert not all(before[claim].startswith(verdict) for claim, verdict in recorded.items())
    assert not tab.evaluate(SURVEY)["too_wide"]
    brief = paper.locator("[data-brief]").last
    assert brief.text_content() == after[brief.get_attribute("data-brief")]
    assert 0 < brief.bounding_box()["y"] - menu.bounding_box()["y"] < 600

    other = browser.new_page()
    other.goto(tab.url)
    assert shown_verdicts(other, "lifetime") == after
    assert 0 <= other.locator("[data-chapter=lifetime]").bounding_box()["y"] < 400


def test_a_combination_that_was_not_run_says_so(browser, site):
    readings, tab = Ledger.of("lifetime").readings, browser.new_page()
    every = product(*(choice.options for choice in readings.varied.values()))
    combinations = (dict(zip(readings.varied, each, strict=True)) for each in every)
    missing = next(each for each in combinations if each not in readings.tried())
    spelt = ",".join(f"{choice}={option}" for choice, option in missing.items())
    tab.goto(f"{(site / 'book/scorecard.html').as_uri()}?lifetime={spelt}&freshness=<b>")
    assert set(shown_verdicts(tab, "lifetime").values()) == {"not run"}
    status = tab.inner_text("[data-chapter=lifetime] [role=status]")
    assert "did not run" in status and "--out runs/lifetime." in status
    assert readings.parse(status.partition("-p reading ")[2].split()[0]) == missing
    assert "“<b>”, which is no reading" in tab.inner_text("[data-chapter=freshness] [role=status]")


def test_without_javascript_the_verdict_stands_beside_the_plainest_reading(browser, site):
    tab = browser.new_page(java_script_enabled=False)
    tab.goto((site / "book/scorecard.html").as_uri())
    paper = tab.locator("[data-chapter=lifetime]")
    assert not paper.locator(".uw-switch").is_visible()
    badges = paper.locator("tbody tr").first.locator(".uw-badge").all()
    assert [badge.is_visible() for badge in badges] == [True, True]


def test_one_setting_adds_the_repository_and_binder_buttons(tmp_path):
    config = yaml.safe_load((ROOT / "_config.yml").read_bytes())
    config["repository"]["url"] = "https://github.com/OWNER/NAME"
    shutil.copytree(ROOT / "book", tmp_path / "book", ignore=shutil.ignore_patterns("*.md"))
    (tmp_path / "_config.yml").write_text(yaml.safe_dump(staging.with_buttons(config)))
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: plan\n")
    notebook = catalog.read("gateways/plan")
    notebook.cells = [nbformat.v4.new_markdown_cell("# A page with no links")]
    nbformat.write(notebook, tmp_path / "plan.ipynb")
    page = (book.render(tmp_path) / "plan.html").read_text(encoding="utf-8")
    assert "mybinder.org/v2/gh/OWNER/NAME/main" in page
    assert 'href="https://github.com/OWNER/NAME"' in page
    assert "https://github.com/OWNER/NAME/issues/new" in page
