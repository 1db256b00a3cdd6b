"""The holes of a sequence, where they have to be found or saved.

The frames are read once more for that, a little ahead of the fill. A logo or dust needs a whole
pass before the first hole is known.
"""

import itertools
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from pathlib import Path

import numpy as np

from .._codecs.picture import Picture
from .._core import Region
from .._masks import tracking
from .._masks.appearance import rgb_of
from .._problem.checks import Array
from .._problem.geometry import NOTHING, frame_of, mask_of, region_of
from .._problem.options import Progress
from . import finding, holes, saved_masks
from .claims import Claims
from .frame_masks import marks_of
from .frame_sources import FileFrame, FrameSource
from .key_frames import key_things
from .settings import MaskLike, Settings

# A survey counts as this share of the whole job's progress.
_SURVEY_SHARE = 0.3
# Frames in a row are much alike, so dust is sought in about this many of them.
_DUST_FRAMES = 60


class FrameHoles:
    """Gives each frame's finished hole, which is empty outside the stretch that is filled."""

    def __init__(
        self, image: Path, mask: MaskLike | None, settings: Settings, progress: Progress
    ) -> None:
        self._mask, self._settings, self._progress = mask, settings, progress
        self._source = FrameSource(image, mask, settings)
        self._common: finding.Common | None = None
        self._keys: dict[int, Region] = {}
        self._has_found = False
        # In so many frames a thing that is tracked is not seen, and first in this one.
        self._unseen, self._first_unseen = 0, 0

    def progress(self, share: float) -> None:
        """Of the pass that follows the survey."""
        start = _SURVEY_SHARE * self._settings.surveys()
        self._progress(start + (1 - start) * min(share, 1))

    def _is_filled(self, number: int, frame: FileFrame) -> bool:
        return self._settings.stretch().holds(number, frame.seconds, self._source.image)

    def _none_is_filled(self) -> ValueError:
        return ValueError(f"frames {self._settings.frames} names none of {self._source.image}")

    def _surveyed(self) -> Iterator[Picture]:
        taken = 0
        for number, frame in enumerate(self._source):
            count = max(self._source.count, number + 1)
            step = 1 + count // _DUST_FRAMES if self._settings.find == "dust" else 1
            if self._is_filled(number, frame):
                yield from [frame.picture] * (taken % step == 0)
                taken += 1
            self._progress(_SURVEY_SHARE * (number + 1) / count)
        if not taken:
            raise self._none_is_filled()

    def _found(self, frames: Iterable[FileFrame]) -> Iterable[Region]:
        settings, pictures = self._settings, (frame.picture for frame in frames)
        if settings.track:
            return tracking.tracked(
                lambda: finding.context_for(settings), map(rgb_of, pictures), self._keys
            )
        if settings.find == "captions":
            return finding.captions_in(pictures, settings)
        if self._common:
            region = self._common.region(next(pictures), settings, only_visible=False)
            return itertools.chain([region], (region for _ in pictures))
        return (finding.found_in(it, settings) if settings.find else NOTHING for it in pictures)

    def _within_stretch(self, frames: Iterator[tuple[int, FileFrame]]) -> Iterator[Array]:
        settings, named = self._settings, deque[tuple[int, Region]]()
        first = next(frames)
        picture, path = first[1].picture, first[1].path
        marks = itertools.islice(marks_of(self._mask, settings.max_pixels), first[0], None)

        def named_in(number: int, frame: FileFrame) -> Region:
            if (mark := next(marks, None)) is None:
                raise ValueError(f"{self._mask} has no mask for frame {number} in {frame.path}")
            marked = holes.marked_by(*mark, frame.picture, frame.path)
            hole = holes.named_hole(frame.picture, frame.path, marked, settings)
            if not settings.select:
                return region_of(hole)
            return finding.with_margin(
                finding.selected(frame.picture, hole, settings), tracked=False
            )

        def noted() -> Iterator[FileFrame]:
            for number, frame in itertools.chain([first], frames):
                named.append((number, NOTHING if settings.track else named_in(number, frame)))
                yield frame

        for found in self._found(noted()):
            number, region = named.popleft()
            self._has_found |= bool(found.area)
            if settings.track:
                self._first_unseen = self._first_unseen if self._unseen else number
                self._unseen += not found.area
                found = finding.with_margin(found, tracked=True)
            hole = mask_of(region | found, frame_of(picture.pixels))
            yield holes.finished(hole, picture, path, settings)

    def _holes(self) -> Generator[Array, None, None]:
        if self._settings.track:
            self._keys = key_things(self._source, self._mask, self._settings)
        if self._settings.surveys():
            self._common = finding.common_to(self._surveyed(), self._settings)
        has_stretch = False
        runs = itertools.groupby(enumerate(self._source), lambda it: self._is_filled(*it))
        for is_filled, run in runs:
            has_stretch |= is_filled
            if is_filled:
                yield from self._within_stretch(run)
            else:
                yield from (np.zeros(frame.picture.pixels.shape[:2], bool) for _, frame in run)
        if not has_stretch:
            raise self._none_is_filled()

    def each(self, claims: Claims) -> Generator[Array, None, None]:
        """The masks that were asked for are saved on the way."""
        if (path := self._settings.mask_path()) is None:
            return self._holes()
        return saved_masks.saving_each(self._holes(), path, self._settings, claims)

    def drain(self, each: Iterator[Array]) -> None:
        """For a job that fills nothing."""
        for number, _ in enumerate(each, 1):
            self.progress(number / max(self._source.count, 1))

    def warnings(self) -> list[str]:
        """Once all holes have been given."""
        image = self._source.image
        if self._settings.find and not self._has_found:
            return [finding.nothing_found(self._settings, image, self._common)]
        if self._unseen:
            return [
                f"the thing is not seen in {self._unseen} of the frames of {image}, "
                f"first in frame {self._first_unseen}"
            ]
        return []
