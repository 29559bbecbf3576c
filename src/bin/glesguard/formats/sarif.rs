//! SARIF 2.1.0, for code-scanning services and editors.

use crate::findings::source_path;
use crate::findings::verdict::Verdict;
use glesguard::report::class::Class;
use glesguard::report::document::{Finding, Place};
use glesguard::report::text::{self, printable};
use glesguard::rules;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn render(verdict: &Verdict<'_>) -> Vec<u8> {
    let report = verdict.report;
    let findings = || report.findings.iter().chain(&report.suppressed);
    let ids: BTreeSet<_> = findings().map(|finding| finding.rule.as_str()).collect();
    let summary = json!({ "level": "note", "message": message(verdict.summary().trim_end()) });
    super::json::pretty(&json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "glesguard",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": ids.into_iter().map(rule).collect::<Vec<_>>(),
            }},
            "invocations": [{
                "executionSuccessful": verdict.program_failure.is_none() && report.checked_something(),
                "exitCode": verdict.status(),
                "toolExecutionNotifications": [summary],
            }],
            "results": findings().map(|finding| result(finding, verdict)).collect::<Vec<_>>(),
        }],
    }))
}

fn rule(id: &str) -> Value {
    let Some(rule) = rules::find(id) else { return json!({ "id": id }) };
    json!({
        "id": id,
        "shortDescription": message(rule.headline()),
        "fullDescription": message(rule.explanation()),
        "help": message(rule.explanation()),
        "properties": { "tags": [rule.class], "specification": rule.section },
    })
}

fn result(finding: &Finding, verdict: &Verdict<'_>) -> Value {
    let level = match finding.class {
        class if verdict.fail_on.contains(class) => "error",
        Class::Note | Class::Performance => "note",
        _ => "warning",
    };
    let mut result = json!({
        "ruleId": finding.rule,
        "level": level,
        "message": message(&text::message(finding)),
        "locations": [location(&finding.at)],
        "relatedLocations": earlier_calls(finding),
        "occurrenceCount": finding.count.min(i32::MAX as u64),
        "properties": { "class": finding.class, "call": finding.call, "raisedBy": finding.raised_by },
    });
    if !finding.backtrace.is_empty() {
        let frames = finding.backtrace.iter().map(|place| json!({ "location": location(place) }));
        result["stacks"] = json!([{ "frames": frames.collect::<Vec<_>>() }]);
    }
    if let Some(source) = &finding.suppressed_by {
        result["suppressions"] = json!([{ "kind": "external", "justification": source }]);
    }
    result
}

fn earlier_calls(finding: &Finding) -> Vec<Value> {
    let mut calls: Vec<_> = finding.causes.iter().map(|c| (c.what.clone(), &c.at)).collect();
    for row in &finding.attachments {
        calls.extend(row.sized_at.iter().map(|at| (format!("{} sized", row.image), at)));
        calls.extend(row.attached_at.iter().map(|at| (format!("{} attached", row.image), at)));
    }
    let related = |(id, (what, place)): (usize, (String, &Place))| {
        let mut related = location(place);
        related["id"] = id.into();
        related["message"] = message(&printable(&what));
        related
    };
    calls.into_iter().enumerate().map(related).collect()
}

fn location(place: &Place) -> Value {
    let mut location = json!({});
    if let (Some(file), Some(line @ 1..)) = (&place.file, place.line) {
        location["physicalLocation"] =
            json!({ "artifactLocation": artifact(file), "region": { "startLine": line } });
    } else if !place.module.is_empty() {
        location["physicalLocation"] = json!({
            "artifactLocation": artifact(&place.module),
            "address": { "relativeAddress": place.offset },
        });
    }
    if let Some(function) = &place.function {
        location["logicalLocations"] =
            json!([{ "fullyQualifiedName": function, "kind": "function" }]);
    }
    location
}

fn artifact(file: &str) -> Value {
    let path = source_path::in_checkout(file).unwrap_or_else(|| file.into());
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let uri: String = path.bytes().map(encode).collect();
    if uri.starts_with('/') {
        json!({ "uri": format!("file://{uri}") })
    } else {
        json!({ "uri": uri, "uriBaseId": "%SRCROOT%" })
    }
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    }
    json!({ "text": text })
}
