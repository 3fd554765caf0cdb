//! Signed statements (Data 2.6). A check shows that a signature is well formed, not who made it.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use ring::signature::{self, RsaParameters, UnparsedPublicKey};
use serde_json::Value;
use x509_cert::{Certificate, der::Decode};

use super::{Attachment, Statement, Version, compare, json};
use crate::error::{Error, Result};

pub const USAGE_TYPE: &str = "http://adlnet.gov/expapi/attachments/signature";

/// `jws` is the data of `attachment`.
pub fn verify(statement: &Statement, attachment: &Attachment, jws: &[u8]) -> Result<()> {
    check(statement, attachment, jws)
        .map_err(|cause| Error::invalid(format!("The signature is malformed: {cause} (Data 2.6).")))
}

fn check(statement: &Statement, attachment: &Attachment, jws: &[u8]) -> Result<(), &'static str> {
    if attachment.content_type != "application/octet-stream" {
        return Err("its contentType must be application/octet-stream");
    }
    let pieces: Vec<_> = jws.trim_ascii().splitn(4, |byte| *byte == b'.').collect();
    let [header, payload, signature] = pieces[..] else { return Err("it is not a JWS in compact form") };
    let decode = |piece| URL_SAFE_NO_PAD.decode(piece).map_err(|_| "it is not base64url");
    let signed_bytes = [header, payload].join(&b'.');
    let header = json::parse(&decode(header)?).map_err(|_| "its header is not JSON")?;
    let algorithm = algorithm(&header).ok_or("its algorithm must be RS256, RS384 or RS512")?;
    let payload = json::parse(&decode(payload)?).and_then(|value| Statement::parse(value, Version::V2));
    let payload = payload.map_err(|_| "its payload is not a valid statement")?;
    let other_id = payload.id().zip(statement.id()).is_some_and(|(signed, sent)| signed != sent);
    // A signature vouches for the time and the other attachments too, which only 1.0.3 compares.
    if other_id || !compare::same_meaning(&unsigned(&payload)?, &unsigned(statement)?, Version::V1) {
        return Err("its payload is not the statement that was sent");
    }
    let Some(chain) = header.get("x5c") else { return Ok(()) };
    let key = public_key(&chain[0]).ok_or("x5c holds no readable certificate")?;
    UnparsedPublicKey::new(algorithm, key)
        .verify(&signed_bytes, &decode(signature)?)
        .map_err(|_| "it does not match its certificate")
}

/// The example in the standard itself is signed with a key of 1,024 bits.
fn algorithm(header: &Value) -> Option<&'static RsaParameters> {
    match header["alg"].as_str()? {
        "RS256" => Some(&signature::RSA_PKCS1_1024_8192_SHA256_FOR_LEGACY_USE_ONLY),
        "RS384" => Some(&signature::RSA_PKCS1_2048_8192_SHA384),
        "RS512" => Some(&signature::RSA_PKCS1_1024_8192_SHA512_FOR_LEGACY_USE_ONLY),
        _ => None,
    }
}

fn public_key(certificate: &Value) -> Option<Vec<u8>> {
    let certificate = Certificate::from_der(&STANDARD.decode(certificate.as_str()?).ok()?).ok()?;
    Some(certificate.tbs_certificate().subject_public_key_info().subject_public_key.raw_bytes().to_vec())
}

fn unsigned(statement: &Statement) -> Result<Statement, &'static str> {
    let without_signatures = statement.clone().changed(|value| {
        if let Some(Value::Array(attachments)) = value.get_mut("attachments") {
            attachments.retain(|attachment| attachment["usageType"] != USAGE_TYPE);
        }
    });
    without_signatures.map_err(|_| "the statement is not valid without it")
}
