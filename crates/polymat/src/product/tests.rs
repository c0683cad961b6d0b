use reseau_rings::Random;

use super::*;
use crate::testing::*;

fn assert_methods_agree<R: PrimeField>(matrices: &PolynomialMatrices<R>, random: &mut Random) {
    let [m, k, n] = [(); 3].map(|()| random.index(7));
    let lengths = [(); 2].map(|()| [1, 3, 9, 40][random.index(4)]);
    let mut a = awkward(matrices, [m, k, lengths[0]], random);
    let mut b = awkward(matrices, [k, n, lengths[1]], random);
    if let Some(entry) = [&mut a, &mut b][random.index(2)].entries_mut().last_mut()
        && random.index(3) == 0
    {
        *entry = polynomial(matrices, 200, random);
    }
    let whole = plain_product(matrices, &a, &b);
    assert_eq!(matrices.product(&a, &b).as_ref(), Ok(&whole));
    let start = random.index(lengths[0] + lengths[1]);
    let range = start..start + random.index(50);
    let part = |f: &Polynomial<_>| f.iter().take(range.end).skip(start).cloned().collect();
    let wanted = Ok(whole.map(|f| Polynomial::new(part(f))));
    assert_eq!(matrices.middle_product(&a, &b, range.clone()), wanted);
    let Some(job) = Job::new(matrices, &slices(&a), &slices(&b), range) else { return };
    assert_eq!(job.by_coefficients(), wanted);
    assert_eq!(job.by_residues(), wanted);
    assert!(matrices.base().words().is_none() || job.by_transforms() == wanted);
    assert!(
        matrices.base().characteristic() < job.point_count().into() || job.by_points() == wanted
    );
}

#[test]
fn every_method_matches_the_definition() {
    let mut random = Random::new(0);
    for p in PRIMES {
        (0..60).for_each(|_| assert_methods_agree(&word_field(p), &mut random));
    }
    (0..30).for_each(|_| assert_methods_agree(&long_field(), &mut random));
}

#[test]
fn large_products_share_their_work() {
    let (matrices, mut random) = (word_field(PRIMES[4]), Random::new(1));
    for shape in [[50, 50, 3], [48, 48, 15], [9, 9, 100], [2, 2, 12_000]] {
        let (a, b) = (dense(&matrices, shape, &mut random), dense(&matrices, shape, &mut random));
        let (wanted, job) = (
            Ok(plain_product(&matrices, &a, &b)),
            Job::new(&matrices, &slices(&a), &slices(&b), 0..usize::MAX).unwrap(),
        );
        assert!(job.by_transforms() == wanted && (shape[2] > 100 || job.by_points() == wanted));
    }
}
