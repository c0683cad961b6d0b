use std::sync::OnceLock;

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Integers, Result, Ring};

use crate::block::Plan;
use crate::bounds::Bounds;
use crate::enumeration::{Collector, CollectorTask, Descent, Effort, Frame, Meter, Report};
use crate::exact::Minors;
use crate::generators::{Form, Generators};
use crate::input::integral;
use crate::lll::conclude;
use crate::search::{Prepared, share_among_copies};
use crate::{LllOptions, Reduction, certificate, engine, exact};

/// Block reduction of this size costs little, and leaves few vectors to be inserted exactly.
const TIDY_PLAN: Plan = Plan { delta: 0.999, ..Plan::new(0, 20, 8) };

/// A Hermite-Korkine-Zolotarev basis of the lattice that the rows of `basis` generate: each b\*(i)
/// is a shortest vector of the lattice projected away from the rows before it.
///
/// If the result is [certified](crate::Status), that is proven, and the basis is also
/// (δ, η)-reduced. Zero rows come first, as from [`lll`](crate::lll).
///
/// # Cost
/// A few times that of [`svp`](crate::svp).
///
/// # Errors
/// Those of [`lll`](crate::lll), and [`Error::Limit`](reseau_rings::Error::Limit) past a rank of 1,500.
pub fn hkz<T: Scalar>(basis: &Matrix<T>, options: &LllOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Rows, basis, options)
}

/// As [`hkz`], for vectors known only by their inner products; see [`lll_gram`](crate::lll_gram).
///
/// # Errors
/// Those of both.
pub fn hkz_gram<T: Scalar>(gram: &Matrix<T>, options: &LllOptions) -> Result<Reduction<T>> {
    reduce_form(Form::Gram, gram, options)
}

fn reduce_form<T: Scalar>(
    form: Form,
    matrix: &Matrix<T>,
    options: &LllOptions,
) -> Result<Reduction<T>> {
    let bounds = Bounds::new(&options.delta, &options.eta)?;
    let (generators, denominator) = integral(form, matrix, options.transform)?;
    let mut prepared = Prepared::new(generators);
    let outcome = reduce(&mut prepared, &bounds, &options.control);
    conclude(prepared.generators, &denominator, outcome)
}

fn reduce(prepared: &mut Prepared, bounds: &Bounds, control: &Control) -> Result<()> {
    prepared.make_ready(control)?;
    prepared.reduce_blocks(TIDY_PLAN, &Meter::new(control))?;
    for level in 0..prepared.generators.count().saturating_sub(1) {
        prepared.restart_stages(level);
        prepared.prove(true, control, &mut |prepared, effort, meter| {
            shorten(prepared, level, effort, meter)
        })?;
    }
    // Only ties in size reduction can be left, and exact LLL swaps nothing in such a basis.
    if certificate::first_violation(&prepared.generators, bounds, control)?.is_some() {
        exact::reduce(&mut prepared.generators, bounds, control)?;
    }
    Ok(())
}

/// Searches for a shorter b*(`level`), and inserts it.
fn shorten(
    prepared: &mut Prepared,
    level: usize,
    effort: Effort,
    meter: &Meter,
) -> Result<(Report, bool)> {
    let (frame, control) = (prepared.frame(), meter.control.silent());
    let judge = Judge {
        generators: &prepared.generators,
        frame,
        level,
        minors: OnceLock::new(),
        control: &control,
    };
    let row: Vec<Integer> = (0..frame.rank()).map(|i| u8::from(i == level).into()).collect();
    let mut shortest =
        Shortest { judge: &judge, x: Vec::new(), norm: Integer::ZERO, radius: Integer::ZERO };
    shortest.take(&row, judge.approximate(&row));
    let descent = Descent { frame, floor: level, nonzero_from: Some(level), effort, meter };
    let outcome = descent.run(&vec![Integer::ZERO; frame.rank()], &mut shortest);
    let x = shortest.x;
    if x != row {
        prepared.insert(level, &x, &control.with_grace(engine::GRACE))?;
        prepared.split = level + 1;
        prepared.reduce_blocks(TIDY_PLAN, &Meter::new(&control))?;
        prepared.split = level;
    }
    Ok((outcome?, x != row))
}

/// Measures vectors in the projection away from the rows before `level`.
struct Judge<'a> {
    generators: &'a Generators,
    frame: &'a Frame,
    level: usize,
    /// Of those rows; needed only for a tie.
    minors: OnceLock<Result<Minors>>,
    control: &'a Control,
}

impl Judge<'_> {
    /// The squared norm in the frame's units, within its margin.
    fn approximate(&self, x: &[Integer]) -> Integer {
        let mut point = vec![Integer::ZERO; x.len()];
        (self.level..x.len()).for_each(|i| self.frame.subtract(&mut point, i, &x[i]));
        Integers.dot(&point[self.level..], &point[self.level..])
    }

    /// A lower bound on the difference of two unequal squared norms, which are whole multiples of
    /// one over the Gram determinant of the rows before. It spares the visits to most ties.
    fn least_step(&self) -> Integer {
        let Frame { profile, shift, .. } = self.frame;
        let determinant: f64 =
            profile[..self.level].iter().map(|level| 2.0 * (level - *shift as f64)).sum();
        Integer::ONE.times_power_of_two(2 * shift - determinant as i64 - 2)
    }

    /// The squared norm, exactly, times the Gram determinant of the rows before.
    fn exact(&self, x: &[Integer]) -> Result<Integer> {
        let Self { generators, level, control, .. } = *self;
        let minors = self.minors.get_or_init(|| {
            let (mut minors, held) = (Minors::new(), Vec::from_iter(0..level));
            (0..level).try_for_each(|i| minors.push(generators, &held[..i], i, control))?;
            Ok(minors)
        });
        let mut image = vec![Integer::ZERO; generators.matrix.column_count()];
        (level..x.len())
            .for_each(|i| Integers.add_multiple(&mut image, &x[i], generators.matrix.row(i)));
        let (products, norm) = match generators.form {
            Form::Gram => (image[..level].to_vec(), Integers.dot(&image, x)),
            Form::Rows => (
                generators.matrix.rows().take(level).map(|row| Integers.dot(row, &image)).collect(),
                Integers.dot(&image, &image),
            ),
        };
        Ok(minors.as_ref().map_err(Clone::clone)?.projected_norm(products, norm, control)?)
    }
}

#[derive(Clone)]
struct Shortest<'a> {
    judge: &'a Judge<'a>,
    x: Vec<Integer>,
    norm: Integer,
    radius: Integer,
}

impl Shortest<'_> {
    fn take(&mut self, x: &[Integer], norm: Integer) {
        self.radius =
            &norm + self.judge.frame.margin.times_power_of_two(1) - self.judge.least_step();
        (self.x, self.norm) = (x.to_vec(), norm);
    }
}

impl Collector for Shortest<'_> {
    fn radius(&self) -> &Integer {
        &self.radius
    }

    fn visit(&mut self, x: &[Integer]) -> Result<()> {
        let (judge, norm) = (self.judge, self.judge.approximate(x));
        let is_tie = (&norm - &self.norm).abs() <= judge.frame.margin.times_power_of_two(1);
        if x != self.x
            && if is_tie { judge.exact(x)? < judge.exact(&self.x)? } else { norm < self.norm }
        {
            self.take(x, norm);
        }
        Ok(())
    }

    fn share(&mut self, count: usize, task: CollectorTask<'_>) -> Result<()> {
        share_among_copies(self, count, task, |shortest, copy| shortest.visit(&copy.x))
    }

    fn shrinks(&self) -> bool {
        true
    }
}
