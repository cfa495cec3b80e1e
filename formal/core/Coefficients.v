(** Taylor coefficients of the functions, at a number that is known exactly or in an interval. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Intervals Algebra Fractions Functions MeanValue Elementary Range Exact Taylor.
Local Open Scope R_scope.

(** A real number in an interval, which may be known exactly. *)
Record quantity := { exact_part : option exact; enclosure_of : interval }.

Definition stands_for (v : quantity) (z : R) : Prop := is_exactly z (exact_part v) /\ z ∈ enclosure_of v.

Definition exact_bits : Z := 1024.

Definition somewhere_in (u : interval) : quantity := {| exact_part := None; enclosure_of := u |}.

Definition count_as_ratio (k : nat) : Q := inject_Z (Z.of_nat k).

Section Quantities.
Variable bits : Z.

(** The exact result of an operation if there is one, and otherwise its enclosure. *)
Definition either (e : option exact) (u : interval) : quantity :=
  match e with
  | Some (q, k) =>
      {| exact_part := unless_long exact_bits e;
         enclosure_of := if (k =? 0)%Z then rational bits q else mul bits (rational bits q) (power bits (pi bits) k) |}
  | None => somewhere_in u
  end.

Definition exactly_known (q : Q) (k : Z) : quantity := either (normal q k) whole.
Definition whole_quantity (m : Z) : quantity := exactly_known (inject_Z m) 0.

Definition sum_of (a b : quantity) : quantity :=
  either (add_term (exact_part a) 1 (exact_part b)) (add bits (enclosure_of a) (enclosure_of b)).

Definition product_of (a b : quantity) : quantity :=
  either (Exact.exact_product (exact_part a) (exact_part b)) (mul bits (enclosure_of a) (enclosure_of b)).

Definition multiple_of (a : quantity) (by_ : Q) : quantity := product_of a (exactly_known by_ 0).

Definition exact_function (f : unary) (a : quantity) : option exact :=
  match exact_part a with Some (q, k) => exact_unary exact_bits f q k | None => None end.

(** [None] unless the function is defined on all of the enclosure. *)
Definition function_of (f : unary) (a : quantity) : option quantity :=
  if unary_continuous f (enclosure_of a)
  then Some (either (exact_function f a) (unary_range bits f (enclosure_of a))) else None.

(** [None] unless the power is smooth on all of the enclosure. *)
Definition power_of (r : Q) (a : quantity) : option quantity :=
  if is_whole r then if misses_zero (enclosure_of a) then function_of (Power (Qnum r)) a else None
  else if is_positive (enclosure_of a) then
    let exact := match as_rational (exact_part a) with Some q => rational_power exact_bits q r | None => None end in
    Some (either exact (real_power bits (enclosure_of a) (rational bits r)))
  else None.

Lemma somewhere_stands u z : z ∈ u -> stands_for (somewhere_in u) z.
Proof. easy. Qed.

Lemma either_stands e u z : is_exactly z e -> z ∈ u -> stands_for (either e u) z.
Proof.
  intros Exact Within. destruct e as [[q k] |]; [| easy]. split; [now apply unless_long_exact |].
  rewrite Exact. unfold number. cbn [either enclosure_of fst snd]. destruct (Z.eqb_spec k 0) as [-> |].
  - rewrite Rmult_1_r. apply in_rational.
  - enclose. right. apply PI_neq0.
Qed.

Lemma exactly_stands q k : stands_for (exactly_known q k) (Q2R q * powerRZ PI k).
Proof. apply either_stands; [now apply normal_exact | apply in_whole]. Qed.

Lemma rational_stands q : stands_for (exactly_known q 0) (Q2R q).
Proof. rewrite <- Rmult_1_r. apply exactly_stands. Qed.

Lemma whole_stands m : stands_for (whole_quantity m) (IZR m).
Proof. rewrite <- whole_value. apply rational_stands. Qed.

Lemma sum_stands a b y z : stands_for a y -> stands_for b z -> stands_for (sum_of a b) (y + z).
Proof.
  intros [] []. apply either_stands; [| enclose].
  replace z with (Q2R 1 * z) by (rewrite RMicromega.Q2R_1; ring). now apply add_term_exact.
Qed.

Lemma product_stands a b y z : stands_for a y -> stands_for b z -> stands_for (product_of a b) (y * z).
Proof. intros [] []. apply either_stands; [now apply exact_product_exact | enclose]. Qed.

Lemma multiple_stands a by_ y z : stands_for a y -> Q2R by_ = z -> stands_for (multiple_of a by_) (y * z).
Proof. intros A <-. apply product_stands; [easy | apply rational_stands]. Qed.

Lemma stands_equal a y z : stands_for a y -> y = z -> stands_for a z.
Proof. congruence. Qed.

Lemma function_stands f a b z :
  function_of f a = Some b -> stands_for a z -> unary_domain f z /\ stands_for b (unary_value f z).
Proof.
  unfold function_of. destruct unary_continuous eqn:Continuous; [| easy]. intros [= <-] [Exact Within].
  pose proof (unary_continuous_domain _ _ _ Continuous Within). split; [easy |].
  apply either_stands; [| now apply in_unary_range]. unfold exact_function.
  destruct (exact_part a) as [[q k] |]; [rewrite Exact; apply exact_unary_exact | easy].
Qed.

Lemma power_stands r a b z :
  power_of r a = Some b -> stands_for a z -> power_is_smooth r z /\ stands_for b (smooth_power r z).
Proof.
  unfold power_of, power_is_smooth, smooth_power. intros H A. pose proof A as [Exact Within]. destruct (is_whole r).
  { passed H as Misses. split; [eauto using misses_zero_ne | now apply (function_stands _ _ _ _ H)]. }
  passed H as Positive. injection H as <-. apply (is_positive_lt _ _ Positive) in Within as P. split; [easy |].
  apply either_stands; [| apply in_positive_power; enclose]. destruct as_rational as [q |] eqn:Rational; [| easy].
  pose proof (proj1 (rational_power_exact exact_bits q r)) as Power.
  rewrite <- (as_rational_value _ _ _ Exact Rational) in Power. simpl in Power. now destruct Rlt_dec.
Qed.

Lemma count_value k : Q2R (count_as_ratio k) = INR k.
Proof. unfold count_as_ratio. now rewrite whole_value, INR_IZR_INZ. Qed.

Definition over_count (q : Q) (k : nat) : Q := q / count_as_ratio k.

Lemma over_count_value q k : Q2R (over_count q (S k)) = Q2R q / INR (S k).
Proof. unfold over_count. rewrite Q2R_div, count_value; [easy |]. unfold Qeq; simpl; lia. Qed.

(** * The coefficients from 0 to [last] *)

Variable last : nat.

Definition of_wave (value slope : quantity) (sign : Z) : nat -> quantity :=
  let next known k :=
    match k with
    | 0%nat => value
    | 1%nat => slope
    | S (S j) => multiple_of (known j) (over_count (over_count (inject_Z sign) k) (S j))
    end in
  recur next value (S last).

(** [start] less the convolution of Taylor.v. *)
Fixpoint less_convolution (start : quantity) (a : nat -> quantity) (m n : nat) : quantity :=
  let earlier := match m with O => start | S j => less_convolution start a j (S n) end in
  sum_of earlier (multiple_of (product_of (a m) (a n)) (inject_Z (-1))).

Definition of_tanh (value : quantity) : nat -> quantity :=
  let next known k :=
    match k with
    | O => value
    | S j => multiple_of (less_convolution (whole_quantity (if (j =? 0)%nat then 1 else 0)) known j 0) (over_count 1 k)
    end in
  recur next value (S last).

(** The entries of Taylor.v for q^r, given q, its derivative and its leading coefficient. *)
Definition of_power (r : Q) (q0 q1 q2 : quantity) : option (nat -> quantity) :=
  maybe inverse := power_of (inject_Z (-1)) q0 in
  maybe value := power_of r q0 in
  let next known k :=
    match k with
    | 0%nat => whole_quantity 0
    | 1%nat => value
    | S (S j) =>
        let weight times := over_count ((r + 1) * inject_Z times - count_as_ratio (S j)) (S j) in
        product_of (sum_of (multiple_of (product_of q1 (known (S j))) (weight 1%Z))
                           (multiple_of (product_of q2 (known j)) (weight 2%Z))) inverse
    end in
  Some (recur next value (S (S last))).

Definition power_coefficients (r : Q) (at_ : quantity) : option (nat -> quantity) :=
  maybe entries := of_power r at_ (whole_quantity 1) (whole_quantity 0) in Some (fun k => entries (S k)).

Definition of_integral (value : quantity) (r : Q) (q0 q1 q2 : quantity) : option (nat -> quantity) :=
  maybe entries := of_power r q0 q1 q2 in
  Some (fun k => match k with O => value | S _ => multiple_of (entries k) (over_count 1 k) end).

(** For f' = (1 + sign * w^2)^r. *)
Definition of_quadratic (value at_ : quantity) (sign : Z) (r : Q) : option (nat -> quantity) :=
  let squared := either (exact_part (product_of at_ at_)) (square bits (enclosure_of at_)) in
  of_integral value r (sum_of (whole_quantity 1) (multiple_of squared (inject_Z sign)))
    (multiple_of at_ (inject_Z (2 * sign))) (whole_quantity sign).

Definition coefficients (f : unary) (at_ : quantity) : option (nat -> quantity) :=
  maybe value := function_of f at_ in
  match f with
  | Exp => Some (of_wave value value 1)
  | Sin => maybe slope := function_of Cos at_ in Some (of_wave value slope (-1))
  | Cos => maybe sine := function_of Sin at_ in Some (of_wave value (multiple_of sine (inject_Z (-1))) (-1))
  | Sinh => maybe slope := function_of Cosh at_ in Some (of_wave value slope 1)
  | Cosh => maybe slope := function_of Sinh at_ in Some (of_wave value slope 1)
  | Tanh => Some (of_tanh value)
  | Ln => of_integral value (-1 # 1) at_ (whole_quantity 1) (whole_quantity 0)
  | Atan => of_quadratic value at_ 1 (-1 # 1)
  | Atanh => of_quadratic value at_ (-1) (-1 # 1)
  | Asinh => of_quadratic value at_ 1 (-1 # 2)
  | Asin => of_quadratic value at_ (-1) (-1 # 2)
  | Power _ | Sqrt | Acos | Acosh | Abs | Stair _ => None
  end.

Definition gives (T : nat -> R -> R) (w : R) (all : nat -> quantity) : Prop :=
  forall k, (k <= last)%nat -> stands_for (all k) (T k w).

(** The method finds the Taylor coefficients of f, and succeeds only within the domain. *)
Definition finds (f : R -> R) (domain : R -> Prop) (method : quantity -> option (nat -> quantity)) : Prop :=
  exists T, tower domain T /\ (forall w, T 0%nat w = f w) /\
    forall at_ all w, method at_ = Some all -> stands_for at_ w -> domain w /\ gives T w all.

Lemma of_wave_gives f f' sign value slope w :
  stands_for value (f w) -> stands_for slope (f' w) -> gives (wave_tower f f' (IZR sign)) w (of_wave value slope sign).
Proof.
  intros Value Slope k K. apply (recur_has (fun k a => stands_for a (wave_tower f f' (IZR sign) k w))); [| lia].
  intros known [| [| j]] Known; try easy. apply multiple_stands; [apply Known; lia |].
  pose proof (positive_count j). pose proof (positive_count (S j)). rewrite !over_count_value, whole_value. field; lra.
Qed.

Lemma less_convolution_stands start z known a m : forall n,
  stands_for start z -> (forall j, (j <= m + n)%nat -> stands_for (known j) (a j)) ->
  stands_for (less_convolution start known m n) (z - convolution a m n).
Proof.
  induction m as [| m IH]; intros n Start Known; cbn [less_convolution convolution];
    (eapply stands_equal;
       [apply sum_stands; [| apply multiple_stands, whole_value; apply product_stands; apply Known; lia] |]).
  - exact Start.
  - ring.
  - apply IH; [easy | intros; apply Known; lia].
  - ring.
Qed.

Lemma of_tanh_gives value w : stands_for value (tanh w) -> gives tanh_tower w (of_tanh value).
Proof.
  intros Value k K. apply (recur_has (fun k a => stands_for a (tanh_tower k w))); [| lia].
  intros known [| j] Known; [easy |]. rewrite tanh_tower_step. apply multiple_stands.
  - apply less_convolution_stands; [destruct (j =? 0)%nat; apply whole_stands | intros; apply Known; lia].
  - rewrite over_count_value, RMicromega.Q2R_1. apply Rmult_1_l.
Qed.

Section Quadratic.
Variables (r : Q) (c0 c1 c2 w : R) (q0 q1 q2 : quantity).
Hypothesis Q0 : stands_for q0 (c0 + c1 * w + c2 * (w * w)).
Hypothesis Q1 : stands_for q1 (c1 + 2 * c2 * w).
Hypothesis Q2 : stands_for q2 c2.

Lemma of_power_gives all : of_power r q0 q1 q2 = Some all ->
  power_is_smooth r (c0 + c1 * w + c2 * (w * w)) /\
  forall k, (k <= S last)%nat -> stands_for (all k) (power_entry r c0 c1 c2 k w).
Proof.
  intros H. unfold of_power in H. passed H as [inverse |] Inverse. passed H as [value |] Value.
  apply (power_stands _ _ _ _ Inverse) in Q0 as Inverts. destruct (power_stands _ _ _ _ Value Q0).
  split; [easy |]. intros k K. apply same_some in H as <-.
  apply (recur_has (fun k a => stands_for a (power_entry r c0 c1 c2 k w))); [| lia].
  intros known [| [| j]] Known; [apply whole_stands | easy |]. rewrite power_entry_step. apply product_stands.
  - apply sum_stands; (apply multiple_stands; [apply product_stands; [easy | apply Known; lia] |]);
      rewrite over_count_value; to_reals; rewrite count_value, RMicromega.Q2R_1; f_equal; ring.
  - eapply stands_equal; [apply Inverts |]. unfold smooth_power; simpl. now rewrite Rmult_1_r.
Qed.

Lemma of_integral_gives f value all : of_integral value r q0 q1 q2 = Some all -> stands_for value (f w) ->
  power_is_smooth r (c0 + c1 * w + c2 * (w * w)) /\ gives (integral_tower r c0 c1 c2 f) w all.
Proof.
  intros H Value. unfold of_integral in H. passed H as [entries |] Entries. injection H as <-.
  apply of_power_gives in Entries as [Smooth Entries]. split; [easy |]. intros [| k] K; [easy |].
  apply multiple_stands; [apply Entries; lia |]. rewrite over_count_value, RMicromega.Q2R_1. apply Rmult_1_l.
Qed.
End Quadratic.

Lemma linear_stands at_ w : stands_for at_ w ->
  stands_for at_ (0 + 1 * w + 0 * (w * w)) /\ stands_for (whole_quantity 1) (1 + 2 * 0 * w).
Proof. intros At. split; [apply (stands_equal _ _ _ At) | apply (stands_equal _ _ _ (whole_stands 1))]; ring. Qed.

Theorem power_coefficients_find r : finds (smooth_power r) (power_is_smooth r) (power_coefficients r).
Proof.
  assert (Linear : forall w, 0 + 1 * w + 0 * (w * w) = w) by (intros; ring).
  exists (fun k => power_entry r 0 1 0 (S k)). split; [| split].
  - intros k w Smooth. apply power_is_tower. now rewrite Linear.
  - intros w. simpl. now rewrite Linear.
  - intros at_ all w H [Q0 Q1]%linear_stands. unfold power_coefficients in H. passed H as [entries |] Entries.
    injection H as <-. destruct (of_power_gives _ _ _ _ _ _ _ _ Q0 Q1 (whole_stands 0) _ Entries) as [Smooth Each].
    rewrite Linear in Smooth. split; [easy |]. intros k K. apply Each; lia.
Qed.

Lemma inverse_power w : smooth_power (-1 # 1) w = / w.
Proof. unfold smooth_power; simpl. now rewrite Rmult_1_r. Qed.

Lemma inverse_root w : 0 < w -> smooth_power (-1 # 2) w = / sqrt w.
Proof.
  intros W. rewrite <- Rpower_sqrt, <- Rpower_Ropp by easy. unfold smooth_power, Rpower, Q2R. simpl. f_equal; field.
Qed.

Lemma quadratic_finds f sign r :
  (forall w, unary_domain f w -> power_is_smooth r (1 + IZR sign * (w * w)) ->
     slope_is (unary_value f) w (smooth_power r (1 + IZR sign * (w * w)))) ->
  exists domain,
    finds (unary_value f) domain (fun at_ => maybe value := function_of f at_ in of_quadratic value at_ sign r).
Proof.
  intros Slope. assert (Plain : forall w, 1 + 0 * w + IZR sign * (w * w) = 1 + IZR sign * (w * w)) by (intros; ring).
  exists (fun w => unary_domain f w /\ power_is_smooth r (1 + IZR sign * (w * w))).
  exists (integral_tower r 1 0 (IZR sign) (unary_value f)). split; [| split; [easy |]].
  { apply integral_is_tower. intros w []. rewrite Plain. auto. }
  intros at_ all w H At. passed H as [value |] Value. destruct (function_stands _ _ _ _ Value At) as [Domain Stands].
  apply (of_integral_gives r 1 0 (IZR sign) w) with (f := unary_value f) in H;
    [now rewrite Plain in H | | | apply whole_stands | easy].
  - rewrite Plain, (Rmult_comm (IZR sign)). apply sum_stands, multiple_stands, whole_value; [apply whole_stands |].
    apply either_stands; [now apply product_stands | apply in_square, At].
  - eapply stands_equal; [apply multiple_stands, whole_value; exact At | rewrite mult_IZR; ring].
Qed.

Lemma wave_finds f f' sign (method : quantity -> option (nat -> quantity)) :
  (forall w, slope_is f w (f' w) /\ slope_is f' w (IZR sign * f w)) ->
  (forall at_ all w, method at_ = Some all -> stands_for at_ w -> exists value slope,
     all = of_wave value slope sign /\ stands_for value (f w) /\ stands_for slope (f' w)) ->
  exists domain, finds f domain method.
Proof.
  intros Slopes Method. exists (fun _ => True), (wave_tower f f' (IZR sign)).
  split; [now apply wave_is_tower | split; [easy |]]. intros at_ all w H At.
  destruct (Method _ _ _ H At) as (value & slope & -> & ? & ?). auto using of_wave_gives.
Qed.

Ltac by_wave slopes :=
  eapply wave_finds; [exact slopes |]; intros at_ all w H At; unfold coefficients in H;
  repeat match type of H with
  | match function_of ?f _ with _ => _ end = _ =>
      let Value := fresh in
      destruct (function_of f at_) eqn:Value; [apply (function_stands _ _ _ w) in Value as [_ Value]; [| easy] | easy]
  end;
  apply same_some in H as <-; do 2 eexists; split; [reflexivity |];
  split; try (apply multiple_stands; [| apply whole_value]); assumption.

Theorem coefficients_find f : exists domain, finds (unary_value f) domain (coefficients f).
Proof.
  assert (Never : (forall at_, coefficients f at_ = None) ->
                  exists domain, finds (unary_value f) domain (coefficients f)).
  { intros None. exists (fun _ => False), (fun _ => unary_value f). split; [easy | split; [easy |]].
    intros at_ all w. now rewrite None. }
  destruct f; try (apply Never; intros at_; unfold coefficients; now destruct function_of); clear Never.
  - by_wave exp_slopes.
  - exists (fun w => 0 < w), (integral_tower (-1 # 1) 0 1 0 ln). split; [| split; [easy |]].
    + apply integral_is_tower. intros w W. replace (0 + _ + _) with w by ring. rewrite inverse_power.
      split; [now apply Rgt_not_eq | now apply (unary_derivative Ln)].
    + intros at_ all w H At. unfold coefficients in H. passed H as [value |] Value.
      destruct (function_stands _ _ _ _ Value At), (linear_stands _ _ At) as [Q0 Q1]. split; [easy |].
      now apply (of_integral_gives _ _ _ _ _ _ _ _ Q0 Q1 (whole_stands 0) ln _ _ H).
  - by_wave sin_slopes.
  - by_wave cos_slopes.
  - apply quadratic_finds. intros w _ Smooth. unfold power_is_smooth in Smooth; simpl in Smooth.
    rewrite inverse_root by easy. replace (1 + _) with (1 - w * w) by ring. apply asin_derivative; nra.
  - apply quadratic_finds. intros w _ _. rewrite inverse_power, Rmult_1_l. now apply (unary_derivative Atan).
  - by_wave sinh_slopes.
  - by_wave cosh_slopes.
  - exists (fun _ => True), tanh_tower. split; [apply tanh_is_tower | split; [easy |]].
    intros at_ all w H At. unfold coefficients in H. passed H as [value |] Value. apply same_some in H as <-.
    split; [exact I | now apply of_tanh_gives, (function_stands Tanh at_)].
  - apply quadratic_finds. intros w _ Smooth. rewrite inverse_root, Rmult_1_l by easy.
    now apply (unary_derivative Asinh).
  - apply quadratic_finds. intros w Domain _. rewrite inverse_power. replace (1 + _) with (1 - w * w) by ring.
    now apply (unary_derivative Atanh).
Qed.

End Quantities.
