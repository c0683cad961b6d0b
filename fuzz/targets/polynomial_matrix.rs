//! A matrix of polynomials that is read comes back the same from every format.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau::WordResidues;
use reseau::poly::Polynomials;
use reseau::polymat::read_polynomial_matrix;
use reseau_fuzz::{SMALL, kept_if_quick};
use reseau_text::FORMATS;
use reseau_text::polymat::polynomial_matrix_text;

fuzz_target!(|text: &str| -> Corpus {
    kept_if_quick(|| {
        let ring = Polynomials::new(WordResidues::new(7).unwrap());
        let Ok(matrix) = read_polynomial_matrix(text, &ring) else { return };
        if (1..SMALL).contains(&matrix.rows().flatten().map(|f| f.len() as u64 + 1).sum::<u64>()) {
            let format = FORMATS[text.len() % FORMATS.len()].0;
            let written = polynomial_matrix_text(&matrix, "x", &7.into(), format);
            assert_eq!(read_polynomial_matrix(&written, &ring), Ok(matrix), "{written}");
        }
    })
});
