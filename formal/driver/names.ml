(* The conditions on the names of variables. They are printed, so they must be plain text. *)

let max_bytes = 256

let is_plain = function
  | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '(' | ')' | ',' | '.' -> true
  | _ -> false

(* The accented Latin, Greek and Cyrillic letters. OCaml has no table of all letters. *)
let letters = [ (0xc0, 0xd6); (0xd8, 0xf6); (0xf8, 0x24f); (0x391, 0x3a1); (0x3a3, 0x3f5); (0x400, 0x481) ]

(* Each of those takes two bytes of UTF-8. *)
let is_letter lead next =
  let code = ((lead land 0x1f) lsl 6) lor (next land 0x3f) in
  lead lsr 5 = 0b110 && next lsr 6 = 0b10 && List.exists (fun (low, high) -> low <= code && code <= high) letters

let rec are_plain = function
  | [] -> true
  | first :: rest when first < '\x80' -> is_plain first && are_plain rest
  | lead :: next :: rest when is_letter (Char.code lead) (Char.code next) -> are_plain rest
  | _ -> raise (Wire.No_verdict "a name has a character that may or may not be a letter")

let are_valid names =
  let is_valid name =
    if String.length name > max_bytes then raise (Wire.No_verdict "a name of over 256 bytes");
    name <> "" && are_plain (List.of_seq (String.to_seq name))
  in
  List.for_all is_valid names && List.length (List.sort_uniq compare names) = List.length names
