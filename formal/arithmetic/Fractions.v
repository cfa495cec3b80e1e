(** Rational numbers, and the reals that they are. *)

From Coq Require Import Reals ZArith QArith Qreals Lia Lra.
Local Open Scope R_scope.

(** Lowest terms. The library's [Qred] finds them one bit at a time. *)
Definition reduce (q : Q) : Q :=
  let common := Z.gcd (Qnum q) (Zpos (Qden q)) in
  Qmake (Qnum q / common) (Z.to_pos (Zpos (Qden q) / common)).

Definition is_nought (q : Q) : bool := (Qnum q =? 0)%Z.
Definition is_above_nought (q : Q) : bool := (0 <? Qnum q)%Z.

(** The bits of the numerator and the denominator. *)
Definition length_in_bits (q : Q) : Z :=
  (if is_nought q then 0 else Z.log2 (Z.abs (Qnum q)) + 1) + Z.log2 (Zpos (Qden q)) + 1.

Lemma reduce_value q : Q2R (reduce q) = Q2R q.
Proof.
  apply Qeq_eqR. destruct q as [n d]. unfold reduce, Qeq. cbn [Qnum Qden].
  destruct (Z.gcd_divide_l n (Zpos d)) as [a A], (Z.gcd_divide_r n (Zpos d)) as [b B].
  pose proof (Z.gcd_nonneg n (Zpos d)). revert A B H. generalize (Z.gcd n (Zpos d)). intros g -> B G.
  assert (0 < g)%Z by (destruct (Z.eq_dec g 0); subst; lia). assert (0 < b)%Z by nia.
  rewrite B, !Z.div_mul, Z2Pos.id by lia. ring.
Qed.

Lemma whole_value k : Q2R (inject_Z k) = IZR k.
Proof. unfold Q2R; simpl; field. Qed.

Lemma denominator_positive q : 0 < IZR (Zpos (Qden q)).
Proof. now apply IZR_lt. Qed.

Lemma is_nought_spec q : BoolSpec (Q2R q = 0) (Q2R q <> 0) (is_nought q).
Proof.
  unfold is_nought, Q2R. pose proof (Rinv_0_lt_compat _ (denominator_positive q)).
  destruct (Z.eqb_spec (Qnum q) 0) as [-> | N%not_0_IZR]; constructor; nra.
Qed.

Lemma is_above_nought_spec q : BoolSpec (0 < Q2R q) (Q2R q <= 0) (is_above_nought q).
Proof.
  unfold is_above_nought, Q2R. pose proof (Rinv_0_lt_compat _ (denominator_positive q)).
  destruct (Z.ltb_spec 0 (Qnum q)) as [P%IZR_lt | N%IZR_le]; constructor; nra.
Qed.

Lemma Qeq_bool_value p q : Qeq_bool p q = true -> Q2R p = Q2R q.
Proof. now intros E%Qeq_bool_eq%Qeq_eqR. Qed.

Lemma Qle_bool_spec p q : BoolSpec (Q2R p <= Q2R q) (Q2R q < Q2R p) (Qle_bool p q).
Proof.
  destruct (Qle_bool p q) eqn:L; constructor; [now apply Qle_Rle, Qle_bool_iff |].
  apply Rnot_le_lt. intros M%Rle_Qle%Qle_bool_iff. congruence.
Qed.

Lemma power_value q k : Q2R q <> 0 \/ (0 <= k)%Z -> Q2R (Qpower q k) = powerRZ (Q2R q) k.
Proof.
  intros Domain. apply RMicromega.Q2RpowerRZ. destruct Domain as [N | P]; [left | right; lia].
  intros E%Qeq_eqR. now rewrite RMicromega.Q2R_0 in E.
Qed.

Ltac to_reals :=
  repeat first [rewrite reduce_value | rewrite Q2R_plus | rewrite Q2R_mult | rewrite Q2R_minus
               | rewrite Q2R_opp | rewrite whole_value].
