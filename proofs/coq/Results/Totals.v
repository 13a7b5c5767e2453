(** Sums by name, sets of names and a test for repeats, all quick to compute. *)

From Coq Require Import FMapPositive.
From Pebblepush Require Export Basics.Loops.

Definition amounts := list (N * Z).

Definition amount_in (table : PositiveMap.t Z) (x : N) : Z :=
  match PositiveMap.find (N.succ_pos x) table with Some amount => amount | None => 0 end.

Definition add_amount (entry : N * Z) (table : PositiveMap.t Z) : PositiveMap.t Z :=
  PositiveMap.add (N.succ_pos (fst entry)) (snd entry + amount_in table (fst entry)) table.

Definition totals (entries : amounts) : N -> Z :=
  amount_in (fold_loop add_amount (PositiveMap.empty Z) entries).

(** The total for a name is the sum of the amounts listed for it. *)
Lemma totals_eq entries x : totals entries x = Σ e in entries, when (fst e =? x)%N (snd e).
Proof.
  unfold totals. as_usual. induction entries as [|[y amount] entries IH]; simpl.
  - unfold amount_in. now rewrite PositiveMap.gempty.
  - rewrite <- IH. unfold add_amount, amount_in at 1. simpl.
    destruct (N.eqb_spec y x) as [->|Hne].
    + now rewrite PositiveMap.gss.
    + rewrite PositiveMap.gso; [reflexivity|].
      intros Hsame. apply Hne. now rewrite <- (N.pos_pred_succ x), Hsame, N.pos_pred_succ.
Qed.

Definition one_each (names : list N) : amounts := map (fun x => (x, 1)) names.

Definition member (names : list N) : N -> bool :=
  lookup_loop (map_loop (fun x => (x, true)) names) (fun _ => false).

(** [member] is [mem], with a table in place of the list. *)
Lemma member_eq names x : member names x = mem x names.
Proof.
  unfold member. as_usual.
  induction names as [|y names IH]; simpl; [apply lookup_nil|].
  rewrite lookup_cons. unfold update. now rewrite IH.
Qed.

(** So it decides whether a name is listed. *)
Lemma member_iff names x : member names x = true <-> In x names.
Proof. rewrite member_eq. symmetry. apply reflect_iff, mem_spec. Qed.

(** All of some names are members exactly if the one list is included in the other. *)
Lemma all_members names some : forallb (member names) some = true <-> incl some names.
Proof. rewrite forallb_forall. now setoid_rewrite member_iff. Qed.

Fixpoint increasing (names : list N) : bool :=
  match names with
  | x :: (y :: _) as rest => if (x <? y)%N then increasing rest else false
  | _ => true
  end.

(** Names that increase have no repeats. *)
Lemma increasing_sound names : increasing names = true -> NoDup names.
Proof.
  destruct names as [|x names]; [constructor|]. intros Hincreasing.
  enough (NoDup (x :: names) /\ forall z, In z names -> (x < z)%N) by tauto.
  revert x Hincreasing. induction names as [|y names IH]; intros x.
  - split; [now repeat constructor|easy].
  - change (increasing (x :: y :: names)) with ((x <? y)%N && increasing (y :: names)).
    intros [Hless%N.ltb_lt [Hrest Habove]%IH]%andb_true_iff.
    assert (Hall : forall z, In z (y :: names) -> (x < z)%N) by (intros z [<-|?%Habove]; lia).
    split; [|exact Hall]. constructor; [|exact Hrest]. intros ?%Hall. lia.
Qed.

(** Most lists come in order, and need no table. *)
Definition distinct (names : list N) : bool :=
  if increasing names then true
  else let occurrences := totals (map_loop (fun x => (x, 1)) names) in
       forallb (fun x => occurrences x <=? 1) names.

(** A list in which each name occurs once at most has no repeats. *)
Lemma distinct_sound names : distinct names = true -> NoDup names.
Proof.
  unfold distinct. destruct (increasing names) eqn:Horder; [auto using increasing_sound|].
  clear Horder. as_usual. fold (one_each names). rewrite forallb_forall. intros Honce.
  apply (NoDup_count_occ' N.eq_dec). intros x Hx.
  assert (Hcount : totals (one_each names) x = Z.of_nat (count_occ N.eq_dec names x)).
  { rewrite totals_eq. clear. induction names as [|y names IH]; [reflexivity|].
    cbn [one_each map sum count_occ fst snd]. fold (one_each names).
    destruct (N.eq_dec y x), (N.eqb_spec y x); lia. }
  specialize (Honce x Hx). apply (count_occ_In N.eq_dec) in Hx. lia.
Qed.

(** Double counting: items by the place they are at, over some distinct places. *)
Lemma sum_over_places {A} (place : A -> N) (f : A -> N -> Z) items places :
  NoDup places ->
  Σ v in places, Σ x in items, when (place x =? v)%N (f x v)
  = Σ x in items, when (member places (place x)) (f x (place x)).
Proof.
  intros Hplaces. rewrite sum_swap. apply sum_ext. intros x _.
  rewrite member_eq. destruct (mem_spec (place x) places) as [Hin|Hout].
  - now apply sum_at.
  - apply sum_zero. intros v Hv. destruct (N.eqb_spec (place x) v); congruence.
Qed.

(** The same, when every item is at one of the places. *)
Lemma sum_over_all_places {A} (place : A -> N) (f : A -> Z) items places :
  NoDup places -> (forall x, In x items -> In (place x) places) ->
  Σ v in places, Σ x in items, when (place x =? v)%N (f x) = sum f items.
Proof.
  intros Hplaces Hall. rewrite (sum_over_places place (fun x _ => f x)) by assumption.
  apply sum_ext. intros x Hx%Hall%member_iff. now rewrite Hx.
Qed.

(** Equality of lists. It stops at the first difference, which [&&] would not. *)
Fixpoint same_list {A} (same : A -> A -> bool) (l m : list A) : bool :=
  match l, m with
  | [], [] => true
  | x :: l', y :: m' => if same x y then same_list same l' m' else false
  | _, _ => false
  end.

(** If [same] accepts only equal items, [same_list] accepts only equal lists. *)
Lemma same_list_sound {A} (same : A -> A -> bool) :
  (forall x y, same x y = true -> x = y) -> forall l m, same_list same l m = true -> l = m.
Proof.
  intros Hsame. induction l as [|x l IH]; intros [|y m]; simpl; try easy.
  destruct (same x y) eqn:Hxy; [|easy]. intros Hrest. f_equal; auto.
Qed.
