(** Claim 1 and Lemma 1: if a system is bad and no push is possible, no schedule is within [t]. *)

From Pebblepush Require Export Section3.Explore1.

(** A sum of multiples is a multiple. *)
Lemma sum_multiple {A} (f : A -> Z) d l : (forall x, In x l -> (d | f x)) -> (d | sum f l).
Proof. induction l; simpl; auto using Z.divide_0_r, Z.divide_add_r. Qed.

Section Lemma1.
  Context {G : reduced} {t : Z} {K : classes} (HG : is_two_valued G t K).
  Variables (position : placement) (x : activation).
  Notation Sys := (systems_of G).
  Notation V := (view_of G position).
  Notation level := (activated x).
  Notation is_bad := (is_bad G K Sys).
  Notation W := (rock_weight K).
  Notation w := (pebble_weight K).

  Hypothesis Hexplored : are_explored G K V level.
  Hypothesis Hstuck : forall p v, ~ is_candidate G K Sys V x position p v.

  (** As no push is possible, a machine that could be sent a pebble cannot take one. *)
  Lemma fed_refuses v : is_fed V level v -> ~ can_take_pebble G K Sys V v.
  Proof.
    intros (k & u & Hu & Hv & Hto) Htakes.
    destruct (reachable_goes_up _ _ _ _ _ _ Hu Hv Hto) as (p & _ & Hup). now apply (Hstuck p v).
  Qed.

  (** So no activated machine is uncritical. *)
  Lemma activated_not_uncritical v : inside level v -> limit K - W - w < L V v.
  Proof.
    intros Hv. pose proof (weights_ordered _ _ _ HG).
    destruct (level_explained _ Hexplored v Hv) as [[? _]|[Hfed%fed_refuses|[? _]]];
      unfold can_take_pebble, is_critical, is_uncritical in *; lia.
  Qed.

  (** A sum over the paper's A(S), for the system with this name. *)
  Definition over_system (name : machine) (f : machine -> Z) : Z :=
    Σ v in machines G, when (system Sys v =? name)%N (when (is_inside level v) (f v)).

  Section Claim1.
    Variables (psi : placement) (name : machine).
    Hypothesis Hpsi : in_Psi G (rocks G) psi.

    Definition excess (v : machine) : Z := L V v + rocks_on G psi v - t.
    Definition is_member (v : machine) : Prop := system Sys v = name /\ inside level v.

    (** The members of A(S) are machines of the instance. *)
    Lemma member_known v : is_member v -> In v (machines G).
    Proof. intros [_ [k Hk]%inside_iff]. apply (final_bounded _ _ _ Hexplored v k Hk). Qed.

    (** Each member counts in the sum over A(S). *)
    Lemma member_term v f :
      is_member v -> when (system Sys v =? name)%N (when (is_inside level v) (f v)) = f v.
    Proof. intros [-> ?]. rewrite N.eqb_refl. now destruct (is_inside_spec level v). Qed.

    (** No rock lowers a load. *)
    Lemma rock_terms v r : In r (rocks G) -> 0 <= when (psi r =? v)%N (weight G r).
    Proof. intros Hr%(rock_weights _ _ HG). compare_names; lia. Qed.

    (** A machine that is not spared carries W more. *)
    Lemma excess_with_rock v : ~ spares (rocks G) psi v -> L V v + W - t <= excess v.
    Proof.
      intros Htakes. search (rocks G) for (fun r => psi r = v) as [(r & Hr & Hto)|]; [|easy].
      pose proof (term_le_sum _ _ r (rock_terms v) Hr) as Hterm. cbv beta in Hterm.
      rewrite Hto, N.eqb_refl, (rocks_weigh _ _ _ HG r Hr) in Hterm. unfold excess, rocks_on. lia.
    Qed.

    (** Every member that gets a rock is above [t]. So we may count just some, if the one that
        gets none is among them. *)
    Lemma count_only some :
      NoDup some -> (forall v, In v some -> is_member v) ->
      (forall v, is_member v -> spares (rocks G) psi v -> In v some) ->
      sum excess some <= over_system name excess.
    Proof.
      intros Hdistinct Hmembers Hspared.
      rewrite (sum_ext _
               (fun v => when (system Sys v =? name)%N (when (is_inside level v) (excess v))))
        by (intros v Hv; now rewrite member_term by auto).
      apply sum_part_le;
        [apply (machines_nodup HG)|exact Hdistinct|intros v ?; auto using member_known|].
      intros v _ Hother.
      destruct (N.eqb_spec (system Sys v) name), (is_inside_spec level v) as [Hv|]; try lia.
      pose proof (activated_not_uncritical v Hv). pose proof (room_for_a_pebble _ _ _ HG).
      enough (L V v + W - t <= excess v) by lia. apply excess_with_rock. intros ?.
      now apply Hother, Hspared.
    Qed.

    Section Tree.
      Variable z : machine.
      Hypotheses (Hz : is_member z) (Hspared : spares (rocks G) psi z).

      (** A system with a spared member [z] is a tree. *)
      Lemma is_tree : is_cycle Sys z <> true.
      Proof.
        rewrite is_cycle_iff. apply Z.le_ngt.
        apply (spared_in_tree (rock_graph _ _ HG) psi z Hpsi (member_known z Hz) Hspared).
      Qed.

      (** All other members get a rock. *)
      Lemma only_z_is_spared v : is_member v -> spares (rocks G) psi v -> v = z.
      Proof.
        intros Hv ?. apply (spared_once (rock_graph _ _ HG) psi); auto using member_known.
        rewrite <- !system_is. destruct Hv, Hz. congruence.
      Qed.

      (** So we may count [z] and any others, these with their rocks. *)
      Lemma count_z_and others :
        NoDup (z :: others) -> (forall v, In v others -> is_member v) ->
        L V z - t + Σ v in others, (L V v + W - t) <= over_system name excess.
      Proof.
        intros Hdistinct Hmembers. eapply Z.le_trans; [|apply (count_only (z :: others) Hdistinct)].
        - apply Z.add_le_mono.
          + pose proof (sum_nonneg _ _ (rock_terms z)). unfold excess, rocks_on. lia.
          + apply sum_le. intros v Hv. apply excess_with_rock.
            intros ->%only_z_is_spared; [|now auto].
            now apply NoDup_cons_iff in Hdistinct.
        - intros v [<-|]; auto.
        - intros v Hv ->%(only_z_is_spared v Hv). now left.
      Qed.

      (** With no other. *)
      Lemma count_z : L V z - t <= over_system name excess.
      Proof. rewrite <- Z.add_0_r at 1. apply (count_z_and []); [repeat constructor|]; easy. Qed.

      (** With one other. *)
      Lemma count_two c :
        is_member c -> c <> z -> L V z + L V c + W - 2 * t <= over_system name excess.
      Proof.
        intros Hc Hother.
        eapply Z.le_trans; [|apply (count_z_and [c])]; [cbn [sum]; lia| |now intros v [<-|[]]].
        repeat constructor; simpl; intuition.
      Qed.

      (** With two others. *)
      Lemma count_three c d :
        is_member c -> is_member d -> c <> z -> d <> z -> d <> c ->
        L V z + L V c + L V d + 2 * W - 3 * t <= over_system name excess.
      Proof.
        intros. eapply Z.le_trans; [|apply (count_z_and [c; d])];
          [cbn [sum]; lia| |now intros v [<-|[<-|[]]]].
        repeat constructor; simpl; intuition.
      Qed.

      (** By Proposition 2(3), the system's critical machines are activated. *)
      Lemma critical_is_member c :
        In c (machines G) -> same_system Sys c z -> is_critical K (L V c) -> is_member c.
      Proof.
        intros Hc Hsame Hcritical. destruct Hz as [Hname [k Hk%by_own_round]%inside_iff].
        split; [congruence|]. now apply (by_round_inside _ k), (critical_is_lowest _ Hexplored z).
      Qed.

      (** A bad tree has a hypercritical machine or two critical ones, which make up for [z]. *)
      Lemma bad_tree : is_bad (L V) z -> 0 < over_system name excess.
      Proof.
        intros (c & Hc & Hsame & Hcritical & Hwhy).
        pose proof (critical_is_member c Hc Hsame Hcritical) as Hmember.
        pose proof HG as [_ _ _ ? ? ?]. pose proof (activated_not_uncritical z (proj2 Hz)).
        pose proof (count_two c Hmember) as Hwith_c.
        destruct Hwhy as [?%is_tree|[Hhyper|(d & Hd & Hsame' & Hcritical' & Hdistinct)]]; [easy| |].
        - pose proof count_z. unfold is_hypercritical in Hhyper.
          destruct (N.eq_dec c z); subst; intuition lia.
        - pose proof (critical_is_member d Hd Hsame' Hcritical') as Hmember'.
          pose proof (count_two d Hmember'). pose proof (count_three c d Hmember Hmember').
          unfold is_critical in *. destruct (N.eq_dec c z), (N.eq_dec d z); subst; intuition lia.
      Qed.

      (** With no other critical machine, only becoming hypercritical makes [z] refuse a pebble. *)
      Lemma lone_refuses :
        (forall c, In c (machines G) -> same_system Sys c z -> is_critical K (L V c) -> c = z) ->
        is_fed V level z -> limit K < L V z + w.
      Proof.
        intros Halone Hrefuses%fed_refuses. pose proof (weights_ordered _ _ _ HG).
        apply Z.nle_gt. intros Hfits. apply Hrefuses. right.
        split; intros Hhyper%(lone_critical _ z is_tree); auto.
        - unfold is_hypercritical in Hhyper. lia.
        - unfold is_hypercritical in Hhyper. rewrite update_same in Hhyper. lia.
        - intros c ? ?. unfold update. compare_names; auto.
      Qed.

      (** In any tree, one machine makes up for [z], to within a pebble. *)
      Lemma any_tree : - w < over_system name excess.
      Proof.
        pose proof HG as [_ _ _ ? ? ?]. pose proof count_z.
        search (machines G) for (fun c => same_system Sys c z /\ is_critical K (L V c) /\ c <> z)
          as [(c & Hc & Hsame & Hcritical & Hother)|Hnone].
        { pose proof (count_two c (critical_is_member c Hc Hsame Hcritical) Hother).
          pose proof (activated_not_uncritical z (proj2 Hz)). unfold is_critical in *. lia. }
        assert (Hfed : is_fed V level z -> limit K < L V z + w).
        { apply lone_refuses. intros c Hc%Hnone ? ?. destruct (N.eq_dec c z); tauto. }
        destruct (level_explained _ Hexplored z (proj2 Hz))
          as [[_ ?%bad_tree]|[?%Hfed|(Hcritical & u & Hsame & Hlevel & Hu)]]; [lia|lia|].
        destruct (N.eq_dec u z) as [->|Hother]; [apply Hfed in Hu; lia|].
        assert (Hmember : is_member u) by (destruct Hz; split; unfold inside in *; congruence).
        pose proof (count_two u Hmember Hother).
        pose proof (activated_not_uncritical u (proj2 Hmember)).
        unfold is_critical in *. lia.
      Qed.
    End Tree.

    (** Under any orientation in Ψ, A(S) carries more than |A(S)|·t - w, and more than |A(S)|·t if
        S is bad. *)
    Theorem claim_1 :
      - w < over_system name excess /\
      forall v, system Sys v = name -> is_bad (L V) v -> 0 < over_system name excess.
    Proof.
      pose proof HG as [_ _ _ ? ? _].
      search (machines G) for (fun z => is_member z /\ spares (rocks G) psi z)
        as [(z & _ & Hz & Hspared)|Hnone].
      - split; [now apply (any_tree z)|]. intros v Hv Hbad. apply (bad_tree z); auto.
        apply (bad_same _ v); [|exact Hbad]. destruct Hz. congruence.
      - assert (Hall_take : forall v, is_member v -> ~ spares (rocks G) psi v)
          by (intros v Hv ?; apply (Hnone v); auto using member_known).
        split.
        + enough (sum excess [] <= over_system name excess) by (cbn [sum] in *; lia).
          apply count_only; [constructor|easy|exact Hall_take].
        + intros v Hv Hbad. pose proof Hbad as (c & Hc & Hsame & Hcritical & _).
          assert (Hmember : is_member c).
          { split; [congruence|]. apply (by_round_inside _ 0), Hexplored; auto.
            now apply (bad_same _ v). }
          pose proof (excess_with_rock c (Hall_take c Hmember)). unfold is_critical in Hcritical.
          enough (sum excess [c] <= over_system name excess) by (cbn [sum] in *; lia).
          apply count_only; [repeat constructor; easy|now intros u [<-|[]]|].
          now intros u ?%Hall_take.
    Qed.
  End Claim1.

  (** What a machine gains in pebbles, from their present position to a schedule. *)
  Definition gain (s : placement) (v : machine) : Z :=
    load_without_rocks G s v - load_without_rocks G position v.

  (** A system gains or loses whole pebbles. *)
  Lemma gains_whole_pebbles s name : (w | over_system name (gain s)).
  Proof.
    apply sum_multiple. intros v _.
    destruct (system Sys v =? name)%N, (is_inside level v); try apply Z.divide_0_r.
    unfold gain, load_without_rocks. rewrite Z.add_add_simpl_l_l.
    apply Z.divide_sub_r; apply sum_multiple; intros p ->%(pebbles_weigh _ _ _ HG).
    all: compare_names; auto using Z.divide_0_r, Z.divide_refl.
  Qed.

  (** No system can gain a pebble, a bad one must lose one, and none can leave A. *)
  Theorem lemma_1 : is_position G position -> ~ all_good G K Sys (L V) -> no_schedule_within G t.
  Proof.
    intros Hposition Hsome_bad. apply no_schedule_within_intro. intros s Hs Hloads.
    apply Hsome_bad. intros bad Hknown Hbad. pose proof (weights_ordered _ _ _ HG) as Hw.
    pose proof (schedule_in_Psi G t s HG Hs Hloads) as Hpsi.
    apply (schedule_split HG) in Hs as [_ Hs].
    assert (Hfits : forall name, over_system name (excess s) + over_system name (gain s) <= 0).
    { intros name. unfold over_system.
      rewrite <- sum_add, <- (sum_zero (fun _ => 0) (machines G)) at 1 by easy.
      apply sum_le. intros v Hv%Hloads. rewrite (load_split HG) in Hv. unfold excess, gain.
      rewrite view_load. destruct (system Sys v =? name)%N, (is_inside level v); lia. }
    assert (Hloses : Σ name in machines G, over_system name (gain s) < Σ _ in machines G, 0).
    { apply (sum_lt _ _ _ (system Sys bad)).
      - intros name _. destruct (claim_1 s name Hpsi) as [Hexcess _]. specialize (Hfits name).
        destruct (gains_whole_pebbles s name) as [k Hk]. rewrite Hk in *. assert (k < 1) by nia.
        nia.
      - rewrite system_is. apply system_known; [apply (rock_graph _ _ HG)|exact Hknown].
      - pose proof (proj2 (claim_1 s _ Hpsi) bad eq_refl Hbad). specialize (Hfits (system Sys bad)).
        lia. }
    pose proof (activated_keep_their_load G t position _ s HG Hposition Hexplored Hs) as Hkept.
    unfold over_system in Hloses. rewrite sum_const, sum_swap in Hloses.
    apply Z.le_0_sub in Hkept. rewrite <- sum_sub in Hkept. apply Z.lt_nge in Hloses as [].
    eapply Z.le_trans; [exact Hkept|]. apply sum_le. intros v Hv.
    rewrite (sum_at (fun _ => when (is_inside level v) (gain s v))).
    - unfold gain. destruct (is_inside level v); lia.
    - apply (machines_nodup HG).
    - rewrite system_is. apply system_known; [apply (rock_graph _ _ HG)|exact Hv].
  Qed.
End Lemma1.
