//! Launches and sessions, and what each caller of the LRS may do.

mod access;
pub mod courses;
pub mod documents;
mod launch;
pub mod played;
pub mod refusals;
pub mod sessions;
mod silence;
mod sql;
pub mod statements;

pub use access::{Access, Caller, Claim};
pub use launch::{Launch, fetch_token, launch, preview};
pub use sessions::Session;
pub use silence::watch;
