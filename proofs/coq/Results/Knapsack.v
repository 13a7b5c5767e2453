(** The most that items within a given weight can be worth, by a list of undominated pairs.
    The lists are kept in order of weight for speed; no proof relies on that. *)

From Pebblepush Require Export Basics.Loops.

Record item := Item { item_weight : Z; item_value : Z }.

Definition dominates (p q : item) : bool :=
  (item_weight p <=? item_weight q) && (item_value q <=? item_value p).

(** Some pair of the list weighs no more than [w], and is worth at least [value]. *)
Definition covers (pairs : list item) (w value : Z) : Prop :=
  exists p, In p pairs /\ item_weight p <= w /\ value <= item_value p.

Definition comes_first (p q : item) : bool :=
  match item_weight p ?= item_weight q with
  | Lt => true
  | Eq => item_value q <=? item_value p
  | Gt => false
  end.

Fixpoint merge_pairs (l : list item) : list item -> list item :=
  fix with_l (m : list item) : list item :=
    match l, m with
    | [], _ => m
    | _, [] => l
    | p :: l', q :: m' => if comes_first p q then p :: merge_pairs l' m else q :: with_l m'
    end.

(** Merging loses nothing. *)
Lemma merge_pairs_keeps p l : forall m, In p l \/ In p m -> In p (merge_pairs l m).
Proof.
  induction l as [|first l IHl]; [intros [|]; simpl; tauto|].
  induction m as [|other m IHm]; [simpl; tauto|].
  specialize (IHl (other :: m)). simpl in *. destruct (comes_first first other); simpl; tauto.
Qed.

(** [kept], and then each pair that the last one kept does not dominate. *)
Fixpoint prune_after (kept : item) (pairs : list item) : list item :=
  match pairs with
  | [] => [kept]
  | p :: rest => if dominates kept p then prune_after kept rest else kept :: prune_after p rest
  end.

Definition prune (pairs : list item) : list item :=
  match pairs with [] => [] | first :: rest => prune_after first rest end.

(** What a list covers, it still covers once dominated pairs are left out. *)
Lemma prune_covers pairs w value : covers pairs w value -> covers (prune pairs) w value.
Proof.
  destruct pairs as [|kept pairs]; [easy|]. simpl. revert kept.
  induction pairs as [|next pairs IH]; intros kept; [easy|]. simpl.
  intros (p & Hp & Hgood). destruct (dominates kept next) eqn:Hdominates.
  - apply IH. destruct Hp as [<-|[<-|Hp]].
    + exists kept. auto with datatypes.
    + exists kept. unfold dominates in Hdominates. split; [auto with datatypes|lia].
    + exists p. auto with datatypes.
  - destruct Hp as [<-|Hp]; [exists kept; auto with datatypes|].
    destruct (IH next) as (q & Hq & Hbetter); [now exists p|]. exists q. auto with datatypes.
Qed.

(** Each set leaves the new item, or takes it if there is room. *)
Definition with_item (space : Z) (new : item) (pairs : list item) : list item :=
  let left_over := space - item_weight new in
  let take p := Item (item_weight new + item_weight p) (item_value new + item_value p) in
  prune (merge_pairs pairs (map take (filter (fun p => item_weight p <=? left_over) pairs))).

Definition undominated (space : Z) (items : list item) : list item :=
  fold_loop (with_item space) [Item 0 0] items.

(** The list covers every choice of items that fits in the space. *)
Lemma undominated_covers {A} (item_of : A -> item) (chosen : A -> bool) space things :
  (forall x, In x things -> 0 <= item_weight (item_of x)) ->
  let total measure := Σ x in things, when (chosen x) (measure (item_of x)) in
  total item_weight <= space ->
  covers (undominated space (map item_of things)) (total item_weight) (total item_value).
Proof.
  unfold undominated. as_usual. induction things as [|x things IH]; simpl; intros Hweights Hfits.
  - exists (Item 0 0). simpl. auto with zarith.
  - assert (Hx : 0 <= item_weight (item_of x)) by auto.
    destruct IH as (p & Hp & Hlight & Hworth); [auto|destruct (chosen x); lia|].
    apply prune_covers. destruct (chosen x).
    + eexists. split.
      * apply merge_pairs_keeps. right. apply in_map, filter_In. split; [exact Hp|lia].
      * simpl. lia.
    + exists p. auto using merge_pairs_keeps.
Qed.
