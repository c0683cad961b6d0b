//! The choice of shift polynomials (after Jochemsz and May, 2006).
//!
//! The monomials are those of the products of `depth` equations, perhaps times powers of one
//! variable. Each leads one row: a monomial times as many equations as stay within the set, and
//! times the power of N that is then still needed. So the lattice is triangular, and its
//! determinant is known before it is built.

use std::collections::{BTreeSet, HashMap};

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use super::multivariate::{Monomial, product_of};
use super::system::System;

pub(super) const MOST_MONOMIALS: usize = 400;
/// Up to this many variables, extra shifts in each are tried.
const SHIFTED_VARIABLES: usize = 6;

/// An integer polynomial from a reduced lattice.
pub(super) struct Short {
    pub terms: Vec<(Monomial, Integer)>,
    /// Whether it is short enough to be zero over Z at every root.
    pub is_sure: bool,
}

#[derive(Clone)]
struct Row {
    /// The earlier row and the equation whose product this is; a bare monomial if `None`.
    factors: Option<(usize, usize)>,
    /// The number of equations in it.
    level: usize,
    /// Log2 of its diagonal entry, without the power of N.
    size: f64,
    support: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Shifts<'a> {
    system: &'a System<'a>,
    /// Ascending, each with its row.
    monomials: Vec<Monomial>,
    rows: Vec<Row>,
    /// The rows that are used. They hold no other monomials than their own.
    kept: Vec<usize>,
    multiplicity: usize,
    /// The bits by which the short vectors are expected to be short enough.
    pub margin: f64,
}

impl<'a> Shifts<'a> {
    /// The lattices of this depth that are worth a try, in order: the smallest that should work, and
    /// the one with the widest margin. There are none if all are too large.
    pub fn choices(
        systems: &'a [System<'a>],
        depth: usize,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let (mut smallest, mut surest) = (None::<Self>, None::<Self>);
        for system in systems.iter().filter(|system| !system.equations.is_empty()) {
            for monomials in monomial_sets(system, depth) {
                control.check()?;
                let whole = Self::new(system, monomials);
                // Modulo N itself nothing is gained by a lower multiplicity.
                let lowest = if system.least == system.modulus { depth } else { 1 };
                for multiplicity in lowest..=depth {
                    let shifts = whole.pruned(multiplicity);
                    if shifts.margin > 0.0
                        && smallest.as_ref().is_none_or(|other| shifts.rank() < other.rank())
                    {
                        smallest = Some(shifts.clone());
                    }
                    let merit = |shifts: &Self| shifts.margin / shifts.multiplicity as f64;
                    if surest.as_ref().is_none_or(|other| merit(&shifts) > merit(other)) {
                        surest = Some(shifts);
                    }
                }
            }
        }
        let surest = surest
            .filter(|surest| smallest.as_ref().is_none_or(|other| other.rank() < surest.rank()));
        Ok(smallest.into_iter().chain(surest).collect())
    }

    fn new(system: &'a System<'a>, set: BTreeSet<Monomial>) -> Self {
        let mut monomials = Vec::from_iter(set);
        monomials.sort_by(|a, b| system.compare(a, b));
        let bare = |(i, monomial): (usize, &Monomial)| Row {
            factors: None,
            level: 0,
            size: system.size(monomial),
            support: vec![i],
        };
        let (mut rows, products) = (
            Vec::from_iter(monomials.iter().enumerate().map(bare)),
            product_table(system, &monomials),
        );
        // A product leads with a later monomial, so each row is final when its turn comes.
        for earlier in 0..rows.len() {
            for (equation, table) in products.iter().enumerate() {
                let Some(row) = table[earlier].as_ref().map(|places| places[0]) else { continue };
                if rows[row].level > rows[earlier].level {
                    continue;
                }
                let mut is_used = vec![false; rows.len()];
                let mark = |&i: &usize| {
                    table[i]
                        .as_ref()
                        .map(|places| places.iter().for_each(|&place| is_used[place] = true))
                };
                if rows[earlier].support.iter().try_for_each(mark).is_some() {
                    let (leader, coefficient) = &system.equations[equation][0];
                    rows[row] = Row {
                        factors: Some((earlier, equation)),
                        level: rows[earlier].level + 1,
                        size: rows[earlier].size + system.size(leader) + coefficient.log2(),
                        support: (0..=row).filter(|&i| is_used[i]).collect(),
                    };
                }
            }
        }
        Self { system, monomials, rows, kept: Vec::new(), multiplicity: 0, margin: 0.0 }
    }

    /// The lattice for this power of the divisor, less the rows that do not help: a row goes, with
    /// all that hold its monomial, if together they are longer than the power.
    fn pruned(&self, multiplicity: usize) -> Self {
        let (modulus, goal) =
            (self.system.modulus.log2(), multiplicity as f64 * self.system.least.log2());
        let excess =
            |row: &Row| row.size + multiplicity.saturating_sub(row.level) as f64 * modulus - goal;
        let excesses: Vec<f64> = self.rows.iter().map(excess).collect();
        let mut holders = vec![Vec::new(); self.rows.len()];
        (0..self.rows.len())
            .for_each(|i| self.rows[i].support.iter().for_each(|&j| holders[j].push(i)));
        let mut is_kept = vec![true; self.rows.len()];
        for first in (0..self.rows.len()).rev().filter(|&i| excesses[i] > 0.0) {
            let (mut rest, mut gain) = (is_kept.clone(), 0.0);
            let mut doomed = vec![first];
            while let Some(row) = doomed.pop() {
                if std::mem::take(&mut rest[row]) {
                    gain += excesses[row];
                    doomed.extend(holders[row].iter().filter(|&&holder| rest[holder]));
                }
            }
            // Every variable must still occur.
            let occurs = |variable: usize| {
                self.monomials
                    .iter()
                    .zip(&rest)
                    .any(|(monomial, &kept)| kept && monomial[variable] > 0)
            };
            if gain > 0.0 && (0..self.system.radii.len()).all(occurs) {
                is_kept = rest;
            }
        }
        let kept: Vec<usize> = (0..self.rows.len()).filter(|&i| is_kept[i]).collect();
        let n = kept.len() as f64;
        let margin = -kept.iter().map(|&i| excesses[i]).sum::<f64>() / n - 0.02 * n;
        Self { kept, multiplicity, margin, ..self.clone() }
    }

    pub fn rank(&self) -> usize {
        self.kept.len()
    }

    /// The value of each monomial that is kept, at the bounds.
    fn scales(&self) -> Vec<Integer> {
        let scale = |&i: &usize| {
            self.monomials[i]
                .iter()
                .zip(self.system.radii)
                .fold(Integer::ONE, |scale, (&e, radius)| scale * radius.pow(e.into()))
        };
        self.kept.iter().map(scale).collect()
    }

    pub fn matrix(&self, control: &Control) -> Result<Matrix<Integer>> {
        let (n, products) = (self.rows.len(), product_table(self.system, &self.monomials));
        let mut all = Matrix::<Integer>::identity(n);
        for (i, row) in self.rows.iter().enumerate() {
            let Some((earlier, equation)) = row.factors else { continue };
            control.check()?;
            let (target, source) = all.row_pair(i, earlier);
            target[i] = Integer::ZERO;
            for &j in &self.rows[earlier].support {
                let places = products[equation][j].iter().flatten();
                places
                    .zip(&self.system.equations[equation])
                    .for_each(|(&place, (_, c))| target[place].add_product(&source[j], c));
            }
        }
        let (scales, mut entries) = (self.scales(), Vec::new());
        for &i in &self.kept {
            control.check()?;
            let power = self
                .system
                .modulus
                .pow(self.multiplicity.saturating_sub(self.rows[i].level) as u64);
            entries.extend(
                self.kept.iter().zip(&scales).map(|(&j, scale)| &all[(i, j)] * scale * &power),
            );
        }
        Ok(Matrix::from_entries(self.rank(), self.rank(), entries))
    }

    /// The rows of the `reduced` lattice as polynomials, from the shortest.
    pub fn short_polynomials(&self, reduced: &Matrix<Integer>) -> Vec<Short> {
        let (scales, limit) = (self.scales(), self.system.least.pow(self.multiplicity as u64));
        let mut rows: Vec<_> = reduced
            .rows()
            .map(|row| (row.iter().fold(Integer::ZERO, |sum, c| sum + c.abs()), row))
            .collect();
        rows.sort();
        let short = |(norm, row): (Integer, &[Integer])| {
            let terms =
                self.kept.iter().zip(row.iter().zip(&scales)).filter(|(_, (c, _))| !c.is_zero());
            Short {
                terms: terms
                    .map(|(&i, (c, scale))| (self.monomials[i].clone(), c.div_exact(scale)))
                    .collect(),
                is_sure: norm < limit,
            }
        };
        rows.into_iter().map(short).collect()
    }
}

/// For each equation and monomial, the places of its products with the equation's terms, if all of
/// them are among the monomials.
fn product_table(system: &System<'_>, monomials: &[Monomial]) -> Vec<Vec<Option<Vec<usize>>>> {
    let places: HashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
    let table = |terms: &Vec<(Monomial, Integer)>| {
        let row = |monomial: &Monomial| {
            terms.iter().map(|(term, _)| places.get(&product_of(monomial, term)).copied()).collect()
        };
        monomials.iter().map(row).collect()
    };
    system.equations.iter().map(table).collect()
}

/// The monomials of the products of up to `depth` equations, alone and with extra shifts in each
/// variable, as far as they stay within the limit.
fn monomial_sets(system: &System<'_>, depth: usize) -> Vec<BTreeSet<Monomial>> {
    let variables = system.radii.len();
    let extended = |set: &BTreeSet<Monomial>, factors: &BTreeSet<Monomial>| {
        let mut larger = set.clone();
        for factor in factors {
            larger.extend(set.iter().map(|monomial| product_of(monomial, factor)));
            (larger.len() <= MOST_MONOMIALS).then_some(())?;
        }
        Some(larger)
    };
    let support: BTreeSet<Monomial> =
        system.equations.iter().flatten().map(|(monomial, _)| monomial.clone()).collect();
    let Some(base) = (0..depth)
        .try_fold(BTreeSet::from([vec![0; variables]]), |set, _| extended(&set, &support))
    else {
        return Vec::new();
    };
    let mut sets = vec![base.clone()];
    for variable in (0..variables).filter(|_| variables <= SHIFTED_VARIABLES) {
        let factor = BTreeSet::from([(0..variables).map(|i| u32::from(i == variable)).collect()]);
        sets.extend(
            std::iter::successors(extended(&base, &factor), |set| extended(set, &factor))
                .take(depth),
        );
    }
    sets
}
