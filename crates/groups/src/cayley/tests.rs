use reseau_rings::Random;

use super::*;

fn table(n: usize, mut product: impl FnMut(usize, usize) -> usize) -> Table {
    let symbols = (0..=n).map(|i| i.to_string()).collect();
    Table::new(symbols, n, (0..n * n).map(|i| product(i / n, i % n) as u32).collect()).unwrap()
}

#[test]
fn lights_test_agrees_with_the_definition() {
    let (mut random, mut associative) = (Random::new(0), 0);
    let every_magma_of_three =
        (0..3usize.pow(9)).map(|code| table(3, |a, b| code / 3usize.pow((3 * a + b) as u32) % 3));
    let spoilt_semigroup = |round: usize| {
        let (n, wrong) = (2 + round % 15, [(); 3].map(|()| random.index(2 + round % 15)));
        let law = |a: usize, b: usize| [(a + b) % n, a * b % n, a.max(b), a][round / 15 % 4];
        table(n, |a, b| if [a, b] == wrong[..2] { wrong[2] } else { law(a, b) })
    };
    for table in every_magma_of_three.chain((0..3000).map(spoilt_semigroup)) {
        let fails = |[a, b, c]: [usize; 3]| {
            table.product(table.product(a, b), c) != table.product(a, table.product(b, c))
        };
        let (n, found) = (table.order(), table.analyse(&Control::new()).unwrap().not_associative);
        assert_eq!(
            found.map(fails),
            (0..n * n * n).any(|i| fails([i % n, i / n % n, i / n / n])).then_some(true)
        );
        associative += usize::from(found.is_none());
    }
    assert!(associative > 113 + 300);
}

#[test]
fn groups_are_described_and_other_tables_refuted() {
    let analyse = |table: Table| table.analyse(&Control::new()).unwrap();
    let product = analyse(table(4 * 18, |a, b| (a + b) % 4 + (a / 4 + b / 4) % 18 * 4));
    assert_eq!(product.group.unwrap().invariants, Some(vec![2, 36]));
    // The symmetries of a square: a turn in the low bits, and a flip.
    let square = analyse(table(8, |a, b| (a + if a < 4 { b } else { 3 * b }) % 4 + ((a ^ b) & 4)));
    let facts = square.group.unwrap();
    assert_eq!(
        (facts.orders, facts.centre, facts.invariants),
        (vec![1, 4, 2, 4, 2, 2, 2, 2], vec![0, 2], None)
    );
    assert_eq!(square.not_commutative, Some([1, 4]));
    let monoid = analyse(table(4, |a, b| a * b % 4));
    assert_eq!(
        (monoid.identity, monoid.inverses, monoid.group),
        (Ok(1), vec![None, Some(1), None, Some(3)], None)
    );
    assert_eq!(analyse(table(2, |a, _| a)).identity, Err(vec![1, 0]));
    assert_eq!(analyse(table(2, |a, b| a + b)).not_closed, Some([1, 1]));
}
