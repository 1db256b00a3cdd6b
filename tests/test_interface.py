"""The public names and signatures are a promise. Lines may be added to interface.txt, or gain an
optional keyword, and a method's default may be retuned. Nothing else may change."""

import dataclasses
import inspect
import subprocess
import sys
from pathlib import Path

import patchmend
from patchmend import graphcut
from patchmend._cli.arguments import make_parser


def signature(thing):
    parameters = inspect.signature(thing).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def interface():
    for module in (patchmend, graphcut):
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
    for module in (patchmend, graphcut):
        assert {name for name in dir(module) if not name.startswith("_")} == set(module.__all__)


def test_pickles_find_their_classes_under_earlier_names():
    code = """if True:
        import pickle
        for name in ("_solvers.flows Cut", "_solvers.labelling Labelling", "_job Piece"):
            data = "\\n".join([*f"cpatchmend.{name}".split(), "."]).encode()
            print(pickle.loads(data).__name__)
    """
    found = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert found.split() == ["Cut", "Labelling", "Piece"]
