//! Subgroups of finite abelian groups, and operation tables. `reseau::groups` re-exports all of it.

mod cayley;
mod subgroups;

pub use cayley::{Analysis, GroupFacts, Table};
pub use subgroups::{AbelianGroup, Filter, Subgroup, SubgroupLattice, Subgroups};
