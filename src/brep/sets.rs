//! Disjoint sets whose members know whether they are flipped against each other.

pub(super) struct Sets {
    /// Each member's parent, and whether it is flipped against it.
    parents: Vec<(u32, bool)>,
    /// Zero except at roots.
    sizes: Vec<u32>,
}

impl Sets {
    pub(super) fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).map(|n| (n, false)).collect(), sizes: vec![1; count] }
    }

    /// Adds a member in a set of its own.
    pub(super) fn grow(&mut self) {
        self.parents.push((self.parents.len() as u32, false));
        self.sizes.push(1);
    }

    /// The root of a member's set, and whether the member is flipped against it.
    pub(super) fn root(&self, mut member: usize) -> (usize, bool) {
        let mut flipped = false;
        while self.sizes[member] == 0 {
            let (parent, flip) = self.parents[member];
            (member, flipped) = (parent as usize, flipped != flip);
        }
        (member, flipped)
    }

    pub(super) fn size_if_root(&self, member: usize) -> usize {
        self.sizes[member] as usize
    }

    /// Does nothing if they are in one set already.
    pub(super) fn join(&mut self, a: usize, b: usize, flipped: bool) {
        let ((a, a_flipped), (b, b_flipped)) = (self.root(a), self.root(b));
        if a != b {
            let (large, small) = if self.sizes[a] >= self.sizes[b] { (a, b) } else { (b, a) };
            self.parents[small] = (large as u32, flipped ^ a_flipped ^ b_flipped);
            self.sizes[large] += std::mem::take(&mut self.sizes[small]);
        }
    }
}
