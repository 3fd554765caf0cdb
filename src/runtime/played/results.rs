//! From a session's values to statements, and the end of a session.

use serde_json::Value;

use super::briefing::objective_report;
use super::{Play, Progress};
use crate::cmi::profile::activity;
use crate::cmi::{Ending, Verdict, types};
use crate::cmi5::objective_activity;
use crate::course::Status;
use crate::error::Result;
use crate::people::sign_ins;
use crate::progress::{self, Record};
use crate::runtime::sessions::State;
use crate::xapi::scalar::format_duration;

impl Play<'_> {
    /// Whether a later session of the same unit has started, whose bookmark must not be overwritten.
    fn is_superseded(&self) -> Result<bool> {
        Ok(self
            .successors()?
            .iter()
            .any(|(activity, has_started)| *has_started && **activity == *self.session.terms.activity))
    }

    fn next_counter(&self) -> Result<u64> {
        progress::next_counter(self.tx, self.session.registration(), &self.session.actor())
    }

    /// States the unit's status and score, and its objectives', where they have changed.
    pub(super) fn state_results(&mut self, ending: Option<Ending>) -> Result<Verdict> {
        let (verdict, record) = (self.progress.sitting.judge(&self.played, ending), self.record()?);
        let standing = self.standing(record.as_ref());
        // Old news counts only where it would otherwise lose the learner a result.
        let is_news = verdict != self.progress.stated.unwrap_or(self.progress.sitting.before)
            && (!self.is_superseded()? || (verdict.status.is_complete() && !standing.status.is_complete()));
        if is_news {
            // A look at a unit must never outrank a result that another box has for it (CMI001 2.1.5).
            let is_first_look = !self.progress.sitting.has_credit() && self.report(record.as_ref()).is_none();
            let (narrator, counter) = (self.narrator(), if is_first_look { 0 } else { self.next_counter()? });
            self.issue(narrator.verdict(&narrator.lesson(), standing, verdict, counter)?)?;
            self.progress.stated = Some(verdict);
        }
        self.state_objectives(record.as_ref())?;
        if is_news
            && ending.is_none()
            && record.is_some_and(|record| record.installed.course().sequencing.rules.is_empty())
        {
            progress::settle(self.tx, self.session.registration(), self.session.id())?;
        }
        Ok(verdict)
    }

    fn state_objectives(&mut self, record: Option<&Record>) -> Result<()> {
        let (counter, is_superseded) = (self.next_counter()?, self.is_superseded()?);
        let objectives = self.progress.sitting.objectives().into_iter();
        for (id, verdict, values) in objectives.filter(|(_, verdict, _)| !is_superseded || verdict.status.is_complete())
        {
            // A unit may report on an objective that it was not told of, and what it leaves out stands.
            let known = record.and_then(|record| objective_report(record, &id));
            let verdict = known.map_or(verdict, |known| Verdict {
                status: if values.has("status") { verdict.status } else { known.status },
                score: if values.has("score.raw") { verdict.score } else { known.score },
            });
            let before = self.progress.stated_objectives.insert(id.clone(), verdict).or(known).unwrap_or_default();
            let mastery_time = types::millis(values.get("mastery_time")).map(format_duration);
            let timed = |value: &mut Value| {
                mastery_time.iter().for_each(|time| value["result"]["duration"] = time.as_str().into())
            };
            let told = self.narrator().verdict(&self.objective(&id, record), before, verdict, counter)?;
            self.issue(told.into_iter().map(|statement| statement.changed(timed)).collect::<Result<Vec<_>>>()?)?;
        }
        Ok(())
    }

    /// One that the course declares is the course's. Any other is the unit's own.
    fn objective(&self, id: &str, record: Option<&Record>) -> Value {
        let declared = record.and_then(|Record { installed, .. }| {
            let about = &installed.course().objectives[installed.course().objective_named(id)?];
            Some(activity(&objective_activity(installed.id, about), Some(about), "objective"))
        });
        declared.unwrap_or_else(|| self.narrator().part("objectives", id, "objective"))
    }

    /// Records the session. It can be done again after a late report, and then adds only the difference.
    pub(in crate::runtime) fn close(mut self, ending: Ending) -> Result<()> {
        let ending = if self.session.state == State::Terminated { Ending::Finish } else { ending };
        let is_repeat = !self.session.is_open() && self.progress.stated_millis.is_some();
        let (stated, stated_millis) = (self.progress.stated, self.progress.stated_millis.unwrap_or(0));
        self.issue(self.narrator().details(&self.progress.sitting)?)?;
        let verdict = self.state_results(Some(ending))?;
        // A unit that gives no time is timed by the box (CMI001 2.1.11).
        let observed = self.session.last_statement.as_millisecond() - self.session.launched.as_millisecond();
        let millis = self.progress.sitting.millis().unwrap_or(if is_repeat { stated_millis } else { observed.max(0) });
        self.remember(verdict, millis, ending)?;
        let is_news = !is_repeat || millis > stated_millis || stated != self.progress.stated;
        if is_news {
            let verdict = self.progress.sitting.has_credit().then_some(verdict);
            self.issue([self.narrator().ending(self.last_verb(ending), verdict, millis - stated_millis)?])?;
            self.progress.stated_millis = Some(millis.max(stated_millis));
        }
        let is_new_run = self.is_run(ending) && !std::mem::replace(&mut self.progress.is_counted, true);
        if is_news || is_new_run {
            self.follow_up(is_new_run)?;
        }
        self.session.state = if ending == Ending::Finish { State::Terminated } else { State::Abandoned };
        self.store()
    }

    fn last_verb(&self, ending: Ending) -> &'static str {
        match ending {
            Ending::Abandon => "abandoned",
            _ if self.progress.sitting.is_suspended() => "suspended",
            _ => "terminated",
        }
    }

    fn remember(&self, verdict: Verdict, millis: i64, ending: Ending) -> Result<()> {
        let (sitting, (mut memory, mut shared)) = (&self.progress.sitting, self.memories()?);
        // A unit that never started has had no session, and is still to be entered for the first time.
        if !sitting.is_initialized {
            return Ok(());
        }
        sitting.journalise(&mut memory, self.session.id(), verdict, millis);
        if !self.is_superseded()? {
            sitting.remember(&mut memory, &mut shared, ending);
        }
        self.keep_memories(&memory, &shared)
    }

    /// A chain of launches moves on once for each run of a unit. A look around is no run, and nor is a session
    /// that was left short of a result, so a forced unit stays forced through a reload or a power cut.
    fn is_run(&self, ending: Ending) -> bool {
        let Progress { sitting, stated, .. } = &self.progress;
        let has_result = sitting.claims_result() || stated.is_some_and(|verdict| verdict.status != Status::Incomplete);
        let is_over = ending == Ending::Finish || (ending == Ending::Leave && !self.played.reports);
        sitting.has_credit() && (is_over || has_result)
    }

    fn follow_up(&self, is_new_run: bool) -> Result<()> {
        let Some(record) = self.record()? else { return Ok(()) };
        let ran = record.installed.position_of(&self.session.terms.activity).filter(|_| is_new_run);
        progress::run_rules(self.tx, &record, ran, self.session.id())?;
        progress::settle(self.tx, record.registration.id, self.session.id())?;
        // CMI001 2.1.7. A chain of launches goes on at the next sign-in.
        let logs_out = self.progress.sitting.asks_logout() && !self.has_successor()?;
        record.learner.iter().filter(|_| logs_out).try_for_each(|learner| sign_ins::end_everywhere(self.tx, learner))
    }
}
