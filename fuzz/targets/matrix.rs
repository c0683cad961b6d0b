//! A matrix that is read comes back the same from every format.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau::matrices::read_gaussian_matrix;
use reseau::{Matrix, Rational, read_matrix, write_matrix};
use reseau_fuzz::{SMALL, kept_if_quick};
use reseau_text::{FORMATS, split_off_vector};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    kept_if_quick(|| {
        let format = FORMATS[bytes.len() % FORMATS.len()].0;
        drop((read_matrix::<Rational>(bytes, Some(format)), read_gaussian_matrix(bytes, None)));
        split_off_vector(&String::from_utf8_lossy(bytes));
        let Ok(matrix) = read_matrix::<Rational>(bytes, None) else { return };
        if (1..SMALL).contains(&bits(&matrix)) {
            let mut text = Vec::new();
            write_matrix(&mut text, &matrix, format).unwrap();
            assert_eq!(read_matrix(text, Some(format)), Ok(matrix));
        }
    })
});

fn bits(matrix: &Matrix<Rational>) -> u64 {
    matrix.rows().flatten().map(|x| x.numerator().bits() + x.denominator().bits()).sum()
}
