(** Systems: the connected parts of the rock graph. An orientation in Ψ spares one machine of a
    tree, which can be any one, and no machine of a cycle. *)

From Coq Require Import Relations.
From Pebblepush Require Export Section2.RockGraph Steps.Borrowed.

Definition connected (I : instance) (rocks : list job) : machine -> machine -> Prop :=
  clos_refl_trans _ (fun u v => exists e, In e (arcs I rocks) /\ tail e = u /\ head e = v).

Definition spares (rocks : list job) (psi : placement) (v : machine) : Prop :=
  forall r, In r rocks -> psi r <> v.

(** A graph without its first rock is a graph. *)
Lemma graph_tail I r rocks : is_graph I (r :: rocks) -> is_graph I rocks.
Proof.
  intros H. apply (subgraph _ _ _ H); [|now apply incl_tl].
  now destruct (proj1 (NoDup_cons_iff _ _) (rocks_distinct _ _ H)).
Qed.

Section Names.
  Variable I : instance.

  (** A new rock gives the system of one end the name of the other's. *)
  Lemma system_cons r rocks u v x :
    eligible I r = [u; v] ->
    system_of I (r :: rocks) x
    = if (system_of I rocks x =? system_of I rocks u)%N then system_of I rocks v else system_of I
      rocks x.
  Proof. simpl. now intros ->. Qed.

  (** A system is named by a machine of the instance. *)
  Lemma system_known rocks x :
    is_graph I rocks -> In x (machines I) -> In (system_of I rocks x) (machines I).
  Proof.
    revert x. induction rocks as [|r rocks IH]; [easy|]. intros x Hgraph Hx.
    destruct (rock_ends _ _ Hgraph r) as (u & v & Hends & _ & _ & Hv); [now left|].
    rewrite (system_cons _ _ _ _ _ Hends). compare_names; eauto using graph_tail.
  Qed.

  (** Both ends of a rock are in one system. *)
  Lemma arc_in_system rocks e :
    In e (arcs I rocks) -> system_of I rocks (tail e) = system_of I rocks (head e).
  Proof.
    rewrite in_arcs. intros [Hr Hends]. induction rocks as [|r rocks IH]; [easy|].
    destruct Hr as [->|Hr%IH].
    - destruct Hends
        as [Hends|Hends]; rewrite !(system_cons _ _ _ _ _ Hends); compare_names; congruence.
    - simpl. destruct (eligible I r) as [|u [|v [|]]]; now rewrite Hr.
  Qed.

  (** A new rock keeps what was connected. *)
  Lemma connected_more r rocks u v : connected I rocks u v -> connected I (r :: rocks) u v.
  Proof.
    induction 1 as [? ? (e & He & ?)| |];
      [apply rt_step|apply rt_refl|eapply rt_trans; eassumption].
    exists e. simpl. auto using in_or_app.
  Qed.

  (** [system_of] does name the connected parts. *)
  Theorem same_system_iff_connected rocks x y :
    is_graph I rocks -> system_of I rocks x = system_of I rocks y <-> connected I rocks x y.
  Proof.
    intros Hgraph. split; [|induction 1 as [? ? (e & ?%arc_in_system & ? & ?)| |]; congruence].
    revert x y. induction rocks as [|r rocks IH]; intros x y; [simpl; intros ->; apply rt_refl|].
    destruct (rock_ends _ _ Hgraph r) as (u & v & Hends & _); [now left|].
    assert (Hold : forall a b, system_of I rocks a = system_of I rocks b ->
            connected I (r :: rocks) a b)
      by eauto using connected_more, graph_tail.
    assert (Huv : connected I (r :: rocks) u v /\ connected I (r :: rocks) v u).
    { split; apply rt_step; [exists (Build_arc r u v)|exists (Build_arc r v u)].
      all: rewrite in_arcs; simpl; auto 6. }
    rewrite !(system_cons _ _ _ _ _ Hends).
    compare_names; intros Hsame; try (apply Hold; congruence).
    - apply rt_trans with u; [now apply Hold|]. apply rt_trans with v; [easy|now apply Hold].
    - apply rt_trans with v; [now apply Hold|]. apply rt_trans with u; [easy|now apply Hold].
  Qed.

  (** The number of cycles belongs to the system. *)
  Lemma cycles_same rocks u v :
    system_of I rocks u = system_of I rocks v -> cycles_at I rocks u = cycles_at I rocks v.
  Proof. unfold cycles_at. now intros ->. Qed.

  (** When two names merge, their counts add up. *)
  Lemma count_merged {A} (name_of : A -> N) (old new name : N) l :
    name = new \/ name <> old ->
    count x in l, ((if name_of x =? old then new else name_of x) =? name)%N
    = (count x in l, (name_of x =? name)%N)
      + when ((name =? new) && negb (old =? new))%N (count x in l, (name_of x =? old)%N).
  Proof.
    intros Hname. induction l as [|x l IH]; simpl; [now destruct (_ && _)|]. rewrite IH. clear IH.
    destruct (N.eqb_spec (name_of x) old); compare_names; cbn [andb negb]; lia.
  Qed.

  (** A new rock closes a cycle in one system, or joins two. *)
  Lemma cycles_cons r rocks u v x :
    eligible I r = [u; v] ->
    let system := system_of I rocks in
    let cycles := cycles_at I rocks in
    cycles_at I (r :: rocks) x
    = if (system x =? system u)%N || (system x =? system v)%N
      then cycles v + (if (system u =? system v)%N then 1 else cycles u)
      else cycles x.
  Proof.
    intros Hends. unfold cycles_at. cbn [system_of sum]. unfold first_machine at 1. rewrite Hends.
    cbn [hd].
    rewrite N.eqb_refl. set (system := system_of I rocks).
    rewrite (count_merged system), (count_merged (fun r => system (first_machine I r)))
      by (compare_names; auto).
    unfold job, machine in *.
    destruct (N.eqb_spec (system x) (system u))
      as [Hu|]; [|destruct (N.eqb_spec (system x) (system v)) as [Hv|]].
    all: rewrite ?Hv, ?N.eqb_refl; compare_names; cbn [andb orb negb]; congruence || lia.
  Qed.

  (** A lone machine has no cycle. *)
  Lemma cycles_no_rocks x : NoDup (machines I) -> In x (machines I) -> cycles_at I [] x = 0.
  Proof.
    intros Hdistinct Hx. unfold cycles_at. cbn [system_of sum].
    rewrite (sum_single _ _ x Hdistinct Hx), N.eqb_refl; [reflexivity|]. intros. now compare_names.
  Qed.

  (** A connected graph on n machines has at least n - 1 rocks. *)
  Lemma cycles_nonneg rocks x : is_graph I rocks -> In x (machines I) -> 0 <= cycles_at I rocks x.
  Proof.
    revert x. induction rocks as [|r rocks IH]; intros x Hgraph Hx.
    - rewrite cycles_no_rocks; [lia|apply Hgraph|exact Hx].
    - destruct (rock_ends _ _ Hgraph r) as (u & v & Hends & _ & Hu & Hv); [now left|].
      apply graph_tail in Hgraph. apply IH in Hx, Hu, Hv; try exact Hgraph.
      rewrite (cycles_cons _ _ _ _ _ Hends). compare_names; simpl; lia.
  Qed.
End Names.

Section Sparing.
  Context {I : instance} {rocks : list job} (Hgraph : is_graph I rocks).
  Notation system := (system_of I rocks).
  Notation takes psi u := (count r in rocks, (psi r =? u)%N).

  (** A rock is counted in the system of either end. *)
  Lemma rock_in_system r v :
    In r rocks -> In v (eligible I r) -> system v = system (first_machine I r).
  Proof.
    intros Hr Hv. destruct (arc_towards Hgraph r v Hr Hv) as (e & He & <- & <-).
    pose proof (arc_in_system _ _ _ He). unfold first_machine.
    now apply in_arcs in He as [_ [-> | ->]].
  Qed.

  (** A spared machine takes no rock, as a count. *)
  Lemma spares_iff psi u : spares rocks psi u <-> takes psi u <= 0.
  Proof.
    rewrite <- Z.nlt_ge, count_positive. setoid_rewrite N.eqb_eq. unfold spares. firstorder.
  Qed.

  (** Each rock of a system goes to one of its machines. *)
  Lemma spared_in_system psi v :
    in_Psi I rocks psi ->
    Σ u in machines I, when (system u =? system v)%N (1 - takes psi u) = 1 - cycles_at I rocks v.
  Proof.
    intros [Hends _]. unfold cycles_at.
    rewrite (sum_ext _ (fun r => when (system (psi r) =? system v)%N 1) rocks)
      by (intros r Hr; now rewrite (rock_in_system r (psi r)) by auto).
    rewrite <- (sum_by_place psi (fun _ => 1) (fun u => system u =? system v)%N rocks (machines I));
      [|apply Hgraph|eauto using rock_machine].
    rewrite (sum_ext _
             (fun u => when (system u =? system v)%N 1 - when (system u =? system v)%N
              (takes psi u)))
      by (intros u _; destruct (system u =? system v)%N; lia).
    rewrite sum_sub. unfold job, machine. lia.
  Qed.

  (** A system with c cycles has at most 1 - c spared machines. *)
  Lemma spared_at_most psi v (spared : list machine) :
    in_Psi I rocks psi -> NoDup spared ->
    (forall u, In u spared -> In u (machines I) /\ system u = system v /\ spares rocks psi u) ->
    #spared <= 1 - cycles_at I rocks v.
  Proof.
    intros Hpsi Hdistinct Hspared. rewrite <- (spared_in_system psi v Hpsi).
    eapply Z.le_trans;
      [|apply (sum_part_le _ spared); [apply Hgraph|exact Hdistinct|intros u; apply Hspared|]].
    - rewrite <- (Z.mul_1_l #spared), <- sum_const. apply sum_le.
      intros u (_ & -> & ?%spares_iff)%Hspared. rewrite N.eqb_refl. lia.
    - intros u _ _. pose proof (at_most_one_rock Hgraph psi u Hpsi).
      destruct (system u =? system v)%N; lia.
  Qed.

  (** So a spared machine is in a tree. *)
  Lemma spared_in_tree psi v :
    in_Psi I rocks psi -> In v (machines I) -> spares rocks psi v -> cycles_at I rocks v <= 0.
  Proof.
    intros Hpsi Hv Hspares. enough (#([v]) <= 1 - cycles_at I rocks v) by (simpl length in *; lia).
    apply (spared_at_most psi); [exact Hpsi|repeat constructor; easy|]. now intros u [<-|[]].
  Qed.

  (** And a system has only one. *)
  Lemma spared_once psi u v :
    in_Psi I rocks psi -> In u (machines I) -> In v (machines I) -> system u = system v ->
    spares rocks psi u -> spares rocks psi v -> u = v.
  Proof.
    intros Hpsi Hu Hv Hsame ? ?. destruct (N.eq_dec u v); [assumption|].
    pose proof (cycles_nonneg I rocks v Hgraph Hv).
    enough (#([u; v]) <= 1 - cycles_at I rocks v) by (simpl length in *; lia).
    apply (spared_at_most psi); [exact Hpsi|repeat constructor; simpl; intuition|].
    now intros x [<-|[<-|[]]].
  Qed.

  (** Give a rock to a machine that has none. *)
  Lemma give_rock psi r v :
    in_Psi I (without [r] rocks) psi -> spares (without [r] rocks) psi v -> In v (eligible I r) ->
    in_Psi I rocks (update psi r v).
  Proof.
    intros [Hends Hone] Hspares Hv.
    assert (Hother : forall s, In s rocks -> s <> r -> In s (without [r] rocks))
      by (intros s ? ?; apply in_without; simpl; intuition).
    unfold update.
    split; [intros s Hs|intros s Hs s' Hs']; compare_names; subst; auto; intros Hsame.
    - destruct (Hspares s'); auto.
    - destruct (Hspares s); auto.
  Qed.

  (** Turning the rocks along a path moves the spared machine, and changes no other system. *)
  Lemma move_spared u v :
    connected I rocks u v -> forall psi, in_Psi I rocks psi -> spares rocks psi u ->
    exists psi', in_Psi I rocks psi' /\ spares rocks psi' v /\
      forall x, system x <> system u -> spares rocks psi x -> spares rocks psi' x.
  Proof.
    induction 1 as [? ? (e & He & <- & <-)|u|u middle v Hfirst IH _ IH']; intros psi Hpsi Hspares;
      [|now eauto|].
    - pose proof (arc_rock e He) as Hr. exists (update psi (rock e) (tail e)). split; [|split].
      + apply give_rock;
          [apply (in_Psi_fewer _ _ _ _ Hpsi), incl_filter| |apply (arc_eligible e _ He); now left].
        intros r [? _]%in_without. auto.
      + intros r Hr' Hto. unfold update in Hto.
        compare_names; [now destruct (arc_ends Hgraph e He)|].
        destruct (goes_to_an_end psi e Hpsi He) as [Htail|Hhead]; [now apply (Hspares (rock e))|].
        enough (r = rock e) by easy. apply Hpsi; congruence.
      + intros x Hx Hspared r Hr'. unfold update. compare_names; [congruence|auto].
    - destruct (IH psi Hpsi Hspares) as (psi1 & Hpsi1 & Hspares1 & Hrest1).
      destruct (IH' psi1 Hpsi1 Hspares1) as (psi2 & ? & ? & Hrest2).
      apply (same_system_iff_connected _ _ _ _ Hgraph) in Hfirst. rewrite <- Hfirst in Hrest2.
      eauto 6.
  Qed.

  (** Any one machine of a tree can be spared. *)
  Lemma spare_in_tree psi v :
    in_Psi I rocks psi -> cycles_at I rocks v <= 0 ->
    exists psi', in_Psi I rocks psi' /\ spares rocks psi' v /\
      forall x, system x <> system v -> spares rocks psi x -> spares rocks psi' x.
  Proof.
    intros Hpsi Htree. pose proof (spared_in_system psi v Hpsi) as Hcount.
    assert (Hsome : 0 < 1 - cycles_at I rocks v) by lia. rewrite <- Hcount in Hsome.
    apply sum_positive_witness in Hsome as (u & _ & Hu).
    destruct (N.eqb_spec (system u) (system v)) as [Hsame|]; [|lia]. rewrite <- Hsame.
    apply move_spared; [now apply same_system_iff_connected|exact Hpsi|apply spares_iff; lia].
  Qed.

  (** A system with two cycles has more rocks than machines. *)
  Lemma two_cycles_crowd v :
    1 < cycles_at I rocks v ->
    is_crowded I rocks (eligible I) (filter (fun u => system u =? system v)%N (machines I)).
  Proof.
    unfold cycles_at, is_crowded, size. intros Hcycles.
    rewrite (sum_ext _ (fun u => when (system u =? system v)%N 1) (machines I))
      by (intros u Hu; now rewrite mem_filter).
    apply Z.lt_le_trans with (count r in rocks, (system (first_machine I r) =? system v)%N);
      [unfold machine in *; lia|].
    apply sum_le. intros r Hr. compare_names; [|now destruct (forallb _ _)].
    rewrite (proj2 (forallb_forall _ _)); [lia|]. intros u Hu.
    rewrite mem_filter, (rock_in_system r u) by eauto using rock_machine. now apply N.eqb_eq.
  Qed.
End Sparing.

(** If no system has two cycles, Ψ is not empty: each new rock has an end in a tree. *)
Lemma Psi_nonempty I rocks :
  is_graph I rocks -> (forall v, In v (machines I) -> cycles_at I rocks v <= 1) ->
  exists psi, in_Psi I rocks psi.
Proof.
  induction rocks as [|r rocks IH]; intros Hgraph Hcycles; [now exists (fun _ => 0%N)|].
  destruct (rock_ends _ _ Hgraph r) as (u & v & Hends & _ & Hu & Hv); [now left|].
  pose proof (graph_tail _ _ _ Hgraph) as Hrest.
  pose proof (cycles_nonneg I rocks u Hrest Hu). pose proof (cycles_nonneg I rocks v Hrest Hv).
  destruct (IH Hrest) as [psi Hpsi].
  { intros x Hx%Hcycles. rewrite (cycles_cons _ _ _ _ _ _ Hends) in Hx.
    pose proof (cycles_same I rocks x u). pose proof (cycles_same I rocks x v).
    compare_names; simpl in Hx; intuition lia. }
  assert (Htree : exists x, In x (eligible I r) /\ cycles_at I rocks x <= 0).
  { specialize (Hcycles v Hv).
    rewrite (cycles_cons _ _ _ _ _ _ Hends), N.eqb_refl, orb_true_r in Hcycles.
    rewrite Hends. destruct (Z_le_gt_dec (cycles_at I rocks v) 0); [exists v|exists u]; simpl; auto.
    split; [auto|compare_names; lia]. }
  destruct Htree as (x & Hx & Htree).
  destruct (spare_in_tree Hrest psi x Hpsi Htree) as (psi' & Hpsi' & Hspares & _).
  assert (Hfewer : incl (without [r] (r :: rocks)) rocks)
    by (intros s Hs%in_without; simpl in Hs; tauto).
  exists (update psi' r x).
  apply give_rock; [now apply (in_Psi_fewer _ rocks)|intros s ?; auto|exact Hx].
Qed.
