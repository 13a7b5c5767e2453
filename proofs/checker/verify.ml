(* Put a result to the proved checkers: ids become numbers, and amounts become whole units. *)

module P = Proved
module Z = Proved.Z
module File = Result_file

exception Rejected of string
exception Undecided of string

let reject format = Printf.ksprintf (fun why -> raise (Rejected why)) format

let position (names : Names.t) id =
  match Names.find names id with
  | Some k -> k
  | None -> reject "the instance has no %s %S" names.noun id

let number (names : Names.t) id = names.numbers.(position names id)
let keyed names convert = Read.map (fun (id, x) -> (number names id, convert x))
let amounts names = keyed names Fun.id
let units (instance : Instance.t) x = Exact.floor (Exact.times x instance.scale)

(* A list of machines stands for a set, so repeats go. *)
let machine_set (instance : Instance.t) ids =
  let positions = List.sort_uniq Int.compare (List.rev_map (position instance.machines) ids) in
  Read.map (Array.get instance.machines.numbers) positions

let rec plain_certificate (instance : Instance.t) proof =
  let { Instance.machines; jobs; _ } = instance in
  let set = machine_set instance in
  match proof with
  | File.Count { activated; groups; hall } ->
      let group { File.members; prices } =
        { P.group_machines = set members; group_prices = keyed machines (units instance) prices } in
      P.Count (set activated, Read.map group groups, Option.map set hall)
  | File.Values { values; caps; _ } -> P.Values (amounts jobs values, amounts machines caps)
  | File.Split { job; cases; twins } ->
      let cases = keyed machines (plain_certificate instance) cases in
      P.Split (number jobs job, cases, keyed machines (number machines) twins)

let rec ruled_certificate (instance : Instance.t) proof =
  let { Instance.machines; jobs; _ } = instance in
  match proof with
  | File.Count _ -> reject "a count does not use the rules"
  | File.Values { values; caps; rates; count_rates } ->
      P.ByValues
        { P.job_values = amounts jobs values;
          machine_caps = amounts machines caps;
          time_rates = amounts machines rates;
          place_rates = amounts machines count_rates }
  | File.Split { job; cases; twins } ->
      let cases = keyed machines (ruled_certificate instance) cases in
      P.ByCases (number jobs job, cases, keyed machines (number machines) twins)

let schedule (instance : Instance.t) (result : File.t) =
  match result.assignment, result.makespan with
  | None, None -> None
  | Some written, Some makespan ->
      let stated = Exact.times makespan instance.scale in
      if stated.bottom <> Exact.one then reject "the makespan is not a whole number of units";
      let pairs = Array.make (Names.count instance.jobs) None in
      let place (job, machine) =
        let j = position instance.jobs job in
        pairs.(j) <- Some (instance.jobs.numbers.(j), number instance.machines machine) in
      List.iter place written;
      let assignment = List.filter_map Fun.id (Array.to_list pairs) in
      Some { P.assignment; stated_makespan = stated.top }
  | _ -> reject "a makespan and an assignment go together"

(* All but the certificate. Loads are whole, so the bound may be rounded up. Each ratio shrinks to
   claim just as much. *)
let claims (instance : Instance.t) (result : File.t) =
  if result.ratios <> [] && result.lower_bound = None then reject "a ratio needs a lower bound";
  let stated = Option.value result.lower_bound ~default:(Exact.whole P.Z0) in
  let bound = Exact.times stated instance.scale in
  let rounded = Exact.ceiling bound in
  let shrunk (ratio : Exact.t) =
    if rounded = P.Z0 then { P.ratio_top = ratio.top; ratio_bottom = ratio.bottom }
    else
      { P.ratio_top = Z.mul ratio.top bound.top;
        ratio_bottom = Z.mul ratio.bottom (Z.mul bound.bottom rounded) } in
  { P.its_schedule = schedule instance result;
    its_refutation = None;
    lower_bound = rounded;
    guarantees = List.map shrunk result.ratios }

let accepts (instance : Instance.t) (result : File.t) =
  let { Instance.machine_rows; job_rows; _ } = instance in
  let claims = claims instance result in
  let check claims using_rules =
    if Option.is_none instance.rules && Option.is_none using_rules && not result.infeasible then
      P.check_result machine_rows job_rows claims
    else
      P.check_ruled_result machine_rows job_rows (Instance.rules_of instance)
        { P.claims; using_rules; is_infeasible = result.infeasible } in
  match result.certificate with
  | None -> check claims None
  | Some (t, ((File.Values _ | File.Split _) as proof)) when result.version = 3 ->
      let ruled_evidence = ruled_certificate instance proof in
      let its_bundles = Witnesses.bundles instance in
      check claims (Some { P.ruled_guess = units instance t; its_bundles; ruled_evidence })
  | Some (t, proof) ->
      let refuted_guess = units instance t and written = plain_certificate instance proof in
      let check_with evidence =
        check { claims with its_refutation = Some { P.refuted_guess; evidence } } None in
      let check_with_witnesses () =
        let is_past_limit = ref false in
        let case = P.case_of_rows machine_rows job_rows refuted_guess in
        let on_limit () = is_past_limit := true in
        let completed = Witnesses.completed ~on_limit case written in
        if !is_past_limit then raise (Undecided "a count without witnesses is past the limit");
        completed <> written && check_with completed in
      check_with written || check_with_witnesses ()

let what_is_shown (result : File.t) =
  let fact words = Option.map (fun x -> words ^ Exact.text x) in
  let bound =
    if result.lower_bound <> None then fact "OPT >= " result.lower_bound
    else fact "OPT > " (Option.map fst result.certificate) in
  if result.infeasible then "no schedule exists"
  else String.concat ", " (List.filter_map Fun.id [ fact "makespan " result.makespan; bound ])

(* What is verified. Any other outcome is an exception. *)
let files instance_path result_path =
  let instance = Read.file instance_path (fun text -> Instance.of_json (Json.parse text)) in
  let result = Read.file result_path (fun text -> File.of_json (Json.parse text)) in
  let shown = what_is_shown result in
  if accepts instance result then shown else reject "the proved checker refuses this result"
