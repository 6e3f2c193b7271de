//! The kinds of finding. A test holds the tables of `docs/findings.md` to this list.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    /// A reader may trip on it.
    Warning,
    /// The standard forbids it, or part of the model is left out.
    Error,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $title:literal;)*) => {
        /// What a finding is about. It prints as its name.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $(#[doc = $title] $variant),*
        }

        impl Code {
            #[cfg(test)]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// Stable, in kebab case: scripts match on it.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub(crate) fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity),* }
            }

            /// What the code means, in a few words.
            pub(crate) fn title(self) -> &'static str {
                match self { $(Self::$variant => $title),* }
            }
        }
    };
}

codes! {
    // Records
    RecordLength "record-length" Warning "Records are not 80 bytes long";
    ForeignLine "foreign-line" Warning "Lines that are not records";
    SectionLetter "section-letter" Warning "Section letters in lower case";
    SectionOrder "section-order" Error "Sections out of order";
    SequenceNumber "sequence-number" Error "Wrong sequence numbers";
    NoTerminate "no-terminate" Warning "No Terminate record";
    TerminateCount "terminate-count" Warning "Wrong counts in the Terminate record";
    CutOff "cut-off" Error "The file is cut off";
    Utf16 "utf-16" Warning "The file is in UTF-16";
    NoBreakSpaces "no-break-spaces" Warning "Blanks are no-break spaces";
    CompressedForm "compressed-form" Warning "The file is in the compressed form";
    NonAscii "non-ascii" Warning "Text that is not ASCII";
    DirectoryGap "directory-gap" Error "Directory entries are missing";
    DirectoryField "directory-field" Error "A directory field is not a number";
    DirectoryType "directory-type" Error "An entry's two lines disagree on its type";
    ParameterPointer "parameter-pointer" Error "An entry points to the wrong parameter record";
    ParameterLineCount "parameter-line-count" Warning "An entry miscounts its parameter records";
    ParameterOwner "parameter-owner" Warning "Parameter records name the wrong entry";
    NoParameters "no-parameters" Error "An entity has no parameter records";
    ParameterType "parameter-type" Error "The parameters are those of another type";
    UnterminatedRecord "unterminated-record" Warning "Parameters with no closing delimiter";
    StringCount "string-count" Warning "A string is not as long as its count";

    // The Global section
    NoGlobal "no-global" Error "No Global section";
    GlobalField "global-field" Warning "A Global field has an illegal value";
    UnknownUnit "unknown-unit" Error "The unit is unknown";
    UnitMismatch "unit-mismatch" Warning "The unit's flag and name disagree";
    ModelScale "model-scale" Warning "The model space scale is unusable";

    // Values and pointers
    UnknownType "unknown-type" Warning "An entity type that IGES 5.3 does not define";
    IllegalForm "illegal-form" Error "A form that the type does not have";
    DirectoryValue "directory-value" Error "An illegal colour, line font, weight or status";
    IgnoredStructure "ignored-structure" Warning "A structure field with no meaning";
    BadValue "bad-value" Error "A value that cannot be read as what it should be";
    DecimalComma "decimal-comma" Error "Numbers written with decimal commas";
    BadCount "bad-count" Error "A count that the record does not bear out";
    ExtraValues "extra-values" Warning "Values after the entity's last parameter";
    IllegalValue "illegal-value" Error "A flag or code outside its range";
    CharacterCount "character-count" Warning "A note miscounts its characters";
    DanglingPointer "dangling-pointer" Error "A pointer to no entity";
    MissingPart "missing-part" Error "An entity lacks one that it is made from";
    WrongTarget "wrong-target" Error "A pointer to the wrong type of entity";
    PointerSign "pointer-sign" Warning "A pointer with the wrong sign";
    Cycle "cycle" Error "An entity is defined through itself";
    UnflaggedPart "unflagged-part" Warning "A part is flagged as independent";
    Orphan "orphan" Warning "A dependent entity has no parent";
    MacroFailed "macro-failed" Error "A macro cannot be run";

    // Geometry
    ArcEnd "arc-end" Error "An arc ends off its circle";
    ConicEnd "conic-end" Error "A conic arc ends off its conic";
    CompositeGap "composite-gap" Error "A composite curve is broken";
    BadKnots "bad-knots" Error "Knots, breakpoints or a degree that make no spline";
    BadWeights "bad-weights" Error "Weights that are not positive";
    PolynomialFlag "polynomial-flag" Warning "A rational spline is flagged as polynomial";
    ParameterRange "parameter-range" Warning "A spline's range is missing or outside its knots";
    BadSize "bad-size" Error "A size or direction is zero or negative";
    NotOrthonormal "not-orthonormal" Error "A matrix scales or shears";
    MatrixForm "matrix-form" Error "A matrix's form does not fit its handedness";
    OpenLoop "open-loop" Error "A face's loop does not close";
    TrimMismatch "trim-mismatch" Warning "Trims disagree with their 3D curves";
    ListIndex "list-index" Error "An edge or vertex index outside its list";
    OpenShell "open-shell" Error "A shell that should be closed is open";
    NonManifoldEdge "non-manifold-edge" Error "An edge lies on more than two faces";
    FaceOrientation "face-orientation" Error "Neighbouring faces of a shell face opposite ways";
    BooleanTree "boolean-tree" Error "A Boolean tree is not an expression";
    UnusableGeometry "unusable-geometry" Error "An entity describes no shape";

    // Drawing and meshing
    GeometryRepaired "geometry-repaired" Warning "A fault was worked round";
    FaceRepaired "face-repaired" Warning "A face's trims were mended for meshing";
    FaceDoubled "face-doubled" Warning "A face is written twice";
    FaceNotMeshed "face-not-meshed" Error "A face is drawn as its outline only";
    BodyOpen "body-open" Warning "Faces could not be closed into a solid";
    Faceted "faceted" Warning "A Boolean tree is exported as flat facets";
    ExternalReference "external-reference" Warning "A referenced file or definition was not found";
    NestingLimit "nesting-limit" Error "Groups, instances, matrices or files nest too deep";
    InstanceLimit "instance-limit" Error "Too many instances";
    ToleranceLimit "tolerance-limit" Warning "The tolerance asked for is too fine";
    AnnotationIncomplete "annotation-incomplete" Warning "Annotation lacks a part";
    AnnotationNotDrawn "annotation-not-drawn" Warning "Annotation too large or small to draw";
    AnnotationTooLarge "annotation-too-large" Warning "Annotation with too many strokes";
    HatchPattern "hatch-pattern" Warning "A fill pattern is drawn as plain lines";
    HatchTooDense "hatch-too-dense" Warning "Hatching is drawn as a solid fill";
    ViewVolume "view-volume" Warning "A view's clipping or eye is unusable";
    DrawingView "drawing-view" Warning "A drawing lists something that is not a view";
    SheetTooLarge "sheet-too-large" Warning "A sheet with too many strokes";

    // NASA-IGES
    NasaEntity "nasa-entity" Error "An entity type outside the profile";
    NasaForm "nasa-form" Error "A form outside the profile";
    NasaPointer "nasa-pointer" Error "A pointer to an entity outside the profile";
    NasaComposite "nasa-composite" Error "A composite curve within another";
    NasaBoundary "nasa-boundary" Error "A trim with no curve in parameter space";
    NasaFont "nasa-font" Error "A note in a font other than 1";
    NasaDirectory "nasa-directory" Error "A directory field that the profile forbids";
    NasaGlobal "nasa-global" Error "A header field that the profile forbids";
    NasaUnconverted "nasa-unconverted" Warning "An entity too damaged to translate";

    // DXF and DXB
    DxfDamaged "dxf-damaged" Error "A damaged record is left out";
    DxfTruncated "dxf-truncated" Error "The drawing is cut short";
    DxfBlockCycle "dxf-block-cycle" Error "A block contains itself";
    DxfNestingLimit "dxf-nesting-limit" Error "Blocks nest too deep";
    DxfLimit "dxf-limit" Warning "A hatch or array is too large to draw in full";
    DxfMissingBlock "dxf-missing-block" Warning "An inserted block is not defined";
    DxfDegenerate "dxf-degenerate" Warning "An entity has no size";
    DxfUnsupported "dxf-unsupported" Warning "Entities of an unsupported type are not drawn";
    DxfNoUnits "dxf-no-units" Warning "The drawing has no units";
    DxfCodePage "dxf-code-page" Warning "The code page was guessed";
    DxfDecimalComma "dxf-decimal-comma" Warning "Numbers have decimal commas";

    // STEP
    StepDamaged "step-damaged" Error "A record is damaged or missing";
    StepTruncated "step-truncated" Error "The STEP file is cut off";
    StepLimit "step-limit" Error "Records nest or repeat beyond a limit";
    StepUnsupported "step-unsupported" Warning "Records of an unsupported type are not drawn";
    StepNoUnits "step-no-units" Warning "The STEP file has no units";
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl serde::Serialize for Code {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
