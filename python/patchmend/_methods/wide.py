import math
from dataclasses import dataclass
import numpy as np
from .. import _core
from .pyramid import pyramid


@dataclass(frozen=True)
class Plan:
    radius: int = 3
    margin: float = 2.5
    tex_r: int = 2
    tex: float = 3
    top_depth: float = 8
    growth: float = 1.0
    falloff: float = 1.3
    mirror: bool = False
    starts: int = 1
    pick: str = "mean"
    start: str = "peel"
    it_top: int = 10
    it: tuple = (8, 4, 2)
    stride: tuple = (1, 1, 2)
    rng: tuple = (1, 1, 0)
    loyalty: float = 1
    spread: float = 1.5
    level: float = 0
    screening: float = 0.01
    multi: int = 1
    gain: float = 0
    fine_falloff: float = 1.3


PLANS = {q: Plan() for q in ("fast", "balanced", "best")}


def groups(region):
    return region.parts()


def fill(job, hole, p):
    ctx = job.context
    depth = hole.depth(job.frame)
    size = max(depth, min(math.sqrt(hole.area) / 2, 3 * depth))
    window = job.window(job.around(hole, int(p.margin * size) + 16), "opponent", 8, hole)
    radius = window.fitting_radius(p.radius)
    if not radius:
        return job.copy_nearest(window)
    window.sheet.paint_texture(ctx, p.tex_r, p.tex)
    sheets = pyramid(ctx, window.sheet, 1 + max(0, round(math.log2(depth / p.top_depth))), radius)
    if p.mirror:
        sheets = [s.mirrored(ctx) for s in sheets]
    top = len(sheets) - 1
    at = lambda t, step: t[min(step, len(t) - 1)]

    def run(f, n, r):
        e = 0
        for _ in range(n):
            e = f.search(ctx, r, p.loyalty)
            f.vote(ctx)
        return e

    fields = []
    for step, level in enumerate(range(top, -1, -1)):
        stride = 1 if step == 0 else min(at(p.stride, step - 1), radius + 1)
        lat = _core.Lattice(
            sheets[level], radius, stride, p.falloff if step < 2 else p.fine_falloff
        )
        cost = _core.MatchCost(growth=p.growth * 2**level / size, gain_limit=p.gain)
        reach = int(p.margin * size / 2**level) + 5
        if step == 0:
            for k in range(p.starts):
                f = _core.Field(lat, cost, job.seed * 1000 + k)
                if p.start == "peel":
                    f.peel(ctx, reach)
                else:
                    h = sheets[level].hole()
                    n = sheets[level].nearest_sources()
                    r, c = (h - f.box[:2]).T
                    n = n.copy()
                    off = sheets[level].guide.shape[1] // 2 if p.mirror else 0
                    f.estimate[r, c] = sheets[level].guide[n[:, 0], n[:, 1] + off]
                    for _ in range(3):
                        f.search(ctx, reach, 1)
                fields.append((run(f, p.it_top, reach), f))
        else:
            new = []
            for k, (_, c) in enumerate(fields):
                f = _core.Field(lat, cost, job.seed * 1000 + k + 100 * step)
                f.inherit(ctx, c, 2)
                new.append((run(f, at(p.it, step - 1), reach if at(p.rng, step - 1) else 2), f))
            fields = new
        if len(fields) > 1 and (step + 1 == p.multi or level == 0):
            fields.sort(key=lambda t: t[0])
            if p.pick != "energy":
                if p.pick == "half":
                    fields = fields[: len(fields) // 2]
                est = np.stack([f.estimate for _, f in fields]).astype(np.float32)
                mean = np.median(est, 0) if p.pick == "median" else est.mean(0)
                f = fields[int(((est - mean) ** 2).sum((1, 2, 3)).argmin())][1]
                if p.pick != "medoid":
                    f.estimate[:] = mean.round()
                    for _ in range(3):
                        f.search(ctx, reach, 1)
                    f.vote(ctx)
                fields = [(0, f)]
            fields = fields[:1]
    f = fields[0][1]
    origins = f.render(
        ctx,
        window.pixels,
        window.palette,
        _core.Rendering(
            spread=p.spread, level=p.level, screening=p.screening, lit_channels=3 * (p.gain > 0)
        ),
    )
    job.record(window, origins, blended=True)
