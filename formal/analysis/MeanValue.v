(** The mean value theorem for each function, up to the ends of its domain. *)

From Coq Require Import Reals ZArith Lia Lra.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Miranda Require Import Claim Functions.
Local Open Scope R_scope.

Definition mean_value (f f' : R -> R) (a b : R) : Prop :=
  exists c, a < c < b /\ f b - f a = f' c * (b - a).

(** Written as the checker computes it. [Abs] and the staircases have none, and are treated apart. *)
Definition derivative (f : unary) (x : R) : R :=
  match f with
  | Power k => powerRZ x (k - 1) * IZR k
  | Sqrt => / sqrt (x * 4)
  | Exp => exp x
  | Ln => / x
  | Sin => cos x
  | Cos => - sin x
  | Asin => / sqrt (1 - x * x)
  | Acos => - / sqrt (1 - x * x)
  | Atan => / (1 + x * x)
  | Sinh => cosh x
  | Cosh => sinh x
  | Tanh => powerRZ (cosh x) (-2)
  | Asinh => / sqrt (1 + x * x)
  | Acosh => / sqrt (x * x - 1)
  | Atanh => / (1 - x * x)
  | Abs | Stair _ => 0
  end.

Lemma by_derivative (f f' : R -> R) a b :
  a < b -> (forall c, a <= c <= b -> is_derive f c (f' c)) -> mean_value f f' a b.
Proof.
  intros L D. destruct (MVT_cor2 f f' a b L) as (c & E & C); [| now exists c].
  intros c C. now apply is_derive_Reals, D.
Qed.

Lemma by_equal_values (g f f' : R -> R) a b :
  f a = g a -> f b = g b -> mean_value g f' a b -> mean_value f f' a b.
Proof. unfold mean_value. now intros -> ->. Qed.

(** Where f has no derivative at an end, its inverse g has one. *)
Lemma by_inverse (g g' f f' : R -> R) a b :
  a < b -> g (f a) = a -> g (f b) = b -> (forall t, is_derive g t (g' t)) ->
  (forall t, f a < t < f b \/ f b < t < f a -> 0 < g' t /\ f' (g t) = / g' t) ->
  mean_value f f' a b.
Proof.
  intros L A B D Inside.
  assert (M : forall s t, s < t -> mean_value g g' s t) by (intros; now apply by_derivative).
  destruct (Rtotal_order (f a) (f b)) as [Up | [Same | Down]].
  - destruct (M _ _ Up) as (t & T & E). destruct (Inside t) as [P I]; [lra |].
    destruct (M (f a) t) as (r & R & Er); [lra |]. destruct (Inside r) as [Pr _]; [lra |].
    destruct (M t (f b)) as (s & S & Es); [lra |]. destruct (Inside s) as [Ps _]; [lra |].
    rewrite ?A, ?B in *. exists (g t). split; [split; nra |]. rewrite I, E. field; lra.
  - rewrite Same in A; lra.
  - destruct (M _ _ Down) as (t & T & E). destruct (Inside t) as [P _]; [lra |]. nra.
Qed.

Lemma sqrt_mean_value a b : 0 <= a < b -> mean_value sqrt (derivative Sqrt) a b.
Proof.
  intros L. apply (by_inverse (fun t => t * t) (fun t => 2 * t)); try apply sqrt_sqrt; try lra.
  { intros t. auto_derive; [easy | ring]. }
  intros t T. pose proof (sqrt_pos a). pose proof (sqrt_pos b). split; [lra |]. simpl.
  f_equal. apply sqrt_lem_1; nra.
Qed.

Lemma asin_mean_value a b : -1 <= a -> a < b <= 1 -> mean_value asin (derivative Asin) a b.
Proof.
  intros A B. apply (by_inverse sin cos); try apply sin_asin; try lra.
  { intros t. auto_derive; [easy | ring]. }
  intros t T. pose proof (asin_bound a). pose proof (asin_bound b).
  assert (0 < cos t) by (apply cos_gt_0; lra). split; [easy |]. simpl.
  pose proof (sin2_cos2 t) as S. unfold Rsqr in S. f_equal. apply sqrt_lem_1; nra.
Qed.

Lemma acosh_mean_value a b : 1 <= a < b -> mean_value (unary_value Acosh) (derivative Acosh) a b.
Proof.
  intros L. destruct (acosh_inverts a), (acosh_inverts b); try lra.
  apply (by_inverse cosh sinh); try lra.
  { intros t. apply is_derive_Reals, derivable_pt_lim_cosh. }
  intros t T. assert (0 < sinh t) by (apply sinh_positive; lra). split; [easy |]. simpl.
  rewrite cosh_sinh, sqrt_square; lra.
Qed.

Lemma power_derivative k x :
  (0 <= k)%Z \/ x <> 0 -> is_derive (fun t => powerRZ t k) x (derivative (Power k) x).
Proof.
  intros Domain. unfold derivative. destruct k as [| k | k].
  - simpl. auto_derive; [easy | ring].
  - replace (Zpos k - 1)%Z with (Z.of_nat (pred (Pos.to_nat k))) by lia.
    rewrite <- pow_powerRZ. simpl powerRZ. auto_derive; [easy |].
    rewrite INR_IZR_INZ, positive_nat_Z. ring.
  - assert (N : x <> 0) by (destruct Domain; [lia | easy]).
    replace (Zneg k - 1)%Z with (Zneg (Pos.succ k)) by lia. simpl powerRZ.
    auto_derive; [now apply pow_nonzero |].
    rewrite Pos2Nat.inj_succ, INR_IZR_INZ, positive_nat_Z, (opp_IZR (Zpos k) : IZR (Zneg k) = _).
    destruct (Pos2Nat.is_succ k) as [m ->]. simpl. field. auto using pow_nonzero.
Qed.

(** The others have no derivative at some point of their domain. *)
Definition is_smooth (f : unary) : Prop :=
  match f with Sqrt | Asin | Acos | Acosh | Abs | Stair _ => False | _ => True end.

Theorem unary_derivative f c :
  is_smooth f -> unary_domain f c -> is_derive (unary_value f) c (derivative f c).
Proof.
  intros Smooth C. destruct f; try easy; unfold unary_value.
  - now apply power_derivative.
  - simpl. auto_derive; [easy | ring].
  - simpl in *. auto_derive; [easy | ring].
  - simpl. auto_derive; [easy | ring].
  - simpl. auto_derive; [easy | ring].
  - simpl. auto_derive; [easy | field; nra].
  - apply is_derive_Reals, derivable_pt_lim_sinh.
  - apply is_derive_Reals, derivable_pt_lim_cosh.
  - pose proof (cosh_at_least_one c). pose proof (cosh_sinh c). unfold tanh. simpl.
    auto_derive; [lra |]. field_simplify_eq; lra.
  - pose proof (asinh_argument c). assert (P : 0 < c * c + 1) by nra.
    pose proof (sqrt_lt_R0 _ P). simpl. rewrite (Rplus_comm 1).
    auto_derive; [easy | field; lra].
  - simpl in *. pose proof (atanh_argument c C).
    auto_derive; [split; [lra | easy] | field; repeat split; nra].
Qed.

Lemma asin_derivative c : -1 < c < 1 -> is_derive asin c (derivative Asin c).
Proof.
  intros C. apply is_derive_Reals, (derive_pt_eq_1 _ _ _ (derivable_pt_asin c C)).
  rewrite derive_pt_asin. apply Rmult_1_l.
Qed.

Definition has_no_kink (f : unary) : Prop := match f with Abs | Stair _ => False | _ => True end.

Theorem unary_mean_value f a b :
  has_no_kink f -> a < b -> (forall c, a <= c <= b -> unary_domain f c) ->
  mean_value (unary_value f) (derivative f) a b.
Proof.
  intros NoKink L Domain.
  pose proof (Domain a ltac:(lra)) as A. pose proof (Domain b ltac:(lra)) as B.
  destruct f; simpl in A, B; try easy;
    try (apply by_derivative; [easy | intros c C%Domain; now apply unary_derivative]).
  - apply sqrt_mean_value; lra.
  - apply asin_mean_value; lra.
  - destruct (asin_mean_value a b) as (c & C & E); try lra.
    exists c. simpl in *. rewrite !acos_asin by lra. lra.
  - apply acosh_mean_value; lra.
Qed.

Lemma sin_lipschitz a b : exists d, -1 <= d <= 1 /\ sin b = sin a + d * (b - a).
Proof.
  assert (M : forall s t, s < t -> mean_value sin cos s t)
    by (intros; now apply (unary_mean_value Sin)).
  destruct (Rtotal_order a b) as [L | [-> | L]]; [| exists 0; lra |];
    destruct (M _ _ L) as (c & _ & E); exists (cos c); (split; [apply COS_bound | lra]).
Qed.

(** The partial derivatives of [Pow] and [Atan2]. *)

Lemma pow_base_mean_value y a b :
  a < b -> binary_domain Pow a y ->
  mean_value (fun x => binary_value Pow x y) (fun x => exp ((y - 1) * ln x) * y) a b.
Proof.
  intros L [P | [-> P]]; simpl.
  - apply (by_equal_values (fun x => exp (y * ln x))); try (destruct Rlt_dec; lra).
    apply by_derivative; [easy |]. intros c C. auto_derive; [lra |].
    replace ((y - 1) * ln c) with (y * ln c + - ln c) by ring.
    rewrite exp_plus, exp_Ropp, exp_ln by lra. field; lra.
  - (* From 0 the mean value is taken at b / e^w, where e^((y - 1) w) = y. *)
    assert (W : exists w, 0 < w /\ exp ((y - 1) * w) = y).
    { destruct (Req_dec y 1) as [-> | N].
      - exists 1. replace ((1 - 1) * 1) with 0 by ring. rewrite exp_0; lra.
      - exists (ln y / (y - 1)).
        assert (E : (y - 1) * (ln y / (y - 1)) = ln y) by (field; lra).
        rewrite E, exp_ln by easy. split; [| easy].
        pose proof (ln_increasing y 1). pose proof (ln_increasing 1 y). rewrite ln_1 in *.
        destruct (Rlt_dec y 1); nra. }
    destruct W as (w & W & E). exists (exp (ln b - w)). split.
    + split; [apply exp_pos |]. rewrite <- (exp_ln b) at 2 by easy. apply exp_increasing; lra.
    + repeat destruct Rlt_dec; try lra. rewrite ln_exp, !Rminus_0_r.
      replace (y * ln b) with ((y - 1) * (ln b - w) + (y - 1) * w + ln b) by ring.
      now rewrite !exp_plus, E, exp_ln.
Qed.

Lemma pow_exponent_mean_value x a b :
  a < b -> mean_value (fun y => exp (y * ln x)) (fun y => exp (y * ln x) * ln x) a b.
Proof. intros L. apply by_derivative; [easy |]. intros c _. auto_derive; [easy | ring]. Qed.

Lemma angle_height_mean_value x a b :
  a < b -> 0 < x \/ 0 < a \/ b < 0 ->
  mean_value (fun y => angle y x) (fun y => x * / (y * y + x * x)) a b.
Proof.
  intros L [P | [P | P]].
  - apply (by_equal_values (fun y => atan (y / x))); auto using angle_right.
    apply by_derivative; [easy |]. intros c C. auto_derive; [easy | field; split; nra].
  - apply (by_equal_values (fun y => PI / 2 - atan (x / y)));
      try (unfold angle; destruct Rlt_dec; lra).
    apply by_derivative; [easy |]. intros c C. auto_derive; [lra | field; split; nra].
  - apply (by_equal_values (fun y => - PI / 2 - atan (x / y)));
      try (unfold angle; repeat destruct Rlt_dec; lra).
    apply by_derivative; [easy |]. intros c C. auto_derive; [lra | field; split; nra].
Qed.

Lemma angle_width_mean_value y a b :
  a < b -> y <> 0 \/ 0 < a ->
  mean_value (fun x => angle y x) (fun x => - y * / (y * y + x * x)) a b.
Proof.
  intros L Smooth. destruct (Req_dec y 0) as [-> | N].
  - exists ((a + b) / 2). unfold angle. repeat destruct Rlt_dec; lra.
  - set (start := if Rlt_dec 0 y then PI / 2 else - PI / 2).
    apply (by_equal_values (fun x => start - atan (x / y)));
      try (unfold angle, start; repeat destruct Rlt_dec; lra).
    apply by_derivative; [easy |]. intros c C. auto_derive; [easy | field; split; nra].
Qed.
