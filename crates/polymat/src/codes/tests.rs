use reseau_rings::{Random, WordResidues};

use super::*;
use crate::testing::*;

fn code(p: u64, length: u64, dimension: usize) -> ReedSolomon<WordResidues> {
    ReedSolomon::new(word_field(p).ring, (0..length).collect(), dimension).unwrap()
}

#[test]
fn small_codes_agree_with_a_search() {
    let mut random = Random::new(0);
    for (p, n, k) in
        [(2u64, 2, 1), (5, 5, 5), (7, 7, 1), (7, 7, 2), (11, 10, 3), (13, 13, 2), (13, 12, 3)]
    {
        let code = code(p, n as u64, k);
        let digits = |m: u64| Vec::from_iter((0..k as u32).rev().map(|i| m / p.pow(i) % p));
        let all = Vec::from_iter(
            (0..p.pow(k as u32)).map(|m| (digits(m), code.encode(&digits(m)).unwrap())),
        );
        for _ in 0..25 {
            // A mixture of codewords is near several of them.
            let sources = Vec::from_iter((0..1 + random.index(3)).map(|_| random.index(all.len())));
            let mut word =
                Vec::from_iter((0..n).map(|i| all[sources[random.index(sources.len())]].1[i]));
            (0..random.index(4)).for_each(|_| word[random.index(n)] = random.word() % p);
            let erasures = Vec::from_iter((0..n - k).filter(|_| random.index(6) == 0));
            let within = |radius: usize| {
                let decoded = all.iter().map(|(message, codeword)| Decoded {
                    message: message.clone(),
                    error_positions: (0..n)
                        .filter(|i| word[*i] != codeword[*i] && !erasures.contains(i))
                        .collect(),
                });
                Vec::from_iter(decoded.filter(|found| found.error_positions.len() <= radius))
            };
            let kept = n - erasures.len();
            assert_eq!(code.decode(&word, &erasures), Ok(within((kept - k) / 2).pop()));
            for errors in 0..=kept {
                let (found, agreed) = (code.list_decode(&word, &erasures, errors), kept - errors);
                if agreed * agreed <= kept * (k - 1) {
                    assert!(found.unwrap_err().to_string().contains("Johnson"));
                    break;
                }
                assert_eq!(found, Ok(within(errors)));
                // The lattice of the next radius may be large.
                if (agreed - 1).pow(2).abs_diff(kept * (k - 1) + 2) < 2 {
                    break;
                }
            }
        }
    }
}

#[test]
fn long_words_are_decoded_to_the_radius() {
    let mut random = Random::new(1);
    for (p, n, k, errors) in
        [(257, 255, 64, 120), (PRIMES[4], 600, 100, 330), (PRIMES[3], 900, 300, 300)]
    {
        let (code, message) =
            (code(p, n as u64, k), Vec::from_iter((0..k).map(|_| random.word() % p)));
        let (mut word, mut positions) = (code.encode(&message).unwrap(), Vec::from_iter(0..n));
        random.shuffle(&mut positions);
        positions[..errors]
            .iter()
            .for_each(|&i| word[i] = (word[i] + 1 + random.word() % (p - 1)) % p);
        positions[..errors].sort_unstable();
        let wanted = Decoded { message, error_positions: positions[..errors].to_vec() };
        assert_eq!(code.decode(&word, &[]), Ok((2 * errors <= n - k).then(|| wanted.clone())));
        assert_eq!(code.list_decode(&word, &[], errors), Ok(vec![wanted]));
        assert_eq!(code.list_decode(&word, &[], errors - 1), Ok(Vec::new()));
    }
}

#[test]
fn a_radius_out_of_reach_names_one_within_it() {
    let error = code(PRIMES[3], 10_000, 2500).list_decode(&[0; 10_000], &[], 5000).unwrap_err();
    assert!(matches!(&error, Error::Limit(text) if text.contains("errors are within it")));
}
