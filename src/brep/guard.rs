//! Keeping a bug from the user, and never from a test.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// In a release a panic costs one face, not the model and the user's edits. Tests and fuzzers get the panic.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    if cfg!(any(test, fuzzing, debug_assertions)) {
        return Some(work());
    }
    catch_unwind(AssertUnwindSafe(work)).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    #[should_panic(expected = "a bug")]
    fn a_test_sees_the_panic() {
        super::guarded::<()>(|| panic!("a bug"));
    }
}
