//! The segments of a stream of primes: how long each is, and when the largest primes start to be carried.
//!
//! A stream that must not pause starts with a tiny segment whose survivors are tested, and lengthens it as fast as
//! each segment can pay for the next. Where carrying pays, it picks a point some way ahead. The segments up to there
//! each admit a slice of the sieving primes, and from there on nothing is tested.

use alloc::boxed::Box;

use primeroll_core::internal::{Demand, Direction, Span, Stream, floor_sqrt, stock_depth};
use primeroll_core::{Segment, SegmentSieve};

use crate::carried::CarriedPrimes;
use crate::cost::constants::GROWTH_COST;
use crate::tuning::Tuning;
use crate::woven::{Depth, WovenRows};

/// The work for each integer passed that goes to getting ready to carry: about three times what testing takes.
/// More would reach full speed sooner, and make the calls until then longer.
const START_WORK: u64 = 256;

/// The work for each integer passed that goes to getting ready to carry, in a stream whose every call pays.
const FINE_START_WORK: u64 = 24;

/// Carrying is not considered before a segment this long, since a caller who wants few primes has no use for it.
const DECIDING_LEN: u64 = 1 << 14;

/// How many times longer a segment can be than the last. It takes the first that [`GROWTH_COST`] allows, and
/// else only doubles.
const GROWTHS: [u64; 2] = [32, 8];

/// A segment that a stream is to take, and what is to be done for it.
#[derive(Clone, Copy, Debug)]
struct PlannedSegment {
    span: Span,
    direction: Direction,
    depth: Depth,
    /// The carried primes are to be admitted up to here.
    admit_to: u64,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    Admit(PlannedSegment),
    Rows(PlannedSegment),
    Cross(PlannedSegment),
    /// The segment is no part of a stream, or is complete.
    RowsAlone,
}

/// The woven rows, and the primes that a stream carries beside them.
#[derive(Clone, Debug)]
pub(crate) struct StreamSieve {
    pub(crate) rows: WovenRows,
    /// Made at first need.
    carried: Option<Box<CarriedPrimes>>,
    /// The segment that is planned and not begun.
    planned: Option<PlannedSegment>,
    /// Where the stream goes on, once its last segment is complete.
    resumes_at: Option<u64>,
    /// The integers that every segment has room for, or 0.
    room: u64,
    stage: Stage,
}

fn start_work(stream: Stream) -> u64 {
    if stream.is_fine { FINE_START_WORK } else { START_WORK }
}

impl StreamSieve {
    pub(crate) fn new(rows: WovenRows) -> Self {
        Self { rows, carried: None, planned: None, resumes_at: None, room: 0, stage: Stage::RowsAlone }
    }

    fn tuning(&self) -> &Tuning {
        self.rows.tuning()
    }

    /// Whether it must choose a stream's segments, and so works ahead. The wait for a rare match has no bound, so for
    /// most selections that would only cost memory.
    pub(crate) fn plans_segments(&self) -> bool {
        self.rows.selection().is_all_primes() || self.rows.first_above_classes().is_some()
    }

    /// Chooses the next segment of a stream.
    pub(crate) fn plan(&mut self, mut stream: Stream) -> Span {
        // A segment gives the finds off its wheel first, so those that come last need a segment of their own.
        if let Some(first) = self.rows.first_above_classes()
            && let Some((below, from)) = stream.rest.below(first).zip(Span::of(first..=stream.rest.last))
        {
            stream.rest = if stream.direction == Direction::Up { below } else { from };
        }
        if stream.is_fine {
            self.rows.make_finders();
            self.make_room(stream.rest);
        }
        let is_resumed = self.resumes_at.take() == Some(stream.direction.near_end(stream.rest));
        if let Some(carried) = &mut self.carried
            && !is_resumed
        {
            carried.stop();
        }
        if self.carried_ahead(stream.direction).is_none() {
            self.start_carrying_if_it_pays(stream);
        }
        if self.carried_ahead(stream.direction).is_some() && stream.demand != Demand::Bulk {
            self.make_room(stream.rest);
        }
        let planned = match self.carried_ahead(stream.direction) {
            Some(ahead) => self.plan_with_carried(stream, ahead),
            None => self.plan_rows_alone(stream),
        };
        self.planned = Some(planned);
        planned.span
    }

    /// Takes at once the address space that the segments of `rest` will grow into. A call to the system for more takes
    /// as long as ten fine payments, and outgrown buffers would add a tenth to the memory.
    fn make_room(&mut self, rest: Span) {
        if self.room == 0 {
            let carried_len = self.tuning().carry_windows << self.tuning().carry_window_bits;
            self.room = self.rows.segment_len(rest.last).min(carried_len).min(rest.len());
            self.rows.make_room(self.room, stock_depth(floor_sqrt(rest.last)));
        }
    }

    fn carried_ahead(&self, direction: Direction) -> Option<Span> {
        self.carried.as_ref()?.ahead(direction)
    }

    fn start_carrying_if_it_pays(&mut self, stream: Stream) {
        let Stream { rest, direction, demand, .. } = stream;
        // Starting anew now and then drops the primes that a way down no longer needs, and weighs the memory again.
        let horizon = direction.take(rest, direction.near_end(rest) / 8);
        let pays = match demand {
            Demand::Within(len) => len >= DECIDING_LEN && self.rows.cost_model(horizon).should_carry_paced(),
            Demand::Bulk => self.rows.cost_model(horizon).should_carry_in_bulk(),
        };
        if !pays {
            return;
        }
        let tuning = *self.tuning();
        let carried = self.carried.get_or_insert_with(|| Box::new(CarriedPrimes::new(&tuning)));
        if stream.is_fine {
            carried.make_finders();
        }
        carried.start(horizon, direction);
        let Demand::Within(paying_len) = demand else { return };

        // The first window is paid for by the last segment before it, which is about half of the way there.
        // Its rows take about a unit of work for each integer.
        let window = direction.take(horizon, 1 << tuning.carry_window_bits);
        let work = carried.admission_bound(floor_sqrt(horizon.last).min(floor_sqrt(window.last)))
            + 2 * (carried.crossing_bound(window) + window.len());
        if work / start_work(stream) > paying_len {
            let approach = direction.take(horizon, (work / start_work(stream) - paying_len).max(paying_len));
            match direction.beyond(horizon, approach) {
                Some(ahead) => carried.start(ahead, direction),
                None => carried.stop(),
            }
        }
    }

    fn plan_with_carried(&self, stream: Stream, ahead: Span) -> PlannedSegment {
        let Stream { rest, direction, demand, .. } = stream;
        let tuning = self.tuning();
        let window_len = 1 << tuning.carry_window_bits;
        let distance = direction.near_end(rest).abs_diff(direction.near_end(ahead));
        match demand {
            Demand::Within(paying_len) if distance > 0 => {
                let span = direction.take_evenly(direction.take(rest, distance), 2 * paying_len);
                let admit_to =
                    self.affordable_depth(floor_sqrt(direction.near_end(ahead)), start_work(stream) * paying_len);
                PlannedSegment { span, direction, depth: Depth::AtMost(tuning.table_max), admit_to }
            }
            Demand::Bulk if distance > 0 => {
                self.plan_rows_alone(Stream { rest: direction.take(rest, distance), ..stream })
            }
            _ => {
                let windows = match demand {
                    Demand::Within(paying_len) if paying_len < window_len => 1,
                    _ => tuning.carry_windows,
                };
                let span = direction.take(rest, (windows * window_len).min(ahead.len()));
                PlannedSegment {
                    span,
                    direction,
                    depth: Depth::Shared(tuning.carry_min),
                    admit_to: floor_sqrt(span.last),
                }
            }
        }
    }

    /// How far towards `target` the carried primes can be admitted for about `work`.
    fn affordable_depth(&self, target: u64, work: u64) -> u64 {
        let Some(carried) = &self.carried else { return 0 };
        let bound = carried.admission_bound(target);
        if bound <= work {
            return target;
        }
        let missing = target - carried.depth();
        carried.depth() + (u128::from(missing) * u128::from(work) / u128::from(bound)) as u64
    }

    fn plan_rows_alone(&self, Stream { rest, direction, demand, .. }: Stream) -> PlannedSegment {
        let near = direction.near_end(rest);
        let full_len = self.rows.segment_len(near);
        let len = match demand {
            Demand::Bulk => full_len,
            Demand::Within(0) => self.rows.opening_len(near),
            Demand::Within(paying_len) if 2 * paying_len >= full_len => full_len,
            Demand::Within(paying_len) => {
                let is_affordable = |growth: &u64| {
                    let span = direction.take(rest, (growth * paying_len).min(full_len));
                    self.rows.cost_model(span).ordered_cost() <= GROWTH_COST * paying_len as f64
                };
                paying_len * GROWTHS.into_iter().find(is_affordable).unwrap_or(2)
            }
        };
        let span = direction.take_evenly(rest, len.min(full_len));
        PlannedSegment { span, direction, depth: Depth::AtMost(u64::MAX), admit_to: 0 }
    }

    /// Takes up `segment`, and returns a bound on the work. Any but the one just planned is sieved by its rows alone.
    pub(crate) fn begin(&mut self, segment: &mut Segment) -> u64 {
        let Some(planned) = self.planned.take().filter(|planned| planned.span == segment.span()) else {
            self.stage = Stage::RowsAlone;
            return self.rows.begin(segment);
        };
        self.stage = Stage::Admit(planned);
        let mut bound = self.rows.begin_to_depth(segment, planned.depth);
        if self.room > 0 {
            segment.make_room(self.room);
        }
        if let Some(carried) = &self.carried {
            bound += carried.admission_bound(planned.admit_to);
            if matches!(planned.depth, Depth::Shared(_)) {
                bound += carried.crossing_bound(planned.span);
            }
        }
        bound
    }

    /// Does a short piece of work and returns its amount, or `None` once the segment is complete.
    pub(crate) fn step(&mut self, segment: &mut Segment, budget: u64) -> Option<u64> {
        loop {
            let work = match (self.stage, &mut self.carried) {
                (Stage::RowsAlone, _) => return self.rows.step(segment, budget),
                (Stage::Rows(_), _) => self.rows.step(segment, budget),
                (Stage::Admit(planned), Some(carried)) => carried.admit(planned.admit_to),
                (Stage::Cross(_), Some(carried)) => carried.cross(segment, budget),
                (Stage::Admit(_) | Stage::Cross(_), None) => None,
            };
            if work.is_some() {
                return work;
            }
            self.stage = match self.stage {
                Stage::Admit(planned) => Stage::Rows(planned),
                Stage::Rows(planned) if matches!(planned.depth, Depth::Shared(_)) => Stage::Cross(planned),
                Stage::Rows(planned) | Stage::Cross(planned) => {
                    self.resumes_at = match planned.direction {
                        Direction::Up => planned.span.last.checked_add(1),
                        Direction::Down => planned.span.first.checked_sub(1),
                    };
                    Stage::RowsAlone
                }
                Stage::RowsAlone => Stage::RowsAlone,
            };
        }
    }

    /// Gives up the segment in hand, since its rows are needed for other work.
    pub(crate) fn abandon(&mut self) {
        self.stage = Stage::RowsAlone;
        self.planned = None;
    }
}
