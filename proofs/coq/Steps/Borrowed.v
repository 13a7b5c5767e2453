(** The two routines that the paper only cites: a matching, and the preflow-push of Gairing,
    Lücking, Mavronicolas and Monien. *)

From Pebblepush Require Export Steps.Pebbles.

(** How many machines a list names. *)
Definition size (I : instance) (listed : list machine) : Z :=
  Σ v in machines I, when (mem v listed) 1.

(** ** Matching, for t < 2w. It is one step, and Hall's theorem says that one is possible. *)

Definition fitting (I : instance) (t : Z) (j : job) : list machine :=
  filter (fun v => dl I v + weight I j <=? t) (eligible I j).

Definition is_matching (I : instance) (t : Z) (s : placement) : Prop :=
  let matched := movable I in
  (forall j, In j matched -> In (s j) (fitting I t j)) /\ at_most_one_each matched s.

(** More jobs have all their [options] among the listed machines than there are machines. *)
Definition is_crowded (I : instance) (some_jobs : list job) (options : job -> list machine)
    (listed : list machine) : Prop :=
  size I listed < Σ j in some_jobs, when (forallb (fun v => mem v listed) (options j)) 1.

(** ** Preflow-push. Every job is a pebble, and each machine has a height. *)

Record preflow := { placed : placement; height : machine -> nat }.

Definition on_level_ground (position : placement) : preflow :=
  {| placed := position; height := fun _ => O |}.

Section PreflowPush.
  Variables (G : reduced) (t limit : Z).

  (** No job can leave the listed machines, and they hold more than [t] each on average. *)
  Definition is_overfull (position : placement) (listed : list machine) : Prop :=
    (forall p, In p (pebbles G) -> In (position p) listed -> incl (eligible G p) listed) /\
    t * size G listed < Σ v in machines G, when (mem v listed) (load_without_rocks G position v).

  (** At the new height, no job on [u] could drop by two heights. *)
  Definition is_not_steep (s : preflow) (u : machine) (new : nat) : Prop :=
    forall p, In p (pebbles G) -> placed s p = u ->
    forall v, In v (eligible G p) -> v = u \/ (new <= height s v + 1)%nat.

  Definition preflow_push_allows (s : preflow) (step : event) : Prop :=
    let load := load_without_rocks G (placed s) in
    match step with
    | Pushed p u v =>
        In p (pebbles G) /\ placed s p = u /\ In v (eligible G p) /\
        limit < load u /\ height s u = (height s v + 1)%nat
    | Lifted u new =>
        In u (machines G) /\ limit < load u /\
        (height s u < new <= 2 * length (machines G))%nat /\ is_not_steep s u new
    | Scheduled schedule =>
        leaves_pebbles G (placed s) schedule /\ forall v, In v (machines G) -> load v <= limit
    | Refuted Stuck listed => is_overfull (placed s) listed
    | _ => False
    end.

  Definition preflow_push_after (s : preflow) (step : event) : preflow :=
    match step with
    | Pushed p _ v => {| placed := update (placed s) p v; height := height s |}
    | Lifted u new => {| placed := placed s; height := update (height s) u new |}
    | _ => s
    end.

  Definition preflow_push : procedure preflow :=
    {| allows := preflow_push_allows; after := preflow_push_after; is_answer := ends_guess |}.
End PreflowPush.
