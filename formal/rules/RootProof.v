(** The tests of Root.v are sound: they give what Existence.v asks for. *)

From Miranda Require Import Verdict Certificate Table Dyadic Intervals Algebra Cuboid Points Graph Exact
  FixedPoint Dimension Existence Statement Longer Place Matrix Root.
Local Open Scope R_scope.

Lemma side_map {A} (f : A -> interval) items i a : nth_error items i = Some a -> side (map f items) i = f a.
Proof. intros N. now apply nth_error_nth, map_nth_error. Qed.

Lemma lies_in_map {A} (f : A -> interval) items x :
  (forall i a, nth_error items i = Some a -> x i ∈ f a) -> lies_in x (map f items).
Proof.
  intros All i u. rewrite nth_error_map. destruct (nth_error items i) eqn:N; [| easy]. intros [= <-]. auto.
Qed.

Lemma negative_with_room u : is_negative u = true -> when_small (fun e => forall t, t ∈ u -> t <= - e).
Proof.
  destruct u as [| a [b |]]; try easy; [exists 1; split; [lra | easy] |].
  cbn. destruct (D.leb_spec (D.integer 0) b) as [| N]; [easy |]. rewrite D.real_integer in N.
  exists (- real b). split; intros; lra.
Qed.

Lemma positive_with_room u : is_positive u = true -> when_small (fun e => forall t, t ∈ u -> e <= t).
Proof.
  destruct u as [| [a |] b]; try easy; [exists 1; split; [lra | easy] |].
  cbn. destruct (D.leb_spec a (D.integer 0)) as [| P]; [easy |]. rewrite D.real_integer in P.
  exists (real a). split; intros; lra.
Qed.

Lemma middle_inside precision a b : real a <= real b -> real a <= real (middle precision (a, b)) <= real b.
Proof.
  unfold middle. cbn [fst snd]. generalize (D.mul (D.add_down precision a b) (D.make 1 (-1))). intros m.
  compare_ends; lra.
Qed.

Section Soundness.
Variables (sys : system) (p : point).
Notation s := (stated sys).
Notation n := (unknowns s).
Notation all_nodes := (listed (slope_graph sys)).
Hypothesis Formed : well_formed s.
Hypothesis Lengthens : lengthens s all_nodes.
Hypothesis Parameters : forall i, is_parameter s i -> p i ∈ parameter_range sys i.

Let Orderly := longer_orderly s all_nodes Formed Lengthens.

(** The point with these unknowns and the parameters p. *)
Definition point_at (x : vector) : point := complete 0 all_nodes (fun i => if (i <? n)%nat then x i else p i).

Lemma point_at_unknown x i : (i < n)%nat -> point_at x i = x i.
Proof.
  intros I. pose proof (unknowns_first _ Formed). unfold point_at.
  rewrite complete_variable by (apply Orderly; lia). now destruct (Nat.ltb_spec i n); [| lia].
Qed.

Lemma point_at_in over x : length over = n -> lies_in x over -> point_of sys p over (point_at x).
Proof.
  intros Length Lies. split; [apply complete_consistent, Orderly | split].
  - intros i [High Low]. unfold point_at. rewrite complete_variable by now apply Orderly.
    now destruct (Nat.ltb_spec i n); [lia |].
  - revert Lies. apply lies_in_same. intros i I. rewrite point_at_unknown; [easy | lia].
Qed.

Lemma edges_spec precision spans result : edges sys precision spans = Verified result ->
  length result = n /\ length (basis sys) = n /\ expressions s = [] /\
  forall a b, In (a, b) result -> real a <= real b.
Proof.
  intros H. unfold edges in H. passed H as Sized.
  apply andb_prop in Sized as [[Sized%Nat.eqb_eq Square%Nat.eqb_eq]%andb_prop NoRange].
  apply each_passed in H. rewrite <- (Forall2_length _ _ _ H).
  do 2 (split; [easy |]). split; [now destruct (expressions s) |].
  intros a b (range & _ & Edge)%(Forall2_right _ _ _ _ H). unfold span_interval in Edge.
  destruct (round _ _) as [| [lo |] [hi |]]; try easy. simpl in Edge.
  destruct (D.leb_spec lo hi); [now injection Edge as <- <- | easy].
Qed.

Theorem jacobian_dominant over m rows result : jacobian sys over m rows = Verified result ->
  (forall x e, point_of sys p over x -> In e (basis sys) -> defined all_nodes x e) /\
  exists scale, (forall i, (i < n)%nat -> 0 < scale i) /\
    forall i, (i < n)%nat -> exists margin steepest, 0 < margin /\
      dominant n (matrix_row sys m) scale (point_of sys p over) i margin steepest.
Proof.
  intros H. unfold jacobian in H. passed H as Sized. passed H as [all | |] Axes.
  apply Nat.eqb_eq in Sized. apply each_passed in H. split; [eauto using axes_defined |].
  set (scale i := match nth_error rows i with Some d => real (row_scale d) | None => 0 end).
  exists scale. enough (Each : forall i, (i < n)%nat -> 0 < scale i /\ exists margin steepest,
    0 < margin /\ dominant n (matrix_row sys m) scale (point_of sys p over) i margin steepest)
    by (split; apply Each).
  intros i I. destruct (axes_enclose sys p Parameters _ _ _ _ _ i Axes I) as (a & A & Encloses).
  destruct (nth_error_exists rows i) as [d Row]; [lia |].
  destruct (Forall2_nth _ _ _ _ _ H (combine_nth _ _ _ _ _ A Row)) as (ok & _ & Test).
  unfold dominant_row in Test. set (margin := D.down _ _) in Test.
  destruct (D.is_positive_spec (row_scale d)); [| easy]. destruct (D.is_positive_spec margin); [| easy].
  passed Test as Dominant. passed Test as [steepest |] Steepest.
  assert (Scale : scale i = real (row_scale d)) by (unfold scale; now rewrite Row).
  split; [lra |]. exists (real margin), (real steepest). split; [easy |]. intros x y stretch X Y Fits.
  destruct (Encloses stretch x y (change stretch x y) X Y) as (c & w & C & W & Equal).
  - intros j J. specialize (Fits j J). destruct (nth_error_exists rows j) as [e E]; [lia |].
    rewrite (side_map _ _ _ _ E). unfold scale in Fits. rewrite E in Fits.
    apply (in_between (- real (row_scale e)) (real (row_scale e))); auto using in_hull, in_neg, in_rounded.
  - intros e _. rewrite Rminus_diag_eq by easy. apply in_integer.
  - exists c, w. split; [| split].
    + fold (change stretch x y i). rewrite <- Equal.
      rewrite (matrix_row_linear sys m i stretch (fun k => 0) (fun k => x k - y k) (change stretch x y)),
        (matrix_row_linear sys m i (-1) x y (fun k => x k - y k)), (matrix_row_vanishes sys m i (fun k => 0));
        unfold change, vanishes; intros; ring.
    + rewrite Scale. apply (all_le_le _ _ _ _ Dominant (in_exactly _)). unfold axis_at. enclose.
    + apply below_upper in W. now rewrite Steepest in W.
Qed.

Definition lower_corner (over : list edge) (i : nat) := real (fst (nth i over (D.zero, D.zero))).
Definition upper_corner (over : list edge) (i : nat) := real (snd (nth i over (D.zero, D.zero))).

Definition between_corners (over : list edge) (x : vector) : Prop :=
  forall i, (i < n)%nat -> lower_corner over i <= x i <= upper_corner over i.

Lemma corners_at over i a b :
  nth_error over i = Some (a, b) -> lower_corner over i = real a /\ upper_corner over i = real b.
Proof. intros N. unfold lower_corner, upper_corner. now erewrite nth_error_nth by exact N. Qed.

Lemma between_corners_lies over x : length over = n -> between_corners over x -> lies_in x (cuboid_of over).
Proof.
  intros Length Between. apply lies_in_map. intros i [a b] N. destruct (corners_at _ _ _ _ N) as [Lo Hi].
  simpl. rewrite <- Lo, <- Hi. apply Between. rewrite <- Length. eapply nth_error_below, N.
Qed.

Section Levels.
Variables (levels : id -> interval) (level : vector).
Hypothesis Level : forall e, level e ∈ levels e.

Definition is_at_level (x : point) : Prop := forall e, In e (basis sys) -> defined all_nodes x e /\ x e = level e.

Definition less_level (x : point) : vector := fun e => x e - level e.

Lemma row_less_level m i x : matrix_row sys m i (less_level x) = matrix_row sys m i x - matrix_row sys m i level.
Proof. rewrite (matrix_row_linear sys m i (-1) x level (less_level x)); unfold less_level; intros; ring. Qed.

Theorem miranda_signs fine over m evidence result i :
  listed fine = all_nodes -> length over = n -> (forall a b, In (a, b) over -> real a <= real b) ->
  miranda sys fine levels over m evidence = Verified result -> (i < n)%nat ->
  when_small (fun e => forall x, between_corners over x ->
    (x i = lower_corner over i -> matrix_row sys m i (less_level (point_at x)) <= - e) /\
    (x i = upper_corner over i -> e <= matrix_row sys m i (less_level (point_at x)))).
Proof.
  intros Fine Length Ordered H I. unfold miranda in H. passed H as [all | |] Axes. passed H as Sized.
  apply Nat.eqb_eq in Sized. apply each_passed in H.
  destruct (axes_enclose sys p Parameters _ _ _ _ _ i Axes I) as (a & A & Encloses).
  destruct (nth_error_exists over i) as [[lo hi] Edge]; [lia |].
  destruct (nth_error_exists evidence i) as [claimed Claimed]; [lia |].
  destruct (Forall2_nth _ _ _ _ _ H (combine_nth _ _ _ _ _ (combine_nth _ _ _ _ _ A Edge) Claimed)) as (ok & _ & Test).
  unfold face_signs in Test. passed Test as [low |] Low. passed Test as [high |] High.
  passed Test as Negative. passed Test as Positive. passed Test as LowFace. passed Test as HighFace.
  set (centre j := match nth_error over j with Some e => real (middle (bits fine) e) | None => 0 end).
  assert (Centre : point_of sys p (cuboid_of over) (point_at centre)).
  { apply point_at_in; [unfold cuboid_of; now rewrite map_length |]. apply lies_in_map. intros j [b c] N.
    unfold centre. rewrite N. eapply middle_inside, Ordered, nth_error_In, N. }
  assert (Step : forall j e end_, nth_error over j = Some e ->
                   real end_ - centre j ∈ step_to sys (bits fine) e end_)
    by (intros j e end_ N; unfold centre, step_to; rewrite N; enclose).
  assert (OnAxis : forall x, between_corners over x ->
                     on_axis a (x i - centre i) (matrix_row sys m i (less_level (point_at x)))).
  { intros x X. assert (Change : forall j, (j < n)%nat -> change 1 (point_at x) (point_at centre) j = x j - centre j)
      by (intros j J; unfold change; rewrite !point_at_unknown by easy; ring).
    rewrite <- Change by easy. apply Encloses; [| easy | |].
    - apply point_at_in; [unfold cuboid_of; now rewrite map_length | now apply between_corners_lies].
    - intros j J. destruct (nth_error_exists over j) as [[b c] N]; [lia |].
      rewrite (side_map _ _ _ _ N), Change by easy. specialize (X j J). destruct (corners_at _ _ _ _ N).
      apply (in_between (real b - centre j) (real c - centre j)); auto using in_hull. lra.
    - intros e E. replace (_ - _) with (point_at centre e - level e) by (unfold change, less_level; ring).
      apply in_round, in_sub, Level.
      apply enclosures_describe; rewrite ?Fine; [apply Centre | | eauto using axes_defined].
      apply (in_variables_over sys p Parameters), point_at_in; [now rewrite map_length |].
      apply lies_in_map. intros j b N. unfold centre. rewrite N. apply in_exactly. }
  destruct (when_small_and _ _ (negative_with_room _ Negative) (positive_with_room _ Positive)) as (e & E & Room).
  exists e. split; [easy |]. intros d [Below Above]%Room x X%OnAxis. destruct (corners_at _ _ _ _ Edge) as [-> ->].
  split; intros Face; rewrite Face in X.
  - eapply Below, (within_in _ _ _ LowFace), in_axis_at; [exact X | now apply Step].
  - eapply Above, (within_in _ _ _ HighFace), in_axis_at; [exact X | now apply Step].
Qed.

Section Isolation.
Variables (fine : graph) (inner : list edge) (outer : cuboid) (m : matrix).
Variables (rows : list dominance) (evidence : list (span * span)) (ok ok' : list unit).
Hypothesis Fine : listed fine = all_nodes.
Hypothesis Inner : length inner = n.
Hypothesis Outer : length outer = n.
Hypothesis Square : length (basis sys) = n.
Hypothesis Ordered : forall a b, In (a, b) inner -> real a <= real b.
Hypothesis Nested : cuboid_within (cuboid_of inner) outer = true.
Hypothesis Jacobian : jacobian sys outer m rows = Verified ok.
Hypothesis Miranda : miranda sys fine levels inner m evidence = Verified ok'.

Lemma at_most_one_point x y :
  is_at_level x -> is_at_level y -> point_of sys p outer x -> point_of sys p outer y -> same_unknowns s x y.
Proof.
  intros LevelX LevelY X Y. destruct (jacobian_dominant _ _ _ _ Jacobian) as (_ & scale & Scale & Dominant).
  refine (one_to_one n _ scale _ Scale Dominant x y X Y _). intros i _.
  assert (Same : forall w, is_at_level w -> matrix_row sys m i w = matrix_row sys m i level).
  { intros w W. apply Rminus_diag_uniq. rewrite <- row_less_level. apply matrix_row_vanishes.
    intros e [_ E]%W. now apply Rminus_diag_eq. }
  now rewrite (Same x), (Same y).
Qed.

Lemma some_point : exists z, is_at_level z /\ point_of sys p (cuboid_of inner) z.
Proof.
  destruct (jacobian_dominant _ _ _ _ Jacobian) as (Defined & scale & Scale & Dominant).
  set (g i x := matrix_row sys m i (less_level (point_at x))).
  destruct (takes_small_values n g scale (fun x => lies_in x outer) Scale)
    with (lo := lower_corner inner) (hi := upper_corner inner) as (e & E & Takes).
  - intros i I. destruct (Dominant i I) as (margin & steepest & Margin & Row). exists margin, steepest.
    split; [easy |]. intros x y stretch X Y Fits. rewrite <- (point_at_unknown x), <- (point_at_unknown y) by easy.
    replace (g i x - g i y) with (matrix_row sys m i (point_at x) - matrix_row sys m i (point_at y))
      by (unfold g; rewrite !row_less_level; ring).
    apply Row; auto using point_at_in. intros j J. rewrite !point_at_unknown; auto.
  - intros i I. destruct (nth_error_exists inner i) as [[a b] N]; [lia |].
    destruct (corners_at _ _ _ _ N) as [-> ->]. eapply Ordered, nth_error_In, N.
  - intros x X. now apply (cuboid_within_in _ _ _ Nested), between_corners_lies.
  - intros i. now apply (miranda_signs _ _ _ _ _ _ Fine Inner Ordered Miranda).
  - unfold g in Takes.
    destruct (Takes (fun _ => 0)) as (x & X%(between_corners_lies _ _ Inner) & Kernel); [intros; lra |].
    assert (Point : point_of sys p (cuboid_of inner) (point_at x))
      by (apply point_at_in; [unfold cuboid_of; now rewrite map_length | easy]).
    exists (point_at x). split; [| easy]. intros c C. split.
    { apply Defined; [| easy]. eauto using point_at_in, cuboid_within_in. }
    apply Rminus_diag_uniq. change (less_level (point_at x) c = 0).
    (* C takes a multiple of each unit vector, so it is regular. *)
    apply (onto_is_one_to_one _ (matrix_row_linear sys m) (basis sys)); [apply matrix_row_vanishes | | | easy];
      unfold id in *; rewrite Square.
    + intros j J%in_seq. destruct (Takes (fun i => if Nat.eq_dec i j then e else 0)) as (y & _ & Unit).
      { intros i. destruct Nat.eq_dec; lra. }
      exists (less_level (point_at y)).
      split; [| intros i I%in_seq Other]; rewrite Unit by lia; destruct Nat.eq_dec; easy || lra.
    + intros i I%in_seq. apply Kernel; lia.
Qed.
End Isolation.

Theorem one_point_sound fine step existence uniqueness :
  listed fine = all_nodes -> one_point sys fine levels step = Verified (existence, uniqueness) ->
  exists z, point_of sys p existence z /\ lies_in z uniqueness /\ is_at_level z /\
    (length existence = n /\ length uniqueness = n) /\
    (forall x e, point_of sys p uniqueness x -> In e (basis sys) -> defined all_nodes x e) /\
    (forall x, point_of sys p uniqueness x -> is_at_level x -> same_unknowns s x z).
Proof.
  intros Fine H. unfold one_point in H. passed H as [inner | |] Inner. passed H as [outer | |] Outer.
  passed H as Nested. passed H as [ok | |] Jacobian. passed H as [ok' | |] Miranda. injection H as <- <-.
  apply edges_spec in Inner as (Inner & Square & _ & Ordered). apply edges_spec in Outer as (Outer & _).
  assert (Outer' : length (cuboid_of outer) = n) by (unfold cuboid_of; now rewrite map_length).
  edestruct (some_point fine inner (cuboid_of outer)) as (z & AtLevel & Z); eauto.
  assert (Wider : point_of sys p (cuboid_of outer) z)
    by (destruct Z as (? & ? & ?); repeat split; eauto using cuboid_within_in).
  exists z. split; [easy |]. split; [apply Wider |]. split; [easy |].
  split; [unfold cuboid_of; now rewrite !map_length |]. split; [apply (jacobian_dominant _ _ _ _ Jacobian) |].
  intros x X LevelX. now apply (at_most_one_point _ _ _ _ Jacobian).
Qed.
End Levels.

(** A witness gives a common zero of the basis in the uniqueness box. *)
Lemma witness_is_zero fine outer at_ :
  listed fine = all_nodes -> length outer = n -> witness_rule sys fine outer (Some at_) = Verified tt ->
  (forall x e, point_of sys p outer x -> In e (basis sys) -> defined all_nodes x e) ->
  length at_ = n /\
  exists w, point_of sys p outer w /\ common_zero all_nodes (basis sys) w /\ starts_with (rational_point at_) w.
Proof.
  intros Fine Outer H Total. unfold witness_rule in H. passed H as Near. passed H as Solves.
  apply andb_prop in Near as [Length%Nat.eqb_eq Near]. split; [easy |].
  set (w := point_at (point_of_rationals at_)).
  assert (Starts : starts_with (rational_point at_) w)
    by (apply starts_with_all; intros i I; apply point_at_unknown; lia).
  assert (W : point_of sys p outer w).
  { apply point_at_in, (cuboid_within_in _ _ _ Near), lies_in_map; [easy |].
    intros i q N. unfold point_of_rationals. rewrite N. apply in_rational. }
  assert (Consistent : consistent (listed fine) w) by (rewrite Fine; apply W).
  exists w. split; [easy |]. split; [| easy]. intros e E. pose proof (Total w e W E) as Defined.
  split; [easy |]. apply (is_zero_eq _ _ (forallb_in _ Solves E)). rewrite <- Fine in Defined. revert Defined.
  apply survey_surveys; [easy | now apply exact_values_exact | now apply (in_variables_over sys p Parameters) | easy].
Qed.

Theorem one_zero_sound fine step existence uniqueness :
  listed fine = all_nodes -> one_zero sys fine step = Verified (existence, uniqueness) ->
  exists z, point_of sys p existence z /\ common_zero all_nodes (basis sys) z /\
    (length existence = n /\ length uniqueness = n) /\
    (forall x, point_of sys p uniqueness x -> common_zero all_nodes (basis sys) x -> same_unknowns s x z) /\
    (forall i, z i ∈ surroundings sys fine existence uniqueness (root_witness step) i) /\
    (forall at_, root_witness step = Some at_ -> length at_ = n /\ starts_with (rational_point at_) z).
Proof.
  intros Fine H. unfold one_zero in H. passed H as [[inner outer] | |] One. passed H as [[] | |] Witness.
  injection H as <- <-.
  apply (one_point_sound _ (fun _ => 0) (fun _ => in_integer 0)) in One
    as (z & Z & Wider & Zero & Sized & Total & Unique); [| easy].
  exists z. split; [easy |]. split; [exact Zero |]. split; [easy |]. split; [exact Unique |]. split.
  - apply (in_variables_over sys p Parameters). destruct (root_witness step); [| easy]. now destruct Z as (? & ? & _).
  - intros at_ Given. rewrite Given in Witness.
    apply witness_is_zero in Witness as (Length & w & W & ZeroW & Starts); try easy. split; [easy |].
    revert Starts. apply starts_with_same. unfold rational_point. rewrite map_length, Length. now apply Unique.
Qed.

End Soundness.

Lemma fine_graph_listed sys step : listed (fine_graph sys step) = listed (slope_graph sys).
Proof. unfold fine_graph. now destruct (_ <=? _)%Z. Qed.

Lemma range_has_no_root sys fine step boxes :
  one_zero sys fine step = Verified boxes -> expressions (stated sys) = [].
Proof.
  unfold one_zero, one_point, edges. destruct (expressions (stated sys)); [easy |]. now rewrite andb_false_r.
Qed.
