(** The range t < 2w, where a schedule within [t] is a matching. Hall's theorem is the case of the
    preflow-push in which every job weighs 1. *)

From Pebblepush Require Export Section2.Movable Borrowed.PreflowPush.

(** The test in [is_crowded] says that all of a job's options are listed. *)
Lemma all_listed options listed :
  forallb (fun v => mem v listed) options = true <-> incl options listed.
Proof. rewrite forallb_forall. now setoid_rewrite mem_true. Qed.

(** Jobs that crowd a set of machines cannot each have their own. *)
Lemma crowded_jobs_meet I some options listed s :
  NoDup (machines I) -> NoDup some ->
  (forall j, In j some -> In (s j) (options j) /\ In (s j) (machines I)) ->
  at_most_one_each some s -> ~ is_crowded I some options listed.
Proof.
  intros Hmachines Hdistinct Hs Hone. apply Z.le_ngt.
  transitivity (count j in some, mem (s j) listed).
  - apply sum_le. intros j [Hj _]%Hs.
    destruct (forallb (fun v => mem v listed) (options j)) eqn:Hall;
      [|now destruct (mem (s j) listed)].
    apply all_listed in Hall. now rewrite (proj2 (mem_true _ _) (Hall _ Hj)).
  - rewrite <- (sum_by_place s (fun _ => 1) (fun v => mem v listed) some (machines I) Hmachines)
      by apply Hs.
    apply sum_le. intros v _. destruct (mem v listed); [|lia].
    apply count_at_most_one; [exact Hdistinct|].
    intros j k Hj Hk ?%N.eqb_eq ?%N.eqb_eq. apply Hone; congruence.
Qed.

Section Matching.
  Context {I : instance} (HI : well_formed I) (t : Z).

  (** A job fits on one of its machines if there is room beside the dedicated load. *)
  Lemma in_fitting j v : In v (fitting I t j) <-> In v (eligible I j) /\ dl I v + weight I j <= t.
  Proof. unfold fitting. now rewrite filter_In, Z.leb_le. Qed.

  (** A job fits only on machines of the instance. *)
  Lemma fitting_known j v : In j (movable I) -> In v (fitting I t j) -> In v (machines I).
  Proof. intros Hj%movable_job [Hv _]%in_fitting. now apply (eligible_known _ HI j). Qed.

  Definition with_unit_weights : reduced :=
    {| problem := {| machines := machines I; jobs := movable I; weight := fun _ => 1;
                     eligible := fitting I t; dedicated := fun _ => 0 |};
       rocks := []; pebbles := movable I |}.

  (** The preflow-push applies to unit weights, with a guess and a target of 1. *)
  Lemma unit_weights_flow : is_flow_setting with_unit_weights 1 1.
  Proof.
    split; [split|..]; try easy.
    - apply (movable_distinct HI).
    - split; [apply HI|constructor|easy].
    - now exists (fun _ => 0%N).
    - apply fitting_known.
  Qed.

  (** Hall's theorem: there is a matching, or a crowded set of machines. *)
  Theorem matching_or_hall_set :
    (exists s, is_schedule I s /\ is_matching I t s) \/
    exists listed, is_crowded I (movable I) (fitting I t) listed.
  Proof.
    search (movable I) for (fun j => fitting I t j = []) as [(j & Hj & Hnowhere)|Hsomewhere].
    { right. exists []. unfold is_crowded, size. rewrite sum_zero by easy.
      apply count_positive. exists j. now rewrite Hnowhere. }
    assert (Hstart : is_position with_unit_weights (fun j => hd 0%N (fitting I t j))).
    { intros j Hj%Hsomewhere. simpl. destruct (fitting I t j); simpl; auto. }
    destruct (some_answer _ _ _ (preflow_push_ends unit_weights_flow _ Hstart))
      as (_ & [| | | | | | | | | | |s|why listed|] & Hanswer); try easy; [left|right].
    - destruct Hanswer as [Hs [_ Hloads]%makespan_le].
      destruct (complete_placement HI (movable I) s) as (whole & Hwhole & Hsame);
        [now intros j ?%Hs%in_fitting|].
      exists whole. split; [exact Hwhole|].
      split; intros j Hj; [rewrite Hsame; [apply Hs|]; exact Hj|].
      intros k Hk. rewrite !Hsame by assumption. revert j Hj k Hk.
      apply (big_jobs_apart (fun _ => 1) _ s 1); [easy|apply (movable_distinct HI)|].
      intros j Hj. apply (Hloads (s j)), (fitting_known j), Hs; exact Hj.
    - destruct Hanswer as (position & Hposition & Hclosed & Hover). exists listed.
      rewrite (load_on_set unit_weights_flow _ _ Hposition), Z.mul_1_l in Hover.
      rewrite (sum_zero _ (machines with_unit_weights)) in Hover
        by (intros v _; now destruct (mem v listed)).
      apply (Z.lt_le_trans _ _ _ Hover), sum_le. intros j Hj.
      destruct (mem_spec (position j) listed) as [Hin|]; [|now destruct (forallb _ _)].
      now rewrite (proj2 (all_listed (fitting I t j) _) (Hclosed j Hj Hin)).
  Qed.

  (** A matching is a schedule within [t]. *)
  Lemma matching_is_within s :
    0 <= t -> (forall v, In v (machines I) -> dl I v <= t) -> is_schedule I s ->
    is_matching I t s ->
    makespan I s <= t.
  Proof.
    intros Ht Hdl Hs [Hfits Hone]. apply makespan_le. split; [exact Ht|]. intros v Hv%Hdl.
    rewrite (load_of_movable HI s v Hs).
    destruct (load_of_one_job (weight I) _ s v (movable_distinct HI) Hone)
      as [->|(j & Hj & <- & ->)]; [lia|].
    now apply in_fitting, Hfits.
  Qed.

  (** For t < 2w, a crowded set refutes the guess. *)
  Lemma hall_set_refutes listed :
    t < 2 * light_weight I -> is_crowded I (movable I) (fitting I t) listed ->
    no_schedule_within I t.
  Proof.
    intros Hrange Hcrowded. apply no_schedule_within_intro. intros s Hs Hloads. revert Hcrowded.
    apply (crowded_jobs_meet _ _ _ _ s); [apply HI|apply (movable_distinct HI)| |].
    - intros j Hj. pose proof (scheduled_on_machine HI s j Hs (movable_job j Hj)) as Hv.
      pose proof (job_fits HI s j Hs Hj). specialize (Hloads _ Hv). rewrite in_fitting.
      repeat split; [now apply Hs, movable_job|lia|exact Hv].
    - apply (big_movable_apart HI t s _ Hs Hloads (movable_distinct HI) (incl_refl _)).
      intros j Hj%movable_weight. lia.
  Qed.
End Matching.
