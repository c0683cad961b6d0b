//! The search for the lattice point that is nearest to a target, or to zero.

use reseau_kernels::map_if;
use reseau_linalg::Scalar;
use reseau_rings::{Control, Integer, IntegerExt, Rational, Result};

use super::target::{Aim, Target, combination, restored, unit_measure, vector_of};
use super::{Certainty, Found, Prepared};
use crate::enumeration::{Collector, CollectorTask, Descent, Effort, Meter, Report, Shape};
use crate::generators::Generators;

/// The best point so far, in terms that outlast a change of basis.
#[derive(Clone)]
pub(super) struct Best {
    pub measure: Integer,
    pub vector: Vec<Integer>,
    coordinates: Vec<Integer>,
    /// In the basis that it was found in.
    pub coefficients: Vec<Integer>,
    /// Whether it is within the goal.
    pub is_enough: bool,
}

impl Best {
    pub fn new(generators: &Generators, coefficients: Vec<Integer>, measure: Integer) -> Self {
        let coordinates = generators
            .transform
            .as_ref()
            .map_or(Vec::new(), |rows| combination(&coefficients, rows));
        Self {
            measure,
            vector: vector_of(generators, &coefficients),
            coordinates,
            coefficients,
            is_enough: false,
        }
    }

    /// The shortest non-zero row from `first` on, of which there must be one.
    pub fn shortest_row(generators: &Generators, first: usize) -> Self {
        let norms = (first..generators.count()).map(|i| (generators.inner_product(i, i), i));
        let (norm, row) =
            norms.min_by_key(|(norm, _)| (norm.is_zero(), norm.clone())).expect("a row");
        Self::new(
            generators,
            (0..generators.count()).map(|i| u8::from(i == row).into()).collect(),
            norm,
        )
    }

    /// Takes `other` if it is nearer, and tells whether it was.
    pub fn offer(&mut self, other: Self) -> bool {
        let is_nearer = other.measure < self.measure;
        if is_nearer {
            *self = other;
        }
        is_nearer
    }

    /// Adds a point of a lattice that is orthogonal to this one's. Zero has `zero_measure`.
    pub fn add_orthogonal(&mut self, other: Self, zero_measure: &Integer) {
        self.measure += other.measure - zero_measure;
        let sums = self.vector.iter_mut().chain(&mut self.coordinates);
        sums.zip(other.vector.into_iter().chain(other.coordinates))
            .for_each(|(sum, term)| *sum += term);
    }

    /// Makes the first non-zero entry positive.
    pub fn normalise_sign(&mut self) {
        if self.vector.iter().find(|entry| !entry.is_zero()).is_some_and(Integer::is_negative) {
            let entries = self.vector.iter_mut().chain(&mut self.coordinates);
            entries.for_each(|entry| *entry = -std::mem::take(entry));
        }
    }

    pub fn into_found<T: Scalar>(
        self,
        generators: &Generators,
        scale: &Integer,
        target: Option<&Target>,
        certainty: Certainty,
    ) -> Result<Found<T>> {
        Ok(Found {
            vector: restored(self.vector, generators.form, scale),
            coordinates: self.coordinates,
            distance_squared: Rational::new(
                self.measure,
                unit_measure(generators.form, scale, target),
            )?,
            certainty,
        })
    }
}

/// What is sought. Without a target, it is a point outside the span of the rows before the split.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub target: Option<&'a Target>,
    /// A multiple of the Gaussian heuristic that is near enough.
    pub goal: Option<f64>,
}

impl Question<'_> {
    /// Offers `best` the point that the basis gives without a search: a row, or Babai's.
    pub fn guess<'a>(
        &self,
        prepared: &'a Prepared,
        best: &mut Best,
        control: &Control,
    ) -> Result<Aim<'a>> {
        let (aim, generators) = (Aim::new(prepared, self.target, control)?, &prepared.generators);
        let zeros = vec![Integer::ZERO; generators.count()];
        best.offer(match self.target {
            None => Best::shortest_row(generators, prepared.split),
            Some(_) => Best::new(generators, aim.coefficients(&zeros), aim.measure(&zeros)),
        });
        Ok(aim)
    }

    /// One search for a point nearer than `best`. Also tells whether it found one.
    pub fn attempt(
        &self,
        prepared: &Prepared,
        best: &mut Best,
        effort: Effort,
        meter: &Meter,
    ) -> Result<(Report, bool)> {
        let (aim, frame) = (self.guess(prepared, best, &meter.control)?, prepared.frame());
        let enough = self.goal.map_or(Integer::ZERO, |goal| {
            let heuristic = Shape { profile: &frame.profile, radius: 0.0, is_symmetric: false }
                .gaussian_heuristic();
            let size = 2.0 * (heuristic + goal.log2());
            Integer::from_scaled_f64((size - size.floor()).exp2(), size.floor() as i64)
        });
        let mut nearest = Nearest {
            aim: &aim,
            enough: &enough,
            measure: Integer::ZERO,
            radius: Integer::ZERO,
            x: None,
        };
        nearest.tighten(best.measure.clone());
        let nonzero_from = self.target.is_none().then_some(prepared.split);
        let outcome =
            Descent { frame, floor: 0, nonzero_from, effort, meter }.run(&aim.centre, &mut nearest);
        let Nearest { measure, x, .. } = nearest;
        let improved =
            x.is_some_and(|x| best.offer(Best::new(aim.generators, aim.coefficients(&x), measure)));
        best.is_enough = aim.outer_radius(&best.measure) < enough;
        Ok((outcome?, improved))
    }
}

#[derive(Clone)]
struct Nearest<'a> {
    aim: &'a Aim<'a>,
    /// A point within this radius ends the search.
    enough: &'a Integer,
    measure: Integer,
    radius: Integer,
    x: Option<Vec<Integer>>,
}

impl Nearest<'_> {
    fn tighten(&mut self, measure: Integer) {
        let is_done = measure.is_zero() || self.aim.outer_radius(&measure) < *self.enough;
        // Measures are whole, so ties need no visit.
        self.radius =
            if is_done { -Integer::ONE } else { self.aim.outer_radius(&(&measure - Integer::ONE)) };
        self.measure = measure;
    }
}

impl Collector for Nearest<'_> {
    fn radius(&self) -> &Integer {
        &self.radius
    }

    fn visit(&mut self, x: &[Integer]) -> Result<()> {
        let measure = self.aim.measure(x);
        if measure < self.measure {
            self.tighten(measure);
            self.x = Some(x.to_vec());
        }
        Ok(())
    }

    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()> {
        share_among_copies(self, count, task, |nearest, copy| {
            if copy.measure < nearest.measure {
                *nearest = copy;
            }
            Ok(())
        })
    }

    fn shrinks(&self) -> bool {
        true
    }
}

/// [`Collector::share`] on several threads. What a stopped task had found is merged too.
pub(crate) fn share_among_copies<C: Collector + Clone + Send + Sync>(
    collector: &mut C,
    count: usize,
    task: CollectorTask<'_>,
    merge: impl Fn(&mut C, C) -> Result<()>,
) -> Result<()> {
    let copies = map_if(true, 0..count, |index| {
        let mut copy = collector.clone();
        (task(&mut copy, index), copy)
    });
    let mut outcome = Ok(());
    for (task_outcome, copy) in copies {
        outcome = outcome.and(task_outcome).and(merge(collector, copy));
    }
    outcome
}
