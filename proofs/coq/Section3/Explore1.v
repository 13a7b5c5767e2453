(** Bad systems, and what Explore1 achieves: Proposition 2. *)

From Pebblepush Require Export Section2.Levels Section2.Systems Steps.TwoValued.

(** Two weights, and all that the proofs need of the target. Both 1.5t for 2w <= t, and
    t + ⌊W/2⌋ for 2w <= W, meet the last two conditions. *)
Record is_two_valued (G : reduced) (t : Z) (K : classes) : Prop := {
  two_valued_reduced :> is_reduced G t;
  rocks_weigh : forall r, In r (rocks G) -> weight G r = rock_weight K;
  pebbles_weigh : forall p, In p (pebbles G) -> weight G p = pebble_weight K;
  weights_ordered : 0 < pebble_weight K <= rock_weight K;
  room_for_a_pebble : t + pebble_weight K <= limit K;
  room_for_half_a_rock : 2 * t + rock_weight K <= 2 * limit K + 1;
}.

Section Explore1.
  Context {G : reduced} {K : classes}.
  Notation Sys := (systems_of G).
  Notation is_bad := (is_bad G K Sys).
  Notation same_system := (same_system Sys).
  Notation is_critical := (is_critical K).

  (** The table of systems holds [system_of]. *)
  Lemma system_is v : system Sys v = system_of G (rocks G) v.
  Proof. apply remember_eq. Qed.

  (** The table of cycles holds [cycles_at]. *)
  Lemma is_cycle_iff v : is_cycle Sys v = true <-> 0 < cycles_at G (rocks G) v.
  Proof. cbn [is_cycle systems_of]. rewrite remember_eq. apply Z.ltb_lt. Qed.

  (** Being a cycle belongs to the system. *)
  Lemma is_cycle_same u v : same_system u v -> is_cycle Sys u = is_cycle Sys v.
  Proof.
    unfold TwoValued.same_system. rewrite !system_is. intros Hsame%cycles_same.
    apply eq_true_iff_eq. now rewrite !is_cycle_iff, Hsame.
  Qed.

  (** So does being bad. *)
  Lemma bad_same load u v : same_system u v -> is_bad load u -> is_bad load v.
  Proof.
    intros Hsame. unfold TwoValued.is_bad. rewrite (is_cycle_same u v Hsame).
    unfold TwoValued.same_system in *. now rewrite Hsame.
  Qed.

  (** A system turns bad only if one of its machines changes class. *)
  Lemma bad_before load load' v :
    (forall c, same_system c v -> load' c <= load c \/ ~ is_critical (load' c)) ->
    0 <= rock_weight K -> is_bad load' v -> is_bad load v.
  Proof.
    intros Hless HW (c & Hc & Hsame & Hcritical & Hwhy). exists c. pose proof (Hless c Hsame).
    unfold TwoValued.is_critical, is_hypercritical in *. repeat split; [assumption..|lia|].
    destruct Hwhy as [|[|(d & ? & Hd & ? & ?)]]; [now left|right; left; lia|right; right].
    exists d. specialize (Hless d Hd). repeat split; assumption || lia.
  Qed.

  (** A good system has at most one critical machine. *)
  Lemma one_critical load v c d :
    ~ is_bad load v -> In c (machines G) -> In d (machines G) -> same_system c v ->
    same_system d v ->
    is_critical (load c) -> is_critical (load d) -> d = c.
  Proof.
    intros Hgood ? ? ? ? ? ?. destruct (N.eq_dec d c); [assumption|].
    destruct Hgood. exists c. repeat split; auto. right. right. now exists d.
  Qed.

  (** That machine is in a tree, and is not hypercritical. *)
  Lemma critical_in_tree load v :
    ~ is_bad load v -> In v (machines G) -> is_critical (load v) ->
    is_cycle Sys v <> true /\ ~ is_hypercritical K (load v).
  Proof. intros Hgood ? ?. split; intros ?; apply Hgood; exists v; repeat split; auto. Qed.

  (** A tree in which only [z] can be critical is bad only if [z] is hypercritical. *)
  Lemma lone_critical load z :
    is_cycle Sys z <> true ->
    (forall c, In c (machines G) -> same_system c z -> is_critical (load c) -> c = z) ->
    is_bad load z -> is_hypercritical K (load z).
  Proof.
    intros Htree Halone (c & Hc & Hsame & Hcritical & Hwhy).
    rewrite (Halone c Hc Hsame Hcritical) in Hwhy.
    destruct Hwhy as [|[|(d & ? & ? & ? & [])]]; easy || auto.
  Qed.

  Context {V : view} (Hreach : reaches_machines G V).

  (** The states that Explore1 can be in. *)
  Inductive is_reached : activation -> Prop :=
  | reached_start : is_reached nothing_activated
  | reached_step x step :
      is_reached x -> explore1_allows G K Sys V x step -> is_reached (explore1_after x step).

  Definition has_ended (x : activation) : Prop :=
    is_reached x /\ explore1_allows G K Sys V x ExploreEnded.

  (** A_i holds what is reached and has no earlier level. *)
  Lemma in_A_i x v :
    In v (A_i G V x) <->
    In v (reached G V (activated x) (current x)) /\
      (activated x v = None \/ activated x v = Some (current x)).
  Proof.
    unfold A_i. rewrite filter_In.
    destruct (activated x v); [rewrite Nat.eqb_eq|]; intuition congruence.
  Qed.

  (** When a round is done, whatever was due is activated. *)
  Lemma done_inside x v :
    round_done G K Sys V x -> In v (machines G) ->
    in_A_0 G K Sys V x v \/ In v (A_i G V x) \/ joins_system G K Sys V (A_i G V x) v ->
    inside (activated x) v.
  Proof. intros Hdone Hv. now destruct (Hdone v Hv). Qed.

  (** In particular, whatever is reachable. *)
  Lemma reached_done x :
    round_done G K Sys V x -> forall v, In v (reached G V (activated x) (current x)) ->
    inside (activated x) v.
  Proof.
    intros Hdone v Hv Hnone. apply (done_inside x v Hdone); [| |exact Hnone].
    - apply in_reached in Hv as (_ & u & _ & _ & _ & Hv). apply (Hreach u v Hv).
    - right. left. apply in_A_i. auto.
  Qed.

  (** The levels are layered all along. *)
  Lemma reached_layered x : is_reached x -> is_layered G V (activated x) (current x).
  Proof.
    induction 1 as [|x step _ IH Hstep]; [apply layered_start|]. destruct step; try easy; simpl.
    - apply layered_enter, Hstep. exact IH.
    - destruct Hstep as (_ & ? & ?). apply layered_next; auto using reached_done.
  Qed.

  (** [v] is reachable from level [i - 1]. *)
  Definition is_reachable_in (level : levels) (i : nat) (v : machine) : Prop :=
    exists k u, i = S k /\ level u = Some k /\ In v (reach V u).

  Definition has_reason (level : levels) (i : nat) (v : machine) : Prop :=
    i = O /\ is_critical (L V v) /\ is_bad (L V) v \/
    is_reachable_in level i v \/
    is_critical (L V v) /\ ~ is_bad (L V) v /\ exists u, same_system u v /\
      is_reachable_in level i u.

  (** Each rule of Figure 1 gives a reason. *)
  Lemma due_has_reason x v by_rule cause :
    is_due G K Sys V x v by_rule cause -> has_reason (activated x) (current x) v.
  Proof.
    assert (Hreached : forall u, In u (A_i G V x) -> is_reachable_in (activated x) (current x) u).
    { intros u [(k & s & ?)%in_reached _]%in_A_i. exists k, s. tauto. }
    unfold has_reason. destruct by_rule; try easy; intros [Hdue _]; auto.
    destruct Hdue as (? & (u & ? & ?) & ?). eauto 8.
  Qed.

  (** Each activated machine has a reason for its level. *)
  Lemma why_activated x :
    is_reached x -> forall v i, activated x v = Some i -> has_reason (activated x) i v.
  Proof.
    induction 1 as [|x step _ IH Hstep]; [easy|].
    destruct step as [| | | | | |new k by_rule cause| | | | | | |]; try easy. simpl. intros v i Hv.
    assert (Hold : has_reason (activated x) i v).
    { apply enter_iff in Hv as [|(-> & -> & _)]; [now auto|]. eapply due_has_reason, Hstep. }
    assert (Hstays : forall u, is_reachable_in (activated x) i u ->
                               is_reachable_in (enter (activated x) new (current x)) i u).
    { intros u (j & s & ? & ? & ?). exists j, s. rewrite enter_iff. auto. }
    unfold has_reason. destruct Hold as [|[|(? & ? & u & ? & ?)]]; eauto 8.
  Qed.

  (** What round [i] leaves behind. *)
  Record is_complete (level : levels) (i : nat) : Prop := {
    bad_first : forall v, In v (machines G) -> is_critical (L V v) -> is_bad (L V) v ->
      by_round level 0 v;
    critical_follows : forall u v, In v (machines G) -> is_critical (L V v) -> same_system u v ->
      level u = Some i -> by_round level i v;
  }.

  (** A round that is done is complete. *)
  Lemma round_completes x :
    is_reached x -> round_done G K Sys V x -> (current x <> O -> is_complete (activated x) 0) ->
    is_complete (activated x) (current x).
  Proof.
    intros Hx Hdone Hfirst. pose proof (reached_layered x Hx) as Hlayered.
    assert (Hbad : forall v, In v (machines G) -> is_critical (L V v) -> is_bad (L V) v ->
                             by_round (activated x) 0 v).
    { intros v Hv ? ?. destruct (Nat.eq_dec (current x) 0) as [Hzero|]; [|now apply Hfirst].
      rewrite <- Hzero. apply (inside_by_round Hlayered), done_inside; auto. now left. }
    split; [exact Hbad|]. intros u v Hv Hcritical Hsame Hu.
    decide (is_bad (L V) v) as [|Hgood]; [apply (by_round_later _ 0); [auto|lia]|].
    destruct (why_activated x Hx u _ Hu) as [(_ & _ & ?)|[(k & s & Hk & Hs & Hto)|(? & _)]].
    - destruct Hgood. now apply (bad_same _ u).
    - apply (inside_by_round Hlayered), done_inside; auto. right. right. repeat split; auto.
      exists u. split; [|exact Hsame]. apply in_A_i. split; [|now right]. apply in_reached.
      exists k, s.
      now destruct (level_bounded _ _ _ _ Hlayered s k Hs).
    - destruct (level_bounded _ _ _ _ Hlayered u _ Hu).
      rewrite (one_critical (L V) v u v); now try apply by_own_round.
  Qed.

  (** Earlier rounds stay complete. *)
  Lemma past_rounds_complete x :
    is_reached x -> forall i, (i < current x)%nat -> is_complete (activated x) i.
  Proof.
    induction 1 as [|x step Hx IH Hstep]; [easy|]. destruct step; try easy; simpl; intros i Hi.
    - destruct (IH i Hi) as [? Hfollows]. split; [auto using by_round_enter|].
      intros u v' ? ? ? [|]%enter_iff; [eauto using by_round_enter|lia].
    - destruct (Nat.eq_dec i (current x)) as [->|]; [|apply IH; lia].
      apply round_completes; [exact Hx|apply Hstep|]. intros. apply IH. lia.
  Qed.

  (** A pebble one level below [v] may go to it. *)
  Definition is_fed (level : levels) (v : machine) : Prop :=
    exists k u, level u = Some k /\ level v = Some (S k) /\ In v (reach V u).

  Record are_explored (level : levels) : Prop := {
    (* 1 and 2: what is reachable from A is in A, at most one level up. *)
    explored_final :> are_final G V level;
    (* 3: a critical machine has the least level in its system. *)
    critical_is_lowest : forall u v i, In v (machines G) -> is_critical (L V v) ->
      same_system u v ->
      by_round level i u -> by_round level i v;
    (* 4: each level comes from the one below. *)
    level_explained : forall v, inside level v ->
      is_critical (L V v) /\ is_bad (L V) v \/ is_fed level v \/
      is_critical (L V v) /\ exists u, same_system u v /\ level u = level v /\ is_fed level u;
    bad_is_activated : forall v, In v (machines G) -> is_critical (L V v) -> is_bad (L V) v ->
      by_round level 0 v;
  }.

  (** A machine that is reachable in its own round is fed. *)
  Lemma fed_at_own_level level i v :
    level v = Some i -> is_reachable_in level i v -> is_fed level v.
  Proof. intros Hv (k & u & -> & ? & ?). now exists k, u. Qed.

  (** When Explore1 ends, its levels have the properties of [are_explored]. *)
  Theorem proposition_2 x : has_ended x -> are_explored (activated x).
  Proof.
    intros (Hx & Hempty & Hdone). pose proof (reached_layered x Hx) as Hlayered.
    pose proof (layered_final Hlayered (reached_done x Hdone) Hempty) as Hfinal.
    assert (Hlowest : forall u v i, In v (machines G) -> is_critical (L V v) -> same_system u v ->
                                    by_round (activated x) i u -> by_round (activated x) i v).
    { intros u v i ? ? ? (k & Hu & ?)%by_round_iff. apply (by_round_later _ k); [|assumption].
      apply (past_rounds_complete x Hx k (before_empty_round Hlayered u k Hempty Hu)) with u; auto.
      }
    split; [exact Hfinal|exact Hlowest| |].
    - intros v [i Hv]%inside_iff.
      destruct (why_activated x Hx v i Hv) as [[]|[|(Hcritical & _ & u & Hsame & Hu)]];
        eauto using fed_at_own_level.
      enough (activated x u = Some i) by (right; right; rewrite Hv; eauto 6 using fed_at_own_level).
      destruct Hu as (k & s & -> & Hs%by_own_round & Hto).
      pose proof (final_reach _ _ _ Hfinal s u k Hs Hto) as (j & Hu & Hj)%by_round_iff.
      destruct (final_bounded _ _ _ Hfinal v _ Hv) as [Hknown _].
      specialize (Hlowest u v j Hknown Hcritical Hsame (by_own_round _ _ _ Hu)).
      unfold by_round in Hlowest. rewrite Hv in Hlowest. rewrite Hu. f_equal. lia.
    - apply (round_completes x Hx Hdone). intros. apply past_rounds_complete; [exact Hx|lia].
  Qed.

  (** Figure 1 asks what is reachable from all of A. Only the last round can add to that. *)
  Lemma only_last_round_reaches x u v k :
    is_reached x -> activated x u = Some k -> (S k < current x)%nat -> In v (reach V u) ->
    inside (activated x) v.
  Proof. intros Hlayered%reached_layered ? ? ?. eapply by_round_inside, reach_one_up; eauto. Qed.
End Explore1.

Arguments is_reached : clear implicits.
Arguments has_ended : clear implicits.
Arguments are_explored : clear implicits.
Arguments is_fed : clear implicits.
