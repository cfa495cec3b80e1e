(** Rules [branch] and [enter], which hand nodes and what is known of them on to later pieces.

    All of a case is taken for a branch too: one with no nodes, of which nothing is known. *)

From Miranda Require Import Verdict Certificate Table Intervals Equality Points Graph Box Statement Longer Nonzero.
Local Open Scope nat_scope.

Definition limits_of (r : region) : list (id * interval) := map (fun '(i, (lo, hi)) => (i, Between lo hi)) r.

Definition whole_case (k : nat) : branch :=
  {| branch_name := k; branch_case := k; branch_nodes := []; branch_bounds := []; branch_nonzero := [] |}.

Definition same_branch (a b : branch) : bool :=
  (branch_name a =? branch_name b) && (branch_case a =? branch_case b) &&
  same_list same_node (branch_nodes a) (branch_nodes b) && same_region (branch_bounds a) (branch_bounds b) &&
  same_list Nat.eqb (branch_nonzero a) (branch_nonzero b).

Definition named_by (b : branch) : list id := map fst (branch_bounds b) ++ branch_nonzero b.

Definition branch_called (declared : list branch) (name : nat) : option branch :=
  find (fun b => branch_name b =? name) declared.

(** Soundness needs none of this, as each piece and each leaf checks what it relies on. *)
Definition branch_rule (s : statement) (cases : nat) (declared : list branch) (b : branch) : verdict unit :=
  require branch_case b <? cases else "branch", "its case exists" ;;
  require (cases <=? branch_name b) &&
          match branch_called declared (branch_name b) with Some earlier => same_branch earlier b | None => true end
    else "branch", "its name stands for nothing else" ;;
  require are_harmless (length (nodes s)) (branch_nodes b)
    else "branch", "its nodes are defined wherever earlier ones are" ;;
  let count := length (nodes s) + length (branch_nodes b) in
  require forallb (fun i => i <? count) (named_by b) else "branch", "its nodes exist" ;;
  Verified tt.

Definition renumbered (image : id -> id) (n : node) : node :=
  match n with
  | Var | Pi => n
  | Sum c terms => Sum c (map (fun '(a, u) => (a, image u)) terms)
  | Unary f u => Unary f (image u)
  | Binary f u v => Binary f (image u) (image v)
  end.

Definition enter_rule (s : statement) (g : space) (b : box) (target : branch) (images : list id) : verdict unit :=
  require length images =? length (branch_nodes target) else "enter", "each node has an image" ;;
  require forallb (exists_in g) images else "enter", "its nodes exist" ;;
  let stated := length (nodes s) in
  let own_image := indexed (fun i => i) images 0 in
  let image i := if i <? stated then i else own_image (i - stated) in
  require forallb (fun '(n, i) => same_node (renumbered image n) (node_at g i)) (combine (branch_nodes target) images)
    else "enter", "each image is the same expression" ;;
  require box_within g b (map (fun '(i, u) => (image i, u)) (limits_of (branch_bounds target)))
    else "enter", "the box lies in its bounds" ;;
  let nonzero := map image (branch_nonzero target) in
  require forallb (never_zero g (refresh g b nonzero)) nonzero else "enter", "its nonzero nodes are never zero" ;;
  Verified tt.

Definition facts_hold (b : branch) (y : point) : Prop :=
  meets_limits (limits_of (branch_bounds b)) y /\ forall i, In i (branch_nonzero b) -> y i <> 0%R.

(** The point x, with the branch's nodes added, lies in the region of the branch. *)
Definition in_part (s : statement) (b : branch) (r : region) (x : point) : Prop :=
  exists y, consistent (nodes s ++ branch_nodes b) y /\ agree (length (nodes s)) y x /\
    facts_hold b y /\ meets_limits (limits_of r) y.

Lemma in_whole_case s k x : consistent (nodes s) x -> in_part s (whole_case k) [] x.
Proof. exists x. simpl. now rewrite app_nil_r. Qed.

Lemma same_branch_eq a b : same_branch a b = true -> a = b.
Proof.
  destruct a, b. unfold same_branch. simpl.
  intros [[[[->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop Nodes]%andb_prop ->%same_region_eq]%andb_prop Nonzero]%andb_prop.
  apply (same_list_eq _ same_node_eq) in Nodes. apply same_list_eq in Nonzero; [congruence | apply Nat.eqb_eq].
Qed.

Lemma renumbered_computes image n y t : computes (renumbered image n) y t -> computes n (fun i => y (image i)) t.
Proof.
  destruct n as [| | c terms | |]; try easy. simpl. intros ->. f_equal.
  induction terms as [| [a u] later IH]; simpl; congruence.
Qed.

Theorem enter_sound s (g : space) b target images x y :
  well_formed s -> enter_rule s g b target images = Verified tt ->
  consistent (nodes s) y -> agree (length (nodes s)) y x -> in_space g y -> in_box b y -> in_part s target [] x.
Proof.
  intros Formed H Y Agree Space B. unfold enter_rule in H. passed H as Sized. apply Nat.eqb_eq in Sized. skip H.
  pose (image i := if i <? length (nodes s) then i else indexed (fun i => i) images 0 (i - length (nodes s))).
  passed H as Same. passed H as Within. passed H as Nonzero.
  assert (Stays : forall i, i < length (nodes s) -> image i = i)
    by (intros i I%Nat.ltb_lt; unfold image; now rewrite I).
  exists (fun i => y (image i)). split; [| split; [intros i I; rewrite Stays; auto | split; [split | easy]]].
  - intros i n N. destruct (Nat.ltb_spec i (length (nodes s))) as [I | I].
    + rewrite nth_error_app1 in N by easy. rewrite Stays by easy. apply computes_iff.
      rewrite (node_value_local _ _ y); [now apply computes_iff, Y |].
      intros u U%(proj1 (in_order _ Formed) i n u N). rewrite Stays; [easy | lia].
    + rewrite nth_error_app2 in N by easy. apply renumbered_computes.
      assert (Image : nth_error images (i - length (nodes s)) = Some (image i)).
      { unfold image. rewrite (proj2 (Nat.ltb_ge _ _) I), indexed_spec. apply nth_error_nth'.
        rewrite Sized. eapply nth_error_below, N. }
      pose proof (forallb_in _ Same (nth_error_In _ _ (combine_nth _ _ _ _ _ N Image))) as Node.
      apply same_node_eq in Node. change (renumbered image n = node_at g (image i)) in Node. rewrite Node.
      apply fits_at, Space.
  - intros i u I. apply (box_within_limits g y Space _ _ B Within), in_map_iff. now exists (i, u).
  - intros i I. apply (in_map image), (forallb_in _ Nonzero) in I. revert I.
    apply never_zero_spec; auto using in_refresh.
Qed.
