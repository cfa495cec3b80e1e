(* The functions that Extract.v puts in place of Coq's own. All of this file is trusted. *)

let monus a b = if a > b then a - b else 0
let pred a = monus a 1
let equal (a : int) b = a = b
let at_most (a : int) b = a <= b
let less (a : int) b = a < b
let is_even a = a land 1 = 0
let half a = a lsr 1

(* Coq gives both of these 0 outside their domains. *)
let log2 a = if Z.sign a > 0 then Z.of_int (Z.log2 a) else Z.zero
let sqrt_and_rest a = if Z.sign a > 0 then Z.sqrt_rem a else (Z.zero, Z.zero)

(* The function f, which keeps its latest results. *)
let remembered f =
  let known = Hashtbl.create 1024 in
  fun argument ->
    match Hashtbl.find_opt known argument with
    | Some result -> result
    | None ->
        let result = f argument in
        if Hashtbl.length known >= 65536 then Hashtbl.reset known;
        Hashtbl.add known argument result;
        result
