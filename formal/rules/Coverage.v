(** Rule [coverage]: each piece closes an open region, and opens those that it defers. *)

From Miranda Require Import Verdict Certificate Dyadic Box Statement Cases Findings Piece.
Local Open Scope nat_scope.

Definition same_end (a b : option dyadic) : bool :=
  match a, b with Some a, Some b => D.eqb a b | None, None => true | _, _ => false end.

Fixpoint same_region (a b : region) : bool :=
  match a, b with
  | (i, (lo, hi)) :: a, (j, (lo', hi')) :: b => (i =? j) && same_end lo lo' && same_end hi hi' && same_region a b
  | [], [] => true
  | _, _ => false
  end.

(** The open regions without one that is r of case k, if there is one. *)
Fixpoint close (k : nat) (r : region) (open : list (nat * region)) : option (list (nat * region)) :=
  match open with
  | [] => None
  | first :: others =>
      if (fst first =? k) && same_region (snd first) r then Some others else option_map (cons first) (close k r others)
  end.

Fixpoint treat (s : statement) (cases : list case) (all : list piece) (f : findings) : verdict findings :=
  match all with
  | [] => require is_nil (deferred f) else "coverage", "every region has its piece" ;; Verified f
  | p :: later =>
      given open := close (piece_case p) (piece_region p) (deferred f)
        else "coverage", "each piece treats an open region" ;;
      do f := piece_rule s cases p {| roots := roots f; own_roots := 0; deferred := open; undecided := undecided f |} ;;
      treat s cases later f
  end.

Definition coverage (s : statement) (cases : list case) (all : list piece) : verdict findings :=
  treat s cases all
    {| roots := []; own_roots := 0; deferred := map (fun k => (k, [])) (seq 0 (length cases)); undecided := [] |}.

Lemma same_end_eq a b : same_end a b = true -> a = b.
Proof. destruct a, b; try easy. now intros ->%D.eqb_eq. Qed.

Lemma same_region_eq a : forall b, same_region a b = true -> a = b.
Proof.
  induction a as [| [i [lo hi]] a IH]; intros [| [j [lo' hi']] b]; try easy. simpl.
  now intros [[[->%Nat.eqb_eq ->%same_end_eq]%andb_prop ->%same_end_eq]%andb_prop ->%IH]%andb_prop.
Qed.

Lemma close_keeps k r entry open : forall left, close k r open = Some left -> In entry open -> entry = (k, r) \/ In entry left.
Proof.
  induction open as [| [j q] others IH]; intros left; [easy |]. simpl. destruct (_ && _) eqn:Same.
  - apply andb_prop in Same as [->%Nat.eqb_eq ->%same_region_eq]. intros [= <-] [|]; auto.
  - destruct close as [rest |]; [| easy]. intros [= <-] [| I]; simpl; [auto |]. destruct (IH _ eq_refl I); auto.
Qed.

Definition all_accounted (s : statement) (cases : list case) (f : findings) : Prop :=
  forall k c x, nth_error cases k = Some c -> solution s x -> meets_limits c x -> accounted f k x.

Lemma treat_sound s cases all : well_formed s -> forall f f', treat s cases all f = Verified f' ->
  roots_proved s cases f -> all_accounted s cases f ->
  roots_proved s cases f' /\ all_accounted s cases f' /\ deferred f' = [].
Proof.
  intros Formed. induction all as [| p later IH]; intros f f' H Proved Accounted; cbn [treat] in H.
  { passed H as Closed. injection H as <-. now destruct (deferred f). }
  passed H as [open |] Close. passed H as [next | |] Piece.
  apply piece_sound in Piece as [[Keeps Proves] Treats]; [| easy]. apply (IH _ _ H); [now apply Proves |].
  intros k c x Case Solution Meets.
  destruct (Accounted k c x Case Solution Meets) as [Root | [Undecided | (r & Open & InRegion)]].
  - apply Keeps. now left.
  - apply Keeps. now right; left.
  - destruct (close_keeps _ _ _ _ _ Close Open) as [[= -> ->] | Still]; [eauto |].
    apply Keeps. right; right. now exists r.
Qed.

(** Every solution of case k is the zero of a proved root step, or lies in an undecided region. *)
Definition settles (s : statement) (cases : list case) (f : findings) : Prop :=
  roots_proved s cases f /\
  forall k c x, nth_error cases k = Some c -> solution s x -> meets_limits c x ->
    (exists r, In (k, r) (roots f) /\ lies_in x (Root.uniqueness r)) \/
    (exists u, In (k, u) (undecided f) /\ lies_in x u).

Theorem coverage_sound s cases all f : well_formed s -> coverage s cases all = Verified f -> settles s cases f.
Proof.
  intros Formed H. apply treat_sound in H as (Proved & Accounted & Closed); try easy.
  - split; [easy |]. intros k c x Case Solution Meets.
    destruct (Accounted k c x Case Solution Meets) as [| [| (r & Open & _)]]; auto. now rewrite Closed in Open.
  - intros k c x Case%nth_error_below _ _. right; right. exists []. split; [| easy].
    apply in_map_iff. exists k. rewrite in_seq. split; [easy | lia].
Qed.
