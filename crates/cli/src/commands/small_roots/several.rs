//! The result for several variables or equations.

use reseau::small_roots::{Multivariate, Solution, small_solutions};

use super::SmallRoots;
use crate::arguments::Common;
use crate::exit::{Exit, Failure, Outcome, finished};
use crate::output::{Object, Output, Text};

impl SmallRoots {
    pub(super) fn solve_several(
        &self,
        equations: &[Multivariate],
        names: &[String],
        output: &Output,
        common: &Common,
    ) -> Outcome<Exit> {
        if self.plan || self.explain {
            return Err(Failure::bad_input(
                "--plan and --explain need one equation in one variable",
            ));
        }
        let mut intervals = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let is_used = equations
                .iter()
                .flat_map(Multivariate::terms)
                .any(|(_, exponents)| exponents.get(index) > Some(&0));
            let cause = match self.interval_of(name)? {
                Some(interval) if is_used => {
                    intervals.push(interval.clone());
                    continue;
                }
                Some(_) => "is in no equation, modulo N".into(),
                None => format!("has no bound; add --bound {name}=X"),
            };
            return Err(Failure::bad_input(format!("the variable {name} {cause}")));
        }
        let found = self.watched(common, |options| {
            small_solutions(equations, &self.modulus, &intervals, options)
        })?;
        let text = |text: &mut Text| {
            if found.solutions.is_empty() {
                text.line(if found.is_complete { "none" } else { "none found" })?;
            }
            for Solution { values, divisor, .. } in &found.solutions {
                text.line(
                    Vec::from_iter(
                        names.iter().zip(values).map(|(name, x)| format!("{name} = {x}")),
                    )
                    .join(", "),
                )?;
                if self.seeks_divisor() {
                    text.comment(format_args!("modulo {divisor}"))?;
                }
            }
            text.comment(match found.is_complete {
                true => "proven: there is no other root within the bounds",
                false => "heuristic: each root is checked, but there may be others",
            })
        };
        let json = |object: &mut Object| {
            if names.len() == 1 {
                object.numbers(
                    "roots",
                    &Vec::from_iter(found.solutions.iter().map(|found| found.values[0].clone())),
                )?;
            } else {
                object.objects("roots", &found.solutions, |object, found| {
                    names.iter().zip(&found.values).try_for_each(|(name, x)| object.number(name, x))
                })?;
            }
            object.numbers(
                "divisors",
                &Vec::from_iter(found.solutions.iter().map(|found| found.divisor.clone())),
            )?;
            object.value("complete", found.is_complete)?;
            object.value("heuristic", found.rank > 0)?;
            object.value("rank", found.rank)?;
            object.status("finished", found.unfinished)
        };
        output.parts(text, json)?.commit()?;
        finished(found.unfinished, "the search is unfinished")
    }
}
