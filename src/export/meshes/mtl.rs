//! The MTL file that holds an OBJ's colours.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::colour::{PLAIN, hex};
use crate::export::meshed::Meshed;
use crate::files;
use crate::scene::Rgb;

/// More files of one name than this mean that something else is wrong.
const MAX_NUMBER: usize = 1000;

/// The place of an OBJ's materials.
pub(super) struct Library<'a> {
    obj: &'a Path,
    pub(super) name: String,
    /// The name that it would have had, if that is another file's.
    pub(super) taken: Option<String>,
    /// Keeps a batch's other threads from the name until it is written.
    _claim: Claim,
}

/// The paths that exports under way mean to write, in lower case, since many file systems ignore it.
static CLAIMED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

struct Claim(String);

impl Claim {
    fn of(path: &Path) -> Option<Self> {
        let key = path.to_string_lossy().to_lowercase();
        let is_free = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner).insert(key.clone());
        is_free.then(|| Self(key))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        CLAIMED.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.0);
    }
}

impl<'a> Library<'a> {
    /// Takes the first name beside `obj` that is free, or that an earlier export to `obj` wrote.
    pub(super) fn beside(obj: &'a Path) -> io::Result<Self> {
        // Readers split the line at blanks, and end it at a comment.
        let is_unsafe = |c: char| c.is_control() || c.is_whitespace() || "#\\".contains(c);
        let stem = obj.file_stem().unwrap_or_default().to_string_lossy().replace(is_unsafe, "_");
        let name = |number| if number == 1 { format!("{stem}.mtl") } else { format!("{stem}-{number}.mtl") };
        let take = |number| {
            let path = obj.with_file_name(name(number));
            let _claim = Claim::of(&path)?;
            let is_ours = fs::symlink_metadata(&path).is_err() || starts_with(&path, &heading(obj));
            is_ours.then(|| Self { obj, name: name(number), taken: (number > 1).then(|| name(1)), _claim })
        };
        let all_taken = || io::Error::other(format!("{} and the names after it are other files'", name(1)));
        (1..=MAX_NUMBER).find_map(take).ok_or_else(all_taken)
    }

    pub(super) fn write(self, materials: &str) -> io::Result<()> {
        let path = self.obj.with_file_name(&self.name);
        files::save(path, |out| write!(out, "{}{materials}", heading(self.obj))).map_err(io::Error::other)
    }
}

/// The first line, by which the next export to `obj` knows the file for its own.
fn heading(obj: &Path) -> String {
    format!("# Written by igescope for {:?}\n", obj.file_name().unwrap_or_default())
}

fn starts_with(path: &Path, text: &str) -> bool {
    let mut start = vec![0; text.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == text.as_bytes()
}

/// The text of the MTL file, unless nothing has a colour.
pub(super) fn materials(model: &Meshed) -> Option<String> {
    let used: FxHashSet<_> =
        model.scene.placed().map(|(instance, item)| instance.style_of(item).colour).collect();
    used.iter().any(Option::is_some).then(|| {
        let colours: BTreeSet<Rgb> = used.iter().map(|colour| colour.unwrap_or(PLAIN)).collect();
        let material = |colour: Rgb| {
            let [red, green, blue] = colour.map(|channel| f64::from(channel) / 255.0);
            format!(
                "newmtl colour_{}\nKd {red:.6} {green:.6} {blue:.6}\nKs 0.2 0.2 0.2\nNs 40\n\n",
                hex(colour)
            )
        };
        colours.into_iter().map(material).collect()
    })
}
