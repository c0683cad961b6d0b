//! The engine against the definitions, at its real thresholds and at lowered ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Error, Integer, IntegerExt, Random};

use super::*;
use crate::testing::*;
use crate::{Family, generate};

const MEASURED: Tuning = Tuning { exact_shortcut: false, ..Tuning::MEASURED };
/// Sweeps within sweeps, short strides, deep halving and many batches, all from rank 3 on.
const RECURSIVE: Tuning =
    Tuning { leaf_rank: 2, condition: 24.0, stride_run: 24, batch: 1, ..MEASURED };
/// So little of `f64` that it stalls, and fixed point must take over.
const STARVED: Tuning = Tuning { leaf_rank: 4, condition: 5.0, window: 4, ..MEASURED };

fn engine(tuning: Tuning, bounds: &Bounds, depth: usize, control: &Control) -> Engine {
    Engine { aim: Aim::inside(bounds, depth), tuning, control: control.clone() }
}

fn family(name: &str) -> Matrix<Integer> {
    generate(&name.parse::<Family>().unwrap(), 0, &Control::new()).unwrap()
}

/// Reduces `input` without exact LLL, which would hide any failure of the engine.
#[track_caller]
fn reduce_unaided(tuning: Tuning, form: Form, input: &Matrix<Integer>) {
    let bounds = bounds("99/100", "51/100");
    assert_reduces(form, input, &bounds, |generators| {
        let proven = engine(tuning, &bounds, 0, &Control::new()).reduce(generators, &bounds);
        assert_eq!(proven, Ok(true), "{tuning:?} {form:?}\n{input}");
    });
}

fn awkward_lattices(tuning: Tuning, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let mut random = Random::new(seed);
        let (side, bits) = [(4, 2000), (7, 300), (11, 70)][random.index(3)];
        let form = if seed % 4 == 0 { Form::Gram } else { Form::Rows };
        reduce_unaided(tuning, form, &awkward_lattice(&mut random, side, bits));
    }
}

#[test]
fn awkward_lattices_at_the_measured_thresholds() {
    awkward_lattices(MEASURED, 0..600);
}

#[test]
fn awkward_lattices_on_the_recursive_paths() {
    awkward_lattices(RECURSIVE, 1000..1600);
}

#[test]
fn awkward_lattices_when_f64_stalls() {
    awkward_lattices(STARVED, 2000..2200);
}

#[test]
fn any_bounds_and_depth_are_met_exactly() {
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let (input, bounds) = (awkward_lattice(&mut random, 9, 150), random_bounds(&mut random));
        let (form, depth) =
            ([Form::Rows, Form::Gram][random.index(2)], [0, 3, 99][random.index(3)]);
        assert_reduces(form, &input, &bounds, |generators| {
            reduce(generators, &bounds, depth, &Control::new()).unwrap();
        });
    }
}

/// Reduces a family's lattice, and checks it in integers: fractions would be too slow here.
fn reduce_family(name: &str, tuning: Tuning, depth: usize) -> Matrix<Integer> {
    let (input, bounds, control) = (family(name), bounds("99/100", "51/100"), Control::new());
    let mut generators = Generators::new(Form::Rows, input.clone(), true);
    assert_eq!(
        engine(tuning, &bounds, depth, &control).reduce(&mut generators, &bounds),
        Ok(true),
        "{name}"
    );
    assert_eq!(
        exact::first_violation(&generators, generators.count(), &bounds, &control),
        Ok(None)
    );
    let (basis, transform) = generators.into_parts();
    assert_transform(Form::Rows, &input, &transform.unwrap(), &basis)
}

#[test]
fn a_stride_that_fails_does_not_end_the_lift() {
    // With AVX2, one stride of this lattice leaves a condition just short of the overshoot.
    let mut generators = Generators::new(Form::Rows, family("scrambled-32-1000"), false);
    engine(MEASURED, &Bounds::usual(), 0, &Control::new()).lift(&mut generators).unwrap();
    assert!(generators.longest_entry() < 20);
}

#[test]
fn every_family_on_both_sides_of_the_leaf_rank() {
    for rank in [LEAF_RANK / 2, LEAF_RANK / 2 + 1, LEAF_RANK, LEAF_RANK + 1, 40, 41] {
        for name in [
            "qary-#-20",
            "qary-#-130",
            "knapsack-#-900",
            "hnp-#-200",
            "uniform-#-99",
            "scrambled-#-300",
        ] {
            reduce_family(&name.replace('#', &rank.to_string()), MEASURED, 0);
        }
    }
    for name in ["ntru-64-12", "challenge-40", "coppersmith-12-450"] {
        reduce_family(name, MEASURED, 0);
        reduce_family(
            name,
            Tuning { leaf_rank: 6, condition: 30.0, stride_run: 40, ..MEASURED },
            0,
        );
    }
    reduce_family("qary-70-16", Tuning { leaf_rank: 5, ..MEASURED }, 0);
    reduce_family("qary-40-60", Tuning { window: 12, ..STARVED }, 0);
}

#[test]
fn an_indefinite_form_is_refused_without_reducing_it() {
    // Only the last minor is negative, and exact LLL would take very long to come to it.
    let mut gram = in_form(Form::Gram, &family("knapsack-70-1500"));
    gram[(69, 69)] -= Integer::from(1000);
    let mut generators = Generators::new(Form::Gram, gram, false);
    let outcome = reduce(&mut generators, &bounds("99/100", "51/100"), 0, &Control::new());
    assert!(matches!(outcome, Err(Error::Invalid(_))));
}

#[test]
fn deep_insertions_flatten_the_profile() {
    let slope = |depth| {
        crate::profile(&reduce_family("qary-64-24", MEASURED, depth), &Control::new())
            .unwrap()
            .slope
    };
    assert!(slope(8) > slope(0) + 0.003);
}

#[test]
fn a_reduced_basis_is_left_alone() {
    for name in ["qary-48-16", "knapsack-20-400", "coppersmith-8-300"] {
        let (basis, bounds) = (reduce_family(name, MEASURED, 0), bounds("99/100", "51/100"));
        let mut generators = Generators::new(Form::Rows, basis.clone(), false);
        reduce(&mut generators, &bounds, 0, &Control::new()).unwrap();
        assert_eq!(generators.matrix, basis, "{name}");
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let with_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut generators = Generators::new(Form::Rows, family("qary-210-50"), false);
        pool.install(|| reduce(&mut generators, &bounds("99/100", "51/100"), 0, &Control::new()))
            .unwrap();
        generators.matrix
    };
    assert!(with_threads(1) == with_threads(3));
}

#[test]
fn a_stop_at_any_moment_leaves_the_same_lattice() {
    let bounds = bounds("99/100", "51/100");
    let mut tall = family("knapsack-5-200");
    tall.append_rows(random_matrix(&mut Random::new(1), 20, 6, 90));
    for (form, input) in [(Form::Rows, tall), (Form::Gram, family("qary-8-100"))] {
        for reports in 0.. {
            let (control, seen) = (Control::new(), Arc::new(AtomicUsize::new(0)));
            let watched = control.clone().on_progress(move |_| {
                if seen.fetch_add(1, Ordering::Relaxed) == reports {
                    control.cancel();
                }
            });
            let mut generators = Generators::new(form, in_form(form, &input), true);
            let outcome = engine(RECURSIVE, &bounds, 0, &watched).reduce(&mut generators, &bounds);
            let (result, transform) = generators.into_parts();
            assert_transform(form, &input, &transform.unwrap(), &result);
            if outcome != Err(Error::Stopped(Stop::Cancelled)) {
                assert!(outcome == Ok(true) && reports > 1);
                break;
            }
        }
    }
}

#[test]
fn a_stop_keeps_the_work_done() {
    let (input, control) = (family("knapsack-10-4000"), Control::new());
    let watched = control.clone().on_progress(move |progress| {
        if progress.fraction > Some(0.3) {
            control.cancel();
        }
    });
    let mut generators = Generators::new(Form::Rows, input, false);
    assert!(reduce(&mut generators, &bounds("99/100", "51/100"), 0, &watched).is_err());
    assert!(generators.matrix.entries().iter().all(|entry| entry.bits() < 3100));
}

#[test]
fn two_long_numbers_give_their_gcd() {
    let mut random = Random::new(5);
    let common = random.bits(3000);
    let input = Matrix::from_fn(2, 1, |_, _| random.bits(200_000) * &common);
    let (bounds, gcd) = (bounds("99/100", "51/100"), input[(0, 0)].gcd(&input[(1, 0)]));
    let mut generators = Generators::new(Form::Rows, input, false);
    assert_eq!(
        engine(MEASURED, &bounds, 0, &Control::new()).reduce(&mut generators, &bounds),
        Ok(true)
    );
    assert_eq!(generators.matrix.map(Integer::abs).into_entries(), [gcd]);
}
