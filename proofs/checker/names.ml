(* Ids, numbered from 0 in the instance's order. *)

module P = Proved

module Table = Hashtbl.Make (struct
  type t = string

  let equal = String.equal
  let hash = Hashtbl.hash
end)

type t = { noun : string; positions : int Table.t; numbers : P.n array }

(* From 0 to count - 1. Each shares all its digits but the last with its half, to save memory. *)
let first_numbers count =
  let numbers = Array.make count P.N0 in
  for k = 1 to count - 1 do
    numbers.(k) <- (if k land 1 = 0 then P.N.double else P.N.succ_double) numbers.(k / 2)
  done;
  numbers

let of_list noun ids =
  let positions = Table.create (List.length ids) in
  let add k id =
    if Table.mem positions id then Json.malformed "duplicate %s id %S" noun id;
    Table.add positions id k in
  List.iteri add ids;
  { noun; positions; numbers = first_numbers (List.length ids) }

let count names = Array.length names.numbers
let find names id = Table.find_opt names.positions id

let position names id =
  match find names id with Some k -> k | None -> Json.malformed "unknown %s %S" names.noun id

let number names id = names.numbers.(position names id)
