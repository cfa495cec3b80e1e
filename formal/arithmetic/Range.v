(** The range of each function over intervals, and tests that it is defined on all of them. *)

From Coq Require Import Reals ZArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic Intervals Algebra Functions MeanValue Elementary Stairs.
Local Open Scope R_scope.

Definition from_one := at_least (Some (D.integer 1)).

(** The closure of the domain. Only [Ln] and [Atanh] leave out its ends. *)
Definition closed_domain (f : unary) :=
  match f with
  | Sqrt | Ln => non_negatives
  | Acosh => from_one
  | Asin | Acos | Atanh => plus_minus_one
  | Power _ | Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh | Abs | Stair _ => whole
  end.

Definition unary_continuous (f : unary) (u : interval) : bool :=
  match f with
  | Power k => (0 <=? k)%Z || misses_zero u
  | Ln => is_positive u
  | Atanh => all_lt (abs u) (integer 1)
  | Stair f => is_level f u
  | _ => within u (closed_domain f)
  end.

Definition binary_continuous (f : binary) (u v : interval) : bool :=
  match f with
  | Product | Min | Max => true
  | Atan2 => misses_zero u || is_positive v
  | Pow => is_positive u || is_non_negative u && is_positive v
  end.

(** At an end that the domain leaves out, the function is unbounded. *)
Definition at_end (bits : Z) (f : unary) (a : dyadic) :=
  if unary_continuous f (exactly a) then value_at bits f a else whole.

Definition rising (bits : Z) (f : unary) (u : interval) :=
  increasing (at_end bits f) (meet u (closed_domain f)).

(** sin (x + quarters * pi/2) is monotone from [turning_point k] to the next. So its range is
    spanned by its values at the ends of u, and at a turning point if u may hold one. *)
Definition turning_point (bits quarters k : Z) :=
  mul bits (integer (2 * k - 1 - quarters)) (half_pi bits).

Definition wave (bits quarters : Z) (f : unary) (u : interval) :=
  match u with
  | Empty => Empty
  | Between (Some a) (Some b) =>
      if (bits - 4 <? Z.max (D.magnitude a) (D.magnitude b))%Z then plus_minus_one
      else
        let fine := (bits + bits)%Z in
        let k := half_turns fine quarters a in
        let ends := hull (value_at bits f a) (value_at bits f b) in
        if negb (all_le (turning_point fine quarters k) (exactly a)) then plus_minus_one
        else if all_le (exactly b) (turning_point fine quarters (k + 1)) then ends
        else if all_le (exactly b) (turning_point fine quarters (k + 2))
        then hull ends (integer (alternating k))
        else plus_minus_one
  | Between _ _ => plus_minus_one
  end.

Definition unary_range (bits : Z) (f : unary) (u : interval) : interval :=
  match f with
  | Power k => power bits u k
  | Abs => abs u
  | Stair f => climb f u
  | Sin => meet (wave bits 0 Sin u) plus_minus_one
  | Cos => meet (wave bits 1 Cos u) plus_minus_one
  | Sqrt | Asin | Sinh | Asinh | Acosh => rising bits f u
  | Exp => meet (rising bits Exp u) non_negatives
  | Ln => if is_non_positive u then Empty else rising bits Ln u
  | Atanh => if all_le (integer 1) (abs u) then Empty else rising bits Atanh u
  | Atan => meet (rising bits Atan u) (hull (neg (half_pi bits)) (half_pi bits))
  | Tanh => meet (rising bits Tanh u) plus_minus_one
  | Acos => neg (increasing (fun a => neg (at_end bits Acos a)) (meet u plus_minus_one))
  | Cosh =>
      let at_end a := if D.is_negative a then whole else value_at bits Cosh a in
      meet (increasing at_end (abs u)) from_one
  end.

Definition real_power (bits : Z) (u v : interval) :=
  let at_zero := if misses_zero u || is_non_positive v then Empty else integer 0 in
  hull (unary_range bits Exp (mul bits v (unary_range bits Ln u))) at_zero.

Definition angle_above (bits : Z) (y x : interval) :=
  let cotangent := mul bits x (positive_reciprocal bits y) in
  sub bits (half_pi bits) (unary_range bits Atan cotangent).

(** The parts are cut down apart, so that [bound] can rule out one side of the jump. *)
Definition angles (bits : Z) (y x bound : interval) :=
  let right := if misses_zero y || is_non_positive x then Empty else integer 0 in
  let left := if misses_zero y || is_non_negative x then Empty else pi bits in
  hull (hull (meet (angle_above bits y x) bound) (meet (neg (angle_above bits (neg y) x)) bound))
       (hull (meet right bound) (meet left bound)).

(** Values outside [bound] may be left out. *)
Definition binary_range (bits : Z) (f : binary) (u v bound : interval) : interval :=
  match f with
  | Product => mul bits u v
  | Min => minimum u v
  | Max => maximum u v
  | Atan2 => angles bits u v bound
  | Pow => real_power bits u v
  end.

Lemma plus_minus_one_in t : t ∈ plus_minus_one -> -1 <= t <= 1.
Proof. change (real (D.integer (-1)) <= t <= real (D.integer 1) -> -1 <= t <= 1). now rewrite !D.real_integer. Qed.

Lemma from_one_iff t : t ∈ from_one <-> 1 <= t.
Proof. simpl. rewrite D.real_integer. tauto. Qed.

Lemma in_closed_domain f t : unary_domain f t -> t ∈ closed_domain f.
Proof.
  destruct f; cbn [closed_domain unary_domain]; intros;
    first [apply in_whole | apply in_non_negatives | apply from_one_iff | apply in_plus_minus_one];
    lra.
Qed.

Lemma unary_continuous_domain f u t : unary_continuous f u = true -> t ∈ u -> unary_domain f t.
Proof.
  destruct f; cbn [unary_continuous unary_domain closed_domain]; intros C I; auto;
    try apply (within_in _ _ _ C) in I; auto using plus_minus_one_in.
  - apply orb_prop in C as [C | C]; [left; lia | eauto using misses_zero_ne].
  - simpl in I. now rewrite D.real_zero in I.
  - eauto using is_positive_lt.
  - now apply from_one_iff.
  - destruct (Rabs_def2 t 1); [eauto using all_lt_lt, in_abs, in_integer | lra].
Qed.

Lemma binary_continuous_domain f u v s t :
  binary_continuous f u v = true -> s ∈ u -> t ∈ v -> binary_domain f s t.
Proof.
  destruct f; cbn [binary_continuous binary_domain]; auto; intros [C | C]%orb_prop S T.
  - eauto using misses_zero_ne.
  - right. eapply Rgt_not_eq, is_positive_lt; eauto.
  - eauto using is_positive_lt.
  - apply andb_prop in C as [U V].
    pose proof (is_non_negative_le _ _ U S). pose proof (is_positive_lt _ _ V T). lra.
Qed.

Definition rises (f : unary) : Prop :=
  match f with
  | Sqrt | Exp | Ln | Asin | Atan | Sinh | Tanh | Asinh | Acosh | Atanh => True
  | Power _ | Sin | Cos | Acos | Cosh | Abs | Stair _ => False
  end.

Lemma rises_monotone f a b :
  rises f -> unary_domain f a -> unary_domain f b -> a <= b -> unary_value f a <= unary_value f b.
Proof.
  intros Rises A B [L | ->]; [| lra].
  destruct (unary_mean_value f a b) as (c & C & E);
    [now destruct f | easy | destruct f; simpl in *; easy || (intros; lra) |].
  enough (0 < derivative f c) by nra. pose proof (cosh_at_least_one c).
  destruct f; simpl in *; try easy; auto using exp_pos;
    try apply Rinv_0_lt_compat; try apply sqrt_lt_R0; nra.
Qed.

Lemma in_rising bits f t u :
  rises f -> t ∈ u -> unary_domain f t -> unary_value f t ∈ rising bits f u.
Proof.
  intros Rises I Domain. apply (in_increasing _ t); [auto using in_meet, in_closed_domain |].
  intros a. unfold at_end. destruct unary_continuous eqn:C; [| apply whole_bounds].
  apply (unary_continuous_domain _ _ (real a)) in C; [| apply in_exactly].
  exists (unary_value f (real a)). auto 6 using in_value_at, rises_monotone.
Qed.

Lemma in_wave bits quarters f t u :
  (forall x, unary_domain f x /\ unary_value f x = sin (x + IZR quarters * (PI / 2))) ->
  t ∈ u -> unary_value f t ∈ wave bits quarters f u.
Proof.
  intros Sine I. set (phase := IZR quarters * (PI / 2)) in *.
  assert (At : forall a, sin (real a + phase) ∈ value_at bits f a)
    by (intros a; destruct (Sine (real a)) as [Domain <-]; now apply in_value_at).
  assert (Turn : forall fine k, IZR k * PI - PI / 2 - phase ∈ turning_point fine quarters k).
  { intros. eapply in_equal; [unfold turning_point; enclose; apply in_half_pi |].
    unfold phase. rewrite !minus_IZR, mult_IZR. field. }
  rewrite (proj2 (Sine t)). pose proof (in_plus_minus_one _ (SIN_bound (t + phase))).
  destruct u as [| [a |] [b |]]; try easy. simpl in I. unfold wave.
  destruct (_ <? _)%Z; [easy |]. set (k := half_turns _ _ _).
  destruct (all_le _ (exactly a)) eqn:A; [cbn [negb] | easy].
  pose proof (all_le_le _ _ _ _ A (Turn _ _) (in_exactly a)) as Start.
  destruct (all_le (exactly b) _) eqn:B.
  { pose proof (all_le_le _ _ _ _ B (in_exactly b) (Turn _ _)) as End. rewrite plus_IZR in End.
    apply (in_between (sin (real a + phase)) (sin (real b + phase))); auto using in_hull.
    apply (sin_between k); lra. }
  clear B. destruct (all_le (exactly b) _) eqn:B; [| easy].
  pose proof (all_le_le _ _ _ _ B (in_exactly b) (Turn _ _)) as End. rewrite plus_IZR in End.
  set (peak := PI / 2 + IZR k * PI).
  assert (sin peak ∈ integer (alternating k))
    by (unfold peak; rewrite sin_half_turns, sin_PI2, Rmult_1_r; apply in_integer).
  destruct (Rle_dec (t + phase) peak).
  - apply (in_between (sin (real a + phase)) (sin peak)); auto 6 using in_hull.
    apply (sin_between k); unfold peak in *; lra.
  - apply (in_between (sin peak) (sin (real b + phase))); auto 6 using in_hull.
    apply (sin_between (k + 1)); rewrite ?plus_IZR; unfold peak in *; lra.
Qed.

Lemma cosh_monotone a b : 0 <= a -> a <= b -> cosh a <= cosh b.
Proof.
  intros P [L | ->]; [| lra]. destruct (unary_mean_value Cosh a b) as (c & C & E); try easy.
  pose proof (sinh_positive c). simpl in E. nra.
Qed.

Theorem in_unary_range bits f t u :
  t ∈ u -> unary_domain f t -> unary_value f t ∈ unary_range bits f u.
Proof.
  intros I Domain. destruct f; unfold unary_range; try (now apply in_rising).
  - now apply in_power.
  - apply in_meet; [now apply in_rising | apply in_non_negatives, Rlt_le, exp_pos].
  - destruct is_non_positive eqn:N; [| now apply in_rising].
    pose proof (is_non_positive_le _ _ N I). simpl in *; lra.
  - apply in_meet; [apply in_wave; [| easy] | apply in_plus_minus_one, SIN_bound].
    split; [easy | simpl; f_equal; ring].
  - apply in_meet; [apply in_wave; [| easy] | apply in_plus_minus_one, COS_bound].
    split; [easy | simpl; rewrite cos_sin; f_equal; ring].
  - apply in_neg', (in_increasing _ t); [auto using in_meet, in_plus_minus_one |].
    intros a. unfold at_end. destruct unary_continuous eqn:C; [| apply whole_bounds].
    apply (unary_continuous_domain _ _ (real a)) in C; [| apply in_exactly].
    exists (- unary_value Acos (real a)). split; [now apply in_neg, in_value_at |].
    simpl. rewrite !acos_asin by easy.
    split; intros L%(rises_monotone Asin); simpl in *; easy || lra.
  - apply in_meet; [now apply in_rising |]. pose proof (atan_bound t).
    apply (in_between (- (PI / 2)) (PI / 2)); auto using in_hull, in_neg, in_half_pi. simpl; lra.
  - apply in_meet; [| apply from_one_iff, cosh_at_least_one].
    apply (in_increasing _ (Rabs t)); [now apply in_abs |].
    intros a. destruct (D.is_negative_spec a); [apply whole_bounds |].
    exists (cosh (real a)). split; [now apply (in_value_at _ Cosh) |].
    simpl. rewrite <- (cosh_abs t). auto using cosh_monotone, Rabs_pos.
  - apply in_meet; [now apply in_rising | apply in_plus_minus_one, tanh_bounds].
  - destruct all_le eqn:N; [| now apply in_rising].
    pose proof (all_le_le _ _ _ _ N (in_integer 1) (in_abs _ _ I)) as L.
    simpl in *. revert L. unfold Rabs; destruct Rcase_abs; lra.
  - now apply in_abs.
  - now apply in_climb.
Qed.

Lemma in_positive_power bits s t u v : s ∈ u -> t ∈ v -> 0 < s -> exp (t * ln s) ∈ real_power bits u v.
Proof.
  intros S T P. apply in_hull; left.
  apply (in_unary_range _ Exp); [| easy]. apply in_mul; [easy |]. now apply (in_unary_range _ Ln).
Qed.

Lemma holds_zero u : 0 ∈ u -> misses_zero u = false.
Proof. intros I. apply not_true_is_false. intros M. now apply (misses_zero_ne _ _ M I). Qed.

Lemma in_real_power bits s t u v :
  s ∈ u -> t ∈ v -> binary_domain Pow s t -> binary_value Pow s t ∈ real_power bits u v.
Proof.
  intros S T Domain. cbn [binary_value]. destruct Rlt_dec; [now apply in_positive_power |].
  destruct Domain as [| [-> P]]; [easy |]. apply in_hull; right. rewrite (holds_zero _ S).
  destruct is_non_positive eqn:N; [| apply in_integer].
  pose proof (is_non_positive_le _ _ N T); lra.
Qed.

Lemma in_angle_above bits y x u v :
  y ∈ u -> x ∈ v -> 0 < y -> PI / 2 - atan (x / y) ∈ angle_above bits u v.
Proof.
  intros. apply in_sub; [apply in_half_pi |]. apply (in_unary_range _ Atan); [| easy].
  apply in_mul; auto using in_positive_reciprocal.
Qed.

Lemma in_angles bits y x u v bound :
  y ∈ u -> x ∈ v -> y <> 0 \/ x <> 0 -> angle y x ∈ bound -> angle y x ∈ angles bits u v bound.
Proof.
  intros Y X Domain. unfold angle, angles.
  destruct (Rlt_dec 0 y); [| destruct (Rlt_dec y 0)].
  - intros B. apply in_hull; left. apply in_hull; left. auto using in_meet, in_angle_above.
  - intros B. apply in_hull; left. apply in_hull; right. apply in_meet; [apply in_neg' | easy].
    eapply in_equal; [apply (in_angle_above _ (- y) x); auto using in_neg; lra |].
    replace (x / - y) with (- (x / y)) by (field; lra). rewrite atan_opp; lra.
  - replace y with 0 in * by lra. rewrite (holds_zero _ Y). cbn [orb].
    destruct (Rlt_dec x 0); intros B; apply in_hull; right; apply in_hull; [right | left].
    + destruct is_non_negative eqn:N; [| auto using in_meet, in_pi].
      pose proof (is_non_negative_le _ _ N X); lra.
    + destruct is_non_positive eqn:N; [| auto using in_meet, in_integer].
      pose proof (is_non_positive_le _ _ N X); lra.
Qed.

Theorem in_binary_range bits f s t u v bound :
  s ∈ u -> t ∈ v -> binary_domain f s t -> binary_value f s t ∈ bound ->
  binary_value f s t ∈ binary_range bits f u v bound.
Proof.
  destruct f; intros.
  - now apply in_mul.
  - now apply in_minimum.
  - now apply in_maximum.
  - now apply in_angles.
  - now apply in_real_power.
Qed.
