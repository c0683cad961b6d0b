use super::*;

/// Both sides of each change of scheme, and the ends of the range.
fn moduli() -> Vec<u64> {
    let edges =
        [24, 28, 31, 46, 60, 61, 63].into_iter().flat_map(|bits| [1 << bits, (1 << bits) + 1]);
    edges.chain([1, 2, 3, 998_244_353, u64::MAX]).collect()
}

fn scrambled(length: usize, n: u64, seed: u64) -> Vec<u64> {
    let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (0..length as u64).map(|i| mix(mix(i + (seed << 32))) % n).collect()
}

type Route = fn(&Job<'_>, Store, ViewMut<'_, u64>, View<'_, u64>, View<'_, u64>) -> Option<()>;

const ROUTES: [Route; 5] = [
    |job, store, c, a, b| job.multiply(store, c, a, b),
    |job, store, c, a, b| job.by_dots(store, c, a, b, true),
    |job, store, c, a, b| job.in_bands(store, c, a, b, false),
    |job, store, c, a, b| job.by_strassen(store, c, a, b),
    |job, store, c, a, b| job.by_short_primes(store, c, a, b, false),
];

fn assert_routes_agree(
    n: u64,
    (height, depth, width): (usize, usize, usize),
    a: &[u64],
    b: &[u64],
) {
    let (modulus, wide) = (Modulus::new(n), u128::from(n));
    let term = |x: usize, k: usize| {
        u128::from(a[x / width * depth + k]) * u128::from(b[k * width + x % width]) % wide
    };
    let sums: Vec<u64> = (0..height * width)
        .map(|x| ((0..depth).map(|k| term(x, k)).sum::<u128>() % wide) as u64)
        .collect();
    let before = scrambled(height * width, n, 3);
    for simd in Simd::testable() {
        if depth > 0 {
            let (column, mut image) =
                (Vec::from_iter(b.iter().copied().step_by(width)), vec![0; height]);
            Prepared::new(simd, modulus, View::new(a, height, depth, depth))
                .apply(&column, &mut image);
            assert!(sums.iter().step_by(width).eq(&image), "{simd:?}, modulo {n}, prepared");
        }
        let job = Job {
            simd,
            modulus,
            pieces: Pieces::new(modulus),
            strassen_cycles: 1.0,
            should_stop: &|| false,
        };
        let count = ROUTES.len() - usize::from(simd.tier() == crate::simd::Tier::Portable);
        for (index, route) in ROUTES[..count].iter().enumerate() {
            // A product without terms always goes to the dot products.
            for store in
                [Store::Set, Store::Subtract].into_iter().filter(|_| depth > 0 || index < 2)
            {
                let mut c = before.clone();
                let (a, b) =
                    (View::new(a, height, depth, depth), View::new(b, depth, width, width));
                route(&job, store, ViewMut::new(&mut c, height, width, width), a, b).unwrap();
                let wanted =
                    before.iter().zip(&sums).map(|(&old, &sum)| job.stored(store, old, sum));
                assert!(wanted.eq(c), "{simd:?}, modulo {n}, route {index}, depth {depth}");
            }
        }
    }
}

#[test]
fn every_route_matches_the_definition() {
    for n in moduli() {
        for shape in
            [(2, 2, 2), (7, 9, 5), (6, 12, 3), (33, 35, 37), (151, 3, 131), (2, 4, 1031), (3, 0, 2)]
        {
            let (a, b) = (scrambled(shape.0 * shape.1, n, 1), scrambled(shape.1 * shape.2, n, 2));
            assert_routes_agree(n, shape, &a, &b);
        }
    }
}

#[test]
fn the_largest_pieces_stay_exact_over_long_sums() {
    for n in moduli() {
        // The odd residues next to ±n/2 whose digits are all as large as they can be.
        let shift = Modulus::new(n)
            .bits()
            .div_ceil(Pieces::new(Modulus::new(n)).count().div_ceil(2) as u32)
            .max(2);
        let full =
            (0..64 / shift).fold(0u64, |sum, i| sum | ((1 << (shift - 1)) - 1) << (i * shift));
        let largest = full & (n / 2).next_power_of_two().saturating_sub(1);
        for (x, y) in [
            (largest % n, largest % n),
            (n / 2, n - 1 - n / 2),
            (n - 1, (n / 2 + 1) % n),
            (n - 1, n - 1),
        ] {
            let depth = bands::MOST_DEPTH + 3;
            assert_routes_agree(n, (6, depth, 3), &vec![x; 6 * depth], &vec![y; 3 * depth]);
        }
        assert!(Pieces::new(Modulus::new(n)).exact_depth() >= 127);
    }
}

#[test]
fn the_short_primes_hold_the_largest_sums_on_both_sides_of_each_count() {
    let depth = 130;
    for primes in 1..=10 {
        let is_held = |n: u64| short::count(Modulus::new(n), depth) <= primes;
        let largest = (0..64).rev().fold(0, |n, bit| n | u64::from(is_held(n | 1 << bit)) << bit);
        for n in [largest, largest + 1] {
            // The second entry is the largest residue modulo the first short prime.
            for x in [n - 1, 5399 % n] {
                assert_routes_agree(n, (2, depth, 2), &vec![x; 2 * depth], &vec![x; 2 * depth]);
            }
        }
    }
}

#[test]
fn wide_products_go_in_strips_for_any_number_of_threads() {
    for (threads, n) in [(1, 998_244_353), (2, (1 << 60) - 93), (5, u64::MAX)] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for (height, depth, width) in [(5, 7, 4001), (72, 9, 777), (73, 9, 777)] {
            let (a, b) = (scrambled(height * depth, n, 1), scrambled(depth * width, n, 2));
            pool.install(|| {
                assert_eq!(strips::count(height, width), if height < 73 { threads } else { 1 });
                assert_routes_agree(n, (height, depth, width), &a, &b);
            });
        }
    }
}

#[test]
fn a_stopped_product_says_so() {
    let (a, mut c) = (vec![1; 10_000], vec![0; 10_000]);
    let (a, c) = (View::new(&a, 100, 100, 100), ViewMut::new(&mut c, 100, 100, 100));
    assert_eq!(multiply(Simd::current(), Modulus::new(7), Store::Set, c, a, a, &|| true), None);
}
