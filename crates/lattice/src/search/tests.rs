use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{IntegerExt, Random};

use super::plain::*;
use super::*;
use crate::generators::Form;
use crate::testing::*;
use crate::{BkzOptions, LllOptions, Status, bkz, bkz_gram, generate, hkz, hkz_gram, lll, profile};

#[test]
fn shortest_and_closest_vectors_agree_with_the_plain_search() {
    assert!(
        samples(400).map(|(input, mut random)| assert_nearest(&input, &mut random)).count() > 250
    );
}

#[test]
fn balls_hold_what_the_plain_search_finds() {
    let (options, mut judged) = (SearchOptions::new(), 0);
    for (input, mut random) in samples(400) {
        let (plain, zero) = (Plain::of_lattice(&input), vec![Rational::ZERO; input.column_count()]);
        let (target, minimum) =
            (random_target(&input, &mut random), svp(&input, &options).unwrap().distance_squared);
        let more = &minimum * Rational::from(random.index(5));
        let nearest = cvp(&input, &target, &options).unwrap().distance_squared;
        for (centre, radius) in [(None, more.clone()), (Some(&target[..]), nearest + more)] {
            let Some(mut wanted) = plain.vectors_within(centre.unwrap_or(&zero), &radius) else {
                continue;
            };
            wanted.retain(|v| centre.is_some() || v.iter().any(|x| !x.is_zero()));
            let mut listed = Vec::new();
            let tally = enumerate(&input, &radius, centre, &options, |v| {
                listed.push(v.to_vec());
                ControlFlow::Continue(())
            });
            listed.sort();
            assert!(listed.iter().eq(&wanted));
            assert_eq!(tally.as_ref().unwrap().count, wanted.len().into());
            assert_eq!(count_vectors(&input, &radius, centre, &options), tally);
            judged += 1;
        }
    }
    assert!(judged > 450);
}

#[test]
fn minima_are_what_a_greedy_choice_among_all_short_vectors_gives() {
    let mut judged = 0;
    for (input, _) in samples(250) {
        let (plain, zero) = (Plain::of_lattice(&input), vec![Rational::ZERO; input.column_count()]);
        let minima = successive_minima(&input, &SearchOptions::new()).unwrap();
        let rank_of = |rows: &Matrix<Integer>| lll(rows, &LllOptions::new()).unwrap().rank;
        assert_eq!(rank_of(&minima.vectors), plain.basis.row_count());
        assert!(minima.vectors.rows().map(|v| distance(v, &zero)).eq(minima.norms_squared.clone()));
        for (k, norm) in minima.norms_squared.iter().enumerate() {
            let Some(shorter) = plain.vectors_within(&zero, &(norm - Rational::ONE)) else { break };
            assert!(rank_of(&Matrix::from_rows(shorter).unwrap()) <= k);
            judged += 1;
        }
    }
    assert!(judged > 300);
}

/// Asserts that no block of the basis has a vector under `share` of its first, in squared norm.
fn assert_blocks_are_reduced(basis: &Matrix<Integer>, block: usize, share: &Rational) {
    let whole = Plain::new(basis).basis;
    let zero = vec![Rational::ZERO; basis.column_count()];
    for first in 0..whole.row_count() {
        let plain =
            Plain::new(&whole.block(0..whole.row_count().min(first + block), 0..zero.len()));
        let tiny = Rational::new(
            1,
            plain.gso.norms_squared.iter().fold(Integer::ONE, |d, n| d * n.numerator()),
        )
        .unwrap();
        let radius = &plain.gso.norms_squared[first] * share - tiny;
        assert!(plain.within(&zero, &radius, first).unwrap().len() <= 1, "block {first}");
    }
}

#[test]
fn block_reductions_are_reduced_in_every_block() {
    // The second vector of this one is shorter by a part in 2^200.
    let tie = Matrix::from_fn(3, 3, |i, j| {
        if i != j {
            0.into()
        } else {
            Integer::ONE.times_power_of_two(200) + Integer::from([0, 2, 1][i])
        }
    });
    let larger = ["qary-14-9", "knapsack-12-300", "uniform-9-70"]
        .map(|name| generate(&name.parse().unwrap(), 1, &Control::new()).unwrap());
    for input in samples(150).map(|(input, _)| input).chain(larger).chain([tie, matrix(&[[0, 0]])])
    {
        let (options, gram) = (LllOptions::new().transform(true), in_form(Form::Gram, &input));
        let blocks = BkzOptions::new(5).auto_abort(false).lll(options.clone());
        let (exactly, nearly) = (Rational::ONE, Rational::new(98, 100).unwrap());
        for (form, result, block, share) in [
            (Form::Rows, hkz(&input, &options), 99, &exactly),
            (Form::Gram, hkz_gram(&gram, &options), 99, &exactly),
            (Form::Rows, bkz(&input, &blocks), 5, &nearly),
            (Form::Gram, bkz_gram(&gram, &blocks), 5, &nearly),
        ] {
            let result = result.unwrap();
            let basis = assert_transform(form, &input, &result.transform.unwrap(), &result.basis);
            assert_eq!(result.status, Status::Certified);
            assert_reduced(&basis, &bounds("99/100", "51/100"));
            assert_blocks_are_reduced(&basis, block, share);
        }
    }
}

/// Generators of √8 times the Leech lattice, from the Golay code.
fn leech() -> Matrix<Integer> {
    let mut rows = vec![[1i64; 24]];
    rows[0][0] = -3;
    for shift in 0..12 {
        // The cyclic code of 1 + x² + x⁴ + x⁵ + x⁶ + x¹⁰ + x¹¹, with a parity bit.
        rows.push(std::array::from_fn(|j| 2 * ((0xc75 << shift | 1 << 23) >> j & 1)));
    }
    for (i, sign) in (1..24).flat_map(|i| [(i, 4), (i, -4)]) {
        rows.push(std::array::from_fn(|j| {
            if j == 0 {
                4
            } else if j == i {
                sign
            } else {
                0
            }
        }));
    }
    Matrix::from_rows(rows).unwrap()
}

#[test]
fn the_kissing_numbers_of_e8_and_of_the_leech_lattice() {
    let edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (2, 7)];
    let cartan = Matrix::from_fn(8, 8, |i, j| {
        Integer::from(if i == j { 2 } else { -i8::from(edges.contains(&(i.min(j), i.max(j)))) })
    });
    let tally = kissing_number(&cartan, &SearchOptions::new().gram(true)).unwrap();
    assert_eq!((tally.radius_squared, tally.count), (2.into(), 240.into()));
    let tally = kissing_number(&leech(), &SearchOptions::new()).unwrap();
    assert_eq!((tally.radius_squared, tally.count), (32.into(), 196_560.into()));
    let mut distinct = BTreeSet::new();
    let keep = |v: &[Integer]| {
        distinct.insert(v.iter().map(|x| x.to_i64().unwrap() as i8).collect::<Vec<_>>());
        ControlFlow::Continue(())
    };
    enumerate(&leech(), &47.into(), None, &SearchOptions::new(), keep).unwrap();
    assert_eq!(distinct.len(), 196_560);
}

#[test]
fn large_searches_agree_between_methods_bases_and_numbers_of_threads() {
    let (control, mut random) = (Control::new(), Random::new(7));
    let input = generate(&"challenge-42".parse().unwrap(), 0, &control).unwrap();
    let other = multiply(&random_unimodular(&mut random, 42, 8), &input);
    let target: Vec<_> =
        (0..42).map(|_| Rational::new(random.signed_bits(40), 3).unwrap()).collect();
    let solve = |input: &Matrix<Integer>, method, threads| {
        let options = SearchOptions::new().method(method).probability(0.9999);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| [svp(input, &options).unwrap(), cvp(input, &target, &options).unwrap()])
    };
    let proven = solve(&input, Method::Proven, 1);
    assert_eq!(solve(&input, Method::Proven, 3), proven);
    for results in [solve(&other, Method::Proven, 2), solve(&other, Method::Fast, 2)] {
        assert!(results.iter().zip(&proven).all(|(a, b)| a.distance_squared == b.distance_squared));
    }
    let first = hkz(&other, &LllOptions::new()).unwrap().basis.row(0).to_vec();
    assert_eq!(distance(&first, &vec![Rational::ZERO; 42]), proven[0].distance_squared);
}

#[test]
fn pruned_trials_reach_their_goal_and_their_probability() {
    let input = generate(&"challenge-56".parse().unwrap(), 0, &Control::new()).unwrap();
    let fast = SearchOptions::new().method(Method::Fast);
    let (best, near) = (svp(&input, &fast).unwrap(), svp(&input, &fast.goal(1.1)).unwrap());
    assert!(matches!(best.certainty, Certainty::Probable(p) if (0.99..1.0).contains(&p)));
    let volume = input[(0, 0)].log2() - crate::enumeration::log2_ball_volume(56);
    assert!(near.distance_squared.numerator().log2() / 2.0 < volume / 56.0 + 1.1f64.log2());
    assert!(best.distance_squared <= near.distance_squared);
}

#[test]
fn block_reduction_of_a_rank_past_one_workspace_flattens_the_profile() {
    let control = Control::new();
    let input = generate(&"qary-180-12".parse().unwrap(), 0, &control).unwrap();
    let result = bkz(&input, &BkzOptions::new(20).slope(-0.046)).unwrap();
    assert!((-0.046..-0.043).contains(&profile(&result.basis, &control).unwrap().slope));
    assert!(crate::same_lattice(&input, &result.basis, &control).unwrap());
}

#[test]
fn orthogonal_lattices_of_high_rank_are_easy() {
    let (grid, options) = (Matrix::<Integer>::identity(90), SearchOptions::new());
    let target: Vec<_> = (0..90).map(|i| Rational::new(2 * i + 1, 2).unwrap()).collect();
    assert_eq!(
        cvp(&grid, &target, &options).unwrap().distance_squared,
        Rational::new(90, 4).unwrap()
    );
    assert_eq!(hkz(&grid, &LllOptions::new()).unwrap().basis, grid);
}

#[test]
fn a_stop_gives_the_best_so_far() {
    let input = generate(&"qary-90-12".parse().unwrap(), 0, &Control::new()).unwrap();
    let (target, stop) = (vec![Rational::from(777); 90], Stop::TimeLimit);
    for milliseconds in [0, 150] {
        let start = Instant::now();
        let control = || Control::new().time_limit(Duration::from_millis(milliseconds));
        let options = || SearchOptions::new().control(control());
        for found in [
            svp(&input, &options()),
            svp(&input, &options().method(Method::Fast)),
            cvp(&input, &target, &options()),
        ] {
            let found = found.unwrap();
            assert_eq!(found.certainty, Certainty::Unfinished(stop));
            assert_eq!(target::combination(&found.coordinates, &input), found.vector);
        }
        assert_eq!(
            count_vectors(&input, &90_000.into(), None, &options()).unwrap().unfinished,
            Some(stop)
        );
        assert_eq!(successive_minima(&input, &options()).unwrap().unfinished, Some(stop));
        let lll = || LllOptions::new().control(control());
        for result in [hkz(&input, &lll()), bkz(&input, &BkzOptions::new(80).lll(lll()))] {
            let result = result.unwrap();
            assert_eq!(result.status, Status::Unfinished(stop));
            assert!(crate::same_lattice(&input, &result.basis, &Control::new()).unwrap());
        }
        assert!(start.elapsed() < Duration::from_secs(60), "unstopped, these would take years");
    }
}

#[test]
fn refusals_name_their_cause() {
    let (plane, options) = (matrix(&[[1, 0], [0, 1]]), SearchOptions::new());
    let huge = Rational::from(Integer::ONE.times_power_of_two(300));
    let cases = [
        (svp(&matrix(&[[0, 0]]), &options).err(), "lattice is zero"),
        (cvp(&plane, &[Rational::ONE], &options).err(), "target has 1 entries"),
        (cvp(&plane, &[Rational::ONE; 2], &options.clone().gram(true)).err(), "Gram"),
        (svp(&matrix(&[[1, 2], [2, 1]]), &options.clone().gram(true)).err(), "semi-definite"),
        (svp(&plane, &options.clone().probability(1.0)).err(), "probability"),
        (svp(&plane, &options.clone().goal(f64::NAN)).err(), "goal"),
        (count_vectors(&plane, &(-1).into(), None, &options).err(), "negative"),
        (count_vectors(&plane, &huge, None, &options).err(), "limit"),
        (bkz(&plane, &BkzOptions::new(1)).err(), "at least 2"),
        (bkz(&Matrix::<Integer>::identity(151), &BkzOptions::new(151)).err(), "limit of 150"),
    ];
    for (error, words) in cases {
        assert!(error.is_some_and(|error| error.to_string().contains(words)), "{words}");
    }
}
