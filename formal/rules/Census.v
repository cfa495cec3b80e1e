(** Rule [census]: from the root steps and undecided regions of all pieces to disjoint results. *)

From Miranda Require Import Verdict Certificate Table Intervals Cuboid Clusters Exact Box Statement Cases
  Isolated Covers Findings Coverage.
Local Open Scope nat_scope.

(** A root step, and how often the listing names it. *)
Record entry := { entry_number : nat; entry_case : nat; step : isolated; times : nat }.

Definition is_placed_outside (r : isolated) : bool := match placed r with Outside => true | _ => false end.
Definition is_placed_inside (r : isolated) : bool := match placed r with Inside => true | _ => false end.

(** The listed step among those of case k, if there is one. *)
Definition listed_step (near : list entry) (k : nat) : verdict (option isolated) :=
  let own := filter (fun e => entry_case e =? k) near in
  match filter (fun e => 0 <? times e) own with
  | [] => Verified None
  | chosen :: others =>
      require (times chosen =? 1) && is_nil others else "census", "no root is listed twice" ;;
      require forallb (fun e => covers (step chosen) (step e) (entry_number e =? entry_number chosen)) own
        else "census", "a listed root covers those near it" ;;
      Verified (Some (step chosen))
  end.

(** A rational coordinate on which the steps of all cases agree. *)
Definition agreed (chosen : list isolated) (axis : nat) : option Q :=
  let all := map (fun r => nth axis (coordinates r) None) chosen in
  maybe q := as_rational (hd None all) in if forallb (same_exact (normal q 0)) all then Some q else None.

(** A box that is not [proved] to hold a zero still holds at most one solution. *)
Inductive outcome := NoSolution | Found (box : patch) (proved : bool) | Unlisted (region : cuboid).

Definition judge (s : statement) (cases : nat) (open : list cuboid) (c : cluster) : verdict outcome :=
  do listed := each (listed_step (members c)) (seq 0 cases) ;;
  let chosen := flat_map (fun r => match r with Some r => [r] | None => [] end) listed in
  let box := hull_of (map existence chosen) in
  let has_room := (cases =? 1) && forallb (fun r => is_on_equations r && cuboid_within box (uniqueness r)) chosen in
  (* Without room, only the trees show that the box holds no second solution, and they say nothing
     of undecided regions, patches and gaps. *)
  let is_clear _ := forallb (cuboid_apart (cluster_hull c)) open in
  if negb (forallb (fun r => if r : option isolated then true else false) listed)
  then Verified (Unlisted (cluster_hull c))
  else if forallb refuted chosen then Verified NoSolution
  else if cuboid_within box (cluster_hull c) && (has_room || is_clear tt) then
    Verified (Found {| extent := box; free := []; inside := forallb is_placed_inside chosen; only_zero := has_room;
                       exact_coordinates := map (agreed chosen) (seq 0 (unknowns s)) |}
                    (forallb is_placed_zero chosen))
  else Verified (Unlisted (cluster_hull c)).

Definition boxes_of (all : list outcome) := flat_map (fun o => match o with Found box true => [box] | _ => [] end) all.

Definition unknown_region (c : cuboid) : undecided_region := {| area := c; at_most_one := false |}.

Definition regions_of (all : list outcome) : list undecided_region :=
  flat_map (fun o => match o with
                     | Unlisted u => [unknown_region u]
                     | Found box false => [{| area := extent box; at_most_one := true |}]
                     | _ => []
                     end) all.

(** Beside another region, it is no longer true that there is at most one solution. *)
Definition merge_regions (all : list undecided_region) : list undecided_region :=
  map (fun c => match members c with [alone] => alone | _ => unknown_region (cluster_hull c) end) (clusters area all).

Definition entries (f : findings) (listing : list nat) : list entry :=
  let counts := fold_left (fun t i => put t i (S (lookup (fun _ => 0) t i))) listing Blank in
  map (fun '(i, (k, r)) => {| entry_number := i; entry_case := k; step := r; times := lookup (fun _ => 0) counts i |})
    (numbered (rev_append (roots f) [])).

(** Some of the leftovers, in the order of the file. *)
Definition leftovers {A} (pick : leftover -> list A) (f : findings) : list A :=
  flat_map (fun u => pick (snd u)) (rev_append (left_open f) []).

Definition given_up_in : findings -> list cuboid := leftovers (fun u => match u with GivenUp c => [c] | _ => [] end).
Definition gaps_in : findings -> list cuboid := leftovers (fun u => match u with InGap c => [c] | _ => [] end).
Definition patches_in : findings -> list patch := leftovers (fun u => match u with InPatch box => [box] | _ => [] end).

(** The boxes that are reported one by one. *)
Definition cover_in (f : findings) : list cuboid := map extent (patches_in f) ++ gaps_in f.

(** The root boxes, and the undecided regions apart from the cover. *)
Definition census (s : statement) (cases : nat) (f : findings) (listing : list nat) :=
  let all := entries f listing in
  let count := length all in
  require forallb (fun i => i <? count) listing &&
          forallb (fun e => (times e =? 0) || negb (is_placed_outside (step e))) all
    else "census", "listed roots exist and are not outside" ;;
  let given_up := merged (given_up_in f) in
  let candidates := filter (fun e => negb (is_placed_outside (step e))) all in
  let open := given_up ++ cover_in f in
  do outcomes := each (judge s cases open) (clusters (fun e => existence (step e)) candidates) ;;
  Verified (boxes_of outcomes, merge_regions (map unknown_region given_up ++ regions_of outcomes)).
