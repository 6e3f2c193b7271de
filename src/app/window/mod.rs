//! Where the panels and dialogs are put together, and where requests are carried out.

mod exporting;
pub(super) mod foreground;
mod layout;
pub(super) mod lost_device;
mod menu;
pub(super) mod opening;
mod perform;
pub(super) mod prompts;
mod saving;
pub(super) mod tab;
mod tab_strip;
