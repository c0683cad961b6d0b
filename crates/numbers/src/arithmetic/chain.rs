//! Groups in which P and −P look alike, so that a sum needs the difference too.

use reseau_rings::{Control, Integer, Stop};

use super::Arithmetic;
use crate::integers::bits_from_top;

pub(crate) trait Chain<A: Arithmetic> {
    type Point: Clone;

    fn ring(&self) -> &A;
    fn double(&self, p: &Self::Point) -> Self::Point;
    fn add(&self, p: &Self::Point, q: &Self::Point, difference: &Self::Point) -> Self::Point;
    /// One residue for each point, equal for equal points; or else a divisor of the modulus.
    fn coordinates(&self, points: Vec<Self::Point>) -> Result<Vec<A::Residue>, Integer>;

    /// k·P and (k + 1)·P for positive k, by Montgomery's ladder.
    fn ladder(
        &self,
        p: &Self::Point,
        k: &Integer,
        control: &Control,
    ) -> Result<[Self::Point; 2], Stop> {
        let mut pair = [p.clone(), self.double(p)];
        for (step, bit) in bits_from_top(k).skip(1).enumerate() {
            self.ring().pace(step, control)?;
            let (sum, bit) = (self.add(&pair[0], &pair[1], p), usize::from(bit));
            pair[bit] = self.double(&pair[bit]);
            pair[1 - bit] = sum;
        }
        Ok(pair)
    }
}

/// The powers of x, each held as xᵏ + x⁻ᵏ: the Lucas sequence V with Q = 1.
pub(crate) struct Lucas<'a, A: Arithmetic> {
    ring: &'a A,
    two: A::Residue,
}

impl<'a, A: Arithmetic> Lucas<'a, A> {
    pub fn new(ring: &'a A) -> Self {
        Self { ring, two: ring.small(2) }
    }
}

impl<A: Arithmetic> Chain<A> for Lucas<'_, A> {
    type Point = A::Residue;

    fn ring(&self) -> &A {
        self.ring
    }

    fn double(&self, p: &A::Residue) -> A::Residue {
        self.ring.sub(&self.ring.square(p), &self.two)
    }

    fn add(&self, p: &A::Residue, q: &A::Residue, difference: &A::Residue) -> A::Residue {
        self.ring.sub(&self.ring.mul(p, q), difference)
    }

    fn coordinates(&self, points: Vec<A::Residue>) -> Result<Vec<A::Residue>, Integer> {
        Ok(points)
    }
}
