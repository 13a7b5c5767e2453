(** The rules as they are written down, and the instance that they stand for. *)

From Pebblepush Require Export Rules.Problem Results.Listing.

Record speed := Speed { fast_machine : N; speed_top : Z; speed_bottom : Z }.

Record times_row := Times { timed_job : N; its_times : amounts }.

(** A job with no row in [timed] takes its entry in [at_speed_1], divided by the machine's speed.
    The units are so fine that the division leaves no remainder. *)
Record written_rules := {
  at_speed_1 : amounts;
  speeds : list speed;
  timed : list times_row;
  job_caps : amounts;
  together_groups : list (list N);
  apart_groups : list (list N);
}.

Definition ruled_instance_of machine_rows job_rows (rules : written_rules) : ruled_instance :=
  let work := totals (at_speed_1 rules) in
  let top := column fast_machine speed_top 1 (speeds rules) in
  let bottom := column fast_machine speed_bottom 1 (speeds rules) in
  let own_times := column timed_job (fun row => Some (totals (its_times row))) None (timed rules) in
  {| without_rules := instance_of machine_rows job_rows;
     time := fun j v => match own_times j with
                        | Some times => times v
                        | None => work j * bottom v / top v
                        end;
     max_jobs := column fst (fun cap => Some (snd cap)) None (job_caps rules);
     together := together_groups rules;
     apart := apart_groups rules |}.
