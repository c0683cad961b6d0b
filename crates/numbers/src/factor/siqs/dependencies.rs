//! Sets of rows that sum to zero over GF(2).

use reseau_rings::{Control, Random, Stop};

use super::lanczos::near_kernel;

/// Up to this many rows, elimination is quicker than Lanczos's method.
const DENSE_ROWS: usize = 900;

/// Up to 64 such sets. Bit j of word i tells whether row i is in set j. A row lists its columns.
pub(super) fn dependencies(
    rows: &[Vec<u32>],
    columns: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<u64>, Stop> {
    if rows.len() <= DENSE_ROWS {
        let mut dense = vec![vec![0; columns.div_ceil(64)]; rows.len()];
        for (bits, row) in dense.iter_mut().zip(rows) {
            row.iter().for_each(|&column| flip(bits, column as usize));
        }
        let sets = kernel(dense);
        return Ok((0..rows.len()).map(|i| pack(sets.iter().map(|set| is_set(set, i)))).collect());
    }
    // Some sums of these 128 vectors lie in the kernel itself.
    let vectors = near_kernel(rows, columns, random, control)?;
    let mut images = vec![vec![0; columns.div_ceil(64)]; 128];
    let mut sums = vec![0u128; columns];
    for (row, word) in rows.iter().zip(&vectors) {
        row.iter().for_each(|&column| sums[column as usize] ^= word);
    }
    for (column, sum) in sums.into_iter().enumerate() {
        (0..128).filter(|j| sum >> j & 1 == 1).for_each(|j| flip(&mut images[j], column));
    }
    let is_odd = |word: u128| word.count_ones() % 2 == 1;
    let masks = kernel(images).into_iter().map(|set| u128::from(set[0]) | u128::from(set[1]) << 64);
    let masks: Vec<u128> =
        masks.filter(|mask| vectors.iter().any(|word| is_odd(word & mask))).collect();
    Ok(vectors.iter().map(|word| pack(masks.iter().map(|mask| is_odd(word & mask)))).collect())
}

/// A basis of the sets of these rows of bits that sum to zero, by elimination.
fn kernel(rows: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
    let (count, mut sets) = (rows.len(), Vec::new());
    let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
    for (index, mut row) in rows.into_iter().enumerate() {
        let width = row.len();
        row.resize(width + count.div_ceil(64), 0);
        flip(&mut row, 64 * width + index);
        for (column, pivot) in &pivots {
            if is_set(&row, *column) {
                row.iter_mut().zip(pivot).for_each(|(word, other)| *word ^= other);
            }
        }
        // The last columns are the sparsest.
        match row[..width].iter().rposition(|&word| word != 0) {
            Some(place) => pivots.push((64 * place + row[place].ilog2() as usize, row)),
            None => sets.push(row.split_off(width)),
        }
    }
    sets
}

fn flip(bits: &mut [u64], index: usize) {
    bits[index / 64] ^= 1 << (index % 64);
}

fn is_set(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

fn pack(bits: impl Iterator<Item = bool>) -> u64 {
    bits.take(64).enumerate().fold(0, |word, (j, bit)| word | u64::from(bit) << j)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_find_many_true_dependencies() {
        let mut random = Random::new(0);
        for count in [50, DENSE_ROWS, DENSE_ROWS + 1, 3000] {
            let columns = count - 32;
            let mut skewed = |_| (random.index(columns) * random.index(columns) / columns) as u32;
            let rows: Vec<Vec<u32>> =
                (0..count).map(|_| (0..20).map(&mut skewed).collect()).collect();
            let members = dependencies(&rows, columns, &mut random, &Control::new()).unwrap();
            let mut sums = vec![0; columns];
            for (row, member) in rows.iter().zip(&members) {
                row.iter().for_each(|&column| sums[column as usize] ^= member);
            }
            assert!(sums.iter().all(|&sum| sum == 0));
            assert!(members.iter().fold(0, |any, member| any | member).count_ones() >= 20);
        }
    }
}
