(** The part of rule [linearize] that encloses a node z between two parallel planes.

    It encloses g = z - s u - t v: from the node's value, and from both ends of each stretch
    between knots by the mean value theorem. *)

From Miranda Require Import Verdict Dyadic Intervals Algebra Operation.
Local Open Scope R_scope.

Section Slab.
Variables (bits : Z) (op : operation) (s t : interval).

Definition less_plane (z u v : interval) := sub bits (sub bits z (mul bits s u)) (mul bits t v).

Definition at_corner (a b : dyadic) :=
  less_plane (or_whole (range bits op (exactly a) (exactly b) whole)) (exactly a) (exactly b).

Definition up_to_length (a b : dyadic) := Between (Some D.zero) (Some (D.add_up bits b (D.neg a))).

(** Encloses g on [p, q] x [c, d]. *)
Definition stretch (c d p q : dyadic) : interval :=
  let u := Between (Some p) (Some q) in
  let v := Between (Some c) (Some d) in
  if continuous op u v then
    let both := slopes bits op u v in
    let change := add bits (mul bits (sub bits (fst both) s) (up_to_length p q))
                           (mul bits (sub bits (snd both) t) (up_to_length c d)) in
    clamp (add bits (at_corner p c) change) (sub bits (at_corner q d) change)
  else whole.

Fixpoint stretches (c d start finish : dyadic) (knots : list dyadic) : interval :=
  match knots with
  | [] => stretch c d start finish
  | knot :: later =>
      let knot := D.down bits knot in
      let cut := if D.leb knot start then start else if D.leb finish knot then finish else knot in
      hull (stretch c d start cut) (stretches c d cut finish later)
  end.

Definition slab (z u v : interval) (knots : list dyadic) : interval :=
  let coarse := less_plane z u v in
  match z, u, v with
  | Between _ _, Between (Some a) (Some b), Between (Some c) (Some d) =>
      if continuous op u v then meet (stretches c d a b knots) coarse else coarse
  | _, _, _ => coarse
  end.

Variables slope_u slope_v : R.
Hypothesis SlopeU : slope_u ∈ s.
Hypothesis SlopeV : slope_v ∈ t.

Let g (a b : R) := operate op a b - slope_u * a - slope_v * b.

Lemma in_at_corner a b : admits op (real a) (real b) -> g (real a) (real b) ∈ at_corner a b.
Proof. intros Domain. unfold g, at_corner, less_plane. enclose. apply in_range_of; enclose. Qed.

Lemma in_up_to_length a b r : 0 <= r <= real b - real a -> r ∈ up_to_length a b.
Proof.
  pose proof (D.add_up_ge bits b (D.neg a)) as L. rewrite D.real_neg in L. simpl. rewrite D.real_zero. lra.
Qed.

Lemma in_stretch c d p q a b :
  real p <= a <= real q -> real c <= b <= real d -> g a b ∈ stretch c d p q.
Proof.
  intros A B. unfold stretch. destruct continuous eqn:Continuous; [| apply in_whole].
  destruct (slopes_secant bits _ _ _ (real p) (real c) a b Continuous) as (d1 & e1 & D1 & E1 & From);
    try (simpl; lra).
  destruct (slopes_secant bits _ _ _ a b (real q) (real d) Continuous) as (d2 & e2 & D2 & E2 & To);
    try (simpl; lra).
  apply in_clamp.
  - replace (g a b) with (g (real p) (real c) + ((d1 - slope_u) * (a - real p) + (e1 - slope_v) * (b - real c)))
      by (unfold g; lra).
    enclose; [apply in_at_corner, (continuous_admits _ _ _ _ _ Continuous); simpl | apply in_up_to_length ..]; lra.
  - replace (g a b) with (g (real q) (real d) - ((d2 - slope_u) * (real q - a) + (e2 - slope_v) * (real d - b)))
      by (unfold g; lra).
    enclose; [apply in_at_corner, (continuous_admits _ _ _ _ _ Continuous); simpl | apply in_up_to_length ..]; lra.
Qed.

Lemma in_stretches c d finish a b knots : forall start,
  real start <= a <= real finish -> real c <= b <= real d -> g a b ∈ stretches c d start finish knots.
Proof.
  induction knots as [| knot later IH]; intros start A B; cbn [stretches]; [now apply in_stretch |].
  set (cut := if D.leb _ start then _ else _). apply in_hull.
  destruct (Rle_dec a (real cut)); [left; apply in_stretch | right; apply IH]; lra.
Qed.

Theorem in_slab z u v knots a b : operate op a b ∈ z -> a ∈ u -> b ∈ v -> g a b ∈ slab z u v knots.
Proof.
  intros Z A B. assert (Coarse : g a b ∈ less_plane z u v) by (unfold g, less_plane; enclose).
  unfold slab. destruct z; [easy |]. destruct u as [| [p |] [q |]]; try easy.
  destruct v as [| [c |] [d |]]; try easy. destruct continuous; [| easy].
  apply in_meet; [now apply in_stretches | easy].
Qed.

End Slab.
