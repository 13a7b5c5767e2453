(** What the verdicts of the checker for logs mean. *)

From Pebblepush Require Export Logs.Checker.
From Pebblepush Require Import Searching.

(** Every answer in the log is true. [guess] is the last guess before these steps. *)
Fixpoint answers_hold (I : instance) (guess : option (Z * method)) (steps : list event) : Prop :=
  match steps with
  | [] => True
  | Guess t by_method :: rest => answers_hold I (Some (t, by_method)) rest
  | SearchEnded t ratio :: rest =>
      no_schedule_within I (t - 1) /\
      (exists s, is_schedule I s /\ (inject_Z (makespan I s) <= ratio * inject_Z t)%Q) /\
      answers_hold I None rest
  | step :: rest =>
      if ends_guess step
      then (exists t by_method, guess = Some (t, by_method) /\
                                is_right_answer I t (promised I t by_method) step) /\
           answers_hold I None rest
      else answers_hold I guess rest
  end.

Section Soundness.
  Variable I : instance.
  Notation P := (search I any_guess).

  (** Steps that are accepted are a run, which ends between two guesses. *)
  Lemma accepted_is_run steps : forall state number,
    check_steps I state number steps = Accepted ->
    exists so_far, run P state steps (Between so_far).
  Proof.
    induction steps as [|step rest IH]; intros state number; simpl.
    - destruct state; [|easy]. eauto using run_nil.
    - destruct (search_test I state step) eqn:Hstep; [|easy]. apply search_test_spec in Hstep.
      intros [so_far Hrun]%IH. exists so_far. now constructor.
  Qed.

  (** The steps before a refused one are a run, which does not allow it. *)
  Lemma refused_is_not_allowed steps n : forall state number,
    check_steps I state number steps = RefusedAt n ->
    exists good bad rest middle,
      steps = good ++ bad :: rest /\ n = (number + N.of_nat (length good))%N /\
      run P state good middle /\ ~ allows P middle bad.
  Proof.
    induction steps as [|step rest IH]; intros state number; simpl; [now destruct state|].
    pose proof (search_test_spec I state step) as Hspec. destruct (search_test I state step).
    - intros (good & bad & later & middle & -> & -> & Hrun & Hbad)%IH.
      exists (step :: good), bad, later, middle.
      repeat split; [cbn [length]; lia| |exact Hbad]. constructor; [now apply Hspec|exact Hrun].
    - intros [= <-]. exists [], step, rest, state.
      repeat split; [simpl; lia|constructor|now intros ?%Hspec].
  Qed.

  Definition is_true_history (so_far : history) : Prop :=
    (forall t s, In (t, s) (succeeded so_far) -> is_schedule I s) /\
    (forall t, In t (refuted so_far) -> no_schedule_within I t).

  Definition is_sound_state (state : search_state) : Prop :=
    match state with
    | Between so_far => is_true_history so_far
    | Guessing so_far t m s =>
        is_true_history so_far /\
        always_answers (one_guess I t m) (fun _ => is_right_answer I t (promised I t m)) s
    end.

  Definition guess_of (state : search_state) : option (Z * method) :=
    match state with
    | Between _ => None
    | Guessing _ t m _ => Some (t, m)
    end.

  (** No guess starts inside another. *)
  Lemma guess_never_guesses t m s t' m' : ~ guess_allows I t m s (Guess t' m').
  Proof. destruct s as [| |? ? ? []|? ? []|]; now try intros []. Qed.

  (** The theorems about the step relations apply to every run. *)
  Lemma run_answers_hold state steps last :
    well_formed I -> run P state steps last -> is_sound_state state ->
    answers_hold I (guess_of state) steps.
  Proof.
    intros HI. induction 1 as [|[so_far|so_far t m s] step rest last Hstep _ IH]; [easy| |].
    - intros Hhistory. destruct step as [t m| | | | | | | | | | | | |t ratio]; try easy.
      + apply IH. split; [exact Hhistory|apply (guess_answers HI), Hstep].
      + simpl in Hstep. destruct (schedule_at so_far t) as [s|] eqn:Hfound; [|easy].
        destruct Hstep as [Hbelow Hwithin]. split; [|split; [|now apply IH]].
        * destruct Hbelow as [->|]; [|now apply Hhistory]. intros other _.
          pose proof (makespan_nonneg I other). lia.
        * exists s. split; [|exact Hwithin]. now apply (proj1 Hhistory t), schedule_at_listed.
    - intros [[Hschedules Hrefuted] [_ Hright Hon]]. specialize (Hright step Hstep).
      specialize (Hon step Hstep).
      pose proof (guess_never_ends_search _ _ _ _ _ Hstep).
      destruct step; try (apply IH; split; now auto); try easy.
      + now apply guess_never_guesses in Hstep.
      + specialize (Hright eq_refl). split; [now exists t, m|]. apply IH. split; [|exact Hrefuted].
        intros t' s' [[= _ <-]|]; [apply Hright|eauto].
      + specialize (Hright eq_refl). split; [now exists t, m|]. apply IH.
        split; [exact Hschedules|].
        intros t' [<-|]; auto.
  Qed.
End Soundness.

(** An accepted log is a run of the step relations in which every guess ends. So each of its
    schedules is within its target, and each of its refutations is true. *)
Theorem log_checker_sound (I : instance) (steps : list event) :
  check_log I steps = Accepted ->
  well_formed I /\
  (exists so_far, run (search I any_guess) search_start steps (Between so_far)) /\
  answers_hold I None steps.
Proof.
  unfold check_log. destruct (well_formed_test I) eqn:HI; [|easy].
  apply well_formed_test_sound in HI.
  intros Haccepted.
  destruct (accepted_is_run I steps search_start 1%N) as [so_far Hrun]; [now destruct steps|].
  split; [exact HI|]. split; [now exists so_far|]. now apply (run_answers_hold I _ _ _ HI Hrun).
Qed.

(** The step that the checker names is the first that the step relations do not allow. *)
Theorem log_checker_names_first_fault (I : instance) (steps : list event) (n : N) :
  check_log I steps = RefusedAt n ->
  exists good bad rest state,
    steps = good ++ bad :: rest /\ n = (1 + N.of_nat (length good))%N /\
    run (search I any_guess) search_start good state /\ ~ allows (search I any_guess) state bad.
Proof.
  unfold check_log. destruct (well_formed_test I); [|easy]. destruct steps; [easy|].
  apply refused_is_not_allowed.
Qed.
