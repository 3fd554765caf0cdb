//! The store, the HTTP guard, sync, the commands and the API, and courses in and out.

mod api;
mod archives;
mod commands;
mod course_files;
mod export;
mod fixtures;
mod forwarding;
mod guard;
mod import;
mod layers;
mod repairs;
mod samples;
mod store;
mod sync;
mod upstream;
mod versions;
mod wire;
