# The checker that is proved correct in Coq. docs/formal.md says what is proved.

FORMAL_BUILD := $(TARGET)/formal
FORMAL_TEST := $(TARGET)/formal-test
FORMAL_JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
FORMAL_PACKAGES := coq libcoq-interval libzarith-ocaml-dev ocaml-findlib
# One takes functions to 65,536 bits, which is beyond check-formal's default time.
FORMAL_GOLDEN := $(filter-out %/sign-at-most-bits.bin,$(wildcard traces/golden/*/*.bin))

.PHONY: formal formal-test formal-setup

## Checks the proofs, and builds check-formal.
formal: formal-setup
	mkdir -p $(FORMAL_BUILD) $(BIN)
	cp -pR formal/. $(FORMAL_BUILD)
	$(MAKE) -C $(FORMAL_BUILD) -f build.mk -j $(FORMAL_JOBS)
	cp $(FORMAL_BUILD)/check-formal $(BIN)/check-formal

## Holds check-formal against check: make formal-test FORMAL_TEST_FLAGS='--seed 2 --mutants 50000'
## With --workspace, the kernel's tests are those that `make test` has compiled.
formal-test: formal build
	rm -rf $(FORMAL_TEST)
	mkdir -p $(FORMAL_TEST)/forgeries
	MIRANDA_FUZZ_SEEDS=$(abspath $(FORMAL_TEST))/forgeries cargo test --workspace --locked --test kernel -- --quiet rules::
	python3 formal/tests/differential.py --bin $(BIN) --forgeries $(FORMAL_TEST)/forgeries \
	  --faults $(FORMAL_TEST)/faults $(FORMAL_TEST_FLAGS) $(FORMAL_GOLDEN) --problems examples/*.bch examples/*.rp

formal-setup:
	@test -d "$$(coqc -where 2>/dev/null)/user-contrib/Interval" && ocamlfind query zarith >/dev/null 2>&1 || { \
	    command -v apt-get >/dev/null || { echo "Please install $(FORMAL_PACKAGES)."; exit 1; }; \
	    $(SUDO) apt-get update && \
	    $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(FORMAL_PACKAGES); }
