(** An instance with rules, at a guess t, as a packing problem. Its resources are time, places,
    and one seat on each machine for each [apart] group. *)

From Pebblepush Require Export Rules.Problem Rules.Hosting Basics.Merging.

Definition NO_SEAT : resource := 2%N.

Definition links (groups : list (list job)) : list (job * job) :=
  flat_map_loop (fun group => map (fun j => (j, hd j group)) group) groups.

(** Jobs with the same label have to share a machine. *)
Definition label_of (R : ruled_instance) : job -> job := merged (links (together R)).

(** A schedule that obeys the rules has each job where its label is. *)
Lemma label_shares_machine R s : obeys R s -> forall j, s (label_of R j) = s j.
Proof.
  intros Hs. unfold label_of. setoid_rewrite merged_eq.
  assert (Hlinks : forall pair, In pair (links (together R)) -> s (fst pair) = s (snd pair)).
  { unfold links. as_usual. intros pair (group & Hgroup & (j & <- & Hj)%in_map_iff)%in_flat_map.
    apply (obeys_together R s Hs group); auto. destruct group; [easy|now left]. }
  induction (links (together R)) as [|pair rest IH]; [easy|]. intros j. cbn [fold_right].
  specialize (IH (fun pair Hpair => Hlinks pair (or_intror Hpair))).
  set (label := fold_right tie (fun x => x) rest) in *. unfold tie.
  destruct (label j =? _)%N eqn:Hsame; [apply N.eqb_eq in Hsame|apply IH].
  rewrite <- (IH j), Hsame, !IH. symmetry. apply Hlinks. now left.
Qed.

(** Of distinct jobs, those that can only be one and the same are one at most. *)
Lemma at_most_one (is_counted : job -> bool) some :
  NoDup some -> (forall j k, is_counted j = true -> is_counted k = true -> j = k) ->
  Σ j in some, when (is_counted j) 1 <= 1.
Proof.
  intros Hsome Hsame. induction Hsome as [|j some Hnew _ IH]; cbn [sum]; [easy|].
  destruct (is_counted j) eqn:Hj; [|lia]. rewrite sum_zero; [easy|].
  intros k Hk. destruct (is_counted k) eqn:Hcounted; [|easy]. now rewrite (Hsame j k) in Hnew.
Qed.

(** A sum over lists that are joined. *)
Lemma sum_flat_map {A B} (f : B -> Z) (g : A -> list B) l :
  sum f (flat_map g l) = Σ x in l, sum f (g x).
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.

Fixpoint seats_from (first : resource) groups (done : list (resource * list job)) :=
  match groups with
  | [] => rev_append done []
  | group :: rest => seats_from (N.succ first) rest ((first, group) :: done)
  end.

(** Each seat is that of a group. *)
Lemma seat_has_group seat group groups :
  forall first done,
    In (seat, group) (seats_from first groups done) -> In group groups \/ In (seat, group) done.
Proof.
  induction groups as [|other rest IH]; intros first done; simpl.
  - rewrite <- rev_alt, <- in_rev. auto.
  - intros [?|[[= _ ->]|?]]%IH; auto.
Qed.

Fixpoint is_shorter {A} (l m : list A) : bool :=
  match l, m with
  | _, [] => false
  | [], _ => true
  | _ :: l', _ :: m' => is_shorter l' m'
  end.

Definition common_hosts (one other : choice) : choice :=
  match one, other with
  | Anywhere, some | some, Anywhere => some
  | On l, On m => On (filter (member m) l)
  end.

(** A host of both is a common host. *)
Lemma among_common_hosts one other v :
  is_among one v = true -> is_among other v = true -> is_among (common_hosts one other) v = true.
Proof.
  destruct one as [|l], other as [|m]; auto. cbn [is_among common_hosts].
  rewrite <- !member_eq, !member_iff, filter_In, member_iff. auto.
Qed.

Section Bundling.
  Variable R : ruled_instance.
  Let I := without_rules R.

  Definition seats : list (resource * list job) := seats_from (N.succ NO_SEAT) (apart R) [].

  Definition seats_of : job -> list resource :=
    let containing := index snd seats in fun j => map fst (containing j).

  Definition job_hosts (j : job) : choice :=
    if is_shorter (eligible I j) (machines I) then On (eligible I j) else Anywhere.

  (** A machine with no cap has no places, and a job needs none there. A time can be negative only
      where the job may not go. *)
  Definition job_needs (j : job) (its_seats : list resource) (v : machine) : amounts :=
    (TIME, Z.max 0 (time R j v)) :: (PLACES, when (max_jobs R v) 1) :: one_each its_seats.

  Definition bundle_of (seats_of : job -> list resource) (tied : list job) : bundle :=
    let each := map (fun j => job_needs j (seats_of j)) tied in
    let its_seats := flat_map seats_of tied in
    {| members := tied;
       hosts := fold_right common_hosts Anywhere (map job_hosts tied);
       needs := fun v => flat_map (fun needs_on => needs_on v) each;
       first_seat := fold_right N.min (hd NO_SEAT its_seats) its_seats |}.

  Definition packing_of (t : Z) (bundled : list (list job)) : packing :=
    let seat_count := totals (map_loop (fun seat => (fst seat, 1)) seats) in
    let cap v := match max_jobs R v with Some most => most | None => 0 end in
    {| shelves := machines I;
       limit := fun v r =>
         when (TIME =? r)%N (t - dedicated I v) + when (PLACES =? r)%N (cap v) + seat_count r;
       loose := map_loop (bundle_of seats_of) bundled |}.

  (** The bundles are only a witness. Each holds jobs with one label, and no job is in two. *)
  Definition bundles_ok (bundled : list (list job)) : bool :=
    let label := label_of R in
    let all_bundled := flat_map_loop (fun tied => tied) bundled in
    let is_tied tied :=
      match tied with
      | [] => false
      | first :: rest => forallb (fun j => (label j =? label first)%N) rest
      end in
    distinct all_bundled && forallb (member (jobs I)) all_bundled && forallb is_tied bundled.

  Hypothesis Hwf : well_formed I.
  Hypothesis Htimes : forall j v, In j (jobs I) -> In v (eligible I j) -> 0 <= time R j v.

  Let job_need (v : machine) (r : resource) (j : job) : Z :=
    totals (job_needs j (seats_of j) v) r.

  (** A machine that all the jobs may use is a host of their bundle. *)
  Lemma among_hosts_of_all tied v :
    (forall j, In j tied -> In v (eligible I j)) ->
    is_among (fold_right common_hosts Anywhere (map job_hosts tied)) v = true.
  Proof.
    induction tied as [|j tied IH]; [easy|]. intros Hall.
    apply among_common_hosts; [|auto with datatypes]. unfold job_hosts.
    destruct (is_shorter _ _); [|easy]. cbn [is_among]. rewrite <- member_eq.
    apply member_iff, Hall. now left.
  Qed.

  (** A bundle needs what its jobs need. *)
  Lemma need_of_bundle tied v r : need (bundle_of seats_of tied) v r = sum (job_need v r) tied.
  Proof.
    unfold need. cbn [needs bundle_of]. rewrite totals_eq, sum_flat_map, sum_map.
    apply sum_ext. intros j _. symmetry. apply totals_eq.
  Qed.

  (** What a job needs of a machine that it may use. *)
  Lemma need_of_job j v r :
    In j (jobs I) -> In v (eligible I j) ->
    job_need v r j = when (TIME =? r)%N (time R j v) + when (PLACES =? r)%N (when (max_jobs R v) 1)
                     + Σ seat in seats, when (mem j (snd seat)) (when (fst seat =? r)%N 1).
  Proof.
    intros Hj Hv. unfold job_need, job_needs, one_each, seats_of.
    rewrite Z.max_r, index_eq, totals_eq by auto.
    cbn [sum fst snd]. rewrite !sum_map, sum_filter. apply Z.add_assoc.
  Qed.

  (** No job needs less than nothing. *)
  Lemma job_need_nonneg j v r : 0 <= job_need v r j.
  Proof.
    unfold job_need. rewrite totals_eq. apply sum_nonneg.
    intros entry [<-|[<-|(seat & <- & _)%in_map_iff]]; cbn [fst snd].
    all: destruct (_ =? r)%N, (max_jobs R v); lia.
  Qed.

  (** A schedule takes each seat once at most on a machine. *)
  Lemma seats_within s v r :
    obeys R s ->
    total_on R s v (fun j => Σ seat in seats, when (mem j (snd seat)) (when (fst seat =? r)%N 1))
    <= totals (map_loop (fun seat => (fst seat, 1)) seats) r.
  Proof.
    intros Hs. as_usual. rewrite totals_eq, !sum_map. cbn [fst snd].
    transitivity (Σ seat in seats, Σ j in jobs I,
                    when ((s j =? v)%N && mem j (snd seat)) (when (fst seat =? r)%N 1)).
    - rewrite sum_swap. apply sum_le. intros j _.
      destruct (s j =? v)%N; [reflexivity|]. now rewrite sum_zero.
    - apply sum_le. intros [seat group] [Hgroup|[]]%seat_has_group. cbn [fst snd].
      destruct (seat =? r)%N; [|rewrite sum_zero; [easy|intros j _; now destruct (_ && _)]].
      apply at_most_one; [apply Hwf|].
      intros j k [Hj%N.eqb_eq Hjin]%andb_true_iff [Hk%N.eqb_eq Hkin]%andb_true_iff.
      destruct (mem_spec j group), (mem_spec k group); try easy.
      apply (obeys_apart R s Hs group); auto. now rewrite Hj, Hk.
  Qed.

  (** So a schedule within t keeps every limit. *)
  Lemma jobs_within t bundled s v r :
    obeys R s -> In v (machines I) -> ruled_load R s v <= t ->
    total_on R s v (job_need v r) <= limit (packing_of t bundled) v r.
  Proof.
    intros Hs Hv Hload. cbn [limit packing_of].
    transitivity (total_on R s v (fun j => when (TIME =? r)%N (time R j v))
                  + total_on R s v (fun _ => when (PLACES =? r)%N (when (max_jobs R v) 1))
                  + total_on R s v (fun j => Σ seat in seats,
                                               when (mem j (snd seat)) (when (fst seat =? r)%N 1))).
    { unfold total_on. rewrite <- !sum_add. apply sum_le. intros j Hj.
      pose proof (obeys_choices R s Hs j Hj).
      destruct (N.eqb_spec (s j) v) as [<-|]; [now rewrite need_of_job|easy]. }
    assert (Hnothing : total_on R s v (fun _ => 0) = 0).
    { apply sum_zero. intros j _. now destruct (s j =? v)%N. }
    apply Z.add_le_mono; [apply Z.add_le_mono|now apply seats_within].
    - unfold ruled_load in Hload. fold I in Hload. destruct (TIME =? r)%N; lia.
    - destruct (PLACES =? r)%N; [|lia]. destruct (max_jobs R v) as [most|] eqn:Hcap; [|lia].
      now apply Hs.
  Qed.

  Variables (t : Z) (bundled : list (list job)).
  Hypothesis Hbundles : bundles_ok bundled = true.

  (** What the check of the bundles shows. *)
  Lemma bundles_ok_sound :
    NoDup (flat_map (fun tied => tied) bundled)
    /\ (forall tied, In tied bundled -> incl tied (jobs I) /\ In (hd 0%N tied) tied)
    /\ forall s tied j, obeys R s -> In tied bundled -> In j tied -> s j = s (hd 0%N tied).
  Proof.
    revert Hbundles. unfold bundles_ok. as_usual.
    rewrite !andb_true_iff, all_members, forallb_forall.
    intros [[Hdistinct%distinct_sound Hknown] Htied]. split; [assumption|split].
    - intros tied Hin. split; [intros j Hj; apply Hknown, in_flat_map; eauto|].
      apply Htied in Hin. destruct tied; [easy|now left].
    - intros s [|first rest] j Hs Hlabels%Htied; [easy|]. intros [->|Hj]; [easy|].
      rewrite forallb_forall in Hlabels. apply Hlabels, N.eqb_eq in Hj. cbn [hd].
      now rewrite <- (label_shares_machine R s Hs j), Hj, label_shares_machine.
  Qed.

  (** The packing problem is proper. *)
  Lemma packing_of_proper : is_proper (packing_of t bundled).
  Proof.
    constructor; [apply Hwf|]. cbn [loose packing_of]. as_usual.
    intros b v r (tied & <- & Htied)%in_map_iff.
    rewrite need_of_bundle. apply sum_nonneg. intros j _. apply job_need_nonneg.
  Qed.

  (** A schedule that obeys the rules within t solves it. *)
  Lemma schedule_packs s :
    obeys R s -> (forall v, In v (machines I) -> ruled_load R s v <= t) ->
    packs (packing_of t bundled) (fun b => s (hd 0%N (members b))).
  Proof.
    intros Hs Hloads. destruct bundles_ok_sound as (Hdistinct & Hknown & Hshared).
    constructor; cbn [loose packing_of]; as_usual.
    - intros b (tied & <- & [Hincl Hfirst%Hincl]%Hknown)%in_map_iff.
      apply (eligible_known I Hwf _ _ Hfirst). now apply Hs.
    - intros b (tied & <- & Htied)%in_map_iff. cbn [hosts members bundle_of].
      apply among_hosts_of_all. intros j Hj. rewrite <- (Hshared s tied j) by assumption.
      now apply Hs, (Hknown tied).
    - intros v r Hv. rewrite <- (jobs_within t bundled s v r Hs Hv (Hloads v Hv)).
      unfold sum_on, total_on. fold I. rewrite sum_map.
      rewrite <- (sum_part_le _ _ (jobs I) (jobs_distinct I Hwf) Hdistinct).
      + rewrite sum_flat_map. apply sum_le. intros tied Htied.
        rewrite need_of_bundle. cbn [members bundle_of].
        rewrite (sum_ext (fun j => when (s j =? v)%N _)
                   (fun j => when (s (hd 0 tied) =? v)%N (job_need v r j))).
        * destruct (_ =? v)%N; [reflexivity|now rewrite sum_zero].
        * intros j Hj. now rewrite (Hshared s tied j).
      + intros j (tied & Htied & Hj)%in_flat_map. now apply (Hknown tied).
      + intros j Hj _. destruct (s j =? v)%N; [now apply job_need_nonneg|easy].
  Qed.
End Bundling.
