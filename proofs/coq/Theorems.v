(** The paper's theorems, for instances of every size.

    Problem.v defines the problem, and Steps/ the procedures. [solves I choose ratio], at the end of
    Steps/Search.v, says that every run of the search ends, with a schedule whose makespan is within
    [ratio] of every other schedule's. The hypotheses concern only the movable jobs, so dedicated
    loads are arbitrary. *)

From Pebblepush Require Import Problem Steps.Search Steps.Promises.
From Pebblepush Require Ratios Pushes GuessSteps Bisection Tightness.

(** Jobs of weight W have two machines, and jobs of weight w any number. *)
Theorem theorem_1 (I : instance) (W w : Z) :
  well_formed I -> w <= W ->
  (forall j, In j (movable I) -> weight I j = w \/ weight I j = W /\ has_two_machines I j) ->
  solves I (two_valued_method I Algorithm1) (3 / 2).
Proof.
  intros HI Hordered Hweights. apply (Searching.search_answers HI); [|easy|].
  - intros t. apply (Ratios.two_valued_applies Hordered Hweights). now left.
  - intros t Ht _. now apply Ratios.ratio_1.
Qed.

(** Jobs heavier than β·W have two machines, where 4/7 <= β < 1. Here W is the largest weight of a
    movable job, as the others are dedicated load. *)
Theorem theorem_2 (I : instance) (beta : Q) :
  well_formed I -> (4 / 7 <= beta)%Q /\ (beta < 1)%Q ->
  (forall j, In j (movable I) ->
     (beta * inject_Z (heavy_weight I) < inject_Z (weight I j))%Q -> has_two_machines I j) ->
  solves I (fun _ => Algorithm2 beta) (5 / 3 + beta / 3).
Proof.
  intros HI Hbeta Hheavy. apply (Searching.search_answers HI); [|now apply Ratios.ratio_2_nonneg|].
  - intros t. now apply Ratios.general_applies.
  - intros t _ _. apply Qfloor_le.
Qed.

(** The same, where W is the weight of any one job. That covers the paper's reading, the heaviest of
    all jobs, as well as the one above. *)
Theorem theorem_2_any_job (I : instance) (beta : Q) (heavy : job) :
  well_formed I -> (4 / 7 <= beta)%Q /\ (beta < 1)%Q -> In heavy (jobs I) ->
  let W := weight I heavy in
  (forall j, In j (movable I) ->
     (beta * inject_Z W < inject_Z (weight I j))%Q -> has_two_machines I j) ->
  solves I (general_method I beta W) (5 / 3 + beta / 3).
Proof.
  intros HI Hbeta Hjob W Hheavy.
  apply (Searching.search_answers HI); [|now apply Ratios.ratio_2_nonneg|]; unfold general_method.
  - intros t Ht. destruct (_ && _) eqn:Hrange; [split; [exact Ht|now right]|].
    apply (Ratios.general_applies_from I beta W); auto.
    now rewrite andb_false_iff, Z.leb_gt, Z.ltb_ge in Hrange.
  - intros t Ht. destruct (_ && _) eqn:Hrange; [|intros _; apply Qfloor_le].
    intros []. apply (Ratios.below_dedicated_job I heavy); auto.
    now rewrite andb_true_iff, Z.leb_le, Z.ltb_lt in Hrange.
Qed.

(** As Theorem 1, with W >= 2w. The division [W / 2] rounds down. *)
Theorem theorem_3 (I : instance) (W w : Z) :
  well_formed I -> 0 < w -> 2 * w <= W ->
  (forall j, In j (movable I) -> weight I j = w \/ weight I j = W /\ has_two_machines I j) ->
  solves I (two_valued_method I ModifiedAlgorithm1) (1 + inject_Z (W / 2) / inject_Z W).
Proof.
  intros HI Hw Hdouble Hweights. assert (Hordered : w <= W) by lia.
  apply (Searching.search_answers HI); [|apply Ratios.ratio_3_nonneg; lia|].
  - intros t. apply (Ratios.two_valued_applies Hordered Hweights). now right.
  - intros t Ht _. now apply (Ratios.ratio_3 Hordered Hweights).
Qed.

(** The theorem of Gairing et al., for any instance with a movable job. *)
Theorem theorem_gairing (I : instance) :
  well_formed I -> 0 < heavy_weight I ->
  solves I (fun _ => Gairing) (2 - 1 / inject_Z (heavy_weight I)).
Proof.
  intros HI HW. apply (Searching.search_answers HI); [|now apply Ratios.gairing_ratio_nonneg|].
  - intros t Ht. split; [exact Ht|now right].
  - intros t Ht _. now apply Ratios.gairing_ratio.
Qed.

(** In one guess, neither algorithm of the paper pushes more often than machines times jobs. *)
Theorem theorem_pushes (I : instance) (t : Z) (by_method : method) steps last :
  well_formed I -> method_applies I t by_method -> by_method <> Gairing ->
  run (one_guess I t by_method) Guessed steps last ->
  pushes steps <= Z.of_nat (length (machines I)) * Z.of_nat (length (jobs I)).
Proof. apply Pushes.guess_pushes. Qed.

(** ** Polynomially many steps

    Take any theorem above, and let the search bisect. Then it still ends within the ratio, and no
    run has more steps than this, counting every event of every guess. Steps/Promises.v defines
    [bisecting] and [takes_at_most]. *)
Theorem theorem_steps (I : instance) (choose : Z -> method) (ratio : Q) :
  well_formed I -> solves I choose ratio ->
  let m := Z.of_nat (length (machines I)) in
  let n := Z.of_nat (length (jobs I)) in
  let guesses := Z.log2_up (total_weight I + 2) + 1 in
  let steps_of_a_guess := (m + 1) * (n + 1) * (3 * m + n + 3) + 3 in
  let bisection := search I (bisecting I choose) in
  always_answers bisection (is_within_ratio I ratio) search_start /\
  takes_at_most bisection search_start (guesses * steps_of_a_guess + 1).
Proof.
  intros HI Hsolves m n guesses steps_of_a_guess bisection.
  split; [now apply Bisection.bisection_answers|].
  intros steps last Hrun Hon. apply (Countdown.unfinished_is_short _ _ _ _ Hrun Hon).
  replace steps_of_a_guess with (GuessSteps.core_steps m n + 2 + 1) by now rewrite <- Z.add_assoc.
  apply Bisection.bisection_steps; [unfold GuessSteps.core_steps; nia|].
  apply (GuessSteps.guess_steps HI).
Qed.

(** ** The ratios are tight

    In each case, an instance meets the theorem's hypotheses, and some run returns a schedule whose
    makespan is exactly the ratio times the optimum. Steps/Promises.v defines [attains]. *)

Theorem theorem_1_tight :
  exists (I : instance) (W w : Z),
    length (machines I) = 2%nat /\ well_formed I /\ w <= W /\
    (forall j, In j (movable I) -> weight I j = w \/ weight I j = W /\ has_two_machines I j) /\
    attains I (two_valued_method I Algorithm1) (3 / 2).
Proof.
  exists (Tightness.filled 2 1), 2, 1. split; [reflexivity|].
  split; [now apply Tightness.filled_well_formed|].
  split; [easy|]. split; [intros j _; apply Tightness.filled_weights|].
  apply Tightness.two_valued_attains; now auto.
Qed.

Theorem theorem_2_tight (beta : Q) :
  (4 / 7 <= beta)%Q /\ (beta < 1)%Q ->
  exists I : instance,
    length (machines I) = 2%nat /\ well_formed I /\
    (forall j, In j (movable I) ->
       (beta * inject_Z (heavy_weight I) < inject_Z (weight I j))%Q -> has_two_machines I j) /\
    attains I (fun _ => Algorithm2 beta) (5 / 3 + beta / 3).
Proof.
  intros (W & fill & HI & Hattains)%Tightness.general_is_tight.
  now exists (Tightness.filled W fill).
Qed.

Theorem theorem_3_tight (W : Z) :
  2 <= W ->
  exists (I : instance) (w : Z),
    length (machines I) = 2%nat /\ well_formed I /\ heavy_weight I = W /\ 0 < w /\ 2 * w <= W /\
    (forall j, In j (movable I) -> weight I j = w \/ weight I j = W /\ has_two_machines I j) /\
    attains I (two_valued_method I ModifiedAlgorithm1) (1 + inject_Z (W / 2) / inject_Z W).
Proof.
  intros HW. destruct (Tightness.modified_is_tight W HW) as [HI Hattains].
  exists (Tightness.filled W (W / 2)), 1. split; [reflexivity|]. split; [exact HI|].
  split; [apply Tightness.filled_heavy; Z.div_mod_to_equations; lia|].
  auto 6 using Tightness.filled_weights, Z.lt_0_1.
Qed.
