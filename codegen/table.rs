//! Reads `src/entry/tracked/*.toml` and decides what each function of the library does.

use crate::registry::{Command, Registry};
use std::collections::BTreeMap;
use std::path::Path;

pub const FOLDER: &str = "src/entry/tracked";

/// One line of the table. `src/entry/tracked/README.md` explains the fields.
pub struct Entry {
    pub section: String,
    pub arguments: Vec<String>,
    fields: toml::Table,
}

impl Entry {
    pub fn field(&self, key: &str) -> Option<&str> {
        self.fields.get(key).map(|value| value.as_str().expect("a field is Rust code"))
    }
}

pub struct Function<'r> {
    pub name: &'r str,
    pub command: &'r Command,
    /// Its entry's index, if it is tracked.
    pub entry: Option<usize>,
    /// The function whose code and counter it shares: itself, or the one it is an alias of.
    pub root: &'r str,
}

pub struct Table<'r> {
    pub entries: Vec<Entry>,
    /// Sorted by name. A function's place here is its number.
    pub functions: Vec<Function<'r>>,
}

impl<'r> Table<'r> {
    pub fn read(registry: &'r Registry) -> std::io::Result<Self> {
        let mut paths: Vec<_> = std::fs::read_dir(FOLDER)?
            .map(|file| Ok(file?.path()))
            .collect::<std::io::Result<_>>()?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
        paths.sort();
        let mut entries = Vec::new();
        let mut patterns = Vec::new();
        for path in paths {
            read_file(&path, &mut entries, &mut patterns)?;
        }

        // An exact name comes before an alias of one, and that before a pattern.
        let mut chosen: BTreeMap<&str, usize> = BTreeMap::new();
        for with_stars in [false, true] {
            for (pattern, entry) in patterns.iter().filter(|(p, _)| p.contains('*') == with_stars) {
                let names = registry.commands.keys().filter(|name| fits(pattern, name));
                let count = names.map(|name| *chosen.entry(name).or_insert(*entry)).count();
                assert!(count > 0, "no function is named {pattern}");
            }
            for (name, command) in &registry.commands {
                if let Some(&entry) = command.alias_of.as_deref().and_then(|root| chosen.get(root))
                {
                    chosen.entry(name).or_insert(entry);
                }
            }
        }

        let function = |(name, command): (&'r String, &'r Command)| {
            let listed = chosen.get(name.as_str()).copied();
            let entry = listed.filter(|&entry| entries[entry].section != "untracked");
            let root =
                command.alias_of.as_deref().filter(|root| chosen.get(root).copied() == listed);
            (listed.is_some() || command.is_core).then(|| Function {
                name,
                command,
                entry,
                root: root.unwrap_or(name),
            })
        };
        let functions = registry.commands.iter().filter_map(function).collect();
        Ok(Self { entries, functions })
    }

    /// The name that a function's calls are counted under: `glBindFramebufferEXT` has rules of
    /// its own, and still counts as `glBindFramebuffer`.
    pub fn counted_as(&self, function: &Function<'r>) -> &'r str {
        let bare =
            ["EXT", "OES", "ARB"].iter().find_map(|vendor| function.root.strip_suffix(vendor));
        let is_tracked =
            |name: &&str| self.functions.iter().any(|f| f.name == *name && f.entry.is_some());
        bare.filter(is_tracked).unwrap_or(function.root)
    }

    /// The names of the call counters, in their order.
    pub fn counters(&self) -> Vec<&'r str> {
        let is_counted =
            |f: &&Function<'r>| f.entry.is_some_and(|e| self.entries[e].section != "window");
        let mut names: Vec<_> =
            self.functions.iter().filter(is_counted).map(|f| self.counted_as(f)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

fn read_file(
    path: &Path,
    entries: &mut Vec<Entry>,
    patterns: &mut Vec<(String, usize)>,
) -> std::io::Result<()> {
    let file: toml::Table = std::fs::read_to_string(path)?
        .parse()
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    for (section, lines) in file {
        for (signature, value) in lines.as_table().expect("the top level holds sections") {
            let (names, arguments) = signature.split_once('(').unwrap_or((signature, ""));
            patterns.extend(names.split_whitespace().map(|name| (name.to_owned(), entries.len())));
            let arguments = arguments.split([',', ' ', ')']).filter(|word| !word.is_empty());
            let fields = value.as_table().cloned();
            entries.push(Entry {
                section: section.clone(),
                arguments: arguments.map(str::to_owned).collect(),
                fields: fields
                    .unwrap_or_else(|| [("do".into(), value.clone())].into_iter().collect()),
            });
        }
    }
    Ok(())
}

fn fits(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        None => pattern == name,
        Some((prefix, rest)) => name
            .strip_prefix(prefix)
            .is_some_and(|tail| (0..=tail.len()).any(|start| fits(rest, &tail[start..]))),
    }
}
