//! Findings and the closing summary as text.

use super::class::Class;
use super::document::{AttachmentRow, Finding, MAX_FINDINGS, Report};
use std::fmt::Write;

/// Colour goes to a terminal only, and not when `NO_COLOR` is set.
pub fn wants_color(is_terminal: bool) -> bool {
    is_terminal
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
}

/// Shows control characters as escapes, so that a label or path cannot drive a terminal,
/// start a line of its own or reorder the text around it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// A finding's whole text, without its class and rule.
pub fn message(finding: &Finding) -> String {
    let mut lines = vec![finding.summary.clone(), format!("  at {}", finding.at)];
    lines.extend(finding.backtrace.iter().skip(1).map(|frame| format!("    called from {frame}")));
    if !finding.debug_groups.is_empty() {
        lines.push(format!("  in debug group \"{}\"", finding.debug_groups.join("\" > \"")));
    }
    lines.extend(table(&finding.attachments));
    lines.extend(finding.causes.iter().map(|cause| format!("  {} at {}", cause.what, cause.at)));
    if !finding.help.is_empty() {
        lines.push(format!("  help: {}", finding.help));
    }
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}

/// One aligned line for each attachment.
pub fn table(rows: &[AttachmentRow]) -> Vec<String> {
    let cells = |row: &AttachmentRow| {
        let samples = counted(row.samples.max(1).into(), "sample");
        [row.point.clone(), printable(&row.image), row.format.clone(), row.size.clone(), samples]
    };
    let all: Vec<_> = rows.iter().map(cells).collect();
    let width = |column: usize| all.iter().map(|row| row[column].chars().count()).max();
    let line = |(row, cells): (&AttachmentRow, &[String; 5])| {
        let mut line = String::from("  ");
        for (column, cell) in cells.iter().enumerate() {
            let _ = write!(line, "  {cell:0$}", width(column).unwrap_or(0));
        }
        if let Some(place) = &row.sized_at {
            let _ = write!(line, "  sized at {place}");
        }
        line.trim_end().to_owned()
    };
    rows.iter().zip(&all).map(line).collect()
}

/// A finding as it stands on stderr, with its closing newline.
pub fn render(finding: &Finding, color: bool) -> String {
    let tag = format!("{}[{}]", finding.class, printable(&finding.rule));
    let shade = match finding.class {
        Class::Error | Class::Undefined => 31,
        Class::Lifetime | Class::Portability => 33,
        Class::Note | Class::Performance => 36,
    };
    let tag = if color { format!("\x1b[1;{shade}m{tag}\x1b[0m") } else { tag };
    format!("glesguard: {tag}: {}\n", message(finding))
}

pub fn counted(count: u64, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ if noun.ends_with('s') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

/// What was seen and what was found, so that silence is never ambiguous.
pub fn summary(report: &Report) -> String {
    const LISTED_REPEATS: usize = 20;
    let mut lines = vec![coverage(report), totals(report)];
    let mut repeated: Vec<_> = report.findings.iter().filter(|f| f.count > 1).collect();
    repeated.sort_by_key(|finding| std::cmp::Reverse(finding.count));
    for Finding { count, class, rule, at, .. } in repeated.iter().take(LISTED_REPEATS) {
        lines.push(format!("  {count} times: {class}[{rule}] at {at}"));
    }
    for (class, &count) in &report.unlisted {
        let more = counted(count, &format!("more {class} occurrence"));
        lines.push(format!("{more} only counted: past {MAX_FINDINGS} findings, or a full disk"));
    }
    for suppression in &report.unused_suppressions {
        lines.push(format!("unused suppression at {}", suppression.source));
    }
    lines.iter().map(|line| format!("glesguard: {}\n", printable(line))).collect()
}

fn coverage(report: &Report) -> String {
    let processes = &report.processes;
    let distinct = |mut names: Vec<&str>| {
        names.sort_unstable();
        names.dedup();
        names.join("; ")
    };
    let drivers = distinct(processes.iter().flat_map(|p| &p.drivers).map(|d| &**d).collect());
    let profiles = distinct(processes.iter().map(|process| &*process.profile).collect());
    let calls = counted(report.calls.values().fold(0, |a, &b| b.saturating_add(a)), "tracked call");
    let contexts = processes.iter().fold(0, |sum, p| p.contexts.saturating_add(sum));
    let mut line = if report.saw_gl() { calls } else { "no GL call was seen".into() };
    let _ = write!(line, " in {}", counted(contexts, "context"));
    if processes.len() > 1 {
        let _ = write!(line, " of {} processes", processes.len());
    }
    if !drivers.is_empty() {
        let _ = write!(line, " on {drivers}, profile {profiles}");
    }
    line
}

fn totals(report: &Report) -> String {
    let by_class = Class::ALL.into_iter().filter_map(|class| {
        let count = report.findings.iter().filter(|finding| finding.class == class).count();
        (count > 0).then(|| format!("{count} {class}"))
    });
    let mut line = match report.findings.len() as u64 {
        0 => "no findings".into(),
        n => format!("{}: {}", counted(n, "finding"), by_class.collect::<Vec<_>>().join(", ")),
    };
    if !report.suppressed.is_empty() {
        let _ = write!(line, " ({} suppressed)", report.suppressed.len());
    }
    line
}
