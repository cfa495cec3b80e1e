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

Definition expand_node (n : node) (known : id -> polynomial) (i : id) : polynomial :=
  match n with
  | Sum c terms => fold_right (fun '(a, u) sum => plus (times_term [] a (known u)) sum) (scalar c) terms
  | Binary Product u v => product (known u) (known v)
  | Unary (Power Z0) _ => scalar 1
  | Unary (Power (Zpos k)) u => Pos.iter (product (known u)) (scalar 1) k
  | _ => symbol i
  end.

Definition expansions (g : graph) (tops : list id) : id -> polynomial :=
  filled (fun i => if is_polynomial (node_at g i) then needs g i else []) symbol
    (fun known i => expand_node (node_at g i) known i) (size g) tops.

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

Theorem expansions_at g tops i : fits (listed g) x -> polynomial_at (expansions g tops i) = x i.
Proof.
  intros Fits. apply (filled_has _ _ _ (fun i p => polynomial_at p = x i)); [apply symbol_at |].
  clear i. intros known i Known. destruct (fits_at g x i Fits) as [Value _].
  destruct (node_at g i) as [| | c terms | [[| k |] | | | | | | | | | | | | | | |] u | [] u v];
    try apply symbol_at; rewrite Value; clear Value; cbn [expand_node].
  - induction terms as [| [a u] later IH]; [simpl; ring |]. cbn [fold_right weighted_sum].
    rewrite plus_at, times_term_at, IH, Known. simpl; ring.
  - now rewrite scalar_at, RMicromega.Q2R_1.
  - rewrite Pos2Nat.inj_iter. cbn [unary_value powerRZ]. induction (Pos.to_nat k) as [| m IH].
    + cbn [nat_rect]. now rewrite scalar_at, RMicromega.Q2R_1.
    + cbn [nat_rect]. now rewrite product_at, IH, Known.
  - now rewrite product_at, !Known.
Qed.

End Values.
