"""What `select` and `find` add to a file's hole, with the margins that a removal needs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .. import _core
from .._codecs.geometry import turned, turned_back
from .._codecs.picture import Picture
from .._core import Context, Region
from .._masks import captions, scan, selection
from .._masks.appearance import rgb_of
from .._masks.overlay import Overlay, cannot_tell
from .._masks.sensor import Dust, Shoot
from .._problem.checks import Array, thread_count
from .._problem.geometry import NOTHING, Box, frame_of, mask_of, region_of
from .settings import Settings

# A thing's mask grows by _MARGIN_PIXELS and by a share of its size, the root of its area. The share
# is larger for a thing that is tracked, whose outline is less sure and is blurred by its motion.
_MARGIN_PIXELS, _SELECTED_MARGIN, _TRACKED_MARGIN = 2, 0.02, 0.06
# A logo's mask grows by this many pixels, for the ringing that compression leaves around it.
_LOGO_MARGIN = 1


def context_for(settings: Settings) -> Context:
    return Context(thread_count(settings.threads))


def with_margin(thing: Region, *, tracked: bool) -> Region:
    share = _TRACKED_MARGIN if tracked else _SELECTED_MARGIN
    return _core.within_reach(thing, _MARGIN_PIXELS + share * math.sqrt(thing.area))


def selected(picture: Picture, around: Array, settings: Settings) -> Region:
    with context_for(settings) as context:
        return selection.things(context, rgb_of(picture), region_of(around), NOTHING)


def _as_on_the_sensor(picture: Picture) -> Array:
    return np.ascontiguousarray(turned_back(rgb_of(picture), picture.metadata.orientation))


@dataclass(frozen=True)
class Common:
    """What some pictures of one size have in common. It can be sent to another process."""

    dust: Dust | None = None
    logo: tuple[Box, Array] | None = None  # its box and its mask there; None if it cannot be told

    def region(self, picture: Picture, settings: Settings, *, only_visible: bool) -> Region:
        if not self.dust:
            return region_of(self.logo[1], *self.logo[0][:2]) if self.logo else NOTHING
        rgb = _as_on_the_sensor(picture)
        with context_for(settings) as context:
            found = self.dust.region(context, rgb, only_visible=only_visible)
        return region_of(turned(mask_of(found, frame_of(rgb)), picture.metadata.orientation))


class Survey:
    """Is given pictures of one size, and finds their dust or their logo."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._finder = Shoot(settings.sensitivity) if settings.find == "dust" else Overlay()

    def add(self, picture: Picture) -> None:
        rgb = _as_on_the_sensor(picture) if isinstance(self._finder, Shoot) else rgb_of(picture)
        with context_for(self._settings) as context:
            self._finder.add(context, rgb)

    def common(self, sensitivity: float | None = None) -> Common:
        """It may be asked again, with another sensitivity than that of the settings."""
        sensitivity = self._settings.sensitivity if sensitivity is None else sensitivity
        with context_for(self._settings) as context:
            if isinstance(self._finder, Shoot):
                return Common(dust=self._finder.dust(context, sensitivity))
            if (found := self._finder.found(context, sensitivity)) is None:
                return Common()
        logo = _core.within_reach(found, _LOGO_MARGIN)
        return Common(logo=(logo.box, mask_of(logo, logo.box)))


def common_to(pictures: Iterable[Picture], settings: Settings) -> Common:
    survey = Survey(settings)
    for picture in pictures:
        survey.add(picture)
    return survey.common()


def captions_in(pictures: Iterable[Picture], settings: Settings) -> Iterable[Region]:
    within = None
    if rect := settings.within_rect():
        x, y, width, height = rect
        within = Region((y, x, y + height, x + width))
    frames = map(rgb_of, pictures)
    return captions.captions(lambda: context_for(settings), frames, within, settings.sensitivity)


def found_in(picture: Picture, settings: Settings, common: Common | None = None) -> Region:
    """In one picture. `common` is what it shares with the others of its batch."""
    if settings.find == "specks":
        with context_for(settings) as context:
            return scan.dirt_on(context, picture, settings.speck_options())
    if settings.find == "captions":
        return next(iter(captions_in([picture], settings)))
    return (common or common_to([picture], settings)).region(picture, settings, only_visible=True)


def with_finds(
    picture: Picture, path: Path, named: Array, settings: Settings, common: Common | None
) -> tuple[Array, list[str]]:
    """The hole of one picture, from what is `named` in it, and any warnings."""
    hole, notes = region_of(named), []
    if settings.select:
        thing = selected(picture, named, settings)
        hole = with_margin(thing, tracked=False)
        notes += [f"found nothing to select in {path}"] * (not thing.area)
    if settings.find:
        hole |= (found := found_in(picture, settings, common))
        notes += [nothing_found(settings, path, common)] * (not found.area)
    return mask_of(hole, frame_of(named)), notes


def nothing_found(settings: Settings, path: Path, common: Common | None) -> str:
    if settings.find == "logo" and not (common and common.logo):
        return cannot_tell(path)
    return f"found no {settings.find} in {path}"
