//! Pictures that guard the look of drawings. They are plotted here in black and white, with no GPU.
//!
//! After a change that is meant, run with `UPDATE_SNAPSHOTS=1` and look at the new files in `tests/snapshots`.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use glam::{DAffine3, DMat3, IVec2, dvec3, ivec2};

use super::*;
use crate::drafting::dash;
use crate::geometry::{Bounds, distance_to_segment};
use crate::iges::Document;
use crate::iges::testing::{add, document};
use crate::progress::Progress;
use crate::scene::{Options, Scene};
use crate::sheet::{HiddenLines, Projection};
use crate::{scene, sheet};

const WIDTH: i32 = 1000;
/// Pixels with no like one beside them in the other picture; fewer than any character has.
const MAX_STRAYS: usize = 3;

struct Bitmap {
    size: IVec2,
    /// 0 for ink and 255 for paper, from the top left.
    pixels: Vec<u8>,
}

/// With arcs as the Bézier curves of a PDF.
fn chains(page: &Page, item: &Item) -> Vec<Vec<DVec2>> {
    let mut chains: Vec<Vec<DVec2>> = Vec::new();
    page.trace(item, |step| match (step, chains.last_mut()) {
        (Step::Line(to), Some(chain)) => chain.push(to),
        (Step::Close, Some(chain)) => chain.push(chain[0]),
        (Step::Arc(arc), Some(chain)) => {
            for [b, c, d] in arc.cubics() {
                let a = chain[chain.len() - 1];
                let at =
                    |t: f64| a.lerp(b, t).lerp(b.lerp(c, t), t).lerp(b.lerp(c, t).lerp(c.lerp(d, t), t), t);
                chain.extend(crate::geometry::steps(0.0, 1.0, 16).skip(1).map(at));
            }
        }
        (Step::Move(to), _) => chains.push(vec![to]),
        (_, None) => panic!("a path must start with a move"),
    });
    chains
}

impl Bitmap {
    fn plot(sheet: &Sheet) -> Self {
        let page = Page::new(sheet, &PlotOptions::default());
        let per_mm = f64::from(WIDTH) / page.size.x;
        let size = ivec2(WIDTH, (page.size.y * per_mm).round() as i32);
        let mut bitmap = Self { size, pixels: vec![255; size.element_product() as usize] };
        for pass in &page.passes {
            let dashes: Vec<f64> = page.dashes(&pass.pen).iter().map(|length| length * per_mm).collect();
            let mut draw = |points: &[DVec2]| {
                let place = |point: &DVec2| dvec3(point.x, page.size.y - point.y, 0.0) * per_mm;
                let chain: Vec<DVec3> = points.iter().map(place).collect();
                match pass.pen.width.map(|width| width * per_mm) {
                    None => bitmap.fill(&chain),
                    Some(width) if dashes.is_empty() => bitmap.stroke(&chain, width),
                    Some(width) => dash(&chain, &dashes, |piece| bitmap.stroke(piece, width)).unwrap(),
                }
            };
            pass.items.iter().flat_map(|item| chains(&page, item)).for_each(|chain| draw(&chain));
        }
        bitmap
    }

    fn stroke(&mut self, chain: &[DVec3], width: f64) {
        let radius = (width / 2.0).max(0.55);
        for pair in chain.windows(2) {
            let reach = Bounds::of(pair.iter().copied()).grown(radius);
            self.paint(reach, |point| distance_to_segment(point, pair[0], pair[1]) <= radius);
        }
    }

    /// The triangle runs clockwise here, where Y is down.
    fn fill(&mut self, ring: &[DVec3]) {
        let inside =
            |point: DVec3| ring.windows(2).all(|side| (side[1] - side[0]).cross(point - side[0]).z <= 0.0);
        self.paint(Bounds::of(ring.iter().copied()), inside);
    }

    fn paint(&mut self, within: Bounds, is_inked: impl Fn(DVec3) -> bool) {
        let [min, max] =
            [within.min, within.max].map(|corner| corner.xy().as_ivec2().clamp(IVec2::ZERO, self.size - 1));
        for pixel in (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| ivec2(x, y))) {
            if is_inked((pixel.as_dvec2() + 0.5).extend(0.0)) {
                self.pixels[(pixel.y * WIDTH + pixel.x) as usize] = 0;
            }
        }
    }

    /// How many of its inked pixels have no ink at or beside their place in `other`.
    fn strays(&self, other: &Self) -> usize {
        let is_near_ink = |at: i32| {
            let near = (-1..=1).flat_map(|row| (-1..=1).map(move |column| at + row * WIDTH + column));
            near.into_iter().any(|at| other.pixels.get(at as usize) == Some(&0))
        };
        self.pixels.iter().zip(0..).filter(|&(&pixel, at)| pixel == 0 && !is_near_ink(at)).count()
    }

    fn save(&self, path: &Path) {
        let mut encoder =
            png::Encoder::new(File::create(path).unwrap(), self.size.x as u32, self.size.y as u32);
        encoder.set_color(png::ColorType::Grayscale);
        encoder.write_header().unwrap().write_image_data(&self.pixels).unwrap();
    }

    fn load(path: &Path) -> Self {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        Self { size: ivec2(frame.width as i32, frame.height as i32), pixels }
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[track_caller]
fn assert_looks_like(name: &str, sheet: &Sheet) {
    let (found, path) = (Bitmap::plot(sheet), in_project(&format!("tests/snapshots/{name}.png")));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        found.save(&path);
    }
    let expected = Bitmap::load(&path);
    let strays = found.strays(&expected) + expected.strays(&found);
    assert!(strays <= MAX_STRAYS, "{strays} pixels differ from {}", path.display());
}

fn sample(name: &str) -> Document {
    Document::read(fs::read(in_project("samples").join(name)).unwrap()).unwrap()
}

fn model(doc: &Document) -> Scene {
    scene::build(doc, &Options { angle: 0.1, chord_factor: 0.2, ..Options::default() }, &Progress::default())
        .unwrap()
}

fn seen_from(doc: &Document, eye: DVec3, hidden: HiddenLines) -> Sheet {
    let (x, z) = (DVec3::Z.cross(eye).normalize_or(DVec3::X), eye.normalize());
    let projection =
        Projection::parallel(DAffine3::from_mat3(DMat3::from_cols(x, z.cross(x), z).transpose()));
    sheet::of_view(&model(doc), &projection, hidden, "", &Progress::default()).unwrap()
}

#[test]
fn the_sample_drawing() {
    let doc = sample("drawing.igs");
    let sheet =
        sheet::build(&doc, &model(&doc), sheet::drawings(&doc)[0], HiddenLines::Shown, &Progress::default());
    assert_looks_like("drawing", &sheet.unwrap());
}

#[test]
fn a_part_with_its_hidden_lines_removed() {
    let sheet = seen_from(&sample("bracket.igs"), dvec3(1.0, -1.0, 1.0), HiddenLines::Removed);
    assert_looks_like("hidden-lines", &sheet);
}

#[test]
fn arrowheads_hatches_flashes_and_fonts() {
    let mut doc = document(&[]);
    for form in 1..=12 {
        let x = 16 * form - 12;
        add(&mut doc, &format!("form={form}: 214,2,5.,3.,0.,{x},120,{},130,{},130;", x + 6, x + 11));
    }
    for (pattern, x) in (1..=8).chain([19]).zip((0..).step_by(22)) {
        let outline = format!("status=00010000: 106,1,5,0.,{x},92,{0},92,{0},112,{x},112,{x},92;", x + 19);
        let outline = add(&mut doc, &format!("form=63 {outline}")).pointer();
        let island = format!("status=00010000: 100,0.,{},102,{1},102,{1},102;", x + 10, x + 14);
        let island = add(&mut doc, &island).pointer();
        add(&mut doc, &format!("230,{outline},{pattern},0.,0.,0.,1.5,,1,{island};"));
    }
    for (font, y) in [(1, 80), (1001, 70), (1002, 60), (1003, 50)] {
        add(
            &mut doc,
            &format!("212,1,32,195.,5.,{font},,0.,0,0,0,{y},0,32Habcdefghijklmnopqrstuvwxyz#$`{{}}~;"),
        );
    }
    // Slant, rotation, mirror, vertical flow and start.
    for placing in ["1.2,0,0,0,0,36", ",0.4,0,0,30,30", ",0,1,0,84,36", ",0,2,0,90,41", ",0,0,1,120,38"] {
        add(&mut doc, &format!("212,1,4,20.,5.,1,{placing},0,4HIGES;"));
    }
    let note = add(&mut doc, "status=00010100: 212,1,2,8.,5.,1,,0,0,0,0,0,0,2H17;").pointer();
    add(&mut doc, &format!("208,140.,33.,0.,0.,{note},0;"));
    for form in 1..=4 {
        add(&mut doc, &format!("form={form}: 125,{},20.,10.,5.,0.5,0;", 122 + 16 * form));
    }
    for font in 1..=5 {
        add(&mut doc, &format!("font={font}: 110,0,{0},0,110,{0},0;", 28 - 3 * font));
    }
    assert_looks_like("annotation", &seen_from(&doc, DVec3::Z, HiddenLines::Shown));
}
