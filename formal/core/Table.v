(** Tables with an entry for some nodes, and filling them on demand.

    Every use of a table keeps one fact true of all its entries. So no proof needs to know which
    entries are there, or in which order they were made. *)

From Miranda Require Import Verdict.
Local Open Scope nat_scope.

(** A binary tree, in which the bits of a position lead to its entry. *)
Inductive table (A : Type) := Blank | Fork (here : option A) (even odd : table A).
Arguments Blank {A}. Arguments Fork {A}.

Fixpoint get {A} (t : table A) (i : id) : option A :=
  match t with
  | Blank => None
  | Fork here even odd =>
      if i =? 0 then here else get (if Nat.even (pred i) then even else odd) (Nat.div2 (pred i))
  end.

Fixpoint change {A} (depth : nat) (t : table A) (i : id) (entry : option A) : table A :=
  match depth with
  | 0 => t
  | S deeper =>
      let here := match t with Fork here _ _ => here | Blank => None end in
      let even := match t with Fork _ even _ => even | Blank => Blank end in
      let odd := match t with Fork _ _ odd => odd | Blank => Blank end in
      if i =? 0 then Fork entry even odd
      else if Nat.even (pred i) then Fork here (change deeper even (Nat.div2 (pred i)) entry) odd
      else Fork here even (change deeper odd (Nat.div2 (pred i)) entry)
  end.

Definition put {A} (t : table A) (i : id) (a : A) := change (S i) t i (Some a).
Definition erase {A} (t : table A) (i : id) := change (S i) t i None.

Definition lookup {A} (default : id -> A) (t : table A) (i : id) : A :=
  match get t i with Some a => a | None => default i end.

Definition table_of {A} (entries : list (id * A)) : table A :=
  fold_left (fun t entry => put t (fst entry) (snd entry)) entries Blank.

Definition has {A} (t : table A) (i : id) : bool := if get t i then true else false.

Definition set_of (members : list id) : table unit := table_of (map (fun i => (i, tt)) members).

Definition entries_have {A} (P : id -> A -> Prop) (t : table A) : Prop :=
  forall i a, get t i = Some a -> P i a.

Lemma same_path i j : Nat.even i = Nat.even j -> Nat.div2 i = Nat.div2 j -> i = j.
Proof.
  intros E H. rewrite (Nat.div2_odd i), (Nat.div2_odd j). unfold Nat.odd. now rewrite E, H.
Qed.

Lemma get_change {A} depth : forall (t : table A) i entry j,
  get (change depth t i entry) j = get t j \/ j = i /\ get (change depth t i entry) j = entry.
Proof.
  induction depth as [| depth IH]; intros t i entry j; [now left |]. cbn [change].
  destruct i as [| i], j as [| j]; cbn [Nat.eqb pred get]; auto.
  - left. now destruct t; cbn [get Nat.eqb pred]; destruct Nat.even.
  - left. now destruct t, Nat.even.
  - destruct (Nat.even i) eqn:I, t; cbn [get Nat.eqb pred]; destruct (Nat.even j) eqn:J; auto;
      (edestruct IH as [Old | [Path New]]; [left; exact Old | right; split; [| exact New]]);
      f_equal; apply same_path; congruence.
Qed.

Section Entries.
Context {A : Type} (P : id -> A -> Prop).

Lemma blank_has : entries_have P Blank.
Proof. easy. Qed.

Lemma put_has t i a : entries_have P t -> P i a -> entries_have P (put t i a).
Proof.
  intros All New j b. unfold put.
  destruct (get_change (S i) t i (Some a) j) as [-> | [-> ->]]; [auto | congruence].
Qed.

Lemma erase_has t i : entries_have P t -> entries_have P (erase t i).
Proof.
  intros All j b. unfold erase. destruct (get_change (S i) t i None j) as [-> | [-> ->]]; [auto | easy].
Qed.

Lemma lookup_has default t i : entries_have P t -> P i (default i) -> P i (lookup default t i).
Proof. intros All Default. unfold lookup. destruct get eqn:G; auto. Qed.

Lemma table_of_has entries : (forall i a, In (i, a) entries -> P i a) -> entries_have P (table_of entries).
Proof.
  intros All. unfold table_of. apply fold_keeps; [| apply blank_has]. intros t [i a] I T.
  apply put_has; auto.
Qed.
End Entries.

Lemma set_of_in members i : has (set_of members) i = true -> In i members.
Proof.
  unfold has. destruct get eqn:G; [intros _ | easy]. revert G.
  apply (table_of_has (fun i _ => In i members)). now intros j a (k & [= <- _] & K)%in_map_iff.
Qed.

(** The function [fun i => f (nth i items default)], worked out once. *)
Definition indexed {A B} (f : A -> B) (items : list A) (default : A) : id -> B :=
  lookup (fun i => f (nth i items default)) (table_of (numbered (map f items))).

Lemma indexed_spec {A B} (f : A -> B) items default i : indexed f items default i = f (nth i items default).
Proof.
  apply (lookup_has (fun i b => b = f (nth i items default))); [| easy]. apply table_of_has.
  intros j b J%in_numbered. apply (nth_error_nth _ _ (f default)) in J. now rewrite map_nth in J.
Qed.

(** The function f, worked out once for the first nodes. *)
Definition tabulate {A} (size : nat) (f : id -> A) : id -> A :=
  lookup f (table_of (map (fun i => (i, f i)) (seq 0 size))).

Lemma tabulate_spec {A} size (f : id -> A) i : tabulate size f i = f i.
Proof.
  apply (lookup_has (fun i a => a = f i)); [| easy]. apply table_of_has.
  now intros j a (k & [= <- <-] & _)%in_map_iff.
Qed.

Section Fill.
Context {A : Type} (needs : id -> list id) (default : id -> A) (compute : (id -> A) -> id -> A).

(** Gives node i an entry, and before it the nodes that it needs, down to some depth. *)
Fixpoint fill (depth : nat) (t : table A) (i : id) : table A :=
  if has t i then t
  else match depth with
       | 0 => t
       | S deeper =>
           let ready := fold_left (fill deeper) (needs i) t in
           put ready i (compute (lookup default ready) i)
       end.

Definition filled (depth : nat) (tops : list id) : id -> A :=
  lookup default (fold_left (fill depth) tops Blank).

Variable P : id -> A -> Prop.
Hypothesis default_has : forall i, P i (default i).
Hypothesis compute_has : forall known i, (forall u, P u (known u)) -> P i (compute known i).

Lemma fill_has depth : forall t i, entries_have P t -> entries_have P (fill depth t i).
Proof.
  induction depth as [| depth IH]; intros t i All; cbn [fill]; destruct has; auto.
  assert (entries_have P (fold_left (fill depth) (needs i) t)) by (apply fold_keeps; auto).
  apply put_has; [easy |]. apply compute_has. intros u. now apply (lookup_has P).
Qed.

Lemma filled_has depth tops i : P i (filled depth tops i).
Proof. apply (lookup_has P); [| easy]. apply fold_keeps; auto using fill_has, blank_has. Qed.
End Fill.
