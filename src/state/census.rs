//! Counts live objects by the call that made them, to notice those that pile up.

use super::site::Site;
use rustc_hash::FxHashMap;

/// A pile that reaches no new height for this many frames has stopped growing.
const PAUSE: u64 = 120;

#[derive(Clone, Copy, Debug, Default)]
pub struct Pile {
    pub live: u64,
    highest: u64,
    last_growth: u64,
    /// Frames in which it reached a new height, since its last pause.
    pub growing_frames: u64,
}

#[derive(Debug, Default)]
pub struct Census {
    piles: FxHashMap<Site, Pile>,
    /// Swaps by any context of the group.
    pub frame: u64,
}

impl Census {
    pub fn pile(&self, site: Site) -> Pile {
        let pile = self.piles.get(&site).copied().unwrap_or_default();
        let has_paused = self.frame - pile.last_growth > PAUSE;
        Pile { growing_frames: if has_paused { 0 } else { pile.growing_frames }, ..pile }
    }

    pub fn add(&mut self, site: Site) {
        let mut pile = self.pile(site);
        pile.live += 1;
        if pile.live > pile.highest {
            pile.highest = pile.live;
            pile.growing_frames += u64::from(pile.last_growth != self.frame);
            pile.last_growth = self.frame;
        }
        self.piles.insert(site, pile);
    }

    pub fn remove(&mut self, site: Site) {
        if let Some(pile) = self.piles.get_mut(&site) {
            pile.live = pile.live.saturating_sub(1);
        }
    }
}
