(* The parts of a document. Each function refuses a value of any other kind. *)

open Json

let max_file_bytes = 256 * 1024 * 1024

(* OCaml's own recurses once for each item. *)
let map f items = List.rev (List.rev_map f items)

let contents path =
  let file = open_in_bin path and buffer = Buffer.create 65536 in
  (try
     while Buffer.length buffer <= max_file_bytes do Buffer.add_channel buffer file 65536 done;
     malformed "larger than the limit of 256 MiB"
   with End_of_file -> close_in file);
  Buffer.contents buffer

let within place read value = try read value with Malformed why -> malformed "%s: %s" place why
let file path read = within path (fun path -> read (contents path)) path
let string = function String text -> text | _ -> malformed "expected a string"
let bool = function Bool answer -> answer | _ -> malformed "expected true or false"
let list read = function List items -> map read items | _ -> malformed "expected a list"
let entries = function Object entries -> entries | _ -> malformed "expected an object"
let table read value = map (fun (key, x) -> (key, within key read x)) (entries value)

let id = function
  | String text -> text
  | Number "-0" -> "0"
  | Number text when not (String.exists (fun c -> c = '.' || c = 'e' || c = 'E') text) -> text
  | _ -> malformed "an id must be a string or an integer"

let number ~limit = function
  | Number text -> Exact.of_decimal ~limit text
  | _ -> malformed "expected a number"

let whole ~limit value =
  let x = number ~limit value in
  if x.bottom <> Exact.one then malformed "expected a whole number";
  x.top

(* An object with known keys only: a misspelt key would silently change the problem. *)
let fields known value =
  let found = entries value in
  let require_known (key, _) =
    if not (List.exists (String.equal key) known) then malformed "unknown key %S" key in
  List.iter require_known found;
  found

let without_nulls found = List.filter (function _, Null -> false | _ -> true) found

let optional key read found =
  List.find_map (fun (k, x) -> if String.equal k key then Some (within key read x) else None) found

let or_empty key read found = Option.value (optional key read found) ~default:[]

let required key read found =
  match optional key read found with Some x -> x | None -> malformed "missing key %S" key
