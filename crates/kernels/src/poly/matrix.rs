//! Products of matrices of polynomials. Each entry is transformed once, and the matrices of values
//! are multiplied at a cache line of points at a time, a point to a lane.

use std::ops::Range;

use super::buffer::Buffer;
use super::lanes::LINE;
use super::passes::Pass;
use super::transform::Spectrum;
use super::words::{Weights, WordTransform};
use crate::{in_pool_if, map_if};

/// The most rows, or columns, in a band. At depth 32 a line of two bands fills the first cache.
const WIDEST_BAND: usize = 8;
/// The values, over all entries and primes, from which the pool is used.
const PARALLEL_VALUES: usize = 1 << 15;

/// Some rows of the left factor or columns of the right one. For each prime it holds the first line
/// of every entry's values, then the second, and so on.
struct Band {
    entries: usize,
    values: Vec<Buffer>,
}

impl WordTransform {
    /// The coefficients in `range` of each entry of a matrix product, row after row; `None` if
    /// stopped. The left factor comes row after row and the right one column after column, with
    /// `depth` entries in each. Neither is empty.
    pub fn matrix_product(
        &self,
        [rows, columns]: [&[&[u64]]; 2],
        depth: usize,
        range: Range<usize>,
    ) -> Option<Vec<Vec<u64>>> {
        let (height, width) = (rows.len() / depth, columns.len() / depth);
        let entries = rows.len() + columns.len() + height * width;
        let parallel = entries * self.shape().points() * self.primes().len() >= PARALLEL_VALUES;
        let band = |side: usize| depth * (side / 8 * 2).clamp(2, WIDEST_BAND);
        let weights = Weights::new(self);
        let strips = in_pool_if(parallel, || {
            let right = map_if(parallel, columns.chunks(band(width)), |band| self.band(band));
            let right: Vec<Band> = right.into_iter().collect::<Option<_>>()?;
            let strips = map_if(parallel, rows.chunks(band(height)), |rows| {
                let left = self.band(rows)?;
                let block = |right| self.block([&left, right], depth, &weights, &range);
                map_if(parallel, &right, block).into_iter().collect::<Option<Vec<_>>>()
            });
            strips.into_iter().collect::<Option<Vec<_>>>()
        })?;
        let mut product = Vec::with_capacity(height * width);
        for (mut blocks, rows) in strips.into_iter().zip(rows.chunks(band(height))) {
            let count = rows.len() / depth;
            for i in 0..count {
                for block in &mut blocks {
                    let width = block.len() / count;
                    product.extend(block[i * width..][..width].iter_mut().map(std::mem::take));
                }
            }
        }
        Some(product)
    }

    fn band(&self, entries: &[&[u64]]) -> Option<Band> {
        let (points, stride) = (self.shape().points(), entries.len() * LINE);
        let (mut spectrum, mut values) = (Buffer::new(self.shape().size()), Vec::new());
        for (index, prime) in self.primes().iter().enumerate() {
            let mut lines = Buffer::new((entries.len() * points).next_power_of_two());
            for (place, &entry) in entries.iter().enumerate() {
                if self.has_stopped() {
                    return None;
                } else if entry.is_empty() {
                    spectrum[..points].fill(0);
                } else {
                    let walk = self.walk(index);
                    walk.evaluate(&mut spectrum, &self.folded(entry), self.input(), points);
                }
                let (out, source) = (&mut lines[place * LINE..], &spectrum[..points]);
                prime.run(Pass::Scatter { out, source, stride });
            }
            values.push(lines);
        }
        Some(Band { entries: entries.len(), values })
    }

    /// The part of the product where two bands meet.
    fn block(
        &self,
        bands: [&Band; 2],
        depth: usize,
        weights: &Weights,
        range: &Range<usize>,
    ) -> Option<Vec<Vec<u64>>> {
        let (points, sides) = (self.shape().points(), bands.map(|band| band.entries / depth));
        let (count, mut sums, mut spectrum) =
            (sides[0] * sides[1], Vec::new(), Spectrum::default());
        for (index, prime) in self.primes().iter().enumerate() {
            if self.has_stopped() {
                return None;
            }
            let mut lines = Buffer::new((count * points).next_power_of_two());
            let factors = bands.map(|band| &band.values[index][..]);
            prime.run(Pass::Matrices { out: &mut lines[..count * points], factors, sides, depth });
            sums.push(lines);
            spectrum.0[index] = Buffer::new(self.shape().size());
        }
        let entry = |place: usize| {
            for (values, sums) in spectrum.0.iter_mut().zip(&sums) {
                let lines = sums.as_chunks::<LINE>().0[place..].iter().step_by(count);
                let targets = values[..points].as_chunks_mut::<LINE>().0;
                targets.iter_mut().zip(lines).for_each(|(target, line)| *target = *line);
            }
            self.inverse(&mut spectrum);
            self.recombine(&spectrum, weights, range.clone())
        };
        (0..count).map(entry).collect()
    }
}
