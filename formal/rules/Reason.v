(** Reasons, and the two rules that give them: [exclude] and [cut].

    A reason encloses a quantity that is 0 at every solution in the box. *)

From Miranda Require Import Verdict Certificate Intervals Algebra Cuboid Row Graph Box Linear Nonzero Growth Series.
Local Open Scope R_scope.

Section Reason.
Variables (g : space) (l : derived).

Definition enclosure_by (why : reason) (b : box) : verdict interval :=
  match why with
  | ByRange i =>
      require exists_in g i else "range", "its nodes exist" ;;
      let b := refresh g b (needs g i) in
      Verified (if vacant b then Empty else sub (bits g) (extension g b (value b) i) (bound b i))
  | ByLinear ts =>
      do (_, r) := linear_row g b l ts (fun _ => true) ;;
      Verified (evaluate_row (bits g) (fun _ => whole) r)
  | ByNonzero i =>
      require exists_in g i else "nonzero", "its nodes exist" ;;
      let b := refresh g b [i] in
      Verified (if is_zero (value b i) && never_zero g b i then Empty else whole)
  | ByGrowth i subject order =>
      require exists_in g i && exists_in g subject else "growth", "its nodes exist" ;;
      Verified (growth g (refresh g b [subject; i]) i subject order)
  | BySeries i subject order solved => series g b i subject order solved
  end.

Definition exclude (b : box) (why : reason) (evidence : span) : verdict unit :=
  given claimed := span_interval (bits g) evidence else "exclude", "its evidence misses zero" ;;
  require misses_zero claimed else "exclude", "its evidence misses zero" ;;
  do found := enclosure_by why b ;;
  require within found claimed else "exclude", "its enclosure lies in its evidence" ;;
  Verified tt.

(** What lies at or beyond each finite end. *)
Definition slabs (keep : interval) : list interval :=
  match lower keep with Some a => [at_most (Some a)] | None => [] end ++
  match upper keep with Some b => [at_least (Some b)] | None => [] end.

(** An enclosure on each slab, and the box with whatever values were worked out for them. *)
Definition on_slabs (b : box) (i : id) (keep : interval) (why : reason) : verdict (box * list interval) :=
  match why with
  | ByLinear ts =>
      (* One row serves both slabs, since only the cut node's column differs. *)
      do (b, r) := linear_row g b l ts (fun j => negb (j =? i)%nat) ;;
      let b := refresh g b [i] in
      let on slab :=
        let part := meet slab (value b i) in
        if is_empty part then Empty
        else evaluate_row (bits g) (fun j => if (j =? i)%nat then part else whole) r in
      Verified (b, map on (slabs keep))
  | _ =>
      let b := refresh g b match why with ByRange j => needs g j | _ => [] end in
      do found := each (fun slab => enclosure_by why (narrow g b i slab)) (slabs keep) ;;
      Verified (b, found)
  end.

Definition cut (b : box) (i : id) (keep : span) (why : reason) : verdict box :=
  require exists_in g i else "cut", "its nodes exist" ;;
  given kept := span_interval (bits g) keep else "cut", "its ranges are in order" ;;
  do (b, found) := on_slabs b i kept why ;;
  require forallb misses_zero found else "cut", "its enclosure misses zero on each slab" ;;
  Verified (narrow g b i kept).

Variable x : point.
Hypothesis Space : in_space g x.
Hypothesis Derived : derived_holds l x.

Theorem reason_holds_zero why b found : enclosure_by why b = Verified found -> in_box b x -> 0 ∈ found.
Proof.
  intros H B. destruct why as [i | ts | i | i subject order |]; cbn [enclosure_by] in H.
  - skip H. injection H as <-. rewrite (not_vacant _ _ B). rewrite <- (Rminus_diag_eq (x i) (x i)) by easy.
    apply in_sub; [apply in_extension | apply in_bound]; auto using in_value, in_refresh.
  - passed H as [[next r] | |] Row. injection H as <-.
    apply (in_evaluate_row _ x); [intros; apply in_whole | eapply linear_row_holds; eauto].
  - skip H. injection H as <-. destruct (_ && _) eqn:Both; [| apply in_whole].
    apply andb_prop in Both as [Zero Never].
    apply (never_zero_spec _ _ x) in Never; auto using in_refresh.
    apply Never, (is_zero_eq _ _ Zero). auto using in_value, in_refresh.
  - skip H. injection H as <-. apply (growth_holds_zero _ _ _ _ _ x); auto using in_refresh.
  - eapply series_holds_zero; eauto.
Qed.

Theorem exclude_sound b why evidence : exclude b why evidence = Verified tt -> ~ in_box b x.
Proof.
  intros H B. unfold exclude in H. skip H. passed H as Misses. passed H as Found. passed H as Within.
  now apply (misses_zero_ne _ 0 Misses); [eapply within_in, reason_holds_zero; eauto |].
Qed.

Lemma on_slabs_sound b i keep why b' found :
  on_slabs b i keep why = Verified (b', found) -> in_box b x ->
  in_box b' x /\ forall slab, In slab (slabs keep) -> x i ∈ slab -> exists u, In u found /\ 0 ∈ u.
Proof.
  intros H B. unfold on_slabs in H. destruct why as [| ts | | |].
  1, 3-5: passed H as Each; injection H as <- <-; (split; [now apply in_refresh |]);
    intros slab (u & U & Found)%(Forall2_left _ _ _ _ (each_passed _ _ _ Each)) Slab;
    exists u; eauto using reason_holds_zero, in_narrow, in_refresh.
  passed H as [[next r] | |] Row. injection H as <- <-.
  destruct (linear_row_holds _ _ Space _ _ _ _ _ _ Row B Derived) as [Next R].
  split; [now apply in_refresh |]. intros slab Listed Slab. eexists. split; [apply in_map, Listed |].
  assert (Part : x i ∈ meet slab (value (refresh g next [i]) i)) by auto using in_meet, in_value, in_refresh.
  cbv beta. rewrite (not_empty _ _ Part). apply (in_evaluate_row _ x); [| easy].
  intros j _. destruct (Nat.eqb_spec j i) as [-> |]; [easy | apply in_whole].
Qed.

Theorem cut_sound b i keep why b' : cut b i keep why = Verified b' -> in_box b x -> in_box b' x.
Proof.
  intros H B. unfold cut in H. skip H. passed H as [kept |] Kept. passed H as [[next found] | |] Slabs.
  passed H as Misses. injection H as <-. destruct (on_slabs_sound _ _ _ _ _ _ Slabs B) as [Next Zero].
  apply in_narrow; [easy |]. assert (Outside : forall slab, In slab (slabs kept) -> ~ x i ∈ slab).
  { intros slab Listed (u & U & Holds)%(Zero _ Listed). now apply (misses_zero_ne _ 0 (forallb_in _ Misses U)). }
  destruct kept as [| lo hi]; [unfold span_interval in Kept; now destruct is_empty |]. split.
  - destruct lo as [a |]; [| easy]. specialize (Outside _ (or_introl eq_refl)). simpl in *; lra.
  - destruct hi as [c |]; [| easy]. specialize (Outside (at_least (Some c)) ltac:(apply in_or_app; right; now left)).
    simpl in *; lra.
Qed.

End Reason.
