//! The entity types that are read: what each inherits from, and the attributes that it adds.
//!
//! Subtypes that add nothing that matters here share a row. Its first keyword is that of the type
//! that declares the attributes, which is where a complex instance holds them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

struct Row {
    kind: Kind,
    keywords: &'static str,
    parent: Option<Kind>,
    attributes: &'static [&'static str],
}

macro_rules! kinds {
    ($($kind:ident $(< $parent:ident)? $keywords:literal [$($attribute:ident)*];)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) enum Kind { $($kind),* }

        const ROWS: &[Row] = &[$(Row {
            kind: Kind::$kind,
            keywords: $keywords,
            parent: kinds!(@parent $($parent)?),
            attributes: &[$(stringify!($attribute)),*],
        }),*];
    };
    (@parent) => { None };
    (@parent $parent:ident) => { Some(Kind::$parent) };
}

// A subtype follows its parent. A complex instance counts as the last of its types in this table.
kinds! {
    Unknown "" [];
    Item "REPRESENTATION_ITEM" [name];

    Point < Item "POINT" [];
    CartesianPoint < Point "CARTESIAN_POINT" [coordinates];
    PointOnCurve < Point "POINT_ON_CURVE" [basis_curve point_parameter];
    PointOnSurface < Point "POINT_ON_SURFACE" [basis_surface point_parameter_u point_parameter_v];
    PointReplica < Point "POINT_REPLICA" [parent_pt transformation];
    Direction < Item "DIRECTION" [direction_ratios];
    Vector < Item "VECTOR" [orientation magnitude];
    Placement < Item "PLACEMENT" [location];
    Axis < Placement "AXIS1_PLACEMENT" [axis];
    FlatFrame < Placement "AXIS2_PLACEMENT_2D" [ref_direction];
    Frame < Placement "AXIS2_PLACEMENT_3D" [axis ref_direction];
    Operator < Item "CARTESIAN_TRANSFORMATION_OPERATOR" [];
    SpaceOperator < Operator "CARTESIAN_TRANSFORMATION_OPERATOR_3D" [];

    Curve < Item "CURVE" [];
    Line < Curve "LINE" [pnt dir];
    Conic < Curve "CONIC" [position];
    Circle < Conic "CIRCLE" [radius];
    Ellipse < Conic "ELLIPSE" [semi_axis_1 semi_axis_2];
    Hyperbola < Conic "HYPERBOLA" [semi_axis semi_imag_axis];
    Parabola < Conic "PARABOLA" [focal_dist];
    Polyline < Curve "POLYLINE" [points];
    SplineCurve < Curve "B_SPLINE_CURVE" [degree control_points_list curve_form closed_curve self_intersect];
    RationalCurve < SplineCurve "RATIONAL_B_SPLINE_CURVE" [weights_data];
    KnottedCurve < SplineCurve "B_SPLINE_CURVE_WITH_KNOTS" [knot_multiplicities knots knot_spec];
    BezierCurve < SplineCurve "BEZIER_CURVE" [];
    UniformCurve < SplineCurve "UNIFORM_CURVE" [];
    QuasiUniformCurve < SplineCurve "QUASI_UNIFORM_CURVE" [];
    TrimmedCurve < Curve "TRIMMED_CURVE" [basis_curve trim_1 trim_2 sense_agreement master_representation];
    CompositeCurve < Curve "COMPOSITE_CURVE COMPOSITE_CURVE_ON_SURFACE BOUNDARY_CURVE" [segments self_intersect];
    OuterBoundary < CompositeCurve "OUTER_BOUNDARY_CURVE" [];
    Segment "COMPOSITE_CURVE_SEGMENT REPARAMETRISED_COMPOSITE_CURVE_SEGMENT" [transition same_sense parent_curve];
    Pcurve < Curve "PCURVE BOUNDED_PCURVE" [basis_surface reference_to_curve];
    SurfaceCurve < Curve "SURFACE_CURVE SEAM_CURVE INTERSECTION_CURVE BOUNDED_SURFACE_CURVE"
        [curve_3d associated_geometry master_representation];
    FlatOffsetCurve < Curve "OFFSET_CURVE_2D" [basis_curve distance self_intersect];
    OffsetCurve < Curve "OFFSET_CURVE_3D" [basis_curve distance self_intersect ref_direction];
    CurveReplica < Curve "CURVE_REPLICA" [parent_curve transformation];

    Surface < Item "SURFACE" [];
    Elementary < Surface "ELEMENTARY_SURFACE" [position];
    Plane < Elementary "PLANE" [];
    Cylinder < Elementary "CYLINDRICAL_SURFACE" [radius];
    Cone < Elementary "CONICAL_SURFACE" [radius semi_angle];
    Sphere < Elementary "SPHERICAL_SURFACE" [radius];
    Torus < Elementary "TOROIDAL_SURFACE" [major_radius minor_radius];
    DegenerateTorus < Torus "DEGENERATE_TOROIDAL_SURFACE" [select_outer];
    Swept < Surface "SWEPT_SURFACE" [swept_curve];
    Extrusion < Swept "SURFACE_OF_LINEAR_EXTRUSION" [extrusion_axis];
    Revolution < Swept "SURFACE_OF_REVOLUTION" [axis_position];
    SplineSurface < Surface "B_SPLINE_SURFACE"
        [u_degree v_degree control_points_list surface_form u_closed v_closed self_intersect];
    RationalSurface < SplineSurface "RATIONAL_B_SPLINE_SURFACE" [weights_data];
    KnottedSurface < SplineSurface "B_SPLINE_SURFACE_WITH_KNOTS"
        [u_multiplicities v_multiplicities u_knots v_knots knot_spec];
    BezierSurface < SplineSurface "BEZIER_SURFACE" [];
    UniformSurface < SplineSurface "UNIFORM_SURFACE" [];
    QuasiUniformSurface < SplineSurface "QUASI_UNIFORM_SURFACE" [];
    OffsetSurface < Surface "OFFSET_SURFACE" [basis_surface distance self_intersect];
    SurfaceReplica < Surface "SURFACE_REPLICA" [parent_surface transformation];
    TrimmedSurface < Surface "RECTANGULAR_TRIMMED_SURFACE" [basis_surface u1 u2 v1 v2 usense vsense];
    BoundedSurface < Surface "CURVE_BOUNDED_SURFACE" [basis_surface boundaries implicit_outer];
    CompositeSurface < Surface "RECTANGULAR_COMPOSITE_SURFACE" [segments];
    Patch "SURFACE_PATCH" [parent_surface u_transition v_transition u_sense v_sense];

    Vertex < Item "VERTEX_POINT" [vertex_geometry];
    Edge < Item "EDGE" [edge_start edge_end];
    Subedge < Edge "SUBEDGE" [parent_edge];
    EdgeCurve < Edge "EDGE_CURVE" [edge_geometry same_sense];
    OrientedEdge < Edge "ORIENTED_EDGE SEAM_EDGE" [edge_element orientation];
    EdgeLoop < Item "PATH EDGE_LOOP" [edge_list];
    VertexLoop < Item "VERTEX_LOOP" [loop_vertex];
    PolyLoop < Item "POLY_LOOP" [polygon];
    Bound < Item "FACE_BOUND" [bound orientation];
    OuterBound < Bound "FACE_OUTER_BOUND" [];
    Face < Item "FACE" [bounds];
    Subface < Face "SUBFACE" [parent_face];
    FaceSurface < Face "FACE_SURFACE ADVANCED_FACE" [face_geometry same_sense];
    OrientedFace < Face "ORIENTED_FACE" [face_element orientation];
    Shell < Item "CONNECTED_FACE_SET OPEN_SHELL CONNECTED_FACE_SUB_SET" [cfs_faces];
    ClosedShell < Shell "CLOSED_SHELL" [];
    OrientedOpenShell < Shell "ORIENTED_OPEN_SHELL" [open_shell_element orientation];
    OrientedClosedShell < Shell "ORIENTED_CLOSED_SHELL" [closed_shell_element orientation];
    Solid < Item "MANIFOLD_SOLID_BREP FACETED_BREP" [outer];
    SolidWithVoids < Solid "BREP_WITH_VOIDS" [voids];
    SolidReplica < Item "SOLID_REPLICA" [parent_solid transformation];
    SurfaceModel < Item "SHELL_BASED_SURFACE_MODEL FACE_BASED_SURFACE_MODEL" [boundary];
    Set < Item "GEOMETRIC_SET GEOMETRIC_CURVE_SET EDGE_BASED_WIREFRAME_MODEL SHELL_BASED_WIREFRAME_MODEL
        CONNECTED_EDGE_SET WIRE_SHELL" [elements];

    Coordinates < Item "COORDINATES_LIST" [npoints position_coords];
    MeshFace < Item "TESSELLATED_FACE" [coordinates pnmax normals geometric_link];
    TriangleFace < MeshFace "TRIANGULATED_FACE" [pnindex triangles];
    StripFace < MeshFace "COMPLEX_TRIANGULATED_FACE" [pnindex triangle_strips triangle_fans];
    MeshSet < Item "TESSELLATED_SURFACE_SET" [coordinates pnmax normals];
    TriangleSet < MeshSet "TRIANGULATED_SURFACE_SET" [pnindex triangles];
    StripSet < MeshSet "COMPLEX_TRIANGULATED_SURFACE_SET" [pnindex triangle_strips triangle_fans];
    MeshCurves < Item "TESSELLATED_CURVE_SET" [coordinates line_strips];
    MeshPoints < Item "TESSELLATED_POINT_SET" [coordinates point_list];
    MeshEdge < Item "TESSELLATED_EDGE TESSELLATED_CONNECTING_EDGE" [coordinates geometric_link line_strip];
    MeshVertex < Item "TESSELLATED_VERTEX" [coordinates topological_link point_index];
    MeshBody < Item "TESSELLATED_SOLID TESSELLATED_SHELL" [items];
    Repositioned < Item "REPOSITIONED_TESSELLATED_ITEM" [location];
    MeshGroup < Item "TESSELLATED_GEOMETRIC_SET TESSELLATED_WIRE" [children];

    Context "REPRESENTATION_CONTEXT" [context_identifier context_type];
    UnitContext < Context "GLOBAL_UNIT_ASSIGNED_CONTEXT" [units];
    UncertaintyContext < Context "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT" [uncertainty];
    Unit "NAMED_UNIT" [dimensions];
    LengthUnit < Unit "LENGTH_UNIT" [];
    AngleUnit < Unit "PLANE_ANGLE_UNIT" [];
    SiUnit < Unit "SI_UNIT" [prefix name];
    ConvertedUnit < Unit "CONVERSION_BASED_UNIT" [name conversion_factor];
    Measure "MEASURE_WITH_UNIT LENGTH_MEASURE_WITH_UNIT PLANE_ANGLE_MEASURE_WITH_UNIT UNCERTAINTY_MEASURE_WITH_UNIT"
        [value_component unit_component];

    Representation "REPRESENTATION DEFINITIONAL_REPRESENTATION" [name items context_of_items];
    Shape < Representation "SHAPE_REPRESENTATION" [];
    DraughtingModel < Representation "DRAUGHTING_MODEL" [];
    Map "REPRESENTATION_MAP" [mapping_origin mapped_representation];
    MappedItem < Item "MAPPED_ITEM" [mapping_source mapping_target];
    Relationship "REPRESENTATION_RELATIONSHIP SHAPE_REPRESENTATION_RELATIONSHIP
        DEFINITIONAL_REPRESENTATION_RELATIONSHIP MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP"
        [name description rep_1 rep_2];
    Placing < Relationship "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION" [transformation_operator];
    Transformation "ITEM_DEFINED_TRANSFORMATION" [name description transform_item_1 transform_item_2];
    Product "PRODUCT" [id name description frame_of_reference];
    Formation "PRODUCT_DEFINITION_FORMATION PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE"
        [id description of_product];
    Definition "PRODUCT_DEFINITION" [id description formation frame_of_reference];
    DocumentedDefinition < Definition "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS" [documentation_ids];
    Usage "PRODUCT_DEFINITION_RELATIONSHIP ASSEMBLY_COMPONENT_USAGE" [id name description relating related];
    Occurrence < Usage "NEXT_ASSEMBLY_USAGE_OCCURRENCE" [reference_designator];
    Property "PROPERTY_DEFINITION PRODUCT_DEFINITION_SHAPE" [name description definition];
    Aspect "SHAPE_ASPECT" [name description of_shape product_definitional];
    ShapeDefinition "SHAPE_DEFINITION_REPRESENTATION" [definition used_representation];
    ShapeInContext "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" [representation_relation represented_product_relation];
    DocumentFile "DOCUMENT_FILE" [id name description];
    DocumentReference "APPLIED_DOCUMENT_REFERENCE" [assigned_document source items];

    Styled < Item "STYLED_ITEM" [styles item];
    Overriding < Styled "OVER_RIDING_STYLED_ITEM" [over_ridden_style];
    OverridingInContext < Overriding "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM" [style_context];
    Assignment "PRESENTATION_STYLE_ASSIGNMENT" [styles];
    AssignmentInContext < Assignment "PRESENTATION_STYLE_BY_CONTEXT" [style_context];
    SurfaceStyle "SURFACE_STYLE_USAGE" [side style];
    SideStyle "SURFACE_SIDE_STYLE" [name styles];
    SurfaceFill "SURFACE_STYLE_FILL_AREA" [fill_area];
    FillStyle "FILL_AREA_STYLE" [name fill_styles];
    FillColour "FILL_AREA_STYLE_COLOUR" [name fill_colour];
    Rendering "SURFACE_STYLE_RENDERING" [rendering_method surface_colour];
    DetailedRendering < Rendering "SURFACE_STYLE_RENDERING_WITH_PROPERTIES" [properties];
    Transparent "SURFACE_STYLE_TRANSPARENT" [transparency];
    CurveStyle "CURVE_STYLE POINT_STYLE" [name font size colour];
    TextStyle "TEXT_STYLE" [name character_appearance];
    BoxedTextStyle < TextStyle "TEXT_STYLE_WITH_BOX_CHARACTERISTICS" [characteristics];
    TextColour "TEXT_STYLE_FOR_DEFINED_FONT" [text_colour];
    NamedFont "DRAUGHTING_PRE_DEFINED_CURVE_FONT" [name];
    Colour "COLOUR_SPECIFICATION" [name];
    Rgb < Colour "COLOUR_RGB" [red green blue];
    NamedColour "PRE_DEFINED_ITEM DRAUGHTING_PRE_DEFINED_COLOUR" [name];
    Layer "PRESENTATION_LAYER_ASSIGNMENT" [name description assigned_items];
    Invisibility "INVISIBILITY" [invisible_items];

    Annotation < Styled "ANNOTATION_OCCURRENCE DRAUGHTING_ANNOTATION_OCCURRENCE TESSELLATED_ANNOTATION_OCCURRENCE
        ANNOTATION_CURVE_OCCURRENCE ANNOTATION_FILL_AREA_OCCURRENCE ANNOTATION_POINT_OCCURRENCE LEADER_CURVE
        ANNOTATION_TEXT_OCCURRENCE ANNOTATION_SYMBOL_OCCURRENCE DIMENSION_CURVE PROJECTION_CURVE" [];
    Placeholder < Annotation "ANNOTATION_PLACEHOLDER_OCCURRENCE ANNOTATION_PLACEHOLDER_OCCURRENCE_WITH_LEADER_LINE" [];
    AnnotationPlane < Annotation "ANNOTATION_PLANE" [elements];
    FillArea < Item "ANNOTATION_FILL_AREA" [boundaries];
    Text < Item "TEXT_LITERAL TEXT_LITERAL_WITH_DELINEATION" [literal placement alignment path font];
    BoxedText < Text "TEXT_LITERAL_WITH_EXTENT" [extent];
    CompositeText < Item "COMPOSITE_TEXT COMPOSITE_TEXT_WITH_EXTENT" [collected_text];
    Extent < Item "PLANAR_EXTENT" [size_in_x size_in_y];
    Callout < Item "DRAUGHTING_CALLOUT" [contents];
}

impl Kind {
    /// `keyword` is in capitals.
    pub(super) fn of(keyword: &[u8]) -> Self {
        static KINDS: LazyLock<FxHashMap<&[u8], Kind>> = LazyLock::new(|| {
            let pairs =
                |row: &'static Row| row.keywords.split_whitespace().map(|word| (word.as_bytes(), row.kind));
            ROWS.iter().flat_map(pairs).collect()
        });
        KINDS.get(keyword).copied().unwrap_or_else(|| match keyword {
            _ if keyword.ends_with(b"_SHAPE_REPRESENTATION") => Self::Shape,
            _ if keyword.starts_with(b"TESSELLATED_SHAPE_REPRESENTATION") => Self::Shape,
            _ if keyword.ends_with(b"_CALLOUT") => Self::Callout,
            _ => Self::Unknown,
        })
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// The keyword of the type that declares its attributes.
    pub(super) fn keyword(self) -> &'static str {
        self.row().keywords.split(' ').next().unwrap_or_default()
    }

    pub(super) fn attributes(self) -> &'static [&'static str] {
        self.row().attributes
    }

    /// The type itself, and then its supertypes.
    pub(super) fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |kind| kind.row().parent)
    }

    pub(super) fn is(self, ancestor: Self) -> bool {
        self.lineage().any(|kind| kind == ancestor)
    }

    /// For each type, whether it is this one or a subtype.
    pub(super) fn subtypes(self) -> Vec<bool> {
        ROWS.iter().map(|row| row.kind.is(self)).collect()
    }

    /// How many attributes come before its own in a simple instance.
    pub(super) fn inherited(self) -> usize {
        self.lineage().skip(1).map(|kind| kind.attributes().len()).sum()
    }
}
