//! Writing a file so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::unfinished::Unfinished;

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {}", path.display(), super::plainly(cause))]
pub(crate) struct SaveError {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

/// Writes to a temporary file beside `path`, and renames that only once `write` has succeeded.
pub(crate) fn save(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    let path = path.as_ref();
    replace(path, write, false).map_err(|cause| SaveError { path: path.to_owned(), cause })
}

/// As [`save`], but waits for the disk before the rename: for work that cannot simply be made again.
pub(crate) fn save_durably(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    let path = path.as_ref();
    replace(path, write, true).map_err(|cause| SaveError { path: path.to_owned(), cause })
}

/// Whether both exist and are one file, once links are followed.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    durably: bool,
) -> io::Result<()> {
    // Following links keeps a link a link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    match &old {
        // A device or a pipe must not be replaced by a file, and a folder gives its own error.
        Some(old) if !old.is_file() => return buffered(&fs::File::create(&path)?, write),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = Unfinished::within(folder)?;
    let has_owner = old.as_ref().is_none_or(|old| take_owner(temporary.file(), old));
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = temporary.file().set_permissions(old.permissions());
    }
    buffered(temporary.file(), write)?;
    if durably || !has_owner {
        temporary.file().sync_all()?;
    }
    temporary.finish(|whole| {
        if has_owner {
            whole.persist(&path).map(drop).map_err(|failure| failure.error)
        } else {
            copy_over(whole, &path)
        }
    })
}

/// Gives `file` the owner and the group of `old`, and returns whether it has them.
#[cfg(unix)]
fn take_owner(file: &fs::File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let is_same = file.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    is_same || fchown(file, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn take_owner(_: &fs::File, _: &fs::Metadata) -> bool {
    true
}

/// Only root can give a file away, so another user's file stays theirs only if it is written where it is.
fn copy_over(mut whole: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut old = fs::OpenOptions::new().write(true).open(path)?;
    let copied = io::copy(&mut whole.reopen()?, &mut old)
        .and_then(|length| old.set_len(length))
        .and_then(|()| old.sync_all());
    copied.map_err(|error| {
        whole.disable_cleanup(true);
        io::Error::other(format!(
            "it is damaged, and its new content is in {}: {error}",
            whole.path().display()
        ))
    })
}

fn buffered(file: &fs::File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.igs");
        save(&path, |out| out.write_all(b"old")).unwrap();
        let failed = save(&path, |out| out.write_all(b"new").and(Err(io::ErrorKind::StorageFull.into())));
        assert!(failed.unwrap_err().to_string().contains("part.igs"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn writing_where_a_file_is_leaves_nothing_of_its_longer_content() {
        let folder = tempfile::tempdir().unwrap();
        let (path, whole) = (folder.path().join("part.igs"), NamedTempFile::new_in(&folder).unwrap());
        fs::write(&path, "the old text").unwrap();
        fs::write(&whole, "new").unwrap();
        copy_over(whole, &path).unwrap();
        assert_eq!((fs::read(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), (b"new".to_vec(), 1));
    }

    #[cfg(unix)]
    #[test]
    fn saving_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("part.igs"), folder.path().join("link.igs"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        save_durably(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
