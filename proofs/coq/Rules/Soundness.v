(** The checker for instances with rules is sound: whatever it accepts is true of the instance. *)

From Pebblepush Require Export Rules.Checker Results.Soundness.

(** It is the maximum of the problem's definition. *)
Lemma largest_eq {A} (f : A -> Z) l : largest f l = fold_right Z.max 0 (map f l).
Proof. unfold largest. now as_usual. Qed.

(** The largest is the least bound on all the amounts that is not negative. *)
Lemma largest_le {A} (f : A -> Z) l t :
  fold_right Z.max 0 (map f l) <= t <-> 0 <= t /\ forall x, In x l -> f x <= t.
Proof.
  induction l as [|x l IH]; simpl; [intuition|].
  rewrite Z.max_lub_iff, IH. intuition (subst; auto).
Qed.

(** So it is such a bound. *)
Lemma le_largest {A} (f : A -> Z) l :
  let most := fold_right Z.max 0 (map f l) in 0 <= most /\ forall x, In x l -> f x <= most.
Proof. now apply largest_le. Qed.

(** Members with distinct images are the same if their images are. *)
Lemma distinct_images (f : N -> N) l j k :
  NoDup (map f l) -> In j l -> In k l -> f j = f k -> j = k.
Proof.
  induction l as [|x l IH]; [easy|]. intros [Hnew Hrest]%NoDup_cons_iff [->|Hj] [->|Hk] Hsame; auto.
  - destruct Hnew. rewrite Hsame. now apply in_map.
  - destruct Hnew. rewrite <- Hsame. now apply in_map.
Qed.

Section RuledSoundness.
  Variable R : ruled_instance.
  Let I := without_rules R.
  Hypotheses (Hwf : well_formed I) (Hleast : weights_are_least R = true).

  (** The table by machine holds the sums of the problem's definition. *)
  Lemma totals_by_machine_eq s amount v :
    totals_by_machine R s amount v = total_on R s v (fun j => amount j v).
  Proof.
    unfold totals_by_machine. as_usual. rewrite totals_eq, sum_map.
    apply sum_ext. intros j _. cbn [fst snd].
    now destruct (N.eqb_spec (s j) v) as [->|].
  Qed.

  (** A placement that passes obeys the rules. *)
  Lemma rules_obeyed_sound s : rules_obeyed R s = true -> obeys R s.
  Proof.
    unfold rules_obeyed. rewrite !andb_true_iff, !forallb_forall.
    intros (((Hchoices & Hcaps) & Htogether) & Hapart). constructor.
    - intros j Hj%Hchoices. now destruct (mem_spec (s j) (eligible (without_rules R) j)).
    - intros v most Hv%Hcaps Hmost. rewrite Hmost, totals_by_machine_eq in Hv. now apply Z.leb_le.
    - intros group j k Hgroup%Htogether. rewrite forallb_forall in Hgroup.
      intros Hj%Hgroup%N.eqb_eq Hk%Hgroup%N.eqb_eq. congruence.
    - intros group j k Hgroup%Hapart%distinct_sound. rewrite map_loop_eq in Hgroup.
      now apply distinct_images.
  Qed.

  (** A schedule that passes is one, and has the stated makespan. *)
  Lemma ruled_schedule_ok_sound pairs stated :
    ruled_schedule_ok R (Schedule pairs stated) = true ->
    obeys R (placement_of pairs) /\ ruled_makespan R (placement_of pairs) = stated.
  Proof.
    unfold ruled_schedule_ok. cbn [assignment stated_makespan]. rewrite lookup_loop_eq.
    fold (placement_of pairs). rewrite !andb_true_iff.
    intros [[_ Hobeys%rules_obeyed_sound] <-%Z.eqb_eq]. split; [assumption|].
    rewrite largest_eq. unfold ruled_makespan. f_equal. apply map_ext. intros v.
    now rewrite totals_by_machine_eq.
  Qed.

  (** Each time is at least the job's weight. *)
  Lemma weight_le_time j v : In j (jobs I) -> In v (eligible I j) -> weight I j <= time R j v.
  Proof.
    revert Hleast. unfold weights_are_least. rewrite forallb_forall. intros Hjobs Hj%Hjobs Hv.
    rewrite forallb_forall in Hj. now apply Z.leb_le, Hj.
  Qed.

  (** So to forget the rules does not raise a makespan. *)
  Lemma relaxation_is_lower s : obeys R s -> makespan I s <= ruled_makespan R s.
  Proof.
    intros Hs. destruct (le_largest (ruled_load R s) (machines I)) as [Hsign Hloads].
    apply makespan_le. split; [exact Hsign|]. intros v Hv. etransitivity; [|exact (Hloads v Hv)].
    apply Z.add_le_mono_l, sum_le. intros j Hj. destruct (N.eqb_spec (s j) v) as [<-|]; [|easy].
    apply weight_le_time; [|apply Hs]; exact Hj.
  Qed.

  (** A certificate that passes shows that no schedule obeys the rules within its guess. *)
  Lemma ruled_refutation_ok_sound given s :
    ruled_refutation_ok R given = true -> obeys R s -> ruled_guess given < ruled_makespan R s.
  Proof.
    intros [Hbundles Hrefutes]%andb_true_iff Hs. apply Z.nle_gt. intros [_ Hloads]%largest_le.
    assert (Htimes : forall j v, In j (jobs I) -> In v (eligible I j) -> 0 <= time R j v).
    { intros j v Hj Hv. rewrite <- weight_le_time by assumption. now apply Hwf. }
    apply refutes_packing_sound in Hrefutes; [|now apply packing_of_proper].
    exact (Hrefutes _ (schedule_packs R Hwf Htimes _ _ Hbundles s Hs Hloads)).
  Qed.

  (** No makespan is above [most_load]. *)
  Lemma within_most_load s : ruled_makespan R s <= most_load R.
  Proof.
    destruct (le_largest (dedicated I) (machines I)) as [Hsign Hdedicated].
    unfold most_load. as_usual. rewrite largest_eq. apply largest_le. split.
    - apply Z.add_nonneg_nonneg; [exact Hsign|]. apply sum_nonneg. intros j _.
      rewrite largest_eq. apply le_largest.
    - intros v Hv. apply Z.add_le_mono; [now apply Hdedicated|]. apply sum_le. intros j _.
      rewrite largest_eq. destruct (s j =? v)%N; now apply le_largest.
  Qed.
End RuledSoundness.

(** If the checker accepts, then the schedule obeys the rules and has the stated makespan, no such
    schedule beats the bound, each stated ratio holds, and "infeasible" means that there is none. *)
Theorem ruled_checker_sound machine_rows job_rows rules res :
  check_ruled_result machine_rows job_rows rules res = true ->
  ruled_correct (ruled_instance_of machine_rows job_rows rules) res.
Proof.
  unfold check_ruled_result. rewrite ruled_instance_loop_eq, !andb_true_iff, forallb_forall.
  intros ((((((((Hwf%rows_ok_sound & Hleast) & _) & Hschedule) & Hrelaxed) & Hruled)
            & Hfollows%Z.leb_le) & Hratios) & Hinfeasible).
  set (R := ruled_instance_of machine_rows job_rows rules) in *.
  assert (Hguess : forall s, obeys R s -> ruled_bound res <= ruled_makespan R s).
  { intros s Hs. unfold ruled_bound. destruct (using_rules res) as [given|].
    - pose proof (ruled_refutation_ok_sound R Hwf Hleast given s Hruled Hs). lia.
    - rewrite <- (relaxation_is_lower R Hleast s Hs).
      exact (proved_bound_sound _ _ Hwf _ s Hrelaxed (obeys_choices R s Hs)). }
  constructor.
  - exact Hwf.
  - intros pairs stated Hgiven. rewrite Hgiven in Hschedule. now apply ruled_schedule_ok_sound.
  - exact Hguess.
  - intros s Hs%Hguess. lia.
  - intros pairs stated top bottom Hgiven Hratio%Hratios s Hs%Hguess.
    unfold guarantee_ok in Hratio. rewrite Hgiven in Hratio.
    apply andb_true_iff in Hratio as [Htop%Z.leb_le Hwithin%Z.leb_le].
    cbn [ratio_top ratio_bottom stated_makespan] in *.
    rewrite Hwithin. apply Z.mul_le_mono_nonneg_l; lia.
  - intros Hclaimed s Hs%Hguess. rewrite Hclaimed in Hinfeasible.
    pose proof (within_most_load R s). lia.
Qed.
