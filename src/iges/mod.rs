//! The IGES format: bytes to a document and back.

mod bytes;
mod code;
mod decimal;
mod document;
mod entry;
mod finding;
pub(crate) mod form;
mod global;
mod id;
mod id_lists;
mod id_set;
pub(crate) mod kind;
pub(crate) mod macros;
mod normalize;
mod origin;
mod param;
mod parsed;
mod read;
pub(crate) mod schema;
mod symbols;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tokens;
mod unit;
mod write;

pub(crate) use bytes::Bytes;
pub(crate) use code::{Code, Severity};
pub(crate) use document::Document;
pub(crate) use entry::{DirectoryEntry, DirectoryField, Label, Status};
pub(crate) use finding::Finding;
pub(crate) use global::Global;
pub use id::EntityId;
pub(crate) use id_lists::IdLists;
pub(crate) use id_set::IdSet;
pub(crate) use kind::Family;
pub(crate) use normalize::full_date;
pub(crate) use origin::{Origin, Source, SourceLink, SourceValue};
pub(crate) use param::{Param, PushParams, params};
pub(crate) use parsed::{Params, Value};
pub(crate) use read::{MAX_FILE_SIZE, ReadError};
pub(crate) use schema::record;
pub(crate) use symbols::DRAFTING_SYMBOLS;
pub use unit::Unit;
