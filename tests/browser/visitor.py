"""Someone using the page in Chromium."""

import json
import re

from playwright.sync_api import expect

_DROP = """files => {
  const dataTransfer = new DataTransfer();
  for (const [name, data] of files) dataTransfer.items.add(new File([new Uint8Array(data)], name));
  const event = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
  document.querySelector("#drop").dispatchEvent(event);
}"""


class Visitor:
    expect = staticmethod(expect)

    def __init__(self, page):
        self.page = page
        self.report = page.frame_locator("iframe[title=Report]")
        self.errors, self.requests = [], []
        page.set_default_timeout(120_000)
        page.on("console", self._note)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))

    def _note(self, message):
        if message.type == "error":
            self.errors.append(message.text)

    def drop(self, files):
        """`files` maps names to bytes, or to documents to be saved as JSON."""
        contents = (
            each if isinstance(each, bytes) else json.dumps(each).encode()
            for each in files.values()
        )
        self.page.evaluate(
            _DROP, [[name, list(content)] for name, content in zip(files, contents, strict=True)]
        )

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def download(self, name):
        with self.page.expect_download() as download:
            self.button(name).click()
        return download.value.suggested_filename, download.value.path().read_bytes()

    def sees_headline(self, text):
        expect(self.report.locator(".lead h2")).to_contain_text(text)

    def solve(self, service, document):
        """Open the page on a solve of `document`, once its report is there."""
        self.page.goto(f"{service.url}/#job={service.submit(document)}")
        expect(self.report.get_by_role("heading", level=1)).to_be_visible()

    def tab(self, title):
        return self.page.get_by_role("tab", name=re.compile(f"^{title}"))

    def open_table(self, title):
        self.tab("Data").click()
        self.tab(title).click()

    def cell(self, row_text, column):
        """In the grid on show, a cell of the first row that holds `row_text`."""
        expect(self.page.get_by_role("columnheader", name=column, exact=True)).to_be_visible()
        at = self.page.locator(".tabulator-col-title").all_inner_texts().index(column)
        row = self.page.locator(".tabulator-row", has_text=row_text).first
        return row.get_by_role("gridcell").nth(at)

    def type_over(self, row_text, column, text):
        self.cell(row_text, column).click()
        self.page.keyboard.type(f"{text}\n")

    def submits(self, label):
        """Press a button, and give the document that it sends to be solved."""
        with self.page.expect_request(re.compile(r"/v1/(solves|sweeps)$")) as sent:
            self.button(label).click()
        return sent.value.post_data_json

    def line(self, text):
        """The cells of the line that holds `text`, in a table that is only read."""
        return self.page.locator(".listing tr", has_text=text).first.locator("td")

    def reach(self, target, key="Tab"):
        """Press the key until `target` has the focus."""
        expect(target).to_be_visible()
        for _ in range(80):
            if target.evaluate("target => target === document.activeElement"):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"{key} does not lead to {target}")

    def errors_but_refusals(self):
        """Chromium itself logs each answer of 422."""
        return [error for error in self.errors if "status of 422" not in error]
