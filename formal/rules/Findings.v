(** What the pieces have found so far, and the leaves and root steps that add to it. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Points Box Cases Root.

(** Each entry has the number of its case. The newest come first. *)
Record findings := {
  roots : list (nat * isolated);
  (** How many of the roots the current piece has found. *)
  own_roots : nat;
  deferred : list (nat * region);
  undecided : list (nat * cuboid)
}.

Definition with_root (f : findings) (r : nat * isolated) : findings :=
  {| roots := r :: roots f; own_roots := S (own_roots f); deferred := deferred f; undecided := undecided f |}.

Definition with_deferred (f : findings) (r : nat * region) : findings :=
  {| roots := roots f; own_roots := own_roots f; deferred := r :: deferred f; undecided := undecided f |}.

Definition with_undecided (f : findings) (u : nat * cuboid) : findings :=
  {| roots := roots f; own_roots := own_roots f; deferred := deferred f; undecided := u :: undecided f |}.

Definition limits_of (r : region) : list (id * interval) := map (fun '(i, (lo, hi)) => (i, Between lo hi)) r.

(** The solution x of case k is the zero of a root step, or lies in a region that is noted. *)
Definition accounted (f : findings) (k : nat) (x : point) : Prop :=
  (exists r, In (k, r) (roots f) /\ lies_in x (uniqueness r)) \/
  (exists u, In (k, u) (undecided f) /\ lies_in x u) \/
  (exists r, In (k, r) (deferred f) /\ meets_limits (limits_of r) x).

Definition is_proved (s : statement) (cases : list case) (k : nat) (r : isolated) : Prop :=
  equations s <> [] /\
  forall c p, nth_error cases k = Some c -> choice s p -> meets_limits c p -> exists z, is_zero_of s p r z.

Definition roots_proved (s : statement) (cases : list case) (f : findings) : Prop :=
  forall k r, In (k, r) (roots f) -> is_proved s cases k r.

(** Nothing is lost from f to f', and every new root is proved. *)
Definition grows (s : statement) (cases : list case) (f f' : findings) : Prop :=
  (forall k x, accounted f k x -> accounted f' k x) /\ (roots_proved s cases f -> roots_proved s cases f').

Section Growing.
Variables (s : statement) (cases : list case).

Lemma grows_not f : grows s cases f f.
Proof. easy. Qed.

Lemma grows_twice f g h : grows s cases f g -> grows s cases g h -> grows s cases f h.
Proof. intros [] []. split; auto. Qed.

Ltac stays_accounted := intros k x [(a & ? & ?) | [(a & ? & ?) | (a & ? & ?)]]; unfold accounted; simpl; eauto 7.

Lemma grows_deferred f r : grows s cases f (with_deferred f r).
Proof. split; [stays_accounted | easy]. Qed.

Lemma grows_undecided f u : grows s cases f (with_undecided f u).
Proof. split; [stays_accounted | easy]. Qed.

Lemma grows_root f number r : is_proved s cases number r -> grows s cases f (with_root f (number, r)).
Proof. intros Proved. split; [stays_accounted | intros Old k a [[= <- <-] | I]; auto]. Qed.
End Growing.
