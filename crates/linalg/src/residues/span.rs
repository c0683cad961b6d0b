//! The lattice that some rows generate together with N·Zⁿ, for any N and without its factors.
//!
//! It is kept as a triangular basis that starts as N·I. All entries off the diagonal are residues
//! (Domich, Kannan and Trotter), and the rows whose pivot is not N are a Howell basis modulo N.

use reseau_rings::{
    Control, ControlExt, Integer, IntegerExt, LongResidues, Residues, Result, Ring, WordResidues,
};

use crate::{Matrix, MatrixExt, diagonal, shape};

/// The Hermite basis of the lattice that the rows of `a` and `modulus`·I generate.
pub fn hermite_modulo(
    a: &Matrix<Integer>,
    modulus: &Integer,
    control: &Control,
) -> Result<Matrix<Integer>> {
    match modulus.to_u64() {
        Some(word) => Span::new(WordResidues::new(word)?, a, control).hermite(a),
        None => Span::new(LongResidues::new(modulus.clone())?, a, control).hermite(a),
    }
}

/// An X with X·A ≡ B if there is one, and the Hermite basis of {v : v·A ≡ 0}.
pub type Congruent = (Option<Matrix<Integer>>, Matrix<Integer>);

/// Solves X·`a` ≡ `b` modulo `modulus`. Each row of X is reduced by the basis.
pub fn solve_congruences(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    modulus: &Integer,
    control: &Control,
) -> Result<Congruent> {
    match modulus.to_u64() {
        Some(word) => Span::new(WordResidues::new(word)?, a, control).solve(a, b),
        None => Span::new(LongResidues::new(modulus.clone())?, a, control).solve(a, b),
    }
}

struct Span<'a, R: Ring> {
    ring: R,
    /// Divisors of N.
    pivots: Vec<Integer>,
    /// The entries after each pivot, and then any that only follow the steps. Missing ones are 0.
    tails: Vec<Vec<R::Element>>,
    control: &'a Control,
}

/// A row of A that enlarged the span: `order` times it is a combination of those that did before.
struct Generator<T> {
    row: usize,
    order: Integer,
    relation: Vec<T>,
}

impl<'a, R: Residues> Span<'a, R> {
    fn new(ring: R, a: &Matrix<Integer>, control: &'a Control) -> Self {
        let pivots = vec![ring.characteristic(); a.column_count()];
        Self { ring, tails: vec![Vec::new(); pivots.len()], pivots, control }
    }

    fn residues(&self, row: &[Integer]) -> Vec<R::Element> {
        row.iter().map(|x| self.ring.element(x)).collect()
    }

    fn add_multiple(&self, target: &mut [R::Element], factor: &Integer, source: &[R::Element]) {
        if let Some(first) = source.iter().position(|x| !self.ring.is_zero(x)) {
            let factor = self.ring.element(factor);
            if !self.ring.is_zero(&factor) {
                self.ring.add_multiple(&mut target[first..], &factor, &source[first..]);
            }
        }
    }

    /// Reduces `entry` modulo `pivot`, and lets `rest` follow, whose part in that row is `source`.
    fn reduce(
        &self,
        (entry, rest): (&mut R::Element, &mut [R::Element]),
        pivot: &Integer,
        source: &[R::Element],
    ) -> Result<()> {
        if !self.ring.is_zero(entry) {
            self.control.check()?;
            let (quotient, remainder) = self.ring.lift(entry).div_rem_euclid(pivot);
            *entry = self.ring.element(&remainder);
            self.add_multiple(rest, &-quotient, source);
        }
        Ok(())
    }

    /// Clears `row` from column `start` on, up to the first entry that its pivot does not divide.
    fn clear(&self, row: &mut [R::Element], start: usize) -> Result<Option<usize>> {
        for j in start..self.pivots.len() {
            let parts = row[j..].split_first_mut().expect("the row is wide enough");
            self.reduce(parts, &self.pivots[j], &self.tails[j])?;
            if !self.ring.is_zero(&row[j]) {
                return Ok(Some(j));
            }
        }
        Ok(None)
    }

    /// Adds `row` to the span, and gives the index of the old span in the new.
    fn insert(&mut self, row: &mut [R::Element]) -> Result<Integer> {
        let (mut index, mut start) = (Integer::ONE, 0);
        while let Some(j) = self.clear(row, start)? {
            let (entry, tail) = (self.ring.lift(&row[j]), &mut row[j + 1..]);
            let (gcd, s, t) = self.pivots[j].extended_gcd(&entry);
            let gain = self.pivots[j].div_exact(&gcd);
            let combined = |first: &Integer, second: &Integer| {
                let mut sum = vec![self.ring.zero(); tail.len()];
                self.add_multiple(&mut sum, first, &self.tails[j]);
                self.add_multiple(&mut sum, second, tail);
                sum
            };
            let (kept, left) = (combined(&s, &t), combined(&-entry.div_exact(&gcd), &gain));
            tail.clone_from_slice(&left);
            (self.pivots[j], self.tails[j], index, start) = (gcd, kept, index * gain, j + 1);
        }
        Ok(index)
    }

    fn hermite(mut self, a: &Matrix<Integer>) -> Result<Matrix<Integer>> {
        let (height, width) = shape(a);
        for (i, row) in a.rows().enumerate() {
            if self.pivots.iter().all(|pivot| *pivot == Integer::ONE) {
                return Ok(Matrix::identity(width));
            }
            self.control.report("eliminating", Some(i as f64 / height as f64));
            self.insert(&mut self.residues(row))?;
        }
        let mut form = diagonal(width, width, &self.pivots);
        for i in (0..width).rev() {
            let mut tail = std::mem::take(&mut self.tails[i]);
            for (k, j) in (i + 1..).enumerate().take(tail.len()) {
                let parts = tail[k..].split_first_mut().expect("the tail is wide enough");
                self.reduce(parts, &self.pivots[j], &self.tails[j])?;
                form[(i, j)] = self.ring.lift(&tail[k]);
            }
            self.tails[i] = tail;
        }
        Ok(form)
    }

    /// Takes the rows from the last to the first, and follows only those that enlarge the span.
    /// What is left of each is then its row of the Hermite basis.
    fn solve(mut self, a: &Matrix<Integer>, b: &Matrix<Integer>) -> Result<Congruent> {
        let (height, width) = shape(a);
        let (mut generators, mut basis) = (Vec::new(), diagonal(height, height, &[]));
        for i in (0..height).rev() {
            self.control.report("solving congruences", Some(1.0 - i as f64 / height as f64));
            let mut row = self.residues(a.row(i));
            row.resize(width + generators.len(), self.ring.zero());
            row.push(self.ring.one());
            let order = self.insert(&mut row)?;
            let mut relation = row[width..row.len() - 1].to_vec();
            self.write(&mut relation, &generators, basis.row_mut(i))?;
            basis[(i, i)] = order.clone();
            if order != Integer::ONE {
                generators.push(Generator { row: i, order, relation });
            }
        }
        let mut solution = diagonal(b.row_count(), height, &[]);
        for (i, target) in b.rows().enumerate() {
            let mut row = Vec::from_iter(target.iter().map(|x| self.ring.element(&-x)));
            row.resize(width + generators.len(), self.ring.zero());
            if self.clear(&mut row, 0)?.is_some() {
                return Ok((None, basis));
            }
            self.write(&mut row[width..], &generators, solution.row_mut(i))?;
        }
        Ok((Some(solution), basis))
    }

    /// Reduces the `factors` of the generators by their relations, and puts them in their places.
    fn write(
        &self,
        factors: &mut [R::Element],
        generators: &[Generator<R::Element>],
        vector: &mut [Integer],
    ) -> Result<()> {
        for (k, generator) in generators.iter().enumerate().rev() {
            let parts = factors[..=k].split_last_mut().expect("each generator has a factor");
            self.reduce(parts, &generator.order, &generator.relation)?;
            vector[generator.row] = self.ring.lift(&factors[k]);
        }
        Ok(())
    }
}
