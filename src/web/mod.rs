//! The pages. Each is a whole document with plain forms; `assets/static/app.js` only adds to them.

mod access;
mod assets;
mod bundles;
mod course;
mod courses;
mod editor;
mod entrance;
mod field;
mod idleness;
mod language;
mod layout;
mod learner;
mod learner_course;
mod learners;
mod outline;
mod person;
pub mod player;
mod progress;
mod records;
mod refusals;
mod room;
mod routes;
mod sentence;
mod settings;
mod site;
mod sync;
mod upload;
mod upstream;
mod visit;
mod widgets;

pub use routes::handle;
pub use site::{Demo, Site};
