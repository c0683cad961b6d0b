//! Support for the tests: awkward lattices, and judges that share no code with what they judge.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Integer, IntegerExt, Random, Rational};

use crate::bounds::Bounds;
use crate::generators::{Form, Generators};
use crate::{GramSchmidt, Violation};

/// (δ, η) from fractions such as "99/100".
pub(crate) fn bounds(delta: &str, eta: &str) -> Bounds {
    Bounds::new(&delta.parse().unwrap(), &eta.parse().unwrap()).unwrap()
}

/// The default pair half of the time, and otherwise one from the edges of the range.
pub(crate) fn random_bounds(random: &mut Random) -> Bounds {
    let edges = [("1", "1/2"), ("3/4", "1/2"), ("26/100", "1/2"), ("1", "99/100")];
    let (delta, eta) = edges.get(random.index(8)).unwrap_or(&("99/100", "51/100"));
    bounds(delta, eta)
}

pub(crate) fn matrix<const N: usize>(rows: &[[i64; N]]) -> Matrix<Integer> {
    Matrix::from_fn(rows.len(), N, |i, j| rows[i][j].into())
}

pub(crate) fn random_matrix(
    random: &mut Random,
    rows: usize,
    columns: usize,
    bits: u64,
) -> Matrix<Integer> {
    Matrix::from_fn(rows, columns, |_, _| random.signed_bits(bits))
}

/// Generators with up to `max_side` rows and columns, perhaps none, of a random shape, rank,
/// scaling and order. The entries have up to a small multiple of `max_bits` bits.
pub(crate) fn awkward_lattice(
    random: &mut Random,
    max_side: usize,
    max_bits: u64,
) -> Matrix<Integer> {
    let rows = random.index(max_side + 1);
    let columns = if random.index(2) == 0 { rows } else { random.index(max_side + 1) };
    let lengths = [1, 3, 52, 63, 64, 65, max_bits, 1 + random.index(max_bits as usize) as u64];
    let bits = lengths[random.index(lengths.len())].min(max_bits);
    let mut lattice = awkward_shape(random, rows, columns, bits);
    if random.index(3) == 0 {
        scale_wildly(random, &mut lattice, max_bits);
    }
    if rows > 1 && random.index(4) == 0 {
        // Zero, repeated and opposite rows.
        for _ in 0..=random.index(rows / 2) {
            let (source, factor) =
                (lattice.row(random.index(rows)).to_vec(), random.index(4) as i64 - 1);
            let target = lattice.row_mut(random.index(rows));
            target.iter_mut().zip(source).for_each(|(a, b)| *a = b * Integer::from(factor));
        }
    }
    let mut order: Vec<_> = (0..rows).collect();
    match random.index(4) {
        0 => order.reverse(),
        1 => random.shuffle(&mut order),
        _ => {}
    }
    lattice.keep_rows(&order);
    lattice
}

fn awkward_shape(random: &mut Random, rows: usize, columns: usize, bits: u64) -> Matrix<Integer> {
    let (kind, inner) = (random.index(8), random.index(rows.min(columns) + 1));
    let modulus = random.bits(bits) + Integer::from(2);
    let mut fill = |entry: &dyn Fn(&mut Random, usize, usize) -> Integer| {
        Matrix::from_fn(rows, columns, |i, j| entry(random, i, j))
    };
    let unit = |on: bool| Integer::from(u8::from(on));
    match kind {
        // A knapsack.
        0 => fill(&|random, i, j| if j == 0 { random.bits(bits) } else { unit(j == i + 1) }),
        // q-ary.
        1 => fill(&|random, i, j| match (i < inner, j < inner) {
            (true, _) => &modulus * unit(i == j),
            (false, true) => random.below(&modulus),
            (false, false) => unit(i == j),
        }),
        // Triangular, with a jagged diagonal.
        2 => fill(&|random, i, j| {
            let length = if i == j { 1 + random.index(bits as usize) as u64 } else { bits };
            random.signed_bits(length) * unit(j <= i)
        }),
        // Every μ is exactly one half.
        3 => fill(&|_, i, j| &modulus * (unit(j <= i) + unit(j == i))),
        // Nearly parallel rows.
        4 => fill(&|random, _, j| &modulus * Integer::from(j + 1) + random.signed_bits(2)),
        // Low rank.
        5 => multiply(
            &random_matrix(random, rows, inner, bits),
            &random_matrix(random, inner, columns, 4),
        ),
        // A short basis in disguise.
        6 => multiply(
            &random_unimodular(random, rows, bits),
            &random_matrix(random, rows, columns, 4),
        ),
        _ => random_matrix(random, rows, columns, bits),
    }
}

/// Multiplies the rows, the columns or the whole by powers of two up to 2^`max_bits`.
fn scale_wildly(random: &mut Random, lattice: &mut Matrix<Integer>, max_bits: u64) {
    let (rows, columns, kind) = (lattice.row_count(), lattice.column_count(), random.index(3));
    let shifts: Vec<_> =
        (0..rows.max(columns)).map(|_| random.index(max_bits as usize) as i64).collect();
    *lattice = Matrix::from_fn(rows, columns, |i, j| {
        lattice[(i, j)].times_power_of_two(shifts[[i, j, 0][kind]])
    });
}

/// A matrix of determinant 1 with entries of about `bits` bits.
pub(crate) fn random_unimodular(random: &mut Random, order: usize, bits: u64) -> Matrix<Integer> {
    let mut triangle = || {
        Matrix::from_fn(order, order, |i, j| {
            if j < i { random.signed_bits(bits.div_ceil(2)) } else { u8::from(i == j).into() }
        })
    };
    multiply(&triangle(), &triangle().transpose())
}

pub(crate) fn multiply(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    assert_eq!(a.column_count(), b.row_count());
    Matrix::from_fn(a.row_count(), b.column_count(), |i, j| {
        (0..b.row_count()).fold(Integer::ZERO, |sum, k| sum + &a[(i, k)] * &b[(k, j)])
    })
}

/// The rows of `basis`, described in `form`.
pub(crate) fn in_form(form: Form, basis: &Matrix<Integer>) -> Matrix<Integer> {
    match form {
        Form::Rows => basis.clone(),
        Form::Gram => multiply(basis, &basis.transpose()),
    }
}

pub(crate) fn divided(matrix: &Matrix<Integer>, denominator: i64) -> Matrix<Rational> {
    matrix.map(|entry| Rational::new(entry.clone(), denominator).unwrap())
}

/// By Bareiss's elimination.
pub(crate) fn determinant(square: &Matrix<Integer>) -> Integer {
    let (mut a, n) = (square.clone(), square.row_count());
    let (mut pivot, mut sign) = (Integer::ONE, Integer::ONE);
    for k in 0..n {
        let Some(row) = (k..n).find(|&i| !a[(i, k)].is_zero()) else { return Integer::ZERO };
        if row != k {
            a.swap_rows(k, row);
            sign = -sign;
        }
        for i in k + 1..n {
            for j in k + 1..n {
                a[(i, j)] = (&a[(i, j)] * &a[(k, k)] - &a[(i, k)] * &a[(k, j)]).div_exact(&pivot);
            }
        }
        pivot = a[(k, k)].clone();
    }
    sign * pivot
}

/// Gram-Schmidt straight from its definition, in fractions.
pub(crate) fn naive_gram_schmidt(basis: &Matrix<Rational>) -> GramSchmidt {
    let dot = |a: &[Rational], b: &[Rational]| {
        a.iter().zip(b).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
    };
    let (mut vectors, mut mu) = (basis.clone(), Matrix::identity(basis.row_count()));
    let mut norms_squared: Vec<Rational> = Vec::new();
    for i in 0..basis.row_count() {
        for (j, norm) in norms_squared.iter().enumerate().filter(|(_, norm)| !norm.is_zero()) {
            let inverse = Rational::new(norm.denominator(), norm.numerator()).unwrap();
            mu[(i, j)] = dot(basis.row(i), vectors.row(j)) * inverse;
            let (target, source) = vectors.row_pair(i, j);
            target.iter_mut().zip(source).for_each(|(a, b)| *a -= b * &mu[(i, j)]);
        }
        norms_squared.push(dot(vectors.row(i), vectors.row(i)));
    }
    GramSchmidt { vectors, mu, norms_squared }
}

/// What `check` must answer, straight from its definition.
pub(crate) fn naive_violation(basis: &Matrix<Integer>, bounds: &Bounds) -> Option<Violation> {
    let GramSchmidt { mu, norms_squared: norms, .. } = naive_gram_schmidt(&divided(basis, 1));
    let square = |i, j| &mu[(i, j)] * &mu[(i, j)];
    let zeros = norms.iter().take_while(|norm| norm.is_zero()).count();
    (zeros..basis.row_count()).find_map(|row| {
        if let Some(column) = (0..row).find(|&j| square(row, j) > &bounds.eta * &bounds.eta) {
            return Some(Violation::Size { row, column });
        }
        if norms[row].is_zero() {
            return Some(Violation::Dependent { row });
        }
        let fails =
            row > zeros && (&bounds.delta - square(row, row - 1)) * &norms[row - 1] > norms[row];
        fails.then_some(Violation::Lovasz { row })
    })
}

/// Asserts that `basis` is zero rows, then a basis that meets `bounds` exactly.
#[track_caller]
pub(crate) fn assert_reduced(basis: &Matrix<Integer>, bounds: &Bounds) {
    assert_eq!(naive_violation(basis, bounds), None, "{bounds:?}\n{basis}");
}

/// Asserts that det U = ±1 and that `result` is U·A in `form`, for A = `input`. Returns U·A.
#[track_caller]
pub(crate) fn assert_transform(
    form: Form,
    input: &Matrix<Integer>,
    transform: &Matrix<Integer>,
    result: &Matrix<Integer>,
) -> Matrix<Integer> {
    assert_eq!(transform.row_count(), transform.column_count());
    assert_eq!(determinant(transform).abs(), Integer::ONE, "not unimodular, for\n{input}");
    let image = multiply(transform, input);
    assert_eq!(&in_form(form, &image), result, "not the transform's image, for\n{input}");
    image
}

/// Runs `reducer` on the rows of `input`, given in `form` with a transform, and asserts that it
/// sets aside every zero vector and leaves a reduced basis of the same lattice. Returns the rows.
#[track_caller]
pub(crate) fn assert_reduces(
    form: Form,
    input: &Matrix<Integer>,
    bounds: &Bounds,
    reducer: impl FnOnce(&mut Generators),
) -> Matrix<Integer> {
    let mut generators = Generators::new(form, in_form(form, input), true);
    reducer(&mut generators);
    let rank = generators.count();
    let (result, transform) = generators.into_parts();
    let basis = assert_transform(form, input, &transform.unwrap(), &result);
    assert_reduced(&basis, bounds);
    assert_eq!(basis.rows().filter(|row| !row.iter().all(Integer::is_zero)).count(), rank);
    basis
}
