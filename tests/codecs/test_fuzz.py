"""A quick, seeded run of fuzz.py."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_broken_metadata_never_costs_the_picture(folder):
    script = Path(__file__).parents[1] / "fuzz.py"
    done = subprocess.run([sys.executable, script, "200", "0"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("200 kept their picture")
