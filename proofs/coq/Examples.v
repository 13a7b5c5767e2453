(** The statements are not empty. For each algorithm, here is a run that succeeds after a push, and
    one that is stuck. An instance lists the dedicated loads, then each job's weight and
    machines. *)

From Pebblepush Require Import Logs.Soundness Theorems.

Definition is_whole_run (I : instance) (steps : list event) : Prop :=
  well_formed I /\ exists so_far, run (search I any_guess) search_start steps (Between so_far).

Definition succeeds_after_push (I : instance) (steps : list event) : Prop :=
  is_whole_run I steps /\ 0 < pushes steps /\ exists s, last steps ExploreEnded = Scheduled s.

Definition gets_stuck (I : instance) (steps : list event) : Prop :=
  is_whole_run I steps /\ exists activated, last steps ExploreEnded = Refuted Stuck activated.

(** The checker for logs finds that these are runs. *)
Lemma checked_run I steps : check_log I steps = Accepted -> is_whole_run I steps.
Proof. now intros (? & ? & _)%log_checker_sound. Qed.

Ltac by_running := split; [apply checked_run; vm_compute; reflexivity|repeat econstructor].

Example algorithm_1_succeeds :
  succeeds_after_push
    (instance_of [7; 4; 6]
       [(6, [0; 1]%N); (3, [1; 2; 0]%N)])
    [Guess 7 Algorithm1; Preprocessed [] []; Started [(1, 1)]%N; ExploreStarted;
     Activated 0 0 BadSystem None; Activated 1 0 BadSystem None; RoundEnded 0;
     Activated 2 1 Reachable None; RoundEnded 1; ExploreEnded; Pushed 1 1 2;
     Scheduled (placement_of [1; 2]%N)].
Proof. by_running. Qed.

Example algorithm_1_is_stuck :
  gets_stuck
    (instance_of [9; 8; 3]
       [(7, [0; 1]%N); (3, [2; 0; 1]%N)])
    [Guess 9 Algorithm1; Preprocessed [] []; Started [(1, 2)]%N; ExploreStarted;
     Activated 0 0 BadSystem None; Activated 1 0 BadSystem None; RoundEnded 0; ExploreEnded;
     Refuted Stuck [0; 1]%N].
Proof. by_running. Qed.

Example modified_algorithm_1_succeeds :
  succeeds_after_push
    (instance_of [3; 5; 4]
       [(5, [0; 1]%N); (2, [0; 1; 2]%N)])
    [Guess 6 ModifiedAlgorithm1; Preprocessed [] []; Started [(1, 0)]%N; ExploreStarted;
     Activated 0 0 BadSystem None; Activated 1 0 BadSystem None; RoundEnded 0;
     Activated 2 1 Reachable None; RoundEnded 1; ExploreEnded; Pushed 1 0 2;
     Scheduled (placement_of [0; 2]%N)].
Proof. by_running. Qed.

Example modified_algorithm_1_is_stuck :
  gets_stuck
    (instance_of [4; 7; 3]
       [(7, [0; 1]%N); (3, [2; 1; 0]%N)])
    [Guess 7 ModifiedAlgorithm1; Preprocessed [] []; Started [(1, 2)]%N; ExploreStarted;
     Activated 0 0 BadSystem None; Activated 1 0 BadSystem None; RoundEnded 0; ExploreEnded;
     Refuted Stuck [0; 1]%N].
Proof. by_running. Qed.

Example algorithm_2_succeeds :
  succeeds_after_push
    (instance_of [0; 6; 4]
       [(6, [0; 1]%N); (3, [1; 0]%N); (3, [1; 0]%N)])
    [Guess 6 (Algorithm2 (4 / 7)); Preprocessed [] []; Started [(1, 1); (2, 1)]%N;
     ExploreStarted; Directed 1 0 false; Activated 1 0 Overloaded None; RoundEnded 0;
     Activated 0 1 Reachable None; RoundEnded 1; ExploreEnded; Pushed 1 1 0; ExploreStarted;
     Directed 1 0 false; ExploreEnded; Scheduled (placement_of [0; 0; 1]%N)].
Proof. by_running. Qed.

Example algorithm_2_is_stuck :
  gets_stuck
    (instance_of [6; 6; 4]
       [(6, [0; 1]%N); (3, [0; 1]%N)])
    [Guess 6 (Algorithm2 (4 / 7)); Preprocessed [] []; Started [(1, 0)]%N; ExploreStarted;
     Directed 0 1 false; Activated 1 0 Overloaded None; Joined 0 1; Activated 0 0 Rule1 None;
     RoundEnded 0; ExploreEnded; Refuted Stuck [1; 0]%N].
Proof. by_running. Qed.

Example gairing_succeeds :
  succeeds_after_push
    (instance_of [7; 0; 6]
       [(5, [0; 1]%N); (2, [2; 0; 1]%N)])
    [Guess 7 Gairing; Started [(0, 0); (1, 2)]%N; Lifted 0 1; Pushed 0 0 1;
     Scheduled (placement_of [1; 2]%N)].
Proof. by_running. Qed.

Example gairing_is_stuck :
  gets_stuck
    (instance_of [6; 6; 3]
       [(6, [0; 1]%N); (3, [2; 1; 0]%N)])
    [Guess 6 Gairing; Started [(0, 0); (1, 2)]%N; Lifted 0 1; Pushed 0 0 1; Lifted 1 1;
     Lifted 1 2; Pushed 0 1 0; Lifted 0 2; Refuted Stuck [0; 1]%N].
Proof. by_running. Qed.

(** The hypotheses of all three theorems hold of this instance, which has a rock and a hyper
    edge. *)
Definition sample : instance := instance_of [4; 0; 0] [(5, [0; 1]%N); (2, [0; 1; 2]%N)].

(** It is an instance. *)
Lemma sample_well_formed : well_formed sample.
Proof. now apply well_formed_test_sound. Qed.

Example theorem_1_applies : solves sample (two_valued_method sample Algorithm1) (3 / 2).
Proof.
  apply (theorem_1 sample 5 2 sample_well_formed); [easy|].
  intros j [<-|[<-|[]]]; [now right|now left].
Qed.

Example theorem_2_applies : solves sample (fun _ => Algorithm2 (4 / 7)) (5 / 3 + 4 / 7 / 3).
Proof. apply (theorem_2 sample _ sample_well_formed); [easy|]. now intros j [<-|[<-|[]]]. Qed.

Example theorem_3_applies : solves sample (two_valued_method sample ModifiedAlgorithm1) (1 + 2 / 5).
Proof.
  apply (theorem_3 sample 5 2 sample_well_formed); [easy..|].
  intros j [<-|[<-|[]]]; [now right|now left].
Qed.
