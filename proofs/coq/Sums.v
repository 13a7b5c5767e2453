(** Finite sums, and what they say about loads. *)

From Coq Require Export Bool Lia.
From Coq Require Import Permutation.
From Pebblepush Require Export Problem.

Notation "'Σ' x 'in' l , e" := (sum (fun x => e) l)
  (at level 41, x name, l at level 60, e at level 41, format "'Σ'  x  'in'  l ,  e").

(** [x] if [b] holds, and else 0. It is a notation, so that [x] is computed only if needed. *)
Notation "'when' b x" := (if b then x else 0) (at level 10, b at level 9, x at level 9).

Notation "# l" := (Z.of_nat (length l)) (at level 9, format "# l").

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l m : list A).

  (** Smaller terms have a smaller sum. *)
  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof.
    induction l as [|x l IH]; simpl; intros H; [lia|].
    apply Z.add_le_mono; auto.
  Qed.

  (** Equal terms have the same sum. *)
  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. intros H. apply Z.le_antisymm; apply sum_le; intros x Hx; rewrite (H x Hx); lia. Qed.

  (** A constant sums to a multiple of the length. *)
  Lemma sum_const c l : Σ _ in l, c = c * #l.
  Proof. induction l; cbn [sum length]; lia. Qed.

  (** Zeros sum to 0. *)
  Lemma sum_zero f l : (forall x, In x l -> f x = 0) -> sum f l = 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. lia. Qed.

  (** Terms that are not negative have a sum that is not. *)
  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lia. Qed.

  (** A sum of sums. *)
  Lemma sum_add f g l : Σ x in l, (f x + g x) = sum f l + sum g l.
  Proof. induction l; simpl; lia. Qed.

  (** A sum of differences. *)
  Lemma sum_sub f g l : Σ x in l, (f x - g x) = sum f l - sum g l.
  Proof. induction l; simpl; lia. Qed.

  (** A common factor comes out. *)
  Lemma sum_scale c f l : Σ x in l, (c * f x) = c * sum f l.
  Proof. induction l; simpl; lia. Qed.

  (** A sum over two lists. *)
  Lemma sum_app f l m : sum f (l ++ m) = sum f l + sum f m.
  Proof. induction l; simpl; lia. Qed.

  (** A sum over some members. *)
  Lemma sum_filter f (keep : A -> bool) l : sum f (filter keep l) = Σ x in l, when (keep x) (f x).
  Proof. induction l as [|x l IH]; simpl; [|destruct (keep x); simpl]; lia. Qed.

  (** The order does not matter. *)
  Lemma sum_permutation f l m : Permutation l m -> sum f l = sum f m.
  Proof. induction 1; simpl; lia. Qed.

  (** A sum of terms that are not negative is at least each of them. *)
  Lemma term_le_sum f l x : (forall y, In y l -> 0 <= f y) -> In x l -> f x <= sum f l.
  Proof.
    intros H (before & after & ->)%in_split. rewrite sum_app. simpl.
    assert (0 <= sum f before) by (apply sum_nonneg; auto with datatypes).
    assert (0 <= sum f after) by (apply sum_nonneg; auto with datatypes).
    lia.
  Qed.

  (** If no term grows, the sum falls by at least as much as any one term. *)
  Lemma sum_le_by f g l x :
    (forall y, In y l -> f y <= g y) -> In x l -> sum f l + (g x - f x) <= sum g l.
  Proof.
    intros H Hx. enough (g x - f x <= Σ y in l, (g y - f y)) by (rewrite sum_sub in *; lia).
    apply (term_le_sum (fun y => g y - f y)); [|exact Hx].
    intros y Hy. specialize (H y Hy). lia.
  Qed.

  (** If no term grows and one falls, the sum falls. *)
  Lemma sum_lt f g l x :
    (forall y, In y l -> f y <= g y) -> In x l -> f x < g x -> sum f l < sum g l.
  Proof. intros H Hx. pose proof (sum_le_by f g l x H Hx). lia. Qed.

  (** A smaller sum has a smaller term. *)
  Lemma sum_lt_witness f g l : sum f l < sum g l -> exists x, In x l /\ f x < g x.
  Proof.
    induction l as [|x l IH]; simpl; intros H; [lia|].
    destruct (Z_lt_le_dec (f x) (g x)); [now eauto|].
    destruct IH as (y & ? & ?); [lia|eauto].
  Qed.

  (** A positive sum has a positive term. *)
  Lemma sum_positive_witness f l : 0 < sum f l -> exists x, In x l /\ 0 < f x.
  Proof. intros H. apply (sum_lt_witness (fun _ => 0)). rewrite sum_const. lia. Qed.

  (** A sum in which all terms but one are 0. *)
  Lemma sum_single f l x :
    NoDup l -> In x l -> (forall y, In y l -> y <> x -> f y = 0) -> sum f l = f x.
  Proof.
    intros Hl (before & after & ->)%in_split H. apply NoDup_remove_2 in Hl.
    rewrite sum_app. simpl. rewrite !sum_zero; [lia| |].
    all: intros y Hy; apply H; [|intros ->]; auto with datatypes.
  Qed.

  (** Leaving out terms that are not negative does not raise a sum. *)
  Lemma sum_part_le f m : forall l,
    NoDup l -> NoDup m -> incl m l -> (forall x, In x l -> ~ In x m -> 0 <= f x) ->
    sum f m <= sum f l.
  Proof.
    induction m as [|x m IH]; intros l Hl Hm Hincl H; [apply sum_nonneg; auto|].
    destruct (in_split x l) as (before & after & ->); [auto with datatypes|].
    apply NoDup_remove in Hl as [Hl Hx]. apply NoDup_cons_iff in Hm as [Hxm Hm].
    enough (sum f m <= sum f (before ++ after)) by (rewrite sum_app in *; simpl; lia).
    apply IH; auto.
    - intros y Hy. destruct (in_elt_inv y x before after); [auto with datatypes|congruence|auto].
    - intros y Hy Hym. apply H; [rewrite in_app_iff in *; simpl; tauto|].
      intros [->|]; auto.
  Qed.
End Sums.

(** A sum over images. *)
Lemma sum_map {A B} (f : B -> Z) (g : A -> B) l : sum f (map g l) = Σ x in l, f (g x).
Proof. induction l; simpl; lia. Qed.

(** Two sums can be swapped. *)
Lemma sum_swap {A B} (f : A -> B -> Z) l m : Σ x in l, Σ y in m, f x y = Σ y in m, Σ x in l, f x y.
Proof.
  induction l as [|x l IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite sum_add, IH.
Qed.

(** Of distinct names, one is [u]. *)
Lemma sum_at (f : N -> Z) l u : NoDup l -> In u l -> Σ v in l, when (u =? v)%N (f v) = f u.
Proof.
  intros Hl Hu. rewrite (sum_single _ l u Hl Hu), N.eqb_refl; [reflexivity|].
  intros v _ Hv. destruct (N.eqb_spec u v); congruence.
Qed.

(** Double counting: items by the place they are at, over a set of places. *)
Lemma sum_by_place {A} (place : A -> N) (f : A -> Z) (inside : N -> bool) items places :
  NoDup places -> (forall x, In x items -> In (place x) places) ->
  Σ v in places, when (inside v) (Σ x in items, when (place x =? v)%N (f x))
  = Σ x in items, when (inside (place x)) (f x).
Proof.
  intros Hplaces Hitems.
  transitivity (Σ v in places, Σ x in items, when (place x =? v)%N (when (inside v) (f x))).
  - apply sum_ext. intros v _. destruct (inside v); [reflexivity|].
    rewrite sum_zero; [reflexivity|]. intros x _. now destruct (place x =? v)%N.
  - rewrite sum_swap. apply sum_ext. intros x Hx.
    apply (sum_at (fun v => when (inside v) (f x))); auto.
Qed.

(** The makespan is the least bound on all loads that is not negative. *)
Lemma makespan_le I s t :
  makespan I s <= t <-> 0 <= t /\ forall v, In v (machines I) -> load I s v <= t.
Proof.
  unfold makespan. induction (machines I) as [|u rest IH]; simpl; [intuition|].
  rewrite Z.max_lub_iff, IH. intuition (subst; auto).
Qed.

(** No makespan is negative. *)
Lemma makespan_nonneg I s : 0 <= makespan I s.
Proof. now apply (makespan_le I s (makespan I s)). Qed.

(** To refute [t], derive a contradiction from a schedule with every load within [t]. *)
Lemma no_schedule_within_intro I t :
  (forall s, is_schedule I s -> (forall v, In v (machines I) -> load I s v <= t) -> False) ->
  no_schedule_within I t.
Proof. intros H s Hs. apply Z.nle_gt. intros [_ Hloads]%makespan_le. eauto. Qed.
