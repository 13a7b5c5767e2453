(** Every rule says what one machine may hold. So a case is a packing problem: each bundle of jobs
    needs some of a machine's resources, and the machine has a limit for each resource. *)

From Pebblepush Require Export Results.Rows Results.Totals.

Definition resource := N.
Definition TIME : resource := 0%N.
Definition PLACES : resource := 1%N.

(** [first_seat] is a resource that the knapsack takes into account, if the machine has only one. *)
Record bundle := {
  members : list job;
  hosts : choice;
  needs : machine -> amounts;
  first_seat : resource;
}.

Definition is_among (some : choice) (v : machine) : bool :=
  match some with Anywhere => true | On listed => mem v listed end.

Record packing := {
  shelves : list machine;
  limit : machine -> resource -> Z;
  loose : list bundle;
}.

Definition need (b : bundle) (v : machine) : resource -> Z := totals (needs b v).

Record is_proper (p : packing) : Prop := {
  shelves_distinct : NoDup (shelves p);
  needs_nonneg : forall b v r, In b (loose p) -> 0 <= need b v r;
}.

(** The sum of [amount] over those of [some] that [s] puts on [v]. *)
Definition sum_on (s : bundle -> machine) (v : machine) (amount : bundle -> Z) some : Z :=
  Σ b in some, when (s b =? v)%N (amount b).

Record packs (p : packing) (s : bundle -> machine) : Prop := {
  packs_known : forall b, In b (loose p) -> In (s b) (shelves p);
  packs_hosted : forall b, In b (loose p) -> is_among (hosts b) (s b) = true;
  packs_within : forall v r,
    In v (shelves p) -> sum_on s v (fun b => need b v r) (loose p) <= limit p v r;
}.

Definition is_refuted (p : packing) : Prop := forall s, ~ packs p s.

Definition has_room (p : packing) (b : bundle) (v : machine) : bool :=
  if is_among (hosts b) v
  then let listed := needs b v in
       let total := totals listed in
       forallb (fun entry => total (fst entry) <=? limit p v (fst entry)) listed
  else false.

(** Bundles that are left out do not raise a sum of amounts that are not negative. *)
Lemma sum_on_filter s v amount keep some :
  (forall b, In b some -> 0 <= amount b) ->
  sum_on s v amount (filter keep some) <= sum_on s v amount some.
Proof.
  intros Hamounts. unfold sum_on. rewrite sum_filter. apply sum_le. intros b Hb%Hamounts.
  now destruct (keep b), (s b =? v)%N.
Qed.

(** Such a sum is at least the amount of each bundle on the machine. *)
Lemma term_le_sum_on s amount some b :
  (forall b, In b some -> 0 <= amount b) -> In b some -> amount b <= sum_on s (s b) amount some.
Proof.
  intros Hamounts Hb. etransitivity; [|apply (term_le_sum _ some b); [|exact Hb]].
  - cbn beta. now rewrite N.eqb_refl.
  - intros other Hother%Hamounts. now destruct (s other =? s b)%N.
Qed.

(** Such a sum is not negative. *)
Lemma sum_on_nonneg s v amount some :
  (forall b, In b some -> 0 <= amount b) -> 0 <= sum_on s v amount some.
Proof. intros Hamounts. apply sum_nonneg. intros b Hb%Hamounts. now destruct (s b =? v)%N. Qed.

(** In a solution each bundle has room where it is. *)
Lemma has_room_where_it_is p s b :
  is_proper p -> packs p s -> In b (loose p) -> has_room p b (s b) = true.
Proof.
  intros Hp Hs Hb. unfold has_room. rewrite (packs_hosted p s Hs b Hb).
  apply forallb_forall. intros [r amount] _. apply Z.leb_le. cbn [fst].
  rewrite <- (packs_within p s Hs (s b) r) by now apply Hs.
  apply (term_le_sum_on s (fun other => need other (s b) r)); [|exact Hb].
  intros other. apply Hp.
Qed.
