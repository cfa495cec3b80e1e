(** Rule [census] is sound.

    A solution outside the undecided regions is the zero of a root step of its case. It lies in
    that step's cluster, and so it is the zero of the step that is listed there. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Clusters Box Statement Cases Root Findings Coverage Census.
Local Open Scope nat_scope.

Lemma in_entries f listing k r :
  In (k, r) (roots f) <-> exists e, In e (entries f listing) /\ entry_case e = k /\ step e = r.
Proof.
  unfold entries. rewrite <- rev_alt, in_rev. split.
  - intros [i I%in_numbered]%In_nth_error. eexists. split; [apply in_map_iff; exists (i, (k, r)); split; [reflexivity | exact I] | easy].
  - now intros (e & ([i [j q]] & <- & I%in_numbered%nth_error_In)%in_map_iff & <- & <-).
Qed.

(** Step r of case k has all other steps of that case in the cluster within its uniqueness box. *)
Definition leads (near : list entry) (k : nat) (r : isolated) : Prop :=
  (exists e, In e near /\ entry_case e = k /\ step e = r) /\
  forall e x, In e near -> entry_case e = k -> lies_in x (existence (step e)) -> lies_in x (uniqueness r).

Lemma listed_step_leads near k r : listed_step near k = Verified (Some r) -> leads near k r.
Proof.
  intros H. unfold listed_step in H. passed H as [| chosen others] Listed. skip H. passed H as Covers. injection H as <-.
  assert (Chosen : In chosen (chosen :: others)) by now left.
  rewrite <- Listed in Chosen. apply filter_In in Chosen as [[Near Case%Nat.eqb_eq]%filter_In _]. split; [eauto |].
  intros e x E Same%Nat.eqb_eq. eapply cuboid_within_in, (forallb_in e Covers), filter_In; auto.
Qed.

Definition judged (s : statement) (cases : nat) (given_up : list cuboid) (c : cluster) (o : outcome) : Prop :=
  match o with
  | Unlisted region => region = cluster_hull c
  | NoSolution => forall k, k < cases -> exists r, leads (members c) k r /\ refuted r = true
  | Found box =>
      (forall x, lies_in x (extent box) -> lies_in x (cluster_hull c)) /\
      forall k, k < cases -> exists r, leads (members c) k r /\
        (forall x, lies_in x (existence r) -> lies_in x (extent box)) /\
        (inside box = true -> placed r = Inside) /\
        ((forall x, lies_in x (extent box) -> lies_in x (uniqueness r)) \/
         unknowns s < length (variables s) /\ forallb (cuboid_apart (cluster_hull c)) given_up = true)
  end.

Lemma judge_judged s cases given_up c o : judge s cases given_up c = Verified o -> judged s cases given_up c o.
Proof.
  intros H. unfold judge in H. passed H as [listed | |] Listed. set (chosen := flat_map _ listed) in H.
  passed H as Whole; [now injection H as <- |]. apply negb_false_iff in Whole.
  assert (Each : forall k, k < cases -> exists r, In r chosen /\ leads (members c) k r).
  { intros k K. destruct (Forall2_left _ _ _ k (each_passed _ _ _ Listed)) as ([r |] & R & Step); [apply in_seq; lia | |].
    - exists r. split; [apply in_flat_map; exists (Some r); simpl; auto | now apply listed_step_leads].
    - discriminate (forallb_in _ Whole R). }
  passed H as Refuted.
  { injection H as <-. intros k (r & R & Leads)%Each. eauto using forallb_in. }
  passed H as Clear; injection H as <-; [| easy]. apply andb_prop in Clear as [Within Clear].
  split; [intros x; now apply cuboid_within_in |]. intros k (r & R & Leads)%Each. exists r. cbn [extent inside].
  split; [easy |]. split; [intros x; now apply in_hull_of, in_map |]. split.
  - intros All. pose proof (forallb_in _ All R) as Inside. unfold is_placed_inside in Inside. now destruct (placed r).
  - apply orb_prop in Clear as [[_ Room]%andb_prop | [Parameters%Nat.ltb_lt Apart]%andb_prop]; [left | now right].
    intros x. apply cuboid_within_in, (forallb_in _ Room R).
Qed.

Lemma boxes_disjoint s cases given_up all outcomes :
  Forall2 (judged s cases given_up) all outcomes -> ForallOrdPairs apart all -> disjoint (boxes_of outcomes).
Proof.
  induction 1 as [| c o all outcomes Judged Rest IH]; [now intros _ [|] |].
  inversion 1 as [| ? ? Apart Later]; subst. specialize (IH Later). destruct o as [| box |]; try easy.
  assert (Alone : forall j b x, nth_error (boxes_of outcomes) j = Some b -> lies_in x (extent box) -> ~ lies_in x (extent b)).
  { intros j b x ([| other |] & O & Same)%nth_error_In%in_flat_map InBox InOther; try easy. destruct Same as [-> | []].
    destruct (Forall2_right _ _ _ _ Rest O) as (d & D & [Hull _]).
    apply (proj1 (Forall_forall _ _) Apart d D x); [now apply Judged | auto]. }
  intros [| i] [| j] a b x; simpl; [easy | intros [= <-] B ? ? | intros B [= <-] ? ? | intros; f_equal; eauto];
    exfalso; eapply Alone; eauto.
Qed.

Section Soundness.
Variables (s : statement) (cases : list case) (f : findings) (listing : list nat).
Hypothesis Cover : cells_cover s cases.
Hypothesis Settles : settles s cases f.

Let candidates := filter (fun e => negb (is_placed_outside (step e))) (entries f listing).
Let all := clusters (fun e => existence (step e)) candidates.
Let Divides : divides (fun e => existence (step e)) candidates all := clusters_divide _ _.
Let given_up := merged (map snd (undecided f)).

(** The parameters p lie in case k. *)
Definition in_case (k : nat) (p : point) : Prop :=
  exists c, nth_error cases k = Some c /\ forall x, same_parameters s x p -> meets_limits c x.

Lemma some_case p : exists k, k < length cases /\ in_case k p.
Proof.
  destruct (Cover p) as (c & [k K]%In_nth_error & Meets). exists k. split; [eapply nth_error_below, K | now exists c].
Qed.

Lemma zero_of_step k r p : In (k, r) (roots f) -> choice s p -> in_case k p -> exists z, is_zero_of s p r z.
Proof. intros R Choice (c & Case & Meets). apply (proj2 (proj1 Settles k r R) c); auto. now apply Meets. Qed.

Lemma zero_of_leader c k r p : In c all -> leads (members c) k r -> choice s p -> in_case k p -> exists z, is_zero_of s p r z.
Proof.
  intros C [(e & E & Same) _]. apply zero_of_step, (in_entries f listing). exists e. split; [| easy].
  now apply (members_are_items _ _ _ Divides c e C), filter_In in E.
Qed.

Lemma solution_has_cluster k p x : choice s p -> in_case k p -> solution s x -> same_parameters s x p ->
  (exists u, In u given_up /\ lies_in x u) \/
  (exists c, In c all /\ lies_in x (cluster_hull c) /\ forall r, leads (members c) k r -> lies_in x (uniqueness r)).
Proof.
  intros Choice InCase Solution Same. pose proof InCase as (limits & Case & Meets).
  destruct (proj2 Settles k limits x Case Solution (Meets x Same)) as [(r & R & Lies) | (u & U%(in_map snd) & Lies)];
    [right | left; eapply in_merged; eauto].
  destruct (zero_of_step k r p R Choice InCase) as [z Z].
  destruct (zero_unique _ _ _ _ Z x (proj1 Solution) Same Lies) as [_ Near].
  apply (in_entries f listing) in R as (e & E & <- & <-).
  destruct (each_has_cluster _ _ _ Divides e) as (c & C & Member).
  { apply filter_In. split; [easy |]. unfold is_placed_outside. destruct (placed (step e)) eqn:Placed; try easy.
    now destruct (zero_refuted _ _ _ _ Z (or_introl Placed) x). }
  exists c. split; [easy |]. split; [eapply (members_in_hull _ _ _ Divides); eauto | intros r [_ Covers]; eauto].
Qed.

Lemma found_isolates c box p : In c all -> judged s (length cases) given_up c (Found box) -> choice s p -> isolates s p box.
Proof.
  intros C [Hull Each] Choice. destruct (some_case p) as (k & (r & Leads & Holds & Inside & Room)%Each & InCase).
  destruct (zero_of_leader c k r p C Leads Choice InCase) as [z Z]. exists z.
  split; [apply Z |]. split; [apply Z |]. split; [apply Holds, Z |]. split; [intros I; now apply Z, Inside |]. split.
  - intros x Solution Same Lies. apply (zero_unique _ _ _ _ Z); [apply Solution | easy |].
    destruct Room as [Room | [_ Clear]]; [auto |].
    destruct (solution_has_cluster k p x) as [(u & U & InU) | (d & D & InD & Leader)]; try easy.
    + destruct (cuboid_apart_spec _ _ x (forallb_in _ Clear U)); auto.
    + destruct (ForallOrdPairs_In (hulls_apart _ _ _ Divides) c d C D) as [<- | [Apart | Apart]];
        [auto | destruct (Apart x); auto ..].
  - intros NoParameters x Zero Lies. destruct Room as [Room | [Some_ _]]; [| lia].
    apply (zero_unique _ _ _ _ Z); auto. intros i []; lia.
Qed.

Theorem census_sound boxes regions : census s (length cases) f listing = Verified (boxes, regions) -> all_roots s boxes regions.
Proof.
  intros H. unfold census in H. skip H. passed H as [outcomes | |] Outcomes. injection H as <- <-.
  assert (Judged : Forall2 (judged s (length cases) given_up) all outcomes).
  { apply each_passed in Outcomes. fold candidates all in Outcomes. clear Divides.
    induction Outcomes; constructor; auto using judge_judged. }
  split; [eapply boxes_disjoint; [exact Judged | apply Divides] | split].
  - intros p box Choice ([| found |] & O & Same)%in_flat_map; try easy. destruct Same as [-> | []].
    destruct (Forall2_right _ _ _ _ Judged O) as (c & C & Found). eauto using found_isolates.
  - intros x Solution. pose proof (solution_is_choice _ _ Solution) as Choice. destruct (some_case x) as (k & K & InCase).
    destruct (solution_has_cluster k x x) as [(u & U & Lies) | (c & C & Lies & Leader)]; try easy.
    { right. apply (in_merged _ u); auto with datatypes. }
    destruct (Forall2_left _ _ _ _ Judged C) as ([| box | region] & O & Outcome).
    + destruct (Outcome k K) as (r & Leads & Refuted). destruct (zero_of_leader c k r x C Leads Choice InCase) as [z Z].
      destruct (zero_refuted _ _ _ _ Z (or_intror Refuted) x); easy || auto.
    + destruct (proj2 Outcome k K) as (r & Leads & Holds & _). destruct (zero_of_leader c k r x C Leads Choice InCase) as [z Z].
      left. exists box. split; [apply in_flat_map; exists (Found box); simpl; auto |].
      apply Holds, (zero_unique _ _ _ _ Z); [apply Solution | easy | auto].
    + right. apply (in_merged _ region); [| now rewrite Outcome].
      apply in_or_app; right. apply in_flat_map. exists (Unlisted region). simpl; auto.
Qed.

End Soundness.
