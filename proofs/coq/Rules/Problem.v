(** The problem with rules that the paper does not have. Nothing here is about an algorithm. *)

From Pebblepush Require Export Problem.

(** [without_rules] gives the machines, the jobs, their choices and the dedicated loads. Its
    weights play no part: what a job takes on a machine is its [time] there. *)
Record ruled_instance := {
  without_rules : instance;
  time : job -> machine -> Z;
  max_jobs : machine -> option Z;
  together : list (list job);
  apart : list (list job);
}.

(** The sum of [amount] over the jobs that [s] puts on [v]. *)
Definition total_on (R : ruled_instance) (s : placement) (v : machine) (amount : job -> Z) : Z :=
  sum (fun j => if (s j =? v)%N then amount j else 0) (jobs (without_rules R)).

Record obeys (R : ruled_instance) (s : placement) : Prop := {
  obeys_choices : is_schedule (without_rules R) s;
  obeys_max_jobs : forall v most,
    In v (machines (without_rules R)) -> max_jobs R v = Some most ->
    total_on R s v (fun _ => 1) <= most;
  obeys_together : forall group j k,
    In group (together R) -> In j group -> In k group -> s j = s k;
  obeys_apart : forall group j k,
    In group (apart R) -> In j group -> In k group -> s j = s k -> j = k;
}.

Definition ruled_load (R : ruled_instance) (s : placement) (v : machine) : Z :=
  dedicated (without_rules R) v + total_on R s v (fun j => time R j v).

Definition ruled_makespan (R : ruled_instance) (s : placement) : Z :=
  fold_right Z.max 0 (map (ruled_load R s) (machines (without_rules R))).

Definition with_no_rules (I : instance) : ruled_instance :=
  {| without_rules := I;
     time := fun j _ => weight I j;
     max_jobs := fun _ => None;
     together := [];
     apart := [] |}.

(** The paper's problem is the special case: the same schedules, with the same makespans. *)
Theorem plain_is_special_case I s :
  (obeys (with_no_rules I) s <-> is_schedule I s)
  /\ ruled_makespan (with_no_rules I) s = makespan I s.
Proof. split; [split; [now intros []|now constructor]|reflexivity]. Qed.
