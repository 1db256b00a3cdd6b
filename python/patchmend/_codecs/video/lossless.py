"""Whether a video was compressed without loss. H.264, HEVC and VP9 say so only in their streams."""

import re
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import av

# These may be lossy too, but are mostly used where no loss is wanted.
_OF_ARCHIVES = "jpeg2000", "jpegls"
_JPEG_PROFILES = "Lossless", "JPEG LS"
_H264_SPS, _HEVC_PPS = 7, 34  # types of unit
_H264_PROFILES = 44, 244  # CAVLC 4:4:4 Intra and High 4:4:4 Predictive; no other can be lossless
# The fields that are read lie within this many bytes of a unit's start.
_HEAD_BYTES = 64


class _Bits:
    """Raises ValueError at the end of the unit."""

    def __init__(self, unit: bytes) -> None:
        payload = unit[:_HEAD_BYTES].replace(b"\0\0\3", b"\0\0")
        self._left = "".join(f"{byte:08b}" for byte in payload)

    def number(self, width: int) -> int:
        digits, self._left = self._left[:width], self._left[width:]
        return int(digits, 2)

    def golomb(self, count: int = 1) -> int:
        """The last of so many numbers in Exp-Golomb code."""
        return [self.number(2 * self._left.index("1") + 1) - 1 for _ in range(count)][-1]


def _parameter_sets(codec: str, header: bytes, packet: bytes) -> Iterator[bytes]:
    """From the record of MP4 and Matroska, or else from between start codes."""
    if not header.startswith(b"\1"):
        yield from re.split(b"\0\0\1", header + packet)[1:]
    elif codec == "h264":
        yield header[8:]
    else:
        at = 23
        for _ in range(header[22]):
            (count,), at = struct.unpack_from(">xH", header, at), at + 3
            for _ in range(count):
                yield header[at + 2 :]
                at += 2 + struct.unpack_from(">H", header, at)[0]


def _h264_bypasses(unit: bytes) -> bool:
    """The qpprime_y_zero_transform_bypass_flag of ITU-T H.264, 7.3.2.1.1."""
    bits = _Bits(unit)
    if bits.number(8) % 32 != _H264_SPS or bits.number(24) >> 16 not in _H264_PROFILES:
        return False
    if bits.golomb(2) == 3:  # the set's number, and the chroma format
        bits.number(1)
    bits.golomb(2)  # the depths
    return bool(bits.number(1))


def _hevc_bypasses(unit: bytes) -> bool:
    """The transquant_bypass_enabled_flag of ITU-T H.265, 7.3.2.3.1."""
    bits = _Bits(unit)
    if bits.number(16) >> 9 != _HEVC_PPS:
        return False
    bits.golomb(2)  # the numbers of the sets
    bits.number(7)
    bits.golomb(3)  # the counts of references, and the first quantiser
    if bits.number(3) % 2:  # the quantiser may vary by block
        bits.golomb()
    bits.golomb(2)  # the chroma's offsets
    return bool(bits.number(4) % 2)


def _vp9_is_unquantised(packets: Sequence[Any]) -> bool:
    decoder = av.CodecContext.create("vp9", "r")
    decoder.options = {"export_side_data": "venc_params"}
    frames = (frame for packet in packets for frame in decoder.decode(packet))
    return all(frame.side_data["VIDEO_ENC_PARAMS"].qp == 0 for frame in frames)


def is_always_lossless(codec: Any) -> bool:
    return bool(codec.lossless and not codec.lossy)


def is_lossless(decoder: Any, packets: Sequence[Any]) -> bool:
    """`packets` are the stream's first."""
    name = decoder.codec.canonical_name
    with suppress(av.FFmpegError, ValueError, LookupError, struct.error):
        if name == "vp9":
            return _vp9_is_unquantised(packets)
        if name in ("h264", "hevc"):
            units = _parameter_sets(name, decoder.extradata or b"", bytes(packets[0]))
            return any(map(_h264_bypasses if name == "h264" else _hevc_bypasses, units))
    is_archive = name in _OF_ARCHIVES or (name == "mjpeg" and decoder.profile in _JPEG_PROFILES)
    return is_archive or is_always_lossless(decoder.codec)
