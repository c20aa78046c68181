(** The default prime, 2^61 - 1, passes Lucas's test, and the examples meet the conditions. *)

From Whp Require Import Model Statements Primes.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Theorem defaults_fit_holds : defaults_fit.
Proof.
split; last by [].
by apply: (@lucas _ 37 [:: 2; 3; 3; 5; 5; 7; 11; 13; 31; 41; 61; 151; 331; 1321]%N); vm_compute.
Qed.

Theorem conditions_can_be_met_holds : conditions_can_be_met.
Proof.
do ?split=> //; last by rewrite /total_count big_seq1.
  by case=> [|[|i]] [|[|j]] //; rewrite unlock.
by move/(_ 0%N 1%N isT isT); rewrite unlock.
Qed.
