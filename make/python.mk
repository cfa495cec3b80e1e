PYTHON ?= python3
VENV := $(abspath $(TARGET))/venv

.PHONY: python-build python-test install-test

$(VENV)/ready: python/requirements-dev.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	touch $@

## Installs the package into target/venv. PYTHON_PROFILE=release is for measurements.
PYTHON_PROFILE ?= dev
python-build: setup $(VENV)/ready
	cd python && VIRTUAL_ENV=$(VENV) $(VENV)/bin/maturin develop --locked --profile $(PYTHON_PROFILE)

## Tests the package, and lints all Python.
python-test: python-build
	cd python && $(VENV)/bin/pytest --quiet
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --strict bench formal/tests
	cd python && $(VENV)/bin/mypy miranda dask_overhead.py
	cd python && $(VENV)/bin/stubtest --mypy-config-file pyproject.toml --ignore-missing-stub miranda._native

## Installs what is committed in each documented way, and solves and checks with it. Slow.
install-test: setup $(VENV)/ready
	make/install-test.sh $(VENV)
