(** Tries the simplest fractions in a root box, as the last part of rule [census].

    If they solve the equations, and the box holds only one zero, they are its exact coordinates. *)

From Miranda Require Import Verdict Dyadic Intervals Points Exact Statement Place.
Local Open Scope R_scope.

(** Longer values are not followed. *)
Definition guess_bits : Z := 256.

(** Any narrow side holds fractions with long denominators, so those are not worth a test. *)
Definition long_denominator : Z := Z.shiftl 1 20.

Definition holds_fraction (u : interval) (q : Q) : bool :=
  let numerator := D.integer (Qnum q) in
  let denominator := D.integer (Zpos (Qden q)) in
  match u with
  | Between (Some a) (Some b) => D.leb (D.mul a denominator) numerator && D.leb numerator (D.mul b denominator)
  | _ => false
  end.

(** The first convergent of rest / divisor that lies in u. *)
Fixpoint convergent (fuel : nat) (u : interval) (rest divisor : Z) (earlier latest : Z * Z) : option Q :=
  match fuel with
  | O => None
  | S fuel =>
      if (divisor =? 0)%Z || (long_denominator <=? snd latest)%Z then None
      else
        let quotient := (rest / divisor)%Z in
        let next := (quotient * fst latest + fst earlier, quotient * snd latest + snd earlier)%Z in
        let q := Qmake (fst next) (Z.to_pos (snd next)) in
        if holds_fraction u q then Some q else convergent fuel u divisor (rest mod divisor) latest next
  end.

(** No proof relies on this search. *)
Definition simplest (u : interval) : option Q :=
  if negb (misses_zero u) then Some 0%Q
  else
    maybe a := lower u in
    maybe b := upper u in
    let twice := D.add_down 128 a b in
    if (64 <? Z.abs (D.magnitude twice))%Z then None
    else convergent 64 u (D.floor_at (-256) twice) (Z.shiftl 1 257) (0, 1)%Z (1, 0)%Z.

Fixpoint simplest_point (c : cuboid) : option (list Q) :=
  match c with
  | [] => Some []
  | u :: others =>
      maybe q := simplest u in
      if holds_fraction u q then maybe rest := simplest_point others in Some (q :: rest) else None
  end.

Definition solves (s : statement) (at_ : list Q) : bool :=
  let here := survey_point s guess_bits at_ in
  (length at_ =? unknowns s)%nat && are_defined here (equations s) &&
  forallb (fun e => same_exact (exact_at here e) (whole_number 0)) (equations s).

Definition with_guess (s : statement) (box : patch) : patch :=
  let guess := if only_zero box then simplest_point (extent box) else None in
  {| extent := extent box; free := free box; inside := inside box; only_zero := only_zero box;
     exact_coordinates :=
       match guess with
       | Some at_ => if solves s at_ then map Some at_ else exact_coordinates box
       | None => exact_coordinates box
       end |}.

Lemma holds_fraction_spec u q : holds_fraction u q = true -> Q2R q ∈ u.
Proof.
  destruct u as [| [a |] [b |]]; try easy. unfold holds_fraction. compare_ends; try easy. intros _.
  rewrite D.real_mul, !D.real_integer in *. pose proof (Fractions.denominator_positive q).
  assert (Q2R q * IZR (Zpos (Qden q)) = IZR (Qnum q)) by (unfold Q2R; field; lra). split; nra.
Qed.

Lemma simplest_point_inside c : forall at_, simplest_point c = Some at_ -> Forall2 (fun u q => Q2R q ∈ u) c at_.
Proof.
  induction c as [| u others IH]; intros at_ H; cbn [simplest_point] in H; [now injection H as <- |].
  passed H as [q |] Guess. passed H as Holds. passed H as [rest |] Rest. injection H as <-.
  auto using holds_fraction_spec.
Qed.

Lemma solves_spec s p at_ : well_formed s -> solves s at_ = true ->
  exists w, zero s w /\ same_parameters s w p /\
    forall i q, nth_error at_ i = Some q -> (i < unknowns s)%nat /\ w i = Q2R q.
Proof.
  intros Formed [[Sized%Nat.eqb_eq Total]%andb_prop Zero]%andb_prop. pose proof (unknowns_first _ Formed).
  set (start i := if (i <? unknowns s)%nat then point_of_rationals at_ i else p i).
  pose proof (complete_variables _ _ start (in_order _ Formed)) as Kept.
  pose proof (complete_consistent _ start (proj1 (in_order _ Formed))) as Consistent.
  set (w := complete 0 (nodes s) start) in *.
  assert (Unknowns : forall i, (i < length at_)%nat -> w i = point_of_rationals at_ i).
  { intros i I. rewrite <- Kept by lia. unfold start. destruct (Nat.ltb_spec i (unknowns s)); [easy | lia]. }
  pose proof (survey_point_surveys s guess_bits at_ w Consistent (starts_with_all _ _ Unknowns)) as Surveys.
  exists w. split; [split; [easy |] | split].
  - intros e E. split; [apply Surveys; [apply (forallb_in _ Total E) | now apply equations_exist] |].
    apply (same_exact_value _ _ _ _ (proj1 (Surveys e)) (whole_exact 0 0 eq_refl)), (forallb_in _ Zero E).
  - intros i [Low High]. rewrite <- Kept by easy. unfold start. destruct (Nat.ltb_spec i (unknowns s)); [lia | easy].
  - intros i q N. pose proof (nth_error_below _ _ _ N). split; [lia |].
    rewrite Unknowns by easy. unfold point_of_rationals. now rewrite N.
Qed.

Lemma with_guess_isolates s p box :
  well_formed s -> free box = [] -> isolates s p box -> isolates s p (with_guess s box).
Proof.
  intros Formed NoneFree Isolates (z & ? & ? & ? & ? & Only & Exact)%Isolates. exists z. do 5 (split; [easy |]).
  cbn [with_guess exact_coordinates]. destruct (only_zero box); [| easy].
  destruct simplest_point as [at_ |] eqn:Guess; [| easy]. destruct solves eqn:Solves; [| easy].
  apply (solves_spec s p) in Solves as (w & Zero & Same & Value); [| easy].
  intros i q. rewrite nth_error_map. destruct (nth_error at_ i) as [r |] eqn:N; [intros [= ->] | easy].
  destruct (Value i q N) as [I <-]. symmetry. apply (Only eq_refl w); try easy. rewrite NoneFree. split; [| easy].
  intros j u (r & [_ ->]%Value & Holds)%(Forall2_nth _ _ _ _ _ (simplest_point_inside _ _ Guess)). exact Holds.
Qed.
