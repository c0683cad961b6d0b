//! One step of Winograd's form of Strassen's product: seven products and fifteen additions.

use super::Job;
use crate::long::PARALLEL_CYCLES;
use crate::{Store, View, ViewMut, map_if};

/// Rows that one thread adds at a time.
const BAND: usize = 64;

struct Owned {
    entries: Vec<u64>,
    rows: usize,
    columns: usize,
}

impl Owned {
    fn new(rows: usize, columns: usize) -> Self {
        Self { entries: vec![0; rows * columns], rows, columns }
    }

    fn view(&self) -> View<'_, u64> {
        View::new(&self.entries, self.rows, self.columns, self.columns)
    }

    fn all(&mut self) -> ViewMut<'_, u64> {
        ViewMut::new(&mut self.entries, self.rows, self.columns, self.columns)
    }
}

impl Job<'_> {
    pub(super) fn by_strassen(
        &self,
        store: Store,
        mut c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
    ) -> Option<()> {
        let (h, d, w) = (a.rows / 2, a.columns / 2, b.columns / 2);
        let left = |i: usize, j: usize| a.block(i * h..(i + 1) * h, j * d..(j + 1) * d);
        let right = |i: usize, j: usize| b.block(i * d..(i + 1) * d, j * w..(j + 1) * w);
        let (mut s, mut t, mut p) = (Owned::new(h, d), Owned::new(d, w), Owned::new(h, w));
        let (add, opposite) = match store {
            Store::Set | Store::Add => (Store::Add, Store::Subtract),
            Store::Subtract => (Store::Subtract, Store::Add),
        };
        let modulus = self.modulus;
        macro_rules! quarter {
            ($i:literal, $j:literal) => {
                c.block($i * h..($i + 1) * h, $j * w..($j + 1) * w)
            };
        }
        let put = |store: Store, target: ViewMut<'_, u64>, source: &Owned| {
            self.combine(target, [source.view(); 2], |old, x, _| self.stored(store, old, x));
        };

        self.combine(s.all(), [left(1, 0), left(1, 1)], |_, x, y| modulus.add(x, y));
        self.combine(t.all(), [right(0, 1), right(0, 0)], |_, x, y| modulus.sub(x, y));
        self.multiply(Store::Set, p.all(), s.view(), t.view())?;
        put(store, quarter!(0, 1), &p);
        put(store, quarter!(1, 1), &p);

        self.multiply(Store::Set, p.all(), left(0, 0), right(0, 0))?;
        put(store, quarter!(0, 0), &p);
        self.multiply(add, quarter!(0, 0), left(0, 1), right(1, 0))?;

        self.combine(s.all(), [left(0, 0); 2], |old, x, _| modulus.sub(old, x));
        self.combine(t.all(), [right(1, 1); 2], |old, x, _| modulus.sub(x, old));
        self.multiply(Store::Add, p.all(), s.view(), t.view())?;
        put(add, quarter!(0, 1), &p);

        self.combine(s.all(), [left(0, 1); 2], |old, x, _| modulus.sub(x, old));
        self.multiply(add, quarter!(0, 1), s.view(), right(1, 1))?;

        self.combine(s.all(), [left(0, 0), left(1, 0)], |_, x, y| modulus.sub(x, y));
        let mut u = Owned::new(d, w);
        self.combine(u.all(), [right(1, 1), right(0, 1)], |_, x, y| modulus.sub(x, y));
        self.multiply(Store::Add, p.all(), s.view(), u.view())?;
        put(store, quarter!(1, 0), &p);
        put(add, quarter!(1, 1), &p);

        self.combine(t.all(), [right(1, 0); 2], |old, x, _| modulus.sub(old, x));
        self.multiply(opposite, quarter!(1, 0), left(1, 1), t.view())?;

        // What odd sides leave over.
        let (rows, terms, columns) = (2 * h..a.rows, 2 * d..a.columns, 2 * w..b.columns);
        if !terms.is_empty() {
            let (a, b) = (a.block(0..2 * h, terms.clone()), b.block(terms, 0..2 * w));
            self.multiply(add, c.block(0..2 * h, 0..2 * w), a, b)?;
        }
        let (upper, last) = (a.block(0..2 * h, 0..a.columns), b.block(0..b.rows, columns.clone()));
        self.multiply(store, c.block(0..2 * h, columns), upper, last)?;
        self.multiply(store, c.block(rows.clone(), 0..b.columns), a.block(rows, 0..a.columns), b)
    }

    /// Sets each entry of `target` to `entry` of it and of those of `sources`.
    fn combine(
        &self,
        target: ViewMut<'_, u64>,
        sources: [View<'_, u64>; 2],
        entry: impl Fn(u64, u64, u64) -> u64 + Sync,
    ) {
        let parallel = (target.rows * target.columns) as f64 >= PARALLEL_CYCLES;
        map_if(parallel, target.bands(BAND), |(first, mut band)| {
            self.simd.run(
                #[inline(always)]
                |_| {
                    for i in 0..band.rows {
                        let pairs = sources[0].row(first + i).iter().zip(sources[1].row(first + i));
                        for (old, (&x, &y)) in band.row(i).iter_mut().zip(pairs) {
                            *old = entry(*old, x, y);
                        }
                    }
                },
            );
        });
    }
}
