//! Montgomery's block Lanczos method over GF(2), on 64 vectors at once.

use reseau_rings::{Control, ControlExt, Random, Stop};

/// A matrix of order 64, a word for each row.
type Square = [u64; 64];

/// What the recurrence keeps of an earlier block V.
struct Block {
    vectors: Vec<u64>,
    /// The inverse of VᵀAV on the chosen columns, and zero elsewhere.
    inverse: Square,
}

/// 128 vectors, a word for each row of the sparse matrix M, whose span nearly always meets its
/// left kernel in many dimensions. The method solves A·X = A·Y for A = M·Mᵀ and a random Y.
pub(super) fn near_kernel(
    rows: &[Vec<u32>],
    columns: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<u128>, Stop> {
    let times_a = |vectors: &[u64]| -> Vec<u64> {
        let mut sums = vec![0; columns];
        for (row, word) in rows.iter().zip(vectors) {
            row.iter().for_each(|&column| sums[column as usize] ^= word);
        }
        rows.iter()
            .map(|row| row.iter().fold(0, |sum, &column| sum ^ sums[column as usize]))
            .collect()
    };
    let mut solution: Vec<u64> = rows.iter().map(|_| random.word()).collect();
    let start = times_a(&solution);
    let mut vectors = start.clone();
    let [mut last, mut older] =
        [0, 1].map(|_| Block { vectors: vec![0; rows.len()], inverse: [0; 64] });
    let (mut last_chosen, mut carried) = (u64::MAX, [0; 64]);
    // A step gains 63.2 dimensions on average.
    let most_steps = rows.len() / 60 + 8;
    for step in 0..most_steps {
        control.check()?;
        control.report("combining relations", Some(step as f64 / most_steps as f64));
        let image = times_a(&vectors);
        let gram = inner(&vectors, &image);
        let Some((chosen, inverse)) = choose_columns(&gram, last_chosen) else { break };
        add_product(&mut solution, &vectors, &mul(&inverse, &inner(&vectors, &start)));

        let on_chosen = |square: Square| square.map(|row| row & chosen);
        let mut mixed = on_chosen(inner(&image, &image));
        mixed.iter_mut().zip(gram).for_each(|(row, other)| *row ^= other);
        let mut next: Vec<u64> = image.into_iter().map(|word| word & chosen).collect();
        add_product(&mut next, &vectors, &plus_identity(mul(&inverse, &mixed)));
        add_product(&mut next, &last.vectors, &on_chosen(mul(&last.inverse, &gram)));
        add_product(&mut next, &older.vectors, &on_chosen(mul(&older.inverse, &carried)));

        (last_chosen, carried) = (chosen, mul(&plus_identity(mul(&gram, &inverse)), &mixed));
        let done = Block { vectors: std::mem::replace(&mut vectors, next), inverse };
        older = std::mem::replace(&mut last, done);
    }
    Ok(solution
        .into_iter()
        .zip(vectors)
        .map(|(low, high)| u128::from(low) | u128::from(high) << 64)
        .collect())
}

/// As many columns as keep `gram` invertible, among them all that were left out last time, and
/// the inverse on them. `None` ends the iteration.
fn choose_columns(gram: &Square, last_chosen: u64) -> Option<(u64, Square)> {
    let mut rows: [u128; 64] = std::array::from_fn(|i| u128::from(gram[i]) | 1 << (64 + i));
    let mut order: [usize; 64] = std::array::from_fn(|i| i);
    order.sort_by_key(|&i| last_chosen >> i & 1);
    let mut chosen = 0;
    for (done, &column) in order.iter().enumerate() {
        let find = |bit: usize| {
            order[done..].iter().find(|&&i| rows[i] >> bit & 1 == 1).map(|&i| (i, bit))
        };
        let (source, bit) = find(column).or_else(|| find(column + 64))?;
        rows.swap(column, source);
        let pivot = rows[column];
        rows.iter_mut().filter(|row| **row >> bit & 1 == 1).for_each(|row| *row ^= pivot);
        if bit == column {
            rows[column] = pivot;
            chosen |= 1 << column;
        }
    }
    (chosen != 0 && chosen | last_chosen == u64::MAX)
        .then(|| (chosen, rows.map(|row| (row >> 64) as u64)))
}

fn plus_identity(square: Square) -> Square {
    std::array::from_fn(|i| square[i] ^ 1 << i)
}

fn mul(left: &Square, right: &Square) -> Square {
    let mut product = [0; 64];
    add_product(&mut product, left, right);
    product
}

/// `target += vectors · square`, by a table for each byte.
fn add_product(target: &mut [u64], vectors: &[u64], square: &Square) {
    let mut tables = [[0; 256]; 8];
    for (table, rows) in tables.iter_mut().zip(square.chunks(8)) {
        for byte in 1..256usize {
            table[byte] = table[byte & (byte - 1)] ^ rows[byte.trailing_zeros() as usize];
        }
    }
    for (sum, word) in target.iter_mut().zip(vectors) {
        for (table, byte) in tables.iter().zip(word.to_le_bytes()) {
            *sum ^= table[usize::from(byte)];
        }
    }
}

/// `leftᵀ · right`.
fn inner(left: &[u64], right: &[u64]) -> Square {
    let mut tables = [[0; 256]; 8];
    for (word, other) in left.iter().zip(right) {
        for (table, byte) in tables.iter_mut().zip(word.to_le_bytes()) {
            table[usize::from(byte)] ^= other;
        }
    }
    std::array::from_fn(|i| {
        (0..256)
            .filter(|byte| byte >> (i % 8) & 1 == 1)
            .fold(0, |sum, byte| sum ^ tables[i / 8][byte])
    })
}
