"""Print a report on A4 in Chromium, without scripts, and say what its first page holds.

Usage: print_report.py PAGE

The first line is the page's height in pixels as it opens on a desktop. The rest is the text.
"""

import sys
from pathlib import Path

import pypdfium2  # type: ignore[import-untyped]
from open_report import launch
from playwright.sync_api import sync_playwright


def main() -> None:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(offline=True, java_script_enabled=False)
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        print(page.evaluate("document.documentElement.scrollHeight"))
        first = pypdfium2.PdfDocument(page.pdf(format="A4", page_ranges="1"))[0]
        print(" ".join(first.get_textpage().get_text_range().split()))


if __name__ == "__main__":
    main()
