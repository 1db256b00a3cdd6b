"""Editors on arrays."""

import numpy as np

from patchmend._codecs.picture import Picture
from patchmend._editor.document import Effort
from patchmend._editor.picture.editor import Editor
from patchmend._methods import choose
from patchmend._workflows.settings import Settings

SIZE = 120, 160


def effort(method="auto", progress=lambda done: None):
    return Effort(choose(method), progress)


def picture_of(pixels):
    pixels = np.atleast_3d(pixels)
    return Picture(pixels, "rgb" if pixels.shape[2] == 3 else "grey", alpha=False)


def editor_of(pixels, **settings):
    return Editor(picture_of(pixels), Settings(**settings))


def changed(before, after):
    return (before != after).any(axis=2)
