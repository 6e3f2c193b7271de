//! The memory that holds a file.

#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;

use memmap2::MmapMut;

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
    /// With the length of the content.
    Pages(MmapMut, usize),
}

impl Bytes {
    /// Up to `limit` bytes of a file that is said to have `expected`.
    pub(crate) fn read(file: File, expected: usize, limit: u64) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if (WORTH_A_MAPPING..=limit as usize).contains(&expected)
            && let Ok(pages) = read_into_pages(&file, expected)
        {
            return Ok(Self(Store::Pages(pages, expected)));
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(expected)?;
        file.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }
}

/// Fails if the file has another size. Its position stays as it is.
///
/// A fault for each page would cost more than the reading, so the pages are huge or are claimed many at once.
#[cfg(target_os = "linux")]
fn read_into_pages(file: &File, size: usize) -> io::Result<MmapMut> {
    use std::os::unix::fs::FileExt;

    use memmap2::Advice;
    use rayon::prelude::*;

    const HUGE_PAGE: usize = 2 << 20;
    // Linux aligns a mapping to huge pages only if it is a whole number of them.
    let mut pages = MmapMut::map_anon(size.next_multiple_of(HUGE_PAGE))?;
    let piece = if size < WORTH_HUGE_PAGES { WORTH_A_MAPPING } else { HUGE_PAGE };
    // A kernel that takes no advice only faults more.
    if piece == HUGE_PAGE {
        let _ = pages.advise(Advice::HugePage);
    } else {
        let claim =
            |start: usize| _ = pages.advise_range(Advice::PopulateWrite, start, piece.min(size - start));
        (0..size).into_par_iter().step_by(piece).for_each(claim);
    }
    let read = |(number, bytes): (usize, &mut [u8])| file.read_exact_at(bytes, (number * piece) as u64);
    pages[..size].par_chunks_mut(piece).enumerate().try_for_each(read)?;
    match file.read_at(&mut [0], size as u64)? {
        0 => Ok(pages),
        _ => Err(io::ErrorKind::FileTooLarge.into()),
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
            Store::Pages(pages, length) => &pages[..*length],
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_is_read_whole_whatever_size_was_expected() {
        let content: Vec<u8> = (0..3 * WORTH_A_MAPPING + 5000).map(|n| (n % 251) as u8).collect();
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&content).unwrap();
        for expected in [0, WORTH_A_MAPPING, content.len() - 1, content.len(), WORTH_HUGE_PAGES] {
            let read = |limit| Bytes::read(file.reopen().unwrap(), expected, limit).unwrap();
            assert!(*read(u64::MAX) == content && *read(7) == content[..7], "{expected}");
        }
    }
}
