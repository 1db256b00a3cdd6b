"""Made-up clips for the tests of video."""

import numpy as np
from helpers import box, landscape, noise, seen_through, shift, to_bytes

import patchmend

SHAPE = 110, 150
LOGO, WORLD = box(SHAPE, 40, 55, 70, 95), landscape(170, 420)


def frame(left=0.0, number=0, gain=1.0, top=20.0, world=WORLD, grain=2):
    part = world[int(top) : int(top) + 112, int(left) : int(left) + 152]
    moved = (
        seen_through(part, shift(top % 1, left % 1))[:110, :150]
        if top % 1 or left % 1
        else part[:110, :150]
    )
    return to_bytes(gain * moved + grain * noise((*SHAPE, 3), 1000 + number))


def filled(frames, masks=LOGO, **options):
    each = masks if isinstance(masks, list) else [masks] * len(frames)
    hidden = (np.where(mask[..., None], 0, it) for it, mask in zip(frames, each, strict=True))
    return np.array(list(patchmend.inpaint_frames(hidden, masks, **options)))


def changes(frames, where=LOGO):
    return np.abs(np.diff(np.asarray(frames, float), axis=0))[:, where].mean(axis=(1, 2))
