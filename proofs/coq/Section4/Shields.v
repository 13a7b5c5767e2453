(** Shields. A set of machines is shielded if the rocks can be placed so that those on its border
    go out of it, and no machine outside it is overloaded. The conflict set is the least such set,
    whatever the order of the steps. *)

From Pebblepush Require Export Section4.Rounds.

Record is_shield (G : reduced) (T : thresholds) (V : view) (D : machine -> Prop)
    (omega : placement) : Prop := {
  shield_decided : forall v, D v \/ ~ D v;
  shield_orients : forall e, In e (arcs G (rocks G)) ->
    omega (rock e) = tail e \/ omega (rock e) = head e;
  border_goes_out : forall e, In e (arcs G (rocks G)) ->
    D (tail e) -> ~ D (head e) -> omega (rock e) = head e;
  outside_is_safe : forall v, In v (machines G) -> ~ D v -> L V v + rocks_on G omega v <= target T;
}.

Section Shields.
  Context {G : reduced} {t : Z} {T : thresholds} {V : view} (HS : is_setting G t V).
  Notation arcs := (arcs G (rocks G)).
  Notation w e := (weight G (rock e)).
  Notation total := (total G V).
  Notation is_reached := (is_reached G T V).
  Notation rocks_on := (rocks_on G).

  (** Some directed rocks, and the others. *)
  Lemma rocks_on_split omega v (some : list arc) :
    incl some arcs -> NoDup (map rock some) ->
    rocks_on omega v
    = (Σ e in some, when (omega (rock e) =? v)%N (w e))
      + Σ r in without (map rock some) (rocks G), when (omega r =? v)%N (weight G r).
  Proof.
    intros Harcs Honce. unfold RockGraph.rocks_on.
    rewrite (sum_without _ (map rock some)), sum_map; [reflexivity|apply HS|exact Honce|].
    intros r (e & <- & He)%in_map_iff. now apply (@arc_rock G), Harcs.
  Qed.

  (** A placement that agrees with the rocks directed to [v] puts at least as much on [v]. *)
  Lemma agreeing_rocks_le omega v (some : list arc) :
    incl some arcs -> NoDup (map rock some) ->
    (forall e, In e some -> head e = v -> omega (rock e) = v) ->
    Σ e in some, when (head e =? v)%N (w e) <= rocks_on omega v.
  Proof.
    intros Harcs Honce Hagree. rewrite (rocks_on_split omega v some Harcs Honce).
    rewrite <- Z.add_0_r at 1. apply Z.add_le_mono.
    - apply sum_le. intros e He. specialize (Hagree e He).
      pose proof (arc_weight HS e (Harcs e He)). compare_names; tauto || lia.
    - apply sum_nonneg. intros r [Hr%(rock_weights _ _ HS) _]%in_without. compare_names; lia.
  Qed.

  (** ** Fact A: Explore2 keeps to a shield for as long as its conflict set is inside *)

  Definition keeps_to (D : machine -> Prop) (omega : placement) (e : arc) : Prop :=
    (D (head e) -> D (tail e)) /\ (~ D (head e) -> omega (rock e) = head e).

  (** Rocks that agree with a shield overload no machine outside it. *)
  Lemma outside_not_overloaded D omega (some : list arc) v :
    is_shield G T V D omega -> incl some arcs -> NoDup (map rock some) ->
    (forall e, In e some -> head e = v -> omega (rock e) = v) -> In v (machines G) -> ~ D v ->
    L V v + Σ e in some, when (head e =? v)%N (w e) <= target T.
  Proof.
    intros Hshield Harcs Honce Hagree Hv Hout.
    pose proof (outside_is_safe _ _ _ _ _ Hshield v Hv Hout).
    pose proof (agreeing_rocks_le omega v some Harcs Honce Hagree). lia.
  Qed.

  (** While C is inside a shield, every directed rock keeps to it. *)
  Lemma fact_A D omega :
    is_shield G T V D omega ->
    forall x, is_reached x -> (forall v, inside (conflict x) v -> D v) ->
    forall e, In e (directed x) -> keeps_to D omega e.
  Proof.
    intros Hshield. pose proof Hshield as [Hdecided Horients Hborder _].
    refine (by_moves _ _ _); [easy|]. intros x y Hx IH Hmove Hinside.
    assert (Hbefore : forall v, inside (conflict x) v -> D v)
      by eauto using stays_in_conflict, (move_grows HS).
    specialize (IH Hbefore). destruct Hmove as [e marks He Hdirects| | |]; try exact IH.
    intros f [<-|]; [|now auto]. destruct (Hdecided (tail e)) as [Hin|Hout]; [split; now auto|].
    (* The tail is outside, so the rock is forced, and [omega] cannot give it to the tail. *)
    assert (Hforced : is_forced G T V x e) by (destruct Hdirects; auto; destruct Hout; auto).
    destruct (Horients e He) as [Hback|Hagrees].
    - exfalso. destruct Hforced as [Hneutral Hload]. apply Z.lt_nge in Hload as [].
      destruct (reached_tidy HS x Hx) as [Harcs Honce _ _ _].
      eapply Z.le_trans;
        [|apply (outside_not_overloaded D omega (reverse e :: directed x) (tail e))].
      + unfold General.total, rock_load. simpl. rewrite N.eqb_refl. lia.
      + exact Hshield.
      + apply incl_cons; auto using arc_reverse.
      + now constructor.
      + intros f [<-|Hf] Hhead; [exact Hback|]. rewrite <- Hhead in *. now apply IH.
      + now apply (tail_known HS).
      + exact Hout.
    - split; [|easy]. intros Hhead. destruct (ends_differ HS e He).
      rewrite <- Hagrees. symmetry. apply (Hborder (reverse e)); auto using arc_reverse.
  Qed.

  (** So every overloaded machine is inside it. *)
  Lemma overloaded_inside D omega x v :
    is_shield G T V D omega -> is_reached x -> (forall u, inside (conflict x) u -> D u) ->
    In v (machines G) -> target T < total x v -> D v.
  Proof.
    intros Hshield Hx Hinside Hv Hover.
    destruct (shield_decided _ _ _ _ _ Hshield v) as [|Hout]; [assumption|].
    destruct (reached_tidy HS x Hx) as [Harcs Honce _ _ _]. apply Z.lt_nge in Hover as [].
    apply (outside_not_overloaded D omega); auto.
    intros e He <-. now apply (fact_A D omega Hshield x).
  Qed.

  (** ** Fact B: each conflict set is shielded *)

  (** Keep the directed rocks, and place the neutral ones by any orientation in Ψ. *)
  Lemma complete_orientation x psi :
    is_reached x -> in_Psi G (rocks G) psi ->
    exists omega, places_rocks G x omega /\ forall e, is_neutral x e ->
    omega (rock e) = psi (rock e).
  Proof.
    intros Hx Hpsi. set (heads := map (fun e => (rock e, head e)) (directed x)).
    assert (Hnames : map (@fst N _) heads = map rock (directed x)) by apply map_map.
    exists (lookup heads psi). split; [split|].
    - intros e He. apply lookup_listed; [rewrite Hnames; apply (reached_tidy HS x Hx)|].
      apply (in_map (fun e => (rock e, head e))), He.
    - apply (in_Psi_same _ _ psi); [|apply (in_Psi_fewer _ _ _ _ Hpsi), incl_filter].
      intros r [_ Hr]%in_without. apply lookup_unlisted. now rewrite Hnames.
    - intros e He. apply lookup_unlisted. now rewrite Hnames.
  Qed.

  (** Such a placement gives each rock to one of its machines. *)
  Lemma places_on_ends x omega r :
    is_reached x -> places_rocks G x omega -> In r (rocks G) -> In (omega r) (eligible G r).
  Proof.
    intros Hx [Hheads [Hends _]] Hr.
    destruct (mem_spec r (map rock (directed x))) as [(e & <- & He)%in_map_iff|].
    - apply (arc_eligible e _ (directed_arc HS x e Hx He)). auto.
    - now apply Hends, in_without.
  Qed.

  (** A machine gets no more rocks, or one neutral rock that it can take. *)
  Lemma placed_load x omega v :
    is_reached x -> nothing_forced G T V x -> places_rocks G x omega ->
    L V v + rocks_on omega v = total x v \/
    L V v + rocks_on omega v <= target T /\ exists e, In e arcs /\ tail e = v /\ is_neutral x e.
  Proof.
    intros Hx Hnothing [Hheads [Hends Hone]].
    destruct (reached_tidy HS x Hx) as [Harcs Honce _ _ _].
    rewrite (rocks_on_split omega v _ Harcs Honce).
    rewrite (sum_ext _ (fun e => when (head e =? v)%N (w e))) by (intros e He; now rewrite Hheads).
    fold (rock_load G x v).
    pose proof (graph_without _ _ (map rock (directed x)) (rock_graph _ _ HS)) as [_ Hdistinct _].
    destruct (load_of_one_job (weight G) _ omega v Hdistinct Hone) as [Hnone|(r & Hr & <- & Hload)].
    - left. rewrite Hnone. unfold General.total. lia.
    - right. rewrite Hload. pose proof (Hends r Hr) as Hend.
      apply in_without in Hr as [Hr Hneutral].
      destruct (arc_towards (rock_graph _ _ HS) r _ Hr Hend) as (e & He%arc_reverse & <- & Hhead).
      split; [|exists (reverse e); now auto].
      apply Z.nlt_ge. intros Hover. apply (Hnothing _ He). split; [exact Hneutral|].
      simpl. rewrite Hhead. unfold General.total. lia.
  Qed.

  (** The conflict set of a complete round is shielded, by any such placement. *)
  Lemma fact_B x i omega :
    is_reached x -> nothing_forced G T V x -> is_complete G T V x i -> places_rocks G x omega ->
    is_shield G T V (by_round (conflict x) i) omega.
  Proof.
    intros Hx Hnothing Hcomplete Hplaces. split.
    - apply by_round_decided.
    - intros e He. apply (arc_eligible e _ He), (places_on_ends x); eauto using arc_rock.
    - intros e He Htail Hhead. apply (proj1 Hplaces).
      destruct (points_out _ _ Hcomplete e He Htail); tauto.
    - intros v Hv Hout.
      destruct (placed_load x omega v Hx Hnothing Hplaces) as [->|[]]; [|assumption].
      apply Z.nlt_ge. intros Hover%(overloaded_first _ _ Hcomplete v Hv).
      apply Hout, (activated_by_round HS _ _ _ Hx), (by_round_later _ _ _ _ Hover). lia.
  Qed.

  (** ** The rounds, with no orientation in sight *)

  (** [C] and [A] are closed, in round [i], under all that makes Explore2's sets grow. *)
  Record is_closed (C A : levels) (i : nat) : Prop := {
    closed_shield : exists omega, is_shield G T V (by_round C i) omega;
    closed_subset : forall v, by_round A i v -> by_round C i v;
    closed_reach : forall k u v, i = S k -> by_round A k u -> In v (reach V u) -> by_round A i v;
    closed_full : forall v, In v (machines G) -> target T < L V v -> by_round A i v;
    closed_pressed : forall e, In e arcs -> by_round C i (tail e) -> by_round C i (head e) ->
      target T < L V (tail e) + w e -> by_round A i (tail e);
    closed_light : forall e, In e arcs -> by_round C i (tail e) -> by_round A i (head e) ->
      w e < light T -> by_round A i (tail e);
  }.

  (** Up to round [i], the sets of [x] are within [C] and [A]. *)
  Definition is_within (C A : levels) (i : nat) (x : exploration) : Prop :=
    forall k v, (k <= i)%nat ->
      (by_round (conflict x) k v -> by_round C k v) /\ (by_round (level x) k v -> by_round A k v).

  (** The present sets are then within those of the present round. *)
  Lemma within_now C A i x :
    is_reached x -> is_within C A i x -> (round x <= i)%nat ->
    (forall v, inside (conflict x) v -> by_round C (round x) v) /\
    (forall v, inside (level x) v -> by_round A (round x) v).
  Proof.
    intros Htidy%(reached_tidy HS) Hwithin Hround. split; intros v Hv; apply Hwithin; auto.
    - now apply (conflict_by_round _ _ Htidy).
    - now apply (inside_by_round (levels_layered _ Htidy)).
  Qed.

  (** Whatever is due to be activated is in the closed set already. *)
  Lemma due_is_within C A i x v :
    is_reached x -> is_within C A i x -> (round x <= i)%nat -> is_closed C A (round x) ->
    @is_due G T V x v -> by_round A (round x) v.
  Proof.
    intros Hx Hwithin Hround Hclosed Hdue.
    destruct (within_now C A i x Hx Hwithin Hround) as [HC HA].
    destruct Hclosed as [[omega Hshield] _ Hreach Hfull Hpressed Hlight].
    destruct Hdue
      as [v [(_ & Hv & Hover)|Hreached]%in_type_A|e Htail (He & ? & ?)|e He Htail (_ & ? & ?)].
    - destruct (Z_lt_le_dec (target T) (L V v)); [now auto|].
      pose proof (overloaded_inside _ _ x v Hshield Hx HC Hv Hover) as Hinside.
      destruct (lemma_3 HS x v Hx) as (e & He & <- & Hload & _); [lia|].
      apply (Hpressed (reverse e)); simpl; [|exact Hinside| |lia].
      + apply arc_reverse, (directed_arc HS x e Hx He).
      + now apply (fact_A _ _ Hshield x Hx HC e He).
    - apply in_reached in Hreached as (k & u & Hk & _ & Hu%by_own_round & Hv).
      apply (Hreach k u); auto. apply Hwithin; [lia|exact Hu].
    - apply Hpressed; eauto using (directed_arc HS).
    - apply Hlight; auto.
  Qed.

  (** Adding a machine of the bound keeps a set within the bound. *)
  Lemma enter_within (set bound : levels) v now k u :
    (by_round set k u -> by_round bound k u) -> ((now <= k)%nat -> by_round bound now v) ->
    by_round (enter set v now) k u -> by_round bound k u.
  Proof.
    intros Hold Hnew (j & [Hu|(-> & -> & _)]%enter_iff & Hj)%by_round_iff.
    - apply Hold, by_round_iff. eauto.
    - eauto using by_round_later.
  Qed.

  (** Explore2 stays within any closed sets. *)
  Theorem rounds_are_least C A i :
    (forall k, (k <= i)%nat -> is_closed C A k) -> forall x, is_reached x -> is_within C A i x.
  Proof.
    intros Hclosed. apply by_moves; [easy|].
    intros x y Hx IH [|e He _ Hhead _|v _ _ Hdue|]; try exact IH; intros k u Hk.
    - split; [|now apply IH]. apply enter_within; [now apply IH|]. intros Hnow.
      destruct (within_now C A i x Hx IH) as [HC _]; [lia|].
      destruct (Hclosed (round x)) as [[omega Hshield] _ _ _ _ _]; [lia|].
      apply (fact_A _ _ Hshield x Hx HC e He). auto.
    - assert (Hnew : (round x <= k)%nat -> by_round A (round x) v).
      { intros Hnow. apply (due_is_within C A i); auto; [|apply Hclosed]; lia. }
      split; (apply enter_within; [now apply IH|]); [|exact Hnew].
      intros Hnow. apply (Hclosed (round x)); [lia|auto].
  Qed.

  (** Explore2 has ended round [i], or has ended altogether. *)
  Definition is_past (i : nat) (x : exploration) : Prop :=
    is_reached x /\ nothing_forced G T V x /\ (i < round x)%nat \/ has_ended G T V x.

  (** Then nothing is forced, and round [i] is complete. *)
  Lemma past_facts i x :
    is_past i x -> is_reached x /\ nothing_forced G T V x /\ is_complete G T V x i.
  Proof.
    intros [(Hx & Hnothing & Hi)|Hended].
    - auto using (past_rounds_complete HS).
    - split; [apply Hended|]. split; [apply Hended|now apply (ended_complete HS)].
  Qed.

  (** And Explore2 is past all earlier rounds. *)
  Lemma past_earlier i k x : is_past i x -> (k <= i)%nat -> is_past k x.
  Proof. unfold is_past. intuition lia. Qed.

  (** Its own sets are closed, so they are the least closed sets. *)
  Theorem rounds_are_closed x i : is_past i x -> is_closed (conflict x) (level x) i.
  Proof.
    intros Hpast. destruct (past_facts i x Hpast) as (Hx & Hnothing & Hcomplete).
    split; try apply Hcomplete.
    - destruct (some_orientation _ _ HS) as [psi Hpsi].
      destruct (complete_orientation x psi Hx Hpsi) as (omega & Hplaces & _). eauto using fact_B.
    - intros v. apply (activated_by_round HS x i v Hx).
    - intros k u v -> Hu Hv. destruct Hpast as [(_ & _ & Hround)|Hended].
      + apply by_round_iff in Hu as (j & Hu & Hj). apply (by_round_later _ (S j)); [|lia].
        apply (reach_one_up _ _ _ _ (levels_layered _ (reached_tidy HS x Hx)) u); auto. lia.
      + now apply (final_reach _ _ _ (ended_final HS x Hended) u).
    - intros v Hv Hfull. pose proof (load_le_total HS x v Hx).
      apply (by_round_later _ 0); [apply Hcomplete; [exact Hv|]|]; lia.
  Qed.
End Shields.

Arguments is_closed : clear implicits.
Arguments is_past : clear implicits.
