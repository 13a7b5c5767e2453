"""The page in headless Chromium. Without one these tests are skipped, except under CI."""

import os
import shutil

import pytest

from pebblepush import Instance
from pebblepush.gallery import Example, example, examples
from pebblepush.pages.page import page
from pebblepush.testing import generate

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(
    CHROMIUM is None and not os.environ.get("CI"),
    reason="the browser tests need Chromium on the PATH",
)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, tmp_path):
    tab, trouble = browser.new_page(), []
    tab.on("console", lambda message: trouble.append(message.text))
    tab.on("pageerror", trouble.append)
    tab.on(
        "request", lambda request: request.url.startswith("file:") or trouble.append(request.url)
    )

    def call(shown, fragment=""):
        (path := tmp_path / "page.html").write_text(page(shown), "utf-8")
        tab.goto(path.as_uri() + fragment)
        return tab

    yield call
    tab.close()
    assert trouble == []


def step(tab):
    return int(tab.inner_text("#position").split()[1])


def test_stepping_by_mouse(visit):
    tab = visit(example("rule-2"))
    first = tab.inner_html("#picture")
    tab.click("#next")
    tab.click("#next")
    tab.click("#previous")
    assert (step(tab), tab.url.endswith("#step=2")) == (2, True)
    tab.click("#next-round")
    assert "Round 0 ends" in tab.inner_text("#sentence")
    tab.click("#next-push")
    assert "Pebble p3 (25) is pushed" in tab.inner_text("#sentence")
    assert "Definition 4(3)" in tab.inner_text("#checks")
    assert "state.push(move)" in tab.inner_text("#code .running")
    tab.locator("#plot circle").first.click()
    assert "Nothing new can be reached" in tab.inner_text("#sentence")
    tab.locator("#scrubber").fill("1")
    assert tab.inner_html("#picture") == first


def test_stepping_by_keyboard_and_by_link(visit):
    tab = visit(example("rule-2"), "#step=12")
    assert "by Rule 2: its rock to the activated m3 weighs 71 < 90" in tab.inner_text("#sentence")
    for key, expected in (
        ("ArrowRight", 13),
        ("ArrowLeft", 12),
        ("Shift+ArrowRight", 14),
        ("PageUp", 1),
        ("End", 32),
    ):
        tab.keyboard.press(key)
        assert step(tab) == expected
    tab.keyboard.press("Home")
    tab.keyboard.press("Space")
    tab.locator("#position", has_text="step 3 ").wait_for()
    tab.keyboard.press("Space")
    assert tab.inner_text("#play") == "play"


def test_a_guess_opens_from_the_overview_and_the_end_shows_both_sides(visit):
    tab = visit(example("search"))
    tab.click("#guesses button:has-text('t = 38')")
    assert tab.inner_text("#sentence").startswith("Guess t = 38")
    tab.keyboard.press("End")
    assert tab.locator(".ending:visible").count() == 2


def test_ids_appear_as_text(visit):
    names = ["</script><b>", "<img src=x onerror=alert(1)>", "{{ 7 * 7 }}&amp;"]
    instance = Instance.from_lists(
        [5, 3, 3, 3],
        [names[:2], names[::2], names[::2], names[1::-1]],
        dedicated={names[1]: 3},
        jobs=[*names, "<!--"],
    )
    tab = visit(Example(names[0], names[1], instance, t=6), "#step=5")
    assert tab.inner_text("h1") == names[0]
    assert tab.inner_text("#sentence").startswith(names[0])
    assert all(name in tab.inner_text(".ending") for name in names)
    assert tab.locator("img, h1 b, #told b").count() == 0


@pytest.mark.parametrize(
    "shown",
    [*examples().values(), Example("summary", "", generate("planted", 70).instance)],
    ids=[*examples(), "summary"],
)
def test_every_step_fits_a_phone_and_machines_stay_put(visit, shown):
    tab = visit(shown)
    tab.set_viewport_size({"width": 360, "height": 700})
    seen = tab.evaluate(
        """() => data.steps.map((_, at) => {
            show(at);
            const xs = [...document.querySelectorAll('.node')].map((n) => n.getAttribute('x'));
            const isBroken = /undefined|NaN/.test(document.querySelector('main').innerHTML);
            return [document.documentElement.scrollWidth, xs.join(), isBroken];
        })"""
    )
    assert {(width, broken) for width, _, broken in seen} == {(360, False)}
    assert len({xs for _, xs, _ in seen}) == 1
