(** Cases that use the rules: a bundle goes somewhere, and twins can trade all their bundles. *)

From Coq Require Import Permutation.
From Pebblepush Require Export Rules.Values Results.Splits.

Inductive ruled_certificate :=
| ByValues (given : valuation)
| ByCases (j : job) (cases : list (machine * ruled_certificate)) (twins : list (machine * machine)).

(** The bundle that has this job, and the other bundles, with those that were [passed]. *)
Fixpoint take_bundle (j : job) (some passed : list bundle) : option (bundle * list bundle) :=
  match some with
  | [] => None
  | b :: rest =>
      if mem j (members b) then Some (b, rev_append passed rest)
      else take_bundle j rest (b :: passed)
  end.

(** Together they are the same bundles as before. *)
Lemma take_bundle_permutation j some : forall passed b others,
  take_bundle j some passed = Some (b, others) -> Permutation (b :: others) (passed ++ some).
Proof.
  induction some as [|first some IH]; simpl; intros passed b others; [easy|].
  rewrite <- Permutation_middle. destruct (mem j (members first)); [|apply IH].
  intros [= <- <-]. now rewrite rev_append_rev, <- Permutation_rev.
Qed.

Definition shelving (p : packing) (b : bundle) (others : list bundle) (v : machine) : packing :=
  let taken := need b v in
  {| shelves := shelves p;
     limit := update (limit p) v (fun r => limit p v r - taken r);
     loose := others |}.

(** The bundle needs the same of both machines, and they have the same limits for what it needs. *)
Definition needs_the_same (p : packing) (u v : machine) (b : bundle) : bool :=
  let here := need b u in
  let there := need b v in
  let agrees r := (here r =? there r) && ((here r =? 0) || (limit p u r =? limit p v r)) in
  forallb agrees (map fst (needs b u ++ needs b v)).

Definition are_ruled_twins (p : packing) (u v : machine) : bool :=
  let alike b := if has_room p b u then has_room p b v && needs_the_same p u v b
                 else negb (has_room p b v) in
  (limit p u TIME =? limit p v TIME) && (limit p u PLACES =? limit p v PLACES)
  && forallb alike (loose p).

Definition cases_cover
    (p : packing) (b : bundle) (own : list machine) (twins : list (machine * machine)) : bool :=
  let has_case := member own in
  let listed := app_loop own (map_loop fst twins) in
  let is_listed := member listed in
  forallb (member (shelves p)) listed
  && forallb (has_room p b) listed
  && forallb (fun pair => has_case (snd pair) && are_ruled_twins p (fst pair) (snd pair)) twins
  && forallb (fun v => is_listed v || negb (has_room p b v)) (shelves p).

Fixpoint refutes_packing (proof : ruled_certificate) (p : packing) : bool :=
  match proof with
  | ByValues given => valuation_holds p given
  | ByCases j cases twins =>
      match take_bundle j (loose p) [] with
      | Some (b, others) =>
          cases_cover p b (map fst cases) twins
          && forallb (fun '(v, inner) => refutes_packing inner (shelving p b others v)) cases
      | None => false
      end
  end.

(** * Twins *)

Definition interchangeable (p : packing) (u v : machine) (b : bundle) : Prop :=
  forall r, need b u r = need b v r /\ (need b u r = 0 \/ limit p u r = limit p v r).

(** The test covers the resources that are not listed too, as the bundle needs none of them. *)
Lemma needs_the_same_sound p u v b : needs_the_same p u v b = true -> interchangeable p u v b.
Proof.
  unfold needs_the_same. rewrite forallb_forall. intros Hagree r.
  destruct (mem_spec r (map fst (needs b u ++ needs b v))) as [Hin%Hagree|Hout]; [lia|].
  unfold need. rewrite !totals_eq, !sum_zero; [auto| |].
  all: intros entry Hentry; destruct (N.eqb_spec (fst entry) r) as [<-|]; [|easy].
  all: destruct Hout; apply in_map; auto with datatypes.
Qed.

(** What is on one of two machines is within the other's limits, if it is interchangeable. *)
Lemma within_the_other p s u v r :
  is_proper p -> packs p s -> In u (shelves p) -> In v (shelves p) ->
  (forall b, In b (loose p) -> s b = u -> interchangeable p u v b) ->
  sum_on s u (fun b => need b v r) (loose p) <= limit p v r.
Proof.
  intros Hp Hs Hu Hv Halike. destruct (Z.eq_dec (limit p u r) (limit p v r)) as [<-|Hdiffer].
  - rewrite <- (packs_within p s Hs u r Hu). apply sum_le. intros b Hb.
    destruct (N.eqb_spec (s b) u) as [Hon|]; [destruct (Halike b Hb Hon r)|]; lia.
  - rewrite <- (packs_within p s Hs v r Hv). unfold sum_on at 1. rewrite sum_zero.
    + apply sum_on_nonneg. intros b. apply Hp.
    + intros b Hb. destruct (N.eqb_spec (s b) u) as [Hon|]; [destruct (Halike b Hb Hon r)|]; lia.
Qed.

(** If twins trade all their bundles, a solution stays a solution. *)
Lemma trade_packs p s u v :
  is_proper p -> In u (shelves p) -> In v (shelves p) -> are_ruled_twins p u v = true ->
  packs p s -> packs p (fun b => trade u v (s b)).
Proof.
  intros Hp Hu Hv [_ Htwins]%andb_true_iff Hs. rewrite forallb_forall in Htwins.
  assert (Halike : forall b, In b (loose p) -> s b = u \/ s b = v -> interchangeable p u v b).
  { intros b Hb Hon. apply needs_the_same_sound. specialize (Htwins b Hb).
    pose proof (has_room_where_it_is p s b Hp Hs Hb) as Hroom.
    destruct Hon as [Hon|Hon]; rewrite Hon in Hroom; rewrite Hroom in Htwins.
    - now apply andb_true_iff in Htwins.
    - now destruct (has_room p b u). }
  constructor.
  - intros b Hb. unfold trade. destruct (s b =? u)%N, (s b =? v)%N; auto. now apply Hs.
  - intros b Hb. enough (Hroom : has_room p b (trade u v (s b)) = true).
    { unfold has_room in Hroom. now destruct (is_among _ _). }
    specialize (Htwins b Hb). pose proof (has_room_where_it_is p s b Hp Hs Hb) as Hroom.
    unfold trade.
    destruct (N.eqb_spec (s b) u) as [Hon|]; [|destruct (N.eqb_spec (s b) v) as [Hon|]].
    + rewrite Hon in Hroom. rewrite Hroom in Htwins. now apply andb_true_iff in Htwins.
    + rewrite Hon in Hroom. rewrite Hroom in Htwins. now destruct (has_room p b u).
    + exact Hroom.
  - intros x r Hx. transitivity (sum_on s (trade u v x) (fun b => need b x r) (loose p)).
    { apply sum_le. intros b _. now rewrite trade_eqb. }
    unfold trade. destruct (N.eqb_spec x u) as [->|]; [|destruct (N.eqb_spec x v) as [->|]].
    + apply within_the_other; auto. intros b Hb Hon other.
      destruct (Halike b Hb (or_intror Hon) other). lia.
    + apply within_the_other; auto.
    + now apply Hs.
Qed.

(** * Splits *)

Section RuledSplit.
  Variables (p : packing) (b : bundle) (others : list bundle).
  Hypotheses (Hp : is_proper p) (Hbundles : Permutation (b :: others) (loose p)).

  (** The bundle of the split is loose, and so are the others. *)
  Lemma split_bundles_loose : In b (loose p) /\ incl others (loose p).
  Proof. split; [|intros other Hother]; rewrite <- Hbundles; auto with datatypes. Qed.

  (** Shelving a bundle keeps the case proper. *)
  Lemma shelving_proper v : is_proper (shelving p b others v).
  Proof. constructor; [apply Hp|]. intros other x r Hother. now apply Hp, split_bundles_loose. Qed.

  (** A solution also solves the case of the machine that it gives to the bundle. *)
  Lemma shelving_packs s : packs p s -> packs (shelving p b others (s b)) s.
  Proof.
    intros Hs. constructor; cbn [shelving shelves loose limit].
    - intros other Hother. now apply Hs, split_bundles_loose.
    - intros other Hother. now apply Hs, split_bundles_loose.
    - intros x r Hx%(packs_within p s Hs x r). unfold sum_on in *.
      rewrite <- (sum_permutation _ _ _ Hbundles) in Hx. cbn [sum] in Hx. unfold update.
      rewrite (N.eqb_sym x). destruct (N.eqb_spec (s b) x) as [->|]; lia.
  Qed.

  (** If the cases cover the bundle's machines and each is refuted, so is the whole. *)
  Lemma cases_sound own twins :
    cases_cover p b own twins = true ->
    (forall v, In v own -> is_refuted (shelving p b others v)) -> is_refuted p.
  Proof.
    unfold cases_cover. as_usual. rewrite !andb_true_iff, all_members, !forallb_forall.
    intros (((Hknown & _) & Htwins) & Hcover) Hcases s Hs.
    destruct split_bundles_loose as [Hb _]. specialize (Hcover (s b) (packs_known p s Hs b Hb)).
    rewrite (has_room_where_it_is p s b Hp Hs Hb), orb_false_r, member_iff, in_app_iff in Hcover.
    destruct Hcover as [Hcase|([u v] & Hu & Hpair)%in_map_iff].
    - exact (Hcases _ Hcase s (shelving_packs s Hs)).
    - apply Htwins, andb_true_iff in Hpair as [Hcase%member_iff Halike]. simpl in *. subst u.
      apply (trade_packs p s) in Halike; auto with datatypes; [|now apply Hs].
      apply shelving_packs in Halike. unfold trade at 1 in Halike. rewrite N.eqb_refl in Halike.
      exact (Hcases v Hcase _ Halike).
  Qed.
End RuledSplit.

(** A certificate that passes refutes its case. The induction goes through each list of cases. *)
Lemma refutes_packing_sound : forall proof p,
  is_proper p -> refutes_packing proof p = true -> is_refuted p.
Proof.
  fix IH 1. intros [given|j cases twins] p Hp; cbn [refutes_packing].
  - now apply valuation_sound.
  - destruct (take_bundle j (loose p) []) as [[b others]|] eqn:Hbundles; [|discriminate].
    apply take_bundle_permutation in Hbundles. intros [Hcovers Hcases]%andb_true_iff.
    apply (cases_sound p b others Hp Hbundles _ _ Hcovers). clear Hcovers.
    induction cases as [|[u inner] cases IHcases]; simpl in *; [intros v []|].
    apply andb_true_iff in Hcases as [Hinner Hrest]. intros v [<-|Hv].
    + exact (IH inner _ (shelving_proper p b others Hp Hbundles u) Hinner).
    + exact (IHcases Hrest v Hv).
Qed.
