"""The site as a place to practise, on a phone: choices, memory, Review, formulas and terms."""

import re

import pytest
from helpers import read
from playwright.sync_api import expect
from serving import EXPLORER, LESSON_PAGE, LIVE, PHONE, open_offline

import anatomy
import embed
from refresh import LESSONS

pytestmark = pytest.mark.slow

QUESTIONS = {
    embed.question_id(path, cell): (path, cell)
    for path in LESSONS
    for cell in anatomy.questions(read(path))
}
# How many formulas there are, and those that are cut off or lie beyond the edge of their box.
OUT_OF_SIGHT = """() => {
    document.querySelectorAll('details').forEach(fold => fold.open = true);
    document.querySelectorAll('.question, .replies > div').forEach(part => part.hidden = false);
    const all = [...document.querySelectorAll('article span.math')];
    const hidden = all.filter(formula => {
        const ink = formula.querySelector('mjx-math').getBoundingClientRect();
        const box = formula.closest('.formula, .pst-scrollable-table-container, article');
        const edge = Math.min(box.getBoundingClientRect().right, innerWidth);
        const clipped = ink.width > formula.getBoundingClientRect().width + 2;
        return ink.right > edge + 1 || clipped;
    });
    return [all.length, hidden.map(formula => formula.textContent)];
}"""
NO_STORAGE = "Object.defineProperty(window, 'localStorage', {get() { throw Error('blocked') }})"


@pytest.fixture
def phone(browser):
    with browser.new_context(**PHONE) as context:
        yield context.new_page()


def choose(page, name, *, right):
    options = anatomy.options(QUESTIONS[name][1])
    k = [option.right for option in options].index(right)
    page.locator(f"#{name} .choices button").nth(k).tap()
    expect(page.locator(f"#{name} .replies > :visible")).to_contain_text("✓" if right else "✗")


def shown(page):
    return page.locator(".question:visible").evaluate_all("all => all.map(q => q.id)")


def test_a_question_replies_to_touch_and_keys_and_is_folds_without_scripts(
    browser, phone, site
):
    open_offline(phone, (site / LESSON_PAGE).as_uri())
    name = shown(phone)[0]
    assert phone.locator(".replies > :visible").count() == 0
    choose(phone, name, right=False)
    phone.locator(f"#{name} .choices button").first.focus()
    for option in anatomy.options(QUESTIONS[name][1]):
        phone.keyboard.press("Space")
        expect(phone.locator(f"#{name} .replies > :visible")).to_contain_text(option.reply[:15])
        phone.keyboard.press("Tab")

    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        for where in (LESSON_PAGE, "review.html"):
            page.goto((site / where).as_uri())
            fold = page.locator(".question details").first
            fold.locator("summary").click()
            assert re.search("[✓✗]", fold.inner_text())


def test_on_a_slide_a_choice_never_turns_the_page(page, decks):
    open_offline(page, (decks / f"{LIVE[0].stem}.html").as_uri())
    page.wait_for_function("Reveal.isReady()")
    question = page.locator(".question").first
    question.evaluate("e => Reveal.slide(Reveal.getIndices(e.closest('section')).h)")
    place = page.evaluate("Reveal.getIndices()")
    first, second, third = question.get_by_role("button").all()[:3]
    first.click()
    second.press("Space")
    third.press("Enter")
    assert question.locator(".right, .wrong").count() == 3
    assert page.evaluate("Reveal.getIndices()") == place
    page.keyboard.press("ArrowRight")
    assert page.evaluate("Reveal.getIndices()") != place


def test_the_browser_remembers_first_answers_and_the_place_until_told_to_forget(phone, site):
    front = (site / "index.html").as_uri()
    open_offline(phone, front)
    assert not phone.locator("#progress").is_visible()
    open_offline(phone, (site / LESSON_PAGE).as_uri())
    name = shown(phone)[1]
    choose(phone, name, right=False)
    choose(phone, name, right=True)

    phone.goto(front)
    phone.get_by_role("link", name="Go on with 01").tap()
    expect(phone).to_have_url(re.compile(r"01_mean\.html#\w"))
    expect(phone.locator(f"#{name} .earlier")).to_contain_text("wrong")
    phone.get_by_label("I have finished").check()
    phone.goto(front)
    expect(phone.locator("#progress")).to_contain_text(f"finished 1 of {len(LESSONS)}")
    expect(phone.locator("#progress .onward")).to_contain_text("Go on with 02")

    phone.once("dialog", lambda dialog: dialog.accept())
    phone.get_by_role("button", name="Forget").tap()
    phone.reload()
    assert phone.locator("#progress:visible, .state").count() == 0


def test_review_asks_from_begun_lessons_the_missed_and_then_the_longest_unseen(phone, site):
    alone = [
        name for name, (_, cell) in QUESTIONS.items() if anatomy.STANDS_ALONE in cell.source
    ]
    begun = LESSONS[2:5]
    pool = [name for name in alone if QUESTIONS[name][0] in begun]
    assert len(pool) > 10
    for lesson in begun:
        open_offline(phone, (site / "notebooks" / f"{lesson.stem}.html").as_uri())
        for name in pool[1:]:
            if QUESTIONS[name][0] == lesson:
                choose(phone, name, right=name != pool[-1])

    open_offline(phone, (site / "review.html").as_uri())
    assert phone.locator(".question").count() == len(alone)
    assert shown(phone) == [pool[-1], *pool[:9]]
    choose(phone, pool[-1], right=True)
    choose(phone, pool[4], right=False)
    phone.get_by_role("button", name="Ask me again").tap()
    assert shown(phone)[:2] == [pool[4], pool[0]] and pool[-1] not in shown(phone)
    assert phone.locator(".replies > :visible").count() == 0

    phone.locator(f"#{pool[4]} .source a").tap()
    expect(phone.locator(f":target #{pool[4]}")).to_be_visible()


def test_all_else_works_when_storage_is_blocked(phone, site):
    phone.add_init_script(NO_STORAGE)
    open_offline(phone, (site / LESSON_PAGE).as_uri())
    choose(phone, shown(phone)[0], right=True)
    phone.get_by_label("I have finished").check()
    assert phone.locator(f"{EXPLORER} input").count() == 2
    phone.locator(".primary-toggle:visible").tap()
    expect(phone.get_by_role("link", name="Formula sheet", exact=True)).to_be_visible()

    open_offline(phone, (site / "review.html").as_uri())
    phone.get_by_role("button", name="Ask from the whole course").tap()
    assert len(shown(phone)) == 10
    choose(phone, shown(phone)[0], right=False)


def test_hardly_any_formula_needs_scrolling_on_any_page(phone, site):
    total, hidden = 0, []
    for path in sorted(site.rglob("*.html")):
        if 'class="math' in path.read_text("utf-8"):
            open_offline(phone, path.as_uri())
            count, found = phone.evaluate(OUT_OF_SIGHT)
            total, hidden = total + count, hidden + [(path.name, text) for text in found]
            assert phone.locator("mjx-merror").count() == 0, path.name
            assert phone.evaluate("document.documentElement.scrollWidth") <= 390, path.name
    assert total > 2000 and len(hidden) <= 5, hidden


def test_a_reason_is_beside_its_step_on_a_desk_and_under_it_on_a_phone(page, phone, site):
    for screen, under in (page, False), (phone, True):
        open_offline(screen, (site / LESSON_PAGE).as_uri())
        step, reason = (screen.locator(f".step .{part}").first for part in ("right", "reason"))
        step, reason = step.bounding_box(), reason.bounding_box()
        assert (reason["y"] >= step["y"] + step["height"] - 1) == under


def test_a_figures_words_are_text_and_a_tap_enlarges_it_with_its_sliders(phone, site):
    open_offline(phone, (site / LESSON_PAGE).as_uri())
    for caption in phone.locator("figure.picture figcaption").all():
        assert caption.bounding_box()["width"] > 300
    picture, words = phone.locator(f"{EXPLORER} img"), phone.locator(f"{EXPLORER} figcaption")
    small, before = picture.bounding_box()["width"], words.inner_text()
    picture.tap()
    assert picture.bounding_box()["width"] > 2 * small
    phone.locator(f"dialog {EXPLORER} input").first.tap(position={"x": 5, "y": 20})
    expect(words).not_to_have_text(before, use_inner_text=True)
    phone.get_by_role("button", name="Close", exact=True).tap()
    expect(phone.locator(f"article {EXPLORER}")).to_be_in_viewport()


def test_a_term_from_an_earlier_lesson_shows_its_meaning_in_place(phone, site):
    open_offline(phone, (site / "notebooks" / "04_bootstrap.html").as_uri())
    terms = set(phone.locator("button.term").all_text_contents())
    assert "standard error" in terms and not {"resample", "bootstrap"} & terms
    phone.locator("button.term", has_text="standard error").first.tap()
    expect(phone.locator(".meaning:visible")).to_contain_text("deviation of an estimator")
    expect(phone.locator(".meaning:visible")).to_be_in_viewport(ratio=1)
    phone.keyboard.press("Escape")
    assert phone.locator(".meaning:visible").count() == 0


def test_tasks_say_how_to_do_them_and_extras_that_they_are_optional(site, lesson):
    text = (site / "notebooks" / f"{lesson.stem}.html").read_text("utf-8")
    assert text.count('class="task-note"') == len(
        list(filter(anatomy.task, read(lesson).cells))
    )
    assert text.count('class="optional"') == len(anatomy.extras(read(lesson)))
