(** Rule [identity]: if a power of a node, times something that is never zero, is a polynomial
    combination of what is zero, then the node is zero. *)

From Miranda Require Import Verdict Certificate Intervals Graph Box Polynomial Nonzero Laws.
Local Open Scope R_scope.

Definition present (i : option id) : list id := match i with Some i => [i] | None => [] end.

Definition fact_nodes (f : fact) : list id :=
  match f with IsZero i | Law i => [i] | Addition i u v => [i; u; v] end.

Definition named_nodes (step : identity) : list id :=
  identity_node step :: present (equals step) ++ present (factor step) ++
  flat_map (fun m => fact_nodes (its_fact m) ++ map snd (its_terms m)) (multiples step).

Section Identity.
(** The last two tell the nodes that are known to be 0, and those that are known not to be. *)
Variables (g : graph) (vanishes never_vanishes : id -> bool).

Definition fact_polynomial (expanded : id -> polynomial) (f : fact) : verdict polynomial :=
  match f with
  | IsZero i => require vanishes i else "identity", "its facts are zero" ;; Verified (expanded i)
  | Law i => given p := law g expanded i else "identity", "its nodes have such laws" ;; Verified p
  | Addition i u v => addition g expanded i u v
  end.

Definition identity_rule (step : identity) : verdict unit :=
  let named := named_nodes step in
  require forallb (exists_in g) named else "identity", "its nodes exist" ;;
  require forallb never_vanishes (present (factor step)) else "identity", "its factor is never zero" ;;
  let below m := match its_fact m with Law i | Addition i _ _ => needs g i | IsZero _ => [] end in
  let expanded := expansions true g (named ++ flat_map below (multiples step)) in
  let multiply m :=
    do zero := fact_polynomial expanded (its_fact m) ;;
    Verified (product (affine expanded (its_constant m) (its_terms m)) zero) in
  do parts := each multiply (multiples step) ;;
  let gap := minus (expanded (identity_node step)) match equals step with Some i => expanded i | None => [] end in
  let left :=
    product match factor step with Some i => expanded i | None => scalar 1 end (raised gap (identity_power step)) in
  require is_null (fold_left minus parts left) else "identity", "the polynomials are equal" ;;
  Verified tt.

Theorem identity_rule_sound step x :
  identity_rule step = Verified tt -> consistent (listed g) x ->
  (forall i, In i (named_nodes step) ->
     in_domain (node_at g i) x /\ (vanishes i = true -> x i = 0) /\ (never_vanishes i = true -> x i <> 0)) ->
  x (identity_node step) = match equals step with Some i => x i | None => 0 end.
Proof.
  intros H Consistent Named. unfold identity_rule in H. skip H. passed H as Factor.
  set (expanded := expansions _ _ _) in H.
  assert (Expanded : forall i, polynomial_at x (expanded i) = x i) by (intros; now apply expansions_at).
  passed H as [parts | |] Parts. passed H as Equal. apply (is_null_at x) in Equal.
  assert (Zeros : forall p, In p parts -> polynomial_at x p = 0).
  { intros p (m & M & Part)%(Forall2_right _ _ _ _ (each_passed _ _ _ Parts)). passed Part as [q | |] Fact.
    assert (p = product (affine expanded (its_constant m) (its_terms m)) q) as -> by congruence.
    rewrite product_at. apply Rmult_eq_0_compat_l.
    assert (Own : forall i, In i (fact_nodes (its_fact m)) -> In i (named_nodes step)).
    { intros i I. right. do 2 (apply in_or_app; right). apply in_flat_map. exists m. auto with datatypes. }
    destruct (its_fact m) as [i | i | i u v]; cbn [fact_polynomial] in Fact; [| | eauto using addition_vanishes];
      destruct (Named i (Own i (or_introl eq_refl))) as (Domain & Zero & _); passed Fact as Found; injection Fact as <-.
    - rewrite Expanded. auto.
    - eauto using law_vanishes. }
  assert (Left : forall p, polynomial_at x (fold_left minus parts p) = polynomial_at x p).
  { clear - Zeros. induction parts as [| q later IH]; intros p; [easy |]. simpl in *.
    rewrite IH, minus_at, (Zeros q) by auto. ring. }
  rewrite Left, product_at, raised_at, minus_at, Expanded in Equal. apply Rmult_integral in Equal as [Zero | Zero].
  - exfalso. unfold named_nodes in Named. destruct (factor step) as [i |]; [| rewrite one_at in Zero; lra].
    rewrite Expanded in Zero. revert Zero.
    apply Named; [simpl; auto with datatypes | apply (forallb_in _ Factor); now left].
  - apply Rminus_diag_uniq, Classical_Prop.NNPP. intros Apart. revert Zero. apply pow_nonzero.
    destruct (equals step); now rewrite ?Expanded.
Qed.

End Identity.

(** The rule as a step of a tree. *)
Definition identity_step (g : space) (b : box) (step : identity) : verdict box :=
  let zeros := flat_map (fun m => match its_fact m with IsZero i => [i] | _ => [] end) (multiples step) in
  let b := refresh g (refresh_unless_zero g b zeros) (present (equals step) ++ present (factor step)) in
  do _ := identity_rule g (is_zero_in b) (never_zero g b) step ;;
  let other := match equals step with Some i => value b i | None => integer 0 end in
  Verified (narrow g b (identity_node step) other).

Theorem identity_step_sound (g : space) b step b' x :
  in_space g x -> identity_step g b step = Verified b' -> in_box b x -> in_box b' x.
Proof.
  intros Space H B. unfold identity_step in H. cbv zeta in H. set (fresh := refresh g _ _) in H.
  assert (Fresh : in_box fresh x) by now do 2 (apply in_refresh; [easy |]).
  clearbody fresh. passed H as [[] | |] Rule. injection H as <-. apply in_narrow; [easy |].
  rewrite (identity_rule_sound _ _ _ _ x Rule (Points.fits_consistent _ _ (proj1 Space))).
  - destruct (equals step); auto using in_value, in_integer.
  - intros i _. split; [apply fits_at, Space | split; eauto using is_zero_in_spec, never_zero_spec].
Qed.
