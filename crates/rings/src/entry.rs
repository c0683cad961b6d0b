//! Lends integers to the product kernels without copying them.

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
}
