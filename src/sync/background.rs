//! Keeps forwarding while the server runs, and never gives up.

use std::collections::HashMap;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::{pass, upstreams};
use crate::error::Result;
use crate::store::Store;

/// Looking once a second gathers a class's statements into batches, and notices what commands change.
const PACE: Duration = Duration::from_secs(1);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(30);

/// Each upstream with statements waiting has a thread, so that one that hangs holds up no other.
pub fn keep_forwarding(store: &Arc<Store>) -> ! {
    let mut senders: HashMap<i64, JoinHandle<()>> = HashMap::new();
    loop {
        senders.retain(|_, sender| !sender.is_finished());
        let all = store.read(upstreams::all).inspect_err(|error| tracing::warn!("{error}")).unwrap_or_default();
        for id in all.iter().filter(|upstream| upstream.pending > 0).map(|upstream| upstream.id) {
            let store = store.clone();
            senders.entry(id).or_insert_with(|| thread::spawn(move || send_until_done(&store, id)));
        }
        thread::sleep(PACE);
    }
}

fn send_until_done(store: &Store, id: i64) {
    let (mut wait, mut last_complaint) = (PACE, String::new());
    while let Err(error) = try_once(store, id) {
        if error.to_string() != last_complaint {
            last_complaint = error.to_string();
            tracing::warn!("{error}");
        }
        thread::sleep(wait);
        wait = (wait * 2).min(LONGEST_BACK_OFF);
    }
}

fn try_once(store: &Store, id: i64) -> Result<()> {
    let Some(upstream) = store.read(upstreams::all)?.into_iter().find(|upstream| upstream.id == id) else {
        return Ok(());
    };
    pass::run_one(store, &upstream)?.error.map_or(Ok(()), Err)
}
