(** Functions on names: changing one value, and keeping values in a table. *)

From Coq Require Import FMapPositive.
From Pebblepush Require Export Sums.

Definition mem (x : N) (l : list N) : bool := existsb (N.eqb x) l.

(** [mem] tests membership. *)
Lemma mem_spec x l : reflect (In x l) (mem x l).
Proof.
  apply iff_reflect. unfold mem. rewrite existsb_exists. split.
  - intros H. exists x. now rewrite N.eqb_refl.
  - now intros (y & Hy & ->%N.eqb_eq).
Qed.

Definition update {A} (f : N -> A) (x : N) (value : A) : N -> A :=
  fun y => if (y =? x)%N then value else f y.

(** An update gives its name the new value. *)
Lemma update_same {A} (f : N -> A) x value : update f x value x = value.
Proof. unfold update. now rewrite N.eqb_refl. Qed.

(** An update leaves other names alone. *)
Lemma update_other {A} (f : N -> A) x value y : y <> x -> update f x value y = f y.
Proof. unfold update. now destruct (N.eqb_spec y x). Qed.

Definition table_of {A} (entries : list (N * A)) : PositiveMap.t A :=
  fold_right (fun '(x, value) => PositiveMap.add (N.succ_pos x) value)
    (PositiveMap.empty A) entries.

(** The first value listed for a name, and [otherwise] for a name that is not listed. *)
Definition lookup {A} (entries : list (N * A)) (otherwise : N -> A) : N -> A :=
  let table := table_of entries in
  fun x => match PositiveMap.find (N.succ_pos x) table with
           | Some value => value
           | None => otherwise x
           end.

(** With no entry, every name has its default. *)
Lemma lookup_nil {A} (otherwise : N -> A) x : lookup [] otherwise x = otherwise x.
Proof. unfold lookup. simpl. now rewrite PositiveMap.gempty. Qed.

(** The first entry overrides the others. *)
Lemma lookup_cons {A} y (value : A) entries otherwise x :
  lookup ((y, value) :: entries) otherwise x = update (lookup entries otherwise) y value x.
Proof.
  unfold lookup, update. simpl. destruct (N.eqb_spec x y) as [->|Hne].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso; [reflexivity|].
    intros Hsame. apply Hne. now rewrite <- (N.pos_pred_succ x), Hsame, N.pos_pred_succ.
Qed.

(** A name that is listed once has its listed value. *)
Lemma lookup_listed {A} (entries : list (N * A)) otherwise x value :
  NoDup (map fst entries) -> In (x, value) entries -> lookup entries otherwise x = value.
Proof.
  induction entries as [|[y first] entries IH]; [easy|].
  intros [Hnew Hrest]%NoDup_cons_iff [[= -> ->]|Hin]; rewrite lookup_cons.
  - apply update_same.
  - rewrite update_other; [auto|]. intros ->. apply Hnew, (in_map fst _ _ Hin).
Qed.

(** A name that is not listed has its default. *)
Lemma lookup_unlisted {A} (entries : list (N * A)) otherwise x :
  ~ In x (map fst entries) -> lookup entries otherwise x = otherwise x.
Proof.
  induction entries as [|[y first] entries IH]; simpl; intros H; [apply lookup_nil|].
  rewrite lookup_cons, update_other; intuition.
Qed.

(** [remember names f] is [f]. It only lets a checker compute each value once. *)
Definition remember {A} (names : list N) (f : N -> A) : N -> A :=
  lookup (map (fun x => (x, f x)) names) f.

(** Remembering changes no value. *)
Lemma remember_eq {A} names (f : N -> A) x : remember names f x = f x.
Proof.
  unfold remember. induction names as [|y names IH]; simpl; [apply lookup_nil|].
  rewrite lookup_cons. unfold update. destruct (N.eqb_spec x y); congruence.
Qed.
