//! The frame of checkpoints and job files: a tag, a version, the search that the file belongs to,
//! the contents in bincode, and a checksum of all that. `docs/long-searches.md` describes it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use deduce_tree::write_atomically;
use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::xxh3_128;

use crate::problem::error::{FileError, FileProblem};

const VERSION: u32 = 1;
const MAX_BYTES: u64 = 1 << 30;

/// Says which kind of file this is.
pub(crate) type Tag = &'static [u8; 8];

/// Writes a file atomically, and returns its checksum.
pub(crate) fn write(
    path: &Path,
    tag: Tag,
    identity: u128,
    contents: &impl Serialize,
) -> Result<u128, FileError> {
    let unwritable = |error| FileProblem::Unwritable(error).at(path);
    let mut bytes = [&tag[..], &VERSION.to_le_bytes(), &identity.to_le_bytes()].concat();
    let encoded =
        bincode::serde::encode_into_std_write(contents, &mut bytes, bincode::config::standard());
    encoded.map_err(|error| unwritable(io::Error::other(error)))?;
    let checksum = xxh3_128(&bytes);
    bytes.extend(checksum.to_le_bytes());
    write_atomically(path, &bytes).map(|()| checksum).map_err(unwritable)
}

/// Reads a file, and returns its checksum too.
pub(crate) fn read<T: DeserializeOwned>(
    path: &Path,
    tag: Tag,
    identity: u128,
) -> Result<(T, u128), FileError> {
    load(path, tag).and_then(|bytes| open(&bytes, identity)).map_err(|problem| problem.at(path))
}

/// The bytes after a tag are read only if it is the right one.
fn load(path: &Path, tag: Tag) -> Result<Vec<u8>, FileProblem> {
    let about = std::fs::metadata(path).map_err(FileProblem::Unreadable)?;
    if !about.is_file() {
        return Err(FileProblem::OtherKind);
    }
    let (mut file, mut bytes) = (File::open(path).map_err(FileProblem::Unreadable)?, Vec::new());
    (&mut file).take(8).read_to_end(&mut bytes).map_err(FileProblem::Unreadable)?;
    match () {
        () if !tag.starts_with(&bytes) => Err(FileProblem::OtherKind),
        () if about.len() > MAX_BYTES => Err(FileProblem::TooLarge),
        () => file
            .take(MAX_BYTES)
            .read_to_end(&mut bytes)
            .map(|_| bytes)
            .map_err(FileProblem::Unreadable),
    }
}

fn open<T: DeserializeOwned>(bytes: &[u8], identity: u128) -> Result<(T, u128), FileProblem> {
    let split = || {
        let (body, checksum) = bytes.split_last_chunk()?;
        let (version, rest) = body.get(8..)?.split_first_chunk()?;
        let (owner, contents) = rest.split_first_chunk()?;
        let checksum = Some(u128::from_le_bytes(*checksum)).filter(|&sum| sum == xxh3_128(body))?;
        Some((u32::from_le_bytes(*version), u128::from_le_bytes(*owner), contents, checksum))
    };
    match split().ok_or(FileProblem::Damaged)? {
        (VERSION, owner, ..) if owner != identity => Err(FileProblem::Foreign),
        // The contents hold no strings, and lists grow as they are read, so a false length is harmless.
        (VERSION, _, contents, checksum) => {
            match bincode::serde::decode_from_slice(contents, bincode::config::standard()) {
                Ok((value, used)) if used == contents.len() => Ok((value, checksum)),
                _ => Err(FileProblem::Damaged),
            }
        }
        (version, ..) => Err(FileProblem::UnknownVersion(version)),
    }
}
