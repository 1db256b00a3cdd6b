"""What AVX2 and a second thread gain, and how much of `auto` is spent outside the core."""

import cProfile
import os
import pstats
from functools import partial

import numpy as np
import report
from cases import Case, cases

import patchmend
from patchmend import _core
from patchmend._methods import METHODS


def method_seconds(chosen: list[Case], threads: int) -> list[float]:
    fill = partial(patchmend.inpaint, threads=threads)
    return [sum(report.seconds(partial(fill, c.truth, c.hole, m)) for c in chosen) for m in METHODS]


def with_simd(name: str, chosen: list[Case], threads: int) -> list[float]:
    os.environ["PATCHMEND_SIMD"] = name
    return report.in_new_process(method_seconds, chosen, threads)


def python_share(chosen: list[Case]) -> float:
    for kind in (
        _core.Region,
        _core.GuideLevel,
        _core.PatchGrid,
        _core.OffsetPrior,
        _core.ColourPrior,
        _core.Guess,
        _core.NearestNeighbourField,
    ):
        # The profiler does not see constructors, so give their time a frame of its own.
        kind.__init__ = lambda *arguments, init=kind.__init__: init(*arguments)
    with cProfile.Profile() as profile:
        for case in chosen:
            patchmend.inpaint(case.truth, case.hole)
    stats = pstats.Stats(profile)
    core = sum(
        entry[2]
        for (file, _, name), entry in stats.stats.items()
        if "patchmend._core" in name or (file, name) == (__file__, "<lambda>")
    )
    return 1 - core / stats.total_tt


if __name__ == "__main__":
    args = report.parser(__doc__).parse_args()
    chosen = list(cases(args.photos, ["object"]))[:: args.every]
    setups = ("baseline", 1), ("", 1), ("", 2)
    turns = [[with_simd(name, chosen, threads) for name, threads in setups] for _ in range(3)]
    baseline, one, two = np.min(turns, axis=0)
    rows = zip(
        METHODS,
        map("{:.2f}x".format, baseline / one),
        map("{:.2f}x".format, one / two),
        strict=True,
    )
    report.table("gains", "method | AVX2 over the baseline | two threads over one", rows, args.docs)
    share = [[f"{python_share(chosen * 5):.0%}"]]
    report.table("share", "Python's and NumPy's share of `auto`", share, args.docs)
