(** What a verdict of the verified checker means.

    This is the one file that an auditor has to read. It defines a statement, its solutions over
    the real numbers, and the result of a check, and it ends with the theorem. It uses nothing but
    Coq's standard library. Soundness.v proves the theorem of the checker that is run.

    For a reader who does not know Coq: [f x y] is f(x, y). [/\], [\/], [->] and [<>] are "and",
    "or", "implies" and "differs from". [nat], [Z], [Q] and [R] are the natural numbers, the
    integers, the rationals and the reals, and [IZR] and [Q2R] take an integer and a rational for
    the real that it is. [Prop] is a proposition. An [option] is [Some x] or [None]. [In x l] says
    that the list l has the item x, and [nth_error l i = Some x] that x is its item number i,
    counted from 0, which is also [nth i l _]. [++] joins lists. [if Rlt_dec a b] is "if a < b". *)

From Coq Require Import Reals QArith List.
From Coq Require String.
Import ListNotations.
Local Open Scope R_scope.

(** * Statements *)

(** A statement's expressions are a list of nodes, which name their operands by position. *)
Definition id := nat.

Inductive stair := Signum | UnitStep | Floor.

Inductive unary :=
  | Power (k : Z) | Sqrt | Exp | Ln | Sin | Cos | Asin | Acos | Atan
  | Sinh | Cosh | Tanh | Asinh | Acosh | Atanh | Abs | Stair (f : stair).

Inductive binary := Product | Min | Max | Atan2 | Pow.

Inductive node :=
  | Var
  | Pi
  | Sum (constant : Q) (terms : list (Q * id))
  | Unary (f : unary) (u : id)
  | Binary (f : binary) (u v : id).

(** The ends of a variable's range are nodes. A missing end is infinite. *)
Record variable := { lower_end : option id; upper_end : option id }.

(** Variable i is node i. The first variables are unknowns, and any others are parameters.
    A statement asks either for the roots of its equations or for the range of its expressions. *)
Record statement := {
  variables : list variable;
  unknowns : nat;
  nodes : list node;
  equations : list id;
  inequalities : list (id * bool);
  expressions : list id
}.

(** * The functions, and where they are defined *)

(** The angle of the point (x, y), in (-pi, pi]. *)
Definition angle (y x : R) : R :=
  if Rlt_dec 0 y then PI / 2 - atan (x / y)
  else if Rlt_dec y 0 then - PI / 2 - atan (x / y)
  else if Rlt_dec x 0 then PI
  else 0.

Definition unary_value (f : unary) (x : R) : R :=
  match f with
  | Power k => powerRZ x k
  | Sqrt => sqrt x
  | Exp => exp x
  | Ln => ln x
  | Sin => sin x
  | Cos => cos x
  | Asin => asin x
  | Acos => acos x
  | Atan => atan x
  | Sinh => sinh x
  | Cosh => cosh x
  | Tanh => tanh x
  | Asinh => ln (x + sqrt (x * x + 1))
  | Acosh => ln (x + sqrt (x * x - 1))
  | Atanh => ln ((1 + x) / (1 - x)) / 2
  | Abs => Rabs x
  | Stair Signum => if Rlt_dec 0 x then 1 else if Rlt_dec x 0 then -1 else 0
  | Stair UnitStep => if Rlt_dec 0 x then 1 else 0
  | Stair Floor => IZR (Int_part x) (* the greatest integer that is at most x *)
  end.

Definition unary_domain (f : unary) (x : R) : Prop :=
  match f with
  | Power k => (0 <= k)%Z \/ x <> 0
  | Sqrt => 0 <= x
  | Ln => 0 < x
  | Asin | Acos => -1 <= x <= 1
  | Acosh => 1 <= x
  | Atanh => -1 < x < 1
  | Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh | Abs | Stair _ => True
  end.

Definition binary_value (f : binary) (x y : R) : R :=
  match f with
  | Product => x * y
  | Min => Rmin x y
  | Max => Rmax x y
  | Atan2 => angle x y
  | Pow => if Rlt_dec 0 x then exp (y * ln x) else 0
  end.

Definition binary_domain (f : binary) (x y : R) : Prop :=
  match f with
  | Product | Min | Max => True
  | Atan2 => x <> 0 \/ y <> 0
  | Pow => 0 < x \/ (x = 0 /\ 0 < y)
  end.

(** * Solutions *)

(** A point gives a real number to each node: [x i] is that of node i. *)
Definition point := id -> R.

Fixpoint weighted_sum (terms : list (Q * id)) (x : point) : R :=
  match terms with
  | [] => 0
  | (a, u) :: rest => Q2R a * x u + weighted_sum rest x
  end.

(** The number z is what the node computes from its operands. A variable may be any number. *)
Definition computes (n : node) (x : point) (z : R) : Prop :=
  match n with
  | Var => True
  | Pi => z = PI
  | Sum c terms => z = Q2R c + weighted_sum terms x
  | Unary f u => z = unary_value f (x u)
  | Binary f u v => z = binary_value f (x u) (x v)
  end.

(** Every node has the number that it computes. Coq gives a function some value outside its
    domain too, so any values of the variables make one such point. *)
Definition consistent (graph : list node) (x : point) : Prop :=
  forall i n, nth_error graph i = Some n -> computes n x (x i).

Definition operands (n : node) : list id :=
  match n with
  | Var | Pi => []
  | Sum _ terms => map snd terms
  | Unary _ u => [u]
  | Binary _ u v => [u; v]
  end.

Definition in_domain (n : node) (x : point) : Prop :=
  match n with
  | Var | Pi | Sum _ _ => True
  | Unary f u => unary_domain f (x u)
  | Binary f u v => binary_domain f (x u) (x v)
  end.

(** A node is defined if its operands are, and they lie in its domain. *)
Inductive defined (graph : list node) (x : point) : id -> Prop :=
  | is_defined : forall i n,
      nth_error graph i = Some n ->
      (forall u, In u (operands n) -> defined graph x u) ->
      in_domain n x ->
      defined graph x i.

Definition in_range (s : statement) (x : point) (i : id) : Prop :=
  forall v, nth_error (variables s) i = Some v ->
    (forall a, lower_end v = Some a -> defined (nodes s) x a /\ x a <= x i) /\
    (forall b, upper_end v = Some b -> defined (nodes s) x b /\ x i <= x b).

(** A zero is a point, anywhere, at which the equations are defined and 0. *)
Definition zero (s : statement) (x : point) : Prop :=
  consistent (nodes s) x /\
  forall e, In e (equations s) -> defined (nodes s) x e /\ x e = 0.

(** A solution is a zero in the ranges, where all nodes are defined and all inequalities hold. *)
Definition solution (s : statement) (x : point) : Prop :=
  zero s x /\
  (forall i, in_range s x i) /\
  (forall i, (i < length (nodes s))%nat -> defined (nodes s) x i) /\
  (forall i strict, In (i, strict) (inequalities s) -> if strict : bool then 0 < x i else 0 <= x i).

Definition is_parameter (s : statement) (i : id) : Prop :=
  (unknowns s <= i < length (variables s))%nat.

(** A choice of values for the parameters is a point, whose unknowns may be any numbers. *)
Definition choice (s : statement) (p : point) : Prop :=
  consistent (nodes s) p /\ forall i, is_parameter s i -> in_range s p i.

Definition same_parameters (s : statement) (x p : point) : Prop :=
  forall i, is_parameter s i -> x i = p i.

Definition same_unknowns (s : statement) (x y : point) : Prop :=
  forall i, (i < unknowns s)%nat -> x i = y i.

(** * Results *)

Record dyadic := { mantissa : Z; exponent : Z }.

Definition real (d : dyadic) : R := IZR (mantissa d) * powerRZ 2 (exponent d).

(** A closed interval. A missing end is infinite. *)
Inductive interval := Empty | Between (lo hi : option dyadic).

Definition above (lo : option dyadic) (t : R) : Prop :=
  match lo with Some a => real a <= t | None => True end.

Definition below (hi : option dyadic) (t : R) : Prop :=
  match hi with Some b => t <= real b | None => True end.

Definition contains (u : interval) (t : R) : Prop :=
  match u with Between lo hi => above lo t /\ below hi t | Empty => False end.

(** A cuboid has an interval for each unknown. *)
Definition cuboid := list interval.

Definition lies_in (x : point) (c : cuboid) : Prop :=
  forall i u, nth_error c i = Some u -> contains u (x i).

(** A root box is a patch with no [free] unknown. If not [inside], it is reported as "boundary". *)
Record patch := {
  extent : cuboid; free : list id; inside : bool;
  only_zero : bool; exact_coordinates : list (option Q)
}.

Record undecided_region := { area : cuboid; at_most_one : bool }.

(** A result says that a solution exists by giving a [witness]. *)
Inductive result :=
  | Roots (roots patches : list patch) (gaps : list cuboid) (undecided : list undecided_region)
      (witness : option cuboid)
  | Ranges (extrema : list (interval * interval)) (undecided : list undecided_region).

(** * What a result claims *)

(** The points of a cuboid that have the parameters of p, and its values of some unknowns. *)
Definition slice (s : statement) (p : point) (some : list id) (c : cuboid) (x : point) : Prop :=
  lies_in x c /\ same_parameters s x p /\ forall i, In i some -> x i = p i.

Definition none_but (s : statement) (kind here : point -> Prop) (z : point) : Prop :=
  forall x, kind x -> here x -> same_unknowns s x z.

(** If the patch has room for p's values of its free unknowns, then with those it holds a zero z,
    and no solution but z. If it is [inside], z is a solution, and so there is exactly one. *)
Definition isolates (s : statement) (p : point) (box : patch) : Prop :=
  let here := slice s p (free box) (extent box) in
  (forall i, In i (free box) -> contains (nth i (extent box) Empty) (p i)) ->
  exists z, zero s z /\ here z /\ none_but s (solution s) here z /\
    (inside box = true -> solution s z) /\
    (only_zero box = true -> none_but s (zero s) here z) /\
    (forall i q, nth_error (exact_coordinates box) i = Some (Some q) -> z i = Q2R q).

Definition disjoint (roots : list patch) : Prop :=
  forall i j a b x, nth_error roots i = Some a -> nth_error roots j = Some b ->
    lies_in x (extent a) -> lies_in x (extent b) -> i = j.

Definition hold_all_solutions (s : statement) (cuboids : list cuboid) : Prop :=
  forall x, solution s x -> exists c, In c cuboids /\ lies_in x c.

(** No solution takes node e past the outer end of u, and one takes it as far as the inner end, if
    that is finite. So the extremum lies in u. [Empty] says that there is no solution. *)
Definition encloses_extremum (s : statement) (e : id) (is_infimum : bool) (u : interval) : Prop :=
  let between outer inner (inward outward : option dyadic -> R -> Prop) :=
    (forall x, solution s x -> inward outer (x e)) /\
    (inner <> None -> exists x, solution s x /\ outward inner (x e)) in
  match u with
  | Between lo hi => if is_infimum then between lo hi above below else between hi lo below above
  | Empty => forall x, ~ solution s x
  end.

(** What the root boxes leave is covered twice: by undecided regions, and by patches and gaps.
    [Forall2] pairs each expression with its two intervals, in order. The undecided regions of a
    range only explain an infinite end, and nothing is claimed of them. *)
Definition holds (s : statement) (r : result) : Prop :=
  match r with
  | Roots roots patches gaps undecided witness =>
      disjoint roots /\ (forall box, In box roots -> free box = []) /\
      hold_all_solutions s (map extent roots ++ map area undecided) /\
      hold_all_solutions s (map extent roots ++ map extent patches ++ gaps) /\
      (exists p, choice s p) /\
      forall p, choice s p ->
        (forall box, In box (roots ++ patches) -> isolates s p box) /\
        (forall region, In region undecided -> at_most_one region = true ->
          exists z, none_but s (solution s) (slice s p [] (area region)) z) /\
        (forall c, witness = Some c -> exists z, solution s z /\ slice s p [] c z)
  | Ranges extrema _ =>
      Forall2 (fun e '(inf, sup) =>
        encloses_extremum s e true inf /\ encloses_extremum s e false sup) (expressions s) extrema
  end.

(** * The theorem *)

(** A checker gives a result, or names the rule at which it stopped. *)
Inductive verdict (A : Type) :=
  | Verified (found : A)
  | Rejected (rule condition : String.string)
  | NotCovered (rule : String.string).
Arguments Verified {A}. Arguments Rejected {A}. Arguments NotCovered {A}.

(** Whatever the proof that comes with a statement, a result that the checker gives is true. *)
Definition sound {proof : Type} (check : statement -> proof -> verdict result) : Prop :=
  forall s p r, check s p = Verified r -> holds s r.
