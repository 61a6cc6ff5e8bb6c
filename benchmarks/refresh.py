"""From saving a workbook until the followed page shows it in Chromium, against solving all of it afresh."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import openpyxl
from openpyxl import Workbook

import reportgen
from reportgen.describe.types.lookup import type_names

sys.path.append(str(Path(__file__).parent.parent))
from tests.support.browser import Browser, running

ROUNDS = 3
# Resolves in the frame after the page has taken in new pages.
WATCH = """
window.refreshed = new Promise((resolve) => {
  const paper = document.querySelector("#book-viewer .paper").shadowRoot;
  const painted = () => setTimeout(() => resolve(Date.now()));
  const observer = new MutationObserver(() => requestAnimationFrame(painted));
  observer.observe(paper, { childList: true, subtree: true });
});
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (path,) = reportgen.new(folder / "book.xlsx", type_names()).files
        browser = Browser(folder)
        browser.driver.set_script_timeout(120)

        def refresh(edit: Callable[[Workbook], None]) -> float:
            book = openpyxl.load_workbook(path)
            edit(book)
            book.save(folder / "saving.xlsx")
            browser.driver.execute_script(WATCH)
            start = time.time()
            (folder / "saving.xlsx").replace(path)
            seconds = browser.driver.execute_script("return window.refreshed") / 1000 - start
            assert browser.one(".summary").text == f"Solved: {len(type_names())} of {len(type_names())}"
            return seconds

        def nudge(name: str, book: Workbook) -> None:
            """The last given with a unit, which is a load or a speed rather than a tooth count."""
            rows = [row for row in book[name].iter_rows() if row[0].value == "Given" and row[3].value]
            cell = [row[2] for row in rows if isinstance(row[2].value, int | float)][-1]
            cell.value = round(cell.value * 1.01, 4)

        def retitle(book: Workbook) -> None:
            book["Settings"]["B3"] = f"Homework {time.time()}"

        try:
            with running(path) as server:
                browser.open(server)
                browser.one(".summary")
                times = {
                    f"a value of {name}": [refresh(partial(nudge, name)) for _ in range(ROUNDS)]
                    for name in type_names()
                }
                medians = {name: statistics.median(seconds) for name, seconds in times.items()}
                title = statistics.median(refresh(retitle) for _ in range(ROUNDS))
        finally:
            browser.driver.quit()
        start = time.time()
        assert reportgen.build(path, formats="html").ok
        whole = time.time() - start
    slowest = max(medians, key=medians.__getitem__)
    for label, seconds in {
        f"all {len(medians)} problems built as HTML, warm": whole,
        "the title": title,
        "a value, median of the types": statistics.median(medians.values()),
        f"{slowest}, the slowest": medians[slowest],
    }.items():
        print(f"{label:55} {seconds:5.2f} s  {seconds / whole:4.2f} x")


if __name__ == "__main__":
    main()
