//! Vector arithmetic that notices a stop between any two long products.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::generators::{Form, Generators};

/// A product by a number of at most this many limbs costs little more than a copy.
const SHORT_LIMBS: usize = 8;

fn is_short(n: &Integer) -> bool {
    n.limbs().len() <= SHORT_LIMBS
}

fn dot(a: &[Integer], b: &[Integer], control: &Control) -> Result<Integer, Stop> {
    control.check()?;
    let mut sum = Integer::ZERO;
    for (a, b) in a.iter().zip(b) {
        if !is_short(a) {
            control.check()?;
        }
        sum.add_product(a, b);
    }
    Ok(sum)
}

pub(super) fn inner_product(
    generators: &Generators,
    i: usize,
    j: usize,
    control: &Control,
) -> Result<Integer, Stop> {
    match generators.form {
        Form::Rows => dot(generators.matrix.row(i), generators.matrix.row(j), control),
        Form::Gram => control.check().map(|()| generators.inner_product(i, j)),
    }
}

/// Bareiss's step, (a·b − c·d) / divisor, where the division is exact.
pub(crate) fn eliminate(
    [a, b]: [&Integer; 2],
    [c, d]: [&Integer; 2],
    divisor: &Integer,
    control: &Control,
) -> Result<Integer, Stop> {
    let poll = || if is_short(a) && is_short(c) { Ok(()) } else { control.check() };
    poll()?;
    let mut difference = a * b;
    poll()?;
    difference.sub_product(c, d);
    poll()?;
    Ok(difference.div_exact(divisor))
}

/// Row `target` minus `multiple` times row `source`, with the slow part done and nothing
/// changed yet.
struct Subtraction<'a> {
    target: usize,
    source: usize,
    multiple: &'a Integer,
    /// The products by a long multiple. Those by a short one are made in place.
    products: Option<Vec<Integer>>,
}

impl<'a> Subtraction<'a> {
    fn prepare(
        matrix: &Matrix<Integer>,
        (target, source): (usize, usize),
        multiple: &'a Integer,
        control: &Control,
    ) -> Result<Self, Stop> {
        control.check()?;
        let products =
            matrix.row(source).iter().map(|entry| control.check().map(|()| entry * multiple));
        let products = (!is_short(multiple)).then(|| products.collect()).transpose()?;
        Ok(Self { target, source, multiple, products })
    }

    fn commit(self, matrix: &mut Matrix<Integer>) {
        let (target, source) = matrix.row_pair(self.target, self.source);
        match self.products {
            Some(products) => target.iter_mut().zip(products).for_each(|(a, b)| *a -= b),
            None => {
                target.iter_mut().zip(source).for_each(|(a, b)| a.sub_product(b, self.multiple))
            }
        }
    }
}

/// Takes `multiple` times vector `source` from vector `target`. Changes nothing if it is stopped.
pub(crate) fn subtract_multiple(
    generators: &mut Generators,
    (target, source): (usize, usize),
    multiple: &Integer,
    control: &Control,
) -> Result<(), Stop> {
    let Generators { form, matrix, transform, .. } = generators;
    let subtraction = Subtraction::prepare(matrix, (target, source), multiple, control)?;
    if let Some(transform) = transform {
        Subtraction::prepare(transform, (target, source), multiple, control)?.commit(transform);
    }
    subtraction.commit(matrix);
    if *form == Form::Gram {
        // The same step on the columns changes one new entry; symmetry gives the others.
        let correction = multiple * &matrix[(target, source)];
        matrix[(target, target)] -= correction;
        for j in 0..matrix.row_count() {
            matrix[(j, target)] = matrix[(target, j)].clone();
        }
    }
    Ok(())
}
