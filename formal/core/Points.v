(** Points of a graph in which operands come before their users: any values of the variables
    extend to a consistent point, and a point of a graph extends to a longer graph. *)

From Miranda Require Import Verdict.
Local Open Scope nat_scope.

Definition update (x : point) (i : id) (t : R) : point := fun j => if j =? i then t else x j.

Definition agree (size : nat) (x y : point) : Prop := forall i, i < size -> x i = y i.

(** Node k of the list has the position start + k. *)
Definition ordered (start : nat) (graph : list node) : Prop :=
  forall k n u, nth_error graph k = Some n -> In u (operands n) -> u < start + k.

Definition is_ordered (start : nat) (graph : list node) : bool :=
  forallb (fun '(k, n) => forallb (fun u => u <? start + k) (operands n)) (numbered graph).

Definition node_value (n : node) (x : point) (variable : R) : R :=
  match n with
  | Var => variable
  | Pi => PI
  | Sum c terms => Q2R c + weighted_sum terms x
  | Unary f u => unary_value f (x u)
  | Binary f u v => binary_value f (x u) (x v)
  end.

Fixpoint complete (start : nat) (graph : list node) (x : point) : point :=
  match graph with
  | [] => x
  | n :: rest => complete (S start) rest (update x start (node_value n x (x start)))
  end.

(** Every node has its value, and is defined. *)
Definition fits (graph : list node) (x : point) : Prop :=
  forall i n, nth_error graph i = Some n -> computes n x (x i) /\ in_domain n x.

Lemma is_ordered_spec start graph : is_ordered start graph = true -> ordered start graph.
Proof.
  intros All k n u K%in_numbered U. apply (forallb_in _ All) in K.
  now apply Nat.ltb_lt, (forallb_in _ K).
Qed.

Lemma node_value_local n x y t :
  (forall u, In u (operands n) -> x u = y u) -> node_value n x t = node_value n y t.
Proof.
  destruct n as [| | c terms | |]; simpl; intros Same; rewrite ?Same by auto; auto. f_equal.
  induction terms as [| [a u] rest IH]; simpl in *; [easy |]. rewrite Same, IH; auto.
Qed.

Lemma in_domain_local n x y :
  (forall u, In u (operands n) -> x u = y u) -> in_domain n x -> in_domain n y.
Proof. destruct n; simpl; intros Same; rewrite ?Same by auto; auto. Qed.

Lemma computes_iff n x z : computes n x z <-> z = node_value n x z.
Proof. now destruct n. Qed.

Lemma update_other x i t j : j <> i -> update x i t j = x j.
Proof. unfold update. now destruct (Nat.eqb_spec j i). Qed.

Lemma update_same x i t : update x i t i = t.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma complete_agrees graph : forall start x, agree start (complete start graph x) x.
Proof.
  induction graph as [| n rest IH]; intros start x i I; [easy |].
  simpl. rewrite IH by lia. apply update_other; lia.
Qed.

Lemma complete_at graph : forall start x k n, ordered start graph -> nth_error graph k = Some n ->
  complete start graph x (start + k) = node_value n (complete start graph x) (x (start + k)).
Proof.
  induction graph as [| first rest IH]; intros start x [| k] n Ordered K; try easy.
  - injection K as ->. rewrite Nat.add_0_r. cbn [complete]. rewrite complete_agrees, update_same by lia.
    apply node_value_local. intros u U%(Ordered 0 n u eq_refl).
    rewrite complete_agrees, update_other by lia. easy.
  - rewrite <- Nat.add_succ_comm. cbn [complete]. rewrite (IH _ _ _ n), update_other; try easy; [lia |].
    intros j m u J U. pose proof (Ordered (S j) m u J U). lia.
Qed.

Lemma complete_computes graph start x k n : ordered start graph -> nth_error graph k = Some n ->
  computes n (complete start graph x) (complete start graph x (start + k)).
Proof. intros Ordered K. rewrite (complete_at _ _ _ _ _ Ordered K). now destruct n. Qed.

Lemma complete_consistent graph x : ordered 0 graph -> consistent graph (complete 0 graph x).
Proof. intros Ordered i n. now apply (complete_computes graph 0). Qed.

Lemma complete_variable graph x i :
  ordered 0 graph -> nth_error graph i = Some Var -> complete 0 graph x i = x i.
Proof. apply (complete_at graph 0). Qed.

Lemma defined_below graph x i : defined graph x i -> i < length graph.
Proof. destruct 1. eauto using nth_error_below. Qed.

Lemma solution_fits s x : solution s x -> fits (nodes s) x.
Proof.
  intros ([Consistent _] & _ & Defined & _) i n N. split; [auto |].
  destruct (Defined i (nth_error_below _ _ _ N)). congruence.
Qed.

(** Sums, products and powers that are not negative: they are defined everywhere. *)
Definition is_polynomial (n : node) : bool :=
  match n with
  | Sum _ _ | Binary Product _ _ => true
  | Unary (Power k) _ => (0 <=? k)%Z
  | _ => false
  end.

Lemma polynomial_in_domain n x : is_polynomial n = true -> in_domain n x.
Proof. destruct n as [| | | [] | []]; simpl; try easy. left; lia. Qed.

Theorem fits_longer graph own x :
  ordered 0 graph -> ordered (length graph) own -> forallb is_polynomial own = true ->
  fits graph x -> fits (graph ++ own) (complete (length graph) own x).
Proof.
  intros Ordered OwnOrdered Polynomial Fits i n N.
  pose proof (complete_agrees own (length graph) x) as Agree.
  destruct (Nat.lt_ge_cases i (length graph)) as [Old | New].
  - rewrite nth_error_app1 in N by easy. destruct (Fits i n N) as [Value Domain].
    assert (Same : forall u, In u (operands n) -> x u = complete (length graph) own x u)
      by (intros u U%(Ordered i n u N); symmetry; apply Agree; lia).
    split; [| eauto using in_domain_local]. rewrite computes_iff, Agree in * by easy.
    now rewrite <- (node_value_local _ _ _ _ Same).
  - rewrite nth_error_app2 in N by easy. split.
    + replace i with (length graph + (i - length graph)) by lia. now apply complete_computes.
    + eapply polynomial_in_domain, (forallb_in _ Polynomial), nth_error_In, N.
Qed.
