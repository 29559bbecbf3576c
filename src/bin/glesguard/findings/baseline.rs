//! The findings that a code base has accepted, known by names that outlast a rebuild.

use super::merge::Site;
use super::source_path::{portable, unversioned};
use crate::options::absolute;
use glesguard::config::text::{Mistake, Text};
use glesguard::config::toml::{self, Entry, canonical, quoted};
use glesguard::report::document::{Finding, Place};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

const FORMAT_VERSION: i64 = 1;
const MAX_BYTES: u64 = 16 << 20;

#[derive(Debug, Default, PartialEq)]
pub struct Baseline {
    /// Sorted, so that the entries of one function lie together.
    accepted: Vec<Accepted>,
}

/// A name that is not known is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Accepted {
    rule: String,
    function: String,
    file: String,
    module: String,
    call: String,
    /// How many call sites there may be.
    sites: usize,
}

/// More call sites fit an entry than it accepts, and nothing tells which of them are new.
pub struct Excess {
    pub example: usize,
    pub found: usize,
    pub accepted: usize,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Mistake> {
        Self::parse(&Text::read_at_most(path, MAX_BYTES, "")?)
    }

    pub fn parse(text: &Text) -> Result<Self, Mistake> {
        let mut accepted = Vec::new();
        for entry in toml::entries(text, FORMAT_VERSION)? {
            if entry.name() != "finding" {
                return Err(entry.unknown("version, finding"));
            }
            for table in entry.list()? {
                accepted.push(Accepted::read(table)?);
            }
        }
        accepted.sort();
        Ok(Self { accepted })
    }

    pub fn accepting(findings: &[Finding]) -> Self {
        let mut entries = BTreeMap::<Accepted, HashSet<Site>>::new();
        let mut modules = BTreeMap::new();
        for finding in findings {
            let mut entry = Accepted::describing(finding);
            if !entry.file.is_empty() {
                // A source file that is linked into several modules still gets one entry.
                let module = std::mem::take(&mut entry.module);
                entry.module = modules.entry(entry.clone()).or_insert(module).clone();
            }
            entries.entry(entry).or_default().insert(Site::of(&finding.at));
        }
        let counted = |(entry, sites): (_, HashSet<_>)| Accepted { sites: sites.len(), ..entry };
        Self { accepted: entries.into_iter().map(counted).collect() }
    }

    /// Also accepts what `other` does.
    pub fn add(&mut self, mut other: Self) {
        self.accepted.append(&mut other.accepted);
        self.accepted.sort();
        self.accepted.dedup_by(|later, kept| {
            let is_same = later.has_scope_of(kept);
            if is_same {
                kept.sites = kept.sites.max(later.sites);
            }
            is_same
        });
    }

    pub fn to_toml(&self) -> String {
        let mut toml = String::from("# Accepted findings, for `glesguard run --baseline`.\n");
        toml += &format!("version = {FORMAT_VERSION}\n");
        for Accepted { rule, call, function, file, module, sites } in &self.accepted {
            toml += "\n[[finding]]\n";
            let keys = ["rule", "call", "function", "file", "module"];
            for (key, name) in keys.iter().zip([rule, call, function, file, module]) {
                if !name.is_empty() {
                    toml += &format!("{key} = {}\n", quoted(name));
                }
            }
            toml += &format!("sites = {sites}\n");
        }
        toml
    }

    pub fn lists(&self, finding: &Finding) -> bool {
        self.entry_for(finding).is_some()
    }

    /// Whether each finding is accepted, and the entries that were outgrown.
    pub fn review(&self, findings: &[Finding]) -> (Vec<bool>, Vec<Excess>) {
        let mut members = BTreeMap::<usize, Vec<usize>>::new();
        for (index, finding) in findings.iter().enumerate() {
            if let Some(entry) = self.entry_for(finding) {
                members.entry(entry).or_default().push(index);
            }
        }
        let mut is_accepted = vec![false; findings.len()];
        let mut excesses = Vec::new();
        for (entry, members) in members {
            let sites: HashSet<_> = members.iter().map(|&i| Site::of(&findings[i].at)).collect();
            let (found, accepted) = (sites.len(), self.accepted[entry].sites);
            if found <= accepted {
                members.into_iter().for_each(|index| is_accepted[index] = true);
            } else {
                excesses.push(Excess { example: members[0], found, accepted });
            }
        }
        (is_accepted, excesses)
    }

    /// Of the entries that fit, the one that names most of the file's path.
    fn entry_for(&self, finding: &Finding) -> Option<usize> {
        let wanted = (&*finding.rule, finding.at.function.as_deref().unwrap_or_default());
        let first = self.accepted.partition_point(|e| (&*e.rule, &*e.function) < wanted);
        let entries = self.accepted.iter().enumerate().skip(first);
        entries
            .take_while(|(_, entry)| (&*entry.rule, &*entry.function) == wanted)
            .filter(|(_, entry)| entry.call.eq_ignore_ascii_case(&finding.call))
            .filter(|(_, entry)| entry.holds(&finding.at))
            .max_by_key(|(_, entry)| match finding.at.file {
                Some(_) => (entry.file.len(), entry.sites),
                None => (usize::from(entry.file.is_empty()), entry.sites),
            })
            .map(|(index, _)| index)
    }
}

impl Accepted {
    fn describing(finding: &Finding) -> Self {
        Self {
            rule: finding.rule.clone(),
            function: finding.at.function.clone().unwrap_or_default(),
            file: finding.at.file.as_deref().map(portable).unwrap_or_default(),
            module: unversioned(finding.at.module_name()).into(),
            call: finding.call.clone(),
            sites: 0,
        }
    }

    fn read(table: Entry<'_>) -> Result<Self, Mistake> {
        let unnamed = table.mistake("a finding needs a `rule` and a `call`");
        let mut accepted = Self { sites: 1, ..Self::default() };
        for entry in table.table()? {
            let name = || entry.string().map(|name| name.trim().to_owned());
            match entry.name().as_str() {
                "rule" => accepted.rule = canonical(&name()?),
                "call" => accepted.call = name()?,
                "function" => accepted.function = name()?,
                "file" => accepted.file = name()?,
                "module" => accepted.module = name()?,
                "sites" => match usize::try_from(entry.integer()?) {
                    Ok(sites) => accepted.sites = sites,
                    Err(_) => return Err(entry.mistake("`sites` cannot be negative")),
                },
                _ => return Err(entry.unknown("rule, call, function, file, module, sites")),
            }
        }
        if accepted.rule.is_empty() || accepted.call.is_empty() {
            Err(unnamed)
        } else {
            Ok(accepted)
        }
    }

    fn has_scope_of(&self, other: &Self) -> bool {
        (&self.rule, &self.function, &self.file, &self.module)
            == (&other.rule, &other.function, &other.file, &other.module)
            && self.call.eq_ignore_ascii_case(&other.call)
    }

    /// By source file where both sides know it, and else by module.
    fn holds(&self, place: &Place) -> bool {
        match place.file.as_deref().filter(|_| !self.file.is_empty()) {
            Some(file) => absolute(Path::new(file)).ends_with(&self.file),
            None => self.module == unversioned(place.module_name()),
        }
    }
}
