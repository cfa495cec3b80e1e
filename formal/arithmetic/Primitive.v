(** Enclosures of pi, and of five functions at a dyadic number, from the CoqInterval library.

    They are not correctly rounded, so callers give them spare bits. *)

From Coq Require Import Reals ZArith Lra.
From Flocq Require Import Raux.
From Interval Require Import Xreal Basic Specific_ops Interval Float Transcend.
From Miranda Require Import Claim Dyadic Intervals Carrier.
Local Open Scope R_scope.

Module F := SpecificFloat Fast.
Module T := TranscendentalFloatFast F.

Definition to_float (a : dyadic) : F.type := Specific_ops.Float (mantissa a) (exponent a).

Definition to_end (x : F.type) : option dyadic :=
  match x with Specific_ops.Float m e => Some (D.make m e) | Specific_ops.Fnan => None end.

Definition to_interval (u : T.I.type) : Claim.interval :=
  match u with Float.Ibnd lo hi => Between (to_end lo) (to_end hi) | Float.Inan => whole end.

Definition library_quarter_pi (bits : Z) := to_interval (T.pi4 bits).
Definition library_exp (bits : Z) (a : dyadic) := to_interval (T.exp_fast bits (to_float a)).
Definition library_ln (bits : Z) (a : dyadic) := to_interval (T.ln_fast bits (to_float a)).
Definition library_sin (bits : Z) (a : dyadic) := to_interval (T.sin_fast bits (to_float a)).
Definition library_atan (bits : Z) (a : dyadic) := to_interval (T.atan_fast bits (to_float a)).
Definition library_sqrt (bits : Z) (a : dyadic) :=
  to_interval (T.I.sqrt bits (Float.Ibnd (to_float a) (to_float a))).

Lemma float_value a : F.toX (to_float a) = Xreal (real a).
Proof.
  unfold real. change 2 with (IZR (Zaux.radix_val Zaux.radix2)). rewrite <- bpow_powerRZ.
  destruct a as [[| m | m] e]; unfold F.toX; simpl; f_equal; [ring | apply FtoR_split ..].
Qed.

Lemma end_value m e : F.toX (Specific_ops.Float m e) = Xreal (real (D.make m e)).
Proof. apply (float_value (D.make m e)). Qed.

Lemma in_to_interval u t : Interval.contains (T.I.convert u) (Xreal t) -> t ∈ to_interval u.
Proof.
  destruct u as [| lo hi]; [intros _; apply in_whole |].
  change (T.I.convert _) with (Interval.Ibnd (F.toX lo) (F.toX hi)). intros [L H]; split.
  { destruct lo as [| m e]; [exact I |]. now rewrite end_value in L. }
  { destruct hi as [| m e]; [exact I |]. now rewrite end_value in H. }
Qed.

Lemma in_library_quarter_pi bits : PI / 4 ∈ library_quarter_pi bits.
Proof. apply in_to_interval, T.pi4_correct. Qed.

Lemma in_library_exp bits a : exp (real a) ∈ library_exp bits a.
Proof.
  apply in_to_interval. generalize (T.exp_fast_correct bits (to_float a)). now rewrite float_value.
Qed.

Lemma in_library_sin bits a : sin (real a) ∈ library_sin bits a.
Proof.
  apply in_to_interval. generalize (T.sin_fast_correct bits (to_float a)). now rewrite float_value.
Qed.

Lemma in_library_atan bits a : atan (real a) ∈ library_atan bits a.
Proof.
  apply in_to_interval. generalize (T.atan_fast_correct bits (to_float a)). now rewrite float_value.
Qed.

Lemma in_library_ln bits a : 0 < real a -> ln (real a) ∈ library_ln bits a.
Proof.
  intros P. apply in_to_interval. generalize (T.ln_fast_correct bits (to_float a)).
  rewrite float_value. simpl Xln. unfold Xln'. now rewrite is_positive_true.
Qed.

Lemma in_library_sqrt bits a : sqrt (real a) ∈ library_sqrt bits a.
Proof.
  apply in_to_interval, (T.I.sqrt_correct bits _ (Xreal (real a))).
  change (T.I.convert _) with (Interval.Ibnd (F.toX (to_float a)) (F.toX (to_float a))).
  rewrite float_value. simpl; lra.
Qed.
