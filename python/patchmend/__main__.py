"""Starts the `patchmend` command, in a process that has nothing else to do."""

import gc
import os
import signal
import sys


def run() -> int:
    # NumPy's matrix threads are never used, and would spin on the cores while the fill starts.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing makes many objects and no garbage, and neither does ending.
    gc.disable()
    from ._codecs import ahead

    if sys.argv[1:] and not any(word.startswith("--max-p") for word in sys.argv):
        ahead.start(sys.argv[1])
    from ._cli import main

    gc.freeze()
    gc.enable()
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:  # so that unfinished files are removed
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    return main()


if __name__ == "__main__":
    sys.exit(run())
