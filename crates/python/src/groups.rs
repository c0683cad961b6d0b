//! Finite groups.

use reseau::groups::{AbelianGroup, Filter, Picture, Subgroup, draw, read_table};
use reseau::{Control, Error, Integer};
use reseau_text::groups::allow_drawing;

use crate::arguments::{Arguments, Failure, Outcome};
use crate::value::{Value, record};

const MOST_SUBGROUPS: usize = 2_000_000;

pub fn run(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    if name == "cayley" {
        return cayley(&given.take::<String>()?, control);
    }
    let group = AbelianGroup::new(given.take::<Vec<Integer>>()?)?.control(control.clone());
    let mut filter = || {
        let mut filter = Filter::new().cyclic(given.take()?);
        (filter.order, filter.invariants) = (given.take()?, given.take()?);
        Outcome::Ok(filter)
    };
    Ok(match name {
        "count" => group.count(&filter()?)?.into(),
        "list" => {
            let (filter, limit) = (filter()?, given.take::<Option<usize>>()?.unwrap_or(usize::MAX));
            if limit > MOST_SUBGROUPS && group.count(&filter)? > MOST_SUBGROUPS.into() {
                return Err(Error::Limit(format!(
                    "the list is past the limit of {MOST_SUBGROUPS} subgroups; give a limit"
                ))
                .into());
            }
            group
                .subgroups(&filter)?
                .take(limit)
                .map(|found| found.map(described))
                .collect::<Result<Vec<_>, _>>()?
                .into()
        }
        "span" => described(group.span(&given.take()?)?),
        "lattice" => {
            let found = group.lattice()?;
            (Vec::from_iter(found.subgroups.into_iter().map(described)), found.edges).into()
        }
        "draw" => {
            let picture = match given.take::<String>()?.as_str() {
                "svg" => Picture::Svg,
                "tikz" => Picture::Tikz,
                "dot" => Picture::Dot,
                _ => return Err(Failure::invalid("the language must be 'svg', 'tikz' or 'dot'")),
            };
            let (nodes, edges) = group.lattice_size()?;
            allow_drawing(picture, &nodes, &edges)?;
            draw(&group.lattice()?, picture)?.into()
        }
        _ => return Err(Failure::unknown(name)),
    })
}

fn described(found: Subgroup) -> Value {
    record! { hermite: found.hermite, generators: found.generators, order: found.order, invariants: found.invariants, quotient: found.quotient }
}

fn cayley(text: &str, control: &Control) -> Outcome<Value> {
    let table = read_table(text)?;
    let (found, name) =
        (table.analyse(control)?, |element: usize| table.symbols()[element].as_str());
    let group = found.group.as_ref();
    Ok(record! {
        elements: Vec::from_iter((0..table.order()).map(name)),
        group: group.is_some(),
        identity: found.identity.ok().map(name),
        inverses: Vec::from_iter(found.inverses.iter().map(|inverse| inverse.map(name))),
        not_closed: found.not_closed.map(|pair| pair.map(name)),
        not_associative: found.not_associative.map(|triple| triple.map(name)),
        not_commutative: found.not_commutative.map(|pair| pair.map(name)),
        orders: group.map(|group| group.orders.clone()),
        centre: group.map(|group| Vec::from_iter(group.centre.iter().copied().map(name))),
        invariants: group.and_then(|group| group.invariants.clone()),
    })
}
