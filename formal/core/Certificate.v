(** The proof that comes with a statement, as docs/certificate.md defines it.

    All of it is a hint: the theorem holds whatever stands here. So the code that decodes it need
    not be trusted. *)

From Miranda Require Import Verdict.

Definition span : Type := option dyadic * option dyadic.
Definition region := list (id * span).

(** A multiple of a node or, counting on after the nodes, of a stored row. *)
Definition term : Type := nat * dyadic.

Inductive reason :=
  | ByRange (i : id)
  | ByLinear (terms : list term)
  | ByNonzero (i : id)
  | ByGrowth (i subject : id) (order : Z)
  | BySeries (i subject : id) (order : nat) (solved : list (id * id)).

Inductive fact := IsZero (i : id) | Law (i : id) | Addition (i u v : id).

(** The fact, times a constant plus multiples of nodes. *)
Record multiple := { its_fact : fact; its_constant : Q; its_terms : list (Q * id) }.

(** As polynomials, factor * (node - equals)^power is the sum of the multiples. *)
Record identity := {
  identity_node : id;
  equals : option id;
  identity_power : Z;
  factor : option id;
  multiples : list multiple
}.

Record derivation := { terms : list term; absorbed : list id }.
Record plane := { first_slope : dyadic; second_slope : dyadic; knots : list dyadic }.
Record matrix := { program : list derivation; matrix_rows : list nat }.
Record dominance := { row_scale : dyadic; row_margin : dyadic }.
Inductive place := Inside | Outside | Boundary | Unproved.

Record root_step := {
  root_precision : Z;
  existence_spans : list span;
  uniqueness_spans : list span;
  preconditioner : matrix;
  face_evidence : list (span * span);
  dominances : list dominance;
  claimed_place : place;
  root_witness : option (list Q)
}.

Record patch_step := {
  free_spans : region;
  patch_basis : list id;
  (** They show that the basis is 0 where the equations are; and the converse. *)
  necessary : list identity;
  sufficient : list identity;
  patch_root : option root_step
}.

(** The file has the steps in pre-order. Here each step holds those that follow it. *)
Inductive tree :=
  | Exclude (why : reason) (evidence : span)
  | Covered (root : nat)
  | Defer (later : region)
  | Undecided (spans : list span)
  | Split (i : id) (at_ : dyadic) (upper_first : bool) (first second : tree)
  | Cut (i : id) (keep : span) (why : reason) (next : tree)
  | Linearize (anchors : list dyadic) (planes : list plane) (next : tree)
  | Derive (line : derivation) (next : tree)
  | Root (step : root_step) (next : tree)
  | Sign (i : id) (if_zero otherwise : tree)
  | Identity (step : identity) (next : tree)
  | Isolate (basis : list id) (identities : list identity) (step : root_step) (next : tree)
  | Enter (name : nat) (images : list id)
  | Attained
  | Patch (step : patch_step)
  | Gap (spans : list span).

Record lemma := { lemma_node : id; products : list (id * id) }.

Record piece := {
  (** A case of the header, or the name of a branch. *)
  piece_case : nat;
  piece_region : region;
  piece_precision : Z;
  own_nodes : list node;
  lemmas : list lemma;
  anchored : list id;
  relaxed : list id;
  steps : tree
}.

Record bisection := { cell : nat; divided : id; divided_at : dyadic }.

Record extremum := {
  extremum_bound : option dyadic;
  extremum_witness : option (list Q);
  extremum_precision : Z
}.

(** The solutions of a case at which some more facts hold, with nodes of its own to state them. *)
Record branch := {
  branch_name : nat;
  branch_case : nat;
  branch_nodes : list node;
  branch_bounds : region;
  branch_nonzero : list id
}.

Inductive item := Piece (p : piece) | Branch (b : branch).

Record certificate := {
  cells : list bisection;
  extrema : list extremum;
  items : list item;
  listing : list nat
}.

(** The bits to compute with when a certificate asks for a precision. *)
Definition bits_for (precision : Z) : Z := Z.max precision 62.
