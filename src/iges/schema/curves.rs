//! The layouts of curves, points and matrices.

use glam::{DAffine3, DVec2, DVec3};

use super::field::FieldKind::{Area, Length, Real};
use super::pointer::{Choices, PointerRule as Rule};
use super::targets::{ANY, CURVE, CURVE_OR_POINT, NETWORK_OWNER, SYMBOL, TEMPLATE};
use super::typed::TypeLayout::{self, Mixed, Numbers};
use super::typed::{At, Link, Run, describe, records};
use super::walk::{Count, POINT, Walk};
use crate::iges::{Params, kind};

#[rustfmt::skip]
pub(super) const SPLINE_TYPES: Choices = &[
    (1, "Linear"), (2, "Quadratic"), (3, "Cubic"), (4, "Wilson-Fowler"), (5, "Modified Wilson-Fowler"),
    (6, "B-spline"),
];
const TERMS: [&str; 12] = ["AX", "BX", "CX", "DX", "AY", "BY", "CY", "DY", "AZ", "BZ", "CZ", "DZ"];
const TERMS_AT_END: [&str; 12] = [
    "End X0", "End X1", "End X2", "End X3", "End Y0", "End Y1", "End Y2", "End Y3", "End Z0", "End Z1",
    "End Z2", "End Z3",
];

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::CIRCULAR_ARC => Numbers(describe::<CircularArc>),
        kind::COMPOSITE_CURVE => Mixed(describe::<CompositeCurve>),
        kind::CONIC_ARC => Numbers(describe::<ConicArc>),
        kind::COPIOUS_DATA => Numbers(describe::<CopiousData>),
        kind::LINE => Numbers(describe::<Line>),
        kind::SPLINE_CURVE => Numbers(describe::<SplineCurve>),
        kind::POINT => Mixed(describe::<Point>),
        kind::DIRECTION => Numbers(describe::<Direction>),
        kind::MATRIX => Numbers(describe::<Matrix>),
        kind::FLASH => Mixed(describe::<Flash>),
        kind::NURBS_CURVE => Numbers(describe::<NurbsCurve>),
        kind::OFFSET_CURVE => Mixed(describe::<OffsetCurve>),
        kind::CONNECT_POINT => Mixed(describe::<ConnectPoint>),
        _ => return None,
    })
}

records! {
    CircularArc(w) {
        depth: f64 = w.depth();
        centre: DVec2 = w.point2("Centre");
        start: DVec2 = w.point2("Start");
        end: At<DVec2> = w.point2("End");
    }

    CompositeCurve(w) {
        pieces: Vec<Link> = w.counted_links("Pieces", "Piece", Rule::part(CURVE_OR_POINT));
    }

    ConicArc(w) {
        /// A to F of Ax² + Bxy + Cy² + Dx + Ey + F = 0.
        coefficients: [f64; 6] = w.each(&["A", "B", "C"], Real).each(&["D", "E"], Length).value("F", Area);
        depth: f64 = w.depth();
        start: DVec2 = w.point2("Start");
        end: DVec2 = w.point2("End");
    }

    /// The layout follows the data type, which is more often right than the form.
    CopiousData(w) {
        /// 1 for points in a plane, 2 for points in space, 3 for points with vectors.
        data_type: i64 = w.count("Data type").value;
        count: Count = w.count("Points");
        depth: Option<f64> = (data_type == 1).then(|| w.depth().get());
        rows: Run = match data_type {
            1 => w.run(count, "Point", &POINT[..2]),
            3 => w.run_of(6, |w| w.list(count, "Point", |w| _ = w.point("").direction("Vector"))),
            _ => w.run(count, "Point", &POINT),
        };
    }

    Line(w) {
        start: DVec3 = w.point("Start");
        end: DVec3 = w.point("End");
    }

    SplineCurve(w) {
        segment_count: Count = w
            .choice("Spline type", SPLINE_TYPES)
            .int("Continuity")
            .choice("Dimensions", &[(2, "Planar"), (3, "Spatial")])
            .count("Segments");
        breakpoints: Run = w.run(segment_count.value + 1, "Breakpoint", &[Real]);
        segments: Run =
            w.run_of(TERMS.len(), |w| w.list(segment_count.value, "Segment", |w| _ = w.each(&TERMS, Length)));
        at_end: Run = w.run_of(TERMS.len(), |w| w.each(&TERMS_AT_END, Length));
    }

    /// Also how a connect point starts.
    Point(w) {
        position: DVec3 = w.point("");
        symbol: Link =
            w.pointer("Symbol", Rule::part(if w.entry.kind == kind::POINT { SYMBOL } else { ANY }).optional());
    }

    Direction(w) {
        vector: DVec3 = w.direction("");
    }

    Matrix(w) {
        /// Each with its translation last.
        rows: [[f64; 4]; 3] = [
            matrix_row(w, ["R11", "R12", "R13", "T1"], DVec3::X),
            matrix_row(w, ["R21", "R22", "R23", "T2"], DVec3::Y),
            matrix_row(w, ["R31", "R32", "R33", "T3"], DVec3::Z),
        ];
    }

    Flash(w) {
        position: DVec2 = w.point2("");
        size: DVec2 = w.length("First size").length("Second size");
        rotation: f64 = w.angle("Rotation");
        area: Link = w.pointer("Area", Rule::part(ANY).optional());
    }

    NurbsCurve(w) {
        last_point: Count = w.count("Last point index");
        degree: Count = w.count("Degree");
        planar: bool = w.logical("Planar");
        closed: bool = w.logical("Closed");
        polynomial: At<bool> = w.logical("Polynomial");
        periodic: At<bool> = w.logical("Periodic");
        knots: Run = w.run(last_point.value + degree.value + 2, "Knot", &[Real]);
        weights: Run = w.run(last_point.value + 1, "Weight", &[Real]);
        points: Run = w.run(last_point.value + 1, "Control point", &POINT);
        range: At<[f64; 2]> = w.real("Start parameter").real("End parameter");
        normal: DVec3 = w.direction("Normal");
    }

    OffsetCurve(w) {
        base: Link = w.pointer("Base curve", Rule::part(CURVE));
        offset_type: i64 = w.choice("Offset type", &[(1, "Uniform"), (2, "Linear"), (3, "By function")]);
        function: Link = w.pointer("Function curve", Rule::part(CURVE).optional());
        /// Counted from 1.
        function_coordinate: i64 = w.int("Function coordinate");
        by_length: bool =
            w.choice("Measured by", &[(0, "Unused"), (1, "Arc length"), (2, "Parameter")]).last() == 1;
        /// A distance, and the place along the curve that has it.
        first: [f64; 2] = w.length("First distance").value("First place", if by_length { Length } else { Real });
        second: [f64; 2] =
            w.length("Second distance").value("Second place", if by_length { Length } else { Real });
        normal: DVec3 = w.direction("Normal");
        range: [f64; 2] = w.real("Start parameter").real("End parameter");
    }

    ConnectPoint(w) {
        point: Point = Point::walk(w);
        function: i64 =
            w.int("Type").choice("Function", &[(0, "Unspecified"), (1, "Electrical"), (2, "Fluid")]);
        identifier: ShownText = shown_text(w, "Function identifier", "Identifier template");
        name: ShownText = shown_text(w, "Function name", "Name template");
        owner: Link = w
            .int("Identifier")
            .int("Function code")
            .choice("Swapping", &[(0, "Allowed"), (1, "Not allowed")])
            .pointer("Owner", Rule::to(NETWORK_OWNER).optional());
    }
}

/// A string, and the text template that shows it.
#[derive(Debug, Clone)]
pub(crate) struct ShownText {
    pub(crate) text: String,
    pub(crate) template: Link,
}

pub(super) fn shown_text(w: &mut Walk, text: &'static str, template: &'static str) -> ShownText {
    ShownText {
        text: w.text(text).get(),
        template: w.pointer(template, Rule::part(TEMPLATE).optional()).get(),
    }
}

#[inline]
fn matrix_row(w: &mut Walk, names: [&'static str; 4], default: DVec3) -> [f64; 4] {
    w.each(&names[..3], Real).or(default.to_array()).length(names[3]).get()
}

impl CopiousData {
    pub(crate) fn points(&self, params: &Params) -> Vec<DVec3> {
        match self.depth {
            Some(depth) => self.rows.indices().map(|at| params.vec2(at).extend(depth)).collect(),
            None => self.rows.points(params).collect(),
        }
    }

    /// One for each point, or none.
    pub(crate) fn vectors(&self, params: &Params) -> Vec<DVec3> {
        self.rows.indices().take_while(|_| self.data_type == 3).map(|at| params.vec3(at + 3)).collect()
    }
}

impl SplineCurve {
    /// a, b, c and d of a + bs + cs² + ds³.
    pub(crate) fn coefficients(&self, params: &Params, segment: usize) -> [DVec3; 4] {
        let first = self.segments.index(segment);
        [0, 1, 2, 3].map(|power| DVec3::from([0, 4, 8].map(|axis| params.real(first + axis + power))))
    }
}

impl Matrix {
    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_cols_array(&std::array::from_fn(|n| self.rows[n % 3][n / 3]))
    }
}
