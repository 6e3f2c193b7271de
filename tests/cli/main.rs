//! The binary, run as a user runs it.

mod check;
mod convert;
mod diff;
mod dxf;
mod edit;
mod export_faults;
mod field_reports;
mod fixture;
mod imports;
mod info;
mod limits;
mod measure;
mod old_files;
mod only;
mod reference;
#[cfg(feature = "render")]
mod render;
#[cfg(unix)]
mod saving;
mod solids;
mod step;
mod support;
mod variants;
