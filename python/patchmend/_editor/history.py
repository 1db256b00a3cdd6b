"""Undo and redo, of states that never change and that share what they have in common."""

from typing import Generic, TypeVar

MOST_STEPS, MOST_BYTES = 200, 512 * 10**6

State = TypeVar("State")


class History(Generic[State]):
    def __init__(self, state: State) -> None:
        self.state = state
        # Each step has the state on its other side, and the bytes that it added.
        self.done: list[tuple[State, int]] = []
        self.undone: list[tuple[State, int]] = []

    def commit(self, state: State, size: int = 0) -> None:
        """The oldest steps are forgotten beyond the limits, but never the newest."""
        self.done.append((self.state, size))
        self.state = state
        self.undone.clear()
        while len(self.done) > MOST_STEPS or (len(self.done) > 1 and self._bytes() > MOST_BYTES):
            del self.done[0]

    def _bytes(self) -> int:
        return sum(size for _, size in self.done)

    def beside(self, *, back: bool) -> State:
        """The state that `move` leads to."""
        steps = self.done if back else self.undone
        return steps[-1][0] if steps else self.state

    def move(self, *, back: bool) -> None:
        """Undo or redo a step, if there is one."""
        source, target = (self.done, self.undone) if back else (self.undone, self.done)
        if source:
            state, size = source.pop()
            target.append((self.state, size))
            self.state = state
