(** Rule [place]: whether a point lies in the ranges and meets the inequalities.

    Of the point we know some exact coordinates, and intervals for the other variables. *)

From Miranda Require Import Verdict Table Intervals Algebra Graph Exact Statement Longer.
Local Open Scope R_scope.

Record site := {
  exact_at : id -> option exact;
  enclosure_at : id -> enclosure;
  (** Pairs of nodes that are known to be equal. *)
  equated : list (id * id)
}.

(** Encloses the [tops], each node cut down to its limit and to its exact value. *)
Definition survey (g : graph) (exact : id -> option exact) (limit : id -> interval) (pairs : list (id * id))
    (tops : list id) : site :=
  let tighter i :=
    match as_rational (exact i) with Some q => meet (rational (bits g) q) (limit i) | None => limit i end in
  {| exact_at := exact; enclosure_at := enclosures g tighter tops; equated := pairs |}.

(** The statement's nodes at a rational point of the first variables. *)
Definition survey_point (s : statement) (precision : Z) (at_ : list Q) : site :=
  let g := prepare precision (nodes s) in
  survey g (exact_values g (rational_point at_)) (fun _ => whole) [] (seq 0 (size g)).

Definition enclosed_at (here : site) (i : id) : interval := enclosed (enclosure_at here i).

Definition are_defined (here : site) (all : list id) : bool := forallb (fun i => is_total (enclosure_at here i)) all.

Definition are_equal (here : site) (a b : id) : bool :=
  let is_pair '(u, v) := (u =? a)%nat && (v =? b)%nat || (u =? b)%nat && (v =? a)%nat in
  (a =? b)%nat || same_exact (exact_at here a) (exact_at here b) || existsb is_pair (equated here).

(** Encloses node a less node b. *)
Definition difference (bits : Z) (here : site) (a b : id) : interval :=
  let plain := sub bits (enclosed_at here a) (enclosed_at here b) in
  if are_equal here a b && negb (is_empty plain) then integer 0 else plain.

(** Each condition encloses something that is at least 0 at a solution, or above 0 if strict. *)
Definition range_conditions (bits : Z) (here : site) (i : id) (v : variable) : list (interval * bool) :=
  match lower_end v with Some a => [(difference bits here i a, false)] | None => [] end ++
  match upper_end v with Some b => [(difference bits here b i, false)] | None => [] end.

Definition conditions (s : statement) (bits : Z) (here : site) : list (interval * bool) :=
  map (fun '(i, strict) => (enclosed_at here i, strict)) (inequalities s) ++
  flat_map (fun '(i, v) => if (i <? unknowns s)%nat then range_conditions bits here i v else [])
    (numbered (variables s)).

Definition holds_surely (c : interval * bool) := if snd c then is_positive (fst c) else is_non_negative (fst c).
Definition fails_surely (c : interval * bool) := if snd c then is_non_positive (fst c) else is_negative (fst c).

Definition is_outside (s : statement) (bits : Z) (here : site) : bool :=
  existsb fails_surely (conditions s bits here).

Definition is_inside (s : statement) (bits : Z) (here : site) : bool :=
  are_defined here (seq 0 (length (nodes s))) && forallb holds_surely (conditions s bits here).

Definition surveys (graph : list node) (here : site) (x : point) : Prop :=
  forall i, is_exactly (x i) (exact_at here i) /\
    (defined graph x i -> x i ∈ enclosed_at here i) /\
    (is_total (enclosure_at here i) = true -> (i < length graph)%nat -> defined graph x i) /\
    (forall j, In (i, j) (equated here) -> x i = x j).

Theorem survey_surveys g exact limit pairs tops x :
  consistent (listed g) x -> (forall i, is_exactly (x i) (exact i)) -> (forall i, x i ∈ limit i) ->
  (forall i j, In (i, j) pairs -> x i = x j) -> surveys (listed g) (survey g exact limit pairs tops) x.
Proof.
  intros Consistent Exact Limit Pairs i. split; [apply Exact |].
  enough (describes g x i (enclosure_at (survey g exact limit pairs tops) i)) as [] by auto.
  apply enclosures_describe; [easy |]. intros j. destruct as_rational eqn:Rational; [| easy].
  apply in_meet; [| easy]. rewrite (as_rational_value _ _ _ (Exact j) Rational). apply in_rational.
Qed.

Lemma survey_point_surveys s precision at_ x :
  consistent (nodes s) x -> starts_with (rational_point at_) x -> surveys (nodes s) (survey_point s precision at_) x.
Proof.
  intros. apply (survey_surveys (prepare precision (nodes s))); auto using in_whole; [| easy].
  now apply exact_values_exact.
Qed.

Lemma surveys_statement s graph here x :
  well_formed s -> lengthens s graph -> consistent graph x -> surveys graph here x -> surveys (nodes s) here x.
Proof.
  intros Formed Lengthens X Surveys i. destruct (Surveys i) as (Exact & Value & Total & Equal).
  pose proof (longer_defined s graph Formed Lengthens x i X) as Same. pose proof (longer_length s graph Lengthens).
  split; [easy |]. split; [| split; [| easy]].
  - intros Defined. apply Value, Same; eauto using Points.defined_below.
  - intros IsTotal I. apply Same, Total; easy || lia.
Qed.

Section Place.
Variables (s : statement) (bits : Z) (here : site) (x : point).
Hypothesis Surveys : surveys (nodes s) here x.
Hypothesis Formed : well_formed s.

Lemma in_difference a b :
  defined (nodes s) x a -> defined (nodes s) x b -> x a - x b ∈ difference bits here a b.
Proof.
  intros A B. unfold difference. destruct (_ && _) eqn:Same; [| apply in_sub; now apply Surveys].
  rewrite Rminus_diag_eq; [apply in_integer |].
  apply andb_prop in Same as [[[->%Nat.eqb_eq | Same]%orb_prop | Same]%orb_prop _]; [easy | |].
  - revert Same. apply same_exact_value; apply Surveys.
  - apply existsb_exists in Same as ([u v] & Pair & Same). apply (Surveys u) in Pair.
    now apply orb_prop in Same as [[->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop | [->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop].
Qed.

Definition meets (c : interval * bool) : Prop :=
  exists t, t ∈ fst c /\ if snd c then 0 < t else 0 <= t.

Lemma solution_meets c : solution s x -> In c (conditions s bits here) -> meets c.
Proof.
  intros (_ & Ranges & Defined & Inequalities) [C | C]%in_app_or.
  - apply in_map_iff in C as ([i strict] & <- & I). exists (x i). split; [| now apply Inequalities].
    eapply Surveys, Defined, inequalities_exist; eauto.
  - apply in_flat_map in C as ([i v] & V%in_numbered & C). destruct (i <? _)%nat; [| easy].
    assert (defined (nodes s) x i) by (eapply Defined, variable_exists, nth_error_below; eauto).
    destruct (Ranges i v V) as [Lower Upper]. apply in_app_or in C as [C | C].
    + destruct (lower_end v) as [a |]; [destruct C as [<- | []] | easy]. destruct (Lower a eq_refl).
      exists (x i - x a). split; [now apply in_difference | simpl; lra].
    + destruct (upper_end v) as [b |]; [destruct C as [<- | []] | easy]. destruct (Upper b eq_refl).
      exists (x b - x i). split; [now apply in_difference | simpl; lra].
Qed.

Theorem outside_is_no_solution : is_outside s bits here = true -> ~ solution s x.
Proof.
  intros ([u strict] & C & Fails)%existsb_exists Solution.
  destruct (solution_meets _ Solution C) as (t & T & Holds). destruct strict; simpl in *.
  - apply (is_non_positive_le _ _ Fails) in T; lra.
  - apply (is_negative_lt _ _ Fails) in T; lra.
Qed.

Theorem inside_is_solution p :
  is_inside s bits here = true -> zero s x -> choice s p -> same_parameters s x p -> solution s x.
Proof.
  intros [Total Hold]%andb_prop Zero [Consistent Chosen] Same.
  assert (Defined : forall i, (i < length (nodes s))%nat -> defined (nodes s) x i)
    by (intros i I; apply Surveys; [apply (forallb_in _ Total), in_seq |]; lia).
  split; [easy |]. split; [| split; [easy |]].
  - intros i v V. pose proof (nth_error_below _ _ _ V) as I.
    pose proof (Defined i (variable_exists _ Formed _ I)) as Own.
    assert (Ends : forall e, In e (ends v) -> defined (nodes s) x e /\ x e = p e).
    { intros e E. destruct (ends_constant _ Formed v e (nth_error_In _ _ V) E) as [Exists Constant].
      split; [auto | apply Constant; [apply Zero | easy]]. }
    assert (Unknown : forall u, (i < unknowns s)%nat -> In (u, false) (range_conditions bits here i v) ->
                        is_non_negative u = true).
    { intros u Low%Nat.ltb_lt C. apply (forallb_in (u, false) Hold), in_or_app; right.
      apply in_flat_map. exists (i, v). now rewrite in_numbered, Low. }
    unfold ends, range_conditions in *.
    split; intros e E; rewrite E in *; (destruct (Ends e) as [End Constant]; [auto with datatypes |]);
      (split; [easy |]); destruct (Nat.lt_ge_cases i (unknowns s)) as [Low | High];
      try (rewrite Constant, Same by easy; now apply (Chosen i (conj High I) v V)).
    + enough (0 <= x i - x e) by lra.
      apply (is_non_negative_le (difference bits here i e)); auto using in_difference with datatypes.
    + enough (0 <= x e - x i) by lra.
      apply (is_non_negative_le (difference bits here e i)); auto using in_difference with datatypes.
  - intros i strict I.
    assert (In_ : x i ∈ enclosed_at here i) by (eapply Surveys, Defined, inequalities_exist; eauto).
    assert (Holds : holds_surely (enclosed_at here i, strict) = true)
      by (apply (forallb_in _ Hold), in_or_app; left; apply in_map_iff; now exists (i, strict)).
    destruct strict; [apply (is_positive_lt _ _ Holds In_) | apply (is_non_negative_le _ _ Holds In_)].
Qed.

End Place.
