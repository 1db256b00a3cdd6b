#!/usr/bin/env bash
# Builds the sdist, and from it a wheel for any Linux with glibc 2.17 or later, into dist/.
# Needs micromamba, for conda-forge's compiler with an old sysroot. Usage: build_wheel.sh PYTHON
set -euo pipefail
machine=$(uname -m)
platform=linux-${machine/x86_64/64}
tools=$PWD/build/toolchain
rm -rf build/dist dist
"$1" -m pip install -q build auditwheel patchelf
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
policy=(--plat "manylinux_2_17_$machine")
if ! command -v micromamba >/dev/null; then
  echo "There is no micromamba, so this wheel will need a glibc as new as this machine's." >&2
  policy=()
else
  [ -d "$tools" ] ||
    micromamba create -qy -p "$tools" -c conda-forge "gxx_impl_$platform=12" "sysroot_$platform=2.17"
  # Old systems lack the C++20 runtime, so the module carries its own, hidden from other modules.
  export CXX=$tools/bin/$machine-conda-linux-gnu-g++
  export LDFLAGS="-static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL"
fi
"$1" -m build --outdir build/dist
auditwheel repair --strip "${policy[@]}" -w dist build/dist/*.whl
auditwheel show dist/*.whl
mv build/dist/*.tar.gz dist
