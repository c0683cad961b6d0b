//! The lattice of subgroups. It is the product of one lattice for each prime, and in a p-group the
//! maximal subgroups of H are the hyperplanes of H / pH.

use std::collections::HashMap;

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{ControlExt, Error, Integer, IntegerExt, Integers, Result, Ring};

use super::count::sums;
use super::list::{Basis, Cursor};
use super::primary::{Primary, Types};
use super::subgroup::hermite_form;
use super::{AbelianGroup, Filter, Subgroup};

/// The most entries of all the Hermite forms, and the most covering pairs.
const MOST_ENTRIES: u64 = 1 << 25;
const MOST_SUBGROUPS: u64 = 2_000_000;
const MOST_EDGES: u64 = 30_000_000;

/// All the subgroups of a group, and which lie directly under which.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SubgroupLattice {
    /// By rising order.
    pub subgroups: Vec<Subgroup>,
    /// For each subgroup, the number of prime factors of its order.
    pub levels: Vec<usize>,
    /// The pairs (i, j), ascending, for which subgroup i is maximal in subgroup j.
    pub edges: Vec<(usize, usize)>,
}

/// The lattice at one prime.
struct Local {
    bases: Vec<Basis>,
    levels: Vec<usize>,
    /// The maximal subgroups of each.
    below: Vec<Vec<usize>>,
}

impl AbelianGroup {
    /// The numbers of subgroups and of edges in the [`lattice`](Self::lattice), by formula.
    ///
    /// # Errors
    /// Those of [`count`](Self::count).
    pub fn lattice_size(&self) -> Result<(Integer, Integer)> {
        self.size_of(&self.parts(&Filter::new())?.unwrap_or_default())
    }

    fn size_of(&self, parts: &[(Primary, Types)]) -> Result<(Integer, Integer)> {
        parts.iter().try_fold((Integer::ONE, Integer::ZERO), |(nodes, edges), (primary, types)| {
            let (mut local_nodes, mut local_edges) = (Integer::ZERO, Integer::ZERO);
            for ((rank, _), count) in sums(primary, types, false, &self.control)? {
                let hyperplanes = (primary.power(rank) - Integer::ONE)
                    .div_exact(&(&primary.prime - Integer::ONE));
                local_edges.add_product(&count, &hyperplanes);
                local_nodes += count;
            }
            Ok((&nodes * &local_nodes, edges * local_nodes + nodes * local_edges))
        })
    }

    /// The Hasse diagram of the subgroups, in time proportional to its size.
    ///
    /// # Errors
    /// [`Error::Limit`], at once, past 2,000,000 subgroups (fewer with over four factors) or
    /// 30,000,000 edges; [`Error::Stopped`].
    pub fn lattice(&self) -> Result<SubgroupLattice> {
        let parts = self.parts(&Filter::new())?.unwrap_or_default();
        let (nodes, edges) = self.size_of(&parts)?;
        let words: u64 = self.moduli.iter().map(|n| n.bits().div_ceil(64)).sum();
        let most = MOST_SUBGROUPS.min(MOST_ENTRIES / (words * self.moduli.len() as u64).max(1));
        if nodes > most.into() || edges > MOST_EDGES.into() {
            return Err(Error::Limit(format!(
                "the diagram has {} subgroups and {} edges, past the limit of {most} and {MOST_EDGES}",
                nodes.brief(),
                edges.brief()
            )));
        }
        let locals = parts
            .into_iter()
            .map(|(primary, types)| self.local(primary, types))
            .collect::<Result<Vec<_>>>()?;
        // A subgroup's number has a digit for each prime.
        let (count, mut all, mut edges) =
            (locals.iter().map(|local| local.bases.len()).product(), Vec::new(), Vec::new());
        for index in 0..count {
            let (mut weight, mut level, mut bases) = (1, 0, Vec::new());
            for local in &locals {
                let digit = index / weight % local.bases.len();
                edges.extend(
                    local.below[digit]
                        .iter()
                        .map(|lower| (index - (digit - lower) * weight, index)),
                );
                bases.push(&local.bases[digit]);
                (weight, level) = (weight * local.bases.len(), level + local.levels[digit]);
            }
            all.push((self.with_bases(bases.iter().copied())?, level, index));
        }
        all.sort_by(|a, b| a.0.order.cmp(&b.0.order));
        let mut places = vec![0; count];
        all.iter().enumerate().for_each(|(place, (_, _, index))| places[*index] = place);
        edges.iter_mut().for_each(|edge| *edge = (places[edge.0], places[edge.1]));
        edges.sort_unstable();
        let (subgroups, levels) =
            all.into_iter().map(|(subgroup, level, _)| (subgroup, level)).unzip();
        Ok(SubgroupLattice { subgroups, levels, edges })
    }

    fn local(&self, primary: Primary, types: Types) -> Result<Local> {
        let (prime, mut cursor) = (primary.prime.clone(), Cursor::new(primary, types));
        let mut local = Local { bases: Vec::new(), levels: Vec::new(), below: Vec::new() };
        let form = |rows: &Matrix<Integer>| hermite_form(&self.moduli, rows.rows(), &self.control);
        let mut places = HashMap::new();
        loop {
            // The list goes by rising order, so the maximal subgroups are there already.
            let (basis, mut below) = (cursor.basis().clone(), Vec::new());
            for lead in 0..basis.rows.row_count() {
                // The kernels of the forms with 1 at `lead`, zeros before it, and any digits after.
                let (mut rows, step) = (basis.rows.clone(), basis.rows.row(lead));
                rows.row_mut(lead).iter_mut().for_each(|entry| *entry *= &prime);
                let mut digits = vec![Integer::ZERO; rows.row_count()];
                loop {
                    below.push(places[&form(&rows)?]);
                    // Adding the lead p times over stays within the kernel, so nothing is undone.
                    let moved = (lead + 1..digits.len()).any(|row| {
                        Integers.add_multiple(rows.row_mut(row), &Integer::ONE, step);
                        digits[row] = (&digits[row] + Integer::ONE).modulo(&prime);
                        !digits[row].is_zero()
                    });
                    if !moved {
                        break;
                    }
                }
            }
            self.control.report("finding the covers", None);
            places.insert(form(&basis.rows)?, local.bases.len());
            local.levels.push(below.first().map_or(0, |&lower: &usize| local.levels[lower] + 1));
            local.bases.push(basis);
            local.below.push(below);
            if !cursor.advance() {
                return Ok(local);
            }
        }
    }
}
