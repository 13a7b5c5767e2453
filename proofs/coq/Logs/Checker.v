(** The checker for step logs. Logs/Soundness.v says what its verdict means. *)

From Pebblepush Require Export Basics.Listed Logs.Tests.

(** Steps are counted from 1. *)
Inductive log_verdict := Accepted | RefusedAt (step : N) | CutShort | IllFormed.

Fixpoint check_steps (I : instance) (state : search_state) (number : N) (steps : list event)
    : log_verdict :=
  match steps with
  | [] => match state with Between _ => Accepted | Guessing _ _ _ _ => CutShort end
  | step :: rest =>
      if search_test I state step
      then check_steps I (search_after I state step) (N.succ number) rest
      else RefusedAt number
  end.

Definition check_log (I : instance) (steps : list event) : log_verdict :=
  if well_formed_test I
  then match steps with
       | [] => CutShort
       | _ => check_steps I search_start 1 steps
       end
  else IllFormed.
