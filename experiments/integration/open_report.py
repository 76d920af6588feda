"""Open a report in headless Chromium, wide and narrow, and print its number of figures.

Usage: open_report.py PAGE

It fails on a figure that does not show, a console message, a request for
anything but the page, or a page wider than the window. CHROMIUM names the browser.
"""

import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Browser, Page, Playwright, sync_playwright

WIDTHS = (1280, 360)
# Chromium's own traffic has nothing to do with the page.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
UNFOLD = "document.querySelectorAll('details').forEach(part => part.open = true)"
# A figure counts as shown if it has room on the page and is not blank.
HIDDEN_FIGURES = """() => [...document.querySelectorAll('figure')].filter(figure => {
    const panels = [...figure.querySelectorAll('.panel')].filter(svg => svg.checkVisibility());
    if (panels.length > 0) {
        return panels.some(svg => svg.getBoundingClientRect().width < 200 || !svg.getBBox().width);
    }
    const image = figure.querySelector('img');
    if (!image?.naturalWidth || image.getBoundingClientRect().width < 200) return true;
    const canvas = new OffscreenCanvas(200, 200).getContext('2d');
    canvas.drawImage(image, 0, 0, 200, 200);
    const pixels = canvas.getImageData(0, 0, 200, 200).data;
    return new Set(new Uint32Array(pixels.buffer)).size < 10;
}).map(figure => figure.id)"""


def problems_of(page: Page, url: str) -> list[str]:
    problems: list[str] = []
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
    page.goto(url)
    page.evaluate(UNFOLD)
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        problems += [f"not shown: {name}" for name in page.evaluate(HIDDEN_FIGURES)]
        if page.evaluate("document.documentElement.scrollWidth") > width:
            problems.append(f"wider than a window of {width} pixels")
    problems += [f"console: {message.text}" for message in page.console_messages()]
    problems += [
        f"request: {other}" for other in requests if other != url and not other.startswith("data:")
    ]
    return problems


def launch(playwright: Playwright) -> Browser:
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if not chromium:
        sys.exit("install chromium, or name the browser in CHROMIUM")
    return playwright.chromium.launch(executable_path=chromium, args=FLAGS)


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page(offline=True)
        problems = problems_of(page, Path(sys.argv[1]).resolve().as_uri())
        print(page.locator("figure").count())
    sys.exit("\n".join(problems) or None)


if __name__ == "__main__":
    main()
