(** Whatever the other bits are, one of the two values of an end's bit makes an edge cross. *)

From Whp Require Import Model Statements Draws.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition side_of (bits : seq nat) :=
  [seq Z.of_nat v | v <- iota 0 (size bits) & nth 0%N bits v != 0%N].

Lemma mem_side bits v : (Z.of_nat v \in side_of bits) = (nth 0%N bits v != 0%N).
Proof.
rewrite (mem_map Nat2Z.inj) mem_filter mem_iota /=; apply: andb_idr; apply: contraNT.
by rewrite -leqNgt => /(nth_default 0%N)->.
Qed.

Lemma random_cut_law (n : nat) f :
  E (random_cut' n) f = E (draws n 2) (fun bits => f (side_of bits)).
Proof.
rewrite /random_cut'; decide_if.
rewrite E_bind (@E_collect _ _ _ (below 2) (fun v bit => if bit != 0%N then Some v else None)).
  rewrite size_range; apply: (always_eq (@always_draws n 2 isT)) => bits [<- _] /=; congr f.
  rewrite range_nat -[X in zip _ X](mkseq_nth 0%N) zip_map /side_of.
  by elim: (iota _ _) => //= v vs ->; case: ifP.
by move=> v g; rewrite E_bind (randrange_below 2); apply: eq_E => -[].
Qed.

Lemma no_cut_is_larger edges side :
  weight_of edges (crosses side) <= weight_of edges (fun e => one_end e != other_end e).
Proof.
rewrite /weight_of big_mkcond [X in _ <= X]big_mkcond; apply: ler_sum => e _; rewrite /crosses.
by case: (eqVneq (one_end e) (other_end e)) => [->|_]; rewrite ?eqxx //=; case: ifP; rewrite ?ler0n.
Qed.

Theorem max_cut_mean_holds : max_cut_mean.
Proof.
move=> n edges inside mean; have total := @always_draws n 2 isT; split.
  rewrite /surely /Pr random_cut_law; apply: (always_surely total) => bits [length _].
  rewrite (map_inj_uniq Nat2Z.inj) filter_uniq ?iota_uniq //= all_map; apply/allP => v.
  by rewrite mem_filter mem_iota length => /andP[_] /=; lia.
suff -> : mean = weight_of edges (fun e => one_end e != other_end e) / 2.
  by split=> // best; rewrite ler_wpmul2r ?no_cut_is_larger.
rewrite {}/mean random_cut_law.
under eq_E do rewrite /weight_of big_mkcond.
rewrite E_sum [weight_of _ _]big_mkcond mulr_suml.
elim: edges inside => [|e edges IH] /=; rewrite ?big_nil // !big_cons => /andP[/andP[un _] /IH->].
congr (_ + _); rewrite (redraw _ _ un) //; apply: total => bits _.
rewrite average2 /crosses !mem_side !nth_set_nth /= eqxx [other_end e == _]eq_sym.
by case: (one_end e == _); case: (nth 0%N bits _ == 0%N); rewrite /= ?addr0 ?add0r.
Qed.
