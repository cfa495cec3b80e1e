(** Rule [lemma]: a node that is a polynomial combination of the equations is 0 where they are. *)

From Miranda Require Import Verdict Certificate Table Fractions Points Graph Polynomial.
Local Open Scope R_scope.

Definition named (l : lemma) : list id := lemma_node l :: flat_map (fun '(u, v) => [u; v]) (products l).

Definition remainder (expanded : id -> polynomial) (l : lemma) : polynomial :=
  fold_right (fun '(u, v) sum => plus (product (expanded u) (expanded v)) sum)
    (times_term [] (inject_Z (-1)) (expanded (lemma_node l))) (products l).

(** [vanishes] has the nodes that are known to be 0. *)
Definition lemma_rule (g : graph) (vanishes : id -> bool) (all : list lemma) : verdict unit :=
  let tops := flat_map named all in
  require forallb (exists_in g) tops else "lemma", "its nodes exist" ;;
  require forallb (fun l => forallb (fun '(_, v) => vanishes v) (products l)) all
    else "lemma", "it combines equations" ;;
  let expanded := expansions false g tops in
  require forallb (fun l => is_null (remainder expanded l)) all else "lemma", "the polynomials are equal" ;;
  Verified tt.

Theorem lemma_rule_sound g vanishes all x l :
  lemma_rule g vanishes all = Verified tt -> consistent (listed g) x ->
  (forall i, vanishes i = true -> x i = 0) -> In l all -> x (lemma_node l) = 0.
Proof.
  intros H Consistent Vanishes L. unfold lemma_rule in H. skip H. passed H as Combines. passed H as Equal.
  pose proof (forallb_in _ Combines L) as Zeros. pose proof (is_null_at x _ (forallb_in _ Equal L)) as Null.
  revert Zeros Null. unfold remainder. induction (products l) as [| [u v] later IH]; cbn [fold_right forallb].
  - rewrite times_term_at, expansions_at, whole_value by easy. simpl; lra.
  - intros [V%Vanishes Zeros]%andb_prop. rewrite plus_at, product_at, !expansions_at, V by easy.
    intros Null. apply IH; [easy | lra].
Qed.
