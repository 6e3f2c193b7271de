//! The layouts of surfaces and their trims.

use glam::DVec3;

use super::curves::SPLINE_TYPES;
use super::field::FieldKind::{Degrees, Length, Real};
use super::field::LegalRange;
use super::first_edition::short_length;
use super::pointer::{Choices, PointerRule as Rule, Space};
use super::targets::{self, BOUNDARY, CURVE, CURVE_OR_POINT, DIRECTION, LINE, SURFACE, TRIM};
use super::typed::TypeLayout::{self, Mixed, Numbers};
use super::typed::{At, Link, Run, describe, records};
use super::walk::{Count, POINT, Walk};
use crate::iges::{Document, EntityId, Family, Params, form, kind};

const BOUNDARY_TYPES: Choices = &[(0, "Model curves only"), (1, "Model and parameter curves")];
pub(super) const PARAMETER_CURVE: Rule = Rule::part(CURVE).lying_in(Space::Parameters);
const TRIMMED: Rule = Rule::part(SURFACE).lying_in(Space::Own);
/// Sixteen coefficients for each of X, Y and Z.
const PATCH_SIZE: usize = 48;
/// How many offset surfaces are followed to their base; a cycle ends here too.
const DEEPEST_OFFSET: usize = 32;

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::PLANE => Mixed(describe::<Plane>),
        kind::SPLINE_SURFACE => Numbers(describe::<SplineSurface>),
        kind::RULED_SURFACE => Mixed(describe::<RuledSurface>),
        kind::SURFACE_OF_REVOLUTION => Mixed(describe::<SurfaceOfRevolution>),
        kind::TABULATED_CYLINDER => Mixed(describe::<TabulatedCylinder>),
        kind::NURBS_SURFACE => Numbers(describe::<NurbsSurface>),
        kind::OFFSET_SURFACE => Mixed(describe::<OffsetSurface>),
        kind::BOUNDARY => Mixed(describe::<Boundary>),
        kind::CURVE_ON_SURFACE => Mixed(describe::<CurveOnSurface>),
        kind::BOUNDED_SURFACE => Mixed(describe::<BoundedSurface>),
        kind::TRIMMED_SURFACE => Mixed(describe::<TrimmedSurface>),
        _ if kind::family(kind) == Family::AnalyticSurface => Mixed(describe::<AnalyticSurface>),
        _ => return None,
    })
}

records! {
    /// The points whose product with `normal` is `distance`.
    Plane(w) {
        normal: DVec3 = w.end_at(short_length(w.doc, w.entry, w.params)).each(&["A", "B", "C"], Real);
        distance: f64 = w.length("D");
        boundary: Link = w.pointer("Boundary", Rule::part(CURVE).optional());
        symbol: DVec3 = w.point("Symbol");
        symbol_size: f64 = w.length("Symbol size");
    }

    SplineSurface(w) {
        u_segments: Count = w
            .choice("Spline type", SPLINE_TYPES)
            .choice("Patch type", &[(0, "Unspecified"), (1, "Cartesian product")])
            .count("U segments");
        v_segments: Count = w.count("V segments");
        u_breakpoints: Run = w.run(u_segments.value + 1, "U breakpoint", &[Real]);
        v_breakpoints: Run = w.run(v_segments.value + 1, "V breakpoint", &[Real]);
        /// How many whole patches the record has room for, placeholders included.
        patches_held: usize = (w.params.len() + 1).saturating_sub(w.next) / PATCH_SIZE;
        patches: Run = w.run_of(PATCH_SIZE, |w| patches(w, u_segments.value, v_segments.value, patches_held));
    }

    RuledSurface(w) {
        rails: [Link; 2] =
            w.pointer("First rail", Rule::part(CURVE_OR_POINT)).pointer("Second rail", Rule::part(CURVE_OR_POINT));
        first_to_last: bool = w.choice("Join", &[(0, "First to first"), (1, "First to last")]).last() == 1;
        developable: bool = w.logical("Developable");
    }

    SurfaceOfRevolution(w) {
        axis: Link = w.pointer("Axis", Rule::part(LINE));
        generatrix: Link = w.pointer("Generatrix", Rule::part(CURVE));
        angles: [f64; 2] = w.angle("Start angle").angle("End angle");
    }

    TabulatedCylinder(w) {
        directrix: Link = w.pointer("Directrix", Rule::part(CURVE));
        generatrix_end: DVec3 = w.point("Generatrix end");
    }

    /// Each pair is for u and then for v.
    NurbsSurface(w) {
        last_points: [Count; 2] = ["Last U index", "Last V index"].map(|name| w.count(name));
        degrees: [Count; 2] = ["U degree", "V degree"].map(|name| w.count(name));
        closed: [bool; 2] = w.logical("Closed in U").logical("Closed in V");
        polynomial: At<bool> = w.logical("Polynomial");
        periodic: [At<bool>; 2] = w.logical("Periodic in U").logical("Periodic in V");
        knots: [Run; 2] = [(0, "U knot"), (1, "V knot")]
            .map(|(axis, name)| w.run(last_points[axis].value + degrees[axis].value + 2, name, &[Real]));
        weights: Run = w.run((last_points[0].value + 1) * (last_points[1].value + 1), "Weight", &[Real]);
        points: Run = w.run((last_points[0].value + 1) * (last_points[1].value + 1), "Control point", &POINT);
        ranges: [At<[f64; 2]>; 2] = w.each(&["U start", "U end", "V start", "V end"], Real);
    }

    OffsetSurface(w) {
        side: DVec3 = w.direction("Side");
        distance: f64 = w.length("Distance");
        base: Link = w.pointer("Base surface", Rule::part(SURFACE));
    }

    /// A plane, cylinder, cone, sphere or torus. A size that its type lacks is 0.
    AnalyticSurface(w) {
        origin: Link = match w.entry.kind {
            kind::SPHERICAL_SURFACE | kind::TOROIDAL_SURFACE => w.pointer("Centre", Rule::part(targets::POINT)),
            _ => w.pointer("Point", Rule::part(targets::POINT)),
        };
        sphere_radius: f64 = if w.entry.kind == kind::SPHERICAL_SURFACE { w.size("Radius").get() } else { 0.0 };
        /// A plane's normal. A sphere without parameters has none.
        axis: Option<Link> = match w.entry.kind {
            kind::SPHERICAL_SURFACE if w.entry.form != form::PARAMETERISED => None,
            kind::PLANE_SURFACE => Some(w.pointer("Normal", Rule::part(DIRECTION)).get()),
            _ => Some(w.pointer("Axis", Rule::part(DIRECTION)).get()),
        };
        radius: f64 = match w.entry.kind {
            kind::CYLINDRICAL_SURFACE => w.size("Radius").get(),
            kind::CONICAL_SURFACE => w.length("Radius").within(1, LegalRange::NotNegative).get(),
            kind::TOROIDAL_SURFACE => w.size("Major radius").get(),
            _ => sphere_radius,
        };
        half_angle_in_degrees: f64 =
            if w.entry.kind == kind::CONICAL_SURFACE { w.value("Half angle", Degrees).get() } else { 0.0 };
        minor_radius: f64 = if w.entry.kind == kind::TOROIDAL_SURFACE { w.size("Minor radius").get() } else { 0.0 };
        reference_direction: Option<Link> = (w.entry.form == form::PARAMETERISED)
            .then(|| w.pointer("Reference direction", Rule::part(DIRECTION)).get());
    }

    Boundary(w) {
        has_parameter_curves: bool = w.choice("Type", BOUNDARY_TYPES).last() == 1;
        /// 1 for model space, and 2 for parameter space.
        preference: i64 =
            w.choice("Preference", &[(0, "None"), (1, "Model space"), (2, "Parameter space"), (3, "Equal")]);
        surface: Link = w.pointer("Surface", TRIMMED);
        curves: Vec<BoundaryCurve> = w.counted_rows("Curves", "Curve");
    }

    BoundaryCurve(w) {
        model: Link = w.pointer("Model curve", Rule::part(CURVE));
        /// Whether the model curve runs against the boundary.
        reversed: bool = w.choice("Sense", &[(1, "As stored"), (2, "Reversed")]).last() == 2;
        parameter: Vec<Link> = w.counted_links("Parameter curves", "Parameter curve", PARAMETER_CURVE);
    }

    CurveOnSurface(w) {
        creation: At<i64> = w
            .choice("Creation", &[(0, "Unspecified"), (1, "Projection"), (2, "Intersection"), (3, "Isoparametric")]);
        surface: Link = w.pointer("Surface", TRIMMED);
        parameter: Link = w.pointer("Parameter curve", PARAMETER_CURVE.optional());
        model: Link = w.pointer("Model curve", Rule::part(CURVE).optional());
        /// 1 for parameter space, and 2 for model space.
        preference: At<i64> =
            w.choice("Preference", &[(0, "None"), (1, "Parameter space"), (2, "Model space"), (3, "Equal")]);
    }

    BoundedSurface(w) {
        has_parameter_curves: bool = w.choice("Type", BOUNDARY_TYPES).last() == 1;
        surface: Link = w.pointer("Surface", Rule::part(SURFACE));
        boundaries: Vec<Link> = w.counted_links("Boundaries", "Boundary", Rule::part(BOUNDARY));
    }

    TrimmedSurface(w) {
        surface: Link = w.pointer("Surface", Rule::part(SURFACE));
        has_outer_loop: At<bool> = w.choice("Outline", &[(0, "Edge of the surface"), (1, "Given")]);
        hole_count: Count = w.count("Holes");
        outer_loop: Link = w.pointer("Outer loop", Rule::part(TRIM).optional());
        holes: Vec<Link> = w.links(hole_count, "Hole", Rule::part(TRIM));
    }
}

fn patches<'w, 'a>(w: &'w mut Walk<'a>, u: i64, v: i64, held: usize) -> &'w mut Walk<'a> {
    // Writers often leave out the placeholders after the last real patch.
    let count = (held as i64).min((u + 1) * (v + 1)).max(u * (v + 1) - 1);
    w.list(count, "Patch", |w| {
        for name in ["X coefficient", "Y coefficient", "Z coefficient"] {
            w.array(16, name, &[Length]);
        }
    })
}

impl SplineSurface {
    /// A patch's coefficients of sⁱtʲ, for each i.
    pub(crate) fn coefficients(&self, params: &Params, patch: usize, j: usize) -> [DVec3; 4] {
        let first = self.patches.index(patch) + 4 * j;
        [0, 1, 2, 3].map(|i| DVec3::from([0, 16, 32].map(|axis| params.real(first + axis + i))))
    }
}

impl Document {
    /// Whether the standard gives a surface parameters, in which its trims can lie.
    pub(crate) fn has_parameters(&self, surface: EntityId) -> bool {
        let entry = self.entry(surface);
        entry.kind != kind::PLANE && (entry.family(), entry.form) != (Family::AnalyticSurface, 0)
    }

    /// Whether a surface's u and v are lengths, and so change with the unit.
    pub(crate) fn length_parameters(&self, surface: EntityId) -> [bool; 2] {
        let base = |&id: &EntityId| {
            (self.entry(id).kind == kind::OFFSET_SURFACE)
                .then(|| self.record::<OffsetSurface>(id).base.target(self))?
        };
        let surface =
            std::iter::successors(Some(surface), base).take(DEEPEST_OFFSET).last().unwrap_or(surface);
        match self.entry(surface).kind {
            kind::PLANE | kind::PLANE_SURFACE => [true; 2],
            kind::CYLINDRICAL_SURFACE | kind::CONICAL_SURFACE => [false, true],
            kind::SURFACE_OF_REVOLUTION => {
                let profile = self.record::<SurfaceOfRevolution>(surface).generatrix.target(self);
                [profile.is_some_and(|id| self.entry(id).is(kind::CONIC_ARC, form::PARABOLA)), false]
            }
            _ => [false; 2],
        }
    }
}
