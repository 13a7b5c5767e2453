(** For each procedure, a program that tells whether a step is allowed. Each is written by
    [give_test] from the condition in Steps/, and proved to agree with it both ways. *)

From Pebblepush Require Export Basics.Deciding Steps.Search.
From Pebblepush Require Import Logs.Exploring Logs.Cycles.

Local Ltac own_test ::=
  lazymatch goal with
  | |- decides _ (nothing_forced ?G ?T ?V ?x) => exact (nothing_forced_test_spec G T V x)
  | |- decides _ (inner_loop_done ?G ?T ?V ?x) => exact (inner_loop_test_spec G T V x)
  | |- decides _ (round_is_on ?G ?T ?V ?x) => exact (round_test_spec G T V x)
  | |- decides _ (In ?v (type_A ?G ?T ?V ?x)) => exact (type_A_test_spec G T V x v)
  | |- decides _ (cycles_at ?I ?rocks ?v <= 1) => exact (one_cycle_test_spec I rocks v)
  | |- decides _ (let away := filter (points_away_from_cycle ?I ?rocks) ?some in @?P away) =>
      refine (away_test_spec I rocks some _ P _); intro; write_test
  end.

(** The kinds of step that the conditions tell apart. *)
Ltac by_cases step := destruct step as [| | | |? ? []| |? ? [] ?| | | | | |[] ?|].

Definition algorithm_1_test G K S s step : test_of (algorithm_1_allows G K S s step).
Proof. destruct s; by_cases step; give_test. Defined.

(** The test passes just the steps that Algorithm 1 allows. *)
Lemma algorithm_1_test_spec G K S s step :
  decides (algorithm_1_test G K S s step) (algorithm_1_allows G K S s step).
Proof. destruct s; by_cases step; test_agrees. Qed.

Definition algorithm_2_test G T s step : test_of (algorithm_2_allows G T s step).
Proof. destruct s; by_cases step; give_test. Defined.

(** The test passes just the steps that Algorithm 2 allows. *)
Lemma algorithm_2_test_spec G T s step :
  decides (algorithm_2_test G T s step) (algorithm_2_allows G T s step).
Proof. destruct s; by_cases step; test_agrees. Qed.

Definition preflow_push_test G t limit s step : test_of (preflow_push_allows G t limit s step).
Proof. by_cases step; give_test. Defined.

(** The test passes just the steps that the preflow-push allows. *)
Lemma preflow_push_test_spec G t limit s step :
  decides (preflow_push_test G t limit s step) (preflow_push_allows G t limit s step).
Proof. by_cases step; test_agrees. Qed.

Definition first_step_test I t m step : test_of (first_step_allows I t m step).
Proof. destruct m; by_cases step; give_test. Defined.

(** The test passes just the steps with which a guess may begin. *)
Lemma first_step_test_spec I t m step :
  decides (first_step_test I t m step) (first_step_allows I t m step).
Proof. destruct m; by_cases step; test_agrees. Qed.

Definition start_test I t m done G step : test_of (guess_allows I t m (Reduced done G) step).
Proof. by_cases step; give_test. Defined.

(** The test passes just the steps that may follow preprocessing. *)
Lemma start_test_spec I t m done G step :
  decides (start_test I t m done G step) (guess_allows I t m (Reduced done G) step).
Proof. by_cases step; test_agrees. Qed.

Definition lifted_test I done step : test_of (is_lifted I done step).
Proof. destruct step; give_test. Defined.

(** The test passes a schedule just if it undoes the preprocessing. *)
Lemma lifted_test_spec I done step : decides (lifted_test I done step) (is_lifted I done step).
Proof. destruct step; test_agrees. Qed.

Definition guess_test I t m state step : bool :=
  match state with
  | Guessed => first_step_test I t m step
  | Reduced done G => start_test I t m done G step
  | InAlgorithm1 done G systems s =>
      algorithm_1_test G (two_valued_classes I t m) systems s step && lifted_test I done step
  | InAlgorithm2 done G s =>
      algorithm_2_test G (general_thresholds t m) s step && lifted_test I done step
  | InPreflowPush G s =>
      preflow_push_test G t (promised I t m) s step && lifted_test I nothing_removed step
  end.

(** The test passes just the steps that a guess allows. *)
Lemma guess_test_spec I t m state step :
  decides (guess_test I t m state step) (guess_allows I t m state step).
Proof.
  destruct state.
  - apply first_step_test_spec.
  - apply start_test_spec.
  - apply decides_and; [apply algorithm_1_test_spec|apply lifted_test_spec].
  - apply decides_and; [apply algorithm_2_test_spec|apply lifted_test_spec].
  - apply decides_and; [apply preflow_push_test_spec|apply lifted_test_spec].
Qed.

Definition between_test I so_far step : test_of (search_allows I any_guess (Between so_far) step).
Proof. destruct step as [? []| | | | | | | | | | | | |]; give_test. Defined.

Definition search_test I state step : bool :=
  match state with
  | Between so_far => between_test I so_far step
  | Guessing _ t m s => guess_test I t m s step
  end.

(** The test passes just the steps that the search allows. *)
Lemma search_test_spec I state step :
  decides (search_test I state step) (search_allows I any_guess state step).
Proof.
  destruct state; [|apply guess_test_spec].
  destruct step as [? []| | | | | | | | | | | | |]; test_agrees.
Qed.
