(** What the proofs of both algorithms share: levels, what a push does, and the potential. *)

From Pebblepush Require Export Section2.RockGraph.

Implicit Types G : reduced.

(** ** Levels *)

(** The machine is in the set by the end of round [i]. *)
Definition by_round (set : levels) (i : nat) (v : machine) : Prop :=
  match set v with
  | Some k => (k <= i)%nat
  | None => False
  end.

Definition is_inside (set : levels) (v : machine) : bool := if set v then true else false.

(** [is_inside] tests [inside]. *)
Lemma is_inside_spec set v : reflect (inside set v) (is_inside set v).
Proof. unfold inside, is_inside. now destruct (set v); constructor. Qed.

(** A machine is inside if it has a round. *)
Lemma inside_iff set v : inside set v <-> exists k, set v = Some k.
Proof. unfold inside. destruct (set v); split; try easy; [eauto|now intros []]. Qed.

(** A machine is outside if it has none. *)
Lemma outside_iff set v : ~ inside set v <-> set v = None.
Proof. unfold inside. destruct (set v); intuition discriminate. Qed.

(** [by_round] with the machine's round named. *)
Lemma by_round_iff set i v : by_round set i v <-> exists k, set v = Some k /\ (k <= i)%nat.
Proof.
  unfold by_round. destruct (set v); split; try easy; [eauto| |now intros (? & ? & _)].
  now intros (k & [= ->] & ?).
Qed.

(** A machine is in by its own round. *)
Lemma by_own_round set v i : set v = Some i -> by_round set i v.
Proof. unfold by_round. now intros ->. Qed.

(** A machine that is in by some round is inside. *)
Lemma by_round_inside set i v : by_round set i v -> inside set v.
Proof. unfold by_round, inside. now destruct (set v). Qed.

(** A machine stays in for all later rounds. *)
Lemma by_round_later set i j v : by_round set i v -> (i <= j)%nat -> by_round set j v.
Proof. unfold by_round. destruct (set v); lia. Qed.

(** A machine is in by a round, or it is not. *)
Lemma by_round_decided set i v : by_round set i v \/ ~ by_round set i v.
Proof. unfold by_round. destruct (set v); lia. Qed.

(** Entering gives a round to the new machine alone. *)
Lemma enter_iff set v i u k :
  enter set v i u = Some k <-> set u = Some k \/ u = v /\ k = i /\ set v = None.
Proof.
  unfold enter, update. destruct (set v) eqn:Hv; compare_names; intuition congruence.
Qed.

(** Entering adds just the new machine. *)
Lemma inside_enter set v i u : inside (enter set v i) u <-> inside set u \/ u = v.
Proof.
  unfold inside, enter, update. destruct (set v) eqn:Hv; compare_names; intuition congruence.
Qed.

(** Entering takes no machine out. *)
Lemma by_round_enter set v i j u : by_round set j u -> by_round (enter set v i) j u.
Proof. rewrite !by_round_iff. intros (k & ? & ?). exists k. rewrite enter_iff. auto. Qed.

(** What happens in round [i] leaves the earlier rounds as they were. *)
Lemma by_round_before set v i j u :
  (j < i)%nat -> by_round (enter set v i) j u <-> by_round set j u.
Proof.
  intros Hj. split; [|apply by_round_enter]. rewrite !by_round_iff.
  intros (k & [?|?]%enter_iff & ?); [eauto|lia].
Qed.

(** A_i holds the machines of level [i]. *)
Lemma in_of_round G level i v : In v (of_round G level i) <-> In v (machines G) /\ level v = Some i.
Proof.
  unfold of_round, has_level. rewrite filter_In.
  destruct (level v); [rewrite Nat.eqb_eq|]; intuition congruence.
Qed.

(** The activated machines can be listed. *)
Lemma activated_are_listed G level :
  lists_activated G level (filter (is_inside level) (machines G)).
Proof. split; intros v; rewrite filter_In; now destruct (is_inside_spec level v). Qed.

(** A machine is reached in a round from a machine of the round before. *)
Lemma in_reached G V level i v :
  In v (reached G V level i) <->
  exists k u, i = S k /\ In u (machines G) /\ level u = Some k /\ In v (reach V u).
Proof.
  destruct i as [|k]; simpl; [split; [easy|now intros (? & ? & ? & _)]|].
  rewrite in_flat_map. setoid_rewrite in_of_round. split.
  - intros (u & [] & ?). now exists k, u.
  - intros (? & u & [= <-] & ? & ? & ?). eauto.
Qed.

(** What holds of the levels in round [i] of either Explore. *)
Record is_layered (G : reduced) (V : view) (level : levels) (i : nat) : Prop := {
  level_bounded : forall v k, level v = Some k -> In v (machines G) /\ (k <= i)%nat;
  no_empty_round : forall k, (k < i)%nat -> exists v, level v = Some k;
  reach_one_up : forall u v k,
    level u = Some k -> (S k < i)%nat -> In v (reach V u) -> by_round level (S k) v;
}.

(** What holds of the levels once it has ended. *)
Record are_final (G : reduced) (V : view) (level : levels) : Prop := {
  final_bounded : forall v k, level v = Some k ->
    In v (machines G) /\ (k < length (machines G))%nat;
  final_reach : forall u v k, by_round level k u -> In v (reach V u) -> by_round level (S k) v;
}.

Section Layered.
  Context {G : reduced} {V : view}.

  (** It holds when nothing is activated. *)
  Lemma layered_start : is_layered G V nobody 0.
  Proof. split; easy. Qed.

  Context {level : levels} {i : nat} (Hlayered : is_layered G V level i).

  (** No machine has a level above the present round. *)
  Lemma inside_by_round v : inside level v -> by_round level i v.
  Proof.
    intros [k Hk]%inside_iff. apply by_round_iff. exists k.
    now destruct (level_bounded _ _ _ _ Hlayered v k Hk).
  Qed.

  (** It holds after an activation. *)
  Lemma layered_enter v : In v (machines G) -> is_layered G V (enter level v i) i.
  Proof.
    destruct Hlayered as [Hbounded Hfull Hreach]. intros Hv. split.
    - intros u k [?|(-> & -> & _)]%enter_iff; auto.
    - intros k [u Hu]%Hfull. exists u. apply enter_iff. auto.
    - intros u u' k [?|?]%enter_iff ? ?; [|lia]. eauto using by_round_enter.
  Qed.

  (** Once a round has activated what is reachable, so have all rounds up to it. *)
  Lemma reach_so_far :
    (forall v, In v (reached G V level i) -> inside level v) ->
    forall u v k, level u = Some k -> (k < i)%nat -> In v (reach V u) -> by_round level (S k) v.
  Proof.
    intros Hdone u v k Hu Hk Hv.
    destruct (Nat.eq_dec (S k) i)
      as [Hlast|]; [|apply (reach_one_up _ _ _ _ Hlayered u); auto; lia].
    rewrite Hlast. apply inside_by_round, Hdone, in_reached. exists k, u.
    now destruct (level_bounded _ _ _ _ Hlayered u k Hu).
  Qed.

  (** It holds in the next round. *)
  Lemma layered_next :
    (forall v, In v (reached G V level i) -> inside level v) -> of_round G level i <> [] ->
    is_layered G V level (S i).
  Proof.
    intros Hdone (new & [_ Hnew]%in_of_round)%nonempty_iff. split.
    - intros v k [? ?]%(level_bounded _ _ _ _ Hlayered). auto.
    - intros k Hk. destruct (Nat.eq_dec k i) as [->|]; [eauto|]. apply Hlayered. lia.
    - intros u v k Hu Hk. apply (reach_so_far Hdone); [exact Hu|lia].
  Qed.

  (** Each round has a machine of its own. *)
  Lemma rounds_bounded : (i <= length (machines G))%nat.
  Proof.
    rewrite <- (seq_length i 0),
      <- (map_length (fun v => match level v with Some k => k | None => O end)).
    apply NoDup_incl_length; [apply seq_NoDup|]. intros k Hk%in_seq.
    destruct (no_empty_round _ _ _ _ Hlayered k) as [v Hv]; [lia|].
    apply in_map_iff. exists v. rewrite Hv. now destruct (level_bounded _ _ _ _ Hlayered v k Hv).
  Qed.

  (** If the present round is empty, all levels are earlier. *)
  Lemma before_empty_round v k : of_round G level i = [] -> level v = Some k -> (k < i)%nat.
  Proof.
    intros Hempty Hv. destruct (level_bounded _ _ _ _ Hlayered v k Hv) as [Hknown ?].
    destruct (Nat.eq_dec k i) as [->|]; [|lia].
    destruct (proj1 (empty_iff _) Hempty v). now apply in_of_round.
  Qed.

  (** An Explore that ends on an empty round has final levels. *)
  Lemma layered_final :
    (forall v, In v (reached G V level i) -> inside level v) -> of_round G level i = [] ->
    are_final G V level.
  Proof.
    intros Hdone Hempty. split.
    - intros v k Hv. pose proof rounds_bounded. pose proof (before_empty_round v k Hempty Hv).
      split; [apply (level_bounded _ _ _ _ Hlayered v k Hv)|lia].
    - intros u v j (k & Hu & Hk)%by_round_iff Hv. apply (by_round_later _ (S k)); [|lia].
      eauto using reach_so_far, before_empty_round.
  Qed.
End Layered.

(** The number of machines that are not yet in a set. It falls when one enters. *)
Definition missing (G : reduced) (set : levels) : Z :=
  count v in machines G, negb (is_inside set v).

(** The number is not negative. *)
Lemma missing_nonneg G set : 0 <= missing G set.
Proof. apply count_nonneg. Qed.

(** Entering makes no machine missing. *)
Lemma missing_term set v i u :
  when (negb (is_inside (enter set v i) u)) 1 <= when (negb (is_inside set u)) 1.
Proof.
  pose proof (inside_enter set v i u).
  destruct (is_inside_spec set u), (is_inside_spec (enter set v i) u); simpl; tauto || lia.
Qed.

(** Entering does not raise the number. *)
Lemma missing_enter_le G set v i : missing G (enter set v i) <= missing G set.
Proof. apply sum_le. intros u _. apply missing_term. Qed.

(** A new machine lowers it. *)
Lemma missing_enter G set v i :
  In v (machines G) -> ~ inside set v -> missing G (enter set v i) < missing G set.
Proof.
  intros Hv Hnew. apply (sum_lt _ _ _ v); [intros u _; apply missing_term|exact Hv|].
  pose proof (inside_enter set v i v).
  destruct (is_inside_spec set v), (is_inside_spec (enter set v i) v); simpl; tauto || lia.
Qed.

(** ** What the pebbles look like to an Explore *)

(** A view's load is dl + pl. *)
Lemma view_load G position v : L (view_of G position) v = load_without_rocks G position v.
Proof.
  cbn [L view_of]. rewrite remember_eq. unfold load_without_rocks. f_equal.
  apply sum_ext. intros p _. now rewrite remember_eq.
Qed.

(** A machine reaches the machines of its pebbles. *)
Lemma view_reach G position u v :
  In v (reach (view_of G position) u) <->
  exists p, In p (pebbles G) /\ position p = u /\ In v (eligible G p).
Proof.
  cbn [reach view_of]. rewrite remember_eq, in_flat_map.
  setoid_rewrite filter_In. setoid_rewrite N.eqb_eq. setoid_rewrite remember_eq. firstorder.
Qed.

Definition reaches_machines (G : reduced) (V : view) : Prop :=
  forall u v, In v (reach V u) -> In v (machines G).

(** Pebbles reach only machines of the instance. *)
Lemma view_reaches_machines G t position :
  is_reduced G t -> reaches_machines G (view_of G position).
Proof. intros HG u v (p & Hp & _ & Hv)%view_reach. eapply pebble_machines; eauto. Qed.

(** After a push, each pebble is still on one of its machines. *)
Lemma position_after_push G position p v :
  is_position G position -> In v (eligible G p) -> is_position G (update position p v).
Proof. intros H Hv q Hq. unfold update. compare_names; subst; auto. Qed.

(** A push moves the pebble's weight from its source to its destination. *)
Lemma load_after_push G position p v u :
  NoDup (pebbles G) -> In p (pebbles G) ->
  load_without_rocks G (update position p v) u
  = load_without_rocks G position u + when (v =? u)%N (weight G p) - when (position p =? u)%N
    (weight G p).
Proof.
  intros Hdistinct Hp. unfold load_without_rocks.
  set (change := when (v =? u)%N (weight G p) - when (position p =? u)%N (weight G p)).
  enough (Σ q in pebbles G, (when (update position p v q =? u)%N (weight G q)
                             - when (position q =? u)%N (weight G q)) = change)
    by (rewrite sum_sub in *; unfold job, machine in *; lia).
  rewrite (sum_single _ _ p Hdistinct Hp), update_same; [reflexivity|].
  intros q _ Hother. rewrite update_other by exact Hother. lia.
Qed.

(** A pebble that goes one level up reaches nothing sooner than before. *)
Lemma reach_after_push G position level p v :
  are_final G (view_of G position) level -> goes_one_level_up G position level p v ->
  forall u u' k, by_round level k u -> In u' (reach (view_of G (update position p v)) u) ->
  by_round level (S k) u'.
Proof.
  intros Hfinal (Hp & _ & _ & Hup) u u' k Hu (q & Hq & <- & Hu')%view_reach.
  apply (final_reach _ _ _ Hfinal (position q)); [|apply view_reach; eauto].
  unfold update, by_round in *. destruct (N.eqb_spec q p) as [Hsame|]; [|exact Hu].
  rewrite Hup in Hu. rewrite Hsame. destruct (level (position p)); simpl in Hu; lia.
Qed.

(** A machine that is reachable from the level below is the destination of some pebble. *)
Lemma reachable_goes_up G position level u v k :
  level u = Some k -> level v = Some (S k) -> In v (reach (view_of G position) u) ->
  exists p, position p = u /\ goes_one_level_up G position level p v.
Proof.
  intros Hu Hv (p & Hp & <- & Hto)%view_reach. exists p.
  unfold goes_one_level_up, inside. now rewrite Hu.
Qed.

(** No pebble can leave the activated set. *)
Lemma pebbles_stay G position level s p :
  are_final G (view_of G position) level -> is_position G s -> In p (pebbles G) ->
  inside level (position p) -> inside level (s p).
Proof.
  intros Hfinal Hs Hp [k Hk%by_own_round]%inside_iff.
  apply (by_round_inside _ (S k)), (final_reach _ _ _ Hfinal _ _ _ Hk), view_reach. eauto.
Qed.

(** So the activated machines keep at least the load that they have. *)
Lemma activated_keep_their_load G t position level s :
  is_reduced G t -> is_position G position -> are_final G (view_of G position) level ->
  is_position G s ->
  Σ v in machines G, when (is_inside level v) (load_without_rocks G position v)
  <= Σ v in machines G, when (is_inside level v) (load_without_rocks G s v).
Proof.
  intros HG Hposition Hfinal Hs. rewrite !(load_on_set HG) by assumption.
  apply Z.add_le_mono_l, sum_le. intros p Hp. pose proof (pebble_positive _ _ HG p Hp).
  pose proof (pebbles_stay G position level s p Hfinal Hs Hp).
  destruct (is_inside_spec level (position p)), (is_inside_spec level (s p)); tauto || lia.
Qed.

(** ** The potential *)

(** The paper's Φ, summed pebble by pebble. *)
Definition potential (G : reduced) (position : placement) (level : levels) : Z :=
  Σ p in pebbles G,
    match level (position p) with
    | Some k => #(machines G) - Z.of_nat k
    | None => 0
    end.

(** The conclusion of Lemmas 2 and 5. *)
Definition no_level_falls (level level' : levels) : Prop :=
  forall v k, level' v = Some k -> by_round level k v.

(** 0 <= Φ <= |V|·|P|. *)
Lemma potential_bounds G V position level :
  are_final G V level -> 0 <= potential G position level <= #(machines G) * #(pebbles G).
Proof.
  intros [Hbounded _]. rewrite <- sum_const. split; [apply sum_nonneg|apply sum_le]; intros p _.
  all: destruct (level (position p)) eqn:Hlevel; [apply Hbounded in Hlevel|]; lia.
Qed.

(** If no level falls, a push lowers the potential. *)
Lemma potential_falls G V position level level' p v :
  are_final G V level -> goes_one_level_up G position level p v -> no_level_falls level level' ->
  potential G (update position p v) level' < potential G position level.
Proof.
  intros [Hbounded _] (Hp & _ & [k Hk]%inside_iff & Hup) Hmonotone.
  set (height (set : levels) u := match set u
       with Some k => #(machines G) - Z.of_nat k | None => 0 end).
  assert (Hlower : forall u, height level' u <= height level u).
  { intros u. specialize (Hmonotone u). specialize (Hbounded u). unfold height, by_round in *.
    destruct (level' u) as [a|]; [specialize (Hmonotone a eq_refl)|].
    all: destruct (level u) as [b|]; [specialize (Hbounded b eq_refl)|]; lia. }
  assert (Hpushed : height level' v < height level (position p)).
  { eapply Z.le_lt_trans; [apply Hlower|]. unfold height. rewrite Hup, Hk. cbn [option_map]. lia. }
  apply (sum_lt (fun q => height level' (update position p v q))
         (fun q => height level (position q)) _ p).
  - intros q _. unfold update. compare_names; subst; [lia|apply Hlower].
  - exact Hp.
  - now rewrite update_same.
Qed.
