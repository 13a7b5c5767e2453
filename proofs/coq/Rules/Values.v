(** Job values that use the rules. Rates only shorten the check of a machine's cap. *)

From Coq Require Import Permutation.
From Pebblepush Require Export Rules.Hosting Rules.Choosing.

Record rates := Rates { time_rate : Z; place_rate : Z }.

Section OneMachine.
  Variables (p : packing) (value : bundle -> Z) (v : machine) (its : rates) (cap : Z).

  Definition gain (b : bundle) : Z :=
    let total := need b v in
    value b - time_rate its * total TIME - place_rate its * total PLACES.

  Definition offer_to (b : bundle) : offer :=
    let total := need b v in
    let seat := first_seat b in
    let is_single := (1 <=? total seat) && (limit p v seat <=? 1) in
    Offer (Item (total TIME) (value b)) (total PLACES) (if is_single then Some seat else None).

  (** No set is worth more than this, nor than this plus the gain of any bundle in it. *)
  Definition by_rates (some : list bundle) : Z :=
    time_rate its * limit p v TIME + place_rate its * limit p v PLACES
    + sum_loop (fun b => Z.max 0 (gain b)) some.

  Definition cap_holds (valued : list bundle) : bool :=
    let fitting := filter_loop (fun b => has_room p b v) valued in
    let most := by_rates fitting in
    (0 <=? time_rate its) && (0 <=? place_rate its)
    && (if most <=? cap then true
        else none_worth_more (limit p v TIME) (limit p v PLACES) cap
               (map_loop offer_to (filter_loop (fun b => cap <? most + gain b) fitting))).

  Variable s : bundle -> machine.

  (** Some of the bundles, whose needs on [v] are within its limits. *)
  Record are_within (some : list bundle) : Prop := {
    within_nonneg : forall b r, In b some -> 0 <= need b v r;
    within_limits : forall r, sum_on s v (fun b => need b v r) some <= limit p v r;
  }.

  (** Fewer bundles are within the limits too. *)
  Lemma fewer_are_within keep some : are_within some -> are_within (filter keep some).
  Proof.
    intros [Hsigns Hlimits]. constructor.
    - intros b r [Hb _]%filter_In. auto.
    - intros r. rewrite sum_on_filter; auto.
  Qed.

  (** Their order does not matter. *)
  Lemma reordered_are_within some same :
    Permutation same some -> are_within some -> are_within same.
  Proof.
    intros Hsame [Hsigns Hlimits]. constructor.
    - intros b r. rewrite Hsame. apply Hsigns.
    - intros r. unfold sum_on. rewrite (sum_permutation _ _ _ Hsame). apply Hlimits.
  Qed.

  (** To leave out bundles that are elsewhere changes no sum. *)
  Lemma sum_on_kept amount keep some :
    (forall b, In b some -> s b = v -> keep b = true) ->
    sum_on s v amount (filter keep some) = sum_on s v amount some.
  Proof.
    intros Hkept. unfold sum_on. rewrite sum_filter. apply sum_ext. intros b Hb.
    destruct (N.eqb_spec (s b) v); [now rewrite Hkept|now destruct (keep b)].
  Qed.

  (** The worth on the machine is within the rates' bound, less the losses of its bundles. *)
  Lemma worth_by_rates some :
    0 <= time_rate its -> 0 <= place_rate its -> are_within some ->
    sum_on s v value some + sum_on s v (fun b => Z.max 0 (- gain b)) some <= by_rates some.
  Proof.
    intros Htime Hplace [_ Hlimits]. unfold by_rates. as_usual.
    pose proof (Z.mul_le_mono_nonneg_l _ _ _ Htime (Hlimits TIME)) as Htimes.
    pose proof (Z.mul_le_mono_nonneg_l _ _ _ Hplace (Hlimits PLACES)) as Hplaces.
    etransitivity; [|exact (proj1 (Z.add_le_mono_r _ _ _) (Z.add_le_mono _ _ _ _ Htimes Hplaces))].
    unfold sum_on. rewrite <- !sum_scale, <- !sum_add.
    apply sum_le. intros b _. unfold gain. destruct (s b =? v)%N; lia.
  Qed.

  (** A seat that a machine has once is taken once at most. *)
  Lemma seats_taken_once some seat :
    are_within some -> chosen_total offer_to (fun b => (s b =? v)%N) (sits seat) some <= 1.
  Proof.
    intros [Hsigns Hlimits]. unfold chosen_total, sits. cbn [offer_to offer_seat].
    destruct seat as [r|]; [destruct (Z.leb_spec (limit p v r) 1) as [Hone|Hmore]|].
    - apply Z.le_trans with (2 := Hone). rewrite <- Hlimits. apply sum_le. intros b Hb%(Hsigns b r).
      destruct (_ && _) eqn:Hsingle; destruct (s b =? v)%N; cbn [same_seat]; try lia.
      destruct (N.eqb_spec r (first_seat b)) as [->|]; lia.
    - rewrite sum_zero; [easy|]. intros b _.
      destruct (_ && _) eqn:Hsingle; destruct (s b =? v)%N; cbn [same_seat]; try lia.
      destruct (N.eqb_spec r (first_seat b)) as [->|]; lia.
    - rewrite sum_zero; [easy|]. intros b _. now destruct (s b =? v)%N.
  Qed.

  (** If the check passes, the bundles on the machine are worth no more than its cap. *)
  Lemma cap_holds_sound valued :
    are_within valued -> (forall b, In b valued -> s b = v -> has_room p b v = true) ->
    cap_holds valued = true -> sum_on s v value valued <= cap.
  Proof.
    unfold cap_holds. as_usual.
    intros Hwithin Hroom [[Htime%Z.leb_le Hplace%Z.leb_le]%andb_true_iff Hcheck]%andb_true_iff.
    rewrite <- (sum_on_kept _ _ _ Hroom).
    apply (fewer_are_within (fun b => has_room p b v)) in Hwithin.
    set (fitting := filter _ valued) in *.
    pose proof (worth_by_rates fitting Htime Hplace Hwithin) as Hworth.
    set (loss := fun b => Z.max 0 (- gain b)) in *.
    assert (Hlosses : forall b, In b fitting -> 0 <= loss b) by (unfold loss; lia).
    pose proof (sum_on_nonneg s v loss fitting Hlosses).
    destruct (Z.leb_spec (by_rates fitting) cap); [lia|].
    destruct (Z_le_gt_dec (sum_on s v value fitting) cap) as [|Hmore]; [assumption|].
    rewrite <- (sum_on_kept _ (fun b => cap <? by_rates fitting + gain b)).
    - apply (fewer_are_within (fun b => cap <? by_rates fitting + gain b)) in Hwithin.
      refine (none_worth_more_sound offer_to (fun b => (s b =? v)%N) _ _ _ _ _ _ _ _ Hcheck).
      + intros b Hb. split; now apply Hwithin.
      + apply Hwithin.
      + apply Hwithin.
      + intros seat. now apply seats_taken_once.
    - intros b Hb Hon. pose proof (term_le_sum_on s loss fitting b Hlosses Hb) as Hloss.
      rewrite Hon in Hloss. unfold loss at 1 in Hloss. lia.
  Qed.
End OneMachine.

Record valuation := Valuation {
  job_values : amounts;
  machine_caps : amounts;
  time_rates : amounts;
  place_rates : amounts;
}.

Definition valuation_holds (p : packing) (given : valuation) : bool :=
  let value_of_job := totals (job_values given) in
  let value b := sum value_of_job (members b) in
  let cap := totals (machine_caps given) in
  let per_time := totals (time_rates given) in
  let per_place := totals (place_rates given) in
  let valued := filter_loop (fun b => 0 <? value b) (loose p) in
  let is_past_t v := limit p v TIME <? 0 in
  let valued_at := guests valued in
  let holds v := cap_holds p value v (Rates (per_time v) (per_place v)) (cap v) (valued_at v) in
  let named := app_loop (machine_caps given) (app_loop (time_rates given) (place_rates given)) in
  forallb (member (flat_map_loop members (loose p))) (map_loop fst (job_values given))
  && forallb (member (shelves p)) (map_loop fst named)
  && forallb (fun v => if is_past_t v then true else holds v) (shelves p)
  && (sum_loop cap (shelves p) <? sum_loop value valued).

(** Every bundle is on some machine, so the values cannot sum to more than the caps. *)
Lemma valuation_sound p given : is_proper p -> valuation_holds p given = true -> is_refuted p.
Proof.
  unfold valuation_holds. as_usual.
  intros Hp [[_ Hcaps]%andb_true_iff Hexcess%Z.ltb_lt]%andb_true_iff s Hs.
  revert Hexcess. apply Z.le_ngt. rewrite <- (sum_over_all_places s _ _ (shelves p)).
  - apply sum_le. intros v Hv. rewrite forallb_forall in Hcaps. specialize (Hcaps v Hv).
    assert (Hwithin : are_within p v s (loose p)).
    { constructor; [intros b r; apply Hp|intros r; now apply Hs]. }
    cbn beta in Hcaps. destruct (Z.ltb_spec (limit p v TIME) 0) as [Hpast|].
    + destruct Hwithin as [Hsigns Hlimits]. specialize (Hlimits TIME).
      pose proof (sum_on_nonneg s v _ _ (fun b => Hsigns b TIME)). lia.
    + set (valued := filter _ (loose p)) in *. pose proof (guests_permutation valued v) as Hguests.
      apply (cap_holds_sound _ _ _ _ _ s) in Hcaps.
      * unfold sum_on in Hcaps. rewrite (sum_permutation _ _ _ Hguests) in Hcaps.
        rewrite <- Hcaps. apply Z.eq_le_incl. symmetry. apply sum_on_kept.
        intros b [Hb _]%filter_In <-. now apply Hs.
      * apply (reordered_are_within _ _ _ _ _ Hguests). now do 2 apply fewer_are_within.
      * intros b. rewrite Hguests. intros [[Hb _]%filter_In _]%filter_In <-.
        now apply has_room_where_it_is.
  - apply Hp.
  - intros b [Hb _]%filter_In. now apply Hs.
Qed.
