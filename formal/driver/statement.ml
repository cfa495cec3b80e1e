(* The statement that the checker was given, as text and as a digest. Trusted: a verdict is about
   the statement, and these say which one it is. *)

open Checker
open! Stdlib (* Some names of the checker hide standard ones. *)

(* In the order of the format. *)
let functions =
  [ (Sqrt, "sqrt"); (Exp, "exp"); (Ln, "ln"); (Sin, "sin"); (Cos, "cos"); (Asin, "asin"); (Acos, "acos");
    (Atan, "atan"); (Sinh, "sinh"); (Cosh, "cosh"); (Tanh, "tanh"); (Asinh, "asinh"); (Acosh, "acosh");
    (Atanh, "atanh"); (Abs, "abs") ]

(* They are function number 16, and then one of these. *)
let stairs = [ (Signum, "sign"); (UnitStep, "step"); (Floor, "floor") ]

let operations = [ (Min, "min"); (Max, "max"); (Atan2, "atan2"); (Pow, "pow") ]

(* The shortest encoding. *)
module Encode = struct
  let byte value = String.make 1 (Char.chr value)
  let little_endian count value = String.init count (fun i -> Char.chr (Big.to_int (Big.extract value (8 * i) 8)))

  let nat value =
    let long tag count = byte tag ^ little_endian count (Big.of_int value) in
    if value < 251 then byte value
    else if value < 1 lsl 16 then long 251 2
    else if value < 1 lsl 32 then long 252 4
    else long 253 8

  let zigzag value =
    let double = Big.shift_left value 1 in
    if Big.sign value < 0 then Big.lognot double else double

  let text bytes = nat (String.length bytes) ^ bytes

  let big value =
    let code = zigzag value in
    text (little_endian ((Big.numbits code + 7) / 8) code)

  let ratio q = big q.qnum ^ big q.qden
  let list item items = String.concat "" (nat (List.length items) :: List.map item items)
  let option item = function None -> byte 0 | Some it -> byte 1 ^ item it

  let rec position key = function
    | (first, _) :: rest -> if first = key then 0 else 1 + position key rest
    | [] -> raise Not_found

  let node = function
    | Var -> nat 0
    | Pi -> nat 1
    | Sum (constant, terms) -> nat 2 ^ ratio constant ^ list (fun (by, u) -> ratio by ^ nat u) terms
    | Binary (Product, u, v) -> nat 3 ^ nat u ^ nat v
    | Unary (Power k, u) -> nat 4 ^ nat u ^ nat (Big.to_int (zigzag k))
    | Unary (Stair f, u) -> nat 5 ^ nat 16 ^ nat (position f stairs) ^ nat u
    | Unary (f, u) -> nat 5 ^ nat (position f functions) ^ nat u
    | Binary (f, u, v) -> nat 6 ^ nat (position f operations) ^ nat u ^ nat v

  let statement names s =
    let variable (name, v) = text name ^ option nat v.lower_end ^ option nat v.upper_end in
    let inequality (i, strict) = nat i ^ byte (Bool.to_int strict) in
    let goal =
      if s.expressions = [] then nat 0 ^ list nat s.equations ^ list inequality s.inequalities
      else nat 1 ^ list nat s.expressions
    in
    list variable (List.combine names s.variables) ^ nat s.unknowns ^ list node s.nodes ^ goal
end

let digest names s = Sha256.hex (Encode.statement names s)

let ratio q = Big.to_string q.qnum ^ if Big.equal q.qden Big.one then "" else "/" ^ Big.to_string q.qden

(* One line for each variable, node and condition. Node 7 is written #7, which no name can be. *)
let print names s =
  let names = Array.of_list names in
  let name i = if i < Array.length names then names.(i) else Printf.sprintf "#%d" i in
  let variable i v =
    let end_ missing = Option.fold ~none:missing ~some:name in
    let kind = if i < s.unknowns then "unknown" else "parameter" in
    Printf.printf "%s %s in [%s, %s]\n" kind (name i) (end_ "-inf" v.lower_end) (end_ "+inf" v.upper_end)
  in
  let node i n =
    let is text = Printf.printf "%s := %s\n" (name i) text in
    match n with
    | Var -> ()
    | Pi -> is "pi"
    | Sum (constant, terms) ->
        is (String.concat " + " (ratio constant :: List.map (fun (by, u) -> ratio by ^ " * " ^ name u) terms))
    | Binary (Product, u, v) -> is (name u ^ " * " ^ name v)
    | Unary (Power k, u) -> is (name u ^ " ^ " ^ Big.to_string k)
    | Unary (Stair f, u) -> is (Printf.sprintf "%s(%s)" (List.assoc f stairs) (name u))
    | Unary (f, u) -> is (Printf.sprintf "%s(%s)" (List.assoc f functions) (name u))
    | Binary (f, u, v) -> is (Printf.sprintf "%s(%s, %s)" (List.assoc f operations) (name u) (name v))
  in
  let inequality (i, strict) = Printf.printf "inequality %s %s 0\n" (name i) (if strict then ">" else ">=") in
  List.iteri variable s.variables;
  List.iteri node s.nodes;
  List.iter (fun i -> Printf.printf "equation %s = 0\n" (name i)) s.equations;
  List.iter inequality s.inequalities;
  List.iter (fun i -> Printf.printf "expression %s\n" (name i)) s.expressions
