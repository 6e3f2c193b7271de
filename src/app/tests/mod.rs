//! The whole window, driven through its controls as a user drives it.

mod editing;
mod finding;
mod first_use;
mod habits;
mod released;
mod safety;
mod screenshots;
mod shop;
mod window;

pub(crate) use window::Window;
