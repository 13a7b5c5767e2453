(* Ids, numbered from 0 in the instance's order. *)

type t = { noun : string; positions : (string, int) Hashtbl.t; numbers : Proved.n array }

let of_list noun ids =
  let positions = Hashtbl.create (List.length ids) in
  let add k id =
    if Hashtbl.mem positions id then Json.malformed "duplicate %s id %S" noun id;
    Hashtbl.add positions id k in
  List.iteri add ids;
  { noun; positions; numbers = Array.init (List.length ids) Exact.n }

let count names = Array.length names.numbers
let find names id = Hashtbl.find_opt names.positions id

let position names id =
  match find names id with Some k -> k | None -> Json.malformed "unknown %s %S" names.noun id

let number names id = names.numbers.(position names id)
