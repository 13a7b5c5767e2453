(** The checker of results is sound: whatever it accepts is true of the instance. *)

From Pebblepush Require Export Results.Checker.

(** An assignment in the order of the rows has each row's machine beside it. *)
Lemma homes_in_order rows : forall (pairs : list (job * machine)) (s : placement),
  map fst pairs = map job_name rows -> (forall j v, In (j, v) pairs -> s j = v) ->
  combine rows (map snd pairs) = map (fun r => (r, s (job_name r))) rows.
Proof.
  induction rows as [|r rows IH]; [easy|]. intros [|[j v] pairs] s [= -> Horder] Hlisted.
  simpl. rewrite (Hlisted _ v), (IH pairs s); auto with datatypes.
Qed.

Section Soundness.
  Variables (machine_rows : list machine_row) (rows : list job_row).
  Let I := instance_of machine_rows rows.
  Hypothesis Hwf : well_formed I.

  (** A schedule that passes is one, and has the stated makespan. *)
  Lemma schedule_ok_sound pairs stated :
    schedule_ok I rows (Schedule pairs stated) = true ->
    is_schedule I (placement_of pairs) /\ makespan I (placement_of pairs) = stated.
  Proof.
    unfold schedule_ok. cbn [assignment stated_makespan]. as_usual.
    unfold settled_total. as_usual. rewrite !andb_true_iff, forallb_forall.
    intros [[Horder%(same_list_sound _ (fun x y => proj1 (N.eqb_eq x y))) Heligible] <-%Z.eqb_eq].
    rewrite (homes_in_order rows pairs (placement_of pairs)) in *; try exact Horder.
    2, 3: intros j v; apply lookup_listed; unfold job, machine in *; rewrite Horder; apply Hwf.
    split.
    - intros j (r & <- & Hr)%in_map_iff.
      destruct (row_in_instance _ _ r Hwf Hr) as (_ & _ & Hcandidates). fold I in Hcandidates.
      specialize (Heligible _ (in_map _ _ _ Hr)). rewrite Hcandidates.
      unfold roams, may_use, candidates in *. destruct (job_choice r); apply member_iff.
      all: now rewrite ?member_eq in *.
    - unfold makespan. f_equal. apply map_ext. intros v.
      rewrite totals_eq, !sum_map. now apply load_by_rows.
  Qed.

  (** A certificate that passes shows OPT > t. *)
  Lemma refutation_ok_sound t proof :
    refutation_ok I rows (Refutation t proof) = true -> no_schedule_within I t.
  Proof.
    intros Hrefutes. eapply whole_case_refuted; [exact Hwf|].
    apply (refutes_sound proof); [now apply whole_case_proper|exact Hrefutes].
  Qed.

  (** So no schedule beats the bound that it proves. *)
  Lemma proved_bound_sound res s :
    if_present (refutation_ok I rows) (its_refutation res) = true ->
    is_schedule I s -> proved_bound res <= makespan I s.
  Proof.
    unfold proved_bound. destruct (its_refutation res) as [[t proof]|]; intros Hok Hs.
    - pose proof (refutation_ok_sound t proof Hok s Hs). cbn [refuted_guess]. lia.
    - apply makespan_nonneg.
  Qed.
End Soundness.

(** If the checker accepts, then the schedule is one, it has the stated makespan, no schedule
    beats the bound, and the makespan is within each stated ratio of the optimum. *)
Theorem result_checker_sound machine_rows job_rows res :
  check_result machine_rows job_rows res = true -> correct (instance_of machine_rows job_rows) res.
Proof.
  unfold check_result, outline_of, column_loop. as_usual.
  change (schedule_ok _) with (schedule_ok (instance_of machine_rows job_rows)).
  change (refutation_ok _) with (refutation_ok (instance_of machine_rows job_rows)).
  rewrite !andb_true_iff, forallb_forall.
  intros (((((Hwf%rows_ok_sound & _) & Hschedule) & Hrefutation) & Hfollows%Z.leb_le) & Hratios).
  set (I := instance_of machine_rows job_rows) in *.
  assert (Hbound : forall s, is_schedule I s -> lower_bound res <= makespan I s).
  { intros s Hs. rewrite Hfollows. now apply proved_bound_sound. }
  constructor.
  - exact Hwf.
  - intros pairs stated Hgiven. rewrite Hgiven in Hschedule. now apply schedule_ok_sound.
  - intros t proof Hgiven. rewrite Hgiven in Hrefutation.
    now apply (refutation_ok_sound _ _ Hwf t proof).
  - exact Hbound.
  - intros pairs stated top bottom Hgiven Hratio%Hratios s Hs%Hbound.
    unfold guarantee_ok in Hratio. rewrite Hgiven in Hratio.
    apply andb_true_iff in Hratio as [Htop%Z.leb_le Hwithin%Z.leb_le].
    cbn [ratio_top ratio_bottom stated_makespan] in *.
    rewrite Hwithin. now apply Z.mul_le_mono_nonneg_l.
Qed.
