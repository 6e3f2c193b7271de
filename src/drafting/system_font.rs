//! The computer's own fonts, for scripts that the stroke font lacks. They are listed on first need.

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use fontdb::{Database, ID, Stretch, Style};
use glam::{DVec2, dvec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};

use super::Glyph;
use super::ink::triangulate;

const SEGMENTS_PER_CURVE: usize = 4;
/// For fonts that do not say how high their capitals are.
const USUAL_CAPITAL_HEIGHT: f64 = 0.72;
/// Words in the names of the plain faces that Linux, Windows and macOS come with.
const PLAIN_FAMILIES: [&str; 6] = ["Sans", "Gothic", "YaHei", "PingFang", "Segoe", "Arial"];

struct Library {
    database: Database,
    /// Plain upright faces first, each with its characters once it has been opened.
    faces: Vec<(ID, OnceLock<Vec<Range<u32>>>)>,
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    let mut faces: Vec<_> = database.faces().collect();
    faces.sort_by_key(|face| {
        let plain = PLAIN_FAMILIES.iter().any(|word| face.post_script_name.contains(word));
        let styled = face.style != Style::Normal || face.stretch != Stretch::Normal;
        (
            styled,
            face.weight.0.abs_diff(400) > 100,
            !plain,
            face.weight.0.abs_diff(400),
            &face.post_script_name,
        )
    });
    let faces = faces.iter().map(|face| (face.id, OnceLock::new())).collect();
    Library { database, faces }
});

impl Library {
    /// The first face that has the character, so that the choice does not depend on what was asked before.
    fn find(&self, character: char) -> Option<Glyph> {
        self.faces.iter().find_map(|(id, known)| {
            let known = known.get_or_init(|| self.read(*id, characters).unwrap_or_default());
            let place = known.partition_point(|run| run.end <= character as u32);
            known.get(place).filter(|run| run.start <= character as u32)?;
            self.read(*id, |face| outline(face, character))
        })
    }

    fn read<T>(&self, id: ID, read: impl FnOnce(&FontRef) -> Option<T>) -> Option<T> {
        self.database.with_face_data(id, |data, index| read(&FontRef::from_index(data, index).ok()?))?
    }
}

pub(super) fn glyph(character: char) -> Option<Glyph> {
    let mut glyph = LIBRARY.find(character)?;
    glyph.fill = triangulate(&glyph.strokes);
    Some(glyph)
}

/// The runs of codes that the face has, in order.
fn characters(face: &FontRef) -> Option<Vec<Range<u32>>> {
    let mut codes: Vec<u32> = face.charmap().mappings().map(|(code, _)| code).collect();
    codes.sort_unstable();
    Some(codes.chunk_by(|a, b| b - a <= 1).map(|run| run[0]..run[run.len() - 1] + 1).collect())
}

fn outline(face: &FontRef, character: char) -> Option<Glyph> {
    let (id, size, location) = (face.charmap().map(character)?, Size::unscaled(), LocationRef::default());
    let metrics = face.metrics(size, location);
    let capital = metrics.cap_height.filter(|&height| height > 0.0).map(f64::from);
    let unit = capital.unwrap_or(f64::from(metrics.units_per_em) * USUAL_CAPITAL_HEIGHT);
    let mut contours = Contours { unit, done: Vec::new(), open: Vec::new() };
    face.outline_glyphs().get(id)?.draw(size, &mut contours).ok()?;
    let advance = f64::from(face.glyph_metrics(size, location).advance_width(id)?) / unit;
    (!contours.done.is_empty()).then(|| Glyph::stroked(contours.done, advance))
}

struct Contours {
    unit: f64,
    done: Vec<Vec<DVec2>>,
    open: Vec<DVec2>,
}

impl Contours {
    fn point(&self, x: f32, y: f32) -> DVec2 {
        dvec2(x.into(), y.into()) / self.unit
    }

    /// Continues with the Bézier curve whose first control point is the pen's place.
    fn curve(&mut self, controls: &[DVec2]) {
        let start = self.open.last().copied().unwrap_or_default();
        for step in 1..=SEGMENTS_PER_CURVE {
            let t = step as f64 / SEGMENTS_PER_CURVE as f64;
            let mut points = [&[start], controls].concat();
            while points.len() > 1 {
                points = points.windows(2).map(|pair| pair[0] * (1.0 - t) + pair[1] * t).collect();
            }
            self.open.extend(points);
        }
    }
}

impl OutlinePen for Contours {
    fn move_to(&mut self, x: f32, y: f32) {
        self.open = vec![self.point(x, y)];
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.open.push(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.curve(&[self.point(x1, y1), self.point(x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.curve(&[self.point(x1, y1), self.point(x2, y2), self.point(x, y)]);
    }

    fn close(&mut self) {
        let mut contour = std::mem::take(&mut self.open);
        contour.extend(contour.first().copied());
        contour.dedup();
        self.done.push(contour);
    }
}
