//! Writing the answers for ascending points as a sieve passes them.

use super::element::{Element, convert};
use super::set::Points;
use crate::error::Error;
use crate::threads::Monitor;
use crate::total::Total;

/// The first of some ascending points that has no answer yet.
pub(crate) struct Cursor<'a, T> {
    pub(crate) points: Points<'a>,
    pub(crate) out: &'a mut [T],
    pub(crate) index: usize,
    pub(crate) monitor: &'a Monitor<'a>,
}

impl<T: Element> Cursor<'_, T> {
    #[inline]
    fn write(&mut self, n: u128, answer: Total) -> Result<(), Error> {
        self.out[self.index] = convert(n, answer)?;
        self.index += 1;
        Ok(())
    }

    pub(crate) fn write_all(&mut self, answers: &[Total]) -> Result<(), Error> {
        self.monitor.advance(answers.len() as u128);
        answers.iter().try_for_each(|&answer| self.write(self.points.at(self.index), answer))
    }

    #[inline]
    pub(crate) fn answer_below(
        &mut self,
        end: u128,
        answer: impl Fn(u128) -> Result<Total, Error>,
    ) -> Result<(), Error> {
        while self.index < self.out.len()
            && let n = self.points.at(self.index)
            && n < end
        {
            self.write(n, answer(n)?)?;
        }
        Ok(())
    }

    pub(crate) fn answer_rest(&mut self, answer: impl Fn(u128) -> Result<Total, Error>) -> Result<(), Error> {
        self.monitor.advance((self.out.len() - self.index) as u128);
        let points = self.points;
        (self.index..self.out.len()).map(|index| points.at(index)).try_for_each(|n| self.write(n, answer(n)?))
    }

    pub(crate) fn report_since(&self, index: usize) {
        self.monitor.advance((self.index - index) as u128);
    }
}
