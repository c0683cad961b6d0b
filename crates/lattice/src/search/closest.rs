use std::fmt;
use std::marker::PhantomData;

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, ControlExt, Integer, Rational, Result};

use super::nearest::{Best, Question};
use super::shortest::answer;
use super::target::Target;
use super::{Certainty, Found, Method, Prepared, SearchOptions, catch_stop};

/// A vector of the lattice that the rows of `basis` generate, as close to `target` as any.
///
/// The target need not lie in the span of the rows. All that [`svp`](crate::svp) says of the rows,
/// the cost and a stop holds here too. For many targets use a [`CvpSolver`].
///
/// # Errors
/// Those of [`svp`](crate::svp), and [`Error::Invalid`](reseau_rings::Error::Invalid) for a target
/// of another length than the rows.
///
/// # Example
/// ```
/// use reseau::{Integer, Matrix, Rational, SearchOptions, cvp};
///
/// let basis = Matrix::<Integer>::from_rows([[2, 0], [0, 3]])?;
/// let found = cvp(&basis, &[Rational::new(1, 2)?, Rational::new(5, 2)?], &SearchOptions::new())?;
/// assert_eq!(found.vector, [0.into(), 3.into()]);
/// assert_eq!(found.distance_squared.to_string(), "1/2");
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn cvp<T: Scalar>(
    basis: &Matrix<T>,
    target: &[Rational],
    options: &SearchOptions,
) -> Result<Found<T>> {
    CvpSolver::new(basis, options)?.closest(target)
}

/// Finds closest vectors for many targets in one lattice. They share the reduction of its basis,
/// which grows stronger as their searches add up.
pub struct CvpSolver<T> {
    prepared: Prepared,
    /// Its orthogonal parts, once they have been looked for.
    parts: Option<Vec<Prepared>>,
    scale: Integer,
    options: SearchOptions,
    entries: PhantomData<T>,
}

impl<T: Scalar> CvpSolver<T> {
    /// Takes the lattice. The work starts with the first target.
    ///
    /// # Errors
    /// Those of [`svp`](crate::svp).
    pub fn new(basis: &Matrix<T>, options: &SearchOptions) -> Result<Self> {
        let (prepared, scale) = Prepared::from_input(basis, true, options)?;
        Ok(Self { prepared, parts: None, scale, options: options.clone(), entries: PhantomData })
    }

    /// As [`cvp`].
    ///
    /// # Errors
    /// Those of [`cvp`].
    pub fn closest(&mut self, target: &[Rational]) -> Result<Found<T>> {
        let Self { prepared, parts, scale, options, .. } = self;
        let target = Target::new(target, &prepared.generators, scale)?;
        let zero = Best::new(&prepared.generators, Vec::new(), target.norm());
        let goal = options.goal.filter(|_| options.method == Method::Fast);
        let solve = |part: &mut Prepared| {
            let (mut best, question) = (zero.clone(), Question { target: Some(&target), goal });
            let factor = |part: &Prepared, _: &Best| babai_factor(&part.frame().profile);
            answer(part, question, &mut best, options, factor).map(|certainty| (best, certainty))
        };
        if parts.is_none() && options.method == Method::Proven {
            let ready = prepared
                .make_ready(&options.control)
                .and_then(|()| orthogonal_parts(prepared, &options.control));
            *parts = catch_stop(ready)?.ok();
        }
        let (mut best, mut certainty) = (zero.clone(), Certainty::Proven);
        match parts {
            Some(parts) if parts.len() > 1 => {
                for part in parts {
                    let (found, sureness) = solve(part)?;
                    best.add_orthogonal(found, &zero.measure);
                    certainty = if sureness == Certainty::Proven { certainty } else { sureness };
                }
            }
            _ => (best, certainty) = solve(prepared)?,
        }
        best.into_found(&prepared.generators, scale, Some(&target), certainty)
    }
}

/// The lattices of the groups of rows that are orthogonal to all the others. Enumeration cannot
/// see that such parts are independent, and would try every combination of their near points.
fn orthogonal_parts(prepared: &Prepared, control: &Control) -> Result<Vec<Prepared>> {
    let generators = &prepared.generators;
    let (mut left, mut parts) = (Vec::from_iter(0..generators.count()), Vec::new());
    while !left.is_empty() {
        let (mut group, mut examined) = (vec![left.remove(0)], 0);
        while let Some(&row) = group.get(examined) {
            control.check()?;
            group.extend(
                left.extract_if(.., |other| !generators.inner_product(row, *other).is_zero()),
            );
            examined += 1;
        }
        group.sort_unstable();
        parts.push(Prepared::new(generators.selection(&group)));
    }
    Ok(parts)
}

impl<T> fmt::Debug for CvpSolver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CvpSolver").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Log2 of the most that Babai's point can be farther than the closest. At the last level k where
/// they differ, the closest is off by half of b*(k) or more, and Babai's by at most half of each
/// b* up to there.
fn babai_factor(profile: &[f64]) -> f64 {
    let squared = |k: usize| {
        profile[..=k].iter().map(|level| (2.0 * (level - profile[k])).exp2()).sum::<f64>()
    };
    (0..profile.len()).map(squared).fold(1.0, f64::max).log2() / 2.0
}
