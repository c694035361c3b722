"""The HTML report, driven in a real browser."""

import os
import re
import shutil
import warnings
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import lagnet

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "</script><img src=x onerror=alert(1)>"


def twenty_percent_risk(project):
    return lagnet.risk(project, spread=0.2, runs=500)


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def show(browser, tmp_path):
    """Open a result's report. A console error, a dialog or a request fails the test."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 900}), []
    path = tmp_path / "plan.html"
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.dismiss() or "a dialog"))
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))

    def opened(result):
        result.write(path)
        page.goto(path.as_uri())
        return page

    yield opened
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def site():
    return lagnet.solve(lagnet.read(EXAMPLES / "building-site.xer"), workers=1)


def test_search_keeps_the_matches_and_their_headings(show, site):
    page = show(site)
    page.fill("#search", "steel")
    expect(page.get_by_role("treeitem")).to_contain_text(
        ["Structure", "frame, east", "frame, west"]
    )
    expect(page.get_by_role("treeitem")).to_have_count(3)
    expect(page.locator("#found")).to_have_text("2 found")


def test_zoom_stretches_the_bars_and_the_loads_alike(show, site):
    page = show(site)
    page.get_by_role("treeitem").get_by_text("Set out and fence").click()

    def sizes():
        bar = page.locator("#view .task.bar, #view .always.bar").first.get_attribute("width")
        grids = (page.locator(f"{id} .grid").first.get_attribute("d") for id in ("#view", "#loads"))
        return [float(bar), *(re.findall(r"M[\d.]+", grid) for grid in grids)]

    before = sizes()
    page.click("#zoom-in")
    after = sizes()
    assert after[0] == pytest.approx(2 * before[0], rel=0.02)
    assert after[1] == after[2] != before[2]
    page.click("#fit")
    assert sizes() == before


def test_folding_by_mouse_and_by_keyboard(show, site):
    page = show(site)
    page.click("#fold")
    expect(page.get_by_role("treeitem")).to_have_count(4)
    page.get_by_text("Structure").click()
    expect(page.get_by_role("treeitem")).to_have_count(9)
    for key in ("Home", "ArrowRight", "ArrowDown"):
        page.press("#scroller", key)
    expect(page.get_by_role("treeitem")).to_have_count(14)
    expect(page.locator("#why h2")).to_have_text("A100 Site handed over")


def test_selecting_shows_the_chain_that_why_gives_in_words(show, site):
    page = show(site)
    page.fill("#search", "handover")
    page.press("#search", "Enter")
    words = [x[5:] for x in lagnet.why(site, "D150").splitlines() if x[:3].strip().isdigit()]
    expect(page.locator("#why li")).to_have_count(len(words))
    expect(page.locator("#why li")).to_contain_text(words)
    expect(page.locator("#why li").last).to_be_hidden()
    page.click("#why summary")
    page.locator("#why li button").last.click()
    expect(page.locator(".row.chain").first).to_be_visible()


@pytest.fixture(scope="module")
def yard():
    """By the links all begin at 0. On the crane "lift" goes first, and "load" misses its date."""
    builder = lagnet.ProjectBuilder(name="Yard").resource("crane", 1).resource("broom", 1)
    builder.activity("lift", 2, use={"crane": 1}).activity("fit", 6).link("lift", "fit")
    builder.activity("load", 3, use={"crane": 1}, due=4).activity("sweep", 1, use={"broom": 1})
    return lagnet.solve(builder.build())


def listed(page):
    return [each.get_attribute("title") for each in page.get_by_role("treeitem").all()]


def test_a_column_sorts_up_and_down_and_back(show, yard):
    page = show(yard)
    own = listed(page)
    for wanted in (["sweep", "lift", "load", "fit"], ["fit", "load", "lift", "sweep"], own):
        page.locator("#heads").get_by_text("Duration").click()
        assert listed(page) == wanted


@pytest.mark.parametrize(
    ("box", "wanted"),
    [("moved", {"load"}), ("late", {"lift", "load"}), ("critical", {"lift", "fit", "load"})],
)
def test_filters(show, yard, box, wanted):
    page = show(yard)
    page.check(f"#{box}")
    assert set(listed(page)) == wanted
    page.uncheck(f"#{box}")
    assert len(listed(page)) == 4


def test_a_resource_picks_its_users_and_its_load(show, yard):
    page = show(yard)
    expect(page.locator("#resource option")).to_have_text(["All resources", "crane", "broom"])
    page.select_option("#resource", label="crane")
    assert sorted(listed(page)) == ["lift", "load"]
    expect(page.locator("#loads")).to_contain_text("peak 1, before 2, limit 1")
    expect(page.locator("#loads")).not_to_contain_text("broom")


def test_the_side_panel_takes_room_only_while_it_has_something(show, yard):
    page = show(yard)
    expect(page.locator("#why")).to_be_hidden()
    page.press("#scroller", "Home")
    expect(page.locator("#why")).to_be_visible()
    page.click("#close")
    expect(page.locator("#why")).to_be_hidden()


def test_a_long_summary_unfolds(show, site):
    page = show(site)
    expect(page.locator("h1")).to_have_text("Depot")
    expect(page.locator("#summary p").first).to_be_hidden()
    page.click("#summary summary")
    expect(page.locator("#summary p").first).to_contain_text("Levelling moves the finish")


def test_a_phone_needs_no_sideways_scrolling(show, site):
    page = show(twenty_percent_risk(site.project))
    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.locator("figure")).to_have_count(2)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_printing_lays_out_every_row(show, site):
    page = show(site)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#paper .row:visible")).to_have_count(24)


@pytest.mark.parametrize(
    "question", [lagnet.solve, lagnet.analyze, lagnet.ranges, lagnet.conflicts, twenty_percent_risk]
)
@pytest.mark.parametrize("start", [None, "2025-03-03"])
def test_names_stay_text(show, question, start):
    builder = (
        lagnet.ProjectBuilder(name=HOSTILE, start=start)
        .resource(HOSTILE, 1)
        .heading("h", name=HOSTILE)
    )
    for id in (HOSTILE, "=1+1"):
        builder.activity(id, 2, name=HOSTILE, parent="h", use={HOSTILE: 1})
    page = show(question(builder.build()))
    page.press("#scroller", "End")
    expect(page.locator("#why h2")).to_contain_text(HOSTILE)
    expect(page.locator("h1")).to_have_text(HOSTILE)
    assert page.locator("img").count() == 0


def test_an_infeasible_project_shows_its_rules(show):
    page = show(lagnet.solve(lagnet.ProjectBuilder(deadline=1).activity("a", 2).build()))
    expect(page.locator("#details")).to_contain_text("The project must finish by 1")


def test_the_hotel_is_small_and_draws_only_what_is_in_view(show, shared, tmp_path):
    with warnings.catch_warnings(action="ignore"):
        project = lagnet.read(shared / "planner-files/xer/hotel_4_projects.xer")
    page = show(lagnet.analyze(project))
    assert (tmp_path / "plan.html").stat().st_size < 5_000_000
    assert page.evaluate("scroller.scrollHeight") < 2_000
    page.click("#fold")
    page.press("#scroller", "End")
    assert page.evaluate("scroller.scrollTop") > 100_000
    assert 10 < page.get_by_role("treeitem").count() < 50
    assert page.locator("#view *").count() < 1000
