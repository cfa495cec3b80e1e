(* SHA-256, as in FIPS 180-4. Words are 32 bits within OCaml's wider integers. *)

let mask = 0xffffffff

let primes count =
  let rec from candidate found =
    if List.length found = count then List.rev found
    else if List.exists (fun p -> candidate mod p = 0) found then from (candidate + 1) found
    else from (candidate + 1) (candidate :: found)
  in
  from 2 []

(* The first 32 bits after the point of a root of each of the first primes. *)
let fractions ~degree count =
  let bits p = Z.to_int (Z.extract (Z.root (Z.shift_left (Z.of_int p) (32 * degree)) degree) 0 32) in
  Array.of_list (List.map bits (primes count))

let initial = fractions ~degree:2 8
let round_constants = fractions ~degree:3 64
let rotate word by = ((word lsr by) lor (word lsl (32 - by))) land mask

let schedule text start =
  let w = Array.make 64 0 in
  for i = 0 to 15 do
    w.(i) <- Int32.to_int (String.get_int32_be text (start + (4 * i))) land mask
  done;
  for i = 16 to 63 do
    let early = w.(i - 15) and late = w.(i - 2) in
    let sigma0 = rotate early 7 lxor rotate early 18 lxor (early lsr 3) in
    let sigma1 = rotate late 17 lxor rotate late 19 lxor (late lsr 10) in
    w.(i) <- (w.(i - 16) + sigma0 + w.(i - 7) + sigma1) land mask
  done;
  w

(* The state after the block of 64 bytes at [start]. *)
let compress state text start =
  let w = schedule text start in
  let rec rounds i a b c d e f g h =
    if i = 64 then Array.map2 (fun old word -> (old + word) land mask) state [| a; b; c; d; e; f; g; h |]
    else
      let choice = e land f lxor (lnot e land g) in
      let majority = a land b lxor (a land c) lxor (b land c) in
      let first = h + (rotate e 6 lxor rotate e 11 lxor rotate e 25) + choice + round_constants.(i) + w.(i) in
      let second = (rotate a 2 lxor rotate a 13 lxor rotate a 22) + majority in
      rounds (i + 1) ((first + second) land mask) a b c ((d + first) land mask) e f g
  in
  rounds 0 state.(0) state.(1) state.(2) state.(3) state.(4) state.(5) state.(6) state.(7)

(* Gives the digest of the first so many bytes of a text. Lengths must not decrease from call to
   call, as each block is hashed once. *)
let prefixes text =
  let state = ref initial and hashed = ref 0 in
  fun length ->
    while !hashed + 64 <= length do
      state := compress !state text !hashed;
      hashed := !hashed + 64
    done;
    let tail = Buffer.create 128 in
    Buffer.add_substring tail text !hashed (length - !hashed);
    Buffer.add_char tail '\x80';
    while Buffer.length tail mod 64 <> 56 do
      Buffer.add_char tail '\x00'
    done;
    Buffer.add_int64_be tail (Int64.of_int (8 * length));
    let tail = Buffer.contents tail in
    let last = compress !state tail 0 in
    let last = if String.length tail > 64 then compress last tail 64 else last in
    let digest = Buffer.create 32 in
    Array.iter (fun word -> Buffer.add_int32_be digest (Int32.of_int word)) last;
    Buffer.contents digest

let hex text =
  let digest = prefixes text (String.length text) in
  String.concat "" (List.init 32 (fun i -> Printf.sprintf "%02x" (Char.code digest.[i])))
