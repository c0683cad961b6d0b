//! The choice of a ring for a question that any of them can answer.

use reseau::matrices::Matrices;
use reseau::numbers::GaussianIntegers;
use reseau::{Control, Integers, Matrix, Rationals};

use super::reply::Reply;
use super::table::{Shown, Table};
use crate::exit::Outcome;
use crate::ring::{AnyResidues, RingName, RingOptions};

pub trait Question {
    fn answer<R: Shown>(
        &self,
        matrices: &Matrices<R>,
        inputs: &[Matrix<R::Element>],
        reply: &mut Reply,
    ) -> reseau::Result<()>;

    /// Answers over the ring that `options` name, and else over `usual`, or Q if there are fractions.
    fn ask(
        &self,
        (options, usual): (&RingOptions, RingName),
        tables: Vec<Table>,
        control: Control,
        reply: &mut Reply,
    ) -> Outcome<()> {
        let has_fractions = tables.iter().any(|table| matches!(table, Table::Rational(_)));
        let usual = if has_fractions { RingName::Rationals } else { usual };
        let residues = options.modulus.as_ref().map(AnyResidues::new).transpose()?;
        Ok(match (residues, options.ring.unwrap_or(usual)) {
            (Some(AnyResidues::Word(ring)), _) => self.over(ring, tables, control, reply),
            (Some(AnyResidues::Long(ring)), _) => self.over(ring, tables, control, reply),
            (None, RingName::Integers) => self.over(Integers, tables, control, reply),
            (None, RingName::Rationals) => self.over(Rationals, tables, control, reply),
            (None, RingName::Gaussian) => self.over(GaussianIntegers, tables, control, reply),
        }?)
    }

    fn over<R: Shown>(
        &self,
        ring: R,
        tables: Vec<Table>,
        control: Control,
        reply: &mut Reply,
    ) -> reseau::Result<()> {
        let inputs: Vec<_> =
            tables.into_iter().map(|table| ring.entries(table)).collect::<Result<_, _>>()?;
        self.answer(&Matrices::new(ring).control(control), &inputs, reply)
    }
}

/// Whether the entries are Gaussian integers. A bad modulus is refused now, before any input is
/// waited for.
pub fn is_gaussian(options: &RingOptions) -> Outcome<bool> {
    options.modulus.as_ref().map(AnyResidues::new).transpose()?;
    Ok(options.ring == Some(RingName::Gaussian))
}
