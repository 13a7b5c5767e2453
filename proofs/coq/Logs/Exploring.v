(** Quicker tests for the conditions that nearly every step of Explore2 has to meet. *)

From Pebblepush Require Import Results.Totals.
From Pebblepush Require Export Basics.Deciding Steps.General.

Section Exploring.
  Variables (G : reduced) (T : thresholds) (V : view) (x : exploration).

  (** The literal test would pass over the directed rocks once for each arc. *)
  Definition none_forced (some : list arc) : bool :=
    let is_directed := member (map rock (directed x)) in
    let load := totals (map (fun e => (head e, weight G (rock e))) (directed x)) in
    let is_safe e := L V (tail e) + load (tail e) + weight G (rock e) <=? target T in
    forallb (fun e => if is_directed (rock e) then true else is_safe e) some.

  (** It passes just if none of the arcs is forced. *)
  Lemma none_forced_spec some :
    decides (none_forced some) (forall e, In e some -> ~ is_forced G T V x e).
  Proof.
    unfold none_forced. rewrite forallb_forall.
    split; intros Hall e He%Hall; revert He; rewrite totals_eq, sum_map, member_eq.
    all: unfold is_forced, is_neutral, total, rock_load; cbn [fst snd].
    all: destruct (mem_spec (rock e) (map rock (directed x))); try tauto.
    all: rewrite Z.leb_le, <- Z.nlt_ge; tauto.
  Qed.

  (** The test for [nothing_forced]. *)
  Lemma nothing_forced_test_spec :
    decides (none_forced (arcs G (rocks G))) (nothing_forced G T V x).
  Proof. apply none_forced_spec. Qed.

  (** The test for [inner_loop_done]. *)
  Lemma inner_loop_test_spec :
    decides (none_forced (filter (fun e => mem (tail e) (marked x)) (arcs G (rocks G))))
            (inner_loop_done G T V x).
  Proof.
    rewrite none_forced_spec. unfold inner_loop_done. setoid_rewrite filter_In.
    split; intros Hall e; specialize (Hall e); destruct (mem_spec (tail e) (marked x)).
    all: intuition discriminate.
  Qed.

  (** A level is slow to look up, so this asks only for those of machines that reach [v]. *)
  Definition type_A_test (v : machine) : bool :=
    match round x with
    | O => if mem v (machines G) then is_overloaded G T V x v else false
    | S before =>
        let leads u := if mem v (reach V u) then has_level (level x) before u else false in
        existsb leads (machines G)
    end.

  (** It passes just the machines of type A. *)
  Lemma type_A_test_spec v : decides (type_A_test v) (In v (type_A G T V x)).
  Proof.
    unfold type_A_test, type_A, reached, of_round. destruct (round x) as [|before].
    - rewrite filter_In. destruct (mem_spec v (machines G)); intuition discriminate.
    - rewrite existsb_exists, in_flat_map. setoid_rewrite filter_In.
      split; intros (u & Hu); exists u; destruct (mem_spec v (reach V u)); intuition discriminate.
  Qed.

  (** The test for [round_is_on]. It looks each machine's level up once, and keeps it in a table. *)
  Definition round_test : bool :=
    let known := remember (machines G) (level x) in
    let due := match round x with
               | O => type_A G T V x
               | S _ => reached G V known (round x)
               end in
    none_forced (arcs G (rocks G))
    && forallb (fun v => if known v then true else false) due
    && existsb (has_level known (round x)) (machines G).

  (** The table changes nothing. *)
  Lemma round_test_spec : decides round_test (round_is_on G T V x).
  Proof.
    unfold round_test. set (known := remember _ _).
    assert (Hrounds : forall i, of_round G known i = of_round G (level x) i).
    { intros i. apply filter_ext. intros v. unfold has_level, known. now rewrite remember_eq. }
    replace (match round x with O => _ | S _ => _ end) with (type_A G T V x)
      by (unfold type_A, reached; destruct (round x); now rewrite ?Hrounds).
    apply decides_and; [apply decides_and; [apply nothing_forced_test_spec|]|].
    - rewrite forallb_forall. unfold inside, known. setoid_rewrite remember_eq.
      split; intros Hall v Hv%Hall; now destruct (level x v).
    - rewrite <- Hrounds. unfold of_round. generalize (machines G).
      induction l as [|v rest IH]; simpl; [easy|]. now destruct (has_level known (round x) v).
  Qed.
End Exploring.
