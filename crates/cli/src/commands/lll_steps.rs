//! `lll --steps`: the textbook algorithm, told to a student.

use std::io;

use reseau::{Integer, Matrix, Operation, Scalar, Status, Step};

use crate::arguments::Bounds;
use crate::output::{Object, Text};

/// Writes the account as comments. Vectors count from 1, as in the textbooks.
pub fn narrate<T: Scalar>(
    text: &mut Text,
    Bounds { delta, eta }: &Bounds,
    input: &Matrix<T>,
    steps: &[Step<T>],
    status: Status,
) -> io::Result<()> {
    text.comment(format_args!(
        "LLL with delta = {delta} and eta = {eta}.\n\
         bi* is the part of bi orthogonal to the vectors before it, \
         and mu(i,j) = <bi, bj*> / |bj*|^2.\n\nStart"
    ))?;
    show_vectors(text, input)?;
    for (number, step) in (1..).zip(steps) {
        text.comment(format_args!("\nStep {number}: {}", reason_and_action(&step.operation)))?;
        show_vectors(text, &step.basis)?;
    }
    text.comment(if status == Status::Certified {
        "\nEvery |mu(i,j)| is at most eta, and all neighbours meet the Lovasz condition. \
         The reduced basis:"
    } else {
        "\nStopped here, unfinished:"
    })
}

fn reason_and_action(operation: &Operation) -> String {
    match operation {
        Operation::SizeReduce { row, by, multiple, mu } => {
            let (i, j) = (row + 1, by + 1);
            let sign = if multiple.is_negative() { '+' } else { '-' };
            let size = multiple.abs();
            let times = if size == Integer::ONE { String::new() } else { format!("{size} ") };
            format!(
                "size-reduce b{i} by b{j}\n  mu({i},{j}) = {mu} is beyond eta and rounds to \
                 {multiple}, so b{i} becomes b{i} {sign} {times}b{j}."
            )
        }
        Operation::Swap { row: j, left, right } => {
            let i = j + 1;
            format!(
                "swap b{j} and b{i}\n  The Lovasz condition fails: delta |b{j}*|^2 = {left} \
                 exceeds |b{i}*|^2 + mu({i},{j})^2 |b{j}*|^2 = {right}."
            )
        }
        other => format!("{other:?}"),
    }
}

fn show_vectors<T: Scalar>(text: &mut Text, basis: &Matrix<T>) -> io::Result<()> {
    for (number, vector) in (1..).zip(basis.rows()) {
        let entries: Vec<_> = vector.iter().map(T::to_string).collect();
        text.comment(format_args!("    b{number} = ({})", entries.join(", ")))?;
    }
    Ok(())
}

/// The members of a step in JSON, where vectors count from 0.
pub fn describe_step<T: Scalar + 'static>(object: &mut Object, step: &Step<T>) -> io::Result<()> {
    match &step.operation {
        Operation::SizeReduce { row, by, multiple, mu } => {
            object.value("operation", "size_reduce")?;
            object.value("row", *row)?;
            object.value("by", *by)?;
            object.number("multiple", multiple)?;
            object.number("mu", mu)?;
        }
        Operation::Swap { row, left, right } => {
            object.value("operation", "swap")?;
            object.value("row", *row)?;
            object.number("left", left)?;
            object.number("right", right)?;
        }
        other => object.value("operation", format!("{other:?}"))?,
    }
    object.matrix("basis", &step.basis)
}
