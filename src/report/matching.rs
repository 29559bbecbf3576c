//! Decides whether a suppression mutes a finding.

use super::document::Finding;
use crate::config::suppression::Suppression;

impl Suppression {
    pub fn matches(&self, finding: &Finding) -> bool {
        let module = finding.at.module.as_str();
        let functions = finding.at.function.iter().chain(&finding.at.inlined_into);
        let labels = finding.labels.iter().chain(&finding.debug_groups);
        fits(&self.rule, [finding.rule.as_str()])
            && fits(&self.module, [module, finding.at.module_name()])
            && fits(&self.function, functions.flat_map(|name| [name, without_parameters(name)]))
            && fits(&self.label, labels.map(String::as_str))
    }
}

/// Every text in which `Suppression::matches` may find a pattern.
pub fn compared_texts(finding: &Finding) -> impl Iterator<Item = &String> {
    let Finding { rule, at, labels, debug_groups, .. } = finding;
    let functions = at.function.iter().chain(&at.inlined_into);
    [rule, &at.module].into_iter().chain(functions).chain(labels).chain(debug_groups)
}

fn without_parameters(function: &str) -> &str {
    match function.rfind('(') {
        Some(start) if start > 0 => &function[..start],
        _ => function,
    }
}

fn fits<'a>(pattern: &Option<String>, names: impl IntoIterator<Item = &'a str>) -> bool {
    pattern.as_ref().is_none_or(|pattern| names.into_iter().any(|name| glob(pattern, name)))
}

fn glob(pattern: &str, name: &str) -> bool {
    let Some((prefix, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, suffix) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(prefix).and_then(|name| name.strip_suffix(suffix));
    inner.is_some_and(|inner| {
        middle.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1)).is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_stands_for_any_run() {
        for (pattern, name, wanted) in [
            ("blur", "blur", true),
            ("blur", "blur_pass", false),
            ("blur*", "blur_pass", true),
            ("*a*b*", "xaxbx", true),
            ("*b*a*", "xaxbx", false),
            ("ab*ba", "aba", false),
            ("*", "", true),
        ] {
            assert_eq!(glob(pattern, name), wanted, "{pattern} on {name}");
        }
    }
}
