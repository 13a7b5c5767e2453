(** The second item of Proposition 1: what is left of the rock graph is trees, cycles and lone
    machines. No other proof needs this, as it is enough that every rock is free. *)

From Pebblepush Require Export Section2.Systems.

Definition degree (G : reduced) (v : machine) : Z := count r in rocks G, mem v (eligible G r).

Section Shape.
  Context {G : reduced} {t : Z} (HG : is_reduced G t).
  Let Hgraph := rock_graph _ _ HG.

  (** In a system with a cycle, every orientation in Ψ gives each machine exactly one rock. *)
  Lemma cycle_takes_one psi v :
    in_Psi G (rocks G) psi -> In v (machines G) -> 0 < cycles_at G (rocks G) v ->
    count r in rocks G, (psi r =? v)%N = 1.
  Proof.
    intros Hpsi Hv Hcycle. pose proof (at_most_one_rock Hgraph psi v Hpsi).
    pose proof (spared_in_tree Hgraph psi v Hpsi Hv) as Hspared. rewrite (spares_iff Hgraph) in Hspared.
    lia.
  Qed.

  (** So each of its machines has two rocks at least: if one leaves, another comes. *)
  Lemma cycle_degree_at_least v :
    In v (machines G) -> 0 < cycles_at G (rocks G) v -> 2 <= degree G v.
  Proof.
    intros Hv Hcycle.
    assert (Htakes : forall psi, in_Psi G (rocks G) psi ->
                                 exists r, In r (rocks G) /\ psi r = v /\ In v (eligible G r)).
    { intros psi Hpsi. pose proof (cycle_takes_one psi v Hpsi Hv Hcycle) as Hone.
      destruct (proj1 (count_positive (fun r => psi r =? v)%N (rocks G)))
        as (r & Hr & <-%N.eqb_eq); [lia|].
      exists r. repeat split; [exact Hr|now apply Hpsi]. }
    destruct (some_orientation _ _ HG) as [psi (r & Hr & _ & Hfirst)%Htakes].
    destruct (arc_towards Hgraph r v Hr Hfirst) as (e & He & <- & Hhead).
    destruct (rock_is_free _ _ HG _ (arc_reverse e He))
      as (psi' & (s & Hs & Hto & Hsecond)%Htakes & Haway).
    assert (Hother : s <> rock e)
      by (intros ->; destruct (arc_ends Hgraph e He); simpl in *; congruence).
    eapply Z.le_trans; [|apply (sum_part_le _ [rock e; s])].
    - apply mem_true in Hfirst, Hsecond. cbn [sum]. now rewrite Hfirst, Hsecond.
    - apply Hgraph.
    - repeat constructor; simpl; intuition.
    - now intros r [<-|[<-|[]]].
    - intros r _ _. now destruct (mem v (eligible G r)).
  Qed.

  Notation system := (system_of G (rocks G)).

  (** Each rock of a system is counted at both its ends. *)
  Lemma degrees_sum name :
    Σ u in machines G, when (system u =? name)%N (degree G u)
    = 2 * (count r in rocks G, (system (first_machine G r) =? name)%N).
  Proof.
    set (second r := nth 1 (eligible G r) 0%N). set (inside u := (system u =? name)%N).
    assert (Hends : forall r, In r (rocks G) ->
                              eligible G r = [first_machine G r; second r] /\
                                first_machine G r <> second r).
    { intros r Hr. unfold second, first_machine.
      now destruct (rock_ends _ _ Hgraph r Hr) as (u & v & -> & ? & _). }
    assert (Hcounted : forall place, (forall r, In r (rocks G) -> In (place r) (eligible G r)) ->
              Σ u in machines G, when (inside u) (count r in rocks G, (place r =? u)%N)
              = count r in rocks G, inside (first_machine G r)).
    { intros place Hplace. rewrite sum_by_place; [|apply Hgraph|eauto using (rock_machine Hgraph)].
      apply sum_ext. intros r Hr. unfold inside. now rewrite (rock_in_system Hgraph r) by auto. }
    change (Σ u in machines G, when (inside u) (degree G u)
            = 2 * (count r in rocks G, inside (first_machine G r))).
    rewrite <- Z.add_diag. rewrite <- (Hcounted (first_machine G)) at 1.
    rewrite <- (Hcounted second).
    - rewrite <- sum_add. apply sum_ext. intros u _. unfold inside.
      destruct (system u =? name)%N; [|reflexivity].
      rewrite <- sum_add. apply sum_ext. intros r [-> ?]%Hends. simpl.
      compare_names; simpl; congruence.
    - intros r [-> _]%Hends. simpl. auto.
    - intros r [-> _]%Hends. simpl. auto.
  Qed.

  (** Each system is a tree, or a cycle: it has one cycle and every machine has two rocks. No two
      rocks are parallel, so a cycle is longer than 2. *)
  Theorem proposition_1_shape v :
    In v (machines G) ->
    cycles_at G (rocks G) v = 0 \/ cycles_at G (rocks G) v = 1 /\ degree G v = 2.
  Proof.
    intros Hv. destruct (some_orientation _ _ HG) as [psi Hpsi].
    pose proof (cycles_nonneg G (rocks G) v Hgraph Hv).
    assert (Hat_most_one : 0 <= 1 - cycles_at G (rocks G) v)
      by now apply (spared_at_most Hgraph psi v [] Hpsi (NoDup_nil _)).
    destruct (Z.eq_dec (cycles_at G (rocks G) v) 0); [now left|right]. split; [lia|].
    assert (Hdegrees : forall u, In u (machines G) ->
              when (system u =? system v)%N 2 <= when (system u =? system v)%N (degree G u)).
    { intros u Hu. destruct (N.eqb_spec (system u) (system v)) as [Hsame%cycles_same|]; [|lia].
      apply cycle_degree_at_least; [exact Hu|lia]. }
    pose proof (sum_le_by _ _ _ v Hdegrees Hv) as Htotal. specialize (Hdegrees v Hv).
    cbv beta in Htotal.
    rewrite N.eqb_refl, degrees_sum, sum_when in *. unfold cycles_at, job, machine in *. lia.
  Qed.
End Shape.
