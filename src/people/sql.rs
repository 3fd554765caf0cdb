//! The SQL of learners, staff, sign-ins and keys.

pub const ADD_LEARNER: &str = "INSERT INTO learners VALUES (?, ?, ?, ?, ?)";
pub const RENAME_LEARNER: &str = "UPDATE learners SET name = ?, folded_name = ? WHERE id = ?";
pub const LEARNER: &str = "SELECT id, name, actor_json FROM learners WHERE id = ?";
pub const LEARNER_BY_ACTOR: &str = "SELECT id, name, actor_json FROM learners WHERE actor = ?";
pub const LEARNER_BY_NAME: &str = "SELECT id, name, actor_json FROM learners WHERE folded_name = ?";
pub const LEARNERS_LIKE: &str = "SELECT id, name, actor_json FROM learners /* all: any part of a name may match */
    WHERE instr(folded_name, ?1) OR lower(id) = ?1 ORDER BY folded_name LIMIT ?2 OFFSET ?3";
pub const COUNT_LEARNERS: &str = "SELECT count(*) FROM learners /* all: a count */";

pub const ADD_STAFF: &str = "INSERT INTO staff (name, folded_name, role, password_hash) VALUES (?, ?, ?, ?)";
pub const STAFF_BY_NAME: &str = "SELECT id, name, role, password_hash FROM staff WHERE folded_name = ?";
pub const STAFF_BY_ID: &str = "SELECT id, name, role, password_hash FROM staff WHERE id = ?";
pub const ALL_STAFF: &str = "SELECT id, name, role, password_hash FROM staff /* all: a list */ ORDER BY folded_name";
pub const SET_PASSWORD: &str = "UPDATE staff SET password_hash = ? WHERE id = ?";
pub const REMOVE_STAFF: &str = "DELETE FROM staff WHERE id = ?";

pub const SIGN_IN: &str = "INSERT INTO sign_ins VALUES (?, ?, ?, ?)";
pub const SIGN_INS: &str = "SELECT staff, learner FROM sign_ins WHERE cookie_hash = ? AND expires > ?";
pub const CHANGE_COOKIE: &str = "UPDATE sign_ins SET cookie_hash = ? WHERE cookie_hash = ?";
pub const SIGN_OUT: &str = "DELETE FROM sign_ins WHERE cookie_hash = ? AND (staff IS NOT NULL) = ?";
pub const SIGN_OUT_STAFF: &str = "DELETE FROM sign_ins WHERE staff = ?";
pub const SIGN_OUT_LEARNER: &str = "DELETE FROM sign_ins WHERE learner = ?";
pub const EXPIRE_SIGN_INS: &str = "DELETE FROM sign_ins WHERE expires <= ?";

pub const ADD_KEY: &str = "INSERT OR IGNORE INTO keys VALUES (?, ?, ?, ?, ?, ?)";
pub const KEY: &str = "SELECT key, name, scope, secret_hash, signing_key FROM keys WHERE key = ?";
pub const ALL_KEYS: &str =
    "SELECT key, name, scope, secret_hash, signing_key FROM keys /* all: a list */ ORDER BY name";
pub const REVOKE_KEY: &str = "DELETE FROM keys WHERE name = ?1 OR key = ?1";
pub const USE_NONCE: &str = "INSERT OR IGNORE INTO oauth_nonces VALUES (?, ?, ?)";
pub const EXPIRE_NONCES: &str = "DELETE FROM oauth_nonces WHERE timestamp < ?";
