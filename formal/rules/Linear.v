(** Rules [linearize] and [derive], and the rows of the reason [linear]. *)

From Miranda Require Import Verdict Certificate Table Dyadic Intervals Algebra Row Operation Graph Box Slab.
Local Open Scope R_scope.

(** What has been derived since the last split. It is [void] if that showed the box to be empty. *)
Record derived := { relaxations : table row; stored : list row; void : bool }.

Definition nothing_derived := {| relaxations := Blank; stored := []; void := false |}.

Definition derived_holds (l : derived) (x : point) : Prop :=
  entries_have (fun i r => encloses r x (x i)) (relaxations l) /\
  (forall r, In r (stored l) -> encloses r x 0) /\ void l = false.

Definition is_product (op : operation) : bool := match op with Two Product => true | _ => false end.
Definition is_square (op : operation) : bool := match op with One (Power k) => (k =? 2)%Z | _ => false end.

Section Linear.
Variable g : space.
Let precision := bits g.

Definition anchor (anchors : table dyadic) (b : box) (i : id) : interval :=
  rounded precision (lookup (fun i => match lower (value b i) with Some a => a | None => D.zero end) anchors i).

(** uv = bu + av + (u - a)(v - b) - ab, for any a and b. *)
Definition product_row (anchors : table dyadic) (b : box) (u v : id) : row :=
  let (at_u, at_v) := (anchor anchors b u, anchor anchors b v) in
  let deviation := mul precision (sub precision (value b u) at_u) (sub precision (value b v) at_v) in
  {| constant := sub precision deviation (mul precision at_u at_v); columns := [(u, at_v); (v, at_u)] |}.

Definition square_row (anchors : table dyadic) (b : box) (u : id) : row :=
  let at_u := anchor anchors b u in
  let deviation := square precision (sub precision (value b u) at_u) in
  {| constant := sub precision deviation (mul precision at_u at_u);
     columns := [(u, add precision at_u at_u)] |}.

Definition plane_row (b : box) (i : id) (op : operation) (u v : id) (p : plane) : row :=
  let s := rounded precision (first_slope p) in
  let t := rounded precision match op with Two _ => second_slope p | One _ => D.zero end in
  {| constant := slab precision op s t (value b i) (value b u) (value b v) (knots p);
     columns := [(u, s); (v, t)] |}.

Definition relax (l : derived) (i : id) (r : row) : derived :=
  {| relaxations := put (relaxations l) i r; stored := stored l; void := void l || is_empty (constant r) |}.

Fixpoint relax_all (anchors : table dyadic) (nodes : list id) (planes : list plane) (b : box) (l : derived) :=
  match nodes with
  | [] => match planes with [] => Verified (b, l) | _ => Rejected "linearize" "no plane is left over" end
  | i :: later =>
      given (op, u, v) := operation_of (node_at g i) else "piece", "relaxed nodes are operations" ;;
      if is_product op || is_square op then
        let b := refresh g b [u; v] in
        let r := if is_product op then product_row anchors b u v else square_row anchors b u in
        relax_all anchors later planes b (relax l i r)
      else
        match planes with
        | [] => Rejected "linearize" "no plane is missing"
        | p :: planes =>
            let b := refresh g b [i] in relax_all anchors later planes b (relax l i (plane_row b i op u v p))
        end
  end.

Definition linearize (anchored relaxed : list id) (anchors : list dyadic) (planes : list plane) (b : box) :=
  require (length anchors =? length anchored)%nat else "linearize", "each anchored node has an anchor" ;;
  relax_all (table_of (combine anchored anchors)) relaxed planes b nothing_derived.

Definition open_row (l : derived) (i : id) : option row :=
  match node_at g i with Sum _ _ => Some (row_at g i) | _ => get (relaxations l) i end.

(** A node less its bound, or a stored row: either holds 0. *)
Definition source (b : box) (l : derived) (k : nat) : verdict row :=
  if exists_in g k then Verified (shifted k (neg (bound b k)))
  else given r := nth_error (stored l) (k - size g) else "linear", "its rows are in scope" ;; Verified r.

(** A row that is 0 at every solution in the box, with the chosen columns absorbed. *)
Definition linear_row (b : box) (l : derived) (ts : list term) (chosen : id -> bool) : verdict (box * row) :=
  if void l then Verified (b, {| constant := Empty; columns := [] |})
  else
    do r := combined precision (size g) (open_row l) (source b l) ts ;;
    let b := refresh g b (filter chosen (map fst (columns r))) in
    Verified (b, absorb precision chosen (value b) r).

Definition derive (b : box) (l : derived) (line : derivation) : verdict (box * derived) :=
  do (b, r) := linear_row b l (terms line) (has (set_of (absorbed line))) ;;
  Verified (b, {| relaxations := relaxations l; stored := stored l ++ [r];
                  void := void l || is_empty (constant r) |}).

Variable x : point.
Hypothesis Space : in_space g x.

Lemma nothing_derived_holds : derived_holds nothing_derived x.
Proof. easy. Qed.

Lemma anchor_member anchors b i : exists a, a ∈ anchor anchors b i.
Proof. eexists. apply in_rounded. Qed.

Lemma product_row_encloses anchors b u v : in_box b x -> encloses (product_row anchors b u v) x (x u * x v).
Proof.
  intros B. destruct (anchor_member anchors b u) as [p P], (anchor_member anchors b v) as [q Q].
  exists ((x u - p) * (x v - q) - p * q), (q * x u + p * x v). cbn [product_row constant columns].
  split; [enclose; now apply in_value | split; [econstructor; eauto using weighs_one | ring]].
Qed.

Lemma square_row_encloses anchors b u : in_box b x -> encloses (square_row anchors b u) x (x u * x u).
Proof.
  intros B. destruct (anchor_member anchors b u) as [p P].
  exists ((x u - p) * (x u - p) - p * p), ((p + p) * x u). cbn [square_row constant columns].
  split; [enclose; now apply in_value | split; [apply weighs_one; enclose | ring]].
Qed.

Lemma plane_row_encloses b i op u v p :
  in_box b x -> x i = operate op (x u) (x v) -> encloses (plane_row b i op u v p) x (x i).
Proof.
  intros B Value. unfold plane_row. set (t := match op with One _ => _ | _ => _ end).
  eexists _, (real (first_slope p) * x u + real t * x v). cbn [constant columns]. split; [| split].
  - apply in_slab with (a := x u) (b := x v); rewrite <- ?Value; auto using in_value; apply in_rounded.
  - econstructor; eauto using weighs_one, in_rounded.
  - lra.
Qed.

Lemma not_void r t : encloses r x t -> is_empty (constant r) = false.
Proof. intros (c & _ & C & _). eauto using not_empty. Qed.

Lemma relax_holds l i r : derived_holds l x -> encloses r x (x i) -> derived_holds (relax l i r) x.
Proof.
  intros (Open & Stored & Void) R. split; [now apply put_has | split; [easy |]].
  simpl. now rewrite Void, (not_void _ _ R).
Qed.

Lemma relax_all_holds anchors nodes : forall planes b l b' l',
  relax_all anchors nodes planes b l = Verified (b', l') -> in_box b x -> derived_holds l x ->
  in_box b' x /\ derived_holds l' x.
Proof.
  induction nodes as [| i later IH]; intros planes b l b' l' H B L; cbn [relax_all] in H.
  { skip H. now injection H as <- <-. }
  passed H as [[[op u] v] |] Op. destruct (fits_at g x i (proj1 Space)) as [Value _].
  apply (operation_of_spec _ _ _ _ Op) in Value. passed H as Bilinear; [| skip H];
    apply (IH _ _ _ _ _ H); auto using in_refresh; apply relax_holds; auto using plane_row_encloses, in_refresh.
  rewrite Value. destruct op as [[] | []]; try easy; cbn [is_product].
  - apply Z.eqb_eq in Bilinear as ->. simpl operate. rewrite Rmult_1_r. auto using square_row_encloses, in_refresh.
  - apply product_row_encloses. auto using in_refresh.
Qed.

Theorem linearize_holds anchored relaxed anchors planes b b' l :
  linearize anchored relaxed anchors planes b = Verified (b', l) -> in_box b x -> in_box b' x /\ derived_holds l x.
Proof. intros H B. unfold linearize in H. skip H. now apply (relax_all_holds _ _ _ _ _ _ _ H). Qed.

Theorem linear_row_holds b l ts chosen b' r :
  linear_row b l ts chosen = Verified (b', r) -> in_box b x -> derived_holds l x -> in_box b' x /\ encloses r x 0.
Proof.
  intros H B (Open & Stored & Void). unfold linear_row in H. rewrite Void in H.
  passed H as [sum | |] Sum. injection H as <- <-. split; [now apply in_refresh |].
  apply absorb_encloses; [auto using in_value, in_refresh |].
  replace 0 with (total ts (fun _ => 0)) by (clear; induction ts as [| [] ? IH]; simpl; lra).
  revert Sum. apply combined_encloses.
  - intros i r. unfold open_row. pose proof (row_at_encloses g x i (proj1 (fits_at g x i (proj1 Space)))).
    destruct (node_at g i); try apply Open. now intros [= <-].
  - intros k r R. unfold source in R. skip R.
    + injection R as <-. apply shifted_encloses. rewrite Rminus_0_l. auto using in_neg, in_bound.
    + passed R as Row. injection R as <-. eauto using nth_error_In.
Qed.

Theorem derive_holds b l line b' l' :
  derive b l line = Verified (b', l') -> in_box b x -> derived_holds l x -> in_box b' x /\ derived_holds l' x.
Proof.
  intros H B L. unfold derive in H. passed H as [[next r] | |] Row. injection H as <- <-.
  destruct (linear_row_holds _ _ _ _ _ _ Row B L) as [Next R]. destruct L as (Open & Stored & Void).
  split; [easy |]. split; [easy | split]; simpl.
  - intros other [Old | [<- | []]]%in_app_or; auto.
  - now rewrite Void, (not_void _ _ R).
Qed.

End Linear.
