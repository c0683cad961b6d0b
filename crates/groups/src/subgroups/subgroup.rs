//! One subgroup: its Hermite form and its invariants, and the operations on subgroups.

use reseau_linalg::{Matrix, MatrixExt, euclidean_smith};
use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Integers, Result, Ring};

use super::AbelianGroup;
use super::list::Basis;

/// A subgroup of an [`AbelianGroup`]. Two are equal if they have the same elements.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subgroup {
    /// The Hermite form of its preimage in Z^k: upper triangular, with each entry above the diagonal
    /// in `0..` the one on it.
    pub hermite: Matrix<Integer>,
    /// Independent generators, whose orders are the invariants.
    pub generators: Matrix<Integer>,
    /// The number of its elements.
    pub order: Integer,
    /// It is the product of cyclic groups of these orders. Each is above 1 and divides the next.
    pub invariants: Vec<Integer>,
    /// The invariants of the group modulo it.
    pub quotient: Vec<Integer>,
}

impl PartialEq for Subgroup {
    fn eq(&self, other: &Self) -> bool {
        self.hermite == other.hermite && self.order == other.order
    }
}

impl Eq for Subgroup {}

impl Subgroup {
    /// Whether `element` lies in it.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless it has an entry for each factor of the group.
    pub fn contains(&self, element: &[Integer]) -> Result<bool> {
        require_length(element.len(), self.hermite.column_count())?;
        Ok(coordinates(&self.hermite, element.to_vec()).is_some())
    }

    /// Whether it lies in `other`, a subgroup of the same group.
    pub fn is_within(&self, other: &Self) -> bool {
        self.hermite.rows().all(|row| other.contains(row) == Ok(true))
    }
}

fn require_length(length: usize, rank: usize) -> Result<()> {
    if length != rank {
        return Err(Error::Invalid(format!(
            "an element has {length} entries, but the group has {rank} factors"
        )));
    }
    Ok(())
}

/// The coefficients of `vector` in the rows of a Hermite form, if they are whole.
fn coordinates(hermite: &Matrix<Integer>, mut vector: Vec<Integer>) -> Option<Vec<Integer>> {
    let coefficient = |(i, row): (usize, &[Integer])| {
        let (quotient, rest) = vector[i].div_rem_euclid(&row[i]);
        Integers.add_multiple(&mut vector, &-&quotient, row);
        rest.is_zero().then_some(quotient)
    };
    hermite.rows().enumerate().map(coefficient).collect()
}

/// The Hermite form of the lattice of `rows` and diag(`moduli`). No entry outgrows its modulus.
pub(super) fn hermite_form<'a>(
    moduli: &[Integer],
    rows: impl Iterator<Item = &'a [Integer]>,
    control: &Control,
) -> Result<Matrix<Integer>> {
    let k = moduli.len();
    let mut form =
        Matrix::from_fn(k, k, |i, j| if i == j { moduli[i].clone() } else { Integer::ZERO });
    for row in rows {
        control.check()?;
        let mut row: Vec<Integer> = row.iter().zip(moduli).map(|(x, n)| x.modulo(n)).collect();
        for i in 0..k {
            if row[i].is_zero() {
                continue;
            }
            let (gcd, s, t) = form[(i, i)].extended_gcd(&row[i]);
            let (a, b) = (form[(i, i)].div_exact(&gcd), row[i].div_exact(&gcd));
            for j in i + 1..k {
                let (upper, lower) =
                    (&s * &form[(i, j)] + &t * &row[j], &a * &row[j] - &b * &form[(i, j)]);
                (form[(i, j)], row[j]) = (upper.modulo(&moduli[j]), lower.modulo(&moduli[j]));
            }
            form[(i, i)] = gcd;
        }
    }
    for (i, j) in (0..k).rev().flat_map(|i| (i + 1..k).map(move |j| (i, j))) {
        let (target, source) = form.row_pair(i, j);
        let quotient = target[j].div_floor(&source[j]);
        if !quotient.is_zero() {
            Integers.add_multiple(&mut target[j..], &-quotient, &source[j..]);
        }
    }
    Ok(form)
}

impl AbelianGroup {
    /// The subgroup that the rows of `generators` generate. They may be redundant, or none. This
    /// needs no factoring.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless they have an entry for each factor; [`Error::Stopped`].
    pub fn span(&self, generators: &Matrix<Integer>) -> Result<Subgroup> {
        let (k, control) = (self.moduli.len(), &self.control);
        if generators.row_count() > 0 {
            require_length(generators.column_count(), k)?;
        }
        let hermite = hermite_form(&self.moduli, generators.rows(), control)?;
        // With R·H = diag(n) and U·R·V = D, the rows of V⁻¹·H = D⁻¹·U·diag(n) have the orders D.
        let relation = |i: usize| {
            let vector =
                (0..k).map(|j| if i == j { self.moduli[i].clone() } else { Integer::ZERO });
            coordinates(&hermite, vector.collect()).expect("the form holds diag(n)")
        };
        let relations = Matrix::from_entries(k, k, (0..k).flat_map(relation).collect());
        let smith = euclidean_smith(&Integers, &relations, true, control)?;
        let (left, units) = (
            smith.left.expect("it was asked for"),
            smith.invariants.partition_point(|d| *d == Integer::ONE),
        );
        let invariants = smith.invariants[units..].to_vec();
        let entry = |i: usize, j: usize| {
            (&left[(units + i, j)] * &self.moduli[j])
                .div_exact(&invariants[i])
                .modulo(&self.moduli[j])
        };
        self.described(hermite, Matrix::from_fn(invariants.len(), k, entry), invariants.clone())
    }

    /// The least subgroup that holds both.
    ///
    /// # Errors
    /// Those of [`span`](Self::span).
    pub fn sum(&self, a: &Subgroup, b: &Subgroup) -> Result<Subgroup> {
        self.span(&Matrix::from_rows(a.hermite.rows().chain(b.hermite.rows()).map(<[_]>::to_vec))?)
    }

    /// The elements that lie in both.
    ///
    /// # Errors
    /// Those of [`span`](Self::span).
    pub fn intersection(&self, a: &Subgroup, b: &Subgroup) -> Result<Subgroup> {
        let k = self.moduli.len();
        [a, b]
            .iter()
            .try_for_each(|subgroup| require_length(subgroup.hermite.column_count(), k))?;
        // Zassenhaus: among the pairs (x + y, x), those whose first half is zero.
        let zeros = vec![Integer::ZERO; k];
        let pairs: Vec<_> = a
            .hermite
            .rows()
            .map(|x| [x, x].concat())
            .chain(b.hermite.rows().map(|y| [y, &zeros].concat()))
            .collect();
        let form = hermite_form(
            &[&self.moduli[..]; 2].concat(),
            pairs.iter().map(Vec::as_slice),
            &self.control,
        )?;
        self.span(&form.block(k..2 * k, k..2 * k))
    }

    /// The product of subgroups at different primes.
    pub(super) fn with_bases<'a>(
        &self,
        bases: impl Iterator<Item = &'a Basis> + Clone,
    ) -> Result<Subgroup> {
        self.control.check()?;
        let count = bases.clone().map(|basis| basis.orders.len()).max().unwrap_or(0);
        let mut generators = Matrix::from_fn(count, self.moduli.len(), |_, _| Integer::ZERO);
        let mut invariants = vec![Integer::ONE; count];
        for basis in bases {
            for ((row, order), i) in basis.rows.rows().zip(&basis.orders).zip((0..count).rev()) {
                invariants[i] *= order;
                let sums = generators.row_mut(i).iter_mut().zip(row).zip(&self.moduli);
                sums.for_each(|((sum, term), n)| *sum = (&*sum + term).modulo(n));
            }
        }
        self.described(
            hermite_form(&self.moduli, generators.rows(), &self.control)?,
            generators,
            invariants,
        )
    }

    /// Changes `element` for the generator of its cyclic group whose first non-zero entry is least.
    fn simplify(&self, element: &mut [Integer], order: &Integer) {
        let Some((first, n)) = element.iter().zip(&self.moduli).find(|(x, _)| !x.is_zero()) else {
            return;
        };
        let (gcd, mut unit, _) = first.extended_gcd(n);
        if gcd != *first {
            while unit.gcd(order) != Integer::ONE {
                unit += n.div_exact(&gcd);
            }
            element.iter_mut().zip(&self.moduli).for_each(|(x, n)| *x = (&*x * &unit).modulo(n));
        }
    }

    fn described(
        &self,
        hermite: Matrix<Integer>,
        mut generators: Matrix<Integer>,
        invariants: Vec<Integer>,
    ) -> Result<Subgroup> {
        invariants
            .iter()
            .enumerate()
            .for_each(|(i, order)| self.simplify(generators.row_mut(i), order));
        let mut quotient = match hermite.entries() {
            // The usual case of two factors, without the general machinery.
            [a, b, _, d] => {
                let first = a.gcd(b).gcd(d);
                vec![first.clone(), (a * d).div_exact(&first)]
            }
            _ => euclidean_smith(&Integers, &hermite, false, &self.control)?.invariants,
        };
        quotient.retain(|order| *order != Integer::ONE);
        let order = invariants.iter().fold(Integer::ONE, |order, n| order * n);
        Ok(Subgroup { hermite, generators, order, invariants, quotient })
    }
}
