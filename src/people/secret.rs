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

/// A short code in groups of four, to be read from paper.
pub fn printed(code: &str) -> String {
    code.to_uppercase().as_bytes().chunks(4).map(String::from_utf8_lossy).collect::<Vec<_>>().join("-")
}

/// The code, however it was typed. The letters O, I and L can only mean digits.
pub fn from_printed(typed: &str) -> String {
    let letters = typed.to_lowercase().replace('o', "0").replace(['i', 'l'], "1");
    letters.chars().filter(char::is_ascii_alphanumeric).collect()
}
