//! Relations, and their product into a congruence of squares.
//!
//! A relation is an edge between its two large primes, either of which may be 1. Around a cycle
//! every large prime occurs twice, so each independent cycle is a row of the matrix.

use std::collections::{HashMap, HashSet};

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Random, Stop};

use super::base::FactorBase;
use super::dependencies::dependencies;

/// Modulo n, the square of `root` is the product of `large` and of the primes of `columns`.
pub(super) struct Relation {
    pub root: Integer,
    pub columns: Box<[u32]>,
    pub large: [u32; 2],
}

#[derive(Default)]
pub(super) struct Relations {
    edges: Vec<(Relation, [u32; 2])>,
    /// The low word of each root, since two polynomials may find the same one.
    seen: HashSet<u64>,
    vertices: HashMap<u32, u32>,
    /// A forest whose trees are the connected components.
    leaders: Vec<u32>,
    cycles: usize,
}

impl Relations {
    pub fn new() -> Self {
        let mut relations = Self::default();
        // Most paths lead through 1, so the search for short cycles starts there.
        relations.vertex(1);
        relations
    }

    pub fn rows(&self) -> usize {
        self.cycles
    }

    pub fn add(&mut self, relation: Relation) {
        if !relation.root.limbs().first().is_some_and(|&low| self.seen.insert(low)) {
            return;
        }
        let ends = relation.large.map(|prime| self.vertex(prime));
        let [one, other] = ends.map(|end| self.leader(end));
        self.leaders[one.max(other) as usize] = one.min(other);
        self.cycles += usize::from(one == other);
        self.edges.push((relation, ends));
    }

    fn vertex(&mut self, prime: u32) -> u32 {
        *self.vertices.entry(prime).or_insert_with(|| {
            self.leaders.push(self.leaders.len() as u32);
            self.leaders.len() as u32 - 1
        })
    }

    fn leader(&mut self, mut vertex: u32) -> u32 {
        while self.leaders[vertex as usize] != vertex {
            let above = self.leaders[self.leaders[vertex as usize] as usize];
            self.leaders[vertex as usize] = above;
            vertex = above;
        }
        vertex
    }

    /// A basis of the cycles: each edge outside a breadth-first forest, with its path in the forest.
    fn cycle_basis(&self) -> Vec<Vec<&Relation>> {
        const NONE: usize = usize::MAX;
        // The edges at a vertex form a linked list, with a slot for each end of an edge.
        let (mut heads, mut links) = (vec![NONE; self.leaders.len()], Vec::new());
        for (slot, &end) in self.edges.iter().flat_map(|(_, ends)| ends).enumerate() {
            links.push(std::mem::replace(&mut heads[end as usize], slot));
        }
        let across = |edge: usize, from: usize| {
            let [one, other] = self.edges[edge].1;
            (one ^ other) as usize ^ from
        };
        let (mut depths, mut upward) = (vec![NONE; heads.len()], vec![NONE; heads.len()]);
        let mut queue = std::collections::VecDeque::new();
        for top in 0..heads.len() {
            if depths[top] == NONE {
                depths[top] = 0;
                queue.push_back(top);
            }
            while let Some(vertex) = queue.pop_front() {
                let mut slot = heads[vertex];
                while slot != NONE {
                    let other = across(slot / 2, vertex);
                    if depths[other] == NONE {
                        (depths[other], upward[other]) = (depths[vertex] + 1, slot / 2);
                        queue.push_back(other);
                    }
                    slot = links[slot];
                }
            }
        }
        let closed = self.edges.iter().enumerate().filter_map(|(edge, (relation, ends))| {
            let mut ends = ends.map(|end| end as usize);
            if ends.iter().any(|&end| upward[end] == edge) {
                return None;
            }
            let mut cycle = vec![relation];
            while ends[0] != ends[1] {
                let deeper = &mut ends[usize::from(depths[ends[0]] < depths[ends[1]])];
                cycle.push(&self.edges[upward[*deeper]].0);
                *deeper = across(upward[*deeper], *deeper);
            }
            Some(cycle)
        });
        closed.collect()
    }

    /// A proper divisor of `n`, unless every congruence is trivial.
    pub fn find_divisor(
        &self,
        n: &Integer,
        base: &FactorBase,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Integer>, Stop> {
        let cycles = self.cycle_basis();
        let rows: Vec<_> = cycles.iter().map(|cycle| odd_columns(cycle)).collect();
        let members = dependencies(&rows, base.columns(), random, control)?;
        for bit in 0..64 {
            control.check()?;
            let chosen = cycles.iter().zip(&members).filter(|(_, member)| *member >> bit & 1 == 1);
            let divisor =
                difference_of_roots(chosen.flat_map(|(cycle, _)| cycle.iter().copied()), n, base)
                    .gcd(n);
            if divisor != Integer::ONE && divisor != *n {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }
}

fn odd_columns(cycle: &[&Relation]) -> Vec<u32> {
    let mut all: Vec<u32> = cycle.iter().flat_map(|relation| &relation.columns).copied().collect();
    all.sort_unstable();
    all.chunk_by(u32::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}

/// x − y for the congruence x² ≡ y² that is the product of these relations.
fn difference_of_roots<'a>(
    relations: impl Iterator<Item = &'a Relation>,
    n: &Integer,
    base: &FactorBase,
) -> Integer {
    let (mut x, mut exponents, mut large) = (Integer::ONE, vec![0u64; base.columns()], Vec::new());
    for relation in relations {
        x = (x * &relation.root).modulo(n);
        relation.columns.iter().for_each(|&column| exponents[column as usize] += 1);
        large.extend(relation.large.into_iter().filter(|&prime| prime != 1));
    }
    large.sort_unstable();
    let small = base.primes.iter().chain(&[2]).zip(exponents);
    let powers = small.map(|(&p, exponent)| Integer::from(p).pow_mod(&(exponent / 2).into(), n));
    let factors = powers.chain(large.into_iter().step_by(2).map(Integer::from));
    x - factors.fold(Integer::ONE, |y, factor| (y * factor).modulo(n))
}
