//! Who may use the box: learners, staff, their sign-ins, and the keys of programs.

pub mod assignments;
pub mod classes;
pub mod joins;
pub mod keys;
pub mod learners;
pub mod passes;
pub mod room;
pub mod roster;
pub mod secret;
pub mod sign_ins;
mod sql;
pub mod staff;
mod throttle;

pub use keys::{Key, Scope};
pub use learners::Learner;
pub use staff::{Role, Staff};
pub use throttle::Throttle;
