"""One of several fills of a hole, which share the work that is the same for all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from .._core import Region

T = TypeVar("T")

# An odd number with well mixed bits. Its multiples take a seed far from those that a user tries
# next.
_SEED_STEP = 0x9E3779B97F4A7C15


def seed_of(seed: int, number: int) -> int:
    """For one of several fills. The first has the seed itself."""
    return (seed + number * _SEED_STEP) % 2**64


@dataclass(frozen=True, eq=False)
class Variation:
    """The stages run once for each. One that can make all at once does so in the first run."""

    number: int = 0
    count: int = 1
    _scope: str = ""
    _made: dict[Any, tuple[Region, Sequence[Any]]] = field(default_factory=dict)

    def within(self, view: str) -> "Variation":
        """For a problem with other coordinates, whose regions must not be taken for these."""
        return replace(self, _scope=f"{self._scope}/{view}")

    def pick(self, stage: str, region: Region, make_all: Callable[[], Sequence[T]]) -> T:
        """This one's result. `make_all` gives one for each variation, or a single one for all."""
        if self.count == 1:
            return make_all()[0]
        key = self._scope, stage, region.box, region.area
        if key not in self._made or (self._made[key][0] - region).area:
            self._made[key] = region, make_all()
        results: Sequence[T] = self._made[key][1]
        return results[self.number % len(results)]


ONLY = Variation()
