//! Entities of IGES 1.0 in the layouts that replaced them.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use crate::iges::schema::{has_old_layout, short_length};
use crate::iges::{DirectoryEntry, Document, EntityId, Global, Param, Status, form, kind, params, record};

/// The most dashes that one section line is cut into; a longer line gets longer dashes.
const MAX_DASHES: f64 = 100.0;
/// The most dashes in one file; further section lines stay solid.
const MAX_FILE_DASHES: usize = 1_000_000;

/// The document as IGES 5.3. A text font of subfigures has no later form, and stays as it is.
pub(super) fn upgraded(old: &Document) -> Document {
    let mut upgrade = Upgrade { old, new: old.clone(), labelled: FxHashMap::default(), dashes: 0 };
    let is_early = old.global().version() <= 3;
    if is_early {
        let display = |id| Some((old.resolve(old.entry(id).label_display.into())?, id));
        upgrade.labelled = old.ids().filter_map(display).collect();
    }
    let is_dated = |&id: &EntityId| {
        is_early
            || matches!(
                (old.entry(id).kind, old.entry(id).form),
                (kind::COPIOUS_DATA, 0 | 10) | (kind::LINE_FONT, 0)
            )
    };
    old.ids().filter(is_dated).for_each(|id| upgrade.entity(id));
    // These change other entities too, so they come last.
    for id in old.ids().filter(|&id| {
        is_early
            && matches!(old.entry(id).kind, kind::ANGULAR_DIMENSION | kind::LINEAR_DIMENSION)
            && has_old_layout(old, id)
    }) {
        upgrade.dimension(id);
    }
    if old.global().is_first_edition() {
        upgrade.sole_drawing();
    }
    let mut global = old.global().clone();
    global.set(Global::VERSION, 11);
    upgrade.new.set_global(global);
    upgrade.new
}

struct Upgrade<'a> {
    old: &'a Document,
    new: Document,
    /// An entity that uses each label display.
    labelled: FxHashMap<EntityId, EntityId>,
    dashes: usize,
}

/// Puts `new` at parameter `index`, and moves up what was there.
fn insert(values: &mut Vec<Param>, index: usize, new: Vec<Param>) {
    values.resize(values.len().max(index - 1), Param::Default);
    values.splice(index - 1..index - 1, new);
}

/// The points of a 106 that lies in a plane, and the values that follow them.
fn flat_points(doc: &Document, id: EntityId) -> Option<(Vec<DVec3>, Vec<Param>)> {
    let p = doc.params(id);
    let (data, None) = doc.checked_record::<record::CopiousData>(id, &p) else { return None };
    data.depth?;
    Some((data.points(&p), p.to_vec().into_iter().skip(data.rows.index(data.rows.len()) - 1).collect()))
}

fn flat_record(depth: f64, points: &[DVec3], rest: Vec<Param>) -> Vec<Param> {
    params![1, points.len(), depth, points.iter().map(|point| point.truncate()).collect::<Vec<_>>(), rest]
}

/// A witness line now opens with its gap from the part, which here has no length.
fn witness_record(points: &[DVec3], rest: Vec<Param>) -> Vec<Param> {
    flat_record(points[0].z, &[&points[..1], points].concat(), rest)
}

impl Upgrade<'_> {
    fn entity(&mut self, id: EntityId) {
        let (mut entry, p) = (*self.old.entry(id), self.old.params(id));
        let (mut values, is_old) = (p.to_vec(), has_old_layout(self.old, id));
        match (entry.kind, entry.form) {
            (kind::CONIC_ARC, 0) => {
                let [a, b, c, ..] = self.old.record_in::<record::ConicArc>(id, &p).coefficients;
                let (turn, size) = (4.0 * a * c - b * b, a * a + b * b + c * c);
                entry.form = if turn.abs() <= 1e-12 * size { 3 } else { 1 + i32::from(turn < 0.0) };
            }
            (kind::COPIOUS_DATA, 0 | 10) => {
                entry.form += self.old.record_in::<record::CopiousData>(id, &p).data_type.clamp(1, 3) as i32
            }
            (kind::COPIOUS_DATA, 32..=38) if is_old => values = self.section_lines(id).unwrap_or(values),
            (kind::COPIOUS_DATA, form::WITNESS_LINE) if is_old => {
                if let Some((points, rest)) =
                    flat_points(self.old, id).filter(|(points, _)| !points.is_empty())
                {
                    values = witness_record(&points, rest);
                }
            }
            (kind::PLANE, _) => {
                let plane: record::Plane = self.old.record_in(id, &p);
                if plane.boundary.is_null() {
                    entry.form = 0;
                } else if let Some(length) = short_length(self.old, &entry, &p) {
                    insert(&mut values, length + 1, params![plane.symbol, plane.symbol_size]);
                }
            }
            (kind::NOTE, _) => {
                let slants = self
                    .old
                    .record_in::<record::Note>(id, &p)
                    .strings
                    .into_iter()
                    .map(|string| string.style.slant);
                for slant in slants.filter(|slant| slant.index <= p.len()) {
                    values[slant.index - 1] = if slant.value == 0.0 { FRAC_PI_2 } else { slant.value }.into();
                }
            }
            (kind::LINE_FONT, 0) if p.int(1) == 0 && !values.is_empty() => {
                (entry.form, values[0]) = (1, Param::Int(1))
            }
            (kind::LINE_FONT, 0) => entry.form = 2,
            (kind::ASSOCIATIVITY, form::OLD_INDEX_OR_LEVELS) if is_old => {
                (entry.kind, entry.form) = (kind::PROPERTY, form::DEFINITION_LEVELS)
            }
            (kind::ASSOCIATIVITY, form::VIEWS_VISIBLE | form::VIEWS_VISIBLE_WITH_LOOKS) if is_old => {
                insert(&mut values, 2, params![0])
            }
            (kind::ASSOCIATIVITY, form::LABEL_DISPLAY) if is_old => {
                let rows = p.count(1, 6).unwrap_or(0);
                let row = |row: usize| {
                    params![
                        (0..6).map(|at| p.param(2 + 6 * row + at)).collect::<Vec<_>>(),
                        self.labelled.get(&id).copied()
                    ]
                };
                values = params![
                    rows,
                    (0..rows).map(row).collect::<Vec<_>>(),
                    values.get(1 + 6 * rows..).unwrap_or_default()
                ];
            }
            (kind::PROPERTY, 0) => entry.form = 5001,
            (kind::VIEW, 0) => {
                let view: record::View = self.old.record_in(id, &p);
                if let Some(length) = short_length(self.old, &entry, &p) {
                    let whole = params![view.number, view.scale.value, view.sides.map(|side| side.value)];
                    insert(&mut values, length + 1, whole[length..].into());
                }
                // The back and the front were planes already.
                for side in &view.sides[..4] {
                    if let Some(plane) = self.clipping_plane(id, side.value) {
                        values[side.index - 1] = plane.into();
                    }
                }
            }
            _ => {}
        }
        // Pens were numbers with no fixed colours.
        if entry.colour > 8 {
            entry.colour = (entry.colour - 1) % 8 + 1;
        }
        self.new.set_entry(id, entry);
        self.new.set_params(id, values);
    }

    /// The receiver used to leave out some lines and dash others; now the data must show that.
    fn section_lines(&mut self, id: EntityId) -> Option<Vec<Param>> {
        const SOLID: &[f64] = &[f64::MAX, 0.0];
        const DASHED: &[f64] = &[3.0, 1.5];
        const CENTRELINE: &[f64] = &[10.0, 1.5, 2.0, 1.5];
        let (form, (points, rest), mut drawn) =
            (self.old.entry(id).form, flat_points(self.old, id)?, Vec::new());
        for (number, &[start, end]) in (1_usize..).zip(points.as_chunks().0) {
            let pattern_in_mm = match (form, number % 2) {
                (32, _) if number.is_multiple_of(3) => continue,
                (34, _) if number.is_multiple_of(5) => continue,
                _ if self.dashes > MAX_FILE_DASHES => SOLID,
                (33, 0) => DASHED,
                (38, _) if 4 * number > points.len() => DASHED,
                (35, 0) | (36, _) => CENTRELINE,
                _ => SOLID,
            };
            let length =
                (start.distance(end) * self.old.global().mm_per_unit()).clamp(1e-9, MAX_DASHES * 4.5);
            let mut along = 0.0;
            for &[dash, gap] in pattern_in_mm.as_chunks().0.iter().cycle() {
                drawn.extend([along, (along + dash).min(length)].map(|at| start.lerp(end, at / length)));
                along += dash + gap;
                self.dashes += 1;
                if along >= length || length.is_nan() {
                    break;
                }
            }
        }
        Some(flat_record(points.first()?.z, &drawn, rest))
    }

    /// A side of a view could be a line; the plane through it runs along the line of sight.
    fn clipping_plane(&mut self, view: EntityId, pointer: i64) -> Option<EntityId> {
        let matrix = |id: EntityId| {
            let matrix = self.old.resolve(self.old.entry(id).matrix.into());
            matrix.map_or(DAffine3::IDENTITY, |matrix| self.old.record::<record::Matrix>(matrix).affine())
        };
        let line = self.old.resolve(pointer).filter(|&line| self.old.entry(line).kind == kind::LINE)?;
        let record::Line { start, end } = self.old.record(line);
        let [start, end] = [start, end].map(|point| matrix(line).transform_point3(point));
        let normal = (end - start).cross(matrix(view).matrix3.row(2)).try_normalize()?;
        let status = Status { subordinate: 1, usage: 1, ..Status::default() };
        let entry = DirectoryEntry { status, ..DirectoryEntry::new(kind::PLANE, 0) };
        if self.old.entry(line).status.is_physically_dependent() {
            self.new.remove(line);
        }
        Some(self.new.add(entry, params![normal, normal.dot(start), 0, [0.0; 4]]))
    }

    /// One entity held both witness lines.
    fn dimension(&mut self, id: EntityId) {
        let (p, first_at) =
            (self.old.params(id), if self.old.entry(id).kind == kind::ANGULAR_DIMENSION { 2 } else { 4 });
        let both =
            self.old.resolve(p.int(first_at)).filter(|&both| self.old.entry(both).kind == kind::COPIOUS_DATA);
        let second = both.and_then(|both| {
            let (points, rest) = flat_points(self.old, both).filter(|(points, _)| points.len() == 4)?;
            self.new.set_params(both, witness_record(&points[..2], rest));
            Some(self.new.add(*self.new.entry(both), witness_record(&points[2..], Vec::new())))
        });
        let mut values = p.to_vec();
        insert(&mut values, first_at + 1, params![second]);
        self.new.set_params(id, values);
    }

    /// A file's only drawing held all of its annotation if it listed none.
    fn sole_drawing(&mut self) {
        let old = self.old;
        let [drawing] = old.ids_of_kind(kind::DRAWING).collect::<Vec<_>>()[..] else {
            return;
        };
        let p = old.params(drawing);
        let (listed, bad_count) = old.checked_record::<record::Drawing>(drawing, &p);
        let record::Count { value: 0, index: Some(count_at) } = listed.annotation_count else { return };
        if bad_count.is_some() {
            return;
        }
        let is_free = |&id: &EntityId| old.entry(id).is_drafting() && old.entry(id).status.subordinate == 0;
        let (members, mut values) = (old.ids().filter(is_free).collect::<Vec<_>>(), p.to_vec());
        for &member in &members {
            let entry = *self.new.entry(member);
            self.new.set_entry(
                member,
                DirectoryEntry { status: Status { subordinate: 1, ..entry.status }, ..entry },
            );
        }
        insert(&mut values, count_at, params![members.len(), &members[..]]);
        if values.len() > count_at + members.len() {
            values.remove(count_at + members.len());
        }
        self.new.set_params(drawing, values);
    }
}
