(** The cases into which a claim falls: cells of the parameters, by rule [bisection]; or, for a
    range, the solutions beyond each claimed extremum. *)

From Miranda Require Import Verdict Certificate Dyadic Intervals Graph Box Statement Place.
Local Open Scope R_scope.

(** The solutions within some limits on nodes. *)
Definition case := list (id * interval).

Definition cell_bits : Z := 64.

Definition bisect (s : statement) (all : list case) (cut : bisection) : verdict (list case) :=
  let i := divided cut in
  let at_ := rounded cell_bits (divided_at cut) in
  require (unknowns s <=? i)%nat else "statement", "cells divide parameters only" ;;
  require (i <? length (variables s))%nat else "bisection", "its cell and variable exist" ;;
  match skipn (cell cut) all with
  | [] => Rejected "bisection" "its cell and variable exist"
  | c :: after =>
      require within at_ (limit_on c i) else "bisection", "it lies in its cell" ;;
      Verified (firstn (cell cut) all ++ ((i, at_most (upper at_)) :: c) :: after ++ [(i, at_least (lower at_)) :: c])
  end.

Fixpoint bisect_all (s : statement) (all : list case) (cuts : list bisection) : verdict (list case) :=
  match cuts with [] => Verified all | cut :: later => do more := bisect s all cut ;; bisect_all s more later end.

(** The values at or below a claimed minimum, and those at or above a claimed maximum. *)
Definition down_from (e : extremum) := at_most (option_map (D.up (bits_for (extremum_precision e))) (extremum_bound e)).
Definition up_from (e : extremum) :=
  at_least (option_map (D.down (bits_for (extremum_precision e))) (extremum_bound e)).

Fixpoint range_cases (asked : list id) (claims : list extremum) : list case :=
  match asked, claims with
  | e :: asked, least :: greatest :: claims =>
      [(e, down_from least)] :: [(e, up_from greatest)] :: range_cases asked claims
  | _, _ => []
  end.

(** A claim for every value of a parameter that has none would say nothing. The ends of each range
    are compared with more and more bits. *)
Fixpoint have_values (s : statement) (in_doubt : list variable) (ladder : list Z) : verdict unit :=
  match in_doubt, ladder with
  | [], _ => Verified tt
  | _, [] => NotCovered "a parameter whose ends are too close to compare"
  | _, precision :: finer =>
      let here := survey_point s precision [] in
      let width v :=
        match ends v with
        | a :: others => difference precision here (last others a) a
        | [] => integer 0
        end in
      let is_sure v := is_non_negative (width v) && are_defined here (ends v) in
      require negb (existsb (fun v => is_negative (width v)) in_doubt) else "statement", "each parameter has a value" ;;
      have_values s (filter (fun v => negb (is_sure v)) in_doubt) finer
  end.

(** In a range, a solution that is exactly on the claimed bound does not refute it. *)
Definition on_bound (s : statement) (c : case) (x : point) : Prop :=
  expressions s <> [] /\
  match c with
  | [(e, Between None (Some b))] => real b <= x e
  | [(e, Between (Some a) None)] => x e <= real a
  | _ => False
  end.

(** The solutions for which the pieces of a case must account. *)
Definition belongs (s : statement) (c : case) (x : point) : Prop :=
  solution s x /\ meets_limits c x /\ ~ on_bound s c x.

(** Every choice of the parameters lies in a cell, whatever the unknowns are. *)
Definition cells_cover (s : statement) (all : list case) : Prop :=
  forall p, exists c, In c all /\ forall x, same_parameters s x p -> meets_limits c x.

Lemma either_side bits a t : t ∈ at_most (upper (rounded bits a)) \/ t ∈ at_least (lower (rounded bits a)).
Proof. pose proof (in_rounded bits a) as In. simpl in *. lra. Qed.

Lemma bisect_covers s all cut more : bisect s all cut = Verified more -> cells_cover s all -> cells_cover s more.
Proof.
  intros H Cover p. unfold bisect in H. passed H as Low. passed H as High. passed H as [| c after] Split. skip H.
  injection H as <-. apply Nat.leb_le in Low. apply Nat.ltb_lt in High. destruct (Cover p) as (own & Own & Meets).
  rewrite <- (firstn_skipn (cell cut) all), Split in Own.
  apply in_app_or in Own as [Own | [<- | Own]]; [exists own; auto with datatypes | | exists own; auto 7 with datatypes].
  assert (Half : forall u, p (divided cut) ∈ u ->
            forall x, same_parameters s x p -> meets_limits ((divided cut, u) :: c) x).
  { intros u U x Same i v [[= <- <-] | I]; [now rewrite Same | now apply Meets]. }
  destruct (either_side cell_bits (divided_at cut) (p (divided cut))) as [Side | Side];
    eexists; (split; [| exact (Half _ Side)]); auto 6 with datatypes.
Qed.

Theorem cells_sound s cuts all : bisect_all s [[]] cuts = Verified all -> cells_cover s all.
Proof.
  assert (Start : cells_cover s [[]]) by (intros p; exists []; split; [now left | easy]).
  revert Start. generalize ([[]] : list case). induction cuts as [| cut later IH]; intros start Cover H; simpl in H.
  - now injection H as <-.
  - passed H as Step. eauto using bisect_covers.
Qed.
