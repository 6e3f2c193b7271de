//! Fonts, colours and spacing, light and dark.

use std::sync::Arc;

use eframe::egui::style::{ScrollStyle, WidgetVisuals};
use eframe::egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, Theme, Ui, Visuals, vec2,
};

/// The height of a row in a list or form, and of a button.
pub(crate) const ROW: f32 = 22.0;
pub(crate) const TEXT_SIZE: f32 = 13.0;

const ICON_FAMILY: &str = "icons";
const BOLD_FAMILY: &str = "bold";

pub(crate) struct Palette {
    /// Behind the menu, the tabs and the status bar.
    pub(crate) chrome: Color32,
    pub(crate) panel: Color32,
    /// Menus, dialogs and cards.
    pub(crate) raised: Color32,
    pub(crate) field: Color32,
    pub(crate) button: Color32,
    pub(crate) hover: Color32,
    pub(crate) line: Color32,
    pub(crate) text: Color32,
    pub(crate) strong: Color32,
    pub(crate) weak: Color32,
    /// Links and icons.
    pub(crate) accent: Color32,
    /// Behind the white text of a dialog's main button.
    pub(crate) primary: Color32,
    pub(crate) selection: Color32,
    pub(crate) good: Color32,
    pub(crate) warning: Color32,
    pub(crate) error: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const DARK: Palette = Palette {
    chrome: hex(0x181a1f),
    panel: hex(0x21242b),
    raised: hex(0x292d35),
    field: hex(0x191b21),
    button: hex(0x333842),
    hover: hex(0x3b414d),
    line: hex(0x383d48),
    text: hex(0xd5d9e0),
    strong: hex(0xf4f6f9),
    weak: hex(0x939bab),
    accent: hex(0x6cb0ff),
    primary: hex(0x2b72d6),
    selection: hex(0x27497a),
    good: hex(0x5fc98a),
    warning: hex(0xeab54f),
    error: hex(0xf4776f),
};

const LIGHT: Palette = Palette {
    chrome: hex(0xe9ecf0),
    panel: hex(0xf7f8fa),
    raised: hex(0xffffff),
    field: hex(0xffffff),
    button: hex(0xe9ecf1),
    hover: hex(0xdde2e9),
    line: hex(0xd2d7df),
    text: hex(0x252a33),
    strong: hex(0x0c0f14),
    weak: hex(0x616a79),
    accent: hex(0x1663c7),
    primary: hex(0x1f6bd0),
    selection: hex(0xcce1fb),
    good: hex(0x1b8048),
    warning: hex(0xa86a00),
    error: hex(0xc8322b),
};

pub(crate) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub(crate) fn icon_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(ICON_FAMILY.into()))
}

pub(crate) fn bold_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD_FAMILY.into()))
}

/// Sets the fonts and both styles. Scripts that these fonts lack come from the system's, through eframe.
pub(crate) fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.set_style_of(Theme::Dark, style(Visuals::dark(), &DARK));
    ctx.set_style_of(Theme::Light, style(Visuals::light(), &LIGHT));
}

fn fonts() -> FontDefinitions {
    let regular = FontData::from_static(ttf_inter::REGULAR);
    let mut bold = regular.clone();
    bold.tweak.coords.push(b"wght", 600.0);
    let icons = FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES);

    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Monospace).cloned().unwrap_or_default();
    for (name, data, family) in [
        ("Inter", regular, FontFamily::Proportional),
        ("Inter SemiBold", bold, FontFamily::Name(BOLD_FAMILY.into())),
        ("Lucide", icons, FontFamily::Name(ICON_FAMILY.into())),
    ] {
        fonts.font_data.insert(name.into(), Arc::new(data));
        fonts.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn style(base: Visuals, palette: &Palette) -> Style {
    let mut style = Style { visuals: visuals(base, palette), ..Style::default() };
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Body, FontId::proportional(TEXT_SIZE)),
        (TextStyle::Button, FontId::proportional(TEXT_SIZE)),
        (TextStyle::Heading, bold_font(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.compact_menu_style = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 4.0);
    spacing.button_padding = vec2(7.0, 3.0);
    spacing.interact_size = vec2(36.0, ROW);
    spacing.icon_spacing = 6.0;
    spacing.window_margin = Margin::same(14);
    spacing.menu_margin = Margin::same(6);
    spacing.combo_height = 360.0;
    spacing.tooltip_width = 420.0;
    spacing.scroll = ScrollStyle { floating_width: 4.0, foreground_color: true, ..ScrollStyle::floating() };
    spacing.scroll.dormant_handle_opacity = 0.25;
    spacing.scroll.active_handle_opacity = 0.4;
    spacing.scroll.handle_min_length = 28.0;
    style
}

fn visuals(mut visuals: Visuals, palette: &Palette) -> Visuals {
    let widget = |fill, outline, text| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke: Stroke::new(1.0, outline),
        corner_radius: 4.into(),
        fg_stroke: Stroke::new(1.2, text),
        expansion: 0.0,
    };
    visuals.widgets.noninteractive = widget(palette.panel, palette.line, palette.text);
    visuals.widgets.inactive = widget(palette.button, palette.line, palette.text);
    visuals.widgets.hovered = widget(palette.hover, palette.weak.gamma_multiply(0.5), palette.strong);
    visuals.widgets.active = widget(palette.selection, palette.accent, palette.strong);
    visuals.widgets.open = widget(palette.hover, palette.line, palette.strong);
    let shadow = Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 40 });
    visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: shadow };
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: shadow };
    visuals.window_corner_radius = 8.into();
    visuals.menu_corner_radius = 7.into();
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.window_fill = palette.raised;
    visuals.panel_fill = palette.panel;
    visuals.extreme_bg_color = palette.field;
    visuals.code_bg_color = palette.field;
    visuals.faint_bg_color = palette.hover.gamma_multiply(0.25);
    visuals.selection.bg_fill = palette.selection;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.accent);
    visuals
}
