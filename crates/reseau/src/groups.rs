//! Subgroups of finite abelian groups, and operation tables.
//!
//! ```
//! use reseau::Control;
//! use reseau::groups::{AbelianGroup, Filter, Picture, draw, read_table};
//!
//! let group = AbelianGroup::new([4, 4])?;
//! assert_eq!(group.count(&Filter::new())?, 15.into());
//! for subgroup in group.subgroups(&Filter::new().order(8))? {
//!     assert_eq!(subgroup?.invariants, [2.into(), 4.into()]);
//! }
//! assert!(draw(&group.lattice()?, Picture::Svg)?.starts_with("<svg"));
//!
//! let table = read_table("* e a\ne e a\na a e")?;
//! assert!(table.analyse(&Control::new())?.group.is_some());
//! # Ok::<(), reseau::Error>(())
//! ```

pub use reseau_groups::{
    AbelianGroup, Analysis, Filter, GroupFacts, Subgroup, SubgroupLattice, Subgroups, Table,
};
pub use reseau_text::groups::{Picture, draw, read_table};
