//! LaTeX's `array` and `matrix` environments.

use reseau_rings::Result;

use super::Reader;
use super::shape::Shape;
use crate::literal::elision;

/// What may stand around the environment without changing its value.
const FRAMES: &str = r"$ \[ \] \( \) \left \right \displaystyle ( ) [ ] . , \begin{equation}
    \end{equation} \begin{equation*} \end{equation*} \begin{displaymath} \end{displaymath}";
/// What only spaces or draws.
const SPACING: [&str; 8] = [r"\hline", r"\phantom{-}", r"\,", r"\;", r"\!", r"\ ", r"\quad", "~"];

impl<'a> Reader<'a> {
    pub(super) fn latex(&mut self) -> Result<Shape> {
        let environment = self.begin_environment()?;
        let mut shape = Shape::default();
        self.skip_spacing();
        while !self.cursor.eat(r"\end{") {
            let (at, before) = (self.cursor.at, self.entries.len());
            self.latex_entry()?;
            while self.cursor.eat("&") {
                self.latex_entry()?;
            }
            shape.push_row(&self.cursor, at, self.entries.len() - before)?;
            if self.cursor.eat(r"\\") {
                if self.cursor.eat("[") {
                    self.cursor.take_while(|c| c.is_ascii_alphanumeric() || "-. ".contains(c));
                    self.expect("]")?;
                }
            } else if !self.cursor.eat(r"\cr") && !self.cursor.rest().starts_with(r"\end{") {
                return Err(self.cursor.unexpected(r"`&`, `\\` or `\end`"));
            }
            self.skip_spacing();
        }
        self.expect(environment)?;
        self.expect("}")?;
        self.skip_frames();
        self.expect_end()?;
        Ok(shape)
    }

    fn begin_environment(&mut self) -> Result<&'a str> {
        self.skip_frames();
        let before = self.cursor.rest().split(r"\begin{").next().unwrap_or("");
        if let Some(equals) = before.find('=') {
            self.cursor.at += equals + 1;
            self.skip_frames();
        }
        self.expect(r"\begin{")?;
        let at = self.cursor.at;
        let name = self.cursor.take_while(|c| c.is_ascii_alphabetic());
        let has_columns = matches!(name, "array" | "tabular");
        if !has_columns && !name.ends_with("matrix") {
            return Err(self
                .cursor
                .fault(at, "this environment is no matrix; use array or pmatrix"));
        }
        self.expect("}")?;
        if has_columns {
            self.expect("{")?;
            let mut depth = 1usize;
            while depth > 0 {
                self.cursor.take_while(|c| c != '{' && c != '}');
                if self.cursor.eat("{") {
                    depth += 1;
                } else {
                    self.expect("}")?;
                    depth -= 1;
                }
            }
        }
        Ok(name)
    }

    fn latex_entry(&mut self) -> Result<()> {
        self.skip_spacing();
        let at = self.cursor.at;
        let sign = if self.cursor.eat("-") { "-" } else { "" };
        self.skip_spacing();
        let word = if [r"\frac", r"\dfrac", r"\tfrac"].iter().any(|name| self.cursor.eat(name)) {
            format!("{sign}{}/{}", self.latex_argument()?, self.latex_argument()?)
        } else if let dots @ (r"\dots" | r"\cdots" | r"\ldots" | r"\vdots" | r"\ddots") =
            self.command()
        {
            return Err(self.cursor.locate(at, elision(dots)));
        } else {
            let mut word = format!("{sign}{}", self.cursor.word());
            if word.ends_with('^') {
                word += self.latex_argument()?;
            }
            word
        };
        if word.is_empty() {
            return Err(self.cursor.unexpected("a number"));
        }
        self.entries.push(word.into()).map_err(|error| self.cursor.locate(at, error))?;
        self.skip_spacing();
        Ok(())
    }

    /// The command at the cursor, if any.
    fn command(&self) -> &'a str {
        let mut after = self.cursor;
        if after.eat("\\") {
            after.take_while(|c| c.is_ascii_alphabetic());
        }
        &self.cursor.text[self.cursor.at..after.at]
    }

    /// Takes one digit, or a word in braces.
    fn latex_argument(&mut self) -> Result<&'a str> {
        self.cursor.skip_spaces();
        if self.cursor.peek().is_ascii_digit() {
            self.cursor.at += 1;
            return Ok(&self.cursor.text[self.cursor.at - 1..self.cursor.at]);
        }
        self.expect("{")?;
        self.cursor.skip_spaces();
        let word = self.cursor.word();
        self.cursor.skip_spaces();
        self.expect("}")?;
        Ok(word)
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.cursor.eat(text) {
            Ok(())
        } else {
            Err(self.cursor.unexpected(&format!("`{text}`")))
        }
    }

    /// Unlike in other formats, `\\` is no comment here, and `%` always is.
    fn skip_spacing(&mut self) {
        loop {
            self.cursor.take_while(char::is_whitespace);
            if self.cursor.peek() == b'%' {
                self.cursor.at += self.cursor.line().len();
            } else if !SPACING.iter().any(|space| self.cursor.eat(space)) {
                return;
            }
        }
    }

    fn skip_frames(&mut self) {
        self.skip_spacing();
        while FRAMES.split_whitespace().any(|frame| self.cursor.eat(frame)) {
            self.skip_spacing();
        }
    }
}
