import os
import shutil

import pytest


@pytest.fixture(scope="session")
def browser():
    # Imported here: `make test` collects these tests without Playwright installed.
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=120_000)
    # If there is neither, Playwright looks for the one that `playwright install chromium` brings.
    program = os.environ.get("PDSC_TEST_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visitor(browser):
    from tests.browser.visitor import Visitor

    with browser.new_context() as context:
        yield Visitor(context.new_page())
