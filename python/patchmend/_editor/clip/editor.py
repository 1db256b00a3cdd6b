"""What each edit does to the masks of a clip. It needs no server and no file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol

from ..._codecs.picture import Picture
from ..._core import Region
from ..._masks import tracking
from ..._masks.appearance import rgb_of
from ..._masks.overlay import cannot_tell
from ..._problem.geometry import NOTHING, frame_of
from ..._problem.options import Progress
from ..._workflows import finding
from ..._workflows.settings import Settings
from ..history import History
from .cover import Cover

Covers = tuple[Cover, ...]

# A thing is followed back for at most this many frames before its first key frame.
_MOST_BACK = 400
# Tracking ends when the thing has not been seen for this many frames after its last key frame.
_MOST_UNSEEN = 50


class Frames(Protocol):
    @property
    def count(self) -> int: ...

    def picture(self, number: int) -> Picture: ...

    def pictures(self, first: int, stop: int) -> Iterator[Picture]: ...


class ClipEditor:
    """If a method that edits raises, nothing has changed."""

    def __init__(self, frames: Frames, settings: Settings, covers: Covers = ()) -> None:
        self.history = History(covers)
        self._frames, self._settings = frames, settings
        self.frame = frame_of(frames.picture(0).pixels)

    @property
    def covers(self) -> Covers:
        return self.history.state

    def cover(self, number: object) -> Cover:
        if found := next((it for it in self.covers if it.number == number), None):
            return found
        raise ValueError(f"fill must be the number of one of the fills, got {number!r:.60}")

    def paint(self, frame: int, stroke: Region, number: object = None) -> Cover:
        """Add to that fill if it is tracked, or to one that it touches. Or else hold it still."""
        near, chosen = stroke.dilated(1), None if number is None else self.cover(number)
        touched = [it for it in self.covers if (it.at(frame) & near).area]
        if chosen and (chosen in touched or chosen.kind == "tracked"):
            touched = [chosen]
        if touched:
            return self._put(touched[-1].corrected(frame, stroke, NOTHING))
        return self._put(replace(self._new(), keys={frame: stroke}))

    def erase(self, frame: int, stroke: Region, number: object = None) -> None:
        """From one fill or all."""
        targets = self.covers if number is None else (self.cover(number),)
        if hit := [it for it in targets if (it.at(frame) & stroke).area]:
            left = (it.corrected(frame, NOTHING, stroke) if it in hit else it for it in self.covers)
            self.history.commit(tuple(it for it in left if not it.is_empty))

    def delete(self, number: object) -> None:
        cover = self.cover(number)
        self.history.commit(tuple(it for it in self.covers if it is not cover))

    def hold(self, number: object, frame: int) -> None:
        """Keep the mask as it is in that frame."""
        if (cover := self.cover(number)).kind == "still":
            return
        if not (mask := cover.at(frame)).area:
            raise ValueError("the mask is empty in this frame; go to one in which it is right")
        self._put(replace(cover, kind="still", keys={frame: mask}, found={}, stale=False))

    def track(self, number: object, progress: Progress) -> None:
        if (cover := self.cover(number)).kind == "captions":
            raise ValueError("captions are found frame by frame, and not tracked")
        self._put(self._tracked(cover, progress))

    def trim(self, number: object, frame: int, *, ends: bool) -> None:
        """Let it begin or end there. An end that would lie on the wrong side goes to the clip's."""
        cover = self.cover(number)
        if ends:
            new = replace(cover, first=cover.first if cover.first <= frame else 0, last=frame)
        else:
            last = cover.last if cover.last >= frame else self._frames.count - 1
            new = replace(cover, first=frame, last=last)
        has_grown = new.first < cover.first or new.last > cover.last
        self._put(replace(new, stale=cover.stale or (has_grown and cover.kind == "tracked")))

    def find(self, kind: object, progress: Progress) -> Cover:
        if kind not in ("captions", "logo"):
            raise ValueError(f"in a clip, kind must be captions or logo, got {kind!r:.60}")
        settings = replace(self._settings, find=str(kind))
        pictures = self._pictures(0, self._frames.count, progress)
        if kind == "captions":
            masks = (it.within(self.frame) for it in finding.captions_in(pictures, settings))
            found = {number: mask for number, mask in enumerate(masks) if mask.area}
            cover = replace(self._new(), kind="captions", found=found)
        elif (common := finding.common_to(pictures, settings)).logo:
            logo = common.region(self._frames.picture(0), settings, only_visible=False)
            cover = replace(self._new(), keys={0: logo.within(self.frame)})
        else:
            raise ValueError(cannot_tell("this clip"))
        if cover.is_empty:
            raise ValueError(f"found no {kind} in this clip")
        return self._put(cover)

    def up_to_date(self, progress: Progress) -> Covers:
        """The covers, with those tracked again that have been changed since."""
        return tuple(self._tracked(it, progress) if it.stale else it for it in self.covers)

    def _pictures(self, first: int, stop: int, progress: Progress) -> Iterator[Picture]:
        for done, picture in enumerate(self._frames.pictures(first, stop)):
            progress(done / (stop - first))
            yield picture

    def _tracked(self, cover: Cover, progress: Progress) -> Cover:
        first_key, last_key, found = min(cover.keys), max(cover.keys), {}
        first = min(first_key, max(cover.first, first_key - _MOST_BACK))
        things = tracking.tracked(
            lambda: finding.context_for(self._settings),
            map(rgb_of, self._pictures(first, 1 + max(cover.last, last_key), progress)),
            {number - first: mask for number, mask in cover.keys.items()},
        )
        seen = last_key
        for number, thing in enumerate(things, first):
            if thing.area:
                found[number] = finding.with_margin(thing, tracked=True).within(self.frame)
                seen = max(seen, number)
            elif number > seen + _MOST_UNSEEN:
                break
        return replace(cover, kind="tracked", found=found, stale=False)

    def _new(self) -> Cover:
        number = 1 + max((it.number for it in self.covers), default=0)
        return Cover(number, "still", 0, self._frames.count - 1)

    def _put(self, cover: Cover) -> Cover:
        """It takes the place of the one with its number, or else lies on top."""
        self.history.commit(tuple({it.number: it for it in (*self.covers, cover)}.values()))
        return cover
