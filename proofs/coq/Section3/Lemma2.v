(** Lemma 2: a push of Algorithm 1 lowers no level. *)

From Pebblepush Require Export Section3.Explore1.

Section Lemma2.
  Context {G : reduced} {t : Z} {K : classes} (HG : is_two_valued G t K).
  Variables (position : placement) (x : activation) (p : job) (v : machine).
  Notation Sys := (systems_of G).
  Notation before := (view_of G position).
  Notation pushed := (view_of G (update position p v)).
  Notation level := (activated x).
  Notation is_bad := (is_bad G K Sys).
  Notation w := (pebble_weight K).

  Definition with_pebble (u : machine) : machine -> Z := update (L before) u (L before u + w).

  Hypothesis Hexplored : are_explored G K before level.
  Hypothesis Hpush : is_candidate G K Sys before x position p v.
  Hypothesis Hlowest : no_candidate_from G K Sys before x position (is_lower_than x (position p)).

  (** After the push, no load is more than with one more pebble on the destination. *)
  Lemma load_after u : L pushed u <= with_pebble v u.
  Proof.
    pose proof Hpush as [[Hp _] _]. pose proof (weights_ordered _ _ _ HG).
    unfold with_pebble, update at 2.
    rewrite !view_load, load_after_push, (pebbles_weigh _ _ _ HG) by auto using (pebbles_nodup HG).
    compare_names; subst; easy || lia.
  Qed.

  (** No other machine's load grows. *)
  Lemma load_elsewhere u : u <> v -> L pushed u <= L before u.
  Proof.
    intros Hother. pose proof (load_after u) as H.
    unfold with_pebble in H. now rewrite (update_other (L before)) in H.
  Qed.

  (** If the push makes its destination critical, the system stays good. *)
  Lemma destination_stays_good : is_critical K (L pushed v) -> ~ is_bad (with_pebble v) v.
  Proof.
    pose proof (load_after v) as Hload. unfold with_pebble in Hload. rewrite update_same in Hload.
    destruct (proj2 Hpush) as [Huncritical|[]]; [|easy]. unfold is_critical, is_uncritical in *.
    lia.
  Qed.

  (** A system that is bad after the push was bad before, and has no newly critical machine. *)
  Lemma no_new_bad_system u :
    is_bad (L pushed) u -> is_bad (L before) u /\ (u = v -> ~ is_critical K (L pushed v)).
  Proof.
    intros Hbad. pose proof (weights_ordered _ _ _ HG).
    assert (Hharmless : same_system Sys v u -> ~ is_critical K (L pushed v)).
    { intros Hsame Hgood%destination_stays_good. apply Hgood, (bad_same _ u); [easy|].
      apply (bad_before _ (L pushed)); auto using load_after; lia. }
    split; [|intros ->; now apply Hharmless]. apply (bad_before _ (L pushed)); [|lia|exact Hbad].
    intros c Hsame. destruct (N.eq_dec c v) as [->|]; auto using load_elsewhere.
  Qed.

  (** By condition 4, no machine of the destination's system has a lower level, if the push makes
      the destination critical: that machine could have taken a pebble too. *)
  Lemma destination_is_lowest u i :
    is_critical K (L pushed v) -> same_system Sys u v -> by_round level i u -> by_round level i v.
  Proof.
    intros Hcritical Hsame Hu. destruct (N.eq_dec u v) as [<-|Hother]; [exact Hu|].
    pose proof Hpush as [(Hp & Hto & [k Hk]%inside_iff & Hup) _].
    pose proof (weights_ordered _ _ _ HG).
    pose proof (pebble_machines _ _ HG p v Hp Hto) as Hv.
    decide (is_critical K (L before v))
      as [|Hcalm]; [now apply (critical_is_lowest _ Hexplored u)|].
    pose proof (destination_stays_good Hcritical) as Hgood.
    assert (Hgains : is_critical K (with_pebble v v))
      by (pose proof (load_after v); unfold is_critical in *; lia).
    destruct (critical_in_tree _ v Hgood Hv Hgains) as [Htree _].
    rewrite <- (is_cycle_same u v Hsame) in Htree.
    assert (Hnone : forall c, In c (machines G) -> same_system Sys c u ->
            ~ is_critical K (L before c)).
    { intros c Hc Hcu ?. destruct (N.eq_dec c v) as [->|Hne]; [easy|].
      apply Hne, (one_critical _ v v c Hgood); auto; try congruence.
      unfold with_pebble. now rewrite (update_other _ _ _ c) by exact Hne. }
    pose proof Hu as (j & Hj & Hle)%by_round_iff.
    destruct (final_bounded _ _ _ Hexplored u j Hj) as [Hknown _].
    pose proof (Hnone u Hknown eq_refl) as Hu_calm.
    assert (Htakes : can_take_pebble G K Sys before u).
    { right. split; [intros (c & ? & ? & ? & _); now apply (Hnone c)|].
      intros Hhyper%(lone_critical _ u Htree).
      - rewrite update_same in Hhyper. unfold is_hypercritical, is_critical in *. lia.
      - intros c Hc Hcu. unfold update. compare_names; [easy|]. now intros ?%Hnone. }
    destruct (level_explained _ Hexplored u (by_round_inside _ _ _ Hu))
      as [[]|[(low & s & Hs & Hlevel & Hreach)|[]]];
      try easy.
    destruct (reachable_goes_up _ _ _ _ _ _ Hs Hlevel Hreach) as (q & <- & Hq).
    assert (Hnot_lower : ~ is_lower_than x (position p) (position q))
      by (intros ?; apply (Hlowest q) with u; try apply Hq; easy).
    unfold is_lower_than in Hnot_lower. rewrite Hs, Hk in Hnot_lower.
    unfold by_round. rewrite Hup, Hk. simpl. assert (j = S low) by congruence. lia.
  Qed.

  (** After a push, no machine has a lower level than before. *)
  Theorem lemma_2 x' : is_reached G K pushed x' -> no_level_falls level (activated x').
  Proof.
    intros Hx' u i. revert u. induction i as [i IH] using lt_wf_ind. intros u Hu.
    pose proof (view_reaches_machines G t (update position p v) HG) as Hreach.
    destruct (level_bounded _ _ _ _ (reached_layered Hreach x' Hx') u i Hu) as [Hknown _].
    assert (Hreachable : forall c, @is_reachable_in pushed (activated x') i c ->
            by_round level i c).
    { intros c (k & s & -> & Hs & Hto).
      apply (reach_after_push G position _ p v Hexplored (proj1 Hpush) s); auto. }
    assert (Hstays : u <> v -> is_critical K (L pushed u) -> is_critical K (L before u))
      by (intros ?%load_elsewhere; unfold is_critical; lia).
    destruct (why_activated x' Hx' u i Hu)
      as [(-> & Hcritical & [Hbad Hnot_v]%no_new_bad_system)|[|(Hcritical & _ & c & Hsame &
        Hc%Hreachable)]].
    - apply Hexplored; auto. apply Hstays; [intros ->; now apply Hnot_v|exact Hcritical].
    - now apply Hreachable.
    - destruct (N.eq_dec u v) as [->|]; [now apply (destination_is_lowest c)|].
      apply (critical_is_lowest _ Hexplored c); auto.
  Qed.
End Lemma2.
