//! Lends integers to the product kernels without copying them.

use malachite_base::num::conversion::traits::WrappingFrom;
use reseau_kernels::long::Entry;

use crate::{Integer, IntegerExt};

#[doc(hidden)]
impl Entry for Integer {
    #[inline(always)]
    fn sign_and_limbs(&self) -> (bool, &[u64]) {
        (self.is_negative(), self.limbs())
    }

    #[inline(always)]
    fn from_sign_and_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self::from_limbs(negative, limbs)
    }

    #[inline(always)]
    fn bit_length(&self) -> usize {
        self.bits() as usize
    }

    #[inline(always)]
    fn to_word(&self) -> i64 {
        // Signs are random, so this must not branch on them.
        let sign = -i64::from(self.is_negative());
        (u64::wrapping_from(self.0.unsigned_abs_ref()) as i64 ^ sign) - sign
    }

    #[inline(always)]
    fn from_word(word: i64) -> Self {
        word.into()
    }
}
