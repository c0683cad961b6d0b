//! Equations in several variables; no name is added twice.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau::small_roots::read_equations;
use reseau_fuzz::kept_if_quick;

fuzz_target!(|text: &str| -> Corpus {
    kept_if_quick(|| {
        let mut names = vec!["key".to_owned()];
        drop(read_equations(text, &1001.into(), &mut names));
        assert!((0..names.len()).all(|i| !names[..i].contains(&names[i])));
    })
});
