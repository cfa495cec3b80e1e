; Is there a point in the unit disc whose coordinates have a product above 0.49?
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(assert (< (+ (* x x) (* y y)) 1))
(assert (> (* x y) 0.49))
(check-sat)
(get-model)
