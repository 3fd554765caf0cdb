//! The Learning Record Store: the log of statements, its queries, attachments and documents.
//!
//! Statements enter through `progress`, which keeps its projection in step with the log.

pub mod attachments;
pub mod documents;
pub mod epochs;
mod log;
mod query;
mod sql;
mod terms;
pub mod versions;

pub use log::{Entry, after, append, at, consistent_through, find, length};
pub use query::{Condition, Filter, search};
pub use terms::{Closeness, TermKind, description, terms_like};
