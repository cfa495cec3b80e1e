(** What ties a node to its operands, as polynomials that are 0 wherever the node is defined. *)

From Coq Require Import Qreals.
From Miranda Require Import Verdict Fractions Functions Graph Equality Polynomial Growth Series.
Local Open Scope R_scope.

Section Laws.
Variables (g : graph) (expanded : id -> polynomial).

(** The first node that is this function of this operand. *)
Definition function_node (f : unary) (u : id) : option polynomial :=
  option_map expanded (find (fun i => same_node (node_at g i) (Unary f u)) (seq 0 (size g))).

Definition law (i : id) : option polynomial :=
  let z := expanded i in
  let one := scalar 1 in
  (* z^j = u^k, with the power of u on the side on which it is not negative. *)
  let equal_powers j u k :=
    if (0 <=? k)%Z then minus (raised z j) (raised (expanded u) k)
    else minus (product (raised z j) (raised (expanded u) (- k))) one in
  let undone_by f u := maybe back := function_node f i in Some (minus back (expanded u)) in
  match node_at g i with
  | Unary (Power k) u => if (k =? 1)%Z || (k <? 0)%Z then Some (equal_powers 1%Z u k) else None
  | Unary Sqrt u => Some (equal_powers 2%Z u 1%Z)
  | Unary Abs u => Some (equal_powers 2%Z u 2%Z)
  | Binary Pow u v =>
      maybe r := fraction g v in
      if is_short r then Some (equal_powers (Zpos (Qden r)) u (Qnum r)) else None
  | Binary (Min | Max) u v => Some (product (minus z (expanded u)) (minus z (expanded v)))
  | Unary Ln u => undone_by Exp u
  | Unary Asin u => undone_by Sin u
  | Unary Acos u => undone_by Cos u
  | Unary Acosh u => undone_by Cosh u
  | Unary Sin u => maybe c := function_node Cos u in Some (minus (plus (product z z) (product c c)) one)
  | Unary Sinh u => maybe e := function_node Exp u in Some (plus (product (minus (plus z z) e) e) one)
  | Unary Cosh u => maybe e := function_node Exp u in Some (minus (product (minus (plus z z) e) e) one)
  | Unary Tanh u => maybe e := function_node Exp u in Some (plus (product (minus z one) (product e e)) (plus z one))
  | _ => None
  end.

(** What holds of f(u + v), which is z. *)
Definition addition_formula (f : unary) (z : polynomial) (u v : id) : option polynomial :=
  let both f h := maybe a := function_node f u in maybe b := function_node h v in Some (product a b) in
  match f with
  | Exp => maybe ee := both Exp Exp in Some (minus z ee)
  | Sin => maybe sc := both Sin Cos in maybe cs := both Cos Sin in Some (minus z (plus sc cs))
  | Cos => maybe cc := both Cos Cos in maybe ss := both Sin Sin in Some (minus z (minus cc ss))
  | _ => None
  end.

Definition addition (i u v : id) : verdict polynomial :=
  match node_at g i with
  | Unary f sum =>
      given formula := addition_formula f (expanded i) u v else "identity", "its nodes have such laws" ;;
      require is_null (minus (expanded sum) (plus (expanded u) (expanded v)))
        else "identity", "the parts of an addition add up" ;;
      Verified formula
  | _ => Rejected "identity" "its nodes have such laws"
  end.

Variable x : point.
Hypothesis Consistent : consistent (listed g) x.
Hypothesis Expanded : forall i, polynomial_at x (expanded i) = x i.

Lemma function_node_at f u p : function_node f u = Some p -> polynomial_at x p = unary_value f (x u).
Proof.
  unfold function_node. destruct find as [i |] eqn:Found; [intros [= <-] | easy].
  apply find_some in Found as [_ Node%same_node_eq]. pose proof (consistent_at g x i Consistent) as Value.
  now rewrite Expanded; rewrite Node in Value.
Qed.

Ltac find_nodes H :=
  repeat match type of H with
  | context [function_node ?f ?u] =>
      let Found := fresh "Found" in
      destruct (function_node f u) eqn:Found; [apply function_node_at in Found | discriminate H]
  end.

Ltac evaluate_polynomial :=
  repeat first [rewrite minus_at | rewrite plus_at | rewrite product_at | rewrite raised_at | rewrite one_at
               | rewrite Expanded].

Lemma power_law u r : binary_domain Pow u (Q2R r) ->
  binary_value Pow u (Q2R r) ^ Pos.to_nat (Qden r) = powerRZ u (Qnum r) /\ ((0 <= Qnum r)%Z \/ u <> 0).
Proof.
  pose proof (denominator_positive r). simpl. intros [Above | [-> Above]]; destruct Rlt_dec; try lra.
  - split; [| right; lra]. rewrite <- Rpower_pow, powerRZ_Rpower by (easy || apply exp_pos). unfold Rpower, Q2R.
    rewrite ln_exp, INR_IZR_INZ, positive_nat_Z. f_equal; field; lra.
  - assert (Numerator : (0 < Qnum r)%Z)
      by (apply Z.ltb_lt; change (is_above_nought r = true); destruct (is_above_nought_spec r); easy || lra).
    split; [| lia]. destruct (Qnum r); try easy. simpl. rewrite !pow_i by lia. easy.
Qed.

Lemma equal_powers_vanish i j u k :
  x i ^ Z.to_nat j = powerRZ (x u) k -> (0 <= k)%Z \/ x u <> 0 ->
  polynomial_at x (if (0 <=? k)%Z then minus (raised (expanded i) j) (raised (expanded u) k)
                   else minus (product (raised (expanded i) j) (raised (expanded u) (- k))) (scalar 1)) = 0.
Proof.
  intros Equal Domain. destruct k; cbn [Z.leb Z.compare]; evaluate_polynomial; rewrite Equal; simpl; [ring | ring |].
  field. apply pow_nonzero. destruct Domain; [lia | easy].
Qed.

Lemma cosh_of_acosh u : 1 <= u -> cosh (unary_value Acosh u) = u.
Proof.
  intros U. pose proof (sqrt_pos (u * u - 1)). pose proof (sqrt_sqrt (u * u - 1) ltac:(nra)).
  unfold cosh. simpl. rewrite exp_Ropp, exp_ln by lra. field_simplify_eq; [nra | lra].
Qed.

Theorem law_vanishes i p : in_domain (node_at g i) x -> law i = Some p -> polynomial_at x p = 0.
Proof.
  intros Domain H. pose proof (consistent_at g x i Consistent) as Value. unfold law in H.
  destruct (node_at g i) as [| | | [] u | [] u v]; try discriminate H; cbn [computes in_domain] in *; find_nodes H.
  - skip H. apply same_some in H as <-. apply equal_powers_vanish; [rewrite Value; simpl; ring | easy].
  - apply same_some in H as <-. apply equal_powers_vanish; [| left; lia].
    rewrite Value. simpl. rewrite !Rmult_1_r. now apply sqrt_sqrt.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. now apply Rminus_diag_eq, exp_ln.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. generalize (sin2_cos2 (x u)).
    unfold Rsqr; simpl; lra.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. now apply Rminus_diag_eq, sin_asin.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. now apply Rminus_diag_eq, cos_acos.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. generalize (exp_product (x u)).
    simpl; unfold sinh; lra.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. generalize (exp_product (x u)).
    simpl; unfold cosh; lra.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. simpl. rewrite tanh_by_exp. field; nra.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Found, Value. now apply Rminus_diag_eq, cosh_of_acosh.
  - apply same_some in H as <-. apply equal_powers_vanish; [| left; lia]. rewrite Value. apply pow2_abs.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Value. simpl. apply Rmin_case; ring.
  - apply same_some in H as <-. evaluate_polynomial. rewrite Value. simpl. apply Rmax_case; ring.
  - passed H as [r |] Fraction. skip H. apply same_some in H as <-.
    rewrite (fraction_value _ _ _ _ Consistent Fraction) in *.
    apply equal_powers_vanish; rewrite ?Value; now apply power_law.
Qed.

Theorem addition_vanishes i u v p : addition i u v = Verified p -> polynomial_at x p = 0.
Proof.
  intros H. pose proof (consistent_at g x i Consistent) as Value. unfold addition in H.
  destruct (node_at g i) as [| | | f sum |]; try discriminate H.
  passed H as [formula |] Formula. passed H as Adds. injection H as <-.
  apply (is_null_at x) in Adds. revert Adds. evaluate_polynomial. intros Adds%Rminus_diag_uniq.
  cbn [computes] in Value. rewrite Adds in Value. unfold addition_formula in Formula.
  destruct f; try discriminate Formula; find_nodes Formula; apply same_some in Formula as <-; evaluate_polynomial;
    repeat match goal with Found : polynomial_at x _ = _ |- _ => rewrite Found; clear Found end;
    rewrite Value; simpl; rewrite ?exp_plus, ?sin_plus, ?cos_plus; ring.
Qed.

End Laws.
