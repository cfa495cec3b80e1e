(** The preconditioner C, and enclosures of the rows of C * (c + S * t) for the slope matrices S
    of a cuboid. Rules [jacobian] and [miranda] both rest on these.

    The proof never forms S. It applies the rows to the change of every node between two points. *)

From Miranda Require Import Verdict Certificate Table Intervals Algebra Cuboid Row Points Operation
  Graph FixedPoint Dimension.
Local Open Scope R_scope.

(** The nodes whose common zero is sought, for the parameters of one case. *)
Record system := {
  stated : statement;
  (** The statement's equations, or the nodes that stand in for them. *)
  basis : list id;
  slope_graph : graph;
  parameter_range : id -> interval;
  (** The number by which a matrix names its line 0. *)
  first_line : nat
}.

Section Matrix.
Variable sys : system.
Let s := stated sys.
Let g := slope_graph sys.

Definition variables_over (precision : Z) (over : cuboid) : id -> interval :=
  let unknown := indexed (round precision) over whole in
  let count := length (variables s) in
  fun i => if (i <? unknowns s)%nat then unknown i else if (i <? count)%nat then parameter_range sys i else whole.

(** A node's change is its slopes times its operands' changes. *)
Definition slope_row (known : id -> enclosure) (i : id) : option row :=
  match node_at g i, operation_of (node_at g i) with
  | Sum _ _, _ => Some {| constant := integer 0; columns := columns (row_at g i) |}
  | Pi, _ => Some {| constant := integer 0; columns := [] |}
  | _, Some (op, u, v) =>
      let (first, last) := (enclosed (known u), enclosed (known v)) in
      if is_total (known u) && is_total (known v) && continuous op first last then
        let both := slopes (bits g) op first last in
        Some {| constant := integer 0; columns := [(u, fst both); (v, snd both)] |}
      else None
  | _, None => None
  end.

Definition is_equation : id -> bool := has (set_of (basis sys)).

Definition line_source (equation : id -> bool) (shift : id -> interval) (done : list row) (k : nat) :=
  if (k <? first_line sys)%nat then
    require equation k else "root", "the matrix combines equations" ;; Verified (shifted k (shift k))
  else
    given r := nth_error done (k - first_line sys) else "linear", "its rows are in scope" ;; Verified r.

Fixpoint run_program open source (offset : id -> interval) (lines : list derivation) (done : list row) :=
  match lines with
  | [] => Verified done
  | line :: rest =>
      do r := combined (bits g) (size g) open (source done) (terms line) ;;
      run_program open source offset rest (done ++ [absorb (bits g) (has (set_of (absorbed line))) offset r])
  end.

(** A row of the matrix as [rest] + [diagonal] * (the change of its own unknown). *)
Record axis := { rest : interval; diagonal : interval }.

Definition axis_of (offset : id -> interval) (i : id) (r : row) : axis :=
  let own := absorb (bits g) (fun j => negb (j =? i)%nat) offset r in
  {| rest := constant own;
     diagonal := fold_right (fun c => add (bits g) (snd c)) (integer 0) (columns own) |}.

Definition axis_at (a : axis) (step : interval) : interval :=
  add (bits g) (rest a) (mul (bits g) (diagonal a) step).

Definition axes (over : cuboid) (shift : id -> interval) (steps : cuboid) (m : matrix) : verdict (list axis) :=
  let known := enclosures g (variables_over (bits g) over) (basis sys) in
  require forallb (fun e => is_total (known e)) (basis sys)
    else "root", "the equations are continuous on its boxes" ;;
  let step := indexed (fun u => u) steps whole in
  let count := length (variables s) in
  let offset i := if (i <? unknowns s)%nat then step i else if (i <? count)%nat then integer 0 else whole in
  do lines := run_program (tabulate (size g) (slope_row known)) (line_source is_equation shift) offset (program m) [] ;;
  require (length (matrix_rows m) =? unknowns s)%nat else "root", "the matrix is square" ;;
  each (fun '(i, line) =>
          given r := nth_error lines line else "root", "the matrix's rows exist" ;;
          Verified (axis_of offset i r))
       (numbered (matrix_rows m)).

(** * The real matrix that a program defines *)

Fixpoint line_values (lines : list derivation) (next : nat) (u : vector) : vector :=
  match lines with
  | [] => u
  | line :: later => line_values later (S next) (update u next (total (terms line) u))
  end.

(** Row i of C, applied to the entries of u at the equations. *)
Definition matrix_row (m : matrix) (i : nat) (u : vector) : R :=
  line_values (program m) (first_line sys) (fun k => if is_equation k then u k else 0)
    (first_line sys + nth i (matrix_rows m) 0)%nat.

Lemma total_linear ts : linear (total ts).
Proof. intros a u v w Sum. induction ts as [| [k m] later IH]; simpl; rewrite ?IH, ?Sum; ring. Qed.

Lemma line_values_linear lines : forall next k, linear (fun u => line_values lines next u k).
Proof.
  induction lines as [| line later IH]; intros next k a u v w Sum; [apply Sum |].
  apply IH. intros c. unfold update. destruct (c =? next)%nat; [now apply total_linear | apply Sum].
Qed.

Lemma matrix_row_linear m i : linear (matrix_row m i).
Proof. intros a u v w Sum. apply line_values_linear. intros c. destruct is_equation; [apply Sum | ring]. Qed.

Lemma matrix_row_vanishes m i u : vanishes u (basis sys) -> matrix_row m i u = 0.
Proof.
  intros Zero. enough (matrix_row m i u = matrix_row m i u + 1 * matrix_row m i u) by lra.
  apply line_values_linear. intros c. destruct is_equation eqn:E; [| ring].
  rewrite (Zero c (set_of_in _ _ E)). ring.
Qed.

(** * What the enclosures hold *)

Variable p : point.
Hypothesis Parameters : forall i, is_parameter s i -> p i ∈ parameter_range sys i.

Definition point_of (over : cuboid) (x : point) : Prop :=
  consistent (listed g) x /\ same_parameters s x p /\ lies_in x over.

Lemma in_variables_over precision over x :
  point_of over x -> forall i, x i ∈ variables_over precision over i.
Proof.
  intros (_ & Same & Lies) i. unfold variables_over.
  destruct (Nat.ltb_spec i (unknowns s)); [| destruct (Nat.ltb_spec i (length (variables s))); [| easy]].
  - rewrite indexed_spec. now apply in_round, in_side.
  - rewrite Same by easy. now apply Parameters.
Qed.

Lemma described over tops x i :
  point_of over x -> describes g x i (enclosures g (variables_over (bits g) over) tops i).
Proof. intros X. apply enclosures_describe; [apply X | now apply in_variables_over]. Qed.

Definition change (stretch : R) (x y : point) : point := fun i => stretch * (x i - y i).

Lemma slope_rows_open known stretch x y :
  consistent (listed g) x -> consistent (listed g) y ->
  (forall i, describes g x i (known i)) -> (forall i, describes g y i (known i)) ->
  opens (change stretch x y) (slope_row known).
Proof.
  intros X Y KnownX KnownY i r. pose proof (consistent_at g x i X) as Vx. pose proof (consistent_at g y i Y) as Vy.
  assert (Row : forall cs, weighs (change stretch x y) cs (change stretch x y i) ->
                  encloses {| constant := integer 0; columns := cs |} (change stretch x y) (change stretch x y i))
    by (intros cs W; exists 0, (change stretch x y i); split; [apply in_integer | split; [easy | ring]]).
  unfold slope_row. rewrite row_at_spec, <- node_at_spec.
  destruct (operation_of (node_at g i)) as [[[op u] v] |] eqn:Op.
  - destruct (operation_of_spec _ _ _ _ Op) as (Value & _). apply Value in Vx, Vy.
    destruct (_ && _) eqn:Smooth; [| now destruct (node_at g i)].
    apply andb_prop in Smooth as [[U V]%andb_prop Continuous].
    destruct (slopes_secant (bits g) op _ _ (y u) (y v) (x u) (x v) Continuous) as (d & e & D & E & Secant);
      eauto using total_enclosed.
    destruct (node_at g i); try easy; intros [= <-]; apply Row;
      (econstructor; [exact D | apply weighs_one, E | unfold change; rewrite Vx, Vy, Secant; ring]).
  - destruct (node_at g i) as [| | c ts | |]; try easy; intros [= <-]; apply Row; simpl in Vx, Vy.
    + constructor. unfold change. rewrite Vx, Vy. ring.
    + eapply weighs_equal; [apply weighs_terms |]. unfold change at 2. rewrite Vx, Vy. clear.
      induction ts as [| [a u] later IH]; simpl; [ring | rewrite IH; unfold change; ring].
Qed.

Lemma run_program_encloses delta open shift offset :
  opens delta open -> (forall i, delta i ∈ offset i) -> forall lines done u result,
  (forall k, (k < first_line sys)%nat -> is_equation k = true -> u k - delta k ∈ shift k) ->
  (forall l r, nth_error done l = Some r -> encloses r delta (u (first_line sys + l)%nat)) ->
  run_program open (line_source is_equation shift) offset lines done = Verified result ->
  forall l r, nth_error result l = Some r ->
    encloses r delta (line_values lines (first_line sys + length done) u (first_line sys + l)%nat).
Proof.
  intros Opens Offsets. induction lines as [| line later IH]; intros done u result Shifts Done H.
  { now injection H as <-. }
  cbn [run_program line_values] in *. passed H as [new | |] New.
  apply (combined_encloses _ delta _ _ _ u) in New; [| easy |].
  - specialize (fun Shifts Done =>
      IH _ (update u (first_line sys + length done)%nat (total (terms line) u)) _ Shifts Done H).
    rewrite app_length, Nat.add_1_r, Nat.add_succ_r in IH. apply IH.
    + intros k K. rewrite update_other by lia. auto.
    + intros l r R. destruct (Nat.lt_ge_cases l (length done)).
      * rewrite nth_error_app1 in R by easy. rewrite update_other by lia. auto.
      * pose proof (nth_error_below _ _ _ R) as L. rewrite app_length in L. simpl in L.
        replace l with (length done) in * by lia. rewrite nth_error_app2, Nat.sub_diag in R by easy.
        injection R as <-. rewrite update_same. now apply absorb_encloses.
  - intros k r R. unfold line_source in R. destruct (Nat.ltb_spec k (first_line sys)).
    + passed R as Equation. injection R as <-. auto using shifted_encloses.
    + passed R as Earlier. injection R as <-.
      replace k with (first_line sys + (k - first_line sys))%nat by lia. auto.
Qed.

Definition on_axis (a : axis) (step t : R) : Prop :=
  exists c w, c ∈ rest a /\ w ∈ diagonal a /\ t = c + w * step.

Lemma axis_of_encloses delta offset i r t :
  (forall j, delta j ∈ offset j) -> encloses r delta t -> on_axis (axis_of offset i r) (delta i) t.
Proof.
  intros Offsets (c & own & C & Own & ->)%(absorb_encloses (bits g) _ (fun j => negb (j =? i)%nat) _ _ _ Offsets).
  enough (exists w, w ∈ diagonal (axis_of offset i r) /\ own = w * delta i) as (w & W & ->) by now exists c, w.
  clear C. revert own Own. cbn [axis_of diagonal absorb columns].
  induction (columns r) as [| [j u] later IH]; intros own; cbn [filter fst].
  { inversion 1. exists 0. split; [apply in_integer | lra]. }
  destruct (Nat.eqb_spec j i) as [-> |]; [| apply IH].
  inversion 1 as [| ? ? ? w others ? W Others]. destruct (IH _ Others) as (v & V & ->).
  exists (w + v). split; [now apply in_add | lra].
Qed.

Lemma in_axis_at a step u t : on_axis a step t -> step ∈ u -> t ∈ axis_at a u.
Proof. intros (c & w & C & W & ->) Step. unfold axis_at. enclose. Qed.

Lemma axes_defined over shift steps m result x e :
  axes over shift steps m = Verified result -> point_of over x -> In e (basis sys) -> defined (listed g) x e.
Proof.
  intros H X E. unfold axes in H. passed H as Total.
  apply (described over (basis sys) x e X), (forallb_in _ Total E).
Qed.

Theorem axes_enclose over shift steps m result i :
  axes over shift steps m = Verified result -> (i < unknowns s)%nat ->
  exists a, nth_error result i = Some a /\
    forall stretch x y u, point_of over x -> point_of over y ->
      (forall j, (j < unknowns s)%nat -> change stretch x y j ∈ side steps j) ->
      (forall e, In e (basis sys) -> u e - change stretch x y e ∈ shift e) ->
      on_axis a (change stretch x y i) (matrix_row m i u).
Proof.
  intros H I. unfold axes in H. skip H. passed H as [lines | |] Lines. passed H as Square.
  apply Nat.eqb_eq in Square. rewrite <- Square in I.
  destruct (Forall2_nth _ _ _ _ _ (each_passed _ _ _ H) (numbered_nth _ _ _ (nth_error_nth' _ 0%nat I)))
    as (a & A & Line).
  exists a. split; [easy |]. cbv beta iota in Line. passed Line as [r |] R. injection Line as <-.
  intros stretch x y u X Y Steps Shifts.
  match type of Lines with run_program _ _ ?offset _ _ = _ =>
    assert (Offsets : forall j, change stretch x y j ∈ offset j) end.
  { intros j. destruct (Nat.ltb_spec j (unknowns s)); [rewrite indexed_spec; now apply Steps |].
    destruct (Nat.ltb_spec j (length (variables s))); [| apply in_whole].
    destruct X as (_ & SameX & _), Y as (_ & SameY & _). unfold change.
    rewrite SameX, SameY, Rminus_diag_eq, Rmult_0_r by easy. apply in_integer. }
  apply axis_of_encloses; [easy |]. unfold matrix_row. rewrite <- (Nat.add_0_r (first_line sys)) at 1.
  refine (run_program_encloses _ _ _ _ _ Offsets _ [] _ _ _ _ Lines _ _ R).
  - intros j. rewrite tabulate_spec.
    apply slope_rows_open; auto using described; [apply X | apply Y].
  - intros k _ K. rewrite K. now apply Shifts, set_of_in.
  - now intros [|].
Qed.

End Matrix.
