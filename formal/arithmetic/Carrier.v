(** Integers for CoqInterval's floating-point numbers.

    Its own [StdZRadix2] counts and shifts one bit at a time. This module differs only in doing
    that with whole-number operations, which Zarith makes fast. *)

From Coq Require Import ZArith Lia.
From Flocq Require Import Zaux Digits.
From Interval Require Import Basic Generic Generic_proof Specific_sig Specific_stdz.
Local Open Scope Z_scope.

Module Slow := StdZRadix2.

Module Fast <: FloatCarrier.

Definition radix := radix2.
Definition smantissa_type := Z.
Definition mantissa_type := positive.
Definition exponent_type := Z.
Definition MtoP (m : positive) := m.
Definition PtoM (m : positive) := m.
Definition MtoZ (m : Z) := m.
Definition ZtoM (m : Z) := m.
Definition EtoZ (e : Z) := e.
Definition ZtoE (e : Z) := e.
Definition valid_mantissa (_ : positive) := True.

Definition mantissa_digits (m : positive) := Z.log2 (Zpos m) + 1.

Definition mantissa_shl (m : positive) (by_ : Z) := Z.to_pos (Z.shiftl (Zpos m) by_).

Definition mantissa_shr (m : positive) (by_ : Z) (rest : position) :=
  let kept := Z.shiftr (Zpos m) by_ in
  (Z.to_pos kept, adjust_pos (Zpos m - Z.shiftl kept by_) (mantissa_shl 1 by_) rest).

Definition mantissa_shrp (m : positive) (by_ : Z) (rest : position) :=
  adjust_pos (Zpos m) (mantissa_shl 1 by_) rest.

Definition mantissa_div (m d : positive) :=
  match Z.div_eucl (Zpos m) (Zpos d) with
  | (Zpos q, r) => (q, adjust_pos r d pos_Eq)
  | _ => (1%positive, pos_Eq)
  end.

Lemma mantissa_digits_correct m :
  valid_mantissa m -> EtoZ (mantissa_digits m) = Zpos (count_digits radix (MtoP m)).
Proof.
  intros _. rewrite <- digits_conversion. symmetry. apply Zdigits_unique.
  unfold EtoZ, mantissa_digits. rewrite Z.add_simpl_r. now apply (Z.log2_spec (Zpos m)).
Qed.

Lemma shift_left m k : mantissa_shl m (Zpos k) = shift radix m k.
Proof.
  unfold mantissa_shl. rewrite Z.shiftl_mul_pow2 by lia.
  change (2 ^ Zpos k) with (Z.pow_pos radix k). now rewrite <- shift_correct.
Qed.

Lemma mantissa_shl_correct k m by_ :
  valid_mantissa m -> EtoZ by_ = Zpos k ->
  MtoP (mantissa_shl m by_) = shift radix (MtoP m) k /\ valid_mantissa (mantissa_shl m by_).
Proof. unfold EtoZ. intros _ ->. now rewrite shift_left. Qed.

Lemma mantissa_shr_correct k m by_ rest :
  valid_mantissa m -> EtoZ by_ = Zpos k -> Zpos (shift radix 1 k) <= Zpos (MtoP m) ->
  let (kept, lost) := mantissa_shr m by_ rest in
  let (q, r) := Z.div_eucl (Zpos (MtoP m)) (Zpos (shift radix 1 k)) in
  Zpos (MtoP kept) = q /\ lost = adjust_pos r (shift radix 1 k) rest /\ valid_mantissa kept.
Proof.
  unfold EtoZ, MtoP, mantissa_shr. intros _ -> Large.
  assert (Unit : 2 ^ Zpos k = Zpos (shift radix 1 k)) by (now rewrite shift_correct, Z.mul_1_l).
  rewrite shift_left, Z.shiftl_mul_pow2, Z.shiftr_div_pow2, Unit, Zdiv_eucl_unique by lia.
  repeat split.
  - apply Z2Pos.id, Z.div_str_pos; lia.
  - f_equal. rewrite Z.mod_eq; lia.
Qed.

Lemma mantissa_shrp_correct k m by_ rest :
  valid_mantissa m -> EtoZ by_ = Zpos k ->
  radix ^ (Zpos k - 1) <= Zpos (MtoP m) < Zpos (shift radix 1 k) ->
  mantissa_shrp m by_ rest = adjust_pos (Zpos (MtoP m)) (shift radix 1 k) rest.
Proof. unfold EtoZ, mantissa_shrp. intros _ -> _. now rewrite shift_left. Qed.

Lemma mantissa_div_correct m d :
  valid_mantissa m -> valid_mantissa d -> Zpos (MtoP d) <= Zpos (MtoP m) ->
  let (q, lost) := mantissa_div m d in
  Zpos (MtoP q) = Zpos (MtoP m) / Zpos (MtoP d) /\
  Bracket.inbetween_int (Zpos (MtoP q))
    (Rdefinitions.Rdiv (Rdefinitions.IZR (Zpos (MtoP m))) (Rdefinitions.IZR (Zpos (MtoP d))))
    (convert_location_inv lost) /\
  valid_mantissa q.
Proof.
  replace (mantissa_div m d) with (Slow.mantissa_div m d); [apply Slow.mantissa_div_correct |].
  unfold Slow.mantissa_div, Slow.mantissa_split_div. now rewrite Zfast_div_eucl_correct.
Qed.

(** All else is as in the library. *)
Definition exponent_zero := Slow.exponent_zero.
Definition exponent_zero_correct := Slow.exponent_zero_correct.
Definition exponent_one := Slow.exponent_one.
Definition exponent_one_correct := Slow.exponent_one_correct.
Definition mantissa_zero := Slow.mantissa_zero.
Definition mantissa_zero_correct := Slow.mantissa_zero_correct.
Definition mantissa_one := Slow.mantissa_one.
Definition mantissa_one_correct := Slow.mantissa_one_correct.
Definition mantissa_pos := Slow.mantissa_pos.
Definition mantissa_pos_correct := Slow.mantissa_pos_correct.
Definition mantissa_neg := Slow.mantissa_neg.
Definition mantissa_neg_correct := Slow.mantissa_neg_correct.
Definition exponent_neg := Slow.exponent_neg.
Definition exponent_neg_correct := Slow.exponent_neg_correct.
Definition exponent_add := Slow.exponent_add.
Definition exponent_add_correct := Slow.exponent_add_correct.
Definition exponent_sub := Slow.exponent_sub.
Definition exponent_sub_correct := Slow.exponent_sub_correct.
Definition exponent_cmp := Slow.exponent_cmp.
Definition exponent_cmp_correct := Slow.exponent_cmp_correct.
Definition exponent_div2_floor := Slow.exponent_div2_floor.
Definition exponent_div2_floor_correct := Slow.exponent_div2_floor_correct.
Definition mantissa_sign := Slow.mantissa_sign.
Definition mantissa_sign_correct := Slow.mantissa_sign_correct.
Definition mantissa_add := Slow.mantissa_add.
Definition mantissa_add_correct := Slow.mantissa_add_correct.
Definition mantissa_sub := Slow.mantissa_sub.
Definition mantissa_sub_correct := Slow.mantissa_sub_correct.
Definition mantissa_mul := Slow.mantissa_mul.
Definition mantissa_mul_correct := Slow.mantissa_mul_correct.
Definition mantissa_cmp := Slow.mantissa_cmp.
Definition mantissa_cmp_correct := Slow.mantissa_cmp_correct.
Definition mantissa_even := Slow.mantissa_even.
Definition mantissa_even_correct := Slow.mantissa_even_correct.
Definition mantissa_scale2 := Slow.mantissa_scale2.
Definition mantissa_scale2_correct := Slow.mantissa_scale2_correct.
Definition mantissa_sqrt := Slow.mantissa_sqrt.
Definition mantissa_sqrt_correct := Slow.mantissa_sqrt_correct.
Definition PtoM_correct := Slow.PtoM_correct.
Definition ZtoM_correct := Slow.ZtoM_correct.
Definition ZtoE_correct := Slow.ZtoE_correct.

End Fast.
