"""Frames from any kind of file, paired with their holes and filled."""

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._codecs.picture import Picture
from .._problem.checks import Array
from .._problem.options import Options
from .._video import fill_frames
from . import holes, references
from .frame_masks import Mark, marks_of
from .frame_sources import FileFrame, of_one_form
from .settings import MaskLike, Settings

if TYPE_CHECKING:
    from .._codecs.video import Planes

# One mask or a file of them, or each frame's finished hole.
FrameMasks = MaskLike | Iterator[Array] | None

# A warning gives the numbers of at most this many frames.
_FRAMES_NAMED = 5


def _pass_run(run: Iterator[tuple[int, FileFrame, Any]]) -> Iterator[FileFrame]:
    return (frame for _, frame, _ in run)


class Stream:
    """Fills the frames of one input. `planes` are given if they are a video's."""

    def __init__(
        self, mask: FrameMasks, settings: Settings, name: Path, planes: "Planes | None" = None
    ) -> None:
        self._mask, self._settings, self._name, self._planes = mask, settings, name, planes
        self._by_value = settings.by_value()
        self._marks: Iterator[Mark] = (
            ((hole, None) for hole in mask)
            if isinstance(mask, Iterator)
            else marks_of(mask, settings.max_pixels)
        )
        self._last: tuple[object, Array, Array] | None = None  # a mark, its hole and that widened
        self._options: Options | None = None
        self._covered: list[int] = []  # the numbers of the frames that are all hole
        self.warnings: list[str] = []  # once all frames have been given

    def _shown(self, frame: FileFrame) -> Picture:
        return self._planes.shown(frame.coded) if self._planes else frame.picture

    def _holes(self, frame: FileFrame, mark: Mark) -> tuple[Array, Array]:
        """The hole, and the hole with what cannot be trusted beside it, which is filled too."""
        if self._by_value or not self._last or mark is not self._last[0]:
            picture = self._shown(frame) if self._by_value else frame.picture
            marked = holes.marked_by(*mark, picture, frame.path)
            named = holes.named_hole(picture, frame.path, marked, self._settings)
            hole = holes.finished(named, picture, frame.path, self._settings)
            self._last = mark, hole, self._planes.with_shared_colour(hole) if self._planes else hole
        return self._last[1:]

    def _with_holes(
        self, frames: Iterable[FileFrame]
    ) -> Iterator[tuple[int, FileFrame, Array | None]]:
        """Each frame's number, the frame with its hole, and what to fill unless it is passed."""
        stretch, within, number = self._settings.stretch(), 0, 0
        for number, frame in enumerate(of_one_form(iter(frames))):
            mark = next(self._marks, None)
            if not stretch.holds(number, frame.seconds, self._name):
                yield number, frame, None
                continue
            if mark is None:
                raise ValueError(
                    f"{self._mask} has only {number} masks, "
                    f"so there is none for frame {number} in {frame.path}"
                )
            within, earlier = within + 1, self._last and self._last[0]
            hole, wider = self._holes(frame, mark)
            if wider.all():
                if mark is earlier and not self._by_value:  # so it is the same for every frame
                    raise ValueError(f"the mask covers all of every frame in {self._name}")
                self._covered.append(number)
                yield number, frame, None
            else:
                yield number, replace(frame, hole=hole), wider
        if isinstance(self._mask, Iterator):  # so that it ends its work, and may raise
            next(self._mask, None)
        self._conclude(frame, number + 1, within)

    def _conclude(self, last: FileFrame, count: int, within: int) -> None:
        covered, name = self._covered, self._name
        if not within:
            length = f", the last at {last.seconds:.2f} s" if last.seconds else ""
            raise ValueError(
                f"frames {self._settings.frames} names none of {name}, which has {count}{length}"
            )
        if len(covered) == within:
            raise ValueError(f"the mask covers all of every frame in {name}")
        if covered:
            listed = ", ".join(map(str, covered[:_FRAMES_NAMED]))
            more = f" and {len(covered) - _FRAMES_NAMED} more" * (len(covered) > _FRAMES_NAMED)
            self.warnings.append(
                f"the mask covers all of frame {listed}{more} in {name}, which was left as it is"
            )

    def _options_for(self, frame: FileFrame) -> Options:
        settings, shown, source = self._settings, self._shown(frame), None
        if settings.source is not None:
            loaded = holes.load(settings.source, settings.max_pixels)
            source = holes.fit_mask("source", settings.source, loaded, shown, frame.path)
        others = references.load(settings, shown)
        if self._planes:
            others = [(self._planes.like_a_frame(pixels), unusable) for pixels, unusable in others]
        return settings.options_for(shown, source=source, reference=others)

    def _fill_run(self, run: Iterator[tuple[int, FileFrame, Any]]) -> Iterator[FileFrame]:
        first = next(run)
        self._options = self._options or self._options_for(first[1])
        waiting, masks = deque[Callable[..., FileFrame]](), deque[Array]()

        def pictures() -> Iterator[Picture]:
            for _, frame, wider in itertools.chain([first], run):
                # The old picture is not held while the frame waits.
                rest = {"seconds": frame.seconds, "coded": frame.coded, "hole": frame.hole}
                waiting.append(partial(FileFrame, frame.path, **rest))
                masks.append(wider)
                yield frame.picture

        each_mask = (masks.popleft() for _ in itertools.count())
        for picture in fill_frames(pictures(), each_mask, self._options, first[0]):
            yield waiting.popleft()(picture)

    def filled(self, frames: Iterable[FileFrame]) -> Iterator[FileFrame]:
        """Frames that are passed through are no source, since they may still show the mark."""
        for passed, run in itertools.groupby(self._with_holes(frames), lambda it: it[2] is None):
            yield from (_pass_run if passed else self._fill_run)(run)
