//! A progress bar on standard error, where that is a terminal.

use indicatif::{ProgressBar, ProgressStyle};

use crate::sync::{Errand, Stage};
use crate::text::say;

pub fn showing<T>(work: impl FnOnce(Errand) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {human_pos}/{human_len}");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let show = |stage, done: i64, total: i64| {
        let label = match stage {
            Stage::Checking => say!("stage-checking"),
            Stage::Sending => say!("stage-sending"),
            Stage::Receiving => say!("stage-receiving"),
        };
        bar.set_length(total.max(done).unsigned_abs());
        bar.set_position(done.unsigned_abs());
        bar.set_message(label.to_string());
    };
    let result = work(Errand { watcher: Some(&show), ..Errand::default() });
    bar.finish_and_clear();
    result
}
