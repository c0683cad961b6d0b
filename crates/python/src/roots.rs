//! Small roots.

use reseau::poly::Polynomials;
use reseau::small_roots::{
    Divisor, Interval, Options, Root, plan, read_equations, small_roots, small_solutions,
};
use reseau::{Control, Integer, LongResidues};

use crate::arguments::{Arguments, Failure, Outcome, polynomial};
use crate::value::{Value, record};

pub fn run(name: &str, arguments: &mut Arguments, control: &Control) -> Outcome<Value> {
    let (given, modulus): (Value, Integer) = (arguments.take()?, arguments.take()?);
    let mut options = Options::new().control(control.clone());
    options.divisor = match (arguments.take()?, arguments.take()?) {
        (None, None) => Divisor::Whole,
        (Some(beta), None) => Divisor::Power(beta),
        (None, Some(least)) => Divisor::AtLeast(least),
        _ => return Err(Failure::invalid("give beta or least_divisor, not both")),
    };
    options.depth = arguments.take()?;
    let intervals: Vec<_> = arguments
        .take::<Vec<(Integer, Integer)>>()?
        .into_iter()
        .map(|(low, high)| Interval::new(low, high))
        .collect();
    if name == "small_solutions" {
        let (Value::Text(text), mut names) = (given, arguments.take::<Vec<String>>()?) else {
            return Err(Failure::invalid("the equations must be text"));
        };
        let equations = read_equations(&text, &modulus, &mut names)?;
        if let Some(name) = names.get(intervals.len()) {
            return Err(Failure::invalid(format!("the variable {name} has no bound")));
        }
        let found = small_solutions(&equations, &modulus, &intervals, &options)?;
        let (roots, divisors): (Vec<_>, Vec<_>) =
            found.solutions.into_iter().map(|solution| (solution.values, solution.divisor)).unzip();
        return Ok(
            record! { roots: roots, divisors: divisors, complete: found.is_complete, unfinished: found.unfinished.is_some() },
        );
    }
    let f = polynomial(
        &Polynomials::new(LongResidues::new(modulus.clone())?).control(control.clone()),
        given,
    )?;
    if name == "plan" {
        let plan = plan(&f, &modulus, intervals.first(), &options)?;
        return Ok((f, (plan.interval.low, plan.interval.high)).into());
    }
    let found = small_roots(&f, &modulus, intervals.first(), &options)?;
    let apart = |roots: Vec<Root>| {
        roots.into_iter().map(|root| (root.value, root.divisor)).unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let (roots, divisors) = apart(found.roots);
    Ok(record! {
        roots: roots,
        divisors: divisors,
        interval: (found.plan.interval.low, found.plan.interval.high),
        complete: found.unfinished.is_none(),
        beyond: apart(found.beyond).0,
        unfinished: found.unfinished.is_some(),
    })
}
