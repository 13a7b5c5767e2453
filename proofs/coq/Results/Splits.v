(** Case splits: a free job goes somewhere, and twins can trade all their free jobs. *)

From Coq Require Import Permutation.
From Pebblepush Require Export Results.Cases.

(** The free job with this name. *)
Definition free_row (c : case) (j : job) : option job_row :=
  if mem j (placed c) then None else row_named (shared c) j.

Definition other_free (c : case) (r : job_row) : list job_row :=
  unplaced (job_name r :: placed c) (pool (shared c)).

(** That job and the others are the free jobs. *)
Lemma free_row_permutation c j r :
  proper c -> free_row c j = Some r -> Permutation (r :: other_free c r) (free c).
Proof.
  intros Hc. unfold free_row. destruct (mem j (placed c)) eqn:Hunplaced; [easy|].
  intros [Hr <-]%(proper_rows c Hc). pose proof (proper_names c Hc) as Hnames.
  unfold other_free, free, unplaced. as_usual.
  apply in_split in Hr as (before & after & Hpool).
  rewrite Hpool in *. rewrite map_app in Hnames. apply NoDup_remove_2 in Hnames.
  rewrite <- map_app in Hnames. rewrite !filter_app. cbn [filter].
  rewrite !member_eq, Hunplaced. cbn [mem existsb]. rewrite N.eqb_refl. cbn [orb negb].
  apply Permutation_cons_app. rewrite <- !filter_app. erewrite filter_ext_in; [reflexivity|].
  intros other Hother%(in_map job_name). cbv beta. rewrite !member_eq. simpl.
  now destruct (N.eqb_spec (job_name other) (job_name r)) as [Hsame|]; [rewrite Hsame in Hother|].
Qed.

(** The case in which [r] is dedicated load on [v]. *)
Definition placing (c : case) (r : job_row) (v : machine) : case :=
  {| guess := guess c;
     all_machines := all_machines c;
     base := update (base c) v (base c v + job_weight r);
     shared := shared c;
     placed := job_name r :: placed c;
     settled := (r, v) :: settled c |}.

(** Twins have equal loads, and each job that ever had a choice may use both or neither. *)
Definition are_twins (c : case) (u v : machine) : bool :=
  (base c u =? base c v) && forallb (fun r => eqb (may_use r u) (may_use r v)) (pool (shared c)).

(** [own] are the machines that have a case, and [twins] pairs other machines with those. *)
Definition split_covers
    (c : case) (r : job_row) (own : list machine) (twins : list (machine * machine)) : bool :=
  let has_case := member own in
  let has_twin := member (map fst twins) in
  let known := are_machines c in
  known own
  && known (map fst twins)
  && forallb (may_use r) (own ++ map fst twins)
  && forallb (fun pair => has_case (snd pair) && are_twins c (fst pair) (snd pair)) twins
  && forallb (fun v => has_case v || has_twin v || negb (fits c r v))
             (candidates (all_machines c) r).

Definition trade (u v x : machine) : machine :=
  if (x =? u)%N then v else if (x =? v)%N then u else x.

(** What is on [x] after a trade was on the other side of the trade before. *)
Lemma trade_eqb u v x y : (trade u v y =? x)%N = (y =? trade u v x)%N.
Proof.
  apply eq_iff_eq_true. rewrite !N.eqb_eq. unfold trade.
  destruct (N.eqb_spec y u), (N.eqb_spec y v), (N.eqb_spec x u), (N.eqb_spec x v); lia.
Qed.

(** A trade changes nothing that is the same for both machines. *)
Lemma trade_keeps {A} (f : machine -> A) u v x : f u = f v -> f (trade u v x) = f x.
Proof. unfold trade. destruct (N.eqb_spec x u), (N.eqb_spec x v); congruence. Qed.

(** If twins trade all their free jobs, a solution stays a solution. *)
Lemma trade_solves c s u v :
  In u (all_machines c) -> In v (all_machines c) -> are_twins c u v = true ->
  solves c s -> solves c (fun r => trade u v (s r)).
Proof.
  intros Hu Hv [Hloads%Z.eqb_eq Hjobs]%andb_true_iff Hs. rewrite forallb_forall in Hjobs.
  assert (Hknown : forall x, In x (all_machines c) -> In (trade u v x) (all_machines c)).
  { intros x Hx. unfold trade. now destruct (x =? u)%N, (x =? v)%N. }
  constructor.
  - intros r Hr. now apply Hknown, Hs.
  - intros r Hr. rewrite (trade_keeps (may_use r)); [now apply Hs|].
    apply eqb_prop, Hjobs. revert Hr. unfold free, unplaced. as_usual. now intros [? _]%filter_In.
  - intros x Hx. unfold room. rewrite <- (trade_keeps (base c) u v x Hloads).
    etransitivity; [|exact (solves_within c s Hs _ (Hknown x Hx))].
    apply sum_le. intros r _. now rewrite trade_eqb.
Qed.

Section Split.
  Variables (c : case) (r : job_row).
  Let others := other_free c r.
  Hypotheses (Hc : proper c) (Hrows : Permutation (r :: others) (free c)).

  (** The job of the split is free, and so are the others. *)
  Lemma split_rows_free : In r (free c) /\ incl others (free c).
  Proof. split; [|intros other Hother]; rewrite <- Hrows; auto with datatypes. Qed.

  (** Placing a job keeps the case proper. *)
  Lemma placing_proper v : proper (placing c r v).
  Proof.
    destruct split_rows_free as [Hr%(proper_weights c Hc) Hothers]. constructor; simpl.
    - apply Hc.
    - intros x Hx%(proper_base c Hc). unfold update. destruct (N.eqb_spec x v); subst; lia.
    - intros other Hother. now apply Hc, Hothers.
    - apply Hc.
    - apply Hc.
    - apply Hc.
  Qed.

  (** A solution also solves the case of the machine that it gives to the job. *)
  Lemma placing_solves s : solves c s -> solves (placing c r (s r)) s.
  Proof.
    intros Hs. destruct split_rows_free as [_ Hothers]. constructor.
    - intros other Hother. now apply Hs, Hothers.
    - intros other Hother. now apply Hs, Hothers.
    - intros x Hx%(solves_within c s Hs). change (free (placing _ _ _)) with others.
      unfold held, room in *. rewrite <- (sum_permutation _ _ _ Hrows) in Hx.
      simpl in *. unfold update.
      rewrite (N.eqb_sym x). destruct (N.eqb_spec (s r) x) as [->|]; lia.
  Qed.

  (** If the cases cover the job's machines and each is refuted, so is the whole. *)
  Lemma split_sound own twins :
    split_covers c r own twins = true ->
    (forall v, In v own -> refuted (placing c r v)) -> refuted c.
  Proof.
    unfold split_covers. rewrite !andb_true_iff, !forallb_forall.
    intros ((((Hown%(are_machines_sound c _ Hc) & _) & _) & Htwins) & Hcover) Hcases s Hs.
    destruct split_rows_free as [Hr _].
    specialize (Hcover (s r) (on_a_candidate c s r Hs Hr)).
    rewrite (fits_where_it_is c s r Hc Hs Hr), orb_false_r, orb_true_iff, !member_iff in Hcover.
    destruct Hcover as [Hcase|([u v] & Hu & Hpair)%in_map_iff].
    - exact (Hcases _ Hcase s (placing_solves s Hs)).
    - apply Htwins, andb_true_iff in Hpair as [Hcase%member_iff Halike]. simpl in *. subst u.
      apply (trade_solves c s) in Halike; [|now apply Hs|now apply Hown|exact Hs].
      apply placing_solves in Halike. unfold trade at 1 in Halike. rewrite N.eqb_refl in Halike.
      exact (Hcases v Hcase _ Halike).
  Qed.
End Split.
