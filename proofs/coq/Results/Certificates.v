(** The kinds of certificate, as in docs/certificates.md, and the check of a whole one. *)

From Pebblepush Require Export Results.Counts Results.JobValues Results.Splits.

(** [Bare] is a count that came without witnesses, with the prices that were worked out for it. *)
Inductive certificate :=
| Count (activated : list machine) (groups : list group) (hall : option (list machine))
| Bare (activated : list machine) (prices : amounts)
| Values (values caps : amounts)
| Split (j : job) (cases : list (machine * certificate)) (twins : list (machine * machine)).

Definition count_holds (c : case) activated groups (hall : option (list machine)) : bool :=
  let big := big_jobs_loop c in
  groups_split c activated groups
  && (if some_fits_nowhere c big then true
      else match hall with
           | Some hall => are_machines c hall && hall_holds c big hall
           | None => groups_hold c big activated groups
           end).

Fixpoint refutes (proof : certificate) (c : case) : bool :=
  match proof with
  | Count activated groups hall => count_holds c activated groups hall
  | Bare activated prices => machines_hold c activated prices
  | Values values caps => values_hold c values caps
  | Split j cases twins =>
      match free_row c j with
      | Some r =>
          split_covers c r (map fst cases) twins
          && forallb (fun '(v, inner) => refutes inner (placing c r v)) cases
      | None => false
      end
  end.

(** A count refutes the case in one of three ways. *)
Lemma count_sound c activated groups hall :
  proper c -> count_holds c activated groups hall = true -> refuted c.
Proof.
  unfold count_holds. rewrite big_jobs_loop_eq. intros Hc [Hsplit Hholds]%andb_true_iff.
  destruct (some_fits_nowhere c (big_jobs c)) eqn:Hnowhere; [|destruct hall as [hall|]].
  - now apply fits_nowhere_sound.
  - apply andb_true_iff in Hholds as [_ Hhall]. now apply (hall_sound c hall).
  - now apply (groups_sound c activated groups).
Qed.

(** A certificate that passes refutes its case. The induction goes through each list of cases. *)
Lemma refutes_sound : forall proof c, proper c -> refutes proof c = true -> refuted c.
Proof.
  fix IH 1. intros [activated groups hall|activated prices|values caps|j cases twins] c Hc; simpl.
  - now apply count_sound.
  - now apply machines_sound.
  - now apply values_sound.
  - destruct (free_row c j) as [r|] eqn:Hrows; [|discriminate].
    apply (free_row_permutation c j r Hc) in Hrows. intros [Hcovers Hcases]%andb_true_iff.
    apply (split_sound c r Hc Hrows _ _ Hcovers). clear Hcovers.
    induction cases as [|[u inner] cases IHcases]; simpl in *; [intros v []|].
    apply andb_true_iff in Hcases as [Hinner Hrest]. intros v [<-|Hv].
    + exact (IH inner _ (placing_proper c r Hc Hrows u) Hinner).
    + exact (IHcases Hrest v Hv).
Qed.
