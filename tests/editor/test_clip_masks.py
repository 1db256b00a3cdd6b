"""The masks of a clip, on arrays."""

import numpy as np
import pytest
from editing import picture_of
from helpers import box, every_seed
from scenes import SHAPE, crossing, grown, laid_on, lettering, pan, subtitled

from patchmend._core import Region
from patchmend._editor.clip.cover import hole_at
from patchmend._editor.clip.editor import ClipEditor
from patchmend._problem.geometry import mask_of, region_of
from patchmend._workflows.settings import Settings


class Frames:
    def __init__(self, frames):
        self.all, self.count = [picture_of(it) for it in frames], len(frames)

    def picture(self, number):
        return self.all[number]

    def pictures(self, first, stop):
        return iter(self.all[first:stop])


def masks(editor, count, covers=None):
    holes = (hole_at(covers or editor.covers, number) for number in range(count))
    return np.array([mask_of(it, editor.frame) for it in holes])


def quiet(_):
    pass


def test_a_still_mask_is_corrected_on_any_frame_and_trimmed():
    editor = ClipEditor(Frames(crossing(8)[0]), Settings())
    editor.paint(2, Region((10, 10, 30, 30)))
    editor.paint(6, Region((10, 30, 30, 50)))
    editor.erase(0, Region((0, 0, 15, 99)))
    assert (masks(editor, 8) == box(SHAPE, 15, 10, 30, 50)).all()
    editor.trim(1, 3, ends=False)
    editor.trim(1, 5, ends=True)
    assert masks(editor, 8).any(axis=(1, 2)).nonzero()[0].tolist() == [3, 4, 5]
    editor.trim(1, 7, ends=False)
    assert editor.cover(1).stretches() == [[7, 7]]
    assert editor.paint(7, Region((90, 90, 99, 99)), 1).number == 2
    editor.erase(7, Region(editor.frame), 1)
    assert [it.number for it in editor.covers] == [2]


@every_seed
def test_a_mask_is_tracked_both_ways_and_corrected_on_another_frame(seed):
    frames, things = crossing(14, seed)
    editor = ClipEditor(Frames(frames), Settings())
    editor.paint(5, region_of(things[5]))
    editor.track(1, quiet)
    found = masks(editor, 14)
    assert found[np.array(things)].all()
    assert not any(it[~grown(thing, 12)].any() for it, thing in zip(found, things, strict=True))

    editor.erase(11, Region(editor.frame), 1)  # which says that the thing is gone
    assert editor.cover(1).stale
    editor.paint(1, Region((120, 200, 130, 210)), 1)
    found = masks(editor, 14, editor.up_to_date(quiet))
    assert not found[11:].any()
    assert found[1, 120:130, 200:210].all()
    editor.hold(1, 8)
    assert masks(editor, 14)[:, things[8]].all()
    editor.history.move(back=True)
    with pytest.raises(ValueError, match="empty in this frame"):
        editor.hold(1, 11)


def test_tracking_that_is_cancelled_changes_nothing():
    editor = ClipEditor(Frames(crossing(8)[0]), Settings())
    editor.paint(0, Region((55, 20, 95, 60)))
    before = editor.covers
    with pytest.raises(ZeroDivisionError):
        editor.track(1, lambda done: 1 / (done < 0.5))
    assert editor.covers is before


def test_a_correction_holds_for_its_caption_alone():
    texts = [""] * 2 + ["One"] * 8 + ["And another, longer"] * 8
    frames, covers = zip(*map(subtitled, pan(18), texts), strict=True)
    editor = ClipEditor(Frames(frames), Settings())
    editor.find("captions", quiet)
    assert masks(editor, 18)[np.array(covers)].mean() > 0.99
    assert editor.cover(1).stretches() == [[2, 17]]
    editor.paint(5, Region((150, 195, 215, 205)))
    assert masks(editor, 18)[:, 150, 200].nonzero()[0].tolist() == list(range(2, 10))


def test_a_logo_is_found_or_the_reason_is_given():
    logo = lettering("TV 4", size=30)
    editor = ClipEditor(Frames([laid_on(it, logo, 255) for it in pan(16)]), Settings())
    assert editor.find("logo", quiet).kind == "still"
    assert masks(editor, 16)[:, logo > 0.2].all()
    still = ClipEditor(Frames(pan(1) * 8), Settings())
    for kind, words in ("logo", "cannot tell"), ("captions", "found no"), ("dust", "kind must be"):
        with pytest.raises(ValueError, match=words):
            still.find(kind, quiet)
    assert not still.covers
