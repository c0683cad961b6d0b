//! Lattice reduction with proven results, and the exact algebra around it.
//!
//! A lattice is given by a [`Matrix`] whose rows generate it, with [`Integer`] or [`Rational`]
//! entries of any size. The rows may be dependent or zero. Indices count from 0.
//!
//! | To | Call |
//! |---|---|
//! | Reduce a basis, or a Gram matrix | [`lll`], [`lll_gram`] |
//! | Reduce it further | [`bkz`], [`hkz`] |
//! | Find a shortest or a closest vector | [`svp`], [`cvp`], [`CvpSolver`] |
//! | List or count the vectors in a ball | [`enumerate`], [`count_vectors`], [`kissing_number`], [`successive_minima`] |
//! | Recognise decimals | [`relation`], [`algdep`] |
//! | See each size reduction and swap | [`lll_steps`] |
//! | Prove that a basis is reduced, or spans a given lattice | [`check`], [`check_gram`], [`same_lattice`] |
//! | Orthogonalise exactly, or measure quality | [`gram_schmidt`], [`profile`] |
//! | Make a random lattice | [`generate`] |
//! | Read or write a matrix as text | [`read_matrix`], [`write_matrix`] |
//!
//! The other areas are the modules [`small_roots`], [`numbers`], [`poly`], [`matrices`], [`polymat`]
//! and [`groups`].
//!
//! # Reduce a basis
//!
//! ```
//! use reseau::{Integer, LllOptions, Matrix, Status, lll};
//!
//! let basis = Matrix::<Integer>::from_rows([[201, 37], [1648, 297]])?;
//! let reduction = lll(&basis, &LllOptions::new().transform(true))?;
//! assert_eq!(reduction.status, Status::Certified);
//! println!("{}", reduction.basis);
//!
//! // The transform U satisfies U·basis = reduction.basis.
//! let u = reduction.transform.expect("it was asked for");
//! let first = &u[(0, 0)] * &basis[(0, 0)] + &u[(0, 1)] * &basis[(1, 0)];
//! assert_eq!(first, reduction.basis[(0, 0)]);
//! # Ok::<(), reseau::Error>(())
//! ```
//!
//! # Check a result
//!
//! ```
//! use reseau::{CheckOptions, Control, LllOptions, check, generate, lll, same_lattice};
//!
//! let control = Control::new();
//! let basis = generate(&"qary-20-16".parse()?, 0, &control)?;
//! let reduced = lll(&basis, &LllOptions::new())?.basis;
//! assert!(check(&basis, &CheckOptions::new())?.is_some());
//! assert_eq!(check(&reduced, &CheckOptions::new())?, None);
//! assert!(same_lattice(&basis, &reduced, &control)?);
//! # Ok::<(), reseau::Error>(())
//! ```
//!
//! # Read and write
//!
//! The reader recognises the formats of the common algebra systems, JSON, CSV and LaTeX. It reads
//! fractions and decimals exactly.
//!
//! ```
//! use reseau::{Format, Integer, Matrix, Rational, read_matrix, write_matrix};
//!
//! let basis: Matrix<Integer> = read_matrix("[[1 -2] [30 4]]", None)?;
//! assert_eq!(basis, read_matrix("matrix(ZZ, 2, 2, [1, -2, 30, 4])", None)?);
//!
//! let exact: Matrix<Rational> = read_matrix("0.1,2\n3,4e2", None)?;
//! let mut text = Vec::new();
//! write_matrix(&mut text, &exact, Format::Pari)?;
//! assert_eq!(text, b"[1/10, 2; 3, 400]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Watch and stop long work
//!
//! A [`Control`] carries a time limit, an observer and cancellation from another thread. A
//! reduction that is stopped still gives generators of the same lattice, the best so far; other
//! calls give [`Error::Stopped`].
//!
//! ```
//! use std::time::Duration;
//!
//! use reseau::{Control, LllOptions, Status, generate, lll};
//!
//! let basis = generate(&"knapsack-100-10000".parse()?, 0, &Control::new())?;
//! let control = Control::new()
//!     .time_limit(Duration::from_millis(20))
//!     .on_progress(|progress| eprint!("\r{}", progress.stage));
//! let reduction = lll(&basis, &LllOptions::new().control(control))?;
//! if let Status::Unfinished(why) = reduction.status {
//!     eprintln!("\rnot yet reduced: {why}");
//! }
//! assert_eq!(reduction.basis.row_count(), 100);
//! # Ok::<(), reseau::Error>(())
//! ```
//!
//! # Errors
//!
//! Bad input gives an [`Error`] that names the cause. Each function states its limits, and
//! refuses input past them with [`Error::Limit`].

pub mod groups;
pub mod matrices;
pub mod numbers;
pub mod poly;
pub mod polymat;
pub mod small_roots;

pub use reseau_lattice::{
    BkzOptions, Certainty, CheckOptions, CvpSolver, Family, Found, GramSchmidt, LllOptions, Method,
    Minima, Operation, Profile, Reduction, Relation, SearchOptions, Status, Step, Tally, Violation,
    algdep, bkz, bkz_gram, check, check_gram, count_vectors, cvp, enumerate, generate,
    gram_schmidt, hkz, hkz_gram, kissing_number, lll, lll_gram, lll_steps, profile, relation,
    same_lattice, successive_minima, svp,
};
pub use reseau_linalg::{Matrix, Scalar};
pub use reseau_rings::{
    Control, Error, Euclidean, Integer, Integers, LongResidues, Progress, Rational, Rationals,
    Residues, Result, Ring, Stop, WordResidues,
};
pub use reseau_text::{Format, read_matrix, write_matrix};

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct TheExampleInTheReadme;
