//! Slows the guessing of passwords.

use std::collections::HashMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::error::{Kind, Result};
use crate::store::lock;
use crate::text::say;

const FREE_ATTEMPTS: u32 = 5;
const FIRST_WAIT: Duration = Duration::from_secs(15);
const LONGEST_WAIT: Duration = Duration::from_secs(15 * 60);
const MEMORY: Duration = Duration::from_secs(3600);

/// Counts the attempts of each guesser, whom the caller names.
#[derive(Default)]
pub struct Throttle(Mutex<HashMap<String, (u32, Instant)>>);

impl Throttle {
    /// Counts the attempt before it is judged, so that many at once gain nothing.
    pub fn attempt(&self, guesser: &str, now: Instant) -> Result<()> {
        let mut guessers = lock(&self.0);
        guessers.retain(|_, (_, last)| now.duration_since(*last) < MEMORY);
        let (attempts, last) = guessers.entry(guesser.to_owned()).or_insert((0, now));
        let wait =
            attempts.checked_sub(FREE_ATTEMPTS).map_or(Duration::ZERO, |extra| FIRST_WAIT * (1 << extra.min(10)));
        let remaining = wait.min(LONGEST_WAIT).saturating_sub(now.duration_since(*last));
        if !remaining.is_zero() {
            return Err(
                Kind::TooManyAttempts.because(say!("error-throttled", seconds = remaining.as_secs() as usize + 1))
            );
        }
        (*attempts, *last) = (*attempts + 1, now);
        Ok(())
    }

    pub fn succeeded(&self, guesser: &str) {
        lock(&self.0).remove(guesser);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_doubles_for_the_guessing_device_alone() {
        let (throttle, start) = (Throttle::default(), Instant::now());
        let may =
            |device: u8, seconds| throttle.attempt(&device.to_string(), start + Duration::from_secs(seconds)).is_ok();
        assert!((0..FREE_ATTEMPTS).all(|_| may(1, 0)));
        assert_eq!([may(1, 14), may(2, 14), may(1, 15), may(1, 44), may(1, 45)], [false, true, true, false, true]);
    }
}
