//! What is exported.

use std::borrow::Cow;
use std::path::Path;

use super::subset::{Filter, subset};
use crate::iges::Document;
use crate::scene::Scene;

#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) document: &'a Document,
    /// Names the whole, in the formats that have names.
    pub(crate) title: &'a str,
    /// Where the files that the document refers to are looked for.
    pub(crate) folder: Option<&'a Path>,
    /// Narrows what is meshed. The exact model is narrowed by the options' `only` instead.
    pub(crate) filter: Option<Filter<'a>>,
}

impl Source<'_> {
    pub(super) fn filtered<'s>(&self, scene: &'s Scene) -> Cow<'s, Scene> {
        self.filter.map_or(Cow::Borrowed(scene), |keeps| Cow::Owned(subset(scene, keeps)))
    }
}
