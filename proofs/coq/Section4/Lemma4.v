(** Lemma 4: if a machine is overloaded and no push is possible, no schedule is within [t].

    The proof is a system of payments. Each activated machine pays a fee to each of its rocks inside
    the conflict set, out of its load, and no rock ends in debt. *)

From Pebblepush Require Export Section4.Rounds.

(** The thresholds in exact numbers. All amounts are multiplied by [unit], to keep them whole:
    [a] is (2/3 + β/3)t, and [h] is (1 - β)t/3, which is half of the room above [t]. *)
Record are_exact (G : reduced) (t : Z) (T : thresholds) (unit a h : Z) : Prop := {
  unit_positive : 0 < unit;
  h_nonneg : 0 <= h;
  a_and_h : a + h = unit * t;
  beta_large : 6 * h <= a;  (* this is β >= 4/7 *)
  above_target : forall load, target T < load -> unit * t + a < unit * load;
  above_room : forall load, room T < load -> unit * t + 2 * h < unit * load;
  below_light : forall load, load < light T <-> unit * load < a;
  rocks_heavy : forall r, In r (rocks G) -> unit * t - 3 * h < unit * weight G r;
  room_below_target : room T <= target T;
  target_nonneg : 0 <= target T;
}.

Section Payments.
  Context {G : reduced} {t : Z} {T : thresholds} {unit a h : Z}.
  Hypothesis HG : is_reduced G t.
  Hypothesis Hexact : are_exact G t T unit a h.

  Variables (position : placement) (x : exploration).
  Notation V := (view_of G position).
  Notation arcs := (arcs G (rocks G)).
  Notation w e := (weight G (rock e)).
  Notation in_A := (is_inside (level x)).
  Notation in_C := (is_inside (conflict x)).

  Hypothesis Hended : has_ended G T V x.
  Hypothesis Hoverloaded : of_round G (level x) 0 <> [].
  Hypothesis Hstuck : forall p v, ~ may_push G T V x position p v.

  Let HS : is_setting G t V := view_setting HG position.
  Let Hx : is_reached G T V x := proj1 Hended.

  (** ** The rocks inside the conflict set *)

  Definition inner : list arc := filter (fun e => in_C (head e)) (directed x).

  (** An inner rock is directed towards a machine of C. *)
  Lemma in_inner e : In e inner <-> In e (directed x) /\ inside (conflict x) (head e).
  Proof. unfold inner. now rewrite filter_In, (reflect_iff _ _ (is_inside_spec _ _)). Qed.

  (** It is an arc. *)
  Lemma inner_arc e : In e inner -> In e arcs.
  Proof. intros [He _]%in_inner. apply (directed_arc HS x e Hx He). Qed.

  (** Its tail is in C too. *)
  Lemma inner_tail e : In e inner -> inside (conflict x) (tail e).
  Proof.
    intros [He [k Hk%by_own_round]%inside_iff]%in_inner. apply (by_round_inside _ k).
    apply (child_in_conflict HS x k e Hx (ended_complete HS x k Hended) He Hk).
  Qed.

  (** The rock to a father in C is inner. *)
  Lemma father_is_inner k e : In e (directed x) -> by_round (conflict x) k (head e) -> In e inner.
  Proof. intros He Hhead%by_round_inside. now apply in_inner. Qed.

  (** A sum over the inner rocks that have [v] at one end, or that a placement gives to [v]. *)
  Definition at_machine (place : arc -> machine) (v : machine) (amount : arc -> Z) : Z :=
    Σ e in inner, when (place e =? v)%N (amount e).

  Notation one := (fun _ => 1).
  Notation children v := (at_machine head v one).
  Notation fathers v := (at_machine tail v one).

  (** Smaller amounts have a smaller sum. *)
  Lemma at_machine_le place v f g :
    (forall e, In e inner -> f e <= g e) -> at_machine place v f <= at_machine place v g.
  Proof. intros H. apply sum_le. intros e He%H. compare_names; lia. Qed.

  (** Equal amounts sum to a multiple of their count. *)
  Lemma at_machine_const place v c : at_machine place v (fun _ => c) = c * at_machine place v one.
  Proof. unfold at_machine. apply sum_when. Qed.

  (** Each inner rock is counted at its place. *)
  Lemma at_machine_positive place e : In e inner -> 0 < at_machine place (place e) one.
  Proof. intros He. apply count_positive. exists e. now rewrite N.eqb_refl. Qed.

  (** All the rocks on a machine of C are inner. *)
  Lemma inner_rock_load v :
    inside (conflict x) v -> rock_load G x v = at_machine head v (fun e => w e).
  Proof.
    intros Hv. unfold at_machine, inner. rewrite sum_filter. apply sum_ext. intros e _.
    destruct (is_inside_spec (conflict x) (head e)); compare_names; subst; easy.
  Qed.

  (** A machine of C with no child carries no rock. *)
  Lemma no_children v : inside (conflict x) v -> children v = 0 -> rock_load G x v = 0.
  Proof.
    intros Hv Hnone. apply childless. intros (e & He & <-).
    pose proof (at_machine_positive head e). rewrite in_inner in *. intuition lia.
  Qed.

  (** ** What a machine can pay *)

  Definition shortfall (e : arc) : Z := unit * t - unit * w e.
  Definition fee (e : arc) : Z := Z.min (shortfall e) (2 * h).

  (** Shortfalls and weights add up to [t] for each rock. *)
  Lemma shortfall_sum place v :
    at_machine place v shortfall
    = unit * t * at_machine place v one - unit * at_machine place v (fun e => w e).
  Proof.
    unfold at_machine, shortfall. rewrite <- !sum_scale, <- sum_sub.
    apply sum_ext. intros e _. compare_names; lia.
  Qed.

  (** No fee is above 2h. *)
  Lemma fees_flat place v : at_machine place v fee <= 2 * h * at_machine place v one.
  Proof. rewrite <- at_machine_const. apply at_machine_le. intros. apply Z.le_min_r. Qed.

  (** The fees to a machine's children are at most their shortfalls. *)
  Lemma fees_of_children v :
    inside (conflict x) v ->
    at_machine head v fee <= unit * t * children v - unit * rock_load G x v.
  Proof.
    intros Hv. rewrite (inner_rock_load v Hv), <- shortfall_sum.
    apply at_machine_le. intros. apply Z.le_min_l.
  Qed.

  (** The fees to its fathers are at most one father's shortfall, and 2h for each other. *)
  Lemma fees_with_father e :
    In e inner -> at_machine tail (tail e) fee <= 2 * h * (fathers (tail e) - 1) + shortfall e.
  Proof.
    intros He. pose proof (at_machine_const tail (tail e) (2 * h)) as Hflat.
    enough (at_machine tail (tail e) fee + (2 * h - fee e)
            <= at_machine tail (tail e) (fun _ => 2 * h))
      by (unfold fee in *; lia).
    eapply Z.le_trans;
      [|apply (sum_le_by (fun f => when (tail f =? tail e)%N (fee f))) with (2 := He)].
    - cbv beta. now rewrite N.eqb_refl.
    - intros f _. unfold fee. compare_names; lia.
  Qed.

  (** A rock that has activated a machine by Rule 2 lends it [h]. *)
  Variable user : job -> option machine.
  Hypothesis Huser : explains G T V user x.

  Definition loan (e : arc) : Z := if user (rock e) then h else 0.
  Definition borrower (e : arc) : machine :=
    if same (user (rock e)) (Some (tail e)) then tail e else head e.

  (** No loan is negative. *)
  Lemma loan_terms v e : 0 <= when (borrower e =? v)%N (loan e).
  Proof.
    pose proof (h_nonneg _ _ _ _ _ _ Hexact). unfold loan. destruct (user _); compare_names; lia.
  Qed.

  (** A machine of Type C has its loan. *)
  Lemma type_C_borrows k e :
    In e arcs -> inside (level x) (tail e) -> by_round (level x) k (head e) ->
    user (rock e) = Some (tail e) -> h <= at_machine borrower (tail e) loan.
  Proof.
    intros He Htail%(activated_inside HS x _ Hx) Hhead%(activated_by_round HS x _ _ Hx) Hused.
    assert (Hinner : In e inner \/ In (reverse e) inner).
    { rewrite !in_inner. pose proof (by_round_inside _ _ _ Hhead).
      destruct (points_out _ _ (ended_complete HS x k Hended) _ (arc_reverse e He) Hhead) as [|[]];
        destruct e; auto. }
    pose proof (ends_differ HS e He).
    destruct Hinner as [Hf|Hf].
    all: eapply Z.le_trans; [|apply (term_le_sum _ _ _ (fun f _ => loan_terms (tail e) f) Hf)].
    all: unfold borrower, loan; simpl; rewrite Hused.
    - rewrite !N.eqb_refl. lia.
    - rewrite (proj2 (N.eqb_neq (tail e) (head e))), N.eqb_refl by assumption. lia.
  Qed.

  (** As no push is possible, each activated machine is well loaded in one of four ways. *)
  Inductive is_loaded (v : machine) : Prop :=
  | no_room : room T < total G V x v -> is_loaded v
  | critical e : In e inner -> tail e = v -> target T < L V v + w e -> is_loaded v
  | nearly_critical e :
      In e inner -> tail e = v -> room T < L V v + w e -> 0 < children v -> is_loaded v
  | borrowing e :
      In e inner -> tail e = v -> target T < total G V x v + w e ->
      h <= at_machine borrower v loan -> is_loaded v.

  (** A machine that could be sent a pebble fails condition 3 or 4 of Push. *)
  Lemma refuses_pebble p v : goes_one_level_up G position (level x) p v -> is_loaded v.
  Proof.
    intros Hup. destruct (Z_lt_le_dec (room T) (total G V x v)); [now apply no_room|].
    search inner for (fun e => tail e = v /\ room T < L V v + w e)
      as [(e & He & Htail & Hload)|Hnone].
    - apply (nearly_critical v e); auto. apply Z.nle_gt. intros Hleaf.
      apply (Hstuck p v). split; [exact Hup|]. split; [assumption|left]. intros f Hf <- _.
      apply inner_tail in He. rewrite Htail in He.
      pose proof (at_machine_positive head f (proj2 (in_inner f) (conj Hf He))). lia.
    - destruct (Hstuck p v). split; [exact Hup|]. split; [assumption|right].
      intros e He Htail Hhead.
      specialize (Hnone e (proj2 (in_inner e) (conj He Hhead))). lia.
  Qed.

  (** Types A, B and C are each well loaded. *)
  Lemma activated_is_loaded v : inside (level x) v -> is_loaded v.
  Proof.
    intros Hinside. pose proof Hinside as [i Hv]%inside_iff.
    destruct (proj1 Huser v i Hv) as [[[_ Hover]|(k & u & -> & Hu & Hreach)]|[Hcritical|Htype_C]].
    - apply no_room. pose proof (room_below_target _ _ _ _ _ _ Hexact). lia.
    - destruct (reachable_goes_up _ _ _ _ _ _ Hu Hv Hreach) as (p & _ & Hup).
      now apply (refuses_pebble p).
    - destruct Hcritical as (e & ? & ? & ? & ?). apply (critical v e); eauto using father_is_inner.
    - destruct Htype_C as [(e & ? & ? & ? & ?) (f & ? & <- & ? & ?)].
      apply (borrowing _ e); eauto using father_is_inner, type_C_borrows.
  Qed.

  (** What is left to [v] when it has paid all its fees. *)
  Definition surplus (v : machine) : Z :=
    unit * L V v + a * (children v - 1) + 2 * h * (fathers v - 1) + at_machine borrower v loan
    - at_machine head v fee - at_machine tail v fee.

  (** Each activated machine can pay its fees, and an overloaded one has something left. This stands
      for the paper's Claims 2 to 7. *)
  Lemma can_pay v :
    In v (machines G) -> inside (level x) v ->
    0 <= surplus v /\ (target T < total G V x v -> 0 < surplus v).
  Proof.
    intros Hknown Hv. pose proof (activated_inside HS x v Hx Hv) as Hconflict.
    destruct Hexact as [Hunit Hh Hsum Hbeta Htarget Hroom _ _ Hbelow _].
    assert (Hloans : 0 <= at_machine borrower v loan) by (apply sum_nonneg; auto using loan_terms).
    assert (Hchildren : 0 <= children v) by apply count_nonneg.
    pose proof (fees_flat head v) as Hflat. pose proof (fees_flat tail v) as Hflat'. unfold surplus.
    destruct (Z_le_gt_dec 2 (children v)) as [Hmany|Hfew].
    - (* Two children or more pay for everything. This is where β >= 4/7 is needed. *)
      assert (Hbase : 0 <= L V v) by (rewrite view_load; now apply (load_without_rocks_nonneg HG)).
      assert (2 * h * (children v + 1) <= a * (children v - 1)) by (clear - Hh Hbeta Hmany; nia).
      assert (0 <= unit * L V v) by (clear - Hunit Hbase; nia).
      split; [lia|]. intros Hover.
      destruct (Z_lt_le_dec (target T) (L V v)) as [Hfull%Htarget|]; [lia|].
      destruct (lemma_3 HS x v Hx) as (e & _ & _ & _ & Honly & _); [lia|].
      enough (children v <= 1) by lia. apply count_at_most_one.
      + apply NoDup_filter, (NoDup_map_inv rock), (reached_tidy HS x Hx).
      + intros f g [Hf _]%in_inner [Hg _]%in_inner ?%N.eqb_eq ?%N.eqb_eq.
        now rewrite (Honly f), (Honly g).
    - (* With no child or one, the load covers the shortfalls that matter. *)
      pose proof (fees_of_children v Hconflict) as Hchild_fees.
      pose proof (no_children v Hconflict) as Hno_rocks.
      assert (Hcases : children v = 0 /\ rock_load G x v = 0 \/ children v = 1) by lia.
      fold (surplus v). enough (0 < surplus v) by lia. unfold surplus.
      destruct (activated_is_loaded v Hv)
        as [Hload%Hroom|e He <- Hload%Htarget|e He <- Hload%Hroom Hchild|e He <- Hload%Htarget
          Hloan].
      all: try pose proof (fees_with_father e He) as Hfather_fees; unfold total, shortfall in *.
      all: clear Htarget Hroom Hno_rocks.
      all: destruct Hcases as [[Hd Hrocks]|Hd]; rewrite Hd, ?Hrocks in *; lia.
  Qed.

  (** A machine of C that is not activated has a child and a father. *)
  Lemma idle_has_both v :
    inside (conflict x) v -> ~ inside (level x) v -> 1 <= children v /\ 1 <= fathers v.
  Proof.
    intros Hconflict Hidle. pose proof Hconflict as [k Hk]%inside_iff.
    destruct (why_in_conflict HS x Hx v k Hk) as [|(e & He & <- & Hhead & Hforced)].
    { destruct Hidle. apply inside_iff. eauto. }
    pose proof (at_machine_positive tail e (father_is_inner k e He Hhead)). split; [|lia].
    assert (0 <= children (tail e)) by apply count_nonneg.
    enough (children (tail e) <> 0) by lia. intros Hnone%(no_children _ Hconflict).
    apply Hidle, (by_round_inside _ k), (pressed_activated _ _ (ended_complete HS x k Hended)).
    all: eauto using (directed_arc HS), by_own_round. unfold total in Hforced. lia.
  Qed.

  (** ** No rock ends in debt *)

  Variable psi : placement.
  Hypothesis Hpsi : in_Psi G (rocks G) psi.
  Notation taker := (fun e => psi (rock e)).

  (** By Rule 2, a light rock inside C has both ends activated or neither. *)
  Lemma light_joins_both e :
    In e arcs -> w e < light T -> inside (conflict x) (tail e) -> inside (level x) (head e) ->
    inside (level x) (tail e).
  Proof.
    intros He Hlight [i Hi%by_own_round]%inside_iff [k Hk%by_own_round]%inside_iff.
    apply (by_round_inside _ (i + k)), (light_activated _ _ (ended_complete HS x _ Hended)); auto.
    all: eapply by_round_later; [eassumption|lia].
  Qed.

  (** A rock's fees cover its shortfall and its loan: one fee if it is not light, and two if it
      is. *)
  Lemma no_debt e :
    In e inner ->
    when (in_A (psi (rock e))) (shortfall e) + when (in_A (borrower e)) (loan e)
    <= when (in_A (head e)) (fee e) + when (in_A (tail e)) (fee e).
  Proof.
    intros Hinner. pose proof (inner_arc e Hinner) as He.
    destruct Hexact as [Hunit Hh Hsum _ _ _ Hlight Hheavy _ _].
    specialize (Hheavy _ (arc_rock e He)). specialize (Hlight (w e)).
    assert (Hshort : 0 <= shortfall e) by (pose proof (arc_weight HS e He); unfold shortfall; nia).
    assert (Hloan : when (in_A (borrower e)) (loan e) <= when (w e <? light T) h).
    { pose proof (proj2 Huser e He) as Hused. unfold loan.
      destruct (in_A _), (user (rock e)), (Z.ltb_spec (w e) (light T)); try lia.
      destruct Hused; [discriminate|lia]. }
    assert (Hboth : w e < light T -> inside (level x) (head e) <-> inside (level x) (tail e)).
    { split; [apply light_joins_both|apply (light_joins_both (reverse e))];
      auto using arc_reverse, inner_tail.
      now apply in_inner. }
    assert (Hborrower : in_A (borrower e) = in_A (head e) \/ in_A (borrower e) = in_A (tail e))
      by (unfold borrower; destruct (same _ _); auto).
    unfold fee, shortfall in *.
    destruct (goes_to_an_end psi e Hpsi He) as [-> | ->], (Z.ltb_spec (w e) (light T)).
    all: destruct (is_inside_spec (level x) (head e)), (is_inside_spec (level x) (tail e));
      try tauto.
    all: destruct Hborrower as [Hb|Hb]; rewrite Hb in *; lia.
  Qed.

  (** ** Adding up *)

  (** Summing machine by machine is summing rock by rock. *)
  Lemma sum_at_machines (set : machine -> bool) place amount :
    (forall e, In e inner -> place e = tail e \/ place e = head e) ->
    Σ v in machines G, when (set v) (at_machine place v amount)
    = Σ e in inner, when (set (place e)) (amount e).
  Proof.
    intros Hends. apply sum_by_place; [apply (machines_nodup HG)|]. intros e He.
    destruct (Hends e He)
      as [-> | ->]; [apply (tail_known HS)|apply (head_known HS)]; now apply inner_arc.
  Qed.

  (** [psi] gives an inner rock to one of its ends. *)
  Lemma taker_is_end e : In e inner -> psi (rock e) = tail e \/ psi (rock e) = head e.
  Proof. intros He%inner_arc. now apply (goes_to_an_end psi e Hpsi). Qed.

  (** Over C, each inner rock is counted once. *)
  Lemma degree_sum place :
    (forall e, In e inner -> place e = tail e \/ place e = head e) ->
    Σ v in machines G, when (in_C v) (at_machine place v one) = Σ e in inner, 1.
  Proof.
    intros Hends. rewrite sum_at_machines by exact Hends. apply sum_ext. intros e He.
    destruct (is_inside_spec (conflict x) (place e)) as [|[]]; [reflexivity|].
    destruct (Hends e He) as [-> | ->]; [now apply inner_tail|now apply in_inner].
  Qed.

  (** The inner rocks are some of the rocks. *)
  Lemma inner_part (amount : job -> Z) v :
    (forall r, In r (rocks G) -> 0 <= amount r) ->
    at_machine taker v (fun e => amount (rock e)) <= Σ r in rocks G, when (psi r =? v)%N (amount r).
  Proof.
    intros Hamount. destruct (reached_tidy HS x Hx) as [Harcs Honce _ _ _].
    assert (Hterm : forall r, In r (rocks G) -> 0 <= when (psi r =? v)%N (amount r))
      by (intros r Hr%Hamount; compare_names; lia).
    transitivity (Σ r in map rock (directed x), when (psi r =? v)%N (amount r)).
    - unfold at_machine, inner. rewrite sum_map, sum_filter. apply sum_le.
      intros e He%Harcs%arc_rock%Hterm. destruct (in_C _); lia.
    - apply sum_part_le; auto; [apply HG|]. intros r (e & <- & He%Harcs%arc_rock)%in_map_iff.
      exact He.
  Qed.

  (** Each of the three counts sums to the number of inner rocks, which is at most |C|. *)
  Definition share (v : machine) : Z :=
    a * (children v - 1) + 2 * h * (fathers v - 1) + unit * t * (1 - at_machine taker v one).

  (** [psi] gives a machine at most one inner rock. *)
  Lemma takes_at_most_one v : at_machine taker v one <= 1.
  Proof.
    eapply Z.le_trans; [now apply (inner_part (fun _ => 1))|].
    apply (at_most_one_rock (rock_graph _ _ HG) psi v Hpsi).
  Qed.

  (** So the shares sum to at most 0. *)
  Lemma shares_sum : Σ v in machines G, when (in_C v) (share v) <= 0.
  Proof.
    destruct Hexact as [_ Hh Hsum _ _ _ _ _ _ _].
    set (over_C f := Σ v in machines G, when (in_C v) (f v)).
    assert (Hsplit : over_C share
                     = a * over_C (fun v => children v) + 2 * h * over_C (fun v => fathers v)
                       - unit * t * over_C (fun v => at_machine taker v one) - h * over_C (fun _ =>
                           1)).
    { unfold over_C, share. rewrite <- !sum_scale, <- sum_add, <- !sum_sub.
      apply sum_ext. intros v _. destruct (in_C v); lia. }
    assert (Hfew : over_C (fun v => at_machine taker v one) <= over_C (fun _ => 1)).
    { apply sum_le. intros v _. pose proof (takes_at_most_one v). destruct (in_C v); lia. }
    unfold over_C in *. rewrite Hsplit, <- Hsum.
    rewrite !degree_sum in * by auto using taker_is_end.
    clear - Hh Hfew. nia.
  Qed.

  (** What [v] carries above [t] under [psi], and what the rocks have received and spent at [v]. *)
  Definition excess (v : machine) : Z := L V v + rocks_on G psi v - t.
  Definition balance (v : machine) : Z :=
    at_machine head v fee + at_machine tail v fee
    - at_machine taker v shortfall - at_machine borrower v loan.

  (** As no rock is in debt, the balances sum to at least 0. *)
  Lemma balances_sum : 0 <= Σ v in machines G, when (in_A v) (balance v).
  Proof.
    set (over_A f := Σ v in machines G, when (in_A v) (f v)).
    assert (Hsplit : over_A balance
                     = over_A (fun v => at_machine head v fee) + over_A
                       (fun v => at_machine tail v fee)
                       - over_A (fun v => at_machine taker v shortfall)
                       - over_A (fun v => at_machine borrower v loan)).
    { unfold over_A, balance. rewrite <- sum_add, <- !sum_sub.
      apply sum_ext. intros v _. destruct (in_A v); lia. }
    unfold over_A in Hsplit. rewrite Hsplit, !sum_at_machines; auto using taker_is_end.
    - pose proof (sum_le _ _ _ no_debt) as Hdebts. rewrite !sum_add in Hdebts. lia.
    - intros e _. unfold borrower. destruct (same _ _); auto.
  Qed.

  (** A machine's load and share pay for its surplus and its balance. *)
  Lemma machine_account v :
    when (in_A v) (surplus v) + when (in_A v) (balance v)
    <= unit * when (in_A v) (excess v) + when (in_C v) (share v).
  Proof.
    destruct Hexact as [Hunit Hh Hsum Hbeta _ _ _ _ _ _].
    destruct (is_inside_spec (level x) v) as [Hv|Hidle], (is_inside_spec (conflict x) v)
      as [Hconflict|Hout].
    - assert (Hrocks : at_machine taker v (fun e => w e) <= rocks_on G psi v).
      { apply inner_part. intros r Hr%(rock_weights _ _ HG). lia. }
      apply (Z.mul_le_mono_pos_l _ _ unit Hunit) in Hrocks.
      unfold surplus, balance, excess, share. rewrite shortfall_sum. lia.
    - now destruct Hout; apply (activated_inside HS x v Hx).
    - destruct (idle_has_both v Hconflict Hidle) as [Hd Hf]. pose proof (takes_at_most_one v) as Hg.
      unfold share. rewrite <- Hsum. clear - Hh Hbeta Hd Hf Hg.
      rewrite Z.mul_0_r. repeat apply Z.add_nonneg_nonneg; try apply Z.mul_nonneg_nonneg; lia.
    - lia.
  Qed.

  (** Under any orientation in Ψ, the activated machines carry more than [t] each on average. *)
  Lemma activated_carry_too_much : 0 < Σ v in machines G, when (in_A v) (excess v).
  Proof.
    assert (Hsurplus : Σ v in machines G, 0 < Σ v in machines G, when (in_A v) (surplus v)).
    { pose proof Hoverloaded as (u & [_ Hu]%in_of_round)%nonempty_iff.
      destruct (conflict_has_overloaded HS x u Hx Hu) as (v & Hknown & Hv & Hover).
      apply (sum_lt _ _ _ v); [intros v' Hv'|exact Hknown|].
      - destruct (is_inside_spec (level x) v'); [now apply can_pay|lia].
      - destruct (is_inside_spec (level x) v); [now apply can_pay|easy]. }
    rewrite sum_const in Hsurplus. pose proof shares_sum. pose proof balances_sum.
    pose proof (sum_le _ _ (machines G) (fun v _ => machine_account v)) as Haccounts.
    rewrite !sum_add, sum_scale in Haccounts.
    apply (Z.mul_pos_cancel_l unit); [apply Hexact|lia].
  Qed.
End Payments.

(** If a machine is overloaded and no push is possible, no schedule is within [t]. *)
Theorem lemma_4 (G : reduced) t T unit a h position x :
  is_reduced G t -> are_exact G t T unit a h -> is_position G position ->
  has_ended G T (view_of G position) x -> of_round G (level x) 0 <> [] ->
  (forall p v, ~ may_push G T (view_of G position) x position p v) ->
  no_schedule_within G t.
Proof.
  intros HG Hexact Hposition Hended Hoverloaded Hstuck.
  pose proof (view_setting HG position) as HS.
  apply no_schedule_within_intro. intros s Hs Hloads.
  destruct (why_activated HS x (proj1 Hended)) as [user Huser].
  pose proof (activated_carry_too_much HG Hexact position x Hended Hoverloaded Hstuck user Huser s
                (schedule_in_Psi G t s HG Hs Hloads)) as Hexcess.
  apply (schedule_split HG) in Hs as [_ Hs].
  pose proof (activated_keep_their_load G t position _ s HG Hposition (ended_final HS x Hended) Hs)
    as Hkept.
  apply Z.le_0_sub in Hkept. rewrite <- sum_sub in Hkept.
  pose proof (Z.add_pos_nonneg _ _ Hexcess Hkept) as Hsum. rewrite <- sum_add in Hsum.
  apply sum_positive_witness in Hsum as (v & Hv%Hloads & Hover).
  unfold excess in Hover. rewrite view_load in Hover. rewrite (load_split HG) in Hv.
  destruct (is_inside (level x) v); lia.
Qed.
