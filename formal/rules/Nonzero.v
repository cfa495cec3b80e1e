(** The reason [nonzero]: nodes that no solution in the box makes 0. *)

From Miranda Require Import Verdict Table Intervals Fractions Graph Box.
Local Open Scope R_scope.

(** Strict inequalities, divisors and arguments of logarithms. *)
Definition stated_nonzero (s : statement) : list id :=
  map fst (filter snd (inequalities s)) ++
  flat_map (fun n => match n with
                     | Unary (Power k) u => if (k <? 0)%Z then [u] else []
                     | Unary Ln u => [u]
                     | _ => []
                     end) (nodes s).

Definition nonzero_by_shape (n : node) (known : id -> bool) : bool :=
  match n with
  | Unary Exp _ => true
  | Unary (Power k) u => (k <=? 0)%Z || known u
  | Unary (Sqrt | Abs | Stair Signum) u | Binary Pow u _ => known u
  | Binary Product u v => known u && known v
  | Sum c [(a, u)] => is_nought c && negb (is_nought a) && known u
  | _ => false
  end.

(** [assumed] has the nodes that are known not to be 0. *)
Definition never_zero_by (g : graph) (assumed : id -> bool) (value : id -> interval) (top : id) : bool :=
  let decide known i := nonzero_by_shape (node_at g i) known || misses_zero (value i) || assumed i in
  misses_zero (value top) || filled (needs g) (fun _ => false) decide (size g) [top] top.

(** The node has been refreshed. *)
Definition never_zero (g : graph) (b : box) : id -> bool := never_zero_by g (has (nonzero b)) (value b).

Lemma stated_nonzero_spec s x i : solution s x -> In i (stated_nonzero s) -> x i <> 0.
Proof.
  intros Solution [I | I]%in_app_or.
  - apply in_map_iff in I as ([j strict] & <- & [I Strict]%filter_In). simpl in *. subst.
    destruct Solution as (_ & _ & _ & Inequalities). now apply Rgt_not_eq, (Inequalities j true).
  - apply in_flat_map in I as (n & [k N]%In_nth_error & I).
    destruct (Points.solution_fits s x Solution k n N) as [_ Domain].
    destruct n as [| | | [m | | | | | | | | | | | | | | | |] u |]; try easy; simpl in *.
    + destruct (Z.ltb_spec m 0); [destruct I as [<- | []] | easy]. destruct Domain; [lia | easy].
    + destruct I as [<- | []]. lra.
Qed.

Lemma nonzero_by_shape_spec n known x z :
  computes n x z -> in_domain n x -> (forall u, known u = true -> In u (operands n) -> x u <> 0) ->
  nonzero_by_shape n known = true -> z <> 0.
Proof.
  intros Value Domain Known.
  destruct n as [| | c [| [a u] [|]] | [] u | [] u v]; try easy; simpl in *; subst z;
    pose proof (fun U => Known u U (or_introl eq_refl)) as First.
  - destruct (is_nought_spec c), (is_nought_spec a); try easy. intros U%First. nra.
  - intros [Low%Z.leb_le | U%First]%orb_prop; [| now apply powerRZ_NOR].
    destruct Domain; [replace k with 0%Z by lia; simpl; lra | now apply powerRZ_NOR].
  - intros U%First. apply Rgt_not_eq, sqrt_lt_R0; lra.
  - intros _. apply Rgt_not_eq, exp_pos.
  - intros U%First. now apply Rabs_no_R0.
  - destruct f; try easy. intros U%First. repeat destruct Rlt_dec; lra.
  - intros [U V]%andb_prop. apply Rmult_integral_contrapositive; auto.
  - intros U%First. destruct Rlt_dec; [apply Rgt_not_eq, exp_pos | lra].
Qed.

(** [sound] has nodes that are defined at x, with all below them. *)
Theorem never_zero_by_spec (g : graph) assumed value x (sound : id -> Prop) top :
  consistent (listed g) x -> (forall i, assumed i = true -> x i <> 0) ->
  (forall i, sound i -> x i ∈ value i /\ in_domain (node_at g i) x /\ forall u, In u (needs g i) -> sound u) ->
  never_zero_by g assumed value top = true -> sound top -> x top <> 0.
Proof.
  intros Consistent Assumed Sound [Misses | Never]%orb_prop.
  { intros S%Sound. now apply (misses_zero_ne _ _ Misses). }
  revert Never. apply (filled_has _ _ _ (fun i known => known = true -> sound i -> x i <> 0)); [easy |].
  intros known i Known [[Shape | Misses]%orb_prop | Given]%orb_prop (Value & Domain & Below)%Sound;
    eauto using misses_zero_ne.
  apply (nonzero_by_shape_spec (node_at g i) known x); auto using consistent_at.
Qed.

Theorem never_zero_spec (g : space) b x top :
  in_space g x -> in_box b x -> never_zero g b top = true -> x top <> 0.
Proof.
  intros [Fits _] B Never.
  apply (never_zero_by_spec g _ _ x (fun _ => True) top (Points.fits_consistent _ _ Fits)) in Never;
    eauto using taken_nonzero.
  intros i _. split; [now apply in_value | split; [now apply fits_at | easy]].
Qed.
