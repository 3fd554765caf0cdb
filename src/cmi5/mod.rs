//! The cmi5 run time: one set of rules, and a table of how each generation differs.
//!
//! A bare clause cites Quartz. "2015" and "2013" cite the run-time drafts of those years.

mod event;
mod generation;
mod issue;
pub mod preferences;
mod rules;
mod salvage;
mod terms;

pub use event::{Origin, REPORT, RULING, SCORM_PROFILE, outcome_of, subject_of};
pub use generation::{Generation, Verb};
pub use issue::{Enrolment, course_activity, item_activity, objective_activity};
pub use rules::{History, Review, adapt_draft, session_order};
pub use terms::{LAUNCH_PARAMETERS, LaunchMode, Terms, is_lms_document};
