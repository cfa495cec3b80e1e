(** Rule [piece]: sets up the box for one tree, which then accounts for the piece's region. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Points Operation Graph Box Statement Cases
  Matrix Linear Nonzero Lemmas Findings Tree.
Local Open Scope nat_scope.

Definition goal_limits (s : statement) : list (id * interval) :=
  map (fun e => (e, integer 0)) (equations s) ++ map (fun '(i, _) => (i, non_negatives)) (inequalities s).

Definition piece_rule (s : statement) (cases : list case) (p : piece) (f : findings) : verdict findings :=
  given c := nth_error cases (piece_case p) else "piece", "its case exists" ;;
  require forallb is_polynomial (own_nodes p) && is_ordered (length (nodes s)) (own_nodes p)
    else "piece", "its nodes are polynomial in earlier ones" ;;
  let precision := bits_for (piece_precision p) in
  let plain := prepare precision (nodes s) in
  let end_value := end_values s plain in
  let g := {| graph_of := if is_nil (own_nodes p) then plain else prepare precision (nodes s ++ own_nodes p);
              range_of := variable_ranges s end_value |} in
  let parameter := tabulate (length (variables s)) (fun i => meet (range_of g i) (limit_on c i)) in
  let here := {|
    equations_of := {| stated := s; slope_graph := plain; parameter_range := parameter; first_line := size g |};
    work := g;
    known_nonzero := has (set_of (filter (exists_in plain) (stated_nonzero s)));
    case_number := piece_case p;
    anchored_nodes := anchored p;
    relaxed_nodes := relaxed p |} in
  do _ := lemma_rule g (has (set_of (equations s))) (lemmas p) ;;
  require forallb (fun i => if operation_of (node_at g i) then true else false) (relaxed p)
    else "piece", "relaxed nodes are operations" ;;
  require forallb (exists_in g) (anchored p) else "piece", "anchored nodes exist" ;;
  require negb (existsb (fun e => is_empty (end_value e)) (flat_map ends (variables s)))
    else "statement", "the ends of ranges are defined" ;;
  require negb (existsb (fun i => is_empty (parameter i)) (seq (unknowns s) (length (variables s) - unknowns s)))
    else "piece", "its case has parameters" ;;
  let region := map (fun '(i, u) => (i, round precision u)) (limits_of (piece_region p)) in
  require negb (existsb (fun limit => is_empty (snd limit)) region) else "piece", "its ranges are in order" ;;
  let limits := c ++ goal_limits s ++ region in
  require are_shared here limits else "piece", "its nodes exist" ;;
  let with_lemmas := narrow_all g unbounded (map (fun l => (lemma_node l, integer 0)) (lemmas p)) in
  walk here (steps p) (narrow_all g with_lemmas limits) nothing_derived f.

Lemma solution_meets_goal s x : solution s x -> meets_limits (goal_limits s) x.
Proof.
  intros ([_ Zero] & _ & _ & Inequalities) i u [I | I]%in_app_or; apply in_map_iff in I.
  - destruct I as (e & [= <- <-] & [_ ->]%Zero). apply in_integer.
  - destruct I as ([j strict] & [= <- <-] & Holds%Inequalities). apply in_non_negatives. destruct strict; lra.
Qed.

Theorem piece_sound s cases p f f' : well_formed s -> piece_rule s cases p f = Verified f' ->
  grows s cases f f' /\
  forall c x, nth_error cases (piece_case p) = Some c -> solution s x -> meets_limits c x ->
    meets_limits (limits_of (piece_region p)) x -> accounted f' (piece_case p) x.
Proof.
  intros Formed H. unfold piece_rule in H. passed H as [c |] Case. passed H as Own.
  apply andb_prop in Own as [Polynomial Ordered%is_ordered_spec].
  set (plain := prepare _ (nodes s)) in H. set (g := {| graph_of := _ |}) in H. set (here := {| work := g |}) in H.
  passed H as [[] | |] Lemmas. do 5 skip H. passed H as Shared.
  assert (Speaks : speaks_for_case here cases).
  { split; [easy |]. split; [easy |]. cbn [here case_number equations_of stated parameter_range]. rewrite Case.
    intros ? q i [= <-] [Consistent Chosen] Meets I. rewrite tabulate_spec.
    apply in_meet; [apply in_variable_ranges; auto | now apply in_limit_on]. }
  split; [exact (walk_grows here cases _ Speaks _ _ _ _ H) |]. intros ? x [= <-] Solution InCase InRegion.
  set (y := complete (length (nodes s)) (own_nodes p) x).
  assert (Agree : agree (length (nodes s)) y x) by apply complete_agrees.
  assert (Fits : fits (listed g) y).
  { replace (listed g) with (nodes s ++ own_nodes p) by (unfold g; destruct (own_nodes p); [apply app_nil_r | easy]).
    apply fits_longer; auto using solution_fits. apply Formed. }
  refine (walk_accounts here cases x y Agree _ _ _ Speaks _ _ _ _ H _ (nothing_derived_holds y)).
  - split; [easy |]. intros i. destruct (Nat.lt_ge_cases i (length (variables s))); [| now apply variable_ranges_beyond].
    rewrite Agree by now apply variable_exists. apply in_variable_ranges; [easy | apply Solution ..].
  - intros i [I Low%Nat.ltb_lt]%set_of_in%filter_In. rewrite Agree by easy. eauto using stated_nonzero_spec.
  - apply in_narrow_all; [apply in_narrow_all; [easy |] | apply (shared_limits here x y Agree _ Shared)].
    + intros i u (l & [= <- <-] & L)%in_map_iff. rewrite (lemma_rule_sound _ _ _ y l Lemmas); auto using in_integer.
      intros e E%set_of_in. destruct Solution as [[_ Zero] _]. destruct (Zero e E) as [Low%defined_below <-]. auto.
    + intros i u [I | [I | I]%in_app_or]%in_app_or; [auto | now apply (solution_meets_goal s) |].
      apply in_map_iff in I as ([j v] & [= <- <-] & I). auto using in_round.
Qed.
