/// Forwards `+`, `-`, `*` and negation to the wrapped number, for owned and borrowed operands.
macro_rules! forward_ring_operators {
    ($type:ident) => {
        forward_ring_operators!($type, Add, add, AddAssign, add_assign);
        forward_ring_operators!($type, Sub, sub, SubAssign, sub_assign);
        forward_ring_operators!($type, Mul, mul, MulAssign, mul_assign);

        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                $type(-self.0)
            }
        }

        impl std::ops::Neg for &$type {
            type Output = $type;
            fn neg(self) -> $type {
                $type(-&self.0)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                if f.width().is_none() && !f.sign_plus() {
                    return write!(f, "{}", self.0);
                }
                let text = self.0.to_string();
                f.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
    ($type:ident, $trait:ident, $method:ident, $assign_trait:ident, $assign:ident) => {
        impl std::ops::$trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                $type(self.0.$method(other.0))
            }
        }

        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                $type(self.0.$method(&other.0))
            }
        }

        impl std::ops::$trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                $type((&self.0).$method(other.0))
            }
        }

        impl std::ops::$trait<&$type> for &$type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                $type((&self.0).$method(&other.0))
            }
        }

        impl std::ops::$assign_trait<$type> for $type {
            fn $assign(&mut self, other: $type) {
                self.0.$assign(other.0);
            }
        }

        impl std::ops::$assign_trait<&$type> for $type {
            fn $assign(&mut self, other: &$type) {
                self.0.$assign(&other.0);
            }
        }
    };
}

pub(crate) use forward_ring_operators;
