"""From frame to frame: the camera's motion, the cuts, the fades, and the flow around the holes."""

from .. import _core
from .._views import registration
from .._views.camera import Camera
from .._views.registration import Fit
from .frame import Frame


def _fade(frame: Frame, before: Frame, fit: Fit) -> float:
    """The factor by which a fade to or from black or white has changed the contrast.

    Contrast alone also changes with the blur of motion, and such errors would add up from frame to
    frame. So only as much counts as the brightness confirms.
    """
    scale = before.weights[0] / frame.weights[0]
    contrast = scale * registration.even_gain(frame.luma, before.luma, fit)
    ours = scale * (fit.brightness[0] - frame.weights[-1])
    theirs = fit.brightness[1] - before.weights[-1]
    ratios = [(ours - end) / (theirs - end) for end in (0, 255) if abs(theirs - end) > 1]
    confirmed = [sorted([1, contrast, ratio])[1] for ratio in ratios]
    return float(min(confirmed, key=lambda gain: abs(gain - contrast)))


def _measure_flow(
    context: _core.Context, frame: Frame, before: Frame, camera: _core.Transform
) -> None:
    frame.neighbour = _core.Neighbour(before.luma, camera, -1)
    before.neighbour = before.neighbour or _core.Neighbour(frame.luma, camera.inverse(), 1)
    window = frame.flow_window(frame.hole | before.hole)
    gain = frame.gain * frame.weights[0] / before.weights[0]
    frame.backward, frame.forward = _core.dense_flows(
        context, frame.luma, before.luma, camera, gain, window, before.backward
    )


class Tracker:
    def __init__(self) -> None:
        self._before: Frame | None = None
        self._camera = Camera()

    def follow(self, context: _core.Context, frame: Frame) -> None:
        """Link a new frame to the last. That one is changed only if it begins a shot."""
        frame.luma = registration.whole_luma(context, frame.pixels, frame.known, frame.weights)
        if before := self._before:
            frame.link = self._camera.link(context, frame, before)
            if frame.link == "followed":
                frame.gain = _fade(frame, before, self._camera.fit)
            if frame.link != "cut":
                _measure_flow(context, frame, before, self._camera.motion)
        self._before = frame
