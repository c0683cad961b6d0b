//! `hnf` and `snf`.

use reseau::matrices::{ElementaryOperation, ElementaryStep, Matrices};
use reseau::{Integer, Matrix, Rational, Scalar};
use reseau_linalg::MatrixExt;
use serde_json::{Value, json};

use super::question::{Question, is_gaussian};
use super::reply::{Reply, respond};
use super::table::{Shown, Table};
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::input::Source;
use crate::output::strings;
use crate::ring::{RingName, RingOptions};

/// Find the Hermite normal form
///
/// It is upper triangular with zero rows last, and the entries above a pivot lie in [0, pivot).
/// Fractions are read as a lattice. With --ring Q or a prime modulus it is the reduced echelon
/// form, and modulo a composite the Howell form.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[-10 14][-8 10]]' | reseau hnf --steps
  reseau hnf generators.txt --columns --transform")]
pub struct Hnf {
    #[command(flatten)]
    arguments: Arguments,
}

/// Find the Smith normal form and the invariant factors
///
/// It is diagonal, and each entry divides the next.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '[[-10 14][-8 10]]' | reseau snf --transform
  echo '[[2 0][0 1+i]]' | reseau snf --ring gaussian")]
pub struct Snf {
    #[command(flatten)]
    arguments: Arguments,
}

#[derive(clap::Args)]
struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    ring: RingOptions,
    /// Also print the invertible matrices that give the form, as comment lines
    #[arg(long)]
    transform: bool,
    /// Show each elementary operation of the textbook method, for a small matrix
    #[arg(long)]
    steps: bool,
}

impl Hnf {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.arguments.run(false, common)
    }
}

impl Snf {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        self.arguments.run(true, common)
    }
}

impl Arguments {
    fn run(&self, is_smith: bool, common: &Common) -> Outcome<Exit> {
        let ring = &self.ring;
        respond(common, &[&self.source.file], is_gaussian(ring)?, |mut tables, control, reply| {
            let mut denominator = Integer::ONE;
            if let Table::Rational(matrix) = &tables[0]
                && ring.modulus.is_none()
                && ring.ring != Some(RingName::Rationals)
            {
                let (whole, common) = Rational::clear_denominators(matrix)?;
                (tables[0], denominator) = (Table::Integer(whole.into_owned()), common);
            }
            let form = Form { arguments: self, is_smith, denominator };
            form.ask((ring, RingName::Integers), tables, control, reply)
        })
    }
}

struct Form<'a> {
    arguments: &'a Arguments,
    is_smith: bool,
    /// What the input was multiplied by.
    denominator: Integer,
}

impl Question for Form<'_> {
    fn answer<R: Shown>(
        &self,
        matrices: &Matrices<R>,
        inputs: &[Matrix<R::Element>],
        reply: &mut Reply,
    ) -> reseau::Result<()> {
        let (a, Arguments { transform, steps, .. }) = (&inputs[0], self.arguments);
        let (scaled, by_columns) =
            (|matrix| R::table(matrix).over(&self.denominator), reply.is_by_columns());
        if !self.is_smith {
            let found = match (steps, transform) {
                (true, _) => self.narrate::<R, _>(a, matrices.hermite_steps(a)?, reply),
                (false, true) => matrices.hermite_with_transform(a)?,
                (false, false) => matrices.hermite(a)?,
            };
            reply.member("rank", found.rank());
            reply.member("pivots", found.pivots);
            reply.matrix("hermite", scaled(found.form));
            if let Some(u) = found.transform.filter(|_| *transform) {
                let product = if by_columns { "input * U" } else { "U * input" };
                reply.commented_matrix(
                    "transform",
                    format_args!("transform U, with {product} = result"),
                    R::table(u),
                );
            }
            return Ok(());
        }
        let found = match (steps, transform) {
            (true, _) => self.narrate::<R, _>(a, matrices.smith_steps(a)?, reply),
            (false, true) => matrices.smith_with_transforms(a)?,
            (false, false) => matrices.smith(a)?,
        };
        let rank = found.invariants.len();
        let invariants =
            scaled(Matrix::from_entries(1, rank, found.invariants)).spelt().into_entries();
        reply.matrix("smith", scaled(found.form));
        reply.comment(format_args!(
            "invariants: {}",
            if rank == 0 { "none".into() } else { invariants.join(" ") }
        ));
        reply.member("invariants", strings(&invariants));
        reply.member("rank", rank);
        if let Some((u, v)) = found.left.zip(found.right).filter(|_| *transform) {
            // Transposing U·A·V exchanges the sides.
            let (u, v) = if by_columns { (v, u) } else { (u, v) };
            reply.commented_matrix(
                "left",
                "left transform U, with U * input * V = result",
                R::table(u),
            );
            reply.commented_matrix("right", "right transform V", R::table(v));
        }
        Ok(())
    }
}

impl Form<'_> {
    /// Tells the steps, and passes the result on.
    fn narrate<R: Shown, T>(
        &self,
        input: &Matrix<R::Element>,
        (result, steps): (T, Vec<ElementaryStep<R::Element>>),
        reply: &mut Reply,
    ) -> T {
        reply.comment("start");
        reply.illustration(R::table(input.clone()).over(&self.denominator));
        let mut objects = Vec::new();
        for (count, step) in (1..).zip(steps) {
            let side = if step.on_columns == reply.is_by_columns() { "row" } else { "column" };
            let name = |index: usize| format!("{side} {}", index + 1);
            let (words, mut object) = match step.operation {
                ElementaryOperation::Swap { target, source } => (
                    format!("swap {} and {}", name(target), name(source)),
                    json!({"operation": "swap", "target": target, "source": source}),
                ),
                ElementaryOperation::Scale { target, factor } => (
                    format!("multiply {} by the unit {factor}", name(target)),
                    json!({"operation": "scale", "target": target, "factor": factor.to_string()}),
                ),
                ElementaryOperation::Add { target, factor, source } => (
                    format!("add {factor} times {} to {}", name(source), name(target)),
                    json!({"operation": "add", "target": target, "source": source, "factor": factor.to_string()}),
                ),
                _ => unreachable!("the library has no other operation"),
            };
            let matrix = R::table(step.matrix).over(&self.denominator);
            (object["side"], object["matrix"]) = (side.into(), reply.json_of(&matrix));
            objects.push(object);
            reply.comment(format_args!("step {count}: {words}"));
            reply.illustration(matrix);
        }
        reply.member("steps", Value::Array(objects));
        result
    }
}
