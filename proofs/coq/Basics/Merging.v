(** Classes of names, merged one pair at a time. Tables keep a label quick to look up. *)

From Coq Require Import FMapPositive.
From Pebblepush Require Export Basics.Loops.

(** The class of the pair's first name takes the label of the second's. *)
Definition tie (pair : N * N) (label : N -> N) : N -> N :=
  fun x => if (label x =? label (fst pair))%N then label (snd pair) else label x.

Definition stored {A} (table : PositiveMap.t A) (otherwise : A) (x : N) : A :=
  match PositiveMap.find (N.succ_pos x) table with Some value => value | None => otherwise end.

Definition store {A} (value : A) (x : N) := PositiveMap.add (N.succ_pos x) value.

(** Storing changes the value of one name. *)
Lemma stored_store {A} (value otherwise : A) y table x :
  stored (store value y table) otherwise x = if (x =? y)%N then value else stored table otherwise x.
Proof.
  unfold stored, store. destruct (N.eqb_spec x y) as [->|Hne]; [now rewrite PositiveMap.gss|].
  rewrite PositiveMap.gso; [reflexivity|].
  intros Hsame. apply Hne. now rewrite <- (N.pos_pred_succ x), Hsame, N.pos_pred_succ.
Qed.

(** The same for a list of names. *)
Lemma stored_store_all {A} (value otherwise : A) names table x :
  stored (fold_right (store value) table names) otherwise x
  = if mem x names then value else stored table otherwise x.
Proof.
  induction names as [|y names IH]; [reflexivity|]. cbn [fold_right mem existsb].
  rewrite stored_store, IH. now destruct (x =? y)%N.
Qed.

(** A name that is in neither table is a class by itself. *)
Record partition := { labels : PositiveMap.t N; bearers : PositiveMap.t (list N) }.

Definition label_in (so_far : partition) (x : N) : N := stored (labels so_far) x x.
Definition bearers_in (so_far : partition) (label : N) := stored (bearers so_far) [label] label.

Definition merge_classes (pair : N * N) (so_far : partition) : partition :=
  let old := label_in so_far (fst pair) in
  let new := label_in so_far (snd pair) in
  if (old =? new)%N then so_far
  else let moved := filter (fun x => label_in so_far x =? old)%N (bearers_in so_far old) in
       {| labels := fold_right (store new) (labels so_far) moved;
          bearers := store (moved ++ bearers_in so_far new) new (bearers so_far) |}.

Definition lists_bearers (so_far : partition) : Prop :=
  forall x, In x (bearers_in so_far (label_in so_far x)).

(** To merge two classes is to tie them. *)
Lemma merge_classes_ties pair so_far :
  lists_bearers so_far ->
  (forall x, label_in (merge_classes pair so_far) x = tie pair (label_in so_far) x)
  /\ lists_bearers (merge_classes pair so_far).
Proof.
  intros Hlisted. unfold merge_classes, tie.
  set (old := label_in so_far (fst pair)). set (new := label_in so_far (snd pair)).
  destruct (N.eqb_spec old new) as [<-|_].
  { split; [|assumption]. intros x. now destruct (N.eqb_spec (label_in so_far x) old). }
  set (moved := filter _ _). set (next := Build_partition _ _).
  assert (Hmoved : forall x, In x moved <-> label_in so_far x = old).
  { intros x. unfold moved. rewrite filter_In, N.eqb_eq. split; [easy|now intros <-]. }
  assert (Hlabel : forall x, label_in next x = if mem x moved then new else label_in so_far x).
  { intros x. apply stored_store_all. }
  split; intros x; rewrite Hlabel.
  - destruct (mem_spec x moved) as [H|H], (N.eqb_spec (label_in so_far x) old).
    all: now rewrite Hmoved in H.
  - unfold bearers_in at 1. cbn [bearers next]. rewrite stored_store. destruct (mem_spec x moved).
    + rewrite N.eqb_refl. auto with datatypes.
    + destruct (N.eqb_spec (label_in so_far x) new) as [<-|]; [auto with datatypes|apply Hlisted].
Qed.

Definition singletons : partition :=
  {| labels := PositiveMap.empty _; bearers := PositiveMap.empty _ |}.

Definition merged (pairs : list (N * N)) : N -> N :=
  label_in (fold_loop merge_classes singletons pairs).

(** So the tables give the labels of tying each pair in turn. *)
Lemma merged_eq pairs x : merged pairs x = fold_right tie (fun x => x) pairs x.
Proof.
  unfold merged. as_usual. revert x.
  apply (proj1 (B := lists_bearers (fold_right merge_classes singletons pairs))).
  induction pairs as [|pair pairs [IH Hlisted]]; cbn [fold_right].
  - unfold lists_bearers, label_in, bearers_in, stored. cbn [singletons labels bearers].
    split; intros x; rewrite !PositiveMap.gempty; auto with datatypes.
  - destruct (merge_classes_ties pair _ Hlisted) as [Hties Hnext]. split; [|exact Hnext].
    intros x. rewrite Hties. unfold tie at 1. now rewrite !IH.
Qed.
