//! Recovers the minimal polynomial of √2 + √3 from its first digits.
//!
//! Run it with `cargo run --example minimal_polynomial`.

use reseau::{Integer, LllOptions, Matrix, Rational, Result, lll};

const DEGREE: usize = 4;

fn main() -> Result<()> {
    let x = Rational::new(3_146_264_369_941_972_i64, Integer::from(10).pow(15))?;

    // Row i is the i-th unit vector, then a weight times x^i. A short combination of the rows has
    // small coefficients and makes the polynomial with those coefficients nearly vanish at x.
    let mut weighted_powers = vec![Rational::from(Integer::from(10).pow(12))];
    for i in 0..DEGREE {
        weighted_powers.push(&weighted_powers[i] * &x);
    }
    let basis = Matrix::from_fn(DEGREE + 1, DEGREE + 2, |i, j| {
        if j <= DEGREE { u8::from(i == j).into() } else { weighted_powers[i].clone() }
    });

    let reduced = lll(&basis, &LllOptions::new())?.basis;
    println!("coefficients, constant first: {:?}", &reduced.row(0)[..=DEGREE]);
    Ok(())
}
