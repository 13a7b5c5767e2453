(** The rock graph: arcs, the orientations in Ψ, and what the core algorithms may assume. *)

From Coq Require Permutation.
From Pebblepush Require Export Basics.Answers Steps.Pebbles.

(** [without] takes out the listed jobs. *)
Lemma in_without gone l j : In j (without gone l) <-> In j l /\ ~ In j gone.
Proof. unfold without. rewrite filter_In. destruct (mem_spec j gone); simpl; intuition. Qed.

(** A sum splits into the jobs taken out and the others. *)
Lemma sum_without f gone l :
  NoDup l -> NoDup gone -> incl gone l -> sum f l = sum f gone + sum f (without gone l).
Proof.
  intros Hl Hgone Hincl. rewrite <- sum_app. apply sum_permutation, Permutation.NoDup_Permutation.
  - exact Hl.
  - apply NoDup_app_iff. repeat split; [exact Hgone|now apply NoDup_filter|].
    intros j ? ?%in_without. tauto.
  - intros j. rewrite in_app_iff, in_without. specialize (Hincl j).
    destruct (mem_spec j gone); tauto.
Qed.

(** An arc joins the two machines of its rock, in either order. *)
Lemma in_arcs I rocks e :
  In e (arcs I rocks) <->
  In (rock e) rocks /\
  (eligible I (rock e) = [tail e; head e] \/ eligible I (rock e) = [head e; tail e]).
Proof.
  unfold arcs, directions. rewrite in_flat_map. split.
  - intros (r & Hr & He). destruct (eligible I r) as [|u [|v [|]]] eqn:Hends; try easy.
    destruct He as [<-|[<-|[]]]; auto.
  - intros [Hr Hends]. exists (rock e). destruct e; simpl in *.
    destruct Hends as [-> | ->]; simpl; auto.
Qed.

(** Distinct rocks, each with two distinct machines. *)
Record is_graph (I : instance) (rocks : list job) : Prop := {
  nodes_distinct : NoDup (machines I);
  rocks_distinct : NoDup rocks;
  rock_ends : forall r, In r rocks ->
    exists u v, eligible I r = [u; v] /\ u <> v /\ In u (machines I) /\ In v (machines I);
}.

(** Fewer rocks are still a graph. *)
Lemma subgraph I rocks fewer :
  is_graph I rocks -> NoDup fewer -> incl fewer rocks -> is_graph I fewer.
Proof. intros [] ? ?. split; auto. Qed.

(** So are the rocks that [without] leaves. *)
Lemma graph_without I rocks gone : is_graph I rocks -> is_graph I (without gone rocks).
Proof. intros H. apply (subgraph _ _ _ H); [apply NoDup_filter, H|apply incl_filter]. Qed.

(** An orientation in Ψ is one for fewer rocks too. *)
Lemma in_Psi_fewer I rocks fewer psi : in_Psi I rocks psi -> incl fewer rocks -> in_Psi I fewer psi.
Proof. unfold in_Psi, at_most_one_each. intros [] ?. split; auto. Qed.

Section Arcs.
  Context {I : instance} {rocks : list job}.
  Implicit Types e f : arc.

  (** An arc's rock is a rock. *)
  Lemma arc_rock e : In e (arcs I rocks) -> In (rock e) rocks.
  Proof. now rewrite in_arcs. Qed.

  (** The reverse of an arc is an arc. *)
  Lemma arc_reverse e : In e (arcs I rocks) -> In (reverse e) (arcs I rocks).
  Proof. rewrite !in_arcs. simpl. tauto. Qed.

  (** A rock's machines are the tail and the head. *)
  Lemma arc_eligible e v :
    In e (arcs I rocks) -> In v (eligible I (rock e)) <-> v = tail e \/ v = head e.
  Proof. intros [_ [-> | ->]]%in_arcs; simpl; intuition. Qed.

  (** A rock has just two directions. *)
  Lemma same_rock e f :
    In e (arcs I rocks) -> In f (arcs I rocks) -> rock f = rock e -> f = e \/ f = reverse e.
  Proof.
    intros [_ He]%in_arcs [_ Hf]%in_arcs. destruct e, f. unfold reverse. simpl in *. intros ->.
    destruct He as [He|He], Hf as [Hf|Hf]; rewrite He in Hf; injection Hf as -> ->; auto.
  Qed.

  (** An orientation gives a rock to the tail or to the head. *)
  Lemma goes_to_an_end psi e :
    in_Psi I rocks psi -> In e (arcs I rocks) -> psi (rock e) = tail e \/ psi (rock e) = head e.
  Proof. intros [Hends _] He. apply arc_eligible; auto using arc_rock. Qed.

  Hypothesis Hgraph : is_graph I rocks.

  (** An arc joins two different machines of the instance. *)
  Lemma arc_ends e :
    In e (arcs I rocks) -> tail e <> head e /\ In (tail e) (machines I) /\ In (head e) (machines I).
  Proof.
    intros [Hr He]%in_arcs. destruct (rock_ends _ _ Hgraph _ Hr) as (u & v & Hends & ? & ? & ?).
    rewrite Hends in He. destruct He as [[= <- <-]|[= <- <-]]; auto.
  Qed.

  (** A rock can be directed towards either of its machines. *)
  Lemma arc_towards r v :
    In r rocks -> In v (eligible I r) -> exists e, In e (arcs I rocks) /\ rock e = r /\ head e = v.
  Proof.
    intros Hr Hv. destruct (rock_ends _ _ Hgraph _ Hr) as (a & b & Hends & _).
    rewrite Hends in Hv. destruct Hv as [<-|[<-|[]]].
    - exists {| rock := r; tail := b; head := a |}. rewrite in_arcs. auto.
    - exists {| rock := r; tail := a; head := b |}. rewrite in_arcs. auto.
  Qed.

  (** A rock's machines are machines of the instance. *)
  Lemma rock_machine r v : In r rocks -> In v (eligible I r) -> In v (machines I).
  Proof.
    intros Hr Hv. destruct (arc_towards r v Hr Hv) as (e & He & _ & <-). now apply arc_ends.
  Qed.

  (** Ψ gives each machine at most one rock, as a count. *)
  Lemma at_most_one_rock psi v : in_Psi I rocks psi -> count r in rocks, (psi r =? v)%N <= 1.
  Proof.
    intros [_ Hone]. apply count_at_most_one; [apply Hgraph|].
    intros r s Hr Hs ?%N.eqb_eq ?%N.eqb_eq. apply Hone; congruence.
  Qed.
End Arcs.

(** A machine's load from some jobs that go to different machines is one job's weight, or 0. *)
Lemma load_of_one_job (weight : job -> Z) some_jobs s v :
  NoDup some_jobs -> at_most_one_each some_jobs s ->
  let load := Σ j in some_jobs, when (s j =? v)%N (weight j) in
  load = 0 \/ exists j, In j some_jobs /\ s j = v /\ load = weight j.
Proof.
  intros Hdistinct Hone. search some_jobs for (fun j => s j = v) as [(j & Hj & <-)|Hnone].
  - right. exists j. repeat split; [exact Hj|]. simpl.
    rewrite (sum_single _ _ j Hdistinct Hj), N.eqb_refl; [reflexivity|].
    intros k Hk Hother. compare_names; [|reflexivity]. destruct Hother. auto.
  - left. apply sum_zero. intros j Hj. compare_names; [|reflexivity]. now destruct (Hnone j).
Qed.

(** What Proposition 1 lets a core algorithm assume at the guess [t]. Of the shape of the rock
    graph, all that is needed is that every rock is free to go to either end. *)
Record is_reduced (G : reduced) (t : Z) : Prop := {
  jobs_split : jobs G = rocks G ++ pebbles G;
  split_distinct : NoDup (rocks G ++ pebbles G);
  rock_graph : is_graph G (rocks G);
  rocks_not_parallel : no_parallel_rocks G (rocks G);
  rock_weights : forall r, In r (rocks G) -> weight G r <= t < 2 * weight G r;
  some_orientation : exists psi, in_Psi G (rocks G) psi;
  rock_is_free : forall e, In e (arcs G (rocks G)) ->
    exists psi, in_Psi G (rocks G) psi /\ psi (rock e) = head e;
  pebble_positive : forall p, In p (pebbles G) -> 0 < weight G p;
  pebble_machines : forall p v, In p (pebbles G) -> In v (eligible G p) -> In v (machines G);
  base_nonneg : forall v, In v (machines G) -> 0 <= dedicated G v;
  guess_nonneg : 0 <= t;
}.

Definition rocks_on (G : reduced) (s : placement) (v : machine) : Z :=
  Σ r in rocks G, when (s r =? v)%N (weight G r).

Section Reduced.
  Context {G : reduced} {t : Z} (HG : is_reduced G t).

  (** No machine is listed twice. *)
  Lemma machines_nodup : NoDup (machines G).
  Proof. apply (rock_graph _ _ HG). Qed.

  (** No pebble is listed twice. *)
  Lemma pebbles_nodup : NoDup (pebbles G).
  Proof. now destruct (proj1 (NoDup_app_iff _ _) (split_distinct _ _ HG)). Qed.

  (** No rock is a pebble. *)
  Lemma rock_not_pebble r : In r (rocks G) -> ~ In r (pebbles G).
  Proof. apply NoDup_app_iff, HG. Qed.

  (** A load is dl + pl + rl. *)
  Lemma load_split s v : load G s v = load_without_rocks G s v + rocks_on G s v.
  Proof. unfold load, load_without_rocks, rocks_on. rewrite (jobs_split _ _ HG), sum_app. lia. Qed.

  (** A schedule places the rocks and the pebbles. *)
  Lemma schedule_split s :
    is_schedule G s <-> (forall r, In r (rocks G) -> In (s r) (eligible G r)) /\ is_position G s.
  Proof.
    unfold is_schedule, is_position. rewrite (jobs_split _ _ HG).
    setoid_rewrite in_app_iff. intuition.
  Qed.

  (** dl + pl is not negative. *)
  Lemma load_without_rocks_nonneg s v : In v (machines G) -> 0 <= load_without_rocks G s v.
  Proof.
    intros Hv. apply Z.add_nonneg_nonneg; [now apply HG|]. apply sum_nonneg.
    intros p Hp%(pebble_positive _ _ HG). compare_names; lia.
  Qed.

  (** dl + pl depends only on where the pebbles are. *)
  Lemma same_pebbles_same_load position s v :
    leaves_pebbles G position s -> load_without_rocks G s v = load_without_rocks G position v.
  Proof.
    intros H. unfold load_without_rocks. f_equal. apply sum_ext. intros p Hp. now rewrite H.
  Qed.

  (** The load on a set of machines, pebble by pebble. *)
  Lemma load_on_set (set : machine -> bool) position :
    is_position G position ->
    Σ v in machines G, when (set v) (load_without_rocks G position v)
    = (Σ v in machines G, when (set v) (dedicated G v))
      + Σ p in pebbles G, when (set (position p)) (weight G p).
  Proof.
    intros Hposition.
    rewrite <- (sum_by_place position (weight G) set _ _ machines_nodup), <- sum_add.
    - apply sum_ext. intros v _. now destruct (set v).
    - intros p Hp. apply (pebble_machines _ _ HG p); auto.
  Qed.

  (** The pebbles from one placement, and the rocks from another. *)
  Lemma combine_placements (position psi : placement) :
    exists s, leaves_pebbles G position s /\ forall r, In r (rocks G) -> s r = psi r.
  Proof.
    exists (fun j => if mem j (pebbles G) then position j else psi j).
    split; intros j Hj; destruct (mem_spec j (pebbles G)); try easy.
    now destruct (rock_not_pebble j).
  Qed.
End Reduced.

(** Being in Ψ depends only on where the rocks are. *)
Lemma in_Psi_same I rocks psi s :
  (forall r, In r rocks -> s r = psi r) -> in_Psi I rocks psi -> in_Psi I rocks s.
Proof.
  intros Hsame [Hends Hone]. split.
  - intros r Hr. rewrite Hsame; auto.
  - intros r Hr r' Hr'. rewrite !Hsame; auto.
Qed.

(** Within [t], no machine holds two jobs that each weigh more than [t / 2]. *)
Lemma big_jobs_apart (weight : job -> Z) some_jobs s t :
  (forall j, In j some_jobs -> 0 <= weight j /\ t < 2 * weight j) -> NoDup some_jobs ->
  (forall j, In j some_jobs -> Σ k in some_jobs, when (s k =? s j)%N (weight k) <= t) ->
  at_most_one_each some_jobs s.
Proof.
  intros Hbig Hdistinct Hloads j Hj k Hk Hsame. destruct (N.eq_dec j k) as [|Hne]; [assumption|].
  specialize (Hloads j Hj). pose proof (Hbig j Hj). pose proof (Hbig k Hk).
  assert (Hboth : Σ i in [j; k], when (s i =? s j)%N (weight i)
                  <= Σ i in some_jobs, when (s i =? s j)%N (weight i)).
  { apply sum_part_le; [exact Hdistinct| | |].
    - repeat constructor; simpl; intuition.
    - intros i [<-|[<-|[]]]; assumption.
    - intros i Hi%Hbig _. compare_names; lia. }
  simpl in Hboth. rewrite <- Hsame, N.eqb_refl in Hboth. lia.
Qed.

(** The last item of Proposition 1: a schedule within [t] orients the rocks as Ψ does. *)
Lemma schedule_in_Psi G t s :
  is_reduced G t -> is_schedule G s -> (forall v, In v (machines G) -> load G s v <= t) ->
  in_Psi G (rocks G) s.
Proof.
  intros HG [Hrocks _]%(schedule_split HG) Hloads. split; [exact Hrocks|].
  apply (big_jobs_apart (weight G) _ _ t); [|apply HG|].
  - intros r Hr%(rock_weights _ _ HG). lia.
  - intros r Hr. assert (Hv : In (s r) (machines G))
      by (apply (rock_machine (rock_graph _ _ HG) r); auto).
    pose proof (load_without_rocks_nonneg HG s _ Hv). specialize (Hloads _ Hv).
    rewrite (load_split HG) in Hloads. unfold rocks_on in Hloads. lia.
Qed.
