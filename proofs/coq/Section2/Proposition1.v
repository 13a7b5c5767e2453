(** Proposition 1: preprocessing leaves an instance in which every rock is free, and which has the
    same schedules within [t], with the same loads. *)

From Pebblepush Require Export Section2.Movable Section2.Systems.

(** Rocks at the guess [t]: each has two machines, and weighs more than [t / 2]. *)
Record are_rocks (I : instance) (t : Z) (R : list job) : Prop := {
  instance_well_formed :> well_formed I;
  all_rocks_distinct : NoDup R;
  rocks_movable : incl R (movable I);
  two_machines_each : forall r, In r R -> length (eligible I r) = 2%nat;
  rocks_are_big : forall r, In r R -> weight I r <= t < 2 * weight I r;
}.

Section Rocks.
  Context {I : instance} {t : Z} {R : list job} (HR : are_rocks I t R).

  (** Rocks are jobs. *)
  Lemma rock_is_job r : In r R -> In r (jobs I).
  Proof. intros Hr. now apply movable_job, HR. Qed.

  (** The rocks are the edges of a graph on the machines. *)
  Lemma rocks_are_graph : is_graph I R.
  Proof.
    split; [apply HR|apply HR|]. intros r Hr. pose proof (two_machines_each _ _ _ HR r Hr) as Htwo.
    apply rock_is_job in Hr. pose proof (eligible_distinct _ HR r Hr) as Hdistinct.
    pose proof (fun v => eligible_known _ HR r v Hr) as Hknown.
    destruct (eligible I r) as [|u [|v [|]]]; try easy. exists u, v.
    apply NoDup_cons_iff in Hdistinct. simpl in *. intuition.
  Qed.

  (** The last item of Proposition 1, on the original instance. *)
  Lemma optimum_in_Psi s :
    is_schedule I s -> (forall v, In v (machines I) -> load I s v <= t) -> in_Psi I R s.
  Proof.
    intros Hs Hloads. split; [auto using rock_is_job|].
    apply (big_movable_apart HR t s R Hs Hloads); apply HR.
  Qed.

  (** A cycle's rocks fill its machines, so a rock that points away from it is forced. *)
  Lemma forced_by_cycle psi e :
    in_Psi I R psi -> In e (arcs I R) -> points_away_from_cycle I R e = true ->
    psi (rock e) = head e.
  Proof.
    intros Hpsi He Hcycle%Z.ltb_lt.
    destruct (goes_to_an_end psi e Hpsi He) as [Hback|]; [|assumption].
    apply Z.lt_nge in Hcycle as [].
    apply (spared_in_tree (graph_without _ _ _ rocks_are_graph) psi).
    - apply (in_Psi_fewer _ _ _ _ Hpsi), incl_filter.
    - apply (arc_ends rocks_are_graph e He).
    - intros r [Hr Hother]%in_without Hto. apply Hother. left. apply Hpsi; eauto using arc_rock.
      congruence.
  Qed.

  (** Any other rock can go back to its tail, which lies in a tree of the other rocks. *)
  Lemma free_unless_forced psi e :
    in_Psi I R psi -> In e (arcs I R) -> points_away_from_cycle I R e = false ->
    exists psi', in_Psi I R psi' /\ psi' (rock e) = tail e.
  Proof.
    intros Hpsi He Htree%Z.ltb_ge.
    destruct (spare_in_tree (graph_without _ _ [rock e] rocks_are_graph) psi (tail e))
      as (psi' & ? & ? & _);
      [apply (in_Psi_fewer _ _ _ _ Hpsi), incl_filter|exact Htree|].
    exists (update psi' (rock e) (tail e)). split; [|apply update_same].
    apply give_rock; auto. apply (arc_eligible e _ He). now left.
  Qed.

  (** Any rocks can be paired off until no two that are left are parallel. *)
  Lemma pair_off some :
    NoDup some -> exists parallel,
    let paired := map fst parallel ++ map snd parallel in
    NoDup paired /\ incl paired some /\ no_parallel_rocks I (without paired some) /\
    forall pair, In pair parallel ->
      are_parallel I (fst pair) (snd pair) /\ weight I (snd pair) <= weight I (fst pair).
  Proof.
    assert (Hsymmetric : forall r s, are_parallel I r s -> are_parallel I s r).
    { intros r s [|Hreversed]; [now left|right]. now rewrite Hreversed, rev_involutive. }
    induction 1 as [|r some Hnew _ (parallel & Hdistinct & Hincl & Hleft & Hpairs)].
    { exists []. split; [constructor|easy]. }
    set (paired := map fst parallel ++ map snd parallel) in *.
    search (without paired some) for (are_parallel I r)
      as [(s & [Hs Hunpaired]%in_without & Hparallel)|Hnone].
    - assert (Hordered : exists a b, (a = r /\ b = s \/ a = s /\ b = r) /\
              weight I b <= weight I a).
      { destruct (Z_le_gt_dec (weight I s) (weight I r)); [exists r, s|exists s, r]; intuition. }
      destruct Hordered as (a & b & Hab & Hheavier). exists ((a, b) :: parallel). cbn [map fst snd].
      assert (Hperm : Permutation.Permutation (a :: b :: paired) ((a :: map fst parallel) ++ b ::
        map snd parallel))
        by apply Permutation.perm_skip, Permutation.Permutation_middle.
      assert (Hmembers : forall j, In j ((a :: map fst parallel) ++ b :: map snd parallel) <->
                                   j = r \/ j = s \/ In j paired).
      { intros j. rewrite <- Hperm. simpl. intuition congruence. }
      split; [|split; [|split]].
      + rewrite <- Hperm, !NoDup_cons_iff. simpl. specialize (Hincl r).
        destruct Hab as [[-> ->]|[-> ->]]; intuition congruence.
      + intros j [->|[->|]]%Hmembers; simpl; auto.
      + intros j [Hj Hj']%in_without k [Hk Hk']%in_without. rewrite Hmembers in Hj', Hk'.
        apply Hleft; apply in_without; simpl in Hj, Hk; intuition congruence.
      + intros pair [<-|]; [|now auto]. simpl. destruct Hab as [[-> ->]|[-> ->]]; auto.
    - exists parallel. fold paired. split; [exact Hdistinct|]. split; [now apply incl_tl|].
      split; [|exact Hpairs].
      intros j [[<-|Hj] Hj']%in_without k [[<-|Hk] Hk']%in_without Hparallel; [reflexivity|..].
      + destruct (Hnone k); now rewrite ?in_without.
      + destruct (Hnone j); rewrite ?in_without; auto.
      + apply Hleft; now rewrite ?in_without.
  Qed.

  (** If no system has two cycles, preprocessing is possible. *)
  Lemma preprocessing_exists :
    (forall v, In v (machines I) -> cycles_at I R v <= 1) ->
    exists forced parallel, is_preprocessing I R forced parallel.
  Proof.
    intros Hcycles. destruct (Psi_nonempty I R rocks_are_graph Hcycles) as [psi Hpsi].
    set (due := map (fun e => (rock e, head e)) (filter (points_away_from_cycle I R) (arcs I R))).
    set (away := filter (fun r => holds_for_some (same (r, psi r)) due) R).
    destruct (pair_off (without away R)) as (parallel & Hdistinct & Hincl & Hleft & Hpairs);
      [apply NoDup_filter, HR|].
    exists (map (fun r => (r, psi r)) away), parallel. unfold is_preprocessing, removed. fold due.
    rewrite map_map. cbn [fst]. rewrite map_id. split; [exact Hcycles|].
    repeat split; try now apply Hpairs.
    - now intros entry (r & <- & [_ Hdue%decides_In]%filter_In)%in_map_iff.
    - intros entry Hdue. pose proof Hdue as (e & <- & [He Haway]%filter_In)%in_map_iff.
      rewrite <- (forced_by_cycle psi e Hpsi He Haway) in *.
      apply (in_map (fun r => (r, psi r))), filter_In.
      split; [eapply arc_rock, He|now apply decides_In].
    - apply NoDup_app_iff. repeat split; [apply NoDup_filter, HR|exact Hdistinct|].
      now intros r ? ?%Hincl%in_without.
    - apply incl_app; [apply incl_filter|]. now intros r ?%Hincl%in_without.
    - intros r Hr s Hs. rewrite in_without, in_app_iff in Hr, Hs.
      apply Hleft; rewrite !in_without; tauto.
  Qed.

  Context {forced : list (job * machine)} {parallel : list (job * job)}.
  Hypothesis Hpre : is_preprocessing I R forced parallel.
  Notation G := (reduce I R forced parallel).
  Notation gone := (removed forced parallel).

  (** The forced rocks are those that point away from a cycle. *)
  Lemma in_forced r v :
    In (r, v) forced <->
    exists e, In e (arcs I R) /\ points_away_from_cycle I R e = true /\ rock e = r /\ head e = v.
  Proof.
    pose proof Hpre as (_ & Hsound & Hall & _). split.
    - intros (e & [= ? ?] & []%filter_In)%Hsound%in_map_iff. eauto.
    - intros (e & ? & ? & <- & <-). now apply Hall, (in_map (fun e => (rock e, head e))), filter_In.
  Qed.

  (** Only rocks are removed. *)
  Lemma gone_is_rock r : In r gone -> In r R.
  Proof. apply Hpre. Qed.

  (** No rock is removed twice. *)
  Lemma gone_distinct :
    NoDup (map fst forced) /\ NoDup (map fst parallel) /\ NoDup (map snd parallel) /\
    forall r, ~ (In r (map fst forced) /\ In r (map fst parallel)) /\
              ~ (In r (map fst forced) /\ In r (map snd parallel)) /\
              ~ (In r (map fst parallel) /\ In r (map snd parallel)).
  Proof.
    pose proof Hpre
      as (_ & _ & _ & _ & (? & (? & ? & Hpairs)%NoDup_app_iff & Hforced)%NoDup_app_iff & _).
    do 3 (split; [assumption|]). intros r. specialize (Hpairs r). specialize (Hforced r).
    rewrite in_app_iff in Hforced. tauto.
  Qed.

  (** A removed rock is forced, or the heavier or the lighter of a pair. *)
  Lemma in_gone r :
    In r gone <-> In r (map fst forced) \/ In r (map fst parallel) \/ In r (map snd parallel).
  Proof. unfold removed. now rewrite !in_app_iff. Qed.

  (** A pair is two rocks with the same machines, the heavier first. *)
  Lemma pair_facts r s :
    In (r, s) parallel ->
    In r R /\ In s R /\ r <> s /\ weight I s <= weight I r /\
    forall v, In v (eligible I r) <-> In v (eligible I s).
  Proof.
    intros Hpair. pose proof (in_map fst _ _ Hpair) as Hr. pose proof (in_map snd _ _ Hpair) as Hs.
    pose proof Hpre as (_ & _ & _ & Hpairs & _). destruct (Hpairs _ Hpair) as [Hparallel Hheavier].
    simpl in *.
    do 2 (split; [apply gone_is_rock, in_gone; now auto|]).
    split; [intros ->; destruct gone_distinct as (_ & _ & _ & H); now apply (H s)|].
    split; [exact Hheavier|].
    intros v. destruct Hparallel as [-> | ->]; now rewrite <- ?in_rev.
  Qed.

  (** Only the heavier rock of a pair changes its weight. *)
  Lemma weight_kept j : ~ In j (map fst parallel) -> weight G j = weight I j.
  Proof.
    intros Hj. simpl. rewrite sum_zero; [lia|]. intros pair Hpair%(in_map fst).
    compare_names; subst; easy.
  Qed.

  (** It weighs the difference. *)
  Lemma weight_of_pair r s : In (r, s) parallel -> weight G r = weight I r - weight I s.
  Proof.
    intros Hpair. destruct gone_distinct as (_ & Hdistinct & _). simpl.
    rewrite (sum_single _ _ (r, s) (NoDup_map_inv _ _ Hdistinct) Hpair);
      [simpl; now rewrite N.eqb_refl|].
    intros other Hother Hne. compare_names; [|reflexivity].
    destruct Hne. now apply (NoDup_map_injective fst parallel).
  Qed.

  (** The rocks that stay are unchanged. *)
  Lemma kept_rock r : In r (rocks G) -> In r R /\ ~ In r gone /\ weight G r = weight I r.
  Proof.
    intros [? Hkept]%in_without. repeat split; auto. apply weight_kept. rewrite in_gone in Hkept.
    tauto.
  Qed.

  (** So are the jobs that were pebbles from the start. *)
  Lemma old_pebble p : In p (without R (movable I)) -> ~ In p gone /\ weight G p = weight I p.
  Proof.
    intros [_ Hp]%in_without. pose proof (gone_is_rock p) as Hgone. split; [tauto|].
    apply weight_kept. rewrite in_gone in Hgone. tauto.
  Qed.

  (** A pebble is a job that was no rock, or the difference of two parallel rocks. *)
  Lemma pebble_cases p :
    In p (pebbles G) ->
    In p (movable I) /\ ~ In p R /\ weight G p = weight I p \/
    exists s, In (p, s) parallel /\ weight I s < weight I p /\ weight G p = weight I p - weight I s.
  Proof.
    intros [Hp|([r s] & <- & [Hpair ?%Z.ltb_lt]%filter_In)%in_map_iff]%in_app_iff; [left|right].
    - pose proof (old_pebble p Hp). apply in_without in Hp. tauto.
    - exists s. auto using weight_of_pair.
  Qed.

  (** Forced rocks, and the lighter rock of each pair, are no jobs of the reduced instance. *)
  Lemma reduced_job j :
    In j (jobs G) -> In j (jobs I) /\ ~ In j (map fst forced) /\ ~ In j (map snd parallel).
  Proof.
    pose proof (in_gone j). pose proof (gone_is_rock j). pose proof (rock_is_job j).
    intros [?%kept_rock|[[?%movable_job ?]|(s & Hj%(in_map fst) & _)]%pebble_cases]%in_app_iff;
      try tauto.
    destruct gone_distinct as (_ & _ & _ & Hapart). specialize (Hapart j). simpl in Hj. tauto.
  Qed.

  (** A schedule that undoes the preprocessing has the same loads in both instances. *)
  Theorem lifting_keeps_loads s v :
    is_schedule I s -> undoes forced parallel s -> load G s v = load I s v.
  Proof.
    intros Hs [Hforced Hapart]. rewrite (load_of_movable HR s v Hs).
    set (old j := when (s j =? v)%N (weight I j)). set (new j := when (s j =? v)%N (weight G j)).
    rewrite (sum_without old R (movable I)), (sum_without old gone R)
      by (apply HR || apply Hpre || apply (movable_distinct HR)).
    assert (Hrocks : sum new (without gone R) = sum old (without gone R)).
    { apply sum_ext. intros r (_ & _ & Hsame)%kept_rock. unfold new. now rewrite Hsame. }
    assert (Hpebbles : sum new (without R (movable I)) = sum old (without R (movable I))).
    { apply sum_ext. intros p [_ Hsame]%old_pebble. unfold new. now rewrite Hsame. }
    assert (Hheads : Σ entry in forced,
            when (snd entry =? v)%N (weight I (fst entry)) = sum old (map fst forced)).
    { rewrite sum_map. apply sum_ext. intros entry Hentry. unfold old. now rewrite Hforced. }
    assert (Hpairs : (Σ pair in parallel,
                      when (mem v (eligible I (snd pair))) (weight I (snd pair)))
                     + sum new (map fst (filter (fun pair => weight I (snd pair) <? weight I (fst
                         pair)) parallel))
                     = sum old (map fst parallel) + sum old (map snd parallel)).
    { rewrite !sum_map, sum_filter, <- !sum_add. apply sum_ext. intros [r r'] Hpair.
      unfold old, new. cbn [fst snd].
      rewrite (weight_of_pair r r' Hpair). specialize (Hapart _ Hpair). cbn [fst snd] in Hapart.
      destruct (pair_facts r r' Hpair) as (Hr & Hr' & _ & Hheavier & Hsame).
      pose proof (proj1 (Hsame _) (Hs r (rock_is_job r Hr))) as Hone.
      pose proof (Hs r' (rock_is_job r' Hr')) as Hother.
      destruct (rock_ends _ _ rocks_are_graph r' Hr') as (a & b & Hends & _). rewrite Hends in *.
      destruct (Z.ltb_spec (weight I r') (weight I r)); simpl in Hone, Hother |- *; compare_names;
        simpl; lia. }
    change (dedicated G v + sum new (rocks G ++ pebbles G)
            = dl I v + (sum old gone + sum old (without gone R) + sum old (without R (movable I)))).
    cbn [dedicated problem rocks pebbles reduce]. unfold removed at 2. rewrite !sum_app. lia.
  Qed.

  (** So it has the same makespan. *)
  Lemma lifting_keeps_makespan s :
    is_schedule I s -> undoes forced parallel s -> makespan G s = makespan I s.
  Proof. intros ? ?. unfold makespan. f_equal. apply map_ext. auto using lifting_keeps_loads. Qed.

  (** Every orientation in Ψ obeys the forced rocks, and parts each pair. *)
  Lemma Psi_undoes psi : in_Psi I R psi -> undoes forced parallel psi.
  Proof.
    intros Hpsi. split.
    - intros [r v] (e & ? & ? & <- & <-)%in_forced. now apply forced_by_cycle.
    - intros [r s] (? & ? & Hne & _)%pair_facts ?. now apply Hne, Hpsi.
  Qed.

  (** A refutation for the reduced instance is one for the original. *)
  Lemma reduced_refutes : no_schedule_within G t -> no_schedule_within I t.
  Proof.
    intros Hnone s Hs. apply Z.nle_gt. intros Hwithin. pose proof Hwithin as [_ Hloads]%makespan_le.
    rewrite <- (lifting_keeps_makespan s Hs (Psi_undoes s (optimum_in_Psi s Hs Hloads))) in Hwithin.
    apply Z.le_ngt in Hwithin. apply Hwithin, Hnone. intros j [Hj _]%reduced_job. now apply Hs.
  Qed.

  Definition other_end (r : job) (v : machine) : machine :=
    if (first_machine I r =? v)%N then nth 1 (eligible I r) v else first_machine I r.

  (** A rock has a machine other than any given one. *)
  Lemma other_end_spec r v : In r R -> In (other_end r v) (eligible I r) /\ v <> other_end r v.
  Proof.
    intros Hr. unfold other_end, first_machine.
    destruct (rock_ends _ _ rocks_are_graph r Hr) as (a & b & -> & ? & _). simpl.
    compare_names; subst; auto.
  Qed.

  (** Every schedule of the reduced instance can be lifted. *)
  Lemma lifting_exists reduced_schedule :
    is_schedule G reduced_schedule ->
    exists s, is_schedule I s /\ undoes forced parallel s /\ forall j, In j (jobs G) ->
    s j = reduced_schedule j.
  Proof.
    intros (base & Hbase & Hsame)%(complete_placement HR).
    destruct gone_distinct as (Hforced_distinct & _ & Hlighter_distinct & Hapart).
    set (lighter := map (fun pair => (snd pair, other_end (snd pair) (base (fst pair)))) parallel).
    assert (Hnames : map (@fst N _) lighter = map snd parallel)
      by (unfold lighter; now rewrite map_map).
    set (s := lookup forced (lookup lighter base)).
    assert (Hon_head : forall r v, In (r, v) forced -> s r = v)
      by (intros; now apply lookup_listed).
    assert (Hon_base : forall j, ~ In j (map fst forced) -> ~ In j (map snd parallel) ->
            s j = base j).
    { intros j ? ?. unfold s. now rewrite !lookup_unlisted by now rewrite ?Hnames. }
    assert (Hon_other : forall r r', In (r, r') parallel -> s r' = other_end r' (base r)).
    { intros r r' Hpair. pose proof (in_map snd _ _ Hpair). specialize (Hapart r'). unfold s.
      rewrite lookup_unlisted by tauto. apply lookup_listed; [now rewrite Hnames|].
      apply in_map_iff. now exists (r, r'). }
    exists s. split; [|split; [split|]].
    - intros j Hj. destruct (mem_spec j (map fst forced)) as [([r v] & <- & Hentry)%in_map_iff|].
      { simpl. rewrite (Hon_head r v Hentry). apply in_forced in Hentry as (e & He & _ & <- & <-).
        apply (arc_eligible e _ He). now right. }
      destruct (mem_spec j (map snd parallel))
        as [([r r'] & <- & Hpair)%in_map_iff|]; [|rewrite Hon_base; now auto].
      simpl. rewrite (Hon_other r r' Hpair). apply other_end_spec, (pair_facts r r' Hpair).
    - intros [r v]. apply Hon_head.
    - intros [r r'] Hpair. pose proof (in_map fst _ _ Hpair). specialize (Hapart r). simpl in *.
      rewrite (Hon_other r r' Hpair), Hon_base by tauto.
      apply other_end_spec, (pair_facts r r' Hpair).
    - intros j Hj. rewrite <- Hsame by exact Hj. apply Hon_base; now apply reduced_job.
  Qed.

  (** No job of the reduced instance is listed twice. *)
  Lemma reduced_jobs_distinct : NoDup (rocks G ++ pebbles G).
  Proof.
    destruct gone_distinct as (_ & Hheavier & _).
    set (unequal := filter (fun pair => weight I (snd pair) <? weight I (fst pair)) parallel).
    assert (Hgone : forall r, In r (map fst unequal) -> In r gone).
    { intros r Hr%(incl_map fst (incl_filter _ _)). apply in_gone. auto. }
    cbn [rocks pebbles reduce]. fold unequal. rewrite !NoDup_app_iff. repeat split.
    - apply NoDup_filter, HR.
    - apply NoDup_filter, (movable_distinct HR).
    - now apply NoDup_map_filter.
    - now intros p ?%old_pebble ?%Hgone.
    - now intros r ?%in_without [?%in_without|?%Hgone]%in_app_iff.
  Qed.

  (** No dedicated load of the reduced instance is negative. *)
  Lemma reduced_base_nonneg v : In v (machines I) -> 0 <= dedicated G v.
  Proof.
    intros Hv. assert (Hpositive : forall r, In r gone -> 0 < weight I r)
      by (intros r Hr%gone_is_rock%(rocks_are_big _ _ _ HR); lia).
    repeat apply Z.add_nonneg_nonneg; try (now apply HR); apply sum_nonneg.
    - intros j Hj%(weight_nonneg _ HR).
      destruct (negb (has_choice I j) && mem v (eligible I j)); lia.
    - intros entry ?%(in_map fst). specialize (Hpositive (fst entry)). rewrite in_gone in Hpositive.
      compare_names; intuition.
    - intros pair ?%(in_map snd). specialize (Hpositive (snd pair)). rewrite in_gone in Hpositive.
      destruct (mem v (eligible I (snd pair))); intuition.
  Qed.

  (** The reduced instance is what the core algorithms assume: above all, every rock is free. *)
  Theorem proposition_1 : 0 <= t -> is_reduced G t.
  Proof.
    intros Ht. destruct (Psi_nonempty I R rocks_are_graph (proj1 Hpre)) as [psi Hpsi].
    assert (Hfewer : forall psi, in_Psi I R psi -> in_Psi G (rocks G) psi)
      by (intros ? H; apply (in_Psi_fewer _ _ _ _ H), incl_filter).
    split; eauto using reduced_jobs_distinct, reduced_base_nonneg.
    - destruct (graph_without _ _ gone rocks_are_graph). now split.
    - apply Hpre.
    - intros r (Hr & _ & ->)%kept_rock. now apply HR.
    - intros e [(Hr & Hkept & _)%kept_rock Hends]%in_arcs.
      assert (Hback : In (reverse e) (arcs I R)) by now apply arc_reverse, in_arcs.
      destruct (points_away_from_cycle I R (reverse e)) eqn:Haway.
      + destruct Hkept. apply in_gone. left. apply (in_map fst _ (rock e, tail e)), in_forced.
        eauto.
      + destruct (free_unless_forced psi _ Hpsi Hback Haway) as (psi' & ? & ?). eauto.
    - intros p [(Hp%movable_weight & _ & ->)|(s & _ & ? & ->)]%pebble_cases; lia.
    - intros p v Hp. apply (eligible_known _ HR p), reduced_job, in_or_app. now right.
  Qed.
End Rocks.
