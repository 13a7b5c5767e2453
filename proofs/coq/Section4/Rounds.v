(** What the rounds of Explore2 achieve, and why each machine is where it is: Proposition 3. *)

From Coq Require Import Relations.
From Pebblepush Require Export Section4.Lemma3.

Section Rounds.
  Context {G : reduced} {t : Z} {T : thresholds} {V : view} (HS : is_setting G t V).
  Notation arcs := (arcs G (rocks G)).
  Notation w e := (weight G (rock e)).
  Notation total := (total G V).
  Notation is_reached := (is_reached G T V).
  Notation has_ended := (has_ended G T V).
  Notation grows := (grows G V).

  (** ** A round that has ended has left nothing undone *)

  (** The sets are those at the end of round [i]. *)
  Record is_complete (x : exploration) (i : nat) : Prop := {
    overloaded_first : forall v, In v (machines G) -> target T < total x v ->
      by_round (level x) 0 v;
    points_out : forall e, In e arcs -> by_round (conflict x) i (tail e) ->
      In e (directed x) \/ In (reverse e) (directed x) /\ by_round (conflict x) i (head e);
    pressed_activated : forall e, In e arcs ->
      by_round (conflict x) i (tail e) -> by_round (conflict x) i (head e) ->
      target T < L V (tail e) + w e -> by_round (level x) i (tail e);
    light_activated : forall e, In e arcs ->
      by_round (conflict x) i (tail e) -> by_round (level x) i (head e) ->
      w e < light T -> by_round (level x) i (tail e);
  }.

  (** Round 0 activates every overloaded machine. *)
  Lemma type_A_overloaded x v :
    is_reached x -> type_A_done G T V x -> round x = O -> In v (machines G) ->
    target T < total x v -> by_round (level x) 0 v.
  Proof.
    intros Hx [_ Hdone] Hround Hv Hover. rewrite <- Hround.
    apply (inside_by_round (levels_layered _ (reached_tidy HS x Hx))), Hdone, in_type_A. auto.
  Qed.

  (** A round that may end is complete. *)
  Lemma round_completes x :
    is_reached x -> rules_done G T V x -> (round x <> O -> is_complete x 0) ->
    is_complete x (round x).
  Proof.
    intros Hx [[[[Htype_A _] Hchildren] Hdirected] Hrules] Hfirst.
    pose proof (reached_tidy HS x Hx) as Htidy.
    pose proof (inside_by_round (levels_layered _ Htidy)) as Hnow.
    assert (Hover : forall v, In v (machines G) -> target T < total x v -> by_round (level x) 0 v).
    { intros v. destruct (Nat.eq_dec (round x) 0); [now apply type_A_overloaded|now apply Hfirst]. }
    split; [exact Hover|intros e He Htail%by_round_inside; specialize (Hdirected e He Htail)..].
    - destruct (neutral_or_directed HS x e Hx He) as [|[|Hback]]; [easy|now left|right].
      split; [exact Hback|]. apply (conflict_by_round _ _ Htidy), (Hchildren _ Hback), Htail.
    - intros Hhead%by_round_inside Hload.
      destruct (neutral_or_directed HS x e Hx He) as [|[|Hback]]; [easy| |].
      + apply Hnow, Hrules; auto. now left.
      + (* The rock is on the machine, which is therefore overloaded. *)
        pose proof (child_le_total HS x _ Hx Hback) as Hle. simpl in Hle.
        apply (by_round_later _ 0); [|lia]. apply Hover; [now apply (tail_known HS)|lia].
    - intros Hhead%by_round_inside Hlight. apply Hnow, Hrules; auto. now right.
  Qed.

  (** After round 0, the first call is over. *)
  Lemma past_first_call x : is_reached x -> round x <> O -> @is_past_first_call G x.
  Proof.
    intros Hx Hround. pose proof (levels_layered _ (reached_tidy HS x Hx)) as Hlayered.
    destruct (no_empty_round _ _ _ _ Hlayered 0%nat) as [v Hv]; [lia|]. exists v. split.
    - apply (level_bounded _ _ _ _ Hlayered v _ Hv).
    - apply (activated_inside HS x v Hx), inside_iff. eauto.
  Qed.

  (** Earlier rounds stay complete, as by Lemma 3 no machine is overloaded later. *)
  Lemma past_rounds_complete x : is_reached x -> forall i, (i < round x)%nat -> is_complete x i.
  Proof.
    revert x. refine (by_moves _ _ _); [easy|].
    intros x y Hx IH [e marks He Hdirects|e _ _ _ _|v _ _ _|Hdone] i Hi; simpl in Hi.
    - destruct (IH i Hi) as [Hover Hout ? ?]. split; auto.
      + intros v Hv. rewrite total_direct.
        compare_names; intros Hload; [subst|apply Hover; now auto with zarith].
        apply Z.lt_nge in Hload as []. apply (no_later_overload HS x e marks); auto.
        left. apply past_first_call; [exact Hx|lia].
      + intros f Hf Htail. specialize (Hout f Hf Htail). simpl. tauto.
    - destruct (IH i Hi). split; simpl; auto; intros f; rewrite !by_round_before by exact Hi; auto.
    - destruct (IH i Hi). split; simpl; intros f; rewrite !by_round_before by lia; auto.
    - enough (is_complete x i) as [] by now split.
      destruct (Nat.eq_dec i (round x)) as [->|]; [|apply IH; lia].
      apply round_completes; auto. intros. apply IH. lia.
  Qed.

  (** When Explore2 ends, its levels are final. *)
  Lemma ended_final x : has_ended x -> are_final G V (level x).
  Proof.
    intros (Hx & Hdone & Hempty).
    apply (layered_final (levels_layered _ (reached_tidy HS x Hx))); eauto using reached_done.
  Qed.

  (** The last round is empty, so the sets stay as the one before left them. *)
  Lemma ended_earlier x v :
    has_ended x -> inside (conflict x) v ->
    round x <> O /\ by_round (conflict x) (pred (round x)) v.
  Proof.
    intros (Hx & _ & Hempty) [k Hk]%inside_iff. pose proof (reached_tidy HS x Hx) as Htidy.
    destruct (conflict_bounded _ Htidy v k Hk) as (_ & u & Hu).
    pose proof (before_empty_round (levels_layered _ Htidy) u k Hempty Hu).
    unfold by_round. rewrite Hk. lia.
  Qed.

  (** Then every round is complete. *)
  Lemma ended_complete x i : has_ended x -> is_complete x i.
  Proof.
    intros Hended. pose proof Hended as (Hx & Hdone & Hempty).
    destruct (le_lt_dec (round x) i) as [Hlate|]; [|now apply past_rounds_complete].
    set (last := pred (round x)).
    assert (Hlast : round x <> O -> is_complete x last)
      by (intros; apply past_rounds_complete; [easy|lia]).
    assert (Hlater : forall set v, by_round set last v -> by_round set i v).
    { intros set v Hv. apply (by_round_later _ _ _ _ Hv). lia. }
    split; [|intros e He [Hround Htail]%by_round_inside%(ended_earlier x _ Hended);
            apply Hlast in Hround..].
    - intros v. destruct (Nat.eq_dec (round x) 0); [now apply type_A_overloaded|now apply Hlast].
    - destruct (points_out _ _ Hround e He Htail) as [|[]]; auto.
    - intros [_ Hhead]%by_round_inside%(ended_earlier x _ Hended) Hload.
      now apply Hlater, (pressed_activated _ _ Hround).
    - intros (k & Hk & _)%by_round_iff Hlight. apply Hlater, (light_activated _ _ Hround); auto.
      pose proof (before_empty_round (levels_layered _ (reached_tidy HS x Hx)) _ k Hempty Hk).
      unfold by_round. rewrite Hk. lia.
  Qed.

  (** The conflict set of a complete round holds its children. *)
  Lemma child_in_conflict x i e :
    is_reached x -> is_complete x i -> In e (directed x) ->
    by_round (conflict x) i (head e) -> by_round (conflict x) i (tail e).
  Proof.
    intros Hx Hcomplete He Hhead. pose proof (arc_reverse _ (directed_arc HS x e Hx He)) as Hback.
    destruct (points_out _ _ Hcomplete _ Hback Hhead) as [|[]]; [|assumption].
    now destruct (one_direction HS x e Hx).
  Qed.

  (** ** Why a machine is in the conflict set *)

  (** [v] could not take the rock to a father that was in the conflict set by round [i]. *)
  Definition has_forced_father (x : exploration) (i : nat) (v : machine) : Prop :=
    exists e, In e (directed x) /\ tail e = v /\ by_round (conflict x) i (head e) /\
      target T < total x v + w e.

  (** A forced father stays one. *)
  Lemma forced_father_stays x y i j v :
    grows x y -> (i <= j)%nat -> has_forced_father x i v -> has_forced_father y j v.
  Proof.
    intros Hgrows Hij (e & He & Htail & Hhead & Hload). exists e.
    pose proof (total_grows _ _ Hgrows v).
    repeat split; [now apply Hgrows|exact Htail|eauto using conflict_grows, by_round_later|lia].
  Qed.

  (** A directed rock leaves the conflict set, or would overload its tail. *)
  Lemma fake_or_forced x :
    is_reached x -> forall e, In e (directed x) ->
    inside (conflict x) (tail e) \/ target T < total x (tail e) + w e.
  Proof.
    revert x. refine (by_moves _ _ _); [easy|]. intros x y _ IH Hmove e He.
    pose proof (move_grows HS x y Hmove) as Hgrows.
    enough (inside (conflict x) (tail e) \/ target T < total x (tail e) + w e) as [|].
    - left. eauto using stays_in_conflict.
    - right. pose proof (total_grows _ _ Hgrows (tail e)). lia.
    - destruct Hmove as [f marks _ Hdirects| | |]; auto.
      destruct He as [<-|]; [destruct Hdirects as [[]|[]|]|]; auto.
  Qed.

  (** A machine enters C by being activated, or by a forced rock. *)
  Lemma why_in_conflict x :
    is_reached x -> forall v i, conflict x v = Some i ->
    level x v = Some i \/ has_forced_father x i v.
  Proof.
    revert x. refine (by_moves _ _ _); [easy|]. intros x y Hx IH Hmove v i Hv.
    pose proof (move_grows HS x y Hmove) as Hgrows.
    assert (Hold : conflict x v = Some i -> level y v = Some i \/ has_forced_father y i v).
    { intros [|]%IH; [left; now apply Hgrows|right; now apply (forced_father_stays x y i)]. }
    destruct Hmove as [|e He Hout Hhead _|u Hnew%outside_iff _ _|]; auto.
    all: apply enter_iff in Hv as [|(-> & -> & _)]; auto.
    - right. apply (forced_father_stays x _ (round x)); auto. exists e. repeat split; auto.
      + now apply (conflict_by_round _ _ (reached_tidy HS x Hx)).
      + now destruct (fake_or_forced x Hx e He).
    - left. apply enter_iff. auto.
  Qed.

  (** ** Why a machine is activated *)

  Definition is_type_A (x : exploration) (i : nat) (v : machine) : Prop :=
    i = O /\ target T < total x v \/
    exists k u, i = S k /\ level x u = Some k /\ In v (reach V u).

  Definition is_critical (x : exploration) (i : nat) (v : machine) : Prop :=
    exists e, In e (directed x) /\ tail e = v /\ by_round (conflict x) i (head e) /\
      target T < L V v + w e.

  (** Rule 2 has activated [v]. [user r] is the machine that the rock [r] has activated, if any:
      no rock activates both its ends. *)
  Definition is_type_C (user : job -> option machine) (x : exploration) (i : nat) (v : machine) :
    Prop :=
    has_forced_father x i v /\
    exists e, In e arcs /\ tail e = v /\ by_round (level x) i (head e) /\ user (rock e) = Some v.

  Definition explains (user : job -> option machine) (x : exploration) : Prop :=
    (forall v i, level x v = Some i ->
     is_type_A x i v \/ is_critical x i v \/ is_type_C user x i v) /\
    forall e, In e arcs -> user (rock e) <> None -> w e < light T /\ inside (level x) (tail e).

  (** Type A stays Type A. *)
  Lemma type_A_stays x y i v : grows x y -> is_type_A x i v -> is_type_A y i v.
  Proof.
    intros [_ Htotal Hlevel _] [[]|(k & u & ? & ? & ?)]; [left|right; exists k, u; now auto].
    specialize (Htotal v). lia.
  Qed.

  (** What Figure 6 activates first is of Type A. *)
  Lemma type_A_is_type_A x v : In v (type_A G T V x) -> is_type_A x (round x) v.
  Proof. intros [|(k & u & ?)%in_reached]%in_type_A; [left|right; exists k, u]; tauto. Qed.

  (** Each reason stays a reason. *)
  Lemma reason_stays user user' x y i v :
    grows x y -> (forall r u, user r = Some u -> user' r = Some u) ->
    is_type_A x i v \/ is_critical x i v \/ is_type_C user x i v ->
    is_type_A y i v \/ is_critical y i v \/ is_type_C user' y i v.
  Proof.
    intros Hgrows Huser [|[(e & He & ? & ? & ?)|(? & e & ? & ? & ? & ?)]].
    - left. now apply (type_A_stays x).
    - right. left. exists e. apply Hgrows in He. eauto using conflict_grows.
    - right. right. split; [now apply (forced_father_stays x y i)|]. exists e.
      repeat split; eauto using level_grows.
  Qed.

  (** An activation of Type A or by Rule 1 uses no rock. *)
  Lemma explains_stays user x y :
    grows x y -> explains user x ->
    (forall v i, level y v = Some i ->
       level x v = Some i \/ is_type_A x i v \/ is_critical x i v) ->
    explains user y.
  Proof.
    intros Hgrows [Hreasons Hused] Hnew. split.
    - intros v i Hv%Hnew. apply (reason_stays user user x); auto. specialize (Hreasons v i). tauto.
    - intros e He []%Hused; eauto using stays_activated.
  Qed.

  (** Rule 2 uses a rock that no activation has used. *)
  Lemma explains_rule_2 user x e :
    is_reached x -> explains user x -> In e arcs -> rule_2 G T x e ->
    inside (conflict x) (tail e) -> ~ inside (level x) (tail e) -> grows x (activate x (tail e)) ->
    explains (update user (rock e) (Some (tail e))) (activate x (tail e)).
  Proof.
    intros Hx [Hreasons Hused] He (_ & Hhead & Hlight) Hconflict Hnew Hgrows.
    pose proof (reached_tidy HS x Hx) as Htidy. split.
    - intros v i [Hv|(-> & -> & Hnone)]%enter_iff.
      + apply (reason_stays user _ x); auto. intros r u Hr. rewrite update_other; [exact Hr|].
        intros ->. apply Hnew, Hused; congruence.
      + right. right. split.
        * apply (conflict_by_round _ _ Htidy), by_round_iff in Hconflict as (k & Hk & Hle).
          destruct (why_in_conflict x Hx _ _ Hk);
            [congruence|now apply (forced_father_stays x _ k)].
        * exists e. rewrite update_same. repeat split; [exact He|].
          now apply by_round_enter, (inside_by_round (levels_layered _ Htidy)).
    - intros f Hf. simpl. rewrite inside_enter. unfold update.
      destruct (N.eqb_spec (rock f) (rock e)) as [Hsame|].
      + intros _. destruct (same_rock e f He Hf Hsame) as [->| ->]; auto.
      + intros []%Hused; auto.
  Qed.

  (** Each activated machine has a reason for its level. *)
  Lemma why_activated x : is_reached x -> exists user, explains user x.
  Proof.
    revert x. apply by_moves; [now exists (fun _ => None)|]. intros x y Hx [user Huser] Hmove.
    pose proof (move_grows HS x y Hmove) as Hgrows.
    destruct Hmove as [| |v Hnew _ Hdue|].
    3: destruct Hdue as [u Hu|e _ (He & Hhead & Hload)|e He Hconflict Hrule].
    5: { eexists. apply explains_rule_2; eassumption. }
    all: exists user; apply (explains_stays user x); auto.
    all: intros v' i [|(-> & -> & _)]%enter_iff; auto using type_A_is_type_A.
    right. right. exists e. auto using (conflict_by_round _ _ (reached_tidy HS x Hx)).
  Qed.

  (** ** Paths to Type A *)

  Definition has_path (x : exploration) : machine -> machine -> Prop :=
    clos_refl_trans_1n _ (fun v u => exists e, In e (directed x) /\ tail e = v /\ head e = u).

  Definition leads_to_type_A (x : exploration) (i : nat) (v : machine) : Prop :=
    exists u, has_path x v u /\ level x u = Some i /\ is_type_A x i u.

  (** A path to Type A stays one. *)
  Lemma leads_stays x y i v : grows x y -> leads_to_type_A x i v -> leads_to_type_A y i v.
  Proof.
    intros Hgrows (u & Hpath & Hlevel & Htype). exists u.
    split; [|split; [now apply Hgrows|now apply (type_A_stays x)]].
    clear Hlevel Htype. induction Hpath as [|? ? ? (e & He%Hgrows & ?) _ IH]; econstructor; eauto.
  Qed.

  (** A child has its father's path. *)
  Lemma child_leads x i e :
    In e (directed x) -> leads_to_type_A x i (head e) -> leads_to_type_A x i (tail e).
  Proof. intros He (u & Hpath & ?). exists u. split; [econstructor; eauto|assumption]. Qed.

  (** Each machine of C has a path to Type A of the round in which it entered. *)
  Lemma conflict_leads x :
    is_reached x -> forall v i, conflict x v = Some i -> leads_to_type_A x i v.
  Proof.
    revert x. refine (by_moves _ _ _); [easy|]. intros x y Hx IH Hmove v i Hv.
    pose proof (move_grows HS x y Hmove) as Hgrows.
    assert (Hold : conflict x v = Some i -> leads_to_type_A y i v) by eauto using leads_stays.
    destruct Hmove as [|e He Hout Hhead _|u Hnew%outside_iff _ Hdue|]; auto.
    all: apply enter_iff in Hv as [|(-> & -> & Hnone)]; auto.
    - apply (leads_stays x), child_leads, IH; auto.
      apply (conflict_by_round _ _ (reached_tidy HS x Hx)), by_round_iff in Hhead as (k & Hk & Hle).
      destruct (Nat.eq_dec k (round x)) as [<-|]; [exact Hk|]. destruct Hout.
      apply (by_round_inside _ k), child_in_conflict; auto using by_own_round.
      apply past_rounds_complete; [exact Hx|lia].
    - destruct Hdue as [u Hu| |]; try easy. exists u. split; [constructor|].
      split; [apply enter_iff; auto|now apply (type_A_stays x), type_A_is_type_A].
  Qed.

  (** If round 0 is not empty, it has an overloaded machine. *)
  Lemma conflict_has_overloaded x u :
    is_reached x -> level x u = Some O ->
    exists v, In v (machines G) /\ inside (level x) v /\ target T < total x v.
  Proof.
    intros Hx Hu. pose proof (reached_tidy HS x Hx) as Htidy.
    apply (activated_in_conflict _ Htidy), by_round_iff in Hu as (k & Hu & ->%Nat.le_0_r).
    destruct (conflict_leads x Hx u _ Hu) as (v & _ & Hv & [[_ Hover]|(? & ? & [=] & _)]).
    exists v. rewrite inside_iff.
    split; [apply (level_bounded _ _ _ _ (levels_layered _ Htidy) v _ Hv)|eauto].
  Qed.

  (** Types B and C as the paper words them. *)
  Definition is_type_B (x : exploration) (i : nat) (v : machine) : Prop :=
    is_critical x i v /\ leads_to_type_A x i v.

  Definition has_light_neighbour (x : exploration) (i : nat) (v : machine) : Prop :=
    exists e, In e arcs /\ tail e = v /\ by_round (level x) i (head e) /\ w e < light T.

  (** A critical machine is activated in the round in which its father enters C. *)
  Lemma critical_is_type_B x i v :
    has_ended x -> level x v = Some i -> is_critical x i v -> is_type_B x i v.
  Proof.
    intros Hended Hv Hcritical. split; [exact Hcritical|]. pose proof Hended as [Hx _].
    destruct Hcritical as (e & He & <- & (k & Hk & Hle)%by_round_iff & Hload).
    apply child_leads, conflict_leads; auto. rewrite Hk. f_equal.
    pose proof (ended_complete x k Hended) as Hcomplete. apply by_own_round in Hk.
    enough (Hearly : by_round (level x) k (tail e))
      by (unfold by_round in Hearly; rewrite Hv in Hearly; lia).
    apply (pressed_activated _ _ Hcomplete); eauto using (directed_arc HS), child_in_conflict.
  Qed.

  (** What holds when Explore2 has ended. *)
  Theorem proposition_3 x :
    has_ended x ->
    (* 1 and 2: what is reachable from A is in A, at most one level up. *)
    (forall u v i, level x u = Some i -> In v (reach V u) -> by_round (level x) (S i) v) /\
    (* 3: after each round, C holds its children, and its other rocks point out of it. *)
    (forall i e, In e (directed x) ->
       by_round (conflict x) i (head e) -> by_round (conflict x) i (tail e)) /\
    (forall i e, In e arcs ->
       by_round (conflict x) i (tail e) -> ~ by_round (conflict x) i (head e) ->
       In e (directed x)) /\
    (* 4: each activated machine is of Type A, B or C. *)
    (forall v i, level x v = Some i ->
       is_type_A x i v \/ is_type_B x i v \/ has_light_neighbour x i v).
  Proof.
    intros Hended. pose proof Hended as [Hx _]. repeat split.
    - intros u v i Hu%by_own_round. now apply (ended_final x Hended).
    - intros i e. apply child_in_conflict; auto using ended_complete.
    - intros i e He Htail. destruct (points_out _ _ (ended_complete x i Hended) e He Htail); tauto.
    - intros v i Hv. destruct (why_activated x Hx) as (user & Hreasons & Hused).
      destruct (Hreasons v i Hv) as [|[|(_ & e & He & ? & ? & ?)]]; auto using critical_is_type_B.
      right. right. exists e. repeat split; auto. apply Hused; congruence.
  Qed.
End Rounds.

Arguments is_complete : clear implicits.
Arguments has_forced_father : clear implicits.
Arguments explains : clear implicits.
