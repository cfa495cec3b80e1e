(** Identities and inequalities of the elementary functions that the standard library lacks. *)

From Coq Require Import Reals ZArith Lia Lra.
From Miranda Require Import Claim.
Local Open Scope R_scope.

Lemma exp_product x : exp x * exp (- x) = 1.
Proof. now rewrite <- exp_plus, Rplus_opp_r, exp_0. Qed.

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [L | ->]; [now apply Rlt_le, exp_increasing | lra]. Qed.

Lemma cosh_sinh x : cosh x * cosh x - 1 = sinh x * sinh x.
Proof. unfold cosh, sinh. pose proof (exp_product x). lra. Qed.

Lemma cosh_at_least_one x : 1 <= cosh x.
Proof.
  pose proof (cosh_sinh x). pose proof (exp_pos x). pose proof (exp_pos (- x)).
  assert (0 < cosh x) by (unfold cosh; lra). nra.
Qed.

Lemma sinh_positive x : 0 < x -> 0 < sinh x.
Proof. rewrite <- sinh_0 at 2. apply sinh_lt. Qed.

Lemma sinh_neg x : sinh (- x) = - sinh x.
Proof. unfold sinh. rewrite Ropp_involutive. lra. Qed.

Lemma cosh_abs x : cosh (Rabs x) = cosh x.
Proof. unfold Rabs, cosh. destruct Rcase_abs; rewrite ?Ropp_involutive; lra. Qed.

Lemma tanh_by_exp x : tanh x = 1 - 2 / (exp x * exp x + 1).
Proof. unfold tanh, sinh, cosh. rewrite exp_Ropp. pose proof (exp_pos x). field; split; nra. Qed.

Lemma tanh_bounds x : -1 <= tanh x <= 1.
Proof.
  rewrite tanh_by_exp. assert (P : 0 < exp x * exp x + 1) by nra.
  pose proof (Rinv_0_lt_compat _ P). pose proof (Rinv_r _ (Rgt_not_eq _ _ P)).
  unfold Rdiv. split; nra.
Qed.

Lemma asinh_argument x : 0 < x + sqrt (x * x + 1).
Proof. pose proof (sqrt_pos (x * x + 1)). pose proof (sqrt_sqrt (x * x + 1) ltac:(nra)). nra. Qed.

Lemma asinh_neg x : unary_value Asinh (- x) = - unary_value Asinh x.
Proof.
  simpl. pose proof (asinh_argument x). rewrite <- ln_Rinv, Rmult_opp_opp by assumption. f_equal.
  pose proof (sqrt_sqrt (x * x + 1) ltac:(nra)). field_simplify_eq; lra.
Qed.

Lemma acosh_inverts x : 1 <= x -> 0 <= unary_value Acosh x /\ cosh (unary_value Acosh x) = x.
Proof.
  intros L. simpl. pose proof (sqrt_pos (x * x - 1)).
  pose proof (sqrt_sqrt (x * x - 1) ltac:(nra)). split.
  - apply Rnot_lt_le. intros N%exp_increasing. rewrite exp_ln, exp_0 in N; lra.
  - unfold cosh. rewrite exp_Ropp, exp_ln by lra. field_simplify_eq; lra.
Qed.

Lemma atanh_argument x : -1 < x < 1 -> 0 < (1 + x) / (1 - x).
Proof. intros. apply Rdiv_lt_0_compat; lra. Qed.

(** The sine after k half turns. *)
Definition alternating (k : Z) : Z := if Z.even k then 1 else -1.

Lemma sin_half_turns r k : sin (r + IZR k * PI) = IZR (alternating k) * sin r.
Proof.
  assert (S : forall m, sin (IZR m * PI) = 0) by (intros m; apply sin_eq_0_1; now exists m).
  assert (C : cos (2 * (IZR (Z.div2 k) * PI)) = 1) by (rewrite cos_2a_sin, S; ring).
  rewrite sin_plus, S. unfold alternating. rewrite <- Z.negb_odd.
  rewrite (Z.div2_odd k) at 1. rewrite plus_IZR, mult_IZR, Rmult_plus_distr_r, Rmult_assoc.
  destruct (Z.odd k); simpl Z.b2z; simpl negb; cbv iota.
  - rewrite Rmult_1_l, neg_cos, C; ring.
  - rewrite Rmult_0_l, Rplus_0_r, C; ring.
Qed.

(** Between two neighbouring extrema the sine is monotone. *)
Lemma sin_between k a x b :
  IZR k * PI - PI / 2 <= a -> a <= x <= b -> b <= IZR k * PI + PI / 2 ->
  sin a <= sin x <= sin b \/ sin b <= sin x <= sin a.
Proof.
  intros A X B. set (turns := IZR k * PI) in *.
  assert (Shift : forall t, sin t = IZR (alternating k) * sin (t - turns))
    by (intros t; rewrite <- sin_half_turns; f_equal; unfold turns; ring).
  rewrite (Shift a), (Shift x), (Shift b).
  assert (sin (a - turns) <= sin (x - turns)) by (apply sin_incr_1; lra).
  assert (sin (x - turns) <= sin (b - turns)) by (apply sin_incr_1; lra).
  unfold alternating. destruct Z.even; lra.
Qed.

(** Right of the axis, one formula gives the angle. *)
Lemma angle_right y x : 0 < x -> angle y x = atan (y / x).
Proof.
  intros P. unfold angle. repeat destruct Rlt_dec; try lra.
  - rewrite <- atan_inv by now apply Rdiv_lt_0_compat. f_equal; field; lra.
  - replace (y / x) with (- / (x / - y)) by (field; lra).
    replace (x / y) with (- (x / - y)) by (field; lra).
    rewrite !atan_opp, atan_inv by (apply Rdiv_lt_0_compat; lra). lra.
  - replace (y / x) with 0 by (replace y with 0 by lra; field; lra). now rewrite atan_0.
Qed.
