//! From what a learner did in each unit to where they stand in the course.

use std::collections::HashMap;

use super::{Course, MoveOn, Runtime, Unit, named_enum};

named_enum! {
    Status {
        NotAttempted = "not attempted",
        Browsed = "browsed",
        Incomplete = "incomplete",
        Completed = "completed",
        Passed = "passed",
        Failed = "failed",
        Waived = "waived",
    }
}

/// The sum of the statements about one activity in one registration.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    pub browsed: bool,
    pub attempted: bool,
    pub completed: bool,
    pub passed: bool,
    pub failed: bool,
    pub waived: bool,
    /// A unit of the 2013 draft ended without a result.
    pub exited: bool,
    /// A statement says that this block or course is satisfied.
    pub satisfied: bool,
    /// The best scaled score.
    pub score: Option<f64>,
    /// The furthest progress reported, in percent.
    pub progress: Option<u8>,
    pub millis: i64,
}

impl Outcome {
    /// Commutative and associative, so that the order of arrival never matters.
    pub fn merge(self, other: Self) -> Self {
        Self {
            browsed: self.browsed || other.browsed,
            attempted: self.attempted || other.attempted,
            completed: self.completed || other.completed,
            passed: self.passed || other.passed,
            failed: self.failed || other.failed,
            waived: self.waived || other.waived,
            exited: self.exited || other.exited,
            satisfied: self.satisfied || other.satisfied,
            score: [self.score, other.score].into_iter().flatten().max_by(f64::total_cmp),
            progress: self.progress.max(other.progress),
            millis: self.millis.saturating_add(other.millis),
        }
    }

    /// cmi5 13.1.4 and 9.3.9. The 2013 draft has no rule, so any sign of finishing counts there.
    pub fn meets(&self, unit: &Unit, runtime: Runtime) -> bool {
        let finished = self.completed || (self.exited && !self.failed);
        self.waived
            || match unit.move_on {
                _ if runtime == Runtime::Of2013 => finished || self.passed,
                MoveOn::NotApplicable => true,
                MoveOn::Passed => self.passed,
                MoveOn::Completed => finished,
                MoveOn::CompletedAndPassed => finished && self.passed,
                MoveOn::CompletedOrPassed => finished || self.passed,
            }
    }

    fn status(&self) -> Status {
        let ranked = [
            (self.passed, Status::Passed),
            (self.waived, Status::Waived),
            (self.failed, Status::Failed),
            (self.completed || self.exited, Status::Completed),
            (self.attempted, Status::Incomplete),
            (self.browsed, Status::Browsed),
        ];
        ranked.into_iter().find(|(holds, _)| *holds).map_or(Status::NotAttempted, |(_, status)| status)
    }
}

/// Where a learner stands in a unit, a block, an objective or the whole course.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub status: Status,
    pub satisfied: bool,
    /// For several units, the mean of those that have a score.
    pub score: Option<f64>,
    pub millis: i64,
    pub units: usize,
    pub units_satisfied: usize,
}

pub struct Standings {
    pub course: Standing,
    /// One for each of the course's items.
    pub items: Vec<Standing>,
    /// One for each of the course's objectives.
    pub objectives: Vec<Standing>,
}

impl Standings {
    /// `outcomes` has one entry for each item; `whole` is the course's own.
    pub fn new(course: &Course, outcomes: &[Outcome], whole: Outcome) -> Self {
        let of_unit = |unit: &Unit, outcome: &Outcome| {
            let satisfied = outcome.meets(unit, course.runtime);
            let Outcome { score, millis, .. } = *outcome;
            Standing { status: outcome.status(), satisfied, score, millis, units: 1, units_satisfied: satisfied.into() }
        };
        let units: Vec<_> = course
            .items
            .iter()
            .zip(outcomes)
            .map(|(item, outcome)| Some(of_unit(item.unit.as_ref()?, outcome)))
            .collect();
        let of_item = |position: usize| {
            units[position].unwrap_or_else(|| {
                roll_up(units[course.subtree(position)].iter().flatten(), outcomes[position].satisfied)
            })
        };
        let of_objective =
            |positions: &Vec<usize>| roll_up(positions.iter().flat_map(|position| &units[*position]), false);
        Self {
            course: roll_up(units.iter().flatten(), whole.satisfied),
            items: (0..units.len()).map(of_item).collect(),
            objectives: positions_by_objective(course).iter().map(of_objective).collect(),
        }
    }
}

/// A satisfaction that was `stated` is never revoked, even if a later version adds a unit.
fn roll_up<'a>(units: impl Iterator<Item = &'a Standing> + Clone, stated: bool) -> Standing {
    let (count, units_satisfied) = (units.clone().count(), units.clone().filter(|unit| unit.satisfied).count());
    let satisfied = stated || (count > 0 && units_satisfied == count);
    let scores: Vec<f64> = units.clone().filter_map(|unit| unit.score).collect();
    let any = |test: fn(Status) -> bool| units.clone().any(|unit| test(unit.status));
    let status = if satisfied {
        Status::Completed
    } else if any(|status| !matches!(status, Status::NotAttempted | Status::Browsed)) {
        Status::Incomplete
    } else if any(|status| status == Status::Browsed) {
        Status::Browsed
    } else {
        Status::NotAttempted
    };
    Standing {
        status,
        satisfied,
        score: (!scores.is_empty()).then(|| scores.iter().sum::<f64>() / scores.len() as f64),
        millis: units.fold(0, |sum, unit| unit.millis.saturating_add(sum)),
        units: count,
        units_satisfied,
    }
}

/// cmi5 gives objectives no rule. Here one covers each item that cites it, with all inside.
fn positions_by_objective(course: &Course) -> Vec<Vec<usize>> {
    let mut cited: HashMap<_, Vec<usize>> = HashMap::new();
    for (position, item) in course.items.iter().enumerate() {
        item.objectives.iter().for_each(|id| cited.entry(id).or_default().extend(course.subtree(position)));
    }
    let distinct = |mut positions: Vec<usize>| {
        positions.sort_unstable();
        positions.dedup();
        positions
    };
    course.objectives.iter().map(|objective| distinct(cited.remove(&objective.id).unwrap_or_default())).collect()
}
