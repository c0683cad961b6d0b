//! Measures the kernels against the processor: `cargo run --release --example limits`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use reseau_kernels::poly::{Shape, WordTransform};
use reseau_kernels::word::Modulus;
use reseau_kernels::{Simd, Store, View, ViewMut, gemm, modular};

const ORDER: usize = 1000;
const PRIMES: [(&str, u64); 3] =
    [("p23", 8_388_593), ("p30", 998_244_353), ("p60", (1 << 60) - 93)];

/// The best of the runs that fit in half a second.
fn seconds(mut work: impl FnMut()) -> f64 {
    let (end, mut best) = (Instant::now() + Duration::from_millis(500), f64::INFINITY);
    while Instant::now() < end {
        let start = Instant::now();
        work();
        best = best.min(start.elapsed().as_secs_f64());
    }
    best
}

/// From a chain of squarings, each of which takes three cycles on current x86 cores.
fn cycles_a_second() -> f64 {
    const STEPS: u32 = 1 << 20;
    let chain = || (0..STEPS).fold(black_box(3u64), |x, _| x.wrapping_mul(x));
    3.0 * f64::from(STEPS) / seconds(|| _ = black_box(chain()))
}

fn residues(count: usize, prime: u64) -> Vec<u64> {
    (1..=count as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % prime).collect()
}

fn main() {
    let (simd, clock) = (Simd::current(), cycles_a_second());
    let pools = [1, 2].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    println!("{}, {:.2} GHz\n", simd.name(), clock / 1e9);
    println!("| Kernel | Each cycle, on one core | Speed-up on two |\n|---|--:|--:|");
    let report = |name: &str, operations: usize, work: &mut (dyn FnMut() + Send)| {
        let [one, two] = [0, 1].map(|i| pools[i].install(|| seconds(&mut *work)));
        println!("| {name} | {:.2} | {:.2} |", operations as f64 / (one * clock), one / two);
    };

    let (a, mut c) = (vec![1.0; ORDER * ORDER], vec![0.0; ORDER * ORDER]);
    report("f64 matrix product: multiply-adds", ORDER.pow(3), &mut || {
        let a = View::new(&a, ORDER, ORDER, ORDER);
        gemm(simd, Store::Set, ViewMut::new(&mut c, ORDER, ORDER, ORDER), a, a);
    });
    for (name, prime) in PRIMES {
        let (a, mut c) = (residues(ORDER * ORDER, prime), vec![0; ORDER * ORDER]);
        report(&format!("Matrix product modulo {name}: terms"), ORDER.pow(3), &mut || {
            let (a, c) =
                (View::new(&a, ORDER, ORDER, ORDER), ViewMut::new(&mut c, ORDER, ORDER, ORDER));
            modular::multiply(simd, Modulus::new(prime), Store::Set, c, a, a, &|| false);
        });
    }
    for levels in [10, 15, 21] {
        let (prime, length) = (PRIMES[1].1, 1 << levels);
        let transform = WordTransform::new(simd, Modulus::new(prime), Shape::cyclic(length), 1);
        let f = residues(length, prime);
        report(
            &format!("Transform of length 2^{levels}: butterflies"),
            levels * length / 2,
            &mut || {
                black_box(transform.forward(&f));
            },
        );
    }
}
