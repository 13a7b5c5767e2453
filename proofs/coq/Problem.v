(** The problem: put each job on one of its machines, and keep the largest load small.
    Nothing here is about an algorithm. *)

From Coq Require Export List ZArith.
Export ListNotations.
#[global] Open Scope Z_scope.

(** Machines and jobs are named by numbers. *)
Definition machine := N.
Definition job := N.

(** [dedicated] is what a machine carries before any job. *)
Record instance := {
  machines : list machine;
  jobs : list job;
  weight : job -> Z;
  eligible : job -> list machine;
  dedicated : machine -> Z;
}.

(** Nothing is listed twice, nothing is negative, and each job has somewhere to go. *)
Record well_formed (I : instance) : Prop := {
  machines_distinct : NoDup (machines I);
  jobs_distinct : NoDup (jobs I);
  weight_nonneg : forall j, In j (jobs I) -> 0 <= weight I j;
  dedicated_nonneg : forall v, In v (machines I) -> 0 <= dedicated I v;
  eligible_distinct : forall j, In j (jobs I) -> NoDup (eligible I j);
  eligible_nonempty : forall j, In j (jobs I) -> eligible I j <> [];
  eligible_known : forall j v, In j (jobs I) -> In v (eligible I j) -> In v (machines I);
}.

(** A schedule puts each job on one of its machines. *)
Definition placement := job -> machine.

Definition is_schedule (I : instance) (s : placement) : Prop :=
  forall j, In j (jobs I) -> In (s j) (eligible I j).

Fixpoint sum {A} (f : A -> Z) (l : list A) : Z :=
  match l with
  | [] => 0
  | x :: rest => f x + sum f rest
  end.

Definition load (I : instance) (s : placement) (v : machine) : Z :=
  dedicated I v + sum (fun j => if (s j =? v)%N then weight I j else 0) (jobs I).

(** The largest load, or 0 if there is no machine. *)
Definition makespan (I : instance) (s : placement) : Z :=
  fold_right Z.max 0 (map (load I s) (machines I)).

(** The paper's "OPT >= t + 1". *)
Definition no_schedule_within (I : instance) (t : Z) : Prop :=
  forall s, is_schedule I s -> t < makespan I s.
