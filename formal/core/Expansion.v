(** Sums of powers of one small positive number s, of which the first have exact coefficients.

    A number has an expansion if it equals the sum for some choice within each coefficient. So
    sums and products of expansions are those of polynomials. Any operation may give up. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Intervals Algebra Fractions Range Exact Taylor Coefficients Growth.
Local Open Scope R_scope.

(** Powers ascend, no coefficient is 0, and only the last may be inexact. No proof relies on that. *)
Notation expansion := (list (Q * quantity)).

Record series_ring := {
  ring_bits : Z;
  (** The range of s. *)
  small : interval;
  (** The most exact terms that are kept. *)
  kept_terms : nat
}.

Section Ring.
Variable ring : series_ring.
Let bits := ring_bits ring.

Definition is_nothing (v : quantity) : bool := is_zero (enclosure_of v).

Definition monomial_of (p : Q) (v : quantity) : expansion := if is_nothing v then [] else [(p, v)].

Definition constant_of (m : Z) : expansion := monomial_of 0 (whole_quantity bits m).

Fixpoint add_to (sum : expansion) (p : Q) (v : quantity) : expansion :=
  match sum with
  | [] => [(p, v)]
  | (q, w) :: later =>
      if Qeq_bool p q then (q, sum_of bits w v) :: later
      else if Qle_bool p q then (p, v) :: sum
      else (q, w) :: add_to later p v
  end.

Definition small_to (p : Q) : interval :=
  or_whole (if is_whole p then power bits (small ring) (Qnum p) else real_power bits (small ring) (rational bits p)).

(** The terms as one: the first power, times an interval. *)
Definition folded (u : expansion) : form :=
  let first := match u with (p, _) :: _ => p | [] => 0%Q end in
  let gather sum '(p, v) := add bits sum (mul bits (enclosure_of v) (small_to (reduce (p - first)))) in
  (first, fold_left gather u (integer 0)).

Definition range_of_expansion (u : expansion) : interval :=
  let (p, factor) := folded u in mul bits factor (small_to p).

(** Keeps so many terms as far as they are exact, and folds the rest. *)
Fixpoint shorten (count : nat) (u : expansion) : expansion :=
  match u, count with
  | [], _ => []
  | (p, {| exact_part := Some _ |} as v) :: later, S count => (p, v) :: shorten count later
  | _, _ => let (p, factor) := folded u in [(p, somewhere_in factor)]
  end.

Definition drop_zeros : expansion -> expansion := filter (fun t => negb (is_nothing (snd t))).

(** Zeros go first, so that zero times an interval does not make an exact coefficient inexact. *)
Definition collect (terms : expansion) : option expansion :=
  if forallb (fun t => is_short (fst t)) terms then
    let by_power := fold_left (fun sum '(p, v) => add_to sum p v) (drop_zeros terms) [] in
    Some (shorten (kept_terms ring) (drop_zeros by_power))
  else None.

Definition of_form (f : option form) : option expansion :=
  maybe (p, factor) := f in if is_empty factor then None else collect (monomial_of p (somewhere_in factor)).

Definition times_monomial (p : Q) (v : quantity) (u : expansion) : expansion :=
  map (fun '(q, w) => (reduce (p + q), product_of bits v w)) u.

Definition times_expansion (u w : expansion) : option expansion :=
  collect (flat_map (fun '(p, v) => times_monomial p v w) u).

Variable s : R.
Hypothesis Positive : 0 < s.
Hypothesis Small : s ∈ small ring.

Fixpoint expands (z : R) (u : expansion) : Prop :=
  match u with
  | [] => z = 0
  | (p, v) :: later => exists c, stands_for v c /\ expands (z - scaling s p * c) later
  end.

Definition may_expand (z : R) (u : option expansion) : Prop := match u with Some u => expands z u | None => True end.

Lemma expands_equal u y z : expands y u -> y = z -> expands z u.
Proof. congruence. Qed.

Lemma may_expand_equal u y z : may_expand y u -> y = z -> may_expand z u.
Proof. congruence. Qed.

Lemma then_expand y z u next :
  may_expand y u -> (forall w, expands y w -> may_expand z (next w)) -> may_expand z (maybe w := u in next w).
Proof. destruct u; simpl; auto. Qed.

Lemma scaling_zero : scaling s 0 = 1.
Proof. unfold scaling. now rewrite RMicromega.Q2R_0, Rmult_0_l, exp_0. Qed.

Lemma scaling_sum p q r : Q2R r = Q2R p + Q2R q -> scaling s r = scaling s p * scaling s q.
Proof. unfold scaling. intros ->. now rewrite Rmult_plus_distr_r, exp_plus. Qed.

Lemma scaling_same p q : Qeq_bool p q = true -> scaling s p = scaling s q.
Proof. unfold scaling. now intros ->%Qeq_bool_value. Qed.

Lemma expands_cons p v c later z : stands_for v c -> expands z later -> expands (scaling s p * c + z) ((p, v) :: later).
Proof. intros V Later. exists c. split; [easy | apply (expands_equal _ _ _ Later); ring]. Qed.

Lemma expands_one p v c : stands_for v c -> expands (scaling s p * c) [(p, v)].
Proof. exists c. split; [easy | simpl; ring]. Qed.

Lemma expands_constant v c : stands_for v c -> expands c [(0%Q, v)].
Proof. intros V. apply (expands_equal _ _ _ (expands_one _ _ _ V)). rewrite scaling_zero; ring. Qed.

Lemma expands_app u w z : expands z w -> forall y, expands y u -> expands (y + z) (u ++ w).
Proof.
  intros W. induction u as [| [p v] later IH]; simpl; [intros y ->; now rewrite Rplus_0_l |].
  intros y (c & C & Later%IH). exists c. split; [easy | apply (expands_equal _ _ _ Later); ring].
Qed.

Lemma nothing_is_zero v c : is_nothing v = true -> stands_for v c -> c = 0.
Proof. intros Zero [_ C]. now apply (is_zero_eq _ _ Zero). Qed.

Lemma monomial_expands p v c : stands_for v c -> expands (scaling s p * c) (monomial_of p v).
Proof.
  intros V. unfold monomial_of. destruct is_nothing eqn:Zero; [| now apply expands_one].
  rewrite (nothing_is_zero _ _ Zero V). simpl; ring.
Qed.

Lemma level_expands v c : stands_for v c -> expands c (monomial_of 0 v).
Proof. intros V. apply (expands_equal _ _ _ (monomial_expands _ _ _ V)). rewrite scaling_zero; ring. Qed.

Lemma constant_expands m : expands (IZR m) (constant_of m).
Proof. apply level_expands, whole_stands. Qed.

Lemma add_to_expands p v c sum :
  stands_for v c -> forall z, expands z sum -> expands (z + scaling s p * c) (add_to sum p v).
Proof.
  intros V. induction sum as [| [q w] later IH]; intros z Sum; cbn [add_to].
  { rewrite Rplus_comm. now apply expands_cons. }
  destruct (Qeq_bool p q) eqn:Same; [| destruct Qle_bool; [rewrite Rplus_comm; now apply expands_cons |]];
    destruct Sum as (d & W & Later).
  - exists (d + c). split; [now apply sum_stands |]. rewrite (scaling_same _ _ Same).
    apply (expands_equal _ _ _ Later); ring.
  - exists d. split; [easy | apply (expands_equal _ _ _ (IH _ Later)); ring].
Qed.

Lemma in_small_to p : scaling s p ∈ small_to p.
Proof.
  apply in_or_whole. unfold scaling. destruct (is_whole p) eqn:Whole; [| apply in_positive_power; enclose].
  rewrite (whole_numerator _ Whole). fold (Rpower s (IZR (Qnum p))). rewrite <- powerRZ_Rpower by easy.
  enclose. right; lra.
Qed.

Lemma folded_form u z : expands z u -> has_form s z (folded u).
Proof.
  unfold folded, has_form. generalize (match u with (p, _) :: _ => p | [] => 0%Q end). intros first. cbn [fst snd].
  intros U. rewrite <- (Rplus_0_l z), <- (Rmult_0_r (scaling s first)). generalize (in_integer 0).
  generalize 0, (integer 0). revert z U. induction u as [| [p v] later IH]; intros z U t sum Sum.
  { rewrite U. exists t. split; [easy | ring]. }
  destruct U as (c & [_ C] & Later).
  replace (_ + z) with (scaling s first * (t + c * scaling s (reduce (p - first))) + (z - scaling s p * c)).
  - apply IH; [easy | enclose; apply in_small_to].
  - rewrite (scaling_sum first (reduce (p - first)) p) by (to_reals; ring). ring.
Qed.

Lemma in_range_of_expansion u z : expands z u -> z ∈ range_of_expansion u.
Proof.
  intros (c & C & ->)%folded_form. unfold range_of_expansion. destruct (folded u). rewrite Rmult_comm.
  apply in_mul; [easy | apply in_small_to].
Qed.

Lemma shorten_expands count : forall u z, expands z u -> expands z (shorten count u).
Proof.
  assert (Fold : forall u z, expands z u -> expands z (let (p, factor) := folded u in [(p, somewhere_in factor)])).
  { intros u z (c & C & ->)%folded_form. destruct (folded u). now apply expands_one. }
  induction count as [| count IH]; intros [| [p [[e |] w]] later] z U; try exact U; try exact (Fold _ _ U).
  destruct U as (c & C & Later%IH). now exists c.
Qed.

Lemma without_zeros u : forall z, expands z u -> expands z (drop_zeros u).
Proof.
  induction u as [| [p v] later IH]; intros z; [easy |]. intros (c & C & Later%IH). cbn [drop_zeros filter snd].
  destruct (is_nothing v) eqn:Zero; [| now exists c].
  apply (expands_equal _ _ _ Later). rewrite (nothing_is_zero _ _ Zero C). ring.
Qed.

Theorem collect_expands terms z : expands z terms -> may_expand z (collect terms).
Proof.
  intros Terms%without_zeros. unfold collect. destruct forallb; [| easy]. apply shorten_expands, without_zeros.
  rewrite <- (Rplus_0_l z). generalize (eq_refl : expands 0 []). generalize 0, ([] : expansion).
  revert z Terms. induction (drop_zeros terms) as [| [p v] later IH]; intros z Terms y sum Sum.
  { rewrite Terms. now rewrite Rplus_0_r. }
  destruct Terms as (c & C & Later).
  apply (expands_equal _ _ _ (IH _ Later _ _ (add_to_expands p v c sum C y Sum))). ring.
Qed.

Lemma of_form_expands f z : may_have_form s z f -> may_expand z (of_form f).
Proof.
  destruct f as [[p factor] |]; [| easy]. intros (c & C & ->). unfold of_form. destruct is_empty; [easy |].
  now apply collect_expands, monomial_expands.
Qed.

Lemma times_monomial_expands p v c u : stands_for v c -> forall z, expands z u ->
  expands (scaling s p * c * z) (times_monomial p v u).
Proof.
  intros V. induction u as [| [q w] later IH]; [intros z ->; simpl; ring |]. intros z (d & W & Later%IH).
  exists (c * d). split; [now apply product_stands |]. rewrite (scaling_sum p q (reduce (p + q))) by now to_reals.
  apply (expands_equal _ _ _ Later). ring.
Qed.

Theorem times_expands u w y z : expands y u -> expands z w -> may_expand (y * z) (times_expansion u w).
Proof.
  intros U W. apply collect_expands. revert y U. induction u as [| [p v] later IH]; [intros y ->; simpl; ring |].
  intros y (c & C & Later%IH).
  apply (expands_equal _ _ _ (expands_app _ _ _ Later _ (times_monomial_expands p v c w C z W))). ring.
Qed.

End Ring.
