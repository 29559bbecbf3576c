//! Runs the rules through the caches, so that a call that was clean before costs a look-up.

use super::verdict::Verdict;
use super::{Session, programs};
use crate::call::Draw;
use crate::rules::validator::{Check, Prediction};
use crate::state::caches::{CachedCall, CallKey, Capacity};
use crate::state::tracker::Tracker;

impl Session {
    /// Whether the rules found nothing in this very call, and all that they read is unchanged.
    #[inline(always)]
    pub fn has_clean_verdict(&self, kind: CachedCall, key: CallKey) -> bool {
        let key = key.in_state(kind, self.state.context.fingerprint());
        self.state.cached(|caches| &caches.calls[kind as usize], key).is_some()
    }

    /// For a draw that has a clean verdict: whether the caches know that it fits its buffers too.
    /// If they are static, `Tracker::is_repeated_draw` knows the whole draw from then on.
    #[inline(always)]
    pub fn complete_draw_verdict(&mut self, draw: &Draw, function: usize) -> bool {
        let Some(capacity) = self.fitting_capacity(draw) else { return false };
        if !capacity.is_streamed {
            self.state.add_clean_draw(draw, function);
        }
        true
    }

    /// The cached capacity of a draw's buffers, if the draw fits it.
    #[inline(always)]
    fn fitting_capacity(&self, draw: &Draw) -> Option<Capacity> {
        let Tracker { context, .. } = &self.state;
        let capacity = self.state.cached(|caches| &caches.capacities, context.inputs_fingerprint());
        capacity.filter(|&capacity| {
            draw.fits(capacity, |offset, width| {
                let key = context.indices_fingerprint(offset, draw.count, width);
                self.state.cached(|caches| &caches.index_ranges, key)
            })
        })
    }

    /// Whether a draw is sure to break no rule on buffers.
    pub fn fits_buffers(&mut self, draw: &Draw) -> bool {
        self.fitting_capacity(draw).is_some() || {
            programs::learn_interfaces(&mut self.state, &mut self.host);
            let rules = &self.rules;
            self.state.with_caches(|scope, caches| rules.fits_buffers(draw, scope.view(), caches))
        }
    }

    /// `None` if the call needs only to be forwarded and recorded. That is then cached.
    #[inline(always)]
    pub(super) fn run_rules<C: Check + ?Sized>(&mut self, call: &C) -> Option<Verdict> {
        let (rules, accepted, site) = (&self.rules, &self.accepted_formats, self.state.site);
        let verdict = self.state.with_caches(|scope, caches| {
            let (view, mut found) = (scope.view(), None);
            let fits = call
                .as_draw()
                .is_none_or(|draw| caches.is_some() && rules.fits_buffers(draw, view, caches));
            let (place, state) = (call.cache_key(site.function()), view.context.fingerprint());
            let cache = caches.zip(place).map(|(caches, (kind, _))| &caches.calls[kind as usize]);
            let key = place.map(|(kind, key)| key.in_state(kind, state)).unwrap_or_default();
            view.cached(cache.filter(|_| fits), key, || {
                let mut verdict = rules.cached_verdict(call, site, view, caches, fits);
                let [first, second] = call.uses();
                if !accepted.covers(first, view, caches) || !accepted.covers(second, view, caches) {
                    verdict.prediction = Prediction::AskDriver;
                }
                if verdict.is_clean() && verdict.prediction != Prediction::AskDriver {
                    return Some(());
                }
                found = Some(verdict);
                None
            });
            found
        });
        // A refill of any buffer ends the cached capacities, perhaps before this draw comes again.
        if let (None, Some(draw), Some((kind, key))) =
            (&verdict, call.as_draw(), call.cache_key(site.function()))
            && self.has_clean_verdict(kind, key)
        {
            self.complete_draw_verdict(draw, site.function());
        }
        verdict
    }
}
