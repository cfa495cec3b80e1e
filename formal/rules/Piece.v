(** Rule [piece]: sets up the box for one tree, which then accounts for the piece's region. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Points Operation Graph Box Statement Longer Cases
  Linear Nonzero Lemmas Branch Findings Tree.
Local Open Scope nat_scope.

Definition goal_limits (s : statement) : list (id * interval) :=
  map (fun e => (e, integer 0)) (equations s) ++ map (fun '(i, _) => (i, non_negatives)) (inequalities s).

Definition rounded_limits (precision : Z) (r : region) : list (id * interval) :=
  map (fun '(i, u) => (i, round precision u)) (limits_of r).

(** The piece treats a region of the branch b. *)
Definition piece_rule (s : statement) (cases : list case) (branches : list branch) (b : branch) (p : piece)
    (f : findings) : verdict findings :=
  given c := nth_error cases (branch_case b) else "piece", "its case exists" ;;
  let added := branch_nodes b ++ own_nodes p in
  require are_harmless (length (nodes s)) added else "piece", "its nodes are defined wherever earlier ones are" ;;
  let precision := bits_for (piece_precision p) in
  let stated := prepare precision (nodes s) in
  let end_value := end_values s stated in
  let g := {| graph_of := if is_nil added then stated else prepare precision (nodes s ++ added);
              range_of := variable_ranges s end_value |} in
  let parameter := tabulate (length (variables s)) (fun i => meet (range_of g i) (limit_on c i)) in
  let here := {| problem := s; its_branch := b; its_case := c; declared := branches; plain := stated; work := g;
                 parameters := parameter; anchored_nodes := anchored p; relaxed_nodes := relaxed p |} in
  do _ := lemma_rule g (has (set_of (equations s))) (lemmas p) ;;
  require forallb (fun i => if operation_of (node_at g i) then true else false) (relaxed p)
    else "piece", "relaxed nodes are operations" ;;
  require forallb (exists_in g) (anchored p) else "piece", "anchored nodes exist" ;;
  require negb (existsb (fun e => is_empty (end_value e)) (flat_map ends (variables s)))
    else "statement", "the ends of ranges are defined" ;;
  require negb (existsb (fun i => is_empty (parameter i)) (seq (unknowns s) (length (variables s) - unknowns s)))
    else "piece", "its case has parameters" ;;
  let region := rounded_limits precision (branch_bounds b ++ piece_region p) in
  require negb (existsb (fun limit => is_empty (snd limit)) region) else "piece", "its ranges are in order" ;;
  let count := shared_count here in
  require are_below (length (nodes s)) (c ++ goal_limits s) && are_below count region &&
          forallb (fun i => i <? count) (branch_nonzero b)
    else "piece", "its nodes exist" ;;
  let limits := map (fun l => (lemma_node l, integer 0)) (lemmas p) ++ (c ++ goal_limits s) ++ region in
  let nonzero := filter (exists_in stated) (stated_nonzero s) ++ branch_nonzero b in
  walk here (steps p) (fold_left take_nonzero nonzero (narrow_all g unbounded limits)) nothing_derived f.

Lemma solution_meets_goal s x : solution s x -> meets_limits (goal_limits s) x.
Proof.
  intros ([_ Zero] & _ & _ & Inequalities) i u [I | I]%in_app_or; apply in_map_iff in I.
  - destruct I as (e & [= <- <-] & [_ ->]%Zero). apply in_integer.
  - destruct I as ([j strict] & [= <- <-] & Holds%Inequalities). apply in_non_negatives. destruct strict; lra.
Qed.

(** A point of the first nodes of a graph extends to all of them. *)
Lemma point_extends s first more x : well_formed s -> lengthens s (first ++ more) -> consistent first x ->
  exists y, consistent (first ++ more) y /\ agree (length first) y x.
Proof.
  intros Formed Orderly%longer_orderly X; [| easy]. exists (complete 0 (first ++ more) x).
  pose proof (complete_consistent _ x (proj1 Orderly)) as Y. split; [easy |]. intros i I.
  apply (determined _ _ _ _ _ _ Orderly (same_below_sym _ _ _ (same_below_app first more)) Y X); [| easy |].
  - intros j J. symmetry. now apply (complete_variables _ _ _ Orderly).
  - rewrite app_length; lia.
Qed.

Theorem piece_sound s cases branches b p f f' : well_formed s -> piece_rule s cases branches b p f = Verified f' ->
  grows s cases f f' /\
  forall c x, nth_error cases (branch_case b) = Some c -> belongs s c x -> in_part s b (piece_region p) x ->
    accounted s f' (branch_case b) x.
Proof.
  intros Formed H. unfold piece_rule in H. passed H as [c |] Case. passed H as Harmless.
  set (stated := prepare _ (nodes s)) in H. set (g := {| graph_of := _ |}) in H. set (here := {| work := g |}) in H.
  passed H as [[] | |] Lemmas. do 5 skip H. passed H as Low.
  apply andb_prop in Low as [[Stated Region]%andb_prop Nonzero].
  assert (Listed : listed g = nodes s ++ branch_nodes b ++ own_nodes p)
    by (unfold g; destruct (branch_nodes b ++ _); [symmetry; apply app_nil_r | easy]).
  assert (Lengthens : lengthens s (listed g)) by (eexists; eauto).
  assert (Speaks : speaks_for_case here cases).
  { split; try easy. cbn [here its_branch problem parameters]. rewrite Case.
    intros ? q i [= <-] [Consistent Chosen] Meets I. rewrite tabulate_spec.
    apply in_meet; [apply in_variable_ranges; auto | now apply in_limit_on]. }
  split; [exact (walk_grows here cases Speaks _ _ _ _ _ H) |].
  intros ? x [= <-] (Solution & InCase & Beyond) (w & W & AgreeW & [Bounds NonzeroW] & InRegion).
  rewrite app_assoc in Listed.
  destruct (point_extends s _ (own_nodes p) w Formed ltac:(now rewrite <- Listed) W) as (y & Y & Shared).
  pose proof (consistent_prefix _ _ _ Y) as OfBranch. rewrite <- Listed in Y. rewrite app_length in Shared.
  assert (Agree : agree (length (nodes s)) y x) by (intros i I; rewrite Shared by lia; auto).
  assert (InBoth : meets_limits (limits_of (branch_bounds b ++ piece_region p)) y).
  { intros i u I. rewrite Shared.
    - unfold limits_of in I. rewrite map_app in I. apply in_app_or in I as [|]; auto.
    - apply Nat.ltb_lt, (forallb_in (i, round (bits_for (piece_precision p)) u) Region), in_map_iff.
      now exists (i, u). }
  assert (NonzeroY : forall i, In i (branch_nonzero b) -> y i <> 0%R)
    by (intros i I; rewrite Shared by apply Nat.ltb_lt, (forallb_in _ Nonzero I); auto).
  assert (SolutionY : solution s y).
  { apply (alike_solution s x); eauto using consistent_prefix. intros i I. symmetry. now apply Agree, variable_exists. }
  refine (walk_accounts here cases Speaks x y Solution Beyond Agree _ OfBranch _ _ _ _ _ _ H _
            (nothing_derived_holds y)).
  - split; [now apply (longer_fits s) |]. intros i. apply in_variable_ranges; [easy | apply SolutionY ..].
  - split; [| easy]. intros i u I. apply InBoth. unfold limits_of. rewrite map_app. auto with datatypes.
  - apply (fold_keeps (fun box => in_box box y)).
    { intros box i [[I _]%filter_In | I]%in_app_or B; apply in_take_nonzero; eauto using stated_nonzero_spec. }
    apply in_narrow_all; [easy |]. intros i u [I | [I | I]%in_app_or]%in_app_or.
    + apply in_map_iff in I as (l & [= <- <-] & L). rewrite (lemma_rule_sound _ _ _ y l Lemmas); auto using in_integer.
      intros e E%set_of_in. now apply SolutionY.
    + rewrite Agree by apply Nat.ltb_lt, (forallb_in _ Stated I).
      apply in_app_or in I as [|]; [auto | now apply (solution_meets_goal s)].
    + apply in_map_iff in I as ([j v] & [= <- <-] & I). auto using in_round.
Qed.
