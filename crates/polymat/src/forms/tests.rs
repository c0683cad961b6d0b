use reseau_linalg::Matrix;
use reseau_poly::Polynomial;
use reseau_rings::{Random, Ring};

use super::reduce::LARGE;
use super::*;
use crate::testing::*;

/// Runs `test` in every field, on shapes on both sides of `LARGE`.
macro_rules! on_all_shapes {
    ($test:ident) => {
        let mut random = Random::new(0);
        for round in 0..150 {
            let shape = [random.index(6), random.index(6), 1 + random.index(LARGE / 2)];
            $test(&word_field(PRIMES[round % PRIMES.len()]), shape, &mut random);
            if round % 15 == 0 {
                $test(&long_field(), [shape[0].min(3), shape[1].min(3), shape[2]], &mut random);
            }
        }
    };
}

/// By expansion along the first row.
fn laplace<R: PrimeField>(matrices: &PolynomialMatrices<R>, a: &Over<R>) -> Polynomial<R::Element> {
    let (ring, n) = (&matrices.ring, a.row_count());
    (0..n).rev().fold(if n == 0 { ring.one() } else { ring.zero() }, |rest, k| {
        let minor =
            Matrix::from_fn(n - 1, n - 1, |i, j| a[(i + 1, j + usize::from(j >= k))].clone());
        ring.sub(&ring.mul(&a[(0, k)], &laplace(matrices, &minor)), &rest)
    })
}

fn forms<R: PrimeField>(matrices: &PolynomialMatrices<R>, shape: [usize; 3], random: &mut Random) {
    let (a, shift) = (awkward(matrices, shape, random), shift(shape[1], random));
    let options = Options::new().shift(&shift[..]);
    let [weak, popov, hermite] = [Kind::WeakPopov, Kind::Popov, Kind::Hermite].map(|kind| {
        let form = matrices.form(&a, &options.clone().transform(true), kind).unwrap();
        let transform = form.transform.unwrap();
        assert_eq!(plain_product(matrices, &transform, &a), form.matrix);
        assert_eq!(laplace(matrices, &transform).degree(), Some(0));
        assert_eq!(matrices.rank(&a), Ok(form.rank));
        form.matrix
    });
    assert_eq!(matrices.is_weak_popov(&weak, Some(&shift)), Ok(true));
    assert_eq!(matrices.is_reduced(&weak, Some(&shift)), Ok(true));
    assert_eq!(matrices.is_popov(&popov, Some(&shift)), Ok(true));
    assert_eq!(matrices.is_hermite(&hermite), Ok(true));
    assert_eq!(matrices.is_popov(&a, Some(&shift)), Ok(a == popov));
    assert_eq!(matrices.is_hermite(&a), Ok(a == hermite));
    assert_eq!(matrices.same_module(&a, &hermite), Ok(true));
    assert_eq!(matrices.popov(&a, &options.iterative(true)).unwrap().matrix, popov);
}

fn smith<R: PrimeField>(matrices: &PolynomialMatrices<R>, shape: [usize; 3], random: &mut Random) {
    let a = awkward(matrices, [shape[0], shape[1], shape[2] / 4], random);
    let found = matrices.smith(&a, &Options::new().transform(true)).unwrap();
    let (left, right) = (found.left.unwrap(), found.right.unwrap());
    assert_eq!(plain_product(matrices, &plain_product(matrices, &left, &a), &right), found.form);
    assert_eq!([left, right].map(|side| laplace(matrices, &side).degree()), [Some(0); 2]);
    assert!(found.invariants.is_sorted_by(|a, b| matrices.ring.rest(b, a).unwrap().is_zero()));
    assert!(found.invariants.iter().all(|f| f.last() == Some(&matrices.base().one())));
    assert_eq!(matrices.smith(&a, &Options::new()).unwrap().invariants, found.invariants);
}

fn systems<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    shape: [usize; 3],
    random: &mut Random,
) {
    let square = awkward(matrices, [shape[0], shape[0], shape[2]], random);
    assert_eq!(matrices.determinant(&square), Ok(laplace(matrices, &square)));
    let (ring, a) = (&matrices.ring, awkward(matrices, shape, random));
    let inside = plain_product(matrices, &dense(matrices, [2, shape[0], 3], random), &a);
    assert_eq!(
        matrices.solve(&a, &inside).unwrap().unwrap().denominators,
        [ring.one(), ring.one()]
    );
    let (b, mut both) = (dense(matrices, [1, shape[1], 4], random), a.clone());
    both.append_rows(b.clone());
    let found = matrices.solve(&a, &b).unwrap();
    assert_eq!(found.is_some(), matrices.rank(&both) == matrices.rank(&a));
    if let Some(Solution { numerators, denominators }) = found {
        assert_eq!(
            plain_product(matrices, &numerators, &a),
            b.map(|f| ring.mul(f, &denominators[0]))
        );
        assert_eq!(matrices.same_module(&a, &both), Ok(denominators[0] == ring.one()));
    }
}

#[test]
fn forms_are_unimodular_images_and_agree_with_the_plain_method() {
    on_all_shapes!(forms);
}

#[test]
fn smith_forms_are_chains() {
    on_all_shapes!(smith);
}

#[test]
fn determinants_and_solutions_match_their_definitions() {
    on_all_shapes!(systems);
}
