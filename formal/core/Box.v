(** The box: a bound on each node, and the values that follow from the bounds.

    A box only shrinks on the way down a tree, so a value that was once worked out stays true.
    Values are forgotten only so that they are worked out again, more tightly. *)

From Miranda Require Import Verdict Table Intervals Points Graph.

Record box := {
  bounds : table interval;
  values : table interval;
  (** The nodes that are taken to be other than 0. *)
  nonzero : table unit;
  (** Whether a bound has been narrowed to nothing. *)
  vacant : bool
}.

Definition unbounded : box := {| bounds := Blank; values := Blank; nonzero := Blank; vacant := false |}.

Definition bound (b : box) : id -> interval := lookup (fun _ => whole) (bounds b).

(** The whole line, unless the node has been [refresh]ed. *)
Definition value (b : box) (i : id) : interval :=
  if vacant b then Empty else lookup (fun _ => whole) (values b) i.

Definition take_nonzero (b : box) (i : id) : box :=
  {| bounds := bounds b; values := values b; nonzero := put (nonzero b) i tt; vacant := vacant b |}.

Record in_box (b : box) (x : point) : Prop := {
  bounds_hold : entries_have (fun i u => x i ∈ u) (bounds b);
  values_hold : entries_have (fun i u => x i ∈ u) (values b);
  nonzero_hold : entries_have (fun i _ => x i <> 0%R) (nonzero b);
  not_vacant : vacant b = false
}.

Lemma in_unbounded x : in_box unbounded x.
Proof. easy. Qed.

Lemma in_bound b x i : in_box b x -> x i ∈ bound b i.
Proof. intros [B _ _ _]. apply (lookup_has _ _ _ _ B), in_whole. Qed.

Lemma in_value b x i : in_box b x -> x i ∈ value b i.
Proof. unfold value. intros [_ V _ ->]. apply (lookup_has _ _ _ _ V), in_whole. Qed.

Lemma taken_nonzero b x i : in_box b x -> has (nonzero b) i = true -> x i <> 0%R.
Proof. unfold has. intros [_ _ N _]. destruct get eqn:G; [intros _; exact (N _ _ G) | easy]. Qed.

Lemma in_take_nonzero b x i : in_box b x -> x i <> 0%R -> in_box (take_nonzero b i) x.
Proof. intros [] N. split; try easy. now apply put_has. Qed.

Definition meets_limits (limits : list (id * interval)) (x : point) : Prop :=
  forall i u, In (i, u) limits -> x i ∈ u.

Definition limit_on (limits : list (id * interval)) (i : id) : interval :=
  fold_right (fun '(j, u) so_far => if (j =? i)%nat then meet u so_far else so_far) whole limits.

Lemma in_limit_on limits x i : meets_limits limits x -> x i ∈ limit_on limits i.
Proof.
  unfold meets_limits. induction limits as [| [j u] later IH]; simpl; intros Meets; [easy |].
  destruct (Nat.eqb_spec j i) as [-> |]; auto 6 using in_meet.
Qed.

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
  {| bounds := bounds b; nonzero := nonzero b; vacant := vacant b;
     values := fold_left (fill (needs g) (fun _ => whole) cut_down (size g)) wanted (values b) |}.

Fixpoint forget (depth : nat) (known : table interval) (i : id) : table interval :=
  if has known i
  then match depth with
       | S deeper => fold_left (forget deeper) (users g i) (erase known i)
       | O => known
       end
  else known.

Definition narrow (b : box) (i : id) (to : interval) : box :=
  {| bounds := put (bounds b) i (clamp (bound b i) to);
     values := forget (size g) (values b) i;
     nonzero := nonzero b;
     vacant := vacant b || is_empty (meet (bound b i) to) |}.

Definition narrow_all (b : box) (limits : list (id * interval)) : box :=
  fold_left (fun b limit => narrow b (fst limit) (snd limit)) limits b.

(** Refreshes those of the nodes whose bound does not already say that they are 0. *)
Definition refresh_unless_zero (b : box) (wanted : list id) : box :=
  refresh b (filter (fun i => negb (is_zero (bound b i))) wanted).

Definition is_zero_in (b : box) (i : id) : bool := is_zero (bound b i) || is_zero (value b i).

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
  intros B To. split; [apply put_has; [apply B |] | apply forget_keeps, B | apply B |].
  - auto using in_clamp, in_bound.
  - simpl. rewrite (not_vacant _ _ B). apply (not_empty (x i)). auto using in_meet, in_bound.
Qed.

Lemma is_zero_in_spec b i : in_box b x -> is_zero_in b i = true -> x i = 0%R.
Proof. intros B [Zero | Zero]%orb_prop; eauto using is_zero_eq, in_bound, in_value. Qed.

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
  intros B. split; try apply B. apply (fold_keeps (entries_have _)); [| apply B].
  intros t i _. apply fill_has; auto using in_whole, in_meet, in_extension, in_bound.
Qed.

Lemma box_within_limits b limits : in_box b x -> box_within b limits = true -> meets_limits limits x.
Proof.
  intros B All i u I. apply (forallb_in _ All) in I. apply (within_in _ _ _ I).
  auto using in_value, in_refresh.
Qed.

End Box.
