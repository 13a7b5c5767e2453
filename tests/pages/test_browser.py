"""The pages in headless Chromium. Without one these tests are skipped, except under CI."""

import hashlib
import json
import os
import re
import shlex
import shutil

import pytest

import pebblepush
from helpers import ROOT, WORKSHOP, gallery_events
from page_reading import foreign_log, push_without_room
from pebblepush import Instance
from pebblepush.classroom.exercises.sheets import sheet_files
from pebblepush.gallery import Example, example, examples
from pebblepush.pages import recording
from pebblepush.pages.lessons import lessons
from pebblepush.pages.page import page, page_of
from pebblepush.pages.tour import gallery_pages
from pebblepush.pages.watching import record_log
from pebblepush.testing import generate
from pebblepush_proofs import catalogue

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM = next(filter(None, map(shutil.which, BROWSERS)), None)
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 360, "height": 700}
LARGER_PHONE = {"width": 390, "height": 720}
pytestmark = pytest.mark.skipif(
    CHROMIUM is None and not os.environ.get("CI"),
    reason="the browser tests need Chromium on the PATH",
)


@pytest.fixture(scope="module")
def context():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser.new_context(viewport=LAPTOP, has_touch=True, offline=True)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    for name, text in gallery_pages():
        (folder / name).write_text(text, "utf-8")
    return folder


@pytest.fixture
def visit(context, folder, tmp_path):
    """Opens a page of the gallery by name, or any HTML. No page may log, fail or fetch."""
    tab, trouble = context.new_page(), []

    def note_fetch(request):
        if not request.url.startswith("file:"):
            trouble.append(request.url)

    tab.on("console", lambda message: trouble.append(message.text))
    tab.on("pageerror", lambda error: trouble.append(error))
    tab.on("request", note_fetch)

    def call(source, fragment="", screen=LAPTOP):
        path = folder / f"{source[:30]}.html"
        if "<" in source:
            path = tmp_path / "page.html"
            path.write_text(source, "utf-8")
        tab.set_viewport_size(screen)
        tab.goto(path.as_uri() + fragment)
        return tab

    yield call
    tab.close()
    assert trouble == []


def text(tab, selector):
    return " ".join(" ".join(tab.locator(selector).all_inner_texts()).split())


def step_to(tab, kind):
    """By the keyboard, as a reader would."""
    for _ in range(200):
        tab.keyboard.press("ArrowRight")
        if tab.get_attribute("#story", "data-kind") == kind:
            return tab
    raise AssertionError(f"the page has no step of the kind {kind}")


def is_in_view(tab, selector):
    box, screen = tab.locator(selector).bounding_box(), tab.viewport_size
    fits_across = box["x"] >= 0 and box["x"] + box["width"] <= screen["width"]
    return fits_across and box["y"] >= 0 and box["y"] + box["height"] <= screen["height"]


def drawn(tab, selector):
    return tab.locator(f"#picture {selector}").all_text_contents()


def test_a_page_starts_with_the_problem_and_the_idea(visit):
    tab = visit("rule-2")
    assert text(tab, ".idea h2") == "The problem Guess, and settle for near Push, or prove"
    assert tab.locator(".idea svg:visible").count() == 3
    assert {"makespan", "OPT", "target", "pebbles"} <= set(tab.locator("dfn").all_inner_texts())
    assert is_in_view(tab, "#intro")
    assert tab.locator("#run").is_hidden()


UNDEFINED_TERMS = """() => {
    const keys = (selector) => [...document.querySelectorAll(selector)].map((x) => x.dataset.term);
    const known = new Set(keys("#intro dfn")), missing = [];
    data.steps.forEach((_, at) => {
        byId("next").click();
        for (const key of keys("#story dfn, #sheet dfn")) known.add(key);
        for (const name of document.querySelectorAll("#new-words dt")) {
            known.add(data.terms.find((term) => term.name === name.textContent).key);
        }
        const used = keys("#story [data-term], #sheet [data-term]");
        missing.push(...used.filter((key) => !known.has(key)));
    });
    return { known: [...known], missing };
}"""


@pytest.mark.parametrize("name", ["lemma-4", "good-system"])
def test_each_term_is_defined_where_it_is_first_used(visit, name):
    found = visit(name).evaluate(UNDEFINED_TERMS)
    assert found["missing"] == []
    assert {"pebble", "dedicated", "target", "level", "potential"} <= set(found["known"])


def test_after_that_a_term_is_defined_on_hover_tap_and_focus(visit):
    tab = step_to(visit("rule-2"), "overloaded")
    assert "How many pebble moves" in text(tab, "#new-words")
    step_to(tab, "reachable")
    assert "How many pebble moves" not in text(tab, "#new-words")
    term = tab.locator("#sentence [data-term=level]")
    for ask in term.hover, term.tap, term.focus:
        term.blur()
        tab.keyboard.press("Escape")
        assert tab.locator("#tip").is_hidden()
        ask()
        assert "How many pebble moves" in text(tab, "#tip:visible")


def test_the_symbols_of_a_check_are_defined_beside_it(visit):
    tab = step_to(visit("rule-2"), "pushed")
    tab.click("[aria-controls=checks]")
    assert text(tab, "#symbols dt").split()[:4] == ["dl", "pl", "rl", "room"]


def test_a_guess_says_what_it_promises_and_a_success_what_it_means(visit):
    tab = step_to(visit("rule-2"), "guess")
    assert "makespan at most 190, or else a proof that OPT > 100" in text(tab, "#sentence")
    tab.keyboard.press("End")
    assert "the makespan is 171" in text(tab, "#sentence")
    assert "the promise was the target, 190" in text(tab, "#why")


def test_a_push_is_shown_on_the_picture_that_justified_it(visit):
    tab = step_to(visit("rule-1"), "pushed")
    step_to(tab, "question")
    parts = [".level", ".total", ".conflict", ".arc.forced"]
    before = [drawn(tab, part) for part in parts]
    assert all(before[:3])
    step_to(tab, "pushed")
    assert [drawn(tab, part) for part in parts] == before
    assert len(drawn(tab, ".arc.moved")) == len(drawn(tab, ".ghost")) == 1
    load = drawn(tab, "[data-machine='1'] .total")[0]
    assert f"Machine m3 has room: {load} ≤ 120" in text(tab, "#detail")
    tab.click("[aria-controls=checks]")
    assert f"v = m3, load = {load}, room = 120" in text(tab, "#check-list")


def test_a_stuck_run_shows_each_candidate_and_what_stops_it(visit):
    tab = step_to(visit("lemma-4"), "stuck")
    assert [" ".join(x.split()) for x in tab.locator(".moves li").all_inner_texts()] == [
        "Pebble p1 or p2 from s to m3. Machine m3 has no room: 127 > 120. condition 3",
        "Pebble p3 or p4 from m1 to s. Level 0 to level 0 is not one up. condition 2",
        "Pebble p5 from m3 to s. Level 1 to level 0 is not one up. condition 2",
    ]


def test_an_ordinary_file_offers_a_guess_with_a_push_and_says_so(visit):
    tab = visit(pebblepush.explain(pebblepush.read_instance(WORKSHOP)).html)
    assert "chosen so that there is a push to see" in text(tab, "#opening:visible")
    tab.click("#next")
    assert text(tab, "#position").startswith("step 1 of")
    tab.click("#previous")
    tab.click("#opening a")
    guess = text(tab, "#guesses [aria-current=true]")
    tab.click("#next-push")
    tab.click("#next")
    assert "is pushed from" in text(tab, "#sentence")
    assert text(tab, "#guesses [aria-current=true]") == guess
    assert text(tab, ".at-end:visible") == ""
    tab.keyboard.press("End")
    assert is_in_view(tab, "#comparison")
    assert text(tab, "#schedule:visible h2") == "The schedule"


def test_the_proof_is_in_rocks_and_pebbles_with_each_machines_payments(visit):
    tab = step_to(visit("lemma-4"), "payments")
    assert text(tab, "#machine-accounts tr:has(td)") == (
        "s 1, 0 95 20 2 to r2 – 73 m1 0, 1 100 90 5 to r1 – 5 m3 1, 0 30 20 3 to r3 – 7"
    )
    step_to(tab, "refuted")
    assert (
        "Pebbles that cannot leave 55 + 2 × 45 + 50 + 30 225 Rocks, at the least 95 + 97 192"
        in text(tab, ".sum")
    )
    assert not {"offer", "offers", "price", "prices", "room"} & set(text(tab, "#story").split())


@pytest.mark.parametrize("name", ["lemma-4", "light-rocks", "rounding", "rule-2", "search"])
def test_the_ending_comes_into_view_on_a_laptop(visit, name):
    tab = visit(name, "#step=5")
    tab.locator("footer").scroll_into_view_if_needed()
    tab.keyboard.press("End")
    assert "VERIFIED" in text(tab, "#verdict")
    assert all(is_in_view(tab, part) for part in ["#picture", "#sentence", "#verdict"])


def test_a_check_opens_its_statement_reason_python_and_coq(visit):
    tab = step_to(visit("rule-2"), "pushed")
    tab.click("[aria-controls=checks]")
    tab.click("summary b:has-text('Definition 4(3)')")
    tab.locator(".item").wait_for()
    item = catalogue.item_for_check("Definition 4(3)")
    assert text(tab, ".item .statement") == " ".join(item.statement.split())
    assert text(tab, ".item .reason") == " ".join(item.why.split())
    for excerpt in item.code, item.check, *item.coq:
        lines = (ROOT / excerpt.path).read_text("utf-8").split("\n")
        quoted = " ".join(lines[excerpt.first_line - 1 : excerpt.last_line])
        place = f"{excerpt.path}, lines {excerpt.first_line}–{excerpt.last_line}"
        assert " ".join([place, *quoted.split()]) in text(tab, ".item")
    assert item.coq[0].name in text(tab, ".item .coq pre")


def test_the_current_line_is_marked_in_pseudocode_and_python_side_by_side(visit):
    tab = step_to(visit("oscillation"), "fake")
    pseudocode, python = ".pseudocode .current", ".python .current"
    assert "Point one neutral rock away from C" in text(tab, pseudocode)
    assert text(tab, python) == "graph.direct(v, u, fake=True)"
    assert is_in_view(tab, pseudocode)
    assert is_in_view(tab, python)
    assert tab.locator(python).bounding_box()["x"] > LAPTOP["width"] / 3


def test_the_reader_can_guess_the_next_push_before_it_is_shown(visit):
    tab = visit("rule-2")
    tab.click("#next-push")
    assert (text(tab, "#answer"), drawn(tab, ".arc.moved")) == ("", [])
    tab.click(".choices button:has-text('from s to m3')")
    assert text(tab, "#answer").startswith("No")
    assert text(tab, "#answer .fails") == "Machine m3 has no room: 126 > 120. condition 3"
    tab.click(".choices button:has-text('No push')")
    assert text(tab, "#answer").startswith("No")
    tab.keyboard.press("2")
    assert text(tab, "#answer").startswith("Yes")
    tab.click("#next")
    assert text(tab, "#sentence") == "Pebble p3 (25) is pushed from m2 to x."


@pytest.mark.parametrize(
    ("name", "shown", "absent"),
    [
        ("oscillation", ["fake", "conflict set"], ["bad system", "height"]),
        ("algorithm-1", ["bad system"], ["fake", "forced", "conflict set", "height"]),
        ("gairing", ["pebble"], ["rock", "activated", "conflict set", "bad system"]),
    ],
)
def test_the_legend_is_that_of_the_algorithm_at_hand(visit, name, shown, absent):
    legend = text(step_to(visit(name), "question"), ".legend li:visible")
    assert [entry for entry in shown + absent if entry in legend] == shown


def test_eight_machines_are_usable_on_a_phone(visit):
    names = [f"lathe-{k}" for k in range(1, 9)]
    choices = [names[:2], names[2:4], *[[names[0], name] for name in names[4:]]]
    instance = Instance.from_lists([100, 90, 50, 50, 50, 50], choices, machines=names)
    tab = visit(pebblepush.explain(instance, 100, start="first").html, screen=PHONE)
    tab.tap("#next-push")
    assert all(is_in_view(tab, f"[data-machine='{v}']") for v in range(8))
    assert len(set(drawn(tab, ".machine > g:first-child"))) == 8
    assert is_in_view(tab, "#sentence")
    assert tab.locator("#next").bounding_box()["height"] >= 40
    tab.tap("[data-machine='7'] > g:first-child")
    assert text(tab, "#tip").startswith("lathe-8 load 0")
    assert is_in_view(tab, "#tip")


EVERY_STEP = """() => data.steps.map((_, at) => {
    show(at);
    const nodes = [...document.querySelectorAll("#picture .node")];
    return {
        width: document.documentElement.scrollWidth,
        columns: nodes.map((node) => node.getAttribute("x")).join(),
        isBroken: /undefined|NaN/.test(byId("stage").innerHTML),
        marked: document.querySelectorAll(".listing:not([hidden]) .current").length,
    };
})"""


@pytest.mark.parametrize("name", [*examples(), "summary"])
def test_every_step_fits_a_phone_and_machines_stay_put(visit, name):
    if name == "summary":
        name = pebblepush.explain(generate("planted", 70).instance).html
    seen = visit(name, screen=PHONE).evaluate(EVERY_STEP)
    assert {(x["width"], x["isBroken"], x["marked"]) for x in seen} == {(360, False, 2)}
    assert len({step["columns"] for step in seen}) == 1


def test_the_index_is_the_tour_and_leads_to_each_example(visit):
    tab = visit("index", screen=PHONE)
    titles = [f"{lesson.number}. {lesson.example.title}" for lesson in lessons()]
    assert tab.locator("article h3").all_inner_texts() == titles
    assert tab.locator("article .picture svg").count() == len(titles)
    assert tab.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    caption = text(tab, "#oscillation figcaption")
    tab.click("#oscillation >> text=Open it at this step")
    tab.wait_for_url("**/oscillation.html#step=*")
    assert text(tab, "#lesson") == caption
    tab.click("text=Next lesson")
    tab.wait_for_url("**/search.html")
    tab.click("text=in the tour")
    tab.wait_for_url("**/index.html#search")


def test_a_log_is_shown_up_to_its_refused_step(visit, tmp_path):
    log = foreign_log(tmp_path / "run.jsonl", push_without_room)
    tab = step_to(visit(page_of(record_log(log), "run.jsonl")), "rule-2")
    assert "A.activate(" in text(tab, ".python .current")
    tab.click("#fault a")
    assert "Definition 4(3) requires" in text(tab, "#why")
    assert text(tab, ".moves .holds") == "Pebble p3 from m2 to x. This is allowed."
    assert len(drawn(tab, ".level")) == 5
    assert text(tab, ".python .current") == "state.push(move)"
    assert "VERIFIED" not in tab.inner_text("body")
    assert tab.get_attribute("#next", "aria-disabled") == "true"


def test_a_page_and_an_answer_work_in_a_notebook(visit):
    instance = pebblepush.read_instance("gallery:search")
    answer = pebblepush.solve(instance, paper=True)
    cells = pebblepush.explain(instance)._repr_html_() + answer._repr_html_()
    tab = visit(f"<!doctype html><meta charset=utf-8><link rel=icon href=data:,>{cells}")
    assert str(answer.verdict) in text(tab, "table")
    frame = tab.frame_locator("iframe")
    frame.locator("#next").press("End")
    frame.locator("text=See its proof").click()
    assert "So OPT > 38" in text(frame, "#sentence")


def test_stepping_by_mouse_keyboard_and_link(visit):
    tab = visit("rule-2", "#step=13")
    assert "its rock to the activated m3 is light, as 71 < 90" in text(tab, "#sentence")
    for key, expected in [
        ("ArrowRight", 14),
        ("ArrowLeft", 13),
        ("Shift+ArrowRight", 15),
        ("n", 19),
        ("b", 1),
        ("End", 35),
    ]:
        tab.keyboard.press(key)
        assert text(tab, "#position") == f"step {expected} of 35"
        assert tab.url.endswith(f"#step={expected}")
    tab.click("#previous")
    tab.click("[aria-controls=potential]")
    assert tab.get_attribute("#plot svg", "aria-label") == "Φ was 22, 10, 0"
    tab.locator("#scrubber").fill("0")
    assert tab.locator("#intro").is_visible()


def test_playing_stops_at_a_question(visit):
    tab = visit("rule-2", "#step=17")
    tab.keyboard.press("p")
    assert text(tab, "#play") == "Pause"
    tab.locator(".choices").wait_for()
    assert text(tab, "#play") == "Play"


def test_a_guess_opens_from_the_overview(visit):
    tab = visit("search", "#step=1")
    tab.click("#guesses button:has-text('t = 38')")
    assert text(tab, "#sentence").startswith("Try the guess t = 38")


def test_a_right_answer_that_the_run_does_not_take_is_told_so(visit):
    tab = visit("rock-cycle", "#step=16")
    tab.click(".choices button:has-text('from b to e')")
    assert "not the only one" not in text(tab, "#answer")
    tab.click(".choices button:has-text('from a to e')")
    assert text(tab, "#answer").startswith("Yes")
    assert "this run will push p2 from b to e" in text(tab, "#answer")
    tab.click("#next")
    assert text(tab, "#sentence") == "Pebble p2 (50) is pushed from b to e."


def test_steps_that_are_left_out_are_marked_where_they_fall(visit, monkeypatch):
    monkeypatch.setattr(recording, "MOST_STEPS", 5)
    tab = visit(page(Example("", "", example("rule-2").instance, 100, "7/10")), "#step=5")
    assert tab.locator("#left-out").is_hidden()
    tab.click("#next")
    left_out = len(gallery_events("rule-2")) - 5
    assert text(tab, "#left-out") == f"Before this, {left_out} steps were checked but left out."


IS_CLEAR = """(selector) => {
    const box = document.querySelector(selector).getBoundingClientRect();
    const bar = byId("controls").getBoundingClientRect();
    const isBesideBar = box.bottom <= bar.top + 1 || box.top >= bar.bottom - 1;
    return isBesideBar && box.top >= -1 && box.bottom <= innerHeight + 1;
}"""
HIDDEN_BY_STEPPING = f"""() => {{
    const isClear = {IS_CLEAR};
    const hidden = [];
    for (const button of ["next", "previous"]) {{
        for (let count = 1; count <= 4; count += 1) {{
            scrollTo(0, document.body.scrollHeight);
            byId(button).click();
            if (!isClear("#sentence") || !isClear("#picture")) hidden.push(now + 1);
        }}
    }}
    return hidden;
}}"""


@pytest.mark.parametrize("screen", [LAPTOP, LARGER_PHONE])
def test_back_and_next_bring_the_step_onto_the_screen(visit, screen):
    assert visit("rule-2", "#step=17", screen).evaluate(HIDDEN_BY_STEPPING) == []


@pytest.mark.parametrize("screen", [LAPTOP, LARGER_PHONE])
def test_an_answer_is_never_hidden(visit, screen):
    tab = visit("oscillation", "#step=28", screen)
    choices = tab.locator(".choices button").count()
    assert choices > 3
    for key in range(1, choices + 1):
        tab.keyboard.press(str(key))
        assert tab.evaluate(IS_CLEAR, "#answer"), key


@pytest.mark.parametrize("screen", [LAPTOP, LARGER_PHONE])
def test_no_picture_of_the_tour_is_cut(visit, screen):
    pictures = visit("index", screen=screen).locator(".picture")
    cut = pictures.evaluate_all("(all) => all.map((x) => x.scrollWidth > x.clientWidth)")
    assert cut == [False] * len(lessons())


@pytest.mark.parametrize("key", ["PageDown", "Space"])
def test_the_keys_that_scroll_are_left_to_scroll(visit, key):
    tab = visit("rule-2", "#step=5")
    tab.keyboard.press(key)
    tab.evaluate("() => scrollY || new Promise((done) => addEventListener('scroll', done))")
    assert tab.evaluate("scrollY") > 0
    assert text(tab, "#position") == "step 5 of 35"


@pytest.mark.parametrize("screen", [LAPTOP, LARGER_PHONE])
def test_among_forty_machines_the_pushed_pebble_and_the_labels_stay_in_view(visit, screen):
    names = [f"lathe-{k}" for k in range(40)]
    instance = Instance.from_lists([50] * 4, [[names[38], names[2]]] * 4, machines=names)
    tab = visit(pebblepush.explain(instance, 100, beta="7/10", start="first").html, screen=screen)
    step_to(tab, "pushed")
    assert tab.evaluate("byId('picture').scrollLeft") > 0
    picture = tab.locator("#picture").bounding_box()
    for part in tab.locator("#picture :is(.part.marked, .threshold-label)").all():
        box = part.bounding_box()
        assert picture["x"] - 1 <= box["x"] <= picture["x"] + picture["width"] - box["width"]
    assert len(drawn(tab, ".threshold-label")) == 3


LEAST_CONTRAST = """() => {
    const light = (colour) => {
        const [r, g, b] = colour.match(/[\\d.]+/g).map((x) => ((x / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const behind = (node) => {
        const block = node.matches("text") && node.parentNode.querySelector(":scope > rect");
        if (block && !node.parentNode.matches("svg")) return getComputedStyle(block).fill;
        const colour = getComputedStyle(node).backgroundColor;
        return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentNode) : colour;
    };
    const words = document.querySelectorAll("#picture text, p, td, h1, .primary");
    const ratios = [...words].map((node) => {
        const style = getComputedStyle(node);
        const ratio = light(node.matches("text") ? style.fill : style.color) / light(behind(node));
        return Math.max(ratio, 1 / ratio);
    });
    return Math.min(...ratios);
}"""


def is_dark(tab):
    colour = tab.evaluate("getComputedStyle(document.body).backgroundColor")
    return max(map(int, re.findall(r"\d+", colour))) < 128


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_words_and_numbers_stand_out_in_either_theme(visit, theme):
    tab = visit("rule-2", "#step=20")
    tab.emulate_media(color_scheme=theme)
    assert is_dark(tab) == (theme == "dark")
    assert tab.evaluate(LEAST_CONTRAST) >= 4.5


LIGHTNESS_RANGE = """async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const { data: channels } = canvas.getImageData(0, 0, image.width, image.height);
    const greens = channels.filter((_, k) => k % 4 === 1);
    return Math.max(...greens) - Math.min(...greens);
}"""


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_load_can_be_read_when_the_browser_forces_a_dark_page(visit, context, theme):
    tab = visit("rule-2", "#step=20")
    tab.emulate_media(color_scheme=theme)
    context.new_cdp_session(tab).send("Emulation.setAutoDarkModeOverride", {"enabled": True})
    pixels = tab.locator("[data-machine='3'] .total").screenshot()
    assert tab.evaluate(LIGHTNESS_RANGE, list(pixels)) > 150


@pytest.mark.parametrize("screen", [LAPTOP, PHONE])
def test_a_sheet_and_its_solutions_fit_the_screen_and_five_pages(visit, screen):
    pages = [text for name, text in sheet_files(7, 1) if name.endswith(".html")]
    assert len(pages) == 2
    for html in pages:
        tab = visit(html, screen=screen)
        assert tab.evaluate("document.documentElement.scrollWidth") <= screen["width"]
        assert len(re.findall(rb"/Type /Page\b", tab.pdf(format="A4"))) <= 5


def test_ids_appear_as_text(visit):
    names = ["</script><i>", "<img src=x>", "{{ 7 * 7 }}&amp;", "[level] *{t}*"]
    renamed = dict(zip(example("lemma-4").instance.machines, names, strict=True))
    document = example("lemma-4").instance.to_document() | {"machines": names}
    for job in document["jobs"]:
        job["id"] += "<img><!--"
        job["machines"] = [renamed[name] for name in job["machines"]]
    tab = visit(page(Example(*names[:2], Instance.from_document(document), 100, "7/10")))
    assert text(tab, "h1") == names[0]
    for kind in "rocks", "forced", "question", "stuck", "payments", "refuted":
        assert step_to(tab, kind).locator("img, #stage i:not(.legend i)").count() == 0
    assert f"{names[0]}, {names[2]} and {names[3]}" in text(tab, "#sentence")


@pytest.fixture(params=["one output", "a folder"])
def audit_report(request, cli, tmp_path):
    """Of a schedule that is not optimal, with markup in the names."""
    long = "<b>" + "long" * 30
    jobs = [{"id": name, "weight": 2} for name in ("<b>x</b>", "<script>", long, "z")]
    (tmp_path / "<i>.json").write_text(json.dumps({"machines": ["<b>m", long], "jobs": jobs}))
    (tmp_path / "out").mkdir()
    schedule = {"assignment": {job["id"]: "<b>m" for job in jobs}, "optimal": True}
    (tmp_path / "out" / "<b>.json").write_text(json.dumps(schedule))
    output = "out" if request.param == "a folder" else "out/<b>.json"
    assert cli("audit", "<i>.json", output, "-o", "report.html").code == 1
    return (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("screen", [LAPTOP, PHONE])
def test_an_audit_shows_its_verdict_first_and_names_as_text(audit_report, screen, visit, tmp_path):
    tab = visit(audit_report, screen=screen)
    assert text(tab, "body").startswith("REFUTED")
    assert tab.locator("main b, main i, main script").count() == 0
    assert text(tab, ".loads tbody th").startswith("<b>m")
    assert tab.locator(".moves li").count() == 2
    widths = [bar.bounding_box()["width"] for bar in tab.locator(".bar").all()]
    assert widths[0] == pytest.approx(2 * widths[1], abs=1)
    assert hashlib.sha256((tmp_path / "<i>.json").read_bytes()).hexdigest() in text(tab, ".files")
    assert tab.evaluate("document.documentElement.scrollWidth") <= screen["width"]


def test_an_audit_fits_on_paper_and_holds_evidence_that_verifies(
    audit_report, visit, cli, tmp_path
):
    tab = visit(audit_report, screen={"width": 700, "height": 1000})
    with tab.expect_download() as saving:
        tab.click(".save")
    saving.value.save_as(tmp_path / saving.value.suggested_filename)
    assert cli(*shlex.split(text(tab, "pre"))[1:]).code == 0
    tab.emulate_media(color_scheme="dark")
    assert is_dark(tab)
    assert tab.evaluate(LEAST_CONTRAST) >= 4.5
    tab.emulate_media(media="print")
    assert not is_dark(tab)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 700
    assert len(re.findall(rb"/Type /Page\b", tab.pdf())) <= 2
