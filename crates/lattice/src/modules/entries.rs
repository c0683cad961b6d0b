//! Each ring's own methods.

use reseau_linalg::charpoly::berkowitz;
use reseau_linalg::elementary::Elementary;
use reseau_linalg::{
    Hermite, Matrix, MatrixExt, MatrixRing, Obstacle, Smith, Solution, bareiss, beside,
    euclidean_hermite, euclidean_smith, integer, integer_smith, rational, residues, ring_product,
    shape,
};
use reseau_rings::{
    Control, ControlExt, Euclidean, Gaussian, GaussianIntegers, Integer, Integers, LongResidues,
    Rationals, Result, Ring, WordResidues,
};

use super::small::{small_hermite, small_solution};

pub(super) type Over<R> = Matrix<<R as Ring>::Element>;

/// A ring that [`Matrices`](super::Matrices) can work over: Z, Q, Z/n or Z\[i\].
///
/// Its methods are hidden. They expect canonical entries, and shapes that fit.
pub trait Entries: MatrixRing + Elementary {
    #[doc(hidden)]
    fn determinant(&self, a: &Over<Self>, control: &Control) -> Result<Self::Element>;
    #[doc(hidden)]
    fn charpoly(&self, a: &Over<Self>, control: &Control) -> Result<Vec<Self::Element>>;
    #[doc(hidden)]
    fn solve(
        &self,
        a: &Over<Self>,
        b: &Over<Self>,
        control: &Control,
    ) -> Result<Solution<Self::Element>>;
    #[doc(hidden)]
    fn hermite(
        &self,
        a: &Over<Self>,
        transform: bool,
        control: &Control,
    ) -> Result<Hermite<Self::Element>>;
    #[doc(hidden)]
    fn smith(
        &self,
        a: &Over<Self>,
        transforms: bool,
        control: &Control,
    ) -> Result<Smith<Self::Element>>;
    #[doc(hidden)]
    fn rank(&self, a: &Over<Self>, control: &Control) -> Result<usize> {
        Ok(self.smith(a, false, control)?.invariants.len())
    }
}

impl Entries for Integers {
    fn determinant(&self, a: &Over<Self>, control: &Control) -> Result<Integer> {
        integer::determinant(a, control)
    }

    fn charpoly(&self, a: &Over<Self>, control: &Control) -> Result<Vec<Integer>> {
        integer::characteristic_polynomial(a, control)
    }

    fn solve(
        &self,
        a: &Over<Self>,
        b: &Over<Self>,
        control: &Control,
    ) -> Result<Solution<Integer>> {
        small_solution(integer::solve(a, b, control)?, control)
    }

    fn hermite(
        &self,
        a: &Over<Self>,
        transform: bool,
        control: &Control,
    ) -> Result<Hermite<Integer>> {
        small_hermite(a, transform, control)
    }

    fn smith(&self, a: &Over<Self>, transforms: bool, control: &Control) -> Result<Smith<Integer>> {
        integer_smith(a, &|a| small_hermite(a, transforms, control), control)
    }

    fn rank(&self, a: &Over<Self>, control: &Control) -> Result<usize> {
        integer::rank(a, control)
    }
}

/// Forwards to the functions of a module, with `$ring` standing for the ring if they take it.
macro_rules! by_module {
    ($type:ty, $module:ident $(, $ring:ident)?) => {
        impl Entries for $type {
            fn determinant(&self, a: &Over<Self>, control: &Control) -> Result<Self::Element> {
                $(let $ring = self;)?
                $module::determinant($($ring,)? a, control)
            }

            fn charpoly(&self, a: &Over<Self>, control: &Control) -> Result<Vec<Self::Element>> {
                $(let $ring = self;)?
                $module::characteristic_polynomial($($ring,)? a, control)
            }

            fn solve(
                &self,
                a: &Over<Self>,
                b: &Over<Self>,
                control: &Control,
            ) -> Result<Solution<Self::Element>> {
                $(let $ring = self;)?
                $module::solve($($ring,)? a, b, control)
            }

            fn hermite(
                &self,
                a: &Over<Self>,
                transform: bool,
                control: &Control,
            ) -> Result<Hermite<Self::Element>> {
                $(let $ring = self;)?
                $module::hermite($($ring,)? a, transform, control)
            }

            fn smith(
                &self,
                a: &Over<Self>,
                transforms: bool,
                control: &Control,
            ) -> Result<Smith<Self::Element>> {
                $(let $ring = self;)?
                $module::smith($($ring,)? a, transforms, control)
            }
        }
    };
}
by_module!(Rationals, rational);
by_module!(WordResidues, residues, ring);
by_module!(LongResidues, residues, ring);

impl Entries for GaussianIntegers {
    fn determinant(&self, a: &Over<Self>, control: &Control) -> Result<Gaussian> {
        bareiss(self, a.clone(), |x, y| self.div_rem(x, y).0, control)
    }

    fn charpoly(&self, a: &Over<Self>, control: &Control) -> Result<Vec<Gaussian>> {
        berkowitz(self, a, control)
    }

    /// With U·Aᵀ = H, the solutions are Xᵀ = Y·U for the Y with Y·H = Bᵀ.
    fn solve(
        &self,
        a: &Over<Self>,
        b: &Over<Self>,
        control: &Control,
    ) -> Result<Solution<Gaussian>> {
        let Hermite { form, pivots, transform, .. } =
            self.hermite(&a.transpose(), true, control)?;
        let mut transform = transform.expect("it was asked for");
        let (kernel, mut rest) = (transform.split_off_rows(pivots.len()), b.transpose());
        let mut factors = Matrix::from_fn(shape(b).1, pivots.len(), |_, _| self.zero());
        for i in 0..rest.row_count() {
            for (k, &column) in pivots.iter().enumerate() {
                control.check()?;
                factors[(i, k)] = self.div_rem(&rest[(i, column)], &form[(k, column)]).0;
                self.add_multiple(rest.row_mut(i), &-&factors[(i, k)], form.row(k));
            }
        }
        let particular = if rest.entries().iter().all(Gaussian::is_zero) {
            Ok(ring_product(self, &factors, &transform, control)?.transpose())
        } else if self.rank(&beside(a, b), control)? > pivots.len() {
            Err(Obstacle::Inconsistent)
        } else {
            Err(Obstacle::NotIntegral)
        };
        Ok(Solution::new(particular, kernel))
    }

    fn hermite(
        &self,
        a: &Over<Self>,
        transform: bool,
        control: &Control,
    ) -> Result<Hermite<Gaussian>> {
        euclidean_hermite(self, a, transform, control)
    }

    fn smith(
        &self,
        a: &Over<Self>,
        transforms: bool,
        control: &Control,
    ) -> Result<Smith<Gaussian>> {
        euclidean_smith(self, a, transforms, control)
    }
}
