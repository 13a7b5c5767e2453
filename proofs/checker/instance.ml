(* An instance file, as the rows and rules that the checkers take. See docs/formats.md. *)

module P = Proved
module Z = Proved.Z

let limit = 1000
let max_jobs = 5_000_000
let notes = [ "name"; "description"; "comment"; "note" ]
let number = Read.number ~limit

(* A job as it is written. If it has [times], they give its machines, and its weight is 0. *)
type entry = {
  id : string;
  weight : Exact.t;
  choices : string list option;
  times : (string * Exact.t) list;
  copies : int;
}

(* Loads are in units of 1/scale. With rules, a row's weight is the job's least time. *)
type t = {
  machines : Names.t;
  jobs : Names.t;
  scale : P.z;
  machine_rows : P.machine_row list;
  job_rows : P.job_row list;
  rules : P.written_rules option;
  together : int list list;
  apart : int list list;
}

let fields known value =
  let found = Read.fields (known @ notes) value in
  List.iter (fun key -> ignore (Read.optional key Read.string found)) notes;
  found

let entry value =
  let found = fields [ "id"; "weight"; "machines"; "weights"; "copies" ] value in
  let id = Read.required "id" Read.id found in
  let written = Read.optional "copies" (Read.whole ~limit) found in
  let copies = Option.fold written ~none:1 ~some:(Exact.at_most (max_jobs + 1)) in
  if copies = 0 then Json.malformed "copies: it has to be above 0";
  match Read.or_empty "weights" (Read.table number) found with
  | [] ->
      let choices = Read.optional "machines" (Read.list Read.id) found in
      { id; weight = Read.required "weight" number found; choices; times = []; copies }
  | times ->
      if List.mem_assoc "weight" found || List.mem_assoc "machines" found then
        Json.malformed "`weights` stands in place of `weight` and `machines`";
      { id; weight = Exact.whole P.Z0; choices = Some (Read.map fst times); times; copies }

(* Each machine once, in the order of first mention. *)
let machines_named entries others =
  let seen = Names.Table.create 16 in
  let is_new id = (not (Names.Table.mem seen id)) && (Names.Table.add seen id (); true) in
  let listed = List.filter_map (fun job -> job.choices) entries in
  List.concat_map (List.filter is_new) (List.rev_append (List.rev listed) others)

(* The unit is so fine that each time on each machine is whole. *)
let scale_of entries dedicated speeds =
  let refine scale (x : Exact.t) = Exact.lcm scale x.bottom in
  let refine_all = List.fold_left (fun scale (_, x) -> refine scale x) in
  let for_loads = refine_all Exact.one dedicated in
  let plain = List.fold_left (fun scale job -> refine scale job.weight) for_loads entries in
  let for_times = List.fold_left (fun scale job -> refine_all scale job.times) plain entries in
  let too_fine = lazy (Exact.power_of_ten limit) in
  let for_speed scale (_, (speed : Exact.t)) =
    if speed.top = P.Z0 then Json.malformed "speeds: each has to be above 0";
    let finer = Exact.lcm scale (Z.mul plain speed.top) in
    if Z.leb (Lazy.force too_fine) finer then Json.malformed "speeds: the unit is too fine";
    finer in
  List.fold_left for_speed for_times speeds

let copies_of job =
  let copy k = { job with id = Printf.sprintf "%s#%d" job.id (k + 1) } in
  if job.copies = 1 then [ job ] else List.init job.copies copy

(* A job with copies stands for them all. A group of one job says nothing. *)
let groups jobs copied written =
  let members id =
    match Hashtbl.find_opt copied id with
    | Some job -> Read.map (fun copy -> copy.id) (copies_of job)
    | None -> [ id ] in
  let group ids =
    let all = List.concat_map members ids in
    Json.require_distinct "job in a group" all;
    Read.map (Names.position jobs) all in
  List.filter (fun members -> List.length members > 1) (Read.map group written)

let choice_of machines job =
  let all = Names.count machines in
  let once ids = List.sort_uniq Int.compare (List.rev_map (Names.position machines) ids) in
  match Option.map once job.choices with
  | None when all > 0 -> None
  | None | Some [] -> Json.malformed "job %S: it has no machine to run on" job.id
  | Some listed -> if List.length listed = all then None else Some listed

let of_json document =
  let rule_keys = [ "speeds"; "max_jobs"; "together"; "apart" ] in
  let top = fields ([ "jobs"; "machines"; "dedicated" ] @ rule_keys) document in
  let entries = Read.required "jobs" (Read.list entry) top in
  let dedicated = Read.or_empty "dedicated" (Read.table number) top in
  let speeds = Read.or_empty "speeds" (Read.table number) top in
  let caps = Read.or_empty "max_jobs" (Read.table (Read.whole ~limit)) top in
  let written_groups key = Read.or_empty key (Read.list (Read.list Read.id)) top in
  let machines =
    Names.of_list "machine"
      (match Read.optional "machines" (Read.list Read.id) top with
       | Some ids -> ids
       | None -> machines_named entries Read.[ map fst dedicated; map fst speeds; map fst caps ]) in
  let scale = scale_of entries dedicated speeds in
  let units x = Exact.floor (Exact.times x scale) in

  if List.fold_left (fun count job -> count + job.copies) 0 entries > max_jobs then
    Json.malformed "more jobs than the limit of %d" max_jobs;
  let expanded = Array.of_list (List.concat_map copies_of entries) in
  let jobs = Names.of_list "job" (Array.to_list (Array.map (fun job -> job.id) expanded)) in
  let with_copies = List.filter (fun job -> job.copies > 1) entries in
  let copied = Hashtbl.create 16 in
  let note_copies job =
    if Names.find jobs job.id <> None then Json.malformed "duplicate job id %S" job.id;
    Hashtbl.add copied job.id job in
  List.iter note_copies with_copies;
  let copy_groups = Read.map (fun job -> [ job.id ]) with_copies in
  let together = groups jobs copied (written_groups "together") in
  let apart = List.concat_map (groups jobs copied) [ written_groups "apart"; copy_groups ] in

  let by_machine otherwise listed =
    let all = Array.make (Names.count machines) otherwise in
    List.iter (fun (id, x) -> all.(Names.position machines id) <- x) listed;
    all in
  let speed = by_machine (Exact.whole Exact.one) speeds in
  let quicker u v =
    let a = speed.(u) and b = speed.(v) in
    if Z.ltb (Z.mul a.top b.bottom) (Z.mul b.top a.bottom) then v else u in
  let quickest some = List.fold_left quicker (List.hd some) some in
  let quickest_of_all = lazy (quickest (List.init (Names.count machines) Fun.id)) in
  let least_time job choice =
    match job.times, speeds with
    | (_, first) :: rest, _ -> List.fold_left (fun x (_, y) -> Z.min x (units y)) (units first) rest
    | [], [] -> units job.weight
    | [], _ ->
        let v = match choice with Some some -> quickest some | None -> Lazy.force quickest_of_all in
        Z.div (Z.mul (units job.weight) speed.(v).bottom) speed.(v).top in
  let job_row j job =
    let choice = choice_of machines job in
    let on listed = P.On (Read.map (Array.get machines.numbers) listed) in
    { P.job_name = jobs.numbers.(j);
      job_weight = least_time job choice;
      job_choice = Option.fold choice ~none:P.Anywhere ~some:on } in
  let machine_row v load = { P.machine_name = machines.numbers.(v); machine_load = units load } in

  let written_rules () =
    let numbered = Array.to_list (Array.map2 (fun j job -> (j, job)) jobs.numbers expanded) in
    let untimed, timed = List.partition (fun (_, job) -> job.times = []) numbered in
    let amounts convert = Read.map (fun (id, x) -> (Names.number machines id, convert x)) in
    let speed_row (v, (x : Exact.t)) =
      { P.fast_machine = v; speed_top = x.top; speed_bottom = x.bottom } in
    let times_row (j, job) = { P.timed_job = j; its_times = amounts units job.times } in
    let numbers = Read.map (Read.map (Array.get jobs.numbers)) in
    { P.at_speed_1 = Read.map (fun (j, job) -> (j, units job.weight)) untimed;
      speeds = Read.map speed_row (amounts Fun.id speeds);
      timed = Read.map times_row timed;
      job_caps = amounts Fun.id caps;
      together_groups = numbers together;
      apart_groups = numbers apart } in
  let is_plain =
    speeds = [] && caps = [] && together = [] && apart = []
    && List.for_all (fun job -> job.times = []) entries in
  { machines; jobs; scale; together; apart;
    machine_rows = Array.to_list (Array.mapi machine_row (by_machine (Exact.whole P.Z0) dedicated));
    job_rows = Array.to_list (Array.mapi job_row expanded);
    rules = (if is_plain then None else Some (written_rules ())) }

(* The plain problem has rules that say nothing. *)
let rules_of instance =
  let weight (row : P.job_row) = (row.job_name, row.job_weight) in
  match instance.rules with
  | Some rules -> rules
  | None ->
      { P.at_speed_1 = Read.map weight instance.job_rows; speeds = []; timed = []; job_caps = [];
        together_groups = []; apart_groups = [] }
