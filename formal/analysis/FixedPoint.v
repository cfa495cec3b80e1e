(** Banach's fixed point theorem in n dimensions, for the maximum norm with a scale on each axis.

    A vector is a function of which only the first n values matter. *)

From Coq Require Import Reals Lia Lra.
Local Open Scope R_scope.

Definition vector := nat -> R.

Lemma finite_choice n (P : nat -> R -> Prop) :
  (forall i, (i < n)%nat -> exists t, P i t) -> exists x : vector, forall i, (i < n)%nat -> P i (x i).
Proof.
  induction n as [| n IH]; intros Each; [exists (fun _ => 0); lia |].
  destruct IH as [x X]; [auto |]. destruct (Each n) as [t T]; [lia |].
  exists (fun i => if Nat.eq_dec i n then t else x i). intros i I.
  destruct Nat.eq_dec as [-> |]; [easy | apply X; lia].
Qed.

(** What holds on each axis for all small numbers holds on all axes for some small number. *)
Definition when_small (P : R -> Prop) : Prop := exists e, 0 < e /\ forall d, 0 < d <= e -> P d.

Lemma when_small_and (P Q : R -> Prop) :
  when_small P -> when_small Q -> when_small (fun d => P d /\ Q d).
Proof.
  intros (e & E & HP) (f & F & HQ). exists (Rmin e f). split; [now apply Rmin_pos |].
  pose proof (Rmin_l e f). pose proof (Rmin_r e f). intros d D. split; [apply HP | apply HQ]; lra.
Qed.

Lemma when_small_all n (P : nat -> R -> Prop) :
  (forall i, (i < n)%nat -> when_small (P i)) -> when_small (fun d => forall i, (i < n)%nat -> P i d).
Proof.
  induction n as [| n IH]; intros Each; [exists 1; split; [lra | lia] |].
  destruct (when_small_and _ _ (IH ltac:(auto)) (Each n ltac:(lia))) as (e & E & Both).
  exists e. split; [easy |]. intros d [Earlier Last]%Both i I.
  destruct (Nat.eq_dec i n) as [-> |]; [easy | apply Earlier; lia].
Qed.

Lemma small_multiple a b : 0 < b -> when_small (fun d => d * a <= b).
Proof.
  intros B. pose proof (Rle_abs a). pose proof (Rabs_pos a).
  assert (E : b / (Rabs a + 1) * (Rabs a + 1) = b) by (field; lra).
  exists (b / (Rabs a + 1)). split; [apply Rdiv_lt_0_compat; lra | intros; nra].
Qed.

Lemma nested_intervals (a b : nat -> R) :
  (forall k m, a k <= b m) -> exists t, forall k, a k <= t <= b k.
Proof.
  intros Nested. destruct (completeness (fun t => exists k, t = a k)) as (t & Upper & Least).
  - exists (b 0%nat). now intros t [k ->].
  - now exists (a 0%nat), 0%nat.
  - exists t. intros k. split; [apply Upper; now exists k | apply Least; now intros s [m ->]].
Qed.

Section Contraction.
Variables (n : nat) (scale : vector) (q : R).
Hypothesis scale_positive : forall i, (i < n)%nat -> 0 < scale i.
Hypothesis q_small : 0 < q < 1.

Definition near (r : R) (x y : vector) : Prop :=
  forall i, (i < n)%nat -> - (r * scale i) <= x i - y i <= r * scale i.

Lemma near_somehow x y : exists r, 0 < r /\ near r x y.
Proof.
  destruct (when_small_all n (fun i d => d * Rabs (x i - y i) <= scale i)) as (e & E & Small).
  { auto using small_multiple. }
  exists (/ e). split; [now apply Rinv_0_lt_compat |]. intros i I.
  specialize (Small e ltac:(lra) i I).
  assert (L : Rabs (x i - y i) <= / e * scale i)
    by (apply Rmult_le_reg_l with e; [easy | field_simplify; lra]).
  revert L. unfold Rabs. destruct Rcase_abs; lra.
Qed.

Lemma near_at_last r x y :
  0 < r -> (forall k, near (q ^ k * r) x y) -> forall i, (i < n)%nat -> x i = y i.
Proof.
  intros P Near i I. apply Rminus_diag_uniq. destruct (Req_dec (x i - y i) 0) as [| N]; [easy |].
  pose proof (scale_positive i I) as S.
  destruct (small_multiple (2 * r * scale i) _ (Rabs_pos_lt _ N)) as (e & E & Small).
  destruct (pow_lt_1_zero q) with (y := e) as [k K]; [rewrite Rabs_pos_eq; lra | easy |].
  specialize (K k (le_n k)). pose proof (pow_lt q k ltac:(lra)) as Q. rewrite Rabs_pos_eq in K by lra.
  specialize (Small (q ^ k) ltac:(lra)). specialize (Near k i I).
  revert Small. unfold Rabs. destruct Rcase_abs; lra.
Qed.

Variable map : vector -> vector.
Hypothesis contracts : forall r x y, 0 < r -> near r x y -> near (q * r) (map x) (map y).

Let orbit (k : nat) : vector := Nat.iter k map (fun _ => 0).

(** Each point of the orbit has all later ones within a radius that shrinks by q at each step. *)
Lemma orbit_settles : exists r, 0 < r /\ forall k m, near (q ^ k * r) (orbit (k + m)) (orbit k).
Proof.
  destruct (near_somehow (orbit 1) (orbit 0)) as (first & P & First).
  set (r := first / (1 - q)). assert (R : 0 < r) by (apply Rdiv_lt_0_compat; lra).
  replace first with (r - q * r) in First by (unfold r; field; lra).
  exists r. split; [easy |]. induction k as [| k IH]; intros m.
  - rewrite Rmult_1_l. induction m as [| m IH]; intros i I.
    + pose proof (scale_positive i I). simpl; nra.
    + pose proof (contracts _ _ _ R IH i I). specialize (First i I). simpl in *; lra.
  - simpl. rewrite Rmult_assoc. apply contracts, IH. apply Rmult_lt_0_compat; [apply pow_lt |]; lra.
Qed.

Theorem fixed_point : exists x, forall i, (i < n)%nat -> map x i = x i.
Proof.
  destruct orbit_settles as (r & R & Settles).
  destruct (finite_choice n (fun i t => forall k,
    orbit k i - q ^ k * r * scale i <= t <= orbit k i + q ^ k * r * scale i)) as [x Limit].
  { intros i I. apply nested_intervals. intros k m.
    pose proof (Settles k m i I). pose proof (Settles m k i I) as Later.
    rewrite Nat.add_comm in Later. lra. }
  exists x. apply (near_at_last (2 * q * r)); [nra |]. intros k i I.
  assert (Near : near (q ^ k * r) x (orbit k)) by (intros j J; specialize (Limit j J k); lra).
  apply contracts in Near; [| apply Rmult_lt_0_compat; [apply pow_lt |]; lra].
  specialize (Near i I). specialize (Limit i I (S k)). simpl in Limit. lra.
Qed.

End Contraction.
