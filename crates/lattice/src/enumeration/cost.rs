//! The size of an enumeration tree by the Gaussian heuristic: a region holds about as many lattice
//! points as its volume over the lattice's.

use std::f64::consts::TAU;

/// Log2 of the volume of the unit ball.
pub(crate) fn log2_ball_volume(dimension: usize) -> f64 {
    let base = (dimension % 2) as f64;
    (2..=dimension).rev().step_by(2).fold(base, |sum, k| sum + (TAU / k as f64).log2())
}

/// What the size of a tree depends on.
#[derive(Clone, Copy)]
pub(crate) struct Shape<'a> {
    /// Log2 of the Gram-Schmidt norms.
    pub profile: &'a [f64],
    /// Log2 of the radius.
    pub radius: f64,
    /// Whether only one of x and −x is visited.
    pub is_symmetric: bool,
}

impl Shape<'_> {
    /// The nodes at each depth, from the top level down, without pruning.
    pub fn nodes_by_depth(&self) -> Vec<f64> {
        let (mut volumes, mut scale) = ([0.0, 1.0], -f64::from(u8::from(self.is_symmetric)));
        let depths = self.profile.iter().rev().zip(1..).map(|(level, depth): (_, usize)| {
            if depth > 1 {
                volumes[depth % 2] += (TAU / depth as f64).log2();
            }
            scale += self.radius - level;
            (volumes[depth % 2] + scale).min(1000.0).exp2()
        });
        depths.collect()
    }

    /// The nodes of the whole tree, without pruning.
    pub fn nodes(&self) -> f64 {
        self.nodes_by_depth().iter().sum()
    }

    /// Log2 of the radius of a ball that holds one point, on average.
    pub fn gaussian_heuristic(&self) -> f64 {
        let n = self.profile.len();
        (self.profile.iter().sum::<f64>() - log2_ball_volume(n)) / n as f64
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_nodes_are_the_volumes_of_balls() {
        let shape = Shape { profile: &[1.0, 0.0, 0.0], radius: 2.0, is_symmetric: false };
        let wanted = [8.0, 16.0 * PI, 128.0 * PI / 3.0];
        for (nodes, wanted) in shape.nodes_by_depth().iter().zip(wanted) {
            assert!((nodes / wanted - 1.0).abs() < 1e-12);
        }
        let unit = Shape { radius: shape.gaussian_heuristic(), ..shape };
        assert!((unit.nodes_by_depth()[2] - 1.0).abs() < 1e-12);
    }
}
