(** What rules [root], [isolate] and [patch] share: [jacobian] and [miranda] show that some nodes have
    exactly one common zero in a cuboid. The box plays no part in that. *)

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
  require (length spans =? unknowns s)%nat && (length (basis sys) =? unknowns s)%nat && is_nil (expressions s)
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

(** Values at the centre cancel, so they are taken on the [fine] graph. Each node of the basis stands
    for itself less any number in its [levels]. Only the free unknowns of a patch have other than 0. *)
Definition miranda (fine : graph) (levels : id -> interval) (over : list edge) (m : matrix)
    (evidence : list (span * span)) :=
  let precision := bits fine in
  let centre := map (fun e => exactly (middle precision e)) over in
  let at_centre := enclosures fine (variables_over sys precision centre) (basis sys) in
  let steps := map (fun e => hull (step_to precision e (fst e)) (step_to precision e (snd e))) over in
  let shift e := round coarse (sub precision (enclosed (at_centre e)) (levels e)) in
  do all := axes sys (cuboid_of over) shift steps m ;;
  require (length evidence =? unknowns s)%nat else "miranda", "each face has evidence" ;;
  each (fun '(a, e, claimed) => face_signs precision a e claimed) (combine (combine all over) evidence).

(** What is known of the variables at the zero. A witness is known exactly, so U will do for it. *)
Definition surroundings (fine : graph) (existence uniqueness : cuboid) (witness : option (list Q)) : id -> interval :=
  variables_over sys (bits fine) (if witness then uniqueness else existence).

Definition witness_rule (fine : graph) (uniqueness : cuboid) (witness : option (list Q)) : verdict unit :=
  match witness with
  | None => Verified tt
  | Some at_ =>
      require (length at_ =? unknowns s)%nat && cuboid_within (map (rational (bits fine)) at_) uniqueness
        else "place", "the witness lies in the uniqueness box" ;;
      let limit := variables_over sys (bits fine) uniqueness in
      let here := survey fine (exact_values fine (rational_point at_)) limit [] (basis sys) in
      require forallb (fun e => is_zero (enclosed_at here e)) (basis sys)
        else "place", "the witness solves the equations" ;;
      Verified tt
  end.

Definition fine_graph (step : root_step) : graph :=
  if (root_precision step <=? coarse)%Z then slope_graph sys
  else prepare (root_precision step) (listed (slope_graph sys)).

(** The boxes E and U. The basis takes any given levels at one point of U, which lies in E. *)
Definition one_point (fine : graph) (levels : id -> interval) (step : root_step) : verdict (cuboid * cuboid) :=
  do inner := edges (bits fine) (existence_spans step) ;;
  do outer := edges (bits fine) (uniqueness_spans step) ;;
  require cuboid_within (cuboid_of inner) (cuboid_of outer)
    else "root", "the existence box lies in the uniqueness box" ;;
  do _ := jacobian (cuboid_of outer) (preconditioner step) (dominances step) ;;
  do _ := miranda fine levels inner (preconditioner step) (face_evidence step) ;;
  Verified (cuboid_of inner, cuboid_of outer).

(** The same for its common zero, which is the witness. *)
Definition one_zero (fine : graph) (step : root_step) : verdict (cuboid * cuboid) :=
  do (inner, outer) := one_point fine (fun _ => integer 0) step ;;
  do _ := witness_rule fine outer (root_witness step) ;;
  Verified (inner, outer).

End Rules.
