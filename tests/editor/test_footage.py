"""Scrubbing gives the frames that reading from the start does."""

from pathlib import Path

import clips
import numpy as np
import pytest

from patchmend._codecs.video import Video
from patchmend._editor.clip.footage import Footage
from patchmend._workflows.frame_sources import FrameSource
from patchmend._workflows.settings import Settings

pytestmark = pytest.mark.usefixtures("folder")
SHORT = {"g": "7", "bf": "2"}


@pytest.mark.parametrize(
    ("name", "codec", "how", "jumps"),
    [
        ("a.mp4", "libx264", {"options": SHORT, "order": "av"}, True),
        ("a.mp4", "libx264", {"options": SHORT | {"x264-params": "open-gop=1"}}, True),
        ("a.mp4", "libx264", {"options": SHORT, "numbers": range(-3, 27)}, True),
        ("a.mkv", "libx264", {"options": SHORT, "numbers": [k * k for k in range(30)]}, True),
        ("a.mov", "mpeg4", {"options": SHORT, "start": 2}, True),
        ("a.webm", "libvpx", {"options": {"g": "7"}}, True),
        ("a.avi", "mpeg4", {"options": SHORT}, False),
        ("a.ts", "mpeg2video", {"options": SHORT, "start": 5}, False),
    ],
)
def test_any_frame_is_reached_in_any_order(name, codec, how, jumps, monkeypatch):
    clips.write(name, codec, frames=clips.pan(30), **how)
    wanted = [it.picture.pixels for it in FrameSource(Path(name), None, Settings())]
    footage = Footage(Path(name), Settings())
    assert footage.count == len(wanted)
    for number in [
        *np.random.default_rng(0).permutation(len(wanted)).tolist(),
        *range(5, 20),
        *range(19, -1, -1),
    ]:
        np.testing.assert_array_equal(footage.picture(number).pixels, wanted[number])
    if jumps:
        monkeypatch.setattr(Video, "frames", lambda _: pytest.fail("it was read from the start"))
    np.testing.assert_array_equal([it.pixels for it in footage.pictures(22, 99)], wanted[22:])
    footage.close()
