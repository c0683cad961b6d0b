use reseau_rings::{IntegerExt, Integers, LongResidues, Residues, WordResidues};

use super::*;
use crate::charpoly::{berkowitz, hessenberg};
use crate::elementary::Elementary;
use crate::{beside, diagonal, euclidean_hermite, euclidean_smith, padded, residues, shape};

/// The Hermite basis of the rows of `a` and n·I.
fn lattice(a: &Matrix<Integer>, n: &Integer) -> Matrix<Integer> {
    let width = a.column_count();
    let mut rows = diagonal(width, width, &vec![n.clone(); width]);
    rows.append_rows(a.clone());
    euclidean_hermite(&Integers, &rows, false, &Control::new())
        .unwrap()
        .form
        .block(0..width, 0..width)
}

fn index(basis: &Matrix<Integer>) -> Integer {
    (0..basis.row_count()).fold(Integer::ONE, |product, i| product * &basis[(i, i)])
}

fn assert_matches_the_integers<R: Residues + MatrixRing + Elementary>(
    ring: &R,
    random: &mut Random,
) {
    let (control, n, whole) = (&Control::new(), &ring.characteristic(), awkward(random, 6));
    let (a, (height, width)) = (whole.map(|x| ring.element(x)), shape(&whole));
    let lifted = |matrix: &Matrix<R::Element>| matrix.map(|x| ring.lift(x));
    let is_invertible = |u| ring.inverse(&berkowitz(ring, &u, control).unwrap()[0]).is_ok();
    let mut basis = lattice(&whole, n);
    assert_eq!(residues::hermite_modulo(&whole, n, control).as_ref(), Ok(&basis));

    let smith = residues::smith(ring, &a, true, control).unwrap();
    let mut wanted = euclidean_smith(&Integers, &basis, false, control).unwrap().invariants;
    wanted.retain(|d| d != n);
    assert_eq!(Vec::from_iter(smith.invariants.iter().map(|d| ring.lift(d))), wanted);
    assert_eq!(residues::smith(ring, &a, false, control).unwrap().form, smith.form);
    let (left, right) = (smith.left.unwrap(), smith.right.unwrap());
    assert_eq!(times(ring, &times(ring, &left, &a), &right), smith.form);
    assert!(is_invertible(left) && is_invertible(right));

    let howell = residues::hermite(ring, &a, true, control).unwrap();
    let rows = howell.form.row_count();
    basis.keep_rows(&Vec::from_iter((0..width).filter(|&i| basis[(i, i)] != *n)));
    assert_eq!(lifted(&howell.form), padded(basis, rows));
    let transform = howell.transform.unwrap();
    assert_eq!(times(ring, &transform, &padded(a.clone(), rows)), howell.form);
    assert!(is_invertible(transform));

    let b = Matrix::from_fn(height, 1, |_, _| ring.element(&random.bits(2)));
    let (found, columns) =
        (residues::solve(ring, &a, &b, control).unwrap(), lattice(&whole.transpose(), n));
    let is_solvable = columns == lattice(&lifted(&beside(&a, &b)).transpose(), n);
    assert_eq!(found.particular.ok().map(|x| times(ring, &a, &x)), is_solvable.then_some(b));
    assert!(times(ring, &a, &found.kernel.transpose()).entries().iter().all(|x| ring.is_zero(x)));
    assert_eq!(index(&lattice(&lifted(&found.kernel), n)) * index(&columns), n.pow(height as u64));

    if height == width {
        let wanted = berkowitz(ring, &a, control).unwrap();
        assert_eq!(
            residues::determinant(ring, &a.map(|x| ring.neg(x)), control).as_ref(),
            Ok(&wanted[0])
        );
        assert_eq!(hessenberg(ring, a.clone(), control).as_ref(), Ok(&wanted));
        assert_eq!(residues::characteristic_polynomial(ring, &a, control), Ok(wanted));
    }
}

#[test]
fn any_modulus_matches_the_lattice_over_the_integers() {
    let mut random = Random::new(7);
    for _ in 0..60 {
        for n in [1, 2, 6, 16, 360, 1_000_003, 1 << 63, u64::MAX] {
            assert_matches_the_integers(&WordResidues::new(n).unwrap(), &mut random);
        }
        let long = Integer::from(15).times_power_of_two(70);
        assert_matches_the_integers(&LongResidues::new(long).unwrap(), &mut random);
    }
}
