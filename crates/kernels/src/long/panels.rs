//! The loops that the tiled methods share: the left factor is packed once in bands of rows,
//! and each thread packs a panel of columns and runs it against every band.

use std::ops::Range;

use super::digits::Assembler;
use super::operand::longest;
use super::{Entry, Job, Operand};
use crate::map_if;
use crate::tile::TILE_ROWS;

/// A method that multiplies a packed band by a packed panel.
pub(super) trait Tiled: Sync {
    type Packed: Send + Sync;
    type Scratch: Default;

    /// Packs some rows of `matrix`, padded to `lanes`. A panel is packed as rows of the transpose.
    fn pack<T: Entry>(
        &self,
        side: Side,
        matrix: Operand<'_, T>,
        rows: Range<usize>,
        lanes: usize,
    ) -> Self::Packed;

    /// Appends the tile's entries, row after row, to `out`.
    fn tile<T: Entry>(
        &self,
        job: &Job<'_, T>,
        factors: (&Self::Packed, &Self::Packed),
        scratch: (&mut Self::Scratch, &mut Assembler),
        out: &mut Vec<T>,
    ) -> Option<()>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// `0..length` in pieces of `size`.
pub(super) fn pieces(length: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(size).map(move |start| start..(start + size).min(length))
}

/// The sum of `digits(bits)` over the groups of `size` lines, padding included.
pub(super) fn padded_digits(lines: &[usize], size: usize, digits: impl Fn(usize) -> usize) -> f64 {
    lines.chunks(size).map(|group| (size * digits(longest(group))) as f64).sum()
}

pub(super) fn multiply<T: Entry, M: Tiled>(method: &M, job: &Job<'_, T>) -> Option<Vec<T>> {
    let (rows, columns, width) = (job.left.rows, job.right.columns, job.simd.tile_columns());
    let bands = map_if(job.parallel, pieces(rows, TILE_ROWS), |band| {
        job.go_on().map(|()| method.pack(Side::Left, job.left, band, TILE_ROWS))
    });
    let bands: Vec<M::Packed> = bands.into_iter().collect::<Option<_>>()?;
    let panels = map_if(job.parallel, pieces(columns, width), |panel| {
        job.go_on()?;
        let mut out = Vec::with_capacity(rows * panel.len());
        let packed = method.pack(Side::Right, job.right.transposed(), panel, width);
        let (mut scratch, mut assembler) = Default::default();
        for band in &bands {
            method.tile(job, (band, &packed), (&mut scratch, &mut assembler), &mut out)?;
        }
        Some(out.into_iter())
    });
    let mut panels: Vec<_> = panels.into_iter().collect::<Option<_>>()?;
    let mut entries = Vec::with_capacity(rows * columns);
    for _ in 0..rows {
        for (panel, piece) in panels.iter_mut().zip(pieces(columns, width)) {
            entries.extend(panel.take(piece.len()));
        }
    }
    Some(entries)
}
