(** Walks a tree, with the rules that shape it: [split], [covered], [defer] and [undecided].

    The invariant: every solution in the box is accounted for once its subtree has been walked. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Points Graph Box Statement Cases Matrix Root
  RootProof Linear Reason Findings.
Local Open Scope nat_scope.

(** What stays the same along a branch. *)
Record setting := {
  equations_of : system;
  work : space;
  known_nonzero : id -> bool;
  case_number : nat;
  anchored_nodes : list id;
  relaxed_nodes : list id
}.

Section Tree.
Variable here : setting.
Let s := stated (equations_of here).
Let g := work here.
Let k := case_number here.

(** Other pieces and the result know only the statement's nodes. *)
Definition are_shared (limits : list (id * interval)) : bool :=
  let count := length (nodes s) in forallb (fun limit => fst limit <? count) limits.

Definition lies_within (b : box) (limits : list (id * interval)) : bool := are_shared limits && box_within g b limits.

Definition covered (b : box) (f : findings) (number : nat) : verdict findings :=
  require number <? own_roots f else "covered", "its root exists" ;;
  given (its_case, r) := nth_error (roots f) (own_roots f - S number) else "covered", "its root exists" ;;
  require (its_case =? k) && lies_within b (numbered (uniqueness r))
    else "covered", "the box lies in the uniqueness box" ;;
  Verified f.

Definition defer (b : box) (f : findings) (later : region) : verdict findings :=
  require are_shared (limits_of later) else "defer", "it bounds nodes of the statement" ;;
  require lies_within b (limits_of later) else "defer", "the box lies in its region" ;;
  Verified (with_deferred f (k, later)).

Definition give_up (b : box) (f : findings) (spans : list span) : verdict findings :=
  require length spans =? unknowns s else "undecided", "it has a range for each unknown" ;;
  do sides := each (fun range => given u := span_interval (bits g) range else "undecided", "its ranges are in order" ;;
                                 Verified u) spans ;;
  require lies_within b (numbered sides) else "undecided", "the box lies in its region" ;;
  Verified (with_undecided f (k, sides)).

(** The two halves of a split, in the order of the walk. *)
Definition halves (b : box) (i : id) (at_ : dyadic) (upper_first : bool) : verdict (interval * interval) :=
  let around := rounded (bits g) at_ in
  let (low, high) := (at_most (upper around), at_least (lower around)) in
  require exists_in g i else "split", "its nodes exist" ;;
  require within around (bound b i) else "split", "it lies in the box" ;;
  Verified (if upper_first then (high, low) else (low, high)).

Fixpoint walk (t : tree) (b : box) (l : derived) (f : findings) : verdict findings :=
  match t with
  | Exclude why evidence => do _ := exclude g (known_nonzero here) l b why evidence ;; Verified f
  | Covered number => covered b f number
  | Defer later => defer b f later
  | Undecided spans => give_up b f spans
  | Split i at_ upper_first first second =>
      do (one, other) := halves b i at_ upper_first ;;
      do f := walk first (narrow g b i one) nothing_derived f ;;
      walk second (narrow g b i other) nothing_derived f
  | Cut i keep why next => do b := cut g (known_nonzero here) l b i keep why ;; walk next b l f
  | Linearize anchors planes next =>
      do (b, l) := linearize g (anchored_nodes here) (relaxed_nodes here) anchors planes b ;; walk next b l f
  | Derive line next => do (b, l) := derive g b l line ;; walk next b l f
  | Root step next => do r := root (equations_of here) step ;; walk next b l (with_root f (k, r))
  end.

Variable cases : list case.

(** Root steps may be trusted for the case. *)
Definition speaks_for_case : Prop :=
  well_formed s /\ listed (slope_graph (equations_of here)) = nodes s /\
  forall c p i, nth_error cases k = Some c -> choice s p -> meets_limits c p -> is_parameter s i ->
    p i ∈ parameter_range (equations_of here) i.

Theorem walk_grows t : speaks_for_case -> forall b l f f', walk t b l f = Verified f' -> grows s cases f f'.
Proof.
  intros (Formed & Listed & Parameters).
  induction t; intros b l f f' H; cbn [walk] in H; unfold covered, defer, give_up in H.
  1-4: repeat skip H; injection H as <-; auto using grows_not, grows_deferred, grows_undecided.
  - do 2 skip H. passed H as First. eauto using grows_twice.
  - skip H. eauto.
  - do 2 skip H. eauto.
  - do 2 skip H. eauto.
  - passed H as [r | |] Root. eapply grows_twice; [apply grows_root | eauto].
    split; [eapply root_needs_equations, Root |]. intros c p Case Choice Meets.
    eapply root_sound; eauto.
Qed.

(** The point y extends the solution x to the nodes that the piece has added. *)
Variables x y : point.
Hypothesis Agree : agree (length (nodes s)) y x.
Hypothesis Space : in_space g y.
Hypothesis Nonzero : forall i, known_nonzero here i = true -> y i <> 0%R.

Lemma shared_limits limits : are_shared limits = true -> meets_limits limits y <-> meets_limits limits x.
Proof.
  intros Shared. split; intros Meets i u I; pose proof (forallb_in _ Shared I) as Low%Nat.ltb_lt;
    [rewrite <- Agree | rewrite Agree]; auto.
Qed.

Lemma lies_within_limits b limits : lies_within b limits = true -> in_box b y -> meets_limits limits x.
Proof. intros [Shared Within]%andb_prop B. eapply shared_limits, box_within_limits; eauto. Qed.

Lemma lies_within_cuboid b c : lies_within b (numbered c) = true -> in_box b y -> lies_in x c.
Proof. intros Within B i u I%in_numbered. eapply lies_within_limits; eauto. Qed.

Lemma halves_cover b i at_ upper_first one other t :
  halves b i at_ upper_first = Verified (one, other) -> t ∈ one \/ t ∈ other.
Proof.
  intros H. unfold halves in H. do 2 skip H. pose proof (either_side (bits g) at_ t).
  destruct upper_first; injection H as <- <-; tauto.
Qed.

Theorem walk_accounts t : speaks_for_case -> forall b l f f',
  walk t b l f = Verified f' -> in_box b y -> derived_holds l y -> accounted f' k x.
Proof.
  intros Speaks. induction t; intros b l f f' H B L; cbn [walk] in H.
  - passed H as [[] | |] Excluded. now apply (exclude_sound _ _ _ y) in Excluded.
  - unfold covered in H. skip H. passed H as [[its_case r] |] Root. passed H as Within. injection H as <-.
    apply andb_prop in Within as [->%Nat.eqb_eq Within]. left. eauto using nth_error_In, lies_within_cuboid.
  - unfold defer in H. skip H. passed H as Within. injection H as <-.
    right; right. exists later. split; [now left | eauto using lies_within_limits].
  - unfold give_up in H. skip H. passed H as [sides | |] Sides. passed H as Within. injection H as <-.
    right; left. exists sides. split; [now left | eauto using lies_within_cuboid].
  - passed H as [[one other] | |] Halves. passed H as [between | |] First.
    destruct (halves_cover _ _ _ _ _ _ (y i) Halves).
    + apply (walk_grows _ Speaks _ _ _ _ H). eauto using in_narrow, nothing_derived_holds.
    + eauto using in_narrow, nothing_derived_holds.
  - passed H as Cut. eauto using cut_sound.
  - passed H as [[b' l'] | |] Step. destruct (linearize_holds _ _ Space _ _ _ _ _ _ _ Step B). eauto.
  - passed H as [[b' l'] | |] Step. destruct (derive_holds _ _ Space _ _ _ _ _ Step B L). eauto.
  - skip H. eauto.
Qed.

End Tree.
