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

Definition same_below (size : nat) (graph other : list node) : Prop :=
  forall i, i < size -> nth_error graph i = nth_error other i.

(** The first nodes are the variables, and operands come first. *)
Definition orderly (count : nat) (graph : list node) : Prop :=
  ordered 0 graph /\ forall i, nth_error graph i = Some Var <-> i < count.

(** The variables determine each node's value, and whether it is defined. *)
Theorem determined count size graph other x y :
  orderly count graph -> same_below size graph other ->
  consistent graph x -> consistent other y -> agree count x y ->
  forall i, i < size -> i < length graph -> x i = y i /\ (defined graph x i -> defined other y i).
Proof.
  intros [Ordered Placed] Same X Y Agree. induction i as [i IH] using lt_wf_ind. intros I Listed.
  destruct (nth_error_exists _ _ Listed) as [n N]. pose proof N as M. rewrite Same in M by easy.
  assert (Below : forall u, In u (operands n) -> x u = y u /\ (defined graph x u -> defined other y u))
    by (intros u U%(Ordered i n u N); apply IH; lia).
  split.
  - pose proof (X i n N) as Vx%computes_iff. pose proof (Y i n M) as Vy%computes_iff.
    rewrite (node_value_local n x y) in Vx by apply Below.
    destruct n; try (now rewrite Vx, Vy). now apply Agree, Placed.
  - destruct 1 as [i m N' Operands Domain]. replace m with n in * by congruence.
    apply (is_defined _ _ _ _ M); [intros u U; apply Below; auto |].
    revert Domain. apply in_domain_local, Below.
Qed.

Lemma same_below_app graph more : same_below (length graph) graph (graph ++ more).
Proof. intros i I. now rewrite nth_error_app1. Qed.

Lemma same_below_sym size graph other : same_below size graph other -> same_below size other graph.
Proof. intros Same i I. symmetry; auto. Qed.

Lemma consistent_prefix graph more x : consistent (graph ++ more) x -> consistent graph x.
Proof.
  intros X i n N. apply X. rewrite nth_error_app1; eauto using nth_error_below.
Qed.

Lemma complete_variables count graph x : orderly count graph -> agree count x (complete 0 graph x).
Proof. intros [Ordered Placed] i I. symmetry. now apply complete_variable, Placed. Qed.

(** Nodes that are defined wherever their operands are. *)
Definition is_everywhere_defined (n : node) : bool :=
  match n with
  | Pi | Sum _ _ | Binary (Product | Min | Max) _ _ => true
  | Unary (Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh | Abs | Stair _) _ => true
  | Unary (Power k) _ => (0 <=? k)%Z
  | Var | Unary (Sqrt | Ln | Asin | Acos | Acosh | Atanh) _ | Binary (Atan2 | Pow) _ _ => false
  end.

Lemma everywhere_in_domain n x : is_everywhere_defined n = true -> in_domain n x.
Proof. destruct n as [| | | [] | []]; simpl; try easy. left; lia. Qed.

Lemma fits_consistent graph x : fits graph x -> consistent graph x.
Proof. intros Fits i n N. now apply Fits. Qed.

Lemma fits_defined graph x : ordered 0 graph -> fits graph x -> forall i, i < length graph -> defined graph x i.
Proof.
  intros Ordered Fits. induction i as [i IH] using lt_wf_ind. intros I.
  destruct (nth_error_exists _ _ I) as [n N]. apply (is_defined _ _ _ _ N); [| now apply (Fits i)].
  intros u U%(Ordered i n u N). apply IH; lia.
Qed.
