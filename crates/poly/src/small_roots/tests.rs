use std::time::Duration;

use reseau_numbers::random_prime;
use reseau_rings::{Integers, Random, Ring};

use super::*;
use crate::Polynomials;

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn values(roots: &[Root]) -> Vec<Integer> {
    roots.iter().map(|root| root.value.clone()).collect()
}

fn primes(bits: u64, random: &mut Random) -> [Integer; 2] {
    let mut pair = [(); 2].map(|()| random_prime(bits, random, &Control::new()).unwrap());
    pair.sort();
    pair
}

#[test]
fn every_strategy_agrees_with_brute_force() {
    let (ring, mut random, mut by_lattice) = (Polynomials::new(Integers), Random::new(0), 0);
    for round in 0..3000 {
        let mut draw = |bound: usize| random.index(bound) as i128;
        let n = match round % 4 {
            0 => 2 + draw(60),
            1 => (1 + draw(300)) << (1 + draw(24)),
            2 => (2 + draw(12)).pow(2 + draw(5) as u32) * (1 + draw(999)),
            _ => 2 + draw(1 << 40),
        };
        // Roots are planted, some of them repeated or zero, and the leading coefficient may be no unit.
        let mut f =
            ring.polynomial((0..1 + draw(2)).map(|_| {
                if draw(3) == 0 { gcd(n, 1 + draw(720)) * draw(9) } else { draw(1 << 40) }
            }));
        for _ in 0..draw(3) {
            let factor = ring.polynomial([draw(2) * (draw(61) - 30), 1]);
            f = ring.mul(&f, &ring.pow(&factor, &(1 + draw(2)).into()));
        }
        let small: Vec<i128> =
            f.iter().map(|c| c.modulo(&n.into()).to_i64().unwrap().into()).collect();
        let least = if draw(3) == 0 { (n / (1 + draw(40))).max(2) } else { n };
        let (low, width) = (draw(200) - 150, [draw(9), draw(300), draw(3000)][round % 3]);
        let mut options = Options::new().divisor(Divisor::AtLeast(least.into()));
        options.depth = (round % 5 < 2 && width < 300)
            .then(|| 2 + draw(if round % 50 == 0 { 5 } else { 2 }) as usize);
        let Ok(found) =
            small_roots(&f, &n.into(), Some(&Interval::new(low, low + width)), &options)
        else {
            assert!(small.iter().all(|&c| c == 0));
            continue;
        };
        let divisor = |x: i128| gcd(small.iter().rev().fold(0, |sum, c| (sum * x + c) % n), n);
        let wanted = (low..=low + width)
            .filter(|&x| divisor(x) >= least)
            .map(|x| Root { value: x.into(), divisor: divisor(x).into() });
        assert!(wanted.eq(found.roots.iter().cloned()), "{f} modulo {n}: {found:?}");
        by_lattice += usize::from(matches!(found.plan.strategy, Strategy::Lattice { .. }));
    }
    assert!(by_lattice > 500);
}

#[test]
fn the_textbook_example_finds_a_root_beyond_its_bound() {
    let (f, options) =
        (Polynomials::new(Integers).polynomial([19, 14, 1]), Options::new().depth(3));
    let found = small_roots(&f, &35.into(), None, &options).unwrap();
    assert_eq!((found.plan.interval, values(&found.roots)), (Interval::within(2), vec![]));
    assert!(values(&found.beyond).contains(&3.into()));
    let steps = explain(&f, &35.into(), None, &options).unwrap();
    assert_eq!(steps.matrix.row(5), [0, 722, 2128, 1872, 448, 32].map(Integer::from));
    assert!(steps.norm < steps.limit && steps.roots.contains(&3.into()));
}

#[test]
fn roots_at_the_ends_of_pieces_and_of_the_interval_are_found() {
    let (ring, mut random) = (Polynomials::new(Integers), Random::new(1));
    let [p, q] = primes(100, &mut random);
    let (n, bound) = (&p * &q, Integer::ONE.times_power_of_two(97));
    for root in [
        bound.clone(),
        -&bound,
        Integer::ZERO,
        bound.times_power_of_two(-1),
        random.signed_bits(97),
    ] {
        let f = ring.mul(
            &ring.polynomial([-&root, 1.into()]),
            &ring.polynomial([random.bits(200), random.bits(200)]),
        );
        let found =
            small_roots(&f, &n, Some(&Interval::within(bound.clone())), &Options::new()).unwrap();
        assert!(
            matches!(found.plan.strategy, Strategy::Lattice { pieces: 3.., multiplicity: 3.., .. }),
            "{:?}",
            found.plan
        );
        assert_eq!(values(&found.roots), [root]);
    }
    let (known, options) = (
        &q - random.bits(47),
        Options::new().divisor(Divisor::Power(Rational::new(1, 2).unwrap())),
    );
    let interval = Interval::new(known.clone(), known + Integer::ONE.times_power_of_two(47));
    let found = small_roots(&ring.polynomial([0, 1]), &n, Some(&interval), &options).unwrap();
    assert_eq!(found.roots, [Root { value: q.clone(), divisor: q }]);
}

#[test]
fn products_of_lower_powers_lose_next_to_nothing_against_the_usual_basis() {
    let (ring, mut random) = (Polynomials::new(Integers), Random::new(2));
    for (degree, multiplicity, rank) in
        [(1, 3, 4), (1, 3, 7), (1, 7, 16), (2, 3, 7), (2, 5, 12), (3, 4, 13), (3, 6, 21)]
    {
        let (n, radius, size) =
            (random.bits(120), random.bits(50 / degree), plan::Size { multiplicity, rank });
        let f: Vec<_> = (0..degree).map(|_| random.bits(120)).chain([Integer::ONE]).collect();
        let congruence = congruence::Congruence::new(&f, &n, &Options::new()).unwrap();
        let usual = ideal::scaled_matrix(
            &ideal::shift_polynomials(&congruence, size, &ring).unwrap(),
            &radius,
        );
        let halved = ideal::reduced_basis(&congruence, size, &radius, &ring).unwrap();
        let both =
            reseau_linalg::Matrix::from_rows(usual.rows().chain(halved.rows()).map(<[_]>::to_vec))
                .unwrap();
        assert!(reseau_lattice::same_lattice::<Integer>(&usual, &both, &Control::new()).unwrap());
        let volume = |rows| {
            reseau_lattice::profile(rows, &Control::new()).unwrap().log2_norms.iter().sum::<f64>()
        };
        assert!(
            halved.row_count() == rank && volume(&halved) - volume(&usual) < 2.0 * rank as f64,
            "{size:?}"
        );
    }
}

#[test]
fn easy_moduli_need_no_bound_and_hard_ones_say_what_they_reach() {
    let (ring, mut random) = (Polynomials::new(Integers), Random::new(3));
    let ([p, q], root) = (primes(300, &mut random), random.bits(290));
    let f = ring.polynomial([-root.pow(2), 0.into(), 1.into()]);
    assert_eq!(values(&small_roots(&f, &p, None, &Options::new()).unwrap().roots), [-&root, root]);
    let refusal =
        small_roots(&f, &(&p * &q), Some(&Interval::within(random.bits(400))), &Options::new());
    assert!(
        matches!(refusal, Err(Error::OutOfReach(message)) if message.contains("A minute reaches 2^30"))
    );
    let options = Options::new().control(Control::new().time_limit(Duration::from_millis(30)));
    let stopped =
        small_roots(&f, &(p * q), Some(&Interval::within(random.bits(303))), &options).unwrap();
    assert_eq!(stopped.unfinished, Some(Stop::TimeLimit));
}

/// Random coefficients on these monomials, and the constant that makes `root` a root.
fn planted(
    monomials: &[&[u32]],
    root: &[Integer],
    modulus: &Integer,
    random: &mut Random,
) -> Multivariate {
    let terms: Vec<_> =
        monomials.iter().map(|exponents| (random.bits(400), exponents.to_vec())).collect();
    let constant = -Multivariate::from_terms(terms.clone()).value(root, modulus);
    Multivariate::from_terms(
        terms.into_iter().chain([(constant + modulus * random.bits(400), vec![])]),
    )
}

#[test]
fn planted_solutions_of_systems_are_found() {
    let mut random = Random::new(4);
    let [p, q] = primes(200, &mut random);
    let n = &p * &q;
    let shapes: [(&[&[u32]], _, _, &[u64]); _] = [
        (&[&[1, 1], &[1], &[0, 1]], 1, &n, &[55, 55]),
        (&[&[2], &[0, 3], &[1]], 1, &n, &[30, 30]),
        (&[&[1], &[0, 1], &[0, 0, 1]], 1, &n, &[100, 140, 120]),
        (&[&[1], &[0, 1]], 1, &q, &[25, 30]),
        (&[&[1, 1], &[1], &[0, 1], &[2]], 2, &n, &[100, 100]),
        (&[&[3], &[1]], 2, &n, &[380]),
        (&[&[1], &[0, 1]], 1, &n, &[4, 5]),
    ];
    for (monomials, count, divisor, bits) in shapes {
        let offset = random.bits(300);
        let mut root: Vec<_> = bits.iter().map(|&bits| random.signed_bits(bits)).collect();
        let mut intervals: Vec<_> = bits
            .iter()
            .map(|&bits| Interval::within(Integer::ONE.times_power_of_two(bits as i64)))
            .collect();
        if count == 2 {
            root[0] += &offset;
            intervals[0] = Interval::new(&intervals[0].low + &offset, &intervals[0].high + &offset);
        }
        let equations: Vec<_> =
            (0..count).map(|_| planted(monomials, &root, divisor, &mut random)).collect();
        let found = small_solutions(
            &equations,
            &n,
            &intervals,
            &Options::new().divisor(Divisor::AtLeast(divisor.clone())),
        )
        .unwrap();
        assert_eq!(
            found.solutions,
            [Solution { values: root, divisor: divisor.clone() }],
            "{bits:?}"
        );
        assert_eq!(found.is_complete, bits.len() == 1 || bits[0] < 9);
    }
    let unsolvable = planted(shapes[0].0, &[random.bits(300), random.bits(300)], &n, &mut random);
    let within = |bits| vec![Interval::within(Integer::ONE.times_power_of_two(bits)); 2];
    let solve = |bits| {
        small_solutions(std::slice::from_ref(&unsolvable), &n, &within(bits), &Options::new())
    };
    assert_eq!(solve(40).unwrap().solutions, []);
    assert!(matches!(solve(150), Err(Error::OutOfReach(_))));
}
