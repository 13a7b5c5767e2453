(** The usual functions on lists, as loops. The usual ones recurse once for each item, which
    overflows the stack on a long list. [as_usual] turns the loops back into them. *)

From Coq Require Import FMapPositive.
From Pebblepush Require Export Basics.Tables.

Definition fold_loop {A B} (f : A -> B -> B) (start : B) (l : list A) : B :=
  fold_left (fun so_far x => f x so_far) (rev_append l []) start.

(** It is [fold_right]. *)
Lemma fold_loop_eq {A B} (f : A -> B -> B) start l : fold_loop f start l = fold_right f start l.
Proof. unfold fold_loop. now rewrite <- rev_alt, <- fold_left_rev_right, rev_involutive. Qed.

Definition map_loop {A B} (f : A -> B) (l : list A) := fold_loop (fun x rest => f x :: rest) [] l.

Definition filter_loop {A} (keep : A -> bool) (l : list A) :=
  fold_loop (fun x rest => if keep x then x :: rest else rest) [] l.

Definition app_loop {A} (l m : list A) := fold_loop cons m l.

Definition flat_map_loop {A B} (f : A -> list B) (l : list A) :=
  fold_loop (fun x => app_loop (f x)) [] l.

Definition sum_loop {A} (f : A -> Z) (l : list A) := fold_loop (fun x rest => f x + rest) 0 l.

Fixpoint combine_onto {A B} (done : list (A * B)) (l : list A) (m : list B) : list (A * B) :=
  match l, m with
  | x :: l', y :: m' => combine_onto ((x, y) :: done) l' m'
  | _, _ => rev_append done []
  end.

Definition combine_loop {A B} : list A -> list B -> list (A * B) := combine_onto [].

Definition lookup_loop {A} (entries : list (N * A)) (otherwise : N -> A) : N -> A :=
  let add := fun '(x, value) => PositiveMap.add (N.succ_pos x) value in
  let table := fold_loop add (PositiveMap.empty A) entries in
  fun x => match PositiveMap.find (N.succ_pos x) table with
           | Some value => value
           | None => otherwise x
           end.

Ltac by_induction l := rewrite fold_loop_eq; induction l as [|? ? IH]; simpl; now rewrite ?IH.

(** It is [map]. *)
Lemma map_loop_eq {A B} (f : A -> B) l : map_loop f l = map f l.
Proof. unfold map_loop. by_induction l. Qed.

(** It is [filter]. *)
Lemma filter_loop_eq {A} (keep : A -> bool) l : filter_loop keep l = filter keep l.
Proof. unfold filter_loop. by_induction l. Qed.

(** It is [++]. *)
Lemma app_loop_eq {A} (l m : list A) : app_loop l m = l ++ m.
Proof. unfold app_loop. by_induction l. Qed.

(** It is [flat_map]. *)
Lemma flat_map_loop_eq {A B} (f : A -> list B) l : flat_map_loop f l = flat_map f l.
Proof.
  unfold flat_map_loop. rewrite fold_loop_eq.
  induction l as [|x l IH]; simpl; now rewrite ?app_loop_eq, ?IH.
Qed.

(** It is [sum]. *)
Lemma sum_loop_eq {A} (f : A -> Z) l : sum_loop f l = sum f l.
Proof. unfold sum_loop. by_induction l. Qed.

(** It is [combine]. *)
Lemma combine_loop_eq {A B} (l : list A) (m : list B) : combine_loop l m = combine l m.
Proof.
  enough (H : forall done, combine_onto done l m = rev_append done (combine l m)) by apply H.
  revert m. induction l as [|x l IH]; intros [|y m] done; simpl; now rewrite ?IH.
Qed.

(** It is [lookup]. *)
Lemma lookup_loop_eq {A} (entries : list (N * A)) otherwise :
  lookup_loop entries otherwise = lookup entries otherwise.
Proof. unfold lookup_loop. now rewrite fold_loop_eq. Qed.

Ltac as_usual :=
  repeat progress rewrite ?fold_loop_eq, ?map_loop_eq, ?filter_loop_eq, ?app_loop_eq,
    ?flat_map_loop_eq, ?sum_loop_eq, ?combine_loop_eq, ?lookup_loop_eq.
