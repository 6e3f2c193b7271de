//! `igescope render`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;
use glam::DQuat;

use super::{Outcome, Verdict, terminal};
use crate::iges::{Document, EntityId, kind};
use crate::progress::Progress;
use crate::render::{
    Camera, Colouring, DisplayMode, Frame, Gpu, Layer, Look, Marks, Picture, Quality, Renderer, StandardView,
    UpAxis,
};
use crate::scene::Scene;
use crate::sheet::{HiddenLines, View};
use crate::{files, render, scene, sheet};

#[derive(clap::Args)]
pub(super) struct Args {
    /// An IGES, STEP or DXF file
    file: PathBuf,
    /// The picture to write
    #[arg(value_name = "OUT.png")]
    output: PathBuf,
    /// iso, front, back, left, right, top, bottom, or one of the file's views, such as D15
    /// [default: iso; face on for a flat file; the sheet for a drawing]
    #[arg(long, value_parser = parse_view)]
    view: Option<Viewpoint>,
    /// Draw the file's Nth drawing, counted from 1
    #[arg(long, value_name = "N", conflicts_with = "view")]
    drawing: Option<usize>,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1600x1200", value_parser = parse_size)]
    size: [u32; 2],
    /// Leave the background transparent
    #[arg(long)]
    transparent: bool,
    /// Use colours for a dark background
    #[arg(long)]
    dark: bool,
    /// How faces are drawn
    #[arg(long, value_enum, default_value_t)]
    mode: DisplayMode,
    /// Where colours come from
    #[arg(long, value_enum, default_value_t)]
    color_by: Colouring,
    /// Draw in perspective
    #[arg(long)]
    perspective: bool,
    /// The axis that points up
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    up: UpAxis,
    /// How finely shapes are meshed
    #[arg(long, value_enum, default_value_t)]
    quality: Quality,
    /// What becomes of lines behind faces on a drawing
    #[arg(long, value_enum, default_value_t)]
    hidden_lines: HiddenLines,
    /// Also draw what the file has blanked
    #[arg(long)]
    show_blanked: bool,
    /// Mark in red the edges that have a face on one side only
    #[arg(long)]
    open_edges: bool,
    /// Tint the inner side of faces
    #[arg(long)]
    back_faces: bool,
    /// Reflect stripes, which show how smoothly faces meet
    #[arg(long)]
    zebra: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Viewpoint {
    Standard(StandardView),
    Entity(EntityId),
}

type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(super) fn run(args: &Args) -> Outcome {
    if !args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        let name = args.output.display();
        return Err(format!("{name} must end in .png; `igescope convert` writes SVG and PDF").into());
    }
    if std::fs::canonicalize(&args.output)
        .is_ok_and(|output| args.file.canonicalize().is_ok_and(|file| file == output))
    {
        return Err(format!("{} is the input, and would be lost", args.output.display()).into());
    }
    // Starting a graphics driver takes about as long as meshing a typical part.
    let gpu = std::thread::spawn(Gpu::headless);
    let staged = files::open(&args.file).map_err(Failure::from).and_then(|mut opened| {
        if args.show_blanked {
            opened.document = scene::unblanked(&opened.document);
        }
        let (scene, frame) = stage(args, &opened.document)?;
        Ok((opened.document, Arc::new(scene), frame))
    });
    let gpu = gpu.join().unwrap_or(Err(render::Error::NoGpu));
    let (document, scene, frame) = staged?;

    let look = Look {
        mode: args.mode,
        colouring: args.color_by,
        open_edges: args.open_edges,
        back_faces: args.back_faces,
        zebra: args.zebra,
        dark: args.dark,
        ..Look::default()
    };
    let mut renderer = Renderer::new(gpu?);
    let (marks, type_of) = (Marks::default(), |id| document.entry(id).kind);
    renderer.show(&[Layer { type_of: &type_of, ..Layer::new(&scene, &marks) }], &look)?;
    let picture = renderer.picture(&frame)?;
    files::save(&args.output, |out| picture.write_png(out))?;

    let name = args.file.display();
    if let Some(why) = scene::blanking(&document, &scene) {
        terminal::tell(&format!("warning: in {name} {why}; try --show-blanked"));
    } else if scene.placed().next().is_none() {
        terminal::tell(&format!("warning: {name} has nothing to draw"));
    } else if !scene.findings.is_empty() {
        terminal::tell(&format!(
            "warning: some of {name} was repaired or left out; `igescope check` lists it"
        ));
    }
    Ok(Verdict::Done)
}

/// What to draw, and from where.
fn stage(args: &Args, document: &Document) -> Result<(Scene, Frame), Failure> {
    let options = scene::Options {
        chord_factor: args.quality.chord_factor(),
        angle: args.quality.angle(),
        folder: args.file.parent().map(PathBuf::from),
        ..scene::Options::default()
    };
    let progress = Progress::default();
    let asked_for = args.drawing.map(|number| drawing(document, number)).transpose()?;
    let model = scene::build(document, &options, &progress)?;
    let aspect = f64::from(args.size[0]) / f64::from(args.size[1]);
    let frame = |camera| Frame {
        scale: Picture::line_scale(args.size),
        transparent: args.transparent,
        ..Frame::new(camera, args.size)
    };

    let by_default = || sheet::opens_on_sheet(document, &model).filter(|_| args.view.is_none());
    if let Some(drawing) = asked_for.or_else(by_default) {
        let sheet = sheet::build(document, &model, drawing, args.hidden_lines, &progress)?;
        let camera = Camera { orientation: DQuat::IDENTITY, ..Camera::default() };
        let camera = camera.fitted(sheet.scene.bounds.corners().into_iter(), aspect);
        let paper = Some(render::paper(&sheet.scene, sheet.size));
        return Ok((sheet.scene, Frame { paper, ..frame(camera) }));
    }
    let orientation = match args.view {
        Some(Viewpoint::Entity(id)) if document.contains(id) && document.entry(id).kind == kind::VIEW => {
            let (seen, view) = (sheet::in_view(document, &model, id), View::read(document, id));
            let camera =
                render::view_camera(&view.projection, &render::outline_points(&seen, |_, _| true), aspect);
            return Ok((seen, Frame { clips: render::view_clips(&view.projection), ..frame(camera) }));
        }
        Some(Viewpoint::Entity(id)) => return Err(no_such_view(document, id).into()),
        Some(Viewpoint::Standard(view)) => view.orientation(args.up),
        None => render::flat_orientation(&model).unwrap_or(StandardView::Iso.orientation(args.up)),
    };
    let camera = Camera { orientation, perspective: args.perspective, ..Camera::default() };
    let camera = camera.fitted(render::outline_points(&model, |_, _| true).iter().copied(), aspect);
    Ok((model, frame(camera)))
}

fn drawing(document: &Document, number: usize) -> Result<EntityId, String> {
    let drawings = sheet::drawings(document);
    let found = number.checked_sub(1).and_then(|index| drawings.get(index));
    found.copied().ok_or_else(|| format!("there is no drawing {number}: the file has {}", drawings.len()))
}

fn no_such_view(document: &Document, id: EntityId) -> String {
    let views: Vec<String> = sheet::views(document).iter().take(20).map(EntityId::to_string).collect();
    format!(
        "{id} is not a view; the file has {}",
        if views.is_empty() { "none".into() } else { views.join(", ") }
    )
}

fn parse_view(text: &str) -> Result<Viewpoint, String> {
    let standard = StandardView::from_str(text, true).map(Viewpoint::Standard).ok();
    let found = standard.or_else(|| {
        EntityId::from_pointer(text.strip_prefix(['D', 'd'])?.parse().ok()?).map(Viewpoint::Entity)
    });
    found.ok_or_else(|| "expected iso, front, back, left, right, top, bottom or a view such as D15".into())
}

fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let side = |side: &str| side.parse().ok().filter(|&pixels| pixels > 0);
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| "expected a width and a height above zero, such as 1600x1200".into())
}
