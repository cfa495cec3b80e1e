(** Rows: a constant plus weights times nodes, all given as intervals.

    A combination of nodes is written out in the nodes below them by one sweep from the last node
    to the first. Columns are kept in that order, though no proof relies on it. *)

From Miranda Require Import Verdict Certificate Intervals Algebra.
Local Open Scope R_scope.

Definition column : Type := id * interval.
Record row := { constant : interval; columns : list column }.

(** Some choice of weights makes the columns add up to t at the point x. *)
Inductive weighs (x : point) : list column -> R -> Prop :=
  | weighs_none t : t = 0 -> weighs x [] t
  | weighs_more i weight rest w s t :
      w ∈ weight -> weighs x rest s -> t = w * x i + s -> weighs x ((i, weight) :: rest) t.

Definition encloses (r : row) (x : point) (t : R) : Prop :=
  exists c s, c ∈ constant r /\ weighs x (columns r) s /\ t = c + s.

Fixpoint total (terms : list term) (value : nat -> R) : R :=
  match terms with [] => 0 | (source, by_) :: rest => real by_ * value source + total rest value end.

Section Rows.
Variable bits : Z.

Fixpoint merge (old : list column) : list column -> list column :=
  fix into new :=
    match old, new with
    | [], rest | rest, [] => rest
    | (i, u) :: older, (j, v) :: newer =>
        if (j <? i)%nat then (i, u) :: merge older new
        else if (i =? j)%nat then (i, add bits u v) :: merge older newer
        else (j, v) :: into newer
    end.

Definition scaled (by_ : interval) (cs : list column) : list column :=
  map (fun c => (fst c, mul bits (snd c) by_)) cs.

Definition insert (cs : list column) (c : column) := merge cs [c].

(** An open node equals its row. It hands its weight on to that row's columns. *)
Fixpoint sweep (fuel : nat) (open : id -> option row) (c : interval) (waiting kept : list column) : row :=
  match fuel, waiting with
  | S fuel, (i, weight) :: rest =>
      match open i with
      | Some r =>
          sweep fuel open (add bits c (mul bits (constant r) weight))
            (fold_left insert (scaled weight (columns r)) rest) kept
      | None => sweep fuel open c rest ((i, weight) :: kept)
      end
  | _, _ => {| constant := c; columns := rev_append kept waiting |}
  end.

(** Adds up multiples of sources, each of which is given as a row. *)
Fixpoint gather (source : nat -> verdict row) (terms : list term) (sum : row) : verdict row :=
  match terms with
  | [] => Verified sum
  | (number, multiplier) :: rest =>
      do r := source number ;;
      let by_ := rounded bits multiplier in
      gather source rest {| constant := add bits (constant sum) (mul bits (constant r) by_);
                            columns := merge (columns sum) (scaled by_ (columns r)) |}
  end.

(** The source node + shift. *)
Definition shifted (i : id) (shift : interval) := {| constant := shift; columns := [(i, integer 1)] |}.

Definition combined (size : nat) open source (terms : list term) : verdict row :=
  do sum := gather source terms {| constant := integer 0; columns := [] |} ;;
  Verified (sweep size open (constant sum) (columns sum) []).

(** Encloses the row, given enclosures of its columns. *)
Definition evaluate_row (value : id -> interval) (r : row) : interval :=
  fold_left (fun sum c => add bits sum (mul bits (snd c) (value (fst c)))) (columns r) (constant r).

(** Moves the chosen columns into the constant. *)
Definition absorb (chosen : id -> bool) (value : id -> interval) (r : row) : row :=
  {| constant := evaluate_row value
       {| constant := constant r; columns := filter (fun c => chosen (fst c)) (columns r) |};
     columns := filter (fun c => negb (chosen (fst c))) (columns r) |}.

Variable x : point.

Lemma weighs_equal cs s t : weighs x cs s -> s = t -> weighs x cs t.
Proof. congruence. Qed.

Lemma weighs_one i weight w : w ∈ weight -> weighs x [(i, weight)] (w * x i).
Proof. intros W. econstructor; [exact W | now constructor | ring]. Qed.

Lemma weighs_merge old s : weighs x old s -> forall new t, weighs x new t -> weighs x (merge old new) (s + t).
Proof.
  induction 1 as [s -> | i u older w s' s W Older IH ->]; intros new t New.
  { rewrite Rplus_0_l. now destruct new. }
  induction New as [t -> | j v newer w' t' t W' Newer IH' ->].
  { econstructor; eauto. ring. }
  cbn [merge]. destruct (j <? i)%nat; [| destruct (Nat.eqb_spec i j) as [-> | _]].
  - econstructor; [exact W | apply IH; econstructor; eauto | ring].
  - econstructor; [apply in_add; eassumption | apply IH, Newer | ring].
  - econstructor; [exact W' | exact IH' | ring].
Qed.

Lemma weighs_scaled m by_ cs s : m ∈ by_ -> weighs x cs s -> weighs x (scaled by_ cs) (s * m).
Proof.
  intros M. induction 1; subst; [constructor; ring |].
  econstructor; [apply in_mul; eassumption | eassumption | simpl; ring].
Qed.

Lemma weighs_insert new t :
  weighs x new t -> forall old s, weighs x old s -> weighs x (fold_left insert new old) (s + t).
Proof.
  induction 1 as [t -> | i u rest w t' t W _ IH ->]; intros old s Old; [now rewrite Rplus_0_r |].
  rewrite <- Rplus_assoc. apply IH, weighs_merge; auto using weighs_one.
Qed.

Lemma weighs_rev_append kept s :
  weighs x kept s -> forall rest t, weighs x rest t -> weighs x (rev_append kept rest) (s + t).
Proof.
  induction 1 as [s -> | i u kept w s' s W _ IH ->]; intros rest t Rest; [now rewrite Rplus_0_l |].
  eapply weighs_equal; [apply IH; econstructor; eauto | ring].
Qed.

Definition opens (open : id -> option row) : Prop := forall i r, open i = Some r -> encloses r x (x i).

Lemma sweep_encloses open fuel : opens open -> forall c waiting kept a s t,
  a ∈ c -> weighs x waiting s -> weighs x kept t ->
  encloses (sweep fuel open c waiting kept) x (a + (t + s)).
Proof.
  intros Opens. induction fuel as [| fuel IH]; intros c waiting kept a s t A Waiting Kept.
  { exists a, (t + s). simpl. auto using weighs_rev_append. }
  destruct Waiting as [s Zero | i weight rest w s' s W Rest ->]; cbn [sweep].
  { exists a, (t + s). simpl. auto using weighs_rev_append, weighs_none. }
  destruct (open i) as [r |] eqn:Open.
  - destruct (Opens _ _ Open) as (offset & below & Offset & Below & ->).
    replace (a + _) with (a + offset * w + (t + (s' + below * w))) by ring.
    apply IH; auto using weighs_insert, weighs_scaled, in_add, in_mul.
  - replace (a + _) with (a + (w * x i + t + s')) by ring. apply IH; auto. econstructor; eauto.
Qed.

Lemma gather_encloses source value terms :
  (forall k r, source k = Verified r -> encloses r x (value k)) ->
  forall sum t result, encloses sum x t -> gather source terms sum = Verified result ->
  encloses result x (t + total terms value).
Proof.
  intros Sources. induction terms as [| [k m] rest IH]; intros sum t result Sum H; cbn [gather total] in *.
  { injection H as <-. now rewrite Rplus_0_r. }
  passed H as Source. rewrite <- Rplus_assoc. eapply IH; [| exact H].
  destruct Sum as (a & s & A & S & ->). destruct (Sources _ _ Source) as (b & u & B & U & ->).
  exists (a + b * real m), (s + u * real m). cbn [constant columns].
  split; [enclose |]. split; [auto using weighs_merge, weighs_scaled, in_rounded | ring].
Qed.

Lemma shifted_encloses i shift t : t - x i ∈ shift -> encloses (shifted i shift) x t.
Proof.
  intros S. exists (t - x i), (1 * x i). split; [easy |]. split; [apply weighs_one, in_integer | ring].
Qed.

Theorem combined_encloses size open source value terms result :
  opens open -> (forall k r, source k = Verified r -> encloses r x (value k)) ->
  combined size open source terms = Verified result -> encloses result x (total terms value).
Proof.
  intros Opens Sources H. unfold combined in H. passed H as Sum. injection H as <-.
  eapply gather_encloses with (t := 0) in Sum; [| exact Sources |].
  - destruct Sum as (a & s & A & S & E). replace (total terms value) with (a + (0 + s)) by lra.
    apply sweep_encloses; auto using weighs_none.
  - exists 0, 0. split; [apply in_integer |]. split; [now constructor | ring].
Qed.

Theorem in_evaluate_row value r t :
  (forall i, In i (map fst (columns r)) -> x i ∈ value i) -> encloses r x t -> t ∈ evaluate_row value r.
Proof.
  unfold evaluate_row. intros Values (c & s & C & S & ->). revert c C. generalize (constant r).
  induction S as [s -> | i u rest w s' s W _ IH ->]; intros sum c C; [now rewrite Rplus_0_r |].
  rewrite <- Rplus_assoc. simpl in Values. apply IH; auto 6 using in_add, in_mul.
Qed.

Lemma weighs_apart (chosen : id -> bool) cs t : weighs x cs t -> exists s,
  weighs x (filter (fun c => chosen (fst c)) cs) s /\
  weighs x (filter (fun c => negb (chosen (fst c))) cs) (t - s).
Proof.
  induction 1 as [t -> | i u rest w t' t W _ (s & Chosen & Others) ->].
  { exists 0. split; constructor; ring. }
  simpl. destruct (chosen i); simpl.
  - exists (w * x i + s). split; [econstructor; eauto | eapply weighs_equal; [eauto | ring]].
  - exists s. split; [easy | econstructor; eauto; ring].
Qed.

Theorem absorb_encloses chosen value r t :
  (forall i, x i ∈ value i) -> encloses r x t -> encloses (absorb chosen value r) x t.
Proof.
  intros Values (c & s & C & S & ->). destruct (weighs_apart chosen _ _ S) as (part & Part & Rest).
  exists (c + part), (s - part). split; [| split; [easy | ring]].
  apply in_evaluate_row; [easy |]. now exists c, part.
Qed.

End Rows.
