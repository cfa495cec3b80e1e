(** Exact values of nodes at a rational point, as far as they have the form q * pi^k. *)

From Coq Require Import Qreals Qabs Qminmax Qround.
From Miranda Require Import Verdict Table Fractions Functions Stairs Graph.
Local Open Scope R_scope.

Definition exact : Type := Q * Z.

Definition number (e : exact) : R := Q2R (fst e) * powerRZ PI (snd e).

(** In lowest terms, and with k = 0 for zero, so that equal numbers look alike. *)
Definition normal (q : Q) (k : Z) : option exact := Some (reduce q, if is_nought q then 0%Z else k).

Definition whole_number (m : Z) : option exact := Some (inject_Z m, 0%Z).

Definition as_rational (e : option exact) : option Q :=
  match e with Some (q, k) => if (k =? 0)%Z then Some q else None | None => None end.

Definition same_exact (a b : option exact) : bool :=
  match a, b with Some (p, j), Some (q, k) => Qeq_bool p q && (j =? k)%Z | _, _ => false end.

Definition add_term (sum : option exact) (by_ : Q) (operand : option exact) : option exact :=
  match sum, operand with
  | Some (p, j), Some (q, k) =>
      if is_nought (by_ * q) then sum
      else if is_nought p || (j =? k)%Z then normal (p + by_ * q) k
      else None
  | _, _ => None
  end.

(** A guess at a root of a whole number, bit by bit. *)
Definition guess_root (m : Z) (index : positive) : Z :=
  let try_bit guess bit :=
    let more := (guess + Z.shiftl 1 (Z.of_nat bit))%Z in
    if Qle_bool (Qpower (inject_Z more) (Zpos index)) (inject_Z m) then more else guess in
  fold_left try_bit (rev (seq 0 (S (Z.to_nat (Z.log2 m / Zpos index))))) 0%Z.

(** q^e for q > 0, if that is rational. *)
Definition rational_power (bits : Z) (q e : Q) : option exact :=
  if (bits <? length_in_bits q * Z.abs (Qnum e))%Z then None
  else
    let root := Qmake (guess_root (Qnum q) (Qden e)) (Z.to_pos (guess_root (Zpos (Qden q)) (Qden e))) in
    if is_above_nought root && Qeq_bool (Qpower root (Zpos (Qden e))) q
    then normal (Qpower root (Qnum e)) 0 else None.

(** The sine of a multiple of pi/6. *)
Definition sine_of_sixths (m : Z) : option exact :=
  let sign := inject_Z (alternating (m / 6)) in
  let rest := (m mod 6)%Z in
  if (rest =? 0)%Z then whole_number 0
  else if (rest =? 3)%Z then normal sign 0
  else if (rest =? 1)%Z || (rest =? 5)%Z then normal (sign * (1 # 2)) 0
  else None.

Definition sine (q : Q) (k more_sixths : Z) : option exact :=
  let sixths := (6 * Qnum q / Zpos (Qden q))%Z in
  if (k =? 1)%Z && Qeq_bool (inject_Z sixths) (inject_Z 6 * q)
  then sine_of_sixths (sixths + more_sixths) else None.

Definition exact_unary (bits : Z) (f : unary) (q : Q) (k : Z) : option exact :=
  let at_zero value := if is_nought q then whole_number value else None in
  let is (m : Z) := same_exact (Some (q, k)) (whole_number m) in
  match f with
  | Power m =>
      if (bits <? length_in_bits q * Z.abs m)%Z || is_nought q && (m <? 0)%Z then None
      else normal (Qpower q m) (k * m)
  | Abs => normal (if is_above_nought q then q else - q) k
  | Sqrt =>
      if is_nought q then whole_number 0
      else if (k =? 0)%Z then rational_power bits q (1 # 2) else None
  | Sin => if is_nought q then whole_number 0 else sine q k 0
  | Cos => if is_nought q then whole_number 1 else sine q k 3
  | Asin => if is 1%Z then normal (1 # 2) 1 else if is (-1)%Z then normal (-1 # 2) 1 else at_zero 0%Z
  | Acos => if is 1%Z then whole_number 0 else if is (-1)%Z then normal 1 1 else None
  | Atan | Sinh | Tanh | Asinh | Atanh => at_zero 0%Z
  | Exp | Cosh => at_zero 1%Z
  | Ln | Acosh => if is 1%Z then whole_number 0 else None
  | Stair Signum => whole_number (if is_above_nought q then 1 else if is_nought q then 0 else -1)
  | Stair UnitStep => whole_number (if is_above_nought q then 1 else 0)
  | Stair Floor => if (k =? 0)%Z then whole_number (Qfloor q) else None
  end.

Definition exact_product (a b : option exact) : option exact :=
  match a, b with Some (p, j), Some (q, k) => normal (p * q) (j + k) | _, _ => None end.

Definition exact_binary (bits : Z) (f : binary) (a b : option exact) : option exact :=
  match f, as_rational a, as_rational b with
  | Product, _, _ =>
      if same_exact a (whole_number 0) || same_exact b (whole_number 0) then whole_number 0
      else exact_product a b
  | Min, Some p, Some q => normal (if Qle_bool p q then p else q) 0
  | Max, Some p, Some q => normal (if Qle_bool p q then q else p) 0
  | Atan2, Some p, Some q => if is_nought p && is_above_nought q then whole_number 0 else None
  | Pow, Some p, Some q =>
      if is_nought p && is_above_nought q then whole_number 0 else rational_power bits p (reduce q)
  | _, _, _ => None
  end.

Definition unless_long (bits : Z) (e : option exact) : option exact :=
  match e with Some (q, _) => if (length_in_bits q <=? bits)%Z then e else None | None => None end.

Definition exact_node (g : graph) (at_ : list (option exact)) (known : id -> option exact) (i : id) : option exact :=
  let short := unless_long (bits g) in
  match node_at g i with
  | Var => nth i at_ None
  | Pi => Some (inject_Z 1, 1%Z)
  | Sum c terms =>
      short (fold_left (fun sum '(by_, u) => add_term (short sum) by_ (known u)) terms (normal c 0))
  | Unary f u => match known u with Some (q, k) => short (exact_unary (bits g) f q k) | None => None end
  | Binary f u v => short (exact_binary (bits g) f (known u) (known v))
  end.

(** [at_] has those of the first variables that are known. *)
Definition exact_values (g : graph) (at_ : list (option exact)) : id -> option exact :=
  filled (needs g) (fun _ => None) (exact_node g at_) (size g) (seq 0 (size g)).

Definition rational_point (at_ : list Q) : list (option exact) := map (fun q => normal q 0) at_.

Definition is_exactly (z : R) (e : option exact) : Prop :=
  match e with Some e => z = number e | None => True end.

Lemma normal_exact z q k : z = Q2R q * powerRZ PI k -> is_exactly z (normal q k).
Proof.
  intros ->. unfold normal, is_exactly, number. cbn [fst snd]. rewrite reduce_value.
  destruct (is_nought_spec q) as [-> |]; ring.
Qed.

Lemma rational_exact z q : z = Q2R q -> is_exactly z (normal q 0).
Proof. intros ->. apply normal_exact. simpl; ring. Qed.

Lemma whole_exact z m : z = IZR m -> is_exactly z (whole_number m).
Proof. intros ->. unfold whole_number, is_exactly, number. simpl. rewrite whole_value; ring. Qed.

Lemma as_rational_value z e q : is_exactly z e -> as_rational e = Some q -> z = Q2R q.
Proof.
  destruct e as [[p k] |]; [| easy]. simpl. destruct (Z.eqb_spec k 0) as [-> |]; [| easy].
  intros -> [= ->]. unfold number; simpl; ring.
Qed.

Lemma same_exact_value y z a b : is_exactly y a -> is_exactly z b -> same_exact a b = true -> y = z.
Proof.
  destruct a as [[p j] |], b as [[q k] |]; try easy. simpl. unfold number; simpl.
  now intros -> -> [->%Qeq_bool_value ->%Z.eqb_eq]%andb_prop.
Qed.

Lemma unless_long_exact bits z e : is_exactly z e -> is_exactly z (unless_long bits e).
Proof. destruct e as [[q k] |]; simpl; [now destruct (_ <=? _)%Z | easy]. Qed.

Lemma add_term_exact y z sum by_ operand :
  is_exactly y sum -> is_exactly z operand -> is_exactly (y + Q2R by_ * z) (add_term sum by_ operand).
Proof.
  destruct sum as [[p j] |], operand as [[q k] |]; try easy. cbn [is_exactly add_term].
  unfold number; cbn [fst snd]. intros -> ->. destruct (is_nought_spec (by_ * q)) as [Zero | _].
  { rewrite Q2R_mult in Zero. rewrite <- Rmult_assoc, Zero. unfold is_exactly, number; simpl; ring. }
  destruct (is_nought_spec p) as [Zero | _]; [| destruct (Z.eqb_spec j k) as [-> |]; [| easy]];
    apply normal_exact; to_reals; rewrite ?Zero; ring.
Qed.

Lemma rational_power_exact bits q e :
  is_exactly (binary_value Pow (Q2R q) (Q2R e)) (rational_power bits q e) /\
  (rational_power bits q e <> None -> 0 < Q2R q).
Proof.
  unfold rational_power. destruct (_ <? _)%Z; [easy |]. generalize (Qmake (guess_root (Qnum q) (Qden e))
    (Z.to_pos (guess_root (Zpos (Qden q)) (Qden e)))). intros root.
  destruct (is_above_nought_spec root) as [P |]; [| easy].
  destruct Qeq_bool eqn:E; [cbn [andb] | easy]. apply Qeq_bool_value in E as <-.
  rewrite power_value, powerRZ_Rpower by (auto; lra). unfold Rpower. split; [| intros _; apply exp_pos].
  apply rational_exact. rewrite power_value, powerRZ_Rpower by (auto; lra). unfold Rpower, binary_value.
  destruct Rlt_dec as [_ | N]; [| now destruct N; apply exp_pos].
  rewrite ln_exp. f_equal. unfold Q2R at 1. pose proof (denominator_positive e). field; lra.
Qed.

Lemma sine_of_sixths_exact m : is_exactly (sin (IZR m * (PI / 6))) (sine_of_sixths m).
Proof.
  replace (IZR m * _) with (IZR (m mod 6) * (PI / 6) + IZR (m / 6) * PI)
    by (rewrite (Z.div_mod m 6) at 3 by easy; rewrite plus_IZR, mult_IZR; field).
  rewrite sin_half_turns. unfold sine_of_sixths.
  destruct (Z.eqb_spec (m mod 6) 0) as [-> | _]; [apply whole_exact; rewrite Rmult_0_l, sin_0; ring |].
  destruct (Z.eqb_spec (m mod 6) 3) as [-> | _].
  { apply rational_exact. replace (3 * _) with (PI / 2) by field. rewrite sin_PI2, whole_value; ring. }
  destruct (Z.eqb_spec (m mod 6) 1) as [-> | _]; [| destruct (Z.eqb_spec (m mod 6) 5) as [-> |]; [| easy]];
    apply rational_exact; to_reals; f_equal.
  - rewrite Rmult_1_l, sin_PI6. reflexivity.
  - replace (5 * _) with (PI - PI / 6) by field. rewrite sin_PI_x, sin_PI6. reflexivity.
Qed.

Lemma sine_exact q k more : is_exactly (sin (number (q, k) + IZR more * (PI / 6))) (sine q k more).
Proof.
  unfold sine. generalize (6 * Qnum q / Zpos (Qden q))%Z. intros m.
  destruct (Z.eqb_spec k 1) as [-> |]; [| easy]. destruct Qeq_bool eqn:E; [cbn [andb] | easy].
  apply Qeq_bool_value in E. revert E. to_reals. intros E.
  replace (_ + _) with (IZR (m + more) * (PI / 6)); [apply sine_of_sixths_exact |].
  rewrite plus_IZR, E. unfold number; simpl; field.
Qed.

Lemma values_at_zero :
  tanh 0 = 0 /\ unary_value Asinh 0 = 0 /\ unary_value Atanh 0 = 0 /\ unary_value Acosh 1 = 0.
Proof.
  unfold tanh. simpl. replace (0 * 0 + 1) with 1 by ring. replace (1 * 1 - 1) with 0 by ring.
  replace ((1 + 0) / (1 - 0)) with 1 by field.
  rewrite sinh_0, sqrt_1, sqrt_0, Rplus_0_l, Rplus_0_r, ln_1. unfold Rdiv. lra.
Qed.

Lemma exact_stair bits f q k : is_exactly (unary_value (Stair f) (number (q, k))) (exact_unary bits (Stair f) q k).
Proof.
  pose proof (powerRZ_lt PI k PI_RGT_0). unfold number. destruct f; cbn [exact_unary unary_value fst snd].
  1, 2: apply whole_exact; destruct (is_above_nought_spec q), (is_nought_spec q); repeat destruct Rlt_dec; nra.
  destruct (Z.eqb_spec k 0) as [-> |]; [| easy]. apply whole_exact. f_equal. apply floor_is.
  rewrite Rmult_1_r, <- plus_IZR, <- !whole_value. split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
Qed.

Lemma exact_inverse_wave bits f q k :
  f = Asin \/ f = Acos -> is_exactly (unary_value f (number (q, k))) (exact_unary bits f q k).
Proof.
  assert (Is : forall m, same_exact (Some (q, k)) (whole_number m) = true -> number (q, k) = IZR m)
    by (intros m; apply same_exact_value; [easy | now apply whole_exact]).
  assert (Opposite : IZR (-1) = Ropp 1) by lra.
  intros [-> | ->]; cbn [exact_unary unary_value];
    (destruct (same_exact _ (whole_number 1)) eqn:One; [rewrite (Is _ One) |
     destruct (same_exact _ (whole_number (-1))) eqn:Less; [rewrite (Is _ Less), Opposite |]]).
  - apply normal_exact. rewrite asin_1. unfold Q2R; simpl; field.
  - apply normal_exact. rewrite asin_opp, asin_1. unfold Q2R; simpl; field.
  - destruct (is_nought_spec q) as [Zero |]; [apply whole_exact | easy].
    unfold number; simpl. now rewrite Zero, Rmult_0_l, asin_0.
  - apply whole_exact, acos_1.
  - apply normal_exact. rewrite acos_opp, acos_1. unfold Q2R; simpl; field.
  - easy.
Qed.

Lemma exact_unary_exact bits f q k : is_exactly (unary_value f (number (q, k))) (exact_unary bits f q k).
Proof.
  pose proof (powerRZ_lt PI k PI_RGT_0) as Positive.
  assert (Zero : BoolSpec (number (q, k) = 0) (Q2R q <> 0) (is_nought q))
    by (unfold number; destruct (is_nought_spec q); constructor; simpl; nra).
  assert (One : same_exact (Some (q, k)) (whole_number 1) = true -> number (q, k) = 1)
    by (apply same_exact_value; [easy | now apply whole_exact]).
  destruct values_at_zero as (? & ? & ? & ?).
  destruct f as [m | | | | | | | | | | | | | | | | kind]; [.. | apply exact_stair];
    try (apply exact_inverse_wave; tauto); unfold exact_unary;
    try (destruct same_exact; [rewrite One by easy; apply whole_exact; simpl; auto using ln_1 | easy]; fail);
    try (destruct Zero as [-> | _];
      [apply whole_exact; simpl; auto using exp_0, sin_0, cos_0, atan_0, sinh_0, cosh_0, sqrt_0; fail
      | try easy]).
  - destruct (_ <? _)%Z; [easy |]. destruct (is_nought q && _) eqn:Pole; [easy |].
    apply normal_exact. unfold number; simpl.
    rewrite power_value by (destruct Zero; [right; lia | now left]).
    rewrite powerRZ_mult, (powerRZ_Rpower _ m Positive), !(powerRZ_Rpower PI) by apply PI_RGT_0.
    now rewrite Rpower_mult, mult_IZR.
  - destruct (Z.eqb_spec k 0) as [-> |]; [| easy].
    destruct (rational_power_exact bits q (1 # 2)) as [Exact Base].
    destruct rational_power; [| easy]. specialize (Base ltac:(easy)). simpl in *.
    rewrite <- Exact. destruct Rlt_dec; [| easy]. unfold number; simpl.
    rewrite Rmult_1_r, <- Rpower_sqrt by easy. unfold Rpower, Q2R at 2; simpl. now rewrite Rmult_1_l.
  - generalize (sine_exact q k 0). now rewrite Rmult_0_l, Rplus_0_r.
  - cbn [unary_value]. rewrite cos_sin.
    replace (_ + _) with (number (q, k) + 3 * (PI / 6)) by field. apply sine_exact.
  - apply normal_exact. unfold number; simpl. unfold Rabs.
    destruct (is_above_nought_spec q), Rcase_abs; to_reals; nra.
Qed.

Lemma exact_product_exact y z a b :
  is_exactly y a -> is_exactly z b -> is_exactly (y * z) (exact_product a b).
Proof.
  destruct a as [[p j] |], b as [[q k] |]; try easy. intros -> ->. apply normal_exact.
  unfold number; simpl. rewrite Q2R_mult, powerRZ_add by apply PI_neq0. ring.
Qed.

Lemma exact_binary_exact bits f y z a b :
  is_exactly y a -> is_exactly z b -> is_exactly (binary_value f y z) (exact_binary bits f a b).
Proof.
  intros A B. unfold exact_binary. destruct f.
  { destruct (_ || _) eqn:Zero; [apply whole_exact; simpl | now apply exact_product_exact].
    pose proof (whole_exact 0 0 eq_refl) as Nought. apply orb_prop in Zero as [Zero | Zero].
    - rewrite (same_exact_value _ _ _ _ A Nought Zero). ring.
    - rewrite (same_exact_value _ _ _ _ B Nought Zero). ring. }
  all: destruct (as_rational a) as [p |] eqn:P; [| easy].
  all: destruct (as_rational b) as [q |] eqn:Q; [| easy].
  all: rewrite (as_rational_value _ _ _ A P), (as_rational_value _ _ _ B Q).
  - apply rational_exact. simpl. unfold Rmin. destruct (Qle_bool_spec p q), Rle_dec; lra.
  - apply rational_exact. simpl. unfold Rmax. destruct (Qle_bool_spec p q), Rle_dec; lra.
  - destruct (is_nought_spec p), (is_above_nought_spec q); try easy.
    apply whole_exact. simpl. unfold angle. repeat destruct Rlt_dec; lra.
  - destruct (is_nought_spec p), (is_above_nought_spec q); cbn [andb];
      try (rewrite <- (reduce_value q); apply rational_power_exact).
    apply whole_exact. simpl. destruct Rlt_dec; lra.
Qed.

Definition starts_with (at_ : list (option exact)) (x : point) : Prop :=
  forall i, is_exactly (x i) (nth i at_ None).

Lemma starts_with_nothing x : starts_with [] x.
Proof. now intros [|]. Qed.

Lemma starts_with_same at_ x y :
  (forall i, (i < length at_)%nat -> x i = y i) -> starts_with at_ x -> starts_with at_ y.
Proof.
  intros Same Starts i. destruct (Nat.lt_ge_cases i (length at_)); [now rewrite <- Same | now rewrite nth_overflow].
Qed.

Definition point_of_rationals (at_ : list Q) : point :=
  fun i => match nth_error at_ i with Some q => Q2R q | None => 0 end.

Lemma starts_with_all at_ x :
  (forall i, (i < length at_)%nat -> x i = point_of_rationals at_ i) -> starts_with (rational_point at_) x.
Proof.
  intros Same i. unfold rational_point. destruct (nth_error at_ i) as [q |] eqn:N.
  - rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ N)), Same by eauto using nth_error_below.
    apply rational_exact. unfold point_of_rationals. now rewrite N.
  - rewrite nth_overflow; [easy |]. rewrite map_length. now apply nth_error_None.
Qed.

Theorem exact_values_exact g at_ x :
  consistent (listed g) x -> starts_with at_ x -> forall i, is_exactly (x i) (exact_values g at_ i).
Proof.
  intros Consistent Starts. apply (filled_has _ _ _ (fun i => is_exactly (x i))); [easy |].
  intros known i Known. pose proof (consistent_at g x i Consistent) as Value. unfold exact_node.
  destruct (node_at g i) as [| | c terms | f u | f u v]; cbn [computes] in Value; rewrite ?Value.
  - apply Starts.
  - unfold is_exactly, number; simpl. rewrite whole_value; ring.
  - apply unless_long_exact. clear Value. generalize (rational_exact _ c eq_refl).
    generalize (normal c 0), (Q2R c).
    induction terms as [| [a u] rest IH]; intros sum z Sum; simpl; [now rewrite Rplus_0_r |].
    rewrite <- Rplus_assoc. auto using add_term_exact, unless_long_exact.
  - specialize (Known u). destruct (known u) as [[q k] |]; [| easy].
    rewrite Known. apply unless_long_exact, exact_unary_exact.
  - auto using unless_long_exact, exact_binary_exact.
Qed.
