(** Every condition in Steps/ can be tested by a program. The tactics here write that program
    from the condition's own text, together with the proof that the two agree. *)

From Coq Require Import QArith_base.
From Pebblepush Require Export Steps.Runs Steps.Preliminaries.
Open Scope Z_scope.

Notation decides b P := (b = true <-> P).

(** What can be tested is true or false, with no appeal to an axiom. *)
Lemma decided b P : decides b P -> P \/ ~ P.
Proof. destruct b; intuition discriminate. Qed.

(** ** Connectives. An [if] does not compute the branch that it does not take. *)

(** The test that always passes. *)
Lemma decides_True : decides true True.
Proof. easy. Qed.

(** The test that never passes. *)
Lemma decides_False : decides false False.
Proof. easy. Qed.

Section Connectives.
  Variables (b c : bool) (P Q : Prop).
  Hypotheses (HP : decides b P) (HQ : decides c Q).

  (** The test for "not". *)
  Lemma decides_not : decides (negb b) (~ P).
  Proof using HP. clear HQ. destruct b; simpl; intuition discriminate. Qed.

  (** The test for "and". *)
  Lemma decides_and : decides (if b then c else false) (P /\ Q).
  Proof. destruct b; intuition discriminate. Qed.

  (** The test for "or". *)
  Lemma decides_or : decides (if b then true else c) (P \/ Q).
  Proof. destruct b; intuition discriminate. Qed.

  (** The test for "implies". *)
  Lemma decides_implies : decides (if b then c else true) (P -> Q).
  Proof. destruct b; intuition discriminate. Qed.
End Connectives.

Section Quantifiers.
  Context {A : Type}.

  Fixpoint holds_for_all (f : A -> bool) (l : list A) : bool :=
    match l with
    | [] => true
    | x :: rest => if f x then holds_for_all f rest else false
    end.

  Fixpoint holds_for_some (f : A -> bool) (l : list A) : bool :=
    match l with
    | [] => false
    | x :: rest => if f x then true else holds_for_some f rest
    end.

  (** The test for "every member of a list". *)
  Lemma decides_all f (P : A -> Prop) l :
    (forall x, decides (f x) (P x)) -> decides (holds_for_all f l) (forall x, In x l -> P x).
  Proof.
    intros H. replace (holds_for_all f l) with (forallb f l).
    - rewrite forallb_forall. now setoid_rewrite H.
    - induction l as [|x l IH]; simpl; now rewrite <- ?IH.
  Qed.

  (** The test for "some member of a list". *)
  Lemma decides_some f (P : A -> Prop) l :
    (forall x, decides (f x) (P x)) -> decides (holds_for_some f l) (exists x, In x l /\ P x).
  Proof.
    intros H. replace (holds_for_some f l) with (existsb f l).
    - rewrite existsb_exists. now setoid_rewrite H.
    - induction l as [|x l IH]; simpl; now rewrite <- ?IH.
  Qed.

  (** The form in which proofs use it: a counterexample, or none. *)
  Lemma some_or_none f (P : A -> Prop) l :
    (forall x, decides (f x) (P x)) ->
    (exists x, In x l /\ P x) \/ (forall x, In x l -> ~ P x).
  Proof. intros H. destruct (decided _ _ (decides_some f P l H)); [now left|right; firstorder]. Qed.
End Quantifiers.

(** ** Equality *)

Class equality (A : Type) := { same : A -> A -> bool; same_spec x y : decides (same x y) (x = y) }.

#[global] Instance N_equality : equality N := {| same_spec := N.eqb_eq |}.
#[global] Instance Z_equality : equality Z := {| same_spec := Z.eqb_eq |}.
#[global] Instance nat_equality : equality nat := {| same_spec := Nat.eqb_eq |}.
#[global] Instance bool_equality : equality bool := {| same_spec := eqb_true_iff |}.

#[global, refine] Instance option_equality A `{equality A} : equality (option A) :=
  {| same x y := match x, y with
                 | Some a, Some b => same a b
                 | None, None => true
                 | _, _ => false
                 end |}.
Proof.
  intros [a|] [b|]; try easy. rewrite (same_spec a b).
  intuition congruence.
Defined.

#[global, refine] Instance pair_equality A B `{equality A, equality B} : equality (A * B) :=
  {| same x y := same (fst x) (fst y) && same (snd x) (snd y) |}.
Proof.
  intros [a b] [c d]. simpl.
  rewrite andb_true_iff, (same_spec a c), (same_spec b d). intuition congruence.
Defined.

#[global, refine] Instance arc_equality : equality arc :=
  {| same e f := if (rock e =? rock f)%N then same (tail e, head e) (tail f, head f) else false |}.
Proof.
  intros [r u v] [s x y]. cbn [rock tail head].
  destruct (N.eqb_spec r s); [rewrite (same_spec (u, v) (x, y))|]; intuition congruence.
Defined.

Section Lists.
  Context {A : Type} `{equality A}.

  Fixpoint same_list (l m : list A) : bool :=
    match l, m with
    | [], [] => true
    | x :: l, y :: m => if same x y then same_list l m else false
    | _, _ => false
    end.

  (** Lists are compared member by member. *)
  Lemma same_list_spec l : forall m, decides (same_list l m) (l = m).
  Proof.
    induction l as [|x l IH]; intros [|y m]; try easy. simpl.
    rewrite (decides_and _ _ _ _ (same_spec x y) (IH m)). intuition congruence.
  Qed.

  (** The test for membership. *)
  Lemma decides_In (x : A) l : decides (holds_for_some (same x) l) (In x l).
  Proof.
    rewrite (decides_some _ _ l (same_spec x)).
    split; [now intros (y & ? & ->)|eauto].
  Qed.

  Fixpoint has_no_repeat (l : list A) : bool :=
    match l with
    | [] => true
    | x :: rest => if negb (holds_for_some (same x) rest) then has_no_repeat rest else false
    end.

  (** The test for having no repeat. *)
  Lemma decides_NoDup l : decides (has_no_repeat l) (NoDup l).
  Proof.
    induction l as [|x l IH]; [split; constructor|]. rewrite NoDup_cons_iff.
    apply decides_and; [apply decides_not, decides_In|exact IH].
  Qed.
End Lists.

#[global] Instance list_equality A `{equality A} : equality (list A) :=
  {| same_spec := same_list_spec |}.

(** The test for "less than" on fractions. *)
Lemma decides_Qlt x y : decides (negb (Qle_bool y x)) (x < y)%Q.
Proof.
  rewrite (decides_not _ _ (Qle_bool_iff y x)).
  split; [apply Qnot_le_lt|apply Qlt_not_le].
Qed.

(** The test for a condition with one case for [Some] and one for [None]. *)
Lemma decides_option {A} (o : option A) f c (P : A -> Prop) (Q : Prop) :
  (forall x, decides (f x) (P x)) -> decides c Q ->
  decides (match o with Some x => f x | None => c end) (match o with Some x => P x | None => Q end).
Proof. now destruct o. Qed.

(** The value of a [let] is computed once. *)
Definition with_value {A} (value : A) (f : A -> bool) : bool := f value.

(** The test for a condition with a [let]. *)
Lemma decides_let {A} (value : A) (f : A -> bool) (P : A -> Prop) :
  (forall x, decides (f x) (P x)) -> decides (with_value value f) (let x := value in P x).
Proof. intros H. apply H. Qed.

(** ** The tactics *)

Ltac head_of term := lazymatch term with ?f _ => head_of f | _ => term end.

(** A file may set this to supply its own test for some condition. *)
Ltac own_test := fail.

(** Proves [decides ?b P], and fills in [b]. *)
Ltac write_test :=
  cbv beta iota;
  tryif own_test then idtac else
  lazymatch goal with
  | |- decides _ ?condition =>
    lazymatch condition with
    | True => exact decides_True
    | False => exact decides_False
    | ~ _ => eapply decides_not; write_test
    | _ /\ _ => eapply decides_and; write_test
    | _ \/ _ => eapply decides_or; write_test
    | forall x, In x _ -> _ => eapply decides_all; intro; write_test
    | _ -> _ => eapply decides_implies; write_test
    | exists x, In x _ /\ _ => eapply decides_some; intro; write_test
    | let x := ?value in @?P x => refine (decides_let value _ P _); intro; write_test
    | ?x = ?y => exact (same_spec x y)
    | In ?x ?l => exact (decides_In x l)
    | NoDup ?l => exact (decides_NoDup l)
    | ?x <= ?y => exact (Z.leb_le x y)
    | ?x < ?y => exact (Z.ltb_lt x y)
    | (?x <= ?y)%nat => exact (Nat.leb_le x y)
    | (?x < ?y)%nat => exact (Nat.ltb_lt x y)
    | (?x <= ?y)%Q => exact (Qle_bool_iff x y)
    | (?x < ?y)%Q => exact (decides_Qlt x y)
    | match ?o with Some x => @?P x | None => ?Q end =>
        eapply (decides_option o _ _ P Q); [intro|]; write_test
    | _ => let name := head_of condition in cbv delta [name]; write_test
    end
  end.

(** Splits a proof into the case that [P] holds, and the case that it does not. *)
Tactic Notation "decide" constr(P) "as" simple_intropattern(cases) :=
  let H := fresh in
  assert (H : P \/ ~ P) by (eapply decided; write_test);
  destruct H as cases.

(** Splits a proof into the case that some member of [l] meets [P], and the case that none does. *)
Tactic Notation "search" constr(l) "for" constr(P) "as" simple_intropattern(cases) :=
  let H := fresh in
  assert (H : (exists x, In x l /\ P x) \/ (forall x, In x l -> ~ P x))
    by (eapply some_or_none; intro; write_test);
  cbv beta in H; destruct H as cases.

(** A goal of this type asks for a test of [P]. *)
Definition test_of (P : Prop) : Type := bool.

Ltac give_test :=
  lazymatch goal with
  | |- test_of ?P =>
      let both := constr:(ltac:(eexists; write_test) : { b | decides b P }) in
      lazymatch both with exist _ ?b _ => exact b end
  end.

(** Proves that a test from [give_test] decides its condition. *)
Ltac test_agrees :=
  lazymatch goal with
  | |- decides _ ?P =>
      let both := constr:(ltac:(eexists; write_test) : { b | decides b P }) in
      lazymatch both with exist _ _ ?agreement => exact agreement end
  end.
