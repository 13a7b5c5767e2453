(** A result, what it means for a result to be correct, and the checker. *)

From Pebblepush Require Export Results.Certificates.

Record schedule := Schedule { assignment : list (job * machine); stated_makespan : Z }.

Record refutation := Refutation { refuted_guess : Z; evidence : certificate }.

Record ratio := Ratio { ratio_top : Z; ratio_bottom : Z }.

(** [guarantees] bound the makespan by multiples of the optimum. "Optimal" is the ratio 1/1. *)
Record result := {
  its_schedule : option schedule;
  its_refutation : option refutation;
  lower_bound : Z;
  guarantees : list ratio;
}.

Definition placement_of (pairs : list (job * machine)) : placement := lookup pairs (fun _ => 0%N).

(** Results are written with these, which Coq reads far sooner than pairs of unknown type. *)
Definition Pair (x y : N) : N * N := (x, y).
Definition Amount (x : N) (amount : Z) : N * Z := (x, amount).
Definition Case (v : N) (inner : certificate) : N * certificate := (v, inner).

(** Everything that the result says about the instance is true. *)
Record correct (I : instance) (res : result) : Prop := {
  instance_correct : well_formed I;
  schedule_correct : forall pairs stated,
    its_schedule res = Some (Schedule pairs stated) ->
    is_schedule I (placement_of pairs) /\ makespan I (placement_of pairs) = stated;
  refutation_correct : forall t proof,
    its_refutation res = Some (Refutation t proof) -> no_schedule_within I t;
  bound_correct : forall s, is_schedule I s -> lower_bound res <= makespan I s;
  guarantees_correct : forall pairs stated top bottom,
    its_schedule res = Some (Schedule pairs stated) -> In (Ratio top bottom) (guarantees res) ->
    forall s, is_schedule I s -> bottom * stated <= top * makespan I s;
}.

(** The assignment has to list the jobs in the order of the rows. *)
Definition schedule_ok (I : instance) (rows : list job_row) (given : schedule) : bool :=
  let homes := combine_loop rows (map_loop snd (assignment given)) in
  let is_machine := member (machines I) in
  let job_load := settled_total job_weight homes in
  let loads := map_loop (fun v => dedicated I v + job_load v) (machines I) in
  same_list N.eqb (map_loop fst (assignment given)) (jobs I)
  && forallb (fun '(r, v) => if roams r then is_machine v else may_use r v) homes
  && (fold_loop Z.max 0 loads =? stated_makespan given).

Definition refutation_ok (I : instance) (rows : list job_row) (given : refutation) : bool :=
  let is_split := match evidence given with Split _ _ _ => true | _ => false end in
  refutes (evidence given) (whole_case I rows (refuted_guess given) is_split).

(** Loads are whole numbers, so OPT > t means OPT >= t + 1. *)
Definition proved_bound (res : result) : Z :=
  match its_refutation res with Some given => refuted_guess given + 1 | None => 0 end.

Definition guarantee_ok (res : result) (g : ratio) : bool :=
  match its_schedule res with
  | Some given =>
      (0 <=? ratio_top g)
      && (ratio_bottom g * stated_makespan given <=? ratio_top g * lower_bound res)
  | None => false
  end.

Definition if_present {A} (ok : A -> bool) (part : option A) : bool :=
  match part with Some given => ok given | None => true end.

Definition concludes_something (res : result) : bool :=
  match its_schedule res, its_refutation res with None, None => false | _, _ => true end.

Definition check_result (machine_rows : list machine_row) (rows : list job_row) (res : result) :=
  let I := outline_of machine_rows rows in
  rows_ok machine_rows rows
  && concludes_something res
  && if_present (schedule_ok I rows) (its_schedule res)
  && if_present (refutation_ok I rows) (its_refutation res)
  && (lower_bound res <=? proved_bound res)
  && forallb (guarantee_ok res) (guarantees res).
