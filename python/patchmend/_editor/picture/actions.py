"""From the fields of the page's request to a call of the editor."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import Region
from ..._methods import Auto
from ..._problem.checks import LONGEST_SIDE, Array, real_number, whole_number
from ..._problem.geometry import NOTHING
from ..._workflows.settings import Settings
from .. import strokes
from ..document import Effort, Request, edges
from .editor import Editor
from .work import Framing


def simplified(points: Array, slack: float) -> Array:
    """The few points that keep within `slack` of a line drawn by hand (Douglas and Peucker)."""
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    places = points @ np.array([1, 1j])
    while spans:
        first, last = spans.pop()
        chord, arms = places[last] - places[first], places[first:last] - places[first]
        along = ((arms * chord.conjugate()).real / max(abs(chord) ** 2, 1e-9)).clip(0, 1)
        if (distances := np.abs(arms - along * chord)).max(initial=0) > slack:
            kept.add(furthest := first + int(distances.argmax()))
            spans += [(first, furthest), (furthest, last)]
    return points[sorted(kept)]


def _numbers(name: str, values: Any, count: int, low: int) -> tuple[int, ...]:
    if not isinstance(values, list) or len(values) != count:
        raise ValueError(f"{name} must be {count} integers, got {values!r:.60}")
    return tuple(whole_number(name, it, low, LONGEST_SIDE) for it in values)


class Actions:
    """Each public method is an action. Most are for the request's `fill`, if it names one."""

    def __init__(
        self, editor: Editor, request: Request, effort: Effort, settings: Settings
    ) -> None:
        self._editor, self._request, self._effort = editor, request, effort
        self._fill, self._threads = request.get("fill"), settings.threads

    def _with_stroke(self, edit: Callable[[Region], Region]) -> Region:
        stroke = strokes.meant(self._request, self._editor.picture, self._threads)
        return edit(stroke) if stroke.area else NOTHING

    def paint(self) -> Region:
        if self._fill is None:
            return self._with_stroke(lambda it: self._editor.paint(it, self._effort))
        return self._with_stroke(lambda it: self._editor.add_to(self._fill, it, self._effort))

    def erase(self) -> Region:
        return self._with_stroke(lambda it: self._editor.erase(it, self._effort, self._fill))

    def avoid(self) -> Region:
        return self._with_stroke(lambda it: self._editor.avoid(it, self._effort, self._fill))

    def retry(self) -> Region:
        return self._editor.try_another(self._effort, self._fill)

    def undo(self) -> Region:
        return self._editor.move(back=True)

    def redo(self) -> Region:
        return self._editor.move(back=False)

    def delete(self) -> Region:
        return self._editor.delete(self._fill, self._effort)

    def refill(self) -> Region:
        return self._editor.refill(self._fill, self._effort)

    def vary(self) -> Region:
        return self._editor.vary(self._fill, self._effort)

    def choose(self) -> Region:
        return self._editor.choose(self._request.get("variation"), self._effort)

    def line(self) -> Region:
        slack = real_number("slack", self._request.get("slack", 1), 0.1, LONGEST_SIDE)
        points = simplified(strokes.checked_points(self._request.get("points")), slack)
        if len(np.unique(points, axis=0)) < 2:
            raise ValueError("a line is drawn by dragging along the edge and into the fill")
        return self._editor.draw_line(self._fill, points[:, ::-1] - 0.5, self._effort)

    def copy(self) -> Region:
        right, down = _numbers("offset", self._request.get("offset"), 2, -LONGEST_SIDE)
        alone = {"offset": (down, right), "lines": (), "reference": None}
        return self._editor.steer(self._fill, self._effort, **alone)

    def mirror(self) -> Region:
        if not isinstance(method := self._editor.work.repair(self._fill).method, Auto):
            raise ValueError("mirroring is a setting of the method auto")
        method = replace(method, mirror=self._request.get("mirror", True))
        return self._editor.steer(self._fill, self._effort, method=method)

    def unsteer(self) -> Region:
        return self._editor.steer(self._fill, self._effort, lines=(), offset=None, reference=None)

    def mark(self) -> Region:
        return self._with_stroke(self._editor.mark)

    def dismiss(self) -> Region:
        box = list(_numbers("box", self._request.get("box"), 4, 0))
        finds = self._editor.work.pending.finds
        return self._editor.unmark(Region.union([it for it in finds if edges(it) == box]))

    def clear(self) -> Region:
        return self._editor.clear()

    def apply(self) -> Region:
        return self._editor.apply(self._effort)

    def reframe(self) -> Region:
        margins = _numbers("margins", self._request.get("margins", [0] * 4), 4, 0)
        degrees = Settings(rotate=self._request.get("degrees", 0)).rotate
        return self._editor.reframe(Framing(margins, degrees), self._effort)


NAMES = [name for name in vars(Actions) if not name.startswith("_")]
