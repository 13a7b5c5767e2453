(** Why Algorithms 1 and 2 end. Both explore and push in turn. Each step of an Explore does some of
    a bounded amount of work, and each push lowers a potential that starts at |V|·|P| or less. *)

From Pebblepush Require Export Section2.Levels Section2.Countdown.

(** An Explore with states of type [X]. [can_reach V x]: on the view [V], it can come to [x]. *)
Record explorer (X : Type) := {
  first_state : X;
  next_state : X -> event -> X;
  levels_of : X -> levels;
  work_of : X -> Z;
  can_reach : view -> X -> Prop;
}.
Arguments first_state {X}.
Arguments next_state {X}.
Arguments levels_of {X}.
Arguments work_of {X}.
Arguments can_reach {X}.

(** At the start of an Explore, every machine is missing from its sets. *)
Lemma missing_nobody G : missing G nobody = #(machines G).
Proof. rewrite <- Z.mul_1_l. apply (sum_const 1). Qed.

Definition suits_phase {X} (s : phase X) (step : event) : Prop :=
  match s with
  | Ready _ => step = ExploreStarted \/ ends_guess step = true
  | Exploring _ _ _ => is_push step = false
  | Explored _ _ _ => is_push step = true \/ ends_guess step = true
  end.

Section Termination.
  Context {X : Type} (G : reduced) (P : procedure (phase X)) (E : explorer X).
  Notation exploring position := (Exploring position (view_of G position)).
  Notation explored position := (Explored position (view_of G position)).
  Notation is_reached position := (can_reach E (view_of G position)).
  Notation potential_at position x := (potential G position (levels_of E x)).

  Definition is_last_state (position : placement) (x : X) : Prop :=
    is_reached position x /\ allows P (exploring position x) ExploreEnded.

  (** All that the argument needs to know of an algorithm. *)
  Record explores_and_pushes : Prop := {
    goes_round : after P = next_phase G (first_state E) (next_state E);
    answers_as_guess : is_answer P = ends_guess;
    steps_suit_phase : forall s step, allows P s step -> suits_phase s step;
    starts_empty : levels_of E (first_state E) = nobody;
    first_is_reached : forall position, is_reached position (first_state E);
    step_does_work : forall position x step,
      is_reached position x -> allows P (exploring position x) step -> step <> ExploreEnded ->
      is_reached position (next_state E x step) /\ work_of E (next_state E x step) < work_of E x;
    work_nonneg : forall position x, is_reached position x -> 0 <= work_of E x;
    last_is_final : forall position x,
      is_last_state position x -> are_final G (view_of G position) (levels_of E x);
    push_goes_up : forall position x p u v,
      allows P (explored position x) (Pushed p u v) ->
      goes_one_level_up G position (levels_of E x) p v;
    push_lowers_potential : forall position x p u v x',
      is_last_state position x -> allows P (explored position x) (Pushed p u v) ->
      is_reached (update position p v) x' ->
      potential_at (update position p v) x' < potential_at position x;
  }.

  Hypothesis HP : explores_and_pushes.

  (** However Explore runs from here, it finds a potential of at most [n]. *)
  Record has_potential (n : Z) (position : placement) : Prop := {
    budget_nonneg : 0 <= n;
    position_is_legal : is_position G position;
    potential_within : forall x, is_last_state position x -> potential_at position x <= n;
  }.

  Definition loop_invariant (n : Z) (s : phase X) : Prop :=
    match s with
    | Ready position => has_potential n position
    | Exploring position V x =>
        has_potential n position /\ V = view_of G position /\
        allows P (Ready position) ExploreStarted /\ is_reached position x
    | Explored position V x =>
        has_potential n position /\ V = view_of G position /\
        allows P (Ready position) ExploreStarted /\ is_last_state position x
    end.

  (** The most steps that can come before the next push. *)
  Definition until_push (s : phase X) : Z :=
    match s with
    | Ready _ => 2 + work_of E (first_state E)
    | Exploring _ _ x => 1 + work_of E x
    | Explored _ _ _ => 0
    end.

  (** At the start, the potential is at most |V|·|P|. *)
  Lemma first_potential position :
    is_position G position -> loop_invariant (#(machines G) * #(pebbles G)) (Ready position).
  Proof.
    intros Hposition. split; [lia|exact Hposition|].
    intros x Hfinal%(last_is_final HP). apply (potential_bounds _ _ _ _ Hfinal).
  Qed.

  (** A push lowers the bound on the potential by 1. *)
  Lemma push_uses_potential n position x p u v :
    has_potential n position -> is_last_state position x ->
    allows P (explored position x) (Pushed p u v) -> has_potential (n - 1) (update position p v).
  Proof.
    intros [_ Hposition Hbound] Hlast Hpush. specialize (Hbound x Hlast).
    pose proof (fun x' => push_lowers_potential HP position x p u v x' Hlast Hpush) as Hfalls.
    split.
    - specialize (Hfalls _ (first_is_reached HP _)). rewrite (starts_empty HP) in Hfalls.
      unfold potential at 1 in Hfalls. rewrite sum_zero in Hfalls by reflexivity. lia.
    - apply position_after_push; [exact Hposition|apply (push_goes_up HP _ _ _ _ _ Hpush)].
    - intros x' [Hless%Hfalls _]. lia.
  Qed.

  (** Each step keeps the invariant. One that is no push and no answer does some of the work. *)
  Lemma invariant_kept n s step :
    loop_invariant n s -> allows P s step ->
    loop_invariant (n - when (is_push step) 1) (after P s step) /\
    (ends_guess step = false ->
     if is_push step then until_push (after P s step) = 2 + work_of E (first_state E)
     else until_push (after P s step) < until_push s).
  Proof.
    intros Hs Hstep. pose proof (steps_suit_phase HP s step Hstep) as Hsuits.
    rewrite (goes_round HP). destruct s as [position|position V x|position V x].
    - pose proof (first_is_reached HP position).
      destruct Hsuits as [->|Hanswer]; [|destruct step; try discriminate].
      all: cbn [is_push next_phase loop_invariant until_push]; rewrite Z.sub_0_r.
      all: split; [easy|easy || lia].
    - destruct Hs as (Hpotential & -> & Hstarted & Hx). rewrite Hsuits, Z.sub_0_r.
      pose proof (step_does_work HP position x step Hx Hstep) as Hwork.
      pose proof (work_nonneg HP position x Hx).
      destruct step; cbn [next_phase loop_invariant until_push].
      all: try specialize (Hwork ltac:(discriminate)); (split; [easy|lia]).
    - destruct step as [| | | | | | | | |p u v| | | |]; try now destruct Hsuits.
      2, 3: now rewrite Z.sub_0_r.
      destruct Hs as (Hpotential & -> & _ & Hlast).
      split; [now apply (push_uses_potential n position x p u)|easy].
  Qed.

  (** Neither the potential nor the work runs below 0. *)
  Lemma invariant_nonneg n s : loop_invariant n s -> 0 <= n /\ 0 <= until_push s.
  Proof.
    destruct s as [position|position V x|position V x]; cbn [loop_invariant until_push].
    - intros []. pose proof (work_nonneg HP position _ (first_is_reached HP position)). lia.
    - intros ([] & _ & _ & Hx%(work_nonneg HP)). lia.
    - now intros [[] _].
  Qed.

  (** If a step is always possible and each answer is right, every run ends with a right answer. *)
  Theorem loop_answers (right : event -> Prop) position :
    (forall n s, loop_invariant n s -> exists step, allows P s step) ->
    (forall n s step, loop_invariant n s -> allows P s step -> ends_guess step = true ->
       right step) ->
    is_position G position -> always_answers P (fun _ => right) (Ready position).
  Proof.
    intros Hprogress Hright Hstart%first_potential.
    apply (answers_within_budget P _ loop_invariant until_push invariant_nonneg Hprogress)
      with (3 := Hstart); rewrite (answers_as_guess HP); [exact Hright|].
    intros n s step Hs Hstep Hon. destruct (invariant_kept n s step Hs Hstep) as [Hnext Hless].
    destruct (is_push step); [now left|right]. rewrite Z.sub_0_r in Hnext. auto.
  Qed.

  (** No run has more than |V|·|P| pushes. *)
  Theorem loop_pushes position steps s :
    is_position G position -> run P (Ready position) steps s ->
    pushes steps <= #(machines G) * #(pebbles G).
  Proof.
    intros Hstart%first_potential Hrun.
    apply (pushes_within_budget P loop_invariant) with (3 := Hrun).
    - apply invariant_nonneg.
    - apply invariant_kept.
    - exact Hstart.
  Qed.

  (** A turn is the start of an Explore, its work, its end, and a push or the answer. *)
  Theorem loop_steps position :
    is_position G position ->
    ends_within P ((#(machines G) * #(pebbles G) + 1) * (work_of E (first_state E) + 3))
      (Ready position).
  Proof.
    intros Hstart%first_potential.
    pose proof (work_nonneg HP position _ (first_is_reached HP position)) as Hwork.
    apply (ends_by_countdown P (fun left s =>
      exists n, loop_invariant n s /\ n * (work_of E (first_state E) + 3) + until_push s < left)).
    - intros left s (n & ?%invariant_nonneg & ?). nia.
    - rewrite (answers_as_guess HP). intros left s step (n & Hs & Hleft) Hstep Hon.
      destruct (invariant_kept n s step Hs Hstep) as [Hnext Hless]. specialize (Hless Hon).
      apply invariant_nonneg in Hs. eexists. split; [exact Hnext|]. destruct (is_push step); lia.
    - eexists. split; [exact Hstart|]. cbn [until_push]. lia.
  Qed.
End Termination.
