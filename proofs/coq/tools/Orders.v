(** The mean over all orders of a list. *)

From Whp Require Export Draws.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Orders.
Variable T : eqType.
Implicit Types (s : seq T) (f : seq T -> rat).

Definition over_orders s f := (\sum_(t <- permutations s) f t) / (size s)`!%:R.

Lemma eq_over_orders s f g : (forall t, f t = g t) -> over_orders s f = over_orders s g.
Proof. by move=> fg; congr (_ / _); apply: eq_bigr. Qed.

Lemma over_orders_nil f : over_orders [::] f = f [::].
Proof. by rewrite /over_orders big_seq1 divr1. Qed.

(** A uniform first item, and then a uniform order of the rest, however those are arranged. *)
Lemma over_orders_step x0 n s (rest : nat -> seq T) f : uniq s -> size s = n.+1 ->
  (forall i, (i < n.+1)%N -> perm_eq (nth x0 s i :: rest i) s) ->
  over_orders s f = average n.+1 (fun i => over_orders (rest i) (fun t => f (nth x0 s i :: t))).
Proof.
move=> distinct length others.
rewrite /over_orders (perm_big _ (permutationsE _)) ?length // big_allpairs_dep undup_id //=.
rewrite (big_nth x0) length factS mulnC natrM invfM mulrA mulr_suml; congr (_ / _).
apply: eq_big_nat => i /andP[_ lt]; have := perm_size (others i lt); rewrite length => -[->].
congr (_ / _); apply/perm_big/perm_permutations; rewrite perm_sym -(perm_cons (nth x0 s i)).
by rewrite (seq.permPl (others i lt)) perm_to_rem // mem_nth ?length.
Qed.

Lemma over_orders_rev s f : over_orders s (fun t => f (rev t)) = over_orders s f.
Proof.
congr (_ / _); rewrite -(big_map rev xpredT); apply/perm_big/uniq_perm.
- by rewrite (map_inj_uniq (can_inj revK)) permutations_uniq.
- exact: permutations_uniq.
by move=> t; rewrite -{1}[t]revK (mem_map (can_inj revK)) !mem_permutations perm_rev.
Qed.

Lemma over_orders_perm s : uniq s -> over_orders s (fun t => (perm_eq t s)%:R) = 1.
Proof.
move=> distinct; rewrite /over_orders sum_count (eq_in_count (a2 := predT)) => [|t].
  by rewrite count_predT size_permutations // divff // positive_neq0 ?fact_gt0.
by rewrite mem_permutations.
Qed.

Lemma over_orders_eq s order : perm_eq order s ->
  over_orders s (fun t => (t == order)%:R) = 1 / (size s)`!%:R.
Proof.
move=> same; rewrite /over_orders sum_count count_uniq_mem ?permutations_uniq //.
by rewrite mem_permutations same.
Qed.
End Orders.
