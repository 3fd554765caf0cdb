//! The pages. Each is a whole document with plain forms; `assets/static/app.js` only adds to them.

mod access;
mod assets;
mod bundles;
mod course;
mod courses;
mod editor;
mod field;
mod layout;
mod learner;
mod learner_course;
mod learners;
mod outline;
pub mod player;
mod progress;
mod records;
mod refusals;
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
