"""Video files, through PyAV: a `Video` gives frames, and a `Copy` takes them back."""

try:
    import av  # noqa: F401
except ImportError:
    raise ImportError("video needs the 'video' extra: pip install 'patchmend[video]'") from None

from .planes import Planes
from .reading import Video
from .seeking import Index
from .stills import Stills
from .writing import Copy

__all__ = ["Copy", "Index", "Planes", "Stills", "Video"]
