//! The dialogs that ask for values and names.

pub(super) mod export;
pub(super) mod forms;
pub(super) mod help;
pub(super) mod picker;
mod system_picker;
