(** The bound of |V|·|P| pushes, for a whole guess on the original instance. *)

From Pebblepush Require Export Guesses.

Definition pushes_at_most {state} (P : procedure state) (n : Z) (s : state) : Prop :=
  forall steps last, run P s steps last -> pushes steps <= n.

(** A procedure that only follows a core algorithm pushes no more often. *)
Lemma pushes_of_core {outer inner} (P : procedure outer) (core : procedure inner) wrap n s :
  (forall s step, allows P (wrap s) step -> allows core s step) ->
  (forall s step, after P (wrap s) step = wrap (after core s step)) ->
  pushes_at_most core n s -> pushes_at_most P n (wrap s).
Proof.
  intros Hallows Hafter Hcore steps last Hrun.
  enough (exists core_last, run core s steps core_last) as [core_last ?] by eauto.
  clear Hcore. revert s Hrun.
  induction steps as [|step rest IH]; intros s Hrun; [eauto using run_nil|].
  inversion Hrun as [|? ? ? ? Hstep Hrest]; subst. rewrite Hafter in Hrest.
  destruct (IH _ Hrest) as [core_last ?]. eauto using run_cons.
Qed.

(** Steps before the core algorithm are no pushes. *)
Lemma pushes_later {state} (P : procedure state) n s :
  0 <= n ->
  (forall step, allows P s step ->
     is_push step = false /\ (after P s step = s \/ pushes_at_most P n (after P s step))) ->
  pushes_at_most P n s.
Proof.
  intros Hn Hsteps steps. induction steps as [|step rest IH]; intros last Hrun; [exact Hn|].
  inversion Hrun as [|? ? ? ? Hstep Hrest]; subst. unfold pushes in *. simpl.
  destruct (Hsteps step Hstep) as [-> [Hsame|Hlater]]; [rewrite Hsame in Hrest|]; simpl; eauto.
Qed.

(** Preprocessing leaves at most as many pebbles as there were jobs. *)
Lemma few_pebbles I t R forced parallel :
  are_rocks I t R -> is_preprocessing I R forced parallel ->
  #(pebbles (reduce I R forced parallel)) <= #(jobs I).
Proof.
  intros HR Hpre. apply Nat2Z.inj_le, NoDup_incl_length.
  - now destruct (proj1 (NoDup_app_iff _ _) (reduced_jobs_distinct HR Hpre)).
  - intros p Hp. apply (reduced_job HR Hpre), in_or_app. now right.
Qed.

(** After preprocessing, the pushes are those of Algorithm 1 or 2. *)
Lemma reduced_pushes I t m forced parallel :
  well_formed I -> method_applies I t m ->
  allows (one_guess I t m) Guessed (Preprocessed forced parallel) ->
  pushes_at_most (one_guess I t m) (#(machines I) * #(jobs I))
    (after (one_guess I t m) Guessed (Preprocessed forced parallel)).
Proof.
  intros HI Happlies Hstep.
  assert (heavy_weight I <= t /\ is_preprocessing I (all_rocks I t m) forced parallel)
    as [Hhigh Hpre]
    by now destruct m.
  pose proof (rocks_are_rocks HI t m Happlies Hhigh) as HR.
  pose proof (proposition_1 HR Hpre (proj1 Happlies)) as HG.
  pose proof (few_pebbles _ _ _ _ _ HR Hpre) as Hfew.
  pose proof (reduced_is_two_valued HI t m Happlies Hhigh Hpre) as Htwo.
  pose proof (reduced_is_general HI t m Happlies Hhigh Hpre) as Hgeneral.
  cbn [after one_guess guess_after]. set (G := reduce _ _ _ _) in *.
  assert (Hbound : #(machines G) * #(pebbles G) <= #(machines I) * #(jobs I))
    by (apply Z.mul_le_mono_nonneg_l; [lia|exact Hfew]).
  apply pushes_later; [lia|]. intros [| |positions| | | | | | | | | | |]; try easy; [|now auto].
  intros (_ & Hposition & _). split; [reflexivity|right]. cbn [after one_guess guess_after].
  destruct m as [| | |beta|]; try easy.
  1: apply (pushes_of_core _ (algorithm_1 G (two_valued_classes I t Algorithm1) (systems_of G)));
    [now intros s step []|easy|].
  2: apply (pushes_of_core _
              (algorithm_1 G (two_valued_classes I t ModifiedAlgorithm1) (systems_of G)));
    [now intros s step []|easy|].
  3: apply (pushes_of_core _ (algorithm_2 G (thresholds_at t beta))); [now intros s step []|easy|].
  all: intros steps last Hrun; refine (Z.le_trans _ _ _ _ Hbound).
  - apply (Algorithm1.algorithm_1_pushes (Htwo (or_introl eq_refl)) _ _ _ Hposition Hrun).
  - apply (Algorithm1.algorithm_1_pushes (Htwo (or_intror eq_refl)) _ _ _ Hposition Hrun).
  - apply (Algorithm2.algorithm_2_pushes HG (proj2 (Hgeneral beta eq_refl)) _ _ _ Hposition Hrun).
Qed.

(** So they are for the whole guess. *)
Lemma guess_pushes I t m steps last :
  well_formed I -> method_applies I t m -> m <> Gairing ->
  run (one_guess I t m) Guessed steps last -> pushes steps <= #(machines I) * #(jobs I).
Proof.
  intros HI Happlies Hpaper. revert steps last. apply pushes_later; [lia|].
  intros [|forced parallel| | | | | | | | | | | |] Hstep; try easy; auto using reduced_pushes.
  now destruct m.
Qed.
