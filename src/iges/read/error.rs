//! Why bytes are not read at all.

/// The largest file, in bytes. Offsets into it fit 32 bits.
pub(crate) const MAX_FILE_SIZE: u64 = 4_000_000_000;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("this is not an IGES, STEP or DXF file: it {0}")]
    NotIges(String),
    #[error("this is the binary form of IGES, which igescope does not read; export it again as ASCII")]
    Binary,
    #[error("the file is larger than the limit of {} GB", MAX_FILE_SIZE / 1_000_000_000)]
    TooLarge,
    #[error("this compressed IGES file would grow to more than the limit of {0} MB")]
    CompressedTooLarge(usize),
}
