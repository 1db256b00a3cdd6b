#!/usr/bin/env bash
# Runs the package on an x86-64 processor without AVX2, and the kernels on arm64.
# Needs Debian's qemu-user and g++-aarch64-linux-gnu. Usage: emulate.sh PYTHON
set -euo pipefail
python=$1
PATH=$PWD/.venv/bin:$PATH
fills='
import hashlib
import numpy as np, patchmend
from patchmend._methods import METHODS
image = np.random.default_rng(0).integers(0, 256, (60, 70, 3), np.uint8)
mask = np.zeros((60, 70), bool)
mask[10:34, 10:34] = mask[50:52] = True
fills = np.array([patchmend.inpaint(image, mask, method) for method in METHODS])
print(patchmend._core.simd, hashlib.sha1(fills).hexdigest())
'
native=$("$python" -c "$fills")
emulated=$(qemu-x86_64 -cpu Nehalem "$python" -c "$fills")
echo "native: $native; Nehalem: $emulated"
[ "$emulated" = "baseline ${native#* }" ]

cmake -S . -B build/arm64 -G Ninja -DCMAKE_BUILD_TYPE=Release -DPATCHMEND_WERROR=ON \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_EXE_LINKER_FLAGS=-static
cmake --build build/arm64 --target kernel_checks --parallel "$(nproc)"
qemu-aarch64 build/arm64/kernel_checks
