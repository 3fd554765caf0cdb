//! HTTP: tiny_http behind a guard, and the requests, responses and routes that the doors use.
//!
//! `docs/architecture.md` says why the guard exists.

pub mod announce;
mod connections;
mod engine;
pub mod gzip;
mod head;
pub mod multipart;
mod relay;
mod request;
mod response;
mod router;
mod server;
mod static_file;
#[cfg(test)]
mod tests;

pub use request::{Origins, Params, Port, Request};
pub use response::Response;
pub use router::{Route, find_route};
pub use server::{Listeners, Server, reachable_addresses};
pub use static_file::{media_type, serve_file};

pub type Handler = std::sync::Arc<dyn Fn(&mut Request) -> Response + Send + Sync>;
