(** Section 3 and the appendix: Explore1 (Figure 1), Push (Definition 3) and Algorithm 1.
    Modified Algorithm 1 is the same procedure with another target. *)

From Pebblepush Require Export Steps.Pebbles.

Record classes := { limit : Z; rock_weight : Z; pebble_weight : Z }.

(** The name of each machine's system, and whether that system is a cycle. *)
Record systems := { system : machine -> machine; is_cycle : machine -> bool }.

Definition systems_of (G : reduced) : systems :=
  {| system := remember (machines G) (system_of G (rocks G));
     is_cycle := remember (machines G) (fun v => 0 <? cycles_at G (rocks G) v) |}.

(** The state of Explore1: the activated set with its levels, and the round. *)
Record activation := { activated : levels; current : nat }.

Section Algorithm1.
  Variables (G : reduced) (K : classes) (S : systems).
  Notation W := (rock_weight K).
  Notation w := (pebble_weight K).

  (** *** Definitions 1 and 2. A [load] is dl + pl, and [limit] is the target. *)

  Definition is_uncritical (load : Z) : Prop := load <= limit K - W - w.
  Definition is_critical (load : Z) : Prop := limit K - W < load.
  Definition is_hypercritical (load : Z) : Prop := limit K < load.

  Definition same_system (u v : machine) : Prop := system S u = system S v.

  (** The system of [v] is bad. A hypercritical machine is also critical. *)
  Definition is_bad (load : machine -> Z) (v : machine) : Prop :=
    exists c, In c (machines G) /\ same_system c v /\ is_critical (load c) /\
      (is_cycle S v = true \/ is_hypercritical (load c) \/
       exists d, In d (machines G) /\ same_system d v /\ is_critical (load d) /\ d <> c).

  Definition all_good (load : machine -> Z) : Prop :=
    forall v, In v (machines G) -> ~ is_bad load v.

  Section Explore1.
    Variables (V : view) (x : activation).
    Notation level := (activated x).
    Notation i := (current x).

    (** *** Figure 1. What the rounds before the last one reach is in A already. *)

    Definition in_A_0 (v : machine) : Prop := i = O /\ is_critical (L V v) /\ is_bad (L V) v.

    (** Reachable, and not activated in an earlier round. *)
    Definition A_i : list machine :=
      filter (fun v => match level v with Some k => (k =? i)%nat | None => true end)
             (reached G V level i).

    Definition joins_system (newly_reached : list machine) (v : machine) : Prop :=
      is_critical (L V v) /\ (exists u, In u newly_reached /\ same_system u v) /\ ~ is_bad (L V) v.

    Definition round_done : Prop :=
      let newly_reached := A_i in
      forall v, In v (machines G) ->
        inside level v \/ ~ (in_A_0 v \/ In v newly_reached \/ joins_system newly_reached v).

    Definition is_due (v : machine) (by_rule : rule) (cause : option machine) : Prop :=
      match by_rule with
      | BadSystem => in_A_0 v /\ cause = None
      | Reachable => In v A_i /\ if_named cause (reaches V level i v)
      | GoodSystem => joins_system A_i v /\ if_named cause (same_system v)
      | _ => False
      end.

    Definition explore1_allows (step : event) : Prop :=
      match step with
      | Activated v k by_rule cause =>
          k = i /\ In v (machines G) /\ ~ inside level v /\ is_due v by_rule cause
      | RoundEnded k => k = i /\ of_round G level i <> [] /\ round_done
      | ExploreEnded => of_round G level i = [] /\ round_done
      | _ => False
      end.

    (** *** Definition 3 *)

    (** Condition 3. *)
    Definition can_take_pebble (v : machine) : Prop :=
      is_uncritical (L V v) \/
      ~ is_bad (L V) v /\ ~ is_bad (update (L V) v (L V v + w)) v.

    (** Conditions 1 to 3. *)
    Definition is_candidate (position : placement) (p : job) (v : machine) : Prop :=
      goes_one_level_up G position level p v /\ can_take_pebble v.

    Definition no_candidate_from (position : placement) (sources : machine -> Prop) : Prop :=
      forall p, In p (pebbles G) -> sources (position p) ->
      forall v, In v (eligible G p) -> ~ is_candidate position p v.

    Definition is_lower_than (u source : machine) : Prop :=
      match level source, level u with
      | Some low, Some high => (low < high)%nat
      | _, _ => False
      end.
  End Explore1.

  Definition explore1_after (x : activation) (step : event) : activation :=
    match step with
    | Activated v _ _ _ => {| activated := enter (activated x) v (current x); current :=
                             current x |}
    | RoundEnded _ => {| activated := activated x; current := 1 + current x |}
    | _ => x
    end.

  (** Each machine gets at most one rock, and a critical machine none. *)
  Definition spares_critical (load : machine -> Z) (s : placement) : Prop :=
    in_Psi G (rocks G) s /\ forall r, In r (rocks G) -> ~ is_critical (load (s r)).

  Definition algorithm_1_allows (s : phase activation) (step : event) : Prop :=
    match s, step with
    | Ready position, Scheduled schedule =>
        let load := L (view_of G position) in
        all_good load /\ leaves_pebbles G position schedule /\ spares_critical load schedule
    | Ready position, ExploreStarted =>
        let load := L (view_of G position) in ~ all_good load
    | Exploring _ V x, _ => explore1_allows V x step
    | Explored position V x, Pushed p u v =>
        position p = u /\ is_candidate V x position p v /\
        no_candidate_from V x position (is_lower_than x u)
    | Explored position V x, Refuted Stuck listed =>
        lists_activated G (activated x) listed /\ no_candidate_from V x position (fun _ => True)
    | _, _ => False
    end.

  Definition nothing_activated : activation := {| activated := nobody; current := 0 |}.

  Definition algorithm_1 : procedure (phase activation) :=
    {| allows := algorithm_1_allows;
       after := next_phase G nothing_activated explore1_after;
       is_answer := ends_guess |}.
End Algorithm1.
