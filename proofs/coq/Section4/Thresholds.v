(** The thresholds of Section 4 for β = p/q, in whole numbers. *)

From Pebblepush Require Export Section4.Lemma4 Steps.Guess.

(** An integer is above a floor if it is above the fraction. *)
Lemma floor_lt x z : Qfloor x < z <-> (x < inject_Z z)%Q.
Proof.
  destruct x as [n d]. unfold Qlt. simpl. pose proof (Z.div_mod n (Zpos d)).
  pose proof (Z.mod_pos_bound n (Zpos d)). nia.
Qed.

(** An integer is below a ceiling if it is below the fraction. *)
Lemma lt_ceiling x z : z < Qceiling x <-> (inject_Z z < x)%Q.
Proof.
  unfold Qceiling. transitivity (Qfloor (- x) < - z); [lia|]. rewrite floor_lt.
  destruct x. unfold Qlt. simpl. lia.
Qed.

(** Turns a comparison of fractions into one of integers. *)
Ltac clear_denominators := cbv [Qlt Qle Qplus Qminus Qopp Qmult Qdiv Qinv inject_Z Qnum Qden] in *.

Section Thresholds.
  Variables (t p : Z) (denominator : positive).
  Notation q := (Zpos denominator).
  Notation beta := (Qmake p denominator).
  Notation T := (thresholds_at t beta).

  (** Rounding changes no comparison with an integer. *)
  Theorem thresholds_exact load :
    (heaviest_pebble T < load <-> p * t < q * load) /\
    (target T < load <-> (5 * q + p) * t < 3 * q * load) /\
    (room T < load <-> (5 * q - 2 * p) * t < 3 * q * load) /\
    (load < light T <-> 3 * q * load < (2 * q + p) * t).
  Proof.
    cbn [heaviest_pebble target room light thresholds_at]. rewrite !floor_lt, lt_ceiling.
    clear_denominators. lia.
  Qed.

  Hypotheses (Hbeta : is_valid_beta beta) (Ht : 0 <= t).

  (** 4/7 <= β <= 1, multiplied out. *)
  Lemma beta_bounds : 4 * q * t <= 7 * p * t /\ p * t <= q * t /\ 0 <= p * t.
  Proof. destruct Hbeta as [Hlow Hhigh]. clear_denominators. nia. Qed.

  (** A rock weighs more than t/2. *)
  Lemma rock_is_big weight : heaviest_pebble T < weight -> t < 2 * weight.
  Proof.
    intros Hrock%thresholds_exact. pose proof beta_bounds. apply (Z.mul_lt_mono_pos_l q); lia.
  Qed.

  (** A machine with room can take any pebble. *)
  Lemma pebble_fits_room : room T + heaviest_pebble T <= target T.
  Proof.
    destruct (thresholds_exact (heaviest_pebble T)) as (? & _).
    destruct (thresholds_exact (room T + heaviest_pebble T)) as (_ & ? & _).
    destruct (thresholds_exact (room T)) as (_ & _ & ? & _). lia.
  Qed.

  (** These are the exact numbers that Lemma 4 asks for, in units of 1/(3q). *)
  Lemma thresholds_are_exact (G : reduced) :
    (forall r, In r (rocks G) -> heaviest_pebble T < weight G r) ->
    are_exact G t T (3 * q) ((2 * q + p) * t) ((q - p) * t).
  Proof.
    intros Hrocks. pose proof beta_bounds. split; try lia.
    - intros load Hload%thresholds_exact. lia.
    - intros load Hload%thresholds_exact. lia.
    - apply thresholds_exact.
    - intros r Hr%Hrocks%thresholds_exact. lia.
    - destruct (thresholds_exact (room T)) as (_ & ? & ? & _). lia.
    - destruct (thresholds_exact 0) as (_ & ? & _). lia.
  Qed.
End Thresholds.
