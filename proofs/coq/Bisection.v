(** Bisection is one way to narrow the search, and it needs only logarithmically many guesses. *)

From Pebblepush Require Export Searching Steps.Promises.

(** No failure is above the highest, which is one of them or -1. *)
Lemma highest_failure_spec so_far :
  -1 <= highest_failure so_far /\
  (forall t, In t (refuted so_far) -> t <= highest_failure so_far) /\
  (highest_failure so_far = -1 \/ In (highest_failure so_far) (refuted so_far)).
Proof.
  unfold highest_failure.
  induction (refuted so_far) as [|t l (? & Hbound & ?)]; simpl; [intuition lia|].
  split; [lia|]. split; [intros u [->|?%Hbound]; lia|].
  destruct (Z.max_spec t (fold_right Z.max (-1) l)) as [[_ ->]|[_ ->]]; tauto.
Qed.

(** What it means to be below the lowest success. *)
Lemma below_lowest_success I so_far t :
  t < lowest_success I so_far <->
  t <= total_weight I /\ forall high, In high (map fst (succeeded so_far)) -> t < high.
Proof.
  unfold lowest_success. induction (map fst (succeeded so_far)) as [|high l IH]; simpl.
  - intuition lia.
  - rewrite Z.min_glb_lt_iff, IH. intuition (subst; auto).
Qed.

(** A guess of bisection narrows the search. *)
Lemma bisecting_narrows I choose so_far t m :
  bisecting I choose so_far t m -> narrowing choose so_far t m.
Proof.
  intros (Hm & [Hlow Hhigh%below_lowest_success] & _). split; [exact Hm|]. split; [|apply Hhigh].
  intros low Hin%highest_failure_spec. lia.
Qed.

(** No schedule is worse than putting everything on one machine. *)
Lemma within_total_weight I s : well_formed I -> makespan I s <= total_weight I.
Proof.
  intros HI. pose proof (sum_nonneg _ _ (dedicated_nonneg I HI)).
  pose proof (sum_nonneg _ _ (weight_nonneg I HI)). apply makespan_le. unfold total_weight.
  split; [lia|]. intros v Hv. apply Z.add_le_mono; [now apply term_le_sum; [apply HI|]|].
  apply sum_le. intros j Hj%(weight_nonneg I HI). destruct (s j =? v)%N; lia.
Qed.

Section Bisection.
  Context {I : instance} (HI : well_formed I) (choose : Z -> method).
  Notation P := (search I (bisecting I choose)).
  Notation any_narrowing := (search I (narrowing choose)).

  (** ** Bisection can always go on *)

  Definition fails_below_total (so_far : history) : Prop := highest_failure so_far < total_weight I.

  (** Refutations are true, so none reaches the total weight. *)
  Definition stays_in_range (state : search_state) : Prop :=
    match state with
    | Between so_far => fails_below_total so_far
    | Guessing so_far t m s =>
        fails_below_total so_far /\
        always_answers (one_guess I t m) (fun _ => is_right_answer I t (promised I t m)) s
    end.

  (** Each step keeps that so. *)
  Lemma range_kept state step :
    stays_in_range state -> allows P state step -> stays_in_range (after P state step).
  Proof.
    destruct state as [so_far|so_far t m s].
    - destruct step as [t m| | | | | | | | | | | | |]; try easy.
      intros Hrange [_ Happlies]. split; [exact Hrange|now apply guess_answers].
    - intros [Hrange [_ Hright Hon]] Hstep. specialize (Hright step Hstep).
      specialize (Hon step Hstep). destruct step; try (split; now auto); [exact Hrange|].
      specialize (Hright eq_refl _ (first_machines_schedule HI)).
      pose proof (within_total_weight I (first_machine I) HI).
      apply Z.max_lub_lt; [lia|exact Hrange].
  Qed.

  (** Each step of bisection is one of the narrowing search. *)
  Lemma step_narrows state step : allows P state step -> allows any_narrowing state step.
  Proof.
    destruct state; [|easy]. destruct step; try easy. intros [?%bisecting_narrows ?]. now split.
  Qed.

  (** If any guess is open, the middle one is. *)
  Lemma bisection_goes_on state step :
    (forall t, 0 <= t -> method_applies I t (choose t)) ->
    stays_in_range state -> allows any_narrowing state step -> exists next, allows P state next.
  Proof.
    intros Happlies Hrange Hstep. destruct state as [so_far|]; [|now exists step].
    destruct step as [t m| | | | | | | | | | | | |t ratio]; try easy;
      [|now exists (SearchEnded t ratio)].
    destruct Hstep as [(_ & Habove & Hbelow) [Ht _]].
    destruct (highest_failure_spec so_far) as (Hleast & _ & Hfailed).
    assert (Hopen : highest_failure so_far + 1 < lowest_success I so_far).
    { apply below_lowest_success. split; [simpl in Hrange; red in Hrange; lia|].
      intros high ?%Hbelow. destruct Hfailed as [|?%Habove]; lia. }
    set (middle := (highest_failure so_far + lowest_success I so_far) / 2).
    assert (highest_failure so_far < middle < lowest_success I so_far)
      by (unfold middle; Z.div_mod_to_equations; lia).
    exists (Guess middle (choose middle)). split; [|apply Happlies; lia]. cbv [bisecting]. auto.
  Qed.

  (** So what holds of every narrowing search holds of bisection. *)
  Theorem bisection_answers ratio :
    solves I choose ratio -> always_answers P (is_within_ratio I ratio) search_start.
  Proof.
    intros [Happlies Hanswers]. assert (Hrange : stays_in_range search_start).
    { pose proof (within_total_weight I (first_machine I) HI).
      pose proof (makespan_nonneg I (first_machine I)). change (-1 < total_weight I). lia. }
    induction Hanswers as [state [step Hstep] Hright _ IH]. constructor.
    - now apply (bisection_goes_on state step).
    - intros next Hnext%step_narrows. now apply Hright.
    - intros next Hnext Hon. apply IH; [now apply step_narrows|exact Hon|now apply range_kept].
  Qed.

  (** ** Bisection takes few steps *)

  Variable each : Z.
  Hypothesis each_nonneg : 0 <= each.
  Hypothesis guess_is_short :
    forall t m, method_applies I t m -> ends_within (one_guess I t m) each Guessed.

  Definition gap (so_far : history) : Z := lowest_success I so_far - highest_failure so_far.

  (** The two histories that the guess [t] can lead to. *)
  Inductive has_tried (so_far : history) (t : Z) : history -> Prop :=
  | by_success s :
      has_tried so_far t {| succeeded := (t, s) :: succeeded so_far; refuted := refuted so_far |}
  | by_failure :
      has_tried so_far t {| succeeded := succeeded so_far; refuted := t :: refuted so_far |}.

  (** The steps of a guess add to those that come after it. *)
  Lemma guess_then_rest so_far t m rest :
    0 <= rest -> (forall next, has_tried so_far t next -> ends_within P rest (Between next)) ->
    forall n s, ends_within (one_guess I t m) n s ->
    ends_within P (n + rest) (Guessing so_far t m s).
  Proof.
    intros Hnonneg Hrest. induction 1 as [n s Hn _ IH]. constructor; [lia|]. intros step Hstep _.
    destruct (ends_guess step) eqn:Hends.
    - destruct step; try easy; (apply ends_within_more with rest; [apply Hrest; constructor|lia]).
    - cbn [after search]. rewrite search_after_guess by exact Hends.
      replace (n + rest - 1) with (n - 1 + rest) by lia. now apply IH.
  Qed.

  (** One guess more costs its own steps, and the one that announces it. *)
  Lemma one_more_guess so_far k :
    0 <= k ->
    (forall t m next, bisecting I choose so_far t m -> has_tried so_far t next ->
       ends_within P (k * (each + 1) + 1) (Between next)) ->
    ends_within P ((k + 1) * (each + 1) + 1) (Between so_far).
  Proof.
    intros Hk Hnext. constructor; [nia|]. intros [t m| | | | | | | | | | | | |]; try easy.
    intros [Hguess Happlies] _. replace (_ - 1) with (each + (k * (each + 1) + 1)) by lia.
    apply guess_then_rest; [nia|eauto|auto].
  Qed.

  (** An open guess becomes one end of the range. *)
  Lemma gap_after so_far t next :
    highest_failure so_far < t < lowest_success I so_far -> has_tried so_far t next ->
    Between next <> search_start /\
    (gap next = t - highest_failure so_far \/ gap next = lowest_success I so_far - t).
  Proof.
    unfold gap, highest_failure, lowest_success.
    intros Hopen []; (split; [discriminate|]); cbn [succeeded refuted map fst fold_right]; lia.
  Qed.

  (** After the first guess, each one halves the gap. *)
  Lemma halving k : 0 <= k -> forall so_far,
    Between so_far <> search_start -> gap so_far <= 2 ^ k ->
    ends_within P (k * (each + 1) + 1) (Between so_far).
  Proof.
    intros Hk. pattern k. apply natlike_ind; [| |exact Hk]; clear k Hk.
    - intros so_far _ Hgap. constructor; [lia|]. intros [t m| | | | | | | | | | | | |]; try easy.
      intros [(_ & Hopen & _) _]. unfold gap in Hgap. lia.
    - intros k Hk IH so_far Hlater Hgap. rewrite Z.pow_succ_r in Hgap by exact Hk.
      apply one_more_guess; [exact Hk|]. intros t m next (_ & Hopen & [|Hmiddle]) Hnext; [easy|].
      destruct (gap_after so_far t next Hopen Hnext) as [Hnew Hhalf]. apply IH; [exact Hnew|].
      unfold gap at 1 in Hgap. Z.div_mod_to_equations. lia.
  Qed.

  (** The first gap is the total weight plus 2. *)
  Theorem bisection_steps :
    ends_within P ((Z.log2_up (total_weight I + 2) + 1) * (each + 1) + 1) search_start.
  Proof.
    pose proof (Z.log2_up_nonneg (total_weight I + 2)) as Hlog.
    apply one_more_guess; [exact Hlog|]. intros t m next (_ & Hopen & _) Hnext.
    destruct (gap_after _ t next Hopen Hnext) as [Hnew Hless]. apply halving; [easy..|].
    change (-1 < t < total_weight I + 1) in Hopen.
    change (gap next = t - -1 \/ gap next = total_weight I + 1 - t) in Hless.
    pose proof (Z.log2_up_spec (total_weight I + 2)). lia.
  Qed.
End Bisection.
