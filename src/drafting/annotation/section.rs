//! Centre, section and witness lines (106) and sectioned areas (230).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

use super::drafter::Drafter;
use super::line_font::plane_normal;
use crate::assembly::LineFont;
use crate::drafting::{HatchFamily, Ink, TooDense, dash, hatch};
use crate::geometry::Bounds;
use crate::iges::schema::has_old_layout;
use crate::iges::{Code, EntityId, form, record};
use crate::{mesh, shapes};

const NO_FILL: i64 = 0;
const SOLID_FILL: i64 = 19;
/// How many lines cross an area whose spacing is not given.
const USUAL_LINE_COUNT: f64 = 30.0;
/// What it may have cost to find that a hatch is too dense, counted in points.
const FAILED_HATCH_COST: usize = 100_000;

/// One family of a pattern, in units of the spacing: its turn from the hatch angle, its offset,
/// the distance between its lines, and its dashes.
type Family = (f64, f64, f64, &'static [f64]);

const DASHES: &[f64] = &[1.0, 0.5];

/// The materials of ANSI Y14.2.
fn families(pattern: i64) -> Option<&'static [Family]> {
    Some(match pattern {
        1 => &[(0.0, 0.0, 1.0, &[])],
        2 => &[(0.0, 0.0, 3.0, &[]), (0.0, 1.0, 3.0, &[])],
        3 => &[(0.0, 0.0, 2.0, &[]), (0.0, 1.0, 2.0, DASHES)],
        4 => &[(0.0, 0.0, 5.0, &[]), (0.0, 1.0, 5.0, &[]), (0.0, 2.0, 5.0, &[]), (0.0, 3.0, 5.0, &[])],
        5 => &[(0.0, 0.0, 4.0, &[]), (0.0, 1.0, 4.0, DASHES), (0.0, 2.0, 4.0, &[])],
        6 => &[(0.0, 0.0, 1.0, DASHES)],
        7 => &[(0.0, 0.0, 1.0, &[]), (FRAC_PI_2, 0.0, 1.0, &[])],
        8 => &[(0.0, 0.0, 1.0, &[]), (FRAC_PI_2, 0.0, 1.0, DASHES)],
        _ => return None,
    })
}

/// How IGES 1.0 leaves it to the receiver to draw line `number` (from 1) of `count`; none to leave it out.
fn old_section_font(form: i32, number: usize, count: usize) -> Option<LineFont> {
    match form {
        32 if number.is_multiple_of(3) => None,
        34 if number.is_multiple_of(5) => None,
        33 if number.is_multiple_of(2) => Some(LineFont::Dashed),
        35 if number.is_multiple_of(2) => Some(LineFont::Centreline),
        36 => Some(LineFont::Centreline),
        38 if 2 * number > count => Some(LineFont::Dashed),
        _ => Some(LineFont::Solid),
    }
}

impl Drafter<'_> {
    pub(super) fn drafting_lines(&mut self, id: EntityId, space: &DAffine3) {
        let (form, params) = (self.doc.entry(id).form, self.doc.params(id));
        let points = self.record_in::<record::CopiousData>(id, &params).points(&params);
        // A witness line opens with its gap from the part. In IGES 1.0 it has none, and an even count.
        let gap = usize::from(form == form::WITNESS_LINE && points.len() % 2 == 1);
        let segments = points[gap..].chunks_exact(2);
        let (old, count) = (form != form::WITNESS_LINE && has_old_layout(self.doc, id), segments.len());

        let mut ink = Ink::default();
        for (segment, number) in segments.zip(1..) {
            let font = if old { old_section_font(form, number, count) } else { Some(LineFont::Solid) };
            let Some(font) = font else { continue };
            let pattern: Vec<f64> = font.pattern().iter().map(|&mm| self.on_paper(mm)).collect();
            let before = ink.lines.points().len();
            let mut draw =
                |chain: &[DVec3]| ink.lines.push(chain.iter().map(|&point| space.transform_point3(point)));
            if dash(segment, &pattern, &mut draw).is_err() {
                draw(segment);
            }
            if !self.afford(id, ink.lines.points().len() - before) {
                break;
            }
        }
        self.mark_text(id, ink, Vec::new());
    }

    pub(super) fn sectioned_area(&mut self, id: EntityId, space: &DAffine3) {
        let area: record::SectionedArea = self.record(id);
        let mut loops = Vec::new();
        for link in (!area.is_inverted).then_some(&area.boundary).into_iter().chain(&area.islands) {
            match link.target(self.doc).filter(|&boundary| boundary != id) {
                Some(boundary) => loops.extend(self.outline(boundary)),
                None => self.warn(
                    id,
                    Code::AnnotationIncomplete,
                    format!("parameter {} points to no boundary curve", link.index),
                ),
            }
        }
        let Some((plane, loops)) = in_their_plane(&loops) else { return };
        let mut ink = Ink::default();
        let mut pen = ink.pen(*space * plane, 0.0);
        match area.pattern {
            NO_FILL => {}
            SOLID_FILL => pen.flood(&loops),
            _ => {
                let origin = plane.inverse().transform_point3(area.line_point).truncate();
                let families = self.pattern(id, &area, origin, &loops);
                let mut lines = Vec::new();
                match families.iter().try_for_each(|family| hatch(&loops, family, |a, b| lines.push([a, b])))
                {
                    Ok(()) => lines.into_iter().for_each(|line| pen.line(line)),
                    Err(TooDense) => {
                        self.allowance.spend(FAILED_HATCH_COST);
                        self.warn(
                            id,
                            Code::HatchTooDense,
                            "the hatch lines are too close to draw; the area is filled",
                        );
                        pen.flood(&loops);
                    }
                }
            }
        }
        self.mark(id, ink);
    }

    pub(super) fn outline(&mut self, curve: EntityId) -> Option<Vec<DVec3>> {
        if self.is_spent() {
            return None;
        }
        let shape = shapes::curve(self.doc, curve).map_err(|finding| self.report(finding)).ok()?;
        Some(mesh::polyline(&shape, self.tolerance)).filter(|points| self.afford(curve, points.len()))
    }

    fn pattern(
        &mut self,
        id: EntityId,
        area: &record::SectionedArea,
        origin: DVec2,
        loops: &[Vec<DVec2>],
    ) -> Vec<HatchFamily> {
        let code = area.pattern;
        let known = families(code);
        if known.is_none() {
            self.warn(id, Code::HatchPattern, format!("fill pattern {code} is drawn as plain section lines"));
        }
        let size = Bounds::of(loops.iter().flatten().map(|point| point.extend(0.0))).diagonal();
        let spacing = Some(area.spacing).filter(|&spacing| spacing > 0.0).unwrap_or(size / USUAL_LINE_COUNT);
        // The pictorial patterns have no angle of their own.
        let angle = if code > SOLID_FILL { FRAC_PI_4 } else { area.angle };
        let family = |&(turn, offset, pitch, dashes): &Family| HatchFamily {
            origin: origin + DVec2::from_angle(angle).perp() * offset * spacing,
            angle: angle + turn,
            step: dvec2(0.75, pitch) * spacing,
            dashes: dashes.iter().map(|length| length * spacing).collect(),
        };
        known.or(families(1)).unwrap_or_default().iter().map(family).collect()
    }
}

/// The plane of the first loop, which should be one of constant Z, and all the loops in it.
pub(super) fn in_their_plane(loops: &[Vec<DVec3>]) -> Option<(DAffine3, Vec<Vec<DVec2>>)> {
    let first = loops.first()?;
    let z = plane_normal(first);
    let x = DVec3::Y.cross(z).try_normalize().unwrap_or(DVec3::X);
    let plane =
        DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), z * first.first()?.dot(z));
    let inverse = plane.inverse();
    let flatten = |outline: &Vec<DVec3>| {
        outline.iter().map(|&point| inverse.transform_point3(point).truncate()).collect()
    };
    Some((plane, loops.iter().map(flatten).collect()))
}
