(** A quicker count of cycles, which the test of preprocessing needs for each machine and arc. *)

From Pebblepush Require Import Basics.Merging.
From Pebblepush Require Export Basics.Deciding.

Section Cycles.
  Variable I : instance.

  Definition ends_of (r : job) : list (machine * machine) :=
    match eligible I r with [u; v] => [(u, v)] | _ => [] end.

  (** The systems are the classes that the rocks merge. *)
  Lemma merged_systems rocks v : merged (flat_map ends_of rocks) v = system_of I rocks v.
  Proof.
    rewrite merged_eq. revert v. induction rocks as [|r rocks IH]; intros v; [reflexivity|].
    cbn [flat_map system_of]. unfold ends_of at 1.
    destruct (eligible I r) as [|a [|b [|]]]; try apply IH.
    cbn [app fold_right]. unfold tie at 1. now rewrite !IH.
  Qed.

  Definition count_cycles (rocks : list job) (v : machine) : Z :=
    let system := merged (flat_map ends_of rocks) in
    let name := system v in
    (Σ r in rocks, when (system (first_machine I r) =? name)%N 1)
    - (Σ u in machines I, when (system u =? name)%N 1) + 1.

  (** It is [cycles_at]. *)
  Lemma count_cycles_eq rocks v : count_cycles rocks v = cycles_at I rocks v.
  Proof.
    unfold count_cycles, cycles_at.
    do 2 f_equal; apply sum_ext; intros x _; now rewrite !merged_systems.
  Qed.

  (** The test for "no system has two cycles". *)
  Lemma one_cycle_test_spec rocks v :
    decides (count_cycles rocks v <=? 1) (cycles_at I rocks v <= 1).
  Proof. rewrite count_cycles_eq. apply Z.leb_le. Qed.

  Definition leaves_cycle (rocks : list job) (e : arc) : bool :=
    0 <? count_cycles (without [rock e] rocks) (tail e).

  (** The test for a condition on the arcs that point away from a cycle. *)
  Lemma away_test_spec rocks some (f : list arc -> bool) (P : list arc -> Prop) :
    (forall away, decides (f away) (P away)) ->
    decides (with_value (filter (leaves_cycle rocks) some) f)
            (let away := filter (points_away_from_cycle I rocks) some in P away).
  Proof.
    intros Hf. rewrite (filter_ext _ (points_away_from_cycle I rocks)); [apply Hf|].
    intros e. unfold leaves_cycle. now rewrite count_cycles_eq.
  Qed.
End Cycles.
