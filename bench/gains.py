"""What AVX2 and a second thread gain on small pictures."""

import os
from functools import partial

import numpy as np
import report
from cases import Case, cases

import patchmend
from patchmend._methods import METHODS

SETUPS = ("baseline", 1), ("", 1), ("", 2)
TURNS = 3  # the shortest counts


def seconds(chosen: list[Case], threads: int) -> list[list[float]]:
    """By method and case."""
    fill = partial(patchmend.inpaint, threads=threads)
    return [[report.seconds(partial(fill, c.truth, c.hole, m)) for c in chosen] for m in METHODS]


def with_simd(name: str, chosen: list[Case], threads: int) -> list[list[float]]:
    os.environ["PATCHMEND_SIMD"] = name
    return report.in_new_process(seconds, chosen, threads)


if __name__ == "__main__":
    args = report.parser(__doc__).parse_args()
    chosen = list(cases(args.folder, "object", every=args.every))
    turns = [[with_simd(name, chosen, threads) for name, threads in SETUPS] for _ in range(TURNS)]
    baseline, one, two = np.min(turns, axis=0).mean(axis=2)
    rows = []
    for name, ours in ("`auto`", slice(1)), ("the papers' methods", slice(1, None)):
        took, simd, threads = (
            " to ".join(dict.fromkeys(f"{end(values[ours]):.2f}" for end in (min, max)))
            for values in (one, baseline / one, one / two)
        )
        gains = f"AVX2 gains {simd}, and a second thread {threads}"
        rows.append((f"`object` on one thread: {name}", took, gains))
    report.speeds(rows, args.docs)
