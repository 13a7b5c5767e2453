(* Fractions of any size that are not negative, on the integers that Coq defines. *)

module P = Proved
module Z = Proved.Z

let rec positive k =
  if k = 1 then P.XH else if k land 1 = 0 then P.XO (positive (k / 2)) else P.XI (positive (k / 2))

let z k = if k = 0 then P.Z0 else P.Zpos (positive k)
let n k = if k = 0 then P.N0 else P.Npos (positive k)
let one = z 1
let is_one x = Z.eqb x one

let rec int_of_positive = function
  | P.XH -> 1
  | P.XO half -> 2 * int_of_positive half
  | P.XI half -> (2 * int_of_positive half) + 1

(* The number, or [most] if that is less. *)
let at_most most x = match Z.min x (z most) with P.Zpos p -> int_of_positive p | _ -> 0

let power_of_ten k = Z.pow (z 10) (z k)
let lcm a b = if Z.eqb a b then a else Z.mul a (Z.div b (Z.gcd a b))
let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

let of_digits text =
  let append total digit = Z.add (Z.mul (z 10) total) (z (Char.code digit - Char.code '0')) in
  if String.length text <= 9 then z (int_of_string text) else String.fold_left append P.Z0 text

let digits x =
  let rec before x later =
    let rest, last = Z.div_eucl x (z 10) in
    let later = string_of_int (at_most 9 last) :: later in
    if rest = P.Z0 then String.concat "" later else before rest later in
  before x []

(* Always in lowest terms. *)
type t = { top : P.z; bottom : P.z }

let whole top = { top; bottom = one }

let fraction top bottom =
  if is_one bottom then whole top
  else
    let common = Z.gcd top bottom in
    { top = Z.div top common; bottom = Z.div bottom common }

let times x factor = if is_one factor then x else fraction (Z.mul x.top factor) x.bottom
let floor x = if is_one x.bottom then x.top else Z.div x.top x.bottom
let ceiling x = Z.opp (Z.div (Z.opp x.top) x.bottom)

(* Of a JSON number with at most [limit] digits on each side of the point. *)
let of_decimal ~limit text =
  let split letter text =
    match String.split_on_char letter text with [ a; b ] -> (a, b) | _ -> (text, "") in
  let past_limit () = Json.malformed "a number is past the limit of %d digits" limit in
  let mantissa, exponent = split 'e' (String.lowercase_ascii text) in
  let is_negative = mantissa.[0] = '-' in
  let before, after = split '.' (if is_negative then snd (split '-' mantissa) else mantissa) in
  if String.length exponent > 8 || String.length mantissa > (2 * limit) + 2 then past_limit ();
  let shift = (if exponent = "" then 0 else int_of_string exponent) - String.length after in
  let top = of_digits (before ^ after) in
  let may_be_long = String.length mantissa + shift > limit in
  if shift < -limit then past_limit ();
  if may_be_long && String.length (digits top) + shift > limit then past_limit ();
  if is_negative && top <> P.Z0 then Json.malformed "%s is negative" text;
  if shift >= 0 then times (whole top) (power_of_ten shift)
  else fraction top (power_of_ten (-shift))

(* Of "3" or "3/2". *)
let of_ratio text =
  let is_part part = is_digits part && String.length part <= 2100 in
  match String.split_on_char '/' text with
  | [ top ] when is_part top -> whole (of_digits top)
  | [ top; bottom ] when is_part top && is_part bottom && bottom.[0] <> '0' ->
      fraction (of_digits top) (of_digits bottom)
  | _ -> Json.malformed "expected a ratio such as \"3/2\", found %S" text

(* A decimal if there is one, and else a ratio. *)
let text x =
  let rec decimal shifted places =
    if is_one shifted.bottom then
      let all = digits shifted.top in
      let padded = String.make (max 0 (places + 1 - String.length all)) '0' ^ all in
      let point = String.length padded - places in
      if places = 0 then all else String.sub padded 0 point ^ "." ^ String.sub padded point places
    else if is_one (Z.gcd shifted.bottom (z 10)) then digits x.top ^ "/" ^ digits x.bottom
    else decimal (times shifted (z 10)) (places + 1) in
  decimal x 0
