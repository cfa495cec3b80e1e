(** Rules [root] and [isolate] as a whole, and what such a step has shown of its point. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Points Graph Exact Statement Longer Place Matrix
  Root RootProof Pinned.
Local Open Scope nat_scope.

(** The basis is the equations; or nodes that all pieces of one case or branch have; or neither. *)
Inductive basis_kind := Equations | Shared (name : nat) | Own.

Record isolated := {
  kind : basis_kind;
  its_basis : list id;
  its_graph : list node;
  existence : cuboid;
  uniqueness : cuboid;
  coordinates : list (option exact);
  placed : place;
  (** Whether it is proved to be no solution, even if the step does not say so. *)
  refuted : bool
}.

Definition is_placed_zero (r : isolated) : bool := match placed r with Inside | Boundary => true | _ => false end.

Definition is_on_equations (r : isolated) : bool := match kind r with Equations => true | _ => false end.

Section Step.
Variables (sys : system) (its_kind : basis_kind) (identities : list identity) (step : root_step).
Let s := stated sys.

Definition known_coordinates (fine : graph) : list (option exact) :=
  match root_witness step, its_kind with
  | Some at_, _ => rational_point at_
  | None, Equations => solved_coordinates fine [] (unknowns s)
  | None, _ => solved_coordinates fine (basis sys) (unknowns s)
  end.

(** A survey of the point; whether it is proved a zero of the equations; whether it is proved none. *)
Definition examine (fine : graph) (exact : id -> option exact) (around : id -> interval) :
    verdict (site * bool * bool) :=
  let tops := seq 0 (length (nodes s)) in
  match its_kind with
  | Equations => Verified (survey fine exact around [] tops, true, false)
  | _ =>
      do here := pinned fine exact around (basis sys) identities tops ;;
      let values := map (enclosed_at here) (equations s) in
      Verified (here, are_defined here (equations s) && forallb is_zero values, existsb misses_zero values)
  end.

Definition isolate : verdict isolated :=
  let fine := fine_graph sys step in
  do (inner, outer) := one_zero sys fine step ;;
  let known := known_coordinates fine in
  do (here, is_a_zero, is_none) :=
    examine fine (exact_values fine known) (surroundings sys fine inner outer (root_witness step)) ;;
  let outside := is_none || is_outside s (bits fine) here in
  require match claimed_place step with
          | Inside => is_a_zero && is_inside s (bits fine) here
          | Outside => outside
          | Boundary => is_a_zero
          | Unproved => true
          end
    else "place", "the root lies where it is placed" ;;
  Verified {| kind := its_kind; its_basis := basis sys; its_graph := listed (slope_graph sys);
              existence := inner; uniqueness := outer; coordinates := known;
              placed := claimed_place step; refuted := outside |}.
End Step.

(** The basis of r is 0 at x. *)
Definition annuls (s : statement) (r : isolated) (x : point) : Prop :=
  if is_on_equations r then zero s x else zero_of s (its_graph r) (its_basis r) x.

(** For the parameters p, z is the common zero of the basis in E, and the only one in U. *)
Record is_point_of (s : statement) (p : point) (r : isolated) (z : point) : Prop := {
  graph_lengthens : lengthens s (its_graph r);
  sized : length (existence r) = unknowns s /\ length (coordinates r) = unknowns s;
  point_consistent : consistent (nodes s) z;
  point_annuls : annuls s r z;
  point_parameters : same_parameters s z p;
  point_lies : lies_in z (existence r);
  point_exact : starts_with (coordinates r) z;
  point_unique : forall x, annuls s r x -> same_parameters s x p -> lies_in x (uniqueness r) -> same_unknowns s x z;
  point_is_zero : is_placed_zero r = true -> zero s z;
  point_inside : placed r = Inside -> solution s z;
  point_refuted : placed r = Outside \/ refuted r = true -> ~ solution s z
}.

Section Soundness.
Variables (sys : system) (its_kind : basis_kind) (identities : list identity) (step : root_step).
Notation s := (stated sys).
Notation all_nodes := (listed (slope_graph sys)).
Hypothesis Formed : well_formed s.
Hypothesis Lengthens : lengthens s all_nodes.
Hypothesis OnEquations : its_kind = Equations -> basis sys = equations s /\ all_nodes = nodes s.

Lemma examine_sound fine exact around here is_a_zero is_none z :
  listed fine = all_nodes -> consistent all_nodes z -> common_zero all_nodes (basis sys) z ->
  (forall i, is_exactly (z i) (exact i)) -> (forall i, z i ∈ around i) ->
  examine sys its_kind identities fine exact around = Verified (here, is_a_zero, is_none) ->
  surveys (nodes s) here z /\ (is_a_zero = true -> zero s z) /\ (is_none = true -> ~ solution s z).
Proof.
  intros Fine Z Zero Exact Around H. unfold examine in H.
  assert (Lower : forall site, surveys (listed fine) site z -> surveys (nodes s) site z)
    by (intros site; rewrite Fine; now apply surveys_statement).
  destruct its_kind.
  { injection H as <- <- <-. destruct OnEquations as [Basis _]; [easy |]. rewrite Basis in Zero.
    split; [apply Lower, survey_surveys; now rewrite ?Fine |]. split; [eauto using longer_zero | easy]. }
  all: passed H as [site | |] Pinned; injection H as <- <- <-.
  all: apply (pinned_surveys _ _ _ z), Lower in Pinned; rewrite ?Fine; try easy; split; [easy | split].
  1, 3: intros [Total Values]%andb_prop; split; [eauto using longer_consistent |]; intros e E;
    assert (defined (nodes s) z e) by (apply Pinned; [apply (forallb_in _ Total E) | now apply equations_exist]);
    split; [easy |]; apply (is_zero_eq _ _ (forallb_in _ Values (in_map _ _ _ E))); now apply Pinned.
  all: intros (u & (e & <- & E)%in_map_iff & Misses)%existsb_exists [[_ Solves] _];
    destruct (Solves e E) as [Defined Value];
    revert Value; apply (misses_zero_ne _ _ Misses); now apply Pinned.
Qed.

Theorem isolate_sound p r :
  choice s p -> (forall i, is_parameter s i -> p i ∈ parameter_range sys i) ->
  isolate sys its_kind identities step = Verified r -> exists z, is_point_of s p r z.
Proof.
  intros Choice Parameters H. unfold isolate in H. cbv zeta in H. pose proof (fine_graph_listed sys step) as Fine.
  set (fine := fine_graph sys step) in *. passed H as [[inner outer] | |] One.
  apply (one_zero_sound sys p Formed Lengthens Parameters) in One
    as (z & (Z & Same & Lies) & Zero & Sized & Unique & Around & Witness); [| easy].
  set (known := known_coordinates _ _ _ _) in H.
  assert (Known : length known = unknowns s /\ starts_with known z).
  { unfold known, known_coordinates. destruct (root_witness step) as [at_ |].
    - unfold rational_point at 1. rewrite map_length. now apply Witness.
    - destruct its_kind; (split; [unfold solved_coordinates; now rewrite map_length, seq_length |]);
        apply solved_coordinates_exact; now rewrite Fine. }
  passed H as [[[here is_a_zero] is_none] | |] Examined. passed H as Placed. injection H as <-.
  apply (examine_sound _ _ _ _ _ _ z) in Examined as (Surveys & IsZero & IsNone); try easy;
    [| apply exact_values_exact; now rewrite ?Fine].
  assert (Refuted : is_none || is_outside s (bits fine) here = true -> ~ solution s z)
    by (intros [|]%orb_prop; [auto | eapply outside_is_no_solution; eauto]).
  exists z.
  split; unfold annuls, is_on_equations, is_placed_zero;
    cbn [kind its_basis its_graph existence uniqueness coordinates placed refuted];
    try easy.
  - eauto using longer_consistent.
  - destruct its_kind; [| now exists z ..]. destruct OnEquations as [Basis _]; [easy |].
    rewrite Basis in Zero. eauto using longer_zero.
  - intros x Annuls SameX InU.
    assert (exists y, consistent all_nodes y /\ alike s x y /\ common_zero all_nodes (basis sys) y)
      as (y & Y & Alike & ZeroY).
    { destruct its_kind; try exact Annuls. destruct OnEquations as [-> ->]; [easy |]. exists x. now destruct Annuls. }
    intros i I. pose proof (unknowns_first _ Formed). rewrite Alike by lia. apply Unique; try easy.
    split; [easy |]. split; [eauto using alike_parameters |]. revert InU. apply lies_in_same.
    intros j J. apply Alike. lia.
  - intros IsPlaced. apply IsZero. destruct (claimed_place step); try easy. now apply andb_prop in Placed.
  - intros Inside. rewrite Inside in Placed. apply andb_prop in Placed as [IsAZero Placed].
    eapply inside_is_solution; eauto.
  - intros [Outside | ?]; [rewrite Outside in Placed |]; auto.
Qed.

End Soundness.

Lemma range_has_no_isolate sys its_kind identities step r :
  isolate sys its_kind identities step = Verified r -> expressions (stated sys) = [].
Proof. intros H. unfold isolate in H. passed H as One. eapply range_has_no_root, One. Qed.
