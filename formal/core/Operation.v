(** Unary and binary nodes under one name, so that the rules need not tell them apart.
    A unary node ignores its last operand, which is its first once more. *)

From Miranda Require Import Verdict Intervals Stairs Range Slope.
Local Open Scope R_scope.

Inductive operation := One (f : unary) | Two (f : binary).

Definition operation_of (n : node) : option (operation * id * id) :=
  match n with
  | Unary f u => Some (One f, u, u)
  | Binary f u v => Some (Two f, u, v)
  | Var | Pi | Sum _ _ => None
  end.

Definition operate (op : operation) (a b : R) : R :=
  match op with One f => unary_value f a | Two f => binary_value f a b end.

Definition admits (op : operation) (a b : R) : Prop :=
  match op with One f => unary_domain f a | Two f => binary_domain f a b end.

Definition range (bits : Z) (op : operation) (u v bound : interval) : interval :=
  match op with
  | One (Stair f) => meet (climb f u) (integers bound)
  | One f => unary_range bits f u
  | Two f => binary_range bits f u v bound
  end.

Definition continuous (op : operation) (u v : interval) : bool :=
  match op with One f => unary_continuous f u | Two f => binary_continuous f u v end.

Definition slopes (bits : Z) (op : operation) (u v : interval) : interval * interval :=
  match op with One f => (unary_slope bits f u, integer 0) | Two f => binary_slopes bits f u v end.

Lemma operation_of_spec n op u v : operation_of n = Some (op, u, v) ->
  (forall x z, computes n x z <-> z = operate op (x u) (x v)) /\
  (forall x, in_domain n x <-> admits op (x u) (x v)) /\
  In u (operands n) /\ In v (operands n).
Proof. destruct n; try easy; intros [= <- <- <-]; simpl; intuition. Qed.

Lemma in_range_of bits op a b u v bound :
  a ∈ u -> b ∈ v -> admits op a b -> operate op a b ∈ bound -> operate op a b ∈ range bits op u v bound.
Proof.
  intros A B Domain Bound. destruct op as [f | f]; [| now apply in_binary_range].
  pose proof (in_unary_range bits f a u A Domain). destruct f; try assumption. now apply in_meet, in_integers.
Qed.

Lemma continuous_admits op u v a b : continuous op u v = true -> a ∈ u -> b ∈ v -> admits op a b.
Proof. destruct op; simpl; eauto using unary_continuous_domain, binary_continuous_domain. Qed.

Lemma slopes_secant bits op u v a b a' b' :
  continuous op u v = true -> a ∈ u -> a' ∈ u -> b ∈ v -> b' ∈ v ->
  exists d e, d ∈ fst (slopes bits op u v) /\ e ∈ snd (slopes bits op u v) /\
    operate op a' b' - operate op a b = d * (a' - a) + e * (b' - b).
Proof.
  destruct op as [f | f]; [| apply binary_secant]. intros C A A' _ _.
  destruct (unary_secant bits f u C a a' A A') as (d & D & E).
  exists d, 0. split; [easy |]. split; [apply in_integer | simpl; lra].
Qed.
