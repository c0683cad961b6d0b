use reseau_rings::{Euclidean, Gaussian, GaussianIntegers, Integers};

use super::*;
use crate::elementary::Board;
use crate::hermite::dense;
use crate::{
    Hermite, Smith, diagonal, euclidean_hermite, euclidean_smith, integer_hermite, integer_smith,
    ring_identity,
};

fn assert_unimodular<R: Euclidean>(ring: &R, u: &Matrix<R::Element>) {
    let form = euclidean_hermite(ring, u, false, &Control::new()).unwrap().form;
    assert_eq!(form, ring_identity(ring, u.row_count()));
}

fn assert_hermite<R: Euclidean + MatrixRing>(
    ring: &R,
    a: &Matrix<R::Element>,
    Hermite { form, pivots, transform }: &Hermite<R::Element>,
) {
    assert!(pivots.is_sorted_by(|a, b| a < b));
    for (i, row) in form.rows().enumerate() {
        assert_eq!(row.iter().position(|x| !ring.is_zero(x)), pivots.get(i).copied());
    }
    for (i, &j) in pivots.iter().enumerate() {
        assert_eq!(ring.normalising_unit(&form[(i, j)]), ring.one());
        assert!((0..i).all(|k| ring.div_rem(&form[(k, j)], &form[(i, j)]).1 == form[(k, j)]));
    }
    assert_eq!(&times(ring, transform.as_ref().unwrap(), a), form);
    assert_unimodular(ring, transform.as_ref().unwrap());
}

fn assert_smith<R: Euclidean + MatrixRing>(
    ring: &R,
    a: &Matrix<R::Element>,
    Smith { form, invariants, left, right }: &Smith<R::Element>,
) {
    let (left, right) = (left.as_ref().unwrap(), right.as_ref().unwrap());
    assert_eq!(form, &diagonal(a.row_count(), a.column_count(), invariants));
    assert!(invariants.iter().all(|d| !ring.is_zero(d) && ring.normalising_unit(d) == ring.one()));
    assert!(invariants.is_sorted_by(|a, b| ring.is_zero(&ring.div_rem(b, a).1)));
    assert_eq!(&times(ring, &times(ring, left, a), right), form);
    assert_unimodular(ring, left);
    assert_unimodular(ring, right);
}

fn assert_both_forms<R: Euclidean + MatrixRing>(ring: &R, a: &Matrix<R::Element>) {
    assert_hermite(ring, a, &euclidean_hermite(ring, a, true, &Control::new()).unwrap());
    assert_smith(ring, a, &euclidean_smith(ring, a, true, &Control::new()).unwrap());
}

#[test]
fn euclidean_forms_meet_their_definitions() {
    let mut random = Random::new(0);
    for round in 0..300 {
        let a = awkward(&mut random, 6);
        assert_both_forms(&Integers, &a);
        if round % 3 == 0 {
            let twisted = a.map(|x| Gaussian::new(x.clone(), x * random.signed_bits(1)));
            assert_both_forms(&GaussianIntegers, &twisted);
        }
    }
}

#[test]
fn every_route_over_the_integers_agrees() {
    let (mut random, control) = (Random::new(1), &Control::new());
    for round in 0..500 {
        let a = awkward(&mut random, if round < 400 { 6 } else { 16 });
        let wanted = euclidean_hermite(&Integers, &a, false, control).unwrap();
        let invariants = euclidean_smith(&Integers, &a, false, control).unwrap().invariants;
        for route in [integer_hermite, dense::hermite] {
            assert_eq!(route(&a, false, control).unwrap(), wanted, "{a:?}");
            assert_hermite(&Integers, &a, &route(&a, true, control).unwrap());
            let smith = |with| integer_smith(&a, &|a| route(a, with, control), control).unwrap();
            assert_eq!(smith(false).invariants, invariants, "{a:?}");
            assert_smith(&Integers, &a, &smith(true));
        }
    }
}

#[test]
fn long_invariant_factors_come_off_a_few_at_a_time() {
    let (mut random, control) = (Random::new(2), &Control::new());
    for count in [2, 3, 7, 30] {
        let factor = random.bits(80);
        let mut right = Matrix::from_fn(30, 30, |_, _| random.signed_bits(2));
        right.entries_mut()[..30 * count].iter_mut().for_each(|x| *x *= &factor);
        let a = times(&Integers, &Matrix::from_fn(30, 30, |_, _| random.signed_bits(1)), &right);
        assert_eq!(
            dense::hermite(&a, false, control),
            euclidean_hermite(&Integers, &a, false, control)
        );
    }
}

#[test]
fn elementary_operations_reach_the_same_forms() {
    let (mut random, control) = (Random::new(3), &Control::new());
    for _ in 0..100 {
        let a = awkward(&mut random, 4);
        let board = || Board::new(&Integers, &a, control).with_transforms(true, true);
        assert_hermite(&Integers, &a, &board().hermite().unwrap());
        assert_smith(&Integers, &a, &board().smith().unwrap());
        let a = a.map(|x| Gaussian::new(x.clone(), random.signed_bits(2)));
        let board = || Board::new(&GaussianIntegers, &a, control).with_transforms(true, true);
        assert_hermite(&GaussianIntegers, &a, &board().hermite().unwrap());
        assert_smith(&GaussianIntegers, &a, &board().smith().unwrap());
    }
}
