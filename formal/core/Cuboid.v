(** Spans and cuboids. *)

From Miranda Require Import Verdict Certificate Intervals.

(** The span rounded outward; [None] if it is reversed. *)
Definition span_interval (bits : Z) (s : span) : option interval :=
  let u := round bits (Between (fst s) (snd s)) in if is_empty u then None else Some u.

Definition side (c : cuboid) (axis : nat) : interval := nth axis c whole.

Fixpoint cuboid_within (inner outer : cuboid) : bool :=
  match inner, outer with
  | _, [] => true
  | u :: inner, v :: outer => within u v && cuboid_within inner outer
  | [], _ :: _ => false
  end.

Fixpoint cuboid_apart (a b : cuboid) : bool :=
  match a, b with
  | u :: a, v :: b => is_empty (meet u v) || cuboid_apart a b
  | _, _ => false
  end.

Fixpoint join (a b : cuboid) : cuboid :=
  match a, b with u :: a, v :: b => hull u v :: join a b | _, _ => [] end.

Definition hull_of (all : list cuboid) : cuboid :=
  match all with first :: rest => fold_left join rest first | [] => [] end.

Lemma span_interval_holds bits s u t : span_interval bits s = Some u -> t ∈ Between (fst s) (snd s) -> t ∈ u.
Proof.
  unfold span_interval. destruct is_empty; [easy |]. intros [= <-]. apply (in_round bits t (Between _ _)).
Qed.

Lemma in_side x c axis : lies_in x c -> x axis ∈ side c axis.
Proof.
  intros L. unfold side. destruct (Nat.lt_ge_cases axis (length c)).
  - now apply L, nth_error_nth'.
  - rewrite nth_overflow by easy. apply in_whole.
Qed.

Lemma lies_in_cons x u c : lies_in x (u :: c) <-> x 0%nat ∈ u /\ lies_in (fun i => x (S i)) c.
Proof.
  split; [intros L; split; [now apply L | intros i; apply (L (S i))] |].
  intros [First Rest] [| i] v; [now intros [= <-] | apply Rest].
Qed.

Lemma lies_in_nil x : lies_in x [].
Proof. now intros [|]. Qed.

Lemma lies_in_same x y c : (forall i, (i < length c)%nat -> x i = y i) -> lies_in x c -> lies_in y c.
Proof. intros Same L i u I. rewrite <- Same; eauto using nth_error_below. Qed.

Lemma cuboid_within_in inner : forall outer x, cuboid_within inner outer = true -> lies_in x inner -> lies_in x outer.
Proof.
  induction inner as [| u inner IH]; intros [| v outer] x; simpl; auto using lies_in_nil; [easy |].
  rewrite !lies_in_cons. intros [W Rest]%andb_prop []. eauto using within_in.
Qed.

Lemma cuboid_apart_spec a : forall b x, cuboid_apart a b = true -> lies_in x a -> lies_in x b -> False.
Proof.
  induction a as [| u a IH]; intros [| v b] x; simpl; try easy.
  rewrite !lies_in_cons. intros [Gap | Rest]%orb_prop [U A] [V B]; [| eauto].
  now rewrite (not_empty _ _ (in_meet _ _ _ U V)) in Gap.
Qed.

Lemma in_join a : forall b x, lies_in x a \/ lies_in x b -> lies_in x (join a b).
Proof.
  induction a as [| u a IH]; intros [| v b] x; simpl; auto using lies_in_nil.
  rewrite !lies_in_cons. intros Either. split; [apply in_hull | apply IH]; tauto.
Qed.

Lemma in_hull_of all c x : In c all -> lies_in x c -> lies_in x (hull_of all).
Proof.
  destruct all as [| first rest]; [easy |]. revert first c.
  induction rest as [| next rest IH]; intros first c; simpl; [now intros [<- | []] |].
  intros [<- | [<- | I]] L; [apply (IH _ (join first next)) .. | apply (IH _ c)]; simpl; auto using in_join.
Qed.
