(** A case is what is left of an instance at a guess t: free jobs, and dedicated loads that
    include all other jobs. Every certificate shows that some case has no solution. *)

From Pebblepush Require Export Results.Listing.

(** What all the cases of an instance share, so that a split costs no pass over the instance.
    [pool] has the jobs with a choice of machine. *)
Record case_tables := {
  pool : list job_row;
  row_named : job -> option job_row;
  is_machine : machine -> bool;
}.

(** [settled] lists the jobs that are part of [base], with their machines. No proof needs it. *)
Record case := {
  guess : Z;
  all_machines : list machine;
  base : machine -> Z;
  shared : case_tables;
  placed : list job;
  settled : list (job_row * machine);
}.

Definition unplaced (names : list job) (rows : list job_row) : list job_row :=
  let is_placed := member names in
  filter_loop (fun r => negb (is_placed (job_name r))) rows.

Definition free (c : case) : list job_row := unplaced (placed c) (pool (shared c)).

Record proper (c : case) : Prop := {
  proper_machines : NoDup (all_machines c);
  proper_base : forall v, In v (all_machines c) -> 0 <= base c v;
  proper_weights : forall r, In r (free c) -> 0 <= job_weight r;
  proper_names : NoDup (map job_name (pool (shared c)));
  proper_rows : forall j r,
    row_named (shared c) j = Some r -> In r (pool (shared c)) /\ job_name r = j;
  proper_known : forall v, is_machine (shared c) v = true -> In v (all_machines c);
}.

Definition room (c : case) (v : machine) : Z := guess c - base c v.

Definition fits (c : case) (r : job_row) (v : machine) : bool := job_weight r <=? room c v.

(** The weight of those of [rows] that [s] puts on [v]. *)
Definition held (s : job_row -> machine) (rows : list job_row) (v : machine) : Z :=
  Σ r in rows, when (s r =? v)%N (job_weight r).

Record solves (c : case) (s : job_row -> machine) : Prop := {
  solves_known : forall r, In r (free c) -> In (s r) (all_machines c);
  solves_eligible : forall r, In r (free c) -> may_use r (s r) = true;
  solves_within : forall v, In v (all_machines c) -> held s (free c) v <= room c v;
}.

Definition refuted (c : case) : Prop := forall s, ~ solves c s.

Definition are_machines (c : case) : list machine -> bool := forallb (is_machine (shared c)).

(** What passes that test is among the case's machines. *)
Lemma are_machines_sound c some :
  proper c -> are_machines c some = true -> incl some (all_machines c).
Proof. unfold are_machines. rewrite forallb_forall. intros Hc Hall v Hv. now apply Hc, Hall. Qed.

Definition most_room (c : case) (some : list machine) : Z :=
  fold_loop Z.max 0 (map_loop (room c) some).

(** The most room is at least each room. *)
Lemma most_room_ge c some v : In v some -> room c v <= most_room c some.
Proof.
  unfold most_room. as_usual.
  induction some as [|u some IH]; [easy|]. intros [->|Hv%IH]; simpl; lia.
Qed.

(** In a solution each job is on one of its candidates. *)
Lemma on_a_candidate c s r :
  solves c s -> In r (free c) -> In (s r) (candidates (all_machines c) r).
Proof. intros [Hknown Heligible _] Hr. apply may_use_iff; auto. Qed.

(** In a solution each job fits where it is. *)
Lemma fits_where_it_is c s r : proper c -> solves c s -> In r (free c) -> fits c r (s r) = true.
Proof.
  intros Hc Hs Hr. apply Z.leb_le.
  transitivity (held s (free c) (s r)); [|now apply Hs, Hs].
  set (share := fun other => when (s other =? s r)%N (job_weight other)).
  replace (job_weight r) with (share r) by (unfold share; now rewrite N.eqb_refl).
  apply (term_le_sum share); [|exact Hr].
  intros other Hother%(proper_weights c Hc). unfold share. now destruct (s other =? s r)%N.
Qed.

(** * The case of the whole instance *)

Definition has_choice (all : list machine) (r : job_row) : bool :=
  match candidates all r with [_] => false | _ => true end.

Definition without_choice (all : list machine) (rows : list job_row) : list (job_row * machine) :=
  map_loop (fun r => (r, hd 0%N (candidates all r)))
    (filter_loop (fun r => negb (has_choice all r)) rows).

(** For each machine, the sum of [amount] over the jobs that are settled on it. *)
Definition settled_total (amount : job_row -> Z) (homes : list (job_row * machine)) :=
  totals (map_loop (fun home => (snd home, amount (fst home))) homes).

Definition by_name (rows : list job_row) : job -> option job_row :=
  column_loop job_name Some None rows.

(** A row that is found is one of the rows, and has the name. *)
Lemma by_name_sound rows j r : by_name rows j = Some r -> In r rows /\ job_name r = j.
Proof.
  unfold by_name, column_loop. as_usual.
  induction rows as [|first rows IH]; simpl; [now rewrite lookup_nil|].
  rewrite lookup_cons. unfold update.
  destruct (N.eqb_spec j (job_name first)); [intros [= <-]; auto|tauto].
Qed.

(** Only a split looks a row up by its name, so other certificates are spared that table. *)
Definition whole_case (I : instance) (rows : list job_row) (t : Z) (may_split : bool) : case :=
  let homes := without_choice (machines I) rows in
  let settled_load := settled_total job_weight homes in
  let with_choice := filter_loop (has_choice (machines I)) rows in
  {| guess := t;
     all_machines := machines I;
     base := fun v => dedicated I v + settled_load v;
     shared := {| pool := with_choice;
                  row_named := by_name (if may_split then with_choice else []);
                  is_machine := member (machines I) |};
     placed := [];
     settled := homes |}.

(** Its free jobs are those with a choice. *)
Lemma free_of_whole_case I rows t may_split :
  free (whole_case I rows t may_split) = filter (has_choice (machines I)) rows.
Proof.
  unfold free, unplaced. cbn [placed shared pool whole_case]. as_usual.
  induction (filter (has_choice (machines I)) rows) as [|r rest IH]; [reflexivity|].
  cbn [filter]. now rewrite member_eq, IH.
Qed.

(** Leaving out rows repeats no name. *)
Lemma names_stay_distinct keep rows :
  NoDup (map job_name rows) -> NoDup (map job_name (filter keep rows)).
Proof.
  induction rows as [|r rows IH]; [easy|]. simpl. intros [Hnew Hrest%IH]%NoDup_cons_iff.
  destruct (keep r); [|exact Hrest]. constructor; [|exact Hrest].
  intros (other & Hname & [Hother _]%filter_In)%in_map_iff. apply Hnew, in_map_iff. eauto.
Qed.

(** Its dedicated loads include the jobs that have one machine. *)
Lemma base_of_whole_case I rows t may_split v :
  base (whole_case I rows t may_split) v
  = dedicated I v
    + Σ r in rows, when (negb (has_choice (machines I) r))
                     (when (hd 0 (candidates (machines I) r) =? v)%N (job_weight r)).
Proof.
  simpl. unfold settled_total, without_choice. as_usual.
  now rewrite totals_eq, !sum_map, sum_filter.
Qed.

Section WholeInstance.
  Variables (machine_rows : list machine_row) (rows : list job_row) (t : Z) (may_split : bool).
  Let I := instance_of machine_rows rows.
  Hypothesis Hwf : well_formed I.

  (** No row has a negative weight. *)
  Lemma row_weight_nonneg r : In r rows -> 0 <= job_weight r.
  Proof.
    intros Hr. destruct (row_in_instance _ _ r Hwf Hr) as (Hjob & <- & _). now apply Hwf.
  Qed.

  (** A well formed instance gives a proper case. *)
  Lemma whole_case_proper : proper (whole_case I rows t may_split).
  Proof.
    constructor.
    - apply Hwf.
    - intros v Hv. rewrite base_of_whole_case. apply Z.add_nonneg_nonneg; [now apply Hwf|].
      apply sum_nonneg. intros r Hr%row_weight_nonneg.
      now destruct (has_choice _ r), (_ =? v)%N.
    - rewrite free_of_whole_case. intros r [Hr _]%filter_In. now apply row_weight_nonneg.
    - simpl. as_usual. apply names_stay_distinct, Hwf.
    - intros j r Hfound%by_name_sound. now destruct may_split.
    - apply member_iff.
  Qed.

  (** A schedule puts each row on one of its candidates, which is a known machine. *)
  Lemma scheduled_row s r :
    is_schedule I s -> In r rows ->
    In (s (job_name r)) (candidates (machines I) r) /\ In (s (job_name r)) (machines I).
  Proof.
    intros Hs Hr. destruct (row_in_instance _ _ r Hwf Hr) as (Hjob & _ & Heligible).
    fold I in Hjob, Heligible. rewrite <- Heligible.
    split; [now apply Hs|]. now apply (eligible_known I Hwf (job_name r)), Hs.
  Qed.

  (** A schedule's load is the case's dedicated load, plus the free jobs. *)
  Lemma load_in_whole_case s v :
    let c := whole_case I rows t may_split in
    is_schedule I s -> load I s v = base c v + held (fun r => s (job_name r)) (free c) v.
  Proof.
    intros c Hs. unfold c, held. rewrite base_of_whole_case, free_of_whole_case.
    unfold I at 1. rewrite load_by_rows by exact Hwf. fold I.
    rewrite sum_filter, <- Z.add_assoc, <- sum_add. f_equal. apply sum_ext. intros r Hr.
    destruct (scheduled_row s r Hs Hr) as [Hon _]. unfold has_choice.
    destruct (candidates (machines I) r) as [|only [|]]; try reflexivity.
    destruct Hon as [<-|[]]. simpl. lia.
  Qed.

  (** A schedule within t would solve the case. So to refute the case is to show OPT > t. *)
  Lemma whole_case_refuted : refuted (whole_case I rows t may_split) -> no_schedule_within I t.
  Proof.
    intros Hrefuted. apply no_schedule_within_intro. intros s Hs Hloads.
    apply (Hrefuted (fun r => s (job_name r))). constructor.
    - rewrite free_of_whole_case. intros r [Hr _]%filter_In. now apply scheduled_row.
    - rewrite free_of_whole_case. intros r [Hr _]%filter_In.
      apply (may_use_iff (machines I)); now apply scheduled_row.
    - intros v Hv%Hloads. rewrite (load_in_whole_case s v Hs) in Hv.
      unfold room. cbn [guess whole_case]. lia.
  Qed.
End WholeInstance.
