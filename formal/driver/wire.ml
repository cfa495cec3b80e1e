(* The frames of a certificate, and the encoding of its simple types (docs/certificate.md). *)

exception Malformed of string

(* The file is over a limit, or uses a rule that has no machine-checked proof. *)
exception No_verdict of string

(* What is left of a frame. *)
type t = { text : string; mutable at : int; stop : int; version : int }

let malformed what = raise (Malformed what)
let is_done input = input.at = input.stop

let take input count =
  if count > input.stop - input.at then malformed "the file or a frame ends too early";
  input.at <- input.at + count;
  String.sub input.text (input.at - count) count

let byte input = Char.code (take input 1).[0]

let wide_nat input =
  let long count least =
    let value = Z.of_bits (take input count) in
    if Z.lt value (Z.of_int least) then malformed "a number is not in its shortest form";
    value
  in
  match byte input with
  | 251 -> long 2 251
  | 252 -> long 4 (1 lsl 16)
  | 253 -> long 8 (1 lsl 32)
  | 254 | 255 -> malformed "a number is too long"
  | small -> Z.of_int small

(* No position or count comes near 2^40, so all beyond it are wrong alike. *)
let nat input = Z.to_int (Z.min (wide_nat input) (Z.shift_left Z.one 40))

let unzigzag code =
  let size = Z.shift_right code 1 in
  if Z.is_odd code then Z.lognot size else size

let int input = unzigzag (wide_nat input)
let text input = take input (nat input)

let big input =
  let code = text input in
  if String.length code > 1 lsl 17 then raise (No_verdict "an integer of over 2^20 bits");
  unzigzag (Z.of_bits code)

let bool input = match byte input with 0 -> false | 1 -> true | _ -> malformed "a flag is neither 0 nor 1"
let option item input = if bool input then Some (item input) else None

let pair first second input =
  let a = first input in
  (a, second input)

(* Every item takes a byte, so a false count soon runs out of input. *)
let list item input =
  let rec read left items = if left = 0 then List.rev items else read (left - 1) (item input :: items) in
  read (nat input) []

(* The bodies of the frames, whose digests have been compared. *)
let frames text =
  let file = { text; at = 0; stop = String.length text; version = 0 } in
  let word () = Z.to_int (Z.of_bits (take file 4)) in
  if take file 8 <> "MIRANDA\n" then malformed "not a Miranda certificate";
  let version = word () in
  if version = 0 then malformed "there is no format version 0";
  if version > 2 then raise (No_verdict (Printf.sprintf "format version %d is newer than this checker" version));
  let digest_up_to = Sha256.prefixes text in
  let rec read bodies =
    if is_done file then List.rev bodies
    else
      let length = word () in
      let start = file.at in
      ignore (take file length);
      let stop = file.at in
      if take file 32 <> digest_up_to stop then malformed "the digest does not match: the file is damaged";
      read ({ text; at = start; stop; version } :: bodies)
  in
  read []
