use reseau_linalg::{Matrix, MatrixExt, Obstacle, shape};
use reseau_rings::{
    Control, Error, Gaussian, GaussianIntegers, Integer, IntegerExt, Integers, Random, Rational,
    Rationals, Stop, WordResidues, longest_bits,
};

use super::*;
use crate::{CheckOptions, check, same_lattice};

fn draw(random: &mut Random, rows: usize, columns: usize, bits: u64) -> Matrix<Integer> {
    Matrix::from_fn(rows, columns, |_, _| random.signed_bits(bits))
}

fn any_lattice(random: &mut Random, dimension: usize) -> Lattice {
    let (count, denominator) = (random.index(dimension + 3), [1, 1, 2, 6][random.index(4)]);
    let generators =
        draw(random, count, dimension, 3).map(|x| Rational::new(x.clone(), denominator).unwrap());
    let lattice = Lattice::new(&generators, &Control::new()).unwrap();
    assert_eq!(same_lattice(&generators, &lattice.basis(), &Control::new()), Ok(true));
    lattice
}

#[test]
fn lattices_obey_the_isomorphism_theorem_and_duality() -> Result<(), Error> {
    let (mut random, control, rationals) =
        (Random::new(0), &Control::new(), Matrices::new(Rationals));
    for round in 0..200 {
        let [a, b] = [(); 2].map(|()| any_lattice(&mut random, round % 5));
        let (sum, meet) = (a.sum(&b, control)?, a.intersection(&b, control)?);
        assert_eq!(sum.rank() + meet.rank(), a.rank() + b.rank());
        assert_eq!(sum.index(&a, control)?, b.index(&meet, control)?);
        assert!(sum.contains(&b, control)? && a.contains(&meet, control)?);
        assert_eq!(a.contains(&b, control)?, sum.equals(&a, control)?);
        let coordinates = sum.coordinates(&a.basis(), control)?.unwrap().map(|x| x.clone().into());
        assert_eq!(rationals.product(&coordinates, &sum.basis())?, a.basis());

        let dual = a.dual(control)?;
        assert_eq!(
            rationals.product(&dual.basis(), &a.basis().transpose())?,
            Matrix::identity(a.rank())
        );
        assert_eq!(dual.volume_squared(control)? * a.volume_squared(control)?, Rational::ONE);

        let saturated = a.saturation(control)?;
        assert_eq!(saturated.sum(&a, control)?.rank(), a.rank());
        assert_eq!(
            saturated.relations(control)?.moduli,
            vec![Integer::ZERO; a.dimension() - a.rank()]
        );
        if a.integer_basis().is_some() {
            let Relations { matrix, moduli } = a.relations(control)?;
            assert_eq!(
                Lattice::from_relations(&matrix, &moduli, control)?.basis(),
                a.hermite(control)?.basis()
            );
        }
    }
    Ok(())
}

#[test]
fn congruences_agree_with_brute_force() -> Result<(), Error> {
    let (mut random, control) = (Random::new(1), &Control::new());
    for _ in 0..100 {
        let (a, b) = (draw(&mut random, 2, 2, 4), draw(&mut random, 2, 1, 2));
        let moduli = [(); 2].map(|()| Integer::from([1, 2, 3, 4, 6, 12][random.index(6)]));
        let holds = |x: &[Integer], scale: u8| {
            let rest =
                |i| &a[(i, 0)] * &x[0] + &a[(i, 1)] * &x[1] - &b[(i, 0)] * Integer::from(scale);
            (0..2).all(|i| rest(i).modulo(&moduli[i]).is_zero())
        };
        let count =
            |scale| (0..144).filter(|k| holds(&[(k / 12).into(), (k % 12).into()], scale)).count();
        let found = solve_congruences(&a, &b, &moduli, control)?;
        assert_eq!(
            found.particular.ok().map(|x| holds(x.entries(), 1)),
            (count(1) > 0).then_some(true)
        );
        assert!(found.kernel.rows().all(|x| holds(x, 0)));
        assert_eq!(
            Matrices::new(Integers).determinant(&found.kernel)?.abs(),
            (144 / count(0)).into()
        );
    }
    Ok(())
}

#[test]
fn transforms_solutions_and_kernels_are_small() -> Result<(), Error> {
    let (mut random, matrices) = (Random::new(2), Matrices::new(Integers));
    let a = draw(&mut random, 24, 12, 20);
    let found = matrices.hermite_with_transform(&a)?;
    let transform = found.transform.unwrap();
    assert_eq!(matrices.product(&transform, &a)?, found.form);
    assert_eq!(matrices.determinant(&transform)?.abs(), Integer::ONE);
    assert!(longest_bits(transform.entries()) < 28);

    let (a, b) = (a.transpose(), draw(&mut random, 12, 2, 20));
    let found = matrices.solve(&a, &b)?;
    let x = found.particular.unwrap();
    assert!(matrices.product(&a, &x)? == b && longest_bits(x.entries()) < 28);
    assert_eq!(
        (shape(&found.kernel), check(&found.kernel, &CheckOptions::new())?),
        ((12, 24), None)
    );
    Ok(())
}

#[test]
fn gaussian_systems_tell_their_obstacles() -> Result<(), Error> {
    let matrices = Matrices::new(GaussianIntegers);
    let column = |x, y| Matrix::from_rows([[Gaussian::from(x)], [Gaussian::from(y)]]).unwrap();
    let a = Matrix::from_fn(2, 2, |_, j| Gaussian::new(1 + j, 1 - j as i64));
    let found = matrices.solve(&a, &column(4, 4))?;
    assert_eq!(matrices.product(&a, &found.particular.unwrap())?, column(4, 4));
    assert_eq!(matrices.product(&a, &found.kernel.transpose())?, column(0, 0));
    let square = Matrix::from_fn(3, 3, |i, j| Gaussian::new(i * j, (i + 2 * j * j) % 5));
    assert_eq!(-matrices.determinant(&square)?, matrices.characteristic_polynomial(&square)?[0]);
    assert_eq!(matrices.solve(&a, &column(1, 1))?.particular, Err(Obstacle::NotIntegral));
    assert_eq!(matrices.solve(&a, &column(2, 4))?.particular, Err(Obstacle::Inconsistent));
    Ok(())
}

#[test]
fn residues_are_reduced_and_bad_input_is_refused() -> Result<(), Error> {
    let (matrices, a) = (Matrices::new(WordResidues::new(6)?), Matrix::from_rows([[u64::MAX]])?);
    assert_eq!(matrices.determinant(&a), Ok(3));
    assert!(matrices.inverse(&a).unwrap_err().to_string().contains("factor 3"));
    let tall = Matrix::from_fn(10_000, 0, |_, _| 0);
    assert!(matches!(matrices.product(&tall, &tall.transpose()), Err(Error::Limit(_))));
    assert!(matches!(matrices.smith_with_transforms(&tall), Err(Error::Limit(_))));
    assert!(matches!(matrices.solve(&a, &tall), Err(Error::Invalid(_))));
    let control = Control::new();
    control.cancel();
    assert_eq!(matrices.control(control).rank(&a), Err(Stop::Cancelled.into()));
    Ok(())
}
