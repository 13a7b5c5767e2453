(** The search over guesses. Success need not be monotone in [t], so the search looks for any
    success just above a failure. *)

From Pebblepush Require Export Steps.Guess.

(** The guesses that have ended, the latest first. *)
Record history := { succeeded : list (Z * placement); refuted : list Z }.

Inductive search_state :=
| Between (so_far : history)
| Guessing (so_far : history) (t : Z) (by_method : method) (state : guess_state).

Definition search_start : search_state := Between {| succeeded := []; refuted := [] |}.

Definition schedule_at (so_far : history) (t : Z) : option placement :=
  option_map snd (find (fun entry => fst entry =? t) (succeeded so_far)).

(** The schedule that the search returns with its last step. *)
Definition returned (state : search_state) (step : event) : option placement :=
  match state, step with
  | Between so_far, SearchEnded t _ => schedule_at so_far t
  | _, _ => None
  end.

(** A policy says which guesses may come next. *)
Definition policy := history -> Z -> method -> Prop.

Section Search.
  Variables (I : instance) (may_guess : policy).

  Definition search_allows (state : search_state) (step : event) : Prop :=
    match state, step with
    | Between so_far, Guess t by_method =>
        may_guess so_far t by_method /\ method_applies I t by_method
    | Between so_far, SearchEnded t ratio =>
        match schedule_at so_far t with
        | Some s =>
            (t = 0 \/ In (t - 1) (refuted so_far)) /\
            (inject_Z (makespan I s) <= ratio * inject_Z t)%Q
        | None => False
        end
    | Between _, _ => False
    | Guessing _ t by_method s, _ => guess_allows I t by_method s step
    end.

  Definition search_after (state : search_state) (step : event) : search_state :=
    match state, step with
    | Between so_far, Guess t by_method => Guessing so_far t by_method Guessed
    | Between _, _ => state
    | Guessing so_far t _ _, Scheduled s =>
        Between {| succeeded := (t, s) :: succeeded so_far; refuted := refuted so_far |}
    | Guessing so_far t _ _, Refuted _ _ =>
        Between {| succeeded := succeeded so_far; refuted := t :: refuted so_far |}
    | Guessing so_far t by_method s, _ =>
        Guessing so_far t by_method (guess_after I t by_method s step)
    end.

  Definition ends_search (step : event) : bool :=
    match step with
    | SearchEnded _ _ => true
    | _ => false
    end.

  Definition search : procedure search_state :=
    {| allows := search_allows; after := search_after; is_answer := ends_search |}.
End Search.

(** A log may hold any guesses, in any order. *)
Definition any_guess : policy := fun _ _ _ => True.

(** Any guess above all failures and below all successes: bisection is one way. *)
Definition narrowing (choose : Z -> method) : policy :=
  fun so_far t by_method =>
    by_method = choose t /\
    (forall low, In low (refuted so_far) -> low < t) /\
    (forall high, In high (map fst (succeeded so_far)) -> t < high).

(** Section 3 uses its core algorithm only for 2w <= t < 2W. *)
Definition two_valued_method (I : instance) (core : method) (t : Z) : method :=
  if 2 * heavy_weight I <=? t then Gairing
  else if t <? 2 * light_weight I then Matching
  else core.

(** Theorem 2, where [W] may be the weight of a job with no choice. A guess below it fails at once,
    but a job with many machines could count as a rock there. So it goes to a method that has no
    rocks. *)
Definition general_method (I : instance) (beta : Q) (W t : Z) : method :=
  if (heavy_weight I <=? t) && (t <? W) then Gairing else Algorithm2 beta.

(** The answer is a schedule whose makespan is within [ratio] of every schedule's. *)
Definition is_within_ratio (I : instance) (ratio : Q)
    (state : search_state) (step : event) : Prop :=
  exists s, returned state step = Some s /\ is_schedule I s /\
    forall other, is_schedule I other ->
      (inject_Z (makespan I s) <= ratio * inject_Z (makespan I other))%Q.

(** The method that [choose] names applies at every guess. However the search narrows, and whatever
    else is left open, it ends, with a schedule within [ratio] of the optimum. *)
Definition solves (I : instance) (choose : Z -> method) (ratio : Q) : Prop :=
  (forall t, 0 <= t -> method_applies I t (choose t)) /\
  always_answers (search I (narrowing choose)) (is_within_ratio I ratio) search_start.
