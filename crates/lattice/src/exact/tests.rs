use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Control, Error, Integer, IntegerExt, Random, Stop};

use super::{first_violation, log2_profile, reduce};
use crate::Violation;
use crate::bounds::Bounds;
use crate::generators::{Form, Generators};
use crate::testing::*;

const FORMS: [Form; 2] = [Form::Rows, Form::Gram];

fn usual() -> Bounds {
    bounds("99/100", "51/100")
}

fn reduced(form: Form, input: &Matrix<Integer>, bounds: &Bounds) -> Matrix<Integer> {
    assert_reduces(form, input, bounds, |g| reduce(g, bounds, &Control::new()).unwrap())
}

fn verdict(form: Form, basis: &Matrix<Integer>, rows: usize, bounds: &Bounds) -> Option<Violation> {
    let generators = Generators::new(form, in_form(form, basis), false);
    first_violation(&generators, rows, bounds, &Control::new()).unwrap()
}

#[test]
fn reduces_awkward_lattices_alike_in_both_forms_and_only_once() {
    for seed in 0..500 {
        let mut random = Random::new(seed);
        // The long entries give multiples on both sides of the length that is applied in place.
        let (side, bits) = if seed % 10 == 0 { (4, 1200) } else { (8, 80) };
        let (input, bounds) =
            (awkward_lattice(&mut random, side, bits), random_bounds(&mut random));
        let basis = reduced(Form::Rows, &input, &bounds);
        assert_eq!(reduced(Form::Gram, &input, &bounds), basis, "seed {seed}");
        assert_eq!(reduced(Form::Rows, &basis, &bounds), basis, "seed {seed}");
    }
}

#[test]
fn the_strictest_bounds_find_a_shortest_vector_of_the_plane() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let input = random_matrix(&mut random, 2, 2, 3);
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| input.entries()[i].to_i64().unwrap());
        let points =
            (-30..=30).flat_map(|x| (-30..=30).map(move |y| (x * a + y * c, x * b + y * d)));
        let shortest = points.map(|(x, y)| x * x + y * y).filter(|&norm| norm > 0).min();
        let gram = in_form(Form::Gram, &reduced(Form::Rows, &input, &bounds("1", "1/2")));
        assert_eq!((0..2).filter_map(|i| gram[(i, i)].to_i64()).find(|&norm| norm > 0), shortest);
    }
}

#[test]
fn dependent_rows_leave_a_short_transform() {
    let (rank, bits) = (10, 60);
    let input = random_matrix(&mut Random::new(2), 3 * rank, rank, bits);
    let mut generators = Generators::new(Form::Rows, input, true);
    reduce(&mut generators, &usual(), &Control::new()).unwrap();
    let longest = generators.into_parts().1.unwrap().entries().iter().map(Integer::bits).max();
    // The first relation alone is made of minors of about rank·bits bits.
    assert!(longest.unwrap() < rank as u64 * bits * 5 / 4, "{longest:?}");
}

#[test]
fn many_short_rows_are_ordinary() {
    let mixture = random_matrix(&mut Random::new(3), 100_000, 3, 30);
    let basis = matrix(&[[2, 0, 0], [0, 3, 0], [0, 0, 5]]);
    let mut generators = Generators::new(Form::Rows, multiply(&mixture, &basis), false);
    reduce(&mut generators, &usual(), &Control::new()).unwrap();
    assert_eq!(generators.matrix.map(Integer::abs), basis);
}

#[test]
fn a_stop_at_any_round_keeps_the_lattice() {
    let mut stops = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let (input, form) = (awkward_lattice(&mut random, 6, 700), FORMS[seed as usize % 2]);
        let (handle, rounds) = (Control::new(), AtomicUsize::new(random.index(30)));
        let control = handle.clone().on_progress(move |_| {
            if rounds.fetch_sub(1, Ordering::Relaxed) == 0 {
                handle.cancel();
            }
        });
        let mut generators = Generators::new(form, in_form(form, &input), true);
        stops +=
            usize::from(reduce(&mut generators, &usual(), &control) == Err(Stop::Cancelled.into()));
        let (result, transform) = generators.into_parts();
        assert_transform(form, &input, &transform.unwrap(), &result);
    }
    assert!(stops > 50, "{stops}");
}

#[test]
fn a_deadline_ends_work_that_would_take_hours() {
    let mut random = Random::new(4);
    for (rows, columns, bits) in [(500, 500, 100), (6, 5, 1_000_000)] {
        let mut generators =
            Generators::new(Form::Rows, random_matrix(&mut random, rows, columns, bits), false);
        let control = Control::new().time_limit(Duration::from_millis(50));
        assert_eq!(reduce(&mut generators, &usual(), &control), Err(Stop::TimeLimit.into()));
        assert_eq!(log2_profile(&generators, &control), Err(Stop::TimeLimit.into()));
        assert_eq!(
            first_violation(&generators, rows, &usual(), &control),
            Err(Stop::TimeLimit.into())
        );
    }
}

#[test]
fn a_form_is_refused_just_if_a_principal_minor_is_negative() {
    let (mut random, mut counts) = (Random::new(5), [0, 0]);
    for _ in 0..3000 {
        let (n, columns) = (1 + random.index(5), random.index(5));
        let mut gram = in_form(Form::Gram, &random_matrix(&mut random, n, columns, 2));
        let (i, j, change) = (random.index(n), random.index(n), random.signed_bits(1));
        gram[(i, j)] += &change;
        gram[(j, i)] = gram[(i, j)].clone();
        let indefinite = (0..1 << n).any(|subset: usize| {
            let chosen: Vec<_> = (0..n).filter(|i| subset >> i & 1 == 1).collect();
            let minor = Matrix::from_fn(chosen.len(), chosen.len(), |i, j| {
                gram[(chosen[i], chosen[j])].clone()
            });
            determinant(&minor).is_negative()
        });
        counts[usize::from(indefinite)] += 1;
        let (mut generators, control) =
            (Generators::new(Form::Gram, gram.clone(), false), Control::new());
        let errors = [
            crate::check_gram(&gram, &crate::CheckOptions::new()).err(),
            log2_profile(&generators, &control).err(),
            reduce(&mut generators, &usual(), &control).err(),
        ];
        for error in errors {
            assert_eq!(matches!(error, Some(Error::Invalid(_))), indefinite, "{gram}");
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn verdicts_agree_with_the_definition() {
    let mut kinds = std::collections::HashSet::new();
    for seed in 0..1000 {
        let mut random = Random::new(seed);
        let mut basis = awkward_lattice(&mut random, 6, 8);
        if seed % 4 != 0 {
            // Reduced for other bounds, so that any failure is narrow and may come late.
            basis = reduced(Form::Rows, &basis, &random_bounds(&mut random));
        }
        let (bounds, count) = (random_bounds(&mut random), basis.row_count());
        for rows in [count, random.index(count + 1)] {
            let wanted = naive_violation(&basis.block(0..rows, 0..basis.column_count()), &bounds);
            kinds.insert(wanted.as_ref().map(std::mem::discriminant));
            for form in FORMS {
                assert_eq!(verdict(form, &basis, rows, &bounds), wanted, "seed {seed}");
            }
        }
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn verdicts_are_exact_at_both_bounds() {
    let scale = Integer::from(10).pow(200);
    // μ = 51/100 in the first; in the second, |b(1)|² = 99 against |b(0)|² = 100.
    let cases = [
        (matrix(&[[100, 0, 0, 0], [51, 100, 0, 0]]), 0, 1, Violation::Size { row: 1, column: 0 }),
        (matrix(&[[10, 0, 0, 0], [0, 7, 7, 1]]), 3, -1, Violation::Lovasz { row: 1 }),
    ];
    for (basis, column, hair, violation) in cases {
        let mut basis = basis.map(|entry| entry * &scale);
        assert_eq!(verdict(Form::Rows, &basis, 2, &usual()), None);
        basis[(1, column)] += Integer::from(hair);
        assert_eq!(verdict(Form::Rows, &basis, 2, &usual()), Some(violation));
    }
}

#[test]
fn profiles_agree_with_the_definition() {
    for seed in 0..300 {
        let basis = awkward_lattice(&mut Random::new(seed), 7, 200);
        let norms = naive_gram_schmidt(&divided(&basis, 1)).norms_squared;
        for form in FORMS {
            let generators = Generators::new(form, in_form(form, &basis), false);
            let profile = log2_profile(&generators, &Control::new()).unwrap();
            assert_eq!(profile.len(), norms.len());
            for (got, norm) in profile.into_iter().zip(&norms) {
                let wanted = (norm.numerator().log2() - norm.denominator().log2()) / 2.0;
                assert!(got == wanted || (got - wanted).abs() < 1e-9, "seed {seed}");
            }
        }
    }
}
