//! Normal forms.

use reseau::polymat::{Form, Options};
use reseau_linalg::MatrixExt;

use super::bases::Shift;
use super::work::{One, over_prime_field};
use crate::arguments::Common;
use crate::commands::answer::{Answer, Written};
use crate::exit::{Exit, Outcome};

#[derive(clap::Args)]
pub struct Unshifted {
    #[command(flatten)]
    given: One,
    /// Also give the unimodular transforms
    #[arg(long)]
    transform: bool,
    /// Use Mulders and Storjohann's method at any size; it is quadratic in the degree
    #[arg(long)]
    iterative: bool,
}

#[derive(clap::Args)]
pub struct Shifted {
    #[command(flatten)]
    form: Unshifted,
    #[command(flatten)]
    shift: Shift,
}

fn rank_and_transform<E: Written>(form: &Form<E>, letter: char, answer: &mut Answer) {
    answer.member("rank", form.rank);
    form.transform
        .iter()
        .for_each(|transform| answer.in_letter(letter).matrix("transform", transform));
}

impl Shifted {
    pub fn run(&self, common: &Common, is_popov: bool) -> Outcome<Exit> {
        let (given, options) = (&self.form.given, self.form.added_to(self.shift.options()));
        over_prime_field!(common, given.field, given.texts(), |work, answer| {
            let (matrices, a) = (work.matrices, work.matrix(0)?);
            let form = if is_popov {
                matrices.popov(&a, &options)
            } else {
                matrices.weak_popov(&a, &options)
            };
            let mut form = form?;
            if is_popov {
                for matrix in form.transform.iter_mut().chain([&mut form.matrix]) {
                    matrix.split_off_rows(form.rank);
                }
            }
            self.shift.write(&form.matrix, work, answer)?;
            rank_and_transform(&form, work.letter(), answer)
        })
    }
}

impl Unshifted {
    fn added_to(&self, options: Options) -> Options {
        options.transform(self.transform).iterative(self.iterative)
    }

    pub fn hermite(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(common, self.given.field, self.given.texts(), |work, answer| {
            let form = work.matrices.hermite(&work.matrix(0)?, &self.added_to(Options::new()))?;
            answer.in_letter(work.letter()).matrix("matrix", &form.matrix);
            rank_and_transform(&form, work.letter(), answer)
        })
    }

    pub fn smith(&self, common: &Common) -> Outcome<Exit> {
        over_prime_field!(common, self.given.field, self.given.texts(), |work, answer| {
            let found = work.matrices.smith(&work.matrix(0)?, &self.added_to(Options::new()))?;
            answer.in_letter(work.letter()).matrix("matrix", &found.form);
            answer.in_letter(work.letter()).polynomials("invariants", &found.invariants);
            answer.member("rank", found.invariants.len());
            // Transposed, the two transforms change sides.
            let sides =
                if common.columns { [found.right, found.left] } else { [found.left, found.right] };
            for (key, side) in ["left", "right"].into_iter().zip(sides.iter().flatten()) {
                answer.in_letter(work.letter()).matrix(key, side);
            }
        })
    }
}
