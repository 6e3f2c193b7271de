//! The window.
//!
//! A frame has three parts: take what the background jobs have finished, draw the panels, and
//! carry out the requests that the panels queued. Panels never change a document themselves.
//!
//! Each of these imports only from those before it: `background`, `widgets`, `documents`, `view`, `tools`,
//! `viewport`, `action`, `settings`, `panels`, `dialogs`, `window`, `benchmark`.

mod action;
mod background;
#[cfg(any(test, feature = "benchmarks"))]
pub(crate) mod benchmark;
mod dialogs;
mod documents;
mod panels;
mod settings;
#[cfg(test)]
mod tests;
mod tools;
mod view;
mod viewport;
mod widgets;
mod window;

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::{self, Context, ThemePreference, Ui, ViewportBuilder, ViewportCommand};
use eframe::egui_wgpu::RenderState;

use action::{Action, Request};
use documents::file::OpenFile;
use documents::recovery;
use panels::status::Toast;
use settings::{Settings, Storage, ThemeChoice};
use widgets::theme;
use window::foreground::Foreground;
use window::lost_device::{self, DeviceWatch};
use window::opening::Opening;
use window::prompts::Prompt;
use window::tab::Tab;

const NAME: &str = "igescope";

pub(crate) fn run(files: Vec<PathBuf>) -> Result<(), String> {
    let storage = Storage::locate();
    let loaded = Settings::load(&storage.settings);
    let layout = &loaded.0.layout;
    let window = ViewportBuilder::default()
        .with_app_id(NAME)
        .with_icon(widgets::program_icon())
        .with_inner_size(layout.window)
        .with_min_inner_size([760.0, 480.0])
        .with_maximized(layout.maximised);
    let options = eframe::NativeOptions {
        viewport: window,
        wgpu_options: viewport::wgpu_options(),
        ..Default::default()
    };
    let (device_watch, started) = (DeviceWatch::default(), Instant::now());
    let watch = device_watch.clone();
    let create = move |creation: &eframe::CreationContext| {
        let mut app = App::new(creation, storage, loaded, watch);
        let restart = lost_device::reason_for_restart();
        app.prompts.extend(
            restart.map(|reason| Prompt::failure(format!("{NAME} had to start again"), reason + ".")),
        );
        files.iter().for_each(|path| app.open(path));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    let outcome =
        panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native(NAME, options, Box::new(create))));
    if let Some(loss) = device_watch.take() {
        return lost_device::restart(loss, started.elapsed());
    }
    outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)).map_err(|error| match error {
        eframe::Error::Wgpu(error) => format!("{} ({error})", crate::render::NO_GPU),
        other => format!("the window could not be opened: {other}"),
    })
}

struct App {
    ctx: Context,
    gpu: Option<RenderState>,
    device_watch: DeviceWatch,
    storage: Storage,
    settings: Settings,
    /// As the settings file has them.
    stored_settings: Settings,

    tabs: Vec<Tab>,
    /// The index of the tab that shows, on which every request and prompt acts.
    active: usize,
    tabs_made: u64,
    openings: Vec<Opening>,
    /// A file that failed to open on the way through its folder, from which the next step starts.
    passed_over: Option<PathBuf>,

    requests: VecDeque<Request>,
    foreground: Option<Foreground>,
    /// The last one shows.
    prompts: Vec<Prompt>,
    toast: Option<Toast>,
    title: String,
    /// A text field or a menu had the keyboard when the last frame ended.
    typing: bool,
}

impl App {
    fn new(
        creation: &eframe::CreationContext,
        storage: Storage,
        (settings, complaint): (Settings, Option<String>),
        device_watch: DeviceWatch,
    ) -> Self {
        let ctx = creation.egui_ctx.clone();
        theme::install(&ctx);
        ctx.set_zoom_factor(settings.layout.zoom);
        let left_behind = recovery::left_behind(&storage.recovery);
        let app = Self {
            device_watch,
            gpu: creation.wgpu_render_state.clone(),
            stored_settings: settings.clone(),
            tabs: Vec::new(),
            active: 0,
            tabs_made: 0,
            openings: Vec::new(),
            passed_over: None,
            requests: complaint.map(Request::Tell).into_iter().collect(),
            foreground: None,
            prompts: (!left_behind.is_empty()).then(|| Prompt::Recover(left_behind)).into_iter().collect(),
            toast: None,
            title: String::new(),
            typing: false,
            ctx,
            storage,
            settings,
        };
        app.watch_device();
        app
    }

    fn file(&self) -> Option<&OpenFile> {
        self.tabs.get(self.active).map(|tab| &tab.file)
    }

    #[cfg(test)]
    fn is_working(&self) -> bool {
        let waiting = self.prompts.is_empty() && !(self.openings.is_empty() && self.requests.is_empty());
        waiting
            || self.foreground.is_some()
            || self.tabs.get(self.active).is_some_and(|tab| tab.is_working(self.gpu.is_some()))
    }

    fn tell(&mut self, message: String) {
        self.toast = Some(Toast::new(&self.ctx, message));
    }

    /// The active tab must stay as it is while a dialog or an edit is about it.
    fn is_modal(&self) -> bool {
        self.foreground.is_some() || !self.prompts.is_empty()
    }

    fn take_shortcuts(&mut self) -> Vec<Action> {
        if self.is_modal() {
            return Vec::new();
        }
        let mut actions = Action::pressed(&self.ctx, self.typing);
        let tool_in_use = self.tabs.get_mut(self.active).is_some_and(|tab| tab.stage.viewport().has_tool());
        actions.retain(|&action| !(action == Action::Deselect && tool_in_use));
        if self.typing && !actions.is_empty() {
            // The field then commits in this frame, so that Ctrl+S saves what was being typed.
            self.ctx.memory_mut(egui::Memory::stop_text_input);
        }
        actions
    }

    fn refresh_tabs(&mut self) {
        for tab in &mut self.tabs {
            if let Err(panic) = tab.file.refresh(&self.ctx, self.settings.view.quality) {
                self.prompts.push(Prompt::failure(format!("{} could not be examined", tab.file.name), panic));
            }
            tab.back_up(&self.ctx, &self.storage);
        }
    }

    fn refresh_title(&mut self) {
        let title = self.file().map_or(NAME.into(), |file| {
            format!("{}{} – {NAME}", if file.history.is_modified() { "• " } else { "" }, file.name)
        });
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// Sizes change many times a second, so a change of those alone waits until the window closes.
    fn store_settings(&mut self, closing: bool) {
        let layout = &mut self.settings.layout;
        layout.zoom = self.ctx.zoom_factor();
        layout.maximised = self.ctx.input(|input| input.viewport().maximized == Some(true));
        if !layout.maximised {
            layout.window = (self.ctx.viewport_rect().size() * layout.zoom).round().into();
        }
        if !closing {
            self.stored_settings.layout = layout.clone();
        }
        if closing || self.settings != self.stored_settings && !self.ctx.egui_is_using_pointer() {
            self.stored_settings = self.settings.clone();
            if let Err(error) = self.settings.store(&self.storage.settings) {
                self.tell(format!("The settings could not be stored: {error}"));
            }
        }
    }
}

impl eframe::App for App {
    /// Also runs while the window is hidden, when it can still be closed.
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        if self.device_watch.has_fired() {
            return self.ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        self.guard_closing();
        self.finish_foreground(Duration::ZERO);
        if !self.is_modal() && self.requests.is_empty() {
            self.finish_openings();
        }
        self.refresh_tabs();
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        // With nothing to paint, eframe asks nothing of the device.
        if self.device_watch.has_fired() {
            return;
        }
        let shortcuts = self.take_shortcuts();
        let mut requests = Vec::new();
        let was_modal = self.is_modal();
        self.panels(ui, &mut requests);
        self.foreground_dialog();
        self.prompt_dialog();

        let dropped = ui.input(|input| input.raw.dropped_files.clone());
        // A click on another tab or on Save also ends the typing in a field, and that edit must come first.
        requests.sort_by_key(|request| !matches!(request, Request::Edit(_)));
        self.requests.extend(requests);
        self.requests.extend(shortcuts.into_iter().map(Request::Do));
        self.requests.extend(dropped.iter().map(|file| Request::Open(file.path().into())));
        if was_modal != self.is_modal() {
            ui.request_repaint();
        }
        while !self.is_modal()
            && let Some(request) = self.requests.pop_front()
        {
            self.perform(request);
            ui.request_repaint();
        }

        self.typing = ui.text_edit_focused() || ui.any_popup_open();
        ui.set_theme(match self.settings.theme {
            ThemeChoice::System => ThemePreference::System,
            ThemeChoice::Light => ThemePreference::Light,
            ThemeChoice::Dark => ThemePreference::Dark,
        });
        self.refresh_title();
        self.store_settings(false);
    }

    fn on_exit(&mut self) {
        self.store_settings(true);
    }
}
