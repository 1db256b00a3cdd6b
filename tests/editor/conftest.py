from contextlib import ExitStack

import brushing
import pytest
from brushing import settle
from driving import PHOTO, at_actual_size
from PIL import Image


@pytest.fixture(autouse=True)
def drafts(tmp_path_factory, monkeypatch):
    """The folder that drafts go to."""
    monkeypatch.setenv("XDG_STATE_HOME", str(state := tmp_path_factory.mktemp("state")))
    return state / "patchmend"


@pytest.fixture(scope="module")
def browser():
    if not brushing.CHROMIUM:
        pytest.skip("it needs Debian's chromium")
    with brushing.chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser):
    """Opens a page, which must raise nothing and ask for nothing but its own address."""
    with ExitStack() as stack:
        faults = []

        def opened(address, state="ready", **options):
            context = browser.new_context(viewport={"width": 1040, "height": 600}, **options)
            page = stack.enter_context(context).new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda it: "Security Policy" in it.text and faults.append(it.text))
            page.on("request", lambda it: it.url.startswith(address) or faults.append(it.url))
            page.on("filechooser", lambda _: None)  # listening takes a moment to begin
            page.goto(address)
            settle(page, state)
            return page

        yield opened
        assert not faults


@pytest.fixture
def server(folder):
    Image.fromarray(PHOTO).save("photo.png")
    with brushing.served("photo.png") as running:
        yield running


@pytest.fixture
def page(visit, server):
    return at_actual_size(visit(server.address))
