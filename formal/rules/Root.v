(** Rule [root], with its parts [jacobian] and [miranda]. The box plays no part in them. *)

From Miranda Require Import Verdict Certificate Table Dyadic Intervals Algebra Cuboid Points Graph Exact
  FixedPoint Dimension Existence Statement Place Matrix.
Local Open Scope R_scope.

(** A finite side of a cuboid. *)
Notation edge := (dyadic * dyadic)%type.
Definition cuboid_of (edges : list edge) : cuboid := map (fun '(a, b) => Between (Some a) (Some b)) edges.

Definition middle (precision : Z) (e : edge) : dyadic :=
  let m := D.mul (D.add_down precision (fst e) (snd e)) (D.make 1 (-1)) in
  if D.leb (fst e) m && D.leb m (snd e) then m else fst e.

Section Rules.
Variable sys : system.
Let s := stated sys.
Let coarse := bits (slope_graph sys).

Definition edges (precision : Z) (spans : list span) : verdict (list edge) :=
  require (length spans =? unknowns s)%nat && negb (is_nil (equations s))
    else "root", "its boxes have a range for each equation" ;;
  each (fun range =>
          match span_interval precision range with
          | Some (Between (Some a) (Some b)) => Verified (a, b)
          | _ => Rejected "root" "its ranges are finite and in order"
          end) spans.

Definition dominant_row (a : axis) (d : dominance) : verdict unit :=
  let margin := D.down coarse (row_margin d) in
  require D.is_positive (row_scale d) else "jacobian", "scales are positive" ;;
  require D.is_positive margin else "jacobian", "margins are positive" ;;
  require all_le (exactly margin) (axis_at sys a (rounded coarse (row_scale d)))
    else "jacobian", "each row is dominant by its margin" ;;
  (* The proof of existence takes small steps, and so needs a limit on the slopes. *)
  if upper (diagonal a) then Verified tt else NotCovered "jacobian with an infinite slope".

Definition jacobian (over : cuboid) (m : matrix) (rows : list dominance) : verdict (list unit) :=
  require (length rows =? unknowns s)%nat else "jacobian", "each unknown has a scale" ;;
  let both_ways d := let step := rounded coarse (row_scale d) in hull (neg step) step in
  do all := axes sys over (fun _ => integer 0) (map both_ways rows) m ;;
  each (fun '(a, d) => dominant_row a d) (combine all rows).

(** From the middle of an edge to one of its ends. *)
Definition step_to (precision : Z) (e : edge) (end_ : dyadic) : interval :=
  round coarse (sub precision (exactly end_) (exactly (middle precision e))).

Definition face_signs (precision : Z) (a : axis) (e : edge) (evidence : span * span) : verdict unit :=
  given low := span_interval coarse (fst evidence) else "miranda", "evidence is in order" ;;
  given high := span_interval coarse (snd evidence) else "miranda", "evidence is in order" ;;
  require is_negative low else "miranda", "evidence is negative on lower faces" ;;
  require is_positive high else "miranda", "evidence is positive on upper faces" ;;
  require within (axis_at sys a (step_to precision e (fst e))) low
    else "miranda", "lower faces lie in their evidence" ;;
  require within (axis_at sys a (step_to precision e (snd e))) high
    else "miranda", "upper faces lie in their evidence" ;;
  Verified tt.

(** Values at the centre cancel, so they are taken on the [fine] graph. *)
Definition miranda (fine : graph) (over : list edge) (m : matrix) (evidence : list (span * span)) :=
  let precision := bits fine in
  let centre := map (fun e => exactly (middle precision e)) over in
  let at_centre := enclosures fine (variables_over sys precision centre) (equations s) in
  let steps := map (fun e => hull (step_to precision e (fst e)) (step_to precision e (snd e))) over in
  do all := axes sys (cuboid_of over) (fun e => round coarse (enclosed (at_centre e))) steps m ;;
  require (length evidence =? unknowns s)%nat else "miranda", "each face has evidence" ;;
  each (fun '(a, e, claimed) => face_signs precision a e claimed) (combine (combine all over) evidence).

(** Surveys the zero: at the witness, or else over the existence box. *)
Definition locate (fine : graph) (existence uniqueness : cuboid) (witness : option (list Q)) : verdict site :=
  match witness with
  | None => Verified (survey fine [] (variables_over sys (bits fine) existence))
  | Some at_ =>
      require (length at_ =? unknowns s)%nat && cuboid_within (map (rational (bits fine)) at_) uniqueness
        else "place", "the witness lies in the uniqueness box" ;;
      let here := survey fine at_ (variables_over sys (bits fine) uniqueness) in
      require forallb (fun e => is_zero (enclosed_at here e)) (equations s)
        else "place", "the witness solves the equations" ;;
      Verified here
  end.

(** What a root step has shown. A [refuted] zero is no solution. *)
Record isolated := { existence : cuboid; uniqueness : cuboid; placed : place; refuted : bool }.

Definition root (step : root_step) : verdict isolated :=
  let precision := Z.max (root_precision step) coarse in
  let fine := if (precision =? coarse)%Z then slope_graph sys else prepare precision (nodes s) in
  do inner := edges precision (existence_spans step) ;;
  do outer := edges precision (uniqueness_spans step) ;;
  require cuboid_within (cuboid_of inner) (cuboid_of outer)
    else "root", "the existence box lies in the uniqueness box" ;;
  do _ := jacobian (cuboid_of outer) (preconditioner step) (dominances step) ;;
  do _ := miranda fine inner (preconditioner step) (face_evidence step) ;;
  do here := locate fine (cuboid_of inner) (cuboid_of outer) (root_witness step) ;;
  let outside := is_outside s precision here in
  require match claimed_place step with
          | Inside => is_inside s precision here
          | Outside => outside
          | Boundary => true
          end
    else "place", "the root lies where it is placed" ;;
  Verified {| existence := cuboid_of inner; uniqueness := cuboid_of outer;
              placed := claimed_place step; refuted := outside |}.
End Rules.

(** For the parameters p, z is the zero in the existence box, and the only one in the uniqueness box. *)
Record is_zero_of (s : statement) (p : point) (r : isolated) (z : point) : Prop := {
  zero_is_zero : zero s z;
  zero_parameters : same_parameters s z p;
  zero_lies : lies_in z (existence r);
  zero_unique : forall x, zero s x -> same_parameters s x p -> lies_in x (uniqueness r) ->
    same_unknowns s x z /\ lies_in x (existence r);
  zero_inside : placed r = Inside -> solution s z;
  zero_refuted : placed r = Outside \/ refuted r = true ->
    forall x, solution s x -> same_parameters s x p -> ~ lies_in x (uniqueness r)
}.
