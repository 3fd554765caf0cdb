//! Who may use the box: learners, staff, their sign-ins, and the keys of programs.

pub mod keys;
pub mod learners;
pub mod secret;
pub mod sign_ins;
mod sql;
pub mod staff;
mod throttle;

pub use keys::{Key, Scope};
pub use learners::Learner;
pub use staff::{Role, Staff};
pub use throttle::Throttle;
