//! The plain search that the tests compare with, and its inputs.

use std::collections::BTreeSet;

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{IntegerExt, Random, Rationals, Ring};

use super::*;
use crate::generators::Form;
use crate::testing::*;
use crate::{LllOptions, lll};

pub(crate) fn fractions(vector: &[Integer]) -> Vec<Rational> {
    vector.iter().cloned().map(Rational::from).collect()
}

pub(crate) fn distance(vector: &[Integer], target: &[Rational]) -> Rational {
    let offset: Vec<_> = fractions(vector).iter().zip(target).map(|(v, t)| v - t).collect();
    Rationals.dot(&offset, &offset)
}

/// The textbook's search, in fractions, with no shortcut.
pub(crate) struct Plain {
    pub basis: Matrix<Integer>,
    pub gso: crate::GramSchmidt,
}

impl Plain {
    /// `rows` are independent, after any zero ones.
    pub(crate) fn new(rows: &Matrix<Integer>) -> Self {
        let zeros = rows.rows().take_while(|row| row.iter().all(Integer::is_zero)).count();
        let basis = rows.block(zeros..rows.row_count(), 0..rows.column_count());
        Self { gso: naive_gram_schmidt(&divided(&basis, 1)), basis }
    }

    pub(crate) fn of_lattice(input: &Matrix<Integer>) -> Self {
        Self::new(&lll(input, &LllOptions::new()).unwrap().basis)
    }

    /// The points within `radius` in the levels from `floor` up; `None` if there are too many.
    pub(crate) fn within(
        &self,
        target: &[Rational],
        radius: &Rational,
        floor: usize,
    ) -> Option<Vec<Vec<Integer>>> {
        let (n, norms) = (self.basis.row_count(), &self.gso.norms_squared);
        let along = |i: usize| {
            Rationals.dot(self.gso.vectors.row(i), target) * Rationals.inverse(&norms[i]).unwrap()
        };
        let centres: Vec<_> = (0..n).map(along).collect();
        let outside = (0..n).fold(Rationals.dot(target, target), |rest, i| {
            rest - &centres[i] * &centres[i] * &norms[i]
        });
        let mut nodes = vec![(vec![Integer::ZERO; n], radius - outside)];
        for i in (floor..n).rev() {
            let mut children = Vec::new();
            for (x, room) in nodes {
                let centre = (i + 1..n).fold(centres[i].clone(), |c, j| {
                    c - Rational::from(x[j].clone()) * &self.gso.mu[(j, i)]
                });
                let below = centre.numerator().div_floor(&centre.denominator());
                for (mut value, step) in [(&below + Integer::ONE, 1), (below, -1)] {
                    loop {
                        let offset = Rational::from(value.clone()) - &centre;
                        let left = &room - &offset * &offset * &norms[i];
                        if left.is_negative() {
                            break;
                        }
                        children.push((x.clone(), left));
                        children.last_mut()?.0[i] = value.clone();
                        value += Integer::from(step);
                        (children.len() < 300).then_some(())?;
                    }
                }
            }
            nodes = children;
        }
        Some(nodes.into_iter().filter(|(_, room)| !room.is_negative()).map(|(x, _)| x).collect())
    }

    pub(crate) fn vectors_within(
        &self,
        target: &[Rational],
        radius: &Rational,
    ) -> Option<BTreeSet<Vec<Integer>>> {
        Some(
            self.within(target, radius, 0)?
                .iter()
                .map(|x| target::combination(x, &self.basis))
                .collect(),
        )
    }
}

pub(crate) fn is_zero(matrix: &Matrix<Integer>) -> bool {
    matrix.entries().iter().all(Integer::is_zero)
}

/// A small lattice of any shape; some have many ties, and some steep cliffs in their profile.
pub(crate) fn sample(seed: u64) -> (Matrix<Integer>, Random) {
    let mut random = Random::new(seed);
    let mut input = awkward_lattice(&mut random, 7, [1, 3, 12, 90][seed as usize % 4]);
    if seed.is_multiple_of(5) {
        let shifts: Vec<_> = (0..input.column_count())
            .map(|_| random.index(3) as i64 * (seed % 70) as i64)
            .collect();
        input = Matrix::from_fn(input.row_count(), shifts.len(), |i, j| {
            input[(i, j)].times_power_of_two(shifts[j])
        });
    }
    (input, random)
}

pub(crate) fn samples(count: u64) -> impl Iterator<Item = (Matrix<Integer>, Random)> {
    (0..count).map(sample).filter(|(input, _)| !is_zero(input))
}

pub(crate) fn random_target(input: &Matrix<Integer>, random: &mut Random) -> Vec<Rational> {
    let bits = [2, reseau_rings::longest_bits(input.entries()), 9000][random.index(7) / 3];
    if random.index(2) == 0 {
        // Halfway between lattice points, where ties are.
        let x: Vec<_> = input.rows().map(|_| random.signed_bits(bits)).collect();
        return target::combination(&x, input)
            .into_iter()
            .map(|v| Rational::new(v, 2).unwrap())
            .collect();
    }
    (0..input.column_count())
        .map(|_| Rational::new(random.signed_bits(bits), 1 + random.index(4)).unwrap())
        .collect()
}

/// Asserts that every method of `svp` and `cvp` keeps its promise. `input` is not zero.
pub(crate) fn assert_nearest(input: &Matrix<Integer>, random: &mut Random) {
    let options = SearchOptions::new();
    let (plain, zero) = (Plain::of_lattice(input), vec![Rational::ZERO; input.column_count()]);
    let target = random_target(input, random);
    for (target, is_shortest) in [(&zero, true), (&target, false)] {
        let solve = |method| {
            let options = options.clone().method(method);
            if is_shortest { svp(input, &options) } else { cvp(input, target, &options) }.unwrap()
        };
        let (found, rough) = (solve(Method::Proven), solve(Method::Approximate));
        for found in [&found, &rough] {
            assert_eq!(target::combination(&found.coordinates, input), found.vector);
            assert_eq!(distance(&found.vector, target), found.distance_squared);
        }
        assert_eq!(found.certainty, Certainty::Proven);
        assert_eq!(solve(Method::Fast).distance_squared, found.distance_squared);
        let Certainty::WithinFactor(factor) = rough.certainty else { panic!("no factor") };
        let factor = Rational::new((factor * 1e4).round() as i64, 10_000).unwrap();
        assert!(rough.distance_squared <= &found.distance_squared * &factor * &factor);
        let near = plain.vectors_within(target, &found.distance_squared).unwrap();
        let others = near.iter().filter(|v| !is_shortest || v.iter().any(|x| !x.is_zero()));
        assert_eq!(others.map(|v| distance(v, target)).min(), Some(found.distance_squared));
    }
    let of_gram = svp(&in_form(Form::Gram, input), &options.clone().gram(true)).unwrap();
    assert_eq!(
        distance(&target::combination(&of_gram.vector, input), &zero),
        of_gram.distance_squared
    );
    assert_eq!(of_gram.distance_squared, svp(input, &options).unwrap().distance_squared);
}
