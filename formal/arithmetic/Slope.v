(** Slopes: enclosures of a function's difference quotients, where it is continuous. *)

From Coq Require Import Reals ZArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic Intervals Algebra Functions MeanValue Elementary Stairs Range.
Local Open Scope R_scope.

Definition derivative_range (bits : Z) (f : unary) (u : interval) : interval :=
  let one := integer 1 in
  let inverse_root w := reciprocal bits (unary_range bits Sqrt w) in
  match f with
  | Power k => if (k =? 0)%Z then integer 0 else mul bits (power bits u (k - 1)) (integer k)
  | Sqrt => inverse_root (mul bits u (integer 4))
  | Exp => unary_range bits Exp u
  | Ln => reciprocal bits u
  | Sin => unary_range bits Cos u
  | Cos => neg (unary_range bits Sin u)
  | Asin => inverse_root (sub bits one (square bits u))
  | Acos => neg (inverse_root (sub bits one (square bits u)))
  | Atan => reciprocal bits (add bits one (square bits u))
  | Sinh => unary_range bits Cosh u
  | Cosh => unary_range bits Sinh u
  | Tanh => power bits (unary_range bits Cosh u) (-2)
  | Asinh => inverse_root (add bits one (square bits u))
  | Acosh => inverse_root (sub bits (square bits u) one)
  | Atanh => reciprocal bits (sub bits one (square bits u))
  | Abs =>
      if is_non_negative u then one else if is_non_positive u then integer (-1) else plus_minus_one
  | Stair f => if is_level f u then integer 0 else whole
  end.

(** Over a single point at the end of a domain there is no derivative, and any slope will do. *)
Definition unary_slope (bits : Z) (f : unary) (u : interval) := or_whole (derivative_range bits f u).

(** The slope of a minimum in its operand [own]. *)
Definition selects (own other : interval) :=
  if all_le own other then integer 1
  else if all_le other own then integer 0
  else hull (integer 0) (integer 1).

Definition partial_ranges (bits : Z) (f : binary) (u v : interval) : interval * interval :=
  match f with
  | Product => (v, u)
  | Min => (selects u v, selects v u)
  | Max => (selects v u, selects u v)
  | Atan2 =>
      let scale := reciprocal bits (add bits (square bits u) (square bits v)) in
      (mul bits v scale, mul bits (neg u) scale)
  | Pow =>
      let in_exponent := or_whole (mul bits (real_power bits u v) (unary_range bits Ln u)) in
      (mul bits (real_power bits u (sub bits v (integer 1))) v,
       if is_positive u then in_exponent else hull in_exponent (integer 0))
  end.

Definition binary_slopes (bits : Z) (f : binary) (u v : interval) : interval * interval :=
  let (first, second) := partial_ranges bits f u v in (or_whole first, or_whole second).

Definition secant (f : R -> R) (slopes : interval) (a b : R) : Prop :=
  exists d, d ∈ slopes /\ f b - f a = d * (b - a).

Lemma by_order f u slopes :
  (forall a b, a ∈ u -> b ∈ u -> a < b -> secant f slopes a b) ->
  forall a b, a ∈ u -> b ∈ u -> secant f (or_whole slopes) a b.
Proof.
  intros Ordered a b A B. destruct (Rtotal_order a b) as [L | [-> | L]].
  - destruct (Ordered a b A B L) as (d & D%in_or_whole & E). now exists d.
  - destruct (or_whole_member slopes) as [d D]. exists d. split; [easy | ring].
  - destruct (Ordered b a B A L) as (d & D%in_or_whole & E). exists d. split; [easy | lra].
Qed.

Lemma by_mean_value f f' u slopes a b :
  a ∈ u -> b ∈ u -> mean_value f f' a b ->
  (forall c, a < c < b -> c ∈ u -> f' c ∈ slopes) -> secant f slopes a b.
Proof.
  intros A B (c & C & E) Inside. exists (f' c). split; [| easy].
  apply Inside, (in_between a b); auto; lra.
Qed.

Lemma by_bounds f slopes lo hi a b :
  lo ∈ slopes -> hi ∈ slopes -> a < b -> lo * (b - a) <= f b - f a <= hi * (b - a) ->
  secant f slopes a b.
Proof.
  intros Lo Hi L Bounds. assert (E : f b - f a = (f b - f a) / (b - a) * (b - a)) by (field; lra).
  eexists. split; [| exact E]. apply (in_between lo hi); auto. left; split; nra.
Qed.

Lemma in_inverse_root bits t u : t ∈ u -> 0 < t -> / sqrt t ∈ reciprocal bits (unary_range bits Sqrt u).
Proof.
  intros I P. apply in_reciprocal; [apply (in_unary_range _ Sqrt); simpl; auto; lra |].
  now apply Rgt_not_eq, sqrt_lt_R0.
Qed.

Lemma abs_secant bits u a b :
  a ∈ u -> b ∈ u -> a < b -> secant Rabs (derivative_range bits Abs u) a b.
Proof.
  intros A B L. unfold derivative_range.
  destruct is_non_negative eqn:P; [| destruct is_non_positive eqn:N].
  - apply (is_non_negative_le _ _ P) in A. exists 1. rewrite !Rabs_pos_eq by lra.
    split; [enclose | lra].
  - apply (is_non_positive_le _ _ N) in B. exists (-1). rewrite !Rabs_left1 by lra.
    split; [enclose | lra].
  - apply (by_bounds _ _ (-1) 1); try apply in_plus_minus_one; try lra.
    unfold Rabs. repeat destruct Rcase_abs; lra.
Qed.

Theorem unary_secant bits f u :
  unary_continuous f u = true ->
  forall a b, a ∈ u -> b ∈ u -> secant (unary_value f) (unary_slope bits f u) a b.
Proof.
  intros Continuous. apply by_order. intros a b A B L.
  pose proof (fun t => unary_continuous_domain f u t Continuous) as Domain.
  assert (f = Abs \/ (exists kind, f = Stair kind) \/ has_no_kink f) as [-> | [[kind ->] | NoKink]]
    by (destruct f; simpl; eauto).
  { now apply abs_secant. }
  { cbn [unary_continuous derivative_range] in *. exists 0.
    rewrite Continuous, (level_is_constant _ _ a b Continuous A B).
    split; [apply in_integer | ring]. }
  apply (by_mean_value _ (derivative f) u); auto.
  { apply unary_mean_value; auto. intros c C. apply Domain, (in_between a b); auto. }
  intros c C I. apply Domain in A, B. pose proof (Domain _ I) as Dc.
  destruct f; unfold derivative, derivative_range; simpl in A, B, Dc; try easy;
    try apply in_neg; try (apply in_inverse_root; [enclose | nra]).
  - destruct (Z.eqb_spec k 0) as [-> | N]; [rewrite Rmult_0_r |]; enclose. destruct Dc; [lia | auto].
  - now apply (in_unary_range _ Exp).
  - enclose; lra.
  - now apply (in_unary_range _ Cos).
  - now apply (in_unary_range _ Sin).
  - enclose; nra.
  - now apply (in_unary_range _ Cosh).
  - now apply (in_unary_range _ Sinh).
  - pose proof (cosh_at_least_one c). apply in_power; [now apply (in_unary_range _ Cosh) | right; lra].
  - enclose; nra.
Qed.

(** Minimum and maximum in either operand: f follows x on one side of y, and stays on the other. *)
Lemma selects_secant (f : R -> R) own other a b :
  a < b -> 0 <= f b - f a <= b - a ->
  (all_le own other = true -> f b - f a = b - a) -> (all_le other own = true -> f b = f a) ->
  secant f (selects own other) a b.
Proof.
  intros L Bounds Follows Stays. unfold selects.
  destruct (all_le own other); [| destruct (all_le other own)].
  - exists 1. rewrite Follows by easy. split; [enclose | ring].
  - exists 0. rewrite Stays by easy. split; [enclose | ring].
  - apply (by_bounds _ _ 0 1); auto using in_hull, in_integer. lra.
Qed.

Ltac by_cases_on_order :=
  apply selects_secant; cbn [binary_value]; try intros Order;
  try match goal with
  | Order : all_le ?u ?v = true |- _ =>
      repeat match goal with
      | S : ?s ∈ u, T : ?t ∈ v |- _ =>
          lazymatch goal with
          | _ : s <= t |- _ => fail
          | _ => pose proof (all_le_le u v s t Order S T)
          end
      end
  end;
  unfold Rmin, Rmax; repeat destruct Rle_dec; lra.

Lemma smooth_angle u v y x :
  binary_continuous Atan2 u v = true -> y ∈ u -> x ∈ v -> y * y + x * x <> 0.
Proof. intros C Y X. destruct (binary_continuous_domain _ _ _ _ _ C Y X); nra. Qed.

Lemma first_secant bits f u v y a b :
  binary_continuous f u v = true -> y ∈ v -> a ∈ u -> b ∈ u -> a < b ->
  secant (fun x => binary_value f x y) (fst (partial_ranges bits f u v)) a b.
Proof.
  intros C Y A B L. destruct f; cbn [partial_ranges fst].
  - exists y. split; [easy | simpl; ring].
  - by_cases_on_order.
  - by_cases_on_order.
  - eapply by_mean_value; [exact A | exact B | apply angle_height_mean_value; [easy |] |].
    + apply orb_prop in C as [[C | C]%orb_prop | C]; eauto using is_positive_lt, is_negative_lt.
    + intros c _ I. cbv beta. enclose. eauto using smooth_angle.
  - pose proof (binary_continuous_domain _ _ _ _ _ C A Y) as Domain.
    eapply by_mean_value; [exact A | exact B | now apply pow_base_mean_value |].
    intros c Inside I. cbv beta. enclose. apply in_positive_power; enclose. simpl in Domain; lra.
Qed.

Lemma second_secant bits f u v x a b :
  binary_continuous f u v = true -> x ∈ u -> a ∈ v -> b ∈ v -> a < b ->
  secant (binary_value f x) (snd (partial_ranges bits f u v)) a b.
Proof.
  intros C X A B L. destruct f; cbn [partial_ranges snd].
  - exists x. split; [easy | simpl; ring].
  - by_cases_on_order.
  - by_cases_on_order.
  - eapply by_mean_value; [exact A | exact B | apply angle_width_mean_value; [easy |] |].
    + apply orb_prop in C as [C | C]; eauto using is_positive_lt, misses_zero_ne.
    + intros c _ I. cbv beta. enclose. eauto using smooth_angle.
  - unfold secant. cbn [binary_value]. destruct (Rlt_dec 0 x) as [P | N].
    + eapply (by_mean_value (fun y => exp (y * ln x)));
        [exact A | exact B | now apply pow_exponent_mean_value |].
      intros c _ I. destruct (is_positive u); [| apply in_hull; left];
        apply in_or_whole, in_mul; (now apply in_positive_power) || now apply (in_unary_range _ Ln).
    + destruct (is_positive u) eqn:P; [now apply (is_positive_lt _ _ P) in X |].
      exists 0. split; [auto using in_hull, in_integer | ring].
Qed.

Theorem binary_secant bits f u v a b a' b' :
  binary_continuous f u v = true -> a ∈ u -> a' ∈ u -> b ∈ v -> b' ∈ v ->
  exists d e, d ∈ fst (binary_slopes bits f u v) /\ e ∈ snd (binary_slopes bits f u v) /\
    binary_value f a' b' - binary_value f a b = d * (a' - a) + e * (b' - b).
Proof.
  intros C A A' B B'.
  destruct (by_order _ u _ (fun s t => first_secant bits f u v b s t C B) a a' A A') as (d & D & Ed).
  destruct (by_order _ v _ (fun s t => second_secant bits f u v a' s t C A') b b' B B')
    as (e & E & Ee).
  exists d, e. unfold binary_slopes. destruct partial_ranges. repeat split; auto. lra.
Qed.
