//! The choice of a method, from cycles as measured with AVX2.

use super::bands::MOST_DEPTH;
use super::pieces::Pieces;
use super::{dots, short};
use crate::Simd;
use crate::simd::Tier;
use crate::tile::TILE_ROWS;
use crate::word::Modulus;

#[derive(Clone, Copy)]
pub(super) enum Method {
    Dots,
    Planes,
    ShortPrimes,
}

pub(super) struct Cost {
    pub cycles: f64,
    pub each_term: f64,
}

impl Method {
    pub fn cheapest(simd: Simd, modulus: Modulus, sides: [usize; 3]) -> (Self, Cost) {
        let ([height, depth, width], lanes) = (sides.map(|side| side as f64), simd.lanes() as f64);
        let each_term = if dots::is_paired(modulus, sides) { 1.4 } else { 2.2 };
        let cycles = height * width * (each_term * depth + 24.0) + 2.0 * depth * width;
        let mut best = (Self::Dots, Cost { cycles, each_term });
        if cycles < 1200.0 || sides[1] == 0 {
            return best;
        }
        // The cycles for each term, each sum, each entry of a factor, and the call.
        let mut offer = |method, tile: usize, [each_term, sum, entry, call]: [f64; 4]| {
            let [rows, columns] = [(sides[0], TILE_ROWS), (sides[2], tile)]
                .map(|(side, tile)| side.next_multiple_of(tile) as f64);
            let cycles = rows * columns * each_term * depth
                + height * width * sum
                + entry * depth * (height + columns)
                + call;
            if cycles < best.1.cycles {
                best = (method, Cost { cycles, each_term });
            }
        };
        let pieces = Pieces::new(modulus);
        let (count, sum) = (pieces.count() as f64, if pieces.is_float() { 3.5 } else { 7.0 });
        let cycles = [count * 0.65 / lanes, count * sum, count * 2.5, 400.0 * count + 800.0];
        offer(Self::Planes, simd.tile_columns(), cycles);
        if simd.tier() != Tier::Portable {
            // The wider tier adds in the same instruction.
            let term = if simd.lanes() > 4 { 0.17 } else { 0.22 };
            let count = short::count(modulus, sides[1].min(MOST_DEPTH)) as f64;
            let cycles =
                [count * term / lanes, count + 5.0, count * 0.7 + 1.0, 200.0 * count + 1500.0];
            offer(Self::ShortPrimes, 4 * simd.lanes(), cycles);
        }
        best
    }
}
