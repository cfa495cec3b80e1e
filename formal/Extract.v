(** Turns the checker into OCaml. Every directive here is trusted.

    Integers become Zarith's, by the standard library's directives and the few below. Natural
    numbers become machine integers: they are only positions and counts, which the driver keeps
    below 2^40, and the checker only adds a few of them or doubles one. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlZBigInt.
From Coq Require Import ZArith Reals.
From Miranda Require Elementary Soundness.

Extract Inductive nat => "int" [ "0" "Stdlib.succ" ] "(fun zero more n -> if n = 0 then zero () else more (n - 1))".
Extract Inlined Constant Init.Nat.add => "(+)".
Extract Inlined Constant Init.Nat.mul => "( * )".
Extract Inlined Constant Init.Nat.sub => "Native.monus".
Extract Inlined Constant Init.Nat.pred => "Native.pred".
Extract Inlined Constant Nat.eqb => "Native.equal".
Extract Inlined Constant Nat.leb => "Native.at_most".
Extract Inlined Constant Nat.ltb => "Native.less".
Extract Inlined Constant Nat.even => "Native.is_even".
Extract Inlined Constant Nat.div2 => "Native.half".

Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Inlined Constant Z.log2 => "Native.log2".
Extract Inlined Constant Z.sqrtrem => "Native.sqrt_and_rest".

Extract Inlined Constant Elementary.remembered => "Native.remembered".

(** The real numbers appear in the library's modules, and are never computed with. *)
Extract Constant ClassicalDedekindReals.sig_forall_dec => "(fun _ -> assert false)".
Extract Constant ClassicalDedekindReals.sig_not_dec => "false".

Extraction "checker.ml" Soundness.check.
