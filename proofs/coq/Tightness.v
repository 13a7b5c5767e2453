(** No ratio can be lowered. Two machines share a rock of weight W. The first also has some
    dedicated load, and a pebble of weight 1 that brings it to [fill]. The optimum is W. But if
    W + [fill] is within the target, nothing keeps the rock off the first machine. *)

From Pebblepush Require Export Ratios Steps.Promises.

Definition filled (W fill : Z) : instance :=
  {| machines := [0; 1]%N;
     jobs := [0; 1]%N;
     weight := fun j => if (j =? 0)%N then W else 1;
     eligible := fun _ => [0; 1]%N;
     dedicated := fun v => if (v =? 0)%N then fill - 1 else 0 |}.

Definition all_on_first : placement := fun _ => 0%N.
Definition rock_alone : placement := fun j => if (j =? 0)%N then 1%N else 0%N.

(** Splits a claim about the members of a short list into one case for each. *)
Ltac each_member H := repeat (destruct H as [<-|H]); [..|destruct H].

Section Filled.
  Variables (W fill : Z).
  Hypotheses (HW : 2 <= W) (Hfill : 1 <= fill <= W).
  Notation I := (filled W fill).

  (** It is an instance. *)
  Lemma filled_well_formed : well_formed I.
  Proof.
    assert (NoDup [0; 1]%N) by (repeat constructor; simpl; intuition discriminate).
    split; cbn [filled machines jobs weight eligible dedicated]; try easy.
    all: intros j _; destruct (j =? 0)%N; lia.
  Qed.

  (** Both jobs are movable. *)
  Lemma filled_movable : movable I = [0; 1]%N.
  Proof. destruct W; [lia|reflexivity|lia]. Qed.

  (** The rock is the heavier. *)
  Lemma filled_heavy : heavy_weight I = W.
  Proof. unfold heavy_weight. rewrite filled_movable. cbn. lia. Qed.

  (** The pebble is the lighter. *)
  Lemma filled_light : light_weight I = 1.
  Proof. unfold light_weight. rewrite filled_heavy, filled_movable. cbn. lia. Qed.

  (** It meets the hypothesis of Theorems 1 and 3. *)
  Lemma filled_weights j : weight I j = 1 \/ weight I j = W /\ has_two_machines I j.
  Proof. clear HW Hfill. cbn. destruct (j =? 0)%N; [now right|now left]. Qed.

  (** With the rock alone, the makespan is W. *)
  Lemma rock_alone_makespan : makespan I rock_alone = W.
  Proof. unfold makespan, load. cbn -[Z.add Z.sub]. lia. Qed.

  (** No schedule does better. *)
  Lemma rock_alone_optimal : is_optimal I rock_alone.
  Proof.
    split; [intros j Hj; each_member Hj; simpl; auto|]. intros other Hother.
    enough (W - 1 < makespan I other) by (rewrite rock_alone_makespan; lia).
    apply (heavy_job_refutes filled_well_formed); [rewrite filled_heavy; lia|exact Hother].
  Qed.

  (** With everything on the first machine, it is W + [fill]. *)
  Lemma all_on_first_makespan : makespan I all_on_first = W + fill.
  Proof. unfold makespan, load. cbn -[Z.add Z.sub]. lia. Qed.

  Notation G := (reduce I [0%N] [] []).
  Notation start := [(1%N, 0%N)].

  (** Preprocessing leaves the one pebble. *)
  Lemma filled_pebbles : pebbles G = [1%N].
  Proof. cbn [pebbles reduce]. now rewrite filled_movable. Qed.

  (** The loads without the rock are [fill] and 0. *)
  Lemma filled_view v :
    In v (machines G) -> L (view_of G (position_of start)) v = when (v =? 0)%N fill.
  Proof.
    intros Hv. rewrite view_load. unfold load_without_rocks. rewrite filled_pebbles.
    each_member Hv; cbn [reduce problem dedicated]; unfold dl; cbn -[Z.add Z.sub]; lia.
  Qed.

  (** The pebble stays where it started. *)
  Lemma pebble_stays : leaves_pebbles G (position_of start) all_on_first.
  Proof. intros p Hp. rewrite filled_pebbles in Hp. now each_member Hp. Qed.

  (** The rock may go to the first machine. *)
  Lemma rock_may_join : in_Psi G [0%N] all_on_first.
  Proof. split; [now left|]. now intros j [<-|[]] k [<-|[]]. Qed.

  (** Nothing was removed, so there is nothing to undo. *)
  Lemma all_on_first_lifted : is_lifted I nothing_removed (Scheduled all_on_first).
  Proof. split; [now left|easy]. Qed.

  (** The run refutes W - 1, and starts the guess W. *)
  Lemma run_to_start choose steps state :
    (forall t, 0 <= t -> method_applies I t (choose t)) -> all_rocks I W (choose W) = [0%N] ->
    let so_far := {| succeeded := []; refuted := [W - 1] |} in
    let started := guess_after I W (choose W) (Reduced nothing_removed G) (Started start) in
    run (search I (narrowing choose)) (Guessing so_far W (choose W) started) steps state ->
    run (search I (narrowing choose)) search_start
      ([Guess (W - 1) (choose (W - 1)); Refuted HeavyJob [];
        Guess W (choose W); Preprocessed [] []; Started start] ++ steps) state.
  Proof.
    intros Happlies Hrocks so_far started Hrest.
    constructor; [split; [easy|apply Happlies; lia]|].
    constructor; [cbn -[heavy_weight]; rewrite filled_heavy; lia|].
    constructor.
    { split; [|apply Happlies; lia]. repeat split; [intros low [<-|[]]; lia|easy]. }
    constructor.
    { assert (Hpre : heavy_weight I <= W /\ is_preprocessing I [0%N] [] []).
      { split; [rewrite filled_heavy; lia|]. repeat split; try easy; [|constructor|].
        - intros v Hv. now each_member Hv.
        - now intros r [<-|[]] s [<-|[]]. }
      change (first_step_allows I W (choose W) (Preprocessed [] [])). unfold first_step_allows.
      rewrite Hrocks. now destruct (choose W). }
    cbn [after search search_start search_after guess_after]. rewrite Hrocks.
    constructor; [|exact Hrest].
    repeat split; unfold is_position; rewrite ?filled_pebbles; try easy.
    - intros v Hv. cbn [reduce problem dedicated]. unfold dl.
      each_member Hv; cbn -[Z.add Z.sub]; lia.
    - intros p [<-|[]]. now left.
  Qed.

  (** After that success, the search may end. *)
  Lemma ends_tight choose ratio steps :
    (inject_Z (W + fill) == ratio * inject_Z W)%Q ->
    run (search I (narrowing choose)) search_start steps
      (Between {| succeeded := [(W, all_on_first)]; refuted := [W - 1] |}) ->
    attains I choose ratio.
  Proof.
    intros Hratio Hrun. exists all_on_first, rock_alone.
    rewrite rock_alone_makespan, all_on_first_makespan.
    split; [|split; [apply rock_alone_optimal|split; [lia|exact Hratio]]].
    eexists steps, _, (SearchEnded W ratio). split; [exact Hrun|].
    cbn [allows search search_allows returned]. unfold schedule_at. cbn [succeeded find fst].
    rewrite Z.eqb_refl. split; [|reflexivity]. split; [right; now left|].
    cbn [snd]. rewrite all_on_first_makespan, Hratio. apply Qle_refl.
  Qed.

  (** The first machine is just not critical, so Algorithm 1 may give it the rock. *)
  Lemma two_valued_attains core ratio :
    core = Algorithm1 \/ core = ModifiedAlgorithm1 -> promised I W core = W + fill ->
    (inject_Z (W + fill) == ratio * inject_Z W)%Q -> attains I (two_valued_method I core) ratio.
  Proof.
    intros Hcore Htarget Hratio.
    assert (Hchosen : two_valued_method I core W = core).
    { unfold two_valued_method. rewrite filled_heavy, filled_light.
      destruct (Z.leb_spec (2 * W) W), (Z.ltb_spec W (2 * 1)); easy || lia. }
    eapply (ends_tight _ _ _ Hratio), (run_to_start _ [Scheduled all_on_first]); rewrite ?Hchosen.
    - intros t. apply (two_valued_applies (W := W) (w := 1)); auto using filled_weights; [lia|].
      destruct Hcore; auto.
    - replace (all_rocks I W core) with (heavier_than I (light_weight I))
        by now destruct Hcore as [-> | ->].
      unfold heavier_than. rewrite filled_light, filled_movable. cbn -[Z.ltb].
      destruct (Z.ltb_spec 1 W); [reflexivity|lia].
    - replace (guess_after _ _ _ _ _)
        with (InAlgorithm1 nothing_removed G (systems_of G) (Ready (position_of start)))
        by now destruct Hcore as [-> | ->].
      assert (Hcalm : forall v, In v (machines G) ->
        ~ is_critical (two_valued_classes I W core) (L (view_of G (position_of start)) v)).
      { intros v Hv. unfold is_critical. cbn [two_valued_classes limit rock_weight].
        rewrite (filled_view v Hv), Htarget, filled_heavy. destruct (v =? 0)%N; lia. }
      constructor; [|constructor]. split; [|exact all_on_first_lifted].
      split; [|split; [exact pebble_stays|split; [exact rock_may_join|]]].
      + intros v _ (c & Hc & _ & Hcritical & _). now apply (Hcalm c).
      + intros r _. apply Hcalm. now left.
  Qed.

  (** The rock is just not forced, so Algorithm 2 leaves it neutral, and may place it either way. *)
  Lemma general_attains beta ratio :
    is_valid_beta beta ->
    1 <= heaviest_pebble (thresholds_at W beta) < W -> target (thresholds_at W beta) = W + fill ->
    (inject_Z (W + fill) == ratio * inject_Z W)%Q -> attains I (fun _ => Algorithm2 beta) ratio.
  Proof.
    intros Hbeta Hsplit Htarget Hratio.
    eapply (ends_tight _ _ _ Hratio),
      (run_to_start _ [ExploreStarted; ExploreEnded; Scheduled all_on_first]).
    - intros t. now apply general_applies.
    - unfold all_rocks, heavier_than. rewrite filled_movable.
      set (most := heaviest_pebble _) in *. cbn -[Z.ltb most].
      destruct (Z.ltb_spec most W), (Z.ltb_spec most 1); reflexivity || lia.
    - set (V := view_of G (position_of start)).
      assert (Hroom : forall v, In v (machines G) ->
                total G V unexplored v + W <= target (thresholds_at W beta)).
      { intros v Hv. unfold total, V. rewrite (filled_view v Hv), Htarget.
        change (rock_load G unexplored v) with 0. destruct (v =? 0)%N; lia. }
      constructor; [easy|]. constructor; [|constructor; [|constructor]].
      + split; [|easy]. split; [split|reflexivity].
        * intros e He [_ Hforced]. apply Z.lt_nge in Hforced as [].
          replace (weight G (rock e)) with W by (each_member He; cbn; lia).
          apply Hroom. each_member He; simpl; auto.
        * intros v [Hv%Hroom Hover%Z.ltb_lt]%filter_In. fold V in Hover.
          unfold general_thresholds in Hover. lia.
      + split; [|exact all_on_first_lifted]. split; [reflexivity|].
        split; [exact pebble_stays|]. split; [easy|exact rock_may_join].
  Qed.
End Filled.

(** For β = p/q, take W = 3q. The target is then the whole number 5q + p. *)
Lemma general_is_tight beta :
  is_valid_beta beta ->
  exists W fill, well_formed (filled W fill) /\
    attains (filled W fill) (fun _ => Algorithm2 beta) (5 / 3 + beta / 3).
Proof.
  destruct beta as [p q]. intros Hbeta.
  assert (Hp : 0 < p < Zpos q) by (destruct Hbeta; clear_denominators; lia).
  exists (3 * Zpos q), (2 * Zpos q + p). split; [apply filled_well_formed; lia|].
  pose proof (thresholds_exact (3 * Zpos q) p q) as Hexact.
  apply general_attains; [lia|lia|exact Hbeta|..].
  - destruct (Hexact 1) as [Hpebble _], (Hexact (3 * Zpos q)) as [Hrock _]. clear Hexact. nia.
  - destruct (Hexact (5 * Zpos q + p)) as (_ & Hat & _).
    destruct (Hexact (5 * Zpos q + p + 1)) as (_ & Habove & _). clear Hexact. lia.
  - unfold Qeq. clear_denominators. lia.
Qed.

(** At t = W, the target of Modified Algorithm 1 is W + ⌊W/2⌋. *)
Lemma modified_is_tight W :
  2 <= W ->
  let I := filled W (W / 2) in
  well_formed I /\
  attains I (two_valued_method I ModifiedAlgorithm1) (1 + inject_Z (W / 2) / inject_Z W).
Proof.
  intros HW. assert (Hhalf : 1 <= W / 2 <= W) by (Z.div_mod_to_equations; lia).
  split; [now apply filled_well_formed|]. apply two_valued_attains; auto.
  - cbn [promised]. now rewrite filled_heavy.
  - generalize (W / 2). destruct W; [lia| |lia]. intros half. unfold Qeq. clear_denominators. lia.
Qed.
