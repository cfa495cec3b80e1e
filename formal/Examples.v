(** The theorem says something: from certificates it yields, inside Coq, plain facts about the
    real numbers. The first certificate is the one that docs/certificate.md works through. *)

From Miranda Require Import Verdict Certificate Dyadic Intervals Points Operation Graph Box Linear Soundness.

(** x^2 - 2 = 0 for x in [0, 4]. *)
Definition square_is_two : statement := {|
  variables := [{| lower_end := Some 3%nat; upper_end := Some 4%nat |}];
  unknowns := 1;
  nodes := [Var; Unary (Power 2) 0%nat; Sum (-2) [(1%Q, 1%nat)]; Sum 0 []; Sum 4 []];
  equations := [2%nat];
  inequalities := [];
  expressions := []
|}.

Definition from_to (m e m' e' : Z) : span := (Some (D.make m e), Some (D.make m' e')).

Definition root_near : root_step := {|
  root_precision := 0;
  existence_spans := [from_to 5 (-2) 3 (-1)];
  uniqueness_spans := [from_to 1 0 1 1];
  preconditioner :=
    {| program := [{| terms := [(2%nat, D.integer 1)]; absorbed := [] |}]; matrix_rows := [0%nat] |};
  face_evidence := [(from_to (-1) (-1) (-1) (-2), from_to 1 (-3) 1 (-1))];
  dominances := [{| row_scale := D.integer 1; row_margin := D.integer 2 |}];
  claimed_place := Inside;
  root_witness := None
|}.

Definition proof_by (walk : tree) (listed : list nat) : certificate := {|
  cells := [];
  extrema := [];
  items := [Piece {| piece_case := 0; piece_region := []; piece_precision := 0; own_nodes := [];
                     lemmas := []; anchored := []; relaxed := []; steps := walk |}];
  listing := listed
|}.

Definition honest : certificate :=
  proof_by
    (Root root_near
      (Cut 0%nat (Some (D.integer 1), None) (ByRange 2%nat)
        (Split 0%nat (D.integer 2) false (Covered 0) (Exclude (ByRange 2%nat) (from_to 1 1 1 4)))))
    [0%nat].

Definition the_box : patch :=
  {| extent := [Between (Some (D.make 5 (-2))) (Some (D.make 3 (-1)))];
     free := []; inside := true; only_zero := true; exact_coordinates := [None] |}.

Example honest_is_verified : check square_is_two honest = Verified (Roots [the_box] [] [] [] (Some (extent the_box))).
Proof. vm_compute. reflexivity. Qed.

Example no_root_is_rejected :
  check square_is_two (proof_by (Exclude (ByRange 2%nat) (from_to 1 0 1 4)) []) =
  Rejected "exclude" "its enclosure lies in its evidence".
Proof. vm_compute. reflexivity. Qed.

Local Open Scope R_scope.

Lemma solution_is_root x : solution square_is_two x -> 0 <= x 0%nat <= 4 /\ x 0%nat * x 0%nat = 2.
Proof.
  intros ([Value Zero] & Ranges & _). destruct (Ranges 0%nat _ eq_refl) as [Lower Upper].
  destruct (Lower _ eq_refl), (Upper _ eq_refl), (Zero 2%nat (or_introl eq_refl)).
  generalize (Value 1%nat _ eq_refl), (Value 2%nat _ eq_refl).
  generalize (Value 3%nat _ eq_refl), (Value 4%nat _ eq_refl). simpl. unfold Q2R. simpl. lra.
Qed.

Lemma root_is_solution t : 0 <= t <= 4 -> t * t = 2 -> exists x, solution square_is_two x /\ x 0%nat = t.
Proof.
  intros Range Root. set (x i := nth i [t; 2; 0; 0; 4] 0). exists x. split; [| easy].
  assert (Defined : forall i, (i < 5)%nat -> defined (nodes square_is_two) x i).
  { induction i as [i IH] using lt_wf_ind. intros I.
    destruct i as [| [| [| [| [|]]]]]; [.. | lia]; (econstructor; [reflexivity | |]); simpl;
      intuition (subst; try apply IH; lia). }
  split; [split | split; [| easy]].
  - intros i n. do 5 (destruct i as [| i]; [intros [= <-]; simpl; unfold x, Q2R; simpl; lra |]). now destruct i.
  - intros e [<- | []]. split; [apply Defined; lia | easy].
  - intros [| [|]] v [= <-]. split; intros e [= <-]; (split; [apply Defined; lia | apply Range]).
Qed.

(** Nothing but the certificate and the theorem gives existence and uniqueness here. *)
Theorem one_square_root : exists! t, 0 <= t <= 4 /\ t * t = 2.
Proof.
  destruct (check_is_sound _ _ _ honest_is_verified) as (_ & _ & Complete & _ & [p Choice] & Claims).
  destruct (proj1 (Claims p Choice) the_box (or_introl eq_refl)) as (z & _ & _ & Unique & Inside & _); [easy |].
  exists (z 0%nat). split; [now apply solution_is_root, Inside |]. intros t [Range Root].
  destruct (root_is_solution t Range Root) as (x & Solution & <-).
  destruct (Complete x Solution) as (box & [<- | []] & Lies).
  symmetry. apply (Unique x); [easy | | auto]. split; [easy |]. split; [intros i I; cbv in I; lia | easy].
Qed.

(** * A curve *)

(** x^2 - y = 0 for x in [1, 2] and y in [2, 3]. *)
Definition parabola : statement := {|
  variables := [{| lower_end := Some 4%nat; upper_end := Some 5%nat |};
                {| lower_end := Some 5%nat; upper_end := Some 6%nat |}];
  unknowns := 2;
  nodes := [Var; Var; Unary (Power 2) 0%nat; Sum 0 [(1%Q, 2%nat); ((-1)%Q, 1%nat)]; Sum 1 []; Sum 2 []; Sum 3 []];
  equations := [3%nat];
  inequalities := [];
  expressions := []
|}.

Definition sum_of (nodes : list id) : derivation :=
  {| terms := map (fun i => (i, D.integer 1)) nodes; absorbed := [] |}.

(** One patch, in which y is free. The rows are x^2 - y + y and y. *)
Definition along_y : patch_step := {|
  free_spans := [(1%nat, from_to 2 0 3 0)];
  patch_basis := [3%nat];
  necessary := [];
  sufficient := [];
  patch_root := Some {|
    root_precision := 0;
    existence_spans := [from_to 1 0 2 0; from_to 3 (-1) 7 (-1)];
    uniqueness_spans := [from_to 1 0 2 0; from_to 3 (-1) 7 (-1)];
    preconditioner := {| program := [sum_of [3; 1]%nat; sum_of [1%nat]]; matrix_rows := [0; 1]%nat |};
    face_evidence := repeat (from_to (-4) 0 (-1) (-3), from_to 1 (-3) 4 0) 2;
    dominances := repeat {| row_scale := D.integer 1; row_margin := D.integer 1 |} 2;
    claimed_place := Inside;
    root_witness := None
  |}
|}.

Example patch_is_verified : exists regions witness,
  check parabola (proof_by (Patch along_y) []) =
  Verified (Roots [] [{| extent := [Between (Some (D.integer 1)) (Some (D.integer 2));
                                    Between (Some (D.integer 2)) (Some (D.integer 3))];
                         free := [1%nat]; inside := true; only_zero := false; exact_coordinates := [] |}]
              [] regions witness).
Proof. do 2 eexists. vm_compute. reflexivity. Qed.

(** One step gives a square root for every y in [2, 3]. *)
Theorem square_roots y : 2 <= y <= 3 -> exists x, 1 <= x <= 2 /\ x * x = y.
Proof.
  intros Range. destruct patch_is_verified as (? & ? & (_ & _ & _ & _ & _ & Claims)%check_is_sound).
  assert (Choice : choice parabola (complete 0 (nodes parabola) (fun _ => y))).
  { split; [now apply complete_consistent, is_ordered_spec | intros i I; cbv in I; lia]. }
  destruct (proj1 (Claims _ Choice) _ (or_introl eq_refl)) as (z & [Value Zero] & (Lies & _ & Given) & _).
  { intros i [<- | []]. change (real (D.integer 2) <= y <= real (D.integer 3)). now rewrite !D.real_integer. }
  exists (z 0%nat). split; [rewrite <- !D.real_integer; apply (Lies 0%nat _ eq_refl) |].
  assert (z 1%nat = y) by (apply (Given 1%nat); now left). destruct (Zero 3%nat (or_introl eq_refl)).
  generalize (Value 2%nat _ eq_refl), (Value 3%nat _ eq_refl). simpl. unfold Q2R. simpl. lra.
Qed.

(** * A case that no certificate in the tests reaches

    Rule [linearize] takes disjoint enclosures of an offset for an empty box. That needs a function
    whose range is enclosed less tightly than its slopes allow, as only special functions are. So
    here |x| for x in [1, 2] is simply given a value. *)

Definition is_void_with (value : interval) : verdict bool :=
  let g := {| graph_of := prepare 62 [Var; Unary Abs 0%nat]; range_of := fun _ => hull (integer 1) (integer 2) |} in
  let b := refresh g unbounded [0%nat] in
  let known := Table.put (values b) 1%nat value in
  let b := {| bounds := bounds b; values := known; nonzero := nonzero b; vacant := false |} in
  let flat := {| first_slope := D.zero; second_slope := D.zero; knots := [] |} in
  do (_, relaxed) := linearize g [] [1%nat] [] [flat] b ;; Verified (void relaxed).

Example disjoint_offsets_are_empty : map is_void_with [integer 2; integer 3] = [Verified false; Verified true].
Proof. vm_compute. reflexivity. Qed.
