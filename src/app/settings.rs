//! What the window remembers between runs.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::view::settings::ViewSettings;
use crate::files;

const VERSION: u32 = 1;
const RECENT_FILES: usize = 12;

/// Where the window keeps its own files.
#[derive(Clone)]
pub(super) struct Storage {
    pub(super) settings: PathBuf,
    pub(super) recovery: PathBuf,
}

impl Storage {
    /// The user's folders, or `IGESCOPE_HOME` if that is set.
    pub(super) fn locate() -> Self {
        if let Some(home) = std::env::var_os("IGESCOPE_HOME") {
            return Self::within(Path::new(&home));
        }
        let own = |folder: Option<PathBuf>| folder.unwrap_or_else(std::env::temp_dir).join("igescope");
        Self {
            settings: Self::within(&own(dirs::config_dir())).settings,
            recovery: Self::within(&own(dirs::data_local_dir())).recovery,
        }
    }

    pub(super) fn within(folder: &Path) -> Self {
        Self { settings: folder.join("settings.json"), recovery: folder.join("recovery") }
    }
}

#[derive(Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    version: u32,
    pub(super) theme: ThemeChoice,
    pub(super) layout: WindowLayout,
    pub(super) view: ViewSettings,
    /// Newest first.
    pub(super) recent: Vec<PathBuf>,
    /// Fields of a later version, written back as they came.
    #[serde(flatten)]
    unknown: serde_json::Map<String, serde_json::Value>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ThemeChoice {
    Light,
    Dark,
    #[default]
    #[serde(other)]
    System,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct WindowLayout {
    pub(super) window: [f32; 2],
    pub(super) maximised: bool,
    pub(super) zoom: f32,
    pub(super) browser: PanelLayout,
    pub(super) inspector: PanelLayout,
    pub(super) dock: PanelLayout,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct PanelLayout {
    pub(super) shown: bool,
    pub(super) size: f32,
}

impl Default for WindowLayout {
    fn default() -> Self {
        Self {
            window: [1280.0, 800.0],
            maximised: false,
            zoom: 1.0,
            browser: PanelLayout { shown: true, size: 284.0 },
            inspector: PanelLayout { shown: true, size: 348.0 },
            dock: PanelLayout { shown: false, size: 190.0 },
        }
    }
}

impl Settings {
    /// A damaged file is set aside; the message then says where.
    pub(super) fn load(path: &Path) -> (Self, Option<String>) {
        let Ok(bytes) = std::fs::read(path) else { return (Self::default(), None) };
        match serde_json::from_slice::<Self>(&bytes) {
            Ok(mut settings) => {
                let layout = &mut settings.layout;
                layout.window = layout.window.map(|length| length.clamp(400.0, 8192.0));
                layout.zoom = layout.zoom.clamp(0.5, 3.0);
                (settings, None)
            }
            Err(error) => {
                let aside = path.with_extension("damaged.json");
                let fate = match std::fs::rename(path, &aside) {
                    Ok(()) => format!("It was set aside as {}.", aside.display()),
                    Err(error) => format!("It could not be set aside: {error}."),
                };
                (Self::default(), Some(format!("The settings file is damaged ({error}). {fate}")))
            }
        }
    }

    pub(super) fn store(&self, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        let bytes = serde_json::to_vec_pretty(&Self { version: self.version.max(VERSION), ..self.clone() })?;
        std::fs::create_dir_all(path.parent().ok_or(io::Error::from(io::ErrorKind::NotFound))?)?;
        Ok(files::save(path, |file| file.write_all(&bytes))?)
    }

    pub(super) fn remember(&mut self, path: &Path) {
        // JSON cannot hold a name that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.into());
            self.recent.truncate(RECENT_FILES);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_version_keeps_its_fields() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        std::fs::write(&path, r#"{"version": 7, "theme": "sepia", "plugins": [1], "recent": ["a.igs"]}"#)
            .unwrap();
        let (settings, complaint) = Settings::load(&path);
        assert_eq!((complaint, settings.theme), (None, ThemeChoice::System));
        settings.store(&path).unwrap();
        let stored: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        assert_eq!(stored["version"], 7);
        assert_eq!(stored["plugins"][0], 1);
        assert_eq!(stored["recent"][0], "a.igs");
    }

    #[test]
    fn a_damaged_file_is_set_aside() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        std::fs::write(&path, "{\"theme\": \"da").unwrap();
        let (settings, complaint) = Settings::load(&path);
        assert!(settings == Settings::default() && complaint.unwrap().contains("set aside"));
        assert_eq!(std::fs::read(folder.path().join("settings.damaged.json")).unwrap(), b"{\"theme\": \"da");
        assert!(!path.exists());
    }
}
