//! Small roots modulo a number, or modulo an unknown divisor of it, by Coppersmith's method.
//!
//! Give the equation and the interval; the solver chooses the lattice, and proves that it has missed
//! nothing.
//!
//! ```
//! use reseau::poly::{Polynomials, read_polynomial};
//! use reseau::small_roots::{Divisor, Interval, Options, small_roots};
//! use reseau::{Integer, Integers, Rational};
//!
//! // A factor of N whose last ten digits are unknown.
//! let (p, q): (Integer, Integer) = ("1000000000000000000000007".parse()?, "99999999999999999999977".parse()?);
//! let f = read_polynomial("x + 10^24 - 10^9", &Polynomials::new(Integers))?;
//! let options = Options::new().divisor(Divisor::Power(Rational::new(1, 2)?));
//! let found = small_roots(&f, &(&p * q), Some(&Interval::within(10u64.pow(10))), &options)?;
//! assert_eq!(found.roots[0].divisor, p);
//! # Ok::<(), reseau::Error>(())
//! ```
//!
//! For several variables or equations there is [`small_solutions`], with [`read_equations`].

pub use reseau_poly::small_roots::{
    Divisor, Explanation, Interval, Multivariate, Options, Plan, Root, SmallRoots, Solution,
    Solutions, Strategy, explain, plan, small_roots, small_solutions,
};
pub use reseau_text::read_equations;
