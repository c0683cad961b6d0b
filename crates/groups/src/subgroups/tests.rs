use std::collections::{BTreeMap, BTreeSet};

use reseau_linalg::Matrix;
use reseau_rings::Random;

use super::*;

/// A group of order up to 64, whose subsets are bit masks.
struct Small {
    moduli: Vec<usize>,
    sums: Vec<Vec<usize>>,
}

impl Small {
    fn new(moduli: &[usize]) -> Self {
        let mut group = Self { moduli: moduli.to_vec(), sums: Vec::new() };
        let order = moduli.iter().product();
        let sum = |a, b| {
            group.index(&Vec::from_iter(
                group.element(a).iter().zip(group.element(b)).map(|(x, y)| x + y),
            ))
        };
        group.sums = (0..order).map(|a| (0..order).map(|b| sum(a, b)).collect()).collect();
        group
    }

    fn element(&self, index: usize) -> Vec<Integer> {
        let weight = |place: usize| self.moduli[..place].iter().product::<usize>();
        self.moduli
            .iter()
            .enumerate()
            .map(|(place, n)| (index / weight(place) % n).into())
            .collect()
    }

    fn index(&self, element: &[Integer]) -> usize {
        element
            .iter()
            .zip(&self.moduli)
            .rev()
            .fold(0, |index, (x, n)| index * n + x.to_i64().unwrap() as usize % n)
    }

    fn join(&self, mut set: u64, element: usize) -> u64 {
        loop {
            let larger = (0..self.sums.len())
                .filter(|i| set >> i & 1 == 1)
                .fold(set, |set, i| set | 1 << self.sums[i][element]);
            if std::mem::replace(&mut set, larger) == larger {
                return set;
            }
        }
    }

    fn span(&self, rows: &Matrix<Integer>) -> u64 {
        rows.rows().fold(1, |set, row| self.join(set, self.index(row)))
    }

    fn subgroups(&self) -> BTreeSet<u64> {
        let (mut all, mut fresh) = (BTreeSet::from([1]), vec![1]);
        while let Some(set) = fresh.pop() {
            fresh.extend(
                (0..self.sums.len())
                    .map(|x| self.join(set, x))
                    .filter(|&larger| all.insert(larger)),
            );
        }
        all
    }

    /// Checks all that `subgroup` says of itself, and returns its elements.
    fn elements(&self, subgroup: &Subgroup) -> u64 {
        let set = self.span(&subgroup.generators);
        assert_eq!(
            (self.span(&subgroup.hermite), &subgroup.order),
            (set, &set.count_ones().into())
        );
        let orders = subgroup
            .generators
            .rows()
            .map(|row| Integer::from(self.join(1, self.index(row)).count_ones()));
        assert!(orders.eq(subgroup.invariants.clone()));
        // The cosets that m kills tell the quotient's type.
        for m in (1..=self.sums.len()).filter(|m| self.sums.len().is_multiple_of(*m)) {
            let killed = (0..self.sums.len())
                .filter(|&x| set >> (0..m).fold(0, |sum, _| self.sums[sum][x]) & 1 == 1)
                .count();
            assert_eq!(
                subgroup
                    .quotient
                    .iter()
                    .fold(subgroup.order.clone(), |count, n| count * n.gcd(&m.into())),
                killed.into()
            );
        }
        set
    }
}

/// Every chain of invariants of a group of order up to `room`, from the largest.
fn chains(chain: Vec<usize>, room: usize) -> Vec<Vec<usize>> {
    let next = (2..=room).filter(|n| chain.last().is_none_or(|last| last % n == 0));
    next.flat_map(|n| chains([&chain[..], &[n]].concat(), room / n))
        .chain([chain.clone()])
        .collect()
}

#[test]
fn subgroups_and_covers_match_brute_force_up_to_order_64() {
    let (mut random, all) = (Random::new(0), chains(Vec::new(), 64));
    assert_eq!(all.len(), 117);
    for mut moduli in all.into_iter().chain([vec![4, 6], vec![1, 9, 1, 6], vec![10, 6], vec![1]]) {
        random.shuffle(&mut moduli);
        let (small, group) = (Small::new(&moduli), AbelianGroup::new(moduli.clone()).unwrap());
        let lattice = group.lattice().unwrap();
        let sets: Vec<u64> =
            lattice.subgroups.iter().map(|subgroup| small.elements(subgroup)).collect();
        assert_eq!(
            Vec::from_iter(small.subgroups()),
            Vec::from_iter(BTreeSet::from_iter(sets.clone())),
            "{moduli:?}"
        );
        let is_prime = |n: u32| n > 1 && (2..n).all(|d| !n.is_multiple_of(d));
        let pairs = (0..sets.len()).flat_map(|i| (0..sets.len()).map(move |j| (i, j)));
        let covers = pairs.filter(|&(i, j)| {
            sets[i] & !sets[j] == 0 && is_prime(sets[j].count_ones() / sets[i].count_ones())
        });
        assert!(covers.eq(lattice.edges.iter().copied()), "{moduli:?}");
        assert!(lattice.edges.iter().all(|&(i, j)| lattice.levels[i] + 1 == lattice.levels[j]));
        assert_eq!(group.lattice_size().unwrap(), (sets.len().into(), lattice.edges.len().into()));

        let (mut by_order, mut by_type) = (BTreeMap::new(), BTreeMap::new());
        for subgroup in &lattice.subgroups {
            *by_order.entry(subgroup.order.clone()).or_insert(Integer::ZERO) += Integer::ONE;
            *by_type.entry(subgroup.invariants.clone()).or_insert(Integer::ZERO) += Integer::ONE;
        }
        assert_eq!(group.count_by_order(&Filter::new()).unwrap(), Vec::from_iter(by_order));
        assert_eq!(BTreeMap::from_iter(group.count_by_type(&Filter::new()).unwrap()), by_type);
        for round in 0..8 {
            let [i, j] = [(); 2].map(|()| random.index(sets.len()));
            let (a, b) = (&lattice.subgroups[i], &lattice.subgroups[j]);
            let mut filter = Filter::new().cyclic(round & 1 == 1);
            (filter.order, filter.invariants) = (
                (round & 2 > 0).then(|| a.order.clone()),
                (round & 4 > 0).then(|| b.invariants.clone()),
            );
            let passes = |h: &Subgroup| {
                (!filter.cyclic || h.invariants.len() < 2)
                    && filter.order.iter().all(|n| *n == h.order)
                    && filter.invariants.iter().all(|n| *n == h.invariants)
            };
            let listed: Vec<_> = group.subgroups(&filter).unwrap().map(Result::unwrap).collect();
            assert!(
                listed.iter().all(passes)
                    && listed.len() == lattice.subgroups.iter().filter(|h| passes(h)).count()
            );
            assert_eq!(
                BTreeSet::from_iter(listed.iter().map(|h| small.span(&h.hermite))).len(),
                listed.len()
            );
            assert_eq!(group.count(&filter).unwrap(), listed.len().into());

            assert_eq!(small.elements(&group.intersection(a, b).unwrap()), sets[i] & sets[j]);
            let sum = group.sum(a, b).unwrap();
            assert_eq!(
                small.elements(&sum),
                b.generators.rows().fold(sets[i], |set, row| small.join(set, small.index(row)))
            );
            assert!(
                lattice.subgroups.contains(&sum) && a.is_within(b) == (sets[i] & !sets[j] == 0)
            );
            assert_eq!(
                a.contains(&small.element(round % small.sums.len())),
                Ok(sets[i] >> (round % small.sums.len()) & 1 == 1)
            );
        }
    }
}

#[test]
fn huge_groups_are_counted_and_filtered_at_once() {
    let n = Integer::from(2).pow(200);
    let group = AbelianGroup::new([n.clone(), n.clone()]).unwrap();
    // Z/p^e × Z/p^e has (p + 1)·p^(e − 1) cyclic subgroups of order p^e.
    let filter = Filter::new().cyclic(true).order(n.clone());
    assert_eq!(group.count(&filter).unwrap(), n.times_power_of_two(-1) * Integer::from(3));
    assert!(group.subgroups(&filter).unwrap().take(9).all(|h| h.unwrap().quotient == [n.clone()]));
    assert_eq!(group.count(&Filter::new().order(3)).unwrap(), Integer::ZERO);
    assert!(matches!(group.lattice(), Err(Error::Limit(_))));
}
