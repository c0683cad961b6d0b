//! Lenstra's elliptic curve method, on Montgomery's curves with Suyama's torsion.

use reseau_rings::{Control, ControlExt, Integer};

use super::stages::{End, Stages};
use crate::arithmetic::{Arithmetic, Chain, with_arithmetic};

/// By² = x³ + Ax² + x. A point is (X : Z).
struct Curve<'a, A: Arithmetic> {
    ring: &'a A,
    /// (A + 2)/4.
    coefficient: A::Residue,
    one: A::Residue,
}

/// Ends with a divisor if the curve that `sigma` names has a smooth order modulo a prime of `n`.
pub(super) fn try_curve(
    n: &Integer,
    sigma: u64,
    stages: &Stages,
    control: &Control,
) -> Result<(), End> {
    let sigma = Integer::from(sigma);
    let (u, v) = (sigma.pow(2) - Integer::from(5), sigma * Integer::from(4));
    let coefficient =
        [(&v - &u).pow(3) * (&u * Integer::from(3) + &v), u.pow(3) * &v * Integer::from(16)];
    let fractions = [coefficient, [u.pow(3), v.pow(3)]];
    with_arithmetic!(n, |ring| run(ring, &fractions, stages, control))
}

/// `fractions` holds the curve's coefficient and the abscissa of its point.
fn run<A: Arithmetic>(
    ring: &A,
    fractions: &[[Integer; 2]; 2],
    stages: &Stages,
    control: &Control,
) -> Result<(), End> {
    let fractions = fractions.iter().map(|parts| parts.each_ref().map(|part| ring.enter(part)));
    let mut values = quotients(ring, &fractions.collect::<Vec<_>>())?;
    let curve = Curve { ring, coefficient: values.remove(0), one: ring.small(1) };
    let mut point = [values.remove(0), ring.small(1)];
    for (_, exponent) in stages.first() {
        control.check()?;
        let [[x, z], _] = curve.ladder(&point, &exponent, control)?;
        point[0] = ring.mul(&x, &ring.inverse(&z)?);
    }
    stages.second(&curve, &point, control)
}

/// The values of fractions by one inversion, or else a divisor of the modulus.
fn quotients<A: Arithmetic>(
    ring: &A,
    fractions: &[[A::Residue; 2]],
) -> Result<Vec<A::Residue>, Integer> {
    let (mut values, mut product) = (Vec::with_capacity(fractions.len()), ring.small(1));
    for [top, bottom] in fractions {
        values.push(ring.mul(top, &product));
        product = ring.mul(&product, bottom);
    }
    let mut inverse = ring.inverse(&product)?;
    for (value, [_, bottom]) in values.iter_mut().zip(fractions).rev() {
        *value = ring.mul(value, &inverse);
        inverse = ring.mul(&inverse, bottom);
    }
    Ok(values)
}

impl<A: Arithmetic> Chain<A> for Curve<'_, A> {
    type Point = [A::Residue; 2];

    fn ring(&self) -> &A {
        self.ring
    }

    fn double(&self, [x, z]: &Self::Point) -> Self::Point {
        let ring = self.ring;
        let (sum, difference) = (ring.square(&ring.add(x, z)), ring.square(&ring.sub(x, z)));
        let cross = ring.sub(&sum, &difference);
        let last = ring.add(&difference, &ring.mul(&self.coefficient, &cross));
        [ring.mul(&sum, &difference), ring.mul(&cross, &last)]
    }

    fn add(&self, p: &Self::Point, q: &Self::Point, [x, z]: &Self::Point) -> Self::Point {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&p[0], &p[1]), &ring.add(&q[0], &q[1]));
        let second = ring.mul(&ring.add(&p[0], &p[1]), &ring.sub(&q[0], &q[1]));
        let top = ring.square(&ring.add(&first, &second));
        let bottom = ring.mul(x, &ring.square(&ring.sub(&first, &second)));
        [if *z == self.one { top } else { ring.mul(z, &top) }, bottom]
    }

    fn coordinates(&self, points: Vec<Self::Point>) -> Result<Vec<A::Residue>, Integer> {
        quotients(self.ring, &points)
    }
}
