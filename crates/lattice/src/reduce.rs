//! The one way in to reduction, for every function of this crate that needs a reduced basis.

use reseau_rings::{Control, Result};

use crate::bounds::Bounds;
use crate::exact;
use crate::generators::Generators;

/// Sets the zero vectors aside and makes the rest a basis that is proven to meet `bounds`.
/// After a stop, `generators` holds the best vectors so far.
pub(crate) fn reduce(
    generators: &mut Generators,
    bounds: &Bounds,
    _deep: usize,
    control: &Control,
) -> Result<()> {
    exact::reduce(generators, bounds, control)
}
