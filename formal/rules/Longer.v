(** Graphs that add nodes to a statement's, and how facts pass between their points.

    Two points are the same point of the problem if they agree on the variables. *)

From Miranda Require Import Verdict Points Statement.
Local Open Scope nat_scope.

Definition alike (s : statement) : point -> point -> Prop := agree (length (variables s)).

(** Nodes that are defined at every solution, to follow so many others. *)
Definition are_harmless (start : nat) (more : list node) : bool :=
  forallb is_everywhere_defined more && is_ordered start more.

Definition lengthens (s : statement) (graph : list node) : Prop :=
  exists more, graph = nodes s ++ more /\ are_harmless (length (nodes s)) more = true.

Definition common_zero (graph : list node) (basis : list id) (x : point) : Prop :=
  forall e, In e basis -> defined graph x e /\ x e = 0%R.

(** The basis is 0 at the point of the graph that is like x. *)
Definition zero_of (s : statement) (graph : list node) (basis : list id) (x : point) : Prop :=
  exists y, consistent graph y /\ alike s x y /\ common_zero graph basis y.

Lemma alike_sym s x y : alike s x y -> alike s y x.
Proof. intros Same i I. symmetry; auto. Qed.

Lemma alike_trans s x y z : alike s x y -> alike s y z -> alike s x z.
Proof. intros First Second i I. rewrite First; auto. Qed.

Lemma alike_by_parts s x y p : same_unknowns s x y -> same_parameters s x p -> same_parameters s y p -> alike s x y.
Proof. intros Same X Y i I. destruct (Nat.lt_ge_cases i (unknowns s)); [auto | now rewrite X, Y]. Qed.

Lemma alike_parameters s x y p : alike s x y -> same_parameters s x p -> same_parameters s y p.
Proof. intros Same X i I. rewrite <- Same; [auto | apply I]. Qed.

Lemma lengthens_not s : lengthens s (nodes s).
Proof. exists []. now rewrite app_nil_r. Qed.

Lemma common_zero_carries s size graph other basis x y :
  orderly (length (variables s)) graph -> same_below size graph other -> (forall e, In e basis -> e < size) ->
  consistent graph x -> consistent other y -> alike s x y -> common_zero graph basis x -> common_zero other basis y.
Proof.
  intros Orderly Same Low X Y Alike Zero e E. destruct (Zero e E) as [Defined <-].
  destruct (determined _ _ _ _ _ _ Orderly Same X Y Alike e); eauto using defined_below.
Qed.

Lemma zero_of_carries s size graph other basis x :
  orderly (length (variables s)) graph -> orderly (length (variables s)) other ->
  same_below size graph other -> (forall e, In e basis -> e < size) -> zero_of s graph basis x ->
  zero_of s other basis x.
Proof.
  intros Orderly Other Same Low (y & Y & Alike & Zero). pose proof (complete_variables _ _ y Other) as Kept.
  pose proof (complete_consistent other y (proj1 Other)). exists (complete 0 other y).
  split; [easy |]. split; [eapply alike_trans; eauto | eapply (common_zero_carries s size graph); eauto].
Qed.

Section Longer.
Variables (s : statement) (graph : list node).
Hypothesis Formed : well_formed s.
Hypothesis Lengthens : lengthens s graph.

Lemma added_node i n : nth_error graph i = Some n ->
  nth_error (nodes s) i = Some n \/ is_everywhere_defined n = true /\ forall u, In u (operands n) -> u < i.
Proof.
  destruct Lengthens as (more & -> & [Total Ordered%is_ordered_spec]%andb_prop). intros N.
  destruct (Nat.lt_ge_cases i (length (nodes s))); [left; now rewrite nth_error_app1 in N | right].
  rewrite nth_error_app2 in N by easy. split; [eauto using forallb_in, nth_error_In |].
  intros u U%(Ordered _ _ _ N). lia.
Qed.

Lemma longer_same_below : same_below (length (nodes s)) (nodes s) graph.
Proof. destruct Lengthens as (more & -> & _). apply same_below_app. Qed.

Lemma longer_length : length (nodes s) <= length graph.
Proof. destruct Lengthens as (more & -> & _). rewrite app_length; lia. Qed.

Lemma longer_consistent x : consistent graph x -> consistent (nodes s) x.
Proof. destruct Lengthens as (more & -> & _). apply consistent_prefix. Qed.

Lemma longer_orderly : orderly (length (variables s)) graph.
Proof.
  destruct (in_order _ Formed) as [Ordered Placed]. split; [| split].
  - intros i n u [Old | [_ New]]%added_node; [now apply Ordered | apply New].
  - intros [Old | [New _]]%added_node; [now apply Placed | easy].
  - intros I. rewrite <- longer_same_below by now apply variable_exists. now apply Placed.
Qed.

Lemma longer_defined x i : consistent graph x -> i < length (nodes s) -> defined (nodes s) x i <-> defined graph x i.
Proof.
  intros X I. pose proof longer_length. pose proof (longer_consistent x X). split.
  - now apply (determined _ _ _ _ x x (in_order _ Formed) longer_same_below).
  - apply (determined _ _ _ _ x x longer_orderly (same_below_sym _ _ _ longer_same_below)); easy || lia.
Qed.

Lemma longer_zero x : consistent graph x -> common_zero graph (equations s) x -> zero s x.
Proof.
  intros X Zero. split; [now apply longer_consistent |]. intros e E.
  rewrite longer_defined by (easy || now apply equations_exist). now apply Zero.
Qed.

Lemma longer_fits x : consistent graph x -> solution s x -> fits graph x.
Proof.
  intros X Solution i n N. split; [auto |]. destruct (added_node i n N) as [Old | [New _]].
  - now apply (solution_fits s x Solution i).
  - now apply everywhere_in_domain.
Qed.
End Longer.

Lemma alike_nodes s x y : well_formed s -> consistent (nodes s) x -> consistent (nodes s) y -> alike s x y ->
  forall i, i < length (nodes s) -> x i = y i /\ (defined (nodes s) x i -> defined (nodes s) y i).
Proof. intros Formed X Y Alike i I. now apply (determined _ (length (nodes s)) _ _ x y (in_order _ Formed)). Qed.

Theorem alike_solution s x y : well_formed s -> consistent (nodes s) y -> alike s x y -> solution s x -> solution s y.
Proof.
  intros Formed Y Alike ([X Zero] & Ranges & Defined & Inequalities).
  assert (Same : forall i, i < length (nodes s) -> y i = x i /\ defined (nodes s) y i)
    by (intros i I; destruct (alike_nodes s x y Formed X Y Alike i I); auto).
  split; [split; [easy |] | split; [| split; [apply Same |]]].
  - intros e E. destruct (Same e (equations_exist _ Formed e E)) as [-> ?]. split; [easy | now apply Zero].
  - intros i v V. rewrite <- (Alike i) by eauto using nth_error_below. destruct (Ranges i v V) as [Lower Upper].
    split; [intros e [E ?]%Lower | intros e [E ?]%Upper]; now destruct (Same e (defined_below _ _ _ E)) as [-> ?].
  - intros i strict I. destruct (Same i (inequalities_exist _ Formed _ _ I)) as [-> _]. now apply Inequalities.
Qed.
