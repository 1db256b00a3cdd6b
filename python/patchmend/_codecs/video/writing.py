"""A video file as an output: new frames, with the input's other streams, timing and tags."""

from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import av

from ..formats import VIDEO_SUFFIXES
from ..metadata.ledger import Metadata
from ..write import warning
from . import facts, matroska, mp4, tracks
from .codings import codec_name
from .encoder import Encoder
from .ffmpeg import MATROSKA, QUICKTIME, codec_of, demuxer_of, is_cover, naming, tag
from .plan import plan
from .planes import model_of
from .reading import Video


class Copy:
    """It is written to `part`, and named as `path`."""

    def __init__(
        self, video: Video, part: Path, path: Path, codec: str | None, crf: float | None
    ) -> None:
        self._video, self._part, self._path = video, part, path
        self._plan, self._kind = plan(video, path, codec, crf), VIDEO_SUFFIXES[path.suffix.lower()]
        self._coding, self._asked = self._plan.video.coding, codec
        self._tracks = {
            index: tracks.Track(video, index, way) for index, way in self._plan.ways.items() if way
        }
        self._amendment: mp4.Amendment | None = None
        flags = {"movflags": "+faststart"} if self._kind in QUICKTIME else {}
        self._file = av.open(f"file:{part.absolute()}", "w", self._kind, container_options=flags)

    @property
    def _amends_matroska(self) -> bool:
        return self._kind in MATROSKA and (self._video.aspect != 1 or any(self._video.light))

    def _video_tags(self) -> dict[str, str]:
        tags = facts.carried(self._video.stream.metadata, of_stream=True)
        if timecode := facts.timecode(self._video):
            reels = (tag(it.metadata, "reel_name") for it in self._video.file.streams)
            tags |= {"timecode": timecode} | ({"reel_name": reel} if (reel := max(reels)) else {})
        if self._amends_matroska:
            tags["title"] = tag(tags, "title") + matroska.ROOM
        return tags

    def _file_tags(self) -> dict[str, str]:
        video = self._video
        tags = facts.carried(video.file.metadata)
        if self._kind in QUICKTIME:
            own = mp4.display_boxes(video.path) if demuxer_of(video.file) == "mov" else {}
            self._amendment = mp4.Amendment(tags, self._plan.video.tags, own | video.light.boxes())
            return self._amendment.tags
        return tags | ({"timecode": timecode} if (timecode := facts.timecode(video)) else {})

    def start(self) -> None:
        source, file = self._video.file, self._file
        with naming("write", self._path, "its streams or their tags do not fit together in it"):
            # Muxers number the tracks as if the attachments and the covers came last.
            for old in sorted(
                source.streams, key=lambda it: it.type == "attachment" or is_cover(it)
            ):
                if old.index == self._video.stream.index:
                    self._encoder = Encoder(file, self._video, self._coding)
                    self._encoder.stream.metadata.update(self._video_tags())
                    self._encoder.stream.disposition = old.disposition
                elif track := self._tracks.get(old.index):
                    tags = track.add_to(file).metadata
                    for name in set(tags) - set(facts.carried(tags)):
                        del tags[name]
                    tags.update(facts.carried(old.metadata, of_stream=True))
            file.metadata.update(self._file_tags())
            file.set_chapters(source.chapters())
            file.start_encoding()

    def pass_on(self, packets: list[Any]) -> None:
        """For the packets of the input's other streams."""
        for packet in packets:
            if track := self._tracks.get(packet.stream.index):
                cause = f"{tracks.name_of(packet.stream)} of {self._video.path} is damaged"
                with naming("write", self._path, cause):
                    track.write(packet)

    def write(self, frame: Any) -> None:
        """For each frame that the video gives, in turn."""
        seconds = frame.pts * frame.time_base
        cause = f"its {codec_name(self._coding.codec)} encoder failed at {float(seconds):.1f} s"
        with naming("write", self._path, cause):
            self._encoder.write(frame, seconds, frame.duration * frame.time_base)

    def _losses(self, new: Video) -> Metadata:
        """What the finished file lacks, as a reader finds it."""
        old, coding, lost = self._video, self._coding, Metadata()
        lose, layout = lost.lose, av.VideoFormat(coding.layout)
        if coding.codec not in (old.codec, self._asked):
            lose(f"the codec ({codec_name(old.codec)} became {codec_name(coding.codec)})")
        if old.lossless and not self._plan.video.exact:
            why = (
                "its pixel format differs"
                if coding.lossless
                else f"{codec_name(coding.codec)} is lossy"
            )
            lose(f"exact pixels ({why})")
        if not self._encoder.keeps_times:
            lose("the frames' exact times")
        converted = model_of(layout) != old.planes.model or coding.colours != old.planes.coding
        for name in (
            *facts.lost_of_pixels(old, new, layout),
            *facts.lost_of_display(old, new, converted),
            *facts.lost_of_file(old, new),
        ):
            lose(name)
        copies = (it for it in new.file.streams if it.type in ("audio", "subtitle"))
        for index, way in self._plan.ways.items():
            stream = old.file.streams[index]
            if not way:
                lose(tracks.name_of(stream))
            elif way == "as PCM":
                lose(f"the sound's codec ({codec_of(stream)} became PCM)")
            if way and stream.type in ("audio", "subtitle") and (copy := next(copies, None)):
                for name in facts.lost_tags(stream.metadata, copy.metadata, True):
                    lose(name)
        return lost

    def finish(self) -> list[str]:
        """Returns the warnings."""
        video = self._video
        with naming("write", self._path, "its encoder or its container failed at the end"):
            self._encoder.flush()
            self._file.close()
        if self._amendment:
            self._amendment.apply(self._part)
        if self._amends_matroska:
            size = video.first.width, video.first.height
            matroska.amend(self._part, size, video.aspect, video.light, self._kind == "webm")
        try:
            result = Video(self._part)
        except ValueError:
            raise ValueError(f"cannot write {self._path}: the result cannot be read back") from None
        with closing(result):
            return warning(self._losses(result), self._path)

    def abandon(self) -> None:
        with suppress(av.FFmpegError):
            self._file.close()
