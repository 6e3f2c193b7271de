//! Carrying out requests.

use std::path::PathBuf;
use std::sync::Arc;

use super::foreground::Finish;
use super::opening;
use super::prompts::{PathUse, Prompt};
use crate::app::action::{Action, Departure, Request};
use crate::app::dialogs::forms::Form;
use crate::app::dialogs::picker::FilePicker;
use crate::app::documents::disk;
use crate::app::documents::names::{self, Filter};
use crate::app::documents::selection::Choice;
use crate::app::panels::offer;
use crate::app::widgets::{capitalised, words};
use crate::app::{App, viewport};
use crate::check;
use crate::edit::{Command, EditError, Outcome, Restyle};
use crate::iges::{Document, EntityId};

/// How long a new colour shows without the selection's highlight.
const NEW_COLOUR_SECONDS: f64 = 3.0;
const OUTLINE_FORMATS: &[Filter] = &[("DXF", &["dxf"]), ("SVG", &["svg"])];

impl App {
    pub(crate) fn perform(&mut self, request: Request) {
        match request {
            Request::Do(action) if offer::is_enabled(action, self.file()) => self.act(action),
            Request::Do(_) => {}
            Request::Open(path) => self.open(&path),
            Request::OpenSample(sample) => self.open_sample(sample),
            Request::Import(path) => self.import(path),
            Request::Activate(id) => {
                self.active = self.tabs.iter().position(|tab| tab.id == id).unwrap_or(self.active);
            }
            Request::Leave(departure) => self.leave(departure),
            Request::Edit(command) => self.edit(command),
            Request::Repair(findings) => {
                self.edit_with(
                    format!("repair {}", words::count(findings.len(), "problem")),
                    move |document| {
                        *document = check::repair(document, &findings);
                        Ok(Outcome::default())
                    },
                );
            }
            Request::Tell(message) => self.tell(message),
            Request::ExportAs { product, part } => self.export_as(product, part),
            Request::SaveTable(lines) => {
                let path = self.suggested_path("-parts").with_extension("csv");
                let picker = FilePicker::save(&self.ctx, "Save the parts list", path, &[("CSV", &["csv"])]);
                self.prompts.push(Prompt::Path(picker, PathUse::Table(lines)));
            }
            Request::ExportOutline(outline) => {
                let path = self.suggested_path("-section").with_extension("dxf");
                let picker =
                    FilePicker::save(&self.ctx, "Export the outline as DXF or SVG", path, OUTLINE_FORMATS);
                self.prompts.push(Prompt::Path(picker, PathUse::Outline(outline)));
            }
            _ => self.perform_in_tab(request),
        }
    }

    fn perform_in_tab(&mut self, request: Request) {
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let file = &mut tab.file;
        match request {
            Request::Select(mut entities, choice) => {
                entities.retain(|&id| file.holds(id));
                tab.stage.unlit_until = 0.0;
                match (file.picking.take(), &entities[..]) {
                    (Some(pointer), &[target]) => self.edit(Command::Set(pointer, target.to_string())),
                    (Some(pointer), _) => file.picking = Some(pointer),
                    (None, _) => {
                        file.selection.choose(entities, choice);
                        (file.made, file.picked_through) = (None, None);
                    }
                }
            }
            Request::Pick(id, instance, choice) => {
                self.perform_in_tab(Request::Select(vec![id], choice));
                self.tabs[self.active].file.picked_through = instance;
            }
            Request::GoTo(id) if file.holds(id) => {
                (file.made, file.picking) = (None, None);
                file.selection.choose(vec![id], Choice::Replace);
                tab.stage.go_to(file, id);
            }
            Request::InspectMade(document, id) => file.made = Some((document, id)),
            Request::PickTarget(pointer) => file.picking = pointer,
            Request::ToggleHidden(id) => file.set_hidden(&[id], !file.hidden.contains(&id)),
            Request::SetHidden(entities, hidden) => file.set_hidden(&entities, hidden),
            Request::HideLevels(levels, hidden) => {
                let Some(entity_tree) = file.entity_tree.get() else { return };
                entity_tree.levels.set_hidden(Arc::make_mut(&mut file.marks.hidden_levels), &levels, hidden);
            }
            Request::ToggleOverlay(other) if tab.overlays.contains(&other) => {
                tab.overlays.retain(|&id| id != other);
            }
            Request::ToggleOverlay(other) => {
                tab.overlays.push(other);
                tab.stage.show_model();
                tab.stage.queue(viewport::Command::Fit);
            }
            Request::ShowGap => {
                let account = file.model.get().and_then(|built| tab.stage.show_gap(built));
                self.requests.extend(account.map(Request::Tell));
            }
            Request::View(command) => tab.stage.queue(command),
            Request::ShowDock(page) => (tab.dock.page, self.settings.layout.dock.shown) = (page, true),
            _ => {}
        }
    }

    fn act(&mut self, action: Action) {
        let layout = &mut self.settings.layout;
        match action {
            Action::New => self.open_new(),
            Action::Open => self.ask_for_file("Open", PathUse::Open),
            Action::Import => self.ask_for_file("Import into this file", PathUse::Import),
            Action::NextFile | Action::PreviousFile => self.step_through_folder(action == Action::NextFile),
            Action::Reload => {
                if let Some(path) = self.file().and_then(|file| file.path.clone()) {
                    self.leave(Departure::Replace(path));
                }
            }
            Action::Save => self.save(None),
            Action::SaveAs => self.save_as(None),
            Action::SaveSelection => self.save_selection_as(),
            Action::Export => {
                let is_first = self.tabs.get(self.active).is_some_and(|tab| tab.export_choices.is_none());
                let model = self.file().and_then(|file| file.model.get()).filter(|_| is_first);
                self.export(model.filter(|model| model.complete && model.faces == 0).map(|_| "pdf"));
            }
            Action::Close => self.leave(Departure::Close),
            Action::Quit => self.quit(),
            Action::NextTab => self.active = (self.active + 1) % self.tabs.len(),
            Action::PreviousTab => self.active = (self.active + self.tabs.len() - 1) % self.tabs.len(),
            Action::ToggleBrowser => layout.browser.shown ^= true,
            Action::ToggleInspector => layout.inspector.shown ^= true,
            Action::ToggleDock => layout.dock.shown ^= true,
            Action::Shortcuts => self.prompts.push(Prompt::Shortcuts),
            Action::About => self.prompts.push(Prompt::About),
            _ => self.act_on_file(action),
        }
    }

    fn act_on_file(&mut self, action: Action) {
        let Some(tab) = self.tabs.get_mut(self.active) else { return };
        let file = &mut tab.file;
        let selected = file.selection.entities().to_vec();
        match action {
            Action::Undo | Action::Redo => {
                let history = &mut file.history;
                if action == Action::Undo {
                    history.undo()
                } else {
                    history.redo()
                }
                file.follow_history();
            }
            Action::Blank | Action::Unblank => {
                self.edit(Command::Restyle(selected, Restyle::Blank(action == Action::Blank)));
            }
            Action::Duplicate => self.edit(Command::Duplicate(selected)),
            Action::Ungroup => self.edit(Command::Ungroup(selected)),
            Action::Delete => self.edit(Command::Delete(selected)),
            Action::Find => {
                self.settings.layout.browser.shown = true;
                tab.browser.focus_search();
            }
            Action::SelectAll => {
                let listed = tab.browser.found().filter(|_| self.settings.layout.browser.shown);
                let entities = listed.map_or_else(|| tab.stage.visible_roots(file), <[_]>::to_vec);
                self.perform_in_tab(Request::Select(entities, Choice::Replace));
            }
            Action::Deselect if file.picking.is_some() => file.picking = None,
            Action::Deselect => {
                file.selection.choose(Vec::new(), Choice::Replace);
                file.made = None;
            }
            Action::SelectParent => {
                let Some(entity_tree) = file.entity_tree.get() else { return };
                let parent = |id: EntityId| {
                    entity_tree.path(id, file.picked_through).into_iter().nth_back(1).unwrap_or(id)
                };
                let parents = selected.into_iter().map(parent).filter(|&id| file.holds(id)).collect();
                file.selection.choose(parents, Choice::Replace);
            }
            Action::Back | Action::Forward => {
                file.selection.step(action == Action::Forward);
                file.follow_history();
            }
            Action::Hide => {
                file.set_hidden(&selected, true);
                file.selection.choose(Vec::new(), Choice::Replace);
            }
            Action::Isolate => file.isolate_selection(),
            Action::SeeThrough => file.toggle_see_through(),
            Action::ShowAll => file.show_all(),
            _ => self.prompts.extend(Form::new(action, file).map(Prompt::Form)),
        }
    }

    fn ask_for_file(&mut self, title: &str, purpose: PathUse) {
        self.prompts.push(Prompt::Path(FilePicker::open(&self.ctx, title, self.folder()), purpose));
    }

    fn step_through_folder(&mut self, forwards: bool) {
        let Some(own) = self.file().and_then(|file| file.path.as_deref()) else { return };
        let from =
            self.passed_over.as_deref().filter(|passed| passed.parent() == own.parent()).unwrap_or(own);
        match disk::neighbour(from, forwards) {
            Some(path) => self.leave(Departure::Replace(path)),
            None => self.tell("There is no other IGES, STEP or DXF file in this folder.".into()),
        }
    }

    fn edit(&mut self, command: Command) {
        if let (Command::Restyle(_, Restyle::Colour(_)), Some(tab)) =
            (&command, self.tabs.get_mut(self.active))
        {
            tab.stage.unlit_until = self.ctx.time() + NEW_COLOUR_SECONDS;
        }
        self.edit_with(command.title(), move |document| command.apply(document));
    }

    fn import(&mut self, path: PathBuf) {
        let name = names::file_name(&path);
        self.edit_with(format!("import {name}"), move |document| {
            let other = opening::load(&path, &Default::default()).map_err(EditError::new)?.document;
            Command::Import { other, name }.apply(document)
        });
    }

    fn edit_with(
        &mut self,
        title: String,
        change: impl FnOnce(&mut Document) -> Result<Outcome, EditError> + Send + 'static,
    ) {
        let Some(file) = self.file() else { return };
        let mut document = Document::clone(file.document());
        self.run(capitalised(&title), move |_| {
            let outcome = change(&mut document);
            Box::new(move |app: &mut App| match outcome {
                Ok(outcome) => app.edited(title, document, outcome),
                Err(error) => {
                    app.prompts
                        .push(Prompt::failure(format!("Cannot {title}"), capitalised(&format!("{error}."))));
                }
            }) as Finish
        });
    }

    fn edited(&mut self, title: String, document: Document, outcome: Outcome) {
        const NOTES_SHOWN: usize = 5;
        let Some(file) = self.tabs.get_mut(self.active).map(|tab| &mut tab.file) else { return };
        if file.history.push(title, document) {
            file.follow_history();
        }
        if !outcome.created.is_empty() {
            file.selection.choose(outcome.created, Choice::Replace);
        }
        let mut lines: Vec<_> =
            outcome.notes.iter().take(NOTES_SHOWN).map(|note| capitalised(note) + ".").collect();
        if outcome.notes.len() > NOTES_SHOWN {
            lines.push(format!("And {} more.", outcome.notes.len() - NOTES_SHOWN));
        }
        if !lines.is_empty() {
            self.tell(lines.join("\n"));
        }
    }
}
