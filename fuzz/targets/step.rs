//! A STEP file, through its translation to a mesh.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| igescope::fuzzing::any_file(bytes));
