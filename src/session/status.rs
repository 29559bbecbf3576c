//! A framebuffer's status: as the program asks GL for it, and as the C API describes it.

use super::{Session, Watch};
use crate::call::{CheckStatus, READ, Which};
use crate::gl::{self, Name};
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::report::class::Class;
use crate::report::text;
use crate::rules::completeness::{self, Completeness};
use crate::rules::message::{MessageBuilder, Row};
use crate::rules::validator::Outlook;
use crate::rules::{self, Validator};
use crate::state::context::Context;

/// Whether the driver can be asked about a framebuffer. On ES 2.0, Mesa binds to the read target
/// and has no query for it.
pub(super) fn is_askable(context: &Context, host: &Capabilities, which: Which) -> bool {
    which != READ
        || host.has(Feature::ReadDrawTargets)
        || context.framebuffers.draw == context.framebuffers.read
}

impl Session {
    /// The driver's own status for a framebuffer.
    pub(super) fn driver_status(&self, which: Which) -> Option<u32> {
        let target = match which {
            Which::Bound(target) if self.host.has(Feature::ReadDrawTargets) => target,
            _ => gl::FRAMEBUFFER,
        };
        is_askable(&self.context, &self.host, which).then(|| self.driver.status(which, target))
    }

    /// The status by the rules in force. `None` if it is not known.
    fn expected_status(&self, which: Which) -> Option<u32> {
        self.look(|view| {
            let framebuffer = view.framebuffer(which)?;
            match completeness::of(view, &self.standard.caps, framebuffer) {
                Completeness::Complete => Some(gl::FRAMEBUFFER_COMPLETE),
                Completeness::Incomplete(reason) => Some(reason.status()),
                Completeness::Unknown => None,
            }
        })
    }

    /// Explains a status other than complete. A target's own status replaces the driver's.
    pub fn status_given(&mut self, call: &CheckStatus, watch: Watch, status: &mut u32) {
        if !self.conclude(call, watch) || *status == 0 {
            return;
        }
        let epoch = self.group.shape_epoch();
        let mut expected = self.expected_status(call.framebuffer);
        let is_complete = |status| status == gl::FRAMEBUFFER_COMPLETE;
        if expected.is_some_and(|expected| is_complete(expected) != is_complete(*status))
            && self.audit()
        {
            expected = self.expected_status(call.framebuffer);
        }
        if self.self_checks {
            self.compare_status(call.framebuffer, *status);
        }
        match expected {
            Some(gl::FRAMEBUFFER_COMPLETE) if !is_complete(*status) => {
                self.report_refusal(call.framebuffer, *status, Class::Note)
            }
            Some(gl::FRAMEBUFFER_COMPLETE) => {
                let framebuffer = self.context.framebuffers.get(call.framebuffer);
                framebuffer.into_iter().for_each(|f| f.memos.was_called_complete.confirm(epoch));
            }
            None => {}
            Some(incomplete) => {
                if self.target.is_some() {
                    *status = incomplete;
                }
                if !is_complete(*status) {
                    self.report_on(call.framebuffer, Class::Note, rules::status_note);
                }
            }
        }
    }

    /// The framebuffer that is bound to a target, its status and its attachments, as text.
    pub fn describe(&self, target: u32) -> Option<String> {
        let which = Which::Bound(target);
        let status = self
            .expected_status(which)
            .map_or("status unknown".into(), |status| Name(status).to_string());
        self.look(|view| {
            let framebuffer = view.framebuffer(which)?;
            let teller = MessageBuilder::new(view, &self.standard.caps);
            let mut lines = vec![format!("{}: {status}", teller.framebuffer(framebuffer))];
            let mut validator =
                Validator::new(view, &self.standard.caps, Outlook::InForce, self.site).explaining();
            rules::status_note(&mut validator, framebuffer);
            let rows: Vec<_> = teller.rows(framebuffer).into_iter().map(Row::located).collect();
            lines.extend(text::table(&rows));
            for message in
                validator.violations.into_iter().filter_map(|violation| violation.message)
            {
                lines.extend([format!("  {}", message.text), format!("  help: {}", message.help)]);
            }
            Some(lines.iter().map(|line| text::printable(line) + "\n").collect())
        })
    }
}
