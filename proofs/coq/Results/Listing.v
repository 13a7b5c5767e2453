(** The instance that some rows stand for, and a check that it is well formed. *)

From Pebblepush Require Export Results.Rows Results.Totals.

Definition candidates (all : list machine) (r : job_row) : list machine :=
  match job_choice r with Anywhere => all | On listed => listed end.

(** One column of a table, as a function of the row's name. *)
Definition column {R A} (name : R -> N) (field : R -> A) (otherwise : A) (rows : list R) : N -> A :=
  lookup (map (fun r => (name r, field r)) rows) (fun _ => otherwise).

Definition instance_of (machine_rows : list machine_row) (job_rows : list job_row) : instance :=
  let all := map machine_name machine_rows in
  {| machines := all;
     jobs := map job_name job_rows;
     weight := column job_name job_weight 0 job_rows;
     eligible := column job_name (candidates all) [] job_rows;
     dedicated := column machine_name machine_load 0 machine_rows |}.

Definition column_loop {R A} (name : R -> N) (field : R -> A) (otherwise : A) (rows : list R) :=
  lookup_loop (map_loop (fun r => (name r, field r)) rows) (fun _ => otherwise).

(** The checker takes weights and choices from the rows, so it builds no tables for them. *)
Definition outline_of (machine_rows : list machine_row) (job_rows : list job_row) : instance :=
  {| machines := map_loop machine_name machine_rows;
     jobs := map_loop job_name job_rows;
     weight := fun _ => 0;
     eligible := fun _ => [];
     dedicated := column_loop machine_name machine_load 0 machine_rows |}.

(** If no name is repeated, a column gives each row's own field. *)
Lemma column_at {R A} (name : R -> N) (field : R -> A) otherwise rows r :
  NoDup (map name rows) -> In r rows -> column name field otherwise rows (name r) = field r.
Proof.
  intros Hnames Hr. apply lookup_listed.
  - now rewrite map_map.
  - now apply (in_map (fun r => (name r, field r))).
Qed.

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

Definition roams (r : job_row) : bool :=
  match job_choice r with Anywhere => true | On _ => false end.

Definition may_use (r : job_row) (v : machine) : bool :=
  match job_choice r with Anywhere => true | On listed => mem v listed end.

(** Among all the machines, [may_use] picks out the candidates. *)
Lemma may_use_iff all r v : In v all -> (may_use r v = true <-> In v (candidates all r)).
Proof.
  intros Hv. unfold may_use, candidates. destruct (job_choice r) as [|listed]; [tauto|].
  symmetry. apply reflect_iff, mem_spec.
Qed.

Definition choice_ok (is_machine : machine -> bool) (c : choice) : bool :=
  match c with
  | Anywhere => true
  | On listed => distinct listed && forallb is_machine listed
  end.

Definition rows_ok (machine_rows : list machine_row) (job_rows : list job_row) : bool :=
  let all := map_loop machine_name machine_rows in
  let is_machine := member all in
  distinct all
  && distinct (map_loop job_name job_rows)
  && forallb (fun m => 0 <=? machine_load m) machine_rows
  && forallb (fun r => 0 <=? job_weight r) job_rows
  && forallb (fun r => negb (is_empty (candidates all r))) job_rows
  && forallb (fun r => choice_ok is_machine (job_choice r)) job_rows.

(** A good choice names known machines, each once. *)
Lemma choice_ok_sound all r :
  NoDup all -> choice_ok (member all) (job_choice r) = true ->
  NoDup (candidates all r) /\ incl (candidates all r) all.
Proof.
  intros Hall. unfold candidates. destruct (job_choice r) as [|listed]; simpl.
  - auto using incl_refl.
  - now intros [?%distinct_sound ?%all_members]%andb_true_iff.
Qed.

(** Rows that pass the check stand for a well formed instance. *)
Lemma rows_ok_sound machine_rows job_rows :
  rows_ok machine_rows job_rows = true -> well_formed (instance_of machine_rows job_rows).
Proof.
  unfold rows_ok. as_usual. rewrite !andb_true_iff, !forallb_forall.
  intros (((((Hall%distinct_sound & Hjobs%distinct_sound) & Hloads) & Hweights) & Hsome) & Hchoice).
  constructor; simpl.
  - exact Hall.
  - exact Hjobs.
  - intros j (r & <- & Hr)%in_map_iff. rewrite column_at by assumption. apply Z.leb_le; auto.
  - intros v (m & <- & Hm)%in_map_iff. rewrite column_at by assumption. apply Z.leb_le; auto.
  - intros j (r & <- & Hr)%in_map_iff. rewrite column_at by assumption. apply choice_ok_sound; auto.
  - intros j (r & <- & Hr)%in_map_iff. rewrite column_at by assumption.
    intros Hnone. specialize (Hsome r Hr). now rewrite Hnone in Hsome.
  - intros j v (r & <- & Hr)%in_map_iff. rewrite column_at by assumption.
    apply choice_ok_sound; auto.
Qed.

(** In the instance, a job weighs what its row says, and may go where its row says. *)
Lemma row_in_instance machine_rows job_rows r :
  let I := instance_of machine_rows job_rows in
  well_formed I -> In r job_rows ->
  In (job_name r) (jobs I)
  /\ weight I (job_name r) = job_weight r
  /\ eligible I (job_name r) = candidates (machines I) r.
Proof.
  intros I Hnames%jobs_distinct Hr. simpl in *. rewrite !column_at by assumption.
  auto using in_map.
Qed.

(** So a load can be added up over the rows. *)
Lemma load_by_rows machine_rows job_rows s v :
  let I := instance_of machine_rows job_rows in
  well_formed I ->
  load I s v = dedicated I v + Σ r in job_rows, when (s (job_name r) =? v)%N (job_weight r).
Proof.
  intros I Hwf. unfold load. f_equal. change (jobs I) with (map job_name job_rows).
  rewrite sum_map. apply sum_ext. intros r Hr.
  destruct (row_in_instance _ _ r Hwf Hr) as (_ & <- & _). reflexivity.
Qed.
