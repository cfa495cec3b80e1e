(** The checker, and the theorem of Claim.v about it. *)

From Miranda Require Import Verdict Certificate Statement Cases Choice Findings Coverage Census CensusProof
  Result Extremum.

Definition check (s : statement) (proof : certificate) : verdict result :=
  do _ := statement_rule s ;;
  require (length (extrema proof) =? 2 * length (expressions s))%nat
    else "statement", "each expression has two extrema" ;;
  do parts := bisect_all s [[]] (cells proof) ;;
  do _ := have_values s (skipn (unknowns s) (variables s)) [128; 1024; 8192; 65536]%Z ;;
  let cases := if is_nil (expressions s) then parts else range_cases (expressions s) (extrema proof) in
  do found := coverage s cases (items proof) ;;
  do (boxes, regions) := census s (length cases) found (listing proof) ;;
  if is_nil (expressions s) then Verified (roots_result s (length cases) found boxes regions)
  else
    do all := all_extrema s found 0 (expressions s) (extrema proof) ;;
    Verified (Ranges all (with_cover found regions)).

Theorem check_is_sound : sound check.
Proof.
  intros s proof r H. unfold check in H. passed H as [[] | |] Formed. apply statement_rule_sound in Formed.
  skip H. passed H as [parts | |] Cover. apply cells_sound in Cover.
  passed H as [[] | |] Values. apply some_choice in Values; [| easy].
  passed H as [all | |] Settles. apply coverage_sound in Settles; [| easy].
  passed H as [[boxes regions] | |] Census. pose proof (one_goal _ Formed) as Goal.
  destruct (is_nil (expressions s)) eqn:NoRange.
  - injection H as <-. apply roots_result_holds; try easy. eapply census_sound; eauto. now destruct (expressions s).
  - passed H as Extrema. injection H as <-. assert (expressions s <> []) by now destruct (expressions s).
    destruct Goal; [easy |]. revert Extrema.
    eapply all_extrema_sound; eauto using incl_refl. intros j c. now rewrite Nat.add_0_r.
Qed.
