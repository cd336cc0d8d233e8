(** The problem, and what is claimed of a reduction to it. This is all that a sceptic must read.
    Numbers are rationals, and [==] is their equality. *)

From Coq Require Export List QArith Qabs.
Export ListNotations.

Definition sum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a s => f a + s) 0 l.

Definition least (P : Q -> Prop) (x : Q) : Prop :=
  (exists y, P y /\ y == x) /\ forall y, P y -> x <= y.

(** * Facility location with one failure *)

Record graph (node : Type) := {
  nodes : list node;
  edges : list (node * node * Q);
  demand : node -> Q;
  opening : node -> Q }.
Arguments nodes {node}. Arguments edges {node}.
Arguments demand {node}. Arguments opening {node}.

Section Graph.
  Context {node : Type} (G : graph node).

  Definition joined u v l := In (u, v, l) (edges G) \/ In (v, u, l) (edges G).

  Inductive walk : node -> node -> Q -> Prop :=
  | stay v : walk v v 0
  | step u v w l d : joined u v l -> walk v w d -> walk u w (l + d).

  Definition is_tree :=
    NoDup (nodes G)
    /\ (forall u v l, In (u, v, l) (edges G) -> In u (nodes G) /\ In v (nodes G) /\ 0 < l)
    /\ (forall u v, In u (nodes G) -> In v (nodes G) -> exists d, walk u v d)
    /\ length (nodes G) = S (length (edges G)).

  (** Each node ships its demand along a shortest walk to a facility that is [alive]. *)
  Definition shipping (alive : node -> Prop) (c : Q) :=
    exists distance : node -> Q,
      (forall v, In v (nodes G) -> least (fun d => exists r, alive r /\ walk v r d) (distance v))
      /\ c == sum (fun v => demand G v * distance v) (nodes G).

  Definition feasible (R : list node) := NoDup R /\ incl R (nodes G) /\ (2 <= length R)%nat.

  (** Opening, plus shipping after the worst failure. *)
  Definition cost (R : list node) (c : Q) :=
    feasible R /\
    exists after : node -> Q,
      (forall f, In f R -> shipping (fun r => In r R /\ r <> f) (after f))
      /\ (forall f, In f R -> sum (opening G) R + after f <= c)
      /\ (exists f, In f R /\ sum (opening G) R + after f == c).

  Definition unit_opening := forall v, In v (nodes G) -> opening G v == 1.
  Definition unit_lengths := forall u v l, In (u, v, l) (edges G) -> l == 1.
  Definition unit_demands := forall v, In v (nodes G) -> demand G v == 1.
End Graph.

(** * Subset sum and partition *)

Inductive source :=
| SubsetSum (items : list positive) (target : N)
| Partition (items : list positive).

Definition items s := match s with SubsetSum l _ | Partition l => l end.
Definition item s i := inject_Z (Zpos (nth i (items s) 1%positive)).
Definition positions s := seq 0 (length (items s)).
Definition total s := sum (item s) (positions s).
Definition part s (chosen : nat -> bool) :=
  sum (fun i => if chosen i then item s i else 0) (positions s).

Definition is_yes s :=
  match s with
  | SubsetSum _ b => exists chosen, part s chosen == inject_Z (Z.of_N b)
  | Partition _ => exists chosen, part s chosen == part s (fun i => negb (chosen i))
  end.

Definition target s :=
  match s with SubsetSum _ b => inject_Z (Z.of_N b) | Partition _ => total s * (1 # 2) end.

Definition least_miss s := least (fun m => exists chosen, m = Qabs (part s chosen - target s)).

(** * The theorem *)

Record reduction (node : Type) := {
  graph_of : source -> graph node;
  budget : source -> Q;
  gap : source -> Q }.
Arguments graph_of {node}. Arguments budget {node}. Arguments gap {node}.

Definition count (n : nat) : Q := inject_Z (Z.of_nat n).

(** A fraction whose numerator and denominator are at most 2^14 * n * (total + target). *)
Definition short s (value : Q) :=
  let bound := 16384 * count (length (items s)) * (total s + target s) in
  exists p q : Z, value * inject_Z q == inject_Z p
                  /\ 0 <= inject_Z p <= bound /\ 0 < inject_Z q <= bound.

Record correct {node} (r : reduction node) (s : source) (size : nat) : Prop := {
  a_tree : is_tree (graph_of r s) /\ unit_opening (graph_of r s);
  its_size : length (nodes (graph_of r s)) = size;
  integer_budget : exists P : Z, budget r s == inject_Z P;
  short_numbers :
    short s (budget r s)
    /\ (forall v, In v (nodes (graph_of r s)) -> short s (demand (graph_of r s) v))
    /\ (forall u v l, In (u, v, l) (edges (graph_of r s)) -> short s l);
  every_set_has_a_cost : forall R, feasible (graph_of r s) R -> exists c, cost (graph_of r s) R c;
  same_answer : (exists R c, cost (graph_of r s) R c /\ c <= budget r s) <-> is_yes s;
  gap_identity :
    0 < gap r s /\
    forall m, least_miss s m ->
      least (fun c => exists R, cost (graph_of r s) R c) (budget r s + gap r s * m) }.

Definition case_1 {node} (r : reduction node) := forall s, items s <> [] ->
  correct r s (3 * length (items s) + 2) /\ unit_lengths (graph_of r s).

Definition case_2 {node} (r : reduction node) := forall s, items s <> [] ->
  correct r s (5 * length (items s) + 5) /\ unit_demands (graph_of r s).
