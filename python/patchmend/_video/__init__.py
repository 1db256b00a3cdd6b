"""Filling the frames of a video, through a window that moves along them."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, ParamSpec, Protocol

from .._core import Context
from .._methods import choose
from .._problem.checks import thread_count
from .._problem.options import Mask, Options, keywords_from
from .._problem.threads import side_by_side
from .clip import Clip
from .frame import Frame
from .gaps import MaskGaps
from .motion import Tracker
from .shot import Shot

P = ParamSpec("P")

# As many frames are read ahead as fit in _AHEAD_BYTES, within these bounds. More of them find what
# a slow pan will show, and hold more memory.
_AHEAD_BYTES, _FEWEST_AHEAD, _MOST_AHEAD = 320_000_000, 16, 48


def _ahead(frame: Frame) -> int:
    return max(_FEWEST_AHEAD, min(_MOST_AHEAD, _AHEAD_BYTES // frame.pixels.nbytes))


def _filled(clip: Clip, options: Options) -> Iterator[Any]:
    window, tracker, method = deque[Frame](), Tracker(), choose(options.method)
    gaps = MaskGaps()
    shot: Shot | None = None

    def fill(context: Context, frame: Frame) -> Any:
        nonlocal shot
        if not shot or frame.link == "cut":
            shot = Shot(method, frame)
        return shot.fill(context, frame, list(window))

    def step(context: Context, ended: bool) -> list[Any]:
        """Follow a new frame, and meanwhile fill the oldest if enough lie after it."""
        new = gaps.take(ended)
        is_due = len(window) + len(gaps) > _ahead(new) if new else ended
        due = [window.popleft()] if is_due and window else []
        results, _ = side_by_side(
            context,
            lambda: [fill(context, frame) for frame in due],
            lambda: tracker.follow(context, new) if new else None,
        )
        window.extend([new] if new else [])
        return results

    failure: Exception | None = None
    ended = False
    while not ended or window or len(gaps):
        with Context(thread_count(options.threads)) as context:
            frame = None
            try:
                frame = None if ended else clip.read(context)
            except Exception as error:  # the frames before a bad one are still given
                failure = error
            if frame:
                gaps.add(frame)
            ended = frame is None
            results = step(context, ended)
        yield from results
    if failure:
        raise failure


def fill_frames(frames: object, masks: object, options: Options, first: int = 0) -> Iterator[Any]:
    """Frames are numbered from `first`, and may be decoded files. Arguments are checked at once."""
    return _filled(Clip(frames, masks, options, first), options)


class _EntryPoint(Protocol[P]):
    """What a type checker sees: frames, masks, and the options' fields."""

    def __call__(
        self,
        frames: Iterable[Any],
        masks: Mask | Iterable[Mask],
        *method: P.args,
        **options: P.kwargs,
    ) -> Iterator[Any]: ...


def _takes(kind: Callable[P, Options]) -> Callable[[Callable[..., Any]], _EntryPoint[P]]:
    return partial(keywords_from, kind)


@_takes(Options)
def inpaint_frames(
    frames: Iterable[Any], masks: Mask | Iterable[Mask], options: Options
) -> Iterator[Any]:
    """Fill the frames of a video steadily, and give them one by one.

    What another frame shows is followed there and taken from it, as far as it agrees with the
    pixels around the hole. What none shows is filled once, and carried along until it no longer
    fits. At most 50 frames are read ahead, so memory does not grow with the length of the video.

    Parameters
    ----------
    frames : iterable of images
        Each as for `inpaint`, and all of one shape and dtype.
    masks : a mask, or an iterable of them
        One for all frames, or one for each. Any that are left over are not read.
    method, seed, wrap, reference
        As for `inpaint`. They fill what no other frame shows well.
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
    return fill_frames(frames, masks, options)
