//! A subfigure as plain strokes, for the glyphs and line fonts that are made of one.

use glam::{DAffine3, DVec3};

use super::allowance::Allowance;
use super::drafter::Drafter;
use crate::assembly::annotation::is_annotation;
use crate::iges::{Document, EntityId, kind, record};
use crate::mesh::{self, Polylines, Tolerance};
use crate::shapes;

const MAX_DEPTH: usize = 16;
/// Members visited and points made, over all the subfigures of one font.
const MAX_WORK: usize = 100_000;
/// What reading a member costs, counted in points.
const MEMBER_COST: usize = 10;

pub(super) struct Flattener<'a> {
    doc: &'a Document,
    tolerance: Tolerance,
    allowance: &'a Allowance,
    work: usize,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(doc: &'a Document, tolerance: Tolerance, allowance: &'a Allowance) -> Self {
        Self { doc, tolerance, allowance, work: 0 }
    }

    pub(super) fn strokes(&mut self, subfigure: EntityId) -> Polylines {
        let mut strokes = Polylines::default();
        self.add(subfigure, &DAffine3::IDENTITY, 0, &mut strokes);
        strokes
    }

    fn add(&mut self, id: EntityId, parent: &DAffine3, depth: usize, strokes: &mut Polylines) {
        self.work += 1;
        if depth > MAX_DEPTH || self.work > MAX_WORK || !self.allowance.spend(MEMBER_COST) {
            return;
        }
        let doc = self.doc;
        let entry = doc.entry(id);
        let mut keep = |chain: &[DVec3]| {
            self.work += chain.len();
            self.allowance.spend(chain.len());
            strokes.push(chain.iter().map(|&point| parent.transform_point3(point)));
        };
        match entry.kind {
            kind::SUBFIGURE => {
                let (params, space) = (doc.params(id), *parent * shapes::matrix(doc, id));
                self.work += params.len();
                self.allowance.spend(params.len());
                let members = doc.record_in::<record::Subfigure>(id, &params).members;
                for member in members.into_iter().filter_map(|member| member.target(doc)) {
                    self.add(member, &space, depth + 1, strokes);
                }
            }
            kind::SUBFIGURE_INSTANCE => {
                let record::SubfigureInstance { definition, position, scale } = doc.record(id);
                let scale = DAffine3::from_scale(DVec3::splat(scale.value));
                let space =
                    *parent * DAffine3::from_translation(position.value) * shapes::matrix(doc, id) * scale;
                if let Some(definition) = definition.target(doc) {
                    self.add(definition, &space, depth + 1, strokes);
                }
            }
            _ if is_annotation(entry) => {
                let mut drafter = Drafter::new(doc, self.tolerance, self.allowance);
                drafter.nested = true;
                drafter.entity(id, &DAffine3::IDENTITY);
                for mark in drafter.finish().marks {
                    mark.ink.lines.chains().chain(mark.ink.strokes.chains()).for_each(&mut keep);
                }
            }
            _ => {
                if let Ok(curve) = shapes::curve(doc, id) {
                    keep(&mesh::polyline(&curve, self.tolerance));
                }
            }
        }
    }
}
