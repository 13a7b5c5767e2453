(** The steps of Explore2, sorted into four moves, and what no move can undo. *)

From Pebblepush Require Export Section2.Levels Steps.General.

(** What Explore2 may assume. *)
Record is_setting (G : reduced) (t : Z) (V : view) : Prop := {
  setting_reduced :> is_reduced G t;
  setting_reach : reaches_machines G V;
}.

(** It may assume this of any position of the pebbles. *)
Lemma view_setting {G t} (HG : is_reduced G t) position : is_setting G t (view_of G position).
Proof. split; [exact HG|apply (view_reaches_machines _ _ _ HG)]. Qed.

(** [arc_between] has the ends that it is given. *)
Lemma arc_between_ends G v u : tail (arc_between G v u) = v /\ head (arc_between G v u) = u.
Proof.
  unfold arc_between. destruct (find _ _) eqn:Hfound; [|easy].
  apply find_some in Hfound as [_ Hends]. now rewrite andb_true_iff, !N.eqb_eq in Hends.
Qed.

Section Moves.
  Context {G : reduced} {t : Z} {T : thresholds} {V : view}.
  Notation arcs := (arcs G (rocks G)).
  Notation w e := (weight G (rock e)).
  Notation total := (total G V).

  (** The three ways to direct a rock: the inner loop of Figure 5, its outer loop, and a fake
      orientation. *)
  Inductive directs (x : exploration) (e : arc) : list machine -> Prop :=
  | by_inner_loop : is_forced G T V x e -> In (tail e) (marked x) ->
  directs x e (head e :: marked x)
  | by_outer_loop : is_forced G T V x e -> inner_loop_done G T V x -> directs x e [head e]
  | by_fake : is_neutral x e -> inside (conflict x) (tail e) -> nothing_forced G T V x ->
      directs x e [].

  Inductive is_due (x : exploration) : machine -> Prop :=
  | due_type_A v : In v (type_A G T V x) -> is_due x v
  | due_rule_1 e : inside (conflict x) (tail e) -> rule_1 G T V x e -> is_due x (tail e)
  | due_rule_2 e : In e arcs -> inside (conflict x) (tail e) -> rule_2 G T x e -> is_due x (tail e).

  Inductive move (x : exploration) : exploration -> Prop :=
  | move_direct e marks : In e arcs -> directs x e marks -> move x (direct x e marks)
  | move_join e :
      In e (directed x) -> ~ inside (conflict x) (tail e) -> inside (conflict x) (head e) ->
      round_is_on G T V x -> move x (join x (tail e))
  | move_activate v :
      ~ inside (level x) v -> nothing_forced G T V x -> is_due x v -> move x (activate x v)
  | move_next : rules_done G T V x -> move x (next_round x).

  (** Each step but the last is a move. *)
  Lemma step_is_move x step :
    explore2_allows G T V x step -> step = ExploreEnded \/ move x (explore2_after G x step).
  Proof.
    destruct step as [| | | |v u fake|v u|v i by_rule cause|i| | | | | |]; try easy; auto; right.
    - destruct (arc_between_ends G v u) as [Hv Hu]. destruct fake; simpl in *.
      + destruct H as (? & ? & ? & [[[] _] _]). apply move_direct, by_fake; now rewrite ?Hv.
      + destruct H as (? & ? & Hloop). apply move_direct; [assumption|]. rewrite <- Hu at 2.
        destruct (mem_spec v (marked x)); constructor; rewrite ?Hv; tauto.
    - destruct (arc_between_ends G v u) as [Hv Hu]. destruct H as (? & ? & ? & ?).
      simpl. rewrite <- Hv. apply move_join; now rewrite ?Hv, ?Hu.
    - destruct H as (_ & Hnew & Hrule). destruct by_rule; try easy.
      1, 2: apply move_activate, due_type_A; try apply Hrule; exact Hnew.
      + destruct Hrule as (Hdone & ? & e & ? & <- & _ & ?).
        apply move_activate, due_rule_1; auto. apply Hdone.
      + destruct Hrule as (Hdone & ? & (e & ? & <- & _ & ?) & _).
        apply move_activate, due_rule_2; auto. apply Hdone.
    - apply move_next, H.
  Qed.

  (** The states that Explore2 can be in. *)
  Inductive is_reached : exploration -> Prop :=
  | reached_start : is_reached unexplored
  | reached_step x step :
      is_reached x -> explore2_allows G T V x step -> is_reached (explore2_after G x step).

  Definition has_ended (x : exploration) : Prop :=
    is_reached x /\ explore2_allows G T V x ExploreEnded.

  (** Induction over the moves of a run. *)
  Lemma by_moves (P : exploration -> Prop) :
    P unexplored -> (forall x y, is_reached x -> P x -> move x y -> P y) ->
    forall x, is_reached x -> P x.
  Proof. intros Hstart Hmove. induction 1 as [|x step ? ? [->|]%step_is_move]; eauto. Qed.

  (** Only neutral rocks are directed. *)
  Lemma directs_neutral x e marks : directs x e marks -> is_neutral x e.
  Proof. now intros [[]|[]|]. Qed.

  (** A directed rock adds its weight to its head. *)
  Lemma total_direct x e marks v :
    total (direct x e marks) v = total x v + when (head e =? v)%N (w e).
  Proof. unfold General.total, rock_load. simpl. lia. Qed.

  (** Type A is overloaded in round 0, and reached in later rounds. *)
  Lemma in_type_A x v :
    In v (type_A G T V x) <->
    round x = O /\ In v (machines G) /\ target T < total x v \/
      In v (reached G V (level x) (round x)).
  Proof.
    unfold type_A, is_overloaded. destruct (round x); [|intuition discriminate].
    rewrite filter_In, Z.ltb_lt. simpl. tauto.
  Qed.

  (** Once Type A is done, whatever is reachable is activated. *)
  Lemma reached_done x :
    type_A_done G T V x -> forall v, In v (reached G V (level x) (round x)) -> inside (level x) v.
  Proof. intros [_ Hdone] v Hv. apply Hdone, in_type_A. now right. Qed.

  Hypothesis HS : is_setting G t V.

  (** A rock's weight is positive and within [t]. *)
  Lemma arc_weight e : In e arcs -> 0 < w e <= t.
  Proof. intros He%arc_rock%(rock_weights _ _ HS). lia. Qed.

  (** A tail is a machine of the instance. *)
  Lemma tail_known e : In e arcs -> In (tail e) (machines G).
  Proof. apply (arc_ends (rock_graph _ _ HS)). Qed.

  (** So is a head. *)
  Lemma head_known e : In e arcs -> In (head e) (machines G).
  Proof. apply (arc_ends (rock_graph _ _ HS)). Qed.

  (** They are different machines. *)
  Lemma ends_differ e : In e arcs -> tail e <> head e.
  Proof. apply (arc_ends (rock_graph _ _ HS)). Qed.

  (** The bookkeeping. *)
  Record is_tidy (x : exploration) : Prop := {
    directed_arcs : incl (directed x) arcs;
    directed_once : NoDup (map rock (directed x));
    levels_layered : is_layered G V (level x) (round x);
    conflict_bounded : forall v k, conflict x v = Some k ->
      In v (machines G) /\ exists u, level x u = Some k;
    activated_in_conflict : forall v k, level x v = Some k -> by_round (conflict x) k v;
  }.

  (** No machine has joined later than the present round. *)
  Lemma conflict_by_round x v :
    is_tidy x -> inside (conflict x) v -> by_round (conflict x) (round x) v.
  Proof.
    intros Htidy [k Hk]%inside_iff. apply by_round_iff. exists k. split; [exact Hk|].
    destruct (conflict_bounded _ Htidy v k Hk) as (_ & u & Hu).
    apply (level_bounded _ _ _ _ (levels_layered _ Htidy) u k Hu).
  Qed.

  (** Only machines of the instance are activated. *)
  Lemma due_known x v : is_tidy x -> is_due x v -> In v (machines G).
  Proof.
    intros Htidy [u [|(k & u' & _ & _ & _ & Hu)%in_reached]%in_type_A|e _ [He _]|e He _ _].
    - tauto.
    - apply (setting_reach _ _ _ HS _ _ Hu).
    - now apply tail_known, Htidy.
    - now apply tail_known.
  Qed.

  (** The bookkeeping holds all along. *)
  Lemma reached_tidy x : is_reached x -> is_tidy x.
  Proof.
    revert x. apply by_moves; [split; easy || constructor; easy|].
    intros x y _ Htidy Hmove. pose proof Htidy as [Harcs Honce Hlayered Hbounded Hsubset].
    destruct Hmove
      as [e marks He Hdirects|e He _ _ [_ Hon]|v Hnew _ Hdue|Hdone]; split; simpl; auto.
    - now apply incl_cons.
    - constructor; [apply (directs_neutral _ _ _ Hdirects)|exact Honce].
    - intros v k [?|(-> & -> & _)]%enter_iff; [now auto|]. split; [now apply tail_known, Harcs|].
      apply nonempty_iff in Hon as (u & [_ Hu]%in_of_round). eauto.
    - auto using by_round_enter.
    - apply layered_enter, (due_known x); assumption.
    - apply outside_iff in Hnew. setoid_rewrite enter_iff.
      intros u k [(? & u' & ?)%Hbounded|(-> & -> & _)]; [now eauto|].
      split; [now apply (due_known x)|eauto].
    - intros u k [?|(-> & -> & _)]%enter_iff; [now auto using by_round_enter|].
      destruct (is_inside_spec (conflict x) v) as [|Hout%outside_iff].
      + now apply by_round_enter, conflict_by_round.
      + apply by_own_round, enter_iff. auto.
    - destruct Hdone as [[[[Htype_A Hon] _] _] _]. apply layered_next; auto using reached_done.
  Qed.

  (** What is directed is an arc. *)
  Lemma directed_arc x e : is_reached x -> In e (directed x) -> In e arcs.
  Proof. intros Hx. apply (reached_tidy x Hx). Qed.

  (** In each round, A is within C. *)
  Lemma activated_by_round x i v :
    is_reached x -> by_round (level x) i v -> by_round (conflict x) i v.
  Proof.
    intros Hx (k & Hv & Hk)%by_round_iff. apply (by_round_later _ k); [|exact Hk].
    now apply (reached_tidy x Hx).
  Qed.

  (** So it is at all times. *)
  Lemma activated_inside x v : is_reached x -> inside (level x) v -> inside (conflict x) v.
  Proof.
    intros Hx [k Hk%by_own_round]%inside_iff. eauto using by_round_inside, activated_by_round.
  Qed.

  (** A directed rock is not neutral. *)
  Lemma directed_not_neutral x e f : In f (directed x) -> rock f = rock e -> ~ is_neutral x e.
  Proof. intros Hf Hsame []. rewrite <- Hsame. now apply in_map. Qed.

  (** A rock is neutral, or directed one way or the other. *)
  Lemma neutral_or_directed x e :
    is_reached x -> In e arcs -> is_neutral x e \/ In e (directed x) \/ In (reverse e) (directed x).
  Proof.
    intros Hx He. unfold is_neutral.
    destruct (mem_spec (rock e) (map rock (directed x))) as [(f & Hsame & Hf)%in_map_iff|]; [|auto].
    destruct (same_rock e f He (directed_arc x f Hx Hf) Hsame) as [<-|<-]; auto.
  Qed.

  (** It is never directed both ways. *)
  Lemma one_direction x e : is_reached x -> In e (directed x) -> ~ In (reverse e) (directed x).
  Proof.
    intros Hx He Hreverse. apply (ends_differ e (directed_arc x e Hx He)).
    now rewrite (NoDup_map_injective rock _ e (reverse e)
                 (directed_once _ (reached_tidy x Hx))) at 1.
  Qed.

  Definition has_child (x : exploration) (v : machine) : Prop :=
    exists e, In e (directed x) /\ head e = v.

  (** A machine with no child carries no rock. *)
  Lemma childless x v : ~ has_child x v -> rock_load G x v = 0.
  Proof.
    intros Hnone. apply sum_zero. intros e He. compare_names; [|easy]. destruct Hnone. now exists e.
  Qed.

  (** No rock lowers a load. *)
  Lemma rock_load_terms x v e :
    is_reached x -> In e (directed x) -> 0 <= when (head e =? v)%N (w e).
  Proof. intros Hx He%(directed_arc x e Hx)%arc_weight. compare_names; lia. Qed.

  (** Rocks only add to dl + pl. *)
  Lemma load_le_total x v : is_reached x -> L V v <= total x v.
  Proof.
    intros Hx. enough (0 <= rock_load G x v) by (unfold General.total; lia).
    apply sum_nonneg. intros e. now apply rock_load_terms.
  Qed.

  (** A head carries the rock. *)
  Lemma child_le_total x e :
    is_reached x -> In e (directed x) -> L V (head e) + w e <= total x (head e).
  Proof.
    intros Hx He. apply Z.add_le_mono_l.
    pose proof (term_le_sum _ _ e (fun f => rock_load_terms x (head e) f Hx) He) as Hterm.
    simpl in Hterm. now rewrite N.eqb_refl in Hterm.
  Qed.

  (** Nothing is ever taken back. *)
  Record grows (x y : exploration) : Prop := {
    directed_grows : incl (directed x) (directed y);
    total_grows : forall v, total x v <= total y v;
    level_kept : forall v k, level x v = Some k -> level y v = Some k;
    conflict_kept : forall v k, conflict x v = Some k -> conflict y v = Some k;
  }.

  (** Each move only adds. *)
  Lemma move_grows x y : move x y -> grows x y.
  Proof.
    intros [e marks He%arc_weight _| | |]; split; simpl; try easy;
      try (intros; apply enter_iff; now auto).
    - now apply incl_tl.
    - intros v. rewrite total_direct. compare_names; lia.
  Qed.

  (** A machine stays in the conflict set of its round. *)
  Lemma conflict_grows x y i v :
    grows x y -> by_round (conflict x) i v -> by_round (conflict y) i v.
  Proof. rewrite !by_round_iff. intros [] (k & ? & ?). eauto. Qed.

  (** A machine stays in the activated set of its round. *)
  Lemma level_grows x y i v : grows x y -> by_round (level x) i v -> by_round (level y) i v.
  Proof. rewrite !by_round_iff. intros [] (k & ? & ?). eauto. Qed.

  (** A machine stays in C. *)
  Lemma stays_in_conflict x y v : grows x y -> inside (conflict x) v -> inside (conflict y) v.
  Proof. rewrite !inside_iff. intros [] [k ?]. eauto. Qed.

  (** A machine stays in A. *)
  Lemma stays_activated x y v : grows x y -> inside (level x) v -> inside (level y) v.
  Proof. rewrite !inside_iff. intros [] [k ?]. eauto. Qed.
End Moves.

Arguments is_reached : clear implicits.
Arguments has_ended : clear implicits.
Arguments move : clear implicits.
Arguments directs : clear implicits.
Arguments grows : clear implicits.
