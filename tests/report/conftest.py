import shutil

import duckdb
import pytest

from fleetlife.report.page import write_report

# Draws a page's charts as scrolling would, one at a time.
SCROLL_THROUGH = """async selector => {
    for (const plot of document.querySelectorAll(selector)) {
        plot.scrollIntoView();
        while (!plot.dataset.drawnFor) await new Promise(requestAnimationFrame);
    }
}"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        pytest.skip("no Chromium is on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Opens a report with no network, and fails the test on any request or console error."""
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 900})
    faults = []

    def open_page(path):
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))
        page.goto(path.as_uri())
        page.scroll_through = lambda selector: page.evaluate(SCROLL_THROUGH, selector)
        return page

    yield open_page
    context.close()
    assert faults == []


class Edited:
    """A copy of the demo's warehouse, to change before reporting on it."""

    def __init__(self, demo, folder):
        self.path = folder / "warehouse.duckdb"
        shutil.copyfile(demo.root / "warehouse.duckdb", self.path)
        self.db = duckdb.connect(self.path)

    def tables_with(self, column):
        found = self.db.execute(
            "select table_name from duckdb_columns() where column_name = ? and not internal",
            [column],
        )
        return [name for (name,) in found.fetchall()]

    def rename(self, column, old, new):
        for table in self.tables_with(column):
            self.db.execute(f"update {table} set {column} = ? where {column} = ?", [new, old])

    def report(self):
        self.db.close()
        write_report(self.path, self.path.with_name("report.html"))
        return self.path.with_name("report.html")


@pytest.fixture
def edited(demo, tmp_path):
    copy = Edited(demo, tmp_path)
    yield copy
    copy.db.close()
