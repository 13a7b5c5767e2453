(** A result for an instance with rules, what it means for it to be correct, and the checker. *)

From Pebblepush Require Export Results.Checker Rules.Written Rules.Cases Rules.Bundling.

Record ruled_refutation := RuledRefutation {
  ruled_guess : Z;
  its_bundles : list (list job);
  ruled_evidence : ruled_certificate;
}.

Definition RuledCase (v : N) (inner : ruled_certificate) : N * ruled_certificate := (v, inner).

(** A refutation among the [claims] is of the relaxation in which each job has its row's weight. *)
Record ruled_result := {
  claims : result;
  using_rules : option ruled_refutation;
  is_infeasible : bool;
}.

(** One more than the guess that is refuted, or 0. *)
Definition ruled_bound (res : ruled_result) : Z :=
  match using_rules res with
  | Some given => ruled_guess given + 1
  | None => proved_bound (claims res)
  end.

(** Everything that the result says about the instance is true. *)
Record ruled_correct (R : ruled_instance) (res : ruled_result) : Prop := {
  ruled_instance_correct : well_formed (without_rules R);
  ruled_schedule_correct : forall pairs stated,
    its_schedule (claims res) = Some (Schedule pairs stated) ->
    obeys R (placement_of pairs) /\ ruled_makespan R (placement_of pairs) = stated;
  ruled_guess_correct : forall s, obeys R s -> ruled_bound res <= ruled_makespan R s;
  ruled_bound_correct : forall s, obeys R s -> lower_bound (claims res) <= ruled_makespan R s;
  ruled_guarantees_correct : forall pairs stated top bottom,
    its_schedule (claims res) = Some (Schedule pairs stated) ->
    In (Ratio top bottom) (guarantees (claims res)) ->
    forall s, obeys R s -> bottom * stated <= top * ruled_makespan R s;
  infeasible_correct : is_infeasible res = true -> forall s, ~ obeys R s;
}.

Definition largest {A} (f : A -> Z) (l : list A) : Z := fold_loop Z.max 0 (map_loop f l).

Section RuledChecks.
  Variable R : ruled_instance.
  Let I := without_rules R.

  (** No job is quicker than its weight, so the instance without rules is a relaxation. *)
  Definition weights_are_least : bool :=
    forallb (fun j => forallb (fun v => weight I j <=? time R j v) (eligible I j)) (jobs I).

  Definition totals_by_machine (s : placement) (amount : job -> machine -> Z) : machine -> Z :=
    totals (map_loop (fun j => (s j, amount j (s j))) (jobs I)).

  Definition rules_obeyed (s : placement) : bool :=
    let count := totals_by_machine s (fun _ _ => 1) in
    let shares_machine group := forallb (fun j => (s j =? s (hd 0 group))%N) group in
    forallb (fun j => mem (s j) (eligible I j)) (jobs I)
    && forallb (fun v => if_present (Z.leb (count v)) (max_jobs R v)) (machines I)
    && forallb shares_machine (together R)
    && forallb (fun group => distinct (map_loop s group)) (apart R).

  Definition ruled_schedule_ok (given : schedule) : bool :=
    let s := lookup_loop (assignment given) (fun _ => 0%N) in
    let job_load := totals_by_machine s (time R) in
    same_list N.eqb (map_loop fst (assignment given)) (jobs I)
    && rules_obeyed s
    && (largest (fun v => dedicated I v + job_load v) (machines I) =? stated_makespan given).

  Definition ruled_refutation_ok (given : ruled_refutation) : bool :=
    bundles_ok R (its_bundles given)
    && refutes_packing (ruled_evidence given)
         (packing_of R (ruled_guess given) (its_bundles given)).

  (** All jobs at their slowest, on the fullest machine. *)
  Definition most_load : Z :=
    largest (dedicated I) (machines I)
    + sum_loop (fun j => largest (time R j) (machines I)) (jobs I).
End RuledChecks.

Definition ruled_instance_loop machine_rows job_rows (rules : written_rules) : ruled_instance :=
  let all := map_loop machine_name machine_rows in
  let work := totals (at_speed_1 rules) in
  let top := column_loop fast_machine speed_top 1 (speeds rules) in
  let bottom := column_loop fast_machine speed_bottom 1 (speeds rules) in
  let own_times :=
    column_loop timed_job (fun row => Some (totals (its_times row))) None (timed rules) in
  {| without_rules :=
       {| machines := all;
          jobs := map_loop job_name job_rows;
          weight := column_loop job_name job_weight 0 job_rows;
          eligible := column_loop job_name (candidates all) [] job_rows;
          dedicated := column_loop machine_name machine_load 0 machine_rows |};
     time := fun j v => match own_times j with
                        | Some times => times v
                        | None => work j * bottom v / top v
                        end;
     max_jobs := column_loop fst (fun cap => Some (snd cap)) None (job_caps rules);
     together := together_groups rules;
     apart := apart_groups rules |}.

(** It is the instance that is written, built without deep recursion. *)
Lemma ruled_instance_loop_eq machine_rows job_rows rules :
  ruled_instance_loop machine_rows job_rows rules = ruled_instance_of machine_rows job_rows rules.
Proof. unfold ruled_instance_loop, column_loop. now as_usual. Qed.

Definition check_ruled_result machine_rows job_rows rules (res : ruled_result) : bool :=
  let R := ruled_instance_loop machine_rows job_rows rules in
  rows_ok machine_rows job_rows
  && weights_are_least R
  && (if using_rules res then true else concludes_something (claims res))
  && if_present (ruled_schedule_ok R) (its_schedule (claims res))
  && if_present (refutation_ok (without_rules R) job_rows) (its_refutation (claims res))
  && if_present (ruled_refutation_ok R) (using_rules res)
  && (lower_bound (claims res) <=? ruled_bound res)
  && forallb (guarantee_ok (claims res)) (guarantees (claims res))
  && (if is_infeasible res then most_load R <? ruled_bound res else true).
