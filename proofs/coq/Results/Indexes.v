(** Items by name, so that a check passes over only the items that concern it. *)

From Coq Require Import FMapPositive.
From Pebblepush Require Export Results.Totals.

Section Indexes.
  Context {A : Type} (names_of : A -> list N).

  Definition shelf (table : PositiveMap.t (list A)) (x : N) : list A :=
    match PositiveMap.find (N.succ_pos x) table with Some items => items | None => [] end.

  Definition shelve (item : A) (table : PositiveMap.t (list A)) : PositiveMap.t (list A) :=
    fold_right (fun x => PositiveMap.add (N.succ_pos x) (item :: shelf table x))
      table (names_of item).

  Definition shelves_of (items : list A) := fold_loop shelve (PositiveMap.empty _) items.

  Definition index (items : list A) : N -> list A := shelf (shelves_of items).

  (** An item is put once under each of its names. *)
  Lemma shelf_shelve item table x :
    shelf (shelve item table) x
    = if mem x (names_of item) then item :: shelf table x else shelf table x.
  Proof.
    unfold shelve. induction (names_of item) as [|y names IH]; [reflexivity|].
    cbn [fold_right mem existsb]. unfold shelf at 1. destruct (N.eqb_spec x y) as [->|Hne].
    - now rewrite PositiveMap.gss.
    - rewrite PositiveMap.gso; [exact IH|].
      intros Hsame. apply Hne. now rewrite <- (N.pos_pred_succ x), Hsame, N.pos_pred_succ.
  Qed.

  (** The index gives the items that have the name. *)
  Lemma index_eq items x : index items x = filter (fun item => mem x (names_of item)) items.
  Proof.
    unfold index, shelves_of. as_usual. induction items as [|item items IH]; simpl.
    - unfold shelf. now rewrite PositiveMap.gempty.
    - now rewrite shelf_shelve, IH.
  Qed.
End Indexes.

(** The names, in classes with the same key. *)
Definition classes_by (key : N -> N) (names : list N) : list (list N) :=
  map_loop snd (PositiveMap.elements (shelves_of (fun x => [key x]) names)).

(** Every name is in a class. *)
Lemma in_some_class key names x :
  In x names -> exists class, In class (classes_by key names) /\ In x class.
Proof.
  intros Hx. assert (Hin : In x (index (fun x => [key x]) names (key x))).
  { rewrite index_eq. apply filter_In. simpl. now rewrite N.eqb_refl. }
  unfold index, shelf in Hin. destruct (PositiveMap.find _ _) as [class|] eqn:Hfound; [|easy].
  exists class. split; [|exact Hin]. apply PositiveMap.elements_correct in Hfound.
  unfold classes_by. as_usual. exact (in_map snd _ _ Hfound).
Qed.

(** The items under distinct keys are a part of all the items. *)
Lemma indexed_part_le {A} (key : A -> N) (f : A -> Z) items keys :
  NoDup keys -> (forall x, In x items -> 0 <= f x) ->
  sum f (flat_map (index (fun x => [key x]) items) keys) <= sum f items.
Proof.
  intros Hkeys Hsigns. transitivity (Σ v in keys, Σ x in items, when (key x =? v)%N (f x)).
  - clear. induction keys as [|v keys IH]; simpl; [lia|].
    rewrite sum_app, index_eq, sum_filter. apply Z.add_le_mono; [|exact IH].
    apply sum_le. intros x _. simpl. now rewrite orb_false_r, N.eqb_sym.
  - rewrite (sum_over_places key (fun x _ => f x)) by assumption.
    apply sum_le. intros x Hx%Hsigns. now destruct (member _ _).
Qed.
