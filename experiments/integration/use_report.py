"""Point at a report's figures and switch a series off, in Chromium, as on a desktop and on a phone.

Usage: use_report.py PAGE FIGURE SERIES

It prints what the tooltips said, and fails if anything else is not as a reader expects.
"""

import sys
from pathlib import Path

from open_report import launch
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

DESKTOP, PHONE = 1280, 360
LEAST_TYPE_PIXELS = 8
SMALLEST_TYPE = """svgs => Math.min(...svgs.flatMap(svg => [...svg.querySelectorAll('text')].map(
    text => text.getAttribute('font-size') * svg.getScreenCTM().a)))"""
PANEL_LEFTS = "svgs => svgs.map(svg => Math.round(svg.getBoundingClientRect().left))"


def point_at(page: Page, place: tuple[float, float], touch: bool) -> None:
    if touch:
        page.touchscreen.tap(*place)
    else:
        page.mouse.move(*place)


def centre(element: Locator) -> tuple[float, float]:
    element.scroll_into_view_if_needed()
    element.page.evaluate("new Promise(requestAnimationFrame)")  # scrolling hides the tooltip
    box = element.bounding_box()
    assert box, "it is not shown"
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def check_layout(page: Page, figure: Locator, width: int) -> None:
    lefts = set(figure.locator(".panel:visible").evaluate_all(PANEL_LEFTS))
    assert (len(lefts) == 1) == (width == PHONE), f"at {width} pixels, panels start at {lefts}"
    smallest = page.locator(".panel:visible").evaluate_all(SMALLEST_TYPE)
    assert smallest >= LEAST_TYPE_PIXELS, f"at {width} pixels, type shrinks to {smallest}"


def use(browser: Browser, url: str, figure_id: str, series: str, width: int) -> None:
    touch = width == PHONE
    page = browser.new_page(offline=True, viewport={"width": width, "height": 800}, has_touch=touch)
    problems: list[str] = []
    page.on("dialog", lambda dialog: problems.append(f"a name ran as a script: {dialog.message}"))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.goto(url)
    figure, tooltip = page.locator(f"figure#{figure_id}"), page.locator("#tooltip")
    page.get_by_role("navigation").get_by_role("link", name="Metrics").click()
    check_layout(page, figure, width)

    button = figure.get_by_role("button", name=series, exact=True)
    own = figure.locator(f".panel [data-series='{button.get_attribute('value')}']")
    tip, shown = own.locator(".tip:visible").first, figure.locator("[data-series]:visible")
    point_at(page, centre(tip), touch)
    expect(tooltip).to_be_in_viewport(ratio=1)
    expect(tooltip).to_contain_text(series)
    expect(tooltip.locator("*")).to_have_count(0)
    print(tooltip.inner_text())

    before, hidden = shown.count(), own.filter(visible=True).count()
    (button.tap if touch else button.click)()
    expect(button).to_have_attribute("aria-pressed", "false")
    expect(own.filter(visible=True)).to_have_count(0)
    assert 0 < shown.count() == before - hidden, "other series went too"
    button.press("Enter")
    expect(shown).to_have_count(before)

    point_at(page, centre(figure.locator("figcaption")), touch)
    expect(tooltip).to_be_hidden()
    expect(page.locator("script")).to_have_count(1)
    assert not problems + [message.text for message in page.console_messages()], problems


def read_without_scripts(browser: Browser, url: str, figure_id: str, series: str) -> None:
    page = browser.new_page(offline=True, java_script_enabled=False)
    page.goto(url)
    figure = page.locator(f"figure#{figure_id}")
    expect(page.locator("#findings p").first).to_be_in_viewport()
    expect(figure).to_be_hidden()
    page.locator("details", has=figure).locator("summary").first.click()
    expect(figure.locator(".panel").first).to_be_visible()
    expect(figure.get_by_role("button", name=series, exact=True)).to_be_disabled()
    assert any(series in text for text in figure.locator(".tip title").all_text_contents())


def main() -> None:
    path, figure_id, series = sys.argv[1:]
    url = Path(path).resolve().as_uri()
    expect.set_options(timeout=60_000)  # the default of 5 s is short for a busy machine
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for width in (DESKTOP, PHONE):
            use(browser, url, figure_id, series, width)
        read_without_scripts(browser, url, figure_id, series)


if __name__ == "__main__":
    main()
