(** Rule [patch]: for each value of the free unknowns, a box holds one zero and no other solution.

    The basis and the free unknowns together are a square system. Each free unknown is to take the
    given value, and the basis 0, so the tests of Root.v apply to all those values at once. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Points Graph Exact Statement Longer Place Matrix
  Root RootProof Pinned Isolated.
Local Open Scope nat_scope.

Fixpoint is_ascending (positions : list id) : bool :=
  match positions with
  | i :: (j :: _) as later => (i <? j) && is_ascending later
  | _ => true
  end.

Definition is_plain (root : root_step) : bool :=
  match claimed_place root, root_witness root with Inside, None | Boundary, None => true | _, _ => false end.

(** The range of unknown i, if it is free. *)
Definition free_range (ranges : list (id * interval)) (i : id) : option interval :=
  option_map snd (find (fun range => fst range =? i) ranges).

Definition is_free (ranges : list (id * interval)) (i : id) : bool := if free_range ranges i then true else false.

Definition range_or (ranges : list (id * interval)) (i : id) (otherwise : interval) : interval :=
  match free_range ranges i with Some range => range | None => otherwise end.

Section Rule.
Variables (sys : system) (step : patch_step).
Let s := stated sys.

Definition shape_rule : verdict unit :=
  let unknown := map fst (free_spans step) in
  require negb (is_nil unknown) && is_ascending unknown && forallb (fun i => i <? unknowns s) unknown
    else "patch", "it has free unknowns, in order" ;;
  require length unknown + length (basis sys) =? unknowns s else "patch", "it has a node for each other unknown" ;;
  require Bool.eqb (is_nil (basis sys)) (if patch_root step then false else true)
    else "patch", "it has a root just if it has nodes" ;;
  require match patch_root step with Some root => is_plain root | None => true end else "patch", "its root is plain" ;;
  Verified tt.

Definition with_free (ranges : list (id * interval)) (c : cuboid) : cuboid :=
  map (fun i => range_or ranges i (side c i)) (seq 0 (unknowns s)).

Definition square_system (ranges : list (id * interval)) : system :=
  {| stated := stated sys; basis := basis sys ++ map fst ranges; slope_graph := slope_graph sys;
     parameter_range := parameter_range sys; first_line := first_line sys |}.

(** The boxes E and U. The rule's other conditions imply the three that stand here, which spare the
    proof some counting. For one, a node that stands twice would make the system singular. *)
Definition patch_boxes (fine : graph) (ranges : list (id * interval)) : verdict (cuboid * cuboid) :=
  require forallb (fun i => i <? unknowns s) (map fst ranges) else "patch", "it has free unknowns, in order" ;;
  match patch_root step with
  | Some root =>
      require forallb (fun e => negb (is_free ranges e)) (basis sys)
        else "jacobian", "each row is dominant by its margin" ;;
      one_point (square_system ranges) fine (fun e => range_or ranges e (integer 0)) root
  | None =>
      require is_nil (basis sys) && forallb (is_free ranges) (seq 0 (unknowns s))
        else "patch", "it has a node for each other unknown" ;;
      Verified ([], [])
  end.

Definition is_necessary (fine : graph) (room : cuboid) : verdict unit :=
  let around := variables_over sys (bits fine) room in
  require forallb (exists_in fine) (basis sys) else "patch", "its nodes exist" ;;
  do here := pinned fine (exact_values fine []) around (equations s) (necessary step) (basis sys) ;;
  require forallb (fun e => is_zero (enclosed_at here e)) (basis sys)
    else "patch", "its basis is zero at each solution" ;;
  Verified tt.

Definition is_sufficient (fine : graph) (box : cuboid) (claims_inside : bool) : verdict unit :=
  let around := variables_over sys (bits fine) box in
  do (here, is_a_zero, _) := examine sys Own (sufficient step) fine (exact_values fine []) around ;;
  require is_a_zero && (negb claims_inside || is_inside s (bits fine) here)
    else "place", "the root lies where it is placed" ;;
  Verified tt.

(** The patch and its room. *)
Definition patch_rule : verdict (patch * cuboid) :=
  do _ := shape_rule ;;
  let fine := match patch_root step with Some root => fine_graph sys root | None => slope_graph sys end in
  let rounded_range '(i, range) :=
    given u := span_interval (bits fine) range else "patch", "its ranges are in order" ;; Verified (i, u) in
  do ranges := each rounded_range (free_spans step) ;;
  do (inner, outer) := patch_boxes fine ranges ;;
  let box := with_free ranges inner in
  let room := with_free ranges outer in
  require cuboid_within box room else "root", "the existence box lies in the uniqueness box" ;;
  let claims_inside := match option_map claimed_place (patch_root step) with Some Boundary => false | _ => true end in
  do _ := is_necessary fine room ;;
  do _ := is_sufficient fine box claims_inside ;;
  Verified ({| extent := box; free := map fst ranges; inside := claims_inside;
               only_zero := false; exact_coordinates := [] |}, room).
End Rule.

Lemma is_free_spec ranges i : is_free ranges i = true <-> In i (map fst ranges).
Proof.
  unfold is_free, free_range. induction ranges as [| [j u] later IH]; cbn [find map fst In]; [easy |].
  destruct (Nat.eqb_spec j i); [simpl | rewrite IH]; tauto.
Qed.

Lemma range_of_free ranges i u v : In i (map fst ranges) -> range_or ranges i u = range_or ranges i v.
Proof. rewrite <- is_free_spec. unfold is_free, range_or. now destruct free_range. Qed.

Lemma range_of_other ranges i u : is_free ranges i = false -> range_or ranges i u = u.
Proof. unfold is_free, range_or. now destruct free_range. Qed.

Lemma lies_in_sides x c : (forall i, i < length c -> x i ∈ side c i) -> lies_in x c.
Proof. intros Sides i u N. rewrite <- (nth_error_nth _ _ whole N). eapply Sides, nth_error_below, N. Qed.

Section Soundness.
Variables (sys : system) (step : patch_step) (p : point).
Notation s := (stated sys).
Notation n := (unknowns s).
Notation all_nodes := (listed (slope_graph sys)).
Hypothesis Formed : well_formed s.
Hypothesis Lengthens : lengthens s all_nodes.
Hypothesis Choice : choice s p.
Hypothesis Parameters : forall i, is_parameter s i -> p i ∈ parameter_range sys i.

Lemma with_free_length ranges c : length (with_free sys ranges c) = n.
Proof. unfold with_free. now rewrite map_length, seq_length. Qed.

Lemma with_free_side ranges c i default :
  i < n -> nth i (with_free sys ranges c) default = range_or ranges i (side c i).
Proof.
  intros I. apply nth_error_nth. unfold with_free.
  now rewrite nth_error_map, (nth_error_nth' _ 0), seq_nth by now rewrite ?seq_length.
Qed.

Lemma in_with_free ranges c x :
  lies_in x (with_free sys ranges c) <-> forall i, i < n -> x i ∈ range_or ranges i (side c i).
Proof.
  split; [intros Lies i I; rewrite <- (with_free_side _ _ _ whole I); now apply in_side |].
  intros Sides. apply lies_in_sides. rewrite with_free_length. intros i I. unfold side. rewrite with_free_side; auto.
Qed.

Lemma free_are_unknowns fine ranges boxes i :
  patch_boxes sys step fine ranges = Verified boxes -> In i (map fst ranges) -> i < n.
Proof. intros H I. unfold patch_boxes in H. passed H as Low. apply Nat.ltb_lt, (forallb_in _ Low I). Qed.

(** A point of the whole graph in the slice of c, at which the basis is 0. *)
Definition on_patch (ranges : list (id * interval)) (c : cuboid) (x : point) : Prop :=
  consistent all_nodes x /\ slice s p (map fst ranges) (with_free sys ranges c) x /\
  common_zero all_nodes (basis sys) x.

Section Boxes.
Variables (fine : graph) (ranges : list (id * interval)).
Hypothesis Fine : listed fine = all_nodes.
Hypothesis Low : forall i, In i (map fst ranges) -> i < n.
Hypothesis Given : forall i u, In i (map fst ranges) -> p i ∈ range_or ranges i u.

Definition has_one_point (inner outer : cuboid) : Prop :=
  exists z, on_patch ranges inner z /\ forall x, on_patch ranges outer x -> same_unknowns s x z.

Lemma root_has_one_point root inner outer :
  (forall e, In e (basis sys) -> is_free ranges e = false) ->
  one_point (square_system sys ranges) fine (fun e => range_or ranges e (integer 0)) root = Verified (inner, outer) ->
  has_one_point inner outer.
Proof.
  intros Apart H. set (level e := if is_free ranges e then p e else 0%R).
  assert (Level : forall e, level e ∈ range_or ranges e (integer 0)).
  { intros e. unfold level. destruct is_free eqn:Free; [now apply Given, is_free_spec |].
    rewrite range_of_other by easy. apply in_integer. }
  destruct (one_point_sound (square_system sys ranges) p Formed Lengthens Parameters _ _ Level _ _ _ _ Fine H)
    as (z & (Z & Same & Lies) & Wider & AtLevel & [_ Sized] & Total & Unique).
  unfold is_at_level, point_of, level in *. cbn [square_system stated basis slope_graph] in *.
  assert (Free : forall i, In i (map fst ranges) -> z i = p i).
  { intros i I. destruct (AtLevel i) as [_ ->]; [auto with datatypes |]. now apply is_free_spec in I as ->. }
  exists z. split; [split; [easy | split; [split; [| easy] |]] |].
  - apply in_with_free. intros i _. destruct (is_free ranges i) eqn:I.
    + apply is_free_spec in I. rewrite Free; auto.
    + rewrite range_of_other by easy. now apply in_side.
  - intros e E. specialize (AtLevel e (in_or_app _ _ _ (or_introl E))). now rewrite Apart in AtLevel.
  - intros x (X & (InRoom & SameX & FreeX) & Zero). assert (InU : lies_in x outer).
    { apply lies_in_sides. rewrite Sized. intros i I. destruct (is_free ranges i) eqn:Is.
      - apply is_free_spec in Is. rewrite FreeX, <- Free by easy. now apply in_side.
      - rewrite <- (range_of_other ranges i (side outer i) Is). now apply in_with_free. }
    apply Unique; [easy |]. intros e E. split; [now apply Total |]. apply in_app_or in E as [E | E].
    + rewrite Apart by easy. now apply Zero.
    + rewrite FreeX by easy. now apply is_free_spec in E as ->.
Qed.

Lemma region_has_one_point : basis sys = [] -> (forall i, i < n -> In i (map fst ranges)) -> has_one_point [] [].
Proof.
  intros NoBasis Free.
  destruct (point_at_in sys p Formed Lengthens (with_free sys ranges []) p) as (Z & Same & Lies).
  { apply with_free_length. }
  { apply in_with_free. auto. }
  pose proof (point_at_unknown sys p Formed Lengthens p) as Unknown. exists (point_at sys p p). split.
  - split; [easy |]. split; [repeat split; auto | now rewrite NoBasis].
  - intros x (_ & (_ & _ & FreeX) & _) i I. rewrite FreeX, Unknown; auto.
Qed.

Lemma patch_boxes_sound inner outer :
  patch_boxes sys step fine ranges = Verified (inner, outer) -> has_one_point inner outer.
Proof.
  intros H. unfold patch_boxes in H. skip H. passed H as [root |] Root; passed H as Test.
  - apply (root_has_one_point root); [| easy]. intros e E. apply negb_true_iff, (forallb_in _ Test E).
  - injection H as <- <-. apply andb_prop in Test as [NoBasis Free].
    apply region_has_one_point; [now destruct (basis sys) |].
    intros i I. apply is_free_spec, (forallb_in _ Free), in_seq. lia.
Qed.

(** A solution in the room extends to the whole graph, where the basis is 0. *)
Lemma necessary_sound outer x :
  is_necessary sys step fine (with_free sys ranges outer) = Verified tt ->
  solution s x -> slice s p (map fst ranges) (with_free sys ranges outer) x ->
  exists y, on_patch ranges outer y /\ same_unknowns s x y.
Proof.
  intros H Solution (Lies & Same & Free). unfold is_necessary in H. passed H as Exist. passed H as [here | |] Pinned.
  passed H as Zero. pose proof (longer_orderly s all_nodes Formed Lengthens) as Orderly.
  pose proof (complete_variables _ _ x Orderly) as Alike. pose proof (complete_consistent _ x (proj1 Orderly)) as Y.
  set (y := complete 0 all_nodes x) in *. pose proof (unknowns_first _ Formed).
  assert (Equal : same_unknowns s x y) by (intros i I; apply Alike; lia).
  assert (Solves : solution s y) by (apply (alike_solution s x); eauto using longer_consistent).
  assert (Defined : forall i, i < length all_nodes -> defined all_nodes y i)
    by (apply fits_defined; [apply Orderly | now apply (longer_fits s)]).
  assert (Point : point_of sys p (with_free sys ranges outer) y).
  { split; [easy |]. split; [now apply (alike_parameters s x) |]. revert Lies. apply lies_in_same.
    now rewrite with_free_length. }
  apply (pinned_surveys _ _ _ y) in Pinned; rewrite ?Fine in *; try easy.
  - exists y. split; [| easy]. split; [easy |]. split.
    + split; [apply Point |]. split; [apply Point |]. intros i I. rewrite <- Equal; auto.
    + intros e E. assert (defined all_nodes y e).
      { apply Defined. rewrite <- Fine, <- size_spec. apply Nat.ltb_lt, (forallb_in _ Exist E). }
      split; [easy |]. apply (is_zero_eq _ _ (forallb_in _ Zero E)). now apply Pinned.
  - apply exact_values_exact; [now rewrite Fine | apply starts_with_nothing].
  - now apply (in_variables_over sys p Parameters).
  - intros e E. split; [| now apply Solves]. apply Defined.
    pose proof (equations_exist _ Formed e E). pose proof (longer_length _ _ Lengthens). lia.
Qed.

Lemma sufficient_sound inner claims_inside z :
  is_sufficient sys step fine (with_free sys ranges inner) claims_inside = Verified tt -> on_patch ranges inner z ->
  zero s z /\ (claims_inside = true -> solution s z).
Proof.
  intros H (Z & (Lies & Same & _) & Zero). unfold is_sufficient in H.
  passed H as [[[here is_a_zero] is_none] | |] Examined. passed H as Placed. apply andb_prop in Placed as [-> Placed].
  apply examine_sound with (z := z) in Examined as (Surveys & IsZero & _); try easy.
  - split; [auto |]. intros ->.
    now apply (inside_is_solution s (bits fine) here z Surveys Formed p Placed (IsZero eq_refl)).
  - apply exact_values_exact; [now rewrite Fine | apply starts_with_nothing].
  - now apply (in_variables_over sys p Parameters).
Qed.
End Boxes.

(** The patch is what it claims to be for p; and if p is a solution in the room, it lies in the patch. *)
Theorem patch_sound box room : patch_rule sys step = Verified (box, room) ->
  isolates s p box /\ (solution s p -> lies_in p room -> lies_in p (extent box)).
Proof.
  intros H. unfold patch_rule in H. skip H. set (fine := match patch_root step with Some _ => _ | None => _ end) in H.
  assert (Fine : listed fine = all_nodes) by (unfold fine; destruct (patch_root step); auto using fine_graph_listed).
  clearbody fine. passed H as [ranges | |] Ranges. passed H as [[inner outer] | |] Boxes. passed H as Nested.
  set (claims_inside := match option_map claimed_place _ with Some _ => _ | None => _ end) in H.
  passed H as [[] | |] Necessary. passed H as [[] | |] Sufficient. injection H as <- <-.
  pose proof (fun i => free_are_unknowns _ _ _ i Boxes) as Low.
  assert (One : (forall i u, In i (map fst ranges) -> p i ∈ range_or ranges i u) ->
    exists z, on_patch ranges inner z /\
      none_but s (solution s) (slice s p (map fst ranges) (with_free sys ranges outer)) z).
  { intros Given. destruct (patch_boxes_sound fine ranges Fine Low Given _ _ Boxes) as (z & Z & Unique).
    exists z. split; [easy |]. intros x Solution Slice i I.
    destruct (necessary_sound fine ranges Fine Low _ x Necessary Solution Slice) as (y & Y & ->); [| easy].
    now apply Unique. }
  unfold isolates. cbn [extent free inside only_zero exact_coordinates]. split.
  - intros Given. destruct One as (z & Z & Alone).
    { intros i u I. rewrite (range_of_free _ _ _ (side inner i) I), <- (with_free_side _ _ _ Empty); auto. }
    destruct (sufficient_sound fine ranges Fine _ _ z Sufficient Z) as [Zero Inside].
    exists z. split; [easy |]. split; [apply Z |]. split; [| split; [easy | split; [easy | now intros [|]]]].
    intros x Solution [Lies Same]. apply Alone; [easy |]. split; [now apply (cuboid_within_in _ _ _ Nested) | easy].
  - intros Solution InRoom. destruct One as (z & (_ & [Lies _] & _) & Alone).
    { intros i u I. rewrite (range_of_free _ _ _ (side outer i) I). apply in_with_free; auto. }
    revert Lies. apply lies_in_same. rewrite with_free_length. intros i I. symmetry. now apply Alone.
Qed.

End Soundness.
