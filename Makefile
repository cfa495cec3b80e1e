TARGET := $(or $(CARGO_TARGET_DIR),target)
BIN := $(TARGET)/release
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: demo build test browser-test data-test client-test lint package bench golden setup

## Sets up, builds, solves an example and checks its certificate.
demo: build
	$(BIN)/miranda solve examples/robot-arm.bch -o trace.bin
	$(BIN)/check trace.bin --problem examples/robot-arm.bch

build: setup
	cargo build --release --locked -p miranda -p miranda-check

## Sets up, and runs the Rust tests.
test: setup
	cargo test --workspace --locked

## The tests that need Chromium.
browser-test: setup
	cargo test --workspace --locked --tests -- --ignored browser::

## The tests that need outside data: make data-test MIRANDA_TEST_DATA=folder
data-test: setup
	$(if $(MIRANDA_TEST_DATA),,$(error set MIRANDA_TEST_DATA; CONTRIBUTING.md says what it holds))
	MIRANDA_TEST_DATA='$(abspath $(MIRANDA_TEST_DATA))' \
	  cargo test --workspace --locked --tests -- --ignored --skip browser::

## Compiles a program written against the first release, and the libraries without the commands.
client-test: setup
	cargo check --locked -p miranda-client
	cargo check --locked -p miranda-client --no-default-features
	tree=$$(cargo tree --locked -p miranda-client --no-default-features --edges normal) && \
	  ! echo "$$tree" | grep clap

## fuzz/ is a workspace of its own.
lint: setup
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET) --all-targets --locked -- -D warnings

## Packs the crates that are published.
package:
	cargo package --workspace --exclude miranda-tests --exclude miranda-client --exclude miranda-python $(PACKAGE_FLAGS)

## make bench PROBLEMS=folder ARGS='--ibexsolve path/to/ibexsolve'
PROBLEMS ?= examples
bench: build
	python3 bench/bench.py $(PROBLEMS) --bin $(BIN) $(ARGS)

## Writes the golden certificates that are missing.
golden: build
	traces/golden/write.sh $(BIN)

## GMP and MPFR are built from source, once, and that needs m4.
setup:
	@command -v m4 >/dev/null || { \
	    command -v apt-get >/dev/null || { echo "Please install m4, which GMP's build needs."; exit 1; }; \
	    $(SUDO) apt-get update && $(SUDO) apt-get install -y m4; }

include $(wildcard make/*.mk)
