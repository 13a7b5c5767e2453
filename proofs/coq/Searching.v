(** The search ends on a success at [t] just above a refutation. Then OPT >= t, so the schedule is
    within the ratio. Nothing here assumes that success is monotone in [t]. *)

From Coq Require Import Wf_nat.
From Pebblepush Require Export Guesses Steps.Search.

(** The schedule found for [t] is that of a success at [t]. *)
Lemma schedule_at_listed so_far t s : schedule_at so_far t = Some s -> In (t, s) (succeeded so_far).
Proof.
  unfold schedule_at. destruct (find _ _) as [[t' s']|] eqn:Hfound; [|easy].
  apply find_some in Hfound as [Hin <-%Z.eqb_eq]. now intros [= <-].
Qed.

(** Each success has a schedule. *)
Lemma listed_has_schedule so_far t :
  In t (map fst (succeeded so_far)) -> exists s, schedule_at so_far t = Some s.
Proof.
  intros (entry & <- & Hin)%in_map_iff. unfold schedule_at.
  destruct (find _ _) eqn:Hfound; [simpl; now eauto|].
  apply (find_none _ _ Hfound) in Hin. now rewrite Z.eqb_refl in Hin.
Qed.

(** The search does not end inside a guess. *)
Lemma guess_never_ends_search I t m state step :
  guess_allows I t m state step -> ends_search step = false.
Proof. destruct step; try easy. destruct state as [| |? ? ? []|? ? []|]; now try intros []. Qed.

(** While a guess goes on, the search follows it. *)
Lemma search_after_guess I so_far t m state step :
  ends_guess step = false ->
  search_after I (Guessing so_far t m state) step
    = Guessing so_far t m (guess_after I t m state step).
Proof. now destruct step. Qed.

(** The guess can only be refuted, with its first step. Its promise then does not matter. *)
Definition fails_at_once (I : instance) (t : Z) (m : method) : Prop :=
  forall step, first_step_allows I t m step -> exists why listed, step = Refuted why listed.

Section Searching.
  Context {I : instance} (HI : well_formed I) (choose : Z -> method) (ratio : Q).
  Notation W := (heavy_weight I).
  Notation P := (search I (narrowing choose)).
  Notation answers := (always_answers P (is_within_ratio I ratio)).

  Hypothesis always_applies : forall t, 0 <= t -> method_applies I t (choose t).
  Hypothesis ratio_nonneg : (0 <= ratio)%Q.
  Hypothesis promise_within_ratio :
    forall t, W <= t -> ~ fails_at_once I t (choose t) ->
    (inject_Z (promised I t (choose t)) <= ratio * inject_Z t)%Q.

  Definition is_success (t : Z) (s : placement) : Prop :=
    is_schedule I s /\ (inject_Z (makespan I s) <= ratio * inject_Z t)%Q.

  (** A guess hands control back to the search, with a success or a refutation. *)
  Lemma guess_returns so_far t :
    0 <= t ->
    (forall s, is_success t s ->
       answers (Between {| succeeded := (t, s) :: succeeded so_far; refuted :=
                          refuted so_far |})) ->
    (no_schedule_within I t ->
       answers (Between {| succeeded := succeeded so_far; refuted := t :: refuted so_far |})) ->
    answers (Guessing so_far t (choose t) Guessed).
  Proof.
    intros Ht Hsuccess Hfailure.
    assert (Hlow : fails_at_once I t (choose t) -> @Guessed = Guessed) by easy.
    pose proof (guess_answers HI t _ (always_applies t Ht)) as Hguess. revert Hguess Hlow.
    generalize Guessed at 1 2 4. induction 1 as [state Hsome Hright _ IH]; intros Hlow.
    assert (Hrefuted : forall step, guess_allows I t (choose t) state step ->
              fails_at_once I t (choose t) -> exists why listed, step = Refuted why listed).
    { intros step Hstep Hfails. rewrite (Hlow Hfails) in Hstep. now apply Hfails. }
    constructor; [exact Hsome|intros step ?%guess_never_ends_search; simpl; congruence|].
    intros step Hstep _. specialize (Hrefuted step Hstep). destruct (ends_guess step) eqn:Hends.
    - specialize (Hright step Hstep Hends).
      destruct step; try easy; [apply Hsuccess|now apply Hfailure].
      destruct Hright as [Hs Hwithin]. split; [exact Hs|]. rewrite Zle_Qle in Hwithin.
      assert (Hopen : ~ fails_at_once I t (choose t)) by now intros (? & ? & ?)%Hrefuted.
      apply (Qle_trans _ _ _ Hwithin), promise_within_ratio; [|exact Hopen].
      apply Z.nlt_ge. intros Hbelow. apply Hopen. intros first.
      now apply (below_W_refuted (I := I) t (choose t)).
    - cbn [after search]. rewrite search_after_guess by exact Hends. apply IH; auto.
      now intros (? & ? & ->)%Hrefuted.
  Qed.

  (** All refutations are true and at most [low], which is one of them or -1. All successes are
      within the ratio, and above [low]. *)
  Record is_history (low : Z) (so_far : history) : Prop := {
    low_is_refuted : low = -1 \/ In low (refuted so_far);
    refuted_below : forall t, In t (refuted so_far) -> 0 <= t <= low /\ no_schedule_within I t;
    succeeded_above : forall t s, In (t, s) (succeeded so_far) -> low < t /\ is_success t s;
  }.

  (** No schedule is within [low]. *)
  Lemma low_bound low so_far s :
    is_history low so_far -> is_schedule I s -> -1 <= low < makespan I s.
  Proof.
    intros [[->|Hlow] Hrefuted _] Hs; [pose proof (makespan_nonneg I s); lia|].
    destruct (Hrefuted low Hlow) as [? Hnone]. specialize (Hnone s Hs). lia.
  Qed.

  (** There is a schedule: each job on its first machine. *)
  Lemma first_machines_schedule : is_schedule I (first_machine I).
  Proof. intros j. apply (first_is_eligible HI). Qed.

  (** The search ends only with a schedule within the ratio. *)
  Lemma end_is_right low so_far step :
    is_history low so_far -> allows P (Between so_far) step -> ends_search step = true ->
    is_within_ratio I ratio (Between so_far) step.
  Proof.
    intros Hhistory. destruct step as [| | | | | | | | | | | | |t claimed]; try easy. simpl.
    destruct (schedule_at so_far t) as [s|] eqn:Hfound; [|easy]. intros [Hbelow _] _.
    exists s. split; [exact Hfound|].
    apply schedule_at_listed, (succeeded_above _ _ Hhistory) in Hfound as (_ & Hs & Hwithin).
    split; [exact Hs|]. intros other Hother. apply (Qle_trans _ _ _ Hwithin).
    rewrite !(Qmult_comm ratio). apply Qmult_le_compat_r; [|exact ratio_nonneg]. rewrite <- Zle_Qle.
    destruct Hbelow as [->|[_ Hnone]%(refuted_below _ _ Hhistory)]; [apply makespan_nonneg|].
    specialize (Hnone other Hother). lia.
  Qed.

  (** Either [low + 1] has succeeded and the search can end, or it can be guessed. *)
  Lemma some_search_step low so_far :
    is_history low so_far -> exists step, allows P (Between so_far) step.
  Proof.
    intros Hhistory. pose proof (low_bound _ _ _ Hhistory first_machines_schedule).
    destruct Hhistory as [Hlow Hrefuted Hsucceeded].
    decide (In (low + 1) (map fst (succeeded so_far))) as [[s Hs]%listed_has_schedule|Hopen].
    - exists (SearchEnded (low + 1) ratio). simpl. rewrite Hs, Z.add_simpl_r.
      split; [intuition lia|]. now apply Hsucceeded, schedule_at_listed.
    - exists (Guess (low + 1) (choose (low + 1))). split; [|apply always_applies; lia].
      split; [reflexivity|]. split; [intros t ?%Hrefuted; lia|]. intros t Ht.
      assert (t <> low + 1) by congruence. apply in_map_iff in Ht as ([t' s] & <- & ?%Hsucceeded).
      simpl in *. lia.
  Qed.

  (** One guess raises [low], or adds a success below all others. *)
  Lemma narrows low so_far :
    is_history low so_far ->
    (forall t next, low < t -> is_history t next -> succeeded next = succeeded so_far ->
     answers (Between next)) ->
    (forall t next, (forall high, In high (map fst (succeeded so_far)) -> t < high) ->
       is_history low next -> In t (map fst (succeeded next)) -> answers (Between next)) ->
    answers (Between so_far).
  Proof.
    intros Hhistory Hraised Hlowered.
    constructor; [now apply (some_search_step low)|intros step; now apply (end_is_right low)|].
    intros [t m| | | | | | | | | | | | |]; try easy. intros [(-> & Habove & Hbelow) [Ht _]] _.
    destruct Hhistory as [Hlow Hrefuted Hsucceeded].
    assert (Hinside : low < t) by (destruct Hlow; [lia|auto]). apply guess_returns; [exact Ht| |].
    - intros s Hs. apply (Hlowered t); [exact Hbelow| |now left].
      split; auto. intros t' s' [[= <- <-]|]; auto.
    - intros Hnone. apply (Hraised t); [exact Hinside| |reflexivity]. split; simpl; [now auto| |].
      + intros t' [<-|[]%Hrefuted]; split; assumption || lia.
      + intros t' s Hin. split; [apply Hbelow, (in_map fst _ _ Hin)|now apply Hsucceeded].
  Qed.

  (** Once some guess has succeeded, the gap between [low] and that guess shrinks. *)
  Lemma search_below_success gap : forall low high so_far,
    gap = high - low -> is_history low so_far -> In high (map fst (succeeded so_far)) ->
    answers (Between so_far).
  Proof.
    assert (Habove : forall low so_far t, is_history low so_far ->
            In t (map fst (succeeded so_far)) -> low < t)
      by now intros low so_far t Hhistory
        ([? s] & <- & ?%(succeeded_above _ _ Hhistory))%in_map_iff.
    induction gap as [gap IH] using (well_founded_ind (Z.lt_wf 0)).
    intros low high so_far -> Hhistory Hhigh.
    apply (narrows low _ Hhistory).
    - intros t next Ht Hnext Hsame. rewrite <- Hsame in Hhigh.
      pose proof (Habove _ _ _ Hnext Hhigh).
      apply (IH (high - t)) with t high; auto. lia.
    - intros t next Hbelow Hnext Ht. pose proof (Habove _ _ _ Hnext Ht).
      specialize (Hbelow high Hhigh).
      apply (IH (t - low)) with low t; auto. lia.
  Qed.

  (** Until then, [low] rises, and stays below the makespan of any one schedule. *)
  Lemma search_from gap : forall low so_far,
    gap = makespan I (first_machine I) - low -> is_history low so_far -> answers (Between so_far).
  Proof.
    induction gap as [gap IH] using (well_founded_ind (Z.lt_wf 0)). intros low so_far -> Hhistory.
    apply (narrows low _ Hhistory).
    - intros t next Ht Hnext _. pose proof (low_bound _ _ _ Hnext first_machines_schedule).
      apply (IH (makespan I (first_machine I) - t)) with t; auto. lia.
    - intros t next _. now apply (search_below_success (t - low)).
  Qed.

  (** Every narrowing search ends, within the ratio. *)
  Theorem search_answers : solves I choose ratio.
  Proof.
    split; [exact always_applies|]. apply (search_from _ (-1) _ eq_refl). split; simpl; tauto.
  Qed.
End Searching.
