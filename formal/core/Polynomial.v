(** Polynomials with rational coefficients, in which every node that is no polynomial is a symbol.

    Monomials and terms are kept sorted so that like terms meet. No proof relies on the order. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Table Fractions Points Graph.
Local Open Scope R_scope.

(** Symbols from the last to the first, each as often as its degree. *)
Definition monomial := list id.
Definition polynomial := list (monomial * Q).

Fixpoint monomial_product (m : monomial) : monomial -> monomial :=
  fix into n :=
    match m, n with
    | [], rest | rest, [] => rest
    | i :: m', j :: n' => if (j <? i)%nat then i :: monomial_product m' n else j :: into n'
    end.

Fixpoint compare_monomials (m n : monomial) : comparison :=
  match m, n with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | i :: m, j :: n => if (i =? j)%nat then compare_monomials m n else if (i <? j)%nat then Lt else Gt
  end.

Fixpoint plus (p : polynomial) : polynomial -> polynomial :=
  fix into q :=
    match p, q with
    | [], rest | rest, [] => rest
    | (m, a) :: p', (n, b) :: q' =>
        match compare_monomials m n with
        | Lt => (m, a) :: plus p' q
        | Gt => (n, b) :: into q'
        | Eq => let c := reduce (a + b) in if is_nought c then plus p' q' else (m, c) :: plus p' q'
        end
    end.

Definition times_term (m : monomial) (a : Q) (q : polynomial) : polynomial :=
  map (fun '(n, b) => (monomial_product m n, reduce (a * b))) q.

Definition product (p q : polynomial) : polynomial :=
  fold_right (fun '(m, a) sum => plus (times_term m a q) sum) [] p.

Definition scalar (a : Q) : polynomial := [([], a)].
Definition symbol (i : id) : polynomial := [([i], 1%Q)].
Definition is_null (p : polynomial) : bool := forallb (fun term => is_nought (snd term)) p.

Definition minus (p q : polynomial) : polynomial := plus p (times_term [] (inject_Z (-1)) q).

Definition raised (p : polynomial) (k : Z) : polynomial :=
  match k with Zpos k => Pos.iter (product p) (scalar 1) k | _ => scalar 1 end.

Definition affine (known : id -> polynomial) (c : Q) (terms : list (Q * id)) : polynomial :=
  fold_right (fun '(a, u) sum => plus (times_term [] a (known u)) sum) (scalar c) terms.

Definition is_polynomial (n : node) : bool :=
  match n with
  | Sum _ _ | Binary Product _ _ => true
  | Unary (Power k) _ => (0 <=? k)%Z
  | _ => false
  end.

Definition is_name (n : node) : bool := match n with Unary (Power k) _ => (k =? 1)%Z | _ => false end.

Definition expand_node (n : node) (known : id -> polynomial) (i : id) : polynomial :=
  match n with
  | Sum c terms => affine known c terms
  | Binary Product u v => product (known u) (known v)
  | Unary (Power k) u => raised (known u) k
  | _ => symbol i
  end.

(** With names, u^1 stays a symbol. *)
Definition expansions (with_names : bool) (g : graph) (tops : list id) : id -> polynomial :=
  let opens i := is_polynomial (node_at g i) && negb (with_names && is_name (node_at g i)) in
  filled (fun i => if opens i then needs g i else []) symbol
    (fun known i => if opens i then expand_node (node_at g i) known i else symbol i) (size g) tops.

Section Values.
Variable x : point.

Fixpoint monomial_at (m : monomial) : R := match m with [] => 1 | i :: m => x i * monomial_at m end.

Fixpoint polynomial_at (p : polynomial) : R :=
  match p with [] => 0 | (m, a) :: p => Q2R a * monomial_at m + polynomial_at p end.

Lemma monomial_product_at m : forall n, monomial_at (monomial_product m n) = monomial_at m * monomial_at n.
Proof.
  induction m as [| i m IH]; [intros []; simpl; ring |]. induction n as [| j n IH']; [simpl; ring |].
  cbn [monomial_product] in *. destruct (j <? i)%nat; cbn [monomial_at]; rewrite ?IH, ?IH'; simpl; ring.
Qed.

Lemma same_monomial m : forall n, compare_monomials m n = Eq -> m = n.
Proof.
  induction m as [| i m IH]; intros [| j n]; try easy. simpl.
  destruct (Nat.eqb_spec i j) as [-> |]; [now intros ->%IH | now destruct (i <? j)%nat].
Qed.

Lemma plus_at p : forall q, polynomial_at (plus p q) = polynomial_at p + polynomial_at q.
Proof.
  induction p as [| [m a] p IH]; [intros []; simpl; ring |]. induction q as [| [n b] q IH']; [simpl; ring |].
  cbn [plus] in *. destruct compare_monomials eqn:Order;
    [| cbn [polynomial_at]; rewrite ?IH, ?IH'; simpl; ring ..].
  apply same_monomial in Order as <-. pose proof (reduce_value (a + b)) as Sum. rewrite Q2R_plus in Sum.
  destruct (is_nought_spec (reduce (a + b))); cbn [polynomial_at]; rewrite IH; nra.
Qed.

Lemma times_term_at m a q : polynomial_at (times_term m a q) = Q2R a * monomial_at m * polynomial_at q.
Proof.
  unfold times_term. induction q as [| [n b] q IH]; cbn [map polynomial_at]; [ring |].
  rewrite IH, monomial_product_at. to_reals. ring.
Qed.

Lemma product_at p q : polynomial_at (product p q) = polynomial_at p * polynomial_at q.
Proof. induction p as [| [m a] p IH]; simpl; rewrite ?plus_at, ?times_term_at, ?IH; ring. Qed.

Lemma scalar_at a : polynomial_at (scalar a) = Q2R a.
Proof. simpl; ring. Qed.

Lemma symbol_at i : polynomial_at (symbol i) = x i.
Proof. simpl. rewrite RMicromega.Q2R_1. ring. Qed.

Lemma is_null_at p : is_null p = true -> polynomial_at p = 0.
Proof.
  induction p as [| [m a] p IH]; [easy |]. simpl.
  destruct (is_nought_spec a) as [-> |]; [intros ->%IH; ring | easy].
Qed.

Lemma minus_at p q : polynomial_at (minus p q) = polynomial_at p - polynomial_at q.
Proof. unfold minus. rewrite plus_at, times_term_at, whole_value. simpl; ring. Qed.

Lemma one_at : polynomial_at (scalar 1) = 1.
Proof. rewrite scalar_at. apply RMicromega.Q2R_1. Qed.

Lemma raised_at p k : polynomial_at (raised p k) = polynomial_at p ^ Z.to_nat k.
Proof.
  destruct k as [| k |]; try apply one_at. cbn [raised Z.to_nat]. rewrite Pos2Nat.inj_iter.
  induction (Pos.to_nat k) as [| m IH]; cbn [nat_rect]; [apply one_at | now rewrite product_at, IH].
Qed.

Lemma affine_at known c terms :
  (forall u, polynomial_at (known u) = x u) -> polynomial_at (affine known c terms) = Q2R c + weighted_sum terms x.
Proof.
  intros Known. unfold affine. induction terms as [| [a u] later IH]; [simpl; ring |].
  cbn [fold_right weighted_sum]. rewrite plus_at, times_term_at, IH, Known. simpl; ring.
Qed.

Theorem expansions_at with_names g tops i :
  consistent (listed g) x -> polynomial_at (expansions with_names g tops i) = x i.
Proof.
  intros Consistent. apply (filled_has _ _ _ (fun i p => polynomial_at p = x i)); [apply symbol_at |].
  clear i. intros known i Known. pose proof (consistent_at g x i Consistent) as Value.
  destruct (_ && _) eqn:Opens; [apply andb_prop in Opens as [Opens _] | apply symbol_at].
  destruct (node_at g i) as [| | c terms | [] u | [] u v]; try easy; rewrite Value; cbn [expand_node].
  - now apply affine_at.
  - rewrite raised_at, Known. now destruct k.
  - now rewrite product_at, !Known.
Qed.

End Values.
