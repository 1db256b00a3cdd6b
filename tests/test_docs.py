"""The examples in the docs and the docstrings run, and the links lead somewhere."""

import doctest
import importlib
import re
import runpy
import shlex
import sys
from pathlib import Path

import pytest
from PIL import Image

import patchmend
from patchmend import graphcut
from patchmend._cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLIC = [getattr(module, name) for module in (patchmend, graphcut) for name in module.__all__]
pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page):
    text = page.read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {"__name__": __name__})
    for line in re.findall(r"^patchmend (\w+\.png .*)", text, re.MULTILINE):
        assert main([*shlex.split(line), "--overwrite"]) == 0
    for link in re.findall(r"\]\(([^):]+)\)", text):
        assert (page.parent / link).exists()


@pytest.mark.parametrize(
    "thing", [t for t in PUBLIC if ">>>" in t.__doc__], ids=lambda t: t.__name__
)
def test_a_docstring(thing):
    names = dict(vars(importlib.import_module(thing.__module__)))
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, thing.__name__, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_demo(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["remove_object.py", "demo.png"])
    runpy.run_path(str(ROOT / "examples" / "remove_object.py"), run_name="__main__")
    with Image.open("demo.png") as pair:
        mast, sky = (pair.convert("L").crop((x + 190, 130, x + 212, 340)) for x in (0, 640))
    assert sky.getextrema()[1] < mast.getextrema()[1] - 20
