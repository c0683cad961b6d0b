//! Properties of the normal forms and the solvers, on matrices of awkward kinds.

mod forms;
mod modular;
mod systems;

use reseau_rings::{Control, Integer, Random};

use crate::{Matrix, MatrixExt, MatrixRing, product, ring_product};

fn times<R: MatrixRing>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    ring_product(ring, a, b, &Control::new()).unwrap()
}

/// Empty, zero, tall, wide, sparse, of low rank or with many invariant factors.
fn awkward(random: &mut Random, most: usize) -> Matrix<Integer> {
    let m = random.index(most + 1);
    let n = if random.index(3) == 0 { m } else { random.index(most + 1) };
    let (kind, inner) = (random.index(5), random.index(most + 1));
    let (bits, gaps) = ([1, 2, 5, 20, 70][random.index(5)], [1, 1, 4][random.index(3)]);
    let mut draw = |m, n, bits| {
        Matrix::from_fn(m, n, |_, _| {
            let is_kept = random.index(gaps) == 0;
            random.signed_bits(if is_kept { bits } else { 0 })
        })
    };
    if kind < 2 {
        return draw(m, n, bits);
    }
    let (left, mut right) = (draw(m, inner, 2), draw(inner, n, bits));
    for i in (0..inner).filter(|_| kind > 2) {
        let factor = random.bits(if kind == 3 { 3 } else { 40 });
        right.row_mut(i).iter_mut().for_each(|entry| *entry *= &factor);
    }
    product(&left, &right, &Control::new()).unwrap()
}
