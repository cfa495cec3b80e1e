(** A square matrix that is onto is one-to-one, by Gaussian elimination.

    The matrix is given as its rows: linear forms that read only some n coordinates. *)

From Coq Require Import Reals List Classical Lia Lra.
From Miranda Require Import FixedPoint.
Import ListNotations.
Local Open Scope R_scope.

Definition linear (form : vector -> R) : Prop :=
  forall a u v w, (forall c, w c = u c + a * v c) -> form w = form u + a * form v.

Definition vanishes (v : vector) (coordinates : list nat) : Prop :=
  forall c, In c coordinates -> v c = 0.

Section Elimination.
Variable form : nat -> vector -> R.
Hypothesis form_linear : forall i, linear (form i).

(** Among the rows, only row j is not 0 at v. *)
Definition singles_out (rows : list nat) (j : nat) (v : vector) : Prop :=
  form j v <> 0 /\ forall i, In i rows -> i <> j -> form i v = 0.

Definition independent (rows cleared : list nat) : Prop :=
  forall j, In j rows -> exists v, vanishes v cleared /\ singles_out rows j v.

(** A vector at which all rows are 0 can clear one more coordinate. *)
Lemma clear_by pivot c rows cleared :
  pivot c <> 0 -> vanishes pivot cleared -> (forall i, In i rows -> form i pivot = 0) ->
  independent rows cleared -> independent rows (c :: cleared).
Proof.
  intros Nonzero Cleared Kernel Independent j J. destruct (Independent j J) as (v & V & Own & Others).
  set (w := fun k => v k + - (v c / pivot c) * pivot k).
  assert (Same : forall i, In i rows -> form i w = form i v).
  { intros i I. rewrite (form_linear i (- (v c / pivot c)) v pivot w), Kernel by easy. ring. }
  exists w. split; [| split].
  - intros k [<- | K]; unfold w; [now field | rewrite (V k), (Cleared k) by easy; ring].
  - now rewrite Same.
  - intros i I N. rewrite Same; auto.
Qed.

Lemma fewer_rows rows some cleared : incl some rows -> independent rows cleared -> independent some cleared.
Proof.
  intros Part Independent j J. destruct (Independent j (Part j J)) as (v & V & Own & Others).
  exists v. repeat split; auto.
Qed.

(** To clear a coordinate costs at most one row. *)
Lemma eliminate c rows cleared :
  NoDup rows -> independent rows cleared ->
  exists rest, NoDup rest /\ (length rows <= S (length rest))%nat /\ independent rest (c :: cleared).
Proof.
  intros Distinct Independent.
  destruct (classic (exists j v, In j rows /\ vanishes v cleared /\ singles_out rows j v /\ v c <> 0))
    as [(j & v & J & V & [_ Others] & C) | NoPivot].
  - apply in_split in J as (before & after & ->). apply NoDup_remove in Distinct as [Distinct Gone].
    assert (Part : incl (before ++ after) (before ++ j :: after))
      by (intros i; rewrite !in_app_iff; simpl; tauto).
    exists (before ++ after). split; [easy |]. split; [rewrite !app_length; simpl; lia |].
    apply (clear_by v); eauto using fewer_rows. intros i I. apply Others; [auto | congruence].
  - exists rows. repeat split; auto. intros j J. destruct (Independent j J) as (v & V & Single).
    exists v. split; [| easy]. intros k [<- | K]; [| auto]. apply NNPP. eauto 8.
Qed.

Lemma eliminate_all coordinates rows cleared :
  NoDup rows -> independent rows cleared ->
  exists rest, NoDup rest /\ (length rows <= length coordinates + length rest)%nat /\
    independent rest (coordinates ++ cleared).
Proof.
  intros Distinct Independent. induction coordinates as [| c cs (some & D & L & I)]; [now exists rows |].
  destruct (eliminate c _ _ D I) as (rest & ? & ? & ?). exists rest. simpl. repeat split; auto. lia.
Qed.

Theorem onto_is_one_to_one coordinates z :
  let rows := seq 0 (length coordinates) in
  (forall i v, vanishes v coordinates -> form i v = 0) ->
  (forall j, In j rows -> exists v, singles_out rows j v) ->
  (forall i, In i rows -> form i z = 0) -> vanishes z coordinates.
Proof.
  intros rows Reads Onto Kernel c C. apply NNPP. intros Nonzero.
  assert (Independent : independent rows [c]).
  { apply (clear_by z); try easy. intros j [v V]%Onto. now exists v. }
  apply in_split in C as (before & after & Split).
  destruct (eliminate_all (before ++ after) rows _ (seq_NoDup _ _) Independent) as (rest & _ & L & Left).
  destruct rest as [| j rest].
  - unfold rows in L. rewrite seq_length, Split, !app_length in L. simpl in L. lia.
  - destruct (Left j (or_introl eq_refl)) as (v & V & Own & _). apply Own, Reads.
    intros k K. apply V. rewrite Split in K. rewrite !in_app_iff in *. simpl in *. tauto.
Qed.

End Elimination.
