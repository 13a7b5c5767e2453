(** How to bound the number of steps that a procedure takes. *)

From Coq Require Import Wf_nat.
From Pebblepush Require Export Basics.Answers.

(** No run from [s] takes more than [n] steps, its answer included. *)
Inductive ends_within {state} (P : procedure state) (n : Z) (s : state) : Prop :=
| ends_within_intro :
    0 < n ->
    (forall e, allows P s e -> is_answer P e = false -> ends_within P (n - 1) (after P s e)) ->
    ends_within P n s.

Section Countdown.
  Context {state : Type} (P : procedure state).

  (** A run that has not answered yet has a step to spare. *)
  Lemma unfinished_is_short s steps last :
    run P s steps last -> (forall e, In e steps -> is_answer P e = false) ->
    forall n, ends_within P n s -> #steps < n.
  Proof.
    induction 1 as [|s e rest last He _ IH]; intros Hon n [Hpositive Hnext]; [exact Hpositive|].
    enough (#rest < n - 1) by (cbn [length]; lia). auto with datatypes.
  Qed.

  (** A larger bound holds too. *)
  Lemma ends_within_more n s : ends_within P n s -> forall more, n <= more -> ends_within P more s.
  Proof.
    induction 1 as [n s ? _ IH]; intros more Hmore. constructor; [lia|].
    intros e He Hon. apply IH; auto. lia.
  Qed.

  (** An invariant may count the steps down. *)
  Lemma ends_by_countdown (left : Z -> state -> Prop) :
    (forall n s, left n s -> 0 < n) ->
    (forall n s e, left n s -> allows P s e -> is_answer P e = false ->
       left (n - 1) (after P s e)) ->
    forall n s, left n s -> ends_within P n s.
  Proof.
    intros Hpositive Hstep n. induction n as [n IH] using (well_founded_ind (Z.lt_wf 0)).
    intros s Hs. pose proof (Hpositive n s Hs). constructor; [assumption|].
    intros e He Hon. apply IH; [lia|auto].
  Qed.

  (** A procedure that only follows another takes no more steps. *)
  Lemma ends_with_core {inner} (core : procedure inner) (wrap : inner -> state) n s :
    is_answer P = is_answer core ->
    (forall s e, allows P (wrap s) e -> allows core s e) ->
    (forall s e, after P (wrap s) e = wrap (after core s e)) ->
    ends_within core n s -> ends_within P n (wrap s).
  Proof.
    intros Hanswer Hallows Hafter. induction 1 as [n s Hpositive _ IH].
    constructor; [exact Hpositive|]. intros e He. rewrite Hanswer, Hafter. auto.
  Qed.
End Countdown.
