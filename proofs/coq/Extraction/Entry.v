(** Where the extracted program enters the checkers, beside [check_result] and
    [check_ruled_result]. Both kinds of checker take an instance as rows. *)

From Pebblepush Require Logs.Checker.
From Pebblepush Require Export Rules.Soundness.

Definition check_log_of_rows machine_rows job_rows :=
  Logs.Checker.check_log (instance_of machine_rows job_rows).

(** Only the search for witnesses starts here. *)
Definition case_of_rows machine_rows job_rows t :=
  whole_case (outline_of machine_rows job_rows) job_rows t true.
