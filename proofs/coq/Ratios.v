(** Under each theorem's hypotheses, its methods apply at every guess, and promise its ratio. *)

From Pebblepush Require Export Searching.

Section TwoWeights.
  Context {I : instance} {W w : Z}.
  Hypothesis Hordered : w <= W.
  Hypothesis Hweights :
    forall j, In j (movable I) -> weight I j = w \/ weight I j = W /\ has_two_machines I j.

  (** If two different weights occur, they are these two. *)
  Lemma both_weights_occur :
    light_weight I < heavy_weight I -> light_weight I = w /\ heavy_weight I = W.
  Proof.
    intros Hdiffer. destruct (light_weight_spec I) as [_ [|(j & Hj & Hlight)]]; [lia|].
    pose proof (movable_weight I j Hj).
    destruct (heavy_weight_spec I) as (_ & _ & [|(k & Hk & Hheavy)]); [lia|].
    destruct (Hweights j Hj) as [|[]], (Hweights k Hk) as [|[]]; lia.
  Qed.

  (** At every guess, one of Section 3's three methods applies. *)
  Lemma two_valued_applies core t :
    core = Algorithm1 \/ core = ModifiedAlgorithm1 /\ 2 * w <= W -> 0 <= t ->
    method_applies I t (two_valued_method I core t).
  Proof.
    intros Hcore Ht. split; [exact Ht|right]. unfold two_valued_method.
    destruct (Z.leb_spec (2 * heavy_weight I) t); [easy|].
    destruct (Z.ltb_spec t (2 * light_weight I)); [easy|].
    destruct both_weights_occur as [Hlight Hheavy]; [lia|].
    assert (Htwo : has_two_weights I) by (intros j [|[]]%Hweights; lia).
    assert (Hrocks : forall r, In r (heavier_than I (light_weight I)) -> has_two_machines I r)
      by (intros r [[|[]]%Hweights ?]%in_heavier; [lia|assumption]).
    destruct Hcore as [->|[-> ?]]; (split; [split; [exact Htwo|lia]|exact Hrocks]).
  Qed.

  (** Each of them promises at most 3t/2. *)
  Lemma ratio_1 t :
    heavy_weight I <= t ->
    (inject_Z (promised I t (two_valued_method I Algorithm1 t)) <= 3 / 2 * inject_Z t)%Q.
  Proof.
    intros Ht. pose proof (proj1 (heavy_weight_spec I)). unfold two_valued_method.
    destruct (Z.leb_spec (2 * heavy_weight I) t); [|destruct (t <? 2 * light_weight I)].
    all: cbn [promised]; clear_denominators; Z.div_mod_to_equations; lia.
  Qed.

  (** With the modified algorithm, each promises at most (1 + ⌊W/2⌋/W)t. *)
  Lemma ratio_3 t :
    0 < w -> heavy_weight I <= t ->
    (inject_Z (promised I t (two_valued_method I ModifiedAlgorithm1 t))
     <= (1 + inject_Z (W / 2) / inject_Z W) * inject_Z t)%Q.
  Proof.
    intros Hw Ht. destruct (heavy_weight_spec I) as (Hnonneg & _ & Hreached).
    assert (Hheavy : heavy_weight I <= W)
      by (destruct Hreached as [|(j & [|[]]%Hweights & ?)]; lia).
    assert (Hhalf : W - 1 <= 2 * (W / 2) /\ 0 <= W / 2) by (Z.div_mod_to_equations; lia).
    enough (W * promised I t (two_valued_method I ModifiedAlgorithm1 t) <= (W + W / 2) * t)
      as Hscaled.
    { revert Hscaled. generalize (W / 2). destruct W; [lia| |lia]. intros half. clear_denominators.
      lia. }
    unfold two_valued_method. clear Hreached.
    destruct (Z.leb_spec (2 * heavy_weight I) t); [|destruct (Z.ltb_spec t (2 * light_weight I))];
      cbn [promised].
    - assert (W / 2 * (2 * heavy_weight I) <= W / 2 * t) by nia. nia.
    - nia.
    - destruct both_weights_occur as [_ Hsame]; [lia|]. rewrite Hsame in *. nia.
  Qed.
End TwoWeights.

(** The ratio of Theorem 3 is not negative. *)
Lemma ratio_3_nonneg W : 0 < W -> (0 <= 1 + inject_Z (W / 2) / inject_Z W)%Q.
Proof.
  intros HW. assert (Hhalf : 0 <= W / 2) by (Z.div_mod_to_equations; lia). revert Hhalf.
  generalize (W / 2). destruct W; try easy. intros half. clear_denominators. lia.
Qed.

(** From W on, a job above βt is above βW, so it has two machines. *)
Lemma general_applies_from I beta W t :
  is_valid_beta beta ->
  (forall j, In j (movable I) ->
     (beta * inject_Z W < inject_Z (weight I j))%Q -> has_two_machines I j) ->
  0 <= t -> t < heavy_weight I \/ W <= t -> method_applies I t (Algorithm2 beta).
Proof.
  intros Hbeta Hheavy Ht Hrange. split; [exact Ht|]. destruct Hrange; [now left|right].
  split; [exact Hbeta|]. intros r [Hr Hrock%floor_lt]%in_heavier. apply (Hheavy r Hr).
  destruct beta as [p q], Hbeta as [Hlow _]. clear Hheavy. clear_denominators. nia.
Qed.

(** If W is the largest movable weight, that covers every guess. *)
Lemma general_applies I beta t :
  is_valid_beta beta ->
  (forall j, In j (movable I) ->
     (beta * inject_Z (heavy_weight I) < inject_Z (weight I j))%Q -> has_two_machines I j) ->
  0 <= t -> method_applies I t (Algorithm2 beta).
Proof. intros Hbeta Hheavy Ht. apply (general_applies_from _ _ _ _ Hbeta Hheavy Ht). lia. Qed.

(** A job that is heavier than all movable ones is part of a dedicated load. *)
Lemma heavier_is_dedicated I j :
  well_formed I -> In j (jobs I) -> heavy_weight I < weight I j ->
  exists v, In v (machines I) /\ weight I j <= dl I v.
Proof.
  intros HI Hj Hheavy. pose proof (first_is_eligible HI j Hj) as Hfirst.
  pose proof (eligible_known I HI j _ Hj Hfirst) as Hv. exists (first_machine I j).
  split; [exact Hv|]. assert (Hfixed : has_choice I j = false).
  { apply not_true_is_false. intros Hchoice%Nat.ltb_lt.
    destruct (heavy_weight_spec I) as (? & Hmost & _).
    enough (weight I j <= heavy_weight I) by lia. apply Hmost, in_movable. intuition lia. }
  rewrite <- (Z.add_0_l (weight I j)). apply Z.add_le_mono; [now apply HI|].
  eapply Z.le_trans; [|apply (term_le_sum _ _ j); [|exact Hj]].
  - cbv beta. now rewrite Hfixed, (proj2 (mem_true _ _) Hfirst).
  - intros k ?%(weight_nonneg I HI). now destruct (_ && _).
Qed.

(** So below its weight, the method of Gairing et al. cannot start. *)
Lemma below_dedicated_job I j t :
  well_formed I -> In j (jobs I) -> heavy_weight I <= t < weight I j -> fails_at_once I t Gairing.
Proof.
  intros HI Hj Ht. destruct (heavier_is_dedicated I j HI Hj) as (v & Hv & Hload); [lia|].
  intros [| |positions| | | | | | | | | | |]; try easy; [|now eauto].
  intros (_ & Hwithin & _). specialize (Hwithin v Hv).
  change (dl I v + 0 + 0 <= t) in Hwithin. lia.
Qed.

(** The ratio of Theorem 2 is not negative. *)
Lemma ratio_2_nonneg beta : is_valid_beta beta -> (0 <= 5 / 3 + beta / 3)%Q.
Proof. intros [Hlow _]. destruct beta. clear_denominators. lia. Qed.

(** From W on, t + W - 1 is at most (2 - 1/W)t. *)
Lemma gairing_ratio I t :
  0 < heavy_weight I <= t ->
  (inject_Z (promised I t Gairing) <= (2 - 1 / inject_Z (heavy_weight I)) * inject_Z t)%Q.
Proof. cbn [promised]. destruct (heavy_weight I); [lia| |lia]. clear_denominators. nia. Qed.

(** That ratio is not negative. *)
Lemma gairing_ratio_nonneg W : 0 < W -> (0 <= 2 - 1 / inject_Z W)%Q.
Proof. destruct W; [lia| |lia]. clear_denominators. lia. Qed.
