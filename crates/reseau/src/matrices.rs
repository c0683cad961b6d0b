//! Exact linear algebra over Z, Q, Z/n and Z\[i\], and lattices as objects.
//!
//! A [`Matrix`](crate::Matrix) is a plain value. A [`Matrices`] holds the ring and does the work;
//! start there.
//!
//! | To | Call |
//! |---|---|
//! | Multiply or invert | [`product`](Matrices::product), [`inverse`](Matrices::inverse) |
//! | Find an invariant | [`determinant`](Matrices::determinant), [`rank`](Matrices::rank), [`characteristic_polynomial`](Matrices::characteristic_polynomial) |
//! | Solve equations or congruences | [`solve`](Matrices::solve), [`kernel`](Matrices::kernel), [`solve_congruences`] |
//! | Find a normal form | [`hermite`](Matrices::hermite), [`smith`](Matrices::smith) |
//! | See each elementary operation | [`hermite_steps`](Matrices::hermite_steps), [`smith_steps`](Matrices::smith_steps) |
//! | Compare, add or intersect lattices, or give one by relations | [`Lattice`] |
//!
//! ```
//! use reseau::matrices::Matrices;
//! use reseau::{Integers, Matrix};
//!
//! let (matrices, a) = (Matrices::new(Integers), Matrix::from_rows([[-10, 14], [-8, 10]])?);
//! let hermite = matrices.hermite_with_transform(&a)?;
//! assert_eq!(hermite.form, Matrix::from_rows([[2, 2], [0, 6]])?);
//! assert_eq!(matrices.product(&hermite.transform.unwrap(), &a)?, hermite.form);
//! assert_eq!(matrices.smith(&a)?.invariants, [2.into(), 6.into()]);
//! # Ok::<(), reseau::Error>(())
//! ```

pub use reseau_lattice::modules::{Entries, Lattice, Matrices, Relations, solve_congruences};
pub use reseau_linalg::elementary::{ElementaryOperation, ElementaryStep};
pub use reseau_linalg::{Hermite, Obstacle, Smith, Solution};
pub use reseau_text::matrices::read_gaussian_matrix;
