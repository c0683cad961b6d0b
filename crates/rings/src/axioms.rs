//! One suite of laws, for the tests of every ring in every crate.

use crate::{Euclidean, Integer, Ring};

/// Panics unless the ring laws hold on these elements, and the bulk operations agree with the
/// plain ones.
pub fn assert_ring<R: Ring>(ring: &R, samples: &[R::Element]) {
    assert!(ring.is_zero(&ring.element(&ring.characteristic())));
    for a in samples {
        assert!(ring.is_canonical(a) && ring.is_zero(&ring.add(a, &ring.neg(a))));
        assert_eq!(ring.mul(a, &ring.one()), *a);
        assert_eq!(ring.mul(a, &ring.element(&(-2).into())), ring.neg(&ring.add(a, a)));
        assert_eq!(ring.pow(a, &Integer::from(3)), ring.mul(a, &ring.mul(a, a)));
        if let Ok(inverse) = ring.inverse(a) {
            assert_eq!(ring.mul(a, &inverse), ring.one());
        }
        for b in samples {
            assert_eq!(ring.mul(a, b), ring.mul(b, a));
            assert_eq!(ring.add(&ring.sub(a, b), b), *a);
            for c in samples {
                assert_eq!(ring.mul(&ring.mul(a, b), c), ring.mul(a, &ring.mul(b, c)));
                let expanded = ring.dot(&[a.clone(), b.clone()], &[c.clone(), c.clone()]);
                assert_eq!(ring.mul(&ring.add(a, b), c), expanded);
            }
        }
        let mut sums = samples.to_vec();
        ring.add_multiple(&mut sums, a, samples);
        assert!(samples.iter().zip(sums).all(|(b, sum)| ring.add(b, &ring.mul(a, b)) == sum));
    }
}

/// As [`assert_ring`], with the laws of division.
pub fn assert_euclidean<R: Euclidean>(ring: &R, samples: &[R::Element]) {
    assert_ring(ring, samples);
    let normal = |a: &R::Element| ring.mul(&ring.normalising_unit(a), a);
    for a in samples {
        assert!(ring.inverse(&ring.normalising_unit(a)).is_ok());
        assert_eq!(normal(a), normal(&ring.neg(a)));
        for b in samples.iter().filter(|b| !ring.is_zero(b)) {
            let (quotient, rest) = ring.div_rem(a, b);
            assert_eq!(ring.add(&ring.mul(&quotient, b), &rest), *a);
            assert!(ring.is_smaller(&rest, b));
            assert_eq!(ring.div_rem(&ring.add(a, &ring.mul(a, b)), b).1, rest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, Integers, LongResidues, Random, Rational, Rationals, WordResidues};

    fn samples<R: Ring>(ring: &R) -> Vec<R::Element> {
        let mut random = Random::new(0);
        let drawn = [3, 9, 63, 64, 65, 200].map(|bits| random.signed_bits(bits));
        [0, 1, -1, 6].map(Integer::from).iter().chain(&drawn).map(|a| ring.element(a)).collect()
    }

    #[test]
    fn the_rings_obey_the_laws() {
        assert_euclidean(&Integers, &samples(&Integers));
        let sevenths = samples(&Integers).into_iter().map(|a| Rational::new(a, 7).unwrap());
        assert_ring(&Rationals, &sevenths.collect::<Vec<_>>());
        for n in [1, 2, 17, 100, 1 << 63, u64::MAX] {
            let ring = WordResidues::new(n).unwrap();
            assert_ring(&ring, &samples(&ring));
            let ring = LongResidues::new(u128::from(n) * u128::from(n)).unwrap();
            assert_ring(&ring, &samples(&ring));
        }
    }

    #[test]
    fn a_missing_inverse_names_the_factor() {
        let wanted = Error::NotInvertible { factor: 4.into(), modulus: 100.into() };
        assert_eq!(WordResidues::new(100).unwrap().inverse(&8), Err(wanted.clone()));
        assert_eq!(LongResidues::new(100).unwrap().inverse(&8.into()), Err(wanted));
        assert!(WordResidues::new(0).is_err() && LongResidues::new(-5).is_err());
    }
}
