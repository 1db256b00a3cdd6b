"""The default method, which treats each part of the mask by its shape and its surroundings."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from ..._engine.job import Job
from ..base import Method, option
from . import measured, photo

_FILLS = {
    "photo": photo.fill,
    "data": measured.fill_data,
    "labels": measured.fill_labels,
    "depth": measured.fill_depth,
}


def _likely_content(job: Job) -> str:
    colours = job.canvas.shape[2] - job.alpha
    is_photo = colours == 3 or (colours in (1, 4) and job.canvas.dtype == np.uint8)
    return "photo" if is_photo else "data"


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Fill holes of any shape so that they look right, or suit the kind of data.

    Parameters
    ----------
    quality : {"fast", "balanced", "best"}, default "balanced"
        Trades time for quality. "best" gains most on patterns, such as a facade's.
    content : {"photo", "data", "labels", "depth"}, optional
        A "photo" gets the texture and grain of its surroundings. In "data", thin holes are as
        accurate as possible, with no invented grain. "labels" get only values that the source has.
        "depth" is data in which, between two surfaces, the farther (larger) one goes on. By
        default colour and 8-bit grey are photos, booleans are labels, and the rest is data.

    Examples
    --------
    >>> Auto(quality="best", content="data")
    Auto(quality='best', content='data')
    """

    quality: Literal["fast", "balanced", "best"] = option(
        "balanced", "trades time for quality", choices=("fast", "balanced", "best")
    )
    content: Literal["photo", "data", "labels", "depth"] | None = option(
        None, "what the values are; by default told from their type", choices=tuple(_FILLS)
    )

    def _on_classes(self) -> Method:
        return replace(self, content=self.content or "labels")

    def _stated_content(self) -> str | None:
        return self.content

    def _fill(self, job: Job) -> None:
        content = self.content or _likely_content(job)
        alone = partial(_FILLS[content], quality=self.quality)
        if job.references:
            from . import references  # few fills need it, and it would add to the command's start

            references.fill(job, alone, self.quality, content)
        else:
            alone(job)
