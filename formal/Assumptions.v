(** Lists all that the theorem assumes. The build fails on any name that is not in axioms.txt. *)

From Miranda Require Claim Soundness Examples.

Definition all_that_is_claimed :=
  conj (Soundness.check_is_sound : Claim.sound Soundness.check) (conj Examples.one_square_root Examples.square_roots).

Redirect "assumptions" Print Assumptions all_that_is_claimed.
