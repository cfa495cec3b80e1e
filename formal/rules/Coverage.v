(** Rule [coverage]: each piece closes an open region, and opens those that it defers. *)

From Miranda Require Import Verdict Certificate Equality Box Statement Cases Branch Findings Piece.
Local Open Scope nat_scope.

(** The branch of that name whose region r is open, and the other open regions. *)
Fixpoint close (name : nat) (r : region) (open : list (branch * region)) : option (branch * list (branch * region)) :=
  match open with
  | [] => None
  | first :: others =>
      if (branch_name (fst first) =? name) && same_region (snd first) r then Some (fst first, others)
      else maybe (b, rest) := close name r others in Some (b, first :: rest)
  end.

Definition is_all_open (f : findings) (b : branch) : bool :=
  existsb (fun part => is_nil (snd part) && same_branch (fst part) b) (deferred f).

Fixpoint treat (s : statement) (cases : list case) (all : list item) (declared : list branch) (f : findings) :=
  match all with
  | [] => require is_nil (deferred f) else "coverage", "every region has its piece" ;; Verified f
  | Branch b :: later =>
      do _ := branch_rule s (length cases) declared b ;;
      treat s cases later (b :: declared) (with_deferred f (b, []))
  | Piece p :: later =>
      given (b, open) := close (piece_case p) (piece_region p) (deferred f)
        else "coverage", "each piece treats an open region" ;;
      do f := piece_rule s cases declared b p (with_open f open) ;;
      require forallb (is_all_open f) (entered f) else "coverage", "entered branches are open" ;;
      treat s cases later declared (with_open f (deferred f))
  end.

Definition coverage (s : statement) (cases : list case) (all : list item) : verdict findings :=
  let open := map (fun k => (whole_case k, [])) (seq 0 (length cases)) in
  treat s cases all [] {| roots := []; own_roots := 0; deferred := open; entered := []; left_open := [] |}.

Lemma close_keeps name r entry open : forall b rest,
  close name r open = Some (b, rest) -> In entry open -> entry = (b, r) \/ In entry rest.
Proof.
  induction open as [| [c q] others IH]; intros b rest; [easy |]. simpl. destruct (_ && _) eqn:Same.
  - apply andb_prop in Same as [_ ->%same_region_eq]. intros [= <- <-] [|]; auto.
  - destruct close as [[d more] |]; [| easy]. intros [= <- <-] [| I]; simpl; [auto |].
    destruct (IH _ _ eq_refl I); auto.
Qed.

Lemma entered_are_deferred s f k x :
  forallb (is_all_open f) (entered f) = true -> accounted s f k x -> accounted s (with_open f (deferred f)) k x.
Proof.
  intros Open [Settled | b r Deferred | b Entered]; [now apply is_settled | eapply is_deferred; eauto |].
  apply (forallb_in _ Open), existsb_exists in Entered as ([c [|]] & Deferred & [Whole Same%same_branch_eq]%andb_prop);
    [| easy].
  simpl in Same. subst c. eapply is_deferred; eauto.
Qed.

(** Every solution of a case is the point of a proved root step, or lies in a leftover. *)
Definition settles (s : statement) (cases : list case) (f : findings) : Prop :=
  all_proved s cases f /\ forall k c x, nth_error cases k = Some c -> belongs s c x -> settled s f k x.

Lemma treat_sound s cases all : well_formed s -> forall declared f f', treat s cases all declared f = Verified f' ->
  entered f = [] -> all_proved s cases f ->
  (forall k c x, nth_error cases k = Some c -> belongs s c x -> accounted s f k x) -> settles s cases f'.
Proof.
  intros Formed.
  induction all as [| [p | b] later IH]; intros declared f f' H Between Proved Accounted; cbn [treat] in H.
  - passed H as Closed. injection H as <-. split; [easy |]. intros k c x Case Belongs.
    destruct (Accounted k c x Case Belongs) as [| b r Open | b Open];
      [easy | now destruct (deferred f) | now rewrite Between in Open].
  - passed H as [[b open] |] Close. passed H as [next | |] Piece. passed H as Open.
    apply piece_sound in Piece as [[Keeps Proves] Treats]; [| easy]. apply (IH _ _ _ H); [easy | now apply Proves |].
    intros k c x Case Belongs. apply entered_are_deferred; [easy |].
    destruct (Accounted k c x Case Belongs) as [Settled | d r Deferred <- InPart | d Entered].
    + now apply Keeps, is_settled.
    + destruct (close_keeps _ _ _ _ _ _ Close Deferred) as [[= -> ->] | Still]; [eauto |].
      eapply Keeps, is_deferred; eauto.
    + now rewrite Between in Entered.
  - skip H. apply (IH _ _ _ H); try easy. intros k c x Case Belongs. apply (grows_deferred s cases). eauto.
Qed.

Theorem coverage_sound s cases all f : well_formed s -> coverage s cases all = Verified f -> settles s cases f.
Proof.
  intros Formed H. apply (treat_sound _ _ _ Formed _ _ _ H); try easy. intros k c x Case%nth_error_below Belongs.
  apply (is_deferred _ _ _ _ (whole_case k) []); [| easy | apply in_whole_case, Belongs].
  apply in_map_iff. exists k. rewrite in_seq. split; [easy | lia].
Qed.
