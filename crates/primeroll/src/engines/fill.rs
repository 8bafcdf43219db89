//! Writing matches straight into the caller's buffer, on several threads.
//!
//! A thread sieves a segment and counts its bits. That tells the next thread where its own matches go, so each waits
//! only for the sieving of the segments before it, and they decode side by side.

use std::sync::{Condvar, Mutex, PoisonError};

use primeroll_core::internal::{Simd, decode_room};
use primeroll_core::{Segment, SegmentSieve};
use primeroll_eratosthenes::{EratosthenesSieve, POLL_WORK, Tuning};
use primeroll_wide::WideSpan;

use super::engine::Engine;
use super::needs::Workload;
use super::source::{Request, narrow};
use crate::error::Error;
use crate::threads::{HandIn, Monitor, PieceLens, run_in_order};

/// The bytes of a segment that are decoded at once.
const BATCH_BYTES: usize = 512;

/// The part of the buffer that no segment has claimed, and the first start of the segment whose turn it is.
struct Unclaimed<'a> {
    out: &'a mut [u64],
    turn: u64,
}

/// Writes the matches of `request` to the front of `out`, and returns their number. If that is more than
/// `out` holds, its contents are unspecified.
pub(crate) fn fill(request: Request<'_>, monitor: &Monitor<'_>, out: &mut [u64]) -> Result<u64, Error> {
    let (selection, resources, starts) = (request.selection, request.resources(), narrow(request.starts));
    let budget = Workload::list(Engine::Eratosthenes, selection, starts).budget(resources)?;
    let mut sieve = EratosthenesSieve::selecting(selection, Tuning { carry_bytes: 0, ..Tuning::within(budget.limit) });
    if sieve.try_prepare(starts.prefix(starts.len() / budget.threads as u64), || monitor.go_on()).is_break() {
        return Err(Error::Cancelled);
    }
    let mut workers = vec![(sieve, Segment::default()); budget.threads];

    let unclaimed = Mutex::new(Unclaimed { out, turn: starts.first });
    let turn_passed = Condvar::new();
    let piece_lens = |(sieve, _): &mut (EratosthenesSieve, Segment), first: u128| {
        PieceLens::new(sieve.opening_len(first as u64), sieve.segment_len(first as u64))
    };
    let work = |(sieve, segment): &mut (EratosthenesSieve, Segment), integers: WideSpan, hand_in: HandIn<'_, u64>| {
        let piece = narrow(integers);
        segment.reset(piece);
        sieve.begin(segment);
        let mut outcome = Ok(());
        while outcome.is_ok() && !sieve.advance(segment, POLL_WORK).finished {
            outcome = monitor.check();
        }
        let count = segment.count();

        // Every earlier piece has been taken by a running thread, which passes the turn on whatever happens.
        let guard = unclaimed.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = turn_passed.wait_while(guard, |unclaimed| unclaimed.turn != piece.first);
        let mut guard = waited.unwrap_or_else(PoisonError::into_inner);
        let claimed = guard.out.split_off_mut(..count as usize);
        guard.turn = piece.last.wrapping_add(1);
        drop(guard);
        turn_passed.notify_all();
        outcome?;

        if let Some(claimed) = claimed {
            decode(segment, claimed);
        }
        monitor.advance(integers.len());
        hand_in(integers, count)
    };
    let mut total = 0;
    run_in_order(&mut workers, starts.into(), monitor, piece_lens, work, |_, count| {
        total += count;
        Ok(())
    })?;
    Ok(total)
}

/// Writes all that `segment` has found to `out`, which is just long enough.
fn decode(segment: &Segment, out: &mut [u64]) {
    let mut len = segment.off_wheel().len();
    out[..len].copy_from_slice(segment.off_wheel());
    let mut batch = [0; decode_room(BATCH_BYTES)];
    for start in (0..segment.bytes().len()).step_by(BATCH_BYTES) {
        let found = segment.decode(Simd::best(), start..start + BATCH_BYTES, &mut batch);
        out[len..len + found].copy_from_slice(&batch[..found]);
        len += found;
    }
}
