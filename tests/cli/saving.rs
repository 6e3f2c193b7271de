//! A save that is cut short leaves nothing behind, and one that is not keeps the file's owner.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::fixture::{folder, iges};
use crate::support::Folder;

/// Quick to mesh and long to write: some hundreds of megabytes of STL.
fn many_balls() -> Folder {
    folder(iges(&["status=00010000: 158,1.;", "412,1,1.,0.,0.,0.,60,60,3.,3.,0.,0,0;"]))
}

fn file_count(folder: &Folder) -> usize {
    fs::read_dir(folder.path(".")).unwrap().count()
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    let folder = many_balls();
    let mut child = folder.command("convert in.igs out.stl").stderr(Stdio::null()).spawn().unwrap();
    while file_count(&folder) == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    // SAFETY: `kill` takes no pointers, and the process is this test's own child.
    unsafe { libc::kill(child.id() as i32, libc::SIGTERM) };
    assert_eq!((child.wait().unwrap().signal(), file_count(&folder)), (Some(libc::SIGTERM), 1));
}

#[test]
fn the_limit_on_file_sizes_is_an_error_like_any_other() {
    let folder = many_balls();
    let script = r#"ulimit -f 8; exec "$0" convert in.igs out.stl"#;
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_igescope")])
        .current_dir(folder.path("."))
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write out.stl"));
    assert_eq!((output.status.code(), file_count(&folder)), (Some(2), 1));
}

#[test]
fn an_edit_in_place_keeps_the_owner() {
    let folder = folder(iges(&["116,1.,2.,3.;"]));
    let owner = || fs::metadata(folder.path("in.igs")).map(|file| (file.uid(), file.gid())).unwrap();
    // Only root may give the file away; for anyone else it stays their own.
    let _ = chown(folder.path("in.igs"), Some(4321), Some(4322));
    let before = owner();
    folder.succeed("edit in.igs in.igs --set D1.color=2");
    assert_eq!(owner(), before);
}
