(** Arithmetic modulo a prime, and a test for a large one. *)

From Coq Require Zpow_facts.
From Whp Require Export Draws.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma multiple_abs p x : (0 < p)%N -> (x mod Z.of_nat p = 0)%Z <-> (p %| Z.abs_nat x)%N.
Proof.
move=> p0; rewrite Z.mod_divide; last by lia.
split=> [[q ->]|/dvdnP[q multiple]]; first by apply/dvdnP; exists (Z.abs_nat q); nia.
by case: (Z.abs_spec x) => ?; [exists (Z.of_nat q)|exists (- Z.of_nat q)%Z]; nia.
Qed.

Lemma same_remainder x y p : (0 < p)%Z -> (x mod p = y mod p <-> (x - y) mod p = 0)%Z.
Proof.
move=> p0; split=> [same|multiple]; first by rewrite Zminus_mod same Z.sub_diag.
by rewrite -(Zplus_minus y x) Zplus_mod multiple Z.add_0_r Zmod_mod.
Qed.

(** For 0 < |d| < p, the numbers r + d i run through every remainder once. *)
Lemma sum_affine p r d (g : nat -> rat) : prime p -> (0 < Z.abs_nat d < p)%N ->
  \sum_(0 <= i < p) g (Z.to_nat ((r + d * Z.of_nat i) mod Z.of_nat p)) = \sum_(0 <= i < p) g i.
Proof.
move=> prime_p /andP[d0 dp]; have p0 := prime_gt0 prime_p.
have bound x : (0 <= x mod Z.of_nat p < Z.of_nat p)%Z by apply: Z.mod_pos_bound; lia.
have lt x : (Z.to_nat (x mod Z.of_nat p) < p)%N by move: (_ mod _)%Z (bound x) => ?; lia.
pose image (i : 'I_p) := Ordinal (lt (r + d * Z.of_nat i)%Z).
suff one_to_one : injective image by rewrite !big_mkord [RHS](reindex_inj one_to_one).
move=> [i ip] [j jp] [] /(Z2Nat.inj _ _ (proj1 (bound _)) (proj1 (bound _))).
rewrite same_remainder; last by lia.
rewrite Z.add_add_simpl_l_l -Z.mul_sub_distr_l multiple_abs // Zabs2Nat.inj_mul.
rewrite Euclid_dvdM // gtnNdvd //= => divides; apply/val_inj/eqP; apply: contraLR divides => /= ne.
by rewrite gtnNdvd //; lia.
Qed.

(** Lucas's test. Modulo any prime factor q of n, the witness has order n - 1, so q is n. *)
Section Lucas.
Variables (n : Z) (witness : nat) (factors : seq nat).
Let power e := Zpow_facts.Zpow_mod (Z.of_nat witness) e n.

Definition lucas_test :=
  [&& (1 <? n)%Z, all prime factors, (n - 1 =? foldr (fun r => Z.mul (Z.of_nat r)) 1 factors)%Z,
      (power (n - 1) =? 1)%Z
        & all (fun r => Z.gcd (power ((n - 1) / Z.of_nat r) - 1) n =? 1)%Z factors].

Lemma lucas : lucas_test -> prime (Z.to_nat n).
Proof.
case/and5P=> n1 /allP primes /Z.eqb_eq product /Z.eqb_eq full /allP partial.
have [N nN] : exists N, n = Z.of_nat N.+1 by exists (Z.to_nat (n - 1)); lia.
have N0 : (0 < N)%N by lia.
have pred_n : (n - 1)%Z = Z.of_nat N by lia.
have prime_q : prime (pdiv N.+1) by apply: pdiv_prime.
set q := pdiv _ in prime_q; pose z : 'F_q := witness%:R.
pose cast (x : Z) : 'F_q := (int_of_Z x)%:~R.
have cast_nat k : cast (Z.of_nat k) = k%:R by rewrite /cast (_ : int_of_Z _ = k) //; lia.
have cast_linear u x v : cast (u * x + v * n)%Z = cast u * cast x.
  have n_zero : cast n = 0 by apply/eqP;
    rewrite nN cast_nat -(dvdn_charf (char_Fp prime_q)) pdiv_dvd.
  by rewrite -[RHS]addr0 -(mulr0 (cast v)) -n_zero /cast -!intrM -intrD; congr _%:~R; lia.
have cast_power e : cast (power (Z.of_nat e)) = z ^+ e.
  rewrite /power Zpow_facts.Zpow_mod_correct ?Z.mod_eq; try lia.
  rewrite -natrX -cast_nat -[RHS]mul1r -[1]/(cast 1%Z).
  rewrite -(cast_linear _ _ (- (Z.of_nat witness ^ Z.of_nat e / n))%Z); congr cast.
  by move: (_ / _)%Z => ?; lia.
have zN : z ^+ N = 1 by rewrite -cast_power -pred_n full.
have [order primitive /dvdnP[c Nc]] := prim_order_exists N0 zN.
have c1 : c = 1%N.
  case: (ltngtP c 1) => // [|/pdiv_prime prime_r]; first by nia.
  have /dvdnP[c' cr] := pdiv_dvd c; move: (pdiv c) prime_r cr => r prime_r cr.
  have : (r %| \prod_(f <- factors) f)%N.
    suff-> : (\prod_(f <- factors) f)%N = N by rewrite Nc cr mulnAC dvdn_mull.
    apply: Nat2Z.inj; rewrite -pred_n product.
    by elim: (factors) => [|f fs IH]; rewrite ?big_nil // big_cons /= -IH; lia.
  rewrite Euclid_dvd_prod // big_has => /hasP[f listed].
  rewrite dvdn_prime2 ?(primes f) // => /eqP rf; move/Z.eqb_eq: (partial f listed).
  have-> : (n - 1)%Z = (Z.of_nat (order * c') * Z.of_nat f)%Z by nia.
  rewrite Z.div_mul; last by have := prime_gt0 prime_r; lia.
  case/Z.gcd_bezout=> u [v /(congr1 cast)]; rewrite cast_linear.
  rewrite [cast (_ - _)%Z](_ : _ = cast (power (Z.of_nat (order * c'))) - 1).
    by rewrite cast_power exprM (prim_expr_order primitive) expr1n subrr mulr0 => /esym/eqP;
      rewrite oner_eq0.
  by rewrite -[1 in RHS]/(cast 1%Z) /cast -rmorphB; congr _%:~R; move: (power _) => ?; lia.
have z0 : z != 0 by apply: contra_eq_neq zN => ->; rewrite expr0n gtn_eqF // eq_sym oner_eq0.
have fermat : z ^+ q.-1 = 1.
  apply: (mulfI z0); rewrite -exprS prednK ?prime_gt0 // mulr1 -natrX.
  by rewrite -Fp_nat_mod // fermat_little // Fp_nat_mod.
have q1 := prime_gt1 prime_q; have qN : (q <= N.+1)%N by apply: pdiv_leq.
have : (order <= q.-1)%N by apply: dvdn_leq; rewrite ?(prim_order_dvd primitive) ?fermat //; lia.
by move=> large; rewrite (_ : Z.to_nat n = q) //; move: (q) large qN => ?; nia.
Qed.
End Lucas.
