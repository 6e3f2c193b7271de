//! Choosing files: the system's dialog, or a browser of our own on a desktop that has none.

use std::path::PathBuf;

use eframe::egui::{Context, Frame, Key, Label, ScrollArea, TextEdit, Ui, vec2};

use super::system_picker;
use crate::app::background::jobs::{self, Job};
use crate::app::documents::names::{self, Filter, READABLE, file_name, passes};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, Icon, list};

pub(crate) struct FilePicker {
    title: String,
    filters: Vec<Filter>,
    saving: bool,
    /// Gives none if the system has no dialog, or that fails.
    native: Option<Job<Option<Vec<PathBuf>>>>,
    native_failed: bool,
    folder: PathBuf,
    /// Read when first shown.
    entries: Option<Result<Vec<Entry>, String>>,
    /// A name in the folder, or a whole path.
    typed: String,
    all_files: bool,
    question: Option<Question>,
}

struct Entry {
    name: String,
    path: PathBuf,
    is_folder: bool,
}

enum Question {
    Replace(PathBuf),
    Missing(PathBuf),
}

impl FilePicker {
    pub(crate) fn open(ctx: &Context, title: &str, folder: PathBuf) -> Self {
        Self::new(ctx, title, folder, None, &[READABLE])
    }

    /// The first filter's first extension is added to a name that ends in none of ours.
    pub(crate) fn save(ctx: &Context, title: &str, suggested: PathBuf, filters: &[Filter]) -> Self {
        let name = suggested.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self::new(ctx, title, suggested.parent().unwrap_or(&suggested).into(), Some(name), filters)
    }

    fn new(ctx: &Context, title: &str, folder: PathBuf, name: Option<String>, filters: &[Filter]) -> Self {
        let folder = std::path::absolute(&folder).or_else(|_| std::env::current_dir()).unwrap_or(folder);
        let mut dialog = rfd::FileDialog::new().set_title(title).set_directory(&folder);
        for (label, extensions) in filters {
            let both_cases: Vec<_> = extensions
                .iter()
                .flat_map(|&extension| [extension.into(), extension.to_uppercase()])
                .collect();
            dialog = dialog.add_filter(*label, &both_cases);
        }
        let suggested = name.clone();
        let ask = move |_: &_| {
            system_picker::ask(|| match suggested {
                Some(name) => dialog.set_file_name(name).save_file().map(|path| vec![path]),
                None => dialog.add_filter("All files", &["*"]).pick_files(),
            })
        };
        Self {
            title: title.into(),
            filters: filters.into(),
            saving: name.is_some(),
            // Tests cannot drive the system's dialog.
            native: (!cfg!(test)).then(|| Job::spawn(ctx, ask)),
            folder,
            native_failed: false,
            entries: None,
            typed: name.unwrap_or_default(),
            all_files: false,
            question: None,
        }
    }

    /// None while the user is choosing, and no paths if they cancelled.
    pub(crate) fn ui(&mut self, ctx: &Context) -> Option<Vec<PathBuf>> {
        let answer = jobs::finished(&mut self.native).map(|answer| answer.ok().flatten());
        self.native_failed |= answer == Some(None);
        if let Some(paths) = answer.flatten() {
            match &paths[..] {
                // The system asked about replacing the name as typed, not the one with its extension.
                [path] if self.saving && !names::has_known_extension(path) => {
                    self.typed = path.to_string_lossy().into_owned();
                    if let Some(path) = self.accept() {
                        return Some(vec![path]);
                    }
                }
                _ => return Some(paths),
            }
        }
        let mut chosen = None;
        let closed = widgets::dialog(ctx, &self.title.clone(), 560.0, |ui| {
            if self.native.is_some() {
                ui.label("Choose in the system's file dialog.");
                widgets::dialog_buttons(ui, |ui| {
                    widgets::cancel_button(ui);
                    if ui.button("Browse here instead").clicked() {
                        self.native = None;
                    }
                });
            } else {
                if self.native_failed {
                    ui.weak("The system's file dialog did not open, so here is a simple one.");
                }
                chosen = self.browser_ui(ui);
            }
        });
        chosen.map(|path| vec![path]).or(closed.then(Vec::new))
    }

    fn browser_ui(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let fresh = self.entries.is_none();
        ui.horizontal(|ui| {
            if widgets::icon_button(ui, Icon::ArrowUp, "Parent folder", false).clicked()
                && let Some(parent) = self.folder.parent()
            {
                self.enter(parent.into());
            }
            if widgets::icon_button(ui, Icon::House, "Home folder", false).clicked()
                && let Some(home) = dirs::home_dir()
            {
                self.enter(home);
            }
            ui.add(Label::new(self.folder.to_string_lossy()).truncate());
        });
        let mut accepted = self.entries_ui(ui);
        let field = TextEdit::singleline(&mut self.typed).hint_text("File name or path");
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name("Path");
        accepted |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if fresh || accepted {
            widgets::focus_and_select(&field);
        }
        if field.changed() {
            self.question = None;
        }
        match &self.question {
            Some(Question::Replace(path)) => {
                widgets::warning(ui, format!("{} exists already. Replace it?", file_name(path)));
            }
            Some(Question::Missing(path)) => {
                widgets::error(ui, format!("{} does not exist.", path.display()))
            }
            None => {}
        }
        let mut replaced = None;
        widgets::dialog_buttons(ui, |ui| {
            if let Some(Question::Replace(path)) = &self.question {
                replaced = widgets::primary_button(ui, "Replace").clicked().then(|| path.clone());
            } else {
                accepted |= widgets::primary_button(ui, if self.saving { "Save" } else { "Open" }).clicked();
            }
            widgets::cancel_button(ui);
            if ui.checkbox(&mut self.all_files, "Show all files").changed() {
                self.entries = None;
            }
        });
        if accepted { self.accept() } else { replaced }
    }

    /// Returns whether a file was double-clicked.
    fn entries_ui(&mut self, ui: &mut Ui) -> bool {
        let entries = self.entries.take().unwrap_or_else(|| self.read_folder());
        let palette = palette(ui);
        let (mut entered, mut accepted) = (None, false);
        Frame::group(ui.style()).fill(palette.field).inner_margin(4).show(ui, |ui| {
            let height = (ui.ctx().content_rect().height() - 330.0).clamp(100.0, 300.0);
            ui.set_min_size(vec2(ui.available_width(), height));
            let entries = match &entries {
                Ok(entries) => entries,
                Err(reason) => return widgets::error(ui, reason),
            };
            if entries.is_empty() {
                return widgets::placeholder(ui, Icon::FolderOpen, "No files of this kind here");
            }
            let area = ScrollArea::vertical().id_salt(&self.folder).max_height(height).auto_shrink(false);
            list::show(ui, area.min_scrolled_height(height), entries.len(), None, |ui, index, rect| {
                let entry = &entries[index];
                let id = ui.scope_id().with(index);
                let row = list::row(ui, rect, id, entry.name == self.typed, || entry.name.clone());
                let (icon, colour) =
                    if entry.is_folder { (Icon::Folder, palette.accent) } else { (Icon::File, palette.weak) };
                widgets::paint_icon(ui.painter(), rect.left_center() + vec2(13.0, 0.0), icon, 14.0, colour);
                list::text(ui, rect.with_min_x(rect.left() + 28.0), &entry.name, palette.text);
                if entry.is_folder && row.double_clicked() {
                    entered = Some(entry.path.clone());
                } else if row.clicked() && !(entry.is_folder && self.saving) {
                    (self.typed, self.question) = (entry.name.clone(), None);
                    accepted = row.double_clicked();
                }
            });
        });
        self.entries = Some(entries);
        if let Some(folder) = entered {
            self.enter(folder);
        }
        accepted
    }

    fn enter(&mut self, folder: PathBuf) {
        (self.folder, self.entries, self.question) = (folder, None, None);
        if !self.saving {
            self.typed.clear();
        }
    }

    fn accept(&mut self) -> Option<PathBuf> {
        let mut path = match (self.typed.strip_prefix("~/"), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(&self.typed),
        };
        if path.is_dir() {
            self.typed.clear();
            self.enter(path);
            return None;
        }
        if self.saving
            && !names::has_known_extension(&path)
            && !self.filters.iter().any(|filter| passes(&path, filter))
            && let Some((_, [extension, ..])) = self.filters.first()
        {
            path.add_extension(extension);
        }
        self.question = Some(match (self.saving, path.exists()) {
            (true, true) => Question::Replace(path),
            (false, false) => Question::Missing(path),
            _ => return Some(path),
        });
        None
    }

    fn read_folder(&self) -> Result<Vec<Entry>, String> {
        let listing = std::fs::read_dir(&self.folder).map_err(|error| format!("Cannot list it: {error}"))?;
        let mut entries: Vec<_> = listing
            .flatten()
            .map(|entry| entry.path())
            .map(|path| Entry { name: file_name(&path), is_folder: path.is_dir(), path })
            .filter(|entry| {
                let wanted = entry.is_folder || self.filters.iter().any(|filter| passes(&entry.path, filter));
                self.all_files || wanted && !entry.name.starts_with('.')
            })
            .collect();
        entries.sort_by_cached_key(|entry| (!entry.is_folder, entry.name.to_lowercase()));
        Ok(entries)
    }
}
