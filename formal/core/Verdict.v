(** How a rule states its conditions, and how a proof learns that they held. *)

From Coq Require Export String.
From Coq Require Export Reals ZArith QArith Bool List Lia Lra.
From Miranda Require Export Claim.
Export ListNotations.

Notation "'require' test 'else' rule , condition ;; rest" :=
  (if test then rest else Rejected rule%string condition%string)
  (at level 200, test at level 100, rule at level 0, condition at level 0, rest at level 200,
   only parsing).

Notation "'given' x := maybe 'else' rule , condition ;; rest" :=
  (match maybe with Some x => rest | None => Rejected rule%string condition%string end)
  (at level 200, x pattern, maybe at level 100, rule at level 0, condition at level 0,
   rest at level 200, only parsing).

Notation "'do' x := check ;; rest" :=
  (match check with
   | Verified x => rest
   | Rejected rule condition => Rejected rule condition
   | NotCovered rule => NotCovered rule
   end)
  (at level 200, x pattern, check at level 100, rest at level 200, only parsing).

Notation "'maybe' x := value 'in' rest" := (match value with Some x => rest | None => None end)
  (at level 200, x pattern, value at level 100, rest at level 200, only parsing).

(** From [H : (require ... ;; rest) = Verified _], and likewise for [given] and [do], passes to
    the rest. The pattern names what is bound, and [Fact] what has been learnt. *)
Tactic Notation "passed" hyp(H) "as" simple_intropattern(bound) ident(Fact) :=
  cbv zeta in H;
  lazymatch type of H with
  | match ?first with _ => _ end = _ => destruct first as bound eqn:Fact; try discriminate H
  end.

Tactic Notation "passed" hyp(H) "as" ident(Fact) := passed H as [] Fact.

(** The same, for a condition that soundness does not need. Such conditions are kept so that this
    checker rejects whatever the specification does. *)
Ltac skip H :=
  cbv zeta in H;
  lazymatch type of H with
  | match ?first with _ => _ end = _ => destruct first; try discriminate H
  end.

(** Unlike [injection], this unfolds nothing. *)
Lemma same_some {A} (a b : A) : Some a = Some b -> a = b.
Proof. congruence. Qed.

Fixpoint each {A B} (check : A -> verdict B) (items : list A) : verdict (list B) :=
  match items with
  | [] => Verified []
  | item :: rest => do first := check item ;; do others := each check rest ;; Verified (first :: others)
  end.

Lemma each_passed {A B} (check : A -> verdict B) items : forall results,
  each check items = Verified results -> Forall2 (fun a b => check a = Verified b) items results.
Proof.
  induction items as [| item rest IH]; simpl; intros results H; [now injection H as <- |].
  passed H as First. passed H as Others. injection H as <-. auto.
Qed.

Definition numbered {A} (items : list A) : list (nat * A) := combine (seq 0 (length items)) items.

Lemma in_numbered {A} (items : list A) i a : In (i, a) (numbered items) <-> nth_error items i = Some a.
Proof.
  enough (From : forall start i, In (i, a) (combine (seq start (length items)) items) <->
                   exists k, i = (start + k)%nat /\ nth_error items k = Some a).
  { unfold numbered. rewrite From. split; [now intros (k & -> & K) | now exists i]. }
  induction items as [| first rest IH]; intros start j; simpl.
  { split; [easy | now intros ([|] & _ & K)]. }
  rewrite IH. split.
  - intros [[= <- <-] | (k & -> & K)]; [exists 0%nat | exists (S k)]; split; easy || lia.
  - intros ([| k] & -> & K); [left; injection K as <-; f_equal; lia | right; exists k; split; easy || lia].
Qed.

Lemma Forall2_left {A B} (P : A -> B -> Prop) l m a :
  Forall2 P l m -> In a l -> exists b, In b m /\ P a b.
Proof. induction 1; simpl; [easy | intros [<- | I]; firstorder]. Qed.

Lemma Forall2_right {A B} (P : A -> B -> Prop) l m b :
  Forall2 P l m -> In b m -> exists a, In a l /\ P a b.
Proof. induction 1; simpl; [easy | intros [<- | I]; firstorder]. Qed.

Lemma Forall2_nth {A B} (P : A -> B -> Prop) l m i a :
  Forall2 P l m -> nth_error l i = Some a -> exists b, nth_error m i = Some b /\ P a b.
Proof.
  intros All. revert i. induction All; intros [| i]; simpl; try easy; auto. intros [= <-]. eauto.
Qed.

Lemma Forall2_length {A B} (P : A -> B -> Prop) l m : Forall2 P l m -> length l = length m.
Proof. induction 1; simpl; congruence. Qed.

Lemma combine_nth {A B} (l : list A) : forall (m : list B) i a b,
  nth_error l i = Some a -> nth_error m i = Some b -> nth_error (combine l m) i = Some (a, b).
Proof. induction l; intros [| c m] [| i]; simpl; try easy; [congruence | auto]. Qed.

Lemma numbered_nth {A} (items : list A) i a :
  nth_error items i = Some a -> nth_error (numbered items) i = Some (i, a).
Proof.
  intros N. apply combine_nth; [| easy]. assert (i < length items)%nat by (apply nth_error_Some; congruence).
  now rewrite (nth_error_nth' _ 0%nat), seq_nth by now rewrite ?seq_length.
Qed.

Lemma nth_error_below {A} (items : list A) i a : nth_error items i = Some a -> (i < length items)%nat.
Proof. intros H. apply nth_error_Some. congruence. Qed.

Lemma nth_error_exists {A} (items : list A) i :
  (i < length items)%nat -> exists a, nth_error items i = Some a.
Proof. intros H%nth_error_Some. destruct nth_error; [eauto | easy]. Qed.

Lemma forallb_in {A} {test : A -> bool} {items} a : forallb test items = true -> In a items -> test a = true.
Proof. intros All. now apply forallb_forall. Qed.

Lemma fold_keeps {A B} (P : A -> Prop) (step : A -> B -> A) items :
  (forall a b, In b items -> P a -> P (step a b)) -> forall a, P a -> P (fold_left step items a).
Proof. induction items; simpl; auto 7. Qed.
