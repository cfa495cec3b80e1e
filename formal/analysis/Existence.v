(** Why rules [jacobian] and [miranda] give exactly one zero, with no appeal to Brouwer.

    Let g be the preconditioned equations. Dominance makes x - d g(x) a contraction of U for a
    small d > 0, so g is one-to-one there. Clamped into E, that map has a fixed point. The signs on
    the faces rule out one at which the clamp acts, so g is 0 there. They leave room to spare, so
    g takes every value near 0 as well. *)

From Coq Require Import Reals Lia Lra.
From Miranda Require Import FixedPoint.
Local Open Scope R_scope.

Section Existence.
Variables (n : nat) (g : nat -> vector -> R) (scale : vector) (U : vector -> Prop).

(** Stretch x - y until it just fits within the scales. Then the change of g's entry i is w times
    that of unknown i, and a rest. At a full step the sum is at least the margin. *)
Definition dominant (i : nat) (margin steepest : R) : Prop :=
  forall x y stretch, U x -> U y ->
    (forall j, (j < n)%nat -> - scale j <= stretch * (x j - y j) <= scale j) ->
    exists rest w, stretch * (g i x - g i y) = rest + w * (stretch * (x i - y i)) /\
      margin <= rest + w * scale i /\ w <= steepest.

Hypothesis scale_positive : forall i, (i < n)%nat -> 0 < scale i.
Hypothesis dominance :
  forall i, (i < n)%nat -> exists margin steepest, 0 < margin /\ dominant i margin steepest.

Definition relax (d : R) (x : vector) : vector := fun i => x i - d * g i x.

Lemma axis_contracts i : (i < n)%nat -> when_small (fun d =>
  forall r x y, 0 < r -> U x -> U y -> near n scale r x y ->
    relax d x i - relax d y i <= (1 - d * d) * r * scale i).
Proof.
  intros I. destruct (dominance i I) as (margin & steepest & M & Dominant).
  destruct (when_small_and _ _ (small_multiple (scale i) _ M) (small_multiple steepest 1 Rlt_0_1))
    as (e & E & Small).
  exists e. split; [easy |]. intros d D r x y P X Y Near. destruct (Small d D) as [Margin Gentle].
  assert (Fits : forall j, (j < n)%nat -> - scale j <= / r * (x j - y j) <= scale j).
  { intros j J%Near. split; apply Rmult_le_reg_l with r; try easy; field_simplify; lra. }
  destruct (Dominant x y _ X Y Fits) as (rest & w & Change & Full & Steep).
  specialize (Fits i I). set (t := / r * (x i - y i)) in *.
  replace (relax d x i - relax d y i) with (r * (t - d * (rest + w * t)))
    by (rewrite <- Change; unfold relax, t; field; lra).
  assert (0 <= 1 - d * w) by nra.
  assert (t - d * (rest + w * t) <= scale i - d * (rest + w * scale i)) by nra.
  assert (t - d * (rest + w * t) <= (1 - d * d) * scale i) by nra. nra.
Qed.

Lemma relax_contracts : exists d q, 0 < d /\ 0 < q < 1 /\
  forall r x y, 0 < r -> U x -> U y -> near n scale r x y ->
    near n scale (q * r) (relax d x) (relax d y).
Proof.
  destruct (when_small_and _ _ (when_small_all n _ axis_contracts) (small_multiple 2 1 Rlt_0_1))
    as (d & D & Small).
  destruct (Small d ltac:(lra)) as [Axis Half]. exists d, (1 - d * d).
  split; [easy |]. split; [nra |]. intros r x y P X Y Near i I.
  assert (Back : near n scale r y x) by (intros j J%Near; lra).
  pose proof (Axis i I r x y P X Y Near). pose proof (Axis i I r y x P Y X Back). lra.
Qed.

Theorem one_to_one x y :
  U x -> U y -> (forall i, (i < n)%nat -> g i x = g i y) -> forall i, (i < n)%nat -> x i = y i.
Proof.
  intros X Y Same. destruct relax_contracts as (d & q & D & Q & Contracts).
  destruct (near_somehow n scale scale_positive x y) as (r & P & Near).
  apply (near_at_last n scale q scale_positive Q r x y P).
  induction k as [| k IH]; [now rewrite Rmult_1_l |]. intros i I.
  apply Contracts in IH; auto; [| apply Rmult_lt_0_compat; [apply pow_lt |]; lra].
  specialize (IH i I). unfold relax in IH. rewrite (Same i I) in IH. simpl. lra.
Qed.

Variables lo hi : vector.
Let E (x : vector) := forall i, (i < n)%nat -> lo i <= x i <= hi i.

Hypothesis in_order : forall i, (i < n)%nat -> lo i <= hi i.
Hypothesis nested : forall x, E x -> U x.
Hypothesis signs : forall i, (i < n)%nat -> when_small (fun e =>
  forall x, E x -> (x i = lo i -> g i x <= - e) /\ (x i = hi i -> e <= g i x)).

Definition into_box (x : vector) : vector := fun i => Rmax (lo i) (Rmin (hi i) (x i)).

Lemma into_box_inside x : E (into_box x).
Proof. intros i I%in_order. unfold into_box, Rmax, Rmin. repeat destruct Rle_dec; lra. Qed.

Lemma into_box_near r x y : near n scale r x y -> near n scale r (into_box x) (into_box y).
Proof.
  intros Near i I%Near. unfold into_box, Rmin.
  repeat destruct Rle_dec; unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

Theorem takes_small_values : exists e, 0 < e /\
  forall target, (forall i, - e <= target i <= e) ->
    exists x, E x /\ forall i, (i < n)%nat -> g i x = target i.
Proof.
  destruct (when_small_all n _ signs) as (e & P & Signs). specialize (Signs e ltac:(lra)).
  exists (e / 2). split; [lra |]. intros target Small.
  destruct relax_contracts as (d & q & D & Q & Contracts).
  set (step x := into_box (fun i => relax d (into_box x) i + d * target i)).
  destruct (fixed_point n scale q scale_positive Q step) as [z Fixed].
  { intros r x y R Near%into_box_near. apply into_box_near.
    apply Contracts in Near; auto using into_box_inside. intros i I%Near. lra. }
  pose proof (into_box_inside z) as Inside. exists (into_box z). split; [easy |]. intros i I.
  specialize (Fixed i I). specialize (Small i). destruct (Signs i I _ Inside) as [Lower Upper].
  assert (Z : lo i <= z i <= hi i) by (rewrite <- Fixed; now apply into_box_inside).
  assert (Stays : into_box z i = z i) by (unfold into_box; rewrite Rmin_right, Rmax_right; lra).
  unfold step, into_box at 1, relax in Fixed. rewrite Stays in *.
  revert Fixed. unfold Rmin. destruct Rle_dec; unfold Rmax; destruct Rle_dec; intros Fixed; nra.
Qed.

End Existence.
