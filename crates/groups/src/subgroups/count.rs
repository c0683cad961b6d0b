//! Counting by Birkhoff's formula. Let l(i) and m(i) be the numbers of parts above i in the types of
//! a p-group and of a subgroup. The subgroups of that type number
//! Π p^(m(i+1)·(l(i) − m(i))) · [l(i) − m(i+1) choose m(i) − m(i+1)]_p.
//! Each factor ties only two neighbouring levels, so sums over types go level by level.

use std::collections::BTreeMap;

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result};

use super::primary::{Primary, Types, height};
use super::{AbelianGroup, Filter};

/// The most rows of a table of counts.
const MOST_ROWS: usize = 1_000_000;
/// The most products for one prime, and the most bits of the partial sums that it holds.
const MOST_PRODUCTS: f64 = 3e8;
const MOST_HELD_BITS: f64 = 8e9;

impl AbelianGroup {
    /// The number of subgroups that pass `filter`, by formula.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a filter with a number that is not positive; [`Error::Limit`] where
    /// both the exponents and the number of factors are in the hundreds; [`Error::Stopped`].
    pub fn count(&self, filter: &Filter) -> Result<Integer> {
        let Some(parts) = self.parts(filter)? else { return Ok(Integer::ZERO) };
        parts.iter().try_fold(Integer::ONE, |count, (primary, types)| {
            let sums = sums(primary, types, false, &self.control)?;
            Ok(count * sums.into_values().fold(Integer::ZERO, |total, sum| total + sum))
        })
    }

    /// Each order that a subgroup which passes `filter` has, ascending, with their number.
    ///
    /// # Errors
    /// Those of [`count`](Self::count), and [`Error::Limit`] past a million orders.
    pub fn count_by_order(&self, filter: &Filter) -> Result<Vec<(Integer, Integer)>> {
        let Some(parts) = self.parts(filter)? else { return Ok(Vec::new()) };
        allow_rows(parts.iter().map(|(_, types)| types.most_size + 1 - types.least_size))?;
        let mut rows = vec![(Integer::ONE, Integer::ONE)];
        for (primary, types) in &parts {
            let mut by_size = BTreeMap::<usize, Integer>::new();
            sums(primary, types, true, &self.control)?
                .into_iter()
                .for_each(|((_, size), sum)| *by_size.entry(size).or_default() += sum);
            let local = by_size.into_iter().map(|(size, sum)| (primary.power(size), sum));
            rows = local
                .flat_map(|(power, sum)| {
                    rows.iter().map(move |(order, count)| (order * &power, count * &sum))
                })
                .collect();
        }
        rows.sort();
        Ok(rows)
    }

    /// The invariants of each type of subgroup that passes `filter`, by rising order, with their
    /// number.
    ///
    /// # Errors
    /// Those of [`count`](Self::count), and [`Error::Limit`] past a million types.
    pub fn count_by_type(&self, filter: &Filter) -> Result<Vec<(Vec<Integer>, Integer)>> {
        let Some(parts) = self.parts(filter)? else { return Ok(Vec::new()) };
        allow_rows(parts.iter().map(|(_, types)| types.all().take(MOST_ROWS + 1).count()))?;
        let mut rows = vec![(vec![Integer::ONE; self.moduli.len()], Integer::ONE)];
        for (primary, types) in &parts {
            let (formula, mut longer) = (Formula::new(primary, types, false)?, Vec::new());
            for shape in types.all() {
                self.control.check()?;
                let (local, powers) = (
                    formula.of_type(&shape),
                    Vec::from_iter(shape.iter().rev().map(|&part| primary.power(part))),
                );
                longer.extend(rows.iter().map(|(orders, count)| {
                    (orders.iter().zip(&powers).map(|(a, b)| a * b).collect(), count * &local)
                }));
            }
            rows = longer;
        }
        rows.iter_mut().for_each(|(orders, _)| orders.retain(|order| *order != Integer::ONE));
        rows.sort_by_cached_key(|(orders, _)| {
            (orders.iter().fold(Integer::ONE, |order, n| order * n), orders.len(), orders.clone())
        });
        Ok(rows)
    }
}

fn allow_rows(counts: impl Iterator<Item = usize>) -> Result<()> {
    if counts.fold(1, usize::saturating_mul) > MOST_ROWS {
        return Err(Error::Limit(
            "the table is past the limit of a million rows; add a filter".into(),
        ));
    }
    Ok(())
}

struct Formula<'a> {
    primary: &'a Primary,
    /// Gaussian binomials, by Pascal's rule.
    binomials: Vec<Vec<Integer>>,
}

impl<'a> Formula<'a> {
    /// Refuses a group whose sums would be too costly.
    fn new(primary: &'a Primary, types: &Types, by_size: bool) -> Result<Self> {
        let (rank, levels) = (height(&primary.shape, 0), primary.shape[0] as f64);
        let states = (height(&types.ceiling, 0) + 1) as f64;
        let sizes = if by_size { types.most_size as f64 + 1.0 } else { 1.0 };
        let bits = levels * (rank * rank) as f64 / 4.0 * primary.prime.log2();
        let products = levels * states * states * sizes * (1.0 + bits / 2e4);
        if products > MOST_PRODUCTS
            || states * sizes * bits > MOST_HELD_BITS
            || (rank * rank) as f64 * bits / levels > 6.0 * MOST_HELD_BITS
        {
            return Err(Error::Limit("the count is past the limit of its formula: the exponents or the factors are too many".into()));
        }
        let mut binomials = vec![vec![Integer::ONE]];
        for n in 1..=rank {
            let above = &binomials[n - 1];
            let inner = (1..n).map(|k| &above[k - 1] + primary.power(k) * &above[k]);
            binomials.push([Integer::ONE].into_iter().chain(inner).chain([Integer::ONE]).collect());
        }
        Ok(Self { primary, binomials })
    }

    /// The factor of a level with `parts` parts, under one with `above`.
    fn factor(&self, level: usize, parts: usize, above: usize) -> Integer {
        let whole = height(&self.primary.shape, level);
        self.primary.power(above * (whole - parts)) * &self.binomials[whole - above][parts - above]
    }

    fn of_type(&self, shape: &[usize]) -> Integer {
        (0..shape[0]).fold(Integer::ONE, |count, level| {
            count * self.factor(level, height(shape, level), height(shape, level + 1))
        })
    }
}

/// The number of subgroups of the `types`, by their rank and their size. The size is given as 0
/// where nothing depends on it.
pub(super) fn sums(
    primary: &Primary,
    types: &Types,
    by_size: bool,
    control: &Control,
) -> Result<BTreeMap<(usize, usize), Integer>> {
    let whole: usize = types.ceiling.iter().sum();
    if types.least_size == whole {
        let count = Formula::new(primary, types, false)?.of_type(&types.ceiling);
        return Ok(BTreeMap::from([((height(&types.ceiling, 0), whole), count)]));
    }
    let by_size = by_size || types.least_size > 0 || types.most_size < whole;
    let formula = Formula::new(primary, types, by_size)?;
    let mut sums = BTreeMap::from([((0, 0), Integer::ONE)]);
    for level in (0..types.ceiling[0]).rev() {
        let mut lower = BTreeMap::<_, Integer>::new();
        for ((above, size), sum) in sums {
            control.check()?;
            for parts in above..=height(&types.ceiling, level) {
                let size = if by_size { size + parts } else { 0 };
                // Each lower level has at least as many parts.
                if !by_size || size + parts * level <= types.most_size {
                    lower
                        .entry((parts, size))
                        .or_default()
                        .add_product(&sum, &formula.factor(level, parts, above));
                }
            }
        }
        sums = lower;
    }
    sums.retain(|&(_, size), _| size >= types.least_size);
    Ok(sums)
}
