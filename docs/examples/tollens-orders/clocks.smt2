; Orders, uninterpreted functions and integers in one problem.
(declare-const send Event)
(declare-const receive Event)
(declare-const reply Event)
(declare-fun clock (Event) Int)
(assert (and (precedes send receive) (precedes receive reply)))
(assert (< (clock send) (clock receive)))
(check-sat) ; sat
(assert (precedes reply send))
(check-sat) ; unsat: a cycle makes the events equal, and so their clocks
