//! Parts as products with their shapes, and assemblies that place them.

use glam::DAffine3;

use super::bulk::Bulk;
use super::context::{Contexts, Header};
use super::geometry::Geometry;
use super::styles::{Painted, Styles};
use super::syntax::{DERIVED, List, OMITTED, Ref, Text, UNNAMED};
use crate::brep::{Occurrence, PlainBody, PlainModel, PlainPart, Wire};

pub(super) struct Products<'m> {
    text: Text,
    bulk: Bulk<'m>,
    styles: Styles<'m>,
    contexts: Contexts,
    scale: f64,
    all: Vec<Ref>,
    occurrences: usize,
}

/// What it takes to place a product, or to place others in it.
#[derive(Clone, Copy)]
struct Product {
    definition: Ref,
    shape: Ref,
    origin: Ref,
}

impl<'m> Products<'m> {
    /// All but the bulk, which it has numbered.
    pub(super) fn spell(model: &'m PlainModel, header: &Header) -> (Text, Bulk<'m>) {
        let mut text = Text::new();
        let contexts = Contexts::new(&mut text, header, model.resolution * header.scale);
        let (bulk, styles, scale) = (Bulk::default(), Styles::default(), header.scale);
        let mut products = Self { text, bulk, styles, contexts, scale, all: Vec::new(), occurrences: 0 };
        let mut spelled = Vec::with_capacity(model.parts.len());
        for part in &model.parts {
            spelled.push(products.part(part, &spelled));
        }
        let Self { mut text, bulk, styles, all, .. } = products;
        text.add("PRODUCT_RELATED_PRODUCT_CATEGORY", ("part", OMITTED, List(all)));
        styles.finish(&mut text);
        (text, bulk)
    }

    fn placement(&mut self, frame: &DAffine3) -> Ref {
        Geometry { text: &mut self.text, scale: self.scale }.placement(frame)
    }

    fn part(&mut self, part: &'m PlainPart, earlier: &[Product]) -> Product {
        let has_shapes = !part.bodies.is_empty() || !part.wires.is_empty();
        if part.occurrences.is_empty() {
            return self.piece_part(part);
        }
        // Many readers pass over the shapes of an assembly itself, so these become one more component.
        let own =
            has_shapes.then(|| (&*part.name, self.piece_part(part), self.placement(&DAffine3::IDENTITY)));
        let mut components = Vec::from_iter(own);
        for Occurrence { looks, part, outer_from_part } in &part.occurrences {
            let placement = self.placement(outer_from_part);
            self.styles.put_on_layers(placement, looks);
            components.push((&looks.name, earlier[*part], placement));
        }
        let (origin, space) = (self.placement(&DAffine3::IDENTITY), self.contexts.space(&mut self.text));
        let items = List([origin].into_iter().chain(components.iter().map(|component| component.2)));
        let shape = self.text.add("SHAPE_REPRESENTATION", (&*part.name, items, space));
        let assembly = self.product(&part.name, shape, origin);
        for (name, component, placement) in components {
            self.occurrence(name, assembly, component, placement);
        }
        assembly
    }

    fn piece_part(&mut self, part: &'m PlainPart) -> Product {
        let (origin, space) = (self.placement(&DAffine3::IDENTITY), self.contexts.space(&mut self.text));
        let [solids, sheets] = [true, false].map(|closed| {
            part.bodies.iter().filter(|body| body.closed == closed).map(|body| self.body(body)).collect()
        });
        let kinds: [(_, Vec<Ref>); 3] = [
            ("ADVANCED_BREP_SHAPE_REPRESENTATION", solids),
            ("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", sheets),
            ("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", self.wires(part).into_iter().collect()),
        ];
        let name = &*part.name;
        let present = kinds.into_iter().filter(|(_, items)| !items.is_empty());
        let shapes = present
            .map(|(kind, items)| self.text.add(kind, (name, List([origin].into_iter().chain(items)), space)));
        let shape = match shapes.collect::<Vec<_>>()[..] {
            [only] => only,
            ref several => {
                let whole = self.text.add("SHAPE_REPRESENTATION", (name, List([origin]), space));
                for &shape in several {
                    self.text.add("SHAPE_REPRESENTATION_RELATIONSHIP", (UNNAMED, UNNAMED, whole, shape));
                }
                whole
            }
        };
        self.styles.end_part(&mut self.text, space);
        self.product(name, shape, origin)
    }

    fn body(&mut self, body: &'m PlainBody) -> Ref {
        let (text, name) = (&mut self.text, &*body.name);
        let faces = self.bulk.body(text, body, self.contexts.parameter_space);
        let kind = if body.closed { "CLOSED_SHELL" } else { "OPEN_SHELL" };
        let shells: Vec<Ref> =
            faces.iter().map(|faces| text.add(kind, (UNNAMED, List(faces.iter().copied())))).collect();
        let item = match shells[..] {
            [outer] if body.closed => text.add("MANIFOLD_SOLID_BREP", (name, outer)),
            [outer, ref voids @ ..] if body.closed => {
                let inward = |&void: &Ref| text.add("ORIENTED_CLOSED_SHELL", (UNNAMED, DERIVED, void, false));
                let voids: Vec<Ref> = voids.iter().map(inward).collect();
                text.add("BREP_WITH_VOIDS", (name, outer, List(voids)))
            }
            _ => text.add("SHELL_BASED_SURFACE_MODEL", (name, List(shells))),
        };
        let looks: Vec<_> = faces.into_iter().flatten().zip(body.faces().map(|face| &face.looks)).collect();
        self.styles.of_body(text, item, &looks);
        item
    }

    /// One set of all its curves and points, if it has any.
    fn wires(&mut self, part: &'m PlainPart) -> Option<Ref> {
        let mut members = Vec::with_capacity(part.wires.len());
        for (wire, looks) in &part.wires {
            let id = self.bulk.wire(&mut self.text, wire, &looks.name);
            let painted = if matches!(wire, Wire::Point(_)) { Painted::Point } else { Painted::Curve };
            self.styles.paint(&mut self.text, id, looks.colour, painted);
            self.styles.put_on_layers(id, looks);
            members.push(id);
        }
        (!members.is_empty()).then(|| self.text.add("GEOMETRIC_CURVE_SET", (UNNAMED, List(members))))
    }

    fn product(&mut self, name: &str, shape: Ref, origin: Ref) -> Product {
        let (text, contexts) = (&mut self.text, &self.contexts);
        let product = text.add("PRODUCT", (name, name, UNNAMED, List([contexts.product])));
        let version = text.add("PRODUCT_DEFINITION_FORMATION", (UNNAMED, UNNAMED, product));
        let definition = text.add("PRODUCT_DEFINITION", ("design", UNNAMED, version, contexts.definition));
        let property = text.add("PRODUCT_DEFINITION_SHAPE", (UNNAMED, UNNAMED, definition));
        text.add("SHAPE_DEFINITION_REPRESENTATION", (property, shape));
        self.all.push(product);
        Product { definition, shape, origin }
    }

    fn occurrence(&mut self, name: &str, assembly: Product, component: Product, placement: Ref) {
        self.occurrences += 1;
        let (text, id) = (&mut self.text, self.occurrences.to_string());
        let values = (&*id, name, UNNAMED, assembly.definition, component.definition, OMITTED);
        let usage = text.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE", values);
        let property = text.add("PRODUCT_DEFINITION_SHAPE", (UNNAMED, UNNAMED, usage));
        let motion = text.add("ITEM_DEFINED_TRANSFORMATION", (UNNAMED, UNNAMED, component.origin, placement));
        let relation = text.complex(|parts| {
            parts.add("REPRESENTATION_RELATIONSHIP", (UNNAMED, UNNAMED, component.shape, assembly.shape));
            parts.add("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", (motion,));
            parts.add("SHAPE_REPRESENTATION_RELATIONSHIP", ());
        });
        text.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", (relation, property));
    }
}
