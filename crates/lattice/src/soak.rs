//! Awkward lattices through every main call, against the exact references. The long run takes
//! minutes: `cargo test -p reseau-lattice -- --ignored`.

use std::ops::Range;
use std::panic::catch_unwind;

use reseau_kernels::map_if;
use reseau_linalg::{Matrix, diagonal, euclidean_hermite, euclidean_smith};
use reseau_rings::{Control, Integer, Integers, Random};

use crate::generators::Form;
use crate::modules::Matrices;
use crate::search::plain::{assert_nearest, is_zero, sample};
use crate::testing::*;
use crate::{LllOptions, Status, lll};

fn assert_lll(input: &Matrix<Integer>, random: &mut Random) {
    let bounds = random_bounds(random);
    let options = LllOptions::new().delta(bounds.delta.clone()).eta(bounds.eta.clone());
    let result = lll(input, &options.transform(true)).unwrap();
    assert_eq!(result.status, Status::Certified);
    assert_transform(Form::Rows, input, &result.transform.unwrap(), &result.basis);
    assert_reduced(&result.basis, &bounds);
}

fn assert_forms(input: &Matrix<Integer>) {
    let (matrices, control) = (Matrices::new(Integers), Control::new());
    let wanted = euclidean_hermite(&Integers, input, false, &control).unwrap();
    assert_eq!(matrices.hermite(input).unwrap(), wanted);
    let transform = matrices.hermite_with_transform(input).unwrap().transform.unwrap();
    assert_transform(Form::Rows, input, &transform, &wanted.form);

    let wanted = euclidean_smith(&Integers, input, false, &control).unwrap().invariants;
    assert_eq!(matrices.smith(input).unwrap().invariants, wanted);
    let smith = matrices.smith_with_transforms(input).unwrap();
    let (left, right) = (smith.left.unwrap(), smith.right.unwrap());
    assert_eq!(determinant(&right).abs(), Integer::ONE);
    let form = diagonal(input.row_count(), input.column_count(), &wanted);
    assert_transform(Form::Rows, &multiply(input, &right), &left, &form);
}

fn assert_all(seeds: Range<u64>) {
    let fails = |seed: u64| {
        let check = || {
            let (input, mut random) = sample(seed);
            assert_lll(&input, &mut random);
            assert_forms(&input);
            if !is_zero(&input) {
                assert_nearest(&input, &mut random);
            }
        };
        catch_unwind(check).is_err().then_some(seed)
    };
    let failed = Vec::from_iter(map_if(true, seeds, fails).into_iter().flatten());
    assert!(failed.is_empty(), "the seeds that failed: {failed:?}");
}

#[test]
fn a_few_lattices() {
    assert_all(400..500);
}

#[test]
#[ignore = "takes minutes"]
fn many_lattices() {
    assert_all(500..140_000);
}
