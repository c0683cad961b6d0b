//! The part of a group at one prime, and the types that its subgroups can have.
//!
//! A type is a falling list μ, for the group Z/p^μ(0) × Z/p^μ(1) × …. It is padded with zeros.

use reseau_rings::{Integer, IntegerExt};

#[derive(Clone, Debug)]
pub(super) struct Primary {
    pub prime: Integer,
    /// Of the prime in each modulus.
    pub exponents: Vec<usize>,
    /// The type of the whole part.
    pub shape: Vec<usize>,
    moduli: Vec<Integer>,
}

impl Primary {
    pub fn new(prime: Integer, exponents: Vec<usize>, moduli: &[Integer]) -> Self {
        let mut shape = exponents.clone();
        shape.sort_unstable_by(|a, b| b.cmp(a));
        Self { prime, exponents, shape, moduli: moduli.to_vec() }
    }

    pub fn power(&self, exponent: usize) -> Integer {
        self.prime.pow(exponent as u64)
    }

    /// The least element of order p^`exponent` in factor `column`.
    pub fn unit(&self, column: usize, exponent: usize) -> Integer {
        self.moduli[column].div_exact(&self.power(exponent))
    }

    /// The whole group's factors.
    pub fn rank(&self) -> usize {
        self.moduli.len()
    }
}

/// The types under `ceiling` whose sum is in a range. There is at least one.
#[derive(Clone, Debug)]
pub(super) struct Types {
    pub ceiling: Vec<usize>,
    pub least_size: usize,
    pub most_size: usize,
}

impl Types {
    pub fn new(
        primary: &Primary,
        size: Option<usize>,
        exact: Option<Vec<usize>>,
        cyclic: bool,
    ) -> Option<Self> {
        let mut ceiling = primary.shape.clone();
        if cyclic {
            ceiling[1..].fill(0);
        }
        let mut least_size = 0;
        if let Some(mut exact) = exact {
            exact.retain(|&part| part > 0);
            exact.sort_unstable_by(|a, b| b.cmp(a));
            exact.resize(exact.len().max(ceiling.len()), 0);
            (exact.len() == ceiling.len() && exact.iter().zip(&ceiling).all(|(a, b)| a <= b))
                .then_some(())?;
            (least_size, ceiling) = (exact.iter().sum(), exact);
        }
        let sizes = least_size..=ceiling.iter().sum();
        let (least_size, most_size) = size.map_or(sizes.clone().into_inner(), |size| (size, size));
        sizes.contains(&least_size).then_some(Self { ceiling, least_size, most_size })
    }

    pub fn first(&self) -> Vec<usize> {
        self.filled(&[], self.least_size).expect("there is at least one")
    }

    /// The type after `shape`: by rising size, and then in falling lexicographic order.
    pub fn after(&self, shape: &[usize]) -> Option<Vec<usize>> {
        let size: usize = shape.iter().sum();
        let lowered = |place: usize| {
            self.filled(&[&shape[..place], &[shape[place].checked_sub(1)?]].concat(), size)
        };
        (0..shape.len())
            .rev()
            .find_map(lowered)
            .or_else(|| self.filled(&[], size + 1).filter(|_| size < self.most_size))
    }

    /// The greatest type of this size that starts with `start`.
    fn filled(&self, start: &[usize], size: usize) -> Option<Vec<usize>> {
        let (mut shape, mut left) = (start.to_vec(), size - start.iter().sum::<usize>());
        for &most in &self.ceiling[start.len()..] {
            let part = most.min(left).min(shape.last().copied().unwrap_or(most));
            shape.push(part);
            left -= part;
        }
        (left == 0).then_some(shape)
    }

    pub fn all(&self) -> impl Iterator<Item = Vec<usize>> {
        std::iter::successors(Some(self.first()), |shape| self.after(shape))
    }
}

/// The number of parts of `shape` that are above `level`.
pub(super) fn height(shape: &[usize], level: usize) -> usize {
    shape.partition_point(|&part| part > level)
}
