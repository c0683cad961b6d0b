//! Times one library call: `reseau-calls AREA CALL`.
//!
//! The input and the answer are lines of hexadecimal integers, as `areas/` describes them. The
//! last word on standard error is the time of the call alone, in seconds.

mod groups;
mod lines;
mod matrices;
mod numbers;
mod poly;
mod polymat;
mod roots;
mod vectors;

use std::time::{Duration, Instant};

use lines::Input;

type Outcome = Result<(), Box<dyn std::error::Error>>;

const ENOUGH: Duration = Duration::from_secs(1);

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [area, call] = arguments.as_slice() else {
        return Err("usage: reseau-calls AREA CALL".into());
    };
    let run = match area.as_str() {
        "numbers" => numbers::run,
        "poly" => poly::run,
        "matrices" => matrices::run,
        "polymat" => polymat::run,
        "groups" => groups::run,
        "roots" => roots::run,
        "vectors" => vectors::run,
        _ => return Err(format!("no area is called {area}").into()),
    };
    run(call, &mut Input)
}

fn unknown(call: &str) -> Outcome {
    Err(format!("no call is called {call}").into())
}

/// Reports the best time of the runs that fit in a second.
fn timed<T>(mut call: impl FnMut() -> T) -> T {
    let (end, mut best) = (Instant::now() + ENOUGH, Duration::MAX);
    loop {
        let start = Instant::now();
        let result = std::hint::black_box(call());
        best = best.min(start.elapsed());
        if Instant::now() >= end {
            eprintln!("{}", best.as_secs_f64());
            return result;
        }
    }
}
