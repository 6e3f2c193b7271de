//! Why an export was not made.

use super::options::Setting;
use crate::files::SaveError;
use crate::iges::EntityId;
use crate::progress::Cancelled;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("cannot tell a format from the name {name}; end it in one of {extensions}")]
    UnknownFormat { name: String, extensions: String },
    #[error("{format} does not take the setting {setting:?}")]
    Misplaced { setting: Setting, format: &'static str },
    #[error("the file has no entity {0}")]
    NoEntity(EntityId),
    #[error("there is no drawing {wanted}: the file has {}", counted(*found, "drawing"))]
    NoDrawing { wanted: usize, found: usize },
    #[error(
        "it would hold {size} triangles and points, more than the limit of {limit}; \
         use a coarser tolerance, or GLB or 3MF, which store each part once"
    )]
    TooLarge { size: usize, limit: usize },
    /// The format cannot hold this model, for the reason given.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Nasa(#[from] crate::nasa::Error),
    #[error(transparent)]
    Outline(#[from] crate::measure::ProfileError),
    #[error(transparent)]
    Save(#[from] SaveError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Such as "1 curve" or "2 curves".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
