(** Taylor's theorem, and the recurrences that give the functions' Taylor coefficients.

    A tower is a sequence of functions T k, each the k-th derivative of T 0 over k factorial. *)

From Coq Require Import Reals QArith Lia Lra.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Miranda Require Import Claim Functions MeanValue.
Local Open Scope R_scope.

Definition slope_is (f : R -> R) (w d : R) : Prop := is_derive f w d.

Definition tower (domain : R -> Prop) (T : nat -> R -> R) : Prop :=
  forall k w, domain w -> slope_is (T k) w (INR (S k) * T (S k) w).

Fixpoint partial_sum (a : nat -> R) (d : R) (count : nat) : R :=
  match count with O => 0 | S k => partial_sum a d k + a k * d ^ k end.

(** Finds a derivative from the formula, and from hypotheses about the functions in it. *)
Ltac differentiate :=
  unfold slope_is in *; auto_derive; [repeat split; try (eexists; eassumption) |];
  repeat match goal with
  | H : is_derive ?f ?w ?d |- context [Derive ?g ?w] =>
      rewrite (is_derive_unique g w d H)
  end.

Lemma positive_count k : 0 < INR (S k).
Proof. apply lt_0_INR; lia. Qed.

(** All terms but the last cancel. *)
Lemma telescope domain T x t k : tower domain T -> domain t ->
  slope_is (fun t => partial_sum (fun j => T j t) (x - t) (S k)) t (INR (S k) * T (S k) t * (x - t) ^ k).
Proof.
  intros Tower Domain. induction k as [| k IH].
  - pose proof (Tower 0%nat t Domain). cbn [partial_sum pow]. set (f := T 0%nat) in *. differentiate. ring.
  - pose proof (Tower (S k) t Domain). set (earlier t := partial_sum (fun j => T j t) (x - t) (S k)).
    change (slope_is earlier t (INR (S k) * T (S k) t * (x - t) ^ k)) in IH.
    apply (is_derive_ext (fun t => earlier t + T (S k) t * (x - t) ^ S k)); [easy |].
    set (f := T (S k)) in *. set (m := S k) in *. clearbody earlier. remember m as n. differentiate.
    subst n m. cbn [pred]. unfold Rminus. ring.
Qed.

Theorem taylor_lagrange domain T c x count :
  tower domain T -> (forall t, c <= t <= x \/ x <= t <= c -> domain t) ->
  exists t, (c <= t <= x \/ x <= t <= c) /\
    T 0%nat x = partial_sum (fun j => T j c) (x - c) count + T count t * (x - c) ^ count.
Proof.
  intros Tower Domain. destruct count as [| k]; [exists x; simpl; lra |].
  set (sum t := partial_sum (fun j => T j t) (x - t) (S k)).
  assert (AtX : sum x = T 0%nat x).
  { unfold sum. rewrite Rminus_diag_eq by easy. clear. induction k as [| k IH]; [simpl; ring |].
    change (partial_sum ?a ?d (S (S k))) with (partial_sum a d (S k) + a (S k) * d ^ S k).
    rewrite IH. simpl; ring. }
  fold (sum c). destruct (Req_dec c x) as [-> | Apart].
  { exists x. rewrite AtX, Rminus_diag_eq by easy. simpl; lra. }
  (* Rolle's theorem, for the sum with the last coefficient m that makes it exact at c. *)
  set (m := (T 0%nat x - sum c) / (x - c) ^ S k).
  assert (AtC : T 0%nat x = sum c + m * (x - c) ^ S k) by (unfold m; field; apply pow_nonzero; lra).
  set (g t := sum t + m * (x - t) ^ S k). set (g' t := INR (S k) * (x - t) ^ k * (T (S k) t - m)).
  assert (Slope : forall t, domain t -> is_derive g t (g' t)).
  { intros t D. pose proof (telescope domain T x t k Tower D) as Sum. fold sum in Sum. unfold g, g'.
    clearbody sum m. remember (S k) as n. differentiate. subst n. cbn [pred]. unfold Rminus. ring. }
  assert (Level : g c = g x) by (unfold g; rewrite <- AtC, AtX, Rminus_diag_eq by easy; simpl; ring).
  assert (Flat : exists t, (c < t < x \/ x < t < c) /\ g' t = 0).
  { destruct (Rlt_dec c x); [destruct (by_derivative g g' c x) as (t & ? & ?) |
                             destruct (by_derivative g g' x c) as (t & ? & ?)];
      try lra; try (intros; apply Slope, Domain; lra); exists t; split; nra. }
  destruct Flat as (t & Between & Zero). exists t. split; [lra |]. enough (T (S k) t = m) as -> by easy.
  apply Rmult_integral in Zero as [[Zero | Zero]%Rmult_integral | Zero]; [| | lra].
  - pose proof (positive_count k); lra.
  - apply pow_nonzero in Zero; [easy | lra].
Qed.

Lemma two_step_induction (P : nat -> Prop) :
  P 0%nat -> P 1%nat -> (forall k, P k -> P (S k) -> P (S (S k))) -> forall k, P k.
Proof. intros ? ? ? k. enough (P k /\ P (S k)) by easy. induction k; intuition. Qed.

(** * For f'' = sign * f *)

Fixpoint wave_tower (f f' : R -> R) (sign : R) (k : nat) (w : R) : R :=
  match k with
  | 0%nat => f w
  | 1%nat => f' w
  | S (S j) => wave_tower f f' sign j w * (sign / (INR (S (S j)) * INR (S j)))
  end.

Theorem wave_is_tower f f' sign :
  (forall w, slope_is f w (f' w) /\ slope_is f' w (sign * f w)) -> tower (fun _ => True) (wave_tower f f' sign).
Proof.
  intros Slopes k w _. destruct (Slopes w) as [First Second]. induction k as [| | k IH _] using two_step_induction.
  - simpl. now rewrite Rmult_1_l.
  - replace (_ * _) with (sign * f w) by (simpl; field). easy.
  - assert (Step : forall j w, wave_tower f f' sign (S (S j)) w =
                     wave_tower f f' sign j w * (sign / (INR (S (S j)) * INR (S j)))) by easy.
    eapply is_derive_ext; [intros t; symmetry; apply Step |]. rewrite Step. clear Step. pose proof (pos_INR k).
    set (g := wave_tower f f' sign k) in *. rewrite !S_INR in *. differentiate. field; lra.
Qed.

Lemma exp_slopes w : slope_is exp w (exp w) /\ slope_is exp w (1 * exp w).
Proof. split; differentiate; ring. Qed.

Lemma sin_slopes w : slope_is sin w (cos w) /\ slope_is cos w (-1 * sin w).
Proof. split; differentiate; ring. Qed.

Lemma cos_slopes w : slope_is cos w (sin w * -1) /\ slope_is (fun w => sin w * -1) w (-1 * cos w).
Proof. split; differentiate; ring. Qed.

Lemma sinh_slopes w : slope_is sinh w (cosh w) /\ slope_is cosh w (1 * sinh w).
Proof. split; differentiate; ring. Qed.

Lemma cosh_slopes w : slope_is cosh w (sinh w) /\ slope_is sinh w (1 * cosh w).
Proof. split; differentiate; ring. Qed.

(** * For g = q^r, where q is a polynomial of degree at most 2 *)

Definition is_whole (r : Q) : bool := (Zpos (Qden r) =? 1)%Z.

Definition smooth_power (r : Q) (w : R) : R := if is_whole r then powerRZ w (Qnum r) else exp (Q2R r * ln w).

Definition power_is_smooth (r : Q) (w : R) : Prop := if is_whole r then w <> 0 else 0 < w.

Lemma whole_numerator r : is_whole r = true -> Q2R r = IZR (Qnum r).
Proof. unfold Q2R, is_whole. intros ->%Z.eqb_eq. field. Qed.

Lemma smooth_nonzero r w : power_is_smooth r w -> w <> 0.
Proof. unfold power_is_smooth. destruct is_whole; lra. Qed.

Lemma smooth_power_slope r w : power_is_smooth r w -> slope_is (smooth_power r) w (Q2R r * smooth_power r w / w).
Proof.
  unfold power_is_smooth, smooth_power. destruct (is_whole r) eqn:Whole; intros Smooth.
  - replace (_ / w) with (derivative (Power (Qnum r)) w); [apply power_derivative; now right |].
    unfold derivative, Z.sub. rewrite (whole_numerator _ Whole), powerRZ_add by easy. simpl. now field.
  - differentiate; [easy | field; lra].
Qed.

Section Power.
Variables (r : Q) (c0 c1 c2 : R).
Let q (w : R) := c0 + c1 * w + c2 * (w * w).
Let q' (w : R) := c1 + 2 * c2 * w.

(** From q g' = r q' g. Entry k + 1 is coefficient k, and entry 0 is 0. *)
Fixpoint power_entry (k : nat) (w : R) : R :=
  match k with
  | 0%nat => 0
  | S k' =>
      match k' with
      | 0%nat => smooth_power r (q w)
      | S j =>
          let n := INR (S j) in
          (q' w * power_entry k' w * ((Q2R r + 1 - n) / n) +
           c2 * power_entry j w * (((Q2R r + 1) * 2 - n) / n)) * / q w
      end
  end.

Lemma power_entry_step j w : power_entry (S (S j)) w =
  ((c1 + 2 * c2 * w) * power_entry (S j) w * ((Q2R r + 1 - INR (S j)) / INR (S j)) +
   c2 * power_entry j w * (((Q2R r + 1) * 2 - INR (S j)) / INR (S j))) * / (c0 + c1 * w + c2 * (w * w)).
Proof. reflexivity. Qed.

Lemma power_entry_slope k w : power_is_smooth r (q w) -> slope_is (power_entry k) w (INR k * power_entry (S k) w).
Proof.
  intros Smooth. pose proof (smooth_nonzero _ _ Smooth) as Nonzero. unfold q in Nonzero.
  induction k as [| | k Earlier Previous] using two_step_induction.
  - simpl. differentiate. ring.
  - pose proof (smooth_power_slope _ _ Smooth). simpl. unfold q, q' in *. set (f := smooth_power r) in *.
    differentiate. now field.
  - eapply is_derive_ext; [intros t; symmetry; apply power_entry_step |].
    rewrite (power_entry_step (S k)). rewrite (power_entry_step k) in *. pose proof (pos_INR k).
    set (f := power_entry k) in *. set (g := power_entry (S k)) in *. clearbody f g. rewrite !S_INR in *.
    differentiate; [easy | field; repeat split; lra].
Qed.

Theorem power_is_tower : tower (fun w => power_is_smooth r (q w)) (fun k => power_entry (S k)).
Proof. intros k w. apply power_entry_slope. Qed.

(** For f' = q^r. *)
Definition integral_tower (f : R -> R) (k : nat) (w : R) : R :=
  match k with O => f w | S _ => power_entry k w * / INR k end.

Theorem integral_is_tower (domain : R -> Prop) f :
  (forall w, domain w -> power_is_smooth r (q w) /\ slope_is f w (smooth_power r (q w))) ->
  tower domain (integral_tower f).
Proof.
  intros Slope [| k] w [Smooth First]%Slope; cbn [integral_tower].
  - now replace (_ * _) with (smooth_power r (q w)) by (simpl; field).
  - pose proof (power_entry_slope (S k) w Smooth). pose proof (pos_INR k).
    unfold integral_tower. set (g := power_entry (S k)) in *. set (h := power_entry (S (S k))) in *.
    clearbody g h. rewrite !S_INR in *. differentiate. field; lra.
Qed.
End Power.

(** * For f' = 1 - f^2 *)

(** The first so many entries of a sequence in which each is made from those before it. *)
Fixpoint recur {A} (next : (nat -> A) -> nat -> A) (default : A) (count : nat) : nat -> A :=
  match count with
  | O => fun _ => default
  | S k =>
      let known := recur next default k in
      let new := next known k in
      fun j => if (j =? k)%nat then new else known j
  end.

Lemma recur_has {A} (P : nat -> A -> Prop) next default count :
  (forall known k, (forall j, (j < k)%nat -> P j (known j)) -> P k (next known k)) ->
  forall j, (j < count)%nat -> P j (recur next default count j).
Proof.
  intros Step. induction count as [| k IH]; intros j J; [lia |]. simpl.
  destruct (Nat.eqb_spec j k) as [-> |]; [auto | apply IH; lia].
Qed.

(** The sum of a j * a (m + n - j) for j from 0 to m. *)
Fixpoint convolution (a : nat -> R) (m n : nat) : R :=
  match m with O => a 0%nat * a n | S j => convolution a j (S n) + a m * a n end.

Definition tanh_next (w : R) (a : nat -> R) (k : nat) : R :=
  match k with O => tanh w | S j => ((if (j =? 0)%nat then 1 else 0) - convolution a j 0) * / INR k end.

Definition tanh_tower (k : nat) (w : R) : R := recur (tanh_next w) 0 (S k) k.

Lemma convolution_local a b m : forall n,
  (forall j, (j <= m + n)%nat -> a j = b j) -> convolution a m n = convolution b m n.
Proof.
  induction m as [| m IH]; intros n Same; simpl; rewrite !Same by lia; [easy |].
  rewrite IH; [easy |]. intros; apply Same; lia.
Qed.

Lemma tanh_tower_step k w : tanh_tower k w = tanh_next w (fun j => tanh_tower j w) k.
Proof.
  assert (Stable : forall count j, (j < count)%nat -> recur (tanh_next w) 0 count j = tanh_tower j w).
  { induction count as [| count IH]; intros j J; [lia |]. destruct (Nat.eq_dec j count) as [-> | N]; [easy |].
    cbn [recur]. apply Nat.eqb_neq in N as Other. rewrite Other. apply IH; lia. }
  unfold tanh_tower at 1. cbn [recur]. rewrite Nat.eqb_refl. destruct k as [| k]; [easy |].
  unfold tanh_next at 1 3. do 2 f_equal. apply convolution_local. intros j J. apply Stable; lia.
Qed.

Lemma convolution_slope T w m : forall n,
  (forall j, (j <= m + n)%nat -> slope_is (T j) w (INR (S j) * T (S j) w)) ->
  slope_is (fun w => convolution (fun j => T j w) m n) w
    (INR (S (m + n)) * convolution (fun j => T j w) m (S n) + INR (S m) * T (S m) w * T n w).
Proof.
  induction m as [| m IH]; intros n Slopes; pose proof (Slopes n ltac:(lia)) as Last; cbn [convolution].
  - pose proof (Slopes 0%nat ltac:(lia)). cbn [Nat.add]. set (f := T 0%nat) in *. set (g := T n) in *.
    differentiate. ring.
  - pose proof (Slopes (S m) ltac:(lia)). specialize (IH (S n) ltac:(intros; apply Slopes; lia)).
    set (earlier w := convolution (fun j => T j w) m (S n)) in *.
    apply (is_derive_ext (fun w => earlier w + T (S m) w * T n w)); [easy |]. clearbody earlier.
    set (f := T (S m)) in *. set (g := T n) in *. differentiate.
    rewrite !S_INR, !plus_INR, !S_INR. ring.
Qed.

Theorem tanh_is_tower : tower (fun _ => True) tanh_tower.
Proof.
  intros k w _. induction k as [k IH] using lt_wf_ind. rewrite (tanh_tower_step (S k)).
  eapply is_derive_ext; [intros t; symmetry; apply tanh_tower_step |]. destruct k as [| k]; cbn [tanh_next].
  - cbn [convolution Nat.eqb]. change (tanh_tower 0 w) with (tanh w). unfold tanh.
    pose proof (cosh_at_least_one w). differentiate; [lra | simpl; field; lra].
  - pose proof (convolution_slope tanh_tower w k 0 ltac:(intros; apply IH; lia)) as Slope.
    rewrite Nat.add_0_r in Slope. set (sum w := convolution (fun j => tanh_tower j w) k 0) in *.
    set (start := if (k =? 0)%nat then 1 else 0).
    apply (is_derive_ext (fun w => (start - sum w) * / INR (S k))); [easy |]. clearbody sum start.
    cbn [convolution Nat.eqb]. pose proof (pos_INR k). rewrite !S_INR in *. differentiate. field; lra.
Qed.
