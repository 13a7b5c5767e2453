(** Dedicated load, the movable jobs, and their weights W and w. *)

From Pebblepush Require Export Section2.RockGraph.

(** A movable job has two machines or more, and a positive weight. *)
Lemma in_movable I j :
  In j (movable I) <-> In j (jobs I) /\ (1 < length (eligible I j))%nat /\ 0 < weight I j.
Proof. unfold movable, has_choice. now rewrite filter_In, andb_true_iff, Nat.ltb_lt, Z.ltb_lt. Qed.

(** W bounds all movable weights from above, and is among them if there are any. *)
Lemma heavy_weight_spec I :
  0 <= heavy_weight I /\ (forall j, In j (movable I) -> weight I j <= heavy_weight I) /\
  (heavy_weight I = 0 \/ exists j, In j (movable I) /\ weight I j = heavy_weight I).
Proof.
  unfold heavy_weight.
  induction (movable I) as [|j l (Hnonneg & Hbound & Hreached)]; simpl; [intuition|].
  split; [lia|]. split; [intros k [->|?%Hbound]; lia|].
  destruct (Z.max_spec (weight I j) (fold_right Z.max 0 (map (weight I) l)))
    as [[_ ->]|[_ ->]]; [|now eauto].
  destruct Hreached as [|(k & ? & ?)]; eauto.
Qed.

(** The same for w, from below. *)
Lemma light_weight_spec I :
  (forall j, In j (movable I) -> light_weight I <= weight I j) /\
  (light_weight I = heavy_weight I \/ exists j, In j (movable I) /\ weight I j = light_weight I).
Proof.
  unfold light_weight. induction (movable I) as [|j l (Hbound & Hreached)]; simpl; [intuition|].
  split; [intros k [->|?%Hbound]; lia|].
  destruct (Z.min_spec (weight I j) (fold_right Z.min (heavy_weight I) (map (weight I) l)))
    as [[_ ->]|[_ ->]];
    [now eauto|].
  destruct Hreached as [|(k & ? & ?)]; eauto.
Qed.

(** Each movable weight is positive, and between w and W. *)
Lemma movable_weight I j :
  In j (movable I) -> 0 < weight I j /\ light_weight I <= weight I j <= heavy_weight I.
Proof.
  intros Hj. split; [now apply in_movable|].
  split; [now apply light_weight_spec|now apply heavy_weight_spec].
Qed.

Section Movable.
  Context {I : instance} (HI : well_formed I).

  (** No movable job is listed twice. *)
  Lemma movable_distinct : NoDup (movable I).
  Proof. apply NoDup_filter, HI. Qed.

  (** Movable jobs are jobs. *)
  Lemma movable_job j : In j (movable I) -> In j (jobs I).
  Proof. now rewrite in_movable. Qed.

  (** Each job has a first machine. *)
  Lemma first_is_eligible j : In j (jobs I) -> In (first_machine I j) (eligible I j).
  Proof.
    intros Hj%(eligible_nonempty _ HI). unfold first_machine. destruct (eligible I j); simpl; auto.
  Qed.

  (** A schedule uses only machines of the instance. *)
  Lemma scheduled_on_machine s j : is_schedule I s -> In j (jobs I) -> In (s j) (machines I).
  Proof. intros Hs Hj. apply (eligible_known _ HI j); auto. Qed.

  (** No dedicated load is negative. *)
  Lemma dl_nonneg v : In v (machines I) -> 0 <= dl I v.
  Proof.
    intros Hv. apply Z.add_nonneg_nonneg; [now apply HI|]. apply sum_nonneg.
    intros j Hj%(weight_nonneg _ HI). destruct (negb (has_choice I j) && mem v (eligible I j)); lia.
  Qed.

  (** In a schedule, a load is dl(v) and the movable jobs on [v]. *)
  Lemma load_of_movable s v :
    is_schedule I s -> load I s v = dl I v + Σ j in movable I, when (s j =? v)%N (weight I j).
  Proof.
    intros Hs. unfold load, dl, movable. rewrite sum_filter, <- Z.add_assoc, <- sum_add. f_equal.
    apply sum_ext. intros j Hj. specialize (Hs j Hj). pose proof (weight_nonneg _ HI j Hj).
    unfold has_choice. destruct (eligible I j) as [|u [|]]; [easy| |]; simpl.
    - destruct Hs as [->|[]]. compare_names; simpl; congruence || lia.
    - destruct (Z.ltb_spec 0 (weight I j)); compare_names; lia.
  Qed.

  (** A machine carries its dedicated load, and whichever of some movable jobs it gets. *)
  Lemma load_at_least s v some :
    is_schedule I s -> NoDup some -> incl some (movable I) ->
    dl I v + Σ j in some, when (s j =? v)%N (weight I j) <= load I s v.
  Proof.
    intros Hs Hdistinct Hsome. rewrite (load_of_movable s v Hs). apply Z.add_le_mono_l.
    apply sum_part_le; auto using movable_distinct. intros j Hj%movable_weight _.
    compare_names; lia.
  Qed.

  (** A job lies on top of its machine's dedicated load. *)
  Lemma job_fits s j :
    is_schedule I s -> In j (movable I) -> dl I (s j) + weight I j <= load I s (s j).
  Proof.
    intros Hs Hj. eapply Z.le_trans; [|apply (load_at_least s _ [j] Hs)].
    - simpl. rewrite N.eqb_refl. lia.
    - now repeat constructor.
    - now intros k [<-|[]].
  Qed.

  (** No schedule is within less than W. *)
  Lemma heavy_job_refutes t : 0 <= t < heavy_weight I -> no_schedule_within I t.
  Proof.
    intros Ht. destruct (heavy_weight_spec I) as (_ & _ & [|(j & Hj & Hweight)]); [lia|].
    apply no_schedule_within_intro. intros s Hs Hloads. pose proof (job_fits s j Hs Hj).
    pose proof (scheduled_on_machine s j Hs (movable_job j Hj)) as Hv.
    pose proof (dl_nonneg _ Hv). specialize (Hloads _ Hv). lia.
  Qed.

  (** No schedule is within less than a dedicated load. *)
  Lemma dedicated_load_refutes t v : In v (machines I) -> t < dl I v -> no_schedule_within I t.
  Proof.
    intros Hv Hover. apply no_schedule_within_intro. intros s Hs Hloads. specialize (Hloads v Hv).
    pose proof (load_at_least s v [] Hs (NoDup_nil _) (incl_nil_l _)). simpl in *. lia.
  Qed.

  (** Within [t], movable jobs above [t / 2] go to different machines. *)
  Lemma big_movable_apart t s some :
    is_schedule I s -> (forall v, In v (machines I) -> load I s v <= t) ->
    NoDup some -> incl some (movable I) -> (forall j, In j some -> t < 2 * weight I j) ->
    at_most_one_each some s.
  Proof.
    intros Hs Hloads Hdistinct Hsome Hbig.
    apply (big_jobs_apart (weight I) _ _ t); [|exact Hdistinct|].
    - intros j Hj. pose proof (movable_weight I j (Hsome j Hj)). specialize (Hbig j Hj). lia.
    - intros j Hj. pose proof (scheduled_on_machine s j Hs (movable_job j (Hsome j Hj))) as Hv.
      pose proof (load_at_least s (s j) some Hs Hdistinct Hsome). pose proof (dl_nonneg _ Hv).
      specialize (Hloads _ Hv). lia.
  Qed.

  (** The jobs that a placement leaves out can go on their first machines. *)
  Lemma complete_placement some (s : placement) :
    (forall j, In j some -> In (s j) (eligible I j)) ->
    exists whole, is_schedule I whole /\ forall j, In j some -> whole j = s j.
  Proof.
    intros Hs. exists (fun j => if mem j some then s j else first_machine I j).
    split; intros j Hj; destruct (mem_spec j some); auto using first_is_eligible. easy.
  Qed.
End Movable.
