//! What a [`Reduction`](crate::Reduction) can consume.
//!
//! | Input | A batch is | The range is of |
//! | --- | --- | --- |
//! | [`Primes`] | `&[u64]` | `u64` |
//! | [`Primes<u128>`] | `&[u128]` | `u128` |
//! | [`Factored`] | `&[Factorization]` | `u64` |
//! | [`Factored<u128>`] | `&[wide::Factorization]` | `u128` |
//! | [`Values<F>`] | `(u64, &[F::Value])` | `u64` |

mod built_in;
mod factored;
mod integer;
mod kind;
mod primes;
mod stepped;
mod values;

pub(crate) use built_in::{Blocks, Counts, GapCandidates, Offsets};
pub use factored::Factored;
pub use integer::Integer;
pub(crate) use integer::span_of;
pub use kind::Input;
pub(crate) use kind::Visit;
pub use primes::Primes;
pub(crate) use stepped::{Divisible, Stepped};
pub use values::Values;
