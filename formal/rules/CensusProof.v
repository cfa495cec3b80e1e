(** Rule [census] is sound.

    A solution outside the undecided regions, patches and gaps is the point of a root step of its case.
    It lies in that step's cluster, and so it is the point of the step that is listed there. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Clusters Exact Box Statement Longer Cases
  Isolated Covers Findings Coverage Census.
Local Open Scope nat_scope.

Lemma in_leftovers {A} (pick : leftover -> list A) f a :
  In a (leftovers pick f) <-> exists k u, In (k, u) (left_open f) /\ In a (pick u).
Proof.
  unfold leftovers. rewrite <- rev_alt, in_flat_map.
  split; [intros ([k u] & U%in_rev & I); eauto | intros (k & u & U%in_rev & I); now exists (k, u)].
Qed.

Lemma leftover_is_open f k u x : In (k, u) (left_open f) -> lies_in x (cuboid_left u) ->
  exists c, In c (merged (given_up_in f) ++ cover_in f) /\ lies_in x c.
Proof.
  intros U Lies. assert (Picked : forall A pick (a : A), pick u = [a] -> In a (leftovers pick f)).
  { intros A pick a One. apply in_leftovers. exists k, u. rewrite One. simpl; auto. }
  unfold cover_in. destruct u as [c | c | box].
  - destruct (in_merged (given_up_in f) c x) as (d & ? & ?); [now apply Picked | easy | eauto with datatypes].
  - exists c. split; [| easy]. do 2 (apply in_or_app; right). now apply Picked.
  - exists (extent box). split; [| easy]. apply in_or_app; right. apply in_or_app; left. now apply in_map, Picked.
Qed.

Lemma in_entries f listing k r :
  In (k, r) (roots f) <-> exists e, In e (entries f listing) /\ entry_case e = k /\ step e = r.
Proof.
  unfold entries. rewrite <- rev_alt, in_rev. split.
  - intros [i I%in_numbered]%In_nth_error. eexists.
    split; [apply in_map_iff; exists (i, (k, r)); split; [reflexivity | exact I] | easy].
  - now intros (e & ([i [j q]] & <- & I%in_numbered%nth_error_In)%in_map_iff & <- & <-).
Qed.

(** Step r of case k covers all steps of that case in the cluster. *)
Definition leads (near : list entry) (k : nat) (r : isolated) : Prop :=
  (exists e, In e near /\ entry_case e = k /\ step e = r) /\
  forall e, In e near -> entry_case e = k -> exists is_same_step, covers r (step e) is_same_step = true.

Lemma listed_step_leads near k r : listed_step near k = Verified (Some r) -> leads near k r.
Proof.
  intros H. unfold listed_step in H. passed H as [| chosen others] Listed. skip H. passed H as Covers.
  injection H as <-.
  assert (Chosen : In chosen (chosen :: others)) by now left.
  rewrite <- Listed in Chosen. apply filter_In in Chosen as [[Near Case%Nat.eqb_eq]%filter_In _]. split; [eauto |].
  intros e E Same%Nat.eqb_eq. eexists. apply (forallb_in e Covers), filter_In; auto.
Qed.

Lemma agreed_spec chosen count i q r z :
  nth_error (map (agreed chosen) (seq 0 count)) i = Some (Some q) -> In r chosen -> starts_with (coordinates r) z ->
  z i = Q2R q.
Proof.
  intros N R Starts. pose proof (nth_error_below _ _ _ N) as I. rewrite map_length, seq_length in I.
  rewrite nth_error_map, (nth_error_nth' _ 0), seq_nth in N by now rewrite ?seq_length. injection N as N.
  unfold agreed in N. passed N as [first |] First. passed N as Same. injection N as ->.
  symmetry. apply (same_exact_value _ _ _ _ (rational_exact _ q eq_refl) (Starts i)), (forallb_in _ Same), in_map_iff.
  eauto.
Qed.

(** What a box has from the listed step r of one case. *)
Record rests_on (box : patch) (proved : bool) (r : isolated) : Prop := {
  none_is_free : free box = [];
  holds_existence : forall x, lies_in x (existence r) -> lies_in x (extent box);
  is_inside_too : inside box = true -> placed r = Inside;
  is_zero_too : proved = true -> is_placed_zero r = true;
  has_room : only_zero box = true ->
    is_on_equations r = true /\ forall x, lies_in x (extent box) -> lies_in x (uniqueness r);
  is_exact_too : forall z i q, starts_with (coordinates r) z ->
    nth_error (exact_coordinates box) i = Some (Some q) -> z i = Q2R q
}.

Definition judged (s : statement) (cases : nat) (open : list cuboid) (c : cluster) (o : outcome) : Prop :=
  match o with
  | Unlisted region => region = cluster_hull c
  | NoSolution => forall k, k < cases -> exists r, leads (members c) k r /\ refuted r = true
  | Found box proved =>
      (forall x, lies_in x (extent box) -> lies_in x (cluster_hull c)) /\
      (only_zero box = true \/ forallb (cuboid_apart (cluster_hull c)) open = true) /\
      forall k, k < cases -> exists r, leads (members c) k r /\ rests_on box proved r
  end.

Lemma judge_judged s cases open c o : judge s cases open c = Verified o -> judged s cases open c o.
Proof.
  intros H. unfold judge in H. passed H as [listed | |] Listed. set (chosen := flat_map _ listed) in H.
  passed H as Whole; [now injection H as <- |]. apply negb_false_iff in Whole.
  assert (Each : forall k, k < cases -> exists r, In r chosen /\ leads (members c) k r).
  { intros k K.
    destruct (Forall2_left _ _ _ k (each_passed _ _ _ Listed)) as ([r |] & R & Step); [apply in_seq; lia | |].
    - exists r. split; [apply in_flat_map; exists (Some r); simpl; auto | now apply listed_step_leads].
    - discriminate (forallb_in _ Whole R). }
  passed H as Refuted.
  { injection H as <-. intros k (r & R & Leads)%Each. eauto using forallb_in. }
  passed H as Clear; injection H as <-; [| easy]. apply andb_prop in Clear as [Within Clear%orb_prop].
  split; [intros x; now apply cuboid_within_in |]. split; [exact Clear |]. intros k (r & R & Leads)%Each. exists r.
  split; [easy |]. split; cbn [extent free inside only_zero exact_coordinates].
  - easy.
  - intros x. now apply in_hull_of, in_map.
  - intros All. pose proof (forallb_in _ All R) as Inside. unfold is_placed_inside in Inside. now destruct (placed r).
  - intros All. apply (forallb_in _ All R).
  - intros [_ Room]%andb_prop. apply (forallb_in _ Room), andb_prop in R as []. eauto using cuboid_within_in.
  - eauto using agreed_spec.
Qed.

Lemma in_merge_regions all u x :
  In u all -> lies_in x (area u) -> exists v, In v (merge_regions all) /\ lies_in x (area v).
Proof.
  intros U Lies. destruct (clusters_divide area all) as [Each _ Hull _]. destruct (Each u U) as (c & C & Member).
  eexists. split; [apply in_map, C |]. specialize (Hull c u x C Member Lies). cbv beta.
  destruct (members c) as [| alone [|]]; try easy. now destruct Member as [-> | []].
Qed.

Lemma merged_alone all u : In u (merge_regions all) -> at_most_one u = true -> In u all.
Proof.
  intros (c & <- & C)%in_map_iff.
  pose proof (fun u => members_are_items _ _ _ (clusters_divide area all) c u C) as Items.
  destruct (members c) as [| alone [|]]; try easy. intros _. apply Items. now left.
Qed.

Lemma boxes_disjoint s cases open all outcomes :
  Forall2 (judged s cases open) all outcomes -> ForallOrdPairs apart all -> disjoint (boxes_of outcomes).
Proof.
  induction 1 as [| c o all outcomes Judged Rest IH]; [now intros _ [|] |].
  inversion 1 as [| ? ? Apart Later]; subst. specialize (IH Later). destruct o as [| box [|] |]; try easy.
  assert (Alone : forall j b x,
    nth_error (boxes_of outcomes) j = Some b -> lies_in x (extent box) -> ~ lies_in x (extent b)).
  { intros j b x ([| other [|] |] & O & Same)%nth_error_In%in_flat_map InBox InOther; try easy.
    destruct Same as [-> | []].
    destruct (Forall2_right _ _ _ _ Rest O) as (d & D & [Hull _]).
    apply (proj1 (Forall_forall _ _) Apart d D x); [now apply Judged | auto]. }
  intros [| i] [| j] a b x; simpl; [easy | intros [= <-] B ? ? | intros B [= <-] ? ? | intros; f_equal; eauto];
    exfalso; eapply Alone; eauto.
Qed.

(** What the census shows, where the [cover] has the boxes of the patches and gaps. *)
Record all_roots (s : statement) (boxes : list patch) (regions : list undecided_region) (cover : list cuboid) := {
  are_disjoint : disjoint boxes;
  are_isolating : forall p box, choice s p -> In box boxes -> free box = [] /\ isolates s p box;
  are_all : forall x, solution s x ->
    (exists box, In box boxes /\ lies_in x (extent box)) \/ (exists u, In u regions /\ lies_in x (area u)) \/
    (exists c, In c cover /\ lies_in x c);
  are_few : forall p u, choice s p -> In u regions -> at_most_one u = true ->
    exists z, none_but s (solution s) (slice s p [] (area u)) z
}.

Section Soundness.
Variables (s : statement) (cases : list case) (f : findings) (listing : list nat).
Hypothesis Formed : well_formed s.
Hypothesis NoRange : expressions s = [].
Hypothesis Cover : cells_cover s cases.
Hypothesis Settles : settles s cases f.

Let candidates := filter (fun e => negb (is_placed_outside (step e))) (entries f listing).
Let all := clusters (fun e => existence (step e)) candidates.
Let Divides : divides (fun e => existence (step e)) candidates all := clusters_divide _ _.
Let given_up := merged (given_up_in f).
Let open := given_up ++ cover_in f.

(** The parameters p lie in case k. *)
Definition in_case (k : nat) (p : point) : Prop :=
  exists c, nth_error cases k = Some c /\ forall x, same_parameters s x p -> meets_limits c x.

Lemma some_case p : exists k, k < length cases /\ in_case k p.
Proof.
  destruct (Cover p) as (c & [k K]%In_nth_error & Meets). exists k. split; [eapply nth_error_below, K | now exists c].
Qed.

Lemma point_of_step k r p : In (k, r) (roots f) -> choice s p -> in_case k p -> exists z, is_point_of s p r z.
Proof. intros R Choice (c & Case & Meets). apply (proj2 (proj1 (proj1 Settles) k r R) c); auto. now apply Meets. Qed.

Lemma point_of_leader c k r p :
  In c all -> leads (members c) k r -> choice s p -> in_case k p -> exists z, is_point_of s p r z.
Proof.
  intros C [(e & E & Same) _]. apply point_of_step, (in_entries f listing). exists e. split; [| easy].
  now apply (members_are_items _ _ _ Divides c e C), filter_In in E.
Qed.

(** A solution with the unknowns of a step's point is that point. *)
Lemma is_that_point p r z x : is_point_of s p r z -> solution s x -> same_parameters s x p -> same_unknowns s x z ->
  solution s z /\ lies_in x (existence r).
Proof.
  intros Z Solution Same Equal. split.
  - apply (alike_solution s x z Formed); [apply Z | apply (alike_by_parts s x z p); easy || apply Z | easy].
  - apply (lies_in_same z), Z. rewrite (proj1 (sized _ _ _ _ Z)). intros i I. symmetry. now apply Equal.
Qed.

Lemma solution_has_cluster k p x : choice s p -> in_case k p -> solution s x -> same_parameters s x p ->
  (exists u, In u open /\ lies_in x u) \/
  (exists c, In c all /\ lies_in x (cluster_hull c) /\
     forall r z, leads (members c) k r -> is_point_of s p r z -> same_unknowns s x z).
Proof.
  intros Choice InCase Solution Same. pose proof InCase as (limits & Case & Meets).
  destruct (proj2 Settles k limits x Case) as [(r & R & Lies & Annuls) | (u & U & Lies)];
    [split; [easy | split; [auto | now intros []]] | right | left; eapply leftover_is_open; eauto].
  destruct (point_of_step k r p R Choice InCase) as [w W].
  pose proof (point_unique _ _ _ _ W x Annuls Same Lies) as Equal.
  destruct (is_that_point p r w x W Solution Same Equal) as [Solves Near].
  apply (in_entries f listing) in R as (e & E & <- & <-).
  destruct (each_has_cluster _ _ _ Divides e) as (c & C & Member).
  { apply filter_In. split; [easy |]. unfold is_placed_outside. destruct (placed (step e)) eqn:Placed; try easy.
    now destruct (point_refuted _ _ _ _ W (or_introl Placed)). }
  exists c. split; [easy |]. split; [eapply (members_in_hull _ _ _ Divides); eauto |].
  intros r z [_ Leads] Z i I. destruct (Leads e Member eq_refl) as [is_same_step Covers].
  rewrite Equal by easy. now apply (covers_sound s p r (step e) is_same_step).
Qed.

Lemma found_has_point c box proved p :
  In c all -> judged s (length cases) open c (Found box proved) -> choice s p ->
  exists r z, rests_on box proved r /\ is_point_of s p r z /\
    none_but s (solution s) (slice s p [] (extent box)) z /\
    (only_zero box = true -> none_but s (zero s) (slice s p [] (extent box)) z).
Proof.
  intros C (Hull & Clear & Each) Choice. destruct (some_case p) as (k & (r & Leads & Rests)%Each & InCase).
  destruct (point_of_leader c k r p C Leads Choice InCase) as [z Z]. exists r, z. do 2 (split; [easy |]).
  assert (Room : only_zero box = true -> none_but s (zero s) (slice s p [] (extent box)) z).
  { intros [OnEquations Room]%(has_room _ _ _ Rests) x Zero (Lies & Same & _). apply (point_unique _ _ _ _ Z); auto.
    unfold annuls. now rewrite OnEquations. }
  split; [| easy]. intros x Solution (Lies & Same & _).
  destruct Clear as [Only | Clear]; [apply (Room Only); easy || apply Solution |].
  destruct (solution_has_cluster k p x) as [(u & U & InU) | (d & D & InD & Leader)]; try easy.
  - destruct (cuboid_apart_spec _ _ x (forallb_in _ Clear U)); auto.
  - destruct (ForallOrdPairs_In (hulls_apart _ _ _ Divides) c d C D) as [<- | [Apart | Apart]];
      [eauto | destruct (Apart x); auto ..].
Qed.

Lemma found_isolates c box p :
  In c all -> judged s (length cases) open c (Found box true) -> choice s p -> free box = [] /\ isolates s p box.
Proof.
  intros C Found Choice. destruct (found_has_point c box true p C Found Choice) as (r & z & Rests & Z & Alone & Only).
  unfold isolates. rewrite (none_is_free _ _ _ Rests). split; [easy |]. intros _. exists z.
  split; [now apply Z, Rests |]. split; [split; [apply Rests, Z | split; [apply Z | easy]] |]. split; [easy |].
  split; [intros Inside; now apply Z, Rests |]. split; [easy |]. intros i q. apply Rests, Z.
Qed.

Section Outcomes.
Variable outcomes : list outcome.
Hypothesis Judged : Forall2 (judged s (length cases) open) all outcomes.
Let regions := map unknown_region given_up ++ regions_of outcomes.

Lemma every_solution_is_found x : solution s x ->
  (exists box, In box (boxes_of outcomes) /\ lies_in x (extent box)) \/
  (exists u, In u regions /\ lies_in x (area u)) \/ (exists c, In c (cover_in f) /\ lies_in x c).
Proof.
  intros Solution. pose proof (solution_is_choice _ _ Solution) as Choice. destruct (some_case x) as (k & K & InCase).
  destruct (solution_has_cluster k x x) as [(u & U & Lies) | (c & C & Lies & Leader)]; try easy.
  { right. apply in_app_or in U as [U | U]; [left | eauto].
    exists (unknown_region u). split; [apply in_or_app; auto using in_map | easy]. }
  assert (IsLeader : forall r, leads (members c) k r -> exists z,
    is_point_of s x r z /\ solution s z /\ lies_in x (existence r)).
  { intros r Leads. destruct (point_of_leader c k r x C Leads Choice InCase) as [z Z]. exists z.
    split; [easy |]. apply (is_that_point x); eauto; easy. }
  destruct (Forall2_left _ _ _ _ Judged C) as ([| box proved | region] & O & Outcome).
  - destruct (Outcome k K) as (r & (z & Z & Solves & _)%IsLeader & Refuted).
    now destruct (point_refuted _ _ _ _ Z (or_intror Refuted)).
  - destruct (proj2 (proj2 Outcome) k K) as (r & (z & _ & _ & Near)%IsLeader & Rests).
    apply (holds_existence _ _ _ Rests) in Near.
    destruct proved; [left; exists box | right; left; exists {| area := extent box; at_most_one := true |}];
      (split; [| easy]); [| apply in_or_app; right]; apply in_flat_map; eexists; (split; [exact O | now left]).
  - right; left. exists (unknown_region region). split; [| now rewrite Outcome].
    apply in_or_app; right. apply in_flat_map. exists (Unlisted region). simpl; auto.
Qed.

Lemma region_has_at_most_one p u : choice s p -> In u regions -> at_most_one u = true ->
  exists z, none_but s (solution s) (slice s p [] (area u)) z.
Proof.
  intros Choice [(c & <- & _)%in_map_iff | ([| box [|] | region] & O & Same)%in_flat_map]%in_app_or; try easy;
    destruct Same as [<- | []]; [intros _ | easy].
  destruct (Forall2_right _ _ _ _ Judged O) as (c & C & Found).
  destruct (found_has_point c box false p C Found Choice) as (r & z & _ & _ & Alone & _). now exists z.
Qed.
End Outcomes.

Theorem census_sound boxes regions :
  census s (length cases) f listing = Verified (boxes, regions) -> all_roots s boxes regions (cover_in f).
Proof.
  intros H. unfold census in H. skip H. passed H as [outcomes | |] Outcomes. injection H as <- <-.
  assert (Judged : Forall2 (judged s (length cases) open) all outcomes).
  { apply each_passed in Outcomes. fold candidates all in Outcomes. clear Divides.
    induction Outcomes; constructor; auto using judge_judged. }
  split; [eapply boxes_disjoint; [exact Judged | apply Divides] | ..].
  - intros p box Choice ([| found [|] |] & O & Same)%in_flat_map; try easy. destruct Same as [-> | []].
    destruct (Forall2_right _ _ _ _ Judged O) as (c & C & Found). eauto using found_isolates.
  - intros x [Box | [(u & U & Lies) | Covered]]%(every_solution_is_found _ Judged);
      [now left | right; left; eauto using in_merge_regions | auto].
  - intros p u Choice U One. eapply region_has_at_most_one; eauto using merged_alone.
Qed.

End Soundness.
