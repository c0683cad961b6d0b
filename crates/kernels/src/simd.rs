//! The choice of instruction set.
#![allow(unsafe_code)]

use std::sync::OnceLock;

/// The environment variable that caps the tier: `portable`, `avx2` or `avx512`.
const CAP_VARIABLE: &str = "RESEAU_SIMD";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    Portable,
    /// AVX2 with FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// AVX-512 with IFMA and VNNI.
    #[cfg(target_arch = "x86_64")]
    Avx512,
    /// The AVX-512 kernels over software lanes, so that every CPU tests their logic.
    #[cfg(test)]
    Modelled512,
}

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Tier);

impl Simd {
    /// The best tier of this CPU, up to the one that `RESEAU_SIMD` names.
    pub fn current() -> Self {
        static CURRENT: OnceLock<Simd> = OnceLock::new();
        *CURRENT.get_or_init(|| Self::capped(&std::env::var(CAP_VARIABLE).unwrap_or_default()))
    }

    fn capped(cap: &str) -> Self {
        let tiers = Self::available();
        let named = tiers.iter().find(|tier| tier.name().eq_ignore_ascii_case(cap.trim()));
        *named.unwrap_or(&tiers[tiers.len() - 1])
    }

    /// Every tier of this CPU, lowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("fma") && has!("bmi2") && has!("popcnt");
            let avx512 = avx2
                && has!("avx512f")
                && has!("avx512dq")
                && has!("avx512vl")
                && has!("avx512bw")
                && has!("avx512vnni")
                && has!("avx512ifma");
            let tiers = [(Tier::Portable, true), (Tier::Avx2, avx2), (Tier::Avx512, avx512)];
            tiers.into_iter().filter(|tier| tier.1).map(|tier| Self(tier.0)).collect()
        }
        #[cfg(not(target_arch = "x86_64"))]
        vec![Self(Tier::Portable)]
    }

    #[cfg(test)]
    pub(crate) fn testable() -> Vec<Self> {
        [Self::available(), vec![Self(Tier::Modelled512)]].concat()
    }

    /// The tier's name in `RESEAU_SIMD`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Tier::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512 => "avx512",
            #[cfg(test)]
            Tier::Modelled512 => "modelled avx512",
        }
    }

    pub(crate) fn tier(self) -> Tier {
        self.0
    }

    /// The number of 64-bit lanes in a vector.
    pub(crate) fn lanes(self) -> usize {
        match self.0 {
            Tier::Portable => 2,
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => 4,
            #[cfg(any(test, target_arch = "x86_64"))]
            _ => 8,
        }
    }

    /// Runs `work` compiled for this tier. Only what is inlined gains: mark the closure and its
    /// callees `#[inline(always)]`, and use plain loops, not closures, around `Fma`.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce(Fma) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma,bmi2,popcnt")]
        fn with_avx2<R>(work: impl FnOnce(Fma) -> R) -> R {
            work(Fma(true))
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(
            enable = "avx2,fma,bmi2,popcnt,avx512f,avx512dq,avx512vl,avx512bw,avx512vnni"
        )]
        fn with_avx512<R>(work: impl FnOnce(Fma) -> R) -> R {
            work(Fma(true))
        }
        // SAFETY: a `Simd` holds only tiers whose features were detected.
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Tier::Avx2 => unsafe { with_avx2(work) },
            #[cfg(target_arch = "x86_64")]
            Tier::Avx512 => unsafe { with_avx512(work) },
            _ => work(Fma::PORTABLE),
        }
    }
}

/// Scalar operations in the form that is fast on the tier in use.
#[derive(Clone, Copy)]
pub struct Fma(bool);

impl Fma {
    pub(crate) const PORTABLE: Self =
        Self(cfg!(any(target_arch = "aarch64", target_feature = "fma")));

    /// `a · b + c`, rounded once or twice.
    #[inline(always)]
    pub fn mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        if self.0 { a.mul_add(b, c) } else { a * b + c }
    }

    /// An integer nearest to `x`.
    #[inline(always)]
    pub fn round(self, x: f64) -> f64 {
        // Without the instruction, rounding is a slow library call.
        const WHOLE: f64 = (1u64 << 52) as f64;
        if self.0 {
            x.round_ties_even()
        } else if x.abs() < WHOLE {
            (x.abs() + WHOLE - WHOLE).copysign(x)
        } else {
            x
        }
    }

    /// `target += factor · source`, over the shorter of the two.
    #[inline(always)]
    pub fn add_multiple(self, target: &mut [f64], factor: f64, source: &[f64]) {
        for i in 0..target.len().min(source.len()) {
            target[i] = self.mul_add(factor, source[i], target[i]);
        }
    }

    /// The dot product of two slices of one length.
    #[inline(always)]
    pub fn dot(self, a: &[f64], b: &[f64]) -> f64 {
        let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
        let mut sums = [0.0; 8];
        for k in 0..a_chunks.len().min(b_chunks.len()) {
            for i in 0..8 {
                sums[i] = self.mul_add(a_chunks[k][i], b_chunks[k][i], sums[i]);
            }
        }
        let mut sum = sums.iter().sum();
        for i in 0..a_rest.len().min(b_rest.len()) {
            sum = self.mul_add(a_rest[i], b_rest[i], sum);
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cap_lowers_the_tier_and_never_raises_it() {
        let tiers = Simd::available();
        for &tier in &tiers {
            assert_eq!(Simd::capped(tier.name()), tier);
        }
        for cap in ["", "avx512", "sse9"] {
            assert_eq!(Some(&Simd::capped(cap)), tiers.last());
        }
    }

    #[test]
    fn scalar_operations_agree_on_every_tier() {
        let ramp: Vec<f64> = (0..19).map(f64::from).collect();
        for simd in Simd::available() {
            assert_eq!(simd.run(|fma| fma.dot(&ramp, &ramp)), 2109.0);
            for x in [0.5, -1.5, 2.49, -7.51, 4503599627370495.5, -9007199254740991.0, 1e300] {
                assert_eq!(simd.run(|fma| fma.round(x)), x.round_ties_even());
            }
        }
    }
}
