(** The expansion of a function of a number that has one: by Taylor's theorem where its leading
    term is exact, and otherwise as the reason [growth] would have it. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Intervals Algebra Fractions Range Exact Taylor Coefficients Growth Expansion.
Local Open Scope R_scope.

Definition is_exact (v : quantity) : bool := if exact_part v then true else false.

Definition or_else {A} (first : option A) (second : unit -> option A) : option A :=
  match first with Some _ => first | None => second tt end.

(** Natural powers up to this one are multiplied out. *)
Definition most_factors : Z := 16.

Section Composition.
Variable ring : series_ring.
Let bits := ring_bits ring.
Let last := kept_terms ring.

Fixpoint horner (coefficient : nat -> quantity) (change : expansion) (count : nat) (sum : expansion) :=
  match count with
  | O => Some sum
  | S k =>
      maybe product := times_expansion ring sum change in
      maybe sum := collect ring (product ++ [(0%Q, coefficient k)]) in
      horner coefficient change k sum
  end.

(** A constant, and terms with positive powers. *)
Definition centred (u : expansion) : option (quantity * expansion) :=
  match u with
  | (p, v) :: later =>
      if is_nought p then Some (v, later) else if is_above_nought p then Some (whole_quantity bits 0, u) else None
  | [] => Some (whole_quantity bits 0, u)
  end.

(** The last coefficient is taken over all that lies between the centre and the number. *)
Definition by_taylor (method : quantity -> option (nat -> quantity)) (u : expansion) : option expansion :=
  maybe (centre, change) := centred u in
  maybe at_centre := method centre in
  if is_exact centre && is_exact (at_centre 0%nat) then
    let between := hull (add bits (enclosure_of centre) (range_of_expansion ring change)) (enclosure_of centre) in
    maybe nearby := method (somewhere_in between) in
    horner at_centre change last (monomial_of 0 (nearby last))
  else None.

Fixpoint repeated (u : expansion) (count : nat) : option expansion :=
  match count with
  | O => Some (constant_of ring 1)
  | S k => maybe lower := repeated u k in times_expansion ring lower u
  end.

Definition plain_power (p : Q) : expansion := monomial_of (reduce p) (whole_quantity bits 1).

Definition power_by_terms (u : expansion) (r : Q) : option expansion :=
  match u with
  | (first, leading) :: _ =>
      if negb (is_exact leading) then None
      else if is_whole r && (0 <=? Qnum r)%Z && (Qnum r <=? most_factors)%Z then repeated u (Z.to_nat (Qnum r))
      else
        (* u is s^first times something that starts with a constant. *)
        maybe rest := times_expansion ring u (plain_power (- first)) in
        maybe raised := by_taylor (power_coefficients bits last r) rest in
        times_expansion ring raised (plain_power (first * r))
  | [] => None
  end.

Definition power_expansion (u : expansion) (r : Q) : option expansion :=
  or_else (power_by_terms u r) (fun _ =>
    of_form ring (if is_whole r then unary_form bits (Power (Qnum r)) (folded ring u) whole 0
                  else raise bits (folded ring u) r (integer 1))).

Definition sign_of (u : expansion) : option Z :=
  let factor := snd (folded ring u) in
  if is_positive factor then Some 1%Z else if is_negative factor then Some (-1)%Z else None.

(** atan u = sign * pi/2 - atan (1/u). *)
Definition far_angle (u : expansion) (sign : Z) : option expansion :=
  maybe inverse := power_expansion u (-1 # 1) in
  maybe negated := times_expansion ring inverse (constant_of ring (-1)) in
  maybe angle := by_taylor (coefficients bits last Atan) negated in
  collect ring (angle ++ [(0%Q, exactly_known bits (sign # 2) 1)]).

(** The number also lies in [value]. *)
Definition function_expansion (f : unary) (u : expansion) (value : interval) : option expansion :=
  let leading := match u with (p, _) :: _ => p | [] => 0%Q end in
  let smooth _ := by_taylor (coefficients bits last f) u in
  let by_terms :=
    match f with
    | Sqrt => power_expansion u (1 # 2)
    | Abs => maybe sign := sign_of u in times_expansion ring u (constant_of ring sign)
    | Atan => if is_above_nought (- leading) then maybe sign := sign_of u in far_angle u sign else smooth tt
    | _ => smooth tt
    end in
  or_else by_terms (fun _ =>
    if is_nought leading then None else of_form ring (unary_form bits f (folded ring u) value (Z.of_nat last))).

(** u^v = exp (v * ln u), if u is positive. *)
Definition real_power_expansion (u : expansion) (value : interval) (v : expansion) : option expansion :=
  if is_positive (snd (folded ring u)) then
    maybe logarithm := function_expansion Ln u value in
    maybe exponent := times_expansion ring v logarithm in
    function_expansion Exp exponent (range_of_expansion ring exponent)
  else None.

Variable s : R.
Hypothesis Positive : 0 < s.
Hypothesis Small : s ∈ small ring.

Let times := times_expands ring s Positive Small.
Let collected := collect_expands ring s Positive Small.
Let formed := folded_form ring s Positive Small.

Lemma or_else_expands z first second :
  may_expand s z first -> may_expand s z (second tt) -> may_expand s z (or_else first second).
Proof. now destruct first. Qed.

Lemma horner_expands coefficient a change d count : expands s d change ->
  (forall k, (k < count)%nat -> stands_for (coefficient k) (a k)) -> forall sum z, expands s z sum ->
  may_expand s (partial_sum a d count + z * d ^ count) (horner coefficient change count sum).
Proof.
  intros Change. induction count as [| k IH]; intros Coefficients sum z Sum; cbn [horner].
  { apply (expands_equal _ _ _ _ Sum). simpl; ring. }
  apply (then_expand s (z * d)); [now apply times |]. intros product Product.
  apply (then_expand s (z * d + a k)); [apply collected, expands_app; auto using expands_constant |].
  intros next Next. eapply may_expand_equal; [apply IH; eauto | simpl; ring].
Qed.

Lemma centred_expands u centre change z : centred u = Some (centre, change) -> expands s z u ->
  exists c, stands_for centre c /\ expands s (z - c) change.
Proof.
  assert (Zero : expands s z u -> exists c, stands_for (whole_quantity bits 0) c /\ expands s (z - c) u)
    by (exists 0; rewrite Rminus_0_r; auto using whole_stands).
  unfold centred. destruct u as [| [p v] later]; [now intros [= <- <-] |].
  destruct (is_nought_spec p) as [Level | _]; [| destruct is_above_nought; [now intros [= <- <-] | easy]].
  intros [= <- <-] (c & C & Later). exists c. unfold scaling in Later.
  now rewrite Level, Rmult_0_l, exp_0, Rmult_1_l in Later.
Qed.

Theorem by_taylor_expands f domain method u z : finds last f domain method -> expands s z u ->
  may_expand s (f z) (by_taylor method u) /\ (by_taylor method u <> None -> domain z).
Proof.
  intros (T & Tower & Start & Gives) U. unfold by_taylor.
  destruct (centred u) as [[centre change] |] eqn:Centred; [| easy].
  destruct (centred_expands _ _ _ _ Centred U) as (c & C & Change).
  destruct (method centre) as [at_centre |] eqn:AtCentre; [| easy]. destruct (_ && _); [| easy].
  destruct (method (somewhere_in _)) as [nearby |] eqn:Nearby; [| easy].
  assert (Between : forall t, c <= t <= z \/ z <= t <= c -> domain t /\ gives last T t nearby).
  { intros t B. apply (Gives _ _ _ Nearby), somewhere_stands, (in_between c z); [| | easy]; apply in_hull.
    - right. apply C.
    - left. replace z with (c + (z - c)) by ring. apply in_add; [apply C | now apply (in_range_of_expansion ring s)]. }
  split; [| intros _; apply Between; lra].
  destruct (taylor_lagrange domain T c z last Tower) as (t & [_ Remainder]%Between & Formula); [apply Between |].
  rewrite <- Start, Formula. apply horner_expands; [easy | | now apply level_expands, Remainder].
  intros k K. apply (Gives _ _ _ AtCentre C); lia.
Qed.

Lemma repeated_expands u z count : expands s z u -> may_expand s (z ^ count) (repeated u count).
Proof.
  intros U. induction count as [| k IH]; [apply constant_expands |]. cbn [repeated pow].
  apply (then_expand s _ _ _ _ IH). intros lower Lower. rewrite Rmult_comm. now apply times.
Qed.

Lemma plain_power_expands p : expands s (scaling s p) (plain_power p).
Proof.
  eapply expands_equal; [apply monomial_expands, whole_stands |]. unfold scaling. to_reals. ring.
Qed.

(** A whole power is that of the node [Power], and any other that of [Pow]. *)
Definition rational_power_of (r : Q) (z : R) : R :=
  if is_whole r then powerRZ z (Qnum r) else binary_value Pow z (Q2R r).

Definition has_power (r : Q) (z : R) : Prop :=
  if is_whole r then unary_domain (Power (Qnum r)) z else binary_domain Pow z (Q2R r).

Lemma power_of_multiple r p w : power_is_smooth r w ->
  rational_power_of r (w * scaling s p) = smooth_power r w * scaling s (p * r).
Proof.
  pose proof (scaling_positive s p) as S. unfold power_is_smooth, rational_power_of, smooth_power.
  destruct (is_whole r) eqn:Whole; intros Smooth.
  - rewrite powerRZ_mult, (powerRZ_Rpower _ _ S). unfold Rpower, scaling.
    rewrite ln_exp, Q2R_mult, (whole_numerator _ Whole). do 2 f_equal; ring.
  - simpl. destruct Rlt_dec; [| nra]. rewrite ln_mult by easy. unfold scaling.
    rewrite ln_exp, Q2R_mult, <- exp_plus. f_equal; ring.
Qed.

Lemma power_by_terms_expands u r z : expands s z u -> may_expand s (rational_power_of r z) (power_by_terms u r).
Proof.
  intros U. unfold power_by_terms. destruct u as [| [first leading] later] eqn:Terms; [easy |].
  rewrite <- Terms in *. destruct negb; [easy |]. destruct (_ && _) eqn:Natural.
  { apply andb_prop in Natural as [[Whole Natural%Z.leb_le]%andb_prop _]. unfold rational_power_of.
    rewrite Whole. rewrite <- (Z2Nat.id _ Natural) at 1. rewrite <- pow_powerRZ. now apply repeated_expands. }
  apply (then_expand s (z * scaling s (- first))); [auto using plain_power_expands |]. intros rest Rest.
  destruct (by_taylor_expands _ _ _ _ _ (power_coefficients_find bits last r) Rest) as [Raised Smooth].
  destruct by_taylor as [raised |]; [| easy]. replace z with (z * scaling s (- first) * scaling s first) at 1.
  - rewrite power_of_multiple by now apply Smooth. auto using plain_power_expands.
  - rewrite Rmult_assoc, <- (scaling_sum s _ _ 0), scaling_zero; [ring |]. rewrite RMicromega.Q2R_0, Q2R_opp; ring.
Qed.

Theorem power_expands u r z :
  expands s z u -> has_power r z -> may_expand s (rational_power_of r z) (power_expansion u r).
Proof.
  intros U Domain. apply or_else_expands; [now apply power_by_terms_expands |]. apply of_form_expands; try easy.
  unfold rational_power_of, has_power in *. destruct (is_whole r).
  - apply (unary_form_holds bits s (Power (Qnum r))); auto using in_whole.
  - rewrite <- (Rabs_pos_eq z) in Domain |- * by (simpl in Domain; lra).
    rewrite <- (Rmult_1_r (binary_value _ _ _)). apply raise_holds; auto using in_integer.
Qed.

Lemma sign_of_spec u sign z : sign_of u = Some sign -> expands s z u -> sign = 1%Z /\ 0 < z \/ sign = (-1)%Z /\ z < 0.
Proof.
  unfold sign_of. intros H (c & C & ->)%formed. pose proof (scaling_positive s (fst (folded ring u))).
  passed H as Above; [| passed H as Below]; injection H as <-; [left | right]; (split; [easy |]).
  - pose proof (is_positive_lt _ _ Above C). nra.
  - pose proof (is_negative_lt _ _ Below C). nra.
Qed.

Lemma smooth_expands f u z : expands s z u -> may_expand s (unary_value f z) (by_taylor (coefficients bits last f) u).
Proof. destruct (coefficients_find bits last f) as [domain Finds]. now apply (by_taylor_expands _ _ _ _ _ Finds). Qed.

Lemma far_angle_expands u sign z : sign_of u = Some sign -> expands s z u -> may_expand s (atan z) (far_angle u sign).
Proof.
  intros Sign U. apply (sign_of_spec _ _ z) in Sign; [| easy]. unfold far_angle.
  apply (then_expand s (rational_power_of (-1 # 1) z)); [apply power_expands; [easy | right; lra] |].
  change (rational_power_of (-1 # 1) z) with (/ (z * 1)). rewrite Rmult_1_r. intros inverse Inverse.
  apply (then_expand s (/ z * -1)); [auto using constant_expands |]. intros negated Negated.
  apply (then_expand s _ _ _ _ (smooth_expands Atan _ _ Negated)). intros angle Angle. apply collected.
  eapply expands_equal; [eapply expands_app; [apply expands_constant, exactly_stands | exact Angle] |].
  unfold Q2R. simpl. destruct Sign as [[-> Above] | [-> Below]].
  - replace (/ z * -1) with (- / z) by ring. rewrite atan_opp, atan_inv by easy. lra.
  - replace (/ z * -1) with (/ - z) by (field; lra). rewrite atan_inv, atan_opp by lra. lra.
Qed.

Theorem function_expands f u value z : expands s z u -> z ∈ value -> unary_domain f z ->
  may_expand s (unary_value f z) (function_expansion f u value).
Proof.
  intros U Value Domain. apply or_else_expands.
  2: { destruct is_nought; [easy |]. apply of_form_expands; auto using unary_form_holds. }
  pose proof (smooth_expands f u z U) as Smooth. destruct f; try exact Smooth; simpl in Domain.
  - assert (Half : Q2R (1 # 2) = / 2) by (unfold Q2R; simpl; lra).
    eapply may_expand_equal; [apply power_expands; [exact U | unfold has_power; simpl; lra] |].
    unfold rational_power_of. simpl. rewrite Half. destruct Rlt_dec; [now apply Rpower_sqrt |].
    replace z with 0 by lra. now rewrite sqrt_0.
  - destruct is_above_nought; [| exact Smooth]. destruct sign_of eqn:Sign; [now apply far_angle_expands | easy].
  - destruct sign_of as [sign |] eqn:Sign; [| easy].
    apply (may_expand_equal s _ (z * IZR sign)); [auto using constant_expands |]. simpl. unfold Rabs.
    destruct (sign_of_spec _ _ z Sign U) as [[-> ?] | [-> ?]], Rcase_abs; lra.
Qed.

Theorem real_power_expands u value v y z : expands s y u -> y ∈ value -> expands s z v ->
  may_expand s (binary_value Pow y z) (real_power_expansion u value v).
Proof.
  intros U Value V. unfold real_power_expansion. destruct is_positive eqn:Above; [| easy].
  assert (P : 0 < y).
  { destruct (formed _ _ U) as (c & C%(is_positive_lt _ _ Above) & ->).
    auto using Rmult_lt_0_compat, scaling_positive. }
  cbn [binary_value]. destruct Rlt_dec; [| easy].
  apply (then_expand s (ln y)); [now apply (function_expands Ln) |]. intros logarithm Logarithm.
  apply (then_expand s (z * ln y)); [now apply times |]. intros exponent Exponent.
  apply (function_expands Exp); [easy | now apply (in_range_of_expansion ring s) | easy].
Qed.

End Composition.
