"""The caller's pictures as the finders see them: red, green and blue, in a byte each."""

from collections.abc import Iterator

import numpy as np
from PIL import Image

from .._codecs import pillow
from .._codecs.picture import Picture
from .._guide import viewing
from .._problem import checks
from .._problem.checks import Array
from .._problem.given import as_numbers


def picture_of(image: object, name: str) -> Picture:
    """From an array, a Pillow image or a decoded file."""
    if isinstance(image, Picture):
        return image
    if isinstance(image, Image.Image):
        checks.image_array(np.broadcast_to(0, image.size[::-1]), None, name)
        return pillow.to_picture(image)
    return Picture(as_numbers(checks.image_array(image, None, name)), "bands", alpha=False)


def _shown_range(picture: Picture) -> viewing.Range:
    """It begins at black, unless all values lie far above that, as heights may."""
    with np.errstate(all="ignore"):
        low, high = viewing.shown_range(picture, profiled=True)
    return (0 if 0 < low < high / 2 else low), high


def rgb_of(picture: Picture, shown: viewing.Range | None = None) -> Array:
    """A contiguous (H, W, 3) array, which may be the picture's own."""
    colours = viewing.shown_bands(picture.colours, picture)
    values = viewing.as_bytes(colours, shown or _shown_range(picture))
    if picture.model == "cmyk":
        return np.asarray(pillow.from_pixels(values, "cmyk").convert("RGB"))
    return np.ascontiguousarray(np.broadcast_to(values, (*values.shape[:2], 3)))


def grey_of(rgb: Array) -> Array:
    """Its luma."""
    return np.asarray(Image.fromarray(rgb).convert("L"))


def saturation_of(rgb: Array) -> Array:
    """Its highest channel less its lowest."""
    red, green, blue = (np.ascontiguousarray(rgb[..., channel]) for channel in range(3))
    return np.asarray(
        np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue)
    )


def each_rgb(name: str, images: object, *, may_turn: bool = False) -> Iterator[Array]:
    """Of pictures that have one size. The range that is shown only ever widens among them."""
    one = isinstance(images, Image.Image) or (
        isinstance(images, np.ndarray)
        and (images.ndim < 3 or images.shape[2:] in ((1,), (3,), (4,)))
    )
    if one:
        raise TypeError(f"{name} must be an iterable of pictures, but is one; put it in a list")
    pictures = checks.iterator(name, images)

    def converted() -> Iterator[Array]:
        size, shown = None, None
        for number, image in enumerate(pictures):
            picture = picture_of(image, label := f"{name[:-1]} {number}")
            own, size = picture.pixels.shape[:2], size or picture.pixels.shape[:2]
            if own != size and not (may_turn and own == size[::-1]):
                raise ValueError(
                    f"{label} is {own[1]} x {own[0]} pixels, "
                    f"but must be like the first, which is {size[1]} x {size[0]}"
                )
            low, high = _shown_range(picture)
            shown = (min(shown[0], low), max(shown[1], high)) if shown else (low, high)
            yield rgb_of(picture, None if may_turn else shown)

    return converted()
