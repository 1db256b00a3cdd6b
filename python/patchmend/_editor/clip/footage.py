"""A video file's frames, for scrubbing and for work that runs through them."""

import threading
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..._codecs.picture import Picture
from ..._codecs.video import Index
from ..._problem.geometry import frame_of
from ..._workflows.frame_sources import opened_video
from ..._workflows.settings import Settings

# So many frames are kept, since the page asks for each in several tiles.
_KEPT_FRAMES = 3
# So many are kept as they were decoded, since a step back means decoding from a key frame again.
_RECENT_FRAMES = 12


class Footage:
    def __init__(self, path: Path, settings: Settings) -> None:
        self.path, self._settings = path, settings
        with opened_video(path, settings) as video:
            self._index, self.planes, self.rate = Index(video), video.planes, float(video.rate)
        self.count = self._index.count
        # Scrubbing goes on from the frame that was shown last, where that is quicker.
        self._lock, self._next, self._reader = threading.Lock(), 0, self.coded(0)
        self._recent: dict[int, Any] = {}
        self._kept = lru_cache(_KEPT_FRAMES)(self._read)
        self.frame = frame_of(self.picture(0).pixels)

    def coded(self, first: int) -> Generator[Any, None, None]:
        """The video's own frames from that one on. Each call reads the file by itself."""
        with opened_video(self.path, self._settings) as video:
            yield from self._index.frames(video, first)

    def pictures(self, first: int, stop: int) -> Iterator[Picture]:
        with closing(self.coded(first)) as frames:
            yield from map(self.planes.shown, islice(frames, stop - first))

    def _read(self, number: int) -> Picture:
        if number in self._recent:
            return self.planes.shown(self._recent[number])
        if self._next >= self.count or not self._index.is_on_the_way(self._next, to=number):
            self._reader.close()
            steps_back = number + 1 in self._recent  # and is likely to again
            self._next = max(number - steps_back * (_RECENT_FRAMES - 1), 0)
            self._reader = self.coded(self._next)
        numbers, self._next = range(self._next, number + 1), self.count  # in case this fails
        read = zip(numbers, self._reader, strict=False)
        self._recent = dict(deque(chain(self._recent.items(), read), _RECENT_FRAMES))
        if number not in self._recent:
            raise ValueError(f"cannot read frame {number} of {self.path.name}: it is damaged")
        self._next = number + 1
        return self.planes.shown(self._recent[number])

    def picture(self, number: int) -> Picture:
        """Upright, in RGB."""
        with self._lock:
            return self._kept(number)

    def close(self) -> None:
        with self._lock:
            self._reader.close()
