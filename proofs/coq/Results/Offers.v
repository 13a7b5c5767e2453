(** The least load that big jobs put on some machines, in time that follows the number of jobs.
    A job that may go anywhere is not tried on every machine, but only on the bargains. *)

From Pebblepush Require Export Results.BigJobs Results.Knapsack Results.Indexes.

(** The undominated pairs of a machine's price and its room. *)
Definition bargains (c : case) (price : machine -> Z) (some : list machine) : list item :=
  fold_loop (fun v pairs => prune (merge_pairs [Item (price v) (room c v)] pairs)) [] some.

(** For each machine, some bargain costs no more and has as much room. *)
Lemma bargains_cover c price some v :
  In v some -> covers (bargains c price some) (price v) (room c v).
Proof.
  unfold bargains. as_usual. induction some as [|u some IH]; [easy|].
  intros Hv. cbn [fold_right]. apply prune_covers. destruct Hv as [->|(p & Hp & Hgood)%IH].
  - exists (Item (price v) (room c v)). split; [|easy]. apply merge_pairs_keeps. now do 2 left.
  - exists p. auto using merge_pairs_keeps.
Qed.

(** [within] are the bargains among the machines that are [inside], and [without] the others. *)
Definition least_offer c (inside : machine -> bool) price (within without : list item) r : Z :=
  let offers extra pairs :=
    map (fun p => extra + item_weight p) (filter (fun p => job_weight r <=? item_value p) pairs) in
  if roams r then least (fun offer => offer) (offers (job_weight r) within ++ offers 0 without)
  else least (fun v => when (inside v) (job_weight r) + price v) (places c r).

(** The sum of the least offers of [some] big jobs, less the sum of the prices. *)
Definition least_load c (some : list job_row) (inside : machine -> bool) (prices : amounts) : Z :=
  let price := totals prices in
  let open := if existsb roams some then all_machines c else [] in
  let within := bargains c price (filter_loop inside open) in
  let without := bargains c price (filter_loop (fun v => negb (inside v)) open) in
  sum_loop (least_offer c inside price within without) some - sum_loop snd prices.

Definition is_part_of (some all : list job_row) : Prop :=
  incl some all /\ forall f, (forall r, In r all -> 0 <= f r) -> sum f some <= sum f all.

(** That is at most the true load of all the big jobs on the machines that are inside. *)
Lemma least_load_le c s some inside prices :
  proper c -> solves c s -> none_negative prices = true -> is_part_of some (big_jobs c) ->
  least_load c some inside prices <= Σ r in big_jobs c, when (inside (s r)) (job_weight r).
Proof.
  intros Hc Hs Hprices [Hbig Hpart]. unfold least_load. as_usual.
  pose proof (prices_paid_once c s Hc Hs prices Hprices) as Hpaid.
  set (paid := fun r => when (inside (s r)) (job_weight r) + totals prices (s r)).
  assert (Hall : sum paid some <= sum paid (big_jobs c)).
  { apply Hpart. intros r [Hr%(proper_weights c Hc) _]%filter_In. unfold paid.
    apply Z.add_nonneg_nonneg; [now destruct (inside _)|]. rewrite totals_eq. apply sum_nonneg.
    intros e He. apply (proj1 (forallb_forall _ _) Hprices) in He. destruct (_ =? _)%N; lia. }
  unfold paid at 2 in Hall. rewrite sum_add in Hall.
  set (offer := least_offer _ _ _ _ _). enough (sum offer some <= sum paid some) by lia.
  apply sum_le. intros r Hr. pose proof (on_a_place c s Hc Hs r (Hbig r Hr)) as Hplace.
  unfold offer, least_offer, paid. destruct (roams r) eqn:Hroams.
  2: now apply (least_le (fun v => when (inside v) (job_weight r) + totals prices v)).
  replace (existsb roams some) with true by (symmetry; apply existsb_exists; eauto).
  apply filter_In in Hplace as [_ Hfits%Z.leb_le].
  assert (Hknown : In (s r) (all_machines c)) by now apply Hs, (filter_In (is_big c)), Hbig.
  set (side := if inside (s r) then inside else fun v => negb (inside v)).
  destruct (bargains_cover c (totals prices) (filter side (all_machines c)) (s r))
    as (p & Hp & Hcheap & Hroomy).
  { apply filter_In. unfold side. destruct (inside (s r)) eqn:Hside; now rewrite Hside. }
  transitivity (when (inside (s r)) (job_weight r) + item_weight p); [|lia].
  apply (least_le (fun offer => offer)), in_app_iff. unfold side in Hp.
  destruct (inside (s r)); [left|right]; apply in_map_iff; exists p.
  all: split; [reflexivity|]; apply filter_In; split; [exact Hp|lia].
Qed.

(** ** The big jobs near some machines

    A job offers 0 unless all its places are inside or priced. So it is enough to look it up
    under one of them. Any choice of that place is sound. *)

Definition by_one_place (c : case) (big : list job_row) : machine -> list job_row :=
  let emptier u v := if room c u <? room c v then v else u in
  let emptiest := fold_left emptier (all_machines c) (hd 0%N (all_machines c)) in
  index (fun r => [if roams r then emptiest else hd 0%N (places c r)]) big.

(** Under distinct machines, no job is found twice. *)
Lemma near_is_part c big near : NoDup near -> is_part_of (flat_map (by_one_place c big) near) big.
Proof.
  intros Hnear. unfold by_one_place. split.
  - intros r (v & _ & Hr)%in_flat_map. rewrite index_eq in Hr. now apply filter_In in Hr.
  - intros f. now apply indexed_part_le.
Qed.

(** ** Hall sets *)

(** With a price of 1 on each machine of a Hall set, a job offers 1 if it fits only there. *)
Definition hall_holds (c : case) (big : list job_row) (hall : list machine) : bool :=
  0 <? least_load c big (fun _ => false) (map_loop (fun v => (v, 1)) hall).

(** A Hall set refutes the case: a placement that costs nothing cannot cost more than 0. *)
Lemma hall_sound c hall : proper c -> hall_holds c (big_jobs c) hall = true -> refuted c.
Proof.
  intros Hc Hsurplus%Z.ltb_lt s Hs. revert Hsurplus. apply Z.le_ngt. as_usual.
  rewrite (least_load_le c s); try easy.
  - now rewrite sum_zero.
  - apply forallb_forall. now intros e (v & <- & _)%in_map_iff.
Qed.
