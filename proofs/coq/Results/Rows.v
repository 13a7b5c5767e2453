(** An instance as it is written down: a row for each machine, and a row for each job. *)

From Coq Require Export List ZArith.
Export ListNotations.
#[global] Open Scope Z_scope.

Record machine_row := Machine { machine_name : N; machine_load : Z }.

Inductive choice := Anywhere | On (listed : list N).

Record job_row := Job { job_name : N; job_weight : Z; job_choice : choice }.
