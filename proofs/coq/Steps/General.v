(** Section 4: Forced Orientations (Figure 5), Explore2 (Figure 6), Push (Definition 4) and
    Algorithm 2. *)

From Pebblepush Require Export Steps.Pebbles.

(** Loads are integers, so rounding a threshold this way changes no comparison. *)
Record thresholds := { heaviest_pebble : Z; target : Z; room : Z; light : Z }.

Definition thresholds_at (t : Z) (beta : Q) : thresholds :=
  {| heaviest_pebble := Qfloor (beta * inject_Z t);
     target := Qfloor ((5 / 3 + beta / 3) * inject_Z t);
     room := Qfloor ((5 / 3 - 2 * beta / 3) * inject_Z t);
     light := Qceiling ((2 / 3 + beta / 3) * inject_Z t) |}.

(** The state of Explore2. A rock that is not [directed] is neutral. *)
Record exploration := {
  directed : list arc;
  marked : list machine;
  conflict : levels;
  level : levels;
  round : nat;
}.

Definition unexplored : exploration :=
  {| directed := []; marked := []; conflict := nobody; level := nobody; round := 0 |}.

Section Algorithm2.
  Variables (G : reduced) (T : thresholds).
  Notation w e := (weight G (rock e)).

  (** The paper's vu, directed towards u. *)
  Definition arc_between (v u : machine) : arc :=
    match find (fun e => (tail e =? v)%N && (head e =? u)%N) (arcs G (rocks G)) with
    | Some e => e
    | None => {| rock := 0%N; tail := v; head := u |}
    end.

  Section Explore2.
    Variables (V : view) (x : exploration).

    (** The paper's rl(v), and dl(v) + pl(v) + rl(v). *)
    Definition rock_load (v : machine) : Z := Σ e in directed x, when (head e =? v)%N (w e).
    Definition total (v : machine) : Z := L V v + rock_load v.

    Definition is_overloaded (v : machine) : bool := target T <? total v.
    Definition is_neutral (e : arc) : Prop := ~ In (rock e) (map rock (directed x)).

    (** *** Figure 5 *)

    (** The rock is neutral, and would overload its tail. *)
    Definition is_forced (e : arc) : Prop := is_neutral e /\ target T < total (tail e) + w e.

    Definition inner_loop_done : Prop :=
      forall e, In e (arcs G (rocks G)) -> In (tail e) (marked x) -> ~ is_forced e.

    Definition nothing_forced : Prop := forall e, In e (arcs G (rocks G)) -> ~ is_forced e.

    (** *** Figure 6. Each stage of a round waits for the one before it. *)

    Definition type_A : list machine :=
      match round x with
      | O => filter is_overloaded (machines G)
      | S _ => reached G V (level x) (round x)
      end.

    Definition type_A_done : Prop := nothing_forced /\ forall v, In v type_A -> inside (level x) v.

    Definition round_is_on : Prop := type_A_done /\ of_round G (level x) (round x) <> [].

    Definition children_joined : Prop :=
      round_is_on /\
      forall e, In e (directed x) -> inside (conflict x) (head e) -> inside (conflict x) (tail e).

    Definition conflict_set_done : Prop :=
      children_joined /\
      forall e, In e (arcs G (rocks G)) -> inside (conflict x) (tail e) -> ~ is_neutral e.

    (** The rules activate the tail of [e], because of its head. *)
    Definition rule_1 (e : arc) : Prop :=
      In e (directed x) /\ inside (conflict x) (head e) /\ target T < L V (tail e) + w e.

    Definition rule_2 (e : arc) : Prop :=
      ~ is_neutral e /\ inside (level x) (head e) /\ w e < light T.

    Definition applies (rule : arc -> Prop) (v : machine) (cause : option machine) : Prop :=
      exists e, In e (arcs G (rocks G)) /\
        tail e = v /\ if_named cause (fun u => head e = u) /\ rule e.

    Definition rules_done : Prop :=
      conflict_set_done /\
      forall e, In e (arcs G (rocks G)) ->
        inside (conflict x) (tail e) -> rule_1 e \/ rule_2 e -> inside (level x) (tail e).

    Definition may_activate (v : machine) (by_rule : rule) (cause : option machine) : Prop :=
      match by_rule with
      | Overloaded => nothing_forced /\ round x = O /\ In v type_A /\ cause = None
      | Reachable =>
          nothing_forced /\ round x <> O /\ In v type_A /\
          if_named cause (reaches V (level x) (round x) v)
      | Rule1 => conflict_set_done /\ inside (conflict x) v /\ applies rule_1 v cause
      | Rule2 =>
          conflict_set_done /\ inside (conflict x) v /\ applies rule_2 v cause /\
          ~ applies rule_1 v None
      | _ => False
      end.

    Definition explore2_allows (step : event) : Prop :=
      match step with
      | Directed v u false =>
          let e := arc_between v u in
          In e (arcs G (rocks G)) /\ is_forced e /\ (In v (marked x) \/ inner_loop_done)
      | Directed v u true =>
          let e := arc_between v u in
          In e (arcs G (rocks G)) /\ is_neutral e /\ inside (conflict x) v /\ children_joined
      | Joined v u =>
          In (arc_between v u) (directed x) /\
          ~ inside (conflict x) v /\ inside (conflict x) u /\ round_is_on
      | Activated v i by_rule cause =>
          i = round x /\ ~ inside (level x) v /\ may_activate v by_rule cause
      | RoundEnded i => i = round x /\ rules_done
      | ExploreEnded => type_A_done /\ of_round G (level x) (round x) = []
      | _ => False
      end.

    (** *** Definition 4, conditions 3 and 4 *)

    Definition is_leaf (v : machine) : Prop :=
      forall e, In e (directed x) -> head e = v -> ~ inside (conflict x) (tail e).

    Definition stays_uncritical (v : machine) : Prop :=
      forall e, In e (directed x) ->
        tail e = v -> inside (conflict x) (head e) -> L V v + w e <= room T.

    Definition may_push (position : placement) (p : job) (v : machine) : Prop :=
      goes_one_level_up G position (level x) p v /\
      total v <= room T /\ (is_leaf v \/ stays_uncritical v).
  End Explore2.

  Definition direct (x : exploration) (e : arc) (now_marked : list machine) : exploration :=
    {| directed := e :: directed x; marked := now_marked;
       conflict := conflict x; level := level x; round := round x |}.

  Definition join (x : exploration) (v : machine) : exploration :=
    {| directed := directed x; marked := marked x;
       conflict := enter (conflict x) v (round x); level := level x; round := round x |}.

  Definition activate (x : exploration) (v : machine) : exploration :=
    {| directed := directed x; marked := marked x; conflict := enter (conflict x) v (round x);
       level := enter (level x) v (round x); round := round x |}.

  Definition next_round (x : exploration) : exploration :=
    {| directed := directed x; marked := marked x;
       conflict := conflict x; level := level x; round := S (round x) |}.

  (** The outer loop of Figure 5 starts a new [marked], and so does each new call. *)
  Definition explore2_after (x : exploration) (step : event) : exploration :=
    match step with
    | Directed v u false =>
        direct x (arc_between v u) (u :: if mem v (marked x) then marked x else [])
    | Directed v u true => direct x (arc_between v u) []
    | Joined v _ => join x v
    | Activated v _ _ _ => activate x v
    | RoundEnded _ => next_round x
    | _ => x
    end.

  (** Directed rocks go to their heads, and no machine gets two of the neutral ones. *)
  Definition places_rocks (x : exploration) (s : placement) : Prop :=
    (forall e, In e (directed x) -> s (rock e) = head e) /\
    let neutral := without (map rock (directed x)) (rocks G) in in_Psi G neutral s.

  Definition algorithm_2_allows (s : phase exploration) (step : event) : Prop :=
    match s, step with
    | Ready _, ExploreStarted => True
    | Exploring _ V x, _ => explore2_allows V x step
    | Explored position V x, Scheduled schedule =>
        of_round G (level x) 0 = [] /\ leaves_pebbles G position schedule /\ places_rocks x schedule
    | Explored position V x, Pushed p u v => position p = u /\ may_push V x position p v
    | Explored position V x, Refuted Stuck listed =>
        of_round G (level x) 0 <> [] /\ lists_activated G (level x) listed /\
        forall p, In p (pebbles G) -> forall v, In v (eligible G p) -> ~ may_push V x position p v
    | _, _ => False
    end.

  Definition algorithm_2 : procedure (phase exploration) :=
    {| allows := algorithm_2_allows;
       after := next_phase G unexplored explore2_after;
       is_answer := ends_guess |}.
End Algorithm2.
