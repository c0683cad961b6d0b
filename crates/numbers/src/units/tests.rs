use std::collections::BTreeSet;

use reseau_rings::{Control, Error, Random};

use super::*;
use crate::{is_probable_prime, random_prime};

/// The powers of `a` from the zeroth, up to the last new one.
fn powers(a: i64, n: i64) -> Vec<i64> {
    let mut seen = BTreeSet::new();
    let all = std::iter::successors(Some(1 % n), |x| Some((x * a).rem_euclid(n)));
    all.take_while(|&x| seen.insert(x)).collect()
}

#[test]
fn the_group_agrees_with_brute_force() {
    let options = &Options::new();
    for n in (1..=200).chain([243, 256, 486, 720, 1024]) {
        let order_of = |a| (0..n).any(|b| (a * b - 1) % n == 0).then(|| powers(a, n).len());
        let (orders, modulus): (Vec<_>, _) = ((0..n).map(order_of).collect(), &n.into());
        for a in -1..n {
            let wanted = orders[a.rem_euclid(n) as usize].map(Integer::from);
            assert_eq!(order(&a.into(), modulus, options), Ok(wanted), "{a} {n}");
        }
        let count = orders.iter().flatten().count();
        assert_eq!(phi(modulus, options), Ok(count.into()));
        assert_eq!(
            lambda(modulus, options).ok(),
            orders.iter().flatten().max().map(|&most| most.into())
        );
        let roots: Vec<_> =
            (0..orders.len()).filter(|&a| orders[a] == Some(count)).map(Integer::from).collect();
        assert_eq!(primitive_root(modulus, options), Ok(roots.first().cloned()));
        assert_eq!(primitive_roots(modulus, options), Ok(roots));

        let (group, mut reached) = (unit_group(modulus, options).unwrap(), BTreeSet::from([1 % n]));
        assert!(group.invariants.is_sorted_by(|a, b| *a > Integer::ONE && b.modulo(a).is_zero()));
        for (generator, invariant) in group.generators.iter().zip(&group.invariants) {
            let cycle = powers(generator.to_i64().unwrap(), n);
            assert_eq!(*invariant, cycle.len().into());
            reached = reached.iter().flat_map(|x| cycle.iter().map(move |y| x * y % n)).collect();
        }
        assert_eq!((reached.len(), product(&group.invariants)), (count, count.into()));
    }
    assert!(
        phi(&Integer::ZERO, options).is_err() && primitive_root(&(-7).into(), options).is_err()
    );
    for n in [1_000_000_007, i128::MAX] {
        assert!(matches!(primitive_roots(&n.into(), options), Err(Error::Limit(_))));
    }
}

#[test]
fn logarithms_agree_with_brute_force() {
    for n in (1..=50).chain([64, 72, 81, 91, 120]) {
        for (base, target) in (-1..n).flat_map(|base| (0..n).map(move |target| (base, target))) {
            let wanted = powers(base, n).iter().position(|&x| x == target).map(Integer::from);
            let found = discrete_log(&target.into(), &base.into(), &n.into(), &Options::new());
            assert_eq!(found, Ok(wanted), "{target} {base} {n}");
        }
    }
}

#[test]
fn logarithms_in_a_known_subgroup_by_each_method() {
    let (mut random, control) = (Random::new(0), &Control::new());
    for (order_bits, bits) in [(28, 30), (29, 30), (35, 400), (38, 100), (30, 900), (160, 400)] {
        let q = random_prime(order_bits, &mut random, control).unwrap();
        let mut candidates = std::iter::repeat_with(|| random.bits(bits) * &q + Integer::ONE);
        let p = candidates.find(|p| is_probable_prime(p, control).unwrap()).unwrap();
        let base = Integer::from(3).pow_mod(&p.div_floor(&q), &p);
        let (x, options) = (random.bits(order_bits.min(39) - 1), &Options::new().factors([q]));
        assert_eq!(discrete_log(&base.pow_mod(&x, &p), &base, &p, options), Ok(Some(x)));
        assert_eq!(discrete_log(&-&base, &base, &p, options), Ok(None));
    }
}

#[test]
fn logarithms_modulo_high_powers() {
    let p = Integer::from(i128::MAX);
    for (base, n) in
        [(5.into(), Integer::ONE.times_power_of_two(500)), (&p + Integer::ONE, p.pow(4))]
    {
        let x = Random::new(0).bits(370);
        assert_eq!(discrete_log(&base.pow_mod(&x, &n), &base, &n, &Options::new()), Ok(Some(x)));
    }
}
