; Equalities only: solving and canonising decides it.
(set-logic QF_UFLRA)
(declare-const x Real)
(declare-const y Real)
(declare-fun f (Real) Real)
(assert (= (- (f (- x 1)) 1) (+ x 1)))
(assert (= (+ (f y) 1) (- y 1)))
(assert (= (+ y 1) x))
(check-sat)
