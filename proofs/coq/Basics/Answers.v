(** How to show that a procedure always answers, and what follows when it does. *)

From Coq Require Import Wf_nat.
From Pebblepush Require Export Basics.Deciding.

Section Answers.
  Context {state : Type} (P : procedure state).

  (** Take an invariant with a budget. Each step uses up some of the budget, or else lowers a
      measure. Then the procedure always answers. *)
  Lemma answers_within_budget (right : state -> event -> Prop)
      (invariant : Z -> state -> Prop) (measure : state -> Z) :
    (forall n s, invariant n s -> 0 <= n /\ 0 <= measure s) ->
    (forall n s, invariant n s -> exists e, allows P s e) ->
    (forall n s e, invariant n s -> allows P s e -> is_answer P e = true -> right s e) ->
    (forall n s e, invariant n s -> allows P s e -> is_answer P e = false ->
       invariant (n - 1) (after P s e) \/
       invariant n (after P s e) /\ measure (after P s e) < measure s) ->
    forall n s, invariant n s -> always_answers P right s.
  Proof.
    intros Hnonneg Hprogress Hright Hstep n.
    induction n as [n IHbudget] using (well_founded_ind (Z.lt_wf 0)). intros s.
    remember (measure s) as m eqn:Hm. revert s Hm.
    induction m as [m IHmeasure] using (well_founded_ind (Z.lt_wf 0)). intros s -> Hs.
    constructor; [now eauto|now eauto|]. intros e He Hon.
    destruct (Hstep n s e Hs He Hon) as [Hnext|[Hnext Hless]]; pose proof (Hnonneg _ _ Hnext).
    - apply (IHbudget (n - 1)); [lia|exact Hnext].
    - apply (IHmeasure (measure (after P s e))); [lia|reflexivity|exact Hnext].
  Qed.

  (** If each push uses up one unit of the budget, the budget bounds the number of pushes. *)
  Lemma pushes_within_budget (invariant : Z -> state -> Prop) :
    (forall n s, invariant n s -> 0 <= n) ->
    (forall n s e, invariant n s -> allows P s e ->
       invariant (n - when (is_push e) 1) (after P s e)) ->
    forall s events s', run P s events s' -> forall n, invariant n s -> pushes events <= n.
  Proof.
    intros Hnonneg Hstep s events s' Hrun. unfold pushes.
    induction Hrun as [s|s e rest s' He _ IH]; intros n Hs; simpl; [now eauto|].
    specialize (IH _ (Hstep n s e Hs He)). lia.
  Qed.

  (** A weaker demand on the answer is met too. *)
  Lemma answers_weaken (right right' : state -> event -> Prop) s :
    always_answers P right s -> (forall last e, right last e -> right' last e) ->
    always_answers P right' s.
  Proof. intros H Hweaker. induction H. constructor; auto. Qed.

  (** If every run answers rightly, there is a right answer. *)
  Lemma some_answer right s : always_answers P right s -> exists last e, right last e.
  Proof.
    induction 1 as [s [e He] Hright _ IH]. destruct (is_answer P e) eqn:Hkind; eauto.
  Qed.
End Answers.

(** Removes each [when] on two names by cases on whether they are equal. *)
Ltac compare_names :=
  repeat match goal with
         | |- context [(?x =? ?y)%N] => destruct (N.eqb_spec x y)
         | H : context [(?x =? ?y)%N] |- _ => destruct (N.eqb_spec x y)
         end.

(** Members with distinct keys are told apart by their keys. *)
Lemma NoDup_map_injective {A B} (f : A -> B) l x y :
  NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l as [|z l IH]; [easy|]. simpl. intros [Hnew Hl]%NoDup_cons_iff Hx Hy Hsame.
  rewrite in_map_iff in Hnew. destruct Hx as [->|Hx], Hy as [->|Hy]; auto; destruct Hnew; eauto.
Qed.

(** Two lists have no repeat together if neither has one and they share nothing. *)
Lemma NoDup_app_iff {A} (l m : list A) :
  NoDup (l ++ m) <-> NoDup l /\ NoDup m /\ forall x, In x l -> ~ In x m.
Proof.
  induction l as [|x l IH]; simpl; [intuition constructor|].
  rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

(** A list is not empty if it has a member. *)
Lemma nonempty_iff {A} (l : list A) : l <> [] <-> exists x, In x l.
Proof. destruct l as [|x l]; simpl; [firstorder|]. split; [eauto|discriminate]. Qed.

(** A list is empty if it has no member. *)
Lemma empty_iff {A} (l : list A) : l = [] <-> forall x, ~ In x l.
Proof.
  destruct l as [|x l]; simpl; [tauto|]. split; [discriminate|]. intros H. destruct (H x); auto.
Qed.

(** [mem] tests membership. *)
Lemma mem_true x l : mem x l = true <-> In x l.
Proof. symmetry. apply reflect_iff, mem_spec. Qed.

(** A member stays in a filtered list if it passes the filter. *)
Lemma mem_filter keep x l : In x l -> mem x (filter keep l) = keep x.
Proof. intros H. apply eq_true_iff_eq. rewrite mem_true, filter_In. tauto. Qed.

(** The number of members of [l] that meet [test]. *)
Notation "'count' x 'in' l , test" := (Σ x in l, when test 1)
  (at level 41, x name, l at level 60, test at level 41, only parsing).

(** No count is negative. *)
Lemma count_nonneg {A} (test : A -> bool) l : 0 <= count x in l, test x.
Proof. apply sum_nonneg. intros x _. destruct (test x); lia. Qed.

(** A count is positive if something is counted. *)
Lemma count_positive {A} (test : A -> bool) l :
  0 < count x in l, test x <-> exists x, In x l /\ test x = true.
Proof.
  split.
  - intros (x & Hx & Hterm)%sum_positive_witness. exists x. now destruct (test x).
  - intros (x & Hx & Htest). eapply Z.lt_le_trans; [|apply (term_le_sum _ _ x); [|exact Hx]].
    + simpl. now rewrite Htest.
    + intros y _. now destruct (test y).
Qed.

(** If all that are counted are the same, the count is at most 1. *)
Lemma count_at_most_one {A} (test : A -> bool) l :
  NoDup l -> (forall x y, In x l -> In y l -> test x = true -> test y = true -> x = y) ->
  count x in l, test x <= 1.
Proof.
  intros Hl Hunique. apply Z.nlt_ge. intros Hmany.
  destruct (proj1 (count_positive test l)) as (x & Hx & Htest); [lia|].
  rewrite (sum_single _ l x Hl Hx), Htest in Hmany; [lia|].
  intros y Hy Hother. destruct (test y) eqn:?; [|reflexivity]. destruct Hother. auto.
Qed.

(** A sum of equal terms is a multiple of their count. *)
Lemma sum_when {A} (test : A -> bool) c l : Σ x in l, when (test x) c = c * (count x in l, test x).
Proof. rewrite <- sum_scale. apply sum_ext. intros x _. destruct (test x); lia. Qed.

(** Filtering keeps keys distinct. *)
Lemma NoDup_map_filter {A B} (f : A -> B) keep l : NoDup (map f l) -> NoDup (map f (filter keep l)).
Proof.
  induction l as [|x l IH]; [easy|]. simpl. intros [Hnew Hl]%NoDup_cons_iff.
  destruct (keep x); [constructor|]; auto. now intros ?%(incl_map f (incl_filter _ _)).
Qed.
