//! Every reader of numbers; a value that is read comes back the same from its text.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau_fuzz::{SMALL, kept_if_quick};
use reseau_text::numbers::{read_gaussian, read_real};
use reseau_text::{read_approximations, read_rational};

fuzz_target!(|text: &str| -> Corpus {
    kept_if_quick(|| {
        drop((read_approximations(text), read_real(text, text.len().is_multiple_of(2))));
        if let Ok(value) = read_rational(text)
            && value.numerator().bits() + value.denominator().bits() < SMALL
        {
            assert_eq!(read_rational(&value.to_string()), Ok(value));
        }
        if let Ok(value) = read_gaussian(text)
            && value.re.bits() + value.im.bits() < SMALL
        {
            assert_eq!(read_gaussian(&value.to_string()), Ok(value));
        }
    })
});
