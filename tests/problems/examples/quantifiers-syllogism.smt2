; Every man is mortal, and Socrates is a man. One instance refutes his immortality.
; expect: unsat
(set-logic UF)
(declare-sort Being 0)
(declare-fun man (Being) Bool)
(declare-fun mortal (Being) Bool)
(declare-const socrates Being)
(assert (forall ((x Being)) (=> (man x) (mortal x))))
(assert (man socrates))
(assert (not (mortal socrates)))
(check-sat)
