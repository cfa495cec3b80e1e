//! Seeded random polynomials with planted factors and zeros. Every record is expanded again.

use super::*;
use quickcheck::{Arbitrary, Gen};
use rug::Integer;

const SEEDS: std::ops::Range<u64> = 0..25;

fn ample() -> Budget<'static> {
    Budget::new(1 << 32, &|| false)
}

fn small(random: &mut Gen, below: u8) -> u8 {
    u8::arbitrary(random) % below
}

/// A few terms, one of which is this power of the first symbol.
fn random_polynomial(random: &mut Gen, symbols: u8, degree: u32) -> Multivariate {
    let mut terms = vec![(Monomial::power(0, degree), Integer::from(1 << 20))];
    for _ in 0..6 {
        let mut monomial = Monomial::ONE;
        for _ in 0..small(random, degree as u8 + 1) {
            monomial = monomial.times(&Monomial::power(small(random, symbols).into(), 1));
        }
        terms.push((monomial, i16::arbitrary(random).into()));
    }
    terms.into_iter().collect()
}

fn product(factors: &[&Multivariate]) -> Multivariate {
    let times = |product: Multivariate, factor| product.times(factor, &mut ample()).unwrap();
    let mut product = factors
        .iter()
        .copied()
        .fold(Multivariate::constant(1), times);
    product.make_primitive(&mut ample()).unwrap();
    product
}

fn line(symbol: usize, slope: i32, root: i32) -> Multivariate {
    let term = Multivariate::symbol(symbol).scaled(&slope.into());
    term.minus(Multivariate::constant(root))
}

fn assert_proves(chain: &Chain, proof: &Proof, polynomial: &Multivariate) {
    assert_ne!(proof.scale, 0);
    let power = polynomial.power(proof.power, &mut ample()).unwrap();
    let sum = chain.sum(&proof.parts, &mut ample()).unwrap();
    assert_eq!(sum, power.scaled(&proof.scale));
    for id in chain.needed(proof.parts.iter().map(|part| part.0)) {
        if let Some(proof) = &chain[id].proof {
            assert!(proof.parts.iter().all(|part| part.0 < id));
            let sum = chain.sum(&proof.parts, &mut ample()).unwrap();
            assert_eq!(sum, chain[id].polynomial.scaled(&proof.scale));
        }
    }
}

fn assert_member(ideal: &mut Ideal, f: &Multivariate) {
    let proof = ideal.prove(f, &mut ample()).unwrap().expect("a member");
    assert_proves(&ideal.chain, &proof, f);
}

fn quadrics(seed: u64) -> Vec<Multivariate> {
    let random = &mut Gen::from_size_and_seed(100, seed);
    (0..3).map(|_| random_polynomial(random, 3, 2)).collect()
}

#[test]
fn monomials_are_ordered_by_degree_and_then_against_the_first_symbol() {
    let [x, y, z] = [30, 7, 0].map(|symbol| Monomial::power(symbol, 1));
    let times = |a: Monomial, b| a.times(&b);
    let rising = [
        Monomial::ONE,
        z,
        y,
        x,
        times(z, z),
        times(y, z),
        times(x, z),
        times(y, y),
        times(x, y),
    ];
    assert!(rising.is_sorted_by(|a, b| a < b));
    assert!(y.divides(&times(x, y)) && !z.divides(&times(x, y)));
    assert_eq!(times(x, y).lcm(&times(y, z)), times(times(x, y), z));
}

#[test]
fn planted_multiplicities_are_found() {
    for seed in SEEDS {
        let random = &mut Gen::from_size_and_seed(100, seed);
        let mut factor = |degree| {
            let lower = (0..degree).map(|_| Integer::from(u64::arbitrary(random) | 1) + 2 * degree);
            Univariate::new(lower.chain([6.into()]).collect()).in_symbol(0)
        };
        let (once, thrice) = (factor(3), factor(2));
        let in_one = |factors: &[_]| Univariate::of(&product(factors), 0).unwrap();
        let whole = in_one(&[&once, &thrice, &thrice, &thrice]);
        let factors = whole.square_free_factors(&mut ample()).unwrap();
        assert_eq!(factors, [in_one(&[&once]), in_one(&[]), in_one(&[&thrice])]);
    }
}

#[test]
fn planted_common_factors_are_found() {
    for seed in SEEDS {
        let random = &mut Gen::from_size_and_seed(100, seed);
        let shared = random_polynomial(random, 3, 2);
        let (first, second) = (line(1, 77, 5), line(2, 91, 3));
        let (left, right) = (product(&[&shared, &first]), product(&[&shared, &second]));
        assert_eq!(left.gcd(&right, &mut ample()), Ok(product(&[&shared])));
        let repeated = product(&[&first, &first, &second, &line(0, 2, 1), &second]);
        let once = product(&[&first, &second, &line(0, 2, 1)]);
        assert_eq!(repeated.square_free(&mut ample()), Ok(once));
    }
}

#[test]
fn combinations_of_the_generators_are_proved_members() {
    for seed in SEEDS {
        let (generators, multipliers) = (quadrics(seed), quadrics(seed + 1000));
        let pairs = generators.iter().zip(&multipliers);
        let member = Multivariate::sum_of_products(pairs, &mut ample()).unwrap();
        let mut ideal = Ideal::new(generators);
        assert_member(&mut ideal, &member);
        if ideal.count_zeros(3, 100, &mut ample()) != Ok(Some(0)) {
            let stranger = member.plus(Multivariate::constant(1));
            assert!(ideal.prove(&stranger, &mut ample()).unwrap().is_none());
        }
    }
}

#[test]
fn an_inconsistent_system_proves_one() {
    let [x, y] = [0, 1].map(Multivariate::symbol);
    let hyperbola = product(&[&x, &y]).minus(Multivariate::constant(1));
    let mut ideal = Ideal::new([hyperbola, product(&[&x, &x])]);
    assert_eq!(ideal.count_zeros(2, 100, &mut ample()), Ok(Some(0)));
    assert_member(&mut ideal, &Multivariate::constant(1));
}

#[test]
fn a_symbol_has_an_eliminant_though_another_is_free() {
    let [x, y, z] = [0, 1, 2].map(Multivariate::symbol);
    let roots = product(&[&line(0, 3, 1), &line(0, 1, -2)]);
    let surface = product(&[&y, &z]).minus(x.clone());
    let mut ideal = Ideal::new([roots.clone().plus(product(&[&surface, &y])), surface]);
    assert_eq!(ideal.count_zeros(3, 100, &mut ample()), Ok(None));
    assert_eq!(ideal.eliminant(&y, 20, &mut ample()), Ok(None));
    let eliminant = ideal.eliminant(&x, 20, &mut ample()).unwrap().unwrap();
    assert_eq!(eliminant.in_symbol(0), roots);
    assert_member(&mut ideal, &roots);
}

#[test]
fn annihilators_leave_out_the_zeros_that_f_has() {
    let (near, far) = (line(0, 1, 1), line(0, 1, 4));
    let diagonal = Multivariate::symbol(1).minus(Multivariate::symbol(0));
    let mut ideal = Ideal::new([product(&[&near, &far]), diagonal]);
    let f = line(1, 1, 1);
    assert_eq!(
        ideal.annihilators(&f, 4, 9, &mut ample()),
        Ok(vec![far.clone()])
    );
    assert_member(&mut ideal, &product(&[&far, &f]));
}

#[test]
fn a_paused_run_ends_with_the_same_basis() {
    for seed in SEEDS {
        let (mut paused, mut straight) = (Ideal::new(quadrics(seed)), Ideal::new(quadrics(seed)));
        let turns = (1..).map(|turn| Budget::new(20 * turn, &|| false));
        let mut outcomes = turns.map(|mut budget| paused.basis(&mut budget));
        assert_eq!(outcomes.next(), Some(Err(Halt::Spent)));
        let basis = outcomes.find_map(Result::ok).unwrap();
        let polynomials = |ideal: &Ideal, basis: Vec<LemmaId>| {
            Vec::from_iter(basis.iter().map(|&id| ideal.chain[id].polynomial.clone()))
        };
        let expected = straight.basis(&mut ample()).unwrap();
        assert_eq!(
            polynomials(&paused, basis),
            polynomials(&straight, expected)
        );
    }
}

#[test]
fn the_stop_flag_is_obeyed() {
    let outcome = Ideal::new(quadrics(0)).basis(&mut Budget::new(u64::MAX, &|| true));
    assert_eq!(outcome, Err(Halt::Stopped));
}
