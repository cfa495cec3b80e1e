(** When two root steps of one case are proved to isolate the same point. *)

From Miranda Require Import Verdict Certificate Cuboid Equality Exact Points Statement Longer Isolated.
Local Open Scope nat_scope.

(** The same nodes, of graphs that are the same as far as those go. *)
Definition same_basis (r other : isolated) : bool :=
  let size := S (fold_right (fun i top => if i <? top then top else i) 0 (its_basis r)) in
  same_list Nat.eqb (its_basis r) (its_basis other) && forallb (fun i => i <? size) (its_basis r) &&
  same_list same_node (firstn size (its_graph other)) (firstn size (its_graph r)).

(** Whether the other step's point is a common zero of the basis of r. *)
Definition shares_zero (r other : isolated) (is_same_step : bool) : bool :=
  match kind r, kind other with
  | Equations, _ => is_on_equations other || is_placed_zero other
  | Shared name, Shared other_name => (name =? other_name) && same_basis r other
  | Own, Own => is_same_step && same_basis r other
  | _, _ => false
  end.

Definition covers (r other : isolated) (is_same_step : bool) : bool :=
  same_list same_exact (coordinates r) (coordinates other) ||
  shares_zero r other is_same_step && cuboid_within (existence other) (uniqueness r).

Lemma nth_error_firstn {A} size :
  forall (items : list A) i, i < size -> nth_error (firstn size items) i = nth_error items i.
Proof. induction size; intros [| a items] [| i] I; try easy. simpl. apply IHsize; lia. Qed.

Lemma same_basis_spec s r other x :
  well_formed s -> lengthens s (its_graph r) -> lengthens s (its_graph other) -> same_basis r other = true ->
  zero_of s (its_graph other) (its_basis other) x -> zero_of s (its_graph r) (its_basis r) x.
Proof.
  intros Formed R Other. unfold same_basis.
  generalize (S (fold_right (fun i top => if i <? top then top else i) 0 (its_basis r))).
  intros size [[Basis Low]%andb_prop Nodes%(same_list_eq _ same_node_eq)]%andb_prop.
  apply same_list_eq in Basis as <-; [| apply Nat.eqb_eq]. apply (zero_of_carries s size); auto using longer_orderly.
  - intros i I. now rewrite <- (nth_error_firstn size), Nodes, nth_error_firstn.
  - intros e E. apply Nat.ltb_lt, (forallb_in _ Low E).
Qed.

Lemma same_coordinates known : forall others i, same_list same_exact known others = true -> i < length known ->
  same_exact (nth i known None) (nth i others None) = true.
Proof.
  induction known as [| a known IH]; intros [| b others] [| i]; try easy; intros [First Rest]%andb_prop I; [easy |].
  simpl in *. apply IH; [easy | lia].
Qed.

Theorem covers_sound s p r other is_same_step z w :
  well_formed s -> covers r other is_same_step = true -> is_point_of s p r z -> is_point_of s p other w ->
  same_unknowns s w z.
Proof.
  intros Formed [Exact | [Shares Within]%andb_prop]%orb_prop Z W.
  { intros i I. symmetry. apply (same_exact_value _ _ _ _ (point_exact _ _ _ _ Z i) (point_exact _ _ _ _ W i)).
    apply same_coordinates; [easy |]. now rewrite (proj2 (sized _ _ _ _ Z)). }
  apply (point_unique _ _ _ _ Z); [| apply W | apply (cuboid_within_in _ _ _ Within), W].
  pose proof (point_annuls _ _ _ _ W) as Annuls. pose proof (point_is_zero _ _ _ _ W) as Zero.
  pose proof (same_basis_spec s r other w Formed (graph_lengthens _ _ _ _ Z) (graph_lengthens _ _ _ _ W)) as Carries.
  unfold shares_zero, annuls, is_on_equations in *.
  destruct (kind r), (kind other); try easy; auto; apply andb_prop in Shares as []; auto.
Qed.
