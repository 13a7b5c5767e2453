(** What Algorithms 1 and 2 share: where the pebbles are, what they reach, and levels. *)

From Pebblepush Require Export Steps.Preliminaries.

(** Each pebble is on one of its machines. *)
Definition is_position (G : reduced) (position : placement) : Prop :=
  forall p, In p (pebbles G) -> In (position p) (eligible G p).

Definition leaves_pebbles (G : reduced) (position s : placement) : Prop :=
  forall p, In p (pebbles G) -> s p = position p.

(** The paper's dl(v) + pl(v). *)
Definition load_without_rocks (G : reduced) (position : placement) (v : machine) : Z :=
  dedicated G v + Σ p in pebbles G, when (position p =? v)%N (weight G p).

(** All that an Explore sees of the pebbles: [L v] is dl(v) + pl(v), and [reach u] lists the
    machines to which some pebble on [u] may go. *)
Record view := { L : machine -> Z; reach : machine -> list machine }.

Definition view_of (G : reduced) (position : placement) : view :=
  let position := remember (pebbles G) position in
  let held u := filter (fun p => position p =? u)%N (pebbles G) in
  {| L := remember (machines G) (load_without_rocks G position);
     reach := remember (machines G) (fun u => flat_map (eligible G) (held u)) |}.

(** The round in which each machine entered a set. [None] is the paper's level ∞. *)
Definition levels := machine -> option nat.

Definition nobody : levels := fun _ => None.
Definition inside (set : levels) (v : machine) : Prop := set v <> None.

(** A machine that is in the set already keeps its round. *)
Definition enter (set : levels) (v : machine) (i : nat) : levels :=
  match set v with
  | None => update set v (Some i)
  | Some _ => set
  end.

Definition has_level (level : levels) (i : nat) (v : machine) : bool :=
  match level v with
  | Some k => (k =? i)%nat
  | None => false
  end.

(** The paper's A_i. *)
Definition of_round (G : reduced) (level : levels) (i : nat) : list machine :=
  filter (has_level level i) (machines G).

(** The machines that are reachable from the round before [i]. *)
Definition reached (G : reduced) (V : view) (level : levels) (i : nat) : list machine :=
  match i with
  | O => []
  | S before => flat_map (reach V) (of_round G level before)
  end.

(** A step need not name the cause of an activation. If it does, the cause must be one. *)
Definition if_named (cause : option machine) (is_cause : machine -> Prop) : Prop :=
  match cause with
  | Some u => is_cause u
  | None => True
  end.

Definition reaches (V : view) (level : levels) (i : nat) (v u : machine) : Prop :=
  level u = Some (pred i) /\ In v (reach V u).

(** Conditions 1 and 2 of either Push. *)
Definition goes_one_level_up (G : reduced) (position : placement) (level : levels)
    (p : job) (v : machine) : Prop :=
  In p (pebbles G) /\ In v (eligible G p) /\
  inside level (position p) /\ level v = option_map S (level (position p)).

Definition lists_activated (G : reduced) (level : levels) (listed : list machine) : Prop :=
  (forall v, In v listed -> inside level v) /\
  (forall v, In v (machines G) -> inside level v -> In v listed).

(** Both algorithms go round these three phases. [X] is the state of an Explore. *)
Inductive phase (X : Type) :=
| Ready (position : placement)
| Exploring (position : placement) (V : view) (x : X)
| Explored (position : placement) (V : view) (x : X).
Arguments Ready {X}.
Arguments Exploring {X}.
Arguments Explored {X}.

Definition next_phase {X} (G : reduced) (first : X) (explore : X -> event -> X)
    (s : phase X) (e : event) : phase X :=
  match s, e with
  | Ready position, ExploreStarted => Exploring position (view_of G position) first
  | Exploring position V x, ExploreEnded => Explored position V x
  | Exploring position V x, _ => Exploring position V (explore x e)
  | Explored position _ _, Pushed p _ v => Ready (update position p v)
  | _, _ => s
  end.
