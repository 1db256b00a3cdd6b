"""A method's parameters: declared once, and from that checked, documented and offered as flags."""

import inspect
import numbers
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, TypeVar

import numpy as np

from .._core import Context
from .._problem.checks import whole_number
from .._problem.fill import Fill
from .._problem.problem import Problem


@dataclass(frozen=True)
class Rule:
    """What one parameter means and may be."""

    kind: type
    about: str
    low: float = 0
    high: float = 0
    choices: tuple[Any, ...] = ()
    odd: bool = False
    optional: bool = False

    @property
    def allowed(self) -> str:
        if self.choices:
            return "{" + ", ".join(map(repr, self.choices)) + "}"
        limits = "" if self.kind is bool else f" from {self.low:.10g} to {self.high:.10g}"
        return "odd " * self.odd + self.kind.__name__ + limits

    def check(self, name: str, value: object) -> object:
        if value is None and self.optional:
            return None
        if self.kind is int:
            value = whole_number(name, value, int(self.low), int(self.high))
            if self.odd and value % 2 == 0:
                raise ValueError(f"{name} must be odd, got {value}")
        elif self.kind is float:
            if isinstance(value, bool) or not isinstance(value, numbers.Real):
                raise TypeError(f"{name} must be a number, got {value!r}")
            if not (value <= self.high and not value < self.low):
                raise ValueError(f"{name} must be between {self.low} and {self.high}, got {value}")
        elif not isinstance(value, (bool, np.bool_) if self.kind is bool else self.kind):
            raise TypeError(f"{name} must be a {self.kind.__name__}, got {value!r}")
        if self.choices and value not in self.choices:
            raise ValueError(f"{name} must be one of {list(self.choices)}, got {value!r}")
        return self.kind(value)


def option(default: Any, about: str, low: float = 0, high: float = 0, **more: Any) -> Any:
    """A dataclass field of the default's type. If that is None, a choice or `low` has it."""
    kind = type(more.get("choices", [low])[0] if default is None else default)
    rule = Rule(kind, about, low, high, optional=default is None, **more)
    return field(default=default, metadata={"rule": rule})


@dataclass(frozen=True, kw_only=True)
class Method:
    """The base of the parameter classes."""

    _takes_references: ClassVar[bool] = True  # False for a method that searches only near the hole

    def __post_init__(self) -> None:
        for entry in fields(self):
            value = entry.metadata["rule"].check(entry.name, getattr(self, entry.name))
            object.__setattr__(self, entry.name, value)

    def _reach(self, problem: Problem) -> int | None:
        """How many pixels around the hole it looks at, or None if that may be all of them."""
        return None

    def _fill(self, context: Context, problem: Problem) -> Fill:
        """A fill of the whole hole."""
        raise NotImplementedError


Kind = TypeVar("Kind", bound=type[Method])


def documented(kind: Kind) -> Kind:
    """Give the class's docstring its parameters, before its examples."""
    lines = ["Parameters", "----------"]
    for entry in fields(kind):
        rule = entry.metadata["rule"]
        default = "optional" if rule.optional else f"default {entry.default!r}"
        lines += [f"{entry.name} : {rule.allowed}, {default}", f"    {rule.about}"]
    summary, heading, rest = inspect.cleandoc(kind.__doc__ or "").partition("\n\nExamples\n")
    kind.__doc__ = "\n".join([summary, "", *lines]) + heading + rest
    return kind
