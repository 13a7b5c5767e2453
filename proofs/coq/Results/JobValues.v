(** Job values: no machine can hold jobs worth more than its cap, and yet the values sum to more
    than the caps. *)

From Pebblepush Require Export Results.Cases Results.Knapsack Results.Indexes.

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
  fold_loop (fun v => add_to_kind (items_for v) v) [] some.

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
  unfold kinds_of. as_usual. induction some as [|u some IH]; [easy|].
  intros [->|Hv]; simpl; auto using add_to_kind_new, add_to_kind_old.
Qed.

(** * The rule *)

(** [common] are the items of the jobs that may go anywhere. A kind has the others. *)
Definition kind_within_caps (c : case) (cap : machine -> Z) (common : list item) (k : kind) :=
  let pairs := undominated (most_room c (kind_machines k)) (app_loop (kind_items k) common) in
  let within_cap v :=
    let space := room c v in
    let most := cap v in
    forallb (fun p => (space <? item_weight p) || (item_value p <=? most)) pairs in
  forallb within_cap (kind_machines k).

Definition listed_machines (r : job_row) : list machine :=
  match job_choice r with Anywhere => [] | On listed => listed end.

(** Only machines with the same digest are compared. Any digest is sound. *)
Definition digest (items : list item) : N :=
  let mix so_far p := Z.land (33 * (33 * so_far + item_weight p) + item_value p) (Z.ones 24) in
  Z.to_N (fold_left mix items 0).

Definition caps_hold (c : case) (value : job_row -> Z) cap (valued : list job_row) : bool :=
  let item_of r := Item (job_weight r) (value r) in
  let common := map_loop item_of (filter_loop roams valued) in
  let listed_at := index listed_machines valued in
  let items_for v := map_loop item_of (listed_at v) in
  forallb (fun class => forallb (kind_within_caps c cap common) (kinds_of items_for class))
          (classes_by (fun v => digest (items_for v)) (all_machines c)).

(** Both conditions, for the free jobs that have a value. *)
Definition free_values_hold (c : case) (value : job_row -> Z) (cap : machine -> Z) : bool :=
  let valued := filter_loop (fun r => 0 <? value r) (free c) in
  caps_hold c value cap valued && (sum_loop cap (all_machines c) <? sum_loop value valued).

(** A settled job's value counts against the cap of its machine. *)
Definition values_hold (c : case) (values caps : amounts) : bool :=
  let value_by_name := totals values in
  let value r := value_by_name (job_name r) in
  let cap := totals caps in
  let used := settled_total value (settled c) in
  let is_job := member (map_loop job_name (app_loop (free c) (map_loop fst (settled c)))) in
  forallb is_job (map_loop fst values)
  && are_machines c (map_loop fst caps)
  && free_values_hold c value (fun v => cap v - used v).

(** In a solution, the valued jobs on a machine are worth no more than its cap. *)
Lemma worth_within_cap c s value cap (is_valued : job_row -> bool) v :
  let valued := filter is_valued (free c) in
  proper c -> solves c s -> In v (all_machines c) -> caps_hold c value cap valued = true ->
  Σ r in valued, when (s r =? v)%N (value r) <= cap v.
Proof.
  intros valued Hc Hs Hv Hkinds.
  set (eligible_jobs := index listed_machines valued v ++ filter roams valued).
  assert (Hsums : forall f, Σ r in eligible_jobs, when (s r =? v)%N (f r)
                            = Σ r in valued, when (s r =? v)%N (f r)).
  { intros f. unfold eligible_jobs.
    rewrite sum_app, index_eq, !(sum_filter _ _ valued), <- sum_add. apply sum_ext.
    intros r [Hr%(solves_eligible c s Hs) _]%filter_In.
    destruct (N.eqb_spec (s r) v) as [<-|]; [|now destruct (mem _ _), (roams r)].
    unfold may_use, roams, listed_machines in *.
    destruct (job_choice r); [reflexivity|]. rewrite Hr. lia. }
  pose proof (Hsums value) as Hworth.
  assert (Hweight : held s eligible_jobs v <= room c v).
  { rewrite <- (solves_within c s Hs v Hv). unfold held. rewrite Hsums. unfold valued.
    rewrite sum_filter. apply sum_le. intros r Hr%(proper_weights c Hc).
    now destruct (is_valued r), (s r =? v)%N. }
  unfold caps_hold in Hkinds. rewrite forallb_forall in Hkinds.
  eapply in_some_class in Hv as (class & Hclass & Hv). specialize (Hkinds class Hclass).
  set (items_for := fun v : N => map_loop _ (index listed_machines valued v)) in Hkinds.
  apply (kinds_of_complete items_for), Exists_exists in Hv as (k & Hk & Hitems & Hv).
  rewrite forallb_forall in Hkinds. specialize (Hkinds k Hk). unfold kind_within_caps in Hkinds.
  rewrite forallb_forall in Hkinds. specialize (Hkinds v Hv).
  rewrite forallb_forall, Hitems in Hkinds. unfold items_for in Hkinds.
  rewrite app_loop_eq, !map_loop_eq, filter_loop_eq, <- map_app in Hkinds.
  destruct (undominated_covers (fun r => Item (job_weight r) (value r)) (fun r => (s r =? v)%N)
              (most_room c (kind_machines k)) eligible_jobs) as (p & Hp & Hlight & Hbetter).
  - unfold eligible_jobs. rewrite index_eq.
    intros r [Hr|Hr]%in_app_iff; apply filter_In in Hr as [[Hr _]%filter_In _]; now apply Hc.
  - rewrite <- (most_room_ge c _ v Hv). exact Hweight.
  - specialize (Hkinds p Hp). unfold held in Hweight. simpl in Hlight, Hbetter. lia.
Qed.

(** Every job is on some machine, so the values cannot sum to more than the caps. *)
Lemma values_sound c values caps : proper c -> values_hold c values caps = true -> refuted c.
Proof.
  unfold values_hold, free_values_hold. as_usual.
  intros Hc [_ [Hkinds Hexcess%Z.ltb_lt]%andb_true_iff]%andb_true_iff s Hs.
  revert Hexcess. apply Z.le_ngt.
  rewrite <- (sum_over_all_places s _ _ (all_machines c)).
  - apply sum_le. intros v Hv. exact (worth_within_cap c s _ _ _ v Hc Hs Hv Hkinds).
  - apply Hc.
  - intros r [Hr _]%filter_In. now apply Hs.
Qed.
