//! Products of long entries through a transform of each entry, taken once, and one complex matrix
//! product for each point. Entries of the right factor are cut into chunks, so that the transform
//! need only be as long as the left entries.
//!
//! The digits are narrow enough for the result to be exact in the worst case. As in Percival
//! (2003), a digit of Σ a·b errs by at most Σ |a|₂·|b|₂ times the relative errors of three
//! transforms and of the sum at each point; the plan keeps that under 1/2.

use std::ops::Range;
use std::sync::Mutex;

use super::digits::{Assembler, balanced_digits, digit_count};
use super::fft::{ERROR_PER_LEVEL, LANES, Point, Transform};
use super::operand::Sizes;
use super::panels::pieces;
use super::{Entry, Job};
use crate::tile::{Factors, Run, TILE_ROWS};
use crate::{Simd, Store, map_if};

/// Rows of the left factor that share each reading of the right one.
const BAND: usize = 2 * TILE_ROWS;
/// The transformed left factor is held this many bytes at a time, or one band if that is more.
const RESIDENT_BYTES: usize = 24 << 20;
/// Or this many times its own size, if both factors are long: each pass transforms the right anew.
const RESIDENT_SHARE: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fourier {
    points: usize,
    width: usize,
    left_digits: usize,
    /// The rows of the left factor that are held at a time.
    resident_rows: usize,
}

/// The digits of one column of the right factor that go through one transform.
struct Chunk {
    column: usize,
    digits: Range<usize>,
    is_last: bool,
}

/// The entry of a row that is being built from the chunks of a column.
#[derive(Default)]
struct Partial {
    assembler: Assembler,
    /// Digits that the next chunk adds to.
    overlap: Vec<i64>,
}

impl Fourier {
    pub fn plan(simd: Simd, sizes: &Sizes) -> Option<(Self, f64)> {
        let (depth, left_bits) = (sizes.depth(), sizes.left_bits().max(1));
        let shortest = (left_bits / 40).max(2).next_power_of_two();
        let own_bytes =
            sizes.left_rows.len() * depth * left_bits.min(sizes.right_bits()).div_ceil(8);
        let resident_bytes = RESIDENT_BYTES.max(RESIDENT_SHARE * own_bytes);
        let plans = (0..7).filter_map(|doublings| {
            let points = shortest << doublings;
            let band_bytes = BAND * depth.next_multiple_of(LANES) * points * 16;
            let resident_rows = (resident_bytes / band_bytes).max(1) * BAND;
            let with_width = |width| Self {
                points,
                width,
                left_digits: digit_count(left_bits, width),
                resident_rows,
            };
            let mut plans =
                (4..=20).rev().map(with_width).filter(|plan| plan.left_digits < 2 * points);
            plans.find(|plan| plan.is_exact(depth, sizes.right_bits()))
        });
        plans.map(|plan| (plan, plan.cycles(simd, sizes))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The most digits of a right entry that leave room for the product.
    fn chunk_digits(&self) -> usize {
        2 * self.points + 1 - self.left_digits
    }

    fn is_exact(&self, depth: usize, right_bits: usize) -> bool {
        let right_digits = digit_count(right_bits, self.width).min(self.chunk_digits());
        let largest_product = 4f64.powi(self.width as i32 - 1);
        let norms = (self.left_digits as f64 * right_digits as f64).sqrt() * largest_product;
        let roundings =
            3.0 * ERROR_PER_LEVEL * f64::from(self.points.ilog2()) + 1.5 * (depth + 2) as f64;
        depth as f64 * norms * roundings * (f64::EPSILON / 2.0) < 0.49
    }

    fn cycles(&self, simd: Simd, sizes: &Sizes) -> f64 {
        let chunks =
            |&bits: &usize| digit_count(bits, self.width).div_ceil(self.chunk_digits()).max(1);
        let chunks =
            sizes.right_columns.iter().map(chunks).sum::<usize>().next_multiple_of(LANES) as f64;
        let (rows, depth) = (sizes.left_rows.len(), sizes.depth());
        let passes = rows.div_ceil(self.resident_rows) as f64;
        let transforms = (rows * depth.next_multiple_of(LANES)) as f64
            + chunks * (passes * depth as f64 + rows as f64);
        let per_point = 16.0 + f64::from(self.points.ilog2()) * 3.0 / simd.lanes() as f64;
        let terms = rows.next_multiple_of(TILE_ROWS / 2) as f64 * chunks * (depth + 8) as f64;
        let entries = (rows * sizes.right_columns.len()) as f64;
        self.points as f64 * (transforms * per_point + terms * 2.8 / simd.lanes() as f64 + 60.0)
            + 60.0 * (transforms + entries)
    }

    /// The entries of the product, column after column.
    pub fn multiply<T: Entry>(&self, job: &Job<'_, T>) -> Option<Vec<T>> {
        let (transform, tasks) = (Transform::new(job.simd, self.points), self.tasks(job));
        let mut product = Vec::new();
        product.resize_with(job.left.rows * job.right.columns, T::default);
        // Tasks hand their buffers on, since fresh pages would cost as much as the product.
        let spare = Mutex::new(Vec::new());
        let spare = || spare.lock().expect("nothing panics under the lock");
        for rows in pieces(job.left.rows, self.resident_rows) {
            let bands =
                pieces(rows.len(), BAND).map(|band| rows.start + band.start..rows.start + band.end);
            let bands =
                map_if(job.parallel, bands, |band| self.transform_band(job, &transform, band));
            let bands: Vec<Vec<f64>> = bands.into_iter().collect::<Option<_>>()?;
            let mut rest = product.as_mut_slice();
            let outputs = tasks.iter().map(|task| {
                let columns = task.iter().filter(|chunk| chunk.is_last).count();
                (
                    task,
                    rest.split_off_mut(..columns * job.left.rows)
                        .expect("tasks share out the columns"),
                )
            });
            let done = map_if(job.parallel, outputs, |(task, out)| {
                let mut buffers = spare().pop().unwrap_or_default();
                self.multiply_task(
                    job,
                    &transform,
                    (&bands, rows.clone()),
                    task,
                    &mut buffers,
                    out,
                )?;
                spare().push(buffers);
                Some(())
            });
            done.into_iter().collect::<Option<()>>()?;
        }
        Some(product)
    }

    /// Whole columns in order, grouped so that few lanes stay empty.
    fn tasks<T: Entry>(&self, job: &Job<'_, T>) -> Vec<Vec<Chunk>> {
        let mut tasks: Vec<Vec<Chunk>> = Vec::new();
        for column in 0..job.right.columns {
            let bits = (0..job.right.rows).map(|k| job.right.bits(k, column)).max().unwrap_or(0);
            let count = digit_count(bits, self.width).max(1);
            let chunks = pieces(count, self.chunk_digits()).map(|digits| Chunk {
                column,
                is_last: digits.end == count,
                digits,
            });
            match tasks.last_mut() {
                Some(task) if task.len() % LANES != 0 && task.len() < 8 * LANES => {
                    task.extend(chunks)
                }
                _ => tasks.push(chunks.collect()),
            }
        }
        tasks
    }

    /// The transform of up to `LANES` runs of digits.
    fn transform_lanes<'a>(
        &self,
        transform: &Transform,
        lanes: impl Iterator<Item = ((bool, &'a [u64]), Range<usize>)>,
        points: &mut [Point],
    ) {
        points.fill([[0.0; LANES]; 2]);
        for (lane, (entry, digits)) in lanes.enumerate().take(LANES) {
            let count = digits
                .end
                .min(digit_count(64 * entry.1.len(), self.width))
                .saturating_sub(digits.start);
            let mut values = balanced_digits(entry, self.width, digits.start);
            for part in 0..2 {
                let here = count.saturating_sub(part * self.points).min(self.points);
                for (point, value) in points[..here].iter_mut().zip(&mut values) {
                    point[part][lane] = value;
                }
            }
        }
        transform.forward(points);
    }

    /// For each point, the real and then the imaginary parts of each row, padded to whole lanes.
    fn transform_band<T: Entry>(
        &self,
        job: &Job<'_, T>,
        transform: &Transform,
        rows: Range<usize>,
    ) -> Option<Vec<f64>> {
        let stride = job.left.columns.next_multiple_of(LANES);
        let area = 2 * rows.len() * stride;
        let (mut band, mut points) =
            (vec![0.0; self.points * area], vec![Point::default(); self.points]);
        for (row, i) in rows.enumerate() {
            for terms in pieces(job.left.columns, LANES) {
                job.go_on()?;
                let place = 2 * row * stride + terms.start;
                let lanes = terms.map(|k| (job.left.at(i, k), 0..self.left_digits));
                self.transform_lanes(transform, lanes, &mut points);
                for (matrix, point) in band.chunks_exact_mut(area).zip(&points) {
                    matrix[place..][..LANES].copy_from_slice(&point[0]);
                    matrix[place + stride..][..LANES].copy_from_slice(&point[1]);
                }
            }
        }
        Some(band)
    }

    /// Fills `rows` of the task's columns in `out`.
    fn multiply_task<T: Entry>(
        &self,
        job: &Job<'_, T>,
        transform: &Transform,
        (bands, rows): (&[Vec<f64>], Range<usize>),
        task: &[Chunk],
        [panel, sums]: &mut [Vec<Point>; 2],
        out: &mut [T],
    ) -> Option<()> {
        let depth = job.left.columns;
        // The odd strides keep the scattered writes out of each other's cache sets.
        let (panel_stride, sums_stride) = (depth | 1, self.points + 1);
        let held = BAND.min(rows.len());
        panel.resize(self.points * panel_stride, Point::default());
        sums.resize(held * sums_stride, Point::default());
        let mut partials: Vec<Partial> = rows.clone().map(|_| Partial::default()).collect();
        for chunks in task.chunks(LANES) {
            // Several terms at a time, so that the panel is written in runs.
            for terms in pieces(depth, held.min(LANES)) {
                for (k, points) in terms.clone().zip(sums.chunks_exact_mut(sums_stride)) {
                    job.go_on()?;
                    let lanes = chunks
                        .iter()
                        .map(|chunk| (job.right.at(k, chunk.column), chunk.digits.clone()));
                    self.transform_lanes(transform, lanes, &mut points[..self.points]);
                }
                for (point, matrix) in panel.chunks_exact_mut(panel_stride).enumerate() {
                    for (row, entry) in matrix[terms.clone()].iter_mut().enumerate() {
                        *entry = sums[row * sums_stride + point];
                    }
                }
            }
            for (band, band_rows) in bands.iter().zip(pieces(rows.len(), BAND)) {
                let factors = band
                    .chunks_exact(band.len() / self.points)
                    .zip(panel.chunks_exact(panel_stride));
                for (point, (left, right)) in factors.enumerate() {
                    multiply_at_point(
                        job.simd,
                        left,
                        &right[..depth],
                        &mut sums[point..],
                        sums_stride,
                    );
                }
                for (row, sum) in band_rows.zip(sums.chunks_exact_mut(sums_stride)) {
                    job.go_on()?;
                    let sum = &mut sum[..self.points];
                    transform.backward(sum);
                    for (lane, chunk) in chunks.iter().enumerate() {
                        self.add_chunk(job.simd, sum, lane, chunk, &mut partials[row]);
                        if chunk.is_last {
                            let place =
                                (chunk.column - task[0].column) * job.left.rows + rows.start + row;
                            out[place] = partials[row].assembler.finish();
                        }
                    }
                }
            }
        }
        Some(())
    }

    /// Adds one lane of a transformed-back sum to an entry, and passes on the digits that are whole.
    fn add_chunk(
        &self,
        simd: Simd,
        sum: &[Point],
        lane: usize,
        chunk: &Chunk,
        partial: &mut Partial,
    ) {
        // Adding 1.5·2^52 rounds to an integer and leaves it in the low bits.
        const SHIFTER: f64 = (3u64 << 51) as f64;
        let (count, scale) = (chunk.digits.len() + self.left_digits - 1, 1.0 / self.points as f64);
        let Partial { assembler, overlap } = partial;
        overlap.resize(count, 0);
        simd.run(
            #[inline(always)]
            |_| {
                for (part, digits) in overlap.chunks_mut(self.points).enumerate() {
                    for (digit, point) in digits.iter_mut().zip(sum) {
                        *digit += (point[part][lane] * scale + SHIFTER).to_bits() as i64
                            - SHIFTER.to_bits() as i64;
                    }
                }
                let whole = if chunk.is_last { count } else { chunk.digits.len() };
                assembler.extend(self.width, overlap[..whole].iter().copied());
                overlap.drain(..whole);
            },
        );
    }
}

/// The complex product of a band and a panel at one point; row `i` goes to `sums[i * stride]`.
fn multiply_at_point(simd: Simd, left: &[f64], right: &[Point], sums: &mut [Point], stride: usize) {
    let (depth, row_stride) = (right.len(), right.len().next_multiple_of(LANES));
    let mut tile = [Point::default(); TILE_ROWS];
    for rows in pieces(left.len() / row_stride, TILE_ROWS) {
        for column in (0..2 * LANES).step_by(simd.tile_columns()) {
            let factors = Factors {
                left,
                rows: rows.len(),
                row_stride,
                left_step: 1,
                right: right.as_flattened().as_flattened(),
                right_step: 2 * LANES,
                runs: &[Run { left: rows.start * row_stride, right: column, depth }],
            };
            let out = &mut tile.as_flattened_mut().as_flattened_mut()[column..];
            simd.tile(&factors, Store::Set, out, 2 * LANES);
        }
        for (row, [by_real, by_imaginary]) in
            (rows.start / 2..rows.end / 2).zip(tile.as_chunks::<2>().0)
        {
            sums[row * stride] = [
                std::array::from_fn(|lane| by_real[0][lane] - by_imaginary[1][lane]),
                std::array::from_fn(|lane| by_real[1][lane] + by_imaginary[0][lane]),
            ];
        }
    }
}
