"""The public names and signatures are a promise. Lines may be added to interface.txt, or gain an
optional keyword, and a method's default may be retuned. Nothing else may change."""

import ast
import dataclasses
import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import patchmend
from patchmend import graphcut, masks
from patchmend._cli.arguments import make_parser

PICKLES = Path(__file__).with_name("pickles")


def signature(thing):
    """The order of keywords means nothing to a caller, so they are sorted."""
    parameters = inspect.signature(thing).parameters.values()
    parameters = sorted(parameters, key=lambda p: (p.kind, p.name * (p.kind == p.KEYWORD_ONLY)))
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def interface():
    for module in (patchmend, graphcut, masks):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
                yield f"{module.__name__}.{name}{signature(thing)}"
            else:
                yield f"{module.__name__}.{name}"
    yield f"Result.apply{signature(patchmend.Result.apply)}"
    yield " ".join(n for n in dir(patchmend.solve([[1]], [[0]])) if not n.startswith("_"))
    yield from sorted(flag for action in make_parser()._actions for flag in action.option_strings)


def test_the_interface_is_pinned():
    assert list(interface()) == Path(__file__).with_name("interface.txt").read_text().splitlines()


def test_nothing_else_is_public():
    for module in (patchmend, graphcut, masks):
        assert {name for name in dir(module) if not name.startswith("_")} == set(module.__all__)


@pytest.mark.parametrize("release", sorted(PICKLES.glob("*.pickle")), ids=lambda path: path.stem)
def test_what_a_release_pickled_still_loads(release):
    data = release.read_bytes()
    if np.__version__.startswith("1."):
        data = data.replace(b"numpy._core", b"numpy.core")
    found = pickle.loads(data)
    for result, layer, options, applied in found["results"]:
        np.testing.assert_array_equal(result.apply(layer, **options), applied)
        pictures = [layer, *options.get("reference", [])]
        for number, picture in enumerate(pictures):
            taken = result.origin_index == number
            assert taken.any()
            np.testing.assert_array_equal(picture[tuple(result.origin[taken].T)], applied[taken])
    assert (found["methods"][0], found["methods"][1].cycles) == (patchmend.Auto(quality="best"), 3)
    for method in found["methods"]:
        assert patchmend.inpaint([[7, 0]], [[0, 1]], method).tolist() == [[7, 7]]
    assert found["outcome"] == patchmend.Outcome(
        Path("a.png"), Path("b.png"), "done", None, ("a warning",)
    )
    assert (found["cut"].flow, [it.energy for it in found["labellings"]]) == (2, [12, 12])
    for name, function in found["functions"].items():
        assert function is getattr(graphcut if name in graphcut.__all__ else patchmend, name)


@pytest.mark.parametrize("release", sorted(PICKLES.glob("*.pickle")), ids=lambda path: path.stem)
@pytest.mark.skipif(np.__version__.startswith("1."), reason="the pickles name NumPy 2's modules")
def test_a_pickle_loads_before_patchmend_is_imported(release):
    code = "import pickle, sys; print(len(pickle.load(open(sys.argv[1], 'rb'))))"
    assert subprocess.check_output([sys.executable, "-c", code, release], text=True) == "6\n"


def test_the_codecs_import_nothing_from_above():
    folder = Path(patchmend.__file__).parent / "_codecs"
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level <= len(path.relative_to(folder).parts), path
                assert not (node.module or "").startswith("patchmend"), path
