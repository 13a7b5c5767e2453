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
Lemma general_applies I beta t :
  is_valid_beta beta ->
  (forall j, In j (movable I) ->
     (beta * inject_Z (heavy_weight I) < inject_Z (weight I j))%Q -> has_two_machines I j) ->
  0 <= t -> method_applies I t (Algorithm2 beta).
Proof.
  intros Hbeta Hheavy Ht. split; [exact Ht|].
  destruct (Z_lt_le_dec t (heavy_weight I)); [now left|right].
  split; [exact Hbeta|]. intros r [Hr Hrock%floor_lt]%in_heavier. apply (Hheavy r Hr).
  destruct beta as [p q], Hbeta as [Hlow _]. clear Hheavy. clear_denominators. nia.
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
