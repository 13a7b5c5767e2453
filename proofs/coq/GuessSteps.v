(** A bound on all the steps of one guess, by any method, on the original instance. *)

From Pebblepush Require Export Pushes.

(** It covers each core algorithm, on [m] machines with at most [n] rocks and [n] pebbles. *)
Definition core_steps (m n : Z) : Z := (m + 1) * (n + 1) * (3 * m + n + 3).

(** Algorithms 1 and 2 have at most m·n + 1 turns, of at most 3m + n + 3 steps. *)
Lemma turns_within m n pebbles turn :
  0 <= m -> 0 <= pebbles <= n -> 0 <= turn <= 3 * m + n + 3 ->
  (m * pebbles + 1) * turn <= core_steps m n.
Proof. intros. apply Z.mul_le_mono_nonneg; nia. Qed.

(** The preflow-push needs no more. *)
Lemma flow_within m n pebbles :
  0 <= m -> 0 <= pebbles <= n -> (pebbles + 1) * (2 * m * m) + 1 <= core_steps m n.
Proof.
  intros. transitivity ((n + 1) * (2 * m * m + 1)); [nia|].
  replace (core_steps m n) with ((n + 1) * ((m + 1) * (3 * m + n + 3))) by (unfold core_steps; lia).
  apply Z.mul_le_mono_nonneg_l; nia.
Qed.

(** Preprocessing leaves at most as many rocks as there were jobs. *)
Lemma few_rocks I t R forced parallel :
  are_rocks I t R -> is_preprocessing I R forced parallel ->
  #(rocks (reduce I R forced parallel)) <= #(jobs I).
Proof.
  intros HR Hpre. apply Nat2Z.inj_le, NoDup_incl_length.
  - now destruct (proj1 (NoDup_app_iff _ _) (reduced_jobs_distinct HR Hpre)).
  - intros p Hp. apply (reduced_job HR Hpre), in_or_app. now left.
Qed.

Section GuessSteps.
  Context {I : instance} (HI : well_formed I) (t : Z) (m : method).
  Hypothesis Happlies : method_applies I t m.
  Notation P := (one_guess I t m).
  Notation most := (core_steps #(machines I) #(jobs I)).

  Section Preprocessed.
    Context {forced : list (job * machine)} {parallel : list (job * job)}.
    Hypotheses (Hhigh : heavy_weight I <= t)
               (Hpre : is_preprocessing I (all_rocks I t m) forced parallel).
    Notation G := (reduce I (all_rocks I t m) forced parallel).
    Notation done := (Build_preprocessing forced parallel).

    Let HR := rocks_are_rocks HI t m Happlies Hhigh.
    Let HG : is_reduced G t := proposition_1 HR Hpre (proj1 Happlies).

    (** Algorithm 1, with either target. *)
    Lemma steps_of_algorithm_1 position :
      m = Algorithm1 \/ m = ModifiedAlgorithm1 -> is_position G position ->
      ends_within P most (InAlgorithm1 done G (systems_of G) (Ready position)).
    Proof.
      intros Htwo%(reduced_is_two_valued HI t m Happlies Hhigh Hpre) Hposition.
      apply (ends_with_core P (algorithm_1 G (two_valued_classes I t m) (systems_of G)));
        [easy|now intros s step []|easy|].
      apply (ends_within_more _ _ _ (Algorithm1.algorithm_1_steps Htwo position Hposition)).
      pose proof (few_pebbles _ _ _ _ _ HR Hpre). change (machines G) with (machines I).
      apply turns_within; lia.
    Qed.

    (** Algorithm 2. *)
    Lemma steps_of_algorithm_2 beta position :
      m = Algorithm2 beta -> is_position G position ->
      ends_within P most (InAlgorithm2 done G (Ready position)).
    Proof.
      intros Hm Hposition.
      destruct (reduced_is_general HI t m Happlies Hhigh Hpre beta Hm) as [_ Hfit].
      replace (thresholds_at t beta) with (general_thresholds t m) in Hfit by now rewrite Hm.
      apply (ends_with_core P (algorithm_2 G (general_thresholds t m)));
        [easy|now intros s step []|easy|].
      apply (ends_within_more _ _ _ (Algorithm2.algorithm_2_steps HG Hfit position Hposition)).
      pose proof (few_pebbles _ _ _ _ _ HR Hpre). pose proof (few_rocks _ _ _ _ _ HR Hpre).
      change (machines G) with (machines I). apply turns_within; lia.
    Qed.

    (** The method of Gairing et al. *)
    Lemma steps_of_preflow_push position :
      m = Gairing -> is_position G position ->
      ends_within P most (InPreflowPush G (on_level_ground position)).
    Proof.
      intros Hflow%(reduced_is_flow HI t m Happlies Hhigh Hpre) Hposition.
      apply (ends_with_core P (preflow_push G t (promised I t m)));
        [easy|now intros s step []|easy|].
      apply (ends_within_more _ _ _ (preflow_push_steps Hflow position Hposition)).
      pose proof (few_pebbles _ _ _ _ _ HR Hpre). change (machines G) with (machines I).
      apply flow_within; lia.
    Qed.

    (** After preprocessing, one step starts the pebbles. *)
    Lemma steps_after_preprocessing :
      m <> Matching -> m <> Gairing -> ends_within P (most + 1) (Reduced done G).
    Proof.
      intros Hnot_matching Hnot_gairing. constructor; [unfold core_steps; nia|].
      intros [| |positions| | | | | | | | | | |]; try easy. intros (_ & Hposition & _) _.
      pose proof (steps_of_algorithm_1 (position_of positions)) as Hfirst.
      pose proof (fun beta => steps_of_algorithm_2 beta (position_of positions)) as Hsecond.
      rewrite Z.add_simpl_r. cbn [after one_guess guess_after]. clear HG HR.
      destruct m; easy || eauto.
    Qed.
  End Preprocessed.

  (** At most two steps come before the core algorithm. *)
  Theorem guess_steps : ends_within P (most + 2) Guessed.
  Proof.
    constructor; [unfold core_steps; nia|]. replace (most + 2 - 1) with (most + 1) by lia.
    intros [|forced parallel|positions| | | | | | | | | | |]; try easy; intros Hstep _.
    - apply steps_after_preprocessing; destruct m; easy || apply Hstep.
    - apply ends_within_more with most; [|lia].
      pose proof (fun Hhigh => @steps_of_preflow_push [] [] Hhigh) as Hgairing.
      destruct m; try easy. apply Hgairing; easy || apply (nothing_to_preprocess HI) || apply Hstep.
  Qed.
End GuessSteps.
