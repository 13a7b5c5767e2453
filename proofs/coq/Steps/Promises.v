(** What is promised of the search besides its ratio: that bisection takes few steps, and that the
    ratio cannot be lowered. *)

From Pebblepush Require Export Steps.Search.

(** ** Bisection *)

Definition total_weight (I : instance) : Z :=
  sum (dedicated I) (machines I) + sum (weight I) (jobs I).

(** The guesses that are still open lie strictly between these two. *)
Definition highest_failure (so_far : history) : Z := fold_right Z.max (-1) (refuted so_far).
Definition lowest_success (I : instance) (so_far : history) : Z :=
  fold_right Z.min (total_weight I + 1) (map fst (succeeded so_far)).

(** The first guess may be any open one: the reference takes W - 1. Each later one is the middle. *)
Definition bisecting (I : instance) (choose : Z -> method) : policy :=
  fun so_far t by_method =>
    let low := highest_failure so_far in
    let high := lowest_success I so_far in
    by_method = choose t /\ low < t < high /\
    (Between so_far = search_start \/ t = (low + high) / 2).

(** No run from [s] has more than [most] steps: one that has not answered yet has fewer. *)
Definition takes_at_most {state} (P : procedure state) (s : state) (most : Z) : Prop :=
  forall steps last,
    run P s steps last -> (forall e, In e steps -> is_answer P e = false) -> #steps < most.

(** ** Tightness *)

Definition is_optimal (I : instance) (best : placement) : Prop :=
  is_schedule I best /\ forall other, is_schedule I other -> makespan I best <= makespan I other.

(** Some whole run of the search returns [s]. *)
Definition can_return (I : instance) (choose : Z -> method) (s : placement) : Prop :=
  let P := search I (narrowing choose) in
  exists steps state answer,
    run P search_start steps state /\ allows P state answer /\ returned state answer = Some s.

(** Some run returns a schedule whose makespan is exactly [ratio] times a positive optimum. *)
Definition attains (I : instance) (choose : Z -> method) (ratio : Q) : Prop :=
  exists s best,
    can_return I choose s /\ is_optimal I best /\ 0 < makespan I best /\
    (inject_Z (makespan I s) == ratio * inject_Z (makespan I best))%Q.
