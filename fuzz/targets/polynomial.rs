//! A polynomial that is read comes back the same from its text.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau::poly::{Coefficients, Polynomials, read_polynomial};
use reseau::{Integers, Rationals, WordResidues};
use reseau_fuzz::{SMALL, kept_if_quick};
use reseau_text::polynomial::read_list;

fuzz_target!(|text: &str| -> Corpus {
    kept_if_quick(|| match text.len() % 3 {
        0 => round_trip(text, Integers),
        1 => round_trip(text, Rationals),
        _ => round_trip(text, WordResidues::new(360).unwrap()),
    })
});

fn round_trip<R: Coefficients>(text: &str, base: R) {
    drop(read_list(text, &base));
    let ring = Polynomials::new(base);
    if let Ok(f) = read_polynomial(text, &ring)
        && f.iter().map(|c| ring.base().bits(c) + 1).sum::<u64>() < SMALL
    {
        assert_eq!(read_polynomial(&f.to_string(), &ring), Ok(f));
    }
}
