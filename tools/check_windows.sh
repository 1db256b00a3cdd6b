#!/usr/bin/env bash
# Cross-compiles for Windows with MinGW-w64, and runs tests in Windows' Python under Wine.
# Needs micromamba, and Debian's g++-mingw-w64-x86-64-posix, wine and wine64.
# Usage: check_windows.sh PYTHON
set -euo pipefail
python=$1
work=$PWD/build/windows
home=$work/python
packages=$home/Lib/site-packages
PATH=$PWD/.venv/bin:$PATH
export WINEPREFIX=$work/wine WINEDEBUG=-all PYTHONDONTWRITEBYTECODE=1

if [ ! -d "$packages/pytest" ]; then
  CONDA_OVERRIDE_WIN=10 micromamba create -qy -p "$home" -c conda-forge --platform win-64 python=3.11
  # Wine 8 lacks functions of the C runtime that NumPy 2 calls.
  "$python" -m pip install -q --target "$packages" --platform win_amd64 --python-version 3.11 \
    --only-binary :all: "numpy<2" "scipy<1.14" pillow tqdm pytest colorama tifffile pillow-heif
fi

compiler=x86_64-w64-mingw32-g++-posix
cmake -S . -B "$work/core" -G Ninja -DCMAKE_BUILD_TYPE=Release -DPATCHMEND_WERROR=ON \
  -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_CXX_COMPILER=$compiler -DCMAKE_EXE_LINKER_FLAGS=-static
cmake --build "$work/core" --target kernel_checks --parallel "$(nproc)"
wine "$work/core/kernel_checks.exe"

pybind11=$("$python" -c "import pybind11; print(pybind11.get_include())")
for source in cpp/bindings/*.cpp; do
  echo "$source" -o "$work/core/$(basename "$source").o"
done | xargs -L 1 -P "$(nproc)" $compiler -c -std=c++20 -O1 -DNDEBUG -DMS_WIN64 -ffp-contract=off \
  -Icpp -isystem third_party/eigen -isystem "$pybind11" -isystem "$home/include"
rm -rf "$packages/patchmend"
cp -r python/patchmend "$packages"
$compiler -shared -static -o "$packages/patchmend/_core.pyd" "$work"/core/*.cpp.o \
  "$work/core/libcore.a" "$home/python311.dll"

# Python under Wine needs pipes for its standard streams.
true | WINEPATH=$home/Library/bin wine "$home/python.exe" -m pytest -q -p no:cacheprovider \
  tests/test_promises.py tests/methods/test_methods.py tests/codecs/test_{metadata,masks}.py 2>&1 | cat
