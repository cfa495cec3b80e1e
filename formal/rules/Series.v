(** The reason [series]: as [growth], but with exact leading terms, which can cancel. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Table Dyadic Intervals Algebra Fractions Graph Box Taylor Coefficients Growth
  Expansion Composition.
Local Open Scope R_scope.

(** The exponent of a [Pow], if it is a short fraction. *)
Definition fraction (g : graph) (i : id) : option Q :=
  match node_at g i with Sum r [] => if (length_in_bits r <=? 128)%Z then Some r else None | _ => None end.

Lemma fraction_value g i r x : consistent (listed g) x -> fraction g i = Some r -> x i = Q2R r.
Proof.
  intros Value%(consistent_at g x i). unfold fraction. destruct (node_at g i) as [| | c [|] | |]; try easy.
  destruct (_ <=? _)%Z; [intros [= <-] | easy]. simpl in Value; lra.
Qed.

(** The coefficient of the first term with the operand y, and the other terms. *)
Fixpoint take_term (y : id) (terms : list (Q * id)) : option (Q * list (Q * id)) :=
  match terms with
  | [] => None
  | (a, u) :: later =>
      if (u =? y)%nat then Some (a, later) else maybe (b, others) := take_term y later in Some (b, (a, u) :: others)
  end.

Lemma take_term_sum y x terms : forall a others,
  take_term y terms = Some (a, others) -> weighted_sum terms x = Q2R a * x y + weighted_sum others x.
Proof.
  induction terms as [| [b u] later IH]; intros a others; [easy |]. simpl.
  destruct (Nat.eqb_spec u y) as [-> |]; [now intros [= <- <-] |].
  destruct take_term as [[c rest] |]; [intros [= <- <-] | easy]. rewrite (IH _ _ eq_refl). simpl; ring.
Qed.

Section Series.
Variables (g : space) (b : box) (ring : series_ring).
(** The subject's size t is s to this power, and 1/t lies in [over_size]. *)
Variables (direction : Q) (over_size : interval).
Let precision := ring_bits ring.

Definition times_rational (a : Q) (u : expansion) : expansion :=
  times_monomial ring 0 (exactly_known precision a 0) u.

Definition sum_terms (known : id -> expansion) (c : Q) (terms : list (Q * id)) : expansion :=
  monomial_of 0 (exactly_known precision c 0) ++ flat_map (fun '(a, u) => times_rational a (known u)) terms.

(** Where a staircase has one value, that is exact, and so terms can cancel through it. *)
Definition level_expansion (heights : interval) : option expansion :=
  maybe least := lower heights in
  if (32 <? D.magnitude least)%Z then None
  else let k := D.floor_at 0 least in if within heights (integer k) then Some (constant_of ring k) else None.

Definition node_expansion (known : id -> expansion) (i : id) : option expansion :=
  match node_at g i with
  | Pi => Some (monomial_of 0 (exactly_known precision 1 1))
  | Sum c terms => collect ring (sum_terms known c terms)
  | Binary Product u v => times_expansion ring (known u) (known v)
  | Unary (Power k) u => power_expansion ring (known u) (inject_Z k)
  | Unary (Stair _) _ => level_expansion (value b i)
  | Unary f u => function_expansion ring f (known u) (value b u)
  | Binary Pow u v =>
      match fraction g v with
      | Some r => power_expansion ring (known u) r
      | None => real_power_expansion ring (known u) (value b u) (known v)
      end
  | Var | Binary (Min | Max | Atan2) _ _ => None
  end.

Definition by_value (i : id) : expansion := monomial_of 0 (somewhere_in (value b i)).

(** [assigned] has the expansions that do not come from those of operands. *)
Definition expand (assigned : table expansion) (tops : list id) : id -> expansion :=
  let find known i := match node_expansion known i with Some u => u | None => by_value i end in
  lookup by_value (fold_left (fill (needs g) by_value find (size g)) tops assigned).

(** Two enclosures of one coefficient, such as a lower and an upper bound, both hold. *)
Definition sharpened (new : expansion) (old : option expansion) : expansion :=
  match new, old with
  | [(p, v)], Some [(q, w)] =>
      if Qeq_bool p q then [(p, somewhere_in (clamp (enclosure_of v) (enclosure_of w)))] else new
  | _, _ => new
  end.

(** Gives y an expansion, from those of the sum and of its other terms. *)
Definition solve (assigned : table expansion) (sum y : id) : verdict (table expansion) :=
  given (c, (a, others)) :=
    match node_at g sum with Sum c terms => option_map (pair c) (take_term y terms) | _ => None end
    else "series", "it solves sums for their terms" ;;
  require negb (is_nought a) else "series", "it solves sums for their terms" ;;
  (* Any node is t times its value over t. *)
  let over_t i := monomial_of direction (somewhere_in (mul precision (value b i) over_size)) in
  let terms := sum_terms (expand assigned (map snd others)) c others ++
               times_rational (inject_Z (-1)) (lookup over_t assigned sum) in
  Verified match collect ring (times_rational (- / a) terms) with
           | Some solved => put assigned y (sharpened solved (get assigned y))
           | None => assigned
           end.

Fixpoint solve_all (assigned : table expansion) (solved : list (id * id)) : verdict (table expansion) :=
  match solved with
  | [] => Verified assigned
  | (sum, y) :: later => do more := solve assigned sum y ;; solve_all more later
  end.

Definition series_enclosure (top subject : id) (sign : Z) (solved : list (id * id)) : verdict interval :=
  do assigned := solve_all (put Blank subject (monomial_of direction (whole_quantity precision sign))) solved ;;
  Verified match collect ring (expand assigned [top] top ++ [(0%Q, somewhere_in (neg (bound b top)))]) with
           | Some less_bound => snd (folded ring less_bound)
           | None => whole
           end.

Variables (x : point) (s : R).
Hypothesis Space : in_space g x.
Hypothesis InBox : in_box b x.
Hypothesis Positive : 0 < s.
Hypothesis Small : s ∈ small ring.
Hypothesis OverSize : / scaling s direction ∈ over_size.

Let all_expand := entries_have (fun i => expands s (x i)).

Lemma times_rational_expands a u z : expands s z u -> expands s (Q2R a * z) (times_rational a u).
Proof.
  intros U. eapply expands_equal; [apply times_monomial_expands; [apply rational_stands | exact U] |].
  rewrite scaling_zero; ring.
Qed.

Lemma sum_terms_expand known c terms :
  (forall u, expands s (x u) (known u)) -> expands s (Q2R c + weighted_sum terms x) (sum_terms known c terms).
Proof.
  intros Known. apply expands_app; [| apply level_expands, rational_stands].
  induction terms as [| [a u] later IH]; [easy |]. apply expands_app; auto using times_rational_expands.
Qed.

Lemma level_expansion_expands z heights : z ∈ heights -> may_expand s z (level_expansion heights).
Proof.
  intros Z. unfold level_expansion. destruct (lower heights) as [least |]; [| easy]. destruct (_ <? _)%Z; [easy |].
  cbv zeta. destruct within eqn:Level; [| easy]. apply (within_in _ _ _ Level) in Z. simpl in Z.
  rewrite D.real_integer in Z.
  replace z with (IZR (D.floor_at 0 least)) by lra. apply constant_expands.
Qed.

Lemma node_expands known i : (forall u, expands s (x u) (known u)) -> may_expand s (x i) (node_expansion known i).
Proof.
  intros Known. destruct (fits_at g x i (proj1 Space)) as [Value Domain]. unfold node_expansion.
  destruct (node_at g i) as [| | c terms | f u | [] u v]; try exact I; rewrite Value.
  - apply level_expands. eapply stands_equal; [apply exactly_stands | rewrite RMicromega.Q2R_1; simpl; ring].
  - apply collect_expands; auto using sum_terms_expand.
  - destruct f; try (apply function_expands; auto using in_value).
    + now apply (power_expands ring s Positive Small _ (inject_Z k)).
    + rewrite <- Value. now apply level_expansion_expands, in_value.
  - now apply times_expands.
  - destruct (fraction g v) as [r |] eqn:Fraction; [| apply real_power_expands; auto using in_value].
    cbn [in_domain] in Domain.
    rewrite (fraction_value _ _ _ _ (Points.fits_consistent _ _ (proj1 Space)) Fraction) in *.
    enough (has_power r (x u) /\ rational_power_of r (x u) = binary_value Pow (x u) (Q2R r)) as [? <-]
      by now apply power_expands.
    unfold has_power, rational_power_of. destruct (is_whole r) eqn:Whole; [| easy].
    rewrite (whole_numerator _ Whole) in *. simpl. destruct Domain as [Above | [-> K%lt_IZR]].
    + split; [right; lra |]. destruct Rlt_dec; [now apply powerRZ_Rpower | easy].
    + split; [left; lia |]. destruct Rlt_dec; [lra |]. destruct (Qnum r); try easy. apply pow_i; lia.
Qed.

Lemma expand_expands assigned tops i : all_expand assigned -> expands s (x i) (expand assigned tops i).
Proof.
  assert (Plain : forall j, expands s (x j) (by_value j))
    by (intros; now apply level_expands, somewhere_stands, in_value).
  intros Assigned. apply (lookup_has (fun i => expands s (x i))); [| easy]. apply (fold_keeps all_expand); [| easy].
  intros t j _. apply fill_has; [easy |]. intros known k Known.
  pose proof (node_expands known k Known). now destruct node_expansion.
Qed.

Lemma sharpened_expands new old z : expands s z new -> may_expand s z old -> expands s z (sharpened new old).
Proof.
  intros New Old. destruct new as [| [p v] [|]]; try exact New. destruct old as [[| [q w] [|]] |]; try exact New.
  cbn [sharpened]. destruct Qeq_bool eqn:Same; [| exact New].
  destruct New as (c & [_ C] & New), Old as (d & [_ D] & Old). rewrite <- (scaling_same s _ _ Same) in Old.
  pose proof (scaling_positive s p). simpl in New, Old. replace d with c in * by nra.
  exists c. split; [now apply somewhere_stands, in_clamp | easy].
Qed.

Lemma solve_expands assigned sum y more :
  solve assigned sum y = Verified more -> all_expand assigned -> all_expand more.
Proof.
  intros H Assigned. unfold solve in H. destruct (fits_at g x sum (proj1 Space)) as [Value _].
  destruct (node_at g sum) as [| | c terms | |]; try discriminate H.
  destruct (take_term y terms) as [[a others] |] eqn:Term; [cbn [option_map] in H | discriminate H].
  destruct (is_nought_spec a) as [| Nonzero]; [discriminate H |]. cbn [negb] in H. cbv zeta in H.
  match type of H with context [collect ring ?all] => assert (Solved : may_expand s (x y) (collect ring all)) end.
  { apply collect_expands; try easy. eapply expands_equal; [apply times_rational_expands, expands_app |].
    - apply (times_rational_expands _ _ (x sum)), (lookup_has (fun i => expands s (x i))); [easy |].
      pose proof (scaling_positive s direction).
      apply (expands_equal s _ (scaling s direction * (x sum * / scaling s direction))); [| field; lra].
      apply monomial_expands, somewhere_stands, in_mul; auto using in_value.
    - apply sum_terms_expand. intros u. now apply expand_expands.
    - rewrite Value, (take_term_sum _ x _ _ _ Term), Q2R_opp, whole_value, Q2R_inv; [now field |].
      intros Zero%Qeq_eqR. now rewrite RMicromega.Q2R_0 in Zero. }
  destruct (collect ring _); injection H as <-; [| easy]. apply put_has; [easy |].
  apply sharpened_expands; [easy |]. destruct (get assigned y) eqn:Old; [now apply Assigned | easy].
Qed.

Lemma solve_all_expands solved : forall assigned more,
  solve_all assigned solved = Verified more -> all_expand assigned -> all_expand more.
Proof.
  induction solved as [| [sum y] later IH]; intros assigned more H; cbn [solve_all] in H; [now injection H as <- |].
  passed H as Step. eauto using solve_expands.
Qed.

Theorem series_enclosure_holds_zero top subject sign solved found :
  x subject = scaling s direction * IZR sign -> series_enclosure top subject sign solved = Verified found -> 0 ∈ found.
Proof.
  intros Subject H. unfold series_enclosure in H. passed H as [assigned | |] Assigned.
  apply solve_all_expands in Assigned;
    [| apply put_has; [easy | rewrite Subject; apply monomial_expands, whole_stands]].
  match type of H with context [collect ring ?all] =>
      assert (Sum : may_expand s (x top + - x top) (collect ring all)) end.
  { apply collect_expands, expands_app; auto using expand_expands.
    now apply expands_constant, somewhere_stands, in_neg, in_bound. }
  destruct (collect ring _) as [u |]; [| now injection H as <-].
  assert (found = snd (folded ring u)) as -> by congruence.
  destruct (folded_form ring s Positive Small _ _ Sum) as (c & C & Zero).
  pose proof (scaling_positive s (fst (folded ring u))). now replace 0 with c by nra.
Qed.

End Series.

(** Encloses (the node less its bound) / s^p for some p, where s is 1/t in a tail and otherwise t. *)
Definition series (g : space) (b : box) (top subject : id) (order : nat) (solved : list (id * id)) :=
  let named := map fst solved ++ [top; subject] in
  require forallb (exists_in g) named else "series", "its nodes exist" ;;
  let b := refresh g b named in
  if existsb (fun i => is_empty (value b i)) named then Verified Empty
  else match subject_sign g b subject with
       | None => Verified whole
       | Some sign =>
           let size_range := abs (value b subject) in
           let over_size := or_whole (reciprocal (bits g) size_range) in
           let is_tail := all_le (integer 1) size_range in
           let ring :=
             {| ring_bits := bits g; small := if is_tail then over_size else size_range; kept_terms := order |} in
           series_enclosure g b ring (inject_Z (if is_tail then -1 else 1)) over_size top subject sign solved
       end.

Theorem series_holds_zero (g : space) b top subject order solved found x :
  in_space g x -> in_box b x -> series g b top subject order solved = Verified found -> 0 ∈ found.
Proof.
  intros Space B H. unfold series in H. skip H. apply (in_refresh g x Space _ (map fst solved ++ [top; subject])) in B.
  passed H as Vacant.
  { apply existsb_exists in Vacant as (i & _ & Vacant). now rewrite (not_empty _ _ (in_value _ x i B)) in Vacant. }
  passed H as [sign |] Sign; [| now injection H as <-].
  apply (subject_sign_spec _ _ _ _ x Space B) in Sign as [Positive Sign].
  pose proof (in_abs _ _ (in_value _ x subject B)) as Size. set (t := Rabs (x subject)) in *.
  pose proof (in_or_whole _ _ (in_reciprocal (bits g) _ _ Size ltac:(lra))) as Over.
  destruct all_le; revert H.
  - assert (Scale : scaling (/ t) (inject_Z (-1)) = t).
    { unfold scaling. rewrite whole_value, ln_Rinv by easy. rewrite <- (exp_ln t) at 2 by easy. f_equal; ring. }
    apply series_enclosure_holds_zero with (x := x) (s := / t); rewrite ?Scale; auto using Rinv_0_lt_compat.
  - assert (Scale : scaling t (inject_Z 1) = t) by (unfold scaling; now rewrite whole_value, Rmult_1_l, exp_ln).
    apply series_enclosure_holds_zero with (x := x) (s := t); now rewrite ?Scale.
Qed.
