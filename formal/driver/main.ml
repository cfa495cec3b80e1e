(* The command check-formal: reads a file, runs the extracted checker, and passes its verdict on. *)

let usage =
  {|Verifies a Miranda certificate with a checker that is proved correct in Coq.

Usage: check-formal TRACE [--cover] [--statement] [--statement-sha256 HEX] [--max-seconds N]

  TRACE                   a certificate written by miranda; - is standard input
  --cover                 print every patch and gap, however many there are
  --statement             print the statement that was proved
  --statement-sha256 HEX  reject the certificate unless its statement has this digest
  --max-seconds N         processor time [default: 10, and 1 for each 2,000 bytes of the file]

Exit codes:
  0  VERIFIED: complete, and every step holds
  1  REJECTED: a step fails, the file is damaged, or it proves another problem
  2  bad usage, or the file cannot be opened
  3  PARTIAL: every step holds, and some regions are undecided
  4  NO VERDICT: over a limit, or a rule has no machine-checked proof
|}

type options = { path : string option; cover : bool; show : bool; pinned : string option; seconds : int option }

let bad_usage message =
  prerr_endline ("error: " ^ message ^ "\nFor more, try --help.");
  exit 2

let is_digest text =
  String.length text = 64 && String.for_all (function '0' .. '9' | 'a' .. 'f' -> true | _ -> false) text

let rec parse options = function
  | [] -> options
  | ("-h" | "--help") :: _ ->
      print_string usage;
      exit 0
  | "--cover" :: rest -> parse { options with cover = true } rest
  | "--statement" :: rest -> parse { options with show = true } rest
  | "--statement-sha256" :: digest :: rest ->
      let digest = String.lowercase_ascii digest in
      if not (is_digest digest) then bad_usage "a SHA-256 digest has 64 hexadecimal digits";
      if options.pinned <> None then bad_usage "--statement-sha256 is given twice";
      parse { options with pinned = Some digest } rest
  | "--max-seconds" :: number :: rest -> (
      match int_of_string_opt number with
      | Some seconds when 0 < seconds && seconds < 1 lsl 30 -> parse { options with seconds = Some seconds } rest
      | _ -> bad_usage "--max-seconds needs a positive whole number")
  | [ (("--statement-sha256" | "--max-seconds") as flag) ] -> bad_usage (flag ^ " needs a value")
  | flag :: _ when String.length flag > 1 && flag.[0] = '-' -> bad_usage (Printf.sprintf "there is no option %S" flag)
  | path :: rest when options.path = None -> parse { options with path = Some path } rest
  | _ -> bad_usage "only one certificate is checked at a time"

let max_file_bytes = 1 lsl 28
let max_heap_bytes = 1 lsl 32
let max_stack_bytes = 1 lsl 29

external raise_stack_limit : int -> unit = "raise_stack_limit"

let read path =
  let text = Buffer.create 65536 in
  try
    let channel = if path = "-" then stdin else open_in_bin path in
    while Buffer.length text <= max_file_bytes do
      Buffer.add_channel text channel 65536
    done;
    raise (Wire.No_verdict "a file of over 256 MiB")
  with
  | End_of_file -> Buffer.contents text
  | Sys_error reason -> bad_usage ("cannot read the certificate: " ^ String.escaped reason)

(* Runs a computation until it ends or is over a limit. *)
let within_limits seconds compute =
  let over limit = raise (Wire.No_verdict limit) in
  let set_timer it_value = ignore (Unix.setitimer ITIMER_PROF { it_interval = 0.; it_value }) in
  Sys.set_signal Sys.sigprof (Signal_handle (fun _ -> over (Printf.sprintf "over %d s; see --max-seconds" seconds)));
  let heap_bytes () = 8 * (Gc.quick_stat ()).heap_words in
  let alarm = Gc.create_alarm (fun () -> if heap_bytes () > max_heap_bytes then over "over 4 GiB of memory") in
  set_timer (float seconds);
  let result = compute () in
  set_timer 0.;
  Gc.delete_alarm alarm;
  result

let rejected why =
  print_endline ("REJECTED: " ^ why);
  1

let no_verdict why =
  print_endline ("NO VERDICT: " ^ why);
  4

(* The exit code. *)
let verify options path =
  let text = read path in
  let seconds = Option.value options.seconds ~default:(10 + (String.length text / 2000)) in
  let names, statement, proof = Decode.certificate text in
  let digest = Statement.digest names statement in
  if not (Names.are_valid names) then rejected "rule statement: it is not so that names are plain and distinct"
  else if options.pinned <> None && options.pinned <> Some digest then
    rejected ("the certificate is about another statement, with the digest " ^ digest)
  else
    match within_limits seconds (fun () -> Checker.check statement proof) with
    | Rejected (rule, condition) -> rejected (Printf.sprintf "rule %s: it is not so that %s" rule condition)
    | NotCovered what -> no_verdict (what ^ " has no machine-checked proof")
    | Verified result ->
        Report.print ~whole_cover:options.cover names statement result;
        print_endline ("statement sha256 " ^ digest);
        if options.show then Statement.print names statement;
        if Report.is_complete result then 0 else 3

let () =
  (* The checker makes very many numbers that it soon drops. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  raise_stack_limit max_stack_bytes;
  let defaults = { path = None; cover = false; show = false; pinned = None; seconds = None } in
  let options = parse defaults (List.tl (Array.to_list Sys.argv)) in
  let path = match options.path with Some path -> path | None -> bad_usage "no certificate is named" in
  exit
    (try verify options path with
    | Wire.Malformed what -> rejected ("rule file: " ^ what)
    | Wire.No_verdict why -> no_verdict why
    | Stack_overflow -> no_verdict "the stack is too small; see ulimit -s"
    | Out_of_memory | Z.Overflow -> no_verdict "a number is too large for memory")
