//! What to ask of a basis or a form.

/// Options for bases and normal forms. Each call names those that it reads.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) shift: Option<Vec<i64>>,
    pub(crate) popov: bool,
    pub(crate) transform: bool,
    pub(crate) iterative: bool,
}

impl Options {
    /// No shift, any minimal basis, no transform, and the fastest method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `shift[j]` to the degrees in column j of the result.
    #[must_use]
    pub fn shift(self, shift: impl Into<Vec<i64>>) -> Self {
        Self { shift: Some(shift.into()), ..self }
    }

    /// Asks for the shifted Popov basis, which depends on the module and the shift alone.
    #[must_use]
    pub fn popov(self, popov: bool) -> Self {
        Self { popov, ..self }
    }

    /// Asks for the unimodular transforms too.
    #[must_use]
    pub fn transform(self, transform: bool) -> Self {
        Self { transform, ..self }
    }

    /// Uses M-basis or Mulders and Storjohann's method at any size. Both are quadratic in the degree.
    #[must_use]
    pub fn iterative(self, iterative: bool) -> Self {
        Self { iterative, ..self }
    }
}
