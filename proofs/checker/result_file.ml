(* The shape of a result file. Nothing in it is believed yet. See docs/results.md. *)

type 'a by_id = (string * 'a) list
type group = { members : string list; prices : Exact.t by_id }
type count = { activated : string list; groups : group list; hall : string list option }

type values = {
  values : Proved.z by_id;
  caps : Proved.z by_id;
  rates : Proved.z by_id;
  count_rates : Proved.z by_id;
}

type proof =
  | Count of count
  | Values of values
  | Split of { job : string; cases : proof by_id; twins : string by_id }

type t = {
  version : int;
  makespan : Exact.t option;
  assignment : string by_id option;
  lower_bound : Exact.t option;
  certificate : (Exact.t * proof) option;
  ratios : Exact.t list;  (* "optimal" is the ratio 1 *)
  infeasible : bool;
}

let limit = 1100
let max_depth = 200
let ids = Read.list Read.id

let group value =
  let found = Read.fields [ "machines"; "prices" ] value in
  { members = Read.required "machines" ids found;
    prices = Read.or_empty "prices" (Read.table (Read.number ~limit)) found }

let count node =
  let found = Read.fields [ "activated"; "groups"; "hall" ] node in
  let activated = Read.required "activated" ids found in
  let groups = Read.optional "groups" (Read.list group) found in
  { activated;
    groups = Option.value groups ~default:[ { members = activated; prices = [] } ];
    hall = Read.optional "hall" ids found }

let values version node =
  if version = 1 then Json.malformed "job values need the format 2";
  let rates = if version = 3 then [ "rates"; "count_rates" ] else [] in
  let found = Read.fields ([ "values"; "caps" ] @ rates) node in
  let amounts = Read.table (Read.whole ~limit) in
  { values = Read.required "values" amounts found;
    caps = Read.or_empty "caps" amounts found;
    rates = Read.or_empty "rates" amounts found;
    count_rates = Read.or_empty "count_rates" amounts found }

let rec proof version depth node =
  let has key = List.mem_assoc key (Read.entries node) in
  if depth > max_depth then Json.malformed "cases nested deeper than the limit of %d" max_depth;
  if has "job" then split version depth node
  else if has "values" || has "caps" then Values (values version node)
  else if version = 3 && depth > 0 then Json.malformed "in the format 3, a case cannot be a count"
  else Count (count node)

and split version depth node =
  let found = Read.fields [ "job"; "cases" ] node in
  let twin_or_case = function
    | machine, Json.String twin -> Either.Left (machine, twin)
    | machine, inner -> Either.Right (machine, proof version (depth + 1) inner) in
  let twins, cases = List.partition_map twin_or_case (Read.required "cases" Read.entries found) in
  Split { job = Read.required "job" Read.id found; cases; twins }

let load version = function
  | Json.String text when version = 3 -> Exact.of_ratio text
  | value -> Read.number ~limit value

let certificate version node =
  let found = Read.entries node in
  let t = Read.required "t" (load version) found in
  (t, proof version 0 (Json.Object (List.filter (fun (key, _) -> key <> "t") found)))

let version value =
  match Read.string value with
  | "pebblepush-result/1" -> 1
  | "pebblepush-result/2" -> 2
  | "pebblepush-result/3" -> 3
  | other -> Json.malformed "this checker does not read %S" other

let of_json document =
  let version = Read.required "format" version (Read.entries document) in
  let keys =
    [ "format"; "algorithm"; "about"; "makespan"; "assignment"; "lower_bound"; "certificate";
      "guarantee"; "optimal" ] @ if version = 3 then [ "infeasible" ] else [] in
  let top = Read.without_nulls (Read.fields keys document) in
  let claims key = Read.optional key Read.bool top = Some true in
  let guarantee = Read.optional "guarantee" (fun x -> Exact.of_ratio (Read.string x)) top in
  ignore (Read.optional "algorithm" Read.string top);
  ignore (Read.optional "about" (Read.table Read.string) top);
  { version;
    makespan = Read.optional "makespan" (load version) top;
    assignment = Read.optional "assignment" (Read.table Read.id) top;
    lower_bound = Read.optional "lower_bound" (load version) top;
    certificate = Read.optional "certificate" (certificate version) top;
    ratios = Option.to_list guarantee @ if claims "optimal" then [ Exact.whole Exact.one ] else [];
    infeasible = claims "infeasible" }
