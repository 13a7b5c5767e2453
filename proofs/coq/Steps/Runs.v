(** Steps and runs. A step is an event, the same as a line of a step log.

    A procedure is given by two functions. [allows s e] says when step [e] may be taken in state
    [s], and [after s e] is the state that it leads to. Whatever the paper leaves open is allowed
    every way, so a theorem about a procedure covers every start, order and tie. *)

From Coq Require Export QArith_base Qround.
From Pebblepush Require Export Sums Basics.Tables.
#[global] Open Scope Z_scope.
Bind Scope N_scope with machine job.

Inductive method := Matching | Algorithm1 | ModifiedAlgorithm1 | Algorithm2 (beta : Q) | Gairing.
Inductive rule := BadSystem | GoodSystem | Overloaded | Reachable | Rule1 | Rule2.
Inductive reason := HeavyJob | DedicatedLoad | TwoCycles | ForcedRock | NoMatching | Stuck.

Inductive event :=
| Guess (t : Z) (by_method : method)
| Preprocessed (forced : list (job * machine)) (parallel : list (job * job))
| Started (positions : list (job * machine))
| ExploreStarted
| Directed (tail head : machine) (fake : bool)
| Joined (v father : machine)
| Activated (v : machine) (level : nat) (by_rule : rule) (cause : option machine)
| RoundEnded (level : nat)
| ExploreEnded
| Pushed (p : job) (source destination : machine)
| Lifted (v : machine) (height : nat)
| Scheduled (s : placement)
| Refuted (why : reason) (witnesses : list machine)
| SearchEnded (lower_bound : Z) (ratio : Q).

(** A step that [is_answer] ends the procedure. *)
Record procedure (state : Type) := {
  allows : state -> event -> Prop;
  after : state -> event -> state;
  is_answer : event -> bool;
}.
Arguments allows {state}.
Arguments after {state}.
Arguments is_answer {state}.

(** [run P s events s']: the steps are allowed one after another, and lead from [s] to [s']. *)
Inductive run {state} (P : procedure state) : state -> list event -> state -> Prop :=
| run_nil s : run P s [] s
| run_cons s e rest s' : allows P s e -> run P (after P s e) rest s' -> run P s (e :: rest) s'.

(** [always_answers P right s]: every run from [s] ends, with an answer that is [right].
    Some step is possible, and each possible step is either a right answer, or leads to a state of
    which the same holds. As the definition is inductive, no run goes on for ever. *)
Inductive always_answers {state} (P : procedure state) (right : state -> event -> Prop)
    (s : state) : Prop :=
| always_answers_intro :
    (exists e, allows P s e) ->
    (forall e, allows P s e -> is_answer P e = true -> right s e) ->
    (forall e, allows P s e -> is_answer P e = false -> always_answers P right (after P s e)) ->
    always_answers P right s.

(** One guess [t] ends with a schedule or with a refutation. *)
Definition ends_guess (e : event) : bool :=
  match e with
  | Scheduled _ | Refuted _ _ => true
  | _ => false
  end.

(** The schedule must be within the target, and the refutation true. *)
Definition is_right_answer (I : instance) (t target : Z) (e : event) : Prop :=
  match e with
  | Scheduled s => is_schedule I s /\ makespan I s <= target
  | Refuted _ _ => no_schedule_within I t
  | _ => False
  end.

Definition is_push (e : event) : bool :=
  match e with
  | Pushed _ _ _ => true
  | _ => false
  end.

Definition pushes (events : list event) : Z := Σ e in events, when (is_push e) 1.
