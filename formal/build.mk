# Checks the proofs, extracts the checker and compiles it. `make formal` runs this in the build
# folder, on a copy of the sources, as Coq and OCaml write their output beside their input.

PROOFS := $(wildcard *.v */*.v)
COQFLAGS := -Q . Miranda
# In the order in which they use each other.
MODULES := driver/big.ml driver/native.ml checker.mli checker.ml \
	$(addprefix driver/,stack.c sha256.ml wire.ml names.ml statement.ml decode.ml report.ml main.ml)

.DELETE_ON_ERROR:

check-formal: assumptions.checked Extract.vo $(filter driver/%,$(MODULES))
	ocamlfind ocamlopt -package zarith,unix -linkpkg -inline 200 -w -a -I driver $(MODULES) -o $@

# An assumption starts its line, and its type is indented or follows a space.
assumptions.checked: Assumptions.vo axioms.txt
	grep -v -e '^Axioms:$$' -e '^ ' -e '^$$' assumptions.out | cut -d ' ' -f 1 | LC_ALL=C sort >assumed.txt
	diff axioms.txt assumed.txt
	touch $@

%.vo: %.v
	coqc -q -noglob -w -notation-overridden,-ambiguous-paths,-extraction $(COQFLAGS) $<

dependencies.mk: $(PROOFS)
	@coqdep $(COQFLAGS) $^ >$@

include dependencies.mk
