"""The built book, opened from the disk with no server and no kernel."""

import json

import pytest
from playwright.sync_api import expect

from reliab_course.teaching.book import build_book
from reliab_course.teaching.exercises import Marker
from reliab_course.teaching.files import course_root, notebooks_in

ROOT = course_root()
NOTEBOOKS = [p.relative_to(ROOT).with_suffix(".html") for p in notebooks_in(ROOT / "notebooks")]
TOUR = "notebooks/0_start/01_tour.html"


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built book")
    build_book(ROOT, folder, cache=ROOT / "_build/cache")
    return folder


@pytest.fixture
def visit(page, site):
    """Opens a page. Any script error, missing file or outside request then fails the test."""
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith("file:"), refuse)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", lambda r: "ABORTED" in r.failure or faults.append(r.url))
    yield lambda name: page.goto((site / name).as_uri())
    assert faults == []


def state(demo):
    return demo.locator("img").get_attribute("src"), demo.inner_text()


def seen(demo):
    picture = demo.locator("img")
    picture.evaluate("image => image.decode()")
    return picture.screenshot(), demo.locator(".rc-numbers").inner_text()


@pytest.mark.parametrize("name", NOTEBOOKS, ids=lambda name: name.stem)
def test_every_slider_changes_its_own_demo_only(page, visit, name):
    visit(name)
    demos = page.locator(".rc-demo").all()
    assert len(demos) == (ROOT / name).with_suffix(".ipynb").read_text("utf-8").count("rc.explore(")
    for demo in demos:
        others = [state(other) for other in demos if other is not demo]
        for slider in demo.get_by_role("slider").all():
            start, before = slider.input_value(), seen(demo)
            slider.press("End" if start == "0" else "Home")
            after = seen(demo)
            assert after[0] != before[0]
            assert after[1] != before[1]
            slider.fill(start)
            assert seen(demo)[1] == before[1]
        assert others == [state(other) for other in demos if other is not demo]


def test_two_sliders_pick_the_right_frame(page, visit):
    visit("notebooks/2_extremes/06_encounter_probability.html")
    demo = page.locator(".rc-demo").first
    demo.get_by_label("Return period").press("ArrowLeft")
    demo.get_by_label("Lifetime").press("ArrowRight")
    expect(demo.locator("output")).to_have_text(["50", "50"])
    expect(demo.locator(".rc-numbers")).to_contain_text("63.2%")
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator("mjx-merror")).to_have_count(0)


def test_exercise_is_marked_as_in_jupyter(page, visit):
    visit(TOUR)
    box = page.locator(".rc-exercise").last
    marker = Marker(**json.loads(box.get_attribute("data-marker")))
    for typed in ["39.3", "39,3 %", "3.93E1", "39.8", "39.9", "50", "0.393", "−39", "", "39 m"]:
        box.locator("input").fill(typed)
        box.locator("input").press("Enter")
        right, reply = marker.mark(typed)
        expect(box.get_by_role("status")).to_have_text(f"{'✓' if right else '✗'} {reply}")


def test_solution_is_hidden_until_asked_for(page, visit):
    visit(TOUR)
    solution = page.get_by_text("two chances in five")
    expect(solution).to_be_hidden()
    assert "slips=" not in page.locator("article").text_content()
    page.get_by_text("Worked solution").last.click()
    expect(solution).to_be_visible()


def test_every_page_fits_a_phone(page, visit, site):
    page.set_viewport_size({"width": 375, "height": 700})
    for name in [*NOTEBOOKS, *site.glob("book/*.html")]:
        visit(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
