(** One guess [t] from end to end: the early refutations, preprocessing, a core algorithm, and a
    schedule of the original instance. *)

From Pebblepush Require Export Steps.TwoValued Steps.General Steps.Borrowed.

Definition has_two_machines (I : instance) (j : job) : Prop := length (eligible I j) = 2%nat.

Definition has_two_weights (I : instance) : Prop :=
  let W := heavy_weight I in
  let w := light_weight I in
  forall j, In j (movable I) -> weight I j = w \/ weight I j = W.

Definition is_valid_beta (beta : Q) : Prop := (4 / 7 <= beta)%Q /\ (beta < 1)%Q.

(** What is known while a guess runs. *)
Record preprocessing := { forced : list (job * machine); parallel : list (job * job) }.

Inductive guess_state :=
| Guessed
| Reduced (done : preprocessing) (G : reduced)
| InAlgorithm1 (done : preprocessing) (G : reduced) (S : systems) (s : phase activation)
| InAlgorithm2 (done : preprocessing) (G : reduced) (s : phase exploration)
| InPreflowPush (G : reduced) (s : preflow).

Section Guess.
  Variables (I : instance) (t : Z) (by_method : method).
  Notation W := (heavy_weight I).
  Notation w := (light_weight I).

  Definition heavier_than (most : Z) : list job := filter (fun j => most <? weight I j) (movable I).

  Definition all_rocks : list job :=
    match by_method with
    | Algorithm1 | ModifiedAlgorithm1 => heavier_than w
    | Algorithm2 beta => heavier_than (heaviest_pebble (thresholds_at t beta))
    | Matching | Gairing => []
    end.

  (** The makespan that the method promises. *)
  Definition promised : Z :=
    match by_method with
    | Matching => t
    | Algorithm1 => 3 * t / 2
    | ModifiedAlgorithm1 => t + W / 2
    | Algorithm2 beta => target (thresholds_at t beta)
    | Gairing => t + Z.max W 1 - 1
    end.

  Definition is_in_range : Prop :=
    match by_method with
    | Matching => t < 2 * w
    | Algorithm1 => has_two_weights I /\ 2 * w <= t < 2 * W
    | ModifiedAlgorithm1 => has_two_weights I /\ 2 * w <= t < 2 * W /\ 2 * w <= W
    | Algorithm2 beta => is_valid_beta beta
    | Gairing => True
    end.

  (** When the method may be used. Below W any will do, as the guess is refuted at once. *)
  Definition method_applies : Prop :=
    0 <= t /\ (t < W \/ is_in_range /\ forall r, In r all_rocks -> has_two_machines I r).

  Definition all_within (load : machine -> Z) : Prop :=
    forall v, In v (machines I) -> load v <= t.

  Definition all_above (load : machine -> Z) (listed : list machine) : Prop :=
    listed <> [] /\ forall v, In v listed -> In v (machines I) /\ t < load v.

  Definition position_of (positions : list (job * machine)) : placement :=
    lookup positions (fun _ => 0%N).

  (** The pebbles may start anywhere. *)
  Definition may_start (G : reduced) (positions : list (job * machine)) : Prop :=
    let position := position_of positions in
    let listed := map fst positions in
    all_within (dedicated G) /\ is_position G position /\
    incl listed (pebbles G) /\ incl (pebbles G) listed.

  Definition without_rocks : reduced := reduce I [] [] [].

  Definition first_step_allows (step : event) : Prop :=
    match step, by_method with
    | Refuted HeavyJob _, _ => t < W
    | Refuted (DedicatedLoad | ForcedRock) listed, _ => all_above (dl I) listed
    | Refuted TwoCycles listed, _ => W <= t /\ is_crowded I all_rocks (eligible I) listed
    | Refuted NoMatching listed, Matching =>
        W <= t /\ is_crowded I (movable I) (fitting I t) listed
    | Scheduled s, Matching => W <= t /\ all_within (dl I) /\ is_schedule I s /\ is_matching I t s
    | Started positions, Gairing => let G := without_rocks in W <= t /\ may_start G positions
    | Preprocessed forced parallel, (Algorithm1 | ModifiedAlgorithm1 | Algorithm2 _) =>
        let rocks := all_rocks in W <= t /\ is_preprocessing I rocks forced parallel
    | _, _ => False
    end.

  (** A core algorithm places the rocks and pebbles. Its schedule also places all other jobs. *)
  Definition is_lifted (done : preprocessing) (step : event) : Prop :=
    match step with
    | Scheduled s => is_schedule I s /\ undoes (forced done) (parallel done) s
    | _ => True
    end.

  Definition nothing_removed : preprocessing := {| forced := []; parallel := [] |}.

  Definition two_valued_classes : classes :=
    {| limit := promised; rock_weight := W; pebble_weight := w |}.

  Definition general_thresholds : thresholds :=
    thresholds_at t (match by_method with Algorithm2 beta => beta | _ => 0%Q end).

  Definition guess_allows (state : guess_state) (step : event) : Prop :=
    match state with
    | Guessed => first_step_allows step
    | Reduced _ G =>
        match step with
        | Refuted (DedicatedLoad | ForcedRock) listed => all_above (dedicated G) listed
        | Started positions => may_start G positions
        | _ => False
        end
    | InAlgorithm1 done G systems s =>
        let K := two_valued_classes in algorithm_1_allows G K systems s step /\ is_lifted done step
    | InAlgorithm2 done G s =>
        let T := general_thresholds in algorithm_2_allows G T s step /\ is_lifted done step
    | InPreflowPush G s =>
        let limit := promised in
        preflow_push_allows G t limit s step /\ is_lifted nothing_removed step
    end.

  Definition guess_after (state : guess_state) (step : event) : guess_state :=
    match state, step with
    | Guessed, Preprocessed forced parallel =>
        Reduced {| forced := forced; parallel := parallel |} (reduce I all_rocks forced parallel)
    | Guessed, Started positions =>
        InPreflowPush without_rocks (on_level_ground (position_of positions))
    | Reduced done G, Started positions =>
        match by_method with
        | Algorithm2 _ => InAlgorithm2 done G (Ready (position_of positions))
        | _ => InAlgorithm1 done G (systems_of G) (Ready (position_of positions))
        end
    | InAlgorithm1 done G systems s, _ =>
        InAlgorithm1 done G systems (after (algorithm_1 G two_valued_classes systems) s step)
    | InAlgorithm2 done G s, _ =>
        InAlgorithm2 done G (after (algorithm_2 G general_thresholds) s step)
    | InPreflowPush G s, _ => InPreflowPush G (preflow_push_after s step)
    | _, _ => state
    end.

  Definition one_guess : procedure guess_state :=
    {| allows := guess_allows; after := guess_after; is_answer := ends_guess |}.
End Guess.
