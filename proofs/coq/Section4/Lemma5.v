(** Lemmas 5 to 8: a push lowers no level, and the order of the steps does not matter.
    Each compares two runs of Explore2, by showing that the sets of one are closed for the other. *)

From Pebblepush Require Export Section4.Shields.

(** [V'] has no more load and no more reach than [V]. *)
Definition is_lighter (V' V : view) : Prop :=
  (forall v, L V' v <= L V v) /\ (forall u, incl (reach V' u) (reach V u)).

(** Pebble [p] stays where it is, and a clone of it is put on [v]. *)
Definition with_clone (G : reduced) (V : view) (p : job) (v : machine) : view :=
  {| L := fun u => L V u + when (v =? u)%N (weight G p);
     reach := fun u => reach V u ++ if (v =? u)%N then eligible G p else [] |}.

Section Comparing.
  Context {G : reduced} {t : Z} {T : thresholds}.
  Notation arcs := (arcs G (rocks G)).

  (** A shield is one for less load too. *)
  Lemma shield_lighter V' V D omega :
    is_lighter V' V -> is_shield G T V D omega -> is_shield G T V' D omega.
  Proof.
    intros [Hload _] [? ? ? Hsafe]. split; auto.
    intros v Hv Hout. specialize (Hsafe v Hv Hout). specialize (Hload v). lia.
  Qed.

  (** Closed sets are closed for less load and reach too. *)
  Lemma closed_lighter V' V C A i :
    is_lighter V' V -> is_closed G T V C A i -> is_closed G T V' C A i.
  Proof.
    intros Hlighter [[omega Hshield] ? Hreach Hfull Hpressed ?].
    pose proof Hlighter as [Hload Hless].
    split; eauto using shield_lighter.
    - intros k u v Hk Hu Hv%Hless. eauto.
    - intros v Hv ?. apply Hfull; [exact Hv|]. specialize (Hload v). lia.
    - intros e He ? ? ?. apply Hpressed; auto. specialize (Hload (tail e)). lia.
  Qed.

  (** With less load and less reach, the sets are no larger, and the rocks that are not inside the
      larger conflict set are directed as they are for it. *)
  Lemma lighter_run V' V x' x i :
    is_setting G t V' -> is_setting G t V -> is_lighter V' V ->
    is_past G T V i x -> is_reached G T V' x' ->
    is_within (conflict x) (level x) i x' /\
    ((round x' <= i)%nat \/ (forall v, inside (conflict x') v -> by_round (conflict x') i v) ->
     forall e, In e (directed x') ->
     In e (directed x) \/ by_round (conflict x) i (tail e) /\ by_round (conflict x) i (head e)).
  Proof.
    intros HS' HS Hlighter Hpast Hx'.
    assert (Hwithin : is_within (conflict x) (level x) i x').
    { apply (rounds_are_least (T := T) HS'); [|exact Hx']. intros k Hk.
      apply (closed_lighter _ _ _ _ _ Hlighter), (rounds_are_closed HS), (past_earlier i); auto. }
    split; [exact Hwithin|]. intros Hnot_later e He'.
    assert (Hinside : forall v, inside (conflict x') v -> by_round (conflict x) i v).
    { intros v Hv. apply Hwithin; [lia|]. destruct Hnot_later as [Hround|]; [|now auto].
      apply (by_round_later _ (round x')); [|exact Hround].
      now apply (conflict_by_round _ _ (reached_tidy HS' x' Hx')). }
    destruct (past_facts HS i x Hpast) as (Hx & Hnothing & Hcomplete).
    pose proof (directed_arc HS' x' e Hx' He') as He.
    (* If the rock were neutral in [x], some shield would give it to its tail. *)
    destruct (rock_is_free _ _ HS (reverse e) (arc_reverse e He)) as (psi & Hpsi & Hback).
    destruct (complete_orientation HS x psi Hx Hpsi) as (omega & Hplaces & Hneutral).
    pose proof (shield_lighter _ _ _ _ Hlighter (fact_B HS x i omega Hx Hnothing Hcomplete Hplaces))
      as Hshield.
    destruct (fact_A HS' _ _ Hshield x' Hx' Hinside e He') as [Hin Hout].
    destruct (by_round_decided (conflict x) i (head e)) as [|Hagrees%Hout]; [now auto|left].
    destruct (neutral_or_directed HS x e Hx He)
      as [Hfree%Hneutral|[|Hreversed%Hplaces]]; [|assumption|].
    all: destruct (ends_differ HS e He); simpl in *; congruence.
  Qed.

  (** Explore2 is at the end of round [i]. *)
  Definition ends_round (V : view) (i : nat) (x : exploration) : Prop :=
    is_reached G T V x /\ explore2_allows G T V x (RoundEnded i).

  (** After the end of round [i], Explore2 is past it. *)
  Lemma ends_round_past V i x : ends_round V i x -> is_past G T V i (next_round x).
  Proof.
    intros [Hx Hend]. left. split; [apply (reached_step x (RoundEnded i) Hx Hend)|].
    destruct Hend as [-> Hdone]. split; [apply Hdone|simpl; lia].
  Qed.

  (** The same for two runs that are both at the end of round [i]. *)
  Lemma lighter_round V' V x' x i :
    is_setting G t V' -> is_setting G t V -> is_lighter V' V ->
    ends_round V i x -> ends_round V' i x' ->
    (forall v, by_round (level x') i v -> by_round (level x) i v) /\
    (forall v, by_round (conflict x') i v -> by_round (conflict x) i v) /\
    (forall e, In e (directed x') ->
       In e (directed x) \/ by_round (conflict x) i (tail e) /\ by_round (conflict x) i (head e)).
  Proof.
    intros HS' HS Hlighter Hpast%ends_round_past (Hx' & Hround & _).
    destruct (lighter_run V' V x' _ i HS' HS Hlighter Hpast Hx') as [Hwithin Hrocks].
    split; [|split]; [intros v; now apply Hwithin..|]. apply Hrocks. lia.
  Qed.

  (** Whatever the order of its steps, a round ends with the same sets, and with the same direction
      for each rock that is not inside the conflict set. *)
  Theorem lemma_8 V x y i :
    is_setting G t V -> ends_round V i x -> ends_round V i y ->
    (forall v, by_round (conflict x) i v <-> by_round (conflict y) i v) /\
    (forall v, by_round (level x) i v <-> by_round (level y) i v) /\
    (forall e, ~ (by_round (conflict x) i (tail e) /\ by_round (conflict x) i (head e)) ->
       In e (directed x) <-> In e (directed y)).
  Proof.
    intros HS Hx Hy. assert (Hsame : is_lighter V V) by (split; easy).
    destruct (lighter_round V V x y i HS HS Hsame Hy Hx) as (? & HC & Hrocks).
    destruct (lighter_round V V y x i HS HS Hsame Hx Hy) as (? & HC' & Hrocks').
    split; [|split]; [now split; auto..|]. intros e Hborder.
    split; [intros [|[]]%Hrocks|intros [|[]]%Hrocks']; auto; destruct Hborder; auto.
  Qed.
End Comparing.

Arguments ends_round : clear implicits.

(** Two sets that agree in every round give the same levels. *)
Lemma same_levels (one other : levels) v :
  (forall i, by_round one i v <-> by_round other i v) -> one v = other v.
Proof.
  unfold by_round. intros H. destruct (one v) as [a|], (other v) as [b|]; [f_equal| | |reflexivity].
  - pose proof (H a). pose proof (H b). lia.
  - specialize (H a). lia.
  - specialize (H b). lia.
Qed.

Section Push.
  Context {G : reduced} {t : Z} {T : thresholds} (HG : is_reduced G t).
  Hypothesis pebbles_fit : forall p, In p (pebbles G) -> room T + weight G p <= target T.

  Variables (position : placement) (x : exploration) (p : job) (v : machine).
  Notation before := (view_of G position).
  Notation cloned := (with_clone G before p v).
  Notation pushed := (view_of G (update position p v)).
  Notation w e := (weight G (rock e)).
  Hypothesis Hended : has_ended G T before x.
  Hypothesis Hpush : may_push G T before x position p v.

  Let HS := view_setting HG position.
  Let Hx : is_reached G T before x := proj1 Hended.
  Let Hp : In p (pebbles G) := proj1 (proj1 Hpush).

  (** Explore2 can run with the clone. *)
  Lemma clone_setting : is_setting G t cloned.
  Proof.
    split; [exact HG|]. intros u u' [Hreach|Hclone]%in_app_iff.
    - apply (setting_reach _ _ _ HS _ _ Hreach).
    - destruct (v =? u)%N; [|easy]. now apply (pebble_machines _ _ HG p).
  Qed.

  (** The clone only adds load and reach. *)
  Lemma before_is_lighter : is_lighter before cloned.
  Proof.
    split; [|intros u; apply incl_appl, incl_refl].
    intros u. cbn [L with_clone]. pose proof (pebble_positive _ _ HG p Hp). compare_names; lia.
  Qed.

  (** The push is the clone with the original taken away. *)
  Lemma pushed_is_lighter : is_lighter pushed cloned.
  Proof.
    split; intros u; cbn [L reach with_clone].
    - rewrite !view_load, load_after_push by auto using (pebbles_nodup HG).
      pose proof (pebble_positive _ _ HG p Hp). compare_names; lia.
    - intros u' (q & Hq & <- & Hu')%view_reach. rewrite in_app_iff, view_reach. unfold update.
      destruct (N.eqb_spec q p) as [->|]; [rewrite N.eqb_refl|]; eauto.
  Qed.

  (** The destination is activated, and so in the conflict set. *)
  Lemma destination_in_conflict : exists k, by_round (conflict x) k v.
  Proof.
    pose proof Hpush as [(_ & _ & [k Hk]%inside_iff & Hup) _]. rewrite Hk in Hup.
    exists (S k). now apply (activated_by_round HS _ _ _ Hx), by_own_round.
  Qed.

  (** The destination has no neutral rock and has room, so a shield stays a shield. *)
  Lemma shield_with_clone i :
    exists omega, is_shield G T cloned (by_round (conflict x) i) omega.
  Proof.
    destruct (past_facts HS i x (or_intror Hended)) as (_ & Hnothing & Hcomplete).
    destruct (some_orientation _ _ HG) as [psi Hpsi].
    destruct (complete_orientation HS x psi Hx Hpsi) as (omega & Hplaces & _).
    destruct (fact_B HS x i omega Hx Hnothing Hcomplete Hplaces) as [? ? ? Hsafe].
    exists omega. split; auto. intros u Hu Hout. specialize (Hsafe u Hu Hout).
    cbn [L with_clone]. destruct (N.eqb_spec v u) as [<-|]; [|lia].
    destruct (placed_load HS x omega v Hx Hnothing Hplaces)
      as [Hload|(_ & e & He & Htail & Hneutral)].
    - pose proof Hpush as (_ & Hroom & _). specialize (pebbles_fit p Hp). lia.
    - destruct destination_in_conflict as [k Hk]. rewrite <- Htail in Hk.
      destruct (points_out _ _ (ended_complete HS x k Hended) e He Hk) as [Hf|[Hf _]].
      all: now destruct (directed_not_neutral x e _ Hf).
  Qed.

  (** If the clone makes the destination critical, it has no child, and was activated already. *)
  Lemma pressed_by_clone i e :
    In e (arcs G (rocks G)) -> tail e = v ->
    by_round (conflict x) i v -> by_round (conflict x) i (head e) ->
    room T < L before v + w e -> by_round (level x) i v.
  Proof.
    intros He Htail Hv Hhead Hload. pose proof Hpush as (_ & Hroom & Hcondition_4).
    pose proof (ended_complete HS x i Hended) as Hcomplete.
    destruct (points_out _ _ Hcomplete e He) as [Hfather|[Hchild _]]; [now rewrite Htail| |].
    2: { pose proof (child_le_total HS x _ Hx Hchild) as Hle.
         cbn [reverse head rock] in Hle. rewrite Htail in Hle. lia. }
    destruct Hcondition_4 as [Hleaf|Hstays].
    2: { specialize (Hstays e Hfather Htail (by_round_inside _ _ _ Hhead)). lia. }
    assert (Hchildless : ~ has_child x v).
    { intros (f & Hf & Hto). apply (Hleaf f Hf Hto), (by_round_inside _ i).
      apply (child_in_conflict HS x i f Hx Hcomplete Hf). now rewrite Hto. }
    pose proof Hv as (k & Hk & Hle)%by_round_iff.
    destruct (why_in_conflict HS x Hx v k Hk) as [?%by_own_round|(f & Hf & Hfrom & Hto & Hforced)].
    - eauto using by_round_later.
    - unfold total in Hforced. rewrite (childless x v Hchildless) in Hforced. rewrite <- Hfrom in *.
      apply (pressed_activated _ _ Hcomplete); eauto using (directed_arc HS), by_round_later. lia.
  Qed.

  (** The sets from before the push are still closed with the clone. *)
  Lemma closed_with_clone i : is_closed G T cloned (conflict x) (level x) i.
  Proof.
    destruct (rounds_are_closed HS x i (or_intror Hended)) as [_ ? Hreach Hfull Hpressed ?].
    pose proof (pebbles_fit p Hp) as Hfits.
    split; auto using shield_with_clone; cbn [L reach with_clone].
    - intros k u u' Hi Hu [|Hclone]%in_app_iff; [now eauto|].
      destruct (N.eqb_spec v u) as [<-|]; [|easy]. rewrite Hi.
      apply (reach_after_push G position _ p v (ended_final HS x Hended) (proj1 Hpush) v);
        [exact Hu|].
      apply view_reach. exists p. now rewrite update_same.
    - intros u Hu. destruct (N.eqb_spec v u)
        as [<-|]; intros Hload; [|apply Hfull; now auto with zarith].
      pose proof Hpush as (_ & Hroom & _). pose proof (load_le_total HS x v Hx). lia.
    - intros e He Htail Hhead. destruct (N.eqb_spec v (tail e)) as [Hat|]; intros Hload.
      + rewrite <- Hat in *. apply (pressed_by_clone i e); auto. lia.
      + apply Hpressed; auto. lia.
  Qed.

  (** A clone of the pebble at its destination changes neither set in any round. *)
  Theorem lemma_6 y :
    has_ended G T cloned y -> forall u, level y u = level x u /\ conflict y u = conflict x u.
  Proof.
    intros Hy u.
    assert (Hsmaller : forall i, is_within (conflict x) (level x) i y).
    { intros i. apply (rounds_are_least (T := T) clone_setting); [|apply Hy].
      auto using closed_with_clone. }
    assert (Hlarger : forall i, is_within (conflict y) (level y) i x).
    { intros i. apply
      (lighter_run before cloned x y i HS clone_setting before_is_lighter (or_intror Hy) Hx). }
    split; apply same_levels; intros i; (split; [apply (Hsmaller i)|apply (Hlarger i)]); lia.
  Qed.

  (** Taking the original pebble away then enlarges neither set, and turns no rock outside. *)
  Theorem lemma_7 y x' i :
    ends_round G T cloned i y -> ends_round G T pushed i x' ->
    (forall u, by_round (level x') i u -> by_round (level y) i u) /\
    (forall u, by_round (conflict x') i u -> by_round (conflict y) i u) /\
    (forall e, In e (directed x') ->
       In e (directed y) \/ by_round (conflict y) i (tail e) /\ by_round (conflict y) i (head e)).
  Proof. apply (lighter_round _ _ _ _ _ (view_setting HG _) clone_setting pushed_is_lighter). Qed.

  (** After a push, no machine has a lower level than before. *)
  Theorem lemma_5 x' : is_reached G T pushed x' -> no_level_falls (level x) (level x').
  Proof.
    intros Hx' u i Hu%by_own_round.
    apply (rounds_are_least (T := T) (view_setting HG (update position p v)) (conflict x)
           (level x) i) with (x := x');
      auto.
    intros k _. apply (closed_lighter _ _ _ _ _ pushed_is_lighter), closed_with_clone.
  Qed.
End Push.
