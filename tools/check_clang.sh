#!/usr/bin/env bash
# Checks the syntax with Clang 15 and libc++, which are about what Xcode 15 has.
# Needs Debian's clang-15 and libc++-15-dev. Usage: check_clang.sh PYTHON
set -euo pipefail
read -ra python_headers <<<"$("$1" -m pybind11 --includes | sed 's/-I/-isystem/g')"
clang=(clang++-15 -std=c++20 -stdlib=libc++ -Wall -Wextra -Werror
  -Icpp -isystem third_party/eigen "${python_headers[@]}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Checks some files, with the headers that take most of their time parsed only once.
check() {
  printf '#include <%s>\n' "$1" Eigen/Core >"$work/common.hpp"
  shift
  "${clang[@]}" -x c++-header -fpch-instantiate-templates "$work/common.hpp" -o "$work/common.pch"
  printf '%s\n' "$@" | xargs -n 1 -P "$(nproc)" "${clang[@]}" -fsyntax-only -include-pch "$work/common.pch"
}
shopt -s extglob
check bindings/arrays.hpp cpp/bindings/*.cpp
check core/context.hpp cpp/!(bindings)/*.cpp
