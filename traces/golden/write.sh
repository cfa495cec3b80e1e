#!/bin/sh
# Writes golden certificates, and what `check` says of each, into the folder of their format version.
# Those of a released version are never written again: they prove that it still checks.
#
#   write.sh BINARIES
set -eu
PATH=$(cd "$1" && pwd):$PATH
cd "$(dirname "$0")"

golden() {
    name=$1
    shift
    [ -e "$name.bin" ] && return
    miranda "$@" -o "$name.bin" >/dev/null || [ $? = 3 ] || [ "$1" = prove ]
    check "$name.bin" --json --statement >"$name.json" || [ $? = 3 ]
}

cd v1
golden crossing solve --eq 'x^2 + y^2 + x = 3' --eq 'y*exp(x/4) = x^3 - 2*x' --var '[-3, 3]'
golden functions solve --var '[0.1, 0.9]' \
    --eq 'sqrt(x) + ln(y) + asin(x) + acos(y) + atan(x) + sinh(y) + cosh(x) + abs(x - 2) = 5' \
    --eq 'tanh(x) + asinh(y) + acosh(x + 2) + atanh(y) + min(x, y) + max(x, 1) + atan2(y, x) + x^y = 5.7'
golden poles solve --eq 'tan(x) + 1/x - 1/x^2 = 0' --var '[-2, 5]'
golden tails solve --eq 'exp(x) = x^3' --var x
golden never-zero solve --eq 'exp(x)*(x - 2) = 0' --var x
golden edges solve --eq 'sin(pi*x)*(x^2 - 2) = 0' --eq 'x > 0' --var '[-1, sqrt(2)]'
golden precise solve --eq 'x^2 + y^2 = 2' --eq 'x + y = 2 - 1e-40' --var '[-2, 2]'
golden partial solve --eq '(x - 1)^2*(x - 3) = 0' --var '[0, 4]' --max-precision 128
golden strict solve --eq 'x^3 - 3*x^2 + 4*x = 1' --var '[-1, 2]' --method miranda --jacobian strict
golden parameter solve --eq 'x^2 = a' --const 'a in [1, 9]' --var 'x in [-4, 4]'
golden range range 'x^3 - 2*x^2 - 5*x + 6' --var 'x in [-2, 3]'
golden complex-range range 'z^2' --complex --var 'z in [1, 2] + i*[0, 1]'
golden sign sign 'exp(pi) - pi^exp(1)'
golden sign-at-most-bits sign 'atan(2) + atan(1/2) - pi/2 + sin(pi/7)^2 + cos(pi/7)^2 - 1'

mkdir -p ../v2
cd ../v2
golden peak solve --eq 'sin(x) = 1' --var '[0, 3]'
golden series solve --eq 'sqrt(x)*(cos(x)*cosh(x) - 1) = 0' --var '[0, 5]'
golden rates solve --eq 'exp(2*x) - 3*exp(x) + 1 = 0' --var '[0, +oo]'
golden plane solve --eq 'x^3 - 3*x*y^2 = 1' --eq '3*x^2*y = y^3' --var x --var y
golden touching solve --eq 'x^2 + y^2 = 4' --eq 'x*y = 2' --var '[-3, 3]'
golden at-most-one solve --eq 'exp(x) = 2' --eq 'atan(x) = atan(ln(2))' --var '[0, 1]' --max-precision 128
golden curve solve --eq 'x*(x^2 + y^2 - 1) = 0' --eq 'y*(x^2 + y^2 - 1) = 0' --eq 'x + y > -1' --var '[-2, 2]' --resolution 1
golden region solve --eq 'x^2 + y^2 < 1' --var '[-2, 2]' --resolution 0.5
golden zero sign 'sqrt(2)*sqrt(3) - sqrt(6)'
golden claim prove 'sin(x) <= x' 'sqrt(x) < x + 1' --var 'x in [0, +oo]'
golden counterexample prove 'ln(x) < x*y - 1' --eq 'x^2 + y^2 = 5' --var '[0.5, 3]'
