//! Every entity type of IGES 5.3: its number, its family, its name and its forms, those of IGES 1.0 among them.
//!
//! No other file spells a type's number. Write `kind::LINE`, which also serves as a pattern, or ask for the [`Family`].

use std::ops::RangeInclusive;

/// What the types have in common that code can treat alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Null,
    Point,
    Curve,
    /// Points, a polyline or drafting lines, as the form says.
    CopiousData,
    /// A direction or a matrix.
    Orientation,
    Surface,
    /// A surface that is given by a point and directions, and has parameters only in form 1.
    AnalyticSurface,
    /// A loop on a surface, outside a B-rep.
    Trim,
    /// A surface with its loops.
    Face,
    /// The shells, loops, edges and vertices of a B-rep.
    Topology,
    /// A solid of one piece, as CSG trees are made of.
    Primitive,
    /// Any other solid.
    Solid,
    /// Finite elements, their loads and their results.
    Analysis,
    Flash,
    /// Notes, leaders, labels, symbols and dimensions.
    Callout,
    Hatch,
    Definition,
    /// Shows a subfigure, or an array of copies.
    Instance,
    MacroInstance,
    /// Relates or describes other entities.
    Structure,
    Unknown,
}

pub(crate) struct EntityType {
    /// [`MACRO_INSTANCE`] stands for all macro instances.
    pub(crate) number: i32,
    pub(crate) name: &'static str,
    pub(crate) forms: &'static [Form],
}

/// A form number, or a run of them that share a name. The only form of a type has an empty name.
pub(crate) struct Form {
    pub(crate) numbers: RangeInclusive<i32>,
    pub(crate) name: &'static str,
}

macro_rules! types {
    ($($number:literal $constant:ident $family:ident $name:literal
        $({ $($first:literal $(..= $last:literal)? $form:literal),* })?;)*) => {
        $(pub(crate) const $constant: i32 = $number;)*

        pub(crate) static TYPES: &[EntityType] = &[$(EntityType {
            number: $constant,
            name: $name,
            forms: types!(@forms $($($first $(..= $last)? $form),*)?),
        }),*];

        #[inline]
        pub(crate) fn family(kind: i32) -> Family {
            match kind {
                $($constant => Family::$family,)*
                601..=699 | 10000..=99999 => Family::MacroInstance,
                _ => Family::Unknown,
            }
        }
    };
    (@forms) => { &[Form { numbers: 0..=0, name: "" }] };
    (@forms $($first:literal $(..= $last:literal)? $form:literal),+) => {
        &[$(Form { numbers: $first..=types!(@last $first $($last)?), name: $form }),+]
    };
    (@last $first:literal) => { $first };
    (@last $first:literal $last:literal) => { $last };
}

// In order of number.
types! {
    0 NULL Null "Null";
    100 CIRCULAR_ARC Curve "Circular arc";
    102 COMPOSITE_CURVE Curve "Composite curve";
    104 CONIC_ARC Curve "Conic arc" { 0 "Unspecified", 1 "Ellipse", 2 "Hyperbola", 3 "Parabola" };
    106 COPIOUS_DATA CopiousData "Copious data" {
        0 "Points (IGES 1.0)", 1 "Points in a plane", 2 "Points", 3 "Points with vectors", 10 "Polyline (IGES 1.0)",
        11 "Planar polyline", 12 "Polyline", 13 "Polyline with vectors", 20 "Centre line through points",
        21 "Centre line through circles", 31 "Section lines, iron", 32 "Section lines, steel",
        33 "Section lines, bronze", 34 "Section lines, rubber", 35 "Section lines, titanium",
        36 "Section lines, marble", 37 "Section lines, white metal", 38 "Section lines, magnesium",
        40 "Witness line", 63 "Closed planar polyline"
    };
    108 PLANE Surface "Plane" { -1 "Hole", 0 "Unbounded", 1 "Bounded" };
    110 LINE Curve "Line" { 0 "Segment", 1 "Ray", 2 "Unbounded" };
    112 SPLINE_CURVE Curve "Spline curve";
    114 SPLINE_SURFACE Surface "Spline surface";
    116 POINT Point "Point";
    118 RULED_SURFACE Surface "Ruled surface" { 0 "By arc length", 1 "By parameter" };
    120 SURFACE_OF_REVOLUTION Surface "Surface of revolution";
    122 TABULATED_CYLINDER Surface "Tabulated cylinder";
    123 DIRECTION Orientation "Direction";
    124 MATRIX Orientation "Transformation matrix" {
        0 "Right-handed", 1 "Left-handed", 10 "Cartesian node system", 11 "Cylindrical node system",
        12 "Spherical node system"
    };
    125 FLASH Flash "Flash" { 0 "Given area", 1 "Circle", 2 "Rectangle", 3 "Ring", 4 "Canoe" };
    126 NURBS_CURVE Curve "NURBS curve" {
        0 "General", 1 "Line", 2 "Circular arc", 3 "Elliptic arc", 4 "Parabolic arc", 5 "Hyperbolic arc"
    };
    128 NURBS_SURFACE Surface "NURBS surface" {
        0 "General", 1 "Plane", 2 "Cylinder", 3 "Cone", 4 "Sphere", 5 "Torus", 6 "Surface of revolution",
        7 "Tabulated cylinder", 8 "Ruled surface", 9 "Quadric"
    };
    130 OFFSET_CURVE Curve "Offset curve";
    132 CONNECT_POINT Point "Connect point";
    134 NODE Point "Node";
    136 FINITE_ELEMENT Analysis "Finite element";
    138 NODAL_DISPLACEMENTS Analysis "Nodal displacements";
    140 OFFSET_SURFACE Surface "Offset surface";
    141 BOUNDARY Trim "Boundary";
    142 CURVE_ON_SURFACE Trim "Curve on a surface";
    143 BOUNDED_SURFACE Face "Bounded surface";
    144 TRIMMED_SURFACE Face "Trimmed surface";
    146 NODAL_RESULTS Analysis "Nodal results" {
        0 "Miscellaneous", 1 "Temperature", 2 "Pressure", 3 "Displacement", 4 "Displacement and rotation",
        5 "Velocity", 6 "Velocity gradient", 7 "Acceleration", 8 "Flux", 9 "Element force", 10 "Strain energy",
        11 "Strain energy density", 12 "Reaction force", 13 "Kinetic energy", 14 "Kinetic energy density",
        15 "Hydrostatic pressure", 16 "Pressure coefficient", 17..=22 "2D stress or strain",
        23..=28 "Symmetric stress or strain", 29..=34 "General stress or strain"
    };
    148 ELEMENT_RESULTS Analysis "Element results" {
        0 "Miscellaneous", 1 "Temperature", 2 "Pressure", 3 "Displacement", 4 "Displacement and rotation",
        5 "Velocity", 6 "Velocity gradient", 7 "Acceleration", 8 "Flux", 9 "Element force", 10 "Strain energy",
        11 "Strain energy density", 12 "Reaction force", 13 "Kinetic energy", 14 "Kinetic energy density",
        15 "Hydrostatic pressure", 16 "Pressure coefficient", 17..=22 "2D stress or strain",
        23..=28 "Symmetric stress or strain", 29..=34 "General stress or strain"
    };
    150 BLOCK Primitive "Block";
    152 WEDGE Primitive "Wedge";
    154 CYLINDER Primitive "Cylinder";
    156 CONE Primitive "Cone frustum";
    158 SPHERE Primitive "Sphere";
    160 TORUS Primitive "Torus";
    162 SOLID_OF_REVOLUTION Primitive "Solid of revolution" { 0 "Closed to the axis", 1 "Closed to itself" };
    164 SOLID_OF_EXTRUSION Primitive "Solid of extrusion";
    168 ELLIPSOID Primitive "Ellipsoid";
    180 BOOLEAN_TREE Solid "Boolean tree" { 0 "Of primitives", 1 "With B-rep operands" };
    182 SELECTED_COMPONENT Solid "Selected component";
    184 SOLID_ASSEMBLY Solid "Solid assembly" { 0 "Of primitives", 1 "With B-rep items" };
    186 MANIFOLD_SOLID Solid "Manifold solid";
    190 PLANE_SURFACE AnalyticSurface "Plane surface" { 0 "Unparameterised", 1 "Parameterised" };
    192 CYLINDRICAL_SURFACE AnalyticSurface "Cylindrical surface" { 0 "Unparameterised", 1 "Parameterised" };
    194 CONICAL_SURFACE AnalyticSurface "Conical surface" { 0 "Unparameterised", 1 "Parameterised" };
    196 SPHERICAL_SURFACE AnalyticSurface "Spherical surface" { 0 "Unparameterised", 1 "Parameterised" };
    198 TOROIDAL_SURFACE AnalyticSurface "Toroidal surface" { 0 "Unparameterised", 1 "Parameterised" };
    202 ANGULAR_DIMENSION Callout "Angular dimension";
    204 CURVE_DIMENSION Callout "Curve dimension";
    206 DIAMETER_DIMENSION Callout "Diameter dimension";
    208 FLAG_NOTE Callout "Flag note";
    210 LABEL Callout "Label";
    212 NOTE Callout "Note" {
        0 "Simple", 1 "Stacked", 2 "Font change", 3 "Superscript", 4 "Subscript", 5 "Superscript and subscript",
        6 "Justified left", 7 "Centred", 8 "Justified right", 100 "Fraction", 101 "Stacked fractions",
        102 "Fractions with a font change", 105 "Fractions with superscript and subscript"
    };
    213 NEW_NOTE Callout "New note";
    214 LEADER Callout "Leader" {
        1 "Wedge", 2 "Triangle", 3 "Filled triangle", 4 "No arrowhead", 5 "Circle", 6 "Filled circle",
        7 "Rectangle", 8 "Filled rectangle", 9 "Slash", 10 "Integral sign", 11 "Open triangle",
        12 "Dimension origin"
    };
    216 LINEAR_DIMENSION Callout "Linear dimension" { 0 "Unspecified", 1 "Diameter", 2 "Radius" };
    218 ORDINATE_DIMENSION Callout "Ordinate dimension" { 0 "One line", 1 "Witness line and leader" };
    220 POINT_DIMENSION Callout "Point dimension";
    222 RADIUS_DIMENSION Callout "Radius dimension" { 0 "One leader", 1 "Two leaders" };
    228 SYMBOL Callout "Symbol" {
        0 "General", 1 "Datum feature", 2 "Datum target", 3 "Feature control frame", 5001..=9999 "Private"
    };
    230 SECTIONED_AREA Hatch "Sectioned area" { 0 "Standard", 1 "Inverted" };
    302 ASSOCIATIVITY_DEFINITION Definition "Associativity definition" { 5001..=9999 "Private" };
    304 LINE_FONT Definition "Line font definition" { 0 "IGES 1.0", 1 "Template", 2 "Dash pattern" };
    306 MACRO_DEFINITION Definition "Macro definition";
    308 SUBFIGURE Definition "Subfigure definition";
    310 TEXT_FONT Definition "Text font";
    312 TEXT_TEMPLATE Definition "Text template" { 0 "Absolute", 1 "Incremental" };
    314 COLOUR Definition "Colour definition";
    316 UNITS Definition "Units";
    320 NETWORK_SUBFIGURE Definition "Network subfigure definition";
    322 ATTRIBUTE_DEFINITION Definition "Attribute table definition" {
        0 "Without values", 1 "With values", 2 "With values and templates"
    };
    402 ASSOCIATIVITY Structure "Associativity" {
        1 "Group", 2 "External index or level list", 3 "Views visible", 4 "Views visible with looks",
        5 "Label display", 6 "View list", 7 "Group without back pointers", 8 "Signal string", 9 "Single parent",
        10 "Text node", 11 "Connect node", 12 "External file index", 13 "Dimensioned geometry", 14 "Ordered group",
        15 "Ordered group without back pointers", 16 "Planar associativity", 18 "Flow",
        19 "Segmented views visible", 20 "Piping flow", 21 "Dimensioned geometry with points",
        5001..=9999 "Defined associativity"
    };
    404 DRAWING Structure "Drawing" { 0 "Upright views", 1 "Rotated views" };
    406 PROPERTY Structure "Property" {
        0 "Property (IGES 1.0)", 1 "Definition levels", 2 "Region restriction", 3 "Level function", 4 "Region fill",
        5 "Line widening", 6 "Drilled hole", 7 "Reference designator", 8 "Pin number", 9 "Part number",
        10 "Hierarchy", 11 "Tabular data", 12 "External file list", 13 "Nominal size", 14 "Flow line", 15 "Name",
        16 "Drawing size", 17 "Drawing units", 18 "Character spacing", 19 "Line font pattern", 20 "Highlight",
        21 "Pick", 22 "Grid", 23 "Group type", 24 "Level to layer map", 25 "Artwork stackup", 26 "Board hole",
        27 "Generic data", 28 "Dimension units", 29 "Dimension tolerance", 30 "Dimension display",
        31 "Basic dimension", 32 "Sheet approval", 33 "Sheet ID", 34 "Underscore", 35 "Overscore", 36 "Closure",
        5001..=9999 "Private property"
    };
    408 SUBFIGURE_INSTANCE Instance "Subfigure instance";
    410 VIEW Structure "View" { 0 "Parallel", 1 "Perspective" };
    412 RECTANGULAR_ARRAY Instance "Rectangular array";
    414 CIRCULAR_ARRAY Instance "Circular array";
    416 EXTERNAL_REFERENCE Structure "External reference" {
        0 "One definition", 1 "Whole file", 2 "Logical link", 3 "Native", 4 "From a library"
    };
    418 NODAL_LOAD Analysis "Nodal load or constraint";
    420 NETWORK_INSTANCE Instance "Network subfigure instance";
    422 ATTRIBUTE_TABLE Structure "Attribute table" { 0 "One row", 1 "Several rows" };
    430 SOLID_INSTANCE Solid "Solid instance" { 0 "Of a constructive solid", 1 "Of a B-rep" };
    502 VERTEX_LIST Topology "Vertex list" { 1 "" };
    504 EDGE_LIST Topology "Edge list" { 1 "" };
    508 LOOP Topology "Loop" { 0..=1 "" };
    510 FACE Face "Face" { 1 "" };
    514 SHELL Topology "Shell" { 1 "Closed", 2 "Open" };
    600 MACRO_INSTANCE MacroInstance "Macro instance";
}

pub(crate) fn entity_type(kind: i32) -> Option<&'static EntityType> {
    let number = if family(kind) == Family::MacroInstance { MACRO_INSTANCE } else { kind };
    TYPES.binary_search_by_key(&number, |entity_type| entity_type.number).ok().map(|at| &TYPES[at])
}

/// None if the standard has no such form.
pub(crate) fn form_name(kind: i32, form: i32) -> Option<&'static str> {
    entity_type(kind)?.forms.iter().find(|known| known.numbers.contains(&form)).map(|known| known.name)
}

/// What to call an entity: by its form, for the three types whose forms are unlike each other.
pub(crate) fn type_name(kind: i32, form: i32) -> &'static str {
    let by_form = form_name(kind, form).filter(|_| matches!(kind, COPIOUS_DATA | ASSOCIATIVITY | PROPERTY));
    by_form.or(entity_type(kind).map(|known| known.name)).unwrap_or("Unknown entity")
}
