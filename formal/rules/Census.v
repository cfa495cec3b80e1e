(** Rule [census]: from the root steps and undecided regions of all pieces to disjoint results. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Clusters Box Statement Cases Root Findings Coverage.
Local Open Scope nat_scope.

(** A root step, and how often the listing names it. *)
Record entry := { entry_case : nat; step : isolated; times : nat }.

Definition is_placed_outside (r : isolated) : bool := match placed r with Outside => true | _ => false end.
Definition is_placed_inside (r : isolated) : bool := match placed r with Inside => true | _ => false end.

(** The listed step among those of case k, if there is one. *)
Definition listed_step (near : list entry) (k : nat) : verdict (option isolated) :=
  let own := filter (fun e => entry_case e =? k) near in
  match filter (fun e => 0 <? times e) own with
  | [] => Verified None
  | chosen :: others =>
      require (times chosen =? 1) && is_nil others else "census", "no root is listed twice" ;;
      require forallb (fun e => cuboid_within (existence (step e)) (uniqueness (step chosen))) own
        else "census", "a listed root covers those near it" ;;
      Verified (Some (step chosen))
  end.

Inductive outcome := NoSolution | Found (box : root_box) | Unlisted (region : cuboid).

Definition judge (s : statement) (cases : nat) (given_up : list cuboid) (c : cluster) : verdict outcome :=
  do listed := each (listed_step (members c)) (seq 0 cases) ;;
  let chosen := flat_map (fun r => match r with Some r => [r] | None => [] end) listed in
  let box := hull_of (map existence chosen) in
  let has_room := (cases =? 1) && forallb (fun r => cuboid_within box (uniqueness r)) chosen in
  (* A hull over several cases lies in no one uniqueness box. There only the trees show that it
     holds no second solution, and they say nothing of undecided regions. *)
  let is_clear _ := (unknowns s <? length (variables s)) && forallb (cuboid_apart (cluster_hull c)) given_up in
  if negb (forallb (fun r => if r : option isolated then true else false) listed) then Verified (Unlisted (cluster_hull c))
  else if forallb refuted chosen then Verified NoSolution
  else if cuboid_within box (cluster_hull c) && (has_room || is_clear tt)
  then Verified (Found {| extent := box; inside := forallb is_placed_inside chosen |})
  else Verified (Unlisted (cluster_hull c)).

Definition boxes_of (all : list outcome) := flat_map (fun o => match o with Found box => [box] | _ => [] end) all.
Definition regions_of (all : list outcome) := flat_map (fun o => match o with Unlisted u => [u] | _ => [] end) all.

Definition entries (f : findings) (listing : list nat) : list entry :=
  let counts := fold_left (fun t i => put t i (S (lookup (fun _ => 0) t i))) listing Blank in
  map (fun '(i, (k, r)) => {| entry_case := k; step := r; times := lookup (fun _ => 0) counts i |})
    (numbered (rev_append (roots f) [])).

Definition census (s : statement) (cases : nat) (f : findings) (listing : list nat) : verdict (list root_box * list cuboid) :=
  let all := entries f listing in
  let count := length all in
  require forallb (fun i => i <? count) listing && forallb (fun e => (times e =? 0) || negb (is_placed_outside (step e))) all
    else "census", "listed roots exist and are not outside" ;;
  let given_up := merged (map snd (undecided f)) in
  let candidates := filter (fun e => negb (is_placed_outside (step e))) all in
  do outcomes := each (judge s cases given_up) (clusters (fun e => existence (step e)) candidates) ;;
  Verified (boxes_of outcomes, merged (given_up ++ regions_of outcomes)).
