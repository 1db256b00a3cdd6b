import numpy as np
import pytest
from helpers import box, scene
from PIL import Image


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, with photo.png (72 x 60) and mask.png."""
    monkeypatch.chdir(tmp_path)
    Image.fromarray(scene()).save("photo.png")
    Image.fromarray(box((60, 72), 20, 30, 28, 40).astype(np.uint8) * 255).save("mask.png")
    return tmp_path
