(** The part of rule [isolate] that finds out more about the common zero of its basis.

    Nothing is assumed of the equations here. The basis is pinned to 0, and identities pin more. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Certificate Table Intervals Fractions Graph Exact Longer Place Nonzero Identities.
Local Open Scope R_scope.

(** Where the node is 0, the value of another node: itself, or the u of c + a u or of a u + c pi. *)
Definition solved (g : graph) (i : id) : option (id * option exact) :=
  let is_short q := (length_in_bits q <=? bits g)%Z in
  let quotient u a c degree :=
    if is_short a && is_short c && negb (is_nought a) then Some (u, normal (- (c / a)) degree) else None in
  match node_at g i with
  | Sum c [(a, u)] => quotient u a c 0%Z
  | Sum rest [(a, u); (c, v)] =>
      match node_at g v with Pi => if is_nought rest then quotient u a c 1%Z else None | _ => None end
  | Sum _ _ => None
  | _ => Some (i, whole_number 0)
  end.

(** The first of the basis that gives a coordinate counts. *)
Definition solved_coordinates (g : graph) (basis : list id) (count : nat) : list (option exact) :=
  let found := table_of (flat_map (fun i => match solved g i with Some it => [it] | None => [] end) (rev basis)) in
  map (lookup (fun _ => None) found) (seq 0 count).

Section Pinning.
Variables (g : graph) (exact : id -> option exact) (around : id -> interval).

Record pins := { limits : table interval; equal_pairs : list (id * id) }.

Definition pin (so_far : pins) (i : id) (to : interval) (pairs : list (id * id)) : pins :=
  {| limits := put (limits so_far) i (meet (lookup around (limits so_far) i) to);
     equal_pairs := pairs ++ equal_pairs so_far |}.

Definition survey_pinned (so_far : pins) : list id -> site :=
  survey g exact (lookup around (limits so_far)) (equal_pairs so_far).

Definition pin_identity (so_far : pins) (step : identity) : verdict pins :=
  let named := named_nodes step in
  require forallb (exists_in g) named else "isolate", "its nodes exist" ;;
  let here := survey_pinned so_far named in
  require are_defined here named else "isolate", "the nodes of its identities are defined" ;;
  let vanishes i := is_zero (enclosed_at here i) in
  do _ := identity_rule g vanishes (never_zero_by g (fun _ => false) (enclosed_at here)) step ;;
  let i := identity_node step in
  Verified match equals step with
           | Some other => pin so_far i (enclosed_at here other) [(i, other)]
           | None => pin so_far i (integer 0) []
           end.

Fixpoint pin_identities (so_far : pins) (all : list identity) : verdict pins :=
  match all with
  | [] => Verified so_far
  | step :: later => do more := pin_identity so_far step ;; pin_identities more later
  end.

Definition pinned (basis : list id) (identities : list identity) (tops : list id) : verdict site :=
  let start := fold_left (fun so_far i => pin so_far i (integer 0) []) basis {| limits := Blank; equal_pairs := [] |} in
  do all := pin_identities start identities ;;
  Verified (survey_pinned all tops).

Variable z : point.
Hypothesis Consistent : consistent (listed g) z.

Lemma solved_exact i u e : z i = 0 -> solved g i = Some (u, e) -> is_exactly (z u) e.
Proof.
  intros Zero H. pose proof (consistent_at g z i Consistent) as Value. unfold solved in H.
  assert (Quotient : forall a c degree, negb (is_nought a) = true -> Q2R a * z u + Q2R c * powerRZ PI degree = 0 ->
                       is_exactly (z u) (normal (- (c / a)) degree)).
  { intros a c degree Nonzero Sum. destruct (is_nought_spec a) as [| A]; [easy |]. apply normal_exact.
    rewrite Q2R_opp, Q2R_div by (intros E%Qeq_eqR; now rewrite RMicromega.Q2R_0 in E).
    apply (Rmult_eq_reg_l (Q2R a)); [| easy]. field_simplify; [lra | easy]. }
  destruct (node_at g i) as [| | rest [| [a w] [| [c v] [|]]] | |]; try discriminate H;
    try (injection H as <- <-; now apply whole_exact); simpl in Value.
  - passed H as Usable. apply andb_prop in Usable as [_ Nonzero]. apply same_some, pair_equal_spec in H as [-> <-].
    apply Quotient; [easy | simpl; lra].
  - pose proof (consistent_at g z v Consistent) as Turn. destruct (node_at g v); try discriminate H.
    destruct (is_nought_spec rest); [| easy]. passed H as Usable. apply andb_prop in Usable as [_ Nonzero].
    apply same_some, pair_equal_spec in H as [-> <-]. apply Quotient; [easy |]. simpl in *. rewrite Turn in Value. lra.
Qed.

Theorem solved_coordinates_exact basis count :
  common_zero (listed g) basis z -> starts_with (solved_coordinates g basis count) z.
Proof.
  intros Zero i. unfold solved_coordinates. set (found := table_of _).
  destruct (Nat.lt_ge_cases i count); [| now rewrite nth_overflow by now rewrite map_length, seq_length].
  rewrite (nth_indep _ None (lookup (fun _ => None) found 0%nat)), map_nth, seq_nth
    by now rewrite ?map_length, ?seq_length.
  apply (lookup_has (fun u => is_exactly (z u))); [| easy]. apply table_of_has.
  intros u e (j & J%in_rev%Zero & Solved)%in_flat_map. apply (solved_exact j); [easy |].
  destruct (solved g j); [now destruct Solved as [-> | []] | easy].
Qed.

Hypothesis Exact : forall i, is_exactly (z i) (exact i).
Hypothesis Around : forall i, z i ∈ around i.

Definition pins_hold (all : pins) : Prop :=
  entries_have (fun i u => z i ∈ u) (limits all) /\ forall i j, In (i, j) (equal_pairs all) -> z i = z j.

Lemma in_limits all i : pins_hold all -> z i ∈ lookup around (limits all) i.
Proof. intros [Limits _]. now apply (lookup_has (fun i u => z i ∈ u)). Qed.

Lemma pin_holds so_far i to pairs :
  pins_hold so_far -> z i ∈ to -> (forall a b, In (a, b) pairs -> z a = z b) -> pins_hold (pin so_far i to pairs).
Proof.
  intros Holds To Pairs. split; [apply put_has; [apply Holds | auto using in_meet, in_limits] |].
  intros a b [New | Old]%in_app_or; [auto | now apply Holds].
Qed.

Lemma survey_pinned_surveys all tops : pins_hold all -> surveys (listed g) (survey_pinned all tops) z.
Proof. intros Holds. apply survey_surveys; auto using in_limits. apply Holds. Qed.

Lemma pin_identity_holds so_far step more :
  pin_identity so_far step = Verified more -> pins_hold so_far -> pins_hold more.
Proof.
  intros H Holds. pose proof (survey_pinned_surveys so_far (named_nodes step) Holds) as Surveys.
  unfold pin_identity in H. passed H as Exist. passed H as Total. passed H as [[] | |] Rule. injection H as <-.
  set (here := survey_pinned _ _) in *.
  assert (Defined : forall i, In i (named_nodes step) -> defined (listed g) z i).
  { intros i I. apply Surveys; [apply (forallb_in _ Total I) |]. rewrite <- size_spec.
    apply Nat.ltb_lt, (forallb_in _ Exist I). }
  assert (Sound : forall i, defined (listed g) z i ->
            z i ∈ enclosed_at here i /\ in_domain (node_at g i) z /\
            forall u, In u (needs g i) -> defined (listed g) z u).
  { intros i D. split; [now apply Surveys |]. now destruct D as [i n <-%node_at_listed Operands Domain]. }
  apply (identity_rule_sound _ _ _ _ z) in Rule; [| easy |].
  - unfold named_nodes in Defined. destruct (equals step) as [other |]; apply pin_holds; rewrite ?Rule; try easy.
    + apply Sound, Defined. simpl; auto.
    + now intros a b [[= <- <-] | []].
    + apply in_integer.
  - intros i D%Defined. destruct (Sound i D) as (Value & Domain & _). split; [easy |].
    split; [eauto using is_zero_eq |].
    intros Never. now apply (never_zero_by_spec g _ _ z (defined (listed g) z) i Consistent) in Never.
Qed.

Theorem pinned_surveys basis identities tops here :
  common_zero (listed g) basis z -> pinned basis identities tops = Verified here -> surveys (listed g) here z.
Proof.
  intros Zero H. unfold pinned in H. set (start := fold_left _ _ _) in H.
  assert (Start : pins_hold start).
  { apply (fold_keeps pins_hold); [| easy]. intros so_far i [_ I]%Zero Holds.
    apply pin_holds; rewrite ?I; easy || apply in_integer. }
  clearbody start. passed H as [all | |] All. injection H as <-. apply survey_pinned_surveys.
  revert start Start All.
  induction identities as [| step later IH]; intros start Start All; cbn [pin_identities] in All.
  - now injection All as <-.
  - passed All as Step. eauto using pin_identity_holds.
Qed.

End Pinning.
