(* From a certificate's bytes to the checker's types.

   No verdict relies on this file. The theorem holds for any proof, and what is printed and hashed
   is the statement that the checker was given. *)

open Checker
open! Stdlib (* Some names of the checker hide standard ones. *)
open Wire

let max_precision = 65536
let not_covered rule = raise (No_verdict (rule ^ " has no machine-checked proof"))

(* Later formats add alternatives at the end. *)
let unknown kind number input =
  let what = Printf.sprintf "%s number %d" kind number in
  if input.version = 1 then malformed ("there is no " ^ what) else not_covered what

let since_format_2 input = if input.version = 1 then malformed "it uses what its version does not have"

let one_of kind alternatives input =
  let number = nat input in
  match List.nth_opt alternatives number with Some it -> it | None -> unknown kind number input

let fits_in bits value = Big.numbits (if Big.sign value < 0 then Big.lognot value else value) < bits

let dyadic input =
  let mantissa, exponent = pair big int input in
  if Big.gt (Big.abs exponent) (Big.of_int (1 lsl 28)) then raise (No_verdict "an exponent beyond 2^28");
  { mantissa; exponent }

let ratio input =
  let numerator, denominator = pair big big input in
  if Big.sign denominator <= 0 then malformed "a denominator is not positive";
  let common = Big.gcd numerator denominator in
  { qnum = Big.div numerator common; qden = Big.div denominator common }

let precision input =
  let bits = nat input in
  if bits > max_precision then raise (No_verdict (Printf.sprintf "a precision of %d bits" bits));
  Big.of_int bits

(* A case, or the name of a branch. Names take up to 64 bits, so long ones are numbered anew. *)
let name =
  let first_long = 1 lsl 39 in
  let numbers = Hashtbl.create 16 in
  fun input ->
    let given = wide_nat input in
    if Big.lt given (Big.of_int first_long) then Big.to_int given
    else (
      if not (Hashtbl.mem numbers given) then Hashtbl.add numbers given (first_long + Hashtbl.length numbers);
      Hashtbl.find numbers given)

let span = pair (option dyadic) (option dyadic)
let region = list (pair nat span)
let term_list = list (pair nat dyadic)

let special_functions =
  [ "erf"; "erfc"; "gamma"; "lngamma"; "digamma"; "Lambert's W"; "Airy's Ai"; "Airy's Ai'"; "the elliptic integral K";
    "the elliptic integral E"; "a Bessel function" ]

let function_ input =
  let number = nat input in
  if number >= 15 then since_format_2 input;
  match (List.nth_opt Statement.functions number, number) with
  | Some (f, _), _ -> f
  | None, 15 -> not_covered (one_of "special function" special_functions input)
  | None, 16 -> Stair (one_of "staircase" (List.map fst Statement.stairs) input)
  | None, _ -> unknown "function" number input

let node input =
  match nat input with
  | 0 -> Var
  | 1 -> Pi
  | 2 ->
      let constant, terms = pair ratio (list (pair ratio nat)) input in
      Sum (constant, terms)
  | 3 ->
      let u, v = pair nat nat input in
      Binary (Product, u, v)
  | 4 ->
      let u, k = pair nat int input in
      if not (fits_in 32 k) then malformed "an exponent does not fit 32 bits";
      Unary (Power k, u)
  | 5 ->
      let f, u = pair function_ nat input in
      Unary (f, u)
  | 6 ->
      let f, (u, v) = pair (one_of "operation" (List.map fst Statement.operations)) (pair nat nat) input in
      Binary (f, u, v)
  | number -> unknown "node" number input

(* Without one, the checker would take a range for a goal of roots that has no equation. *)
let expressions input = match list nat input with [] -> malformed "a range has no expression" | asked -> asked

let statement input =
  let named = list (pair text (pair (option nat) (option nat))) input in
  let variables = List.map (fun (_, (lower_end, upper_end)) -> { lower_end; upper_end }) named in
  let unknowns, nodes = pair nat (list node) input in
  let (equations, inequalities), expressions =
    match nat input with
    | 0 -> (pair (list nat) (list (pair nat bool)) input, [])
    | 1 -> (([], []), expressions input)
    | 2 ->
        since_format_2 input;
        not_covered "the goal claim"
    | number -> unknown "goal" number input
  in
  if expressions = [] && List.length equations <> unknowns then since_format_2 input;
  (List.map fst named, { variables; unknowns; nodes; equations; inequalities; expressions })

let bisection input =
  let cell, (divided, divided_at) = pair nat (pair nat dyadic) input in
  { cell; divided; divided_at }

let extremum input =
  let extremum_bound, extremum_witness = pair (option dyadic) (option (list ratio)) input in
  { extremum_bound; extremum_witness; extremum_precision = precision input }

let reason input =
  match nat input with
  | 0 -> ByRange (nat input)
  | 1 -> ByLinear (term_list input)
  | 2 -> ByNonzero (nat input)
  | 3 ->
      let node, subject = pair nat nat input in
      ByGrowth (node, subject, Big.of_int (byte input))
  | 4 ->
      since_format_2 input;
      let node, subject = pair nat nat input in
      let order, solved = pair byte (list (pair nat nat)) input in
      BySeries (node, subject, order, solved)
  | number -> unknown "reason" number input

let fact input =
  match nat input with
  | 0 -> IsZero (nat input)
  | 1 -> Law (nat input)
  | 2 ->
      let node, (u, v) = pair nat (pair nat nat) input in
      Addition (node, u, v)
  | number -> unknown "fact" number input

let multiple input =
  let its_fact, (its_constant, its_terms) = pair fact (pair ratio (list (pair ratio nat))) input in
  { its_fact; its_constant; its_terms }

let identity input =
  let identity_node, equals = pair nat (option nat) input in
  let power, factor = pair nat (option nat) input in
  if power >= 1 lsl 32 then malformed "a power does not fit 32 bits";
  { identity_node; equals; identity_power = Big.of_int power; factor; multiples = list multiple input }

let derivation input =
  let terms, absorbed = pair term_list (list nat) input in
  { terms; absorbed }

let plane input =
  let first_slope, second_slope = pair dyadic dyadic input in
  let first, second = span input in
  { first_slope; second_slope; knots = Option.to_list first @ Option.to_list second }

let dominance input =
  let row_scale, row_margin = pair dyadic dyadic input in
  { row_scale; row_margin }

let root_step input =
  let root_precision = precision input in
  let existence_spans, uniqueness_spans = pair (list span) (list span) input in
  let program, matrix_rows = pair (list derivation) (list nat) input in
  let face_evidence = list (pair span span) input in
  let dominances =
    match nat input with
    | 0 -> list dominance input
    | 1 -> not_covered "rule strict"
    | number -> unknown "test" number input
  in
  let claimed_place = one_of "place" [ Inside; Outside; Boundary; Unproved ] input in
  if claimed_place = Unproved then since_format_2 input;
  let root_witness = option (list ratio) input in
  let preconditioner = { program; matrix_rows } in
  { root_precision; existence_spans; uniqueness_spans; preconditioner; face_evidence; dominances;
    claimed_place; root_witness }

let patch_step input =
  let free_spans, patch_basis = pair region (list nat) input in
  let necessary, sufficient = pair (list identity) (list identity) input in
  { free_spans; patch_basis; necessary; sufficient; patch_root = option root_step input }

(* A step, waiting for the subtrees that follow it. *)
type step = Leaf of tree | Then of (tree -> step)

(* A cause is only the solver's diagnosis. Number 7 would claim that there is at most one solution. *)
let cause input =
  match nat input with
  | number when number < 7 -> ()
  | 7 -> malformed "an undecided step has a cause that claims something"
  | 8 | 9 | 10 -> since_format_2 input
  | number -> unknown "cause" number input

let step input =
  let before next = Then (fun rest -> Leaf (next rest)) in
  let number = nat input in
  if number > 8 then since_format_2 input;
  match number with
  | 0 ->
      let why, evidence = pair reason span input in
      Leaf (Exclude (why, evidence))
  | 1 -> Leaf (Covered (nat input))
  | 2 -> Leaf (Defer (region input))
  | 3 -> Leaf (Undecided (fst (pair (list span) cause input)))
  | 4 ->
      let node, (at, upper_first) = pair nat (pair dyadic bool) input in
      Then (fun first -> before (fun second -> Split (node, at, upper_first, first, second)))
  | 5 ->
      let node, (keep, why) = pair nat (pair span reason) input in
      before (fun next -> Cut (node, keep, why, next))
  | 6 ->
      let anchors, planes = pair (list dyadic) (list plane) input in
      before (fun next -> Linearize (anchors, planes, next))
  | 7 ->
      let line = derivation input in
      before (fun next -> Derive (line, next))
  | 8 ->
      let root = root_step input in
      before (fun next -> Root (root, next))
  | 9 ->
      let node = nat input in
      Then (fun if_zero -> before (fun otherwise -> Sign (node, if_zero, otherwise)))
  | 10 ->
      let step = identity input in
      before (fun next -> Identity (step, next))
  | 11 ->
      let basis, (identities, root) = pair (list nat) (pair (list identity) root_step) input in
      before (fun next -> Isolate (basis, identities, root, next))
  | 12 ->
      let branch, images = pair name (list nat) input in
      Leaf (Enter (branch, images))
  | 13 -> Leaf Attained
  | 14 -> Leaf (Patch (patch_step input))
  | 15 -> Leaf (Gap (fst (pair (list span) cause input)))
  | number -> unknown "step" number input

(* Without recursion on the tree, which may be deep. [waiting] has the steps above this one. *)
let tree input =
  let rec attach current waiting =
    match (current, waiting) with
    | Leaf tree, [] -> if is_done input then tree else malformed "a step follows its tree"
    | Leaf tree, parent :: above -> attach (parent tree) above
    | Then parent, _ ->
        if is_done input then malformed "a tree is not complete";
        attach (step input) (parent :: waiting)
  in
  attach (step input) []

let lemma input =
  let lemma_node, products = pair nat (list (pair nat nat)) input in
  { lemma_node; products }

let piece input =
  let piece_case, piece_region = pair name region input in
  let piece_precision = precision input in
  let own_nodes, lemmas = pair (list node) (list lemma) input in
  if not (List.for_all is_polynomial own_nodes) then since_format_2 input;
  let anchored, relaxed = pair (list nat) (list nat) input in
  { piece_case; piece_region; piece_precision; own_nodes; lemmas; anchored; relaxed; steps = tree input }

let branch input =
  since_format_2 input;
  let branch_name, branch_case = pair name nat input in
  let branch_nodes, (branch_bounds, branch_nonzero) = pair (list node) (pair region (list nat)) input in
  { branch_name; branch_case; branch_nodes; branch_bounds; branch_nonzero }

let header input =
  if nat input <> 0 then malformed "the header does not come first";
  pair statement (pair (list bisection) (list extremum)) input

let item input =
  match nat input with
  | 1 -> Piece (piece input)
  | 3 -> Branch (branch input)
  | 0 | 2 -> malformed "only pieces and branches come between header and listing"
  | number -> unknown "record" number input

let listing input =
  if nat input <> 2 then malformed "the listing does not come last";
  list nat input

let record body input =
  let value = body input in
  if not (is_done input) then malformed "bytes follow a record";
  value

(* The names of the variables, the statement, and its proof. *)
let certificate text =
  match frames text with
  | [] | [ _ ] -> malformed "the file ends too early"
  | first :: later ->
      let (names, statement), (cells, extrema) = record header first in
      let backward = List.rev later in
      let items = List.rev_map (record item) (List.tl backward) in
      (names, statement, { cells; extrema; items; listing = record listing (List.hd backward) })
