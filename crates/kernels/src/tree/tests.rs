use super::*;

/// Dyadic data, so that both precisions are exact.
fn sample(levels: usize, seed: u64, is_symmetric: bool) -> Tree {
    let mut state = seed;
    let mut eighth = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 33) % 9) as f64 / 8.0 - 0.5
    };
    Tree {
        mu: (0..levels * levels).map(|_| eighth()).collect(),
        norms: (0..levels).map(|i| 1.0 + eighth() + (levels - i) as f64 / 8.0).collect(),
        centres: (0..levels).map(|_| if is_symmetric { 0.0 } else { eighth() }).collect(),
        shares: (0..levels).map(|i| if 2 * i > levels { 0.75 } else { 1.0 }).collect(),
        is_symmetric,
        nonzero_from: Some(seed as usize % levels),
        is_single: false,
    }
}

fn by_definition(
    tree: &Tree,
    radius: f64,
    x: &mut Vec<i64>,
    level: usize,
    above: f64,
    found: &mut Vec<Vec<i64>>,
) {
    let n = x.len();
    let centre = tree.centres[level]
        - (level + 1..n).map(|j| x[j] as f64 * tree.mu[j * n + level]).sum::<f64>();
    let reach = (radius / tree.norms[level]).sqrt() + 1.0;
    for value in (centre - reach) as i64..=(centre + reach) as i64 {
        let distance = above + (value as f64 - centre).powi(2) * tree.norms[level];
        let is_dropped = value < 0 || value == 0 && tree.nonzero_from == Some(level);
        if distance <= radius * tree.shares[level]
            && !(tree.is_symmetric && above == 0.0 && is_dropped)
        {
            x[level] = value;
            match level {
                0 => found.push(x.clone()),
                _ => by_definition(tree, radius, x, level - 1, distance, found),
            }
        }
    }
}

struct All(f64, Vec<Vec<f64>>);

impl Visitor for All {
    fn leaf(&mut self, x: &[f64], _distance: f64) -> Option<f64> {
        self.1.push(x.to_vec());
        Some(self.0)
    }

    fn pause(&mut self, _nodes: u64) -> Option<f64> {
        Some(self.0)
    }
}

#[test]
fn whole_and_split_walks_find_what_the_definition_does() {
    let sizes = [(1, 4e5), (2, 3e3), (5, 60.0), (9, 9.0), (18, 6.0), (43, 6.0), (70, 6.5)];
    for (seed, (levels, radius)) in sizes.into_iter().chain(sizes).enumerate() {
        let mut tree = sample(levels, seed as u64, seed >= sizes.len());
        let mut wanted = Vec::new();
        by_definition(&tree, radius, &mut vec![0; levels], levels - 1, 0.0, &mut wanted);
        wanted.sort();
        assert!(levels > 20 || wanted.len() > 100, "{levels}: {}", wanted.len());
        for (simd, is_single) in Simd::testable().into_iter().flat_map(|s| [(s, false), (s, true)])
        {
            tree.is_single = is_single;
            let walk = |floor, top, prefixes: &[f64]| {
                let mut all = All(radius, Vec::new());
                tree.walk(simd, Part { floor, top, prefixes }, &mut all).unwrap();
                all.1
            };
            let mut results = vec![walk(0, levels, &[])];
            if let split @ 1.. = levels * 2 / 3 {
                let prefixes: Vec<f64> =
                    walk(split, levels, &[]).iter().flat_map(|x| x[split..].to_vec()).collect();
                results.push(walk(0, split, &prefixes));
            }
            for found in results {
                let mut found: Vec<Vec<i64>> =
                    found.iter().map(|x| x.iter().map(|&x| x as i64).collect()).collect();
                found.sort();
                assert!(
                    found == wanted,
                    "{simd:?}, {levels} levels: {} for {}",
                    found.len(),
                    wanted.len()
                );
            }
        }
    }
}
