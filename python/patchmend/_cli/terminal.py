"""Lines and progress bars on standard error. tqdm takes long to import, so only a bar does that."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .._workflows.single import escaped


def say(line: str) -> None:
    write = sys.modules["tqdm"].tqdm.write if "tqdm" in sys.modules else print
    write(f"patchmend: {escaped(line)}", file=sys.stderr)


@contextmanager
def progress_bar(quiet: bool, **style: Any) -> Iterator[Callable[[float], object]]:
    """Gives a function that moves the bar to a count. There is a bar only on a terminal."""
    if quiet or not (sys.stderr and sys.stderr.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    with tqdm(leave=False, **style) as bar:
        yield lambda done: bar.update(done - bar.n)
