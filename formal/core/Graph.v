(** A list of nodes, made ready for evaluation at some precision. *)

From Miranda Require Import Verdict Table Intervals Algebra Elementary Row Points Operation.
Local Open Scope R_scope.

(** A sum or pi as a row, with its constants rounded outward. *)
Definition row_of (bits : Z) (n : node) : row :=
  match n with
  | Sum c terms =>
      {| constant := rational bits c; columns := map (fun '(a, u) => (u, rational bits a)) terms |}
  | Pi => {| constant := pi bits; columns := [] |}
  | Var | Unary _ _ | Binary _ _ _ => {| constant := whole; columns := [] |}
  end.

(** The functions are tables. The last three fields say what they hold, and are not extracted. *)
Record graph := {
  listed : list node;
  bits : Z;
  size : nat;
  node_at : id -> node;
  row_at : id -> row;
  users : id -> list id;
  size_spec : size = length listed;
  node_at_spec : forall i, node_at i = nth i listed Var;
  row_at_spec : forall i, row_at i = row_of bits (nth i listed Var)
}.

Definition user_table (all : list node) : table (list id) :=
  let note user t u := put t u (user :: lookup (fun _ => []) t u) in
  fold_left (fun t '(i, n) => fold_left (note i) (operands n) t) (numbered all) Blank.

Definition prepare (precision : Z) (all : list node) : graph := {|
  listed := all;
  bits := precision;
  size := length all;
  node_at := indexed (fun n => n) all Var;
  row_at := indexed (row_of precision) all Var;
  users := lookup (fun _ => []) (user_table all);
  size_spec := eq_refl;
  node_at_spec := indexed_spec (fun n => n) all Var;
  row_at_spec := indexed_spec (row_of precision) all Var
|}.

Section Evaluation.
Variable g : graph.

Definition needs (i : id) : list id := operands (node_at g i).

Definition exists_in (i : id) : bool := (i <? size g)%nat.

(** Encloses a node, given enclosures of its operands. Values outside [bound] may be left out. *)
Definition evaluate (known : id -> interval) (bound : interval) (i : id) : interval :=
  match operation_of (node_at g i) with
  | Some (op, u, v) => range (bits g) op (known u) (known v) bound
  | None => evaluate_row (bits g) known (row_at g i)
  end.

(** An enclosure of a node wherever it is defined. It is [total] if the node and all below it are
    defined and continuous all over a cuboid. *)
Record enclosure := { enclosed : interval; is_total : bool }.

Definition enclose_node (limit : id -> interval) (known : id -> enclosure) (i : id) := {|
  enclosed := let bound := limit i in meet (evaluate (fun u => enclosed (known u)) bound i) bound;
  is_total :=
    exists_in i && forallb (fun u => is_total (known u)) (needs i) &&
    match operation_of (node_at g i) with
    | Some (op, u, v) => continuous op (enclosed (known u)) (enclosed (known v))
    | None => true
    end
|}.

(** Encloses the [tops] and the nodes below them, given limits on the variables and other nodes. *)
Definition enclosures (limit : id -> interval) (tops : list id) : id -> enclosure :=
  filled needs (fun _ => {| enclosed := whole; is_total := false |}) (enclose_node limit) (size g) tops.

Lemma node_at_listed i n : nth_error (listed g) i = Some n -> node_at g i = n.
Proof. rewrite node_at_spec. apply nth_error_nth. Qed.

Lemma listed_node_at i : node_at g i = Var \/ nth_error (listed g) i = Some (node_at g i).
Proof.
  rewrite node_at_spec. destruct (Nat.lt_ge_cases i (length (listed g))).
  - right. now apply nth_error_nth'.
  - left. now apply nth_overflow.
Qed.

Lemma consistent_at x i : consistent (listed g) x -> computes (node_at g i) x (x i).
Proof. intros C. destruct (listed_node_at i) as [-> | N]; [easy | auto]. Qed.

Lemma fits_at x i : fits (listed g) x -> computes (node_at g i) x (x i) /\ in_domain (node_at g i) x.
Proof. intros F. destruct (listed_node_at i) as [-> | N]; [easy | auto]. Qed.

Lemma weighs_terms precision terms x :
  weighs x (map (fun '(a, u) => (u, rational precision a)) terms) (weighted_sum terms x).
Proof. induction terms as [| [a u] rest IH]; econstructor; eauto using in_rational. Qed.

Lemma row_at_encloses x i : computes (node_at g i) x (x i) -> encloses (row_at g i) x (x i).
Proof.
  rewrite row_at_spec, <- node_at_spec. intros Value.
  destruct (node_at g i) as [| | c terms | |]; cbn [row_of computes] in *;
    try (exists (x i), 0; split; [easy | split; [now constructor | ring]]).
  - exists PI, 0. split; [apply in_pi | split; [now constructor | lra]].
  - exists (Q2R c), (weighted_sum terms x). split; [apply in_rational | split; [apply weighs_terms | easy]].
Qed.

Theorem in_evaluate x known bound i :
  computes (node_at g i) x (x i) -> in_domain (node_at g i) x ->
  (forall u, In u (needs i) -> x u ∈ known u) -> x i ∈ bound -> x i ∈ evaluate known bound i.
Proof.
  unfold evaluate, needs. intros Value Domain Known. destruct operation_of as [[[op u] v] |] eqn:Op.
  - destruct (operation_of_spec _ _ _ _ Op) as (V & D & U & W).
    apply V in Value as ->. apply D in Domain. auto using in_range_of.
  - intros _. apply (in_evaluate_row _ x); [| now apply row_at_encloses].
    intros u U. apply Known. rewrite row_at_spec, <- node_at_spec in U.
    destruct (node_at g i); try easy. simpl in *. rewrite map_map in U.
    erewrite map_ext; [exact U | now intros []].
Qed.

Definition describes (x : point) (i : id) (e : enclosure) : Prop :=
  (defined (listed g) x i -> x i ∈ enclosed e) /\ (is_total e = true -> defined (listed g) x i).

Lemma total_enclosed x i e : describes x i e -> is_total e = true -> x i ∈ enclosed e.
Proof. unfold describes. tauto. Qed.

Theorem enclosures_describe x limit tops :
  consistent (listed g) x -> (forall i, x i ∈ limit i) ->
  forall i, describes x i (enclosures limit tops i).
Proof.
  intros Consistent Limit. apply filled_has; [easy |]. intros known i Known. split; simpl.
  - intros Defined. apply in_meet; [| easy].
    destruct Defined as [i n <-%node_at_listed Operands Domain].
    apply in_evaluate; auto using consistent_at, in_whole. intros u U. now apply Known, Operands.
  - intros [[Exists Operands]%andb_prop Continuous]%andb_prop.
    apply Nat.ltb_lt in Exists. rewrite size_spec in Exists.
    apply is_defined with (node_at g i); [rewrite node_at_spec; now apply nth_error_nth' | |].
    + intros u U. now apply Known, (forallb_in _ Operands).
    + destruct operation_of as [[[op u] v] |] eqn:Op; [| now destruct (node_at g i)].
      destruct (operation_of_spec _ _ _ _ Op) as (_ & D & U & V).
      apply D, (continuous_admits _ _ _ _ _ Continuous); apply total_enclosed; auto;
        now apply (forallb_in _ Operands).
Qed.

End Evaluation.
