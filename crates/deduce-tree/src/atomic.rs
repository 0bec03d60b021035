//! Writes files so that a crash or a full disk leaves the old contents whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Replaces the file at `path` with `bytes`, entirely or not at all. A symbolic link is followed,
/// the permissions of an old file are kept, and a device or pipe is simply written to.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some((mut draft, target)) = draft_for(path)? else { return fs::write(path, bytes) };
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    // The rename must reach the disk too. Not every system can sync a folder.
    let _ = fs::File::open(folder(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Fails where [`write_atomically`] would, short of a full disk, and changes nothing.
pub fn check_writable(path: &Path) -> io::Result<()> {
    draft_for(path).map(drop)
}

/// A temporary file beside the target, and the target; `None` for a device or a pipe.
fn draft_for(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => return Ok(None),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        Ok(old) => Some(old.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // Made by hand, the draft gets the usual permissions and its errors do not name it.
    let create = |path: &Path| fs::File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".deduce").make_in(folder(&target), create)?;
    if let Some(permissions) = old {
        draft.as_file().set_permissions(permissions)?;
    }
    Ok(Some((draft, target)))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
