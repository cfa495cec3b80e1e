(** Tests that two nodes, lists or regions are the same, letter for letter. *)

From Miranda Require Import Verdict Certificate Dyadic.

Definition unary_dec (f g : unary) : {f = g} + {f <> g}.
Proof. decide equality; [apply Z.eq_dec | decide equality]. Defined.

Definition binary_dec (f g : binary) : {f = g} + {f <> g}.
Proof. decide equality. Defined.

Fixpoint same_list {A} (same : A -> A -> bool) (l m : list A) : bool :=
  match l, m with
  | a :: l, b :: m => same a b && same_list same l m
  | [], [] => true
  | _, _ => false
  end.

Definition same_ratio (p q : Q) : bool := (Qnum p =? Qnum q)%Z && (Zpos (Qden p) =? Zpos (Qden q))%Z.

Definition same_term (a b : Q * id) : bool := same_ratio (fst a) (fst b) && (snd a =? snd b)%nat.

Definition same_node (m n : node) : bool :=
  match m, n with
  | Var, Var | Pi, Pi => true
  | Sum c terms, Sum d others => same_ratio c d && same_list same_term terms others
  | Unary f u, Unary g v => (u =? v)%nat && if unary_dec f g then true else false
  | Binary f u v, Binary g w z => (u =? w)%nat && (v =? z)%nat && if binary_dec f g then true else false
  | _, _ => false
  end.

Definition same_end (a b : option dyadic) : bool :=
  match a, b with Some a, Some b => D.eqb a b | None, None => true | _, _ => false end.

Definition same_region : region -> region -> bool :=
  same_list (fun '(i, (lo, hi)) '(j, (lo', hi')) => (i =? j)%nat && same_end lo lo' && same_end hi hi').

Lemma same_list_eq {A} (same : A -> A -> bool) :
  (forall a b, same a b = true -> a = b) -> forall l m, same_list same l m = true -> l = m.
Proof.
  intros Same. induction l as [| a l IH]; intros [| b m]; try easy. simpl. now intros [->%Same ->%IH]%andb_prop.
Qed.

Lemma same_ratio_eq p q : same_ratio p q = true -> p = q.
Proof. destruct p, q. unfold same_ratio. intros [N%Z.eqb_eq M%Z.eqb_eq]%andb_prop. simpl in *. congruence. Qed.

Lemma same_node_eq m n : same_node m n = true -> m = n.
Proof.
  destruct m, n; try easy; simpl.
  - intros [->%same_ratio_eq Terms]%andb_prop. f_equal. revert Terms. apply same_list_eq.
    intros [] []. unfold same_term; simpl. now intros [->%same_ratio_eq ->%Nat.eqb_eq]%andb_prop.
  - intros [->%Nat.eqb_eq Same]%andb_prop. destruct unary_dec; congruence.
  - intros [[->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop Same]%andb_prop. destruct binary_dec; congruence.
Qed.

Lemma same_end_eq a b : same_end a b = true -> a = b.
Proof. destruct a, b; try easy. now intros ->%D.eqb_eq. Qed.

Lemma same_region_eq a b : same_region a b = true -> a = b.
Proof.
  apply same_list_eq. intros [i [lo hi]] [j [lo' hi']].
  now intros [[->%Nat.eqb_eq ->%same_end_eq]%andb_prop ->%same_end_eq]%andb_prop.
Qed.
