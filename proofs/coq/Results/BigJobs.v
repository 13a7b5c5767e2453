(** Big jobs need a machine each. With any prices on the machines, that gives a lower bound on
    what their placement costs, whatever "cost" means. Hall sets and both counts rest on it. *)

From Pebblepush Require Export Results.Cases.

Definition is_big (c : case) (r : job_row) : bool := guess c <? 2 * job_weight r.

Definition big_jobs (c : case) : list job_row := filter (is_big c) (free c).

Definition big_jobs_loop (c : case) : list job_row := filter_loop (is_big c) (free c).

(** It is [big_jobs]. *)
Lemma big_jobs_loop_eq c : big_jobs_loop c = big_jobs c.
Proof. apply filter_loop_eq. Qed.

Definition places (c : case) (r : job_row) : list machine :=
  filter (fits c r) (candidates (all_machines c) r).

Fixpoint least {A} (offer : A -> Z) (among : list A) : Z :=
  match among with
  | [] => 0
  | [v] => offer v
  | v :: rest => Z.min (offer v) (least offer rest)
  end.

(** The least offer is at most each offer. *)
Lemma least_le {A} (offer : A -> Z) among v : In v among -> least offer among <= offer v.
Proof.
  induction among as [|u [|next rest] IH]; [easy| |].
  - now intros [->|[]].
  - change (least offer (u :: next :: rest)) with (Z.min (offer u) (least offer (next :: rest))).
    intros [->|Hv%IH]; lia.
Qed.

Definition none_negative (prices : amounts) : bool := forallb (fun e => 0 <=? snd e) prices.

(** The sum of each big job's least offer, less the sum of the prices. *)
Definition least_cost (c : case) (cost : job_row -> machine -> Z) (prices : amounts) : Z :=
  let price := totals prices in
  sum_loop (fun r => least (fun v => cost r v + price v) (places c r)) (big_jobs_loop c)
  - sum_loop snd prices.

Definition some_fits_nowhere (c : case) (big : list job_row) : bool :=
  let most := most_room c (all_machines c) in
  existsb (fun r => if roams r then most <? job_weight r else is_empty (places c r)) big.

Section Solution.
  Variables (c : case) (s : job_row -> machine).
  Hypotheses (Hc : proper c) (Hs : solves c s).

  Definition big_jobs_on (v : machine) : list job_row := filter (fun r => (s r =? v)%N) (big_jobs c).

  (** A big job is on one of its places. *)
  Lemma on_a_place r : In r (big_jobs c) -> In (s r) (places c r).
  Proof.
    intros [Hr _]%filter_In. apply filter_In. auto using on_a_candidate, fits_where_it_is.
  Qed.

  (** The big jobs and some small ones together weigh no more than all the free jobs. *)
  Lemma big_and_small_within (small : job_row -> bool) v :
    (forall r, small r = true -> is_big c r = false) -> In v (all_machines c) ->
    held s (big_jobs c) v + held s (filter small (free c)) v <= room c v.
  Proof.
    intros Hsmall Hv. rewrite <- (solves_within c s Hs v Hv).
    unfold held, big_jobs. rewrite !sum_filter, <- sum_add. apply sum_le.
    intros r Hweight%(proper_weights c Hc). specialize (Hsmall r).
    destruct (is_big c r), (small r), (s r =? v)%N; lia.
  Qed.

  (** No machine holds two big jobs. *)
  Lemma one_big_job_at_most v : big_jobs_on v = [] \/ exists r, big_jobs_on v = [r].
  Proof.
    destruct (big_jobs_on v) as [|first [|second rest]] eqn:Hon; [auto|eauto|exfalso].
    assert (Heach : forall r, In r (first :: second :: rest) ->
              In v (all_machines c) /\ 0 <= job_weight r /\ guess c < 2 * job_weight r).
    { rewrite <- Hon. intros r [[Hr Hbig%Z.ltb_lt]%filter_In <-%N.eqb_eq]%filter_In.
      split; [now apply Hs|]. split; [now apply Hc|exact Hbig]. }
    destruct (Heach first) as (Hv & _ & Hfirst); [auto with datatypes|].
    destruct (Heach second) as (_ & _ & Hsecond); [auto with datatypes|].
    assert (Hrest : 0 <= sum job_weight rest).
    { apply sum_nonneg. intros r Hr. apply Heach. auto with datatypes. }
    pose proof (big_and_small_within (fun _ => false) v ltac:(easy) Hv) as Hwithin.
    unfold held in Hwithin. rewrite (sum_filter _ (fun _ => false)), sum_const in Hwithin.
    rewrite <- sum_filter in Hwithin. fold (big_jobs_on v) in Hwithin.
    rewrite Hon in Hwithin. cbn [sum] in Hwithin.
    pose proof (proper_base c Hc v Hv). unfold room in Hwithin. lia.
  Qed.

  (** So each price is paid once at most. *)
  Lemma prices_paid_once prices :
    none_negative prices = true -> Σ r in big_jobs c, totals prices (s r) <= sum snd prices.
  Proof.
    unfold none_negative. rewrite forallb_forall. intros Hprices.
    rewrite (sum_ext _ _ _ (fun r _ => totals_eq prices (s r))), sum_swap.
    apply sum_le. intros [v price] Hprice%Hprices%Z.leb_le. simpl in *.
    rewrite (sum_ext _ (fun r => when (s r =? v)%N price)) by (intros; now rewrite N.eqb_sym).
    rewrite <- sum_filter. fold (big_jobs_on v).
    destruct (one_big_job_at_most v) as [->|[r ->]]; simpl; lia.
  Qed.

  (** The least offers, less the prices, are at most the true cost. *)
  Lemma least_cost_le cost prices :
    none_negative prices = true ->
    least_cost c cost prices <= Σ r in big_jobs c, cost r (s r).
  Proof.
    intros Hpaid%prices_paid_once. unfold least_cost, big_jobs_loop.
    as_usual. fold (big_jobs c).
    enough (Σ r in big_jobs c, least (fun v => cost r v + totals prices v) (places c r)
            <= Σ r in big_jobs c, (cost r (s r) + totals prices (s r))) as Hoffers
      by (rewrite sum_add in Hoffers; lia).
    apply sum_le. intros r Hr%on_a_place. now apply (least_le (fun v => cost r v + totals prices v)).
  Qed.
End Solution.

(** A big job that fits nowhere refutes the case. *)
Lemma fits_nowhere_sound c : proper c -> some_fits_nowhere c (big_jobs c) = true -> refuted c.
Proof.
  intros Hc (r & Hr & Hnone)%existsb_exists s Hs.
  pose proof (on_a_place c s Hc Hs r Hr) as Hplace.
  destruct (roams r); [|now destruct (places c r)].
  apply filter_In in Hplace as [_ Hfits%Z.leb_le]. apply filter_In in Hr as [Hr _].
  pose proof (most_room_ge c _ _ (solves_known c s Hs r Hr)). lia.
Qed.
