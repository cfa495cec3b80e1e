(** Rule [place]: whether a point lies in the ranges and meets the inequalities.

    Of the point we know some exact coordinates, and intervals for the other variables. *)

From Miranda Require Import Verdict Table Intervals Algebra Graph Exact Statement.
Local Open Scope R_scope.

Record site := { exact_at : id -> option exact; enclosure_at : id -> enclosure }.

Definition survey (g : graph) (at_ : list Q) (preset : id -> option interval) : site :=
  let exact := exact_values g at_ in
  let known i :=
    match as_rational (exact i) with Some q => Some (rational (bits g) q) | None => preset i end in
  {| exact_at := exact; enclosure_at := enclosures g known (seq 0 (size g)) |}.

Definition enclosed_at (here : site) (i : id) : interval := enclosed (enclosure_at here i).

(** Encloses node a less node b. *)
Definition difference (bits : Z) (here : site) (a b : id) : interval :=
  if same_exact (exact_at here a) (exact_at here b) then integer 0
  else sub bits (enclosed_at here a) (enclosed_at here b).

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
  forallb (fun i => is_total (enclosure_at here i)) (seq 0 (length (nodes s))) &&
  forallb holds_surely (conditions s bits here) &&
  negb (is_outside s bits here).

Definition surveys (s : statement) (here : site) (x : point) : Prop :=
  forall i, is_exactly (x i) (exact_at here i) /\
    (defined (nodes s) x i -> x i ∈ enclosed_at here i) /\
    (is_total (enclosure_at here i) = true -> defined (nodes s) x i).

Theorem survey_surveys s g at_ preset x :
  listed g = nodes s -> consistent (nodes s) x -> starts_with at_ x ->
  (forall i u, preset i = Some u -> x i ∈ u) -> surveys s (survey g at_ preset) x.
Proof.
  unfold surveys. intros <- Consistent Starts Preset i.
  pose proof (exact_values_exact g at_ x Consistent Starts) as Exact.
  split; [apply Exact |]. apply enclosures_describe; [easy |]. intros j u.
  destruct as_rational eqn:Rational; [| eauto]. intros [= <-].
  rewrite (as_rational_value _ _ _ (Exact j) Rational). apply in_rational.
Qed.

Section Place.
Variables (s : statement) (bits : Z) (here : site) (x : point).
Hypothesis Surveys : surveys s here x.
Hypothesis Formed : well_formed s.

Lemma in_difference a b :
  defined (nodes s) x a -> defined (nodes s) x b -> x a - x b ∈ difference bits here a b.
Proof.
  intros A B. unfold difference. destruct same_exact eqn:Same; [| apply in_sub; now apply Surveys].
  apply (same_exact_value (x a) (x b)) in Same; try apply Surveys.
  rewrite Rminus_diag_eq by easy. apply in_integer.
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
  intros [[Total Hold]%andb_prop _]%andb_prop Zero [Consistent Chosen] Same.
  assert (Defined : forall i, (i < length (nodes s))%nat -> defined (nodes s) x i)
    by (intros i I; apply Surveys, (forallb_in _ Total), in_seq; lia).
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
