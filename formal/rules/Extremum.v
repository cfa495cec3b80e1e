(** Rule [extremum]: a minimum or maximum lies between its bound and the value at its witness. *)

From Miranda Require Import Verdict Certificate Intervals Points Graph Box Exact Statement Place Cases Findings
  Coverage.
Local Open Scope R_scope.

(** Encloses the expression at some solution. *)
Definition value_at_witness (s : statement) (e : id) (precision : Z) (at_ : list Q) : verdict interval :=
  require (length at_ =? length (variables s))%nat else "extremum", "the witness has a value for each variable" ;;
  let here := survey_point s precision at_ in
  require is_inside s precision here else "extremum", "the witness lies in the domain" ;;
  Verified (enclosed_at here e).

(** Unless a case is [open], with an undecided region, it has no solution beyond its bound.
    [enclose] makes the result from the bound, if that is proved, from an enclosure of all values,
    and from that of one value which is attained. *)
Definition extremum_rule (enclose : option dyadic -> interval -> interval -> interval) (s : statement)
    (e : id) (claim : extremum) (bound : option dyadic) (open : bool) : verdict interval :=
  let proved := if open then None else bound in
  if negb open && (if bound then false else true) then Verified Empty
  else
    match extremum_witness claim with
    | None => Verified (enclose proved whole whole)
    | Some at_ =>
        do value := value_at_witness s e (bits_for (extremum_precision claim)) at_ ;;
        Verified (enclose proved (if is_nil at_ then value else whole) value)
    end.

Definition infimum s e claim :=
  extremum_rule (fun lo all one => Between (greatest_lower (lower all) lo) (upper one))
    s e claim (upper (down_from claim)).
Definition supremum s e claim :=
  extremum_rule (fun hi all one => Between (lower one) (least_upper hi (upper all))) s e claim (lower (up_from claim)).

(** If there is a solution, the infimum is at most the supremum. *)
Definition in_sequence (least greatest : interval) : interval * interval :=
  match least, greatest with
  | Between _ None, Between None _ => (least, greatest)
  | Between a b, Between c d => (Between a (least_upper b d), Between (greatest_lower a c) d)
  | _, _ => (least, greatest)
  end.

Definition is_open (f : findings) (k : nat) : bool := existsb (fun u => (fst u =? k)%nat) (left_open f).

(** The first expression has the cases k and k + 1. *)
Fixpoint all_extrema (s : statement) (f : findings) (k : nat) (asked : list id) (claims : list extremum) :=
  match asked, claims with
  | [], [] => Verified []
  | e :: asked, least :: greatest :: claims =>
      do low := infimum s e least (is_open f k) ;;
      do high := supremum s e greatest (is_open f (S k)) ;;
      do others := all_extrema s f (S (S k)) asked claims ;;
      Verified (in_sequence low high :: others)
  | _, _ => Rejected "statement" "each expression has two extrema"
  end.

Notation encloses_infimum s e := (encloses_extremum s e true).
Notation encloses_supremum s e := (encloses_extremum s e false).

Section Soundness.
Variable s : statement.
Hypothesis Formed : well_formed s.
Hypothesis IsRange : expressions s <> [].
Hypothesis NoEquations : equations s = [].
Hypothesis NoParameters : length (variables s) = unknowns s.

Lemma value_at_witness_sound e precision at_ u :
  (e < length (nodes s))%nat -> value_at_witness s e precision at_ = Verified u ->
  (exists x, solution s x /\ x e ∈ u) /\ (at_ = [] -> forall x, solution s x -> x e ∈ u).
Proof.
  intros Exists H. unfold value_at_witness in H. passed H as Sized. passed H as Inside. injection H as <-.
  apply Nat.eqb_eq in Sized.
  set (here := survey_point _ _ _) in *.
  assert (Surveys : forall x, consistent (nodes s) x -> starts_with (rational_point at_) x -> surveys (nodes s) here x)
    by (intros; now apply survey_point_surveys).
  assert (Value : forall x, solution s x -> starts_with (rational_point at_) x -> x e ∈ enclosed_at here e)
    by (intros x Solution Starts; apply Surveys; [apply Solution | easy | now apply Solution]).
  split; [| intros -> x Solution; apply Value; [easy | apply starts_with_nothing]].
  set (w := complete 0 (nodes s) (point_of_rationals at_)).
  assert (Consistent : consistent (nodes s) w) by apply complete_consistent, Formed.
  assert (Starts : starts_with (rational_point at_) w).
  { apply starts_with_all. intros i I. apply complete_variable; apply Formed; lia. }
  enough (solution s w) by eauto.
  apply (inside_is_solution s precision here w (Surveys w Consistent Starts) Formed w); try easy.
  - split; [easy | now rewrite NoEquations].
  - split; [easy | intros i []; lia].
Qed.

Lemma infimum_sound e claim open u : (e < length (nodes s))%nat ->
  (open = false -> forall x, solution s x -> x e ∈ down_from claim -> on_bound s [(e, down_from claim)] x) ->
  infimum s e claim open = Verified u -> encloses_infimum s e u.
Proof.
  intros Exists Closed H. unfold infimum, extremum_rule, down_from in *. cbn [upper at_most] in H.
  set (bound := option_map _ _) in *. clearbody bound.
  assert (Proved : forall x, solution s x -> above (if open then None else bound) (x e)).
  { intros x X. destruct open, bound; try easy. specialize (Closed eq_refl x X). unfold on_bound in Closed. simpl in *.
    apply Rnot_lt_le. intros Beyond. destruct Closed; lra. }
  passed H as Nothing.
  { injection H as <-. destruct open, bound; try easy. intros x X. now destruct (Closed eq_refl x X). }
  passed H as [at_ |] Witness; [| now injection H as <-]. passed H as [value | |] Value. injection H as <-.
  apply value_at_witness_sound in Value as [(w & W & Holds) Only]; [| easy].
  split; [| eauto using below_upper]. intros x X. apply above_greatest; [| auto].
  apply above_lower. destruct at_; [now apply Only | apply in_whole].
Qed.

Lemma supremum_sound e claim open u : (e < length (nodes s))%nat ->
  (open = false -> forall x, solution s x -> x e ∈ up_from claim -> on_bound s [(e, up_from claim)] x) ->
  supremum s e claim open = Verified u -> encloses_supremum s e u.
Proof.
  intros Exists Closed H. unfold supremum, extremum_rule, up_from in *. cbn [lower at_least] in H.
  set (bound := option_map _ _) in *. clearbody bound.
  assert (Proved : forall x, solution s x -> below (if open then None else bound) (x e)).
  { intros x X. destruct open, bound; try easy. specialize (Closed eq_refl x X). unfold on_bound in Closed. simpl in *.
    apply Rnot_lt_le. intros Beyond. destruct Closed; lra. }
  passed H as Nothing.
  { injection H as <-. destruct open, bound; try easy. intros x X. now destruct (Closed eq_refl x X). }
  passed H as [at_ |] Witness; [| injection H as <-; split; [intros x X; apply below_least; now auto | easy]].
  passed H as [value | |] Value. injection H as <-.
  apply value_at_witness_sound in Value as [(w & W & Holds) Only]; [| easy].
  split; [| eauto using above_lower]. intros x X. apply below_least; [auto |].
  apply below_upper. destruct at_; [now apply Only | apply in_whole].
Qed.

Lemma in_sequence_sound e least greatest : encloses_infimum s e least -> encloses_supremum s e greatest ->
  let (low, high) := in_sequence least greatest in encloses_infimum s e low /\ encloses_supremum s e high.
Proof.
  intros Least Greatest. destruct least as [| a b]; [easy |]. destruct greatest as [| c d]; [now destruct b |].
  assert (Cut : b <> None \/ c <> None ->
    encloses_infimum s e (Between a (least_upper b d)) /\ encloses_supremum s e (Between (greatest_lower a c) d)).
  { destruct Least as [Above Low], Greatest as [Below High]. intros Either.
    assert (exists x, solution s x) as [x X] by (destruct Either as [(x & ? & _)%Low | (x & ? & _)%High]; eauto).
    split; (split; [easy |]).
    - unfold least_upper. destruct upper_leb; eauto.
    - unfold greatest_lower. destruct lower_leb; eauto. }
  destruct b, c; try (apply Cut; (now left) || now right). easy.
Qed.

(** A range has no root step. *)
Lemma closed_case_is_on_bound cases f k e u x : settles s cases f -> nth_error cases k = Some [(e, u)] ->
  is_open f k = false -> solution s x -> x e ∈ u -> on_bound s [(e, u)] x.
Proof.
  intros [[Proved _] Settles] Case Closed Solution Within. apply Classical_Prop.NNPP. intros Beyond.
  destruct (Settles k _ x Case) as [(r & [NoRange _]%Proved & _) | (region & Open & _)]; [| easy |].
  - split; [easy |]. split; [now intros i v [[= <- <-] | []] | easy].
  - apply not_true_iff_false in Closed. apply Closed, existsb_exists. exists (k, region).
    split; [easy | apply Nat.eqb_refl].
Qed.

Theorem all_extrema_sound cases f asked : settles s cases f -> forall k claims result,
  incl asked (expressions s) ->
  (forall j c, nth_error (range_cases asked claims) j = Some c -> nth_error cases (j + k) = Some c) ->
  all_extrema s f k asked claims = Verified result ->
  Forall2 (fun e '(least, greatest) => encloses_infimum s e least /\ encloses_supremum s e greatest) asked result.
Proof.
  intros Settles.
  induction asked as [| e asked IH]; intros k [| least [| greatest claims]] result Asked Cases H; try easy.
  { now injection H as <-. }
  cbn [all_extrema] in H. passed H as Low. passed H as High. passed H as Others. injection H as <-.
  apply incl_cons_inv in Asked as [Exists%(expressions_exist _ Formed) Asked]. constructor; [apply in_sequence_sound |].
  - revert Low. apply infimum_sound; [easy |]. intros Closed x. apply (closed_case_is_on_bound cases f k); auto.
    now apply (Cases 0%nat).
  - revert High. apply supremum_sound; [easy |]. intros Closed x. apply (closed_case_is_on_bound cases f (S k)); auto.
    now apply (Cases 1%nat).
  - revert Others. apply IH; [easy |]. intros j c J. rewrite <- !Nat.add_succ_comm. now apply Cases.
Qed.

End Soundness.
