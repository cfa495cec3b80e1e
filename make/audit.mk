# The kernel's size, and fuzzing and mutation testing of the checker. docs/trust.md has the results.

KERNEL_FILES = $(filter-out %/write.rs,$(shell find checker/kernel/src traces/src -name '*.rs'))
# What only some certificates need.
FUNCTION_FILES = checker/kernel/src/arithmetic/special/% %/stairs.rs
RARE_FILES = checker/kernel/src/rules/rare/% %/isolate.rs %/rules/patch.rs %/rules/claim.rs %/polynomial.rs traces/src/exact.rs $(FUNCTION_FILES)

FUZZ_TARGETS ?= certificate minibex realpaver phcpack smt
FUZZ_SECONDS ?= 600
MUTANTS_FILES ?= $(KERNEL_FILES)
# For an even sample: make mutants MUTANTS_SHARD=0/8
MUTANTS_SHARD ?= 0/1
# For the forgeries alone, which are quick: make mutants MUTANTS_TESTS=rules::
MUTANTS_TESTS ?=
MUTANTS_FLAGS ?=

.PHONY: kernel-size fuzz mutants

# Lines that are neither blank nor comments.
lines = $$(cat $(1) | grep -cvE '^[[:space:]]*(//|$$)')

kernel-size:
	@echo "the rules of every proof: $(call lines,$(filter-out $(RARE_FILES),$(KERNEL_FILES)))"
	@echo "all of the kernel: $(call lines,$(KERNEL_FILES))"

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

# Each mutant is compiled and run once, so optimising it would not pay. The tool's own first run
# would look for the tests in the mutated crates, so that run is made here.
mutants: export CARGO_TARGET_DIR = $(CURDIR)/target/mutants
mutants: export CARGO_PROFILE_DEV_OPT_LEVEL = 0
mutants: export CARGO_PROFILE_DEV_DEBUG = 0
mutants:
	command -v cargo-mutants >/dev/null || cargo install --locked cargo-mutants
	cargo test -q -p miranda-check --test kernel --no-default-features -- $(MUTANTS_TESTS)
	cargo mutants --workspace --in-place --output target --config checker/mutants.toml \
	  --baseline skip --timeout 300 --sharding round-robin --shard $(MUTANTS_SHARD) \
	  $(addprefix --file ,$(MUTANTS_FILES)) $(MUTANTS_FLAGS) -- -- $(MUTANTS_TESTS)
