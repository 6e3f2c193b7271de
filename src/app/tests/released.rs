//! What an earlier release left in the user's folders. `.ci/run` says where a set of those files is.

use std::path::PathBuf;

use eframe::egui::Theme;

use super::Window;
use crate::iges::testing::id;

#[test]
#[ignore = "needs IGESCOPE_RELEASED_HOME"]
fn released_settings_and_recovery_copies_open_whole() {
    let released = PathBuf::from(std::env::var_os("IGESCOPE_RELEASED_HOME").unwrap());
    let window = Window::empty();
    std::fs::create_dir_all(window.path("home/recovery")).unwrap();
    let copies = std::fs::read_dir(released.join("recovery")).unwrap().map(|entry| entry.unwrap().path());
    for path in copies.chain([released.join("settings.json")]) {
        let copy = window.path("home").join(path.strip_prefix(&released).unwrap());
        std::fs::write(copy, std::fs::read(path).unwrap()).unwrap();
    }
    let written: serde_json::Value =
        serde_json::from_slice(&std::fs::read(released.join("settings.json")).unwrap()).unwrap();
    let (settings, complaint) = crate::app::Settings::load(&window.path("home/settings.json"));
    assert_eq!((complaint, settings.recent.len()), (None, 3));
    assert_holds(&serde_json::to_value(&settings).unwrap(), &written);

    let mut window = window.restarted();
    assert_eq!(window.harness.ctx.theme(), Theme::Light);
    window.click("Recover");
    let (file, entry) = (window.file(), window.file().document().entry(id(7)));
    assert_eq!((file.name.as_str(), entry.colour, entry.level), ("part.igs", 3, 77));
    assert!(file.history.is_modified() && file.document().findings().is_empty());
}

/// Every value that was written is still there; newer fields may be too.
fn assert_holds(read: &serde_json::Value, written: &serde_json::Value) {
    match written.as_object() {
        Some(fields) => fields.iter().for_each(|(name, value)| assert_holds(&read[name], value)),
        None => assert_eq!(read, written),
    }
}
