(* What the checkers need and a result file does not hold. Nothing here is trusted. *)

module P = Proved
module Z = Proved.Z

(* The jobs that `together` ties to one machine. They are in the order of their first `apart`
   group, after those with none, so that the knapsack takes one of a group at most. *)
let bundles (instance : Instance.t) =
  let count = Names.count instance.jobs in
  let parent = Array.init count Fun.id in
  let rec root j =
    if parent.(j) = j then j else (parent.(j) <- parent.(parent.(j)); root parent.(j)) in
  let tie j k = parent.(max (root j) (root k)) <- min (root j) (root k) in
  List.iter (fun group -> List.iter (tie (List.hd group)) group) instance.together;
  let members = Array.make count [] and first_group = Array.make count None in
  for j = count - 1 downto 0 do
    members.(root j) <- instance.jobs.numbers.(j) :: members.(root j)
  done;
  let note group j = if first_group.(root j) = None then first_group.(root j) <- Some group in
  List.iteri (fun group -> List.iter (note group)) instance.apart;
  List.filter (fun j -> root j = j) (List.init count Fun.id)
  |> List.stable_sort (fun j k -> Option.compare Int.compare first_group.(j) first_group.(k))
  |> Read.map (Array.get members)

(* A bare count is an assignment problem, which the Hungarian method solves. It ends in a Hall
   set, or in prices that prove a placement of the big jobs cheapest. *)

exception Hall_set of P.n list

let max_unknowns = 200_000

type move = { extra_cost : P.z; is_taken : bool; machine : int; job : int }

(* Of equally cheap moves, those to a free machine come first. *)
module Moves = Set.Make (struct
  type t = move

  let compare a b =
    if a.extra_cost = b.extra_cost then compare a b
    else if Z.ltb a.extra_cost b.extra_cost then -1
    else 1
end)

let index = function P.N0 -> 0 | P.Npos p -> Exact.int_of_positive p

(* [costs] has each job's machines, with its cost there. *)
let prices costs =
  let price = Hashtbl.create 16 and holder = Hashtbl.create 16 and home = Hashtbl.create 16 in
  let price_of v = Option.value (Hashtbl.find_opt price v) ~default:P.Z0 in
  let add_moves job start waiting =
    let add waiting (machine, cost) =
      let extra_cost = Z.add start (Z.add cost (price_of machine)) in
      Moves.add { extra_cost; is_taken = Hashtbl.mem holder machine; machine; job } waiting in
    List.fold_left add waiting costs.(job) in
  let rec shift reached v =
    let job = (Hashtbl.find reached v).job in
    let vacated = Hashtbl.find_opt home job in
    Hashtbl.replace holder v job;
    Hashtbl.replace home job v;
    match vacated with Some u -> shift reached u | None -> () in
  let carry_out reached last =
    let raise_price v move =
      Hashtbl.replace price v (Z.add (price_of v) (Z.sub last.extra_cost move.extra_cost)) in
    Hashtbl.iter raise_price reached;
    shift reached last.machine in
  let rec search reached waiting =
    match Moves.min_elt_opt waiting with
    | None -> raise (Hall_set (Hashtbl.fold (fun v _ set -> Exact.n v :: set) reached []))
    | Some move when Hashtbl.mem reached move.machine -> search reached (Moves.remove move waiting)
    | Some move -> (
        Hashtbl.add reached move.machine move;
        match Hashtbl.find_opt holder move.machine with
        | None -> carry_out reached move
        | Some displaced ->
            let offer = Z.add (List.assoc move.machine costs.(displaced)) (price_of move.machine) in
            search reached (add_moves displaced (Z.sub move.extra_cost offer) waiting)) in
  Array.iteri (fun job _ -> search (Hashtbl.create 16) (add_moves job P.Z0 Moves.empty)) costs;
  Hashtbl.fold (fun v x all -> (Exact.n v, x) :: all) price []

(* None if the big jobs have too many places to try. *)
let for_bare_count case activated groups =
  let is_activated = P.member activated in
  let step = P.step_of (P.confined_jobs case activated) in
  let unknowns = ref 0 in
  let costs row =
    let places = P.places case row in
    let cost v = if is_activated v then P.room_lost case step row v else P.Z0 in
    unknowns := !unknowns + List.length places;
    if !unknowns > max_unknowns then raise Exit;
    Read.map (fun v -> (index v, cost v)) places in
  match prices (Array.of_list (Read.map costs (P.big_jobs_loop case))) with
  | found -> Some (P.Bare (activated, found))
  | exception Hall_set hall -> Some (P.Count (activated, groups, Some hall))
  | exception Exit -> None

let is_bare activated = function
  | [] -> activated = []
  | [ (group : P.group) ] -> group.group_machines = activated && group.group_prices = []
  | _ -> false

(* The certificate, with witnesses for each bare count that its plain sum does not settle. *)
let rec completed ~on_limit case proof =
  match proof with
  | P.Count (activated, groups, None)
    when is_bare activated groups && not (P.refutes proof case) -> (
      match for_bare_count case activated groups with
      | Some witnessed -> witnessed
      | None -> on_limit (); proof)
  | P.Split (j, cases, twins) -> (
      match P.free_row case j with
      | Some row ->
          let complete (v, inner) = (v, completed ~on_limit (P.placing case row v) inner) in
          P.Split (j, Read.map complete cases, twins)
      | None -> proof)
  | _ -> proof
