//! A tour of a triangle of any rank, as tours of workspaces that run side by side.

use std::ops::Range;

use reseau_kernels::View;

use super::tour::Tour;
use crate::float::{Dense, Tracked, WORKSPACE_RANK};

const _: () = assert!(super::MOST_BLOCK < WORKSPACE_RANK);

/// Tours each of `blocks`, and tells whether anything changed.
pub(super) fn tour_blocks(
    tour: &Tour<'_>,
    tracked: &mut Tracked<'_>,
    blocks: &[Range<usize>],
) -> bool {
    if blocks.len() == 1 {
        return tour_all(tour, tracked);
    }
    tracked.reduce_windows(blocks, |block| {
        let mut inner = Tracked::new(block);
        tour_all(tour, &mut inner).then(|| inner.finish().1)
    })
}

/// A window has room only for the blocks that start near its front. So the windows slide on, until
/// every row has started a block.
fn tour_all(tour: &Tour<'_>, tracked: &mut Tracked<'_>) -> bool {
    let n = tracked.triangle().rows();
    let width = if n <= WORKSPACE_RANK {
        n
    } else {
        (3 * tour.block).clamp(WORKSPACE_RANK / 2, WORKSPACE_RANK)
    };
    let starts = if n == width { n } else { width + 1 - tour.block };
    let mut changed = false;
    for offset in (0..width).step_by(starts) {
        let windows: Vec<_> =
            (offset..n - 1).step_by(width).map(|first| first..n.min(first + width)).collect();
        let starts = starts.min(width - offset);
        let reduce = |l: View<'_>| -> Option<Dense> { tour.run(l, starts) };
        if tracked.reduce_windows(&windows, reduce) {
            changed = true;
            if !tracked.tidy() {
                break;
            }
        }
    }
    changed
}
