(** The moments of the number X of bits, out of m, that independent probes set.

    X^k is a sum of the falling powers X ^_ j, with Stirling numbers as weights, and the mean of a
    falling power has a short recurrence. *)

From Whp Require Import Statements Chains.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma stirling_small k j : (k < j)%N -> stirling k j = 0%N.
Proof. by elim: k j => [|k IH] [|j] //= lt; rewrite !IH ?muln0 //; lia. Qed.

Lemma power_by_falling x k bound : (k < bound)%N ->
  x%:R ^+ k = \sum_(0 <= j < bound) (stirling k j)%:R * (x ^_ j)%:R :> rat.
Proof.
elim: k bound => [|k IH] [|bound] // lt; rewrite big_nat_recl //=.
  by rewrite big1 // => j _; rewrite mul0r.
rewrite mul0r add0r exprSr (IH bound) // mulr_suml.
under [RHS]eq_bigr do rewrite natrD mulrDl; rewrite big_split /=.
pose joined j : rat := (j * stirling k j)%:R * (x ^_ j)%:R.
have-> : \sum_(0 <= j < bound) joined j.+1 = \sum_(0 <= j < bound) joined j.
  transitivity (\sum_(0 <= j < bound.+1) joined j);
    first by rewrite big_nat_recl // {2}/joined mul0r add0r.
  by rewrite big_nat_recr //= {2}/joined stirling_small // muln0 mul0r addr0.
by rewrite -big_split; apply: eq_bigr => j _; rewrite /joined falling_succ natrM /=; ring.
Qed.

Section Probes.
Variable m : nat.
Hypothesis m1 : (1 <= m)%N.
Let m0 := positive_neq0 m1.

Definition sets_new_bit (x : nat) : rat := 1 - x%:R / m%:R.

(** The probability that n probes set all of j given bits. *)
Definition covered n j : rat :=
  \sum_(0 <= i < j + 1) (-1) ^+ i * 'C(j, i)%:R * (1 - i%:R / m%:R) ^+ n.

Lemma covered_none n : covered n 0 = 1.
Proof. by rewrite /covered big_nat1 mul0r subr0 expr1n. Qed.

Lemma covered_at_first j : covered 0 j.+1 = 0.
Proof.
transitivity ((-1 + 1) ^+ j.+1 : rat); last by rewrite addNr expr0n.
rewrite /covered addn1 big_mkord exprD1n.
by apply: eq_bigr => i _; rewrite mulr1 mulr_natr.
Qed.

Lemma covered_step n j :
  covered n.+1 j.+1 = (1 - j.+1%:R / m%:R) * covered n j.+1 + j.+1%:R / m%:R * covered n j.
Proof.
have-> : covered n j = \sum_(0 <= i < j.+1 + 1) (-1) ^+ i * 'C(j, i)%:R * (1 - i%:R / m%:R) ^+ n.
  by rewrite addSn big_nat_recr //= bin_small ?addn1 // mulr0 mul0r addr0 -addn1.
rewrite !mulr_sumr -big_split; apply: eq_big_nat => i /andP[_ lt] /=.
have-> : 'C(j, i)%:R = (j.+1%:R - i%:R) * 'C(j.+1, i)%:R / j.+1%:R :> rat.
  by rewrite -natrB -?natrM -?mul_bin_down 1?mulnC ?natrM ?mulfK ?positive_neq0 //; lia.
rewrite exprS;
  move: (_ ^+ i) (_ ^+ n) (j.+1%:R) (positive_neq0 (ltn0Sn j)) => sign miss count count0.
by field; rewrite m0 count0.
Qed.

Lemma falling_moment n j :
  chain sets_new_bit n (fun x => (x ^_ j)%:R) 0 = (m ^_ j)%:R * covered n j.
Proof.
elim: n j => [|n IH] [|j]; try by rewrite covered_none; apply: chain_const.
  by rewrite covered_at_first mulr0.
rewrite chain_last (chain_linear (1 - j.+1%:R / m%:R) (fun x => (x ^_ j.+1)%:R)
                                 (j.+1%:R * (m%:R - j%:R) / m%:R) (fun x => (x ^_ j)%:R)) => [|x].
  by rewrite !IH covered_step falling_succ (natr_succ j); field.
by rewrite /step /sets_new_bit ffactSS natrM falling_succ (natr_succ x) (natr_succ j); field.
Qed.

Lemma power_moment n k : (1 <= k)%N ->
  chain sets_new_bit n (fun x => (x%:R / m%:R) ^+ k) 0
    = \sum_(1 <= j < minn k m + 1) (stirling k j * m ^_ j)%:R / m%:R ^+ k * covered n j.
Proof.
move=> k1; rewrite (@chain_sum _ _ (index_iota 0 k.+1) (fun j =>
  (stirling k j)%:R / m%:R ^+ k) (fun j x => (x ^_ j)%:R)).
  under eq_bigr do rewrite falling_moment mulrA [_ / _ * _]mulrAC -natrM.
  rewrite big_ltn // (_ : stirling k 0 = 0%N) ?mul0r ?add0r; last by case: (k) k1.
  rewrite (@big_cat_nat _ _ _ (minn k m + 1)) /=; try lia.
  rewrite [X in _ + X]big_nat [X in _ + X]big1 ?addr0 // => j large.
  by rewrite ffact_small ?muln0 ?mul0r //; lia.
move=> x; rewrite expr_div_n (power_by_falling x (ltnSn k)) mulr_suml.
by apply: eq_bigr => j _; rewrite mulrAC.
Qed.
End Probes.
