(** There is a choice of the parameters, so a claim for all of them says something. And a choice
    stays one whatever its unknowns are. *)

From Miranda Require Import Verdict Intervals Points Exact Statement Place Cases.
Local Open Scope R_scope.

Section Choice.
Variable s : statement.
Hypothesis Formed : well_formed s.

(** The point that has these variables. *)
Let completed (start : point) : point := complete 0 (nodes s) start.
Let Consistent start : consistent (nodes s) (completed start) :=
  complete_consistent _ start (proj1 (in_order _ Formed)).
Let Kept start : agree (length (variables s)) start (completed start) :=
  complete_variables _ _ start (in_order _ Formed).

Lemma end_is_same v e x y : In v (variables s) -> In e (ends v) -> consistent (nodes s) x -> consistent (nodes s) y ->
  x e = y e /\ (defined (nodes s) x e -> defined (nodes s) y e).
Proof. intros V E. apply (ends_constant _ Formed v e V E). Qed.

Lemma choice_with_unknowns p (t : point) :
  choice s p -> exists q, choice s q /\ same_parameters s q p /\ same_unknowns s q t.
Proof.
  intros [P Ranges]. pose proof (unknowns_first _ Formed). set (start i := if (i <? unknowns s)%nat then t i else p i).
  assert (Same : same_parameters s (completed start) p).
  { intros i [Low High]. rewrite <- Kept by easy. unfold start. destruct (Nat.ltb_spec i (unknowns s)); [lia | easy]. }
  exists (completed start). split; [split; [easy |] | split; [easy |]].
  - intros i I v V. rewrite (Same i I). destruct (Ranges i I v V) as [Lower Upper].
    pose proof (fun e E => end_is_same v e p _ (nth_error_In _ _ V) E P (Consistent start)) as Ends.
    unfold ends in Ends.
    split; intros e E; [destruct (Lower e E) | destruct (Upper e E)]; rewrite E in Ends;
      destruct (Ends e) as [<- ?]; auto with datatypes.
  - intros i I. rewrite <- Kept by lia. unfold start. destruct (Nat.ltb_spec i (unknowns s)); [easy | lia].
Qed.

(** The ends of the range are defined at x, and in order. *)
Definition has_value (x : point) (v : variable) : Prop :=
  (forall e, In e (ends v) -> defined (nodes s) x e) /\
  forall a b, lower_end v = Some a -> upper_end v = Some b -> x a <= x b.

Lemma have_values_sound x v ladder : consistent (nodes s) x -> In v (variables s) ->
  forall in_doubt, have_values s in_doubt ladder = Verified tt -> In v in_doubt -> has_value x v.
Proof.
  intros X V. induction ladder as [| precision finer IH]; intros [| first others] H Doubted; try easy.
  cbn [have_values] in H. skip H.
  pose proof (survey_point_surveys s precision [] x X (starts_with_nothing x)) as Surveys.
  match type of H with context [filter ?is_unsure _] => destruct (is_unsure v) eqn:Sure end.
  { apply (IH _ H). now apply filter_In. }
  apply negb_false_iff, andb_prop in Sure as [Width Total].
  assert (Defined : forall e, In e (ends v) -> defined (nodes s) x e)
    by (intros e E; apply Surveys; [apply (forallb_in _ Total E) | apply (ends_constant _ Formed v e V E)]).
  split; [easy |]. intros a b A B. unfold ends in Width, Defined. rewrite A, B in Width, Defined.
  enough (0 <= x b - x a) by lra. apply (is_non_negative_le _ _ Width), (in_difference s); simpl in *; auto.
Qed.

Lemma in_skipn {A} count : forall (items : list A) i a,
  (count <= i)%nat -> nth_error items i = Some a -> In a (skipn count items).
Proof.
  induction count; intros [| first rest] [| i] a I N; try easy; try (eapply nth_error_In, N).
  apply (IHcount rest i); [lia | easy].
Qed.

(** Each parameter takes an end of its range, if that has one. *)
Theorem some_choice ladder :
  have_values s (skipn (unknowns s) (variables s)) ladder = Verified tt -> exists p, choice s p.
Proof.
  intros H. set (any := completed (fun _ => 0)).
  set (start i := match option_map ends (nth_error (variables s) i) with Some (e :: _) => any e | _ => 0 end).
  exists (completed start). split; [easy |]. intros i [Low High] v V. pose proof (nth_error_In _ _ V) as Listed.
  destruct (have_values_sound _ v ladder (Consistent start) Listed _ H (in_skipn _ _ _ _ Low V)) as [Defined Ordered].
  pose proof (fun e E => proj1 (end_is_same v e any _ Listed E (Consistent _) (Consistent start))) as Same.
  assert (Start : start i = match ends v with e :: _ => any e | [] => 0 end) by (unfold start; now rewrite V).
  rewrite <- (Kept start i High), Start. clear Start. unfold ends in *.
  destruct (lower_end v) as [a |], (upper_end v) as [b |]; cbn [app] in *; (split; intros e [= <-]);
    rewrite Same by (now left); (split; [apply Defined; simpl | ]); auto using Rle_refl.
Qed.

End Choice.
