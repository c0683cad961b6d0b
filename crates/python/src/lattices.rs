//! Reduction, searches and relations.

use std::ops::ControlFlow;

use reseau::{
    BkzOptions, Certainty, CheckOptions, Control, CvpSolver, Error, Found, Integer, LllOptions,
    Matrix, Method, Rational, Reduction, Relation, Scalar, SearchOptions, Status, Tally,
};
use reseau_text::plots::profile_plot;

use crate::arguments::{Arguments, Failure, FromValue, Outcome};
use crate::value::{Value, record};

/// The most entries of a list of vectors.
const MOST_ENTRIES: usize = 1 << 26;

pub fn run(name: &str, arguments: &mut Arguments, control: &Control) -> Outcome<Value> {
    Ok(match name {
        "generate" => {
            reseau::generate(&arguments.take::<String>()?.parse()?, arguments.take()?, control)?
                .into()
        }
        "plot" => profile_plot(None, &arguments.take::<Vec<f64>>()?).into(),
        "relation" => {
            let (values, errors) = measurements(arguments)?;
            related(reseau::relation(&values, &errors, control)?)
        }
        "algdep" => match measurements(arguments)? {
            (values, errors) if values.len() == 1 => {
                related(reseau::algdep(&values[0], &errors[0], arguments.take()?, control)?)
            }
            _ => return Err(Failure::invalid("give one number")),
        },
        _ if arguments
            .rest()
            .iter()
            .take(if name == "same_lattice" { 2 } else { 1 })
            .any(Value::has_fraction) =>
        {
            on_rows::<Rational>(name, arguments, control)?
        }
        _ => on_rows::<Integer>(name, arguments, control)?,
    })
}

/// Decimals as text, and exact numbers.
fn measurements(arguments: &mut Arguments) -> Outcome<(Vec<Rational>, Vec<Rational>)> {
    let mut pairs = Vec::new();
    for number in arguments.take::<Vec<Value>>()? {
        match number {
            Value::Text(text) => pairs.extend(reseau_text::read_approximations(&text)?),
            exact => pairs.push((Rational::from_value(exact)?, Rational::ZERO)),
        }
    }
    Ok(pairs.into_iter().unzip())
}

fn related(found: Relation) -> Value {
    record! { coefficients: found.coefficients, candidate: found.candidate, chance: found.chance, least_norm: found.least_norm }
}

fn on_rows<T: Scalar + FromValue + Into<Value>>(
    name: &str,
    arguments: &mut Arguments,
    control: &Control,
) -> Outcome<Value> {
    let rows: Matrix<T> = arguments.take()?;
    Ok(match name {
        "lll" | "bkz" | "hkz" => {
            let reduction = reduce(name, &rows, arguments, control)?;
            record! { basis: reduction.basis, transform: reduction.transform, unfinished: reduction.status != Status::Certified }
        }
        "rows" => rows.into(),
        "is_reduced" => {
            let options = CheckOptions::new()
                .delta(arguments.take()?)
                .eta(arguments.take()?)
                .control(control.clone());
            reseau::check(&rows, &options)?.is_none().into()
        }
        "same_lattice" => reseau::same_lattice(&rows, &arguments.take()?, control)?.into(),
        "gram_schmidt" => {
            let found = reseau::gram_schmidt(&rows, control)?;
            record! { vectors: found.vectors, mu: found.mu, norms_squared: found.norms_squared }
        }
        "profile" => {
            let found = reseau::profile(&rows, control)?;
            record! { log2_norms: found.log2_norms, slope: found.slope, root_hermite_factor: found.root_hermite_factor }
        }
        _ => search(name, &rows, arguments, control)?,
    })
}

fn reduce<T: Scalar>(
    name: &str,
    rows: &Matrix<T>,
    arguments: &mut Arguments,
    control: &Control,
) -> Outcome<Reduction<T>> {
    let (is_gram, mut options) = (
        arguments.take()?,
        LllOptions::new().transform(arguments.take()?).control(control.clone()),
    );
    for bound in [&mut options.delta, &mut options.eta] {
        if let Some(given) = arguments.take()? {
            *bound = given;
        }
    }
    Ok(match name {
        "lll" => (if is_gram { reseau::lll_gram } else { reseau::lll })(
            rows,
            &options.deep(arguments.take()?),
        ),
        "hkz" => (if is_gram { reseau::hkz_gram } else { reseau::hkz })(rows, &options),
        _ => {
            let mut options =
                BkzOptions::new(arguments.take()?).auto_abort(arguments.take()?).lll(options);
            (options.tours, options.slope) = (arguments.take()?, arguments.take()?);
            (if is_gram { reseau::bkz_gram } else { reseau::bkz })(rows, &options)
        }
    }?)
}

fn search<T: Scalar + Into<Value>>(
    name: &str,
    rows: &Matrix<T>,
    arguments: &mut Arguments,
    control: &Control,
) -> Outcome<Value> {
    let mut options = SearchOptions::new().gram(arguments.take()?).control(control.clone());
    let counted = |tally: Tally| record! { count: tally.count, radius_squared: tally.radius_squared, unfinished: tally.unfinished.is_some() };
    Ok(match name {
        "svp" | "cvp" => {
            options.method = match arguments.take::<String>()?.as_str() {
                "proven" => Method::Proven,
                "fast" => Method::Fast,
                "approximate" => Method::Approximate,
                _ => {
                    return Err(Failure::invalid(
                        "the method must be 'proven', 'fast' or 'approximate'",
                    ));
                }
            };
            (options.probability, options.goal, options.seed) =
                (arguments.take()?, arguments.take()?, arguments.take()?);
            if name == "svp" {
                return Ok(described(reseau::svp(rows, &options)?));
            }
            let (mut solver, mut results) = (CvpSolver::new(rows, &options)?, Vec::new());
            for target in arguments.take::<Vec<Vec<Rational>>>()? {
                let found = solver.closest(&target)?;
                let is_last = matches!(found.certainty, Certainty::Unfinished(_));
                results.push(described(found));
                if is_last {
                    break;
                }
            }
            Value::List(results)
        }
        "count" | "list" => {
            let (radius, target): (Rational, Option<Vec<Rational>>) =
                (arguments.take()?, arguments.take()?);
            if name == "count" {
                return Ok(counted(reseau::count_vectors(
                    rows,
                    &radius,
                    target.as_deref(),
                    &options,
                )?));
            }
            let (mut vectors, most) = (Vec::new(), MOST_ENTRIES / rows.column_count().max(1));
            let tally = reseau::enumerate(rows, &radius, target.as_deref(), &options, |vector| {
                vectors.push(vector.to_vec());
                if vectors.len() > most {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })?;
            if vectors.len() > most {
                return Err(Error::Limit(
                    "the list is past the limit of 2^26 entries; count the vectors instead".into(),
                )
                .into());
            }
            record! { vectors: vectors, unfinished: tally.unfinished.is_some() }
        }
        "kissing_number" => counted(reseau::kissing_number(rows, &options)?),
        "successive_minima" => {
            let found = reseau::successive_minima(rows, &options)?;
            record! { vectors: found.vectors, norms_squared: found.norms_squared, unfinished: found.unfinished.is_some() }
        }
        _ => return Err(Failure::unknown(name)),
    })
}

fn described<T: Into<Value>>(found: Found<T>) -> Value {
    record! {
        vector: found.vector,
        coordinates: found.coordinates,
        distance_squared: found.distance_squared,
        proven: found.certainty == Certainty::Proven,
        probability: if let Certainty::Probable(probability) = found.certainty { Some(probability) } else { None },
        factor: if let Certainty::WithinFactor(factor) = found.certainty { Some(factor) } else { None },
        unfinished: matches!(found.certainty, Certainty::Unfinished(_)),
    }
}
