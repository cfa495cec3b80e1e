(** The algebraic operations on intervals, each rounded outward to a number of bits. *)

From Coq Require Import Reals ZArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic Intervals.
Local Open Scope R_scope.

Definition neg (u : interval) :=
  match u with
  | Between a b => Between (option_map D.neg b) (option_map D.neg a)
  | Empty => Empty
  end.

Definition both (f : dyadic -> dyadic -> dyadic) (a b : option dyadic) :=
  match a, b with Some a, Some b => Some (f a b) | _, _ => None end.

Definition add (bits : Z) (u v : interval) :=
  match u, v with
  | Between a b, Between c d => Between (both (D.add_down bits) a c) (both (D.add_up bits) b d)
  | _, _ => Empty
  end.

Definition sub (bits : Z) (u v : interval) := add bits u (neg v).

(** The exact product of two ends. An infinite end stands for large real numbers, so 0 times it
    is 0. *)
Definition times (a b : option dyadic) :=
  match a, b with
  | Some a, Some b => Some (D.mul a b)
  | Some a, None | None, Some a => if D.is_zero a then Some D.zero else None
  | None, None => None
  end.

Definition from_zero (lo : option dyadic) :=
  match lo with Some a => negb (D.is_negative a) | None => false end.
Definition up_to_zero (hi : option dyadic) :=
  match hi with Some b => negb (D.is_positive b) | None => false end.

(** The product of [a, b] and [c, d], where c >= 0. *)
Definition scale (a b c d : option dyadic) :=
  Between (times a (if from_zero a then c else d)) (times b (if up_to_zero b then c else d)).

Definition exact_product (u v : interval) :=
  match u, v with
  | Between a b, Between c d =>
      if from_zero c then scale a b c d
      else if up_to_zero d then neg (scale a b (option_map D.neg d) (option_map D.neg c))
      else hull (scale a b (Some D.zero) d) (neg (scale a b (Some D.zero) (option_map D.neg c)))
  | _, _ => Empty
  end.

Definition mul (bits : Z) (u v : interval) := round bits (exact_product u v).

Definition abs (u : interval) := hull (meet u non_negatives) (meet (neg u) non_negatives).

Definition square (bits : Z) (u : interval) := let size := abs u in mul bits size size.

Definition minimum (u v : interval) :=
  match u, v with
  | Between a b, Between c d => Between (least_lower a c) (least_upper b d)
  | _, _ => Empty
  end.

Definition maximum (u v : interval) := neg (minimum (neg u) (neg v)).

(** 1 / a rounded down (sign 1), or -1 / a rounded down (sign -1), for a > 0. *)
Definition inverse_down (bits sign : Z) (a : dyadic) :=
  D.mul (D.quotient_down bits sign (mantissa a)) (D.make 1 (- exponent a)).

(** The reciprocals of the positive members. *)
Definition positive_reciprocal (bits : Z) (u : interval) :=
  match u with
  | Between a b =>
      if up_to_zero b then Empty
      else Between (Some match b with Some b => inverse_down bits 1 b | None => D.zero end)
                   (if up_to_zero a then None
                    else option_map (fun a => D.neg (inverse_down bits (-1) a)) a)
  | Empty => Empty
  end.

Definition reciprocal (bits : Z) (u : interval) :=
  hull (positive_reciprocal bits u) (neg (positive_reciprocal bits (neg u))).

Definition div (bits : Z) (u v : interval) := mul bits u (reciprocal bits v).

(** By squaring. On an interval of one sign, the ends of the factors belong together. *)
Fixpoint one_sign_power (bits : Z) (u : interval) (k : positive) :=
  match k with
  | xH => u
  | xO half => one_sign_power bits (square bits u) half
  | xI half => mul bits u (one_sign_power bits (square bits u) half)
  end.

Definition natural_power (bits : Z) (u : interval) (k : positive) :=
  if is_non_negative u || is_non_positive u then one_sign_power bits u k
  else hull (one_sign_power bits (meet u (at_most (Some D.zero))) k)
            (one_sign_power bits (meet u non_negatives) k).

Definition power (bits : Z) (u : interval) (k : Z) :=
  match k with
  | Z0 => if is_empty u then Empty else integer 1
  | Zpos k => natural_power bits u k
  | Zneg k => reciprocal bits (natural_power bits u k)
  end.

Lemma in_neg t u : t ∈ u -> - t ∈ neg u.
Proof. destruct u as [| [a |] [b |]]; simpl; rewrite ?D.real_neg; intuition lra. Qed.

Lemma in_neg' t u : - t ∈ u -> t ∈ neg u.
Proof. intros I%in_neg. now rewrite Ropp_involutive in I. Qed.

Lemma in_add bits s t u v : s ∈ u -> t ∈ v -> s + t ∈ add bits u v.
Proof.
  destruct u as [| a b], v as [| c d]; simpl; try tauto. intros [A B] [C E]; split.
  - destruct a as [a |], c as [c |]; simpl in *; auto. pose proof (D.add_down_le bits a c); lra.
  - destruct b as [b |], d as [d |]; simpl in *; auto. pose proof (D.add_up_ge bits b d); lra.
Qed.

Lemma in_sub bits s t u v : s ∈ u -> t ∈ v -> s - t ∈ sub bits u v.
Proof. intros. apply in_add; auto using in_neg. Qed.

Ltac decide_signs :=
  repeat match goal with
  | |- context [D.is_negative ?a] => destruct (D.is_negative_spec a); simpl
  | |- context [D.is_positive ?a] => destruct (D.is_positive_spec a); simpl
  | |- context [D.is_zero ?a] => destruct (D.is_zero_spec a); simpl
  end.

Lemma in_scale s t a b c d :
  s ∈ Between a b -> t ∈ Between (Some c) d -> 0 <= real c -> s * t ∈ scale a b (Some c) d.
Proof.
  intros [A B] [C E] P; split.
  - clear B. destruct a as [a |], d as [d |]; simpl in *; decide_signs;
      rewrite ?D.real_mul, ?D.real_zero; auto; try nra. replace t with 0 by lra; lra.
  - clear A. destruct b as [b |], d as [d |]; simpl in *; decide_signs;
      rewrite ?D.real_mul, ?D.real_zero; auto; try nra. replace t with 0 by lra; lra.
Qed.

Lemma in_exact_product s t u v : s ∈ u -> t ∈ v -> s * t ∈ exact_product u v.
Proof.
  destruct u as [| a b], v as [| c d]; try easy. intros S T. pose proof (in_neg _ _ T) as N.
  assert (Flip : - (s * t) = s * - t) by ring. unfold exact_product.
  destruct (from_zero c) eqn:C; [| destruct (up_to_zero d) eqn:E].
  - destruct c as [c |]; [| easy]. apply in_scale; auto.
    revert C; simpl; decide_signs; easy.
  - destruct d as [d |]; [| easy]. apply in_neg'. rewrite Flip. apply in_scale; auto.
    rewrite D.real_neg. revert E; simpl; decide_signs; [easy | lra].
  - pose proof D.real_zero. apply in_hull. destruct (Rle_dec 0 t); [left | right].
    + apply in_scale; [auto | split; [simpl; lra | apply T] | lra].
    + apply in_neg'. rewrite Flip. apply in_scale; [auto | split; [simpl; lra | apply N] | lra].
Qed.

Lemma in_mul bits s t u v : s ∈ u -> t ∈ v -> s * t ∈ mul bits u v.
Proof. intros. now apply in_round, in_exact_product. Qed.

Lemma in_abs t u : t ∈ u -> Rabs t ∈ abs u.
Proof.
  intros I. apply in_hull. unfold Rabs.
  destruct Rcase_abs; [right | left]; apply in_meet; auto using in_neg; apply in_non_negatives; lra.
Qed.

Lemma in_square bits t u : t ∈ u -> t * t ∈ square bits u.
Proof.
  intros I%in_abs. eapply in_equal; [apply in_mul; exact I |].
  unfold Rabs; destruct Rcase_abs; ring.
Qed.

Lemma in_minimum s t u v : s ∈ u -> t ∈ v -> Rmin s t ∈ minimum u v.
Proof.
  destruct u as [| a b], v as [| c d]; simpl; try tauto. intros [A B] [C E]; split.
  - apply above_least. apply Rmin_case; auto.
  - pose proof (Rmin_l s t). pose proof (Rmin_r s t).
    apply below_least; [destruct b | destruct d]; simpl in *; auto; lra.
Qed.

Lemma in_maximum s t u v : s ∈ u -> t ∈ v -> Rmax s t ∈ maximum u v.
Proof. intros. apply in_neg'. rewrite Ropp_Rmax. auto using in_minimum, in_neg. Qed.

Lemma inverse_down_le bits sign a : 0 < real a -> real (inverse_down bits sign a) <= IZR sign / real a.
Proof.
  intros P. pose proof (D.scale_positive (exponent a)) as S.
  assert (M : 0 < IZR (mantissa a)) by (unfold real in P; nra).
  pose proof (D.quotient_down_le bits sign _ (lt_IZR _ _ M)) as L.
  unfold inverse_down. rewrite D.real_mul, D.real_make, powerRZ_neg'.
  replace (IZR sign / real a) with (IZR sign / IZR (mantissa a) * / powerRZ 2 (exponent a))
    by (unfold real; field; lra).
  apply Rinv_0_lt_compat in S. nra.
Qed.

Lemma in_positive_reciprocal bits t u : t ∈ u -> 0 < t -> / t ∈ positive_reciprocal bits u.
Proof.
  destruct u as [| a b]; [easy |]. intros [A B] P. unfold positive_reciprocal.
  replace (up_to_zero b) with false by (destruct b; simpl in *; decide_signs; auto; lra). split.
  - destruct b as [b |]; simpl in *.
    + pose proof (inverse_down_le bits 1 b). pose proof (Rinv_le_contravar _ _ P B). lra.
    + rewrite D.real_zero. now apply Rlt_le, Rinv_0_lt_compat.
  - destruct a as [a |]; simpl in *; auto. destruct (D.is_positive_spec a) as [Q |]; simpl; auto.
    rewrite D.real_neg.
    pose proof (inverse_down_le bits (-1) a Q). pose proof (Rinv_le_contravar _ _ Q A). lra.
Qed.

Lemma in_reciprocal bits t u : t ∈ u -> t <> 0 -> / t ∈ reciprocal bits u.
Proof.
  intros I N. apply in_hull. destruct (Rlt_dec 0 t); [left | right].
  - now apply in_positive_reciprocal.
  - apply in_neg'. rewrite <- Rinv_opp. apply in_positive_reciprocal; [now apply in_neg | lra].
Qed.

Lemma in_div bits s t u v : s ∈ u -> t ∈ v -> t <> 0 -> s / t ∈ div bits u v.
Proof. intros. apply in_mul; auto using in_reciprocal. Qed.

Lemma in_one_sign_power bits k : forall t u, t ∈ u -> t ^ Pos.to_nat k ∈ one_sign_power bits u k.
Proof.
  induction k as [k IH | k IH |]; intros t u I; cbn [one_sign_power].
  - rewrite Pos2Nat.inj_xI, <- tech_pow_Rmult, pow_sqr. auto using in_mul, in_square.
  - rewrite Pos2Nat.inj_xO, pow_sqr. auto using in_square.
  - now rewrite Pos2Nat.inj_1, pow_1.
Qed.

Lemma in_natural_power bits k t u : t ∈ u -> t ^ Pos.to_nat k ∈ natural_power bits u k.
Proof.
  intros I. unfold natural_power. destruct (_ || _); [now apply in_one_sign_power |].
  apply in_hull. destruct (Rle_dec t 0); [left | right]; apply in_one_sign_power, in_meet; auto;
    simpl; rewrite D.real_zero; lra.
Qed.

Lemma in_power bits k t u : t ∈ u -> (0 <= k)%Z \/ t <> 0 -> powerRZ t k ∈ power bits u k.
Proof.
  intros I N. destruct k; simpl.
  - rewrite (not_empty _ _ I). apply in_integer.
  - now apply in_natural_power.
  - apply in_reciprocal; [now apply in_natural_power |]. apply pow_nonzero. destruct N; [lia | auto].
Qed.

#[export] Hint Resolve in_neg in_add in_sub in_mul in_abs in_square in_minimum in_maximum
  in_reciprocal in_div in_power : enclose.

(** Follows the shape of the interval expression. Side conditions are left to the caller. *)
Ltac enclose_step :=
  lazymatch goal with
  | |- _ ∈ neg _ => apply in_neg
  | |- _ ∈ add _ _ _ => apply in_add
  | |- _ ∈ sub _ _ _ => apply in_sub
  | |- _ ∈ mul _ _ _ => apply in_mul
  | |- _ ∈ div _ _ _ => apply in_div
  | |- _ ∈ square _ _ => apply in_square
  | |- _ ∈ abs _ => apply in_abs
  | |- _ ∈ reciprocal _ _ => apply in_reciprocal
  | |- _ ∈ power _ _ _ => apply in_power
  | |- _ ∈ round _ _ => apply in_round
  | |- _ ∈ or_whole _ => apply in_or_whole
  | |- _ ∈ integer _ => apply in_integer
  | |- _ ∈ exactly _ => apply in_exactly
  | |- _ ∈ rounded _ _ => apply in_rounded
  | |- _ ∈ rational _ _ => apply in_rational
  | |- _ ∈ whole => apply in_whole
  | |- _ ∈ _ => solve [auto with enclose nocore]
  end.

Ltac enclose := repeat first [eassumption | enclose_step].
