"""What each edit does to the work on a picture. It needs no server and no file."""

from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

from ..._codecs.picture import Picture
from ..._core import Region
from ..._methods import Auto, Method
from ..._problem.checks import Array
from ..._problem.geometry import NOTHING, crop, overlaps
from ..._workflows.settings import Settings
from ..document import Effort
from ..history import History
from .filling import Filler, has_a_known_end
from .repair import Repair, composed, holes_of, layers_of
from .sheet import Reframing, Sheet
from .work import Framing, Pending, Search, Work

VARIATIONS = 4
# A mask of up to this many separate areas becomes a fill for each. More, such as the letters of a
# text, stay one fill.
_MOST_SEPARATE = 8


class _Offer(NamedTuple):
    """The variations of one repair, which hold while the marks to avoid stay as they are."""

    repairs: list[Repair]
    avoided: Region


def _taken_up(repair: Repair, method: Method) -> Method:
    """Mirroring is the repair's own setting."""
    if isinstance(method, Auto) and isinstance(repair.method, Auto):
        return replace(method, mirror=repair.method.mirror)
    return method


class Editor:
    """Each method that edits returns the pixels that changed. If it raises, nothing has."""

    def __init__(
        self, original: Picture, settings: Settings, history: History[Work] | None = None
    ) -> None:
        self.history = history or History(Work())
        self._original, self._settings = Sheet(original), settings
        self._offer, self.offers = _Offer([], NOTHING), 0  # and how many there have been
        self.sheet = self._sheet_for(self.work)
        self.picture = composed(self.sheet.picture, self.work.repairs, self.sheet.frame)

    @property
    def work(self) -> Work:
        return self.history.state

    def paint(self, stroke: Region, effort: Effort) -> Region:
        """Fill the stroke as one with the fills that it adds to. Within them it is a new fill."""
        return self._commit(self._painted(self.work, stroke, effort))

    def add_to(self, number: object, stroke: Region, effort: Effort) -> Region:
        """Make the stroke a part of that fill, and fill what it joins again."""
        repair, filler = self.work.repair(number), self._filler(effort)
        due = stroke | filler.touched([repair], stroke)[repair.number]
        work = self.work.with_repair(repair.with_hole(repair.hole | stroke))
        return self._commit(filler.settled(work, {repair.number: due}), repair.number)

    def erase(self, stroke: Region, effort: Effort, number: object = None) -> Region:
        """Bring back what lay beneath one fill or all, and fill what is left so that it fits."""
        work, filler = self.work, self._filler(effort)
        if number is None and (work.pending.region & stroke).area:
            return self.unmark(stroke)
        if number is None and (work.avoided & stroke).area:
            work = replace(work, avoided=work.avoided - stroke)
        due: dict[int, Region] = defaultdict(lambda: NOTHING)
        for repair in work.repairs if number is None else (work.repair(number),):
            if not (bared := self._erasable(repair, stroke)).area:
                continue
            for key, region in filler.touched((repair, *self.work.above(repair)), bared).items():
                due[key] |= region
            work = work.with_repair(repair.with_hole(repair.hole - bared))
            work = replace(work, last=repair.number) if work.find(repair.number) else work
        return self._commit(filler.settled(work, due))

    def delete(self, number: object, effort: Effort) -> Region:
        if not self._erasable(repair := self.work.repair(number), repair.hole).area:
            raise ValueError("nothing lies beneath the new border; undo takes it away")
        return self.erase(repair.hole, effort, number)

    def avoid(self, stroke: Region, effort: Effort, number: object = None) -> Region:
        """Copy nothing from the stroke. That fill, or the last, is done again if it did."""
        work = replace(self.work, avoided=self.work.avoided | stroke)
        repair = work.find(work.last) if number is None else work.repair(number)
        if repair and (repair.sources & stroke).area:
            work = self._filler(effort).settled(work, {repair.number: repair.hole})
        return self._commit(work)

    def refill(self, number: object, effort: Effort) -> Region:
        """Fill it again whole, with the touch-ups on it. If nothing is new, the seed is."""
        work, repair = self.work, self.work.repair(number)
        within = [it for it in work.above(repair) if not (it.hole - repair.hole).area]
        work = replace(work, repairs=tuple(it for it in work.repairs if it not in within))
        method = _taken_up(repair, effort.method)
        if method == repair.method and not within:
            return self._filled_as(work, repair.reseeded(), effort)
        anew = replace(repair, method=method, seed=self._settings.seed)
        return self._filled_as(work, anew, effort)

    def steer(self, number: object, effort: Effort, **settings: Any) -> Region:
        """Fill it again with other values for some fields of its `Repair`."""
        return self._filled_as(self.work, replace(self.work.repair(number), **settings), effort)

    def draw_line(self, number: object, line: Array, effort: Effort) -> Region:
        """The line has (n, 2) rows and columns."""
        repair, frame = self.work.repair(number), self.sheet.frame
        line = line.clip(0, (frame[2] - 1, frame[3] - 1))
        settings = replace(self._settings, method=repair.method)
        settings.check_steering([line], None)
        if (content := settings.content(self.picture.classes)) in ("labels", "depth"):
            raise ValueError(f"a line is for a photo or data, but the picture holds {content}")
        if not has_a_known_end(line, repair.hole, frame):
            raise ValueError("a line must begin or end outside the fill, on the edge it continues")
        return self.steer(number, effort, lines=(*repair.lines, line), offset=None)

    def offered(self) -> list[Repair]:
        """The variations that were made last, while one of them is in the picture."""
        repairs, avoided = self._offer
        holds = avoided is self.work.avoided and any(it in self.work.repairs for it in repairs)
        return repairs if holds else []

    def vary(self, number: object, effort: Effort) -> Region:
        """Offer the fill as it is and others, or if they are on offer already, further ones."""
        repair = self.work.repair(number)
        others = self._filler(effort).variations(
            self.work, repair, VARIATIONS - 1, afresh=repair in self.offered()
        )
        self._offer, self.offers = _Offer([repair, *others], self.work.avoided), self.offers + 1
        return NOTHING

    def choose(self, index: object, effort: Effort) -> Region:
        """One of those on offer."""
        if not isinstance(index, int) or not 0 <= index < len(self.offered()):
            raise ValueError(f"variation must be one of those on offer, got {index!r:.60}")
        return self._put(self.offered()[index], effort)

    def try_another(self, effort: Effort, number: object = None) -> Region:
        """The next variation of that fill or the last. A method that is new is taken up instead."""
        repair = self.work.find(self.work.last) if number is None else self.work.repair(number)
        if repair is None:
            raise ValueError("there is no stroke to try again")
        if _taken_up(repair, effort.method) != repair.method:
            return self.refill(repair.number, effort)
        if not isinstance(repair.method, Auto):  # whose variations share no work
            (other,) = self._filler(effort).variations(self.work, repair, 1, afresh=True)
            return self._put(other, effort)
        if repair not in self.offered()[:-1]:
            self.vary(repair.number, effort)
        return self.choose(self.offered().index(repair) + 1, effort)

    def mark(self, stroke: Region) -> Region:
        """Let it wait to be filled."""
        return self._with_pending(marked=self.work.pending.marked | stroke)

    def unmark(self, stroke: Region) -> Region:
        return self._commit(replace(self.work, pending=self.work.pending.without(stroke)))

    def propose(self, search: Search, found: Region) -> Region:
        """Finds, in the place of the earlier ones. Those that touch a fill are left out."""
        near = self.work.painted.dilated(1)
        apart = [it for it in found.parts() if not overlaps(it, near)]
        return self._with_pending(search=search, found=Region.union(apart))

    def clear(self) -> Region:
        """Forget what waits to be filled."""
        return self._commit(replace(self.work, pending=Pending()))

    def apply(self, effort: Effort) -> Region:
        """Fill what waits, all at once, so that no part of it is copied into another."""
        waiting, work = self.work.pending, replace(self.work, pending=Pending())
        if waiting.region.area:
            work = self._painted(work, waiting.region, effort)
            work = work if waiting.search else self._split(work)
        return self._commit(work)

    def reframe(self, framing: Framing, effort: Effort) -> Region:
        """The fills move with the picture, and what is added to it becomes one more."""
        if not framing.degrees and not any(framing.margins):
            return NOTHING
        move = Reframing(self.sheet, framing, self._settings)
        work = move.carried(self.work)
        if (hole := move.new.border - work.painted).area:
            border = self._new_repair(work, hole, effort.method)
            filler = Filler(move.new, self._settings, effort.progress)
            work = filler.settled(work.with_repair(border), {border.number: hole})
            return self._commit(work, border.number, move.new)
        return self._commit(work, None, move.new)

    def move(self, *, back: bool) -> Region:
        """Undo or redo a step, if there is one."""
        changed = self._show(self.history.beside(back=back))
        self.history.move(back=back)
        return changed

    def _filler(self, effort: Effort) -> Filler:
        return Filler(self.sheet, self._settings, effort.progress)

    def _erasable(self, repair: Repair, stroke: Region) -> Region:
        """Each pixel of a new border stays under the lowest fill that covers it."""
        if not ((hit := repair.hole & stroke) & self.sheet.border).area:
            return hit
        return hit - (self.sheet.border - holes_of(self.work.below(repair)))

    def _new_repair(self, work: Work, hole: Region, method: Method) -> Repair:
        number = 1 + max((it.number for it in (*self.work.repairs, *work.repairs)), default=0)
        return Repair(number, hole, method, self._settings.seed)

    def _painted(self, work: Work, stroke: Region, effort: Effort) -> Work:
        filler = self._filler(effort)
        joining = stroke
        if (stroke & work.painted).area:  # an area within the fills is a touch-up, and joins none
            joining = Region.union([it for it in stroke.parts() if (it - work.painted).area])
        joined = dict(
            zip(work.repairs, filler.touched(work.repairs, joining).values(), strict=True)
        )
        hole = Region.union([stroke, *joined.values()])
        # The largest fill that joins with all its parts hands on its place and its steering.
        whole = [it for it, parts in joined.items() if parts.area == it.hole.area]
        if heir := max(whole, key=lambda it: it.hole.area, default=None):
            method, seed = _taken_up(heir, effort.method), self._settings.seed
            new = replace(heir, hole=hole, method=method, seed=seed, values={})
        else:
            new = self._new_repair(work, hole, effort.method)
        for repair, parts in joined.items():
            if parts.area and repair is not heir:
                work = work.with_repair(repair.with_hole(repair.hole - parts))
        if heir and (stroke - joining).area:  # touch-ups must lie on top
            work = replace(work, repairs=tuple(it for it in work.repairs if it is not heir))
        return replace(filler.settled(work.with_repair(new), {new.number: hole}), last=new.number)

    def _split(self, work: Work) -> Work:
        """With the last repair's separate areas as repairs of their own."""
        repair = work.repair(work.last)
        largest, *others = sorted(repair.hole.parts(), key=lambda it: -it.area)
        if len(others) >= _MOST_SEPARATE:
            return work
        work = work.with_repair(repair.with_hole(largest))
        for part in others:
            own = self._new_repair(work, part, repair.method)
            values = repair.with_hole(part).values
            work = work.with_repair(replace(own, values=values, sources=repair.sources))
        return work

    def _filled_as(self, work: Work, repair: Repair, effort: Effort) -> Region:
        due = {repair.number: repair.hole}
        settled = self._filler(effort).settled(work.with_repair(repair), due)
        return self._commit(settled, repair.number)

    def _put(self, repair: Repair, effort: Effort) -> Region:
        """In the place of another fill of its hole."""
        if repair in self.work.repairs:
            return NOTHING
        work, filler = self.work.with_repair(repair), self._filler(effort)
        due = filler.touched(work.above(repair), repair.hole)
        return self._commit(filler.settled(work, due), repair.number)

    def _with_pending(self, **changes: Any) -> Region:
        return self._commit(replace(self.work, pending=replace(self.work.pending, **changes)))

    def _sheet_for(self, work: Work) -> Sheet:
        sheet = self._original
        for framing in work.framings:
            sheet = sheet.framed(framing, self._settings)
        return sheet

    def _show(self, work: Work, sheet: Sheet | None = None) -> Region:
        """Bring `sheet` and `picture` up to that work."""
        if work.framings != self.work.framings:
            sheet = sheet or self._sheet_for(work)
            self.picture, self.sheet = composed(sheet.picture, work.repairs, sheet.frame), sheet
            return Region(sheet.frame)
        changed = holes_of(set(work.repairs) ^ set(self.work.repairs))
        if changed.area:
            part = layers_of(composed(self.sheet.picture, work.repairs, changed.box))
            for name, layer in layers_of(self.picture).items():
                crop(layer, changed.box)[:] = part[name]
        return changed

    def _commit(self, work: Work, last: int | None = None, sheet: Sheet | None = None) -> Region:
        if work is self.work:
            return NOTHING
        changed = self._show(work, sheet)
        added = set(work.repairs) - set(self.work.repairs)
        self.history.commit(replace(work, last=last or work.last), sum(it.size for it in added))
        return changed
