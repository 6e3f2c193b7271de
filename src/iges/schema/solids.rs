//! The layouts of boundary and constructive solids.

use glam::DVec3;

use super::field::FieldKind::Length;
use super::field::LegalRange::{NotNegative, Positive};
use super::pointer::{Choices, PointerRule as Rule, Space};
use super::surfaces::PARAMETER_CURVE;
use super::targets::{
    BOOLEAN_TREE, CURVE, EDGE_LIST, FACE, LOOP, MATRIX, OPERAND, SHELL, SOLID, SURFACE, VERTEX_LIST,
};
use super::typed::TypeLayout::{self, Mixed, Numbers};
use super::typed::{At, Link, Run, describe, records};
use super::walk::{Count, POINT, Walk};
use crate::iges::kind;

const ORIENTATIONS: Choices = &[(0, "Reversed"), (1, "Agrees")];
const TREE_ITEM: Rule = Rule {
    optional: false,
    ..Rule::part(OPERAND).or_number(&[
        (BooleanTree::UNION, "Union"),
        (BooleanTree::INTERSECTION, "Intersection"),
        (BooleanTree::DIFFERENCE, "Difference"),
    ])
};

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::BLOCK => Numbers(describe::<Block>),
        kind::WEDGE => Numbers(describe::<Block>),
        kind::CYLINDER => Numbers(describe::<Frustum>),
        kind::CONE => Numbers(describe::<Frustum>),
        kind::SPHERE => Numbers(describe::<Sphere>),
        kind::TORUS => Numbers(describe::<Torus>),
        kind::SOLID_OF_REVOLUTION => Mixed(describe::<SolidOfRevolution>),
        kind::SOLID_OF_EXTRUSION => Mixed(describe::<SolidOfExtrusion>),
        kind::ELLIPSOID => Numbers(describe::<Ellipsoid>),
        kind::BOOLEAN_TREE => Mixed(describe::<BooleanTree>),
        kind::SELECTED_COMPONENT => Mixed(describe::<SelectedComponent>),
        kind::SOLID_ASSEMBLY => Mixed(describe::<SolidAssembly>),
        kind::MANIFOLD_SOLID => Mixed(describe::<ManifoldSolid>),
        kind::SOLID_INSTANCE => Mixed(describe::<SolidInstance>),
        kind::VERTEX_LIST => Numbers(describe::<VertexList>),
        kind::EDGE_LIST => Mixed(describe::<EdgeList>),
        kind::LOOP => Mixed(describe::<Loop>),
        kind::FACE => Mixed(describe::<Face>),
        kind::SHELL => Mixed(describe::<Shell>),
        _ => return None,
    })
}

records! {
    ManifoldSolid(w) {
        outer_shell: Oriented = oriented(w, "Outer shell", Rule::part(SHELL));
        void_count: Count = w.count("Voids");
        voids: Vec<Oriented> = w.collect(void_count, "Void", |w| oriented(w, "Shell", Rule::part(SHELL)));
    }

    Shell(w) {
        count: Count = w.count("Faces");
        faces: Vec<Oriented> = w.collect(count, "Face", |w| oriented(w, "", Rule::part(FACE)));
    }

    Face(w) {
        surface: Link = w.pointer("Surface", Rule::part(SURFACE));
        loop_count: Count = w.count("Loops");
        first_loop_is_outer: bool = w.logical("First loop is outer");
        loops: Vec<Link> = w.links(loop_count, "Loop", Rule::part(LOOP));
    }

    Loop(w) {
        edges: Vec<EdgeUse> = w.counted_rows("Edges", "Edge");
    }

    EdgeUse(w) {
        is_vertex: bool = w.choice("Type", &[(0, "Edge"), (1, "Vertex")]).last() == 1;
        item: ListItem = list_item(w, ["List", "Index"], Rule::part(if is_vertex { VERTEX_LIST } else { EDGE_LIST }));
        forward: bool = w.choice("Orientation", ORIENTATIONS);
        curve_count: Count = w.count("Parameter curves");
        parameter_curves: Vec<Link> =
            w.collect(curve_count, "Parameter curve", |w| w.logical("Isoparametric").pointer("Curve", PARAMETER_CURVE).get());
    }

    EdgeList(w) {
        edges: Vec<Edge> = w.counted_rows("Edges", "Edge");
    }

    Edge(w) {
        curve: Link = w.pointer("Curve", Rule::part(CURVE));
        start: ListItem = list_item(w, ["Start list", "Start vertex"], Rule::part(VERTEX_LIST));
        end: ListItem = list_item(w, ["End list", "End vertex"], Rule::part(VERTEX_LIST));
    }

    VertexList(w) {
        count: Count = w.count("Vertices");
        vertices: Run = w.run(count, "Vertex", &POINT);
    }

    /// A block, or a wedge.
    Block(w) {
        size: DVec3 = w.size("Length X").size("Length Y").size("Length Z");
        /// Along X, at the greatest Y.
        top_length: f64 =
            if w.entry.kind == kind::WEDGE { w.length("Top length").within(1, NotNegative).get() } else { size.x };
        frame: Frame = frame(w, "Corner");
    }

    /// A cylinder, or a cone.
    Frustum(w) {
        height: f64 = w.size("Height");
        base_radius: f64 = w.size(if w.entry.kind == kind::CONE { "Base radius" } else { "Radius" });
        top_radius: f64 =
            if w.entry.kind == kind::CONE { w.length("Top radius").within(1, NotNegative).get() } else { base_radius };
        base_centre: DVec3 = w.point("Base centre");
        axis: DVec3 = z_axis(w, "Axis");
    }

    Sphere(w) {
        radius: f64 = w.size("Radius");
        centre: DVec3 = w.point("Centre");
    }

    Torus(w) {
        major_radius: f64 = w.size("Major radius");
        minor_radius: f64 = w.size("Minor radius");
        centre: DVec3 = w.point("Centre");
        axis: DVec3 = z_axis(w, "Axis");
    }

    SolidOfRevolution(w) {
        curve: Link = w.pointer("Curve", Rule::part(CURVE));
        fraction_of_turn: f64 = w.real("Fraction of a turn").or([1.0]).within(1, Positive);
        axis_point: DVec3 = w.point("Axis point");
        axis: DVec3 = z_axis(w, "Axis");
    }

    SolidOfExtrusion(w) {
        curve: Link = w.pointer("Curve", Rule::part(CURVE));
        length: f64 = w.size("Length");
        direction: DVec3 = z_axis(w, "Direction");
    }

    Ellipsoid(w) {
        radii: DVec3 = w.each(&["Radius X", "Radius Y", "Radius Z"], Length).within(3, Positive);
        frame: Frame = frame(w, "Centre");
    }

    BooleanTree(w) {
        /// In postfix order: negated pointers to the operands, and the numbers of the operations.
        items: Vec<Link> = w.counted_links("Items", "Item", TREE_ITEM);
    }

    SelectedComponent(w) {
        tree: Link = w.pointer("Boolean tree", Rule::part(BOOLEAN_TREE));
        inner_point: DVec3 = w.point("Inner point");
    }

    SolidAssembly(w) {
        count: Count = w.count("Items");
        items: Vec<Link> = w.links(count, "Item", Rule::part(SOLID));
        matrices: Vec<Link> = w.links(count, "Matrix", Rule::part(MATRIX).optional());
    }

    SolidInstance(w) {
        solid: Link = w.pointer("Solid", Rule::part(SOLID).lying_in(Space::Own));
    }
}

impl BooleanTree {
    pub(crate) const UNION: i64 = 1;
    pub(crate) const INTERSECTION: i64 = 2;
    pub(crate) const DIFFERENCE: i64 = 3;
}

/// A shell of a solid, or a face of a shell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Oriented {
    pub(crate) link: Link,
    pub(crate) reversed: bool,
}

fn oriented(w: &mut Walk, name: &'static str, rule: Rule) -> Oriented {
    let link = w.pointer(name, rule).get();
    Oriented { link, reversed: !w.choice("Orientation", ORIENTATIONS).or([1.0]).get::<bool>() }
}

/// An edge or a vertex.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ListItem {
    pub(crate) list: Link,
    /// Counted from 1.
    pub(crate) number: At<i64>,
}

fn list_item(w: &mut Walk, [list, number]: [&'static str; 2], rule: Rule) -> ListItem {
    ListItem { list: w.pointer(list, rule).get(), number: w.int(number).get() }
}

/// The axes are as written, and need not be of unit length.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) origin: DVec3,
    pub(crate) x_axis: DVec3,
    pub(crate) z_axis: DVec3,
}

fn frame(w: &mut Walk, origin: &'static str) -> Frame {
    Frame {
        origin: w.point(origin).get(),
        x_axis: w.direction("X axis").or([1.0, 0.0, 0.0]).get(),
        z_axis: z_axis(w, "Z axis"),
    }
}

fn z_axis(w: &mut Walk, name: &'static str) -> DVec3 {
    w.direction(name).or([0.0, 0.0, 1.0]).get()
}
