(* A result, for people. Trusted to pass it on: every end is printed exactly, as the theorem has it. *)

open Checker
open! Stdlib (* Some names of the checker hide standard ones. *)

let exact d =
  if Big.sign d.mantissa = 0 then "0"
  else
    let zeros = Big.trailing_zeros d.mantissa in
    let exponent = Big.add d.exponent (Big.of_int zeros) in
    Printf.sprintf "%s*2^%s" (Big.to_string (Big.shift_right d.mantissa zeros)) (Big.to_string exponent)

(* Only a guide for the eye. *)
let roughly d =
  let dropped = max 0 (Big.numbits d.mantissa - 60) in
  let exponent = Big.to_float d.exponent +. float dropped in
  Big.to_float (Big.shift_right d.mantissa dropped) *. (2. ** exponent)

let interval = function
  | Empty -> "is not there: no point is a solution"
  | Between (lo, hi) ->
      let end_ missing = Option.fold ~none:missing ~some:exact in
      let rough missing = Option.fold ~none:missing ~some:roughly in
      Printf.sprintf "in [%s, %s], roughly %.12g to %.12g" (end_ "-inf" lo) (end_ "+inf" hi)
        (rough neg_infinity lo) (rough infinity hi)

(* [known] has the first coordinates, where they are known exactly. *)
let cuboid names title sides known =
  let known = Array.of_list known in
  let side axis range =
    let value = if axis < Array.length known then known.(axis) else None in
    let exactly = Option.fold ~none:"" ~some:(fun q -> ", exactly " ^ Statement.ratio q) value in
    Printf.printf "  %s %s%s\n" names.(axis) (interval range) exactly
  in
  Printf.printf "%s\n" title;
  List.iteri side sides

let count number thing = Printf.sprintf "%d %s%s" number thing (if number = 1 then "" else "s")
let undecided_regions = function Roots (_, _, _, regions, _) | Ranges (_, regions) -> regions
let is_complete result = undecided_regions result = []

let always s = if List.length s.variables > s.unknowns then ", for every value of the parameters" else ""
let place box = if box.inside then "inside" else "boundary"

let summary s result =
  let regions = count (List.length (undecided_regions result)) "undecided region" in
  match result with
  | Ranges _ -> if is_complete result then "the range" else "bounds on the range, with " ^ regions
  | Roots (boxes, _, _, _, _) ->
      let inside, unplaced = List.partition (fun box -> box.inside) boxes in
      let roots = count (List.length inside) "root" in
      let perhaps =
        if unplaced = [] then "" else Printf.sprintf ", perhaps %d on the boundary" (List.length unplaced)
      in
      let rest = if is_complete result then ", and no other in the region" else ", and " ^ regions in
      roots ^ perhaps ^ rest ^ always s

(* More patches and gaps than this are only counted, unless all are asked for. *)
let most_listed = 20

let print_cover ~whole_cover names patches gaps =
  let inside = List.length (List.filter (fun box -> box.inside) patches) in
  Printf.printf "patches: %d, of which %d inside; gaps: %d\n" (List.length patches) inside (List.length gaps);
  let patch i box =
    let free = String.concat ", " (List.map (Array.get names) box.free) in
    cuboid names (Printf.sprintf "patch %d (%s), one zero for each %s" (i + 1) (place box) free) box.extent []
  in
  let gap i sides = cuboid names (Printf.sprintf "gap %d" (i + 1)) sides [] in
  if whole_cover || List.length patches + List.length gaps <= most_listed then (
    List.iteri patch patches;
    List.iteri gap gaps)
  else print_endline "--cover lists them"

let print_existence names s roots regions = function
  | Some sides when List.exists (fun box -> box.inside && box.extent = sides) roots ->
      print_endline ("a solution exists" ^ always s)
  | Some sides -> cuboid names ("a solution exists in this box" ^ always s) sides []
  | None -> if roots = [] && regions = [] then print_endline ("no solution exists" ^ always s)

let print ~whole_cover names s result =
  let names = Array.of_list names in
  Printf.printf "%s: %s\n" (if is_complete result then "VERIFIED" else "PARTIAL") (summary s result);
  let root i box =
    let alone = if box.only_zero then ", the only zero in its box" else "" in
    cuboid names (Printf.sprintf "root %d (%s)%s" (i + 1) (place box) alone) box.extent box.exact_coordinates
  in
  let region i undecided =
    let few = if undecided.at_most_one then ", with at most one solution" else "" in
    cuboid names (Printf.sprintf "undecided region %d%s" (i + 1) few) undecided.area []
  in
  let extrema i (least, greatest) =
    Printf.printf "expression %d\n  infimum %s\n  supremum %s\n" (i + 1) (interval least) (interval greatest)
  in
  match result with
  | Ranges (all, regions) ->
      List.iteri extrema all;
      List.iteri region regions
  | Roots (roots, patches, gaps, regions, witness) ->
      List.iteri root roots;
      List.iteri region regions;
      let only_repeats = patches = [] && List.rev gaps = List.rev_map (fun region -> region.area) regions in
      if whole_cover || not only_repeats then print_cover ~whole_cover names patches gaps;
      print_existence names s roots regions witness
