(** One guess from end to end, on the original instance: it always answers, and rightly. *)

From Pebblepush Require Export Section2.Proposition1 Section2.Termination.
From Pebblepush Require Export Borrowed.Matching Section4.Thresholds.
From Pebblepush Require Section3.Algorithm1 Section4.Algorithm2.

Section Guess.
  Context {I : instance} (HI : well_formed I) (t : Z) (m : method).
  Hypothesis Happlies : method_applies I t m.
  Notation W := (heavy_weight I).
  Notation w := (light_weight I).
  Notation R := (all_rocks I t m).
  Notation P := (one_guess I t m).
  Notation answers := (always_answers P (fun _ => is_right_answer I t (promised I t m))).

  (** What it means to be among the heavier jobs. *)
  Lemma in_heavier most j : In j (heavier_than I most) <-> In j (movable I) /\ most < weight I j.
  Proof. unfold heavier_than. now rewrite filter_In, Z.ltb_lt. Qed.

  (** A dedicated load above [t] refutes the guess. *)
  Lemma overloaded_refutes listed : all_above I t (dl I) listed -> no_schedule_within I t.
  Proof.
    intros [[v Hv]%nonempty_iff Habove]. apply (dedicated_load_refutes HI t v); now apply Habove.
  Qed.

  (** Some load is above [t], or none is. *)
  Lemma above_or_within load : (exists listed, all_above I t load listed) \/ all_within I t load.
  Proof.
    search (machines I) for (fun v => t < load v) as [(v & ? & ?)|Hnone].
    - left. exists [v]. split; [easy|]. now intros u [<-|[]].
    - right. intros v Hv%Hnone. lia.
  Qed.

  (** Below W, the first step is a refutation. *)
  Lemma below_W_refuted step :
    t < W -> allows P Guessed step -> exists why listed, step = Refuted why listed.
  Proof.
    clear HI Happlies. intros Hlow.
    destruct step; eauto; simpl; destruct m; try easy; intros [? _]; lia.
  Qed.

  Section InRange.
    Hypothesis Hhigh : W <= t.

    (** From W on, the guess is in the method's range. *)
    Lemma in_range : is_in_range I t m.
    Proof. destruct Happlies as [_ [|[]]]; [lia|assumption]. Qed.

    (** Each method's rocks are rocks in the sense of Proposition 1. *)
    Lemma rocks_are_rocks : are_rocks I t R.
    Proof.
      pose proof in_range as Hrange. pose proof Happlies as [Ht [|[_ Htwo]]]; [lia|].
      assert (Hmovable : incl R (movable I)) by (destruct m; easy || apply incl_filter).
      split; auto; [destruct m; constructor || apply NoDup_filter, (movable_distinct HI)|].
      intros r Hr. pose proof (movable_weight I r (Hmovable r Hr)). split; [lia|].
      destruct m as [| | |[p q]|]; try easy; apply in_heavier in Hr as [Hr Hheavy].
      1, 2: destruct Hrange as [Hweights ?], (Hweights r Hr); lia.
      now apply (rock_is_big t p q).
    Qed.

    Section Preprocessed.
      Context {forced : list (job * machine)} {parallel : list (job * job)}.
      Hypothesis Hpre : is_preprocessing I R forced parallel.
      Notation G := (reduce I R forced parallel).
      Notation done := (Build_preprocessing forced parallel).

      Let HR := rocks_are_rocks.
      Let HG : is_reduced G t := proposition_1 HR Hpre (proj1 Happlies).

      (** A core algorithm that is right on the reduced instance is right on the original one, as
          long as it looks only at where the reduced jobs go. *)
      Lemma core_lifts {state} (core : procedure state) (wrap : state -> guess_state)
        (holds : state -> Prop) :
        is_answer core = ends_guess ->
        (forall s step, allows P (wrap s) step <-> allows core s step /\ is_lifted I done step) ->
        (forall s step, after P (wrap s) step = wrap (after core s step)) ->
        (forall s step, holds s -> allows core s step -> holds (after core s step)) ->
        (forall s one other, holds s -> (forall j, In j (jobs G) -> other j = one j) ->
           allows core s (Scheduled one) -> allows core s (Scheduled other)) ->
        forall s, always_answers core (fun _ => is_right_answer G t (promised I t m)) s ->
        holds s ->
        answers (wrap s).
      Proof.
        intros Hkind Hallows Hafter Hkept Hlocal s Hcore.
        induction Hcore as [s [first Hfirst] Hright _ IH]; intros Hs. rewrite Hkind in *.
        constructor.
        - assert (Hsimple : is_lifted I done first -> exists step, allows P (wrap s) step)
            by (intros; exists first; now apply Hallows).
          destruct first as [| | | | | | | | | | |one| |]; try now apply Hsimple.
          destruct (Hright _ Hfirst eq_refl) as [(lifted & ? & ? & ?)%(lifting_exists HR Hpre) _].
          exists (Scheduled lifted). apply Hallows. split; [now apply (Hlocal s one)|easy].
        - intros step [Hstep Hlifted]%Hallows Hends. specialize (Hright step Hstep Hends).
          destruct step
            as [| | | | | | | | | | |schedule| |]; try easy; [|now apply (reduced_refutes HR Hpre)].
          destruct Hlifted as [Hschedule Hundoes]. split; [exact Hschedule|].
          rewrite <- (lifting_keeps_makespan HR Hpre schedule Hschedule Hundoes). apply Hright.
        - intros step [Hstep _]%Hallows Hon. rewrite Hafter. auto.
      Qed.

      (** Where the pebbles are depends only on the reduced jobs. *)
      Lemma still_leaves position one other :
        (forall j, In j (jobs G) -> other j = one j) ->
        leaves_pebbles G position one -> leaves_pebbles G position other.
      Proof. intros Hsame Hone p Hp. rewrite Hsame; [now auto|]. apply in_or_app. now right. Qed.

      (** Both targets of Section 3 meet what its proofs need. Parallel rocks are equal, and leave
          no pebble. *)
      Lemma reduced_is_two_valued :
        m = Algorithm1 \/ m = ModifiedAlgorithm1 ->
        Explore1.is_two_valued G t (two_valued_classes I t m).
      Proof.
        intros Hm. pose proof in_range as Hrange.
        assert (Hweights : has_two_weights I /\ 2 * w <= t < 2 * W)
          by (destruct Hm as [Hm|Hm]; rewrite Hm in Hrange; unfold is_in_range in Hrange; tauto).
        destruct Hweights as [Hweights Hbetween].
        assert (Hrocks : forall r, In r R <-> In r (movable I) /\ w < weight I r)
          by (destruct Hm as [Hm|Hm]; rewrite Hm; apply in_heavier).
        assert (Hheavy : forall r, In r R -> weight I r = W)
          by (intros r [[|]%Hweights ?]%Hrocks; lia).
        split; cbn [two_valued_classes limit rock_weight pebble_weight]; [exact HG|..].
        - intros r (Hr & _ & ->)%(kept_rock (I := I)). auto.
        - intros p [(Hp & Hlight & ->)|(s & (?%Hheavy & ?%Hheavy & _)%(pair_facts Hpre) & ? &
            _)]%(pebble_cases Hpre); [|lia].
          rewrite Hrocks in Hlight. destruct (Hweights p Hp); intuition lia.
        - destruct (light_weight_spec I) as [_ [|(j & ?%movable_weight & ?)]]; lia.
        - revert Hrange.
          destruct Hm as [Hm|Hm]; rewrite Hm; cbn [promised is_in_range]; Z.div_mod_to_equations;
            lia.
        - destruct Hm as [Hm|Hm]; rewrite Hm; cbn [promised]; Z.div_mod_to_equations; lia.
      Qed.

      (** Algorithm 1 answers rightly on the original instance. *)
      Lemma by_algorithm_1 position :
        m = Algorithm1 \/ m = ModifiedAlgorithm1 -> is_position G position ->
        answers (InAlgorithm1 done G (systems_of G) (Ready position)).
      Proof.
        intros Htwo%reduced_is_two_valued Hposition.
        apply (core_lifts (algorithm_1 G (two_valued_classes I t m) (systems_of G))
                          (InAlgorithm1 done G (systems_of G)) (fun _ => True)); try easy.
        - intros [] one other _ Hsame; try easy. intros (Hgood & Hpebbles & Hpsi & Hspares).
          assert (Hrocks : forall r, In r (rocks G) -> other r = one r)
            by (intros; apply Hsame, in_or_app; now left).
          split; [exact Hgood|]. split; [now apply (still_leaves _ one)|].
          split; [now apply (in_Psi_same _ _ one)|].
          intros r Hr. rewrite Hrocks; auto.
        - apply (Algorithm1.algorithm_1_answers Htwo position Hposition).
      Qed.

      (** After preprocessing, rocks weigh more than βt and pebbles do not. *)
      Lemma reduced_is_general beta :
        m = Algorithm2 beta ->
        let T := thresholds_at t beta in
        (exists unit a h, are_exact G t T unit a h) /\ forall p, In p (pebbles G) ->
        room T + weight G p <= target T.
      Proof.
        destruct beta as [p q]. intros Hm T. pose proof in_range as Hbeta. rewrite Hm in Hbeta.
        pose proof (proj1 Happlies) as Ht.
        assert (Hrocks : forall r, In r R <-> In r (movable I) /\ heaviest_pebble T < weight I r)
          by (rewrite Hm; apply in_heavier).
        split.
        - do 3 eexists. apply (thresholds_are_exact t p q Hbeta Ht).
          now intros r (?%Hrocks & _ & ->)%(kept_rock (I := I)).
        - intros pebble Hpebble. pose proof (pebble_fits_room t p q) as Hfits. fold T in Hfits.
          destruct (pebble_cases Hpre pebble Hpebble) as [(? & Hlight & ->)|(s & Hpair & _ & ->)].
          + rewrite Hrocks in Hlight. intuition lia.
          + (* The difference of two rocks is less than t / 2. *)
            destruct (pair_facts Hpre _ _ Hpair) as (?%(rocks_are_big _ _ _ HR) & [_ ?]%Hrocks & _).
            pose proof (rock_is_big t p q Hbeta Ht (heaviest_pebble T + 1)) as Hhalf.
            fold T in Hhalf. lia.
      Qed.

      (** Algorithm 2 answers rightly on the original instance. *)
      Lemma by_algorithm_2 beta position :
        m = Algorithm2 beta -> is_position G position ->
        answers (InAlgorithm2 done G (Ready position)).
      Proof.
        intros Hm Hposition.
        destruct (reduced_is_general beta Hm) as [(unit & a & h & Hexact) Hfit].
        assert (HT : general_thresholds t m = thresholds_at t beta) by now rewrite Hm.
        rewrite <- HT in *.
        pose proof (Algorithm2.algorithm_2_loops HG Hfit) as Hloops.
        set (core := algorithm_2 G (general_thresholds t m)) in Hloops.
        set (explore := Algorithm2.explore2) in Hloops.
        apply (core_lifts core (InAlgorithm2 done G)
                          (fun s => exists n, loop_invariant G core explore n s)); try easy.
        - intros s step [n Hs] Hstep. eexists.
          apply (invariant_kept _ _ _ Hloops n s step Hs Hstep).
        - intros [| |at_ V x] one other [n Hs] Hsame; try easy.
          intros (Hnone & Hpebbles & Hheads & Hneutral).
          assert (Hrocks : forall r, In r (rocks G) -> other r = one r)
            by (intros; apply Hsame, in_or_app; now left).
          split; [exact Hnone|]. split; [now apply (still_leaves _ one)|]. split.
          + intros e He. rewrite Hrocks; [now auto|]. destruct Hs as (_ & -> & _ & Hx & _).
            apply (@arc_rock G), (directed_arc (view_setting HG at_) x e Hx He).
          + apply (in_Psi_same _ _ one); [|exact Hneutral]. intros r [Hr _]%in_without. auto.
        - replace (promised I t m) with (target (general_thresholds t m)) by now rewrite Hm.
          apply (Algorithm2.algorithm_2_answers HG Hexact Hfit position Hposition).
        - eexists. now apply (first_potential _ _ _ Hloops).
      Qed.

      (** The pebbles can start on their first machines. *)
      Lemma can_start : all_within I t (dedicated G) -> exists positions, may_start I t G positions.
      Proof.
        intros Hwithin. exists (map (fun p => (p, first_machine I p)) (pebbles G)).
        unfold may_start. rewrite map_map, map_id. repeat split; [exact Hwithin| |easy..].
        intros p Hp. change (position_of _ p)
          with (lookup (map (fun p => (p, first_machine I p)) (pebbles G)) (fun _ => 0%N) p).
        rewrite (lookup_listed _ _ p (first_machine I p)).
        - apply (first_is_eligible HI), (reduced_job HR Hpre), in_or_app. now right.
        - rewrite map_map, map_id. apply (pebbles_nodup HG).
        - now apply (in_map (fun p => (p, first_machine I p))).
      Qed.

      (** If preprocessing takes a dedicated load above [t], the guess is refuted. *)
      Lemma forced_rock_refutes listed :
        all_above I t (dedicated G) listed -> no_schedule_within I t.
      Proof.
        intros [[v Hv]%nonempty_iff Habove]. destruct (Habove v Hv) as [Hknown Hover].
        apply (reduced_refutes HR Hpre), no_schedule_within_intro. intros s _ Hloads.
        specialize (Hloads v Hknown).
        apply Z.le_ngt in Hloads. apply Hloads, (Z.lt_le_trans _ _ _ Hover).
        rewrite <- Z.add_0_r at 1.
        apply Z.add_le_mono_l, sum_nonneg.
        intros j [Hj%(rock_weights _ _ HG)|Hj%(pebble_positive _ _ HG)]%in_app_iff; compare_names;
          lia.
      Qed.

      (** After preprocessing comes a refutation or a core algorithm. *)
      Lemma after_preprocessing : m <> Matching -> m <> Gairing -> answers (Reduced done G).
      Proof.
        intros Hnot_matching Hnot_gairing. constructor.
        - destruct (above_or_within (dedicated G)) as [[listed ?]|[positions ?]%can_start].
          + now exists (Refuted ForcedRock listed).
          + now exists (Started positions).
        - intros [| | | | | | | | | | | |[] listed|]; try easy; intros Habove _;
            now apply (forced_rock_refutes listed).
        - intros [| |positions| | | | | | | | | | |]; try easy. intros (_ & Hposition & _) _.
          pose proof (by_algorithm_1 (position_of positions)) as Hfirst.
          pose proof (fun beta => by_algorithm_2 beta (position_of positions)) as Hsecond.
          cbn [after one_guess guess_after]. clear HG HR. destruct m; easy || eauto.
      Qed.

      (** For Gairing et al., every movable job is a pebble. *)
      Lemma reduced_is_flow : m = Gairing -> is_flow_setting G t (promised I t m).
      Proof.
        intros Hm. assert (Hnone : R = []) by now rewrite Hm.
        assert (Hlimit : promised I t m = t + Z.max W 1 - 1) by now rewrite Hm.
        split; [exact HG|simpl; now rewrite Hnone|lia|].
        intros p [(?%movable_weight & _ & ->)|(s & [Hp _]%(pair_facts Hpre) & _)]%(pebble_cases
          Hpre); [lia|].
        now rewrite Hnone in Hp.
      Qed.

      (** The preflow-push answers rightly on the original instance. *)
      Lemma by_preflow_push position :
        m = Gairing -> done = nothing_removed -> is_position G position ->
        answers (InPreflowPush G (on_level_ground position)).
      Proof.
        intros Hm Hnothing Hposition.
        apply (core_lifts (preflow_push G t (promised I t m)) (InPreflowPush G) (fun _ => True));
          try easy.
        - now rewrite Hnothing.
        - intros s one other _ Hsame [? ?]. split; [now apply (still_leaves _ one)|assumption].
        - apply preflow_push_answers; [now apply reduced_is_flow|exact Hposition].
      Qed.
    End Preprocessed.

    (** With no rocks, preprocessing removes nothing. *)
    Lemma nothing_to_preprocess : is_preprocessing I [] [] [].
    Proof.
      repeat split; try easy; [|constructor]. intros v Hv.
      rewrite cycles_no_rocks; [lia|apply HI|exact Hv].
    Qed.

    (** More rocks than machines refute the guess. *)
    Lemma two_cycles_refute listed : is_crowded I R (eligible I) listed -> no_schedule_within I t.
    Proof.
      intros Hcrowded. pose proof rocks_are_rocks as HR. apply no_schedule_within_intro.
      intros s Hs Hloads.
      destruct (optimum_in_Psi HR s Hs Hloads) as [Hends Hone]. revert Hcrowded.
      apply (crowded_jobs_meet _ _ _ _ s); [apply HI|apply HR| |exact Hone].
      intros r Hr. split; [now auto|].
      apply (scheduled_on_machine HI s r Hs), (rock_is_job HR r Hr).
    Qed.

    (** A guess from W on has a first step. *)
    Lemma some_first_step : exists step, allows P Guessed step.
    Proof.
      destruct (above_or_within (dl I))
        as [[listed ?]|Hwithin]; [now exists (Refuted DedicatedLoad listed)|].
      pose proof rocks_are_rocks as HR.
      search (machines I) for (fun v => 1 < cycles_at I R v) as [(v & _ & Hcycles)|Hnone].
      { eexists (Refuted TwoCycles _).
        split; [exact Hhigh|apply (two_cycles_crowd (rocks_are_graph HR) v Hcycles)]. }
      destruct (preprocessing_exists HR) as (forced & parallel & Hpre); [intros v Hv%Hnone; lia|].
      pose proof (@can_start [] []) as Hstart.
      destruct m; try now exists (Preprocessed forced parallel).
      - destruct (matching_or_hall_set HI t) as [(s & ? & ?)|[listed ?]].
        + now exists (Scheduled s).
        + now exists (Refuted NoMatching listed).
      - destruct (Hstart nothing_to_preprocess) as [positions ?]; [|now exists (Started positions)].
        intros v Hv%Hwithin. simpl. lia.
    Qed.
  End InRange.

  (** A guess that ends with its first step answers rightly. *)
  Lemma first_step_right step :
    allows P Guessed step -> ends_guess step = true -> is_right_answer I t (promised I t m) step.
  Proof.
    pose proof (proj1 Happlies) as Ht. pose proof in_range as Hrange.
    destruct step as [| | | | | | | | | | |s|[] listed|]; try easy; intros Hstep _.
    - destruct m; try easy. destruct Hstep as (_ & ? & ? & ?).
      split; [assumption|now apply matching_is_within].
    - now apply (heavy_job_refutes HI).
    - now apply (overloaded_refutes listed).
    - apply (two_cycles_refute (proj1 Hstep) listed), Hstep.
    - now apply (overloaded_refutes listed).
    - destruct m; try easy. apply (hall_set_refutes HI t listed); [apply Hrange|]; apply Hstep.
  Qed.

  (** Every run of a guess ends with a schedule within the promise, or a true refutation. *)
  Theorem guess_answers : answers Guessed.
  Proof.
    constructor; [|exact first_step_right|].
    - destruct (Z_lt_le_dec t W); [now exists (Refuted HeavyJob [])|now apply some_first_step].
    - intros [|forced parallel|positions| | | | | | | | | | |]; try easy; intros Hstep _.
      + apply after_preprocessing; destruct m; easy || apply Hstep.
      + pose proof (fun Hhigh => @by_preflow_push Hhigh [] []) as Hgairing. destruct m; try easy.
        apply Hgairing; easy || apply nothing_to_preprocess || apply Hstep.
  Qed.
End Guess.
