//! A table that is read can be judged, and Light's test agrees with trying every triple.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use reseau::Control;
use reseau::groups::read_table;
use reseau_fuzz::kept_if_quick;
use reseau_text::groups::read_equation;

fuzz_target!(|bytes: &[u8]| -> Corpus {
    kept_if_quick(|| {
        let Ok(table) = read_table(bytes) else { return };
        let text = String::from_utf8_lossy(bytes);
        text.lines().for_each(|line| drop(read_equation(line, &table)));
        let (analysis, n) = (table.analyse(&Control::new()).unwrap(), table.order());
        if analysis.not_closed.is_none() {
            let holds = |[a, b, c]: [usize; 3]| {
                table.product(table.product(a, b), c) == table.product(a, table.product(b, c))
            };
            let always = (0..n * n * n).all(|k| holds([k % n, k / n % n, k / n / n]));
            assert_eq!(analysis.not_associative.is_none(), always);
        }
    })
});
