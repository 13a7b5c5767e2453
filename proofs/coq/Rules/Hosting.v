(** The bundles by machine, so that a machine's check passes over only those that may go there. *)

From Coq Require Import Permutation.
From Pebblepush Require Export Rules.Packing Results.Indexes.

(** Two lists that are in the order of their seats, as one. The order keeps rivals side by side for
    the knapsack, and no proof relies on it. *)
Fixpoint by_seat (l : list bundle) : list bundle -> list bundle -> list bundle :=
  fix with_l (m done : list bundle) : list bundle :=
    match l, m with
    | [], _ => rev_append done m
    | _, [] => rev_append done l
    | a :: l', b :: m' =>
        if (first_seat a <=? first_seat b)%N then by_seat l' m (a :: done)
        else with_l m' (b :: done)
    end.

(** It has the bundles of both, and those that were done. *)
Lemma by_seat_permutation l : forall m done, Permutation (by_seat l m done) (done ++ l ++ m).
Proof.
  assert (Hend : forall done rest : list bundle, Permutation (rev_append done rest) (done ++ rest)).
  { intros done rest. now rewrite rev_append_rev, <- Permutation_rev. }
  induction l as [|a l IHl]; [intros [] done; apply Hend|].
  induction m as [|b m IHm]; intros done; [rewrite app_nil_r; apply Hend|].
  cbn [by_seat] in *. destruct (first_seat a <=? first_seat b)%N.
  - rewrite IHl. apply Permutation_middle.
  - rewrite IHm, !app_assoc. apply Permutation_middle.
Qed.

Definition guests (some : list bundle) : machine -> list bundle :=
  let roaming := filter_loop (fun b => if hosts b then true else false) some in
  let listing := index (fun b => match hosts b with Anywhere => [] | On vs => vs end) some in
  fun v => by_seat (listing v) roaming [].

(** A machine's guests are the bundles that have it among their hosts. *)
Lemma guests_permutation some v :
  Permutation (guests some v) (filter (fun b => is_among (hosts b) v) some).
Proof.
  unfold guests. rewrite by_seat_permutation, index_eq. as_usual. cbn [app].
  induction some as [|b some IH]; [easy|]. cbn [filter]. destruct (hosts b) as [|vs]; simpl.
  - now rewrite <- Permutation_middle, IH.
  - destruct (mem v vs); simpl; now rewrite IH.
Qed.
