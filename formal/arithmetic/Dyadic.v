(** Dyadic numbers, with sums and products that are rounded down to a number of bits.

    To round up is to negate, round down and negate again. No operation shifts left by more than
    the precision, so numbers of very different sizes cost no more than others. *)

From Coq Require Import Reals ZArith Lia Lra.
From Miranda Require Import Claim.
Local Open Scope Z_scope.

Module D.

Definition make (m e : Z) : dyadic := {| mantissa := m; exponent := e |}.
Definition integer (m : Z) : dyadic := make m 0.
Definition zero := integer 0.

Definition is_zero (a : dyadic) : bool := mantissa a =? 0.
Definition is_negative (a : dyadic) : bool := mantissa a <? 0.
Definition is_positive (a : dyadic) : bool := 0 <? mantissa a.
Definition neg (a : dyadic) : dyadic := make (- mantissa a) (exponent a).

(** The number of multiples of 2^e that fit below a. *)
Definition floor_at (e : Z) (a : dyadic) : Z := Z.shiftl (mantissa a) (exponent a - e).

(** About the binary logarithm of |a|. No proof relies on it. *)
Definition magnitude (a : dyadic) : Z := Z.log2 (Z.abs (mantissa a)) + 1 + exponent a.

Definition down (bits : Z) (a : dyadic) : dyadic :=
  let e := magnitude a - bits in
  if e <=? exponent a then a else make (floor_at e a) e.

Definition up (bits : Z) (a : dyadic) : dyadic := neg (down bits (neg a)).

(** Bits that lie far below the greater operand cannot change the rounded sum. *)
Definition add_down (bits : Z) (a b : dyadic) : dyadic :=
  if is_zero a then down bits b
  else if is_zero b then down bits a
  else
    let coarsest := Z.max (exponent a) (exponent b) - (bits + bits + 2) in
    let e := Z.max (Z.min (exponent a) (exponent b)) coarsest in
    down bits (make (floor_at e a + floor_at e b) e).

Definition add_up (bits : Z) (a b : dyadic) : dyadic := neg (add_down bits (neg a) (neg b)).

Definition mul (a b : dyadic) : dyadic := make (mantissa a * mantissa b) (exponent a + exponent b).

Definition leb (a b : dyadic) : bool :=
  if exponent b <=? exponent a then mantissa a <=? floor_at (exponent a) b
  else - mantissa b <=? floor_at (exponent b) (neg a).

Definition eqb (a b : dyadic) : bool := (mantissa a =? mantissa b) && (exponent a =? exponent b).

(** n / d rounded down, for d > 0. *)
Definition quotient_down (bits n d : Z) : dyadic :=
  let shift := Z.max 0 (bits + 2 + Z.log2 d - Z.log2 (Z.abs n)) in
  down bits (make (Z.shiftl n shift / d) (- shift)).

Local Open Scope R_scope.

Lemma scale_positive e : 0 < powerRZ 2 e.
Proof. apply powerRZ_lt; lra. Qed.

Lemma scale_add e f : powerRZ 2 (e + f) = powerRZ 2 e * powerRZ 2 f.
Proof. apply powerRZ_add; lra. Qed.

Lemma scale_integer e : (0 <= e)%Z -> IZR (2 ^ e) = powerRZ 2 e.
Proof. destruct e; [reflexivity | intros _; apply Zpower_pos_powerRZ | lia]. Qed.

Lemma real_make m e : real (make m e) = IZR m * powerRZ 2 e.
Proof. reflexivity. Qed.

Lemma real_integer m : real (integer m) = IZR m.
Proof. unfold real; simpl; ring. Qed.

Lemma real_zero : real zero = 0.
Proof. apply real_integer. Qed.

Lemma real_neg a : real (neg a) = - real a.
Proof. unfold real; simpl. rewrite opp_IZR; ring. Qed.

Lemma real_mul a b : real (mul a b) = real a * real b.
Proof. unfold real; simpl. rewrite mult_IZR, scale_add; ring. Qed.

Lemma is_negative_spec a : BoolSpec (real a < 0) (0 <= real a) (is_negative a).
Proof.
  unfold is_negative, real. pose proof (scale_positive (exponent a)).
  destruct (Z.ltb_spec (mantissa a) 0) as [L | L]; constructor.
  - apply IZR_lt in L; nra.
  - apply IZR_le in L; nra.
Qed.

Lemma is_positive_spec a : BoolSpec (0 < real a) (real a <= 0) (is_positive a).
Proof.
  unfold is_positive, real. pose proof (scale_positive (exponent a)).
  destruct (Z.ltb_spec 0 (mantissa a)) as [L | L]; constructor.
  - apply IZR_lt in L; nra.
  - apply IZR_le in L; nra.
Qed.

Lemma is_zero_spec a : BoolSpec (real a = 0) (real a <> 0) (is_zero a).
Proof.
  unfold is_zero, real. pose proof (scale_positive (exponent a)).
  destruct (Z.eqb_spec (mantissa a) 0) as [-> | L]; constructor; [ring |].
  apply not_0_IZR in L; nra.
Qed.

Lemma floor_at_exact e a : (e <= exponent a)%Z -> IZR (floor_at e a) * powerRZ 2 e = real a.
Proof.
  intros L. unfold floor_at, real.
  rewrite Z.shiftl_mul_pow2, mult_IZR, scale_integer, Rmult_assoc, <- scale_add by lia.
  do 2 f_equal; lia.
Qed.

Lemma floor_at_bounds e a :
  IZR (floor_at e a) * powerRZ 2 e <= real a < (IZR (floor_at e a) + 1) * powerRZ 2 e.
Proof.
  pose proof (scale_positive e). destruct (Z_le_gt_dec e (exponent a)) as [L | G].
  { rewrite <- (floor_at_exact e a L); lra. }
  unfold floor_at, real. rewrite Z.shiftl_div_pow2 by lia.
  set (k := (- (exponent a - e))%Z).
  assert (P : (0 < 2 ^ k)%Z) by (apply Z.pow_pos_nonneg; lia).
  pose proof (IZR_le _ _ (Z.mul_div_le (mantissa a) _ P)) as Lower.
  pose proof (IZR_lt _ _ (Z.mul_succ_div_gt (mantissa a) _ P)) as Upper.
  rewrite mult_IZR, scale_integer in Lower, Upper by lia. rewrite succ_IZR in Upper.
  replace (powerRZ 2 e) with (powerRZ 2 k * powerRZ 2 (exponent a))
    by (rewrite <- scale_add; f_equal; lia).
  pose proof (scale_positive (exponent a)). split; nra.
Qed.

Lemma down_le bits a : real (down bits a) <= real a.
Proof. unfold down. destruct (_ <=? _)%Z; [lra | apply floor_at_bounds]. Qed.

Lemma up_ge bits a : real a <= real (up bits a).
Proof. pose proof (down_le bits (neg a)) as L. unfold up. rewrite real_neg in *; lra. Qed.

Lemma add_down_le bits a b : real (add_down bits a b) <= real a + real b.
Proof.
  unfold add_down. pose proof (down_le bits a). pose proof (down_le bits b).
  destruct (is_zero_spec a); [lra |]. destruct (is_zero_spec b); [lra |].
  set (e := Z.max _ _). eapply Rle_trans; [apply down_le |]. rewrite real_make, plus_IZR.
  pose proof (floor_at_bounds e a). pose proof (floor_at_bounds e b). lra.
Qed.

Lemma add_up_ge bits a b : real a + real b <= real (add_up bits a b).
Proof.
  pose proof (add_down_le bits (neg a) (neg b)) as L. unfold add_up. rewrite !real_neg in *; lra.
Qed.

Lemma compare_with_floor a b :
  BoolSpec (real a <= real b) (real b < real a) (mantissa a <=? floor_at (exponent a) b)%Z.
Proof.
  pose proof (floor_at_bounds (exponent a) b). pose proof (scale_positive (exponent a)).
  change (real a) with (IZR (mantissa a) * powerRZ 2 (exponent a)).
  destruct (Z.leb_spec (mantissa a) (floor_at (exponent a) b)) as [L | L]; constructor.
  - apply IZR_le in L; nra.
  - apply Zlt_le_succ, IZR_le in L. rewrite succ_IZR in L; nra.
Qed.

Lemma leb_spec a b : BoolSpec (real a <= real b) (real b < real a) (leb a b).
Proof.
  unfold leb. destruct (exponent b <=? exponent a)%Z; [apply compare_with_floor |].
  pose proof (compare_with_floor (neg b) (neg a)) as C. rewrite !real_neg in C.
  cbn [neg make mantissa exponent] in C. destruct C; constructor; lra.
Qed.

Lemma eqb_eq a b : eqb a b = true -> a = b.
Proof.
  destruct a, b. unfold eqb; simpl. intros [M E]%andb_prop.
  apply Z.eqb_eq in M, E. congruence.
Qed.

Lemma quotient_down_le bits n d : (0 < d)%Z -> real (quotient_down bits n d) <= IZR n / IZR d.
Proof.
  intros P. unfold quotient_down. set (shift := Z.max _ _).
  assert (0 <= shift)%Z by apply Z.le_max_l.
  eapply Rle_trans; [apply down_le |]. rewrite real_make, Z.shiftl_mul_pow2 by assumption.
  pose proof (IZR_le _ _ (Z.mul_div_le (n * 2 ^ shift) _ P)) as L.
  set (q := (_ / d)%Z) in *. rewrite !mult_IZR, scale_integer in L by assumption.
  apply IZR_lt in P. pose proof (scale_positive shift). rewrite powerRZ_neg'.
  apply Rmult_le_reg_r with (IZR d * powerRZ 2 shift); [nra |]. field_simplify; lra.
Qed.

End D.
