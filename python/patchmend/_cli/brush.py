"""`patchmend --brush`: a local page on which to paint what is to go."""

import argparse
import os
import shlex
import signal
import subprocess
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from .._editor import opening
from .._editor.workspace import Workspace
from .._workflows.settings import Settings
from .._workflows.single import escaped
from .terminal import say


def _has_screen() -> bool:
    """Without one, a browser for the terminal would be started."""
    marks = "DISPLAY", "WAYLAND_DISPLAY", "BROWSER"
    return sys.platform in ("win32", "darwin") or any(os.environ.get(mark) for mark in marks)


@contextmanager
def _ending_on_hang_up() -> Iterator[None]:
    """A terminal that is closed ends the command as Ctrl-C does."""
    if sys.platform == "win32" or signal.getsignal(signal.SIGHUP) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        yield
    finally:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A second Ctrl-C would drop the work that is being kept."""
    earlier = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)


def _say_where(draft: Path) -> None:
    """Also with --quiet, and so beside the address."""
    quoted = (
        subprocess.list2cmdline([draft]) if sys.platform == "win32" else shlex.quote(str(draft))
    )
    with suppress(OSError):  # the terminal may be gone
        print(f"Unsaved work is kept. To go on: patchmend --brush {escaped(quoted)}", flush=True)


def run(flags: argparse.Namespace, settings: Settings) -> None:
    """Serves until it is interrupted."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise ImportError("--brush needs the 'brush' extra: pip install 'patchmend[brush]'")
    from .._editor.server import Server

    document = flags.image and opening.of_command(flags.image, flags.mask, flags.output, settings)
    if not (document and "clip" in document.describe()):
        settings.refuse(["codec", "crf"], f"a video, but {flags.image or 'none'} is opened")
    workspace = Workspace(settings, document, _say_where)
    server = Server(workspace, flags.port or 0)
    with server.listener, _ending_on_hang_up(), suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        if not flags.quiet:
            say("paint at that address; Ctrl-C stops, and keeps what is not saved as a draft")
        if not flags.no_browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        try:
            server.run([server.listener])
        finally:
            with _uninterrupted():
                workspace.end()
