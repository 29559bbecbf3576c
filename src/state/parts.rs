//! Notes which parts of the state are read and which are changed.
//!
//! This is how a cache learns what ends it: it depends on the parts that were read while its
//! entries were computed.

use std::cell::Cell;
use std::ops::BitOr;

/// Fields may share a part. That costs speed at worst, never a wrong verdict.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    FramebufferBindings,
    FramebufferNames,
    Framebuffers,
    /// Only whether each framebuffer's attachments are known.
    KnownFramebuffers,
    RenderbufferBinding,
    ActiveUnit,
    Units,
    Colors,
    Depth,
    Stencil,
    Rasterizer,
    ProgramBindings,
    Modes,
    DebugGroups,
    ImageNames,
    /// All of a texture or renderbuffer but its contents and its filters.
    Storage,
    /// Whether each image is defined, and who last wrote it.
    Contents,
    Filters,
    Programs,
    Fences,
    Tracking,
    LiveObjects,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts(u64);

impl Parts {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(!0);

    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl From<Part> for Parts {
    #[inline(always)]
    fn from(part: Part) -> Self {
        Self(1 << part as u32)
    }
}

impl BitOr for Parts {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Debug, Default)]
pub struct Accesses {
    read: Cell<Parts>,
    changed: Parts,
}

impl Accesses {
    #[inline(always)]
    pub fn note_read(&self, parts: impl Into<Parts>) {
        self.read.set(self.read.get() | parts.into());
    }

    #[inline(always)]
    pub fn note_change(&mut self, parts: impl Into<Parts>) {
        self.changed = self.changed | parts.into();
    }

    #[inline(always)]
    pub fn changed(&self) -> Parts {
        self.changed
    }

    #[inline(always)]
    pub fn take_read(&self) -> Parts {
        self.read.take()
    }

    #[inline(always)]
    pub fn take_changed(&mut self) -> Parts {
        std::mem::take(&mut self.changed)
    }
}

/// Declares a struct whose fields are private, and reached by two methods each.
///
/// `depth, depth_mut: Depth = Depth;` gives `depth()`, which notes a read of `Part::Depth`, and
/// `depth_mut()`, which notes a change of it. A change also counts for each part after a `+`.
macro_rules! tracked {
    ($(#[$attribute:meta])* pub struct $name:ident {
        $($(#[$doc:meta])* $field:ident, $change:ident: $type:ty = $part:ident $(+ $more:ident)*;)*
    }) => {
        $(#[$attribute])*
        pub struct $name {
            pub(super) accesses: $crate::state::parts::Accesses,
            $($field: $type,)*
        }

        impl $name {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $field(&self) -> &$type {
                self.accesses.note_read($crate::state::parts::Part::$part);
                &self.$field
            }

            #[inline(always)]
            pub fn $change(&mut self) -> &mut $type {
                self.accesses.note_change($crate::state::parts::Part::$part);
                $(self.accesses.note_change($crate::state::parts::Part::$more);)*
                &mut self.$field
            }
        )*}
    };
}
