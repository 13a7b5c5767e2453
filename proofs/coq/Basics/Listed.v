(** Instances and placements written as lists. Machines and jobs are numbered from 0. *)

From Pebblepush Require Export Basics.Deciding.

Fixpoint numbered_from {A} (first : N) (items : list A) : list (N * A) :=
  match items with
  | [] => []
  | item :: rest => (first, item) :: numbered_from (N.succ first) rest
  end.

(** Each machine's dedicated load, and each job's weight and machines. *)
Definition instance_of (loads : list Z) (listed_jobs : list (Z * list machine)) : instance :=
  let load_of := lookup (numbered_from 0 loads) (fun _ => 0) in
  let job_of := lookup (numbered_from 0 listed_jobs) (fun _ => (0, [])) in
  {| machines := map fst (numbered_from 0 loads);
     jobs := map fst (numbered_from 0 listed_jobs);
     weight := fun j => fst (job_of j);
     eligible := fun j => snd (job_of j);
     dedicated := load_of |}.

(** Each job's machine. *)
Definition placement_of (listed : list machine) : placement :=
  lookup (numbered_from 0 listed) (fun _ => 0%N).

Definition is_well_formed (I : instance) : Prop :=
  NoDup (machines I) /\ NoDup (jobs I) /\
  (forall v, In v (machines I) -> 0 <= dedicated I v) /\
  forall j, In j (jobs I) ->
    0 <= weight I j /\ NoDup (eligible I j) /\ eligible I j <> [] /\
    incl (eligible I j) (machines I).

Definition well_formed_test I : test_of (is_well_formed I).
Proof. give_test. Defined.

(** An instance that passes the test is well formed. *)
Lemma well_formed_test_sound I : well_formed_test I = true -> well_formed I.
Proof.
  assert (Htest : decides (well_formed_test I) (is_well_formed I)) by test_agrees.
  intros (? & ? & ? & Hjobs)%Htest.
  split; auto; intros j; [| | |intros v]; intros Hj; now apply Hjobs.
Qed.
