#!/usr/bin/env bash
# Builds the core with sanitizers and runs tests on it. Needs Linux and GCC.
# Usage: sanitize.sh PYTHON SANITIZERS [pytest's arguments]
set -euo pipefail
python=$1 kinds=$2
shift 2
work=$PWD/build/sanitize-${kinds%%,*}
PATH=$(cd "$(dirname "$python")" && pwd):$PATH

cmake -S . -B "$work" -G Ninja -DSKBUILD=2 -DPATCHMEND_SANITIZE="$kinds" \
  -DPython_EXECUTABLE="$(command -v python)" -Dpybind11_DIR="$(python -m pybind11 --cmakedir)"
cmake --build "$work" --parallel "$(nproc)"
rm -rf "$work/site" && mkdir "$work/site"
cp -r python/patchmend "$work/site" && cp "$work"/_core*.so "$work/site/patchmend"
# An editable install finds the package before the path does, so take its finder away.
cat > "$work/site/sitecustomize.py" <<'END'
import sys
sys.meta_path[:] = [finder for finder in sys.meta_path if "ScikitBuild" not in type(finder).__name__]
END

# A browser does not start under a sanitizer's runtime.
runtime=libasan.so tests=(tests -n auto --dist worksteal --ignore-glob "tests/editor/test_*page*.py")
if [ "$kinds" = thread ]; then
  runtime=libtsan.so
  tests=(tests/test_{promises,process}.py tests/{graphcut,video,views} tests/core/test_context.py
    tests/methods/auto/test_auto_large.py
    -k "thread or maxflow or cancel or context or promises_hold")
fi
[ $# -eq 0 ] || tests=("$@")
preload="$(c++ -print-file-name=$runtime) $(c++ -print-file-name=libstdc++.so)"
export PYTHONPATH=$work/site OPENBLAS_NUM_THREADS=1
export ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1
LD_PRELOAD=$preload python -c "import patchmend._core as c; assert c.__file__.startswith('$work')"
LD_PRELOAD=$preload python -m pytest -q --capture=sys "${tests[@]}"
