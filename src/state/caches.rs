//! Every cache of one context. A verdict is kept only if the rules found nothing.

use super::cache::{Cache, Key};
use super::framebuffers::FramebufferId;
use super::objects::ObjectId;
use super::parts::Parts;
use super::texture_type::TextureType;

/// The frequent calls. Each kind has a cache of its own, so that it depends only on what it reads.
#[derive(Clone, Copy, Debug)]
pub enum CachedCall {
    BindFramebuffer,
    Attach,
    CompleteStatus,
    Draw,
}

/// A function and all of its arguments that the rules read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CallKey([u64; 2]);

impl CallKey {
    /// The key under which a call of this kind is kept. A draw is kept for each state.
    #[inline(always)]
    pub fn in_state(self, kind: CachedCall, fingerprint: u64) -> Self {
        let Self([enums, values]) = self;
        Self([enums, if matches!(kind, CachedCall::Draw) { values ^ fingerprint } else { values }])
    }

    /// `None` if an enum is too large to be a valid one.
    #[inline(always)]
    pub fn new(function: usize, enums: [u32; 3], values: [u32; 2]) -> Option<Self> {
        let [a, b, c] = enums.map(u64::from);
        let [low, high] = values.map(u64::from);
        let words = [(function as u64) << 48 | c << 32 | b << 16 | a, high << 32 | low];
        (a | b | c <= 0xFFFF).then_some(Self(words))
    }
}

impl Key for CallKey {
    /// By the name, and apart for each target and attachment point.
    #[inline(always)]
    fn slot(self) -> usize {
        let [enums, values] = self.0;
        (values.wrapping_mul(5) + (enums & 0xFF) + (enums >> 21 & 0xF)) as usize
    }
}

/// The groups of rules that a draw runs. A change of state reruns only those that read it.
#[derive(Clone, Copy, Debug)]
pub enum DrawRules {
    Program,
    Framebuffer,
    Textures,
    Outputs,
    Contents,
}

impl Key for FramebufferId {
    #[inline(always)]
    fn slot(self) -> usize {
        self.index()
    }
}

/// The arguments of `glBindTexture`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextureName {
    pub target: u32,
    pub name: u32,
}

impl Key for TextureName {
    #[inline(always)]
    fn slot(self) -> usize {
        self.name as usize
    }
}

/// A fingerprint of the state.
impl Key for u64 {
    #[inline(always)]
    fn slot(self) -> usize {
        self as usize
    }
}

/// The verdicts of one rule set.
#[derive(Debug)]
pub struct Verdicts {
    pub complete: Cache<FramebufferId>,
    pub draw: [Cache<()>; DrawRules::Contents as usize + 1],
}

#[derive(Debug)]
pub struct Caches {
    /// Whole calls that need nothing but forwarding and recording.
    pub calls: [Cache<CallKey>; CachedCall::Draw as usize + 1],
    /// For the active rule set, and for that of the version that the program asked for.
    pub verdicts: [Verdicts; 2],
    /// Framebuffers whose formats the driver has rendered to.
    pub accepted: Cache<FramebufferId>,
    /// The states in which recording a draw would change nothing.
    pub drawn: Cache<u64>,
    pub textures: Cache<TextureName, (TextureType, Option<ObjectId>)>,
    /// For a draw that breaks a rule: a hash of the labels that its message shows.
    pub labels: Cache<u64, u64>,
}

/// Room for the distinct draws, and the textures, of a large frame.
const PER_FRAME: usize = 8192;
const FRAMEBUFFERS: usize = 64;

impl Caches {
    pub(super) fn new() -> Self {
        let verdicts = |_| Verdicts {
            complete: Cache::new(FRAMEBUFFERS),
            draw: std::array::from_fn(|_| Cache::new(1)),
        };
        let [binds, attaches, statuses] = [FRAMEBUFFERS, FRAMEBUFFERS, 4].map(Cache::new);
        Self {
            calls: [binds, attaches, statuses, Cache::by_fingerprint(PER_FRAME)],
            verdicts: std::array::from_fn(verdicts),
            accepted: Cache::new(FRAMEBUFFERS),
            drawn: Cache::by_fingerprint(1024),
            textures: Cache::new(PER_FRAME),
            labels: Cache::by_fingerprint(256),
        }
    }

    #[inline(always)]
    pub(super) fn expire(&mut self, changed: Parts) {
        let Self { calls, verdicts, accepted, drawn, textures, labels } = self;
        calls.iter_mut().for_each(|cache| cache.expire(changed));
        for Verdicts { complete, draw } in verdicts {
            complete.expire(changed);
            draw.iter_mut().for_each(|cache| cache.expire(changed));
        }
        accepted.expire(changed);
        drawn.expire(changed);
        textures.expire(changed);
        labels.expire(changed);
    }
}
