//! Counts of operations.

use clap::ValueEnum;
use reseau::poly::product_cost;
use reseau_poly::{crossover_by_clock, crossover_by_count};
use serde_json::{Map, json};

use super::arithmetic::AlgorithmName;
use crate::arguments::{Common, unsigned};
use crate::commands::answer::respond;
use crate::exit::{Exit, Outcome};
use crate::output::Output;

/// Count the operations of a product, and find where Karatsuba's method starts to win
///
/// The counts come from running each algorithm over a ring that counts.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reseau poly cost 1000
  reseau poly cost 16 --algorithm karatsuba --cutoff 1")]
pub struct Cost {
    /// The number of coefficients of each factor
    #[arg(value_parser = unsigned::<usize>)]
    length: usize,
    /// Count this algorithm alone [default: all of them]
    #[arg(long, ignore_case = true)]
    algorithm: Option<AlgorithmName>,
    /// Karatsuba's method leaves lengths up to this to the schoolbook
    #[arg(long, value_name = "LENGTH", default_value = "1", value_parser = unsigned::<usize>)]
    cutoff: usize,
    /// Also find by the clock where Karatsuba's method starts to win, which varies from run to run
    #[arg(long)]
    clock: bool,
}

impl Cost {
    pub fn run(&self, common: &Common) -> Outcome<Exit> {
        respond(common, &Output::open(common)?, |control, answer| {
            let (mut table, mut counts) = (
                format!("{:10} {:>16} {:>12}", "algorithm", "multiplications", "additions"),
                Map::new(),
            );
            for &algorithm in AlgorithmName::value_variants() {
                if self.algorithm.is_some_and(|chosen| chosen != algorithm) {
                    continue;
                }
                let reseau::poly::Cost { multiplications, additions, .. } =
                    product_cost(self.length, algorithm.into(), self.cutoff, &control)?;
                let name =
                    algorithm.to_possible_value().expect("none is skipped").get_name().to_owned();
                table += &format!("\n{name:10} {multiplications:16} {additions:12}");
                counts.insert(
                    name,
                    json!({ "multiplications": multiplications, "additions": additions }),
                );
                if self.algorithm.is_some() {
                    answer.member("multiplications", multiplications);
                    answer.member("additions", additions);
                }
            }
            answer.part("counts", |_| table, || counts.into());
            let mut crossover = |key, length: Option<usize>| {
                let words = length.map_or("Karatsuba's method did not win".into(), |length| {
                    format!("one step of Karatsuba's method wins from length {length}")
                });
                answer.part(key, |_| words, || length.into());
            };
            crossover("crossover_by_count", crossover_by_count(&control)?);
            if self.clock {
                crossover("crossover_by_clock", crossover_by_clock(&control)?);
            }
            Ok(())
        })
    }
}
