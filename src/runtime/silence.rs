//! Abandons sessions that have gone silent. It goes by the monotonic clock, so setting the date ends
//! no session that is in use.

use std::collections::HashMap;
use std::thread;
use std::time::{Duration, Instant};

use uuid::Uuid;

use super::{courses, sessions, sql};
use crate::clock;
use crate::error::Result;
use crate::store::{Db, Query, Store};

/// A laptop may never run for the whole of its patience. So where the date says that the time is up,
/// this fraction of it is enough.
const SHORTER_WATCH: u32 = 12;

/// An open player sends a sign of life each minute, and a report that comes after all still counts. So
/// there is no cause to keep a played unit's result waiting.
const PLAYED_PATIENCE: Duration = Duration::from_secs(600);

/// An open session's id, count of writes, time of its last statement, and whether it is played.
type Pulse = (Uuid, i64, i64, bool);
/// Since when each has stood.
type Heard = HashMap<Pulse, Instant>;

pub fn watch(store: &Store, patience: Duration) -> ! {
    let mut heard = Heard::new();
    loop {
        let looked = look(store, &mut heard, patience);
        looked.and(courses::sweep(store)).unwrap_or_else(|error| tracing::warn!("{error}"));
        thread::sleep((patience / SHORTER_WATCH / 4).clamp(Duration::from_millis(100), Duration::from_secs(60)));
    }
}

fn look(store: &Store, heard: &mut Heard, patience: Duration) -> Result<()> {
    let open = |db: &Db| db.all(sql::OPEN_PULSES, [], |row| Pulse::try_from(row));
    let since = |pulse| (pulse, heard.get(&pulse).copied().unwrap_or_else(Instant::now));
    *heard = store.read(open)?.into_iter().map(since).collect();
    let is_silent = |pulse: &Pulse| heard.get(pulse).is_some_and(|since| since.elapsed() >= wait_for(pulse, patience));
    if !heard.keys().any(is_silent) {
        return Ok(());
    }
    // Asks again inside the write, since a unit may have spoken meanwhile.
    store
        .write(|tx| open(tx)?.into_iter().filter(is_silent).try_for_each(|(id, ..)| sessions::get(tx, id)?.abandon(tx)))
}

fn wait_for((.., last_statement, is_played): &Pulse, patience: Duration) -> Duration {
    if *is_played {
        return patience.min(PLAYED_PATIENCE);
    }
    let age = Duration::try_from(clock::now().duration_since(clock::from_millis(*last_statement)));
    if age.is_ok_and(|age| age >= patience) { patience / SHORTER_WATCH } else { patience }
}
