"""The brush page's server, and Chromium on the page. The benchmark and the tools use them too."""

import base64
import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import Image

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


def started(words, state):
    """The process of `patchmend --brush`, which keeps its drafts in the folder `state`."""
    line = [sys.executable, "-m", "patchmend", "--brush", "--no-browser", "-q", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(line, env=os.environ | {"XDG_STATE_HOME": str(state)}, **pipes)


@contextmanager
def command(*words):
    """Gives the address that `patchmend --brush` prints. Ctrl-C must then end it quietly."""
    with tempfile.TemporaryDirectory() as state, started(words, state) as run:
        try:
            yield run.stdout.readline().strip()
            run.send_signal(signal.SIGINT)
            errors = run.communicate(timeout=60)[1]
            assert (run.returncode, errors) == (0, ""), errors
        finally:
            run.kill()


@contextmanager
def served(image=None, output=None, mask=None, **settings):
    """The server on a thread, where a test can reach into it."""
    from patchmend._editor.opening import of_command
    from patchmend._editor.server import Server
    from patchmend._editor.workspace import Workspace
    from patchmend._workflows.settings import Settings

    settings = Settings(**settings)
    paths = [it and Path(it) for it in (image, mask, output)]
    server = Server(Workspace(settings, image and of_command(*paths, settings)))
    thread = threading.Thread(target=server.run, args=[[server.listener]])
    thread.start()
    try:
        yield server
    finally:
        server.handle_exit(signal.SIGINT, None)
        thread.join()
        server.listener.close()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


def settle(page, state="ready"):
    page.wait_for_selector(f"body[data-state={state}] #canvas[aria-busy=false]", state="attached")


def shown(page):
    """The canvas as RGBA. It is transparent beside the picture."""
    address = page.evaluate("""async () => {
        await new Promise(requestAnimationFrame);
        return document.querySelector("canvas").toDataURL();
    }""")
    return np.array(Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))))


def place(page):
    """The picture's left, top, right and bottom in the window, as far as it is in view."""
    canvas, pixels = page.locator("#canvas").bounding_box(), shown(page)
    box = np.multiply(Image.fromarray(pixels[..., 3]).getbbox(), canvas["width"] / pixels.shape[1])
    return box + [canvas["x"], canvas["y"]] * 2


def drag(page, *points, release=True, **button):
    page.mouse.move(*map(float, points[0]))
    page.mouse.down(**button)
    for point in points[1:]:
        page.mouse.move(*map(float, point), steps=2)
    if release:
        page.mouse.up(**button)


def choose_size(page, diameter):
    page.locator("#size").fill(f"{np.log2(diameter):.2f}".rstrip("0").rstrip("."))
    page.locator("#size").blur()
