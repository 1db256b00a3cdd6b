#!/usr/bin/env bash
# Builds and runs the tests with the oldest allowed version of every dependency.
# Usage: check_oldest.sh PYTHON3.10
set -euo pipefail
work=$PWD/build/oldest
"$1" -m venv --clear "$work/env"
PATH=$work/env/bin:$PATH
grep -E '^(requires|dependencies|formats|video|brush|dask) =' pyproject.toml | grep -oE '"[^"]+"' | tr -d '"' |
  sed -E 's/>=/==/; s/\[.*\]//' | tee "$work/pins.txt"
pip install -q -c "$work/pins.txt" scikit-build-core pybind11 cmake ninja
pip install -q -c "$work/pins.txt" --no-build-isolation --config-settings=build-dir="$work/core" ".[test]"
pytest -q -n auto
