(** The preflow-push of Gairing et al. gives makespan t + W - 1, or shows that OPT > t.

    A job moves only one height down, and no job could move two down. Only an overloaded machine
    rises or gives up a job, so every load above height 0 is at least [t]. So once a height is
    empty, the machines above it are stuck with too much. *)

From Pebblepush Require Export Section2.Levels Section2.Countdown Steps.Borrowed.

(** All jobs are pebbles, and none takes a machine from above [limit] to below [t]. *)
Record is_flow_setting (G : reduced) (t limit : Z) : Prop := {
  flow_reduced :> is_reduced G t;
  no_rocks : rocks G = [];
  limit_above : t <= limit;
  jobs_light : forall p, In p (pebbles G) -> t + weight G p - 1 <= limit;
}.

Section PreflowPush.
  Context {G : reduced} {t limit : Z} (HG : is_flow_setting G t limit).
  Notation P := (preflow_push G t limit).
  Notation load_in s := (load_without_rocks G (placed s)).
  Notation top := (2 * length (machines G))%nat.

  Record is_preflow (s : preflow) : Prop := {
    preflow_position : is_position G (placed s);
    never_steep : forall p v, In p (pebbles G) -> In v (eligible G p) ->
      (height s (placed s p) <= height s v + 1)%nat;
    raised_are_full : forall v, (0 < height s v)%nat -> t <= load_in s v;
    below_top : forall v, (height s v <= top)%nat;
  }.

  (** The invariant holds at the start. *)
  Lemma level_ground_is_preflow position :
    is_position G position -> is_preflow (on_level_ground position).
  Proof. split; simpl; auto; lia. Qed.

  (** Each step keeps the invariant. *)
  Lemma preflow_kept s step : is_preflow s -> allows P s step -> is_preflow (after P s step).
  Proof.
    intros Hs. pose proof Hs as [Hposition Hsteep Hfull Htop].
    destruct step as [| | | | | | | | |p u v|u new| | |]; try (intros _; exact Hs).
    - intros (Hp & <- & Hv & Hover & Hdown). split; simpl; auto using position_after_push.
      + intros q x Hq Hx. specialize (Hsteep q x Hq Hx). unfold update. compare_names; subst; lia.
      + intros x Hx%Hfull. rewrite load_after_push by auto using (pebbles_nodup HG).
        pose proof (jobs_light _ _ _ HG p Hp). pose proof (pebble_positive _ _ HG p Hp).
        compare_names; subst; lia.
    - intros (_ & Hover & Hrise & Hgentle). pose proof (limit_above _ _ _ HG).
      split; cbn [after preflow_push preflow_push_after placed height]; unfold update;
        [exact Hposition|..].
      + intros p v Hp Hv. specialize (Hsteep p v Hp Hv). specialize (Hgentle p Hp).
        compare_names; subst; try lia. destruct (Hgentle eq_refl v Hv); easy.
      + intros v. compare_names; subst; [lia|auto].
      + intros v. compare_names; [lia|auto].
  Qed.

  (** If a height below an overloaded machine is empty, the machines above it are overfull. *)
  Theorem gap_is_overfull s gap u :
    is_preflow s -> (forall v, In v (machines G) -> height s v <> gap) ->
    In u (machines G) -> (gap < height s u)%nat -> limit < load_in s u ->
    is_overfull G t (placed s) (filter (fun v => gap <? height s v)%nat (machines G)).
  Proof.
    intros [_ Hsteep Hfull _] Hgap Hu Habove Hover. pose proof (limit_above _ _ _ HG). split.
    - intros p Hp [_ Hhigh%Nat.ltb_lt]%filter_In v Hv.
      pose proof (pebble_machines _ _ HG p v Hp Hv) as Hknown.
      specialize (Hsteep p v Hp Hv). specialize (Hgap v Hknown). apply filter_In.
      rewrite Nat.ltb_lt.
      split; [exact Hknown|lia].
    - unfold size. rewrite <- sum_scale.
      apply (sum_lt _ _ _ u); [intros v Hv|exact Hu|]; rewrite mem_filter by easy.
      + specialize (Hfull v). destruct (Nat.ltb_spec gap (height s v)); lia.
      + destruct (Nat.ltb_spec gap (height s u)); lia.
  Qed.

  (** There are too few machines to fill all heights up to |V|. *)
  Lemma some_height_is_empty (height : machine -> nat) :
    exists gap, (gap <= length (machines G))%nat /\ forall v, In v (machines G) -> height v <> gap.
  Proof.
    search (seq 0 (S (length (machines G)))) for (fun gap => ~ In gap (map height (machines G)))
      as [(gap & Hgap%in_seq & Hempty)|Hall].
    - exists gap. split; [lia|]. intros v Hv <-. now apply Hempty, in_map.
    - enough (Hmany : (length (seq 0 (S (length (machines G))))
                       <= length (map height (machines G)))%nat)
        by (rewrite seq_length, map_length in Hmany; lia).
      apply NoDup_incl_length; [apply seq_NoDup|]. intros gap Hgap%Hall.
      now decide (In gap (map height (machines G))) as [|].
  Qed.

  (** There is always a schedule, a gap, a push or a lift. *)
  Lemma some_step s : is_preflow s -> exists step, allows P s step.
  Proof.
    intros Hs. search (machines G) for (fun u => limit < load_in s u) as [(u & Hu & Hover)|Hnone].
    2: { exists (Scheduled (placed s)). split; [easy|]. intros v Hv%Hnone. lia. }
    destruct (le_lt_dec top (height s u)) as [Hhigh|Hlow].
    { destruct (some_height_is_empty (height s)) as (gap & Hgap & Hempty).
      eexists (Refuted Stuck _). apply (gap_is_overfull s gap u); auto.
      destruct (machines G); simpl in *; [easy|lia]. }
    search (pebbles G) for
      (fun p => placed s p = u /\ exists v, In v (eligible G p) /\
       height s u = (height s v + 1)%nat)
      as [(p & Hp & Hat & v & Hv & Hdown)|Hnone]; [now exists (Pushed p u v)|].
    exists (Lifted u (S (height s u))). do 2 (split; [assumption|]). split; [lia|].
    intros p Hp <- v Hv. right. pose proof (never_steep _ Hs p v Hp Hv).
    enough (height s (placed s p) <> height s v + 1)%nat by lia. intros ?. apply (Hnone p); eauto.
  Qed.

  (** With no rocks, a load is dedicated load and pebbles. *)
  Lemma load_is_pebbles s v : load G s v = load_without_rocks G s v.
  Proof. rewrite (load_split HG). unfold rocks_on. rewrite (no_rocks _ _ _ HG). simpl. lia. Qed.

  (** Overfull machines are overfull in every schedule. *)
  Lemma overfull_refutes position listed :
    is_position G position -> is_overfull G t position listed -> no_schedule_within G t.
  Proof.
    intros Hposition [Hclosed Hover]. apply no_schedule_within_intro.
    intros s [_ Hs]%(schedule_split HG) Hloads.
    apply Z.lt_nge in Hover as [].
    transitivity (Σ v in machines G, when (mem v listed) (load_without_rocks G s v)).
    - rewrite !(load_on_set HG) by assumption. apply Z.add_le_mono_l, sum_le. intros p Hp.
      pose proof (pebble_positive _ _ HG p Hp).
      destruct (mem_spec (position p) listed) as [Hin|], (mem_spec (s p) listed)
        as [|Hout]; try lia.
      destruct Hout. now apply (Hclosed p Hp Hin), Hs.
    - unfold size. rewrite <- sum_scale. apply sum_le. intros v Hv%Hloads.
      rewrite load_is_pebbles in Hv. destruct (mem v listed); lia.
  Qed.

  (** What an answer says, in full: a refutation comes with the position that it is about. *)
  Definition is_flow_answer (step : event) : Prop :=
    match step with
    | Scheduled s => is_schedule G s /\ makespan G s <= limit
    | Refuted _ listed => exists position, is_position G position /\ is_overfull G t position listed
    | _ => False
    end.

  (** The last step says what [is_flow_answer] asks. *)
  Lemma answer_is_right s step :
    is_preflow s -> allows P s step -> ends_guess step = true -> is_flow_answer step.
  Proof.
    intros [Hposition _ _ _]. destruct step as [| | | | | | | | | | |schedule|[] listed|]; try easy.
    - intros [Hsame Hloads] _. split.
      + apply (schedule_split HG). rewrite (no_rocks _ _ _ HG). split; [easy|]. intros p Hp.
        rewrite Hsame; auto.
      + pose proof (limit_above _ _ _ HG). pose proof (guess_nonneg _ _ HG). apply makespan_le.
        split; [lia|].
        intros v Hv. rewrite load_is_pebbles, (same_pebbles_same_load (placed s)); auto.
    - intros Hover _. now exists (placed s).
  Qed.

  (** Each lift uses up some headroom, and each push moves a job down. *)
  Definition headroom (s : preflow) : Z :=
    Σ v in machines G, (Z.of_nat top - Z.of_nat (height s v)).
  Definition altitude (s : preflow) : Z := Σ p in pebbles G, Z.of_nat (height s (placed s p)).

  (** A lift by one height raises the altitude by at most |P|, so this falls with every step. *)
  Definition steps_left (s : preflow) : Z := (#(pebbles G) + 1) * headroom s + altitude s.

  (** It is never negative. *)
  Lemma steps_left_nonneg s : is_preflow s -> 0 <= steps_left s.
  Proof.
    intros Hs. assert (0 <= altitude s) by (apply sum_nonneg; lia).
    enough (0 <= headroom s) by (unfold steps_left; nia).
    apply sum_nonneg. intros v _. pose proof (below_top _ Hs v). lia.
  Qed.

  (** Each push and each lift lowers it. *)
  Lemma steps_left_falls s step :
    allows P s step -> ends_guess step = false -> steps_left (after P s step) < steps_left s.
  Proof.
    destruct step as [| | | | | | | | |p u v|u new| | |]; try easy.
    - intros (Hp & <- & _ & _ & Hdown) _. apply Z.add_lt_mono_l.
      apply (sum_lt _ _ _ p); [intros q _|exact Hp|]; simpl; unfold update; compare_names; subst;
        easy || lia.
    - intros (Hu & _ & [Hrise _] & _) _. set (next := after P s (Lifted u new)).
      set (rise := Z.of_nat new - Z.of_nat (height s u)).
      assert (Hheadroom : headroom next + rise <= headroom s).
      { eapply Z.le_trans;
          [|apply (sum_le_by (fun v => Z.of_nat top - Z.of_nat (height next v)) _ _ u)].
        - apply Z.add_le_mono_l. cbn [next after preflow_push preflow_push_after height].
          rewrite update_same. lia.
        - intros v _. cbn [next after preflow_push preflow_push_after height]. unfold update.
          compare_names; subst; lia.
        - exact Hu. }
      assert (Haltitude : altitude next <= altitude s + rise * #(pebbles G)).
      { unfold altitude. rewrite <- sum_const, <- sum_add. apply sum_le. intros p _.
        cbn [next after preflow_push preflow_push_after height placed]. unfold update.
        destruct (N.eqb_spec (placed s p) u) as [->|]; lia. }
      assert (0 < rise) by lia. unfold steps_left. clearbody rise next. nia.
  Qed.

  (** Every run ends with a schedule within the target, or with overfull machines. *)
  Theorem preflow_push_ends position :
    is_position G position -> always_answers P (fun _ => is_flow_answer) (on_level_ground position).
  Proof.
    intros Hstart%level_ground_is_preflow.
    apply (answers_within_budget P _ (fun n s => is_preflow s /\ n = 0) steps_left) with (n := 0);
      [| | | |easy].
    - intros n s [Hs%steps_left_nonneg ->]. easy.
    - intros n s [Hs _]. now apply some_step.
    - intros n s step [Hs _]. now apply answer_is_right.
    - intros n s step [Hs Hn] Hstep Hon. right. auto using preflow_kept, steps_left_falls.
  Qed.

  (** There are at most 2|V|² lifts, and |P| times as many pushes. *)
  Theorem preflow_push_steps position :
    is_position G position ->
    ends_within P ((#(pebbles G) + 1) * (2 * #(machines G) * #(machines G)) + 1)
      (on_level_ground position).
  Proof.
    intros Hstart%level_ground_is_preflow.
    apply (ends_by_countdown P (fun n s => is_preflow s /\ steps_left s < n)).
    - intros n s [Hs%steps_left_nonneg Hn]. lia.
    - intros n s step [Hs Hn] Hstep Hon. split; [now apply preflow_kept|].
      pose proof (steps_left_falls s step Hstep Hon). lia.
    - split; [exact Hstart|]. unfold steps_left, headroom, altitude.
      cbn [on_level_ground height]. rewrite !sum_const. lia.
  Qed.

  (** So every run answers rightly. *)
  Theorem preflow_push_answers position :
    is_position G position ->
    always_answers P (fun _ => is_right_answer G t limit) (on_level_ground position).
  Proof.
    intros Hends%preflow_push_ends. apply (answers_weaken _ _ _ _ Hends). intros _ []; try easy.
    intros (at_the_end & ? & ?). eapply overfull_refutes; eassumption.
  Qed.
End PreflowPush.
