(** Walks a tree, with the rules that shape it: [split], [sign], and the leaves.

    The invariant: every solution in the box is accounted for once its subtree has been walked. *)

From Miranda Require Import Verdict Certificate Intervals Cuboid Equality Points Graph Box Statement Longer Cases Matrix
  Isolated Patch Linear Reason Identities Branch Findings.
Local Open Scope nat_scope.

(** What stays the same throughout a piece. *)
Record setting := {
  problem : statement;
  its_branch : branch;
  its_case : case;
  declared : list branch;
  (** The statement's nodes alone; and with those of the branch and of the piece. *)
  plain : graph;
  work : space;
  parameters : id -> interval;
  anchored_nodes : list id;
  relaxed_nodes : list id
}.

Section Tree.
Variable here : setting.
Let s := problem here.
Let g := work here.
Let k := branch_case (its_branch here).

(** The number of nodes that mean the same in all pieces of the branch. *)
Definition shared_count : nat := length (nodes s) + length (branch_nodes (its_branch here)).

Definition are_below (count : nat) (limits : list (id * interval)) : bool :=
  forallb (fun limit => fst limit <? count) limits.

Definition lies_within (b : box) (c : cuboid) : bool :=
  are_below (length (nodes s)) (numbered c) && box_within g b (numbered c).

Definition system_of (on : list id) (nodes : graph) : system :=
  {| stated := s; basis := on; slope_graph := nodes; parameter_range := parameters here; first_line := size g |}.

Definition kind_of (on : list id) : basis_kind :=
  let are_before count := forallb (fun i => i <? count) on in
  if are_before (length (nodes s)) then Shared k
  else if are_before shared_count then Shared (branch_name (its_branch here))
  else Own.

Definition basis_is_zero (b : box) (r : isolated) : bool :=
  same_list same_node (its_graph r) (listed g) && forallb (exists_in g) (its_basis r) &&
  forallb (is_zero_in (refresh_unless_zero g b (its_basis r))) (its_basis r).

Definition covered (b : box) (f : findings) (number : nat) : verdict findings :=
  require number <? own_roots f else "covered", "its root exists" ;;
  given (its_number, r) := nth_error (roots f) (own_roots f - S number) else "covered", "its root exists" ;;
  require is_on_equations r || basis_is_zero b r else "covered", "the nodes of its root are zero" ;;
  require (its_number =? k) && lies_within b (uniqueness r) else "covered", "the box lies in the uniqueness box" ;;
  Verified f.

Definition defer (b : box) (f : findings) (later : region) : verdict findings :=
  require are_below shared_count (limits_of later) else "defer", "it bounds no node of the piece" ;;
  require box_within g b (limits_of later) else "defer", "the box lies in its region" ;;
  Verified (with_deferred f (its_branch here, later)).

Definition give_up (as_leftover : cuboid -> leftover) (b : box) (f : findings) (spans : list span) : verdict findings :=
  require length spans =? unknowns s else "undecided", "it has a range for each unknown" ;;
  do sides := each (fun range => given u := span_interval (bits g) range else "undecided", "its ranges are in order" ;;
                                 Verified u) spans ;;
  require lies_within b sides else "undecided", "the box lies in its region" ;;
  Verified (with_leftover f (k, as_leftover sides)).

(** A case that has no limits is the only one. *)
Definition patch_leaf (b : box) (f : findings) (step : patch_step) : verdict findings :=
  require is_nil (its_case here) else "patch", "there is one case" ;;
  require forallb (exists_in g) (patch_basis step) else "patch", "its nodes exist" ;;
  do (proved, room) := patch_rule (system_of (patch_basis step) g) step ;;
  require lies_within b room else "patch", "the box lies in its room" ;;
  Verified (with_leftover f (k, InPatch proved)).

Definition enter (b : box) (f : findings) (name : nat) (images : list id) : verdict findings :=
  given target := branch_called (declared here) name else "enter", "its branch is one of this case" ;;
  require branch_case target =? k else "enter", "its branch is one of this case" ;;
  do _ := enter_rule s g b target images ;;
  Verified (with_entered f target).

Definition attained (b : box) : verdict unit :=
  require negb (is_nil (expressions s)) else "attained", "its case has a bound" ;;
  given short_of :=
    match its_case here with
    | [(e, Between None (Some bound))] => Some (e, at_least (Some bound))
    | [(e, Between (Some bound) None)] => Some (e, at_most (Some bound))
    | _ => None
    end
    else "attained", "its case has a bound" ;;
  require are_below (length (nodes s)) [short_of] && box_within g b [short_of]
    else "attained", "no value is beyond the bound" ;;
  Verified tt.

(** The two halves of a split, in the order of the walk. *)
Definition halves (b : box) (i : id) (at_ : dyadic) (upper_first : bool) : verdict (interval * interval) :=
  let around := rounded (bits g) at_ in
  let (low, high) := (at_most (upper around), at_least (lower around)) in
  require exists_in g i else "split", "its nodes exist" ;;
  require within around (bound b i) else "split", "it lies in the box" ;;
  Verified (if upper_first then (high, low) else (low, high)).

Fixpoint walk (t : tree) (b : box) (l : derived) (f : findings) : verdict findings :=
  match t with
  | Exclude why evidence => do _ := exclude g l b why evidence ;; Verified f
  | Covered number => covered b f number
  | Defer later => defer b f later
  | Undecided spans => give_up GivenUp b f spans
  | Split i at_ upper_first first second =>
      do (one, other) := halves b i at_ upper_first ;;
      do f := walk first (narrow g b i one) nothing_derived f ;;
      walk second (narrow g b i other) nothing_derived f
  | Cut i keep why next => do b := cut g l b i keep why ;; walk next b l f
  | Linearize anchors planes next =>
      do (b, l) := linearize g (anchored_nodes here) (relaxed_nodes here) anchors planes b ;; walk next b l f
  | Derive line next => do (b, l) := derive g b l line ;; walk next b l f
  | Root step next =>
      do r := isolate (system_of (equations s) (plain here)) Equations [] step ;; walk next b l (with_root f (k, r))
  | Sign i if_zero otherwise =>
      require exists_in g i else "sign", "its nodes exist" ;;
      do f := walk if_zero (narrow g b i (integer 0)) nothing_derived f ;;
      walk otherwise (take_nonzero b i) nothing_derived f
  | Identity step next => do b := identity_step g b step ;; walk next b l f
  | Isolate on identities step next =>
      require forallb (exists_in g) on else "isolate", "its nodes exist" ;;
      do r := isolate (system_of on g) (kind_of on) identities step ;; walk next b l (with_root f (k, r))
  | Enter name images => enter b f name images
  | Attained => do _ := attained b ;; Verified f
  | Patch step => patch_leaf b f step
  | Gap spans => give_up InGap b f spans
  end.

Variable cases : list case.

(** Root steps may be trusted for the case. *)
Record speaks_for_case : Prop := {
  is_formed : well_formed s;
  plain_listed : listed (plain here) = nodes s;
  case_is_listed : nth_error cases k = Some (its_case here);
  work_lengthens : lengthens s (listed g);
  parameters_hold : forall c p i, nth_error cases k = Some c -> choice s p -> meets_limits c p -> is_parameter s i ->
    p i ∈ parameters here i
}.

Hypothesis Speaks : speaks_for_case.

Lemma isolate_proves on nodes its_kind identities step r :
  isolate (system_of on nodes) its_kind identities step = Verified r -> lengthens s (listed nodes) ->
  (its_kind = Equations -> on = equations s /\ listed nodes = Claim.nodes s) -> is_proved s cases k r.
Proof.
  intros H Lengthens OnEquations. destruct Speaks as [Formed _ _ _ Parameters].
  split; [apply (range_has_no_isolate _ _ _ _ _ H) |]. intros c p Case Choice Meets.
  apply (isolate_sound (system_of on nodes) its_kind identities step Formed Lengthens OnEquations p r Choice); eauto.
Qed.

Lemma patch_proves step proved room p :
  is_nil (its_case here) = true -> patch_rule (system_of (patch_basis step) g) step = Verified (proved, room) ->
  choice s p -> isolates s p proved /\ (solution s p -> lies_in p room -> lies_in p (extent proved)).
Proof.
  intros Alone H Choice. destruct Speaks as [Formed _ Case Lengthens Parameters].
  apply (patch_sound (system_of (patch_basis step) g) step p Formed Lengthens Choice); [| easy].
  intros i. apply (Parameters _ p i Case Choice). now destruct (its_case here).
Qed.

Theorem walk_grows t : forall b l f f', walk t b l f = Verified f' -> grows s cases f f'.
Proof.
  pose proof (plain_listed Speaks) as Plain.
  induction t; intros b l f f' H; cbn [walk] in H; unfold covered, defer, give_up, enter, patch_leaf in H.
  1-4, 13-14, 16: repeat skip H; injection H as <-;
    auto using grows_not, grows_deferred, grows_entered; now apply grows_leftover.
  - do 2 skip H. passed H as First. eauto using grows_twice.
  - skip H. eauto.
  - do 2 skip H. eauto.
  - do 2 skip H. eauto.
  - passed H as [r | |] Root. eapply grows_twice; [apply grows_root | eauto].
    apply (isolate_proves _ _ _ _ _ _ Root); rewrite Plain; auto using lengthens_not.
  - skip H. passed H as First. eauto using grows_twice.
  - skip H. eauto.
  - skip H. passed H as [r | |] Root. eapply grows_twice; [apply grows_root | eauto].
    apply (isolate_proves _ _ _ _ _ _ Root); [apply Speaks |]. unfold kind_of. now repeat destruct (forallb _ _).
  - passed H as Alone. skip H. passed H as [[proved room] | |] Rule. skip H. injection H as <-.
    apply grows_leftover. intros p Choice. now apply (patch_proves _ _ _ p Alone Rule).
Qed.

(** The point y extends the solution x to the nodes that the branch and the piece have added. *)
Variables x y : point.
Hypothesis Solution : solution s x.
Hypothesis Beyond : ~ on_bound s (its_case here) x.
Hypothesis Agree : agree (length (nodes s)) y x.
Hypothesis Space : in_space g y.
Hypothesis Shared : consistent (nodes s ++ branch_nodes (its_branch here)) y.
Hypothesis Facts : facts_hold (its_branch here) y.

Lemma stated_limits b limits :
  are_below (length (nodes s)) limits && box_within g b limits = true -> in_box b y -> meets_limits limits x.
Proof.
  intros [Low Within]%andb_prop B i u I. rewrite <- Agree by apply Nat.ltb_lt, (forallb_in _ Low I).
  eapply box_within_limits; eauto.
Qed.

Lemma lies_within_cuboid b c : lies_within b c = true -> in_box b y -> lies_in x c.
Proof. intros Within B i u I%in_numbered. eapply stated_limits; eauto. Qed.

Lemma basis_is_zero_spec b r : basis_is_zero b r = true -> in_box b y -> zero_of s (its_graph r) (its_basis r) x.
Proof.
  intros [[->%(same_list_eq _ same_node_eq) Exist]%andb_prop Zero]%andb_prop B.
  destruct Speaks as [Formed _ _ Lengthens _].
  exists y. split; [apply fits_consistent, Space |]. split.
  - intros i I. symmetry. now apply Agree, variable_exists.
  - intros e E. split.
    + apply fits_defined; [now apply (longer_orderly s) | apply Space |].
      rewrite <- size_spec. apply Nat.ltb_lt, (forallb_in _ Exist E).
    + apply (is_zero_in_spec y _ _ (in_refresh g y Space _ _ B) (forallb_in _ Zero E)).
Qed.

Lemma attained_sound b : attained b = Verified tt -> ~ in_box b y.
Proof.
  intros H B. unfold attained in H. passed H as Range. passed H as [short_of |] Bound. passed H as Within.
  apply stated_limits in Within; [| easy]. apply Beyond. split; [intros None; now rewrite None in Range |].
  destruct (its_case here) as [| [e [| [lo |] [hi |]]] [|]]; try discriminate Bound; injection Bound as <-;
    apply (Within _ _ (or_introl eq_refl)).
Qed.

Lemma halves_cover b i at_ upper_first one other t :
  halves b i at_ upper_first = Verified (one, other) -> t ∈ one \/ t ∈ other.
Proof.
  intros H. unfold halves in H. do 2 skip H. pose proof (either_side (bits g) at_ t).
  destruct upper_first; injection H as <- <-; tauto.
Qed.

Lemma give_up_accounts as_leftover b f spans f' : (forall c, cuboid_left (as_leftover c) = c) ->
  give_up as_leftover b f spans = Verified f' -> in_box b y -> accounted s f' k x.
Proof.
  intros Same H B. unfold give_up in H. skip H. passed H as [sides | |] Sides. passed H as Within. injection H as <-.
  apply is_settled. right. exists (as_leftover sides). rewrite Same. split; [now left | eauto using lies_within_cuboid].
Qed.

Theorem walk_accounts t : forall b l f f',
  walk t b l f = Verified f' -> in_box b y -> derived_holds l y -> accounted s f' k x.
Proof.
  induction t; intros b l f f' H B L; cbn [walk] in H.
  - passed H as [[] | |] Excluded. now apply (exclude_sound _ _ y) in Excluded.
  - unfold covered in H. skip H. passed H as [[its_number r] |] Root. passed H as Zero. passed H as Within.
    injection H as <-.
    apply andb_prop in Within as [->%Nat.eqb_eq Within]. apply is_settled. left. exists r.
    split; [eauto using nth_error_In |]. split; [eauto using lies_within_cuboid |].
    unfold annuls. destruct (is_on_equations r); [apply Solution | eauto using basis_is_zero_spec].
  - unfold defer in H. skip H. passed H as Within. injection H as <-.
    apply (is_deferred _ _ _ _ (its_branch here) later); [now left | easy |]. exists y. eauto using box_within_limits.
  - now apply (give_up_accounts GivenUp b f spans).
  - passed H as [[one other] | |] Halves. passed H as [between | |] First.
    destruct (halves_cover _ _ _ _ _ _ (y i) Halves).
    + apply (walk_grows _ _ _ _ _ H). eauto using in_narrow, nothing_derived_holds.
    + eauto using in_narrow, nothing_derived_holds.
  - passed H as Cut. eauto using cut_sound.
  - passed H as [[b' l'] | |] Step. destruct (linearize_holds _ _ Space _ _ _ _ _ _ _ Step B). eauto.
  - passed H as [[b' l'] | |] Step. destruct (derive_holds _ _ Space _ _ _ _ _ Step B L). eauto.
  - skip H. eauto.
  - skip H. passed H as [between | |] First. destruct (Req_dec (y i) 0) as [Zero | Nonzero].
    + apply (walk_grows _ _ _ _ _ H), (IHt1 _ _ _ _ First); [| apply nothing_derived_holds].
      apply in_narrow; [easy | rewrite Zero; apply in_integer].
    + eauto using in_take_nonzero, nothing_derived_holds.
  - passed H as Step. eauto using identity_step_sound.
  - do 2 skip H. eauto.
  - unfold enter in H. passed H as [target |] Target. passed H as Case. passed H as [[] | |] Enters. injection H as <-.
    apply (has_entered _ _ _ _ target); [now left | now apply Nat.eqb_eq |].
    eapply enter_sound; eauto using consistent_prefix. apply Speaks.
  - passed H as [[] | |] Attained. now apply attained_sound in Attained.
  - unfold patch_leaf in H. passed H as Alone. skip H. passed H as [[proved room] | |] Rule. passed H as Within.
    injection H as <-. apply is_settled. right. exists (InPatch proved). split; [now left |].
    apply (patch_proves _ _ _ x Alone Rule); eauto using solution_is_choice, lies_within_cuboid.
  - now apply (give_up_accounts InGap b f spans).
Qed.

End Tree.
