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
  | Unary (Sqrt | Abs) u | Binary Pow u _ => known u
  | Binary Product u v => known u && known v
  | Sum c [(a, u)] => is_nought c && negb (is_nought a) && known u
  | _ => false
  end.

(** [assumed] has the nodes that are known not to be 0. *)
Definition never_zero (g : graph) (assumed : id -> bool) (b : box) (top : id) : bool :=
  let decide known i := nonzero_by_shape (node_at g i) known || misses_zero (value b i) || assumed i in
  filled (needs g) (fun _ => false) decide (size g) [top] top.

Lemma stated_nonzero_spec s x i : solution s x -> In i (stated_nonzero s) -> x i <> 0.
Proof.
  intros Solution [I | I]%in_app_or.
  - apply in_map_iff in I as ([j strict] & <- & [I Strict]%filter_In). simpl in *. subst.
    destruct Solution as (_ & _ & _ & Inequalities). now apply Rgt_not_eq, (Inequalities j true).
  - apply in_flat_map in I as (n & [k N]%In_nth_error & I).
    destruct (Points.solution_fits s x Solution k n N) as [_ Domain].
    destruct n as [| | | [m | | | | | | | | | | | | | | |] u |]; try easy; simpl in *.
    + destruct (Z.ltb_spec m 0); [destruct I as [<- | []] | easy]. destruct Domain; [lia | easy].
    + destruct I as [<- | []]. lra.
Qed.

Lemma nonzero_by_shape_spec n known x z :
  computes n x z -> in_domain n x -> (forall u, known u = true -> x u <> 0) ->
  nonzero_by_shape n known = true -> z <> 0.
Proof.
  intros Value Domain Known. destruct n as [| | c [| [a u] [|]] | [] u | [] u v]; try easy; simpl in *; subst z.
  - destruct (is_nought_spec c), (is_nought_spec a); try easy. intros U%Known. nra.
  - intros [Low%Z.leb_le | U%Known]%orb_prop; [| now apply powerRZ_NOR].
    destruct Domain; [replace k with 0%Z by lia; simpl; lra | now apply powerRZ_NOR].
  - intros U%Known. apply Rgt_not_eq, sqrt_lt_R0; lra.
  - intros _. apply Rgt_not_eq, exp_pos.
  - intros U%Known. now apply Rabs_no_R0.
  - intros [U%Known V%Known]%andb_prop. now apply Rmult_integral_contrapositive.
  - intros U%Known. destruct Rlt_dec; [apply Rgt_not_eq, exp_pos | lra].
Qed.

Theorem never_zero_spec (g : space) assumed b x top :
  in_space g x -> in_box b x -> (forall i, assumed i = true -> x i <> 0) ->
  never_zero g assumed b top = true -> x top <> 0.
Proof.
  intros [Fits _] B Assumed. apply (filled_has _ _ _ (fun i known => known = true -> x i <> 0)); [easy |].
  intros known i Known [[Shape | Value]%orb_prop | Given]%orb_prop; eauto using misses_zero_ne, in_value.
  destruct (fits_at g x i Fits). eauto using nonzero_by_shape_spec.
Qed.
