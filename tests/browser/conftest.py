import os
import shutil
from contextlib import ExitStack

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
def new_visitor(browser):
    """Makes a visitor with a browser context's options, such as a `viewport`."""
    from tests.browser.visitor import Visitor

    with ExitStack() as contexts:
        yield lambda **options: Visitor(
            contexts.enter_context(browser.new_context(**options)).new_page()
        )


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
