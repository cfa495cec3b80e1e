(** The staircases: functions that take whole values, never fall, and jump from one to the next. *)

From Coq Require Import Reals ZArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic Intervals Algebra.
Local Open Scope R_scope.

Definition floor_of (a : dyadic) : dyadic := if (0 <=? exponent a)%Z then a else D.integer (D.floor_at 0 a).

Definition height (f : stair) (a : dyadic) : dyadic :=
  match f with
  | Signum => D.integer (if D.is_positive a then 1 else if D.is_negative a then -1 else 0)
  | UnitStep => D.integer (if D.is_positive a then 1 else 0)
  | Floor => floor_of a
  end.

Definition all_heights (f : stair) : interval :=
  match f with
  | Signum => Between (Some (D.integer (-1))) (Some (D.integer 1))
  | UnitStep => Between (Some (D.integer 0)) (Some (D.integer 1))
  | Floor => whole
  end.

Definition climb (f : stair) (u : interval) : interval :=
  match u with
  | Between lo hi => meet (Between (option_map (height f) lo) (option_map (height f) hi)) (all_heights f)
  | Empty => Empty
  end.

(** Whether the staircase has one value on all of u, and so is continuous on it. *)
Definition is_level (f : stair) (u : interval) : bool := let heights := climb f u in all_le heights heights.

(** The hull of the integers in u. *)
Definition integers (u : interval) : interval := meet (climb Floor u) (neg (climb Floor (neg u))).

Lemma floor_bounds t : IZR (Int_part t) <= t < IZR (Int_part t) + 1.
Proof. pose proof (base_Int_part t). lra. Qed.

Lemma below_floor k t : IZR k <= t -> (k <= Int_part t)%Z.
Proof. intros K. apply Zlt_succ_le, lt_IZR. rewrite succ_IZR. pose proof (floor_bounds t). lra. Qed.

Lemma floor_is k t : IZR k <= t < IZR k + 1 -> Int_part t = k.
Proof.
  intros K. apply Z.le_antisymm; [| now apply below_floor].
  apply Zlt_succ_le, lt_IZR. rewrite succ_IZR. pose proof (floor_bounds t). lra.
Qed.

Lemma height_value f a : real (height f a) = unary_value (Stair f) (real a).
Proof.
  destruct f; cbn [height unary_value].
  1, 2: destruct (D.is_positive_spec a), (D.is_negative_spec a); rewrite D.real_integer; repeat destruct Rlt_dec; lra.
  pose proof (D.floor_at_bounds 0 a) as Bounds. simpl powerRZ in Bounds. rewrite (floor_is (D.floor_at 0 a)) by lra.
  unfold floor_of. destruct (Z.leb_spec 0 (exponent a)) as [Whole |]; [| apply D.real_integer].
  rewrite <- (D.floor_at_exact 0 a Whole). apply Rmult_1_r.
Qed.

Lemma stair_rises f a b : a <= b -> unary_value (Stair f) a <= unary_value (Stair f) b.
Proof.
  intros L. destruct f; simpl; [repeat destruct Rlt_dec; lra .. |].
  apply IZR_le, below_floor. pose proof (floor_bounds a). lra.
Qed.

Theorem in_climb f t u : t ∈ u -> unary_value (Stair f) t ∈ climb f u.
Proof.
  destruct u as [| lo hi]; [easy |]. intros [Lo Hi]. apply in_meet; [split |].
  - destruct lo; [cbn [option_map above] | easy]. rewrite height_value. now apply stair_rises.
  - destruct hi; [cbn [option_map below] | easy]. rewrite height_value. now apply stair_rises.
  - destruct f; simpl; rewrite ?D.real_integer; repeat destruct Rlt_dec; easy || lra.
Qed.

Theorem level_is_constant f u a b :
  is_level f u = true -> a ∈ u -> b ∈ u -> unary_value (Stair f) a = unary_value (Stair f) b.
Proof. intros Level A B. apply Rle_antisym; apply (all_le_le _ _ _ _ Level); now apply in_climb. Qed.

Theorem in_integers f t u : unary_value (Stair f) t ∈ u -> unary_value (Stair f) t ∈ integers u.
Proof.
  assert (exists k, unary_value (Stair f) t = IZR k) as [k ->] by (destruct f; simpl; repeat destruct Rlt_dec; eauto).
  assert (Stays : forall m v, IZR m ∈ v -> IZR m ∈ climb Floor v).
  { intros m v M%(in_climb Floor). cbn [unary_value] in M. now rewrite (floor_is m) in M by lra. }
  intros K. apply in_meet; [auto |]. apply in_neg'. apply in_neg in K. rewrite <- opp_IZR in *. auto.
Qed.
