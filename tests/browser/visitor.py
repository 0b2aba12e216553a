"""Someone using the page in Chromium."""

import json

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
