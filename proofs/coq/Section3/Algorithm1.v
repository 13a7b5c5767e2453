(** Algorithm 1, with either target, always answers, rightly, and after at most |V|·|P| pushes. *)

From Pebblepush Require Export Section2.Termination Section3.Lemma1 Section3.Lemma2.

Section Algorithm1.
  Context {G : reduced} {t : Z} {K : classes} (HG : is_two_valued G t K).
  Notation Sys := (systems_of G).
  Notation P := (algorithm_1 G K Sys).
  Notation all_good := (all_good G K Sys).

  (** Proposition 2 applies whenever Explore1 has ended. *)
  Lemma ended_explored position x :
    has_ended G K (view_of G position) x -> are_explored G K (view_of G position) (activated x).
  Proof. apply proposition_2, (view_reaches_machines _ _ _ HG). Qed.

  (** Until Explore1 has ended, a step is possible. *)
  Lemma explore1_progress V x : exists step, explore1_allows G K Sys V x step.
  Proof.
    search (machines G) for
      (fun v => activated x v = None /\
                (in_A_0 G K Sys V x v \/ In v (A_i G V x) \/ joins_system G K Sys V (A_i G V x) v))
      as [(v & Hv & ?%outside_iff & [|[|]])|Hnone].
    - now exists (Activated v (current x) BadSystem None).
    - now exists (Activated v (current x) Reachable None).
    - now exists (Activated v (current x) GoodSystem None).
    - assert (Hdone : round_done G K Sys V x).
      { intros v Hv%Hnone. destruct (is_inside_spec (activated x) v) as [|?%outside_iff]; tauto. }
      decide (of_round G (activated x) (current x) = []) as [|];
        [now exists ExploreEnded|now exists (RoundEnded (current x))].
  Qed.

  (** If there is a candidate, there is one from the lowest level. *)
  Lemma lowest_candidate V x position p v :
    is_candidate G K Sys V x position p v ->
    exists p v, is_candidate G K Sys V x position p v /\
      no_candidate_from G K Sys V x position (is_lower_than x (position p)).
  Proof.
    intros Hcandidate. pose proof Hcandidate as [(_ & _ & [k Hk]%inside_iff & _) _].
    revert p v Hcandidate Hk. induction k as [k IH] using lt_wf_ind. intros p v Hcandidate Hk.
    search (pebbles G) for
      (fun q => is_lower_than x (position p) (position q) /\
                exists u, In u (eligible G q) /\ is_candidate G K Sys V x position q u)
      as [(q & _ & Hlower & u & _ & Hq)|Hnone].
    - unfold is_lower_than in Hlower. rewrite Hk in Hlower.
      destruct (activated x (position q)) as [j|] eqn:Hj; [|easy]. now apply (IH j Hlower q u).
    - exists p, v. split; [exact Hcandidate|]. intros q Hq ? u ? ?. apply (Hnone q); eauto.
  Qed.

  (** If all systems are good, some orientation spares every critical machine. *)
  Lemma spare_all_critical load :
    all_good load -> forall some, incl some (machines G) ->
    exists psi, in_Psi G (rocks G) psi /\
      forall v, In v some -> is_critical K (load v) -> spares (rocks G) psi v.
  Proof.
    intros Hgood. induction some as [|v some IH].
    { destruct (some_orientation _ _ HG) as [psi ?]. now exists psi. }
    intros [Hv Hknown]%incl_cons_inv. destruct (IH Hknown) as (psi & Hpsi & Hspares).
    decide (is_critical K (load v))
      as [Hcritical|]; [|exists psi; split; [easy|intros u [<-|]; now auto]].
    destruct (critical_in_tree load v (Hgood v Hv) Hv Hcritical) as [Htree _].
    rewrite is_cycle_iff in Htree.
    destruct (spare_in_tree (rock_graph _ _ HG) psi v Hpsi)
      as (psi' & Hpsi' & Hnew & Hothers); [lia|].
    exists psi'. split; [exact Hpsi'|]. intros u Hu Hu_critical.
    destruct (N.eq_dec u v) as [->|Hother]; [exact Hnew|]. destruct Hu as [|Hu]; [congruence|].
    apply Hothers; [|now auto]. rewrite <- !system_is. intros Hsame.
    apply Hother, (one_critical load v v u (Hgood v Hv)); now auto.
  Qed.

  (** With no bad system, the schedule is within the target. *)
  Lemma schedule_within_target position s :
    is_position G position -> all_good (L (view_of G position)) -> leaves_pebbles G position s ->
    spares_critical G K (L (view_of G position)) s -> is_schedule G s /\ makespan G s <= limit K.
  Proof.
    intros Hposition Hgood Hpebbles [[Hends Hone] Hspares]. split.
    - apply (schedule_split HG). split; [exact Hends|]. intros p Hp. rewrite Hpebbles; auto.
    - pose proof HG as [_ _ _ ? ? _]. pose proof (guess_nonneg _ _ HG). apply makespan_le.
      split; [lia|].
      intros v Hv. rewrite (load_split HG), (same_pebbles_same_load position), <- view_load
        by exact Hpebbles.
      pose proof (critical_in_tree _ v (Hgood v Hv) Hv) as Hcalm. unfold rocks_on.
      destruct (load_of_one_job (weight G) _ s v (rocks_distinct _ _ (rock_graph _ _ HG)) Hone)
        as [->|(r & Hr & <- & ->)].
      + unfold is_critical, is_hypercritical in Hcalm. lia.
      + specialize (Hspares r Hr). unfold is_critical in Hspares.
        rewrite (rocks_weigh _ _ _ HG r Hr). lia.
  Qed.

  (** By Lemma 2, a push lowers the potential. *)
  Theorem potential_1 position x p u v x' :
    has_ended G K (view_of G position) x ->
    allows P (Explored position (view_of G position) x) (Pushed p u v) ->
    is_reached G K (view_of G (update position p v)) x' ->
    potential G (update position p v) (activated x') < potential G position (activated x).
  Proof.
    intros Hexplored%ended_explored (<- & Hpush & Hlowest) Hx'.
    apply (potential_falls G _ _ _ _ _ _ Hexplored (proj1 Hpush)).
    now apply (lemma_2 HG position x p v).
  Qed.

  (** Each step of Explore1 activates a machine or ends a round. *)
  Definition work_left (x : activation) : Z :=
    missing G (activated x) + (#(machines G) - Z.of_nat (current x)).

  (** The work that is left is never negative. *)
  Lemma work_left_nonneg position x : is_reached G K (view_of G position) x -> 0 <= work_left x.
  Proof.
    intros Hbounded%(reached_layered (view_reaches_machines _ _ _ HG))%rounds_bounded.
    pose proof (missing_nonneg G (activated x)). unfold work_left. lia.
  Qed.

  Definition explore1 : explorer activation :=
    {| first_state := nothing_activated; next_state := explore1_after; levels_of := activated;
       work_of := work_left; can_reach := is_reached G K |}.

  (** The argument of Section2/Termination.v applies. *)
  Lemma algorithm_1_loops : explores_and_pushes G P explore1.
  Proof.
    split; try reflexivity.
    - intros [] []; simpl; tauto.
    - intros position. apply reached_start.
    - intros position x step Hx Hstep Hon. split; [exact (reached_step x step Hx Hstep)|].
      destruct step as [| | | | | |v ? ? ?| | | | | | |]; try easy.
      all: cbn [work_of next_state explore1]; unfold work_left.
      all: cbn [explore1_after activated current]; try lia.
      destruct Hstep as (_ & Hv & Hnew & _). pose proof (missing_enter G _ v (current x) Hv Hnew).
      lia.
    - exact work_left_nonneg.
    - intros position x Hended. exact (ended_explored position x Hended).
    - intros position x p u v Hpush. apply Hpush.
    - exact potential_1.
  Qed.

  (** A step is always possible. *)
  Lemma some_step s : exists step, allows P s step.
  Proof.
    destruct s as [position|position V x|position V x]; [|apply explore1_progress|].
    - decide (all_good (L (view_of G position))) as [Hgood|]; [|now exists ExploreStarted].
      destruct (spare_all_critical _ Hgood _ (incl_refl _)) as (psi & Hpsi & Hspares).
      destruct (combine_placements HG position psi) as (s & Hpebbles & Hrocks).
      exists (Scheduled s). do 2 (split; [assumption|]). split; [now apply (in_Psi_same _ _ psi)|].
      intros r Hr. rewrite (Hrocks r Hr). intros Hcritical. apply (Hspares (psi r)) with r; auto.
      apply (rock_machine (rock_graph _ _ HG) r _ Hr), Hpsi, Hr.
    - search (pebbles G) for
        (fun p => exists v, In v (eligible G p) /\ is_candidate G K Sys V x position p v)
        as [(_p & _ & _v & _ & (p & v & ? & ?)%lowest_candidate)|Hstuck];
          [now exists (Pushed p (position p) v)|].
      exists (Refuted Stuck (filter (is_inside (activated x)) (machines G))).
      split; [apply activated_are_listed|]. intros p Hp _ v Hv ?. apply (Hstuck p); eauto.
  Qed.

  (** A schedule is within the target, and by Lemma 1 a refutation is true. *)
  Lemma answer_is_right n s step :
    loop_invariant G P explore1 n s -> allows P s step -> ends_guess step = true ->
    is_right_answer G t (limit K) step.
  Proof.
    destruct s as [position|position V x|position V x], step
      as [| | | | | | | | | | |schedule|[] listed|]; try easy.
    - intros [_ Hposition _] (? & ? & ?) _. now apply (schedule_within_target position).
    - intros ([_ Hposition _] & -> & Hbad & Hended) [_ Hstuck] _.
      apply (lemma_1 HG position x); auto using ended_explored.
      intros p v Hpush. apply (Hstuck p) with v; easy || apply Hpush.
  Qed.

  (** From any start, every run ends with a right answer. *)
  Theorem algorithm_1_answers position :
    is_position G position ->
    always_answers P (fun _ => is_right_answer G t (limit K)) (Ready position).
  Proof.
    apply (loop_answers G P explore1 algorithm_1_loops); [|exact answer_is_right].
    intros n s _. apply some_step.
  Qed.

  (** No run has more than |V|·|P| pushes. *)
  Theorem algorithm_1_pushes position steps s :
    is_position G position -> run P (Ready position) steps s ->
    pushes steps <= #(machines G) * #(pebbles G).
  Proof. apply (loop_pushes G P explore1 algorithm_1_loops). Qed.

  (** An Explore1 activates each machine at most once, in at most |V| rounds. *)
  Theorem algorithm_1_steps position :
    is_position G position ->
    ends_within P ((#(machines G) * #(pebbles G) + 1) * (2 * #(machines G) + 3)) (Ready position).
  Proof.
    replace (2 * #(machines G)) with (work_left nothing_activated).
    - apply (loop_steps G P explore1 algorithm_1_loops).
    - unfold work_left. cbn [nothing_activated activated current]. rewrite missing_nobody. lia.
  Qed.
End Algorithm1.
