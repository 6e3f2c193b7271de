//! Where a plane cuts the models: quickly on the mesh for the caps, and on the true faces for the outline.

mod chains;
mod cut;
mod refine;

pub(crate) use cut::Section;
pub(crate) use refine::SectionOutline;
