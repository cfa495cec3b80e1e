(** How the exponential and the logarithm compare with powers. *)

From Coq Require Import Reals Lra.
From Miranda Require Import Claim Functions MeanValue.
Local Open Scope R_scope.

Lemma sinh_above_identity w : 0 < w -> w <= sinh w.
Proof.
  intros P. destruct (unary_mean_value Sinh 0 w) as (c & _ & E); try easy.
  simpl in E. rewrite sinh_0 in E. pose proof (cosh_at_least_one c). nra.
Qed.

Lemma e_above : 5 / 2 <= exp 1.
Proof.
  assert (Double : forall t a, 0 <= a <= exp (t / 2) -> a * a <= exp t).
  { intros t a A. replace t with (t / 2 + t / 2) by field. rewrite exp_plus. nra. }
  pose proof (exp_ineq1_le (1 / 2 / 2 / 2)). pose proof (Double (1 / 2 / 2) (9 / 8)).
  pose proof (Double (1 / 2) (81 / 64)). pose proof (Double 1 (8 / 5)). lra.
Qed.

Lemma sinh_above_exp w : 1 <= w -> exp (w - 1) <= sinh w.
Proof.
  intros L. pose proof e_above. pose proof (exp_product w). pose proof (exp_ineq1_le (w - 1)).
  assert (exp w = exp (w - 1) * exp 1) by (rewrite <- exp_plus; f_equal; ring).
  assert (5 / 2 * exp (w - 1) <= exp w) by nra. assert (exp (- w) <= 2 / 5) by nra. unfold sinh. lra.
Qed.

(** (w / k)^k <= sinh w < cosh w < exp w. *)
Lemma power_below_sinh w k : 0 < w -> 1 <= k -> exp (k * ln w) * exp (- k * ln k) <= sinh w.
Proof.
  intros W K. assert (P : 0 < w / k) by (apply Rdiv_lt_0_compat; lra).
  assert (Whole : w = w / k * k) by (field; lra). set (l := ln (w / k)).
  assert (L : exp l = w / k) by now apply exp_ln.
  rewrite <- exp_plus. replace (k * ln w + _) with (k * l)
    by (unfold l, Rdiv; rewrite ln_mult, ln_Rinv by (try apply Rinv_0_lt_compat; lra); ring).
  pose proof (exp_ineq1_le l). destruct (Rle_dec l 0).
  - pose proof (exp_monotone (k * l) l ltac:(nra)). pose proof (sinh_above_identity w W). nra.
  - pose proof (exp_monotone (k * l) (w - 1) ltac:(nra)). pose proof (sinh_above_exp w ltac:(nra)). lra.
Qed.

Lemma sinh_cosh_exp w : 0 < w -> sinh w <= cosh w <= exp w.
Proof.
  intros W. pose proof (exp_pos (- w)). pose proof (exp_monotone (- w) w ltac:(lra)). unfold sinh, cosh. lra.
Qed.

Lemma decay_below_power w k : 0 < w -> 1 <= k -> exp (- w) <= exp (- k * ln w) * exp (k * ln k).
Proof.
  intros W K. pose proof (power_below_sinh w k W K) as L. pose proof (sinh_cosh_exp w W).
  rewrite <- exp_plus in *. apply exp_monotone, Rnot_lt_le. intros Less.
  pose proof (exp_increasing w (k * ln w + - k * ln k)). lra.
Qed.

Lemma log_below_root l k : 1 <= k -> l <= exp (l / k) * k.
Proof.
  intros K. pose proof (exp_ineq1_le (l / k)). assert (l = l / k * k) by (field; lra). nra.
Qed.
