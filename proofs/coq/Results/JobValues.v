(** Job values: no machine can hold jobs worth more than its cap, and yet the values sum to more
    than the caps. *)

From Pebblepush Require Export Results.Cases Results.Knapsack.

(** * Kinds of machine

    Machines that choose among the same items share one knapsack. *)

Record kind := Kind { kind_items : list item; kind_machines : list machine }.

Definition same_item (p q : item) : bool :=
  (item_weight p =? item_weight q) && (item_value p =? item_value q).

Fixpoint add_to_kind (items : list item) (v : machine) (kinds : list kind) : list kind :=
  match kinds with
  | [] => [Kind items [v]]
  | k :: rest =>
      if same_list same_item items (kind_items k)
      then Kind (kind_items k) (v :: kind_machines k) :: rest
      else k :: add_to_kind items v rest
  end.

Definition kinds_of (items_for : machine -> list item) (some : list machine) : list kind :=
  fold_right (fun v => add_to_kind (items_for v) v) [] some.

Definition has_kind (kinds : list kind) (items : list item) (v : machine) : Prop :=
  Exists (fun k => kind_items k = items /\ In v (kind_machines k)) kinds.

(** A machine that is added has a kind with its own items. *)
Lemma add_to_kind_new items v kinds : has_kind (add_to_kind items v kinds) items v.
Proof.
  induction kinds as [|k kinds IH]; simpl; [left; simpl; auto|].
  destruct (same_list same_item items (kind_items k)) eqn:Hsame; [left|now right].
  apply same_list_sound in Hsame; [simpl; auto|].
  intros [] []. unfold same_item. simpl. intros Hequal. f_equal; lia.
Qed.

(** The other machines keep theirs. *)
Lemma add_to_kind_old items v kinds others u :
  has_kind kinds others u -> has_kind (add_to_kind items v kinds) others u.
Proof.
  induction 1 as [k kinds Hhere|k kinds Hlater IH]; simpl; destruct (same_list _ _ _).
  - left. simpl. tauto.
  - now left.
  - now right.
  - now right.
Qed.

(** So every machine has a kind. *)
Lemma kinds_of_complete items_for some v :
  In v some -> has_kind (kinds_of items_for some) (items_for v) v.
Proof.
  induction some as [|u some IH]; [easy|].
  intros [->|Hv]; simpl; auto using add_to_kind_new, add_to_kind_old.
Qed.

(** * The rule *)

Definition most_room (c : case) (some : list machine) : Z := fold_right Z.max 0 (map (room c) some).

(** The most room is at least each room. *)
Lemma most_room_ge c some v : In v some -> room c v <= most_room c some.
Proof.
  unfold most_room. induction some as [|u some IH]; [easy|]. intros [->|Hv%IH]; simpl; lia.
Qed.

Definition kind_within_caps (c : case) (cap : machine -> Z) (k : kind) : bool :=
  let pairs := undominated (most_room c (kind_machines k)) (kind_items k) in
  let within_cap v :=
    let space := room c v in
    let most := cap v in
    forallb (fun p => (space <? item_weight p) || (item_value p <=? most)) pairs in
  forallb within_cap (kind_machines k).

(** Both conditions, for the free jobs that have a value. *)
Definition free_values_hold (c : case) (value : job_row -> Z) (cap : machine -> Z) : bool :=
  let valued := filter (fun r => 0 <? value r) (free c) in
  let item_of r := Item (job_weight r) (value r) in
  let items_for v := map item_of (filter (fun r => may_use r v) valued) in
  forallb (kind_within_caps c cap) (kinds_of items_for (all_machines c))
  && (sum cap (all_machines c) <? sum value valued).

(** A settled job's value counts against the cap of its machine. *)
Definition values_hold (c : case) (values caps : amounts) : bool :=
  let value_by_name := totals values in
  let value r := value_by_name (job_name r) in
  let cap := totals caps in
  let used := settled_total value (settled c) in
  let is_job := member (map job_name (free c ++ map fst (settled c))) in
  forallb is_job (map fst values)
  && are_machines c (map fst caps)
  && free_values_hold c value (fun v => cap v - used v).

(** In a solution, the valued jobs on a machine are worth no more than its cap. *)
Lemma worth_within_cap c s value cap (is_valued : job_row -> bool) v :
  let valued := filter is_valued (free c) in
  let items_for v := map (fun r => Item (job_weight r) (value r))
                         (filter (fun r => may_use r v) valued) in
  proper c -> solves c s -> In v (all_machines c) ->
  forallb (kind_within_caps c cap) (kinds_of items_for (all_machines c)) = true ->
  Σ r in valued, when (s r =? v)%N (value r) <= cap v.
Proof.
  intros valued items_for Hc Hs Hv Hkinds.
  set (eligible_jobs := filter (fun r => may_use r v) valued).
  assert (Hworth : Σ r in valued, when (s r =? v)%N (value r)
                   = Σ r in eligible_jobs, when (s r =? v)%N (value r)).
  { unfold eligible_jobs. rewrite (sum_filter _ _ valued). apply sum_ext.
    intros r [Hr%(solves_eligible c s Hs) _]%filter_In.
    destruct (N.eqb_spec (s r) v) as [<-|]; [now rewrite Hr|now destruct (may_use r v)]. }
  assert (Hweight : held s eligible_jobs v <= room c v).
  { rewrite <- (solves_within c s Hs v Hv). unfold held, eligible_jobs, valued.
    rewrite !sum_filter. apply sum_le. intros r Hr%(proper_weights c Hc).
    now destruct (is_valued r), (may_use r v), (s r =? v)%N. }
  apply (kinds_of_complete items_for), Exists_exists in Hv as (k & Hk & Hitems & Hv).
  rewrite forallb_forall in Hkinds. specialize (Hkinds k Hk). unfold kind_within_caps in Hkinds.
  rewrite forallb_forall in Hkinds. specialize (Hkinds v Hv).
  rewrite forallb_forall, Hitems in Hkinds.
  destruct (undominated_covers (fun r => Item (job_weight r) (value r)) (fun r => (s r =? v)%N)
              (most_room c (kind_machines k)) eligible_jobs) as (p & Hp & Hlight & Hbetter).
  - intros r [[Hr _]%filter_In _]%filter_In. now apply Hc.
  - rewrite <- (most_room_ge c _ v Hv). exact Hweight.
  - specialize (Hkinds p Hp). unfold held in Hweight. simpl in Hlight, Hbetter. lia.
Qed.

(** Every job is on some machine, so the values cannot sum to more than the caps. *)
Lemma values_sound c values caps : proper c -> values_hold c values caps = true -> refuted c.
Proof.
  intros Hc [_ [Hkinds Hexcess%Z.ltb_lt]%andb_true_iff]%andb_true_iff s Hs.
  revert Hexcess. apply Z.le_ngt.
  rewrite <- (sum_over_all_places s _ _ (all_machines c)).
  - apply sum_le. intros v Hv. exact (worth_within_cap c s _ _ _ v Hc Hs Hv Hkinds).
  - apply Hc.
  - intros r [Hr _]%filter_In. now apply Hs.
Qed.
