//! Interpolation bases: as order bases, with the factors x − a in place of x.

use reseau_kernels::{in_pool_if, map_if};
use reseau_linalg::{Matrix, MatrixExt, ring_product};
use reseau_rings::Result;

use super::order::PARALLEL_COEFFICIENTS;
use super::rows::Rows;
use crate::limits::allow;
use crate::matrices::{Over, admit, length, one_for_each_column};
use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

impl<R: PrimeField> PolynomialMatrices<R> {
    /// A basis of the rows v for which entry j of v·`f` is 0 at each of `points[j]`. A point that is
    /// repeated adds nothing. The form and the options are those of [`Self::order_basis`].
    ///
    /// # Cost
    /// m^ω·σ, for σ points in each of at most m columns.
    pub fn interpolation_basis(
        &self,
        f: &PolynomialMatrix<R::Element>,
        points: &[Vec<R::Element>],
        options: &Options,
    ) -> Result<PolynomialMatrix<R::Element>> {
        self.admit_points(f, points)?;
        let (height, count) = (f.row_count(), points.iter().map(Vec::len).sum::<usize>());
        allow(self.base(), [height; 2], count.div_ceil(height.max(1)))?;
        let (mut places, mut values) = (Vec::new(), Vec::new());
        for (j, points) in points.iter().enumerate() {
            let column = f.rows().map(|row| self.ring.evaluate_many(&row[j], points));
            values.push(column.collect::<Result<Vec<_>>>()?);
            places.extend(points.iter().enumerate().map(|(k, point)| (point, j, k)));
        }
        places.sort_unstable();
        let equations =
            Matrix::from_fn(count, height, |e, i| values[places[e].1][i][places[e].2].clone());
        let points = Vec::from_iter(places.iter().map(|place| place.0.clone()));
        let leaf = if options.iterative { usize::MAX } else { self.leaf_equations(height.max(2)) };
        self.square_basis(height, options, &|degrees| {
            in_pool_if(height * count >= PARALLEL_COEFFICIENTS, || {
                self.interpolants(&equations, &points, degrees, leaf)
            })
        })
    }

    pub(crate) fn admit_points(&self, f: &Over<R>, points: &[Vec<R::Element>]) -> Result<()> {
        one_for_each_column("list of points", points.len(), f.column_count())?;
        points.iter().try_for_each(|points| admit(self.base(), points))?;
        self.admit(f)
    }

    /// The value of v at each point is orthogonal to that row of `equations`. Equal points are
    /// neighbours.
    fn interpolants(
        &self,
        equations: &Matrix<R::Element>,
        points: &[R::Element],
        degrees: &mut [i64],
        leaf: usize,
    ) -> Result<Over<R>> {
        let (count, height) = (points.len(), degrees.len());
        if count <= leaf {
            return self.interpolants_in_turn(equations, points, degrees);
        }
        let (early, late) = points.split_at(count / 2);
        let first =
            self.interpolants(&equations.block(0..early.len(), 0..height), early, degrees, leaf)?;
        let residual =
            self.residual(&first, &equations.block(early.len()..count, 0..height), late)?;
        self.times(&self.interpolants(&residual, late, degrees, leaf)?, &first)
    }

    /// What the equations ask of the coordinates in `basis`.
    fn residual(
        &self,
        basis: &Over<R>,
        equations: &Matrix<R::Element>,
        points: &[R::Element],
    ) -> Result<Matrix<R::Element>> {
        let (height, control) = (basis.row_count(), self.ring.watcher());
        let runs = Vec::from_iter(points.chunk_by(|a, b| a == b));
        let mut residual = Matrix::from_entries(0, height, Vec::new());
        // The values at more points than this would outgrow the basis, and come no faster.
        for runs in runs.chunks(2 * length(basis.entries()).max(1)) {
            let distinct = Vec::from_iter(runs.iter().map(|run| run[0].clone()));
            let parallel = height * height * runs.len() >= PARALLEL_COEFFICIENTS;
            let values = map_if(parallel, basis.entries(), |entry| {
                self.ring.evaluate_many(entry, &distinct)
            });
            let values = values.into_iter().collect::<Result<Vec<_>>>()?;
            for (k, run) in runs.iter().enumerate() {
                let transpose =
                    Matrix::from_fn(height, height, |j, i| values[i * height + j][k].clone());
                let done = residual.row_count();
                let block = equations.block(done..done + run.len(), 0..height);
                residual.append_rows(ring_product(self.base(), &block, &transpose, &control)?);
            }
        }
        Ok(residual)
    }

    fn interpolants_in_turn(
        &self,
        equations: &Matrix<R::Element>,
        points: &[R::Element],
        degrees: &mut [i64],
    ) -> Result<Over<R>> {
        let (base, residuals) =
            (self.base(), equations.transpose().rows().map(<[_]>::to_vec).collect());
        let (mut rows, mut start) = (Rows::new(self, residuals, degrees), 0);
        for run in points.chunk_by(|a, b| a == b) {
            rows.step(start..start + run.len(), &run[0], |residual| {
                for (value, point) in residual.iter_mut().zip(&points[start..]) {
                    *value = base.mul(value, &base.sub(point, &run[0]));
                }
            })?;
            start += run.len();
        }
        Ok(rows.into_basis())
    }
}
