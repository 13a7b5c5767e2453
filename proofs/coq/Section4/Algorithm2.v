(** Algorithm 2 always answers, rightly, and after at most |V|·|P| pushes. *)

From Pebblepush Require Export Section2.Termination Section4.Lemma4 Section4.Lemma5.

Section Progress.
  Context {G : reduced} {t : Z} {T : thresholds} {V : view} (HS : is_setting G t V).
  Notation arcs := (arcs G (rocks G)).
  Notation is_reached := (is_reached G T V).

  (** As no rocks are parallel, two machines name their rock. *)
  Lemma arc_between_its_ends e : In e arcs -> arc_between G (tail e) (head e) = e.
  Proof.
    intros He. unfold arc_between. destruct (find _ _) as [f|] eqn:Hfound.
    - apply find_some in Hfound as [Hf [Htail%N.eqb_eq Hhead%N.eqb_eq]%andb_prop].
      enough (rock f = rock e) by (destruct e, f; simpl in *; congruence).
      apply in_arcs in He as [He He_ends], Hf as [Hf Hf_ends].
      apply (rocks_not_parallel _ _ HS); auto.
      unfold are_parallel. rewrite Htail, Hhead in Hf_ends.
      destruct He_ends as [-> | ->], Hf_ends as [-> | ->]; auto.
    - apply (find_none _ _ Hfound) in He. now rewrite !N.eqb_refl in He.
  Qed.

  Definition can_step (x : exploration) : Prop := exists step, explore2_allows G T V x step.

  (** Forced Orientations can direct a rock, or has ended. *)
  Lemma forces_or_rests x : can_step x \/ nothing_forced G T V x.
  Proof.
    search arcs for (fun e => In (tail e) (marked x) /\ is_forced G T V x e)
      as [(e & He & ? & ?)|Hinner].
    { left. exists (Directed (tail e) (head e) false). simpl. rewrite arc_between_its_ends; auto. }
    search arcs for (is_forced G T V x) as [(e & He & ?)|]; [left|now right].
    exists (Directed (tail e) (head e) false). simpl. rewrite arc_between_its_ends by exact He.
    split; [|split; [|right]]; auto. intros f Hf ? ?. now apply (Hinner f).
  Qed.

  (** Then a machine of Type A can be activated, or Explore2 can end, or the round is on. *)
  Lemma activates_or_is_on x : nothing_forced G T V x -> can_step x \/ round_is_on G T V x.
  Proof.
    intros Hnothing.
    search (type_A G T V x) for (fun v => level x v = None) as [(v & Hv & Hnew)|Hdone].
    - left. apply outside_iff in Hnew. destruct (Nat.eq_dec (round x) 0).
      + now exists (Activated v (round x) Overloaded None).
      + now exists (Activated v (round x) Reachable None).
    - decide (of_round G (level x) (round x) = [])
        as [|]; [left; now exists ExploreEnded|now right].
  Qed.

  (** Then a machine can join or a rock be directed, or the conflict set is done. *)
  Lemma constructs_or_is_done x :
    is_reached x -> round_is_on G T V x -> can_step x \/ conflict_set_done G T V x.
  Proof.
    intros Hx Hon.
    search (directed x) for (fun e => inside (conflict x) (head e) /\ conflict x (tail e) = None)
      as [(e & He & ? & ?%outside_iff)|Hnone].
    { left. exists (Joined (tail e) (head e)). simpl.
      rewrite arc_between_its_ends; eauto using (directed_arc HS). }
    assert (Hjoined : children_joined G T V x)
      by (split; [exact Hon|intros e He ? ?; now apply (Hnone e)]).
    search arcs for (fun e => inside (conflict x) (tail e) /\ is_neutral x e)
      as [(e & He & ? & ?)|Hdirected].
    - left. exists (Directed (tail e) (head e) true). simpl. rewrite arc_between_its_ends; auto.
    - right. split; [exact Hjoined|]. intros e He ? ?. now apply (Hdirected e).
  Qed.

  (** Then a rule applies, or the round can end. *)
  Lemma applies_rule_or_ends x : conflict_set_done G T V x -> can_step x.
  Proof.
    intros Hdone.
    search arcs for
      (fun e => inside (conflict x) (tail e) /\ (rule_1 G T V x e \/ rule_2 G T x e) /\
                              level x (tail e) = None)
                                as [(e & He & Hconflict & Hrule & ?%outside_iff)|Hnone].
    - decide (applies G (rule_1 G T V x) (tail e) None) as [|Hnot_first].
      + now exists (Activated (tail e) (round x) Rule1 None).
      + exists (Activated (tail e) (round x) Rule2 None). do 4 (split; [easy|]).
        split; [|exact Hnot_first]. destruct Hrule; [destruct Hnot_first|]; now exists e.
    - exists (RoundEnded (round x)). do 2 (split; [easy|]). intros e He ? ? ?. now apply (Hnone e).
  Qed.

  (** Until Explore2 has ended, a step is possible. *)
  Lemma explore2_progress x : is_reached x -> can_step x.
  Proof.
    intros Hx. destruct (forces_or_rests x) as [|[|Hon]%activates_or_is_on]; auto.
    destruct (constructs_or_is_done x Hx Hon); auto using applies_rule_or_ends.
  Qed.

  (** Each move directs a rock, adds a machine to a set, or ends a round. *)
  Definition work_left (x : exploration) : Z :=
    (#(rocks G) - #(directed x)) + missing G (conflict x) + missing G (level x)
    + (#(machines G) - Z.of_nat (round x)).

  (** The work that is left is never negative. *)
  Lemma work_left_nonneg x : is_reached x -> 0 <= work_left x.
  Proof.
    intros [Harcs Honce Hlayered%rounds_bounded _ _]%(reached_tidy HS).
    apply NoDup_incl_length with (l' := rocks G) in Honce.
    - rewrite map_length in Honce. unfold work_left.
      pose proof (missing_nonneg G (conflict x)). pose proof (missing_nonneg G (level x)). lia.
    - intros r (e & <- & He%Harcs%arc_rock)%in_map_iff. exact He.
  Qed.

  (** Each move does some of it. *)
  Lemma move_does_work x y : is_reached x -> move G T V x y -> work_left y < work_left x.
  Proof.
    unfold work_left. intros Hx [|e He Hnew _ _|v Hnew _ Hdue|].
    all: cbn [directed conflict level round direct join activate next_round length]; try lia.
    - apply (missing_enter G _ _ (round x)) in Hnew; [lia|].
      apply (tail_known HS), (directed_arc HS x e Hx He).
    - pose proof (missing_enter_le G (conflict x) v (round x)).
      apply (missing_enter G _ _ (round x)) in Hnew; [lia|].
      apply (due_known HS x v (reached_tidy HS x Hx) Hdue).
  Qed.
End Progress.

Section Algorithm2.
  Context {G : reduced} {t : Z} {T : thresholds} {unit a h : Z}.
  Hypothesis HG : is_reduced G t.
  Hypothesis Hexact : are_exact G t T unit a h.
  Hypothesis pebbles_fit : forall p, In p (pebbles G) -> room T + weight G p <= target T.
  Notation P := (algorithm_2 G T).

  (** By Lemma 5, a push lowers the potential. *)
  Theorem potential_2 position x p v x' :
    has_ended G T (view_of G position) x -> may_push G T (view_of G position) x position p v ->
    is_reached G T (view_of G (update position p v)) x' ->
    potential G (update position p v) (level x') < potential G position (level x).
  Proof.
    intros Hended Hpush Hx'.
    apply (potential_falls G _ _ _ _ _ _ (ended_final (view_setting HG position) x Hended)
           (proj1 Hpush)).
    now apply (lemma_5 HG pebbles_fit position x p v).
  Qed.

  Definition explore2 : explorer exploration :=
    {| first_state := unexplored; next_state := explore2_after G; levels_of := level;
       work_of := @work_left G; can_reach := is_reached G T |}.
  Notation invariant := (loop_invariant G P explore2).

  (** The argument of Section2/Termination.v applies. *)
  Lemma algorithm_2_loops : explores_and_pushes G P explore2.
  Proof.
    split; try reflexivity.
    - intros [] []; simpl; tauto.
    - intros position. apply reached_start.
    - intros position x step Hx Hstep Hon. split; [exact (reached_step x step Hx Hstep)|].
      destruct (step_is_move x step Hstep) as [|Hmove]; [easy|].
      apply (move_does_work (view_setting HG position) x _ Hx Hmove).
    - intros position. apply (work_left_nonneg (view_setting HG position)).
    - intros position. apply (ended_final (view_setting HG position)).
    - intros position x p u v Hpush. apply Hpush.
    - intros position x p u v x' Hended [_ Hpush]. now apply potential_2.
  Qed.

  (** A step is always possible. *)
  Lemma some_step n s : invariant n s -> exists step, allows P s step.
  Proof.
    destruct s as [position|position V x|position V x]; [now exists ExploreStarted|..].
    all: intros (_ & -> & _ & Hx); pose proof (view_setting HG position) as HS.
    { apply (explore2_progress HS x Hx). }
    decide (of_round G (level x) 0 = []) as [Hnone|Hsome].
    - destruct (some_orientation _ _ HG) as [psi Hpsi].
      destruct (complete_orientation HS x psi (proj1 Hx) Hpsi) as (omega & [Hheads Hneutral] & _).
      destruct (combine_placements HG position omega) as (s & Hpebbles & Hrocks).
      exists (Scheduled s). do 2 (split; [assumption|]). split.
      + intros e He. rewrite Hrocks; [now auto|].
        apply (@arc_rock G), (directed_arc HS x e (proj1 Hx) He).
      + apply (in_Psi_same _ _ omega); [|exact Hneutral]. intros r [Hr _]%in_without. auto.
    - search (pebbles G) for
        (fun p => exists v, In v (eligible G p) /\ may_push G T (view_of G position) x position p v)
        as [(p & _ & v & _ & Hpush)|Hstuck]; [now exists (Pushed p (position p) v)|].
      exists (Refuted Stuck (filter (is_inside (level x)) (machines G))).
      split; [exact Hsome|]. split; [apply activated_are_listed|]. intros p Hp v Hv ?.
      apply (Hstuck p); eauto.
  Qed.

  (** With no machine overloaded, the schedule is within the target. *)
  Lemma schedule_within_target position x s :
    is_position G position -> has_ended G T (view_of G position) x -> of_round G (level x) 0 = [] ->
    leaves_pebbles G position s -> places_rocks G x s ->
    is_schedule G s /\ makespan G s <= target T.
  Proof.
    intros Hposition Hended Hnone Hpebbles Hplaces. pose proof (view_setting HG position) as HS.
    destruct (past_facts HS 0 x (or_intror Hended)) as (Hx & Hnothing & Hcomplete). split.
    - apply (schedule_split HG). split; [intros r; now apply (places_on_ends HS x s r Hx)|].
      intros p Hp. rewrite Hpebbles; auto.
    - apply makespan_le. split; [apply Hexact|]. intros v Hv.
      rewrite (load_split HG), (same_pebbles_same_load position), <- view_load by exact Hpebbles.
      destruct (placed_load HS x s v Hx Hnothing Hplaces) as [->|[]]; [|assumption].
      apply Z.nlt_ge.
      intros (k & Hk & ->%Nat.le_0_r)%(overloaded_first _ _ Hcomplete v Hv)%by_round_iff.
      now apply (proj1 (empty_iff _) Hnone v), in_of_round.
  Qed.

  (** A schedule is within the target, and by Lemma 4 a refutation is true. *)
  Lemma answer_is_right n s step :
    invariant n s -> allows P s step -> ends_guess step = true ->
    is_right_answer G t (target T) step.
  Proof.
    destruct s as [|position V x|position V x], step
      as [| | | | | | | | | | |schedule|[] listed|]; try easy.
    all: intros ([_ Hposition _] & -> & _ & Hended) (Hround & Hsecond & Hthird) _.
    - now apply (schedule_within_target position x).
    - apply (lemma_4 G t T unit a h position x); auto. intros p v Hpush.
      apply (Hthird p) with v; apply Hpush.
  Qed.

  (** From any start, every run ends with a right answer. *)
  Theorem algorithm_2_answers position :
    is_position G position ->
    always_answers P (fun _ => is_right_answer G t (target T)) (Ready position).
  Proof. apply (loop_answers G P explore2 algorithm_2_loops _ _ some_step answer_is_right). Qed.

  (** No run has more than |V|·|P| pushes. *)
  Theorem algorithm_2_pushes position steps s :
    is_position G position -> run P (Ready position) steps s ->
    pushes steps <= #(machines G) * #(pebbles G).
  Proof. apply (loop_pushes G P explore2 algorithm_2_loops). Qed.

  (** An Explore2 directs each rock at most once, and adds each machine at most once to each of
      two sets, in at most |V| rounds. *)
  Theorem algorithm_2_steps position :
    is_position G position ->
    ends_within P ((#(machines G) * #(pebbles G) + 1) * (3 * #(machines G) + #(rocks G) + 3))
      (Ready position).
  Proof.
    replace (3 * #(machines G) + #(rocks G)) with (@work_left G unexplored).
    - apply (loop_steps G P explore2 algorithm_2_loops).
    - unfold work_left. cbn [unexplored directed conflict level round length].
      rewrite missing_nobody. lia.
  Qed.
End Algorithm2.
