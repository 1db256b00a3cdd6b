PYTHON ?= python3
OLDEST_PYTHON ?= python3.10
BIN := .venv/bin
CPP := $(wildcard cpp/*/*.cpp cpp/*/*.hpp)
STYLED := $(CPP) $(wildcard tests/core/*.cpp tests/core/kernels/*)
PAGE := python/patchmend/_editor/page
DENO := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno

.PHONY: demo brush test kernel-checks lint format docs gallery wheel emulate fuzz sweep sanitize clean
.PHONY: check-wheel check-clang check-oldest check-windows check-workflow

demo: .venv/built
	$(BIN)/python examples/remove_object.py demo.png

brush: .venv/built
	$(BIN)/patchmend --brush examples/samples/rocket.jpg

test: lint docs kernel-checks
	$(BIN)/pytest -q -n auto --dist worksteal

kernel-checks: .venv/built
	$(BIN)/cmake --build build/dev --target kernel_checks montage_checks
	build/dev/montage_checks
	build/dev/kernel_checks
	PATCHMEND_SIMD=baseline build/dev/kernel_checks

lint: .venv/built .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(STYLED)
	$(DENO) lint -q $(PAGE)
	$(DENO) check -q $(PAGE)/main.js
	$(DENO) fmt -q --check $(PAGE)/*.js

format: .venv/tools
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(STYLED)
	$(DENO) fmt -q $(PAGE)/*.js

docs: .venv/built .venv/tools
	$(BIN)/sphinx-build -q -E -W --keep-going docs build/site

gallery: .venv/built .venv/tools
	$(BIN)/python examples/gallery.py docs/images
	$(BIN)/python tools/draw_how_to.py docs/images
	$(BIN)/python tools/draw_stages.py docs/images/stages.jpg
	$(BIN)/python tools/draw_figures.py docs/images/figures.jpg

wheel: .venv/made
	tools/build_wheel.sh $(BIN)/python

check-wheel: wheel
	tools/check_install.sh $(PYTHON) $(abspath dist)/*.whl

check-clang: .venv/made
	tools/check_clang.sh $(BIN)/python

check-oldest:
	tools/check_oldest.sh $(OLDEST_PYTHON)

check-windows: .venv/made
	tools/check_windows.sh $(BIN)/python

check-workflow:
	actionlint

fuzz: .venv/built .venv/tools
	mkdir -p build/fuzz
	cd build/fuzz && $(abspath $(BIN))/python ../../tests/fuzz.py 20000 $$(date +%s | tee /dev/stderr)

sweep: .venv/built .venv/tools
	PATCHMEND_SWEEP=all PATCHMEND_SWEEP_SEED=$$(date +%s | tee /dev/stderr) $(BIN)/pytest -q -n auto \
		--show-capture=stdout tests/codecs -k "sweep or damage_anywhere"

emulate: .venv/built
	tools/emulate.sh $(BIN)/python

sanitize: .venv/built .venv/tools
	tools/sanitize.sh $(BIN)/python address,undefined,float-cast-overflow
	tools/sanitize.sh $(BIN)/python thread

clean:
	rm -rf .venv build dist demo.png

.venv/made:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q scikit-build-core pybind11 cmake ninja
	touch $@

INSTALL := PATH="$(abspath $(BIN)):$$PATH" pip install -q --no-build-isolation \
	--config-settings=build-dir=build/dev --config-settings=cmake.define.PATCHMEND_WERROR=ON

.venv/built: .venv/made pyproject.toml CMakeLists.txt $(CPP)
	$(INSTALL) -e ".[formats,brush]"
	touch $@

.venv/tools: .venv/made pyproject.toml
	$(INSTALL) -e ".[test,lint,docs]"
	touch $@
