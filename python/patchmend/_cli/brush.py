"""`patchmend --brush`: a local page on which to paint what is to go."""

import os
import sys
import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from .._codecs.formats import is_video
from .._editor.document import Document
from .._editor.workspace import Workspace
from .._workflows.settings import Settings
from .terminal import say


def _has_screen() -> bool:
    """Without one, a browser for the terminal would be started."""
    marks = "DISPLAY", "WAYLAND_DISPLAY", "BROWSER"
    return sys.platform in ("win32", "darwin") or any(os.environ.get(mark) for mark in marks)


def run(
    image: Path | None,
    output: Path | None,
    settings: Settings,
    *,
    port: int,
    browser: bool,
    quiet: bool,
) -> None:
    """Serves until it is interrupted."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise ImportError("--brush needs the 'brush' extra: pip install 'patchmend[brush]'")
    from .._editor.server import Server

    if image and (image.is_dir() or is_video(image)):
        raise ValueError(f"--brush is for one picture, but {image} is a folder or a video")
    document = Document.of_file(image, output, settings) if image else None
    server = Server(Workspace(settings, document), port)
    with server.listener, suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        if not quiet:
            say("paint at that address; Ctrl-C stops, and drops what is not saved")
        if browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run([server.listener])
