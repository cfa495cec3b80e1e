(** Rule [statement]: the statement is well formed. Names are the driver's concern. *)

From Miranda Require Import Verdict Table Intervals Points Graph.
Local Open Scope nat_scope.

Definition ends (v : variable) : list id :=
  match lower_end v with Some a => [a] | None => [] end ++
  match upper_end v with Some b => [b] | None => [] end.

Definition is_variable (n : node) : bool := match n with Var => true | _ => false end.

Definition is_nil {A} (items : list A) : bool := match items with [] => true | _ => false end.

Definition constants (g : graph) (tops : list id) : id -> bool :=
  filled (needs g) (fun _ => false)
    (fun known i => negb (is_variable (node_at g i)) && forallb known (needs g i)) (size g) tops.

Definition statement_rule (s : statement) : verdict unit :=
  let count := length (variables s) in
  let size := length (nodes s) in
  let all_ends := flat_map ends (variables s) in
  let goal := equations s ++ expressions s ++ map fst (inequalities s) in
  let used := set_of (goal ++ all_ends ++ flat_map operands (nodes s)) in
  require (unknowns s <=? count) && (count <=? size)
    else "statement", "unknowns are variables, and variables nodes" ;;
  require is_nil (expressions s) || is_nil (equations s) && (count =? unknowns s)
    else "statement", "a range has no parameter" ;;
  require negb (is_nil (equations s ++ expressions s)) || (0 <? unknowns s) else "statement", "it asks something" ;;
  require forallb (fun '(i, n) => Bool.eqb (i <? count) (is_variable n)) (numbered (nodes s))
    else "statement", "variables come first" ;;
  require is_ordered 0 (nodes s) else "statement", "operands come first" ;;
  require forallb (constants (prepare 2 (nodes s)) all_ends) all_ends
    else "statement", "ranges have constant ends" ;;
  require forallb (fun i => i <? size) goal else "statement", "the goal's nodes exist" ;;
  require forallb (has used) (seq count (size - count)) else "statement", "every node is used" ;;
  Verified tt.

(** Encloses the ends of the ranges. *)
Definition end_values (s : statement) (g : graph) : id -> interval :=
  let all := enclosures g (fun _ => whole) (flat_map ends (variables s)) in fun i => enclosed (all i).

Definition variable_ranges (s : statement) (value : id -> interval) : id -> interval :=
  let range v :=
    clamp (at_least match lower_end v with Some a => lower (value a) | None => None end)
          (at_most match upper_end v with Some b => upper (value b) | None => None end) in
  indexed range (variables s) {| lower_end := None; upper_end := None |}.

Definition is_constant (graph : list node) (i : id) : Prop :=
  i < length graph /\
  forall x y, consistent graph x -> consistent graph y -> x i = y i /\ (defined graph x i -> defined graph y i).

Record well_formed (s : statement) : Prop := {
  in_order : orderly (length (variables s)) (nodes s);
  unknowns_first : unknowns s <= length (variables s);
  one_goal : expressions s <> [] -> equations s = [] /\ length (variables s) = unknowns s;
  equations_exist : forall e, In e (equations s) -> e < length (nodes s);
  ends_constant : forall v e, In v (variables s) -> In e (ends v) -> is_constant (nodes s) e;
  inequalities_exist : forall i strict, In (i, strict) (inequalities s) -> i < length (nodes s);
  expressions_exist : forall e, In e (expressions s) -> e < length (nodes s)
}.

Lemma variable_exists s : well_formed s -> forall i, i < length (variables s) -> i < length (nodes s).
Proof. intros Formed i I. eapply nth_error_below, (in_order _ Formed), I. Qed.

Lemma constants_spec g tops i : constants g tops i = true -> is_constant (listed g) i.
Proof.
  apply (filled_has _ _ _ (fun i b => b = true -> is_constant (listed g) i)); [easy |].
  clear i. intros known i Known [Computed Operands]%andb_prop.
  destruct (listed_node_at g i) as [V | Listed]; [now rewrite V in Computed |].
  split; [eauto using nth_error_below |]. intros x y X Y.
  pose proof (fun u U => proj2 (Known u (forallb_in u Operands U)) x y X Y) as Below. split.
  - pose proof (X _ _ Listed) as ->%computes_iff. pose proof (Y _ _ Listed) as ->%computes_iff.
    rewrite (node_value_local _ x y) by apply Below. now destruct (node_at g i).
  - destruct 1 as [i n <-%node_at_listed Defined Domain].
    apply (is_defined _ _ _ _ Listed); [intros u U; apply Below; auto |]. revert Domain. apply in_domain_local, Below.
Qed.

Theorem statement_rule_sound s : statement_rule s = Verified tt -> well_formed s.
Proof.
  intros H. unfold statement_rule in H. passed H as Counts. passed H as Square. skip H.
  passed H as Placed. passed H as Ordered. passed H as Ends. passed H as Goal.
  apply andb_prop in Counts as [Unknowns%Nat.leb_le Count%Nat.leb_le].
  split; auto.
  - split; [now apply is_ordered_spec |]. intros i. rewrite <- Nat.ltb_lt.
    destruct (nth_error (nodes s) i) as [n |] eqn:N.
    + apply in_numbered, (forallb_in _ Placed), eqb_prop in N. rewrite N. now destruct n.
    + apply nth_error_None in N. rewrite Nat.ltb_lt. split; [easy | lia].
  - destruct (expressions s); [easy |]. intros _. simpl in Square.
    destruct (equations s); [split; [| apply Nat.eqb_eq] |]; easy.
  - intros e E. apply Nat.ltb_lt, (forallb_in _ Goal). auto with datatypes.
  - intros v e V E. eapply (constants_spec (prepare 2 (nodes s))), (forallb_in _ Ends), in_flat_map; eauto.
  - intros i strict I%(in_map fst). apply Nat.ltb_lt, (forallb_in _ Goal). auto with datatypes.
  - intros e E. apply Nat.ltb_lt, (forallb_in _ Goal). auto with datatypes.
Qed.

Lemma in_variable_ranges s g x i :
  listed g = nodes s -> consistent (nodes s) x -> in_range s x i ->
  x i ∈ variable_ranges s (end_values s g) i.
Proof.
  intros Listed Consistent Range.
  assert (Value : forall e, defined (nodes s) x e -> x e ∈ end_values s g e)
    by (rewrite <- Listed in *; intros e; now apply enclosures_describe).
  unfold variable_ranges. rewrite indexed_spec.
  destruct (Nat.lt_ge_cases i (length (variables s))) as [I | I]; [| now rewrite nth_overflow].
  destruct (Range _ (nth_error_nth' _ {| lower_end := None; upper_end := None |} I)) as [Lower Upper].
  apply in_clamp; (split; [| easy]) || (split; [easy |]).
  - destruct (lower_end _) as [a |]; [| easy]. destruct (Lower a eq_refl) as [A%Value%above_lower L].
    destruct (lower _); simpl in *; lra.
  - destruct (upper_end _) as [b |]; [| easy]. destruct (Upper b eq_refl) as [B%Value%below_upper L].
    destruct (upper _); simpl in *; lra.
Qed.

Lemma variable_ranges_beyond s value i t : length (variables s) <= i -> t ∈ variable_ranges s value i.
Proof. intros I. unfold variable_ranges. now rewrite indexed_spec, nth_overflow. Qed.

Lemma solution_is_choice s x : solution s x -> choice s x.
Proof. intros ([Consistent _] & Ranges & _). now split. Qed.
