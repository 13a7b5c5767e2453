(* Put a step log to the proved checker. See docs/logs.md. *)

module P = Proved

let whole = Read.whole ~limit:3000

let fraction value =
  let x =
    match value with
    | Json.String text when String.contains text '/' -> Exact.of_ratio text
    | Json.String text -> Read.number ~limit:1000 (Json.parse text)
    | _ -> Read.number ~limit:1000 value in
  { P.qnum = x.top; qden = P.Z.to_pos x.bottom }

let one_of meanings value =
  match List.assoc_opt (Read.string value) meanings with
  | Some meaning -> meaning
  | None -> Json.malformed "expected %s" (String.concat ", " (List.map fst meanings))

let procedure beta =
  one_of
    P.[ ("matching", Matching); ("algorithm-1", Algorithm1); ("algorithm-2", Algorithm2 beta);
        ("modified-algorithm-1", ModifiedAlgorithm1); ("gairing", Gairing) ]

let rule =
  one_of
    P.[ ("bad-system", BadSystem); ("good-system", GoodSystem); ("overloaded", Overloaded);
        ("reachable", Reachable); ("rule-1", Rule1); ("rule-2", Rule2) ]

let reason =
  one_of
    P.[ ("heavy-job", HeavyJob); ("dedicated-load", DedicatedLoad); ("two-cycles", TwoCycles);
        ("forced-rock", ForcedRock); ("no-matching", NoMatching); ("stuck", Stuck) ]

let event (instance : Instance.t) record =
  let found = Read.without_nulls (Read.entries record) in
  let used = ref [ "step" ] in
  let optional key read = used := key :: !used; Read.optional key read found in
  let get key read = used := key :: !used; Read.required key read found in
  let machine value = Names.number instance.machines (Read.id value) in
  let job value = Names.number instance.jobs (Read.id value) in
  let pairs value =
    Read.map (fun (id, v) -> (Names.number instance.jobs id, v)) (Read.table machine value) in
  let pair value =
    match Read.list job value with [ a; b ] -> (a, b) | _ -> Json.malformed "expected pairs" in
  (* Coq counts levels in unary. None above 2|V| is legal, so one stands for all. *)
  let level value =
    let most = (2 * Names.count instance.machines) + 1 in
    P.Z.to_nat (Exact.z (Exact.at_most most (whole value))) in
  let no_machine = Exact.n (Names.count instance.machines) in
  let event =
    match get "step" Read.string with
    | "guess" ->
        let invalid = { P.qnum = P.Z0; qden = P.XH } in
        let beta = Option.value (optional "beta" fraction) ~default:invalid in
        P.Guess (get "t" whole, get "procedure" (procedure beta))
    | "preprocessed" -> P.Preprocessed (get "forced" pairs, get "parallel" (Read.list pair))
    | "started" -> P.Started (get "positions" pairs)
    | "explore-started" -> P.ExploreStarted
    | "directed" -> P.Directed (get "tail" machine, get "head" machine, get "fake" Read.bool)
    | "joined" -> P.Joined (get "machine" machine, get "father" machine)
    | "activated" ->
        let cause = optional "cause" machine in
        P.Activated (get "machine" machine, get "level" level, get "rule" rule, cause)
    | "round-ended" -> P.RoundEnded (get "level" level)
    | "explore-ended" -> P.ExploreEnded
    | "pushed" -> P.Pushed (get "job" job, get "source" machine, get "destination" machine)
    | "lifted" -> P.Lifted (get "machine" machine, get "height" level)
    | "scheduled" -> P.Scheduled (P.lookup (get "placement" pairs) (fun _ -> no_machine))
    | "refuted" -> P.Refuted (get "reason" reason, get "machines" (Read.list machine))
    | "search-ended" -> P.SearchEnded (get "lower_bound" whole, get "ratio" fraction)
    | other -> Json.malformed "unknown step %S" other in
  ignore (Read.fields !used record);
  event

let header record =
  let found = Read.entries record in
  Read.required "format" (one_of [ ("pebblepush-log/1", ()) ]) found;
  let instance = Read.required "instance" Instance.of_json found in
  if Option.is_some instance.rules then Json.malformed "a log is about an instance without rules";
  if Option.value (Read.optional "scale" whole found) ~default:instance.scale <> instance.scale then
    Json.malformed "scale: this instance's loads are in other units";
  instance

type log = { instance : Instance.t; last_first : P.event list; has_end : bool }

(* The log's own check lines are passed over. *)
let with_record log record =
  match log with
  | None -> { instance = header record; last_first = []; has_end = false }
  | Some log -> (
      let found = Read.entries record in
      match Read.optional "step" Read.string found with
      | None when List.mem_assoc "check" found -> log
      | _ when log.has_end -> Json.malformed "a step after the end"
      | Some "end" -> { log with has_end = true }
      | _ -> { log with last_first = event log.instance record :: log.last_first })

let parse text =
  let log = ref None in
  let read line = if String.trim line <> "" then log := Some (with_record !log (Json.parse line)) in
  let read_line k = Read.within (Printf.sprintf "line %d" (k + 1)) read in
  List.iteri read_line (String.split_on_char '\n' text);
  match !log with Some log -> log | None -> Json.malformed "expected a header"

(* What is verified. Any other outcome is an exception. *)
let file path =
  let { instance; last_first; has_end } = Read.file path parse in
  match P.check_log_of_rows instance.machine_rows instance.job_rows (List.rev last_first) with
  | P.Accepted when has_end ->
      Printf.sprintf "%d jobs on %d machines; %d steps" (Names.count instance.jobs)
        (Names.count instance.machines) (List.length last_first)
  | P.Accepted | P.CutShort -> Verify.reject "the log stops before its run has ended"
  | P.RefusedAt step -> Verify.reject "step %s is not allowed" (Exact.digits (P.Z.of_N step))
  | P.IllFormed -> Verify.reject "the instance is ill formed"
