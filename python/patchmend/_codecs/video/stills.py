"""A video's frames as pictures of their own."""

from pathlib import Path
from typing import Any

from ..metadata import colour
from ..metadata.ledger import Metadata
from ..picture import Picture
from ..write import warning
from . import facts, tracks
from .reading import Video

# A PNG file without colour tags is shown as video with these primaries and these transfers is.
_PLAIN_PRIMARIES, _PLAIN_TRANSFERS = (0, 1, 2), (0, 1, 2, 6, 13)


class Stills:
    def __init__(self, video: Video) -> None:
        self._video = video

    def picture(self, frame: Any) -> Picture:
        """Upright, in RGB of 8 or 16 bits, with the colour space and the pixel aspect."""
        video, picture = self._video, self._video.planes.shown(frame, smooth=True)
        metadata = picture.metadata = Metadata()
        primaries, transfer = video.first.color_primaries, video.first.color_trc
        if primaries not in _PLAIN_PRIMARIES or transfer not in _PLAIN_TRANSFERS:
            metadata.put(colour.COLOUR_SPACE, colour.of_codes(primaries, transfer))
        densities = video.aspect.denominator, video.aspect.numerator
        across, down = densities[::-1] if video.planes.orientation >= 5 else densities
        metadata.set_resolution(across, down, 1)
        return picture

    def warning(self, folder: Path) -> list[str]:
        video, lost = self._video, Metadata()
        for stream in tracks.beside(video):
            lost.lose(tracks.name_of(stream))
        for name in (*facts.lost_of_display(video, None, True), *facts.lost_of_file(video, None)):
            lost.lose(name)
        return warning(lost, folder)
