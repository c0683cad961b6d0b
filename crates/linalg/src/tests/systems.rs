use reseau_rings::{IntegerExt, Integers, Rational, Rationals};

use super::*;
use crate::charpoly::berkowitz;
use crate::{Obstacle, Pluq, beside, euclidean_hermite, integer, rational, shape};

fn basis(a: &Matrix<Integer>) -> Matrix<Integer> {
    let found = euclidean_hermite(&Integers, a, false, &Control::new()).unwrap();
    found.form.block(0..found.rank(), 0..a.column_count())
}

#[test]
fn determinants_ranks_and_polynomials_match_plain_methods() {
    let (mut random, control) = (Random::new(4), &Control::new());
    for round in 0..120 {
        let mut a = awkward(&mut random, 20);
        if round % 5 == 0 && a.row_count() > 0 {
            // The first prime that is tried then sees too low a rank.
            a.row_mut(0).iter_mut().for_each(|x| *x *= Integer::from(8_388_593));
        }
        assert_eq!(integer::rank(&a, control), Ok(basis(&a).row_count()));
        let order = a.row_count().min(a.column_count());
        let a = a.block(0..order, 0..order);
        let wanted = berkowitz(&Integers, &a, control).unwrap();
        assert_eq!(integer::determinant(&a.map(|x| -x), control).as_ref(), Ok(&wanted[0]));
        assert_eq!(integer::characteristic_polynomial(&a, control), Ok(wanted));
    }
}

#[test]
fn lifting_solves_for_every_length_and_width() {
    let (mut random, control) = (Random::new(5), &Control::new());
    for (order, count) in [(1, 1), (3, 12), (9, 13), (30, 2)] {
        for (left, right) in
            [(4, 0), (4, 300), (22, 9), (27, 9), (56, 9), (61, 70), (2500, 9), (9, 4000)]
        {
            let left = if order > 9 { left.min(70) } else { left };
            let a = Matrix::from_fn(order, order, |i, j| {
                random.signed_bits(left - 1).times_power_of_two(1) + Integer::from(u8::from(i == j))
            });
            let b = Matrix::from_fn(order, count, |_, _| random.signed_bits(right));
            let x = integer::solve_nonsingular(&a, &b, control).unwrap();
            assert_eq!(times(&Integers, &a, &x.numerators), b.map(|b| b * &x.denominator));
            assert_eq!(
                x.numerators.entries().iter().fold(x.denominator, |g, x| g.gcd(x)),
                Integer::ONE
            );
        }
    }
}

#[test]
fn systems_are_solved_just_when_they_can_be() {
    let (mut random, control, mut outcomes) = (Random::new(6), &Control::new(), [0; 3]);
    for round in 0..400 {
        let a = awkward(&mut random, 7);
        let (height, width) = shape(&a);
        let mut b = times(&Integers, &a, &Matrix::from_fn(width, 2, |_, _| random.signed_bits(5)));
        if round % 3 > 0 && height > 0 {
            b[(0, 1)] += Integer::ONE;
        }
        let (columns, more) = (basis(&a.transpose()), basis(&beside(&a, &b).transpose()));
        let is_consistent = columns.row_count() == more.row_count();
        let found = integer::solve(&a, &b, control).unwrap();
        let obstacle = if is_consistent { Obstacle::NotIntegral } else { Obstacle::Inconsistent };
        let wanted = if columns == more { Ok(b.clone()) } else { Err(obstacle) };
        outcomes[usize::from(is_consistent) + usize::from(columns == more)] += 1;
        assert_eq!(found.particular.map(|x| times(&Integers, &a, &x)), wanted);
        let transform =
            euclidean_hermite(&Integers, &a.transpose(), true, control).unwrap().transform;
        let kernel = transform.unwrap().block(columns.row_count()..width, 0..width);
        assert_eq!(
            (found.kernel.row_count(), basis(&found.kernel)),
            (kernel.row_count(), basis(&kernel))
        );

        let [a, b] =
            [a, b].map(|m| m.map(|x| Rational::new(x.clone(), 1 + random.index(3)).unwrap()));
        let (found, pluq) = (
            rational::solve(&a, &b, control).unwrap(),
            Pluq::new(&Rationals, a.clone(), control).unwrap(),
        );
        assert_eq!(Ok(found.particular.ok()), pluq.solve(&b, control));
        assert_eq!(Ok(found.kernel), pluq.kernel(control));
        let echelon = rational::hermite(&a, true, control).unwrap();
        assert_eq!(Ok(echelon.form.block(0..pluq.rank(), 0..width)), pluq.echelon(control));
        assert_eq!(times(&Rationals, &echelon.transform.unwrap(), &a), echelon.form);
        if height == width {
            assert_eq!(rational::determinant(&a, control), Ok(pluq.determinant()));
            assert_eq!(
                rational::characteristic_polynomial(&a, control),
                berkowitz(&Rationals, &a, control)
            );
        }
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn large_determinants_are_those_of_their_triangular_factors() {
    let mut random = Random::new(8);
    for order in [199, 200] {
        let lower = Matrix::from_fn(order, order, |i, j| match i == j {
            true => Integer::from(1 + i % 3),
            false => random.signed_bits(u64::from(j < i)),
        });
        let wanted = (0..order).fold(Integer::ONE, |product, i| product * &lower[(i, i)]).pow(2);
        let a = times(&Integers, &lower, &lower.transpose());
        assert_eq!(integer::determinant(&a, &Control::new()), Ok(wanted));
    }
}
