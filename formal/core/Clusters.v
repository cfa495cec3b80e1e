(** Divides items that have cuboids into clusters whose hulls are disjoint.

    The search for a gap is a hint, and has no proof: each division is checked once it is made. *)

From Miranda Require Import Verdict Intervals Cuboid.
Local Open Scope nat_scope.

Fixpoint merge_sides (a : list interval) : list interval -> list interval :=
  fix into b :=
    match a, b with
    | [], rest | rest, [] => rest
    | u :: a', v :: b' => if lower_leb (lower u) (lower v) then u :: merge_sides a' b else v :: into b'
    end.

Fixpoint sort_sides (depth : nat) (sides : list interval) : list interval :=
  match depth, sides with
  | S depth, _ :: _ :: _ =>
      let half := Nat.div2 (length sides) in
      merge_sides (sort_sides depth (firstn half sides)) (sort_sides depth (skipn half sides))
  | _, _ => sides
  end.

(** Each side that starts beyond the reach of all earlier ones. *)
Fixpoint after_gaps (reach : interval) (sorted : list interval) : list interval :=
  match sorted with
  | [] => []
  | u :: later => (if all_lt reach u then [u] else []) ++ after_gaps (hull reach u) later
  end.

(** The first axis that has a gap, and the side after its middle gap. *)
Fixpoint find_gap (all : list cuboid) (axes : list nat) : option (nat * interval) :=
  match axes with
  | [] => None
  | axis :: others =>
      let sorted := sort_sides (length all) (map (fun c => side c axis) all) in
      let gaps := after_gaps (hd Empty sorted) (tl sorted) in
      match nth_error gaps (Nat.div2 (length gaps)) with
      | Some u => Some (axis, u)
      | None => find_gap all others
      end
  end.

Section Clusters.
Context {A : Type} (cuboid_of : A -> cuboid).

Record cluster := { cluster_hull : cuboid; members : list A }.

Definition reach (axis : nat) (all : list cluster) : interval :=
  fold_right (fun c => hull (side (cluster_hull c) axis)) Empty all.

Definition together (items : list A) : list cluster :=
  match items with [] => [] | _ => [{| cluster_hull := hull_of (map cuboid_of items); members := items |}] end.

Fixpoint divide (depth : nat) (items : list A) : list cluster :=
  match depth, items with
  | S depth, first :: _ :: _ =>
      match find_gap (map cuboid_of items) (seq 0 (length (cuboid_of first))) with
      | Some (axis, beyond) =>
          let is_before a := all_lt (side (cuboid_of a) axis) beyond in
          let before := divide depth (filter is_before items) in
          let after := divide depth (filter (fun a => negb (is_before a)) items) in
          if all_lt (reach axis before) (reach axis after) then before ++ after else together items
      | None => together items
      end
  | _, _ => together items
  end.

Definition clusters (items : list A) : list cluster := divide (length items) items.

Definition apart (a b : cluster) : Prop := forall x, lies_in x (cluster_hull a) -> lies_in x (cluster_hull b) -> False.

Record divides (items : list A) (all : list cluster) : Prop := {
  each_has_cluster : forall a, In a items -> exists c, In c all /\ In a (members c);
  members_are_items : forall c a, In c all -> In a (members c) -> In a items;
  members_in_hull : forall c a x, In c all -> In a (members c) -> lies_in x (cuboid_of a) -> lies_in x (cluster_hull c);
  hulls_apart : ForallOrdPairs apart all
}.

Lemma together_divides items : divides items (together items).
Proof.
  destruct items as [| first others]; [split; easy || constructor |]. unfold together. split.
  - intros a I. eexists. split; [now left | easy].
  - now intros c a [<- | []].
  - intros c a x [<- | []] I. now apply in_hull_of, in_map.
  - repeat constructor.
Qed.

Lemma in_reach axis all c x : In c all -> lies_in x (cluster_hull c) -> x axis ∈ reach axis all.
Proof. intros I L. induction all; [easy |]. destruct I as [-> | I]; apply in_hull; auto using in_side. Qed.

Lemma pairs_app (R : cluster -> cluster -> Prop) l m :
  ForallOrdPairs R l -> ForallOrdPairs R m -> (forall a b, In a l -> In b m -> R a b) -> ForallOrdPairs R (l ++ m).
Proof.
  induction 1 as [| a l First _ IH]; intros M Across; [easy |]. simpl in *. constructor; [| auto].
  apply Forall_app. split; [easy | apply Forall_forall; auto].
Qed.

Lemma divide_divides depth : forall items, divides items (divide depth items).
Proof.
  induction depth as [| depth IH]; intros items; [apply together_divides |].
  pose proof (together_divides items). destruct items as [| first [| second others]] eqn:Items; try easy.
  cbn [divide]. rewrite <- Items in *. destruct find_gap as [[axis beyond] |]; [| easy].
  set (is_before a := all_lt (side (cuboid_of a) axis) beyond).
  destruct (IH (filter is_before items)) as [Each1 Items1 Hull1 Apart1].
  destruct (IH (filter (fun a => negb (is_before a)) items)) as [Each2 Items2 Hull2 Apart2].
  destruct (all_lt (reach _ _) _) eqn:Gap; [| easy]. split.
  - intros a I.
    destruct (is_before a) eqn:Side; [destruct (Each1 a) as (c & ? & ?) | destruct (Each2 a) as (c & ? & ?)];
      try (apply filter_In; now rewrite Side); exists c; auto with datatypes.
  - intros c a [C | C]%in_app_or M; [apply (Items1 _ _ C) in M | apply (Items2 _ _ C) in M]; now apply filter_In in M.
  - intros c a x [C | C]%in_app_or; eauto.
  - apply pairs_app; try easy. intros a b Before After x InA InB.
    apply (Rlt_irrefl (x axis)), (all_lt_lt _ _ _ _ Gap); eauto using in_reach.
Qed.

Theorem clusters_divide items : divides items (clusters items).
Proof. apply divide_divides. Qed.

End Clusters.

(** One region for each cluster of regions. *)
Definition merged (regions : list cuboid) : list cuboid := map cluster_hull (clusters (fun c => c) regions).

Lemma in_merged regions c x :
  In c regions -> lies_in x c -> exists region, In region (merged regions) /\ lies_in x region.
Proof.
  intros I L. destruct (clusters_divide (fun c => c) regions) as [Each _ Hull _].
  destruct (Each c I) as (own & Own & Member). exists (cluster_hull own). split; [now apply in_map | eauto].
Qed.
