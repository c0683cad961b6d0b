//! Quadratic Hensel lifting down a tree of the factors. A step divides its error by the modulus so
//! far, so it computes its correction at no more than the old precision.

use reseau_rings::{
    Integer, IntegerExt, Integers, LongResidues, Residues, Result, Ring, WordResidues,
};

use crate::gcd::centred;
use crate::gcd::integers::log2_norm;
use crate::gcd::residues::lifted;
use crate::threads::join_if;
use crate::{Coefficients, Polynomial, Polynomials};

type Whole = Polynomial<Integer>;

/// The degree times the limbs of the modulus from which two subtrees are lifted side by side.
const PARALLEL_LIMBS: usize = 400;

/// Monic factors of f modulo a power of a prime, which can be lifted further at any time.
pub(super) struct Lifter<'a> {
    pub ring: &'a Polynomials<Integers>,
    pub f: &'a Whole,
    pub modulus: Integer,
    prime: Integer,
    /// That of the factors, and the lower one of the cofactors.
    exponents: [u64; 2],
    root: Node,
}

struct Node {
    product: Whole,
    children: Option<Box<Children>>,
}

/// The factors g and h, and t and s with s·g + t·h = 1.
struct Children {
    factors: [Node; 2],
    cofactors: [Whole; 2],
}

/// From one modulus to its multiple by `gain`, which divides it.
struct Step {
    modulus: Integer,
    gain: Integer,
}

impl<'a> Lifter<'a> {
    pub fn new(
        ring: &'a Polynomials<Integers>,
        f: &'a Whole,
        field: &Polynomials<WordResidues>,
        factors: &[Polynomial<u64>],
    ) -> Result<Self> {
        let (prime, root) = (field.characteristic(), Node::new(field, factors)?);
        Ok(Self { ring, f, modulus: prime.clone(), prime, exponents: [1; 2], root })
    }

    /// The bits of a modulus that shows any factor of up to half the degree, scaled to the leading
    /// coefficient of f: Mignotte's bound.
    pub fn sufficient_bits(&self) -> f64 {
        log2_norm(self.f) + (self.f.len() / 2) as f64 + 2.0
    }

    /// Makes the modulus at least 2^`bits`.
    pub fn lift_to(&mut self, bits: f64) -> Result<()> {
        self.ring.report("lifting the factors", None);
        self.ring.allow(crate::limits::size(2 * self.f.len(), bits as u64))?;
        self.lift((bits / self.prime.log2()).ceil() as u64)
    }

    fn lift(&mut self, exponent: u64) -> Result<()> {
        if exponent <= self.exponents[0] {
            return Ok(());
        }
        self.lift(exponent.div_ceil(2))?;
        let [known, lagging] = self.exponents;
        let step =
            |from, to: u64| Step { modulus: self.prime.pow(from), gain: self.prime.pow(to - from) };
        let steps = [step(lagging, known), step(known, exponent)];
        self.modulus = self.prime.pow(exponent);
        let residues = self.residues();
        let target = residues.monic(&residues.reduced(self.f))?;
        self.exponents = [exponent, known];
        self.root.lift(self.ring, target, &steps)
    }

    pub fn residues(&self) -> Polynomials<LongResidues> {
        self.ring.over(LongResidues::new(self.modulus.clone()).expect("a power is positive"))
    }

    /// In the order in which they were given.
    pub fn factors(&self) -> Vec<&[Integer]> {
        let (mut factors, mut nodes) = (Vec::new(), vec![&self.root]);
        while let Some(node) = nodes.pop() {
            match &node.children {
                Some(children) => nodes.extend(children.factors.iter().rev()),
                None => factors.push(&node.product[..]),
            }
        }
        factors
    }

    /// The factor of `f` that these local factors are the image of, and its cofactor, if there is
    /// one and the modulus shows it.
    pub fn try_factor(&self, f: &Whole, local: &[&[Integer]]) -> Result<Option<[Whole; 2]>> {
        let (residues, leading) = (self.residues(), &f[f.len() - 1]);
        let scale = residues.base.element(leading);
        let constant =
            local.iter().fold(scale.clone(), |product, g| residues.base.mul(&product, &g[0]));
        if !(leading * &f[0]).modulo(&centred(constant, &self.modulus)).is_zero() {
            return Ok(None);
        }
        let product = residues.scaled(&residues.product_of(local)?, &scale);
        let (_, factor) = self.ring.content(&product.map(|c| centred(c.clone(), &self.modulus)))?;
        Ok(self.ring.exact_quotient(f, &factor)?.map(|cofactor| [factor, cofactor]))
    }
}

impl Node {
    fn new(field: &Polynomials<WordResidues>, factors: &[Polynomial<u64>]) -> Result<Self> {
        if let [only] = factors {
            return Ok(Self { product: lifted(field, only), children: None });
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let factors = [Self::new(field, left)?, Self::new(field, right)?];
        let [g, h] = factors.each_ref().map(|node| field.reduced(&node.product));
        let found = field.bezout(&g, &h)?;
        let cofactors = [lifted(field, &found.t), lifted(field, &found.s)];
        let children = Some(Box::new(Children { factors, cofactors }));
        Ok(Self { product: lifted(field, &field.times(&g, &h)?), children })
    }

    /// The cofactors catch up by the first step, and then the factors take the second. So the last
    /// step of all is never paid for twice.
    fn lift(
        &mut self,
        ring: &Polynomials<Integers>,
        target: Whole,
        steps: &[Step; 2],
    ) -> Result<()> {
        self.product = target;
        let Some(children) = self.children.as_deref_mut() else { return Ok(()) };
        let Children { factors: [left, right], cofactors } = children;
        let (g, h) = (&left.product, &right.product);
        if steps[0].gain != Integer::ONE {
            let sum = ring.add(&ring.times(&cofactors[1], g)?, &ring.times(&cofactors[0], h)?);
            let error = ring.sub(&ring.one(), &sum);
            *cofactors = steps[0].correct(ring, cofactors.each_ref(), &error, [g, h], cofactors)?;
        }
        let error = ring.sub(&self.product, &ring.times(g, h)?);
        let [g, h] = steps[1].correct(ring, [g, h], &error, [g, h], cofactors)?;
        let parallel = self.product.len() * steps[1].modulus.limbs().len() >= PARALLEL_LIMBS;
        let (left, right) =
            join_if(parallel, || left.lift(ring, g, steps), || right.lift(ring, h, steps));
        left.and(right)
    }
}

impl Step {
    /// Adds to `values` the u and v of least degree with u·h + v·g = `error`, a multiple of the
    /// modulus.
    fn correct(
        &self,
        ring: &Polynomials<Integers>,
        values: [&Whole; 2],
        error: &Whole,
        factors: [&Whole; 2],
        cofactors: &[Whole; 2],
    ) -> Result<[Whole; 2]> {
        let error = error.map(|c| c.div_exact(&self.modulus));
        let changes = match self.gain.to_u64() {
            Some(word) => changes(&ring.over(WordResidues::new(word)?), &error, factors, cofactors),
            None => changes(
                &ring.over(LongResidues::new(self.gain.clone())?),
                &error,
                factors,
                cofactors,
            ),
        }?;
        Ok([0, 1].map(|i| ring.add(values[i], &ring.scaled(&changes[i], &self.modulus))))
    }
}

fn changes<R: Coefficients + Residues>(
    ring: &Polynomials<R>,
    error: &Whole,
    factors: [&Whole; 2],
    cofactors: &[Whole; 2],
) -> Result<[Whole; 2]> {
    let error = ring.reduced(error);
    let [u, v] = [0, 1].map(|i| -> Result<_> {
        let product = ring.times(&error, &ring.reduced(&cofactors[i]))?;
        Ok(lifted(ring, &ring.rest(&product, &ring.reduced(factors[i]))?))
    });
    Ok([u?, v?])
}
