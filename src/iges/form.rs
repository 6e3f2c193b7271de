//! The form numbers that code singles out. `kind` lists them all.

// Of copious data.
pub(crate) const PLANAR_POLYLINE: i32 = 11;
pub(crate) const POLYLINE: i32 = 12;
pub(crate) const CENTRE_LINE: i32 = 20;
pub(crate) const CENTRE_LINE_THROUGH_CIRCLES: i32 = 21;
pub(crate) const FIRST_SECTION_LINES: i32 = 31;
pub(crate) const LAST_SECTION_LINES: i32 = 38;
pub(crate) const WITNESS_LINE: i32 = 40;
pub(crate) const CLOSED_POLYLINE: i32 = 63;

// Of a line.
pub(crate) const SEGMENT: i32 = 0;
pub(crate) const RAY: i32 = 1;
pub(crate) const ENDLESS_LINE: i32 = 2;

// Of an associativity.
pub(crate) const GROUP: i32 = 1;
pub(crate) const OLD_INDEX_OR_LEVELS: i32 = 2;
pub(crate) const VIEWS_VISIBLE: i32 = 3;
pub(crate) const VIEWS_VISIBLE_WITH_LOOKS: i32 = 4;
pub(crate) const LABEL_DISPLAY: i32 = 5;
pub(crate) const PLAIN_GROUP: i32 = 7;
pub(crate) const SINGLE_PARENT: i32 = 9;
pub(crate) const EXTERNAL_INDEX: i32 = 12;
pub(crate) const ORDERED_GROUP: i32 = 14;
pub(crate) const PLAIN_ORDERED_GROUP: i32 = 15;
pub(crate) const SEGMENTED_VIEWS: i32 = 19;

// Of a property.
pub(crate) const DEFINITION_LEVELS: i32 = 1;
pub(crate) const LEVEL_FUNCTION: i32 = 3;
pub(crate) const HIERARCHY: i32 = 10;
pub(crate) const TABULAR_DATA: i32 = 11;
pub(crate) const NAME: i32 = 15;
pub(crate) const DRAWING_SIZE: i32 = 16;
pub(crate) const DRAWING_UNITS: i32 = 17;
pub(crate) const CHARACTER_SPACING: i32 = 18;
pub(crate) const GENERIC_DATA: i32 = 27;
pub(crate) const BASIC_DIMENSION: i32 = 31;
pub(crate) const SHEET_ID: i32 = 33;
pub(crate) const UNDERSCORE: i32 = 34;
pub(crate) const OVERSCORE: i32 = 35;
pub(crate) const DIMENSION_DISPLAY: i32 = 30;

// Of a shell.
pub(crate) const CLOSED_SHELL: i32 = 1;
pub(crate) const OPEN_SHELL: i32 = 2;

// Of a conic arc.
pub(crate) const PARABOLA: i32 = 3;

// Of an analytic surface.
pub(crate) const PARAMETERISED: i32 = 1;

// Of a matrix that is the coordinate system of a node.
pub(crate) const CARTESIAN_SYSTEM: i32 = 10;
pub(crate) const CYLINDRICAL_SYSTEM: i32 = 11;
pub(crate) const SPHERICAL_SYSTEM: i32 = 12;

// Of a drawing, and of a view.
pub(crate) const ROTATED_VIEWS: i32 = 1;
pub(crate) const PERSPECTIVE: i32 = 1;

// Of an external reference.
pub(crate) const ONE_DEFINITION: i32 = 0;
pub(crate) const WHOLE_FILE: i32 = 1;
pub(crate) const NATIVE_REFERENCE: i32 = 3;
pub(crate) const LIBRARY_REFERENCE: i32 = 4;

// Of a note.
pub(crate) const FIRST_FRACTION: i32 = 100;
pub(crate) const LAST_FRACTION: i32 = 105;
