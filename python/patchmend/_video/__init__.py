"""Filling the frames of a video, through a window that moves along them."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from .. import _checks, _core
from .._arguments import Mask, References, Wrap, check_options
from .._engine.threads import side_by_side
from .._engine.wrap import axes_of
from .._methods import Method, choose
from .clip import Clip, Frame
from .motion import Tracker
from .shot import Shot

# Frames that are read ahead: as many as fit the bytes, within the bounds. More finds what a slow
# pan will show, and holds more memory.
_AHEAD_BYTES, _FEWEST_AHEAD, _MOST_AHEAD = 320_000_000, 16, 48


def _filled(clip: Clip) -> Iterator[Any]:
    window, tracker, shot = deque[Frame](), Tracker(), Shot(clip)

    def step(context: _core.Context, new: Frame | None) -> list[Any]:
        """Follow a new frame, and meanwhile fill the oldest if enough lie after it."""
        due = [window.popleft()] if not new or len(window) > _ahead(new) else []
        results, _ = side_by_side(
            context,
            lambda: [shot.fill(context, frame, list(window)) for frame in due],
            lambda: tracker.follow(context, new) if new else None,
        )
        window.extend([tracker.settle(new)] if new else [])
        return results

    failure: Exception | None = None
    reading = True
    while reading or window:
        with _core.Context(clip.threads) as context:
            new = None
            try:
                new = clip.read(context) if reading else None
            except Exception as error:  # the frames before a bad one are still given
                failure = error
            reading = new is not None
            results = step(context, new) if new or window else []
        yield from results
    if failure:
        raise failure


def _ahead(frame: Frame) -> int:
    return max(_FEWEST_AHEAD, min(_MOST_AHEAD, _AHEAD_BYTES // frame.pixels.nbytes))


def inpaint_frames(
    frames: Iterable[Any],
    masks: Mask | Iterable[Mask],
    method: str | Method = "auto",
    *,
    source: Mask | None = None,
    seed: int = 0,
    threads: int | None = None,
    alpha: bool | None = None,
    grow: int = 0,
    wrap: Wrap | None = None,
    reference: References | None = None,
) -> Iterator[Any]:
    """Fill the frames of a video steadily, and give them one by one.

    What another frame shows is taken from there. What none shows is filled once, and carried along
    with the camera's motion until the next cut. At most 50 frames are read ahead, so memory does
    not grow with the length of the video.

    Parameters
    ----------
    frames : iterable of images
        Each as for `inpaint`, and all of one shape and dtype.
    masks : a mask, or an iterable of them
        One for all frames, or one for each. Any that are left over are not read.
    method, seed, wrap, reference
        As for `inpaint`. They fill what no frame shows.
    source, threads, alpha, grow
        As for `inpaint`, and the same for every frame.

    Yields
    ------
    ndarray or PIL.Image.Image
        A new image for each frame. Unmasked pixels are unchanged.

    Raises
    ------
    ValueError, TypeError
        For a bad argument at once. For a bad frame or mask, after the frames before it.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> scene = np.random.default_rng(0).integers(0, 256, (60, 120), np.uint8)
    >>> pan = [scene[:, left : left + 80] for left in range(0, 40, 2)]
    >>> logo = np.zeros((60, 80), bool)
    >>> logo[20:40, 30:50] = True
    >>> filled = list(patchmend.inpaint_frames((frame * ~logo for frame in pan), logo))
    >>> np.array_equal(filled, pan)
    True
    """
    check_options(seed, None, alpha, grow)
    options = {"alpha": alpha, "grow": int(grow), "seed": int(seed), "axes": axes_of(wrap)}
    workers = _checks.thread_count(threads)
    return _filled(Clip(frames, masks, source, reference, choose(method), workers, **options))
