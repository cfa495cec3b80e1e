(** What the pieces have found so far, and the leaves and root steps that add to it. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Points Box Cases Isolated Branch.

(** The box of a leaf that may hold many solutions. *)
Inductive leftover := GivenUp (c : cuboid) | InGap (c : cuboid) | InPatch (box : patch).

Definition cuboid_left (u : leftover) : cuboid :=
  match u with GivenUp c | InGap c => c | InPatch box => extent box end.

(** Roots and leftovers have the number of their case. The newest entries come first. *)
Record findings := {
  roots : list (nat * isolated);
  (** How many of the roots the current piece has found. *)
  own_roots : nat;
  deferred : list (branch * region);
  (** The branches that leaves of the current piece enter. *)
  entered : list branch;
  left_open : list (nat * leftover)
}.

Definition with_root (f : findings) (r : nat * isolated) : findings :=
  {| roots := r :: roots f; own_roots := S (own_roots f); deferred := deferred f; entered := entered f;
     left_open := left_open f |}.

Definition with_deferred (f : findings) (r : branch * region) : findings :=
  {| roots := roots f; own_roots := own_roots f; deferred := r :: deferred f; entered := entered f;
     left_open := left_open f |}.

Definition with_entered (f : findings) (b : branch) : findings :=
  {| roots := roots f; own_roots := own_roots f; deferred := deferred f; entered := b :: entered f;
     left_open := left_open f |}.

Definition with_leftover (f : findings) (u : nat * leftover) : findings :=
  {| roots := roots f; own_roots := own_roots f; deferred := deferred f; entered := entered f;
     left_open := u :: left_open f |}.

(** Between two pieces, with these regions open. *)
Definition with_open (f : findings) (open : list (branch * region)) : findings :=
  {| roots := roots f; own_roots := 0; deferred := open; entered := []; left_open := left_open f |}.

(** The solution x of case k is the point of a root step, or lies in a leftover. *)
Definition settled (s : statement) (f : findings) (k : nat) (x : point) : Prop :=
  (exists r, In (k, r) (roots f) /\ lies_in x (uniqueness r) /\ annuls s r x) \/
  (exists u, In (k, u) (left_open f) /\ lies_in x (cuboid_left u)).

(** It is settled, or left to a later piece. *)
Inductive accounted (s : statement) (f : findings) (k : nat) (x : point) : Prop :=
  | is_settled : settled s f k x -> accounted s f k x
  | is_deferred b r : In (b, r) (deferred f) -> branch_case b = k -> in_part s b r x -> accounted s f k x
  | has_entered b : In b (entered f) -> branch_case b = k -> in_part s b [] x -> accounted s f k x.

Definition is_proved (s : statement) (cases : list case) (k : nat) (r : isolated) : Prop :=
  expressions s = [] /\
  forall c p, nth_error cases k = Some c -> choice s p -> meets_limits c p -> exists z, is_point_of s p r z.

Definition is_true_of (s : statement) (u : leftover) : Prop :=
  match u with InPatch box => forall p, choice s p -> isolates s p box | _ => True end.

Definition all_proved (s : statement) (cases : list case) (f : findings) : Prop :=
  (forall k r, In (k, r) (roots f) -> is_proved s cases k r) /\ forall k u, In (k, u) (left_open f) -> is_true_of s u.

(** Nothing is lost from f to f', and every new root and patch is proved. *)
Definition grows (s : statement) (cases : list case) (f f' : findings) : Prop :=
  (forall k x, accounted s f k x -> accounted s f' k x) /\ (all_proved s cases f -> all_proved s cases f').

Section Growing.
Variables (s : statement) (cases : list case).

Lemma grows_not f : grows s cases f f.
Proof. easy. Qed.

Lemma grows_twice f g h : grows s cases f g -> grows s cases g h -> grows s cases f h.
Proof. intros [] []. split; auto. Qed.

Lemma stays_accounted f f' :
  incl (roots f) (roots f') -> incl (left_open f) (left_open f') -> incl (deferred f) (deferred f') ->
  incl (entered f) (entered f') -> forall k x, accounted s f k x -> accounted s f' k x.
Proof.
  intros Roots Leftovers Deferred Entered k x.
  intros [[(r & R%Roots & ?) | (u & U%Leftovers & ?)] | b r D%Deferred | b E%Entered].
  - apply is_settled. left; eauto.
  - apply is_settled. right; eauto.
  - eapply is_deferred; eauto.
  - eapply has_entered; eauto.
Qed.

Ltac only_adds := apply stays_accounted; simpl; auto using incl_refl, incl_tl.

Lemma grows_deferred f r : grows s cases f (with_deferred f r).
Proof. split; [only_adds | easy]. Qed.

Lemma grows_entered f b : grows s cases f (with_entered f b).
Proof. split; [only_adds | easy]. Qed.

Lemma grows_leftover f number u : is_true_of s u -> grows s cases f (with_leftover f (number, u)).
Proof. intros Proved. split; [only_adds |]. intros [Roots Old]. split; [easy | intros k a [[= <- <-] | I]; eauto]. Qed.

Lemma grows_root f number r : is_proved s cases number r -> grows s cases f (with_root f (number, r)).
Proof. intros Proved. split; [only_adds |]. intros [Old Left]. split; [intros k a [[= <- <-] | I]; auto | easy]. Qed.
End Growing.
