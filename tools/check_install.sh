#!/usr/bin/env bash
# Installs patchmend in a new environment outside the checkout, and runs a fill there. Then it adds
# the extras, and runs a video and the brush page. Needs Chromium.
# Usage: check_install.sh PYTHON WHEEL|git+file://REPOSITORY [more requirements]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$1" -m venv "$work"
shift
cd "$work"
bin/pip install -q "$@"
bin/python "$root/examples/remove_object.py" demo.png
bin/patchmend "$root/examples/samples/coffee.jpg" --rect 100,50,40,40 -o out.jpg --report report.png
bin/python - <<'END'
import sys
from importlib.metadata import files, version

names = {path.name for path in files("patchmend")}
missing = {"LICENSE", "COPYING.MPL2", "py.typed", "_core.pyi"} - names
assert not missing, missing
print("works on Python", sys.version.split()[0], "NumPy", version("numpy"), "Pillow", version("pillow"))
END
bin/pip install -q "patchmend[formats,video,brush]" playwright
bin/python "$root/tools/check_extras.py"
