//! Ranges of `u128` on threads, which hand out pieces of `u64`: a range is cut into stretches, and each is numbered.

use primeroll_core::internal::Span;
use primeroll_wide::WideSpan;

use super::fold::PieceLens;
use crate::options::Order;

/// The most units in a stretch, and about the most in the piece that a worker likes best.
const STRETCH_UNITS: u128 = 1 << 63;
const PIECE_UNITS: u128 = 1 << 32;

/// Some integers, counted from their first in units of equal length. The last unit may be cut short.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    span: WideSpan,
    /// The integers in a unit. It is 1 unless matches are very far apart.
    pub(crate) unit: u128,
}

impl Stretch {
    /// The stretches of `span` in `order`, for pieces of about `piece_len`. Each holds billions of those.
    pub(crate) fn cut(span: WideSpan, order: Order, piece_len: u128) -> impl Iterator<Item = Self> {
        let unit = (piece_len / PIECE_UNITS).max(1);
        let len = unit.saturating_mul(STRETCH_UNITS);
        let mut rest = Some(span);
        std::iter::from_fn(move || {
            let uncut = rest?;
            let span = if order == Order::Ascending { uncut.prefix(len) } else { uncut.suffix(len) };
            rest = if order == Order::Ascending { uncut.above(span.last) } else { uncut.below(span.first) };
            Some(Self { span, unit })
        })
    }

    /// The numbers of all its units.
    pub(crate) fn units(self) -> Span {
        Span { first: 0, last: ((self.span.last - self.span.first) / self.unit) as u64 }
    }

    /// The integers of some of them.
    pub(crate) fn integers(self, units: Span) -> WideSpan {
        let first = self.span.first + self.unit * u128::from(units.first);
        WideSpan { first, ..self.span }.prefix(self.unit.saturating_mul(units.len().into()))
    }

    /// Two lengths in integers, as units.
    pub(crate) fn piece_lens(self, least: u128, best: u128) -> PieceLens {
        let [least, best] = [least, best].map(|len| (len / self.unit).clamp(1, STRETCH_UNITS) as u64);
        PieceLens { least, best }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_units_of_the_stretches_cover_a_span_once() {
        for (first, last, piece_len) in
            [(5, 5, 1), (7, 3 << 63, 1000), (0, u128::MAX - 1, 1 << 96), (9, u128::MAX, u128::MAX)]
        {
            for order in [Order::Ascending, Order::Descending] {
                let mut pieces = Vec::new();
                for stretch in Stretch::cut(WideSpan { first, last }, order, piece_len) {
                    let head = stretch.units().prefix(3);
                    pieces.extend(
                        [Some(head), stretch.units().above(head.last)]
                            .into_iter()
                            .flatten()
                            .map(|units| stretch.integers(units)),
                    );
                }
                pieces.sort_by_key(|piece| piece.first);
                assert!(pieces.windows(2).all(|pair| pair[0].last + 1 == pair[1].first));
                assert_eq!((pieces[0].first, pieces[pieces.len() - 1].last), (first, last));
            }
        }
    }
}
