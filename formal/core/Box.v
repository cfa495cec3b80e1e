(** The box: a bound on each node, and the values that follow from the bounds.

    A box only shrinks on the way down a tree, so a value that was once worked out stays true.
    Values are forgotten only so that they are worked out again, more tightly. *)

From Miranda Require Import Verdict Table Intervals Points Graph.

Record box := { bounds : table interval; values : table interval }.

Definition unbounded : box := {| bounds := Blank; values := Blank |}.

Definition bound (b : box) : id -> interval := lookup (fun _ => whole) (bounds b).

(** The whole line, unless the node has been [refresh]ed. *)
Definition value (b : box) : id -> interval := lookup (fun _ => whole) (values b).

Definition in_box (b : box) (x : point) : Prop :=
  entries_have (fun i u => x i ∈ u) (bounds b) /\ entries_have (fun i u => x i ∈ u) (values b).

Lemma in_unbounded x : in_box unbounded x.
Proof. easy. Qed.

Lemma in_bound b x i : in_box b x -> x i ∈ bound b i.
Proof. intros [B _]. apply (lookup_has _ _ _ _ B), in_whole. Qed.

Lemma in_value b x i : in_box b x -> x i ∈ value b i.
Proof. intros [_ V]. apply (lookup_has _ _ _ _ V), in_whole. Qed.

(** A graph, and the ranges of its variables. *)
Record space := { graph_of :> graph; range_of : id -> interval }.

Definition in_space (g : space) (x : point) : Prop := fits (listed g) x /\ forall i, x i ∈ range_of g i.

Section Box.
Variable g : space.

(** A node's enclosure from its operands alone. *)
Definition extension (b : box) (known : id -> interval) (i : id) : interval :=
  match node_at g i with Var => range_of g i | _ => evaluate g known (bound b i) i end.

Definition refresh (b : box) (wanted : list id) : box :=
  let cut_down known i := meet (extension b known i) (bound b i) in
  {| bounds := bounds b;
     values := fold_left (fill (needs g) (fun _ => whole) cut_down (size g)) wanted (values b) |}.

Fixpoint forget (depth : nat) (known : table interval) (i : id) : table interval :=
  if has known i
  then match depth with
       | S deeper => fold_left (forget deeper) (users g i) (erase known i)
       | O => known
       end
  else known.

Definition narrow (b : box) (i : id) (to : interval) : box :=
  {| bounds := put (bounds b) i (clamp (bound b i) to); values := forget (size g) (values b) i |}.

Definition narrow_all (b : box) (limits : list (id * interval)) : box :=
  fold_left (fun b limit => narrow b (fst limit) (snd limit)) limits b.

Definition meets_limits (limits : list (id * interval)) (x : point) : Prop :=
  forall i u, In (i, u) limits -> x i ∈ u.

Definition box_within (b : box) (limits : list (id * interval)) : bool :=
  let b := refresh b (map fst limits) in
  forallb (fun '(i, u) => within (value b i) u) limits.

Variable x : point.

Lemma forget_keeps P depth : forall known i, entries_have P known -> entries_have P (forget depth known i).
Proof.
  induction depth; intros known i All; cbn [forget]; destruct has; auto.
  apply fold_keeps; auto using erase_has.
Qed.

Lemma in_narrow b i to : in_box b x -> x i ∈ to -> in_box (narrow b i to) x.
Proof.
  intros B To. split; [apply put_has; [apply B |] | apply forget_keeps, B].
  auto using in_clamp, in_bound.
Qed.

Lemma in_narrow_all b limits : in_box b x -> meets_limits limits x -> in_box (narrow_all b limits) x.
Proof.
  intros B Limits. apply (fold_keeps (fun b => in_box b x)); [| easy].
  intros c [i u] I C. apply in_narrow; auto.
Qed.

Hypothesis Space : in_space g x.

Lemma in_extension b known i : in_box b x -> (forall u, x u ∈ known u) -> x i ∈ extension b known i.
Proof.
  intros B Known. destruct Space as [Fits Ranges]. destruct (fits_at g x i Fits) as [Value Domain].
  assert (x i ∈ evaluate g known (bound b i) i) by auto using in_evaluate, in_bound.
  unfold extension. now destruct (node_at g i).
Qed.

Lemma in_refresh b wanted : in_box b x -> in_box (refresh b wanted) x.
Proof.
  intros B. split; [apply B |]. apply (fold_keeps (entries_have _)); [| apply B].
  intros t i _. apply fill_has; auto using in_whole, in_meet, in_extension, in_bound.
Qed.

Lemma box_within_limits b limits : in_box b x -> box_within b limits = true -> meets_limits limits x.
Proof.
  intros B All i u I. apply (forallb_in _ All) in I. apply (within_in _ _ _ I).
  auto using in_value, in_refresh.
Qed.

End Box.
