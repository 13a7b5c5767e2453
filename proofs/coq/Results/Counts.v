(** The count: the small jobs that are confined to the activated machines weigh more than there
    is room for. Rooms are rounded down group by group, or machine by machine. *)

From Pebblepush Require Export Results.Offers.

Record group := Group { group_machines : list machine; group_prices : amounts }.

(** The free small jobs whose machines are all activated. *)
Definition confined_jobs (c : case) (activated : list machine) : list job_row :=
  let is_activated := member activated in
  let all_are := forallb is_activated (all_machines c) in
  let lists_only_those r :=
    match job_choice r with Anywhere => false | On listed => forallb is_activated listed end in
  let is_inside r := if all_are then true else lists_only_those r in
  filter_loop (fun r => negb (is_big c r) && is_inside r) (free c).

Definition common_divisor (rows : list job_row) : Z :=
  fold_loop Z.gcd 0 (map_loop job_weight rows).

Definition step_of (rows : list job_row) : Z := Z.max 1 (common_divisor rows).

Definition rounded_down (step amount : Z) : Z := step * (amount / step).

(** The step divides each weight. *)
Lemma step_divides rows r : In r rows -> (step_of rows | job_weight r).
Proof.
  intros Hr. unfold step_of. apply Z.max_case; [apply Z.divide_1_l|].
  unfold common_divisor. as_usual. induction rows as [|first rows IH]; [easy|]. simpl.
  destruct Hr as [->|Hr]; [apply Z.gcd_divide_l|].
  exact (Z.divide_trans _ _ _ (Z.gcd_divide_r _ _) (IH Hr)).
Qed.

(** What divides each term divides the sum. *)
Lemma divides_sum {A} step (f : A -> Z) l : (forall x, In x l -> (step | f x)) -> (step | sum f l).
Proof.
  induction l as [|x l IH]; simpl; intros Hterms; [apply Z.divide_0_r|].
  apply Z.divide_add_r; auto.
Qed.

(** So the step divides whatever part of the jobs a machine holds. *)
Lemma step_divides_held s rows v : (step_of rows | held s rows v).
Proof.
  apply divides_sum. intros r Hr. destruct (s r =? v)%N; auto using step_divides, Z.divide_0_r.
Qed.

(** A multiple of the step that fits in a room fits in the rounded room. *)
Lemma within_rounded rows amount space :
  (step_of rows | amount) -> amount <= space -> amount <= rounded_down (step_of rows) space.
Proof.
  intros [k ->] Hwithin. assert (Hstep : 0 < step_of rows) by (unfold step_of; lia).
  unfold rounded_down. rewrite Z.mul_comm. apply Z.mul_le_mono_nonneg_l; [lia|].
  apply Z.div_le_lower_bound; lia.
Qed.

(** * Group by group *)

(** The machines that are in the group or have a price. *)
Definition near (g : group) : list machine :=
  let inside := member (group_machines g) in
  let priced := map_loop fst (group_prices g) in
  app_loop (group_machines g) (filter_loop (fun v => negb (inside v)) priced).

Definition group_room (c : case) (big_at : machine -> list job_row) (g : group) : Z :=
  sum_loop (room c) (group_machines g)
  - least_load c (flat_map_loop big_at (near g)) (member (group_machines g)) (group_prices g).

Definition groups_split (c : case) (activated : list machine) (groups : list group) : bool :=
  let grouped := flat_map_loop group_machines groups in
  distinct grouped
  && forallb (member grouped) activated
  && forallb (member activated) grouped
  && are_machines c grouped.

Definition prices_ok (known : list machine -> bool) (prices : amounts) : bool :=
  none_negative prices && known (map_loop fst prices).

Definition groups_hold (c : case) big (activated : list machine) (groups : list group) : bool :=
  let known := are_machines c in
  let confined := confined_jobs c activated in
  let step := step_of confined in
  let big_at := by_one_place c big in
  let is_valid g :=
    distinct (group_machines g) && distinct (near g) && prices_ok known (group_prices g) in
  forallb is_valid groups
  && (sum_loop (fun g => rounded_down step (group_room c big_at g)) groups
      <? sum_loop job_weight confined).

(** * Machine by machine

    This is the model of a bare count. Its prices solve the dual of that model. *)

(** How much rounded room a big job takes away from a machine. *)
Definition room_lost (c : case) (step : Z) (r : job_row) (v : machine) : Z :=
  rounded_down step (room c v) - rounded_down step (room c v - job_weight r).

Definition machines_hold (c : case) (activated : list machine) (prices : amounts) : bool :=
  let is_activated := member activated in
  let confined := confined_jobs c activated in
  let step := step_of confined in
  let lost := least_cost c (fun r v => when (is_activated v) (room_lost c step r v)) prices in
  distinct activated
  && are_machines c activated
  && none_negative prices
  && (sum_loop (fun v => rounded_down step (room c v)) activated - lost
      <? sum_loop job_weight confined).

Section Solution.
  Variables (c : case) (s : job_row -> machine) (activated : list machine).
  Hypotheses (Hc : proper c) (Hs : solves c s).
  Let confined := confined_jobs c activated.
  Let step := step_of confined.

  (** A confined job is on an activated machine. *)
  Lemma confined_on_activated r : In r confined -> In (s r) activated.
  Proof.
    unfold confined, confined_jobs. as_usual.
    intros [Hr [_ Hinside]%andb_true_iff]%filter_In.
    destruct (forallb (member activated) (all_machines c)) eqn:Hall.
    { apply all_members in Hall. now apply Hall, Hs. }
    apply (on_a_candidate c s r Hs) in Hr. unfold candidates in Hr.
    destruct (job_choice r); [easy|]. apply all_members in Hinside. auto.
  Qed.

  (** So distinct machines that include the activated ones hold all the confined weight. *)
  Lemma confined_all_held some :
    NoDup some -> incl activated some -> sum (held s confined) some = sum job_weight confined.
  Proof. intros Hsome Hincl. apply sum_over_all_places; auto using confined_on_activated. Qed.

  (** On each machine, the confined jobs have the room that the big jobs leave. *)
  Lemma confined_within v :
    In v (all_machines c) -> held s (big_jobs c) v + held s confined v <= room c v.
  Proof.
    unfold confined, confined_jobs. as_usual.
    apply big_and_small_within; [assumption..|]. now intros r [?%negb_true_iff _]%andb_true_iff.
  Qed.

  (** The confined jobs in a group weigh no more than its rounded room. *)
  Lemma within_group_room g :
    NoDup (group_machines g) -> incl (group_machines g) (all_machines c) ->
    NoDup (near g) -> none_negative (group_prices g) = true ->
    sum (held s confined) (group_machines g)
    <= rounded_down step (group_room c (by_one_place c (big_jobs c)) g).
  Proof.
    intros Hdistinct Hknown Hnear%(near_is_part c (big_jobs c)) Hprices. apply within_rounded.
    { apply divides_sum. intros v _. apply step_divides_held. }
    assert (Hrooms : sum (held s (big_jobs c)) (group_machines g)
                     + sum (held s confined) (group_machines g) <= sum (room c) (group_machines g)).
    { rewrite <- sum_add. apply sum_le. auto using confined_within. }
    set (cost := fun r (v : machine) => when (member (group_machines g) v) (job_weight r)).
    assert (Hbig : sum (held s (big_jobs c)) (group_machines g) = Σ r in big_jobs c, cost r (s r)).
    { now apply (sum_over_places s (fun r _ => job_weight r)). }
    pose proof (least_load_le c s _ (member (group_machines g)) _ Hc Hs Hprices Hnear).
    unfold group_room, cost in *. as_usual. lia.
  Qed.

  (** On one machine, the confined jobs and the room lost to its big job fit in the rounded room. *)
  Lemma within_machine_room v :
    In v (all_machines c) ->
    held s confined v + Σ r in big_jobs c, when (s r =? v)%N (room_lost c step r v)
    <= rounded_down step (room c v).
  Proof.
    intros Hwithin%confined_within. unfold held at 1 in Hwithin.
    rewrite <- sum_filter in *. fold (big_jobs_on c s v) in *.
    pose proof (fun space => within_rounded _ _ space (step_divides_held s confined v)) as Hround.
    fold step in Hround.
    destruct (one_big_job_at_most c s Hc Hs v) as [Hon|[r Hon]]; rewrite Hon in *; cbn [sum] in *.
    - specialize (Hround (room c v)). lia.
    - specialize (Hround (room c v - job_weight r)). unfold room_lost. lia.
  Qed.
End Solution.

(** A sum over all the machines of some groups can be taken group by group. *)
Lemma sum_by_group f groups :
  sum f (flat_map group_machines groups) = Σ g in groups, sum f (group_machines g).
Proof. induction groups as [|g groups IH]; simpl; [reflexivity|]. now rewrite sum_app, IH. Qed.

(** A count by groups refutes the case. *)
Lemma groups_sound c activated groups :
  proper c -> groups_split c activated groups = true ->
  groups_hold c (big_jobs c) activated groups = true -> refuted c.
Proof.
  unfold groups_split, groups_hold. as_usual. rewrite !andb_true_iff, !all_members.
  intros Hc (((Hdistinct%distinct_sound & Hcover) & _) & Hknown) [Hgroups Hexcess%Z.ltb_lt] s Hs.
  apply (are_machines_sound c _ Hc) in Hknown.
  rewrite <- (confined_all_held c s activated Hs _ Hdistinct Hcover), sum_by_group in Hexcess.
  revert Hexcess. apply Z.le_ngt, sum_le. intros g Hg.
  rewrite forallb_forall in Hgroups. specialize (Hgroups g Hg).
  apply andb_true_iff in Hgroups as [Hsets [Hprices _]%andb_true_iff].
  apply andb_true_iff in Hsets as [Hown%distinct_sound Hnear%distinct_sound].
  apply within_group_room; try assumption.
  intros v Hv. apply Hknown, in_flat_map. eauto.
Qed.

(** So does a count by machines. *)
Lemma machines_sound c activated prices :
  proper c -> machines_hold c activated prices = true -> refuted c.
Proof.
  unfold machines_hold. as_usual. rewrite !andb_true_iff.
  intros Hc (((Hdistinct%distinct_sound & Hknown) & Hprices) & Hexcess%Z.ltb_lt) s Hs.
  apply (are_machines_sound c _ Hc) in Hknown.
  set (step := step_of (confined_jobs c activated)) in *.
  pose proof (sum_le _ _ activated
                (fun v Hv => within_machine_room c s activated Hc Hs v (Hknown v Hv))) as Hrooms.
  rewrite sum_add, (confined_all_held c s activated Hs _ Hdistinct (incl_refl _)) in Hrooms.
  fold step in Hrooms. rewrite (sum_over_places s (room_lost c step) _ _ Hdistinct) in Hrooms.
  pose proof (least_cost_le c s Hc Hs
                (fun r v => when (member activated v) (room_lost c step r v)) _ Hprices) as Hlost.
  cbv beta in Hlost. lia.
Qed.
