//! Skims GLSL for the few facts that no query gives. It is no parser: in doubt it knows less.

use super::program::Sources;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

const BRANCHES: [&str; 9] = ["if", "else", "for", "while", "do", "switch", "?", "&", "|"];

impl Sources {
    pub fn read(shaders: &[String]) -> Self {
        let mut sources = Self { views: Some(1), ..Self::default() };
        for shader in shaders {
            let tokens = tokens(shader);
            let built_in =
                ["gl_FragColor", "gl_FragData"].into_iter().find(|name| tokens.contains(name));
            sources.built_in_output = sources.built_in_output.or(built_in);
            sources.fetches_texels |= tokens.iter().any(|token| token.starts_with("texelFetch"));
            if shader.contains("num_views") {
                // The preprocessor may leave the declaration out, or define its number.
                let declared = tokens.windows(3).find(|run| run[..2] == ["num_views", "="]);
                let is_plain = !shader.contains("#if");
                sources.views = declared.filter(|_| is_plain).and_then(|run| run[2].parse().ok());
            }
            sources
                .unconditional
                .extend(always_reached(&tokens).map(|word| FxBuildHasher.hash_one(word)));
        }
        sources.unconditional.sort_unstable();
        sources.unconditional.dedup();
        sources.unconditional.shrink_to_fit();
        sources
    }

    /// Whether every run of a shader uses the uniform, such as `image` or `lights[2].shadow`.
    pub fn always_uses(&self, uniform: &str) -> bool {
        // Which element of an array is used cannot be told.
        let is_reached =
            |word| self.unconditional.binary_search(&FxBuildHasher.hash_one(word)).is_ok();
        !uniform.contains('[') && uniform.split('.').all(is_reached)
    }
}

/// Words and single signs, without comments and preprocessor lines.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut found = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let until = |end: &str| rest[1..].find(end).map_or(rest.len(), |at| 1 + at + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("/*") => (until("*/"), false),
            '/' if rest.starts_with("//") => (until("\n"), false),
            '#' => (until("\n"), false),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        found.extend(is_token.then_some(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    found
}

/// The words of `main`, and of the functions that it calls, that lie outside every branch.
fn always_reached<'t>(tokens: &[&'t str]) -> impl Iterator<Item = &'t str> {
    let mut functions: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    let (mut name, mut depth, mut statement, mut may_have_returned) = ("", 0usize, 0, false);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            "(" if depth == 0 && index > 0 => {
                (name, may_have_returned) = (tokens[index - 1], false)
            }
            "{" | "}" | ";" => {
                let words = &tokens[statement..index];
                let is_straight = token == ";" && !words.iter().any(|word| BRANCHES.contains(word));
                if depth == 1 && is_straight && !may_have_returned {
                    functions.entry(name).or_default().extend(words);
                }
                may_have_returned |= words.contains(&"return");
                depth =
                    (depth + usize::from(token == "{")).saturating_sub(usize::from(token == "}"));
                statement = index + 1;
            }
            _ => {}
        }
    }
    let mut pending = vec!["main"];
    std::iter::from_fn(move || {
        let word = pending.pop()?;
        pending.extend(functions.remove(word).unwrap_or_default());
        Some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_use_outside_every_branch_is_certain() {
        for (body, wanted) in [
            ("void main() { c = texture(s, p); }", true),
            ("vec4 f() { return texture(s, p); } void main() { if (a) discard; c = f(); }", true),
            ("void main() { if (a) c = texture(s, p); }", false),
            ("void main() { if (a) { x = 1; c = texture(s, p); } }", false),
            ("void main() { c = a ? texture(s, p) : b; }", false),
            ("void main() { if (a) return; c = texture(s, p); }", false),
            ("vec4 f() { return texture(s, p); } void main() { if (a) c = f(); }", false),
            ("void main() { /* s */ c = é; // s\n }", false),
        ] {
            let sources = Sources::read(&[format!("uniform sampler2D s;\n{body}")]);
            assert_eq!(sources.always_uses("s"), wanted, "{body}");
        }
    }

    #[test]
    fn the_number_of_views_is_known_only_when_it_is_plain() {
        let views = |text: &str| Sources::read(&[text.into()]).views;
        assert_eq!(views("void main() {}"), Some(1));
        assert_eq!(views("layout(num_views = 2) in;"), Some(2));
        assert_eq!(views("layout(num_views = N) in;"), None);
    }
}
