//! Secrets that the box makes. They are long and random, so a fast hash guards them.

use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

/// 256 random bits, in hex.
pub fn generate() -> String {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).expect("the system gives random numbers");
    hex::encode(bytes)
}

pub fn hash(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

pub fn matches(secret: &str, expected_hash: &[u8; 32]) -> bool {
    hash(secret).ct_eq(expected_hash).into()
}
