(** The end of rule [census]: the patches and gaps join the result, and a witness if there is one. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid FixedPoint Statement Cases Choice Isolated Findings
  Coverage Census CensusProof Guess.
Local Open Scope nat_scope.

(** Each patch and gap is part of an undecided region. *)
Definition with_cover (f : findings) (regions : list undecided_region) : list undecided_region :=
  let cover := cover_in f in
  if is_nil cover then regions else merge_regions (regions ++ map unknown_region cover).

(** Every root box and patch that is inside passes this test. *)
Definition has_solution (s : statement) (box : patch) : bool :=
  inside box && forallb (fun i => (i <? unknowns s) && negb (is_empty (nth i (extent box) Empty))) (free box).

Definition witness_among (s : statement) (cases : nat) (f : findings) (boxes : list patch) : option cuboid :=
  match find (has_solution s) boxes with
  | Some box => Some (extent box)
  | None =>
      let is_solution '(k, r) := (cases =? 1) && (k =? 0) && is_placed_inside r in
      maybe (_, r) := find is_solution (rev_append (roots f) []) in Some (existence r)
  end.

Definition roots_result (s : statement) (cases : nat) (f : findings) (boxes : list patch)
    (regions : list undecided_region) : result :=
  let patches := patches_in f in
  Roots (map (with_guess s) boxes) patches (gaps_in f ++ map area regions) (with_cover f regions)
    (witness_among s cases f (boxes ++ patches)).

Lemma in_with_cover f regions u x :
  In u (regions ++ map unknown_region (cover_in f)) -> lies_in x (area u) ->
  exists v, In v (with_cover f regions) /\ lies_in x (area v).
Proof.
  unfold with_cover. destruct (cover_in f); [rewrite app_nil_r; eauto | apply in_merge_regions].
Qed.

Lemma alone_with_cover f regions u : In u (with_cover f regions) -> at_most_one u = true -> In u regions.
Proof.
  unfold with_cover. destruct is_nil; [easy |]. intros U One.
  now apply merged_alone, in_app_or in U as [| (c & <- & _)%in_map_iff].
Qed.

Lemma has_solution_sound s box p : well_formed s -> has_solution s box = true ->
  (forall q, choice s q -> isolates s q box) -> choice s p -> exists z, solution s z /\ slice s p [] (extent box) z.
Proof.
  intros Formed [Inside Free]%andb_prop Isolates Choice.
  destruct (finite_choice (unknowns s) (fun i t => t ∈ or_whole (nth i (extent box) Empty))) as [t Within].
  { intros i _. apply or_whole_member. }
  destruct (choice_with_unknowns s Formed p t Choice) as (q & Chosen & Same & Given).
  destruct (Isolates q Chosen) as (z & _ & (Lies & SameZ & _) & _ & Solves & _).
  - intros i [I%Nat.ltb_lt Filled%negb_true_iff]%(forallb_in _ Free)%andb_prop. specialize (Within i I).
    unfold or_whole in Within. rewrite Filled in Within. now rewrite Given.
  - exists z. split; [auto |]. split; [easy |]. split; [| easy]. intros i I. rewrite SameZ; auto.
Qed.

Section Soundness.
Variables (s : statement) (cases : list case) (f : findings).
Hypothesis Formed : well_formed s.
Hypothesis Cover : cells_cover s cases.
Hypothesis Settles : settles s cases f.

Lemma patches_isolate p box : choice s p -> In box (patches_in f) -> isolates s p box.
Proof.
  intros Choice (k & [| | proved] & Proved%(proj2 (proj1 Settles)) & Same)%in_leftovers; try easy.
  destruct Same as [<- | []]. now apply Proved.
Qed.

Lemma witness_sound boxes c p : (forall q box, choice s q -> In box boxes -> isolates s q box) ->
  witness_among s (length cases) f boxes = Some c -> choice s p -> exists z, solution s z /\ slice s p [] c z.
Proof.
  intros Isolates H Choice. unfold witness_among in H. passed H as [box |] Found.
  { injection H as <-. apply find_some in Found as [Listed Has]. apply has_solution_sound; auto. }
  passed H as [[k r] |] Step. injection H as <-. rewrite <- rev_alt in Step.
  apply find_some in Step as [R%in_rev [[One%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop Inside]%andb_prop].
  destruct (some_case s cases Cover p) as (k & K & InCase). replace k with 0 in InCase by lia.
  destruct (point_of_step s cases f Settles 0 r p R Choice InCase) as [z Z]. exists z.
  split; [apply Z; unfold is_placed_inside in Inside; now destruct (placed r) |].
  split; [apply Z |]. split; [apply Z | easy].
Qed.

Theorem roots_result_holds boxes regions : (exists p, choice s p) -> all_roots s boxes regions (cover_in f) ->
  holds s (roots_result s (length cases) f boxes regions).
Proof.
  intros [any Any] [Disjoint Isolating All Few]. unfold roots_result, holds.
  rewrite (map_map (with_guess s) extent). change (fun box => extent (with_guess s box)) with extent.
  split; [| split; [| split; [| split; [| split; [now exists any |]]]]].
  - intros i j a b x. rewrite !nth_error_map.
    destruct (nth_error boxes i) eqn:A, (nth_error boxes j) eqn:B; try easy.
    intros [= <-] [= <-]. exact (Disjoint _ _ _ _ x A B).
  - intros guessed (box & <- & Listed)%in_map_iff. now apply (Isolating any box).
  - intros x [(box & Listed & Lies) | Open]%All; [eauto 6 using in_map, in_or_app |].
    enough (exists v, In v (with_cover f regions) /\ lies_in x (area v)) as (v & ? & ?)
      by eauto 6 using in_map, in_or_app.
    destruct Open as [(u & U & Lies) | (c & C & Lies)];
      [apply (in_with_cover _ _ u) | apply (in_with_cover _ _ (unknown_region c))]; auto using in_map, in_or_app.
  - rewrite (app_assoc (map extent (patches_in f))). fold (cover_in f).
    intros x [(box & Listed & Lies) | [(u & U & Lies) | (c & C & Lies)]]%All; eexists; (split; [| exact Lies]);
      auto 6 using in_map, in_or_app.
  - intros p Choice. split; [| split].
    + intros guessed [(box & <- & Listed)%in_map_iff | Listed]%in_app_or; [| now apply patches_isolate].
      apply with_guess_isolates; [easy | now apply (Isolating p) ..].
    + intros u U One. eauto using alone_with_cover.
    + intros c Witness. apply (witness_sound _ _ _) with (2 := Witness); [| easy].
      intros q box Chosen [Listed | Listed]%in_app_or; [now apply Isolating | now apply patches_isolate].
Qed.

End Soundness.
