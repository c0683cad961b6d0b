//! The discrete Fourier transform modulo a number, at any root of unity.

use reseau_numbers::{Options, crt, factor};
use reseau_rings::{Error, Integer, IntegerExt, LongResidues, Residues, Result, Ring};

use crate::limits::allow_degree;
use crate::polynomial::resized;
use crate::polynomials::add_to;
use crate::{Coefficients, Polynomial, Polynomials};

impl<R: Coefficients + Residues> Polynomials<R> {
    /// The values of f at 1, ω, …, ω^(`length` − 1), for a `root` ω of that order, at a cost of
    /// O(n log n) for any length n.
    ///
    /// # Errors
    /// - [`Error::Invalid`] unless ω^n = 1 and ω^k − 1 is a unit for 0 < k < n.
    /// - [`Error::Limit`] past a length of 2^24.
    ///
    /// # Example
    /// ```
    /// use reseau::WordResidues;
    /// use reseau::poly::Polynomials;
    ///
    /// let ring = Polynomials::new(WordResidues::new(17)?);
    /// let (f, root) = (ring.polynomial([1, 2, 3]), ring.root_of_unity(4)?);
    /// let values = ring.dft(&f, 4, &root)?;
    /// assert_eq!((root, &values[..]), (13, &[6, 7, 2, 6][..]));
    /// assert_eq!(ring.inverse_dft(&values, &root)?, f);
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn dft(
        &self,
        f: &Polynomial<R::Element>,
        length: usize,
        root: &R::Element,
    ) -> Result<Vec<R::Element>> {
        self.admit(&[f, std::slice::from_ref(root)])?;
        self.require_order(root, length)?;
        let mut folded = resized(&[], length);
        f.chunks(length).for_each(|piece| add_to(&self.base, &mut folded, piece));
        self.values_at_powers(folded, root)
    }

    /// The polynomial of degree under n whose [`dft`](Self::dft) is these n values.
    ///
    /// # Errors
    /// Those of [`Self::dft`].
    pub fn inverse_dft(
        &self,
        values: &[R::Element],
        root: &R::Element,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[values, std::slice::from_ref(root)])?;
        self.require_order(root, values.len())?;
        let sums = self.values_at_powers(values.to_vec(), &self.base.inverse(root)?)?;
        Ok(self.scaled(&sums, &self.base.inverse(&self.base.element(&values.len().into()))?))
    }

    /// A root for a [`dft`](Self::dft) of length `order`. Modulo a prime p it is g^((p − 1)/`order`)
    /// for the least g that serves. Any other modulus is factored first.
    ///
    /// # Errors
    /// - [`Error::Invalid`] unless `order` divides p − 1 for every prime p of the modulus.
    /// - [`Error::Limit`] past an order of 2^24.
    pub fn root_of_unity(&self, order: usize) -> Result<R::Element> {
        require_length(order)?;
        let (control, n) = (self.watcher(), Integer::from(order));
        let mut roots = Vec::new();
        for (p, exponent) in
            factor(&self.characteristic(), &Options::new().control(control.clone()))?.complete()?
        {
            let (cofactor, rest) = (&p - Integer::ONE).div_rem_euclid(&n);
            if !rest.is_zero() {
                return Err(Error::Invalid(format!(
                    "there is no root of unity of order {order}: it must divide p - 1 for each prime \
                     p of the modulus, and does not for {}",
                    p.brief()
                )));
            }
            let (local, power) =
                (LongResidues::new(p.pow(exponent))?, cofactor * p.pow(exponent - 1));
            let mut g = Integer::ONE;
            while !has_order(&local, &local.pow(&g, &power), order) {
                self.check()?;
                g += Integer::ONE;
            }
            roots.push((local.pow(&g, &power), local.characteristic()));
        }
        Ok(self.base.element(&crt(&roots, &control)?.expect("the moduli are coprime").residue))
    }

    fn require_order(&self, root: &R::Element, order: usize) -> Result<()> {
        require_length(order)?;
        self.allow(crate::limits::size(order, self.characteristic().bits()))?;
        if has_order(&self.base, root, order) {
            return Ok(());
        }
        Err(Error::Invalid(format!(
            "{root} is not a primitive root of unity of order {order} modulo {}",
            self.characteristic().brief()
        )))
    }

    fn values_at_powers(
        &self,
        mut f: Vec<R::Element>,
        root: &R::Element,
    ) -> Result<Vec<R::Element>> {
        let (base, n) = (&self.base, f.len());
        let mut powers = vec![base.one()];
        for i in 1..n {
            self.check()?;
            powers.push(base.mul(&powers[i - 1], root));
        }
        if n.is_power_of_two() {
            return radix_two(base, &mut f, &powers, &|| self.check()).map(|()| f);
        }
        // Bluestein's method: with C(i) = i·(i − 1)/2, i·k = C(i + k) − C(i) − C(k).
        let exponent = |i: usize| (i as u64 * (i as u64).saturating_sub(1) / 2 % n as u64) as usize;
        let untwisted = |(i, c): (usize, &_)| base.mul(c, &powers[(n - exponent(i)) % n]);
        let backwards: Vec<_> = f.iter().enumerate().rev().map(untwisted).collect();
        let chirp: Vec<_> = (0..2 * n - 1).map(|i| powers[exponent(i)].clone()).collect();
        Ok(self
            .window(&backwards, &chirp, n - 1..2 * n - 1)?
            .iter()
            .enumerate()
            .map(untwisted)
            .collect())
    }
}

fn require_length(length: usize) -> Result<()> {
    if length == 0 {
        return Err(Error::Invalid("the length of a transform must be positive, not zero".into()));
    }
    allow_degree("length", length)
}

fn has_order<R: Ring>(ring: &R, root: &R::Element, order: usize) -> bool {
    let less_one = |exponent: usize| ring.sub(&ring.pow(root, &exponent.into()), &ring.one());
    let (mut rest, mut prime) = (order, 2);
    while rest > 1 {
        prime = (prime..=rest.isqrt()).find(|q| rest % q == 0).unwrap_or(rest);
        if ring.inverse(&less_one(order / prime)).is_err() {
            return false;
        }
        rest /= prime;
    }
    ring.is_zero(&less_one(order))
}

/// Cooley and Tukey's transform over any ring, for a length that is a power of two, given at least
/// the first half of the root's powers.
pub(crate) fn radix_two<R: Ring>(
    ring: &R,
    data: &mut [R::Element],
    powers: &[R::Element],
    check: &dyn Fn() -> Result<()>,
) -> Result<()> {
    let n = data.len();
    for i in 1..n {
        let mirror = i.reverse_bits() >> (usize::BITS - n.ilog2());
        if i < mirror {
            data.swap(i, mirror);
        }
    }
    for half in (0..n.ilog2()).map(|level| 1 << level) {
        let twiddles: Vec<_> = powers.iter().step_by(n / half / 2).take(half).cloned().collect();
        for block in data.chunks_mut(2 * half) {
            check()?;
            let (left, right) = block.split_at_mut(half);
            for (k, (a, b)) in left.iter_mut().zip(right).enumerate() {
                let term = if k == 0 { b.clone() } else { ring.mul(b, &twiddles[k]) };
                (*a, *b) = (ring.add(a, &term), ring.sub(a, &term));
            }
        }
    }
    Ok(())
}
