//! The memory that holds a file.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;

use memmap2::{MmapMut, MmapOptions};

const HUGE_PAGE: usize = 2 << 20;
const WORTH_A_MAPPING: usize = 256 << 10;
/// A free huge page is often one that a virtual machine has given back to its host. Small files are
/// read sooner into small pages, which have been in recent use.
const WORTH_HUGE_PAGES: usize = 16 << 20;

/// A file's content. It is a copy: a mapped file would end the process if another program shortened it.
#[derive(Debug)]
pub(crate) struct Bytes(Store);

#[derive(Debug)]
enum Store {
    Heap(Vec<u8>),
    Pages { pages: MmapMut, length: usize },
}

impl Bytes {
    /// Up to `limit` bytes of a file that is said to have `expected`.
    ///
    /// A fault for each page would cost more than the reading, so the pages are huge or are claimed at once.
    pub(crate) fn read(file: File, expected: usize, limit: u64) -> io::Result<Self> {
        let (mut file, mut bytes) = (file.take(limit), Vec::new());
        if let Some(mut pages) = pages_for(expected) {
            let length = fill(&mut file, &mut pages)?;
            if length < pages.len() {
                return Ok(Self(Store::Pages { pages, length }));
            }
            // The file has grown meanwhile.
            bytes.try_reserve_exact(length)?;
            bytes.extend_from_slice(&pages);
        } else {
            bytes.try_reserve_exact(expected)?;
        }
        file.read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }
}

/// Room for more than `size` bytes.
fn pages_for(size: usize) -> Option<MmapMut> {
    if size < WORTH_A_MAPPING || !cfg!(target_os = "linux") {
        return None;
    }
    if size < WORTH_HUGE_PAGES {
        return MmapOptions::new().len(size + 1).populate().map_anon().ok();
    }
    // Linux aligns a mapping to huge pages only if it is a whole number of them.
    let pages = MmapMut::map_anon((size + 1).checked_next_multiple_of(HUGE_PAGE)?).ok()?;
    #[cfg(target_os = "linux")]
    pages.advise(memmap2::Advice::HugePage).ok()?;
    Some(pages)
}

/// Reads until `buffer` is full or the reader ends, and tells how much came.
fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    loop {
        match reader.read(&mut buffer[length..]) {
            Ok(0) => return Ok(length),
            Ok(more) => length += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

impl<T: Into<Vec<u8>>> From<T> for Bytes {
    fn from(bytes: T) -> Self {
        Self(Store::Heap(bytes.into()))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Store::Heap(bytes) => bytes,
            Store::Pages { pages, length } => &pages[..*length],
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_is_read_whole_whatever_size_was_expected() {
        let content: Vec<u8> = (0..HUGE_PAGE + 5000).map(|n| (n % 251) as u8).collect();
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&content).unwrap();
        for expected in [0, WORTH_A_MAPPING, content.len() - 1, content.len(), WORTH_HUGE_PAGES] {
            let read = |limit| Bytes::read(file.reopen().unwrap(), expected, limit).unwrap();
            assert!(*read(u64::MAX) == content && *read(7) == content[..7], "{expected}");
        }
    }
}
