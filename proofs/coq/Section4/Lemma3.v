(** Lemma 3: one pass of Forced Orientations agrees with some orientation in Ψ. So it gives no
    machine two rocks, and only a machine's first rock can overload it. *)

From Pebblepush Require Export Section4.Moves.

Section Lemma3.
  Context {G : reduced} {t : Z} {T : thresholds} {V : view} (HS : is_setting G t V).
  Notation arcs := (arcs G (rocks G)).
  Notation w e := (weight G (rock e)).
  Notation total := (total G V).
  Notation is_forced := (is_forced G T V).
  Notation is_reached := (is_reached G T V).

  (** The first call of Forced Orientations is over. *)
  Definition is_past_first_call (x : exploration) : Prop :=
    exists v, In v (machines G) /\ inside (conflict x) v.

  (** Between passes, such a machine can take any one of its neutral rocks. *)
  Definition is_touched (x : exploration) (v : machine) : Prop :=
    is_past_first_call x \/ has_child x v.

  (** [psi] agrees with all that the present pass has yet to direct. *)
  Definition guides (psi : placement) (x : exploration) : Prop :=
    in_Psi G (rocks G) psi /\
    forall e, In e arcs -> is_forced x e -> is_touched x (tail e) -> psi (rock e) = head e.

  Record is_in_pass (x : exploration) : Prop := {
    pass_guided : exists psi, guides psi x;
    marked_has_child : forall v, In v (marked x) -> has_child x v;
    pending_marked : forall e, In e arcs -> is_forced x e -> has_child x (tail e) ->
      is_past_first_call x \/ In (tail e) (marked x);
  }.

  (** Within a pass we keep its orientation. A new pass may choose one, as every rock is free. *)
  Lemma guide_agrees x e marks :
    is_in_pass x -> In e arcs -> directs G T V x e marks ->
    exists psi, guides psi x /\ psi (rock e) = head e.
  Proof.
    intros [[psi Hguides] Hmarked Hpending] He Hdirects.
    assert (Hsame_pass : is_forced x e -> is_touched x (tail e) -> psi (rock e) = head e)
      by now apply Hguides.
    destruct (rock_is_free _ _ HS e He) as (fresh & Hfresh & Hagrees).
    destruct Hdirects as [Hforced Hin|Hforced Hinner|_ _ Hnothing].
    - exists psi. unfold is_touched in *. auto.
    - decide (is_past_first_call x)
        as [Hpast|Hfirst]; [exists psi; unfold is_touched in *; now auto|].
      exists fresh. split; [split|]; auto. intros f Hf Hf_forced [|Hchild]; [easy|].
      destruct (Hpending f Hf Hf_forced Hchild); [easy|]. now destruct (Hinner f).
    - exists fresh. split; [split|]; auto. intros f Hf ?. now destruct (Hnothing f).
  Qed.

  (** Directing a rock changes nothing for the rocks of other machines than its head. *)
  Lemma as_before x e marks f :
    tail f <> head e -> is_forced (direct x e marks) f ->
    is_forced x f /\ (has_child (direct x e marks) (tail f) -> has_child x (tail f)).
  Proof.
    intros Hother [Hneutral Hload]. rewrite total_direct in Hload. split; [split|].
    - intros ?. apply Hneutral. now right.
    - compare_names; congruence || lia.
    - intros (g & [<-|?] & ?); [congruence|now exists g].
  Qed.

  (** Directing a rock keeps the pass guided. *)
  Lemma pass_goes_on x e marks :
    is_in_pass x -> In e arcs -> directs G T V x e marks -> is_in_pass (direct x e marks).
  Proof.
    intros Hpass He Hdirects. split.
    - destruct (guide_agrees x e marks Hpass He Hdirects) as (psi & [HPsi Hguides] & Hagrees).
      exists psi. split; [exact HPsi|]. intros f Hf Hforced Htouched.
      destruct (N.eq_dec (tail f) (head e)) as [Hat|Hother].
      + (* The head has just received its one rock of [psi]. *)
        destruct (goes_to_an_end psi f HPsi Hf) as [Hback|]; [|assumption].
        destruct Hforced as [[] _]. left. apply HPsi; eauto using arc_rock. congruence.
      + destruct (as_before x e marks f Hother Hforced). apply Hguides; auto.
        destruct Htouched; [now left|right; auto].
    - assert (has_child (direct x e marks) (head e)) by (exists e; simpl; auto).
      assert (forall v, In v (marked x) -> has_child (direct x e marks) v).
      { intros v (g & ? & ?)%(marked_has_child _ Hpass). exists g. simpl. auto. }
      destruct Hdirects; simpl; intuition (subst; auto).
    - intros f Hf Hforced Hchild.
      assert (Hcases : tail f = head e \/
              is_forced x f /\ (is_past_first_call x \/ In (tail f) (marked x))).
      { destruct (N.eq_dec (tail f) (head e)) as [|Hother]; [now left|right].
        destruct (as_before x e marks f Hother Hforced). split; [|apply Hpass]; auto. }
      destruct Hdirects as [_ _|_ Hinner|_ Hconflict _]; simpl.
      + intuition.
      + specialize (Hinner f Hf). intuition.
      + left. exists (tail e). split; [now apply (tail_known HS)|exact Hconflict].
  Qed.

  (** When nothing is forced, any orientation guides. *)
  Lemma between_passes x :
    nothing_forced G T V x -> (forall v, In v (marked x) -> has_child x v) -> is_in_pass x.
  Proof.
    intros Hnothing Hmarked. destruct (some_orientation _ _ HS) as [psi Hpsi].
    split; [exists psi; split| |]; auto; intros e He ?; now destruct (Hnothing e).
  Qed.

  (** So Explore2 is always guided. *)
  Lemma reached_in_pass x : is_reached x -> is_in_pass x.
  Proof.
    revert x. apply by_moves.
    - destruct (some_orientation _ _ HS) as [psi Hpsi].
      split; [|easy|now intros e _ _ (? & [] & _)].
      exists psi. split; [exact Hpsi|]. now intros e _ _ [(? & _ & [])|(? & [] & _)].
    - intros x y _ Hpass [e marks He Hdirects|e _ _ _ Hon|v _ Hnothing _|Hdone];
        [now apply pass_goes_on|apply between_passes; [|apply Hpass]..].
      + apply Hon.
      + exact Hnothing.
      + apply Hdone.
  Qed.

  (** Only a machine's first rock, in the first call, can overload it. *)
  Lemma no_later_overload x e marks :
    is_reached x -> In e arcs -> directs G T V x e marks -> is_touched x (head e) ->
    total x (head e) + w e <= target T.
  Proof.
    intros Hx%reached_in_pass He Hdirects Htouched.
    destruct (guide_agrees x e marks Hx He Hdirects) as (psi & [_ Hguides] & Hagrees).
    apply Z.nlt_ge. intros Hover. apply (ends_differ HS e He). rewrite <- Hagrees.
    symmetry. apply (Hguides (reverse e)); [now apply arc_reverse| |exact Htouched].
    split; [apply (directs_neutral _ _ _ Hdirects)|exact Hover].
  Qed.

  (** A directed path ends with [e], and starts with a rock that was forced from the outset. *)
  Inductive has_source (path : list arc) (e : arc) : Prop :=
  | is_source : target T < L V (tail e) + w e -> has_source path e
  | follows f : In f path -> head f = tail e -> has_source path f -> has_source path e.

  (** A path stays when more rocks are directed. *)
  Lemma has_source_more path more e : incl path more -> has_source path e -> has_source more e.
  Proof. intros Hincl. induction 1; [now apply is_source|eapply follows; eauto]. Qed.

  (** Each rock of the first call ends such a path. *)
  Lemma first_call_has_sources x :
    is_reached x -> ~ is_past_first_call x -> forall e, In e (directed x) ->
    has_source (directed x) e.
  Proof.
    revert x. refine (by_moves _ _ _); [easy|]. intros x y _ IH Hmove Hfirst.
    assert (Hbefore : ~ is_past_first_call x).
    { intros (v & ? & ?). apply Hfirst. exists v. eauto using stays_in_conflict, (move_grows HS). }
    specialize (IH Hbefore). destruct Hmove as [e marks He Hdirects| | |]; try exact IH.
    intros f Hf. apply (has_source_more (directed x)); [now apply incl_tl|].
    destruct Hf as [<-|]; [|now auto].
    assert (Hforced : is_forced x e).
    { destruct Hdirects; auto. destruct Hbefore. exists (tail e). auto using (tail_known HS). }
    decide (has_child x (tail e))
      as [(g & ? & ?)|Hnone%(@childless G)]; [apply (follows _ _ g); now auto|].
    apply is_source. destruct Hforced as [_ Hload]. unfold General.total in Hload. lia.
  Qed.

  (** A machine that rocks have overloaded has got exactly one, at the end of such a path. *)
  Theorem lemma_3 x v :
    is_reached x -> L V v <= target T < total x v ->
    exists e, In e (directed x) /\ head e = v /\ total x v = L V v + w e /\
      (forall f, In f (directed x) -> head f = v -> f = e) /\ has_source (directed x) e.
  Proof.
    intros Hx. induction Hx
      as [|x step Hx IH Hstep]; [unfold General.total, rock_load; simpl; lia|].
    pose proof (first_call_has_sources _ (reached_step x step Hx Hstep)) as Hsources.
    destruct (step_is_move x step Hstep) as [->|Hmove]; [exact IH|].
    destruct Hmove as [e marks He Hdirects| | |]; try exact IH.
    rewrite total_direct. destruct (N.eqb_spec (head e) v) as [<-|Hother]; intros Hover.
    - decide (is_touched x (head e)) as [Htouched|Hfresh].
      { pose proof (no_later_overload x e marks Hx He Hdirects Htouched). lia. }
      unfold is_touched in Hfresh. exists e. repeat split; [now left| | |].
      + unfold General.total. rewrite childless; [lia|tauto].
      + intros f [|Hf] ?; [easy|]. destruct Hfresh. right. now exists f.
      + apply Hsources; [tauto|now left].
    - destruct IH as (f & Hf & Hhead & Hload & Honly & Hsource); [lia|].
      exists f. repeat split; [now right|exact Hhead|lia| |].
      + intros g [<-|] ?; [easy|auto].
      + apply (has_source_more (directed x)); [now apply incl_tl|exact Hsource].
  Qed.
End Lemma3.
