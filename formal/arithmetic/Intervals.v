(** Closed intervals as sets: how they are made, joined and compared.

    An operation on an empty interval is empty, and every test holds of an empty interval. So the
    rules never ask whether a box has turned out to hold no solution. *)

From Coq Require Import Reals ZArith QArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic.
Local Open Scope R_scope.

Notation "t ∈ u" := (contains u t) (at level 70).

Definition whole := Between None None.
Definition exactly (a : dyadic) := Between (Some a) (Some a).
Definition integer (k : Z) := exactly (D.integer k).
Definition at_least (lo : option dyadic) := Between lo None.
Definition at_most (hi : option dyadic) := Between None hi.
Definition non_negatives := at_least (Some D.zero).

Definition lower (u : interval) := match u with Between lo _ => lo | Empty => None end.
Definition upper (u : interval) := match u with Between _ hi => hi | Empty => None end.

Definition round (bits : Z) (u : interval) :=
  match u with
  | Between lo hi => Between (option_map (D.down bits) lo) (option_map (D.up bits) hi)
  | Empty => Empty
  end.

Definition rounded (bits : Z) (a : dyadic) := round bits (exactly a).

Definition rational (bits : Z) (q : Q) :=
  if (Zpos (Qden q) =? 1)%Z then rounded bits (D.integer (Qnum q))
  else Between (Some (D.quotient_down bits (Qnum q) (Zpos (Qden q))))
               (Some (D.neg (D.quotient_down bits (- Qnum q) (Zpos (Qden q))))).

(** Comparisons of two lower ends, of two upper ends, and of a lower with an upper end. *)
Definition lower_leb (a b : option dyadic) :=
  match a, b with None, _ => true | Some _, None => false | Some a, Some b => D.leb a b end.
Definition upper_leb (a b : option dyadic) :=
  match a, b with _, None => true | None, Some _ => false | Some a, Some b => D.leb a b end.
Definition in_order (lo hi : option dyadic) :=
  match lo, hi with Some a, Some b => D.leb a b | _, _ => true end.

Definition least_lower a b := if lower_leb a b then a else b.
Definition greatest_lower a b := if lower_leb a b then b else a.
Definition least_upper a b := if upper_leb a b then a else b.
Definition greatest_upper a b := if upper_leb a b then b else a.

Definition hull (u v : interval) :=
  match u, v with
  | Between a b, Between c d => Between (least_lower a c) (greatest_upper b d)
  | Empty, w | w, Empty => w
  end.

Definition meet (u v : interval) :=
  match u, v with
  | Between a b, Between c d =>
      let lo := greatest_lower a c in
      let hi := least_upper b d in
      if in_order lo hi then Between lo hi else Empty
  | _, _ => Empty
  end.

Definition is_empty (u : interval) :=
  match u with Between lo hi => negb (in_order lo hi) | Empty => true end.

(** The common part, or the nearer end of v if there is none. *)
Definition clamp (u v : interval) :=
  match meet u v with
  | Empty =>
      let nearer := if in_order (lower v) (upper u) then upper v else lower v in
      Between nearer nearer
  | common => common
  end.

(** For where a member is needed. *)
Definition or_whole (u : interval) := if is_empty u then whole else u.

Definition within (u v : interval) :=
  match u, v with
  | Empty, _ => true
  | _, Empty => false
  | Between a b, Between c d => lower_leb c a && upper_leb b d
  end.

(** All of u is at most all of v; all of u is less than all of v. *)
Definition all_le (u v : interval) :=
  match u, v with
  | Between _ (Some b), Between (Some c) _ => D.leb b c
  | Between _ _, Between _ _ => false
  | _, _ => true
  end.

Definition all_lt (u v : interval) :=
  match u, v with
  | Between _ (Some b), Between (Some c) _ => negb (D.leb c b)
  | Between _ _, Between _ _ => false
  | _, _ => true
  end.

Definition is_positive (u : interval) := all_lt (integer 0) u.
Definition is_negative (u : interval) := all_lt u (integer 0).
Definition is_non_negative (u : interval) := all_le (integer 0) u.
Definition is_non_positive (u : interval) := all_le u (integer 0).
Definition misses_zero (u : interval) := is_positive u || is_negative u.
Definition is_zero (u : interval) := is_non_negative u && is_non_positive u.

Definition is_bounded (u : interval) :=
  match u with Between (Some _) (Some _) => true | _ => false end.

(** Decides every comparison of dyadic numbers in the goal. *)
Ltac compare_ends :=
  repeat match goal with
  | |- context [D.leb ?a ?b] => destruct (D.leb_spec a b); simpl
  end.

Lemma in_whole t : t ∈ whole.
Proof. simpl; auto. Qed.

Lemma in_exactly a : real a ∈ exactly a.
Proof. simpl; lra. Qed.

Lemma in_integer k : IZR k ∈ integer k.
Proof. rewrite <- D.real_integer. apply in_exactly. Qed.

Lemma in_non_negatives t : 0 <= t -> t ∈ non_negatives.
Proof. simpl. rewrite D.real_zero; auto. Qed.

Lemma in_equal s t u : s ∈ u -> s = t -> t ∈ u.
Proof. congruence. Qed.

Lemma above_lower t u : t ∈ u -> above (lower u) t.
Proof. destruct u; simpl; tauto. Qed.

Lemma below_upper t u : t ∈ u -> below (upper u) t.
Proof. destruct u; simpl; tauto. Qed.

Lemma in_between s t r u : s ∈ u -> t ∈ u -> s <= r <= t \/ t <= r <= s -> r ∈ u.
Proof. destruct u as [| [a |] [b |]]; simpl; intuition lra. Qed.

Lemma in_round bits t u : t ∈ u -> t ∈ round bits u.
Proof.
  destruct u as [| lo hi]; simpl; [auto |]. intros [L H]; split.
  - destruct lo as [a |]; simpl in *; [pose proof (D.down_le bits a); lra | auto].
  - destruct hi as [b |]; simpl in *; [pose proof (D.up_ge bits b); lra | auto].
Qed.

Lemma in_rounded bits a : real a ∈ rounded bits a.
Proof. apply in_round, in_exactly. Qed.

Lemma in_rational bits q : Q2R q ∈ rational bits q.
Proof.
  unfold rational, Q2R. destruct (Z.eqb_spec (Zpos (Qden q)) 1) as [-> | _].
  - eapply in_equal; [apply in_rounded | rewrite D.real_integer; field].
  - pose proof (D.quotient_down_le bits (Qnum q) (Zpos (Qden q)) eq_refl).
    pose proof (D.quotient_down_le bits (- Qnum q) (Zpos (Qden q)) eq_refl) as U.
    rewrite opp_IZR in U. cbn [contains above below]. rewrite D.real_neg. lra.
Qed.

Lemma above_least a b t : above a t \/ above b t -> above (least_lower a b) t.
Proof. unfold least_lower. destruct a, b; simpl; compare_ends; intuition lra. Qed.

Lemma above_greatest a b t : above a t -> above b t -> above (greatest_lower a b) t.
Proof. unfold greatest_lower. destruct lower_leb; auto. Qed.

Lemma below_greatest a b t : below a t \/ below b t -> below (greatest_upper a b) t.
Proof. unfold greatest_upper. destruct a, b; simpl; compare_ends; intuition lra. Qed.

Lemma below_least a b t : below a t -> below b t -> below (least_upper a b) t.
Proof. unfold least_upper. destruct upper_leb; auto. Qed.

Lemma in_hull t u v : t ∈ u \/ t ∈ v -> t ∈ hull u v.
Proof.
  destruct u, v; simpl; try tauto. split; [apply above_least | apply below_greatest]; tauto.
Qed.

Lemma not_empty t u : t ∈ u -> is_empty u = false.
Proof. destruct u as [| [a |] [b |]]; simpl; compare_ends; intuition lra. Qed.

Lemma in_meet t u v : t ∈ u -> t ∈ v -> t ∈ meet u v.
Proof.
  destruct u as [| a b], v as [| c d]; simpl; try tauto. intros [] [].
  assert (I : t ∈ Between (greatest_lower a c) (least_upper b d))
    by (split; auto using above_greatest, below_least).
  pose proof (not_empty _ _ I) as N. simpl in N. now destruct in_order.
Qed.

Lemma meet_in t u v : t ∈ meet u v -> t ∈ u /\ t ∈ v.
Proof.
  destruct u as [| a b], v as [| c d]; simpl; try tauto. destruct in_order; simpl; [| tauto].
  intros [L H].
  assert (above a t /\ above c t)
    by (revert L; unfold greatest_lower; destruct a, c; simpl; compare_ends; intuition lra).
  assert (below b t /\ below d t)
    by (revert H; unfold least_upper; destruct b, d; simpl; compare_ends; intuition lra).
  tauto.
Qed.

Lemma in_clamp t u v : t ∈ u -> t ∈ v -> t ∈ clamp u v.
Proof. intros U V. pose proof (in_meet _ _ _ U V). unfold clamp. now destruct meet. Qed.

Lemma in_or_whole t u : t ∈ u -> t ∈ or_whole u.
Proof. intros I. unfold or_whole. now rewrite (not_empty _ _ I). Qed.

Lemma or_whole_member u : exists t, t ∈ or_whole u.
Proof.
  unfold or_whole. destruct u as [| [a |] [b |]]; simpl; compare_ends;
    solve [exists 0; auto | exists (real a); lra | exists (real b); lra].
Qed.

Lemma within_in u v t : within u v = true -> t ∈ u -> t ∈ v.
Proof.
  destruct u as [| a b], v as [| c d]; simpl; try easy. intros [L H]%andb_prop [A B]; split.
  - revert L A. destruct a, c; simpl; compare_ends; try easy; lra.
  - revert H B. destruct b, d; simpl; compare_ends; try easy; lra.
Qed.

Lemma all_le_le u v s t : all_le u v = true -> s ∈ u -> t ∈ v -> s <= t.
Proof. destruct u as [| a [b |]], v as [| [c |] d]; simpl; compare_ends; try easy; lra. Qed.

Lemma all_lt_lt u v s t : all_lt u v = true -> s ∈ u -> t ∈ v -> s < t.
Proof. destruct u as [| a [b |]], v as [| [c |] d]; simpl; compare_ends; try easy; lra. Qed.

Lemma is_positive_lt u t : is_positive u = true -> t ∈ u -> 0 < t.
Proof. eauto using all_lt_lt, in_integer. Qed.

Lemma is_negative_lt u t : is_negative u = true -> t ∈ u -> t < 0.
Proof. eauto using all_lt_lt, in_integer. Qed.

Lemma is_non_negative_le u t : is_non_negative u = true -> t ∈ u -> 0 <= t.
Proof. eauto using all_le_le, in_integer. Qed.

Lemma is_non_positive_le u t : is_non_positive u = true -> t ∈ u -> t <= 0.
Proof. eauto using all_le_le, in_integer. Qed.

Lemma misses_zero_ne u t : misses_zero u = true -> t ∈ u -> t <> 0.
Proof.
  intros [P | N]%orb_prop I.
  - apply (is_positive_lt _ _ P) in I; lra.
  - apply (is_negative_lt _ _ N) in I; lra.
Qed.

Lemma is_zero_eq u t : is_zero u = true -> t ∈ u -> t = 0.
Proof.
  intros [P N]%andb_prop I. apply Rle_antisym; eauto using is_non_negative_le, is_non_positive_le.
Qed.

(** [auto with enclose] shows that an expression lies in the same expression over intervals. *)
Create HintDb enclose discriminated.
#[export] Hint Resolve in_whole in_exactly in_integer in_round in_rounded in_rational in_meet
  in_clamp in_or_whole : enclose.
