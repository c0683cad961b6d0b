//! The Smith form.

use reseau_linalg::{Smith, euclidean_smith};
use reseau_poly::{FieldPolynomials, Polynomial};
use reseau_rings::Result;

use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

impl<R: PrimeField> PolynomialMatrices<R> {
    /// The Smith form, whose invariants are monic. It reads the options `transform` and
    /// `iterative`, and as a rule costs two [`hermite`](Self::hermite) forms.
    pub fn smith(
        &self,
        a: &PolynomialMatrix<R::Element>,
        options: &Options,
    ) -> Result<Smith<Polynomial<R::Element>>> {
        // The Hermite forms of the rows and then of the columns leave little off the diagonal.
        let rows = self.hermite(a, options)?;
        let columns = self.hermite(&rows.matrix.transpose(), options)?;
        let field = FieldPolynomials::new(self.ring.clone(), "a Smith form")?;
        let mut smith = euclidean_smith(
            &field,
            &columns.matrix.transpose(),
            options.transform,
            &self.ring.watcher(),
        )?;
        if let (Some(first), Some(last)) = (rows.transform, &mut smith.left) {
            *last = self.times(last, &first)?;
        }
        if let (Some(first), Some(last)) = (columns.transform, &mut smith.right) {
            *last = self.times(&first.transpose(), last)?;
        }
        Ok(smith)
    }
}
