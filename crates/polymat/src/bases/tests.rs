use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::{Polynomial, Polynomials};
use reseau_rings::{Control, Error, Random, Ring};

use super::rows::BLOCK_SIDE;
use super::*;
use crate::testing::*;

/// Runs `test` on small shapes in every field, and on both sides of the threshold for blocks.
macro_rules! on_all_shapes {
    ($test:ident, $rounds:expr) => {
        let mut random = Random::new(0);
        for round in 0..$rounds {
            let shape = [random.index(7), random.index(5), 1 + random.index(50)];
            $test(&word_field(PRIMES[round % PRIMES.len()]), shape, &mut random);
            if round % 10 == 0 {
                $test(&long_field(), [shape[0].min(4), shape[1], shape[2] / 2], &mut random);
            }
        }
        for (p, side) in
            [(2, BLOCK_SIDE), (97, BLOCK_SIDE - 1), (97, BLOCK_SIDE), (PRIMES[4], BLOCK_SIDE)]
        {
            $test(&word_field(p), [2 * side, side, 4], &mut random);
        }
    };
}

/// Bases of proper submodules: the first row times x, and times x + 1.
fn spoilt<R: PrimeField>(matrices: &PolynomialMatrices<R>, basis: &Over<R>) -> Vec<Over<R>> {
    let times = |factor: [u8; 2]| {
        let (mut spoilt, factor) = (basis.clone(), matrices.ring.polynomial(factor));
        spoilt.row_mut(0).iter_mut().for_each(|f| *f = matrices.ring.mul(f, &factor));
        spoilt
    };
    if basis.row_count() == 0 { Vec::new() } else { vec![times([0, 1]), times([1, 1])] }
}

/// `find` gives minimal bases that `verify` takes, and one Popov basis by either method.
fn assert_bases<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    shift: &[i64],
    find: &dyn Fn(&Options) -> Result<Over<R>>,
    verify: &dyn Fn(&Over<R>) -> Result<bool>,
) -> Over<R> {
    let options = Options::new().shift(shift);
    let (weak, popov) = (find(&options).unwrap(), find(&options.clone().popov(true)).unwrap());
    assert_eq!(find(&options.popov(true).iterative(true)).as_ref(), Ok(&popov));
    assert_eq!(matrices.is_popov(&popov, Some(shift)), Ok(true));
    assert_eq!(matrices.pivots(&weak, Some(shift)), matrices.pivots(&popov, Some(shift)));
    assert_eq!([verify(&weak), verify(&popov)], [Ok(true), Ok(true)]);
    assert!(spoilt(matrices, &weak).iter().all(|basis| verify(basis) == Ok(false)));
    popov
}

fn orders<R: PrimeField>(matrices: &PolynomialMatrices<R>, shape: [usize; 3], random: &mut Random) {
    let (f, shift) = (awkward(matrices, shape, random), shift(shape[0], random));
    let orders = Vec::from_iter((0..shape[1]).map(|_| 1 + random.index(2 * shape[2] + 1)));
    let popov = assert_bases(
        matrices,
        &shift,
        &|options| matrices.order_basis(&f, &orders, options),
        &|basis| matrices.is_order_basis(basis, &f, &orders),
    );
    let powers = orders
        .iter()
        .map(|&order| matrices.ring.polynomial((0..=order).map(|k| u8::from(k == order))));
    let options = Options::new().shift(shift).popov(true);
    assert_eq!(matrices.relation_basis(&f, &Vec::from_iter(powers), &options), Ok(popov));
}

fn points<R: PrimeField>(matrices: &PolynomialMatrices<R>, shape: [usize; 3], random: &mut Random) {
    let (f, shift) = (awkward(matrices, shape, random), shift(shape[0], random));
    let list = |_| {
        Vec::from_iter((0..shape[2] + random.index(3)).map(|k| matrices.base().element(&k.into())))
    };
    let points = Vec::from_iter((0..shape[1]).map(list));
    assert_bases(
        matrices,
        &shift,
        &|options| matrices.interpolation_basis(&f, &points, options),
        &|basis| matrices.is_interpolation_basis(basis, &f, &points),
    );
}

fn moduli<R: PrimeField>(matrices: &PolynomialMatrices<R>, shape: [usize; 3], random: &mut Random) {
    let (f, shift) = (awkward(matrices, shape, random), shift(shape[0], random));
    let draw = |_| {
        Some(polynomial(matrices, 1 + random.index(shape[2] + 1), random)).filter(|m| !m.is_zero())
    };
    let moduli = Vec::from_iter((0..shape[1]).map(draw).map(|m| m.unwrap_or(matrices.ring.one())));
    assert_bases(
        matrices,
        &shift,
        &|options| matrices.relation_basis(&f, &moduli, options),
        &|basis| matrices.is_relation_basis(basis, &f, &moduli),
    );
}

fn kernels<R: PrimeField>(
    matrices: &PolynomialMatrices<R>,
    shape: [usize; 3],
    random: &mut Random,
) {
    let (f, shift) = (awkward(matrices, shape, random), shift(shape[0], random));
    let popov = assert_bases(matrices, &shift, &|options| matrices.kernel(&f, options), &|basis| {
        matrices.is_kernel_basis(basis, &f)
    });
    let fewer = popov.block(0..popov.row_count().saturating_sub(1), 0..shape[0]);
    assert_eq!(matrices.is_kernel_basis(&fewer, &f), Ok(popov.row_count() == 0));
}

#[test]
fn pm_basis_and_m_basis_give_one_popov_basis() {
    on_all_shapes!(orders, 120);
}

#[test]
fn interpolation_bases_generate_their_modules() {
    on_all_shapes!(points, 60);
}

#[test]
fn relation_bases_generate_their_modules() {
    on_all_shapes!(moduli, 60);
}

#[test]
fn kernel_bases_generate_their_modules() {
    on_all_shapes!(kernels, 120);
}

#[test]
fn rows_outside_the_module_are_no_basis() {
    let matrices = word_field(97);
    let (f, identity) =
        (dense(&matrices, [3, 1, 5], &mut Random::new(0)), matrices.identity(3).unwrap());
    assert_eq!(matrices.is_order_basis(&identity, &f, &[4]), Ok(false));
    assert_eq!(matrices.is_interpolation_basis(&identity, &f, &[vec![1, 2]]), Ok(false));
    assert_eq!(matrices.is_kernel_basis(&identity.block(0..2, 0..3), &f), Ok(false));
}

#[test]
fn the_basis_does_not_depend_on_the_threads() {
    let matrices = word_field(PRIMES[3]);
    let f = dense(&matrices, [24, 12, 100], &mut Random::new(0));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| matrices.order_basis(&f, &[100; 12], &Options::new()).unwrap())
    });
    assert!(one == three && matrices.is_order_basis(&one, &f, &[100; 12]) == Ok(true));
}

#[test]
fn bad_input_and_stops_are_errors() {
    let (matrices, options) = (word_field(7), Options::new());
    let f = Matrix::from_fn(2, 1, |_, _| matrices.ring.one());
    let foreign = f.map(|_| Polynomial::new(vec![7]));
    assert!(matches!(matrices.order_basis(&foreign, &[1], &options), Err(Error::Invalid(_))));
    assert!(matches!(matrices.order_basis(&f, &[1, 1], &options), Err(Error::Invalid(_))));
    assert!(matches!(matrices.order_basis(&f, &[usize::MAX], &options), Err(Error::Limit(_))));
    assert!(matches!(
        matrices.kernel(&f, &options.clone().shift([0, i64::MIN])),
        Err(Error::Limit(_))
    ));
    // The first report comes from within the recursion.
    let control = Control::new();
    let handle = control.clone();
    let ring =
        Polynomials::new(*matrices.base()).control(control.on_progress(move |_| handle.cancel()));
    let stopped = PolynomialMatrices::new(ring).unwrap().order_basis(&f, &[999], &options);
    assert!(matches!(stopped, Err(Error::Stopped(_))));
}
