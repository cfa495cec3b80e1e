(set-logic QF_NRA) ; a comment
(set-info :source |two
lines|)
(declare-const x Real)
(declare-fun |y z| () Real)
(declare-const p Bool)
(define-fun f ((a Real) (b Bool)) Real (ite b (* a a) (- a 1.5)))
(assert (! (let ((x (f x p)) (w x)) (=> (< 0 w x) (xor p (distinct w 1 2)))) :named n))
(assert (or (= p n true) (and (not false) (>= (/ x |y z|) (/ 1 0)))))
(check-sat)
(echo "a ""word""")
(get-value (x (/ 2 x) n))
(get-model)
(exit)
