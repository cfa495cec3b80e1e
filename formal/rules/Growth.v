(** The reason [growth], which sees what closed intervals lose at 0 and at infinity.

    With t > 0 the size of a subject, each node gets a form: t^p times a number in an interval. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Table Intervals Algebra Fractions Functions Tails Stairs Range Slope Graph Box Nonzero.
Local Open Scope R_scope.

Notation form := (Q * interval)%type.

Section Forms.
Variables (precision : Z) (size_range : interval).

(** Factors out the power that dominates: the greatest where t >= 1, and otherwise the least. *)
Definition sum_form (all : list form) : option form :=
  let kept := filter (fun f => negb (is_zero (snd f))) all in
  let large := all_le (integer 1) size_range in
  let dominant p q := if Bool.eqb (Qle_bool p q) large then q else p in
  match kept with
  | [] => None
  | first :: _ =>
      let common := fold_left dominant (map fst kept) (fst first) in
      let part f := real_power precision size_range (rational precision (reduce (fst f - common))) in
      Some (common, fold_left (fun sum f => add precision sum (mul precision (snd f) (part f))) kept (integer 0))
  end.

(** |u|^e times a number in [by_], where u has the form f. *)
Definition raise (f : form) (e : Q) (by_ : interval) : option form :=
  Some (reduce (e * fst f), mul precision (real_power precision (abs (snd f)) (rational precision e)) by_).

(** For k >= 1. [u] encloses the operand, which has the form f. *)
Definition tail_form (fn : unary) (f : form) (u : interval) (k : positive) : option form :=
  let order := Zpos k in
  let steep := at_least (lower (power precision (integer order) (- order))) in
  let up_to top := hull (integer 0) top in
  let through_zero _ :=
    let slope := unary_slope precision fn (up_to u) in
    if is_positive slope then Some (fst f, mul precision (snd f) slope) else None in
  match fn with
  | Exp =>
      if is_positive u then raise f (inject_Z order) steep
      else if is_negative u then raise f (inject_Z (- order)) (up_to (power precision (integer order) order))
      else None
  | Sinh =>
      if is_positive u then raise f (inject_Z order) steep
      else if is_negative u then raise f (inject_Z order) (neg steep)
      else through_zero tt
  | Cosh => if misses_zero u then raise f (inject_Z order) steep else None
  | Ln =>
      if all_le (integer 1) u then raise f (1 # k) (up_to (integer order))
      else if all_le u (integer 1) then raise f (-1 # k) (neg (up_to (integer order)))
      else None
  | Sin | Tanh | Atan => through_zero tt
  | Stair Floor =>
      (* It lies between u - 1 and u. *)
      let factor := sub precision (integer 1) (up_to (reciprocal precision u)) in
      if all_le (integer 2) (abs u) then Some (fst f, mul precision (snd f) factor) else None
  | _ => None
  end.

Definition unary_form (fn : unary) (f : form) (u : interval) (order : Z) : option form :=
  match fn, order with
  | Power k, _ => Some (reduce (fst f * inject_Z k), power precision (snd f) k)
  | Abs, _ => Some (fst f, abs (snd f))
  | Sqrt, _ => raise f (1 # 2) (integer 1)
  | _, Zpos k => tail_form fn f u k
  | _, _ => None
  end.

Definition node_form (g : graph) (b : box) (order : Z) (known : id -> form) (i : id) : option form :=
  match node_at g i with
  | Sum c terms =>
      let term '(a, u) := (fst (known u), mul precision (snd (known u)) (rational precision a)) in
      sum_form (map term terms ++ [(0%Q, rational precision c)])
  | Binary Product u v =>
      Some (reduce (fst (known u) + fst (known v)), mul precision (snd (known u)) (snd (known v)))
  | Binary Pow u v =>
      match node_at g v with
      | Sum e [] =>
          if is_nought (fst (known u)) || (128 <? length_in_bits e)%Z then None
          else raise (known u) e (integer 1)
      | _ => None
      end
  | Unary fn u => if is_nought (fst (known u)) then None else unary_form fn (known u) (value b u) order
  | _ => None
  end.

Variable t : R.
Hypothesis Positive : 0 < t.
Hypothesis Size : t ∈ size_range.

Definition scaling (p : Q) : R := exp (Q2R p * ln t).

Definition has_form (z : R) (f : form) : Prop := exists c, c ∈ snd f /\ z = scaling (fst f) * c.

Definition may_have_form (z : R) (f : option form) : Prop := match f with Some f => has_form z f | None => True end.

Lemma scaling_positive p : 0 < scaling p.
Proof. apply exp_pos. Qed.

Lemma plain_form z u : z ∈ u -> has_form z (0%Q, u).
Proof. exists z. unfold scaling. simpl. rewrite RMicromega.Q2R_0, Rmult_0_l, exp_0. split; [easy | ring]. Qed.

Fixpoint adds_up (all : list form) (z : R) : Prop :=
  match all with [] => z = 0 | f :: later => exists a, has_form a f /\ adds_up later (z - a) end.

Lemma sum_form_holds all z : adds_up all z -> may_have_form z (sum_form all).
Proof.
  intros Adds. unfold sum_form. set (kept := filter _ all). assert (Kept : adds_up kept z).
  { revert z Adds. induction all as [| f later IH]; intros z; [easy |]. intros (a & A & Later%IH).
    unfold kept. cbn [filter]. destruct is_zero eqn:Zero; [| now exists a].
    destruct A as (c & ->%(is_zero_eq _ _ Zero) & ->). now rewrite Rmult_0_r, Rminus_0_r in Later. }
  clearbody kept. destruct kept as [| first others] eqn:E; [easy |]. rewrite <- E in *. clear E Adds.
  generalize (fold_left (fun p q => if Bool.eqb (Qle_bool p q) (all_le (integer 1) size_range) then q else p)
    (map fst kept) (fst first)). intros common. unfold may_have_form, has_form. cbn [fst snd].
  rewrite <- (Rplus_0_l z), <- (Rmult_0_r (scaling common)). generalize (in_integer 0). generalize 0, (integer 0).
  revert z Kept. induction kept as [| f later IH]; intros z Kept s sum Sum.
  { exists s. simpl in *. split; [easy | lra]. }
  destruct Kept as (a & (c & C & ->) & Later).
  replace (_ + z) with (scaling common * (s + c * scaling (reduce (fst f - common))) + (z - scaling (fst f) * c)).
  - apply IH; [easy |]. enclose. apply in_positive_power; enclose.
  - replace (scaling (fst f)) with (scaling common * scaling (reduce (fst f - common))); [ring |].
    unfold scaling. rewrite <- exp_plus. to_reals. f_equal; ring.
Qed.

Lemma raise_holds u f e by_ w :
  has_form u f -> binary_domain Pow (Rabs u) (Q2R e) -> w ∈ by_ ->
  may_have_form (binary_value Pow (Rabs u) (Q2R e) * w) (raise f e by_).
Proof.
  intros (c & C & ->) Domain W. pose proof (scaling_positive (fst f)) as S. pose proof (Rabs_pos c).
  rewrite Rabs_mult, (Rabs_pos_eq (scaling _)) in * by lra.
  exists (binary_value Pow (Rabs c) (Q2R e) * w). cbn [fst snd]. split.
  - enclose. apply in_real_power; enclose. simpl in *. nra.
  - simpl. repeat destruct Rlt_dec; try nra. rewrite ln_mult by easy. unfold scaling.
    rewrite ln_exp, <- Rmult_assoc, <- exp_plus. to_reals. do 2 f_equal. ring.
Qed.

(** The same for u <> 0, given bounds on z / |u|^e. *)
Lemma raise_between u f e by_ z :
  has_form u f -> u <> 0 -> (forall w, z = exp (Q2R e * ln (Rabs u)) * w -> w ∈ by_) ->
  may_have_form z (raise f e by_).
Proof.
  intros Form N%Rabs_pos_lt Factor. pose proof (exp_pos (Q2R e * ln (Rabs u))).
  replace z with (binary_value Pow (Rabs u) (Q2R e) * (z / exp (Q2R e * ln (Rabs u))))
    by (simpl; destruct Rlt_dec; [field |]; lra).
  apply raise_holds; [easy | now left | apply Factor; field; lra].
Qed.

Lemma in_order_power k e : exp (IZR e * ln (IZR (Zpos k))) ∈ power precision (integer (Zpos k)) e.
Proof.
  assert (P : 0 < IZR (Zpos k)) by now apply IZR_lt.
  fold (Rpower (IZR (Zpos k)) (IZR e)). rewrite <- powerRZ_Rpower by easy. enclose. right; lra.
Qed.

Lemma in_steep k u z w :
  0 < u -> sinh u <= z -> z = exp (Q2R (inject_Z (Zpos k)) * ln u) * w ->
  w ∈ at_least (lower (power precision (integer (Zpos k)) (- Zpos k))).
Proof.
  rewrite whole_value. intros U Above ->. pose proof (exp_pos (IZR (Zpos k) * ln u)).
  pose proof (power_below_sinh u (IZR (Zpos k)) U ltac:(apply IZR_le; lia)).
  pose proof (above_lower _ _ (in_order_power k (- Zpos k))) as Lower. rewrite opp_IZR in Lower.
  split; [| easy]. destruct (lower _); [| easy]. unfold above in *. nra.
Qed.

Lemma in_up_to top u w : top ∈ u -> 0 <= w <= top -> w ∈ hull (integer 0) u.
Proof. intros. apply (in_between 0 top); auto using in_hull, in_integer. Qed.

Lemma through_zero_holds fn a f u :
  unary_continuous fn (hull (integer 0) u) = true -> unary_value fn 0 = 0 -> has_form a f -> a ∈ u ->
  let slope := unary_slope precision fn (hull (integer 0) u) in
  may_have_form (unary_value fn a) (if is_positive slope then Some (fst f, mul precision (snd f) slope) else None).
Proof.
  intros Continuous Zero (c & C & Form) A slope. destruct is_positive; [| easy].
  destruct (unary_secant precision fn _ Continuous 0 a) as (d & D & Secant); auto using in_hull, in_integer.
  exists (c * d). split; [now apply in_mul | cbn [fst]; nra].
Qed.

Lemma within_whole u : within u whole = true.
Proof. destruct u as [| lo []]; easy. Qed.

Lemma floor_form_holds a f u k :
  has_form a f -> a ∈ u -> may_have_form (IZR (Int_part a)) (tail_form (Stair Floor) f u k).
Proof.
  intros (c & C & Form) A. unfold tail_form. cbv zeta. destruct all_le eqn:Large; [| easy].
  pose proof (all_le_le _ _ _ _ Large (in_integer 2) (in_abs _ _ A)) as Two.
  assert (Nonzero : a <> 0) by (intros ->; rewrite Rabs_R0 in Two; lra).
  exists (c * (1 - (a - IZR (Int_part a)) * / a)). cbn [fst snd]. split; [| rewrite <- Rmult_assoc, <- Form; now field].
  apply in_mul, in_sub; [easy | apply in_integer |]. pose proof (floor_bounds a).
  apply (in_between 0 (/ a)); auto using in_hull, in_integer, in_reciprocal.
  destruct (Rle_dec 0 (/ a)); [left | right]; nra.
Qed.

Lemma tail_form_holds fn a f u k :
  has_form a f -> a ∈ u -> unary_domain fn a -> may_have_form (unary_value fn a) (tail_form fn f u k).
Proof.
  intros Form A Domain. assert (K : 1 <= IZR (Zpos k)) by (apply IZR_le; lia).
  pose proof (fun P => is_positive_lt u a P A) as Above. pose proof (fun N => is_negative_lt u a N A) as Below.
  destruct fn; unfold tail_form; try easy.
  - destruct (is_positive u); [| destruct (is_negative u); [| easy]].
    + specialize (Above eq_refl). pose proof (sinh_cosh_exp a Above). apply (raise_between a); [easy | lra |].
      rewrite Rabs_pos_eq by lra. intros w. apply in_steep; simpl; lra.
    + specialize (Below eq_refl). apply (raise_between a); [easy | lra |].
      rewrite Rabs_left, whole_value, opp_IZR by easy. cbn [unary_value]. intros w W.
      pose proof (decay_below_power (- a) _ ltac:(lra) K) as Decay. rewrite Ropp_involutive in Decay.
      pose proof (exp_pos a). pose proof (exp_pos (- IZR (Zpos k) * ln (- a))).
      apply (in_up_to _ _ _ (in_order_power k _)). split; nra.
  - cbn [unary_domain unary_value] in *. pose proof (exp_ln a Domain). pose proof exp_0.
    destruct (all_le (integer 1) u) eqn:Large; [| destruct (all_le u _) eqn:Small; [| easy]];
      (apply (raise_between a); [easy | lra |]); rewrite Rabs_pos_eq by lra; intros w.
    + pose proof (all_le_le _ _ _ _ Large (in_integer 1) A). pose proof (exp_increasing (ln a) 0).
      replace (Q2R _ * ln a) with (ln a / IZR (Zpos k)) by (unfold Q2R; simpl; field; lra). intros W.
      pose proof (log_below_root (ln a) _ K). pose proof (exp_pos (ln a / IZR (Zpos k))).
      assert (0 <= ln a) by lra. apply (in_up_to _ _ _ (in_integer _)). split; nra.
    + pose proof (all_le_le _ _ _ _ Small A (in_integer 1)). pose proof (exp_increasing 0 (ln a)).
      replace (Q2R _ * ln a) with (- ln a / IZR (Zpos k)) by (unfold Q2R; simpl; field; lra). intros W.
      pose proof (log_below_root (- ln a) _ K). pose proof (exp_pos (- ln a / IZR (Zpos k))).
      assert (ln a <= 0) by lra. apply in_neg', (in_up_to _ _ _ (in_integer _)). split; nra.
  - apply (through_zero_holds Sin); auto; [apply within_whole | apply sin_0].
  - apply (through_zero_holds Atan); auto; [apply within_whole | apply atan_0].
  - destruct (is_positive u); [| destruct (is_negative u)].
    + specialize (Above eq_refl). apply (raise_between a); [easy | lra |].
      rewrite Rabs_pos_eq by lra. intros w. apply in_steep; simpl; lra.
    + specialize (Below eq_refl). apply (raise_between a); [easy | lra |].
      rewrite Rabs_left by easy. cbn [unary_value]. intros w W.
      apply in_neg', (in_steep _ (- a) (sinh (- a))); rewrite ?sinh_neg; lra.
    + apply (through_zero_holds Sinh); auto; [apply within_whole | apply sinh_0].
  - destruct misses_zero eqn:Misses; [| easy]. pose proof (misses_zero_ne _ _ Misses A) as N.
    apply (raise_between a); try easy. apply Rabs_pos_lt in N. intros w. apply in_steep; [easy |].
    simpl. rewrite <- cosh_abs. now apply sinh_cosh_exp.
  - apply (through_zero_holds Tanh); auto; [apply within_whole |]. simpl. unfold tanh. rewrite sinh_0. lra.
  - match goal with kind : stair |- _ => destruct kind end; try easy. now apply (floor_form_holds a f u k).
Qed.

Lemma unary_form_holds fn a f u order :
  has_form a f -> a ∈ u -> unary_domain fn a -> may_have_form (unary_value fn a) (unary_form fn f u order).
Proof.
  intros Form A Domain. pose proof (scaling_positive (fst f)) as S.
  destruct fn; cbn [unary_form]; try (destruct order; [easy | now apply tail_form_holds | easy]); simpl in Domain.
  - destruct Form as (c & C & ->). exists (powerRZ c k). cbn [fst snd unary_value]. split.
    + enclose. destruct Domain; [auto | right; nra].
    + rewrite powerRZ_mult, (powerRZ_Rpower _ _ S). unfold Rpower, scaling. rewrite ln_exp. to_reals.
      do 2 f_equal. ring.
  - assert (Half : Q2R (1 # 2) = / 2) by (unfold Q2R; simpl; lra).
    replace (unary_value Sqrt a) with (binary_value Pow (Rabs a) (Q2R (1 # 2)) * 1).
    + apply raise_holds; [easy | | apply in_integer]. rewrite Rabs_pos_eq, Half by easy. simpl; lra.
    + rewrite Rabs_pos_eq, Half, Rmult_1_r by easy. simpl. destruct Rlt_dec; [now apply Rpower_sqrt |].
      replace a with 0 by lra. now rewrite sqrt_0.
  - destruct Form as (c & C & ->). exists (Rabs c). split; [now apply in_abs |].
    simpl. rewrite Rabs_mult, Rabs_pos_eq; lra.
Qed.

Lemma node_form_holds (g : space) b order known x i :
  in_space g x -> in_box b x -> (forall u, has_form (x u) (known u)) ->
  may_have_form (x i) (node_form g b order known i).
Proof.
  intros [Fits _] B Known. destruct (fits_at g x i Fits) as [Value Domain]. unfold node_form.
  destruct (node_at g i) as [| | c terms | fn u | [] u v]; try easy; cbn [computes in_domain] in *; rewrite Value.
  - apply sum_form_holds. clear Value. induction terms as [| [a u] later IH].
    + exists (Q2R c). split; [apply plain_form, in_rational | simpl; ring].
    + exists (Q2R a * x u). split; [| simpl; now replace (_ - _) with (Q2R c + weighted_sum later x) by ring].
      destruct (Known u) as (w & W & ->). exists (w * Q2R a). cbn [fst snd]. split; [enclose | ring].
  - destruct is_nought; [easy |]. auto using unary_form_holds, in_value.
  - destruct (Known u) as (c & C & ->), (Known v) as (d & D & ->). exists (c * d).
    split; [now apply in_mul |]. unfold scaling. cbn [fst binary_value]. to_reals.
    rewrite Rmult_plus_distr_r, exp_plus. ring.
  - destruct (fits_at g x v Fits) as [Exponent _]. destruct (node_at g v) as [| | e [|] | |]; try easy.
    destruct (_ || _); [easy |]. simpl in Exponent. rewrite Exponent, Rplus_0_r in *.
    rewrite <- (Rabs_pos_eq (x u)) in Domain |- * by (simpl in Domain; lra).
    rewrite <- (Rmult_1_r (binary_value _ _ _)). auto using raise_holds, in_integer.
Qed.

End Forms.

Definition word_limit : Z := Z.shiftl 1 31.

Definition is_short (p : Q) : bool :=
  ((- word_limit <=? Qnum p) && (Qnum p <? word_limit) && (Zpos (Qden p) <? word_limit))%Z.

(** Where nothing is gained, or the power grows unwieldy, the plain enclosure stands. *)
Definition or_plain (f : option form) (plain : interval) : form :=
  match f with
  | Some (p, u) => if is_short p && negb (is_empty u) then (p, u) else (0%Q, plain)
  | None => (0%Q, plain)
  end.

(** The sign of a node that has one, and is never zero. *)
Definition subject_sign (g : space) (b : box) (subject : id) : option Z :=
  let signed := value b subject in
  if (is_non_negative signed || is_non_positive signed) && never_zero g b subject
  then Some (if is_non_positive signed then -1 else 1)%Z else None.

Lemma subject_sign_spec (g : space) b subject sign x :
  in_space g x -> in_box b x -> subject_sign g b subject = Some sign ->
  0 < Rabs (x subject) /\ x subject = Rabs (x subject) * IZR sign.
Proof.
  intros Space B. pose proof (in_value b x subject B) as Subject. unfold subject_sign.
  destruct (_ && _) eqn:Applies; [intros [= <-] | easy]. apply andb_prop in Applies as [Sign Nonzero].
  split; [eauto using Rabs_pos_lt, never_zero_spec |]. destruct (is_non_positive _) eqn:Below.
  - rewrite Rabs_left1 by eauto using is_non_positive_le. ring.
  - rewrite orb_false_r in Sign. rewrite Rabs_pos_eq by eauto using is_non_negative_le. ring.
Qed.

(** Encloses (the node less its bound) / t^p for some p. Both nodes have been refreshed. *)
Definition growth (g : space) (b : box) (top subject : id) (order : Z) : interval :=
  let signed := value b subject in
  if is_empty signed || is_empty (value b top) then Empty
  else match subject_sign g b subject with
  | None => whole
  | Some sign =>
    let size_range := abs signed in
    let find known i :=
      if (i =? subject)%nat then (1%Q, integer sign)
      else or_plain (node_form (bits g) size_range g b order known i) (value b i) in
    let forms := filled (needs g) (fun _ => (0%Q, whole)) find (size g) [top] in
    match sum_form (bits g) size_range [forms top; (0%Q, neg (bound b top))] with
    | Some (_, total) => total
    | None => whole
    end
  end.

Theorem growth_holds_zero (g : space) b top subject order x :
  in_space g x -> in_box b x -> 0 ∈ growth g b top subject order.
Proof.
  intros Space B. pose proof (in_value b x subject B) as Subject. unfold growth.
  rewrite (not_empty _ _ Subject), (not_empty _ _ (in_value b x top B)). cbn [orb].
  destruct subject_sign as [sign |] eqn:Sign; [| apply in_whole].
  apply (subject_sign_spec _ _ _ _ x Space B) in Sign as [Positive Sign]. pose proof (in_abs _ _ Subject) as Size.
  set (t := Rabs (x subject)) in *. set (forms := filled _ _ _ _ _).
  assert (Forms : forall i, has_form t (x i) (forms i)).
  { apply (filled_has _ _ _ (fun i => has_form t (x i))); [intros; apply plain_form, in_whole |].
    intros known i Known. destruct (Nat.eqb_spec i subject) as [-> | _].
    - eexists. split; [apply in_integer |]. unfold scaling. cbn [fst].
      now rewrite RMicromega.Q2R_1, Rmult_1_l, exp_ln.
    - pose proof (node_form_holds (bits g) _ t Positive Size g b order known x i Space B Known) as Form.
      pose proof (plain_form t _ _ (in_value b x i B)). unfold or_plain.
      destruct node_form as [[p u] |]; [destruct (_ && _) |]; easy. }
  assert (Sum : adds_up t [forms top; (0%Q, neg (bound b top))] 0).
  { exists (x top). split; [easy |]. exists (- x top). split; [apply plain_form, in_neg, in_bound, B | simpl; ring]. }
  apply (sum_form_holds (bits g) _ t Positive Size) in Sum. destruct sum_form as [[p total] |]; [| apply in_whole].
  destruct Sum as (c & C & Zero). pose proof (scaling_positive t p). simpl in *. now replace 0 with c by nra.
Qed.
