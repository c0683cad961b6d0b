//! Each enclosure against exact arithmetic, above all on bases that pass or miss by a hair.

use reseau_linalg::Matrix;
use reseau_rings::{IntegerExt, Random};

use super::*;
use crate::testing::*;

/// What each enclosure alone proves about `basis`: `f64`, then fixed point from too little
/// precision to plenty. `None` where it is too wide or meets a tie.
fn verdicts(basis: &Matrix<Integer>, bounds: &Bounds) -> Vec<Option<Option<Violation>>> {
    let control = Control::new();
    let mut enclosures = vec![float::enclose(basis, &control).unwrap().0];
    for (form, precision) in
        [(Form::Rows, 24), (Form::Gram, 50), (Form::Rows, 90), (Form::Gram, 2500)]
    {
        let generators = Generators::new(form, in_form(form, basis), false);
        enclosures.push(fixed::enclose(&generators, precision, &control).unwrap().unwrap().0);
    }
    let decided = |enclosure: &Enclosure| {
        enclosure.verdict(bounds, 0).filter(|verdict| verdict.tied_rows == 0)
    };
    enclosures.iter().map(|enclosure| decided(enclosure).map(|verdict| verdict.violation)).collect()
}

/// A triangle, reduced with room to spare, with a diagonal of 2^200 · 2^(`gap` · row).
fn comfortable_triangle(random: &mut Random, n: usize, gap: i64) -> Matrix<Integer> {
    Matrix::from_fn(n, n, |i, j| match j.cmp(&i) {
        std::cmp::Ordering::Less => random.signed_bits(199).times_power_of_two(gap * j as i64),
        std::cmp::Ordering::Equal => Integer::ONE.times_power_of_two(200 + gap * j as i64),
        std::cmp::Ordering::Greater => Integer::ZERO,
    })
}

/// The rows reflected in a random hyperplane and scaled, so that they are dense but keep every μ.
fn reflected(random: &mut Random, basis: &Matrix<Integer>) -> Matrix<Integer> {
    let normal = random_matrix(random, 1, basis.column_count(), 8);
    let (outer, norm) =
        (multiply(&normal.transpose(), &normal), multiply(&normal, &normal.transpose()));
    let n = basis.column_count();
    let mirror = Matrix::from_fn(n, n, |i, j| {
        &norm[(0, 0)] * Integer::from(u8::from(i == j)) - &outer[(i, j)] * Integer::from(2)
    });
    multiply(basis, &mirror)
}

#[test]
fn bases_that_miss_by_a_hair_are_rejected_and_their_twins_pass() {
    let (bounds, control) = (bounds("99/100", "51/100"), Control::new());
    let mut random = Random::new(7);
    for (n, gap) in [(2, 0), (9, 0), (9, 40), (24, 0), (24, 3)] {
        for hair in [8, 16, 24, 30, 40, 50, 60, 120, 199] {
            for (misses, size_condition) in
                [(true, true), (false, true), (true, false), (false, false)]
            {
                let mut basis = comfortable_triangle(&mut random, n, gap);
                let (row, column) =
                    (n - 1, if size_condition { random.index(n - 1) } else { n - 2 });
                let pivot = basis[(column, column)].clone();
                let nudge =
                    pivot.times_power_of_two(-hair) * Integer::from(if misses { 1 } else { -1 });
                let violation = if size_condition {
                    basis[(row, column)] =
                        -((&pivot * Integer::from(51)).div_floor(&100.into()) + nudge);
                    Violation::Size { row, column }
                } else {
                    // With μ = 1/2 the condition asks for a ratio of √0.74.
                    basis[(row, column)] = pivot.times_power_of_two(-1);
                    basis[(row, row)] =
                        (&pivot * &pivot * Integer::from(74)).div_floor(&100.into()).sqrt_floor()
                            - nudge;
                    Violation::Lovasz { row }
                };
                let (basis, wanted) = (reflected(&mut random, &basis), misses.then_some(violation));
                let generators = Generators::new(Form::Rows, basis.clone(), false);
                assert_eq!(first_violation(&generators, &bounds, &control), Ok(wanted));
                let verdicts = verdicts(&basis, &bounds);
                assert!(
                    verdicts.iter().flatten().all(|&found| found == wanted),
                    "{n} {gap} {hair}"
                );
                // The enclosures must be sharp enough to be of use.
                assert!(hair > 30 || verdicts[4].is_some());
                assert!(hair > 24 || gap > 0 || verdicts[0].is_some());
            }
        }
    }
}

#[test]
fn enclosures_hold_the_exact_norms_and_never_contradict_the_definition() {
    let control = Control::new();
    for seed in 0..500 {
        let mut random = Random::new(seed);
        let (basis, bounds) = (awkward_lattice(&mut random, 9, 90), random_bounds(&mut random));
        let mut generators = Generators::new(Form::Rows, basis, false);
        if seed % 3 > 0 {
            exact::reduce(&mut generators, &random_bounds(&mut random), &control).unwrap();
        }
        let wanted = naive_violation(&generators.matrix, &bounds);
        assert_eq!(first_violation(&generators, &bounds, &control), Ok(wanted));
        generators.set_zeros_aside();
        let wanted = naive_violation(&generators.matrix, &bounds);
        assert!(
            verdicts(&generators.matrix, &bounds).iter().flatten().all(|&found| found == wanted)
        );

        let exact = exact::log2_profile(&generators, &control).unwrap();
        let profile = log2_profile(&generators, &control).unwrap();
        assert!(profile.iter().zip(&exact).all(|(a, b)| a == b || (a - b).abs() < 1e-7));
        let float = float::enclose(&generators.matrix, &control).unwrap().0;
        let fixed =
            fixed::enclose(&generators, 30 + seed as i64 % 20, &control).unwrap().unwrap().0;
        for Enclosure { exponents, diagonal, errors, .. } in [float, fixed] {
            for j in (0..exact.len()).filter(|&j| errors[j].is_finite()) {
                let error = (exact[j] - exponents[j] as f64 - diagonal[j]).exp2() - 1.0;
                assert!(error.abs() < errors[j].exp2() + 1e-12, "seed {seed}");
            }
        }
    }
}

#[test]
fn preconditioning_resolves_a_basis_too_skewed_for_one_inverse() {
    let (bounds, mut random, n) = (bounds("99/100", "51/100"), Random::new(4), 110);
    for (last_mu, wanted) in
        [(50_999, None), (51_001, Some(Violation::Size { row: n - 1, column: n - 2 }))]
    {
        // With every μ at −1/2, the inverse grows by half with each row: to 2^64 here.
        let mut basis = Matrix::from_fn(n, n, |i, j| {
            Integer::from(if i == j {
                100_000
            } else if j < i {
                -50_000
            } else {
                0
            })
        });
        basis[(n - 1, n - 2)] = last_mu.into();
        let (enclosure, _) =
            float::enclose(&reflected(&mut random, &basis), &Control::new()).unwrap();
        let verdict = enclosure.verdict(&bounds, 0).unwrap();
        assert_eq!((verdict.violation, verdict.tied_rows), (wanted, 0));
    }
}

#[test]
fn a_profile_beyond_f64_comes_from_fixed_point() {
    let (mut random, control) = (Random::new(2), Control::new());
    let basis =
        multiply(&random_unimodular(&mut random, 40, 12), &random_matrix(&mut random, 40, 40, 300));
    let generators = Generators::new(Form::Rows, basis, false);
    assert!(float::enclose(&generators.matrix, &control).unwrap().0.profile().is_none());
    let profile = sharpen(&generators, &control, Enclosure::profile).unwrap().unwrap();
    let exact = exact::log2_profile(&generators, &control).unwrap();
    assert!(profile.iter().zip(&exact).all(|(a, b)| (a - b).abs() < 1e-7));
}
