//! Values as bytes that another process can read.
//!
//! ```text
//! spbw 0.1.0+1 \n │ SHA-256 of the rest │ the value, in postcard's encoding
//! ```
//!
//! A parcel holds the inside of an algorithm, so it is read only by the version that wrote it, and is never
//! stored. The digest guards against damage on the way. It is no defence against a forgery.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::error::{Result, abridged, ensure, error};

/// The number after the plus sign goes up whenever a type in a parcel, or its meaning, changes.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "+1");

const OPENING: &[u8] = b"spbw ";
const DIGEST_BYTES: usize = 32;

pub fn pack(value: &impl Serialize) -> Vec<u8> {
    let mut header = [OPENING, VERSION.as_bytes(), b"\n"].concat();
    let (start, end) = (header.len(), header.len() + DIGEST_BYTES);
    header.resize(end, 0);

    let mut parcel = postcard::to_extend(value, header).expect("every list knows its length");
    let digest = Sha256::digest(&parcel[end..]);
    parcel[start..end].copy_from_slice(&digest);
    parcel
}

pub fn unpack<T: DeserializeOwned>(parcel: &[u8]) -> Result<T> {
    let damaged = || {
        error!(
            Invalid,
            "these bytes are damaged, or are not the kind of message that was expected"
        )
    };

    let rest = parcel.strip_prefix(OPENING).ok_or_else(damaged)?;
    let length = rest
        .iter()
        .position(|&byte| byte == b'\n')
        .ok_or_else(damaged)?;
    let version = String::from_utf8_lossy(&rest[..length]);
    ensure!(
        version == VERSION,
        Invalid,
        "this is spbw {VERSION}, and the message comes from version {}; all workers need the client's version",
        abridged(&version, 30)
    );

    let (digest, contents) = rest[length + 1..]
        .split_at_checked(DIGEST_BYTES)
        .ok_or_else(damaged)?;
    if Sha256::digest(contents)[..] != *digest {
        return Err(damaged());
    }
    match postcard::take_from_bytes(contents) {
        Ok((value, [])) => Ok(value),
        _ => Err(damaged()),
    }
}
