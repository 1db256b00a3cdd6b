"""Make masks: select a thing, track it, and find dust, logos and captions."""

from ._masks.api import captions, overlay, select, sensor_dust, specks, track

__all__ = ["captions", "overlay", "select", "sensor_dust", "specks", "track"]
