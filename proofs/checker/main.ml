(* The checkers that are proved in Coq, as a program. It exits with 0 only after VERIFIED. *)

let usage = "expected `verify INSTANCE.json RESULT.json` or `replay LOG.jsonl`"

let verified () =
  match Array.to_list Sys.argv with
  | [ _; "verify"; instance; result ] -> Verify.files instance result
  | [ _; "replay"; log ] -> Replay.file log
  | _ -> Json.malformed "%s" usage

let () =
  let finish code channel word text = Printf.fprintf channel "%s: %s\n" word text; exit code in
  (* Most of what is read stays in use, so collect seldom, and never compact. *)
  Gc.set
    { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 150; max_overhead = 1_000_000 };
  match verified () with
  | shown -> finish 0 stdout "VERIFIED" shown
  | exception Verify.Rejected why -> finish 1 stdout "REJECTED" why
  | exception (Json.Malformed why | Sys_error why) ->
      finish 2 stderr "error" (String.map (max ' ') why)
  | exception Verify.Undecided why -> finish 3 stdout "UNDECIDED" why
  | exception Stack_overflow -> finish 3 stdout "UNDECIDED" "out of stack; see `ulimit -s`"
  | exception Out_of_memory -> finish 3 stdout "UNDECIDED" "out of memory"
