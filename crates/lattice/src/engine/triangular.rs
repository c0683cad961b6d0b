//! Bases that are triangular in some order of their rows and columns.
//!
//! Entries that are far larger than the diagonal of their column compound into a condition of up
//! to n times their length, and `lift` would pay for every bit. Exact size reduction removes that.
//! It also destroys structure that makes lattices such as Coppersmith's easy, so it is done only
//! where it gains much.

use reseau_linalg::Matrix;
use reseau_rings::{Control, Integer, IntegerExt, Stop};

use crate::exact::subtract_multiple;
use crate::generators::Generators;

/// A row, and the one column in which it is the first to be non-zero.
type Pivot = (usize, usize);

pub(super) fn size_reduce_if_it_pays(
    generators: &mut Generators,
    control: &Control,
) -> Result<(), Stop> {
    let Some(pivots) = pivots(&generators.matrix).filter(|pivots| pays(&generators.matrix, pivots))
    else {
        return Ok(());
    };
    for (place, &(row, _)) in pivots.iter().enumerate() {
        for &(source, column) in pivots[..place].iter().rev() {
            let multiple =
                generators.matrix[(row, column)].div_nearest(&generators.matrix[(source, column)]);
            if !multiple.is_zero() {
                subtract_multiple(generators, (row, source), &multiple, control)?;
            }
        }
    }
    Ok(())
}

/// The order in which the matrix is lower triangular with no zero on the diagonal, if there is one.
fn pivots(matrix: &Matrix<Integer>) -> Option<Vec<Pivot>> {
    let mut is_open = vec![true; matrix.column_count()];
    let mut open_entries: Vec<usize> =
        matrix.rows().map(|row| row.iter().filter(|x| !x.is_zero()).count()).collect();
    let next = |_| {
        let row = open_entries.iter().position(|&count| count == 1)?;
        let column = (0..is_open.len()).find(|&j| is_open[j] && !matrix[(row, j)].is_zero())?;
        is_open[column] = false;
        for (count, other) in open_entries.iter_mut().zip(matrix.rows()) {
            *count -= usize::from(!other[column].is_zero());
        }
        Some((row, column))
    };
    (0..matrix.row_count()).map(next).collect()
}

/// Compares the condition now, from the longest chain of ratios that the inverse holds, with the
/// fall of the diagonal, which is about the condition after size reduction.
fn pays(matrix: &Matrix<Integer>, pivots: &[Pivot]) -> bool {
    let bits = |row: usize, column: usize| matrix[(row, column)].bits() as i64;
    let (mut chains, mut highest, mut fall) = (Vec::<i64>::new(), 0, 0);
    for &(row, column) in pivots {
        let links = pivots.iter().zip(&chains).filter(|((_, j), _)| bits(row, *j) > 0);
        let longest =
            links.map(|((_, j), chain)| bits(row, *j) + chain).fold(bits(row, column), i64::max);
        chains.push(longest - bits(row, column));
        highest = bits(row, column).max(highest);
        fall = fall.max(highest - bits(row, column));
    }
    chains.into_iter().any(|chain| chain > 3 * fall + pivots.len() as i64 + 64)
}

#[cfg(test)]
mod tests {
    use reseau_linalg::MatrixExt;
    use reseau_rings::Random;

    use super::*;
    use crate::generators::Form;
    use crate::testing::{assert_transform, matrix};

    #[test]
    fn a_shuffled_triangle_is_found_and_its_long_entries_go() {
        let (mut random, mut order) = (Random::new(1), Vec::from_iter(0..12));
        random.shuffle(&mut order);
        let mut input = Matrix::from_fn(12, 12, |i, j| match order[j].cmp(&i) {
            std::cmp::Ordering::Less => random.signed_bits(300),
            std::cmp::Ordering::Equal => random.bits(20) + Integer::ONE,
            std::cmp::Ordering::Greater => Integer::ZERO,
        });
        random.shuffle(&mut order);
        input.keep_rows(&order);
        let mut generators = Generators::new(Form::Rows, input.clone(), true);
        size_reduce_if_it_pays(&mut generators, &Control::new()).unwrap();
        assert!(generators.longest_entry() <= 21);
        let (result, transform) = generators.into_parts();
        assert_transform(Form::Rows, &input, &transform.unwrap(), &result);
    }

    #[test]
    fn other_shapes_and_coppersmith_lattices_are_left_alone() {
        assert_eq!(pivots(&matrix(&[[1, 1], [1, 2]])), None);
        assert_eq!(pivots(&matrix(&[[1, 0], [2, 0]])), None);
        let lattice =
            crate::generate(&"coppersmith-16-450".parse().unwrap(), 0, &Control::new()).unwrap();
        assert!(!pays(&lattice, &pivots(&lattice).unwrap()));
    }
}
