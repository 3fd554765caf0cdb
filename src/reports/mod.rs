//! Figures for trainers and headquarters, read from progress and the log.

pub mod answers;
pub mod certificates;
pub mod live;
mod progress;
mod sql;
mod table;

pub use progress::{Line, Selection, Summary, latest, progress};
pub use table::{Cell, Format, Table};

use crate::course::named_enum;
use crate::error::Result;
use crate::store::Db;
use answers::Answers;

named_enum! {
    Report {
        Progress = "progress",
        Questions = "questions",
        Comments = "comments",
    }
}

impl Report {
    pub fn table(self, db: &Db, selection: &Selection) -> Result<Table> {
        let answers = || Answers::gather(db, selection, &selection.registrations(db, usize::MAX)?, &[]);
        match self {
            Self::Progress => Line::table(db, &progress(db, selection, usize::MAX)?),
            Self::Questions => Ok(answers()?.question_table()),
            Self::Comments => Ok(answers()?.comment_table()),
        }
    }
}
