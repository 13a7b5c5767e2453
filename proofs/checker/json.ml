(* Strict JSON in UTF-8. Whatever could be read in two ways is refused. *)

exception Malformed of string

let malformed format = Printf.ksprintf (fun text -> raise (Malformed text)) format

(* A number keeps its text, so that nothing is rounded. *)
type t =
  | Null
  | Bool of bool
  | Number of string
  | String of string
  | List of t list
  | Object of (string * t) list

let max_depth = 1000

type cursor = { text : string; mutable at : int }

let fail c what = malformed "byte %d: %s" c.at what
let peek c = if c.at < String.length c.text then c.text.[c.at] else '\000'
let advance c = c.at <- c.at + 1
let accept c letter = peek c = letter && (advance c; true)
let expect c letter = if not (accept c letter) then fail c (Printf.sprintf "expected %C" letter)

let rec skip_space c =
  match peek c with ' ' | '\t' | '\n' | '\r' -> advance c; skip_space c | _ -> ()

let digits c =
  let start = c.at in
  while '0' <= peek c && peek c <= '9' do advance c done;
  if c.at = start then fail c "expected a value"

let number c =
  let start = c.at in
  ignore (accept c '-');
  if not (accept c '0') then digits c;
  if accept c '.' then digits c;
  if accept c 'e' || accept c 'E' then (ignore (accept c '+' || accept c '-'); digits c);
  String.sub c.text start (c.at - start)

let code_unit c =
  let start = c.at in
  for _ = 1 to 4 do
    match peek c with
    | '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> advance c
    | _ -> fail c "expected four hexadecimal digits"
  done;
  int_of_string ("0x" ^ String.sub c.text start 4)

let code_point c =
  let high = code_unit c in
  if high < 0xD800 || high > 0xDFFF then high
  else
    let low = if high < 0xDC00 && accept c '\\' && accept c 'u' then code_unit c else 0 in
    if low < 0xDC00 || low > 0xDFFF then fail c "half of a surrogate pair";
    0x10000 + ((high - 0xD800) lsl 10) + (low - 0xDC00)

let escape c buffer =
  let letter = peek c in
  advance c;
  match letter, String.index_opt "\"\\/bfnrt" letter with
  | 'u', _ -> Buffer.add_utf_8_uchar buffer (Uchar.of_int (code_point c))
  | _, Some k -> Buffer.add_char buffer "\"\\/\b\012\n\r\t".[k]
  | _, None -> fail c "an unknown escape"

(* A character of several bytes, in its one shortest form. *)
let long_character c buffer =
  let first = Char.code (peek c) in
  let more, least =
    if first >= 0xF0 then 3, 0x10000 else if first >= 0xE0 then 2, 0x800 else 1, 0x80 in
  if first < 0xC0 || first > 0xF4 then fail c "not UTF-8";
  let code = ref (first land (0x3F lsr more)) in
  for _ = 1 to more do
    advance c;
    let byte = Char.code (peek c) in
    if byte land 0xC0 <> 0x80 then fail c "not UTF-8";
    code := (!code lsl 6) lor (byte land 0x3F)
  done;
  if !code < least || not (Uchar.is_valid !code) then fail c "not UTF-8";
  advance c;
  Buffer.add_utf_8_uchar buffer (Uchar.of_int !code)

let string c =
  expect c '"';
  let buffer = Buffer.create 16 in
  while not (accept c '"') do
    match peek c with
    | '\000' .. '\031' -> fail c "a string is not closed"
    | '\\' -> advance c; escape c buffer
    | '\128' .. '\255' -> long_character c buffer
    | letter -> advance c; Buffer.add_char buffer letter
  done;
  Buffer.contents buffer

let word c spelling meaning = String.iter (expect c) spelling; meaning

let items c closing item =
  let rec more found =
    let found = item () :: found in
    if accept c ',' then more found else (expect c closing; List.rev found) in
  advance c;
  skip_space c;
  if accept c closing then [] else more []

let require_distinct noun names =
  let rec scan = function
    | first :: (second :: _ as rest) ->
        if String.equal first second then malformed "duplicate %s %S" noun first;
        scan rest
    | _ -> () in
  scan (List.sort String.compare names)

let rec value c depth =
  if depth > max_depth then fail c "nested deeper than the limit";
  skip_space c;
  let found =
    match peek c with
    | '{' ->
        let entries = items c '}' (fun () -> entry c depth) in
        require_distinct "key" (List.rev_map fst entries);
        Object entries
    | '[' -> List (items c ']' (fun () -> value c (depth + 1)))
    | '"' -> String (string c)
    | 't' -> word c "true" (Bool true)
    | 'f' -> word c "false" (Bool false)
    | 'n' -> word c "null" Null
    | _ -> Number (number c) in
  skip_space c;
  found

and entry c depth =
  skip_space c;
  let key = string c in
  skip_space c;
  expect c ':';
  (key, value c (depth + 1))

let parse text =
  let has_mark = String.length text >= 3 && String.sub text 0 3 = "\xEF\xBB\xBF" in
  let c = { text; at = (if has_mark then 3 else 0) } in
  let found = value c 0 in
  if c.at < String.length text then fail c "more after the end";
  found
