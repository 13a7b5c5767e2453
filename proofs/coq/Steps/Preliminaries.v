(** Section 2: rocks, pebbles, the rock graph, and preprocessing. *)

From Pebblepush Require Export Steps.Runs.

(** ** Dedicated load, and the jobs that have a choice *)

Definition has_choice (I : instance) (j : job) : bool := (1 <? length (eligible I j))%nat.

(** The paper's dl(v): the load that can go nowhere else. *)
Definition dl (I : instance) (v : machine) : Z :=
  dedicated I v + Σ j in jobs I, when (negb (has_choice I j) && mem v (eligible I j)) (weight I j).

(** The paper's J'. A job that weighs nothing can stay anywhere. *)
Definition movable (I : instance) : list job :=
  filter (fun j => has_choice I j && (0 <? weight I j)) (jobs I).

(** W and w. Both are 0 if no job is movable. *)
Definition heavy_weight (I : instance) : Z := fold_right Z.max 0 (map (weight I) (movable I)).
Definition light_weight (I : instance) : Z :=
  fold_right Z.min (heavy_weight I) (map (weight I) (movable I)).

(** ** The rock graph *)

(** A rock, directed towards its head. The head is a father of the tail, and the tail its child. *)
Record arc := { rock : job; tail : machine; head : machine }.

Definition reverse (e : arc) : arc := {| rock := rock e; tail := head e; head := tail e |}.

Definition directions (I : instance) (r : job) : list arc :=
  match eligible I r with
  | [u; v] => [{| rock := r; tail := u; head := v |}; {| rock := r; tail := v; head := u |}]
  | _ => []
  end.

(** Each rock, in both directions. *)
Definition arcs (I : instance) (rocks : list job) : list arc := flat_map (directions I) rocks.

Definition at_most_one_each (some_jobs : list job) (s : placement) : Prop :=
  forall j, In j some_jobs -> forall k, In k some_jobs -> s j = s k -> j = k.

(** The paper's Ψ: the orientations that give each machine at most one rock. *)
Definition in_Psi (I : instance) (rocks : list job) (psi : placement) : Prop :=
  (forall r, In r rocks -> In (psi r) (eligible I r)) /\ at_most_one_each rocks psi.

(** A system is a connected part of the rock graph, and is named by one of its machines.
    Each rock merges the systems of its two ends. *)
Fixpoint system_of (I : instance) (rocks : list job) : machine -> machine :=
  match rocks with
  | [] => fun x => x
  | r :: others =>
      let system := system_of I others in
      match eligible I r with
      | [u; v] =>
          let (old, new) := (system u, system v) in
          fun x => let name := system x in if (name =? old)%N then new else name
      | _ => system
      end
  end.

Definition first_machine (I : instance) (j : job) : machine := hd 0%N (eligible I j).

(** The number of cycles in the system of [v]: its rocks, less its machines, plus 1. *)
Definition cycles_at (I : instance) (rocks : list job) (v : machine) : Z :=
  let system := system_of I rocks in
  let name := system v in
  (Σ r in rocks, when (system (first_machine I r) =? name)%N 1)
  - (Σ u in machines I, when (system u =? name)%N 1) + 1.

(** ** Preprocessing *)

Definition without (removed some_jobs : list job) : list job :=
  filter (fun j => negb (mem j removed)) some_jobs.

(** With the rock taken out, there is still a cycle on the side of its tail. *)
Definition points_away_from_cycle (I : instance) (rocks : list job) (e : arc) : bool :=
  0 <? cycles_at I (without [rock e] rocks) (tail e).

(** Two rocks between the same machines are a cycle of length 2. *)
Definition are_parallel (I : instance) (r s : job) : Prop :=
  eligible I r = eligible I s \/ eligible I r = rev (eligible I s).

Definition no_parallel_rocks (I : instance) (rocks : list job) : Prop :=
  forall r, In r rocks -> forall s, In s rocks -> are_parallel I r s -> r = s.

Definition removed (forced : list (job * machine)) (parallel : list (job * job)) : list job :=
  map fst forced ++ map fst parallel ++ map snd parallel.

(** No system has two cycles. [forced] gives the rocks that point away from a cycle, each with its
    head. [parallel] gives the cycles of length 2, each with its heavier rock first. *)
Definition is_preprocessing (I : instance) (rocks : list job)
    (forced : list (job * machine)) (parallel : list (job * job)) : Prop :=
  let away := filter (points_away_from_cycle I rocks) (arcs I rocks) in
  let due := map (fun e => (rock e, head e)) away in
  let gone := removed forced parallel in
  let kept := without gone rocks in
  (forall v, In v (machines I) -> cycles_at I rocks v <= 1) /\
  incl forced due /\ incl due forced /\
  (forall pair, In pair parallel ->
     are_parallel I (fst pair) (snd pair) /\ weight I (snd pair) <= weight I (fst pair)) /\
  NoDup gone /\ incl gone rocks /\ no_parallel_rocks I kept.

(** What the core algorithms work on: an instance whose jobs are rocks and pebbles. *)
Record reduced := { problem :> instance; rocks : list job; pebbles : list job }.

(** A forced rock becomes dedicated load. Of two parallel rocks, both ends carry the lighter, and
    the difference is a pebble with the name of the heavier. *)
Definition reduce (I : instance) (all_rocks : list job)
    (forced : list (job * machine)) (parallel : list (job * job)) : reduced :=
  let unequal := filter (fun pair => weight I (snd pair) <? weight I (fst pair)) parallel in
  let rocks := without (removed forced parallel) all_rocks in
  let pebbles := without all_rocks (movable I) ++ map fst unequal in
  let new_weight j :=
    weight I j - Σ pair in parallel, when (fst pair =? j)%N (weight I (snd pair)) in
  let new_dedicated v :=
    dl I v + (Σ entry in forced, when (snd entry =? v)%N (weight I (fst entry)))
    + Σ pair in parallel, when (mem v (eligible I (snd pair))) (weight I (snd pair)) in
  {| problem := {| machines := machines I; jobs := rocks ++ pebbles; eligible := eligible I;
                   weight := new_weight; dedicated := new_dedicated |};
     rocks := rocks; pebbles := pebbles |}.

(** A schedule of the original instance undoes the preprocessing. *)
Definition undoes (forced : list (job * machine)) (parallel : list (job * job))
    (s : placement) : Prop :=
  (forall entry, In entry forced -> s (fst entry) = snd entry) /\
  (forall pair, In pair parallel -> s (fst pair) <> s (snd pair)).
