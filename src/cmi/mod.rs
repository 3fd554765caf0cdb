//! The data model that AICC and SCORM share, and its rules. A bare clause cites AICC CMI001 4.0.
//!
//! Every binding is turned into `Values`: elements under the names that the JavaScript API gives them.

mod briefing;
mod details;
pub mod evaluation;
pub mod param;
pub mod profile;
mod sitting;
mod table;
pub mod types;
mod values;

pub use briefing::{Briefing, Memory, Shared};
pub use sitting::{Ending, Sitting, Verdict};
pub use table::Dialect;
pub use values::Values;
