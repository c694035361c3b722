"""Take the README's picture of the report: python -m benchmarks.picture"""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import lagnet

ROOT = Path(__file__).parents[1]


def main() -> None:
    result = lagnet.solve(lagnet.read(ROOT / "examples/building-site.xer"), workers=1)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 930})
        page.set_content(result.to_html())
        page.get_by_text("Cladding").click()
        page.screenshot(path=ROOT / "docs/report.png")


if __name__ == "__main__":
    main()
