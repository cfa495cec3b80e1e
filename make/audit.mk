# Fuzzing and mutation testing of the checker. docs/trust.md says how to read the results.

FUZZ_TARGETS ?= certificate minibex realpaver phcpack
FUZZ_SECONDS ?= 600
# For a part of the mutants: make mutants MUTANTS_FLAGS='--shard 0/8'
MUTANTS_FLAGS ?=

.PHONY: fuzz mutants

# The checker's tests leave their certificates as seeds. Stable Rust has no sanitizers, and needs
# none here: the crates forbid unsafe code.
fuzz:
	command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz
	mkdir -p fuzz/seeds/certificate
	MIRANDA_FUZZ_SEEDS=$(CURDIR)/fuzz/seeds/certificate cargo test -p miranda-check --test kernel rules::
	for target in $(FUZZ_TARGETS); do \
	  mkdir -p fuzz/corpus/$$target && \
	  cargo fuzz run --sanitizer none --debug-assertions --release $$target \
	    fuzz/corpus/$$target fuzz/seeds/$$target -- \
	    -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=60 || exit 1; \
	done

mutants:
	command -v cargo-mutants >/dev/null || cargo install --locked cargo-mutants
	mkdir -p target
	cargo mutants --workspace --in-place --output target \
	  --config checker/mutants.toml $(MUTANTS_FLAGS)
