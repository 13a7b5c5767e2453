(** The knapsack with rules: there is a list of undominated pairs for each number of places taken,
    and of neighbours that want the same seat, only one is taken. *)

From Pebblepush Require Export Results.Knapsack.

Record offer := Offer { offered : item; offer_places : Z; offer_seat : option N }.

Definition table := list (list item).

Definition table_covers (lists : table) (places w value : Z) : Prop :=
  covers (nth (Z.to_nat places) lists []) w value.

(** The lists of two tables, merged one by one, as far as [places] places. *)
Fixpoint join (places : Z) (one other : table) {struct other} : table :=
  match other with
  | [] => one
  | pairs :: rest =>
      if places <? 0 then one
      else prune (merge_pairs (hd [] one) pairs) :: join (places - 1) (tl one) rest
  end.

(** Joining loses nothing within those places. *)
Lemma join_covers w value other : forall places one k,
  Z.of_nat k <= places ->
  covers (nth k one []) w value \/ covers (nth k other []) w value ->
  covers (nth k (join places one other) []) w value.
Proof.
  induction other as [|pairs rest IH]; intros places one k Hk Hcovers; cbn [join].
  - destruct Hcovers as [|(p & Hp & _)]; [assumption|now destruct k].
  - destruct (Z.ltb_spec places 0); [lia|]. destruct k as [|k]; cbn [nth] in *.
    + apply prune_covers. destruct Hcovers as [(p & Hp & Hgood)|(p & Hp & Hgood)].
      all: exists p; split; [apply merge_pairs_keeps|exact Hgood]; destruct one; auto.
    + apply IH; [lia|]. destruct one; [destruct k|]; exact Hcovers.
Qed.

Definition adding (space : Z) (new : item) (pairs : list item) : list item :=
  let left_over := space - item_weight new in
  let take p := Item (item_weight new + item_weight p) (item_value new + item_value p) in
  map take (filter (fun p => item_weight p <=? left_over) pairs).

Definition taking (space : Z) (new : offer) (lists : table) : table :=
  repeat [] (Z.to_nat (offer_places new)) ++ map (adding space (offered new)) lists.

(** What a table covers, it covers with one more offer once it has taken that. *)
Lemma taking_covers space new lists places w value :
  0 <= offer_places new -> 0 <= places -> item_weight (offered new) + w <= space ->
  table_covers lists places w value ->
  table_covers (taking space new lists) (offer_places new + places)
    (item_weight (offered new) + w) (item_value (offered new) + value).
Proof.
  intros Hnew Hplaces Hfits (p & Hp & Hlight & Hworth). unfold table_covers, taking.
  rewrite Z2Nat.inj_add, app_nth2; rewrite ?repeat_length; try lia.
  rewrite Nat.add_comm, Nat.add_sub.
  change (@nil item) with (adding space (offered new) []). rewrite map_nth.
  eexists. split; [apply in_map, filter_In; split; [exact Hp|lia]|simpl; lia].
Qed.

Definition seat_of_first (offers : list offer) : option N :=
  match offers with [] => None | first :: _ => offer_seat first end.

Definition same_seat (one other : option N) : bool :=
  match one, other with Some x, Some y => (x =? y)%N | _, _ => false end.

(** The table of all sets, and that of the sets which leave the first offer's seat empty. *)
Record tables := Tables { of_all : table; seat_empty : table }.

Fixpoint tables_of (space places : Z) (offers : list offer) : tables :=
  match offers with
  | [] => Tables [[Item 0 0]] [[Item 0 0]]
  | new :: rest =>
      let old := tables_of space places rest in
      let is_rival := same_seat (offer_seat new) (seat_of_first rest) in
      let before := if is_rival then seat_empty old else of_all old in
      Tables (join places (of_all old) (taking space new before)) before
  end.

Section Covering.
  Context {A : Type} (offer_of : A -> offer) (chosen : A -> bool) (space places : Z).

  Definition chosen_total (measure : offer -> Z) (things : list A) : Z :=
    Σ x in things, when (chosen x) (measure (offer_of x)).

  Definition offer_weight (o : offer) : Z := item_weight (offered o).
  Definition offer_value (o : offer) : Z := item_value (offered o).
  Definition sits (seat : option N) (o : offer) : Z := when (same_seat seat (offer_seat o)) 1.

  Definition covers_choice (lists : table) (things : list A) : Prop :=
    table_covers lists (chosen_total offer_places things)
      (chosen_total offer_weight things) (chosen_total offer_value things).

  (** Nobody sits a negative number of times. *)
  Lemma sitters_nonneg seat things : 0 <= chosen_total (sits seat) things.
  Proof. apply sum_nonneg. intros x _. unfold sits. destruct (same_seat _ _), (chosen x); lia. Qed.

  (** The tables cover every choice that fits, and that takes each seat once at most. *)
  Lemma tables_cover things :
    (forall x, In x things -> 0 <= offer_weight (offer_of x) /\ 0 <= offer_places (offer_of x)) ->
    chosen_total offer_weight things <= space ->
    chosen_total offer_places things <= places ->
    (forall seat, chosen_total (sits seat) things <= 1) ->
    let found := tables_of space places (map offer_of things) in
    covers_choice (of_all found) things
    /\ forall seat, seat_of_first (map offer_of things) = Some seat ->
         chosen_total (sits (Some seat)) things = 0 -> covers_choice (seat_empty found) things.
  Proof.
    induction things as [|x things IH]; intros Hsigns Hspace Hplaces Hseats.
    { split; [|easy]. exists (Item 0 0). simpl. auto with zarith. }
    assert (Hstep : forall measure, chosen_total measure (x :: things)
              = when (chosen x) (measure (offer_of x)) + chosen_total measure things) by easy.
    destruct (Hsigns x) as [Hweight Hsize]; [now left|].
    assert (Htaken : 0 <= chosen_total offer_places things).
    { apply sum_nonneg. intros y Hy. destruct (chosen y); [apply Hsigns; now right|easy]. }
    rewrite Hstep in Hspace, Hplaces. destruct IH as [Hall Hempty].
    1: intros y Hy; apply Hsigns; now right.
    1, 2: destruct (chosen x); lia.
    { intros seat. specialize (Hseats seat). rewrite Hstep in Hseats. unfold sits at 1 in Hseats.
      destruct (same_seat seat _), (chosen x); lia. }
    cbn [map tables_of of_all seat_empty seat_of_first].
    set (before := if same_seat _ _ then _ else _).
    assert (Hbefore : chosen_total (sits (offer_seat (offer_of x))) things = 0 ->
                      covers_choice before things).
    { unfold before. destruct (offer_seat (offer_of x)) as [seat|]; [|easy].
      destruct (seat_of_first _) as [next|]; [|easy]. cbn [same_seat].
      destruct (N.eqb_spec seat next) as [->|]; [now apply (Hempty next)|easy]. }
    unfold covers_choice. rewrite !Hstep. split.
    - apply join_covers; [destruct (chosen x); lia|].
      specialize (Hseats (offer_seat (offer_of x))). rewrite Hstep in Hseats.
      destruct (chosen x); [right|now left]. apply taking_covers; try assumption. apply Hbefore.
      pose proof (sitters_nonneg (offer_seat (offer_of x)) things). unfold sits at 1 in Hseats.
      destruct (offer_seat (offer_of x)); cbn [same_seat] in Hseats.
      + rewrite N.eqb_refl in Hseats. lia.
      + apply sum_zero. intros y _. now destruct (chosen y).
    - intros seat Hseat. rewrite Hstep. unfold sits at 1. rewrite Hseat in *.
      cbn [same_seat]. rewrite N.eqb_refl. pose proof (sitters_nonneg (Some seat) things).
      destruct (chosen x); [lia|exact Hbefore].
  Qed.
End Covering.

Definition none_worth_more (space places cap : Z) (offers : list offer) : bool :=
  forallb (forallb (fun p => item_value p <=? cap)) (of_all (tables_of space places offers)).

(** So if no pair is worth more than the cap, no such choice is. *)
Lemma none_worth_more_sound {A} (offer_of : A -> offer) chosen space places cap things :
  let total measure := chosen_total offer_of chosen measure things in
  (forall x, In x things -> 0 <= offer_weight (offer_of x) /\ 0 <= offer_places (offer_of x)) ->
  total offer_weight <= space -> total offer_places <= places ->
  (forall seat, total (sits seat) <= 1) ->
  none_worth_more space places cap (map offer_of things) = true -> total offer_value <= cap.
Proof.
  intros total Hsigns Hspace Hplaces Hseats Hnone.
  destruct (tables_cover offer_of chosen space places things) as [(p & Hp & _ & Hworth) _]; auto.
  unfold none_worth_more in Hnone. rewrite forallb_forall in Hnone.
  match type of Hp with In _ (nth ?k ?l ?d) => destruct (nth_in_or_default k l d) as [Hin|Hout] end.
  - apply Hnone in Hin. rewrite forallb_forall in Hin. specialize (Hin p Hp). unfold total. lia.
  - now rewrite Hout in Hp.
Qed.
