(** Enclosures of each function at one dyadic number.

    They are computed with spare bits, and more where a formula cancels. Once rounded they are
    then as tight as correct rounding gives, but for rare arguments. *)

From Coq Require Import Reals ZArith Bool Lia Lra.
From Miranda Require Import Claim Dyadic Intervals Algebra Primitive Functions MeanValue.
Local Open Scope R_scope.

(** The identity. Extraction replaces it by a cache, as the same ends of boxes come back often. *)
Definition remembered {A B : Type} (f : A -> B) : A -> B := f.

Definition half := exactly (D.make 1 (-1)).
Definition plus_minus_one := hull (integer (-1)) (integer 1).

Definition half_pi : Z -> interval :=
  remembered (fun bits => mul bits (library_quarter_pi (bits + 24)) (integer 2)).

Definition pi (bits : Z) := mul bits (half_pi bits) (integer 2).

(** The image of u under an increasing function, from its enclosures at the ends. *)
Definition increasing (at_end : dyadic -> interval) (u : interval) :=
  match u with
  | Between lo hi =>
      Between match lo with Some a => lower (at_end a) | None => None end
              match hi with Some b => upper (at_end b) | None => None end
  | Empty => Empty
  end.

Definition sqrt_of (bits : Z) := increasing (library_sqrt bits).
Definition atan_of (bits : Z) := increasing (library_atan bits).
Definition ln_of (bits : Z) :=
  increasing (fun a => if D.is_positive a then library_ln bits a else whole).

(** Beyond 2^29 the value is out of any certificate's reach, and a bound will do. *)
Definition exp_at (bits : Z) (a : dyadic) :=
  let far := D.make 1 29 in
  if D.leb far a then at_least (lower (library_exp bits far))
  else if D.leb a (D.neg far) then Between (Some D.zero) (upper (library_exp bits (D.neg far)))
  else library_exp (bits + Z.max 0 (D.magnitude a)) a.

(** sin (a + quarters * pi/2), by whole half turns back to an angle within a quarter turn of 0. *)
Definition half_turns (bits quarters : Z) (a : dyadic) : Z :=
  let turned := add bits (div bits (exactly a) (half_pi bits)) (integer (quarters + 1)) in
  match lower turned with Some t => D.floor_at 1 t | None => 0%Z end.

Definition reduction_bits (bits : Z) (a : dyadic) : Z := 2 * bits + Z.max 0 (D.magnitude a).

Definition wave_at (bits quarters : Z) (a : dyadic) :=
  let fine := reduction_bits bits a in
  let k := half_turns fine quarters a in
  let reduced := add fine (exactly a) (mul fine (integer (quarters - 2 * k)) (half_pi fine)) in
  let near := match lower reduced with Some r => D.down bits r | None => D.zero end in
  let error := mul bits plus_minus_one (sub bits reduced (exactly near)) in
  mul bits (integer (alternating k)) (add bits (library_sin bits near) error).

Definition asin_at (bits : Z) (a : dyadic) :=
  if D.leb a (D.integer (-1)) then neg (half_pi bits)
  else if D.leb (D.integer 1) a then half_pi bits
  else
    let x := exactly a in
    atan_of bits (div bits x (sqrt_of bits (sub bits (integer 1) (square bits x)))).

Definition asinh_at (bits : Z) (a : dyadic) :=
  let x := exactly a in
  ln_of bits (add bits x (sqrt_of bits (add bits (square bits x) (integer 1)))).

(** [Power], [Abs] and the staircases need no such enclosure. *)
Definition formula (bits : Z) (f : unary) (a : dyadic) : interval :=
  let x := exactly a in
  let one := integer 1 in
  let spare := (bits + 24)%Z in
  (* A formula loses bits near 1, and near 0 as many as the argument has leading zeros. *)
  let long := (bits + spare + Z.min 4096 (Z.max 0 (- D.magnitude a)))%Z in
  match f with
  | Sqrt => library_sqrt bits a
  | Exp => exp_at spare a
  | Ln => library_ln spare a
  | Sin => wave_at spare 0 a
  | Cos => if D.is_zero a then one else wave_at spare 1 a
  | Asin => asin_at long a
  | Acos => if D.leb (D.integer 1) a then integer 0 else sub long (half_pi long) (asin_at long a)
  | Atan => library_atan spare a
  | Sinh => mul long (sub long (exp_at long a) (exp_at long (D.neg a))) half
  | Cosh => mul spare (add spare (exp_at spare a) (exp_at spare (D.neg a))) half
  | Tanh => sub long one (div long (integer 2) (add long (square long (exp_at long a)) one))
  | Asinh => if D.is_negative a then neg (asinh_at long (D.neg a)) else asinh_at long a
  | Acosh => ln_of long (add long x (sqrt_of long (sub long (square long x) one)))
  | Atanh => mul long (ln_of long (div long (add long one x) (sub long one x))) half
  | Power _ | Abs | Stair _ => whole
  end.

Definition cached_formula : Z * unary * dyadic -> interval :=
  remembered (fun '(bits, f, a) => round bits (formula bits f a)).

Definition value_at (bits : Z) (f : unary) (a : dyadic) := cached_formula (bits, f, a).

Lemma in_half : / 2 ∈ half.
Proof. eapply in_equal; [apply in_exactly | unfold real; simpl; field]. Qed.

Lemma in_plus_minus_one t : -1 <= t <= 1 -> t ∈ plus_minus_one.
Proof.
  intros. apply (in_between (-1) 1); [| | lra]; apply in_hull; auto using in_integer.
Qed.

Lemma in_half_pi bits : PI / 2 ∈ half_pi bits.
Proof.
  replace (PI / 2) with (PI / 4 * 2) by field.
  apply in_mul; [apply in_library_quarter_pi | apply in_integer].
Qed.

Lemma in_pi bits : PI ∈ pi bits.
Proof.
  replace PI with (PI / 2 * 2) by field. apply in_mul; [apply in_half_pi | apply in_integer].
Qed.

(** The enclosure at an end need only hold some number on the right side of the value z. *)
Definition bounds_from (t z : R) (a : dyadic) (at_a : interval) : Prop :=
  exists y, y ∈ at_a /\ (real a <= t -> y <= z) /\ (t <= real a -> z <= y).

Lemma whole_bounds t z a : bounds_from t z a whole.
Proof. exists z. split; [apply in_whole | lra]. Qed.

Lemma in_increasing at_end t z u :
  t ∈ u -> (forall a, bounds_from t z a (at_end a)) -> z ∈ increasing at_end u.
Proof.
  destruct u as [| lo hi]; [easy |]. intros [L H] Ends; split.
  - destruct lo as [a |]; [| easy]. destruct (Ends a) as (y & Y%above_lower & Le & _).
    destruct (lower _); simpl in *; lra.
  - destruct hi as [b |]; [| easy]. destruct (Ends b) as (y & Y%below_upper & _ & Ge).
    destruct (upper _); simpl in *; lra.
Qed.

Lemma in_sqrt_of bits t u : t ∈ u -> sqrt t ∈ sqrt_of bits u.
Proof.
  intros I. apply (in_increasing _ t _ _ I). intros a. exists (sqrt (real a)).
  auto using in_library_sqrt, sqrt_le_1_alt.
Qed.

Lemma in_atan_of bits t u : t ∈ u -> atan t ∈ atan_of bits u.
Proof.
  intros I. apply (in_increasing _ t _ _ I). intros a. exists (atan (real a)).
  split; [apply in_library_atan |]. split; intros [L%atan_increasing | ->]; lra.
Qed.

Lemma in_ln_of bits t u : t ∈ u -> 0 < t -> ln t ∈ ln_of bits u.
Proof.
  intros I P. apply (in_increasing _ t _ _ I). intros a.
  destruct (D.is_positive_spec a); [| apply whole_bounds]. exists (ln (real a)).
  split; [now apply in_library_ln |]. split; intros [L%ln_increasing | ->]; lra.
Qed.

Lemma in_exp_at bits a : exp (real a) ∈ exp_at bits a.
Proof.
  unfold exp_at. set (far := D.make 1 29).
  destruct (D.leb_spec far a) as [L | _]; [| destruct (D.leb_spec a (D.neg far)) as [L | _]].
  - apply exp_monotone in L. pose proof (above_lower _ _ (in_library_exp bits far)).
    destruct (lower _); cbn [at_least contains above below] in *; lra.
  - apply exp_monotone in L. pose proof (below_upper _ _ (in_library_exp bits (D.neg far))).
    pose proof (exp_pos (real a)). pose proof D.real_zero.
    destruct (upper _); cbn [contains above below] in *; lra.
  - apply in_library_exp.
Qed.

Lemma in_exp_at_neg bits a : exp (- real a) ∈ exp_at bits (D.neg a).
Proof. rewrite <- D.real_neg. apply in_exp_at. Qed.

#[export] Hint Resolve in_half in_half_pi in_pi in_exp_at in_exp_at_neg in_library_sin : enclose.

Lemma in_wave_at bits quarters a : sin (real a + IZR quarters * (PI / 2)) ∈ wave_at bits quarters a.
Proof.
  unfold wave_at. set (k := half_turns _ _ _). set (near := match lower _ with Some _ => _ | _ => _ end).
  set (r := real a + IZR (quarters - 2 * k) * (PI / 2)).
  replace (real a + _) with (r + IZR k * PI) by (unfold r; rewrite minus_IZR, mult_IZR; field).
  rewrite sin_half_turns. destruct (sin_lipschitz (real near) r) as (d & D%in_plus_minus_one & ->).
  unfold r. enclose.
Qed.

Lemma in_asin_at bits a : asin (real a) ∈ asin_at bits a.
Proof.
  unfold asin_at, asin. pose proof (D.real_integer 1). pose proof (D.real_integer (-1)).
  destruct (D.leb_spec a (D.integer (-1))), (Rle_dec (real a) (-1)); try lra; [enclose |].
  destruct (D.leb_spec (D.integer 1) a), (Rle_dec 1 (real a)); try lra; [enclose |].
  unfold Rsqr. apply in_atan_of, in_div; [enclose | apply in_sqrt_of; enclose |].
  apply Rgt_not_eq, sqrt_lt_R0; nra.
Qed.

Lemma in_asinh_at bits a : unary_value Asinh (real a) ∈ asinh_at bits a.
Proof. apply in_ln_of; [| apply asinh_argument]. enclose. apply in_sqrt_of; enclose. Qed.

Lemma in_formula bits f a : unary_domain f (real a) -> unary_value f (real a) ∈ formula bits f a.
Proof.
  intros Domain. destruct f; unfold formula; cbn [unary_value unary_domain] in *.
  - apply in_whole.
  - apply in_library_sqrt.
  - apply in_exp_at.
  - now apply in_library_ln.
  - eapply in_equal; [apply in_wave_at | f_equal; ring].
  - destruct (D.is_zero_spec a) as [-> | _]; [rewrite cos_0; enclose |].
    eapply in_equal; [apply in_wave_at | rewrite cos_sin; f_equal; ring].
  - apply in_asin_at.
  - destruct (D.leb_spec (D.integer 1) a) as [L | _].
    + rewrite D.real_integer in L. replace (real a) with 1 by lra. rewrite acos_1. enclose.
    + rewrite acos_asin by easy. enclose. apply in_asin_at.
  - apply in_library_atan.
  - unfold sinh, Rdiv. enclose.
  - unfold cosh, Rdiv. enclose.
  - rewrite tanh_by_exp. enclose. nra.
  - destruct (D.is_negative a); [| apply in_asinh_at].
    apply in_neg'. eapply in_equal; [apply in_asinh_at | rewrite D.real_neg; apply asinh_neg].
  - pose proof (sqrt_pos (real a * real a - 1)).
    apply in_ln_of; [| lra]. enclose. apply in_sqrt_of; enclose.
  - apply in_mul; [| apply in_half]. apply in_ln_of; [enclose; lra | now apply atanh_argument].
  - apply in_whole.
  - apply in_whole.
Qed.

Lemma in_value_at bits f a : unary_domain f (real a) -> unary_value f (real a) ∈ value_at bits f a.
Proof. intros. now apply in_round, in_formula. Qed.
