//! Entities of IGES 1.0 in the layouts that replaced them.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use crate::iges::schema::has_old_layout;
use crate::iges::{DirectoryEntry, Document, EntityId, Global, Param, Params, Status, params};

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
        is_early || matches!((old.entry(id).kind, old.entry(id).form), (106, 0 | 10) | (304, 0))
    };
    old.ids().filter(is_dated).for_each(|id| upgrade.entity(id));
    // These change other entities too, so they come last.
    for id in
        old.ids().filter(|&id| is_early && matches!(old.entry(id).kind, 202 | 216) && has_old_layout(old, id))
    {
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
fn flat_points(p: &Params) -> Option<(Vec<DVec3>, Vec<Param>)> {
    let count = p.count(2, 2).filter(|_| p.int(1) == 1)?;
    let points = (0..count).map(|n| p.vec2(4 + 2 * n).extend(p.real(3))).collect();
    Some((points, p.to_vec().into_iter().skip(3 + 2 * count).collect()))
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
            (104, 0) => {
                let (turn, size) =
                    (4.0 * p.real(1) * p.real(3) - p.real(2).powi(2), p.vec3(1).length_squared());
                entry.form = if turn.abs() <= 1e-12 * size { 3 } else { 1 + i32::from(turn < 0.0) };
            }
            (106, 0 | 10) => entry.form += p.int(1).clamp(1, 3) as i32,
            (106, 32..=38) if is_old => values = self.section_lines(entry.form, &p).unwrap_or(values),
            (106, 40) if is_old => {
                if let Some((points, rest)) = flat_points(&p).filter(|(points, _)| !points.is_empty()) {
                    values = witness_record(&points, rest);
                }
            }
            (108, _) if p.int(5) == 0 => entry.form = 0,
            (108, _) if self.old.global().is_first_edition() && p.len() < 9 => {
                insert(&mut values, 6, params![[0.0; 4]])
            }
            (212, _) => {
                let slants = (0..p.count(1, 12).unwrap_or(0)).map(|string| 6 + 12 * string);
                for index in slants.filter(|&index| index <= p.len() && p.real(index) == 0.0) {
                    values[index - 1] = FRAC_PI_2.into();
                }
            }
            (304, 0) if p.int(1) == 0 && !values.is_empty() => (entry.form, values[0]) = (1, Param::Int(1)),
            (304, 0) => entry.form = 2,
            (402, 2) if is_old => (entry.kind, entry.form) = (406, 1),
            (402, 3 | 4) if is_old => insert(&mut values, 2, params![0]),
            (402, 5) if is_old => {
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
            (406, 0) => entry.form = 5001,
            (410, 0) => {
                for index in 3..=p.len().min(6) {
                    if let Some(plane) = self.clipping_plane(id, p.int(index)) {
                        values[index - 1] = plane.into();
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
    fn section_lines(&mut self, form: i32, p: &Params) -> Option<Vec<Param>> {
        const SOLID: &[f64] = &[f64::MAX, 0.0];
        const DASHED: &[f64] = &[3.0, 1.5];
        const CENTRELINE: &[f64] = &[10.0, 1.5, 2.0, 1.5];
        let ((points, rest), mut drawn) = (flat_points(p)?, Vec::new());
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
        Some(flat_record(p.real(3), &drawn, rest))
    }

    /// A side of a view could be a line; the plane through it runs along the line of sight.
    fn clipping_plane(&mut self, view: EntityId, pointer: i64) -> Option<EntityId> {
        let matrix = |id: EntityId| {
            let matrix =
                self.old.resolve(self.old.entry(id).matrix.into()).map(|matrix| self.old.params(matrix));
            matrix.map_or(DAffine3::IDENTITY, |p| {
                DAffine3::from_cols_array(&std::array::from_fn(|n| p.real(1 + n % 3 * 4 + n / 3)))
            })
        };
        let line = self.old.resolve(pointer).filter(|&line| self.old.entry(line).kind == 110)?;
        let [start, end] =
            [1, 4].map(|index| matrix(line).transform_point3(self.old.params(line).vec3(index)));
        let normal = (end - start).cross(matrix(view).matrix3.row(2)).try_normalize()?;
        let status = Status { subordinate: 1, usage: 1, ..Status::default() };
        let entry = DirectoryEntry { status, ..DirectoryEntry::new(108, 0) };
        if self.old.entry(line).status.is_physically_dependent() {
            self.new.remove(line);
        }
        Some(self.new.add(entry, params![normal, normal.dot(start), 0, [0.0; 4]]))
    }

    /// One entity held both witness lines.
    fn dimension(&mut self, id: EntityId) {
        let (p, first_at) = (self.old.params(id), if self.old.entry(id).kind == 202 { 2 } else { 4 });
        let both = self.old.resolve(p.int(first_at)).filter(|&both| self.old.entry(both).kind == 106);
        let second = both.and_then(|both| {
            let (points, rest) =
                flat_points(&self.old.params(both)).filter(|(points, _)| points.len() == 4)?;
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
        let [drawing] = old.ids_of_kind(404).collect::<Vec<_>>()[..] else {
            return;
        };
        let p = old.params(drawing);
        let Some(count_at) = p.count(1, 3).map(|views| 2 + 3 * views).filter(|&at| p.int(at) == 0) else {
            return;
        };
        let is_drafting =
            |entry: &DirectoryEntry| matches!((entry.kind, entry.form), (202..=230, _) | (106, 20..=40));
        let is_free = |&id: &EntityId| is_drafting(old.entry(id)) && old.entry(id).status.subordinate == 0;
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
